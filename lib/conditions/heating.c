#include "conditions/heating.h"
#include "parallel/exchange.h"

#include <inttypes.h>

void pdb_heating_free(pdb_heating *heating) {
    pdb_free(heating->positions);
    pdb_free(heating->next);
}

static pdbond_status prepare(pdb_heating *heating) {
    const pdb_state *state = heating->forces->state;
    if (!state->body->expansion)
        return PDB_FAIL(PDBOND_ERROR_STATE, "temperature: would do nothing, because no material "
                                            "has a thermal_expansion");
    if (!heating->next)
        PDB_ALLOC(heating->next, 3 * state->motion.stride);
    heating->change = heating->next + state->motion.stride;
    heating->virial = heating->change + state->motion.stride;
    return PDBOND_OK;
}

/* Puts the values of the nodes in `next`, and refuses one that is out of range with `status`. */
static pdbond_status take_values(pdb_heating *heating, const double *values, bool ghosts_count,
                                 pdbond_status status) {
    const pdb_state *state = heating->forces->state;
    const pdb_layout *layout = state->layout;
    const double *expansion = state->body->expansion;
    for (int64_t node = 0; node < layout->grid->node_count; node++) {
        const int64_t slot = layout->slot_of_node[node];
        if (fabs(values[node] * expansion[slot]) < 1)
            heating->next[slot] = values[node];
        else if (ghosts_count || pdb_owns(layout, slot))
            return PDB_FAIL(status,
                            "temperature: must be finite, with a thermal strain between -1 and 1, "
                            "got %g at node %" PRId64,
                            values[node], pdb_slot_id(layout, slot));
    }
    return PDBOND_OK;
}

static pdbond_status call(pdb_heating *heating, pdbond_values_fn function, void *context,
                          double time) {
    const pdbond_grid *grid = heating->forces->state->layout->grid;
    double *values = heating->positions + grid->node_count * grid->dimension;
    pdbond_status status = pdb_check_callback(
        "temperature", function(context, time, grid->node_count, heating->positions, values));
    if (status == PDBOND_OK)
        status = take_values(heating, values, true, PDBOND_ERROR_CALLBACK);
    return pdb_agree(grid, status);
}

pdbond_status pdb_heating_evaluate(pdb_heating *heating, double time) {
    return heating->function ? call(heating, heating->function, heating->context, time) : PDBOND_OK;
}

static void add_work(void *context, pdb_thread_range *range) {
    const pdb_heating *heating = context;
    for (int64_t group = range->begin; group < range->end; group += PDB_GROUP) {
        double sums[PDB_BLOCK] = {0}, sum = 0;
        for (int64_t slot = group; slot < group + PDB_GROUP; slot += PDB_BLOCK)
            for (int lane = 0; lane < PDB_BLOCK; lane++)
                sums[lane] += heating->virial[slot + lane] * heating->change[slot + lane];
        for (int lane = 0; lane < PDB_BLOCK; lane++)
            sum += sums[lane];
        pdb_sum_add(&range->sums[0], -sum / 2);
    }
}

static void change_temperature(void *context, pdb_thread_range *range) {
    const pdb_heating *heating = context;
    pdb_state *state = heating->forces->state;
    const double *expansion = state->body->expansion, *temperature = state->heat.temperature;
    for (int64_t slot = range->begin; slot < range->end; slot++)
        heating->change[slot] = (heating->next[slot] - temperature[slot]) * expansion[slot] *
                                pdb_value_at(state->motion.volume, slot);
    pdb_set_temperature(state, heating->next, range->begin, range->end);
    add_work(context, range);
    for (int64_t slot = range->begin; slot < range->end; slot++)
        heating->virial[slot] = 0;
}

void pdb_heating_begin(pdb_heating *heating) {
    pdb_state *state = heating->forces->state;
    pdb_team_run(heating->forces->team, NULL, change_temperature, heating);
    pdb_set_temperature(state, heating->next, 0, state->layout->begin);
    pdb_set_temperature(state, heating->next, state->layout->end, state->layout->slot_count);
    state->history.work += pdb_team_sum(heating->forces->team);
}

void pdb_heating_end(pdb_heating *heating) {
    pdb_team_run(heating->forces->team, NULL, add_work, heating);
    heating->forces->state->history.work += pdb_team_sum(heating->forces->team);
}

/* Makes `next` the temperature at once, and books its work from the virial before and after. Later
 * passes go on finding the virial only if a function will change the temperature. */
static pdbond_status jump(pdb_heating *heating, pdbond_values_fn function, void *context) {
    pdb_forces *forces = heating->forces;
    pdb_state *state = forces->state;
    pdb_keep_earlier_temperature(state);
    forces->sweep.solid.virial = heating->virial;
    (void)pdb_run_pass(forces, PDB_PASS_FORCE, state->motion.f);
    pdb_heating_begin(heating);
    (void)pdb_run_pass(forces, PDB_PASS_FORCE, state->motion.f);
    pdb_heating_end(heating);
    forces->sweep.solid.virial = function ? heating->virial : NULL;
    heating->function = function;
    heating->context = context;
    pdb_note_untested(state);
    return pdb_check_link(state->layout->grid);
}

pdbond_status pdb_heating_set_values(pdb_heating *heating, const double *values) {
    const pdb_state *state = heating->forces->state;
    pdbond_status status = prepare(heating);
    if (status == PDBOND_OK)
        status = take_values(heating, values, false, PDBOND_ERROR_ARGUMENT);
    PDB_TRY(pdb_agree(state->layout->grid, status));
    pdb_exchange(state->layout->grid, heating->next, 1, state->motion.stride);
    return jump(heating, NULL, NULL);
}

static pdbond_status prepare_positions(pdb_heating *heating) {
    const pdbond_grid *grid = heating->forces->state->layout->grid;
    PDB_TRY(prepare(heating));
    if (heating->positions)
        return PDBOND_OK;
    PDB_ALLOC(heating->positions, grid->node_count * (grid->dimension + 1) + 1);
    for (int64_t node = 0; node < grid->node_count; node++)
        pdb_grid_position(grid, node, heating->positions + node * grid->dimension);
    return PDBOND_OK;
}

pdbond_status pdb_heating_set_function(pdb_heating *heating, pdbond_values_fn function,
                                       void *context) {
    const pdb_state *state = heating->forces->state;
    if (!function) {
        heating->function = NULL;
        heating->forces->sweep.solid.virial = NULL;
        return PDBOND_OK;
    }
    PDB_TRY(pdb_agree(state->layout->grid, prepare_positions(heating)));
    PDB_TRY(call(heating, function, context, state->history.time));
    return jump(heating, function, context);
}

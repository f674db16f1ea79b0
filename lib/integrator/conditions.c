/* What loads and constraints share: their values, and how those vary in time. */
#include "integrator/integrator.h"

#include <inttypes.h>

void pdb_condition_free(pdb_condition *condition) {
    pdb_free(condition->places);
    pdb_free(condition->patches.slots);
    pdb_free(condition->patches.first_of_group);
    pdb_free(condition->patches.values);
    pdb_free(condition->positions);
    pdb_free(condition->impactor.near);
}

void pdb_conditions_free(pdb_conditions *all) {
    for (int64_t i = 0; i < all->count; i++)
        pdb_condition_free(&all->items[i]);
    pdb_free(all->items);
    pdb_free(all->holds);
}

/* Within these bounds, the energies and the total forces stay finite. */
#define MAX_LOAD 1e100
#define TEXT(number) #number
#define WITHIN(bound) "within " TEXT(bound) " of 0"

/* The rule that a value breaks, or NULL. */
static const char *broken_rule(double value, bool of_load) {
    if (!isfinite(value))
        return "finite";
    if (of_load)
        return fabs(value) > MAX_LOAD ? WITHIN(MAX_LOAD) : NULL;
    return fabs(value) > PDB_MAX_LENGTH ? WITHIN(PDB_MAX_LENGTH) : NULL;
}

/* The index of the first value that counts and is out of range, or -1. */
static int64_t first_out_of_range(const pdb_condition *condition, int d, int64_t length,
                                  const double *values) {
    for (int64_t i = 0; i < length; i++)
        if (broken_rule(values[i], condition->kind == PDB_LOAD) && condition->axes >> i % d & 1)
            return i;
    return -1;
}

static pdbond_status check_values(const pdb_condition *condition, int d, int64_t length,
                                  const double *values) {
    if (length != d && length != condition->node_count * d)
        return PDB_INVALID("length: must be %d, or %" PRId64 " for a vector at each node, got "
                           "%" PRId64,
                           d, condition->node_count * d, length);
    PDB_REQUIRE_ARRAY(values, length);
    const int64_t bad = first_out_of_range(condition, d, length, values);
    if (bad >= 0)
        return PDB_INVALID("values: must be %s, got %g at index %" PRId64,
                           broken_rule(values[bad], condition->kind == PDB_LOAD), values[bad], bad);
    return PDBOND_OK;
}

static void store_values(const pdbond_integrator *self, pdb_condition *condition, int64_t length,
                         const double *values) {
    const int d = self->motion.dimension, step = length == d ? 0 : d;
    for (int64_t i = 0; i < condition->node_count; i++) {
        const double scale = condition->kind == PDB_LOAD
                                 ? pdb_load_scale(self, condition, pdb_listed_slot(condition, i))
                                 : 1;
        for (int axis = 0; axis < d; axis++)
            *pdb_listed_value(condition, d, i, axis) = values[i * step + axis] * scale;
    }
}

pdbond_status pdb_condition_prepare(pdbond_integrator *self, pdb_condition *condition,
                                    int64_t node_count, const int64_t *nodes, int64_t length,
                                    const double *values) {
    pdb_conditions *all = &self->conditions;
    condition->node_count = node_count;
    condition->factor = 1;
    PDB_TRY(pdb_complete(self));
    PDB_TRY(pdb_make_patches(self->layout, nodes, condition));
    PDB_TRY(check_values(condition, self->motion.dimension, length, values));
    PDB_TRY(PDB_RESERVE(all->items, all->capacity, all->count + 1));
    pdb_sum volume = {0};
    for (int64_t i = 0; i < node_count; i++)
        if (pdb_owns(self->layout, pdb_listed_slot(condition, i)))
            pdb_sum_add(&volume, pdb_value_at(self->motion.volume, pdb_listed_slot(condition, i)));
    condition->total_volume = pdb_whole_sum(self->layout->grid, &volume);
    store_values(self, condition, length, values);
    return PDBOND_OK;
}

void pdb_condition_append(pdbond_integrator *self, const pdb_condition *condition, int64_t *id) {
    if (id)
        *id = self->conditions.count;
    self->conditions.items[self->conditions.count++] = *condition;
    self->knowledge = PDB_STALE;
    self->budget.known = false;
}

static pdbond_status find(pdbond_integrator *integrator, int64_t id, bool with_values,
                          pdb_condition **condition) {
    PDB_REQUIRE(integrator);
    if (id < 0 || id >= integrator->conditions.count)
        return PDB_INVALID("condition: must be the id of one of the %" PRId64
                           " added, got %" PRId64,
                           integrator->conditions.count, id);
    *condition = &integrator->conditions.items[id];
    if (with_values && (*condition)->kind == PDB_IMPACTOR)
        return PDB_INVALID("condition: must be a load or a constraint, got impactor %" PRId64, id);
    return pdb_complete(integrator);
}

pdbond_status pdbond_integrator_set_condition_values(pdbond_integrator *integrator,
                                                     int64_t condition, int64_t length,
                                                     const double *values) {
    pdb_condition *found;
    PDB_TRY(find(integrator, condition, true, &found));
    PDB_TRY(check_values(found, integrator->motion.dimension, length, values));
    store_values(integrator, found, length, values);
    found->function = NULL;
    integrator->knowledge = PDB_STALE;
    integrator->budget.known &= found->kind == PDB_LOAD;
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_set_condition_amplitude(pdbond_integrator *integrator,
                                                        int64_t condition,
                                                        pdbond_amplitude_fn function,
                                                        void *context) {
    pdb_condition *found;
    PDB_TRY(find(integrator, condition, true, &found));
    found->amplitude = function;
    found->amplitude_context = context;
    found->factor = 1;
    integrator->knowledge = PDB_STALE;
    integrator->budget.known = false;
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_set_condition_function(pdbond_integrator *integrator,
                                                       int64_t condition, pdbond_values_fn function,
                                                       void *context) {
    pdb_condition *found;
    PDB_TRY(find(integrator, condition, true, &found));
    PDB_REQUIRE(function);
    const pdb_layout *layout = integrator->layout;
    if (!found->positions)
        PDB_ALLOC(found->positions, 2 * found->node_count * layout->dimension + 1);
    for (int64_t i = 0; i < found->node_count; i++)
        pdb_grid_position(layout->grid, layout->node_of_slot[pdb_listed_slot(found, i)],
                          found->positions + i * layout->dimension);
    found->function = function;
    found->function_context = context;
    integrator->knowledge = PDB_STALE;
    integrator->budget.known = false;
    return PDBOND_OK;
}

static pdbond_status evaluate(pdbond_integrator *self, int64_t id, double time) {
    pdb_condition *condition = &self->conditions.items[id];
    if (condition->amplitude) {
        double factor = NAN;
        PDB_TRY(pdb_check_callback(
            "amplitude", condition->amplitude(condition->amplitude_context, time, &factor)));
        if (broken_rule(factor, false))
            return PDB_FAIL(PDBOND_ERROR_CALLBACK,
                            "amplitude: must be %s, got %g for condition %" PRId64 " at t = %g",
                            broken_rule(factor, false), factor, id, time);
        condition->factor = factor;
    }
    if (condition->function && condition->node_count > 0) {
        const int d = self->motion.dimension;
        const int64_t length = condition->node_count * d;
        double *values = condition->positions + length;
        PDB_TRY(pdb_check_callback("values", condition->function(condition->function_context, time,
                                                                 condition->node_count,
                                                                 condition->positions, values)));
        const int64_t bad = first_out_of_range(condition, d, length, values);
        if (bad >= 0)
            return PDB_FAIL(
                PDBOND_ERROR_CALLBACK,
                "values: must be %s, got %g at node %" PRId64 " of condition %" PRId64 " at t = %g",
                broken_rule(values[bad], condition->kind == PDB_LOAD), values[bad],
                pdb_slot_id(self->layout, pdb_listed_slot(condition, bad / d)), id, time);
        store_values(self, condition, length, values);
    }
    return PDBOND_OK;
}

pdbond_status pdb_evaluate_conditions(pdbond_integrator *self, double time) {
    self->strain.known = false; /* the state is about to change */
    pdbond_status status = PDBOND_OK;
    bool varies = false;
    self->in_callback = true;
    for (int64_t id = 0; id < self->conditions.count; id++) {
        varies |= self->conditions.items[id].function || self->conditions.items[id].amplitude;
        if (status == PDBOND_OK)
            status = evaluate(self, id, time);
    }
    self->in_callback = false;
    return varies ? pdb_agree(self->layout->grid, status) : status;
}

pdbond_status pdbond_integrator_get_condition_force(pdbond_integrator *integrator,
                                                    int64_t condition, double *force) {
    pdb_condition *found;
    PDB_TRY(find(integrator, condition, false, &found));
    PDB_REQUIRE(force);
    PDB_TRY(pdb_refresh(integrator));
    pdb_sum sums[3] = {0};
    if (found->kind == PDB_LOAD)
        pdb_load_force(integrator, found, sums);
    else if (found->kind != PDB_IMPACTOR)
        pdb_reaction(integrator, condition, sums);
    for (int axis = 0; axis < integrator->motion.dimension && axis < 3; axis++)
        force[axis] = found->kind == PDB_IMPACTOR
                          ? found->impactor.force[axis]
                          : pdb_whole_sum(integrator->layout->grid, &sums[axis]);
    return pdb_check_link(integrator->layout->grid);
}

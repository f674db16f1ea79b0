/* What loads and constraints have in common: their values, and how those vary in time. */
#include "conditions/conditions.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void free_condition(pdb_condition *condition) {
    pdb_selection_free(&condition->nodes);
    pdb_facet_load_free(&condition->surface);
    pdb_free(condition->scales);
    pdb_free(condition->positions);
}

void pdb_conditions_free(pdb_conditions *all) {
    for (int64_t i = 0; i < all->count; i++)
        free_condition(&all->items[i]);
    pdb_free(all->items);
    pdb_free(all->dofs);
}

static int by_id(const void *id, const void *condition) {
    return PDB_COMPARE(*(const int64_t *)id, ((const pdb_condition *)condition)->id);
}

pdb_condition *pdb_find_condition(const pdb_conditions *all, int64_t id) {
    return all->count ? bsearch(&id, all->items, (size_t)all->count, sizeof *all->items, by_id)
                      : NULL;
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

/* The number of places that have values, and the number of values at each. */
static int64_t place_count(const pdb_condition *condition) {
    return condition->on_facets ? condition->surface.facet_count : condition->nodes.count;
}

static int width_of(const pdb_condition *condition) {
    return condition->is_pressure ? 1 : condition->nodes.dimension;
}

/* The index of the first value that counts and is out of range, or -1. */
static int64_t first_out_of_range(const pdb_condition *condition, int64_t length,
                                  const double *values) {
    const int d = width_of(condition);
    for (int64_t i = 0; i < length; i++)
        if (broken_rule(values[i], condition->kind == PDB_LOAD) && condition->axes >> i % d & 1)
            return i;
    return -1;
}

static pdbond_status check_values(const pdb_condition *condition, int64_t length,
                                  const double *values) {
    const int width = width_of(condition);
    if (length != width && length != place_count(condition) * width)
        return PDB_INVALID("length: must be %d, or %" PRId64 " for a %s at each %s, got %" PRId64,
                           width, place_count(condition) * width, width > 1 ? "vector" : "number",
                           condition->on_facets ? "facet" : "node", length);
    PDB_REQUIRE_ARRAY(values, length);
    const int64_t bad = first_out_of_range(condition, length, values);
    if (bad >= 0)
        return PDB_INVALID("values: must be %s, got %g at index %" PRId64,
                           broken_rule(values[bad], condition->kind == PDB_LOAD), values[bad], bad);
    return PDBOND_OK;
}

/* Every kind of load is kept as a body force. */
static double scale_at(const pdb_layout *layout, const pdb_condition *condition, int64_t slot) {
    if (condition->kind != PDB_LOAD)
        return 1;
    const int axis = pdb_traction_axis(condition->load);
    if (axis < 0)
        return condition->load == PDBOND_LOAD_TOTAL_FORCE ? 1 / condition->total_volume : 1;
    return 1 / (layout->offsets ? layout->grid->spacing[axis]
                                : pdb_cell_side(layout->dimension, layout->volumes[slot]));
}

static void traction_at(const pdb_condition *condition, int64_t length, const double *values,
                        int64_t facet, double traction[3]) {
    const int d = condition->nodes.dimension, width = width_of(condition);
    const double *value = values + (length == width ? 0 : facet * width);
    pdb_widen(d, condition->is_pressure ? condition->surface.normals + facet * d : value, traction);
    for (int axis = 0; axis < 3 && condition->is_pressure; axis++)
        traction[axis] *= -*value;
}

static void store_facet_values(pdb_condition *condition, int64_t length, const double *values) {
    pdb_facet_load *surface = &condition->surface;
    const int d = condition->nodes.dimension;
    double traction[3];
    for (int64_t i = 0; i < condition->nodes.count; i++)
        for (int axis = 0; axis < d; axis++)
            *pdb_listed_value(&condition->nodes, i, axis) = 0;
    pdb_balance_clear(&surface->balance);
    for (int64_t facet = 0; surface->balance.levers && facet < surface->facet_count; facet++) {
        traction_at(condition, length, values, facet, traction);
        pdb_balance_count(&surface->balance, facet, traction);
    }
    for (int64_t i = 0; i < surface->share_count; i++) {
        const pdb_facet_share *share = &surface->shares[i];
        if (i == 0 || share->facet != share[-1].facet) {
            traction_at(condition, length, values, share->facet, traction);
            if (surface->balance.levers)
                pdb_balance_correct(&surface->balance, share->facet, traction);
        }
        for (int axis = 0; axis < d && axis < 3; axis++)
            *pdb_listed_value(&condition->nodes, share->node, axis) +=
                traction[axis] * share->scale;
    }
}

static void store_values(const pdb_layout *layout, pdb_condition *condition, int64_t length,
                         const double *values) {
    if (condition->on_facets) {
        store_facet_values(condition, length, values);
        return;
    }
    const int d = layout->dimension, step = length == d ? 0 : d;
    for (int64_t i = 0; i < condition->nodes.count; i++) {
        const double scale =
            condition->scales ? condition->scales[i]
                              : scale_at(layout, condition, pdb_listed_slot(&condition->nodes, i));
        for (int axis = 0; axis < d; axis++)
            *pdb_listed_value(&condition->nodes, i, axis) = values[i * step + axis] * scale;
    }
}

pdbond_status pdb_condition_prepare(pdb_conditions *all, const pdb_condition_input *input,
                                    pdb_condition *condition) {
    const pdb_layout *layout = all->state->layout;
    condition->id = input->id;
    condition->factor = 1;
    PDB_TRY(pdb_selection_create(layout, input->node_count, input->nodes, &condition->nodes));
    PDB_TRY(check_values(condition, input->length, input->values));
    PDB_TRY(PDB_RESERVE(all->items, all->capacity, all->count + 1));
    pdb_sum volume = {0};
    for (int64_t i = 0; i < input->node_count; i++) {
        const int64_t slot = pdb_listed_slot(&condition->nodes, i);
        if (pdb_owns(layout, slot))
            pdb_sum_add(&volume, pdb_value_at(all->state->motion.volume, slot));
    }
    condition->total_volume = pdb_whole_sum(layout->grid, &volume);
    store_values(layout, condition, input->length, input->values);
    return PDBOND_OK;
}

pdbond_status pdb_condition_adopt(pdb_conditions *all, pdb_condition *condition,
                                  pdbond_status status) {
    if (status != PDBOND_OK) {
        free_condition(condition);
        return status;
    }
    PDB_ASSERT(all->count < all->capacity);
    PDB_ASSERT(all->count == 0 || all->items[all->count - 1].id < condition->id);
    all->items[all->count++] = *condition;
    pdb_note_jump(all->state);
    return PDBOND_OK;
}

pdbond_status pdb_condition_set_values(pdb_conditions *all, pdb_condition *condition,
                                       int64_t length, const double *values) {
    PDB_TRY(check_values(condition, length, values));
    store_values(all->state->layout, condition, length, values);
    condition->function = NULL;
    (condition->kind == PDB_LOAD ? pdb_note_new_forcing : pdb_note_jump)(all->state);
    return PDBOND_OK;
}

void pdb_condition_set_amplitude(pdb_conditions *all, pdb_condition *condition,
                                 pdbond_amplitude_fn function, void *context) {
    condition->amplitude = function;
    condition->amplitude_context = context;
    condition->factor = 1;
    pdb_note_jump(all->state);
}

pdbond_status pdb_condition_set_function(pdb_conditions *all, pdb_condition *condition,
                                         pdbond_values_fn function, void *context) {
    const pdb_layout *layout = all->state->layout;
    if (!condition->positions)
        PDB_ALLOC(condition->positions, 2 * place_count(condition) * layout->dimension + 1);
    if (condition->on_facets)
        memcpy(condition->positions, condition->surface.centres,
               (size_t)(place_count(condition) * layout->dimension) * sizeof(double));
    for (int64_t i = 0; !condition->on_facets && i < condition->nodes.count; i++)
        pdb_grid_position(layout->grid, layout->node_of_slot[pdb_listed_slot(&condition->nodes, i)],
                          condition->positions + i * layout->dimension);
    condition->function = function;
    condition->function_context = context;
    pdb_note_jump(all->state);
    return PDBOND_OK;
}

static pdbond_status evaluate(const pdb_layout *layout, pdb_condition *condition, double time) {
    const int64_t id = condition->id;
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
    if (condition->function && place_count(condition) > 0) {
        const int width = width_of(condition);
        const int64_t count = place_count(condition), length = count * width;
        double *values = condition->positions + count * layout->dimension;
        PDB_TRY(
            pdb_check_callback("values", condition->function(condition->function_context, time,
                                                             count, condition->positions, values)));
        const int64_t bad = first_out_of_range(condition, length, values);
        if (bad >= 0)
            return PDB_FAIL(
                PDBOND_ERROR_CALLBACK,
                "values: must be %s, got %g at %s %" PRId64 " of condition %" PRId64 " at t = %g",
                broken_rule(values[bad], condition->kind == PDB_LOAD), values[bad],
                condition->on_facets ? "listed facet" : "node",
                condition->on_facets
                    ? bad / width
                    : pdb_slot_id(layout, pdb_listed_slot(&condition->nodes, bad / width)),
                id, time);
        store_values(layout, condition, length, values);
    }
    return PDBOND_OK;
}

pdbond_status pdb_evaluate_conditions(pdb_conditions *all, double time) {
    pdbond_status status = PDBOND_OK;
    bool varies = false;
    for (int64_t i = 0; i < all->count; i++) {
        varies |= all->items[i].function || all->items[i].amplitude;
        if (status == PDBOND_OK)
            status = evaluate(all->state->layout, &all->items[i], time);
    }
    return varies ? pdb_agree(all->state->layout->grid, status) : status;
}

/* Making the state, and setting it from the caller's arrays. */
#include "state/state.h"

#include <string.h>

/* Arrays whose addresses agree in their low 12 bits get in each other's way in the cache, so each
 * of the nine in the state starts seven lines further on than the last. */
static int64_t stride_of(const pdb_layout *layout) {
    const int64_t page = 512, stagger = 56;
    return pdb_round_up(layout->slot_count + layout->reach + PDB_GROUP, page) + stagger;
}

/* It counts what the layout, the forces and the heating keep for each slot and bond too. */
pdbond_status pdb_state_check_memory(const pdb_composition *composition) {
    const pdb_layout *layout = composition->layout;
    const pdb_solid_needs needs = pdb_needs_of(composition);
    int node_arrays =
        4 * layout->dimension + 2; /* u, v, f, scratch, and the maps of slots and nodes */
    int bond_sets = 3;             /* uncut, intact and breaking */
    if (needs.with_mean)
        node_arrays += 10; /* gamma, and three arrays for each of three means */
    if (needs.expands)
        node_arrays += 7; /* the expansion, and three each in pdb_heat and pdb_heating */
    if (needs.softens)
        bond_sets += 6; /* softened, softening, and a row number as large as four */
    return pdb_check_memory(
        "neighbors: the state of this body",
        8 * (node_arrays * (double)stride_of(layout) + bond_sets * (double)layout->word_count));
}

pdbond_status pdb_state_create(const pdb_body *body, pdb_state *state) {
    const pdb_layout *layout = body->layout;
    *state = (pdb_state){.body = body,
                         .layout = layout,
                         .motion = {.dimension = layout->dimension,
                                    .stride = stride_of(layout),
                                    .inverse_density = body->inverse_density,
                                    .mass = body->mass,
                                    .volume = body->volume,
                                    .retained = 1,
                                    .negligible = 0x1p-300 * layout->horizon}};
    pdb_note_jump(state);
    const int64_t length = pdb_vector_length(state);
    PDB_ALLOC(state->motion.u, 3 * length);
    state->motion.v = state->motion.u + length;
    state->motion.f = state->motion.v + length;
    PDB_ALLOC(state->intact, layout->word_count);
    memcpy(state->intact, body->uncut->bonds, (size_t)layout->word_count * sizeof(uint64_t));
    PDB_ALLOC(state->no_fail, pdb_slot_words(layout));
    if (body->expansion) {
        PDB_ALLOC(state->heat.temperature, 3 * state->motion.stride);
        state->heat.half_strain = state->heat.temperature + state->motion.stride;
        state->heat.earlier = state->heat.half_strain + state->motion.stride;
    }
    return pdb_softens(body) ? pdb_softened_create(layout, &state->softened) : PDBOND_OK;
}

void pdb_state_free(pdb_state *state) {
    pdb_free(state->motion.u);
    pdb_free(state->intact);
    pdb_free(state->no_fail);
    pdb_free(state->heat.temperature);
    pdb_softened_free(&state->softened);
    pdb_log_free(&state->log);
}

void pdb_export(const pdb_state *state, const double *from, int count, double *values, int width) {
    PDB_ASSERT(count <= width);
    const int64_t *slots = state->layout->slot_of_node;
    for (int64_t node = 0; node < state->layout->grid->node_count; node++)
        for (int axis = 0; axis < count; axis++)
            values[node * width + axis] = from[axis * state->motion.stride + slots[node]];
}

void pdb_import(const pdb_state *state, const double *values, double *to) {
    const int64_t *slots = state->layout->slot_of_node;
    const int d = state->motion.dimension;
    for (int64_t node = 0; node < state->layout->grid->node_count; node++)
        for (int axis = 0; axis < d; axis++)
            to[axis * state->motion.stride + slots[node]] = values[node * d + axis];
}

void pdb_set_displacement(pdb_state *state, const double *values) {
    pdb_motion *motion = &state->motion;
    pdb_import(state, values, motion->u);
    /* Velocities that overflowed mean nothing, and empty slots may have caught them too. */
    for (int64_t at = 0; state->diverged_at && at < pdb_vector_length(state); at++) {
        motion->u[at] = isfinite(motion->u[at]) ? motion->u[at] : 0;
        motion->v[at] = isfinite(motion->v[at]) ? motion->v[at] : 0;
    }
    state->diverged_at = 0;
    state->heat.set_since = false;
    pdb_note_untested(state);
    pdb_note_jump(state);
}

void pdb_set_velocity(pdb_state *state, const double *values) {
    pdb_import(state, values, state->motion.v);
    pdb_note_jump(state);
}

void pdb_set_no_fail(pdb_state *state, const uint64_t *slots) {
    memcpy(state->no_fail, slots, (size_t)pdb_slot_words(state->layout) * sizeof *slots);
    pdb_note_new_thresholds(state);
}

void pdb_set_temperature(pdb_state *state, const double *values, int64_t begin, int64_t end) {
    const double *expansion = state->body->expansion;
    const pdb_heat heat = state->heat;
#pragma omp simd
    for (int64_t slot = begin; slot < end; slot++) {
        heat.half_strain[slot] = values[slot] * expansion[slot] / 2;
        heat.temperature[slot] = values[slot] + 0.0;
    }
}

void pdb_keep_earlier_temperature(pdb_state *state) {
    pdb_heat *heat = &state->heat;
    if (!heat->set_since)
        memcpy(heat->earlier, heat->temperature, (size_t)state->motion.stride * sizeof(double));
    heat->set_since = true;
}

void pdb_jump_to_time(pdb_state *state, double time) {
    pdb_history *history = &state->history;
    PDB_ASSERT(time >= history->time);
    history->origin_step = ++history->step;
    history->origin_time = history->time = time;
    pdb_note_untested(state);
    pdb_note_jump(state);
}

/* Copies of the state, to go back to. */
#include "state/state.h"

#include <string.h>

static size_t motion_bytes(const pdb_state *state) {
    return 2 * (size_t)pdb_vector_length(state) * sizeof(double);
}

static pdbond_status save_temperatures(const pdb_state *state, pdb_state_copy *copy) {
    const int64_t stride = state->motion.stride;
    PDB_ALLOC(copy->temperatures, 2 * stride);
    memcpy(copy->temperatures, state->heat.temperature, (size_t)stride * sizeof(double));
    memcpy(copy->temperatures + stride, pdb_earlier_temperature(state),
           (size_t)stride * sizeof(double));
    return PDBOND_OK;
}

static void restore_temperatures(pdb_state *state, const pdb_state_copy *copy) {
    const int64_t stride = state->motion.stride;
    pdb_set_temperature(state, copy->temperatures, 0, state->layout->slot_count);
    memcpy(state->heat.earlier, copy->temperatures + stride, (size_t)stride * sizeof(double));
    state->heat.set_since = true;
}

pdbond_status pdb_state_save(const pdb_state *state, pdb_state_copy *copy) {
    PDB_ALLOC(copy->motion, 2 * pdb_vector_length(state));
    PDB_ALLOC(copy->breaks, state->log.count);
    copy->history = state->history;
    copy->threshold_edition = state->threshold_edition;
    memcpy(copy->motion, state->motion.u, motion_bytes(state));
    for (; copy->break_count < state->log.count; copy->break_count++)
        copy->breaks[copy->break_count] = state->log.items[copy->break_count];
    if (state->softened.bonds)
        PDB_TRY(pdb_list_softened(state->layout, &state->softened, &copy->softened,
                                  &copy->softened_count));
    return state->heat.temperature ? save_temperatures(state, copy) : PDBOND_OK;
}

void pdb_state_copy_free(pdb_state_copy *copy) {
    pdb_free(copy->motion);
    pdb_free(copy->breaks);
    pdb_free(copy->temperatures);
    pdb_free(copy->softened);
}

pdbond_status pdb_state_restore(pdb_state *state, const pdb_state_copy *copy) {
    pdb_log *log = &state->log;
    PDB_TRY(pdb_log_reserve(log, copy->break_count));
    if (state->softened.bonds) {
        PDB_TRY(pdb_softened_make_room(&state->softened, copy->softened_count, copy->softened));
        pdb_softened_replace(state->layout, &state->softened, copy->softened_count, copy->softened);
    }
    if (state->heat.temperature)
        restore_temperatures(state, copy);
    log->edition++;
    pdb_link link;
    while (log->count > 0)
        if (pdb_find_pair(state->layout, log->items[--log->count].nodes, &link))
            pdb_set_bit(state->intact, link.entry);
    for (; log->count < copy->break_count; log->count++) {
        log->items[log->count] = copy->breaks[log->count];
        if (pdb_find_pair(state->layout, log->items[log->count].nodes, &link))
            pdb_clear_bit(state->intact, link.entry);
    }
    state->history = copy->history;
    state->history.tested &= copy->threshold_edition == state->threshold_edition;
    memcpy(state->motion.u, copy->motion, motion_bytes(state));
    state->diverged_at = 0;
    pdb_note_jump(state);
    return PDBOND_OK;
}

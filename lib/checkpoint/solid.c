/* What format 2 adds after the breaks: whether the bonds have been tested in this state, the
 * temperatures, and then the softened bonds. */
#include "checkpoint/format.h"

#include <stdlib.h>

enum { NODE_WORDS = 2, BOND_WORDS = 3 };

static int64_t temperature_words(const pdb_state *state) {
    return state->heat.temperature ? NODE_WORDS * pdb_whole_count(state->layout->grid) : 0;
}

/* For history.tested. */
static int64_t flag_words(const pdb_state *state) {
    return pdb_is_solid(state->body);
}

static int64_t fixed_words(const pdb_state *state) {
    return flag_words(state) + temperature_words(state);
}

int64_t pdb_count_softened(const pdb_state *state) {
    return state->softened.bonds ? pdb_count_owned(state->layout, state->softened.bonds) : 0;
}

int64_t pdb_solid_words(const pdb_state *state) {
    if (!state->softened.bonds)
        return fixed_words(state);
    return fixed_words(state) +
           BOND_WORDS * pdb_whole_total(state->layout->grid, pdb_count_softened(state));
}

typedef struct {
    const pdb_state *state;
    pdb_stream *stream;
    int64_t place;
} writing;

static void write_bond(void *context, const pdb_link *link) {
    writing *all = context;
    const int64_t a = pdb_slot_id(all->state->layout, link->slot);
    const int64_t b = pdb_slot_id(all->state->layout, link->other);
    pdb_put(all->stream, all->place++, (uint64_t)PDB_MIN(a, b));
    pdb_put(all->stream, all->place++, (uint64_t)PDB_MAX(a, b));
    pdb_put(all->stream, all->place++,
            pdb_double_bits(pdb_integrity(&all->state->softened, link->entry)));
}

void pdb_write_solid(const pdb_state *state, int64_t place, int64_t softened_before,
                     pdb_stream *stream) {
    const pdb_layout *layout = state->layout;
    const double *arrays[NODE_WORDS] = {state->heat.temperature, pdb_earlier_temperature(state)};
    if (flag_words(state) && pdb_is_first_part(layout->grid))
        pdb_put(stream, place, state->history.tested);
    place += flag_words(state);
    for (int64_t node = 0; arrays[0] && node < layout->grid->node_count; node++)
        for (int i = 0; i < NODE_WORDS && pdb_owns_node(layout->grid, node); i++)
            pdb_put(stream, place + NODE_WORDS * pdb_global_id(layout->grid, node) + i,
                    pdb_double_bits(arrays[i][layout->slot_of_node[node]]));
    writing all = {state, stream, place + temperature_words(state) + BOND_WORDS * softened_before};
    for (int64_t slot = layout->begin; state->softened.bonds && slot < layout->end;
         slot += PDB_GROUP)
        pdb_visit_group(layout, slot / PDB_GROUP, state->softened.bonds, NULL, write_bond, &all);
}

static pdbond_status read_temperatures(const pdb_state *state, pdb_stream *stream, int64_t place,
                                       pdb_state_copy *copy) {
    const pdb_layout *layout = state->layout;
    PDB_ALLOC(copy->temperatures, NODE_WORDS * state->motion.stride);
    for (int64_t node = 0; node < layout->grid->node_count; node++)
        for (int i = 0; i < NODE_WORDS; i++) {
            const int64_t slot = layout->slot_of_node[node];
            const double value =
                pdb_get_real(stream, place + NODE_WORDS * pdb_global_id(layout->grid, node) + i);
            if (!(fabs(value * state->body->expansion[slot]) < 1))
                return pdb_inconsistent(stream, "a temperature is out of range");
            copy->temperatures[i * state->motion.stride + slot] = value;
        }
    return PDBOND_OK;
}

static int by_entry(const void *a, const void *b) {
    return PDB_COMPARE(((const pdb_softened_bond *)a)->entry,
                       ((const pdb_softened_bond *)b)->entry);
}

static pdbond_status read_softened(const pdb_state *state, pdb_stream *stream, int64_t place,
                                   uint64_t *seen, pdb_state_copy *copy) {
    int64_t capacity = 0;
    for (; place < stream->size / 8 - 1; place += BOND_WORDS) {
        const uint64_t ids[2] = {pdb_get(stream, place), pdb_get(stream, place + 1)};
        const double integrity = pdb_get_real(stream, place + 2);
        if (!(integrity >= 0 && integrity < 1))
            return pdb_inconsistent(stream, "a bond's integrity is out of range");
        int64_t nodes[2], entry;
        PDB_TRY(pdb_claim_bond(state, stream, ids, seen, nodes, &entry));
        if (entry < 0)
            continue;
        PDB_TRY(PDB_RESERVE(copy->softened, capacity, copy->softened_count + 1));
        copy->softened[copy->softened_count++] = (pdb_softened_bond){entry, integrity};
    }
    if (copy->softened_count)
        qsort(copy->softened, (size_t)copy->softened_count, sizeof *copy->softened, by_entry);
    return PDBOND_OK;
}

bool pdb_solid_fits(const pdb_state *state, int64_t words) {
    words -= fixed_words(state);
    return state->softened.bonds ? words >= 0 && words % BOND_WORDS == 0 : words == 0;
}

pdbond_status pdb_read_solid(const pdb_state *state, pdb_stream *stream, int64_t place,
                             uint64_t *seen, pdb_state_copy *copy) {
    const uint64_t tested = flag_words(state) ? pdb_get(stream, place++) : 0;
    if (tested > 1)
        return pdb_inconsistent(stream, "a flag is neither 0 nor 1");
    copy->history.tested = tested;
    copy->threshold_edition = state->threshold_edition; /* the file does not tell if they differ */
    if (state->heat.temperature)
        PDB_TRY(read_temperatures(state, stream, place, copy));
    return read_softened(state, stream, place + temperature_words(state), seen, copy);
}

#include "state/hash.h"
#include "pdbond/bonds.h"

#include <string.h>

typedef struct {
    const pdb_body *body;
    const pdb_state *state; /* for softened bonds */
    uint64_t sum;
} hashing;

uint64_t pdb_whole_hash(const pdbond_grid *grid, uint64_t own) {
    int64_t word;
    memcpy(&word, &own, sizeof word);
    return (uint64_t)pdb_whole_total(grid, word);
}

static uint64_t with_ends(const hashing *all, const pdb_link *link, uint64_t term) {
    const int64_t a = pdb_slot_id(all->body->layout, link->slot);
    const int64_t b = pdb_slot_id(all->body->layout, link->other);
    return pdb_hash_more(pdb_hash_more(term, (uint64_t)PDB_MIN(a, b)), (uint64_t)PDB_MAX(a, b));
}

static void hash_bond(void *context, const pdb_link *link) {
    hashing *all = context;
    const uint64_t state =
        pdb_bit(all->body->uncut->bonds, link->entry) ? PDBOND_BOND_BROKEN : PDBOND_BOND_NOTCHED;
    all->sum += with_ends(all, link, pdb_mix(state));
}

static void hash_softened_bond(void *context, const pdb_link *link) {
    hashing *all = context;
    if (pdb_bit(all->state->intact, link->entry))
        all->sum += with_ends(all, link,
                              pdb_hash_real(0, pdb_integrity(&all->state->softened, link->entry)));
}

static uint64_t hash_softened_bonds(const pdb_state *state) {
    const pdb_layout *layout = state->layout;
    hashing all = {state->body, state, 0};
    for (int64_t group = layout->begin / PDB_GROUP; group < layout->end / PDB_GROUP; group++)
        pdb_visit_group(layout, group, state->softened.bonds, NULL, hash_softened_bond, &all);
    return all.sum;
}

uint64_t pdb_hash_bonds_not_in(const pdb_body *body, const uint64_t *set) {
    const pdb_layout *layout = body->layout;
    hashing all = {body, NULL, 0};
    for (int64_t group = layout->begin / PDB_GROUP; group < layout->end / PDB_GROUP; group++)
        pdb_visit_group(layout, group, layout->bonds, set, hash_bond, &all);
    return all.sum;
}

uint64_t pdb_state_hash(const pdb_state *state) {
    const pdb_layout *layout = state->layout;
    const pdb_motion *motion = &state->motion;
    uint64_t sum = pdb_hash_bonds_not_in(state->body, state->intact);
    if (state->softened.bonds)
        sum += hash_softened_bonds(state);
    for (int64_t slot = layout->begin; slot < layout->end; slot++) {
        if (layout->node_of_slot[slot] < 0)
            continue;
        uint64_t term = pdb_hash_more(0, (uint64_t)pdb_slot_id(layout, slot));
        for (int64_t at = slot; at < motion->dimension * motion->stride; at += motion->stride)
            term = pdb_hash_real(pdb_hash_real(term, motion->u[at]), motion->v[at]);
        sum += state->heat.temperature ? pdb_hash_real(term, state->heat.temperature[slot]) : term;
    }
    return pdb_whole_hash(layout->grid, sum);
}

/* The state hash: a sum of one term for each node and each bond that is not intact. Every term
 * includes the node ids, so the order in which they are visited does not matter. */
#include "integrator/integrator.h"

#include <string.h>

typedef struct {
    const pdbond_integrator *self;
    uint64_t sum;
} hashing;

static void hash_bond(void *context, const pdb_link *link) {
    hashing *all = context;
    const int64_t *node = all->self->layout->node_of_slot;
    uint64_t term =
        pdb_bit(all->self->uncut->bonds, link->entry) ? PDBOND_BOND_BROKEN : PDBOND_BOND_NOTCHED;
    term = pdb_hash_more(pdb_mix(term), (uint64_t)PDB_MIN(node[link->slot], node[link->other]));
    all->sum += pdb_hash_more(term, (uint64_t)PDB_MAX(node[link->slot], node[link->other]));
}

pdbond_status pdbond_integrator_get_state_hash(pdbond_integrator *integrator, int64_t *hash) {
    PDB_REQUIRE(integrator);
    PDB_REQUIRE(hash);
    PDB_TRY(pdb_refresh(integrator));
    const pdb_layout *layout = integrator->layout;
    const pdb_motion *motion = &integrator->motion;
    hashing all = {integrator, 0};
    for (int64_t slot = 0; slot < layout->slot_count; slot++) {
        if (slot % PDB_GROUP == 0)
            pdb_visit_group(layout, slot / PDB_GROUP, layout->bonds, integrator->intact, hash_bond,
                            &all);
        if (layout->node_of_slot[slot] < 0)
            continue;
        uint64_t term = pdb_hash_more(0, (uint64_t)layout->node_of_slot[slot]);
        for (int64_t at = slot; at < motion->dimension * motion->stride; at += motion->stride) {
            /* Adding 0 turns -0 into 0. */
            term = pdb_hash_more(term, pdb_double_bits(motion->u[at] + 0.0));
            term = pdb_hash_more(term, pdb_double_bits(motion->v[at] + 0.0));
        }
        all.sum += term;
    }
    memcpy(hash, &all.sum, sizeof *hash);
    return PDBOND_OK;
}

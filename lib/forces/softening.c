/* From the bonds that a pass has found to soften to the state and the ledger. A mark may be left
 * from a trial displacement, so each bond is looked at again. */
#include "forces/forces.h"

#include <string.h>

typedef struct {
    pdb_forces *forces;
    pdb_block_reader reader;
    /* A block's sum is the same in any part, so only those are added exactly. */
    double block_energy;
    pdb_sum spent;
} commit;

/* What the term of a node's mean gives up, for a unit fall in a bond's integrity. */
static double spent_by_mean(const pdb_forces *forces, int64_t slot, double stretch) {
    const double *gamma = forces->state->body->gamma;
    if (!gamma || gamma[slot] == 0)
        return 0;
    const double half = forces->means.half[slot];
    return half * (stretch - half / gamma[slot]);
}

static void soften(void *context, const pdb_link *link) {
    commit *all = context;
    pdb_forces *forces = all->forces;
    pdb_state *state = forces->state;
    const bool owned = pdb_owns(state->layout, link->slot);
    pdb_clear_bit(forces->sweep.solid.softening, link->entry);
    if (!(owned || pdb_owns(state->layout, link->other)) || !pdb_bit(state->intact, link->entry))
        return;
    if (link->entry >= all->reader.block_end) {
        pdb_sum_add(&all->spent, all->block_energy);
        all->block_energy = 0;
    }
    const pdb_block_reading *block = pdb_read_block(&all->reader, link);
    const int64_t lane = link->entry % PDB_BLOCK;
    const double integrity = block->integrity[lane], stretch = block->stretch[lane];
    const double fall = pdb_integrity(&state->softened, link->entry) - integrity;
    if (integrity == 0 && !forces->rule.function &&
        (fall > 0 || block->ratio[lane] >= PDB_BREAK_SLACK))
        pdb_mark_break(forces, link);
    if (!(fall > 0))
        return;
    pdb_set_integrity(&state->softened, link->entry, integrity);
    if (!owned)
        return;
    double xi[3];
    const double length = pdb_link_geometry(state->layout, link, xi);
    const double of_means =
        spent_by_mean(forces, link->slot, stretch) + spent_by_mean(forces, link->other, stretch);
    all->block_energy += pdb_link_spring(state->body, link) * length * length *
                         (block->spent[lane] + fall * of_means);
}

/* The marked blocks that have no row yet. */
static int64_t rows_needed(const pdb_forces *forces) {
    const pdb_layout *layout = forces->state->layout;
    const pdb_solid_sweep *solid = &forces->sweep.solid;
    const unsigned char *marks = (const unsigned char *)solid->softening;
    int64_t count = 0;
    for (int64_t slot = 0; slot < layout->slot_count; slot += PDB_GROUP) {
        if (!solid->group_softens[slot / PDB_GROUP])
            continue;
        const int64_t end = pdb_first_entry(layout, slot + PDB_GROUP) / PDB_BLOCK;
        for (int64_t block = pdb_first_entry(layout, slot) / PDB_BLOCK; block < end; block++)
            count += marks[block] && !solid->softened->row_of[block];
    }
    return count;
}

pdbond_status pdb_commit_softening(pdb_forces *forces) {
    pdb_state *state = forces->state;
    const pdb_solid_sweep *solid = &forces->sweep.solid;
    if (!solid->softened)
        return PDBOND_OK;
    PDB_TRY(pdb_softened_reserve(&state->softened, rows_needed(forces)));
    commit all = {forces, .reader = {forces->team->kernel, .sweep = &forces->sweep}};
    pdb_visit_flagged(state->layout, solid->group_softens, solid->softening, soften, &all);
    memset(solid->group_softens, 0, (size_t)(state->layout->slot_count / PDB_GROUP));
    pdb_sum_add(&all.spent, all.block_energy);
    state->history.released += pdb_whole_sum(state->layout->grid, &all.spent);
    return PDBOND_OK;
}

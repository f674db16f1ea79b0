/* Single bonds, under any law. */
#include "forces/forces.h"

const pdb_block_reading *pdb_read_block(pdb_block_reader *reader, const pdb_link *link) {
    if (reader->block_end != (link->entry | (PDB_BLOCK - 1)) + 1)
        reader->kernel->read_block(reader->sweep, link, &reader->reading);
    reader->block_end = (link->entry | (PDB_BLOCK - 1)) + 1;
    return &reader->reading;
}

void pdb_read_bonds(const pdb_forces *forces, int64_t count, const pdb_link *links,
                    double *stretches, double *lengths, double *pulls) {
    if (!forces->sweep.solid.in_use) {
        forces->law->stretches(forces->team->kernel, &forces->sweep, count, links, stretches,
                               lengths);
        for (int64_t i = 0; pulls && i < count; i++)
            pulls[i] = stretches[i];
        return;
    }
    pdb_block_reader reader = {forces->team->kernel, .sweep = &forces->sweep};
    for (int64_t i = 0; i < count; i++) {
        const pdb_block_reading *block = pdb_read_block(&reader, &links[i]);
        double xi[3];
        lengths[i] = pdb_link_geometry(forces->sweep.layout, &links[i], xi);
        stretches[i] = block->stretch[links[i].entry % PDB_BLOCK];
        if (pulls)
            pulls[i] = block->force[links[i].entry % PDB_BLOCK];
    }
}

double pdb_failure_ratio(const pdb_forces *forces, const pdb_sweep *at, const pdb_link *link) {
    if (at->solid.in_use) {
        pdb_block_reader reader = {forces->team->kernel, .sweep = at};
        const pdb_block_reading *block = pdb_read_block(&reader, link);
        const int64_t lane = link->entry % PDB_BLOCK;
        return forces->rule.function ? fmax(fabs(block->stretch[lane]), DBL_MIN)
                                     : block->ratio[lane];
    }
    double stretch, length;
    forces->law->stretches(forces->team->kernel, at, 1, link, &stretch, &length);
    if (forces->rule.function)
        return fmax(fabs(stretch), DBL_MIN);
    const double critical = pdb_bond_critical(&forces->state->body->constants, at->layout, link);
    return (critical < 0 ? fabs(stretch) : stretch) / fmax(fabs(critical), 0x1p-500);
}

double pdb_breaking_stretch(const pdb_forces *forces, const pdb_link *link) {
    const pdb_state *state = forces->state;
    if (pdb_bit(state->no_fail, link->slot) || pdb_bit(state->no_fail, link->other))
        return INFINITY;
    if (!pdb_softens(state->body))
        return fabs(pdb_bond_critical(&state->body->constants, state->layout, link));
    pdb_block_reader reader = {forces->team->kernel, .sweep = &forces->sweep};
    return pdb_read_block(&reader, link)->breaking[link->entry % PDB_BLOCK];
}

/* Along the bond it is the slope of the force, and across it the force over the length. */
void pdb_bond_tangent(const pdb_forces *forces, const pdb_sweep *at, const pdb_link *link,
                      double block[3][3]) {
    if (!at->solid.in_use) {
        forces->law->tangent(at, link, block);
        return;
    }
    pdb_block_reader reader = {forces->team->kernel, .sweep = at};
    const pdb_block_reading *read = pdb_read_block(&reader, link);
    const int64_t lane = link->entry % PDB_BLOCK;
    const double stretch = read->stretch[lane];
    const double ratio = 1 + stretch + pdb_thermal_stretch(at->solid.half_thermal, link);
    const double along = stretch >= 0 ? pdb_integrity(&forces->state->softened, link->entry) : 1;
    const double across = at->linear ? 0 : read->force[lane] / fmax(ratio, 0x1p-100);
    double n[3];
    forces->law->direction(at, link, n);
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            block[a][b] = (along - across) * (n[a] * n[b]) + (a == b ? across : 0);
}

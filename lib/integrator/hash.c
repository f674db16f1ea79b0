/* Hashes of the state and of the problem. Each is a sum of terms that include global ids, so
 * neither the order of the slots nor a division into parts matters. Checkpoints store those of the
 * problem: they are part of that format. */
#include "integrator/integrator.h"

#include <string.h>

typedef struct {
    const pdbond_integrator *self;
    uint64_t sum;
} hashing;

/* Adding 0 turns -0 into 0. */
static uint64_t hash_real(uint64_t hash, double value) {
    return pdb_hash_more(hash, pdb_double_bits(value + 0.0));
}

static uint64_t whole_hash(const pdbond_integrator *self, uint64_t own) {
    int64_t word;
    memcpy(&word, &own, sizeof word);
    return (uint64_t)pdb_whole_total(self->layout->grid, word);
}

static void hash_bond(void *context, const pdb_link *link) {
    hashing *all = context;
    const int64_t a = pdb_slot_id(all->self->layout, link->slot);
    const int64_t b = pdb_slot_id(all->self->layout, link->other);
    const uint64_t state =
        pdb_bit(all->self->uncut->bonds, link->entry) ? PDBOND_BOND_BROKEN : PDBOND_BOND_NOTCHED;
    all->sum += pdb_hash_more(pdb_hash_more(pdb_mix(state), (uint64_t)PDB_MIN(a, b)),
                              (uint64_t)PDB_MAX(a, b));
}

static uint64_t hash_bonds_not_in(const pdbond_integrator *self, const uint64_t *set) {
    const pdb_layout *layout = self->layout;
    hashing all = {self, 0};
    for (int64_t group = layout->begin / PDB_GROUP; group < layout->end / PDB_GROUP; group++)
        pdb_visit_group(layout, group, layout->bonds, set, hash_bond, &all);
    return all.sum;
}

pdbond_status pdbond_integrator_get_state_hash(pdbond_integrator *integrator, int64_t *hash) {
    PDB_REQUIRE(integrator);
    PDB_REQUIRE(hash);
    PDB_TRY(pdb_refresh(integrator));
    const pdb_layout *layout = integrator->layout;
    const pdb_motion *motion = &integrator->motion;
    uint64_t sum = hash_bonds_not_in(integrator, integrator->intact);
    for (int64_t slot = layout->begin; slot < layout->end; slot++) {
        if (layout->node_of_slot[slot] < 0)
            continue;
        uint64_t term = pdb_hash_more(0, (uint64_t)pdb_slot_id(layout, slot));
        for (int64_t at = slot; at < motion->dimension * motion->stride; at += motion->stride)
            term = hash_real(hash_real(term, motion->u[at]), motion->v[at]);
        sum += term;
    }
    sum = whole_hash(integrator, sum);
    memcpy(hash, &sum, sizeof *hash);
    return pdb_check_link(layout->grid);
}

pdbond_status pdb_sign_materials(const pdb_body *body, pdb_signature *signature) {
    const pdb_layout *layout = body->layout;
    signature->count = PDB_KIND_CONSTANTS * body->kind_count;
    PDB_ALLOC(signature->constants, signature->count);
    uint64_t hash = pdb_hash_more(0, body->surface_correction);
    for (int64_t m = 0; m < body->kind_count; m++) {
        const pdb_kind *kind = &body->kinds[m];
        const pdb_constants *known = &kind->constants;
        const int settings[] = {known->model, known->criterion, known->breaks_in_compression,
                                kind->calibrated};
        for (int i = 0; i < 4; i++)
            hash = pdb_hash_more(hash, (uint64_t)settings[i]);
        for (int64_t other = 0; other < m; other++)
            hash = hash_real(hash,
                             body->strengths ? body->strengths[m * body->kind_count + other] : 1);
        double *constants = signature->constants + m * PDB_KIND_CONSTANTS, unused[2];
        constants[0] = known->density;
        constants[1] = known->thickness;
        constants[2] = known->youngs_modulus;
        constants[3] = known->criterion == PDBOND_CRITERION_NONE ? 0 : known->fracture_energy;
        const double lengths[] = {0.375 * layout->horizon, 0.8125 * layout->horizon};
        PDB_TRY(pdb_material_bonds(kind->material, known, 2, lengths, constants + 4, unused));
    }
    signature->settings = hash;
    for (int64_t slot = layout->begin; body->kind_of_slot && slot < layout->end; slot++)
        if (layout->node_of_slot[slot] >= 0)
            signature->nodes += pdb_hash_more(pdb_hash_more(0, (uint64_t)pdb_slot_id(layout, slot)),
                                              (uint64_t)body->kind_of_slot[slot]);
    return PDBOND_OK;
}

static uint64_t hash_nodes(const pdbond_grid *grid) {
    enum { BATCH = 256 };
    uint64_t sum = 0;
    for (int64_t first = 0; first < grid->node_count; first += BATCH) {
        const int64_t count = PDB_MIN(BATCH, grid->node_count - first);
        double positions[3 * BATCH], volumes[BATCH];
        (void)pdbond_grid_get_nodes(grid, first, count, positions, volumes);
        for (int64_t i = 0; i < count; i++) {
            uint64_t term = pdb_hash_more(0, (uint64_t)pdb_global_id(grid, first + i));
            for (int axis = 0; axis < grid->dimension; axis++)
                term = hash_real(term, positions[i * grid->dimension + axis]);
            sum += pdb_owns_node(grid, first + i) ? hash_real(term, volumes[i]) : 0;
        }
    }
    return sum;
}

void pdb_identify(const pdbond_integrator *self, uint64_t hashes[3]) {
    const pdb_layout *layout = self->layout;
    hashes[0] = whole_hash(self, hash_nodes(layout->grid));
    hashes[1] = whole_hash(self, hash_bonds_not_in(self, self->uncut->bonds));
    hashes[1] = pdb_hash_more(hash_real(hashes[1], layout->horizon), layout->quadrature);
    hashes[2] = whole_hash(self, self->signature.nodes) + self->signature.settings;
}

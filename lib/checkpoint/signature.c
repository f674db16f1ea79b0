#include "checkpoint/signature.h"
#include "state/hash.h"

pdbond_status pdb_sign_materials(const pdb_body *body, const pdb_composition *composition,
                                 pdb_signature *signature) {
    const pdb_layout *layout = composition->layout;
    signature->count = pdb_kind_constants(body) * composition->kind_count;
    PDB_ALLOC(signature->constants, signature->count);
    uint64_t hash = pdb_hash_more(0, composition->surface_correction);
    for (int64_t m = 0; m < composition->kind_count; m++) {
        const pdb_kind *kind = &composition->kinds[m];
        const pdb_constants *known = &kind->constants;
        const int settings[] = {known->model, known->criterion, known->breaks_in_compression,
                                (int)composition->calibration};
        for (int i = 0; i < 4; i++)
            hash = pdb_hash_more(hash, (uint64_t)settings[i]);
        for (int64_t other = 0; other < m; other++)
            hash = pdb_hash_real(hash,
                                 composition->strengths
                                     ? composition->strengths[m * composition->kind_count + other]
                                     : 1);
        double *constants = signature->constants + m * pdb_kind_constants(body), unused[2];
        constants[0] = known->density;
        constants[1] = known->thickness;
        constants[2] = known->youngs_modulus;
        constants[3] = known->criterion == PDBOND_CRITERION_NONE ? 0 : known->fracture_energy;
        const double lengths[] = {0.375 * layout->horizon, 0.8125 * layout->horizon};
        PDB_TRY(pdb_material_bonds(kind->material, known, 2, lengths, constants + 4, unused));
        if (!pdb_is_solid(body))
            continue;
        hash = pdb_hash_more(hash, known->softening);
        constants[6] = known->poissons_ratio;
        constants[7] = known->expansion;
        constants[8] = known->tensile_strength;
        constants[9] = known->tensile_strength > 0 ? 0 : known->elastic_limit; /* if it was given */
    }
    signature->settings = hash;
    for (int64_t slot = layout->begin; composition->kind_of_slot && slot < layout->end; slot++)
        if (layout->node_of_slot[slot] >= 0)
            signature->nodes += pdb_hash_more(pdb_hash_more(0, (uint64_t)pdb_slot_id(layout, slot)),
                                              (uint64_t)composition->kind_of_slot[slot]);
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
                term = pdb_hash_real(term, positions[i * grid->dimension + axis]);
            sum += pdb_owns_node(grid, first + i) ? pdb_hash_real(term, volumes[i]) : 0;
        }
    }
    return sum;
}

void pdb_identify(const pdb_body *body, const pdb_signature *signature, uint64_t hashes[3]) {
    const pdb_layout *layout = body->layout;
    hashes[0] = pdb_whole_hash(layout->grid, hash_nodes(layout->grid));
    hashes[1] = pdb_whole_hash(layout->grid, pdb_hash_bonds_not_in(body, body->uncut->bonds));
    hashes[1] = pdb_hash_more(pdb_hash_real(hashes[1], layout->horizon), layout->quadrature);
    hashes[2] = pdb_whole_hash(layout->grid, signature->nodes) + signature->settings;
    if (body->kinematics == PDBOND_KINEMATICS_LINEAR)
        hashes[2] ^= PDB_LINEAR_MARK;
}

void pdb_signature_free(pdb_signature *signature) {
    pdb_free(signature->constants);
}

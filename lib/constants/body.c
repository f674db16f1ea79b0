#include "constants/body.h"

static pdbond_status allocate_values(pdb_slot_values *all, bool uniform, int64_t slot_count) {
    all->mask = uniform ? 0 : -1;
    PDB_ALLOC(all->values, uniform ? PDB_BLOCK : slot_count);
    return PDBOND_OK;
}

static pdbond_status weigh(pdb_body *body, const pdb_composition *composition) {
    const pdb_layout *layout = body->layout;
    body->thickness = composition->kinds[0].constants.thickness;
    body->softest_modulus = body->lightest_density = INFINITY;
    bool one_density = true;
    for (int64_t m = 0; m < composition->kind_count; m++) {
        const pdb_constants *constants = &composition->kinds[m].constants;
        body->stiffest_modulus = fmax(body->stiffest_modulus, constants->youngs_modulus);
        body->softest_modulus = fmin(body->softest_modulus, constants->youngs_modulus);
        body->lightest_density = fmin(body->lightest_density, constants->density);
        one_density &= constants->density == composition->kinds[0].constants.density;
    }
    const bool one_volume = layout->offsets != NULL;
    PDB_TRY(allocate_values(&body->inverse_density, one_density, layout->slot_count));
    PDB_TRY(allocate_values(&body->volume, one_volume, layout->slot_count));
    PDB_TRY(allocate_values(&body->mass, one_density && one_volume, layout->slot_count));
    for (int64_t slot = 0; slot < (body->mass.mask ? layout->slot_count : PDB_BLOCK); slot++) {
        const double density = pdb_kind_at(composition, slot)->constants.density;
        const double volume = pdb_slot_volume(layout, slot) * body->thickness;
        if (!isnormal(density * volume) || !isnormal(1 / density))
            return PDB_INVALID("material: a density of %g gives a node a mass out of range",
                               density);
        if (!one_density || slot < PDB_BLOCK)
            body->inverse_density.values[slot] = 1 / density;
        if (!one_volume || slot < PDB_BLOCK)
            body->volume.values[slot] = volume;
        body->mass.values[slot] = density * volume;
    }
    return PDBOND_OK;
}

static pdbond_status spread_solid_constants(pdb_body *body, const pdb_composition *composition) {
    const pdb_layout *layout = body->layout;
    const pdb_solid_needs needs = pdb_needs_of(composition);
    for (int64_t m = 0; m < composition->kind_count; m++)
        body->largest_gamma = fmax(body->largest_gamma, composition->kinds[m].constants.gamma);
    if (needs.with_mean)
        PDB_ALLOC(body->gamma, layout->slot_count);
    if (needs.by_energy)
        PDB_ALLOC(body->by_energy, pdb_slot_words(layout));
    if (needs.expands)
        PDB_ALLOC(body->expansion, layout->slot_count);
    for (int64_t slot = 0; (needs.with_mean || needs.expands) && slot < layout->slot_count;
         slot++) {
        const pdb_constants *constants = &pdb_kind_at(composition, slot)->constants;
        if (body->gamma)
            body->gamma[slot] = constants->gamma;
        if (body->expansion)
            body->expansion[slot] = constants->expansion;
        if (body->by_energy && constants->criterion == PDBOND_CRITERION_ENERGY)
            pdb_set_bit(body->by_energy, slot);
    }
    return PDBOND_OK;
}

pdbond_status pdb_body_create(const pdbond_neighbors *neighbors, const pdb_composition *composition,
                              pdb_body *body) {
    *body = (pdb_body){.layout = neighbors->layout,
                       .uncut = neighbors->uncut,
                       .kinematics = neighbors->kinematics};
    pdb_retain(&body->layout->owners);
    pdb_retain(&body->uncut->owners);
    PDB_TRY(weigh(body, composition));
    PDB_TRY(spread_solid_constants(body, composition));
    PDB_TRY(pdb_bond_constants_create(composition, &body->nominal));
    body->constants = body->nominal;
    return PDBOND_OK;
}

void pdb_body_free(pdb_body *body) {
    pdb_free(body->inverse_density.values);
    pdb_free(body->mass.values);
    pdb_free(body->volume.values);
    pdb_free(body->gamma);
    pdb_free(body->expansion);
    pdb_free(body->by_energy);
    pdb_bulk_free(body->bulk);
    pdb_thresholds_free(&body->constants, body);
    pdb_bond_constants_free(&body->nominal);
    pdb_uncut_release(body->uncut);
    pdb_layout_release(body->layout);
}

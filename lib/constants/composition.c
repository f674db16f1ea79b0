/* The materials of a body, and what they make of its bonds. */
#include "constants/bonds.h"

#include <inttypes.h>

static pdbond_status admit(const pdb_composition *composition, pdb_kind *kind, const char *name) {
    const pdb_layout *layout = composition->layout;
    const pdb_constants *constants = &kind->constants, *first = &composition->kinds[0].constants;
    if (!kind->material)
        return PDB_INVALID("%s: must not hold NULL", name);
    PDB_TRY(pdb_material_constants(kind->material, &kind->constants));
    if (constants->dimension != layout->dimension)
        return PDB_INVALID("%s: its dimension must be the grid's, %d, got %d", name,
                           layout->dimension, constants->dimension);
    if (fabs(constants->horizon - layout->horizon) > 1e-12 * layout->horizon)
        return PDB_INVALID("%s: its horizon must be that of the neighbors, %.15g, got %.15g", name,
                           layout->horizon, constants->horizon);
    if (constants->model != first->model || constants->thickness != first->thickness)
        return PDB_INVALID("%s: must all have the same model and thickness", name);
    return PDBOND_OK;
}

/* Measuring a cloud's bulk takes as long as many steps. So past the first few, a material takes
 * the figures of an earlier one that is alike, if there is one. They agree but for rounding. */
static bool borrow_bulk(pdb_kind *kinds, int64_t index) {
    enum { ALWAYS_MEASURED = 4 };
    pdb_kind *kind = &kinds[index];
    const pdb_kind *like = kinds;
    while (like < kind && !pdb_materials_are_alike(like->material, kind->material))
        like++;
    if (index < ALWAYS_MEASURED || like == kind)
        return false;
    const pdb_kind own = *kind;
    *kind = *like;
    kind->material = own.material;
    kind->constants = own.constants;
    const double stiffer = own.constants.bond_modulus / like->constants.bond_modulus;
    kind->stiffness *= stiffer;
    for (int a = 0; a < PDB_TENSOR_TERMS; a++)
        kind->tensor[a] *= stiffer;
    for (int a = 0; a < 3 && own.constants.criterion != PDBOND_CRITERION_NONE; a++)
        kind->fracture_energy[a] *= own.constants.fracture_energy / like->constants.fracture_energy;
    return true;
}

static pdbond_status admit_all(pdb_composition *composition,
                               const pdbond_material *const *materials) {
    const int64_t count = composition->kind_count;
    PDB_ALLOC(composition->kinds, count);
    for (int64_t m = 0; m < count; m++) {
        composition->kinds[m].material = materials[m];
        PDB_TRY(admit(composition, &composition->kinds[m], count > 1 ? "materials" : "material"));
    }
    return PDBOND_OK;
}

pdbond_status pdb_composition_create(const pdbond_neighbors *neighbors, int64_t count,
                                     const pdbond_material *const *materials,
                                     pdb_composition *composition) {
    composition->layout = neighbors->layout;
    composition->calibration = neighbors->calibration;
    composition->surface_correction = neighbors->surface_correction;
    composition->kind_count = count;
    /* The parts of a cloud sample it together, so none may drop out unnoticed. */
    const pdb_layout *layout = neighbors->layout;
    const pdbond_status admitted = admit_all(composition, materials);
    PDB_TRY(layout->offsets ? admitted : pdb_agree(layout->grid, admitted));
    PDB_TRY(admitted);
    bool has_strength = false;
    for (int64_t m = 0; m < count; m++)
        has_strength |= composition->kinds[m].constants.tensile_strength > 0;
    const bool discrete = neighbors->calibration != PDBOND_CALIBRATION_CONTINUUM;
    const bool griffith = neighbors->calibration == PDBOND_CALIBRATION_GRIFFITH;
    if (griffith)
        PDB_TRY(pdb_check_toughness_is_measurable(composition));
    const bool bulk = discrete || composition->surface_correction != PDBOND_SURFACE_CORRECTION_NONE;
    pdb_sample sample = {0};
    pdbond_status status =
        bulk || has_strength ? pdb_sample_create(composition->layout, &sample) : PDBOND_OK;
    for (int64_t m = 0; bulk && m < count && status == PDBOND_OK; m++)
        if (!borrow_bulk(composition->kinds, m))
            status = (discrete ? pdb_calibrate : pdb_measure_bulk)(&composition->kinds[m], &sample);
    for (int64_t m = 0; griffith && m < count && status == PDBOND_OK; m++)
        if (composition->kinds[m].constants.criterion != PDBOND_CRITERION_NONE)
            status = pdb_calibrate_toughness(neighbors, &composition->kinds[m], &sample);
    for (int64_t m = 0; m < count && status == PDBOND_OK; m++)
        if (composition->kinds[m].constants.softening != PDBOND_SOFTENING_NONE)
            status = pdb_settle_softening(&composition->kinds[m], &sample);
    pdb_sample_free(&sample);
    return status;
}

pdbond_status pdb_composition_assign(pdb_composition *composition, const double *strengths,
                                     int64_t node_count, const int32_t *node_materials) {
    const int64_t count = composition->kind_count, nodes = composition->layout->grid->node_count;
    for (int64_t a = 0; strengths && a < count; a++)
        for (int64_t b = 0; b < a; b++) {
            const double strength = strengths[a * count + b];
            if (!(strength >= 1e-100))
                return PDB_INVALID("strengths: must be positive, got %g between materials %" PRId64
                                   " and %" PRId64,
                                   strength, b, a);
            if (strength != strengths[b * count + a])
                return PDB_INVALID("strengths: must be symmetric, got %g and %g between materials "
                                   "%" PRId64 " and %" PRId64,
                                   strengths[b * count + a], strength, b, a);
        }
    composition->strengths = strengths;
    if (node_count != nodes)
        return PDB_INVALID("node_count: must be the grid's, %" PRId64 ", got %" PRId64, nodes,
                           node_count);
    for (int64_t node = 0; node < nodes; node++)
        if (node_materials[node] < 0 || node_materials[node] >= count)
            return PDB_INVALID("node_materials: must be from 0 to %" PRId64 ", got %d at node "
                               "%" PRId64,
                               count - 1, node_materials[node], node);
    if (count == 1)
        return PDBOND_OK;
    PDB_ALLOC(composition->kind_of_slot, composition->layout->slot_count);
    for (int64_t node = 0; node < nodes; node++)
        composition->kind_of_slot[composition->layout->slot_of_node[node]] = node_materials[node];
    return PDBOND_OK;
}

void pdb_composition_free(pdb_composition *composition) {
    pdb_free(composition->kinds);
    pdb_free(composition->kind_of_slot);
}

pdb_solid_needs pdb_needs_of(const pdb_composition *composition) {
    pdb_solid_needs needs = {0};
    for (int64_t m = 0; m < composition->kind_count; m++) {
        const pdb_constants *constants = &composition->kinds[m].constants;
        needs.with_mean |= constants->gamma != 0;
        needs.expands |= constants->expansion != 0;
        needs.softens |= constants->softening != PDBOND_SOFTENING_NONE;
        needs.by_energy |= constants->criterion == PDBOND_CRITERION_ENERGY;
    }
    needs.by_energy &= needs.with_mean;
    return needs;
}

/* The two halves of the bond are springs in series, and the weaker material decides. */
void pdb_join_constants(double other_modulus, double other_critical, double *modulus,
                        double *critical) {
    const double soft = fmin(*modulus, other_modulus), stiff = fmax(*modulus, other_modulus);
    *modulus = soft > 0 ? 2 * soft / (1 + soft / stiff) : 0;
    if (fabs(other_critical) < fabs(*critical) || other_critical == -fabs(*critical))
        *critical = other_critical;
}

void pdb_join(const pdb_composition *composition, int64_t slot, int64_t other, double other_modulus,
              double other_critical, double *modulus, double *critical) {
    pdb_join_constants(other_modulus, other_critical, modulus, critical);
    if (composition->strengths)
        *critical *=
            composition->strengths[composition->kind_of_slot[slot] * composition->kind_count +
                                   composition->kind_of_slot[other]];
}

/* The constants that a material really has in the bulk of a grid. */
#include "constants/bonds.h"
#include "criteria/constants.h"

/* The stresses along the axes for a unit of strain along each. The mean stretch adds the product
 * of its values under the two strains, times `weight`: gamma times the stiffness of all bonds. */
static void normal_stiffness(const double tensor[PDB_TENSOR_TERMS], const double mean[3],
                             double weight, pdb_matrix normal) {
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3;
        normal[a][a] = tensor[a] + weight * mean[a] * mean[a];
        normal[a][b] = normal[b][a] = tensor[3 + a] + weight * mean[a] * mean[b];
    }
}

typedef struct {
    double modulus, contraction; /* under a stress along one axis */
    double bulk;                 /* under equal strains */
} response;

static response respond(const pdb_constants *constants, const double tensor[PDB_TENSOR_TERMS],
                        const double mean[3], double total, int axis) {
    const int d = constants->dimension;
    pdb_matrix c = {{0}};
    normal_stiffness(tensor, mean, constants->gamma * total, c);
    response found = {.bulk = c[0][0] + c[1][1] + c[2][2] + 2 * (c[0][1] + c[1][2] + c[2][0])};
    double strain[3] = {0};
    strain[axis] = 1;
    if (pdb_solve(d, c, strain)) {
        found.modulus = 1 / strain[axis];
        found.contraction =
            -(strain[(axis + 1) % 3] + strain[(axis + 2) % 3]) / (d - 1) / strain[axis];
    }
    return found;
}

static pdbond_status elastic_constant(const pdb_kind *kind, pdbond_property property, int axis,
                                      double *value) {
    const pdb_constants *constants = &kind->constants;
    const response real =
        respond(constants, kind->tensor, kind->mean_stretches, kind->stiffness, axis);
    if (property == PDBOND_PROPERTY_POISSONS_RATIO) {
        const bool confined = constants->model == PDBOND_MODEL_PLANE_STRAIN;
        *value = real.contraction / (confined ? 1 + real.contraction : 1);
        return PDBOND_OK;
    }
    double nominal, tensor[PDB_TENSOR_TERMS];
    PDB_TRY(pdbond_material_get(kind->material, property, &nominal));
    pdb_nominal_tensor(constants, tensor);
    const int d = constants->dimension;
    const double mean[3] = {1.0 / d, 1.0 / d, d == 3 ? 1.0 / d : 0};
    const response ideal = respond(constants, tensor, mean, d * (d + 2) * tensor[3], axis);
    *value = nominal * (property == PDBOND_PROPERTY_BULK_MODULUS ? real.bulk / ideal.bulk
                                                                 : real.modulus / ideal.modulus);
    return PDBOND_OK;
}

static pdbond_status effective(pdb_composition *composition, pdb_sample *sample,
                               pdbond_property property, int axis, double *value) {
    pdb_kind *kind = composition->kinds;
    const pdb_constants *constants = &kind->constants;
    const bool softens = constants->softening != PDBOND_SOFTENING_NONE;
    if (pdb_is_strength(property) && !softens)
        return PDB_FAIL(PDBOND_ERROR_STATE, "material: has no %s, since it does not soften",
                        pdb_property_name(property));
    if (property == PDBOND_PROPERTY_ELASTIC_LIMIT) {
        *value = constants->elastic_limit;
        return PDBOND_OK;
    }
    if (property == PDBOND_PROPERTY_TENSILE_STRENGTH) {
        PDB_TRY(pdb_sample_create(composition->layout, sample));
        return pdb_measure_strength(kind, sample, axis, value);
    }
    if (kind->family_volume == 0) {
        PDB_TRY(pdb_sample_create(composition->layout, sample));
        PDB_TRY(pdb_measure_bulk(kind, sample));
    }
    if (property != PDBOND_PROPERTY_FRACTURE_ENERGY)
        return elastic_constant(kind, property, axis, value);
    *value = kind->fracture_energy[axis] / (softens ? pdb_mean_factor(constants) : 1);
    return PDBOND_OK;
}

pdbond_status pdbond_neighbors_get_effective(const pdbond_neighbors *neighbors,
                                             const pdbond_material *material,
                                             pdbond_property property, int32_t axis,
                                             double *value) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(neighbors);
    PDB_REQUIRE(material);
    if (property != PDBOND_PROPERTY_YOUNGS_MODULUS && property != PDBOND_PROPERTY_BULK_MODULUS &&
        property != PDBOND_PROPERTY_POISSONS_RATIO && property != PDBOND_PROPERTY_FRACTURE_ENERGY &&
        !pdb_is_strength(property))
        return PDB_INVALID("property: must be Young's modulus, the bulk modulus, Poisson's ratio, "
                           "the fracture energy or a measure of strength, got %d",
                           (int)property);
    PDB_TRY(pdb_check_between("axis", axis, 0, neighbors->layout->dimension - 1));
    PDB_REQUIRE(value);
    pdb_composition composition = {0};
    pdb_sample sample = {0};
    pdbond_status status = pdb_composition_create(neighbors, 1, &material, &composition);
    if (status == PDBOND_OK)
        status = effective(&composition, &sample, property, axis, value);
    pdb_sample_free(&sample);
    pdb_composition_free(&composition);
    return status;
}

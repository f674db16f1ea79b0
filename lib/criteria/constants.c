#include "criteria/constants.h"
#include "core/small.h"
#include "criteria/product.h"

#include <math.h>

/* A measure X gives E, or G0, as coefficient * h^a delta^b M^m c^n X^p. */
typedef struct {
    double coefficient;
    double thickness, horizon, moment, micromodulus, value; /* a, b, m, n, p */
} monomial;

static monomial measure(pdbond_model model, pdbond_property property) {
    const bool solid = model == PDBOND_MODEL_3D;
    switch (property) {
    case PDBOND_PROPERTY_BULK_MODULUS:
        return (monomial){.coefficient = model == PDBOND_MODEL_PLANE_STRESS ? 1 : 1.5, .value = 1};
    case PDBOND_PROPERTY_MICROMODULUS:
        return (monomial){.coefficient =
                              model == PDBOND_MODEL_PLANE_STRAIN ? 5 * PDB_PI / 16 : PDB_PI / 3,
                          .thickness = 1,
                          .moment = 1,
                          .value = 1};
    case PDBOND_PROPERTY_CRITICAL_STRETCH:
        return (monomial){.coefficient = solid ? PDB_PI / 2 : 1,
                          .thickness = 1,
                          .moment = 1,
                          .micromodulus = 1,
                          .value = 2};
    case PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY:
        return (monomial){.coefficient = solid ? PDB_PI / 4 : 2.0 / 3,
                          .thickness = 1,
                          .horizon = solid ? 4 : 3,
                          .value = 1};
    default:
        return (monomial){.coefficient = 1, .value = 1};
    }
}

pdbond_status pdb_check_poissons_ratio(const char *name, double ratio) {
    if (ratio > -1 && ratio < 0.5)
        return PDBOND_OK;
    return PDB_INVALID("%s must be above -1 and below 0.5, got %g", name, ratio);
}

pdbond_status pdb_check_solid(pdbond_model model, double poissons_ratio) {
    PDB_TRY(pdb_check_model(model));
    return pdb_check_poissons_ratio("poissons_ratio:", poissons_ratio);
}

double pdb_gamma(pdbond_model model, double poissons_ratio) {
    const double excess = poissons_ratio - pdb_bond_based_ratio(model);
    if (model == PDBOND_MODEL_PLANE_STRESS)
        return 1.5 * excess / (1 - poissons_ratio);
    return (model == PDBOND_MODEL_3D ? 2.4 : 2) * excess / (1 - 2 * poissons_ratio);
}

double pdb_bond_based_factor(pdbond_model model, double poissons_ratio, pdbond_property property) {
    const double plain = pdb_bond_based_ratio(model), shear = (1 + plain) / (1 + poissons_ratio);
    switch (property) {
    case PDBOND_PROPERTY_YOUNGS_MODULUS:
        return shear;
    case PDBOND_PROPERTY_BULK_MODULUS:
        return shear * ((1 - 2 * poissons_ratio) / (1 - 2 * plain));
    case PDBOND_PROPERTY_CRITICAL_STRETCH:
        return sqrt(1 + pdb_gamma(model, poissons_ratio));
    default:
        return 1;
    }
}

const char *pdb_property_name(pdbond_property property) {
    static const char *const names[] = {[PDBOND_PROPERTY_YOUNGS_MODULUS] = "youngs_modulus",
                                        [PDBOND_PROPERTY_BULK_MODULUS] = "bulk_modulus",
                                        [PDBOND_PROPERTY_MICROMODULUS] = "micromodulus",
                                        [PDBOND_PROPERTY_FRACTURE_ENERGY] = "fracture_energy",
                                        [PDBOND_PROPERTY_CRITICAL_STRETCH] = "critical_stretch",
                                        [PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY] =
                                            "critical_energy_density",
                                        [PDBOND_PROPERTY_DENSITY] = "density",
                                        [PDBOND_PROPERTY_HORIZON] = "horizon",
                                        [PDBOND_PROPERTY_THICKNESS] = "thickness",
                                        [PDBOND_PROPERTY_POISSONS_RATIO] = "poissons_ratio",
                                        [PDBOND_PROPERTY_THERMAL_EXPANSION] = "thermal_expansion",
                                        [PDBOND_PROPERTY_TENSILE_STRENGTH] = "tensile_strength",
                                        [PDBOND_PROPERTY_ELASTIC_LIMIT] = "elastic_limit"};
    return names[property];
}

pdbond_status pdb_convert(const pdb_relation *relation, pdbond_property from, const char *name,
                          double value, pdbond_property to, double *result) {
    const monomial known = measure(relation->model, from), wanted = measure(relation->model, to);
    const double root = 1 / wanted.value;
    const pdb_factor factors[] = {
        {name, value, known.value * root},
        {NULL, known.coefficient / wanted.coefficient, root},
        {"thickness", relation->thickness, (known.thickness - wanted.thickness) * root},
        {"horizon", relation->horizon, (known.horizon - wanted.horizon) * root},
        {"moment", relation->moment, (known.moment - wanted.moment) * root},
        {"micromodulus", relation->micromodulus,
         (known.micromodulus - wanted.micromodulus) * root}};
    return PDB_PRODUCT(pdb_property_name(to), factors, result);
}

static pdbond_status check_relation(const pdb_relation *relation) {
    PDB_TRY(pdb_check_model(relation->model));
    PDB_TRY(pdb_check_positive("thickness", relation->thickness));
    if (relation->model == PDBOND_MODEL_3D && relation->thickness != 1)
        return PDB_INVALID("thickness: must be 1 in 3D, got %g", relation->thickness);
    PDB_TRY(pdb_check_positive("horizon", relation->horizon));
    PDB_TRY(pdb_check_positive("moment", relation->moment));
    return pdb_check_positive("micromodulus", relation->micromodulus);
}

pdbond_status pdbond_convert_stiffness(pdbond_model model, double thickness, double moment,
                                       pdbond_property from, double value, pdbond_property to,
                                       double *result) {
    PDB_STANDARD_ARITHMETIC;
    const pdb_relation relation = {model, thickness, 1, moment, 1};
    PDB_TRY(check_relation(&relation));
    if (!pdb_is_stiffness(from))
        return PDB_INVALID("from: must be a measure of stiffness, got %d", (int)from);
    PDB_TRY(pdb_check_positive("value", value));
    if (!pdb_is_stiffness(to))
        return PDB_INVALID("to: must be a measure of stiffness, got %d", (int)to);
    PDB_REQUIRE(result);
    return pdb_convert(&relation, from, "value", value, to, result);
}

pdbond_status pdbond_convert_toughness(pdbond_model model, double thickness, double horizon,
                                       double moment, double micromodulus, pdbond_property from,
                                       double value, pdbond_property to, double *result) {
    PDB_STANDARD_ARITHMETIC;
    const pdb_relation relation = {model, thickness, horizon, moment, micromodulus};
    PDB_TRY(check_relation(&relation));
    if (!pdb_is_toughness(from))
        return PDB_INVALID("from: must be a measure of toughness, got %d", (int)from);
    PDB_TRY(pdb_check_positive("value", value));
    if (!pdb_is_toughness(to))
        return PDB_INVALID("to: must be a measure of toughness, got %d", (int)to);
    PDB_REQUIRE(result);
    return pdb_convert(&relation, from, "value", value, to, result);
}

pdbond_status pdbond_mean_stretch_weight(pdbond_model model, double poissons_ratio, double *gamma) {
    PDB_STANDARD_ARITHMETIC;
    PDB_TRY(pdb_check_solid(model, poissons_ratio));
    PDB_REQUIRE(gamma);
    *gamma = pdb_gamma(model, poissons_ratio);
    return PDBOND_OK;
}

pdbond_status pdbond_bond_based_factor(pdbond_model model, double poissons_ratio,
                                       pdbond_property property, double *factor) {
    PDB_STANDARD_ARITHMETIC;
    PDB_TRY(pdb_check_solid(model, poissons_ratio));
    if (!pdb_is_stiffness(property) && !pdb_is_toughness(property))
        return PDB_INVALID("property: must be a measure of stiffness or toughness, got %d",
                           (int)property);
    PDB_REQUIRE(factor);
    *factor = pdb_bond_based_factor(model, poissons_ratio, property);
    return PDBOND_OK;
}

pdbond_status pdbond_thermal_strain(pdbond_model model, double poissons_ratio,
                                    double thermal_expansion, double temperature, double *strain) {
    PDB_STANDARD_ARITHMETIC;
    PDB_TRY(pdb_check_solid(model, poissons_ratio));
    if (!isfinite(thermal_expansion))
        return PDB_INVALID("thermal_expansion: must be finite, got %g", thermal_expansion);
    if (!isfinite(temperature))
        return PDB_INVALID("temperature: must be finite, got %g", temperature);
    PDB_REQUIRE(strain);
    const double found = thermal_expansion * pdb_confinement(model, poissons_ratio) * temperature;
    if (!isfinite(found))
        return PDB_INVALID("%s: makes the strain overflow",
                           fabs(temperature) > fabs(thermal_expansion) ? "temperature"
                                                                       : "thermal_expansion");
    *strain = found;
    return PDBOND_OK;
}

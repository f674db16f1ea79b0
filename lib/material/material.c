#include "material/material.h"
#include "core/memory.h"
#include "criteria/constants.h"
#include "criteria/influence.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A measure as the caller gave it. The value is 0 until then. */
typedef struct {
    pdbond_property property;
    double value;
} given;

struct pdbond_material {
    pdbond_model model;
    pdb_influence omega;
    double stiffness_moment, toughness_moment; /* M_d and M_(d+1) */
    double thickness, density, poissons_ratio, thermal_expansion;
    given stiffness, toughness, strength;
    pdbond_softening softening;
    pdbond_criterion criterion;
    bool breaks_in_compression;
};

static pdbond_status adopt_influence(pdbond_material *material, const pdb_influence *omega) {
    const int dimension = pdb_model_dimension(material->model);
    double stiffness = 0, toughness = 0;
    PDB_TRY(pdb_check_alpha(omega->alpha, dimension));
    PDB_TRY(pdb_influence_moment(omega, dimension, &stiffness));
    PDB_TRY(pdb_influence_moment(omega, dimension + 1, &toughness));
    if (stiffness == 0 || toughness == 0)
        return PDB_INVALID("function: must be positive somewhere within the horizon");
    material->omega = *omega;
    material->stiffness_moment = stiffness;
    material->toughness_moment = toughness;
    return PDBOND_OK;
}

pdbond_status pdbond_material_create(pdbond_model model, double horizon,
                                     pdbond_material **material) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(material);
    PDB_TRY(pdb_check_model(model));
    pdbond_material initial = {.model = model,
                               .omega.horizon = horizon,
                               .thickness = 1,
                               .poissons_ratio = pdb_bond_based_ratio(model),
                               .criterion = PDBOND_CRITERION_STRETCH};
    PDB_TRY(pdbond_material_set_influence(&initial, PDBOND_INFLUENCE_CONSTANT, 0, 1));
    pdbond_material *created = NULL;
    PDB_ALLOC(created, 1);
    *created = initial;
    *material = created;
    return PDBOND_OK;
}

void pdbond_material_destroy(pdbond_material *material) {
    pdb_free(material);
}

static pdbond_status check_property(pdbond_property property) {
    return PDB_CHECK_CHOICE("property", property, PDBOND_PROPERTY_YOUNGS_MODULUS,
                            PDBOND_PROPERTY_BULK_MODULUS, PDBOND_PROPERTY_MICROMODULUS,
                            PDBOND_PROPERTY_FRACTURE_ENERGY, PDBOND_PROPERTY_CRITICAL_STRETCH,
                            PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY, PDBOND_PROPERTY_DENSITY,
                            PDBOND_PROPERTY_HORIZON, PDBOND_PROPERTY_THICKNESS,
                            PDBOND_PROPERTY_POISSONS_RATIO, PDBOND_PROPERTY_THERMAL_EXPANSION,
                            PDBOND_PROPERTY_TENSILE_STRENGTH, PDBOND_PROPERTY_ELASTIC_LIMIT);
}

/* A third cannot be typed in full, and the bond-based model is the faster. */
static pdbond_status set_poissons_ratio(pdbond_material *material, double ratio) {
    PDB_TRY(pdb_check_poissons_ratio("value: poissons_ratio", ratio));
    const double plain = pdb_bond_based_ratio(material->model);
    material->poissons_ratio = fabs(ratio - plain) < 1e-9 ? plain : ratio;
    return PDBOND_OK;
}

static pdbond_status set_thermal_expansion(pdbond_material *material, double expansion) {
    if (!isfinite(expansion))
        return PDB_INVALID("value: thermal_expansion must be finite, got %g", expansion);
    material->thermal_expansion = expansion;
    return PDBOND_OK;
}

pdbond_status pdbond_material_set(pdbond_material *material, pdbond_property property,
                                  double value) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(material);
    PDB_TRY(check_property(property));
    const char *name = pdb_property_name(property);
    if (property == PDBOND_PROPERTY_HORIZON)
        return PDB_INVALID("property: %s is fixed when the material is created", name);
    if (property == PDBOND_PROPERTY_POISSONS_RATIO)
        return set_poissons_ratio(material, value);
    if (property == PDBOND_PROPERTY_THERMAL_EXPANSION)
        return set_thermal_expansion(material, value);
    if (!isnormal(value) || value < 0)
        return PDB_INVALID("value: %s must be positive and finite, got %g", name, value);
    if (property == PDBOND_PROPERTY_THICKNESS && material->model == PDBOND_MODEL_3D && value != 1)
        return PDB_INVALID("value: thickness must be 1 in 3D, got %g", value);

    if (pdb_is_stiffness(property))
        material->stiffness = (given){property, value};
    else if (pdb_is_toughness(property))
        material->toughness = (given){property, value};
    else if (pdb_is_strength(property))
        material->strength = (given){property, value};
    else if (property == PDBOND_PROPERTY_DENSITY)
        material->density = value;
    else
        material->thickness = value;
    return PDBOND_OK;
}

static pdbond_status derive(const pdbond_material *material, given known, double moment,
                            double micromodulus, pdbond_property property, double *value) {
    const pdb_relation relation = {material->model, material->thickness, material->omega.horizon,
                                   moment, micromodulus};
    const double ratio = material->poissons_ratio;
    const double to_plain = pdb_bond_based_factor(material->model, ratio, known.property);
    const double from_plain = pdb_bond_based_factor(material->model, ratio, property);
    const bool same = property == known.property;
    PDB_TRY(pdb_convert(&relation, known.property, pdb_property_name(known.property),
                        same ? known.value : known.value * to_plain, property, value));
    *value /= same ? 1 : from_plain;
    return PDBOND_OK;
}

static pdbond_status get_stiffness(const pdbond_material *material, pdbond_property property,
                                   double *value) {
    if (material->stiffness.value == 0)
        return PDB_FAIL(PDBOND_ERROR_STATE, "material: needs a stiffness: set youngs_modulus, "
                                            "bulk_modulus or micromodulus");
    return derive(material, material->stiffness, material->stiffness_moment, 1, property, value);
}

static pdbond_status get_toughness(const pdbond_material *material, pdbond_property property,
                                   double *value) {
    const given known = material->toughness;
    if (known.value == 0)
        return PDB_FAIL(PDBOND_ERROR_STATE, "material: needs a toughness: set fracture_energy, "
                                            "critical_stretch or critical_energy_density");
    /* The stiffness enters only between s0 and the other two. */
    double micromodulus = 1;
    if ((known.property == PDBOND_PROPERTY_CRITICAL_STRETCH) !=
        (property == PDBOND_PROPERTY_CRITICAL_STRETCH))
        PDB_TRY(get_stiffness(material, PDBOND_PROPERTY_MICROMODULUS, &micromodulus));
    return derive(material, known, material->toughness_moment, micromodulus, property, value);
}

static pdbond_status need_density(const pdbond_material *material) {
    return material->density > 0 ? PDBOND_OK
                                 : PDB_FAIL(PDBOND_ERROR_STATE, "material: needs a density");
}

static pdbond_status need_strength(const pdbond_material *material) {
    if (material->strength.value > 0)
        return PDBOND_OK;
    return PDB_FAIL(PDBOND_ERROR_STATE,
                    "material: softening needs a strength: set tensile_strength or elastic_limit");
}

static pdbond_status derive_constants(const pdbond_material *material, pdb_constants *constants);

/* In a continuum, whose bonds are taken at evenly spaced lengths. */
static pdbond_status convert_strength(const pdbond_material *material, pdbond_property property,
                                      double *value) {
    enum { POINTS = 32 };
    pdb_constants c;
    PDB_TRY(derive_constants(material, &c));
    double lengths[POINTS], weights[POINTS], critical[POINTS];
    for (int i = 0; i < POINTS; i++)
        lengths[i] = (i + 0.5) / POINTS * c.horizon;
    PDB_TRY(pdb_material_bonds(material, &c, POINTS, lengths, weights, critical));
    for (int i = 0; i < POINTS; i++)
        weights[i] *= pow((i + 0.5) / POINTS, c.dimension);
    const pdb_continuum solid = {c.model, c.youngs_modulus / (2 + 2 * c.poissons_ratio),
                                 c.criterion == PDBOND_CRITERION_ENERGY ? POINTS : 1,
                                 c.criterion == PDBOND_CRITERION_ENERGY ? weights : &(double){1},
                                 critical};
    pdb_bar_bond *scratch;
    PDB_ALLOC(scratch, solid.count * PDB_DIRECTIONS);
    const pdbond_status status = pdb_convert_strength(&solid, pdb_bar_law(&c), scratch,
                                                      material->strength.value, property, value);
    pdb_free(scratch);
    return status;
}

static pdbond_status get_strength(const pdbond_material *material, pdbond_property property,
                                  double *value) {
    PDB_TRY(need_strength(material));
    if (property != material->strength.property)
        return convert_strength(material, property, value);
    *value = material->strength.value;
    return PDBOND_OK;
}

pdbond_status pdbond_material_get(const pdbond_material *material, pdbond_property property,
                                  double *value) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(material);
    PDB_TRY(check_property(property));
    PDB_REQUIRE(value);
    if (pdb_is_stiffness(property))
        return get_stiffness(material, property, value);
    if (pdb_is_toughness(property))
        return get_toughness(material, property, value);
    if (pdb_is_strength(property))
        return get_strength(material, property, value);
    if (property == PDBOND_PROPERTY_DENSITY)
        PDB_TRY(need_density(material));

    if (property == PDBOND_PROPERTY_DENSITY)
        *value = material->density;
    else if (property == PDBOND_PROPERTY_HORIZON)
        *value = material->omega.horizon;
    else if (property == PDBOND_PROPERTY_THICKNESS)
        *value = material->thickness;
    else if (property == PDBOND_PROPERTY_THERMAL_EXPANSION)
        *value = material->thermal_expansion;
    else
        *value = material->poissons_ratio;
    return PDBOND_OK;
}

pdbond_status pdbond_material_set_influence(pdbond_material *material, pdbond_influence influence,
                                            double alpha, double beta) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(material);
    pdb_influence omega;
    PDB_TRY(pdb_influence_builtin(influence, alpha, beta, material->omega.horizon, &omega));
    return adopt_influence(material, &omega);
}

pdbond_status pdbond_material_set_custom_influence(pdbond_material *material,
                                                   pdbond_influence_fn function, void *context) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(material);
    pdb_influence omega;
    PDB_TRY(pdb_influence_custom(function, context, material->omega.horizon, &omega));
    return adopt_influence(material, &omega);
}

pdbond_status pdbond_material_set_criterion(pdbond_material *material, pdbond_criterion criterion) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(material);
    PDB_TRY(PDB_CHECK_CHOICE("criterion", criterion, PDBOND_CRITERION_NONE,
                             PDBOND_CRITERION_STRETCH, PDBOND_CRITERION_ENERGY));
    material->criterion = criterion;
    return PDBOND_OK;
}

pdbond_status pdbond_material_set_break_in_compression(pdbond_material *material, int32_t enabled) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(material);
    PDB_TRY(pdb_check_between("enabled", enabled, 0, 1));
    material->breaks_in_compression = enabled;
    return PDBOND_OK;
}

pdbond_status pdbond_material_set_softening(pdbond_material *material, pdbond_softening softening) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(material);
    PDB_TRY(pdb_check_softening(softening));
    material->softening = softening;
    return PDBOND_OK;
}

static pdbond_status softening_constants(const pdbond_material *material, pdb_constants *c) {
    const given strength = material->strength;
    if (material->softening == PDBOND_SOFTENING_NONE && strength.value > 0)
        return PDB_FAIL(PDBOND_ERROR_STATE,
                        "material: %s needs softening, linear or bilinear; the strength of a "
                        "brittle material follows from its toughness and horizon",
                        pdb_property_name(strength.property));
    if (material->softening == PDBOND_SOFTENING_NONE)
        return PDBOND_OK;
    if (material->criterion == PDBOND_CRITERION_NONE)
        return PDB_FAIL(PDBOND_ERROR_STATE, "material: softening needs a criterion, stretch or "
                                            "energy, to say how much energy a bond spends");
    PDB_TRY(need_strength(material));
    c->softening = material->softening;
    *(strength.property == PDBOND_PROPERTY_ELASTIC_LIMIT ? &c->elastic_limit
                                                         : &c->tensile_strength) = strength.value;
    return PDBOND_OK;
}

/* All but the density, which no other constant depends on. */
static pdbond_status derive_constants(const pdbond_material *material, pdb_constants *constants) {
    const double ratio = material->poissons_ratio;
    pdb_constants c = {.model = material->model,
                       .poissons_ratio = ratio,
                       .gamma = pdb_gamma(material->model, ratio),
                       .expansion =
                           material->thermal_expansion * pdb_confinement(material->model, ratio),
                       .dimension = pdb_model_dimension(material->model),
                       .horizon = material->omega.horizon,
                       .thickness = material->thickness,
                       .density = material->density,
                       .criterion = material->criterion,
                       .breaks_in_compression = material->breaks_in_compression,
                       .fracture_energy = INFINITY,
                       .critical_stretch = INFINITY,
                       .critical_energy_density = INFINITY};
    PDB_TRY(get_stiffness(material, PDBOND_PROPERTY_YOUNGS_MODULUS, &c.youngs_modulus));
    PDB_TRY(get_stiffness(material, PDBOND_PROPERTY_MICROMODULUS, &c.micromodulus));
    c.bond_modulus =
        c.youngs_modulus * pdb_bond_based_factor(c.model, ratio, PDBOND_PROPERTY_YOUNGS_MODULUS);
    PDB_TRY(softening_constants(material, &c));
    if (material->criterion != PDBOND_CRITERION_NONE || material->toughness.value > 0) {
        PDB_TRY(get_toughness(material, PDBOND_PROPERTY_FRACTURE_ENERGY, &c.fracture_energy));
        PDB_TRY(get_toughness(material, PDBOND_PROPERTY_CRITICAL_STRETCH, &c.critical_stretch));
        PDB_TRY(get_toughness(material, PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY,
                              &c.critical_energy_density));
    }
    *constants = c;
    return PDBOND_OK;
}

pdbond_status pdb_material_constants(const pdbond_material *material, pdb_constants *constants) {
    PDB_REQUIRE(material);
    PDB_TRY(need_density(material));
    return derive_constants(material, constants);
}

static void fill(int64_t count, double value, double *values) {
    for (int64_t i = 0; i < count; i++)
        values[i] = value;
}

pdbond_status pdb_material_bonds(const pdbond_material *material, const pdb_constants *constants,
                                 int64_t count, const double *lengths, double *moduli,
                                 double *critical_stretches) {
    PDB_TRY(
        pdb_influence_values(&material->omega, constants->micromodulus, count, lengths, moduli));
    if (constants->criterion == PDBOND_CRITERION_ENERGY) {
        const double twice_critical = 2 * constants->critical_energy_density;
#pragma omp simd
        for (int64_t i = 0; i < count; i++) {
            /* Infinite where omega is 0, but not by dividing by 0, which a host may trap. */
            const double spring = moduli[i] * lengths[i];
            critical_stretches[i] =
                sqrt((spring == 0 ? INFINITY : twice_critical) / (spring == 0 ? 1 : spring));
        }
    } else {
        const bool breaks = constants->criterion == PDBOND_CRITERION_STRETCH;
        fill(count, breaks ? constants->critical_stretch : INFINITY, critical_stretches);
    }
    return PDBOND_OK;
}

/* sc(R) by the integrator's own arithmetic, and through scratch space, so that a failure half way
 * leaves the caller's array as it was. */
static pdbond_status energy_stretches(const pdbond_material *material, int64_t count,
                                      const double *lengths, double *stretches) {
    pdb_constants c = {.criterion = PDBOND_CRITERION_ENERGY};
    PDB_TRY(get_stiffness(material, PDBOND_PROPERTY_MICROMODULUS, &c.micromodulus));
    PDB_TRY(get_toughness(material, PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY,
                          &c.critical_energy_density));
    if (count == 0)
        return PDBOND_OK;
    double *results = NULL;
    PDB_ALLOC(results, 2 * count);
    double *moduli = results + count;
    pdbond_status status = pdb_material_bonds(material, &c, count, lengths, moduli, results);
    for (int64_t i = 0; i < count && status == PDBOND_OK; i++) {
        const bool vanishes = moduli[i] == 0 && !pdb_influence_is_power(&material->omega);
        if (!isnormal(results[i]) && !vanishes)
            status = PDB_INVALID("lengths: puts the critical stretch out of range, got %g at "
                                 "index %" PRId64,
                                 lengths[i], i);
    }
    if (status == PDBOND_OK)
        memcpy(stretches, results, (size_t)count * sizeof *results);
    pdb_free(results);
    return status;
}

pdbond_status pdbond_material_get_critical_stretches(const pdbond_material *material, int64_t count,
                                                     const double *lengths, double *stretches) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(material);
    PDB_REQUIRE_ARRAY(lengths, count);
    PDB_REQUIRE_ARRAY(stretches, count);
    for (int64_t i = 0; i < count; i++)
        if (!isfinite(lengths[i]) || lengths[i] <= 0)
            return PDB_INVALID("lengths: must be positive and finite, got %g at index %" PRId64,
                               lengths[i], i);
    if (material->criterion == PDBOND_CRITERION_ENERGY)
        return energy_stretches(material, count, lengths, stretches);
    double stretch = INFINITY;
    if (material->criterion == PDBOND_CRITERION_STRETCH)
        PDB_TRY(get_toughness(material, PDBOND_PROPERTY_CRITICAL_STRETCH, &stretch));
    fill(count, stretch, stretches);
    return PDBOND_OK;
}

bool pdb_materials_are_alike(const pdbond_material *a, const pdbond_material *b) {
    const pdb_influence *p = &a->omega, *q = &b->omega;
    return a->criterion == b->criterion && a->poissons_ratio == b->poissons_ratio &&
           p->kind == q->kind && p->alpha == q->alpha && p->function == q->function &&
           p->context == q->context;
}

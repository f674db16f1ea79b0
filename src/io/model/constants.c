#include "model/constants.h"

#include "model/library.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double tolerated_miss = 0.03, tolerated_ratio_miss = 0.01;

double material_constant(const pdbond_material *material, pdbond_property property) {
    double value = NAN;
    return pdbond_material_get(material, property, &value) == PDBOND_OK ? value : NAN;
}

double material_mean_weight(pdbond_model model, const pdbond_material *material) {
    const double ratio = material_constant(material, PDBOND_PROPERTY_POISSONS_RATIO);
    double gamma = NAN;
    return pdbond_mean_stretch_weight(model, ratio, &gamma) == PDBOND_OK ? gamma : NAN;
}

double material_thermal_strain(pdbond_model model, const pdbond_material *material,
                               double temperature) {
    double strain = NAN;
    const pdbond_status status = pdbond_thermal_strain(
        model, material_constant(material, PDBOND_PROPERTY_POISSONS_RATIO),
        material_constant(material, PDBOND_PROPERTY_THERMAL_EXPANSION), temperature, &strain);
    return status == PDBOND_OK ? strain : NAN;
}

static void measure(const body *b, const pdbond_material *material, pdbond_property property,
                    double values[3]) {
    bool known = true;
    for (int axis = 0; known && axis < b->dimension; axis++)
        known = pdbond_neighbors_get_effective(b->neighbors, material, property, axis,
                                               &values[axis]) == PDBOND_OK &&
                isfinite(values[axis]);
    if (!known)
        values[0] = values[1] = values[2] = NAN;
}

static double worst_miss(const double *values, int dimension, double given) {
    double worst = 0;
    for (int axis = 0; axis < dimension; axis++)
        if (fabs(values[axis] / given - 1) > fabs(worst))
            worst = values[axis] / given - 1;
    return fabs(worst) > tolerated_miss ? worst : 0;
}

/* A ratio may be 0, so its miss is a difference. */
static double worst_ratio_miss(const double *values, int dimension, double given) {
    double worst = 0;
    for (int axis = 0; axis < dimension; axis++)
        if (fabs(values[axis] - given) > fabs(worst))
            worst = values[axis] - given;
    return fabs(worst) > tolerated_ratio_miss ? worst : 0;
}

enum { MODULUS, ENERGY, RATIO, MISSES };

/* Each is 0 where it is tolerated. False if all are. */
static bool find_misses(const deck *d, const pdbond_material *material,
                        const effective_constants *e, double misses[MISSES]) {
    misses[MODULUS] = worst_miss(e->youngs_modulus, d->dimension,
                                 material_constant(material, PDBOND_PROPERTY_YOUNGS_MODULUS));
    misses[ENERGY] =
        worst_miss(e->fracture_energy, d->dimension,
                   e->spent * material_constant(material, PDBOND_PROPERTY_FRACTURE_ENERGY));
    misses[RATIO] = worst_ratio_miss(e->poissons_ratio, d->dimension,
                                     material_constant(material, PDBOND_PROPERTY_POISSONS_RATIO));
    if (d->calibration == PDBOND_CALIBRATION_GRIFFITH) /* whose bonds are meant to hold less */
        misses[ENERGY] = 0;
    return misses[MODULUS] != 0 || misses[ENERGY] != 0 || misses[RATIO] != 0;
}

static bool accepts_calibration(const deck *d, const body *b, const pdbond_material *material) {
    double modulus;
    bool accepted =
        pdbond_neighbors_set_calibration(b->neighbors, PDBOND_CALIBRATION_DISCRETE) == PDBOND_OK &&
        pdbond_neighbors_get_effective(b->neighbors, material, PDBOND_PROPERTY_YOUNGS_MODULUS, 0,
                                       &modulus) == PDBOND_OK;
    (void)pdbond_neighbors_set_calibration(b->neighbors, d->calibration);
    return accepted;
}

static void measure_softening(const deck *d, const deck_material *m, const body *b,
                              const pdbond_material *material, effective_constants *e) {
    e->softens = true;
    measure(b, material, PDBOND_PROPERTY_TENSILE_STRENGTH, e->tensile_strength);
    if (pdbond_neighbors_get_effective(b->neighbors, material, PDBOND_PROPERTY_ELASTIC_LIMIT, 0,
                                       &e->elastic_limit) != PDBOND_OK)
        e->elastic_limit = NAN;
    if (m->criterion == PDBOND_CRITERION_STRETCH)
        e->spent = 1 / (1 + material_mean_weight(d->model, material));
}

effective_constants effective_measure(const deck *d, const deck_material *m, const body *b,
                                      const pdbond_material *material) {
    effective_constants e = {.poissons_ratio = {NAN, NAN, NAN},
                             .tensile_strength = {NAN, NAN, NAN},
                             .elastic_limit = NAN,
                             .spent = 1};
    if (m->poissons_ratio.at)
        measure(b, material, PDBOND_PROPERTY_POISSONS_RATIO, e.poissons_ratio);
    if (m->softening != PDBOND_SOFTENING_NONE)
        measure_softening(d, m, b, material, &e);
    measure(b, material, PDBOND_PROPERTY_YOUNGS_MODULUS, e.youngs_modulus);
    measure(b, material, PDBOND_PROPERTY_FRACTURE_ENERGY, e.fracture_energy);
    double misses[MISSES];
    e.calibration_helps = d->calibration == PDBOND_CALIBRATION_CONTINUUM &&
                          find_misses(d, material, &e, misses) &&
                          accepts_calibration(d, b, material);
    relay_warnings(d->horizon.at, NULL);
    return e;
}

/* The cost of a trial crack grows with the seventh power of the spacings in a horizon, or more. */
static bool trial_is_quick(const deck *d, const body *b) {
    bool quick = true;
    for (int axis = 0; b->lattice && axis < b->dimension; axis++)
        quick = quick && d->horizon.value < (b->dimension == 2 ? 5.5 : 4.5) * b->spacing[axis];
    return quick;
}

void effective_measure_toughness(const deck *d, const body *b, const pdbond_material *material,
                                 effective_constants *e) {
    e->toughness_tried = true;
    if (e->softens) { /* The lattice does not trap such a crack. */
        e->toughness[0] = e->toughness[1] = e->toughness[2] = NAN;
        return;
    }
    const char *why = "trial cracks are slow with so many neighbours, and were left out";
    bool known = d->calibration == PDBOND_CALIBRATION_GRIFFITH || trial_is_quick(d, b);
    for (int axis = 0; known && axis < b->dimension; axis++) {
        double *value = &e->toughness[axis];
        const bool ok =
            pdbond_neighbors_get_toughness(b->neighbors, material, axis, value) == PDBOND_OK;
        known = ok && isfinite(*value);
        const char *reason = ok ? NULL : strstr(pdbond_last_error(), ": ");
        why = reason ? reason + 2 : ok ? "" : pdbond_last_error();
    }
    if (!isnan(e->fracture_energy[0]))
        (void)snprintf(e->why_no_toughness, sizeof e->why_no_toughness, "%s", why);
    if (!known)
        e->toughness[0] = e->toughness[1] = e->toughness[2] = NAN;
    relay_warnings(d->horizon.at, NULL);
}

static bool advise_on_bulk(const deck *d, const pdbond_material *material,
                           const effective_constants *e, text *advice) {
    static const char *const names[] = {"Young's modulus", "the fracture energy",
                                        "Poisson's ratio"};
    double misses[MISSES];
    if (!find_misses(d, material, e, misses))
        return false;
    const char *lead = "On this grid";
    for (int i = 0; i < MISSES; i++) {
        if (misses[i] == 0)
            continue;
        text_append(advice, "%s %s is ", lead, names[i]);
        if (i == RATIO)
            text_append(advice, "%.3f", fabs(misses[i]));
        else
            text_append(advice, "%.1f%%", 100 * fabs(misses[i]));
        text_append(advice, " too %s", misses[i] > 0 ? "high" : "low");
        lead = " and";
    }
    text_append(advice, e->calibration_helps
                            ? ". 'calibration: discrete' mends that."
                            : ". A larger 'horizon', or a finer and more even 'grid', mends that.");
    return true;
}

/* Only a static run is sure to have slow cracks. */
bool effective_advise(const deck *d, const pdbond_material *material, const effective_constants *e,
                      text *advice) {
    const bool advised = advise_on_bulk(d, material, e, advice);
    if (fabs(e->spent - 1) > tolerated_miss) {
        text_append(
            advice,
            "%sAt this Poisson's ratio, softening under the stretch criterion spends %.0f%% "
            "of the fracture energy. 'criterion: energy' mends that.",
            advised ? " " : "", 100 * e->spent);
        return true;
    }
    if (!d->statics.at || !e->toughness_tried || isnan(e->toughness[0]))
        return advised;
    if (d->calibration == PDBOND_CALIBRATION_GRIFFITH) {
        if (d->statics.gradual)
            return advised;
        text_append(advice,
                    "%sBonds that break together blunt a crack, and make it tougher than was "
                    "calibrated. 'static.breaking: gradual' mends that.",
                    advised ? " " : "");
        return true;
    }
    const double miss = worst_miss(e->toughness, d->dimension,
                                   material_constant(material, PDBOND_PROPERTY_FRACTURE_ENERGY));
    if (miss == 0)
        return advised;
    text_append(advice,
                "%sA slow crack needs %.2f times the fracture energy, so failure loads are %.0f%% "
                "too %s.",
                advised ? " " : "", 1 + miss, 100 * fabs(sqrt(1 + miss) - 1),
                miss > 0 ? "high" : "low");
    if (!d->softens) /* which rules that calibration out */
        text_append(advice,
                    " 'calibration: griffith' with 'static.breaking: gradual' mends that%s.",
                    e->calibration_helps ? ", and the rest too" : "");
    return true;
}

bool material_check_range(const pdbond_material *material, failure *f) {
    bool ok = true;
    for (int i = 0; ok && i <= PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY; i++) {
        double value = 0;
        ok = check_input(pdbond_material_get(material, (pdbond_property)i, &value), NULL, NULL, f);
    }
    return ok;
}

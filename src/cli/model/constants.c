#include "model/constants.h"

#include "model/library.h"

#include <math.h>

static const double tolerated_miss = 0.03;

double material_constant(const pdbond_material *material, pdbond_property property) {
    double value = NAN;
    return pdbond_material_get(material, property, &value) == PDBOND_OK ? value : NAN;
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

effective_constants effective_measure(const deck *d, const body *b,
                                      const pdbond_material *material) {
    effective_constants e = {0};
    measure(b, material, PDBOND_PROPERTY_YOUNGS_MODULUS, e.youngs_modulus);
    measure(b, material, PDBOND_PROPERTY_FRACTURE_ENERGY, e.fracture_energy);
    print_warnings(d->horizon.at, NULL);
    return e;
}

static void append_miss(text *advice, size_t start, const char *name, const double *values,
                        int dimension, double given) {
    double worst = 0;
    for (int axis = 0; axis < dimension; axis++)
        if (fabs(values[axis] / given - 1) > fabs(worst))
            worst = values[axis] / given - 1;
    if (fabs(worst) > tolerated_miss)
        text_append(advice, "%s %s is %.1f%% too %s",
                    advice->length > start ? " and" : "On this grid", name, 100 * fabs(worst),
                    worst > 0 ? "high" : "low");
}

bool effective_advise(const deck *d, const pdbond_material *material, const effective_constants *e,
                      text *advice) {
    size_t start = advice->length;
    append_miss(advice, start, "Young's modulus", e->youngs_modulus, d->dimension,
                material_constant(material, PDBOND_PROPERTY_YOUNGS_MODULUS));
    append_miss(advice, start, "the fracture energy", e->fracture_energy, d->dimension,
                material_constant(material, PDBOND_PROPERTY_FRACTURE_ENERGY));
    if (advice->length == start)
        return false;
    text_append(advice, d->calibration == PDBOND_CALIBRATION_CONTINUUM
                            ? ". 'calibration: discrete' mends that."
                            : ". A larger 'horizon', or a finer and more even 'grid', mends that.");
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

/* Bodies of any Poisson's ratio, and bodies that soften. */
#ifndef TESTS_CONSTANTS_SOLID_H
#define TESTS_CONSTANTS_SOLID_H

#include "support/suite.h"

struct solid {
    double ratio;
    pdbond_softening softening;
    double strength;
};

static inline void give_law(pdbond_material *material, struct solid law) {
    assert_ok(pdbond_material_set(material, PDBOND_PROPERTY_POISSONS_RATIO, law.ratio));
    assert_ok(pdbond_material_set_softening(material, law.softening));
    if (law.strength > 0)
        assert_ok(pdbond_material_set(material, PDBOND_PROPERTY_TENSILE_STRENGTH, law.strength));
}

static inline struct body make_solid(const struct problem *problem, struct solid law) {
    struct body body = make_body(problem);
    give_law(body.material, law);
    remake_integrator(problem, &body);
    return body;
}

/* A calibrated, surface-corrected block of unit cells with E = 1 and a horizon of 3. */
static inline struct problem corrected_block(pdbond_model model, int64_t length, int64_t width) {
    struct problem problem = problem_block(length, width, model == PDBOND_MODEL_3D ? width : 0, 3);
    problem.model = model;
    problem.calibration = PDBOND_CALIBRATION_DISCRETE;
    problem.correction = PDBOND_SURFACE_CORRECTION_ENERGY;
    problem.time_step = 0;
    return problem;
}

/* Takes all waiting warnings, and says whether one had these words. */
static inline bool warned_of(const char *words) {
    bool found = false;
    for (const char *w = pdbond_next_warning(NULL); w; w = pdbond_next_warning(NULL))
        found |= strstr(w, words) != NULL;
    return found;
}

#endif

/* Random problems with any Poisson's ratio, temperature and softening, alone and together. */
#ifndef TESTS_RANDOM_SOLID_H
#define TESTS_RANDOM_SOLID_H

#include "random_case.h"

enum { POISSON = 1, THERMAL = 2, SOFTENING = 4, ALL_LAWS = 7 };

static void give_laws(struct problem *material, int laws) {
    const double s = material->critical_stretch;
    material->has_poissons_ratio = laws & POISSON;
    material->poissons_ratio = uniform(-0.3, 0.45);
    material->thermal_expansion = laws & THERMAL ? s * uniform(-0.002, 0.004) : 0;
    material->softening = laws & SOFTENING ? (pdbond_softening)(1 + one_of(2)) : 0;
    material->elastic_limit = s * uniform(0.3, 0.95);
}

/* The seed chooses the laws, so that any seven in a row have every combination. A third of the
 * bodies have a second material, with laws of its own or none. */
static inline void make_solid(struct random_case *c) {
    static struct problem materials[2];
    static double strengths[4];
    struct problem *p = &c->problem;
    int laws = 1 + (int)(seed % ALL_LAWS);
    give_laws(p, laws);
    if (!one_of(3)) {
        const int first = one_of(2), others = one_of(2) ? 0 : one_of(ALL_LAWS + 1);
        struct problem *second = &materials[1 - first];
        materials[0] = materials[1] = *p;
        second->density *= uniform(1, 2);
        second->youngs_modulus *= uniform(0.5, 1.2);
        second->critical_stretch *= uniform(0.7, 1.4);
        second->criterion = (pdbond_criterion)one_of(3);
        second->break_in_compression = second->criterion != PDBOND_CRITERION_NONE && !one_of(4);
        give_laws(second,
                  second->criterion == PDBOND_CRITERION_NONE ? others & ~SOFTENING : others);
        strengths[0] = strengths[3] = 1;
        strengths[1] = strengths[2] = one_of(4) ? uniform(0.5, 1.5) : INFINITY;
        p->material_count = 2;
        p->materials = materials;
        p->strengths = strengths;
        p->material_at = right_half;
        laws |= others & ~SOFTENING;
    }
    if (laws & THERMAL) {
        p->temperature = uniform(-100, 100);
        p->temperature_rate = uniform(-100, 100) / (STEPS * p->time_step);
    }
}

static inline bool may_soften(const struct problem *p) {
    return p->material_count ? p->materials[0].softening || p->materials[1].softening
                             : p->softening;
}

#endif

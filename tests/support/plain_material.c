/* The plain list's influence functions and constants. */
#include <math.h>

#include "plain.h"

static const double PI = 3.14159265358979323846;

static double polynomial(pdbond_influence influence, double q) {
    const double p = 1 - q; /* a factor, so that the values near the horizon are not lost */
    switch (influence) {
    case PDBOND_INFLUENCE_LINEAR:
        return p;
    case PDBOND_INFLUENCE_CUBIC:
        return p * p * (1 + 2 * q);
    case PDBOND_INFLUENCE_QUINTIC:
        return p * p * p * (1 + 3 * q + 6 * q * q);
    default:
        return p * p * p * p * (1 + 4 * q + 10 * q * q + 20 * q * q * q);
    }
}

double plain_influence(const struct problem *problem, double length) {
    const double q = length / problem->horizon;
    if (problem->custom_influence)
        return problem->custom_influence(q);
    if (problem->influence == PDBOND_INFLUENCE_CONSTANT)
        return 1;
    if (problem->influence == PDBOND_INFLUENCE_POWER)
        return pow(length, -problem->alpha);
    return q < 1 ? polynomial(problem->influence, q) : 0;
}

/* M_k. Simpson's rule in t, with r = delta t^4 to smooth out a singularity at 0. */
static double moment(const struct problem *problem, int k) {
    const double delta = problem->horizon;
    if (!problem->custom_influence && problem->influence <= PDBOND_INFLUENCE_POWER)
        return pow(delta, k + 1 - problem->alpha) / (k + 1 - problem->alpha);
    enum { INTERVALS = 20000 };
    double sum = 0;
    for (int i = 1; i <= INTERVALS; i++) {
        const double t = (double)i / INTERVALS, r = delta * t * t * t * t;
        const double weight = i == INTERVALS ? 1 : 2 + 2 * (i % 2);
        sum += weight * plain_influence(problem, r) * pow(r, k) * 4 * r / t;
    }
    return sum / (3.0 * INTERVALS);
}

static double gamma_of(pdbond_model model, double nu) {
    if (model == PDBOND_MODEL_3D)
        return (12 * nu - 3) / (5 - 10 * nu);
    if (model == PDBOND_MODEL_PLANE_STRAIN)
        return (4 * nu - 1) / (2 - 4 * nu);
    return (3 * nu - 1) / (2 - 2 * nu);
}

struct plain_constants plain_constants(const struct problem *problem) {
    const double bond_based = problem->model == PDBOND_MODEL_PLANE_STRESS ? 1.0 / 3 : 0.25;
    const double nu = problem->has_poissons_ratio ? problem->poissons_ratio : bond_based;
    const double gamma = gamma_of(problem->model, nu);
    const double e = problem->youngs_modulus * ((1 + bond_based) / (1 + nu));
    const double h = problem->thickness, delta = problem->horizon;
    double c, stretch2_per_g, energy_per_g;
    if (problem->model == PDBOND_MODEL_3D) {
        c = 9 * (2 * e / 3) / (2 * PI * moment(problem, 3));
        stretch2_per_g = 2 / (PI * c * moment(problem, 4));
        energy_per_g = 4 / (PI * pow(delta, 4));
    } else {
        const double factor = problem->model == PDBOND_MODEL_PLANE_STRAIN ? 16.0 / 5 : 3;
        c = factor * e / (PI * h * moment(problem, 2));
        stretch2_per_g = 1 / (h * c * moment(problem, 3));
        energy_per_g = 3 / (2 * h * pow(delta, 3));
    }
    stretch2_per_g /= 1 + gamma;
    const double expansion =
        problem->thermal_expansion * (problem->model == PDBOND_MODEL_PLANE_STRAIN ? 1 + nu : 1);
    const double s0 = problem->critical_stretch > 0
                          ? problem->critical_stretch
                          : sqrt(problem->fracture_energy * stretch2_per_g);
    return (struct plain_constants){c, s0, s0 * s0 / stretch2_per_g * energy_per_g, gamma,
                                    expansion};
}

/* The plain list's solid law: any Poisson's ratio, temperature and softening. Its state is the
 * largest stretch that each bond has reached, where the library keeps the integrity. */
#include <math.h>
#include <string.h>

#include "alloc.h"
#include "plain.h"

#define FOR_INTACT_BONDS(plain, i, bond)                                                           \
    for (int64_t i = 0; (i) < (plain)->points.count; (i)++)                                        \
        for (int64_t bond = (plain)->first[i]; (bond) < (plain)->first[(i) + 1]; (bond)++)         \
            if ((plain)->state[bond] == PDBOND_BOND_INTACT)

static double thermal_strain(const struct plain *plain, int64_t i) {
    return plain->nodes ? plain->nodes[i].expansion * plain->nodes[i].temperature : 0;
}

double plain_stretch(const struct plain *plain, int64_t i, int64_t bond, double *direction,
                     double *length) {
    const int64_t d = plain->points.dimension, j = plain->other[bond];
    const bool linear = plain->problem.kinematics == PDBOND_KINEMATICS_LINEAR;
    const double *x = plain->points.positions, *u = plain->displacement, rest = plain->length[bond];
    double y[3], excess = 0, square = 0, swelling = 0;
    for (int a = 0; a < d; a++) {
        const double xi =
            plain->given ? plain->given->vectors[d * bond + a] : x[d * j + a] - x[d * i + a];
        const double eta = u[d * j + a] - u[d * i + a];
        y[a] = linear ? xi : xi + eta;
        excess += eta * (xi + y[a]);
        square += y[a] * y[a];
        swelling += xi * (x[d * j + a] - x[d * i + a]);
    }
    /* What free expansion does to a bond, which under centroid quadrature ends short of its node.
     */
    const double thermal = (thermal_strain(plain, i) + thermal_strain(plain, j)) / 2 *
                           (plain->given ? swelling / (rest * rest) : 1);
    const double r = sqrt(square);
    for (int a = 0; direction && a < d; a++)
        direction[a] = r > 0 ? y[a] / r : 0;
    if (length)
        *length = r;
    return excess / (rest * (r + rest)) - thermal;
}

static bool softens(const struct plain *plain, int64_t bond) {
    return plain->bonds && plain->bonds[bond].softening && plain->critical[bond] < INFINITY;
}

double plain_final_stretch(const struct plain *plain, int64_t bond) {
    const double sc = plain->critical[bond];
    if (!softens(plain, bond))
        return sc;
    const double se = plain->bonds[bond].limit * sc;
    return plain->bonds[bond].softening == PDBOND_SOFTENING_LINEAR
               ? sc * sc / se
               : se + 14.0 / 5 * (sc * sc - se * se) / se;
}

double plain_integrity(const struct plain *plain, int64_t bond) {
    if (plain->state[bond] != PDBOND_BOND_INTACT)
        return 0;
    if (!softens(plain, bond))
        return 1;
    const double se = plain->bonds[bond].limit * plain->critical[bond];
    const double m = plain->bonds[bond].reached, knee = 3.0 / 28;
    if (m <= se)
        return 1;
    const double x = fmin((m - se) / (plain_final_stretch(plain, bond) - se), 1);
    if (plain->bonds[bond].softening == PDBOND_SOFTENING_LINEAR)
        return (1 - x) * se / m;
    return (x < knee ? 1 - 0.75 * x / knee : 0.25 * (1 - x) / (1 - knee)) * se / m;
}

/* f over kappa. */
static double pull(const struct plain *plain, int64_t i, int64_t bond, double s) {
    if (!plain->nodes)
        return s;
    const struct plain_node *a = &plain->nodes[i], *b = &plain->nodes[plain->other[bond]];
    const double mu = plain_integrity(plain, bond);
    return (s < 0 ? 1 : mu) * s + mu * (a->gamma * a->mean + b->gamma * b->mean) / 2;
}

double plain_bond_force(const struct plain *plain, int64_t i, int64_t bond) {
    if (plain->state[bond] != PDBOND_BOND_INTACT)
        return 0;
    return plain->stiffness[bond] * pull(plain, i, bond, plain_stretch(plain, i, bond, NULL, NULL));
}

/* The energy criterion, f s R / 2 >= w_c, is written with s_crit^2 = 2 w_c / (kappa R). */
double plain_failure_ratio(const struct plain *plain, int64_t i, int64_t bond) {
    const double s = plain_stretch(plain, i, bond, NULL, NULL);
    if (s < 0 && !plain->bonds[bond].in_compression)
        return 0;
    if (s >= 0 && softens(plain, bond))
        return s / plain_final_stretch(plain, bond);
    const double square = s * (plain->bonds[bond].by_energy ? pull(plain, i, bond, s) : s);
    return sqrt(fmax(square, 0)) / plain->critical[bond];
}

static void find_means(struct plain *plain) {
    double *sums = NEW(double, plain->points.count), *weights = NEW(double, plain->points.count);
    FOR_INTACT_BONDS(plain, i, bond) {
        const int64_t ends[2] = {i, plain->other[bond]};
        const double s = plain_stretch(plain, i, bond, NULL, NULL);
        const double weight =
            plain_integrity(plain, bond) * plain->stiffness[bond] * plain->length[bond];
        for (int end = 0; end < 2; end++) {
            sums[ends[end]] += weight * plain->volume[ends[1 - end]] * s;
            weights[ends[end]] += weight * plain->volume[ends[1 - end]];
        }
    }
    for (int64_t i = 0; i < plain->points.count; i++)
        plain->nodes[i].mean = weights[i] > 0 ? sums[i] / weights[i] : 0;
    free(sums);
    free(weights);
}

void plain_solid_forces(struct plain *plain) {
    const int64_t d = plain->points.dimension;
    find_means(plain);
    memset(plain->force, 0, (size_t)(d * plain->points.count) * sizeof(double));
    FOR_INTACT_BONDS(plain, i, bond) {
        const int64_t j = plain->other[bond];
        double n[3];
        const double s = plain_stretch(plain, i, bond, n, NULL);
        const double f = plain->stiffness[bond] * pull(plain, i, bond, s);
        for (int a = 0; a < d; a++) {
            plain->force[d * i + a] += f * n[a] * plain->volume[j];
            plain->force[d * j + a] -= f * n[a] * plain->volume[i];
        }
    }
}

static bool fails(const struct plain *plain, int64_t i, int64_t bond, double s) {
    const struct problem *problem = &plain->problem;
    const int64_t d = plain->points.dimension;
    const double *x = plain->points.positions;
    if (plain->rule_stretch == 0)
        return plain_failure_ratio(plain, i, bond) >= 1 - 1e-12;
    return s >= plain->rule_stretch &&
           !(problem->no_fail && (problem->no_fail(problem, x + d * i) ||
                                  problem->no_fail(problem, x + d * plain->other[bond])));
}

void plain_evaluate_solid(struct plain *plain) {
    FOR_INTACT_BONDS(plain, i, bond) {
        struct plain_bond *own = &plain->bonds[bond];
        own->reached = fmax(own->reached, plain_stretch(plain, i, bond, NULL, NULL));
    }
    find_means(plain);
    FOR_INTACT_BONDS(plain, i, bond) {
        const double s = plain_stretch(plain, i, bond, NULL, NULL);
        if (fails(plain, i, bond, s))
            plain_break_bond(plain, i, bond, s);
    }
    plain_solid_forces(plain);
}

/* The plain list's set-up and time step. */
#include "plain.h"

#include <math.h>
#include <string.h>

#include "alloc.h"

/* A material, and what follows from it. */
struct kind {
    const struct problem *material;
    struct plain_constants constants;
};

static const struct kind *kind_at(const struct plain *plain, const struct kind *kinds,
                                  const double *x) {
    const struct problem *problem = &plain->problem;
    return &kinds[problem->material_count ? problem->material_at(problem, x) : 0];
}

static double stiffness_of(const struct kind *kind, double length) {
    return kind->constants.micromodulus * plain_influence(kind->material, length);
}

static double critical_stretch(const struct kind *kind, double stiffness, double length) {
    if (kind->material->criterion == PDBOND_CRITERION_STRETCH)
        return kind->constants.critical_stretch;
    if (kind->material->criterion == PDBOND_CRITERION_ENERGY && stiffness > 0)
        return sqrt(2 * kind->constants.critical_energy / (stiffness * length));
    return INFINITY;
}

/* Between two materials, the one with the lower elastic limit gives the curve, and either brings
 * the energy criterion. */
static struct plain_bond solid_bond(const struct problem *a, const struct problem *b,
                                    double critical, bool in_compression) {
    struct plain_bond bond = {.limit = 1, .in_compression = in_compression};
    for (int end = 0; end < 2; end++) {
        const struct problem *material = end ? b : a;
        const double limit = material->elastic_limit / critical;
        bond.by_energy |= material->criterion == PDBOND_CRITERION_ENERGY;
        if (material->softening && critical < INFINITY && limit < bond.limit) {
            bond.limit = limit;
            bond.softening = material->softening;
        }
    }
    return bond;
}

static void set_up_bond(struct plain *plain, const struct kind *kinds, int64_t i, int64_t bond) {
    const struct problem *problem = &plain->problem;
    const int64_t d = plain->points.dimension;
    const double *from = plain->points.positions + d * i;
    const double *to = plain->points.positions + d * plain->other[bond];
    double square = 0;
    for (int a = 0; a < d; a++) {
        const double xi = plain->given ? plain->given->vectors[d * bond + a] : to[a] - from[a];
        square += xi * xi;
    }
    const struct kind *own = kind_at(plain, kinds, from), *other = kind_at(plain, kinds, to);
    const double length = sqrt(square);
    double stiffness = stiffness_of(own, length), strength = 1;
    double critical = critical_stretch(own, stiffness, length);
    bool in_compression = own->material->break_in_compression;
    if (other != own) {
        const double second = stiffness_of(other, length);
        if (critical_stretch(other, second, length) < critical) {
            critical = critical_stretch(other, second, length);
            in_compression = other->material->break_in_compression;
        }
        stiffness = stiffness > 0 ? 2 * stiffness * second / (stiffness + second) : 0;
        if (problem->strengths)
            strength =
                problem->strengths[(own - kinds) * problem->material_count + (other - kinds)];
    }
    if (plain->given) {
        stiffness = plain->given->stiffness[bond];
        critical = plain->given->critical[bond];
    }
    if (problem->no_fail && (problem->no_fail(problem, from) || problem->no_fail(problem, to)))
        critical = INFINITY;
    plain->length[bond] = length;
    plain->stiffness[bond] = stiffness;
    plain->critical[bond] = strength * critical;
    if (plain->bonds)
        plain->bonds[bond] = solid_bond(own->material, other->material, critical, in_compression);
    for (int n = 0; n < problem->notch_count; n++)
        if (plain_notch_cuts(&problem->notches[n], (int)d, from, to))
            plain->state[bond] = PDBOND_BOND_NOTCHED;
    plain->notched_count += plain->state[bond] == PDBOND_BOND_NOTCHED;
}

static void set_up_node(struct plain *plain, const struct kind *kinds, int64_t i) {
    const struct problem *problem = &plain->problem;
    const int d = plain->points.dimension;
    const double *x = plain->points.positions + d * i;
    plain->volume[i] = plain->points.volumes[i] * problem->thickness;
    const struct kind *kind = kind_at(plain, kinds, x);
    if (plain->nodes)
        plain->nodes[i] = (struct plain_node){kind->material->density, kind->constants.gamma,
                                              kind->constants.expansion,
                                              .temperature = problem_temperature(problem, x, 0)};
    problem_displacement(problem, i, x, plain->displacement + d * i);
    problem_velocity(problem, i, plain->velocity + d * i);
    for (int a = 0; a < d; a++)
        plain->load[d * i + a] = problem->body_force[a];
    for (int t = 0; t < problem->traction_count; t++) {
        const struct traction *traction = &problem->tractions[t];
        const int axis = (int)traction->face / 2;
        const double face = traction->face % 2 ? problem->max[axis] : problem->min[axis];
        const double depth = problem_spacing(problem, axis);
        for (int a = 0; a < d && fabs(x[axis] - face) < depth; a++)
            plain->load[d * i + a] += traction->value[a] / depth;
    }
}

struct plain *plain_create_given(const struct problem *problem, struct points points,
                                 const struct plain_given *given) {
    struct plain *plain = NEW(struct plain, 1);
    plain->given = given;
    plain->problem = *problem;
    plain->points = points;
    plain->constants = plain_constants(problem);
    plain_search(plain);
    const int64_t values = points.count * points.dimension;
    plain->length = NEW(double, plain->bond_count);
    plain->stiffness = NEW(double, plain->bond_count);
    plain->critical = NEW(double, plain->bond_count);
    plain->state = NEW(uint8_t, plain->bond_count);
    plain->volume = NEW(double, points.count);
    plain->displacement = NEW(double, values);
    plain->velocity = NEW(double, values);
    plain->force = NEW(double, values);
    plain->load = NEW(double, values);
    if (problem->material_count || problem->has_poissons_ratio || problem->thermal_expansion != 0 ||
        problem->softening || given) {
        plain->nodes = NEW(struct plain_node, points.count);
        plain->bonds = NEW(struct plain_bond, plain->bond_count);
    }
    struct kind *kinds = NEW(struct kind, problem->material_count + 1);
    kinds[0] = (struct kind){problem, plain->constants};
    for (int m = 0; m < problem->material_count; m++)
        kinds[m] = (struct kind){&problem->materials[m], plain_constants(&problem->materials[m])};
    for (int64_t i = 0; i < points.count; i++) {
        set_up_node(plain, kinds, i);
        for (int64_t bond = plain->first[i]; bond < plain->first[i + 1]; bond++)
            set_up_bond(plain, kinds, i, bond);
    }
    free(kinds);
    return plain;
}

struct plain *plain_create_untested(const struct problem *problem, struct points points) {
    return plain_create_given(problem, points, NULL);
}

struct plain *plain_create_on(const struct problem *problem, struct points points) {
    struct plain *plain = plain_create_untested(problem, points);
    plain_evaluate(plain);
    return plain;
}

struct plain *plain_create(const struct problem *problem) {
    return plain_create_on(problem, problem_nodes(problem));
}

void plain_break_bond(struct plain *plain, int64_t i, int64_t bond, double stretch) {
    if (plain->break_count == plain->break_capacity) {
        plain->break_capacity = 2 * plain->break_capacity + 64;
        RESIZE(plain->breaks, plain->break_capacity);
    }
    plain->breaks[plain->break_count++] =
        (struct plain_break){plain->step, bond, {i, plain->other[bond]}, stretch};
    plain->state[bond] = PDBOND_BOND_BROKEN;
}

/* One square root and one division a bond. Inlined so that the dimension is a constant. */
__attribute__((always_inline)) static inline void add_bond_forces(struct plain *plain, int64_t d) {
    const double *x = plain->points.positions, *u = plain->displacement, *volume = plain->volume;
    const double *length = plain->length, *stiffness = plain->stiffness;
    const double *critical = plain->critical;
    const int32_t *other = plain->other;
    const uint8_t *state = plain->state;
    const bool both_ways = plain->problem.break_in_compression;
    double *restrict f = plain->force;
    for (int64_t i = 0; i < plain->points.count; i++) {
        const double xi = x[d * i], yi = x[d * i + 1], zi = d == 3 ? x[d * i + 2] : 0;
        const double ui = u[d * i], vi = u[d * i + 1], wi = d == 3 ? u[d * i + 2] : 0;
        double fx = 0, fy = 0, fz = 0;
        for (int64_t bond = plain->first[i], end = plain->first[i + 1]; bond < end; bond++) {
            if (state[bond] != PDBOND_BOND_INTACT)
                continue;
            const int64_t j = other[bond];
            const double dx = x[d * j] - xi, du = u[d * j] - ui, rx = dx + du;
            const double dy = x[d * j + 1] - yi, dv = u[d * j + 1] - vi, ry = dy + dv;
            double e = du * (dx + rx) + dv * (dy + ry), rz = 0; /* r^2 - R^2 */
            if (d == 3) {
                const double dz = x[d * j + 2] - zi, dw = u[d * j + 2] - wi;
                rz = dz + dw;
                e += dw * (dz + rz);
            }
            const double rest = length[bond], square = rest * rest + e;
            if (square <= 0) /* coincident ends pull in no direction */
                continue;
            const double r = sqrt(square), stretch_per_r = e / (rest * (square + rest * r));
            const double stretch = stretch_per_r * r;
            if ((both_ways ? fabs(stretch) : stretch) >= critical[bond] * (1 - 1e-12)) {
                plain_break_bond(plain, i, bond, stretch);
                continue;
            }
            const double pull = stiffness[bond] * stretch_per_r;
            const double on_i = pull * volume[j], on_j = pull * volume[i];
            fx += on_i * rx;
            fy += on_i * ry;
            f[d * j] -= on_j * rx;
            f[d * j + 1] -= on_j * ry;
            if (d == 3) {
                fz += on_i * rz;
                f[d * j + 2] -= on_j * rz;
            }
        }
        f[d * i] += fx;
        f[d * i + 1] += fy;
        if (d == 3)
            f[d * i + 2] += fz;
    }
}

static void add_linear_force(struct plain *plain, int64_t i, int64_t bond) {
    const int64_t d = plain->points.dimension, j = plain->other[bond];
    const double *x = plain->points.positions, *u = plain->displacement;
    double n[3], stretch = 0;
    for (int a = 0; a < d; a++) {
        n[a] = (x[d * j + a] - x[d * i + a]) / plain->length[bond];
        stretch += n[a] * (u[d * j + a] - u[d * i + a]) / plain->length[bond];
    }
    if ((plain->problem.break_in_compression ? fabs(stretch) : stretch) >=
        plain->critical[bond] * (1 - 1e-12)) {
        plain_break_bond(plain, i, bond, stretch);
        return;
    }
    for (int a = 0; a < d; a++) {
        plain->force[d * i + a] += plain->stiffness[bond] * stretch * n[a] * plain->volume[j];
        plain->force[d * j + a] -= plain->stiffness[bond] * stretch * n[a] * plain->volume[i];
    }
}

static void add_linear_forces(struct plain *plain) {
    for (int64_t i = 0; i < plain->points.count; i++)
        for (int64_t bond = plain->first[i]; bond < plain->first[i + 1]; bond++)
            if (plain->state[bond] == PDBOND_BOND_INTACT)
                add_linear_force(plain, i, bond);
}

void plain_evaluate(struct plain *plain) {
    if (plain->nodes) {
        plain_evaluate_solid(plain);
        return;
    }
    memset(plain->force, 0,
           (size_t)(plain->points.count * plain->points.dimension) * sizeof(double));
    if (plain->problem.kinematics == PDBOND_KINEMATICS_LINEAR)
        add_linear_forces(plain);
    else if (plain->points.dimension == 2)
        add_bond_forces(plain, 2);
    else
        add_bond_forces(plain, 3);
}

static void warm(struct plain *plain) {
    const struct problem *problem = &plain->problem;
    for (int64_t i = 0; problem->temperature_rate != 0 && i < plain->points.count; i++)
        plain->nodes[i].temperature =
            problem_temperature(problem, plain->points.positions + plain->points.dimension * i,
                                (double)plain->step * problem->time_step);
}

/* Half a step's change of velocity, and then a move for the given time. */
static inline void kick(struct plain *plain, double move) {
    const int64_t d = plain->points.dimension, count = plain->points.count;
    const int64_t run = plain->nodes ? 1 : count; /* of nodes with the same density */
    for (int64_t i = 0; i < count; i += run) {
        const double density = plain->nodes ? plain->nodes[i].density : plain->problem.density;
        const double factor = plain->problem.time_step / (2 * density);
        for (int64_t k = d * i; k < d * (i + run); k++) {
            plain->velocity[k] += factor * (plain->force[k] + plain->load[k]);
            if (move != 0)
                plain->displacement[k] += move * plain->velocity[k];
        }
    }
}

void plain_step(struct plain *plain, int64_t steps) {
    for (int64_t n = 0; n < steps; n++) {
        plain->step++;
        kick(plain, plain->problem.time_step);
        warm(plain);
        plain_evaluate(plain);
        kick(plain, 0);
    }
}

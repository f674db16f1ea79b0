#include "problem.h"

#include <math.h>
#include <string.h>

#include "alloc.h"

struct problem problem_plate(double alpha, pdbond_criterion criterion, double stress) {
    struct problem plate = {
        .model = PDBOND_MODEL_PLANE_STRESS,
        .min = {-0.05, -0.02},
        .max = {0.05, 0.02},
        .cells = {300, 120, 1},
        .horizon = 1e-3,
        .thickness = 1,
        .density = 2440,
        .youngs_modulus = 72e9,
        .fracture_energy = 3.8,
        .influence = PDBOND_INFLUENCE_POWER,
        .alpha = alpha,
        .criterion = criterion,
        .no_fail = region_grips,
        .time_step = 6.7e-8,
    };
    problem_add_slit(&plate, -0.05, 0, 0);
    problem_pull(&plate, stress);
    return plate;
}

struct problem problem_block(int64_t nx, int64_t ny, int64_t nz, double horizon) {
    return (struct problem){
        .model = nz ? PDBOND_MODEL_3D : PDBOND_MODEL_PLANE_STRESS,
        .max = {(double)nx, (double)ny, (double)nz},
        .cells = {nx, ny, nz ? nz : 1},
        .horizon = horizon,
        .thickness = 1,
        .density = 1,
        .youngs_modulus = 1,
        .critical_stretch = 0.01,
        .criterion = PDBOND_CRITERION_STRETCH,
        .time_step = 0.2,
    };
}

void problem_add_slit(struct problem *problem, double x0, double x1, double y) {
    const double z0 = problem->min[2], z1 = problem->max[2];
    problem->notches[problem->notch_count++] = (struct notch){
        problem_dimension(problem) == 2 ? 2 : 4,
        {{x0, y, z0}, {x1, y, z0}, {x1, y, z1}, {x0, y, z1}},
    };
}

void problem_pull(struct problem *problem, double stress) {
    problem->traction_count = 2;
    problem->tractions[0] = (struct traction){PDBOND_FACE_YMAX, {0, stress, 0}};
    problem->tractions[1] = (struct traction){PDBOND_FACE_YMIN, {0, -stress, 0}};
}

void problem_scale(struct problem *problem, double factor) {
    for (int axis = 0; axis < 3; axis++) {
        problem->min[axis] *= factor;
        problem->max[axis] *= factor;
        problem->body_force[axis] /= factor;
        for (int n = 0; n < problem->notch_count; n++)
            for (int k = 0; k < problem->notches[n].point_count; k++)
                problem->notches[n].points[k][axis] *= factor;
    }
    problem->horizon *= factor;
    problem->fracture_energy *= factor;
    problem->noise *= factor;
    problem->time_step *= factor;
}

bool region_ball(const struct problem *problem, const double *position) {
    double sum = 0;
    for (int axis = 0; axis < problem_dimension(problem); axis++) {
        const double t =
            (position[axis] - problem->min[axis]) / (problem->max[axis] - problem->min[axis]) - 0.5;
        sum += t * t;
    }
    return sum < 0.0517;
}

bool region_grips(const struct problem *problem, const double *position) {
    return position[1] < problem->min[1] + problem->horizon ||
           position[1] > problem->max[1] - problem->horizon;
}

int problem_dimension(const struct problem *problem) {
    return problem->model == PDBOND_MODEL_3D ? 3 : 2;
}

double problem_spacing(const struct problem *problem, int axis) {
    return (problem->max[axis] - problem->min[axis]) / (double)problem->cells[axis];
}

uint64_t splitmix_finalise(uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

double random_signed(uint64_t seed, uint64_t index) {
    const uint64_t z = splitmix_finalise(((seed << 40) + index + 1) * 0x9e3779b97f4a7c15U);
    return (double)(z >> 11) * 0x1p-52 - 1;
}

void problem_displacement(const struct problem *problem, int64_t node, const double *position,
                          double *displacement) {
    const int d = problem_dimension(problem);
    for (int a = 0; a < d; a++) {
        displacement[a] = problem->noise * random_signed(problem->seed, (uint64_t)(6 * node + a));
        for (int b = 0; b < d; b++)
            displacement[a] += problem->strain[a][b] * position[b];
    }
}

void problem_velocity(const struct problem *problem, int64_t node, double *velocity) {
    for (int a = 0; a < problem_dimension(problem); a++)
        velocity[a] =
            problem->velocity_noise * random_signed(problem->seed, (uint64_t)(6 * node + 3 + a));
}

double problem_temperature(const struct problem *problem, const double *position, double time) {
    double phase = 0;
    for (int a = 0; a < problem_dimension(problem); a++)
        phase += (1 + 0.6 * a) * position[a] / problem->horizon;
    return (problem->temperature + problem->temperature_rate * time) * (0.3 + sin(phase));
}

const struct problem *problem_material(const struct problem *problem, const double *position) {
    return problem->material_count ? &problem->materials[problem->material_at(problem, position)]
                                   : problem;
}

struct points problem_points(const struct problem *problem) {
    const int d = problem_dimension(problem);
    const int64_t total = problem->cells[0] * problem->cells[1] * (d == 3 ? problem->cells[2] : 1);
    struct points points = {d, 0, NEW(double, (d * total)), NEW(double, total)};
    for (int64_t cell = 0; cell < total; cell++) {
        double *x = points.positions + d * points.count, volume = 1;
        int64_t rest = cell;
        for (int axis = 0; axis < d; axis++) {
            const double spacing = problem_spacing(problem, axis);
            x[axis] = problem->min[axis] + ((double)(rest % problem->cells[axis]) + 0.5) * spacing;
            rest /= problem->cells[axis];
            volume *= spacing;
        }
        if (!problem->hole || !problem->hole(problem, x))
            points.volumes[points.count++] = volume;
    }
    return points;
}

static void swap(double *a, double *b) {
    const double kept = *a;
    *a = *b;
    *b = kept;
}

struct points scattered_points(const struct problem *problem, double jitter) {
    const struct points points = problem_points(problem);
    const int d = points.dimension;
    for (int64_t i = 0; i < points.count; i++) {
        const int64_t j = (int64_t)((random_signed(91, (uint64_t)i) + 1) / 2 * (double)(i + 1));
        points.volumes[i] *= 1 + jitter * random_signed(92, (uint64_t)i);
        swap(&points.volumes[i], &points.volumes[j]);
        for (int a = 0; a < d; a++) {
            points.positions[d * i + a] +=
                jitter * problem_spacing(problem, a) * random_signed(93, (uint64_t)(d * i + a));
            swap(&points.positions[d * i + a], &points.positions[d * j + a]);
        }
    }
    return points;
}

struct points problem_nodes(const struct problem *problem) {
    const struct points *given = problem->points;
    if (!given)
        return problem_points(problem);
    const int64_t length = given->dimension * given->count;
    const struct points copy = {given->dimension, given->count, NEW(double, length),
                                NEW(double, given->count)};
    memcpy(copy.positions, given->positions, (size_t)length * sizeof(double));
    memcpy(copy.volumes, given->volumes, (size_t)given->count * sizeof(double));
    return copy;
}

void points_free(struct points *points) {
    free(points->positions);
    free(points->volumes);
}

/* What is measured. */
#include "bench.h"

static const struct workload PLATE = {.steps = 400};
static const struct workload PLATE_AT_REST = {.steps = 400, .at_rest = true};
static const struct workload BLOCK = {.cells = {100, 40, 16}, .steps = 80};
static const struct workload THIN_X = {.cells = {4, 160, 100}, .steps = 80};
static const struct workload THIN_Y = {.cells = {160, 4, 100}, .steps = 80};
static const struct workload THIN_Z = {.cells = {160, 100, 4}, .steps = 80};
static const struct workload MILLION = {.cells = {100, 100, 100}, .steps = 10};
static const struct workload TEN_MILLION = {.cells = {250, 200, 200}, .steps = 3};

/* clang-format off */
#define EVERY_ENGINE(body) {                                       \
    {"plain list", &(body), .engine = ENGINE_PLAIN},               \
    {"LAMMPS", &(body), .engine = ENGINE_LAMMPS},                  \
    {"scalar", &(body), .kernel = PDBOND_KERNEL_SCALAR},           \
    {"avx2", &(body), .kernel = PDBOND_KERNEL_AVX2},               \
    {"avx512", &(body), .kernel = PDBOND_KERNEL_AVX512},           \
    {"neon", &(body), .kernel = PDBOND_KERNEL_NEON}}

const struct bench_case CASES[] = {
    {"plate", "2D, 300 x 120, delta = 3 dx, one core", EVERY_ENGINE(PLATE)},
    {"block", "3D, 100 x 40 x 16, delta = 3.015 dx, one core", EVERY_ENGINE(BLOCK)},
    {"threads-plate", "the plate on two threads against one", {
        {"1 thread", &PLATE, .threads = 1},
        {"2 threads", &PLATE, .threads = 2}}},
    {"threads-block", "the block on two threads against one", {
        {"1 thread", &BLOCK, .threads = 1},
        {"2 threads", &BLOCK, .threads = 2}}},
    {"stepwise", "the plate with a call for each step, against one long call", {
        {"one call", &PLATE, .stepwise = false},
        {"each step", &PLATE, .stepwise = true}}},
    {"at-rest", "the plate loaded from rest, with tiny values ahead of the waves", {
        {"strained", &PLATE, .threads = 1},
        {"at rest", &PLATE_AT_REST, .threads = 1}}},
    {"thin", "bodies four cells thick, against the block", {
        {"block", &BLOCK, .threads = 1},
        {"thin in x", &THIN_X, .threads = 1},
        {"thin in y", &THIN_Y, .threads = 1},
        {"thin in z", &THIN_Z, .threads = 1}}},
    {"1m", "1 million nodes in 3D, against the block, which fits in cache", {
        {"block", &BLOCK, .threads = 1},
        {"1 million", &MILLION, .threads = 1},
        {"plain list", &MILLION, .engine = ENGINE_PLAIN}}},
    {"10m", "10 million nodes in 3D, against the block", {
        {"block", &BLOCK, .threads = 1},
        {"10 million", &TEN_MILLION, .threads = 1}}},
    {0},
};
/* clang-format on */

struct problem workload_problem(const struct workload *workload) {
    const double stress = 4e6, spacing = 2.5e-4;
    struct problem problem = problem_plate(0, PDBOND_CRITERION_STRETCH, stress);
    if (workload->cells[0]) {
        problem.model = PDBOND_MODEL_3D;
        problem.horizon = 3.015 * spacing;
        problem.time_step = 4e-8;
        for (int axis = 0; axis < 3; axis++) {
            problem.cells[axis] = workload->cells[axis];
            problem.max[axis] = spacing * (double)workload->cells[axis] / 2;
            problem.min[axis] = -problem.max[axis];
        }
        problem.notch_count = 0;
        problem_add_slit(&problem, problem.min[0], 0, 0);
    }
    if (!workload->at_rest) {
        const double poisson = problem.model == PDBOND_MODEL_3D ? 0.25 : 1.0 / 3;
        problem.strain[1][1] = stress / problem.youngs_modulus;
        problem.strain[0][0] = problem.strain[2][2] = -poisson * problem.strain[1][1];
    }
    return problem;
}

/* The scalar codes take a fifth of the steps, which keeps a round short. */
int64_t entry_steps(const struct entry *entry) {
    const bool slow = entry->engine != ENGINE_LIBRARY || entry->kernel == PDBOND_KERNEL_SCALAR;
    return slow ? (entry->workload->steps + 4) / 5 : entry->workload->steps;
}

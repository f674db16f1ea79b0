/* What is measured. */
#include "bench.h"

static const struct workload PLATE = {.steps = 400};
static const struct workload PLATE_AT_REST = {.steps = 400, .at_rest = true};
static const struct workload PLATE_2_MPA = {.steps = 641, .at_rest = true, .stress = 2e6};
static const struct workload WHOLE_PLATE = {
    .steps = 2238, .at_rest = true, .stress = 2e5, .alpha = 2, .by_energy = true};
static const struct workload WIDE_PLATE = {
    .steps = 2238, .at_rest = true, .stress = 2e5, .alpha = 2, .by_energy = true, .horizon = 2e-3};
static const struct workload WIDE_BLOCK = {.cells = {100, 40, 16}, .steps = 40, .horizon = 1e-3};
static const struct workload SHATTERED = {.cells = {100, 40, 16}, .steps = 80, .shattered = true};
static const struct workload BLOCK = {.cells = {100, 40, 16}, .steps = 80};
static const struct workload THIN_X = {.cells = {4, 160, 100}, .steps = 80};
static const struct workload THIN_Y = {.cells = {160, 4, 100}, .steps = 80};
static const struct workload THIN_Z = {.cells = {160, 100, 4}, .steps = 80};
static const struct workload MILLION = {.cells = {100, 100, 100}, .steps = 10};
static const struct workload MILLION_LONGER = {.cells = {100, 100, 100}, .steps = 40};
static const struct workload TEN_MILLION = {.cells = {250, 200, 200}, .steps = 3};

static const struct workload GLASS = {.cells = {100, 40, 16}, .steps = 80, .poissons_ratio = 0.22};
static const struct workload WARM = {.cells = {100, 40, 16}, .steps = 80, .expansion = 1e-6};
static const struct workload SOFT = {.cells = {100, 40, 16}, .steps = 80, .elastic_limit = 1.5e-4};
static const struct workload SOFT_MILLION = {
    .cells = {250, 250, 16}, .steps = 80, .elastic_limit = 1.5e-4};
static const struct workload BRITTLE_MILLION = {.cells = {250, 250, 16}, .steps = 80};

static const struct workload COMPOSITE = {
    .cells = {100, 40, 16}, .steps = 80, .form = FORM_COMPOSITE};
static const struct workload CLOUD = {.cells = {100, 40, 16}, .steps = 40, .form = FORM_CLOUD};
static const struct workload MILLION_CLOUD = {
    .cells = {100, 100, 100}, .steps = 5, .form = FORM_CLOUD};
static const struct workload ENERGY_CLOUD = {
    .cells = {100, 100, 100}, .steps = 5, .form = FORM_CLOUD, .by_energy = true};
/* Its crack tip is among the last slots, where the index of a bond is past 2^32. */
static const struct workload HUGE_BLOCK = {
    .cells = {450, 400, 400}, .steps = 5, .about_to_part = true};

/* clang-format off */
#define EVERY_ENGINE(body) {                                       \
    {"plain list", &(body), .engine = ENGINE_PLAIN},               \
    {"LAMMPS", &(body), .engine = ENGINE_LAMMPS},                  \
    {"scalar", &(body), .kernel = PDBOND_KERNEL_SCALAR},           \
    {"avx2", &(body), .kernel = PDBOND_KERNEL_AVX2},               \
    {"avx512", &(body), .kernel = PDBOND_KERNEL_AVX512},           \
    {"neon", &(body), .kernel = PDBOND_KERNEL_NEON}}

#define EACH_KINEMATICS(body) {                                    \
    {"finite", &(body), .threads = 1},                             \
    {"linear", &(body), .kinematics = PDBOND_KINEMATICS_LINEAR}}

#define HOST(label, body, chosen) {label, &(body), .engine = ENGINE_HOST, .task = (chosen)}
#define READS(body) {                                              \
    {"step", &(body), .threads = 1},                               \
    HOST("by id", body, TASK_READ_BY_ID),                          \
    HOST("by pair", body, TASK_READ_BY_PAIR),                      \
    HOST("plain loop", body, TASK_PLAIN_LOOP)}
#define STRENGTHS(body) {                                          \
    {"uniform", &(body), .threads = 1},                            \
    HOST("Weibull", body, TASK_WEIBULL),                           \
    HOST("each bond", body, TASK_BOND_STRENGTH)}

const struct bench_case CASES[] = {
    {"plate", "2D, 300 x 120, delta = 3 dx, one core", .entries = EVERY_ENGINE(PLATE)},
    {"block", "3D, 100 x 40 x 16, delta = 3.015 dx, one core", .entries = EVERY_ENGINE(BLOCK)},
    {"cloud", "the block jittered and shuffled, one core", .entries = EVERY_ENGINE(CLOUD)},
    {"model-plate", "the whole run of plate.yaml", .entries = EACH_KINEMATICS(WHOLE_PLATE)},
    {"model-block", "the block", .entries = EACH_KINEMATICS(BLOCK)},
    {"model-wide", "the same at delta = 6 dx", .entries = EACH_KINEMATICS(WIDE_PLATE)},
    {"model-any", "the block at delta = 4 dx, which is not unrolled", .entries = EACH_KINEMATICS(WIDE_BLOCK)},
    {"model-1m", "1 million nodes in 3D", .entries = EACH_KINEMATICS(MILLION)},
    {"model-composite", "the composite block", .entries = EACH_KINEMATICS(COMPOSITE)},
    {"model-cloud", "the cloud", .entries = EACH_KINEMATICS(CLOUD)},
    {"model-shattered", "the block, shattered", .entries = EACH_KINEMATICS(SHATTERED)},
    {"threads-linear", "the block on two threads against one, under linear kinematics", .entries = {
        {"1 thread", &BLOCK, .kinematics = PDBOND_KINEMATICS_LINEAR, .threads = 1},
        {"2 threads", &BLOCK, .kinematics = PDBOND_KINEMATICS_LINEAR, .threads = 2}}},
    {"threads-plate", "the plate on two threads against one", .entries = {
        {"1 thread", &PLATE, .threads = 1},
        {"2 threads", &PLATE, .threads = 2}}},
    {"threads-block", "the block on two threads against one", .entries = {
        {"1 thread", &BLOCK, .threads = 1},
        {"2 threads", &BLOCK, .threads = 2}}},
    {"stepwise", "the plate with a call for each step, against one long call", .entries = {
        {"one call", &PLATE, .stepwise = false},
        {"each step", &PLATE, .stepwise = true}}},
    {"at-rest", "the plate loaded from rest, with tiny values ahead of the waves", .entries = {
        {"strained", &PLATE, .threads = 1},
        {"at rest", &PLATE_AT_REST, .threads = 1}}},
    {"composite", "the block with holes, two materials and surface correction", .entries = {
        {"block", &BLOCK, .threads = 1},
        {"composite", &COMPOSITE, .threads = 1}}},
    {"laws", "the block under each law, against the bond-based one", .entries = {
        {"bond-based", &BLOCK, .threads = 1},
        {"nu = 0.22", &GLASS, .threads = 1},
        HOST("steady heat", WARM, TASK_HEAT_ONCE),
        HOST("by function", WARM, TASK_HEAT_BY_FUNCTION),
        HOST("by field", WARM, TASK_HEAT_BY_FIELD),
        {"softening", &SOFT, .threads = 1}}},
    {"1m-softening", "a cracking slab of 1 million nodes that softens, against a brittle one", .entries = {
        {"brittle", &BRITTLE_MILLION, .threads = 1},
        {"softening", &SOFT_MILLION, .threads = 1}}},
    {"rule", "the plate at 2 MPa under Silling and Askari's rule, from C", .entries = {
        {"built in", &PLATE_2_MPA, .threads = 1},
        HOST("host's rule", PLATE_2_MPA, TASK_RULE)}},
    {"strength-plate", "the plate at 2 MPa with strength that varies", .entries = STRENGTHS(PLATE_2_MPA)},
    {"strength-block", "the block with strength that varies", .entries = STRENGTHS(BLOCK)},
    {"reads-plate", "reading every stretch of the plate, against a step", .entries = READS(PLATE)},
    {"reads-block", "the same of the block", .entries = READS(BLOCK)},
    {"reads-cloud", "the same of the cloud", .entries = READS(CLOUD)},
    {"thin", "bodies four cells thick, against the block", .entries = {
        {"block", &BLOCK, .threads = 1},
        {"thin in x", &THIN_X, .threads = 1},
        {"thin in y", &THIN_Y, .threads = 1},
        {"thin in z", &THIN_Z, .threads = 1}}},
    {"1m", "1 million nodes in 3D, against the block, which fits in cache", .entries = {
        {"block", &BLOCK, .threads = 1},
        {"1 million", &MILLION, .threads = 1},
        {"command", &MILLION, .engine = ENGINE_COMMAND}}},
    {"ranks", "1 million nodes under pdbond-mpi; the memory is the largest rank's", .entries = {
        {"1 rank", &MILLION_LONGER, .engine = ENGINE_COMMAND, .ranks = 1},
        {"2 ranks", &MILLION_LONGER, .engine = ENGINE_COMMAND, .ranks = 2},
        {"4 ranks", &MILLION_LONGER, .engine = ENGINE_COMMAND, .ranks = 4}}},
    {"1m-cloud", "a cloud of 1 million nodes, against the small one", .entries = {
        {"small", &CLOUD, .threads = 1},
        {"1 million", &MILLION_CLOUD, .threads = 1},
        {"command", &MILLION_CLOUD, .engine = ENGINE_COMMAND},
        {"by energy", &ENERGY_CLOUD, .engine = ENGINE_COMMAND},
        {"LAMMPS", &MILLION_CLOUD, .engine = ENGINE_LAMMPS}}},
    {"10m", "10 million nodes in 3D, against the block", .entries = {
        {"block", &BLOCK, .threads = 1},
        {"10 million", &TEN_MILLION, .threads = 1}}},
    {"huge", "more than 2^32 bonds; it needs 10 GB, and runs only by name", .entries = {
        {"72 million", &HUGE_BLOCK, .threads = 2}}, .only_by_name = true},
    {0},
};
/* clang-format on */

/* The scalar codes take a fifth of the steps, which keeps a round short. */
int64_t entry_steps(const struct entry *entry) {
    const bool slow = entry->engine == ENGINE_PLAIN || entry->engine == ENGINE_LAMMPS ||
                      entry->kernel == PDBOND_KERNEL_SCALAR;
    return slow ? (entry->workload->steps + 4) / 5 : entry->workload->steps;
}

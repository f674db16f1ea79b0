/* A random body with given features, and a script for its run.
 *
 * The body has a notch along x, half way up. It starts pressed together along y, is pulled until
 * some bonds break, and is pressed together again. An impactor comes at its far end. */
#ifndef TESTS_RANDOM_SCENARIO_H
#define TESTS_RANDOM_SCENARIO_H

#include "random_features.h"
#include "random_solid.h"

enum { STAGES = 5, MOST_ACTIONS = 2 * STAGES + 3 };

enum verb { STEP, RELAX, PRELOAD, COMMIT, HEAT, BREAK };

struct action {
    enum verb verb;
    int steps; /* the time that it takes, in time steps */
};

/* How a run is carried out, which must not change its bits. */
struct means {
    pdbond_kernel kernel;
    int threads, parts;
};

struct scenario {
    struct features features;
    struct problem problem, materials[2];
    struct points points;
    double strengths[4];
    int d;
    bool symmetric;                         /* about the plane of the notch */
    double strain, stress, temperature;     /* at their peaks */
    double rule_stretch, radius, stiffness; /* the last two are of contact */
    double approach, load_depth;            /* the impactor's speed, and a pressure's depth */
    int grip_axes;
    pdbond_breaking breaking;

    struct action script[MOST_ACTIONS];
    int action_count, step_count;
    int interrupted;       /* before this action */
    struct means means[2]; /* before and after a restart, or in turn if set anew */
};

static int choice(const struct scenario *s, enum feature feature) {
    return s->features.of[feature];
}

/* From -1 on the lower face to 1 on the upper. */
static double height(const struct scenario *s, const double *x) {
    return 2 * x[1] / s->problem.max[1] - 1;
}

/* In [-1, 1). It depends on the cell alone, so that parts agree, and keeps any symmetry. */
static double scatter(const struct scenario *s, const double *x, int series) {
    uint64_t key = (uint64_t)series;
    for (int a = 0; a < s->d; a++) {
        const double along = a == 1 && s->symmetric ? fmin(x[1], s->problem.max[1] - x[1]) : x[a];
        key = 64 * key + (uint64_t)(along / problem_spacing(&s->problem, a));
    }
    return random_signed(s->problem.seed, key + 2000000);
}

static bool in_outer_layer(const struct scenario *s, const double *x, int axis, double cells) {
    const double depth = cells * problem_spacing(&s->problem, axis);
    return x[axis] < depth || x[axis] > s->problem.max[axis] - depth;
}

static bool is_gripped(const struct scenario *s, const double *x, int axis) {
    return choice(s, GRIPS) && s->grip_axes >> axis & 1 && in_outer_layer(s, x, 1, 1);
}

/* The share of the peak, and its rate, when a share of the run has passed. The rate is linear, so
 * the trapezoidal rule integrates it exactly. */
static double swell(double passed) {
    return -0.3 + 5.2 * passed * (1 - passed);
}

static double swell_rate(double passed) {
    return 5.2 * (1 - 2 * passed);
}

/* The displacement at the peak, of the grips or of a body that is strained evenly. */
static double opening(const struct scenario *s, const double *x, int axis) {
    return axis == 1 ? s->strain * height(s, x) * s->problem.max[1] / 2 : 0;
}

/* A displacement or a velocity: a multiple of that, and noise wherever there is no grip. */
static double motion(const struct scenario *s, const double *x, int axis, double multiple,
                     double noise, int series) {
    const double side = axis == 1 && x[1] < s->problem.max[1] / 2 ? -1 : 1;
    return multiple * opening(s, x, axis) +
           (is_gripped(s, x, axis) ? 0 : side * noise * scatter(s, x, 3 * series + axis));
}

static double temperature_at(const struct scenario *s, const double *x, double passed) {
    return s->temperature * (0.2 + passed) * (cos(x[0] / 3) + 0.3 * scatter(s, x, 100));
}

static double strength_at(const struct scenario *s, const double *x) {
    return 1.05 + 0.3 * scatter(s, x, 101);
}

/* The factor of the bond between two places. */
static double strength_between(const struct scenario *s, const double *x, const double *y) {
    return strength_at(s, x) * strength_at(s, y);
}

/* Whether the host breaks the bond between two places. */
static bool is_cut(const struct scenario *s, const double *x, const double *y) {
    return scatter(s, x, 102) + scatter(s, y, 102) > 1.6;
}

/* Loads pull on the faces that no grip holds. */
static int loaded_axis(const struct scenario *s) {
    return !choice(s, GRIPS);
}

static void draw_grid(struct scenario *s, bool large) {
    struct problem *p = &s->problem;
    const bool solid = s->d == 3;
    const bool costly = choice(s, CALIBRATION) == PDBOND_CALIBRATION_GRIFFITH;
    *p = problem_block(1, 1, solid, uniform(1.8, solid || costly ? 1.95 : 3.3));
    p->seed = seed;
    /* A short horizon cannot be calibrated on unequal cells. */
    const bool square_cells = one_of(2) || (choice(s, CALIBRATION) && p->horizon < 2.7);
    p->cells[0] = solid ? 5 + one_of(large ? 14 : 4) : 8 + one_of(large ? 40 : 8);
    p->cells[1] = 2 * (solid ? 3 + one_of(large ? 3 : 1) : 4 + one_of(large ? 10 : 3));
    p->cells[2] = solid ? 3 + one_of(large ? 4 : 1) : 1;
    for (int a = 0; a < s->d; a++)
        p->max[a] = (double)p->cells[a] * (square_cells ? 1 : uniform(0.85, 1.15));
    p->hole = choice(s, GRID) == HOLED || (choice(s, GRID) && !one_of(3)) ? region_ball : NULL;
    problem_add_slit(p, -1, uniform(0.2, 0.5) * p->max[0], p->max[1] / 2);
    s->symmetric = choice(s, GRID) != CLOUD && one_of(2);
    p->quadrature = (pdbond_quadrature)choice(s, QUADRATURE);
    p->calibration = (pdbond_calibration)choice(s, CALIBRATION);
    p->correction = (pdbond_surface_correction)choice(s, CORRECTION);
    p->kinematics = (pdbond_kinematics)choice(s, KINEMATICS);
    if (choice(s, GRID) >= SHUFFLED) {
        s->points = scattered_points(p, choice(s, GRID) == CLOUD ? uniform(0.02, 0.2) : 0);
        p->points = &s->points;
        p->detect_lattice = true;
    }
}

/* Either of two materials may be the one with the features. The other has some of them. */
static void draw_materials(struct scenario *s) {
    struct problem *p = &s->problem;
    draw_material(p);
    p->model = (pdbond_model)choice(s, MODEL);
    p->critical_stretch = 0.003 * any_magnitude(0.7);
    p->criterion = (pdbond_criterion)choice(s, CRITERION);
    p->break_in_compression = choice(s, COMPRESSION);
    p->no_fail = choice(s, STRENGTH) == NO_FAIL_ZONE ? region_grips : NULL;
    const int laws = (choice(s, POISSONS_RATIO) ? POISSON : 0) |
                     (choice(s, TEMPERATURE) ? THERMAL : 0) |
                     (choice(s, SOFTENING_LAW) ? SOFTENING : 0);
    give_laws(p, laws);
    p->softening = (pdbond_softening)choice(s, SOFTENING_LAW);
    p->elastic_limit = p->critical_stretch * uniform(0.6, 0.95);
    if (!choice(s, COMPOSITE))
        return;
    s->materials[0] = s->materials[1] = *p;
    struct problem *other = &s->materials[one_of(2)];
    other->density *= uniform(1, 2);
    other->youngs_modulus *= uniform(0.5, 1.2);
    other->critical_stretch *= uniform(0.8, 1.4);
    other->criterion = p->criterion ? (pdbond_criterion)one_of(3) : PDBOND_CRITERION_NONE;
    give_laws(other, laws & one_of(ALL_LAWS + 1) & (other->criterion ? ALL_LAWS : ~SOFTENING));
    s->strengths[0] = s->strengths[3] = 1;
    s->strengths[1] = s->strengths[2] = one_of(4) ? uniform(0.7, 1.5) : INFINITY;
    p->material_count = 2;
    p->materials = s->materials;
    p->strengths = s->strengths;
    p->material_at = right_half;
}

static void add_action(struct scenario *s, enum verb verb, int steps) {
    s->script[s->action_count++] = (struct action){verb, steps};
    s->step_count += steps;
}

static void draw_script(struct scenario *s) {
    static const enum verb VERBS[] = {[DYNAMIC] = STEP,  [DAMPED] = STEP,    [TOGETHER] = RELAX,
                                      [GRADUAL] = RELAX, [PRELOADED] = STEP, [HOSTED] = COMMIT};
    const int solver = choice(s, SOLVER), cut = choice(s, CUT) ? one_of(STAGES) : -1;
    s->breaking = (pdbond_breaking)(solver == GRADUAL || (solver != TOGETHER && one_of(2)));
    for (int stage = 0; stage < STAGES; stage++) {
        if (choice(s, TEMPERATURE) == BY_FIELD)
            add_action(s, HEAT, 0);
        if (stage == cut)
            add_action(s, BREAK, 0);
        if (stage == 0 && solver == PRELOADED)
            add_action(s, PRELOAD, 0);
        add_action(s, solver == MIXED ? VERBS[one_of(MIXED)] : VERBS[solver], 3 + one_of(6));
    }
    s->interrupted = one_of(s->action_count);
}

static void draw_means(struct scenario *s) {
    for (int leg = 0; leg < 2; leg++)
        s->means[leg] = (struct means){
            choice(s, KERNEL) ? PDBOND_KERNEL_AUTO : PDBOND_KERNEL_SCALAR,
            choice(s, THREADS) ? 2 + one_of(2) : 1, choice(s, PARTS) ? 2 + !one_of(3) : 0};
    if (choice(s, INTERRUPTION) == RESTART && one_of(2))
        s->means[one_of(2)] = (struct means){PDBOND_KERNEL_SCALAR, 1, 0};
}

/* The caller frees the points. */
static void draw_scenario(struct scenario *s, struct features features) {
    *s = (struct scenario){.features = features};
    s->d = choice(s, MODEL) == PDBOND_MODEL_3D ? 3 : 2;
    const int solver = choice(s, SOLVER);
    draw_grid(s, (solver == DYNAMIC || solver == DAMPED || solver == HOSTED) && !one_of(3));
    draw_materials(s);
    draw_script(s);
    draw_means(s);
    const struct problem *p = &s->problem;
    const double speed = sqrt(p->youngs_modulus / p->density);
    const bool settles = solver == TOGETHER || solver == GRADUAL || solver == MIXED;
    s->strain = p->critical_stretch * (settles ? uniform(0.3, 0.6) : uniform(0.4, 0.8));
    s->stress =
        p->critical_stretch * p->youngs_modulus * uniform(0.02, solver > DAMPED ? 0.05 : 0.2);
    s->temperature = uniform(-100, 100);
    s->rule_stretch = p->critical_stretch * uniform(0.8, 1.3);
    s->radius = choice(s, CONTACT) == OF_RADIUS ? uniform(0.9, 1.4) : 0;
    s->stiffness = uniform(0.3, 1.2);
    s->approach = speed * p->critical_stretch * uniform(0.05, 0.2);
    s->load_depth = choice(s, LOAD) == PRESSURE && one_of(2) ? 1.7 : 0;
    s->grip_axes = one_of(3) ? (1 << s->d) - 1 : AXIS_Y;
    s->problem.time_step = 0;
}

#endif

/* Random problems from a seed, and the loop that tries a property on many of them.
 *
 * PDBOND_SEED gives the first seed, and PDBOND_SEED_COUNT how many to try. */
#ifndef TESTS_RANDOM_CASE_H
#define TESTS_RANDOM_CASE_H

#include "support/suite.h"

enum { DEFAULT_SEED_COUNT = 30, STEPS = 10 };

static uint64_t seed, draws;
static bool finished;

static double uniform(double low, double high) {
    return low + (high - low) * (random_signed(seed, 1000000 + draws++) + 1) / 2;
}

static int one_of(int count) {
    return (int)uniform(0, count);
}

static double any_magnitude(double decades) {
    return pow(10, uniform(-decades, decades));
}

struct random_case {
    struct problem problem; /* with any quadrature and corrections, which the plain list lacks */
    int d;
    bool cloud;
    struct points points; /* in the lattice's order, unless they are a cloud */
};

static void draw_material(struct problem *p) {
    const int influence = one_of(9);
    p->influence = influence < 6 ? (pdbond_influence)influence : PDBOND_INFLUENCE_POWER;
    p->alpha = p->influence == PDBOND_INFLUENCE_POWER ? uniform(-1, 2.5) : 0;
    p->custom_influence = influence == 8 ? singular_bell : NULL;
    p->criterion = one_of(2) ? PDBOND_CRITERION_STRETCH : PDBOND_CRITERION_ENERGY;
    p->break_in_compression = !one_of(4);
    p->density = any_magnitude(3);
    p->youngs_modulus = any_magnitude(6);
    p->critical_stretch = 0.003 * any_magnitude(1.5);
    if (p->model != PDBOND_MODEL_3D) {
        p->model = one_of(2) ? PDBOND_MODEL_PLANE_STRESS : PDBOND_MODEL_PLANE_STRAIN;
        p->thickness = any_magnitude(2);
    }
}

/* Sized to break some bonds at once and more later. */
static void draw_loads(struct problem *p, int d, bool cloud) {
    const double s = p->critical_stretch, stress = s * p->youngs_modulus;
    const double speed = sqrt(p->youngs_modulus / p->density);
    p->noise = s * uniform(0.2, 0.8);
    p->velocity_noise = s * speed * uniform(0.3, 1);
    p->time_step = uniform(0.03, 0.1) / speed;
    p->no_fail = one_of(3) ? NULL : region_ball;
    p->traction_count = cloud ? 0 : one_of(3);
    for (int a = 0; a < d; a++) {
        p->body_force[a] = stress * uniform(-0.1, 0.1);
        for (int b = 0; b < d; b++)
            p->strain[a][b] = s * uniform(-0.4, 0.4);
        for (int t = 0; t < p->traction_count; t++)
            p->tractions[t].value[a] = stress * uniform(-1, 1);
    }
    for (int t = 0; t < p->traction_count; t++)
        p->tractions[t].face = (pdbond_face)one_of(2 * d);
}

static struct random_case draw_case(void) {
    struct random_case c = {.d = one_of(3) ? 2 : 3};
    struct problem *p = &c.problem;
    c.cloud = one_of(2);
    *p = problem_block(1, 1, c.d == 3, uniform(1.6, c.d == 2 ? 4.5 : 2.8));
    p->seed = seed;
    const bool square_cells = one_of(2);
    for (int a = 0; a < c.d; a++) {
        p->cells[a] = 4 + one_of(c.d == 2 ? 16 : 5);
        p->max[a] = (double)p->cells[a] * (square_cells ? 1 : uniform(0.8, 1.2));
    }
    p->hole = one_of(3) ? NULL : region_ball;
    for (int n = one_of(3); n > 0; n--) {
        const double x0 = uniform(-1, 2), x1 = x0 + uniform(1, p->max[0]);
        problem_add_slit(p, x0, x1, uniform(1, p->max[1] - 1));
        struct notch *notch = &p->notches[p->notch_count - 1];
        notch->points[2][1] = notch->points[1][1] += uniform(-2, 2);
    }
    draw_material(p);
    draw_loads(p, c.d, c.cloud);
    c.points = c.cloud ? scattered_points(p, uniform(0.02, 0.2)) : problem_points(p);
    p->quadrature = (pdbond_quadrature)(c.cloud ? 0 : one_of(3));
    p->calibration = (pdbond_calibration)one_of(2);
    p->correction = (pdbond_surface_correction)one_of(3);
    return c;
}

/* A horizon of few nodes cannot be calibrated, and the library says so. */
static bool refuses_calibration(const struct problem *problem) {
    struct body body;
    const bool refused = body_create(problem, &body) &&
                         strstr(pdbond_last_error(), "the horizon must span more nodes");
    body_destroy(&body);
    return refused;
}

static inline struct body make_case(struct random_case *c) {
    c->problem.points = c->cloud ? &c->points : NULL;
    if (c->problem.calibration && refuses_calibration(&c->problem))
        c->problem.calibration = PDBOND_CALIBRATION_CONTINUUM;
    return make_body(&c->problem);
}

static uint64_t from_environment(const char *name, uint64_t fallback) {
    const char *text = getenv(name);
    return text && *text ? strtoull(text, NULL, 10) : fallback;
}

/* A property returns whether its case was a real test, as most must be: whether bonds broke, say.
 */
static void for_all_cases(bool (*property)(struct random_case *c)) {
    const uint64_t first = from_environment("PDBOND_SEED", 1);
    const uint64_t count = from_environment("PDBOND_SEED_COUNT", DEFAULT_SEED_COUNT);
    uint64_t telling = 0;
    finished = false;
    for (seed = first; seed - first < count; seed++) {
        draws = 0;
        struct random_case c = draw_case();
        telling += property(&c);
        points_free(&c.points);
    }
    finished = true;
    assert_true(count < DEFAULT_SEED_COUNT || 2 * telling > count);
}

static inline void try_property(void **state) {
    for_all_cases(*(bool (**)(struct random_case *)) * state);
}

static int report_seed(void **state) {
    (void)state;
    if (!finished)
        print_error("Repeat this with PDBOND_SEED=%llu PDBOND_SEED_COUNT=1\n",
                    (unsigned long long)seed);
    return 0;
}

#define PROPERTY(name)                                                                             \
    {                                                                                              \
#name, try_property, NULL, report_seed, (bool (*[])(struct random_case *)) {               \
            name                                                                                   \
        }                                                                                          \
    }

#endif

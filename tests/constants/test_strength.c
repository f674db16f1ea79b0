/* Softening bars are pulled, and show the strength and spend the energy that the library says. */
#include "solid.h"
#include "support/ranks.h"

enum { LENGTH = 24, GRIP = 3 };
static const double G0 = 2e-4, STRENGTH = 2.5e-3;
static const struct solid CONCRETE = {0.2, PDBOND_SOFTENING_BILINEAR, 2.5e-3};

static bool near_the_grips(const struct problem *problem, const double *x) {
    return x[0] < 2 * GRIP || x[0] > problem->max[0] - 2 * GRIP;
}

static struct problem bar(pdbond_model model, int64_t width, pdbond_criterion criterion) {
    struct problem problem = corrected_block(model, LENGTH, width);
    problem.criterion = criterion;
    problem.critical_stretch = 0;
    problem.fracture_energy = G0;
    problem.no_fail = near_the_grips;
    return problem;
}

/* Opens the grips step by step, until the force falls. */
static double peak_stress(const struct problem *problem, const struct body *body) {
    constrain_displacement(body, AXIS_X, SLAB(0, -1, GRIP), VECTOR(0));
    const int64_t grip = constrain_displacement(body, AXIS_X, SLAB(0, LENGTH - GRIP, INFINITY),
                                                VECTOR(0.7 * STRENGTH * (LENGTH - 2 * GRIP)));
    ramp(body, grip);
    double peak = 0;
    for (int step = 0; step < 50; step++) {
        assert_ok(pdbond_integrator_relax(body->integrator, pow(1.06, step), 1e-3, 20000, NULL));
        const double force = read_force(body, grip, 0);
        if (force < peak)
            return peak / problem->max[1] / (body->dimension == 3 ? problem->max[2] : 1);
        peak = force;
    }
    fail_msg("the force never fell");
    return 0;
}

static void check_bar(const char *name, const struct problem *problem, struct solid law) {
    struct body body = make_solid(problem, law);
    const bool doubted = warned_of("short of tensile_strength");
    const double peak = peak_stress(problem, &body);
    print_message("%s, ratio %.2f: %.3f of the strength, with a limit of %.3f f_t / E%s\n", name,
                  law.ratio, peak / law.strength,
                  read_effective(&body, PDBOND_PROPERTY_ELASTIC_LIMIT, 0) / law.strength,
                  doubted ? ", and a warning" : "");
    assert_close(peak, law.strength, 0.05);
    assert_close(read_effective(&body, PDBOND_PROPERTY_TENSILE_STRENGTH, 0), law.strength, 0.01);
    body_destroy(&body);
}

TEST(a_bar_shows_its_strength_with_every_influence_function) {
    for (int k = 0; k < 6; k++) {
        struct problem problem =
            bar(k < 4 ? PDBOND_MODEL_PLANE_STRESS : PDBOND_MODEL_PLANE_STRAIN, 14,
                k % 2 ? PDBOND_CRITERION_STRETCH : PDBOND_CRITERION_ENERGY);
        problem.influence = (pdbond_influence)k;
        problem.alpha = k == PDBOND_INFLUENCE_POWER ? 2 : 0;
        problem.calibration = k == 3 ? PDBOND_CALIBRATION_CONTINUUM : PDBOND_CALIBRATION_DISCRETE;
        const double ratios[] = {0.45, 1.0 / 3, 0, 0.2, 0.3, 0.25};
        check_bar("2D", &problem,
                  (struct solid){ratios[k], (pdbond_softening)(1 + k / 2 % 2), STRENGTH});
    }
}

TEST(so_does_a_3d_bar) {
    const struct problem problem = bar(PDBOND_MODEL_3D, 8, PDBOND_CRITERION_ENERGY);
    check_bar("3D", &problem, (struct solid){0.25, PDBOND_SOFTENING_BILINEAR, STRENGTH});
}

TEST(and_a_cloud) {
    struct problem problem = bar(PDBOND_MODEL_PLANE_STRESS, 20, PDBOND_CRITERION_ENERGY);
    problem.horizon = 3.4;
    struct points points = scattered_points(&problem, 0.2);
    problem.points = &points;
    check_bar("cloud", &problem, CONCRETE);
    points_free(&points);
}

TEST(one_whose_short_bonds_soften_steeply_falls_short_with_a_warning) {
    struct problem problem = bar(PDBOND_MODEL_PLANE_STRESS, 14, PDBOND_CRITERION_ENERGY);
    problem.influence = PDBOND_INFLUENCE_QUINTIC;
    struct body body =
        make_solid(&problem, (struct solid){1.0 / 3, PDBOND_SOFTENING_BILINEAR, STRENGTH});
    assert_true(warned_of("up to 15% short of tensile_strength 0.0025"));
    assert_within(peak_stress(&problem, &body) / STRENGTH, 0.9, 0.05);
    body_destroy(&body);
}

TEST(a_given_elastic_limit_is_kept_and_gives_the_strength_that_a_bar_shows) {
    const struct problem problem = bar(PDBOND_MODEL_PLANE_STRESS, 14, PDBOND_CRITERION_STRETCH);
    struct body body = make_solid(&problem, (struct solid){1.0 / 3, PDBOND_SOFTENING_LINEAR, 1e-3});
    assert_ok(pdbond_material_set(body.material, PDBOND_PROPERTY_ELASTIC_LIMIT, 2e-3));
    remake_integrator(&problem, &body);
    assert_true(read_effective(&body, PDBOND_PROPERTY_ELASTIC_LIMIT, 0) == 2e-3);
    assert_close(read_effective(&body, PDBOND_PROPERTY_TENSILE_STRENGTH, 0),
                 peak_stress(&problem, &body), 0.02);
    body_destroy(&body);
}

/* The halves move apart as rigid bodies, so every bond between them goes through its whole curve.
 * The bar is wide, since its edges lack bonds. */
static double spent_in_parting(const struct problem *problem, const struct body *body) {
    constrain_displacement(body, all_axes(body), SLAB(0, -1, LENGTH / 2.0), VECTOR(0));
    ramp(body, constrain_displacement(body, all_axes(body), SLAB(0, LENGTH / 2.0, INFINITY),
                                      VECTOR(0.1)));
    for (int step = 1; step <= 20; step++)
        relax(body, step);
    return read_quantity(body, PDBOND_QUANTITY_RELEASED_ENERGY) / problem->max[1];
}

TEST(the_effective_fracture_energy_is_what_parting_spends) {
    for (int k = 0; k < 4; k++) {
        struct problem problem = bar(PDBOND_MODEL_PLANE_STRESS, 100,
                                     k % 2 ? PDBOND_CRITERION_STRETCH : PDBOND_CRITERION_ENERGY);
        problem.correction = PDBOND_SURFACE_CORRECTION_NONE;
        struct body body =
            make_solid(&problem, (struct solid){k < 2 ? 0 : 0.45, PDBOND_SOFTENING_LINEAR, 2e-3});
        assert_int_equal(warned_of("of the fracture energy; use the energy criterion"), k % 2);
        const double spent = spent_in_parting(&problem, &body);
        const double gamma = k < 2 ? -0.5 : 0.35 / 1.1;
        assert_close(spent, k % 2 ? G0 / (1 + gamma) : G0, 0.05);
        assert_close(read_effective(&body, PDBOND_PROPERTY_FRACTURE_ENERGY, 0), spent, 0.05);
        body_destroy(&body);
    }
}

struct limits {
    const struct problem *problem;
    const pdbond_material *material;
    double found[3]; /* they stay 0 after a failure */
};

static void find_limit(struct rank *rank, int index, void *context) {
    struct limits *all = context;
    struct body body = {.dimension = 2};
    if (body_create_grid(all->problem, &body.grid) ||
        take_part(rank, all->problem->horizon, &body.grid) || body_bond(all->problem, &body) ||
        pdbond_neighbors_get_effective(body.neighbors, all->material, PDBOND_PROPERTY_ELASTIC_LIMIT,
                                       0, &all->found[index]))
        abandon(rank);
    body_destroy(&body);
}

TEST(the_parts_of_a_cloud_derive_the_very_limit_of_the_whole) {
    struct problem problem = bar(PDBOND_MODEL_PLANE_STRESS, 20, PDBOND_CRITERION_ENERGY);
    struct points points = scattered_points(&problem, 0.3);
    problem.points = &points;
    struct body whole = make_solid(&problem, CONCRETE);
    struct limits parts = {&problem, whole.material, {0}};
    run_ranks(3, find_limit, &parts);
    const double limit = read_effective(&whole, PDBOND_PROPERTY_ELASTIC_LIMIT, 0);
    for (int index = 0; index < 3; index++)
        assert_true(parts.found[index] == limit);
    body_destroy(&whole);
    points_free(&points);
}

static bool warns(const struct problem *problem, struct solid law, const char *words) {
    struct body body = make_solid(problem, law);
    body_destroy(&body);
    return warned_of(words);
}

TEST(it_warns_where_the_strength_or_the_energy_is_missed) {
    struct problem problem = bar(PDBOND_MODEL_PLANE_STRESS, 8, PDBOND_CRITERION_STRETCH);
    /* s0 is sqrt(4 pi G0 / 9 E horizon), or 0.0096, and a brittle bar breaks at about E s0. */
    assert_false(
        warns(&problem, (struct solid){1.0 / 3, PDBOND_SOFTENING_LINEAR, 0.009}, "too large"));
    assert_true(warns(&problem, (struct solid){1.0 / 3, PDBOND_SOFTENING_LINEAR, 0.011},
                      "the horizon is too large for tensile_strength 0.011"));
    /* 1 / (1 + gamma) is 1.08 at a ratio of 0.3, and 4/3 at 0.2. */
    assert_false(warns(&problem, (struct solid){0.3, PDBOND_SOFTENING_LINEAR, STRENGTH}, ""));
    assert_true(warns(&problem, CONCRETE, "spends about 133%"));

    problem.criterion = PDBOND_CRITERION_ENERGY;
    assert_false(warns(&problem, (struct solid){0.2, PDBOND_SOFTENING_BILINEAR, 1e-3}, ""));

    struct body body = make_solid(&problem, CONCRETE);
    assert_ok(pdbond_material_set(body.material, PDBOND_PROPERTY_ELASTIC_LIMIT, 0.02));
    remake_integrator(&problem, &body);
    assert_true(warned_of("the horizon is too large for elastic_limit 0.02"));
    body_destroy(&body);
}

TEST(what_has_no_meaning_is_refused_with_the_reason) {
    const struct problem problem = bar(PDBOND_MODEL_PLANE_STRESS, 8, PDBOND_CRITERION_ENERGY);
    struct body body = make_body(&problem);
    double value = -1;
    assert_fails(pdbond_neighbors_get_effective(body.neighbors, body.material,
                                                PDBOND_PROPERTY_TENSILE_STRENGTH, 0, &value),
                 PDBOND_ERROR_STATE, "does not soften");
    give_law(body.material, CONCRETE);
    assert_invalid(pdbond_neighbors_get_toughness(body.neighbors, body.material, 0, &value),
                   "does not trap a crack that softens");
    assert_true(value == -1);
    assert_ok(pdbond_neighbors_set_calibration(body.neighbors, PDBOND_CALIBRATION_GRIFFITH));
    pdbond_integrator *none = NULL;
    assert_invalid(pdbond_integrator_create(body.neighbors, body.material, &none),
                   "use 'calibration: discrete'");
    body_destroy(&body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bar_shows_its_strength_with_every_influence_function),
        cmocka_unit_test(so_does_a_3d_bar),
        cmocka_unit_test(and_a_cloud),
        cmocka_unit_test(one_whose_short_bonds_soften_steeply_falls_short_with_a_warning),
        cmocka_unit_test(a_given_elastic_limit_is_kept_and_gives_the_strength_that_a_bar_shows),
        cmocka_unit_test(the_effective_fracture_energy_is_what_parting_spends),
        cmocka_unit_test(the_parts_of_a_cloud_derive_the_very_limit_of_the_whole),
        cmocka_unit_test(it_warns_where_the_strength_or_the_energy_is_missed),
        cmocka_unit_test(what_has_no_meaning_is_refused_with_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The toughness of a slow crack, and the calibration that makes it the fracture energy.
 * tests/cli/test_slow_cracks.py holds both against real specimens. */
#include "checkpoint/bytes.h"
#include "solid.h"

static const double G0 = 3e-4;

static struct problem block(int dimension, double horizon, pdbond_calibration calibration) {
    struct problem problem = problem_block(8, 8, dimension == 3 ? 8 : 0, horizon);
    problem.critical_stretch = 0;
    problem.fracture_energy = G0;
    problem.time_step = 0;
    problem.calibration = calibration;
    return problem;
}

static double toughness(const struct body *body, int axis) {
    double value;
    assert_ok(pdbond_neighbors_get_toughness(body->neighbors, body->material, axis, &value));
    return value;
}

static double toughness_of(const struct problem *problem, int axis) {
    struct body body = make_body(problem);
    const double value = toughness(&body, axis);
    body_destroy(&body);
    return value;
}

/* The expected figures are those of docs/examples/slow_strip.yaml under the static solver, which
 * has no interpolation and no symmetry. In these cases the strip's height matters little. */
TEST(the_toughness_is_that_of_a_strip_solved_node_by_node) {
    const struct {
        double alpha;
        pdbond_criterion criterion;
        double ratio;
    } cases[] = {{0, PDBOND_CRITERION_ENERGY, 1.69},
                 {1, PDBOND_CRITERION_STRETCH, 1.43},
                 {1, PDBOND_CRITERION_ENERGY, 1.43},
                 {2, PDBOND_CRITERION_STRETCH, 1.49}};
    for (int k = 0; k < 4; k++) {
        struct problem problem = block(2, 3.015, PDBOND_CALIBRATION_DISCRETE);
        problem.influence = PDBOND_INFLUENCE_POWER;
        problem.alpha = cases[k].alpha;
        problem.criterion = cases[k].criterion;
        assert_close(toughness_of(&problem, k % 2), cases[k].ratio * G0, 0.03);
    }
}

TEST(units_thickness_and_modulus_do_not_matter) {
    struct problem problem = block(2, 2.3, PDBOND_CALIBRATION_CONTINUUM);
    const double ratio = toughness_of(&problem, 0) / G0;
    problem_scale(&problem, 1e-7);
    problem.thickness = 0.03;
    problem.youngs_modulus = 7e10;
    problem.fracture_energy = 5;
    assert_close(toughness_of(&problem, 1), 5 * ratio, 1e-5);
}

TEST(exchanging_the_spacings_exchanges_the_axes) {
    struct problem wide = block(2, 2.9, PDBOND_CALIBRATION_DISCRETE), tall = wide;
    wide.max[0] *= 1.25;
    tall.max[1] *= 1.25;
    const double across = toughness_of(&wide, 0), along = toughness_of(&wide, 1);
    assert_true(fabs(across / along - 1) > 0.02);
    assert_close(toughness_of(&tall, 1), across, 1e-5);
    assert_close(toughness_of(&tall, 0), along, 1e-5);
}

/* It is 0 from three quarters of the horizon on. */
static double short_ramp(double q) {
    return fmax(0, 0.75 - q);
}

TEST(griffith_is_discrete_with_one_factor_on_the_thresholds) {
    for (int k = 0; k < 7; k++) {
        struct problem problem = block(k < 4 ? 2 : 3, 2.1, PDBOND_CALIBRATION_DISCRETE);
        problem.quadrature = (pdbond_quadrature)(k % 3);
        problem.correction = (pdbond_surface_correction)(k / 2 % 3);
        problem.criterion = k % 2 ? PDBOND_CRITERION_ENERGY : PDBOND_CRITERION_STRETCH;
        problem.break_in_compression = k == 1;
        if (k == 3) {
            problem.horizon = 3.1;
            problem.custom_influence = short_ramp;
        }
        struct body discrete = make_body(&problem);
        problem.calibration = PDBOND_CALIBRATION_GRIFFITH;
        struct body griffith = make_body(&problem);
        const double excess = toughness(&discrete, 0) / G0;
        assert_true(excess > 1.1);
        for (int axis = 0; axis < griffith.dimension; axis++) {
            assert_close(toughness(&griffith, axis), G0, 1e-5);
            assert_close(read_effective(&griffith, PDBOND_PROPERTY_FRACTURE_ENERGY, axis),
                         G0 / excess, 1e-5);
        }
        for (int64_t other = 1; other <= 9; other += 8) {
            const pdbond_bond_field c = PDBOND_BOND_FIELD_STIFFNESS,
                                    s = PDBOND_BOND_FIELD_CRITICAL_STRETCH;
            assert_true(read_bond(&griffith, c, 0, other) == read_bond(&discrete, c, 0, other));
            assert_close(read_bond(&griffith, s, 0, other),
                         read_bond(&discrete, s, 0, other) / sqrt(excess), 1e-5);
        }
        body_destroy(&discrete);
        body_destroy(&griffith);
    }
}

TEST(unequal_spacings_get_the_fracture_energy_on_each_axis) {
    struct problem problem = block(2, 3.1, PDBOND_CALIBRATION_GRIFFITH);
    problem.max[1] *= 1.3;
    struct body body = make_body(&problem);
    for (int axis = 0; axis < 2; axis++)
        assert_close(toughness(&body, axis), G0, 0.03);
    body_destroy(&body);
}

TEST(it_warns_where_one_factor_cannot_serve) {
    struct problem problem = block(2, 3.015, PDBOND_CALIBRATION_GRIFFITH);
    problem.influence = PDBOND_INFLUENCE_POWER;
    problem.alpha = 2;
    (void)toughness_of(&problem, 0);
    assert_false(warned_of("griffith"));
    problem.criterion = PDBOND_CRITERION_ENERGY;
    (void)toughness_of(&problem, 0);
    assert_true(warned_of("bonds beside a crack break too"));

    problem = block(3, 3.1, PDBOND_CALIBRATION_GRIFFITH);
    problem.max[2] *= 1.5;
    (void)toughness_of(&problem, 0);
    assert_true(warned_of("because the spacings differ"));
}

/* Past the fourth, materials that are alike share their discrete calibration. */
TEST(each_of_many_materials_gets_the_thresholds_that_it_has_alone) {
    struct problem problem = block(2, 2.3, PDBOND_CALIBRATION_GRIFFITH), materials[6];
    for (int m = 0; m < 6; m++) {
        materials[m] = problem;
        materials[m].fracture_energy *= 1 + m;
        materials[m].criterion = m == 2 ? PDBOND_CRITERION_ENERGY : PDBOND_CRITERION_STRETCH;
    }
    materials[3].criterion = PDBOND_CRITERION_NONE;
    struct body alone = make_body(&materials[5]);
    pdbond_material *made[6];
    int32_t owners[64];
    for (int m = 0; m < 6; m++)
        made[m] = make_material(&materials[m]);
    for (int node = 0; node < 64; node++)
        owners[node] = node < 32 ? 5 : node % 5;
    struct body mixed = alone;
    assert_ok(pdbond_integrator_create_composite(alone.neighbors, 6, made, NULL, 64, owners,
                                                 &mixed.integrator));
    assert_close(read_bond(&mixed, PDBOND_BOND_FIELD_CRITICAL_STRETCH, 0, 9),
                 read_bond(&alone, PDBOND_BOND_FIELD_CRITICAL_STRETCH, 0, 9), 1e-6);

    /* The weaker of two materials of one stiffness makes the joint. */
    double value, weakest;
    assert_ok(pdbond_neighbors_get_interface_energy(alone.neighbors, made[0], made[0], &weakest));
    assert_ok(pdbond_neighbors_get_interface_energy(alone.neighbors, made[5], made[1], &value));
    assert_close(value, 2 * weakest, 1e-5);
    assert_ok(pdbond_neighbors_get_interface_energy(alone.neighbors, made[3], made[0], &value));
    assert_close(value, weakest, 1e-5);
    assert_ok(pdbond_neighbors_get_toughness(alone.neighbors, made[3], 0, &value));
    assert_true(isinf(value));
    for (int m = 0; m < 6; m++)
        pdbond_material_destroy(made[m]);
    pdbond_integrator_destroy(mixed.integrator);
    body_destroy(&alone);
}

TEST(a_checkpoint_resumes_only_under_its_own_calibration) {
    struct problem problem = block(2, 2.3, PDBOND_CALIBRATION_GRIFFITH);
    struct body saved = make_body(&problem), same = make_body(&problem);
    problem.calibration = PDBOND_CALIBRATION_DISCRETE;
    struct body other = make_body(&problem);
    struct bytes bytes = checkpoint_of(&saved, 0);
    assert_ok(restore(&same, 0, bytes));
    assert_fails(restore(&other, 0, bytes), PDBOND_ERROR_CHECKPOINT, "calibration");
    free(bytes.data);
    body_destroy(&saved);
    body_destroy(&same);
    body_destroy(&other);
}

static void assert_unmeasurable(const struct problem *problem, pdbond_status status,
                                const char *words) {
    struct body body = make_body(problem);
    double value = -1;
    assert_fails(pdbond_neighbors_get_toughness(body.neighbors, body.material, 0, &value), status,
                 words);
    assert_true(value == -1);
    assert_ok(pdbond_neighbors_set_calibration(body.neighbors, PDBOND_CALIBRATION_GRIFFITH));
    pdbond_integrator *none = NULL;
    assert_fails(pdbond_integrator_create(body.neighbors, body.material, &none), status, words);
    assert_null(none);
    body_destroy(&body);
}

TEST(what_cannot_be_measured_is_refused_with_the_reason) {
    struct problem problem = block(2, 1.1, PDBOND_CALIBRATION_CONTINUUM);
    assert_unmeasurable(&problem, PDBOND_ERROR_ARGUMENT, "diagonal");
    problem.horizon = 16;
    assert_unmeasurable(&problem, PDBOND_ERROR_LIMIT, "spans too many nodes, 16");
    problem.horizon = 3;
    struct points points = scattered_points(&problem, 0.2);
    problem.points = &points;
    assert_unmeasurable(&problem, PDBOND_ERROR_UNSUPPORTED, "in a cloud");
    points_free(&points);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_toughness_is_that_of_a_strip_solved_node_by_node),
        cmocka_unit_test(units_thickness_and_modulus_do_not_matter),
        cmocka_unit_test(exchanging_the_spacings_exchanges_the_axes),
        cmocka_unit_test(griffith_is_discrete_with_one_factor_on_the_thresholds),
        cmocka_unit_test(unequal_spacings_get_the_fracture_energy_on_each_axis),
        cmocka_unit_test(it_warns_where_one_factor_cannot_serve),
        cmocka_unit_test(each_of_many_materials_gets_the_thresholds_that_it_has_alone),
        cmocka_unit_test(a_checkpoint_resumes_only_under_its_own_calibration),
        cmocka_unit_test(what_cannot_be_measured_is_refused_with_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

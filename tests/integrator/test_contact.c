/* Contact among nodes. */
#include "support/suite.h"

/* The motion is chaotic, so each step is checked from the library's own positions. */
TEST(flying_fragments_feel_the_forces_of_a_search_over_all_pairs) {
    for (int variant = 0; variant < VARIANTS; variant++) {
        struct problem problem = variant_block(variant, 10, variant & IN_3D ? 4 : 10, 3);
        problem.velocity_noise = 0.08;
        problem.time_step = 0.25;
        const double radius = variant & BY_ENERGY ? 1.6 : 0.9;
        struct body body = make_variant(&problem, variant);
        assert_ok(pdbond_integrator_set_contact(body.integrator, radius, 0.5));
        launch(&body, SLAB(0, 0, 4), VECTOR(0.2));
        const double momentum = read_momentum(&body, EVERYWHERE, 0);
        int touching = 0;
        for (int n = 0; n < 200; n++) {
            double *expected = read_field(&body, PDBOND_FIELD_VELOCITY);
            for (int64_t k = 0; k < body.node_count * body.dimension; k++)
                expected[k] += body.plain->force[k] / 8;
            advance(&body, 1);
            move_plain_to_body(&body);
            const double energy = plain_repel(body.plain, radius, 0.5, NULL);
            for (int64_t k = 0; k < body.node_count * body.dimension; k++)
                expected[k] += body.plain->force[k] / 8;
            double *v = read_field(&body, PDBOND_FIELD_VELOCITY);
            assert_arrays_close("velocity", body.node_count * body.dimension, v, expected, 1e-12);
            assert_within(read_quantity(&body, PDBOND_QUANTITY_CONTACT_ENERGY), energy, 1e-13);
            touching += energy > 0;
            free(v);
            free(expected);
        }
        assert_true(touching > 100);
        assert_true(read_break_count(&body) > body.plain->bond_count / 2);
        assert_close(read_momentum(&body, EVERYWHERE, 0), momentum, 1e-13);
        body_destroy(&body);
    }
}

static struct body make_cut_block(int variant) {
    struct problem problem = elastic_block(variant, 6, 12, 3);
    problem_add_slit(&problem, 0, 6, 6);
    return make_variant(&problem, variant);
}

TEST(a_cut_body_at_rest_feels_nothing_at_any_radius) {
    for (int variant = 0; variant < VARIANTS; variant++) {
        struct body body = make_cut_block(variant);
        assert_ok(pdbond_integrator_set_contact(body.integrator, variant & BY_ENERGY ? 2.1 : 0, 1));
        advance(&body, 5);
        assert_within(read_quantity(&body, PDBOND_QUANTITY_KINETIC_ENERGY), 0, 0);
        assert_within(read_quantity(&body, PDBOND_QUANTITY_CONTACT_ENERGY), 0, 0);
        body_destroy(&body);
    }
}

TEST(crack_faces_push_apart_and_pass_through_once_contact_is_off) {
    for (int run = 0; run < 2 * GEOMETRIES; run++) {
        struct body body = make_cut_block(run % GEOMETRIES);
        const struct slab upper = SLAB(1, 6, 12);
        const double mass = slab_volume(&body, upper);
        assert_ok(pdbond_integrator_set_contact(body.integrator, 1.3, 1));
        launch(&body, upper, VECTOR(0, 0.01));
        advance(&body, 100);
        assert_close(read_momentum(&body, upper, 1), 0.01 * mass, 1e-12);
        launch(&body, upper, VECTOR(0, -0.02));
        if (run >= GEOMETRIES)
            assert_ok(pdbond_integrator_set_contact(body.integrator, 0, 0));
        advance(&body, 250);
        /* Equal elastic bodies swap velocities, less what they keep as vibration. */
        assert_within(read_momentum(&body, upper, 1) / (0.01 * mass), run < GEOMETRIES ? 0 : -1,
                      0.1);
        assert_close(read_momentum(&body, EVERYWHERE, 1), -0.01 * mass, 1e-12);
        assert_within(read_quantity(&body, PDBOND_QUANTITY_CONTACT_ENERGY), 0, 0);
        body_destroy(&body);
    }
}

static bool in_gap(const struct problem *problem, const double *x) {
    (void)problem;
    return x[0] > 8 && x[0] < 13;
}

TEST(two_bodies_from_beyond_the_horizon_collide_and_bounce) {
    for (int variant = 0; variant <= IN_3D; variant++) {
        struct problem problem = elastic_block(variant, 21, 4, 3);
        problem.hole = in_gap;
        struct body body = make_variant(&problem, variant);
        const struct slab left = SLAB(0, 0, 8), right = SLAB(0, 13, 21);
        assert_ok(pdbond_integrator_set_contact(body.integrator, 0, 1));
        launch(&body, left, VECTOR(0.02));
        const double momentum = read_momentum(&body, left, 0), energy = read_balance(&body);
        const double step = read_quantity(&body, PDBOND_QUANTITY_TIME_STEP);
        advance(&body, (int64_t)(5 / 0.02 / step));
        assert_within(read_momentum(&body, right, 0), 0, 0);
        advance(&body, (int64_t)(60 / step));
        assert_close(read_momentum(&body, right, 0), momentum, 0.05);
        assert_close(read_balance(&body), energy, 0.01);
        body_destroy(&body);
    }
}

TEST(nodes_driven_onto_each_other_stay_finite) {
    struct body body = make_cut_block(0);
    assert_ok(pdbond_integrator_set_contact(body.integrator, 0, 1));
    constrain_displacement(&body, 3, SLAB(1, 0, 6), VECTOR(0));
    const int64_t upper = constrain_displacement(&body, 3, SLAB(1, 6, 12), VECTOR(0, -1));
    advance(&body, 3);
    assert_close(read_quantity(&body, PDBOND_QUANTITY_CONTACT_ENERGY), 6 * 0.5, 1e-8);
    assert_true(isfinite(read_force(&body, upper, 1)));
    body_destroy(&body);
}

TEST(contact_shortens_the_stable_step_and_bad_settings_do_not) {
    struct body body = make_cut_block(0);
    const double stable = plain_stable_step(body.plain);
    assert_invalid(pdbond_integrator_set_contact(body.integrator, -1, 1), "radius:");
    assert_invalid(pdbond_integrator_set_contact(body.integrator, 3.2, 1), "horizon");
    assert_invalid(pdbond_integrator_set_contact(body.integrator, 1, NAN), "stiffness:");
    assert_invalid(pdbond_integrator_set_contact(NULL, 1, 1), "integrator:");
    assert_close(read_quantity(&body, PDBOND_QUANTITY_STABLE_TIME_STEP), stable, 1e-9);
    set_step_fraction(&body, 0.9);
    assert_ok(pdbond_integrator_set_contact(body.integrator, 0, 5));
    assert_true(warned(PDBOND_WARNING_TIME_STEP));
    assert_close(read_quantity(&body, PDBOND_QUANTITY_STABLE_TIME_STEP),
                 sqrt(2 / (2 / (stable * stable) + 10)), 1e-9);
    body_destroy(&body);
}

/* If such a pair's spring began loaded, half as much energy as the grips' work would appear. */
TEST(a_bond_that_breaks_in_compression_leaves_its_pair_just_touching) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct problem problem = variant_block(variant, 10, 10, 3);
        problem.break_in_compression = true;
        problem.critical_stretch = 0.002;
        problem.time_step = 0.1;
        struct body body = make_variant(&problem, variant);
        assert_ok(pdbond_integrator_set_contact(body.integrator, 0, 1));
        constrain_velocity(&body, AXIS_Y, SLAB(1, 9, 11), VECTOR(0, -2e-4));
        constrain_velocity(&body, AXIS_Y, SLAB(1, -1, 1), VECTOR(0, 2e-4));
        test_bonds(&body);
        const double before = read_balance(&body);
        advance(&body, 1000);
        const double work = read_quantity(&body, PDBOND_QUANTITY_EXTERNAL_WORK);
        assert_true(read_quantity(&body, PDBOND_QUANTITY_RELEASED_ENERGY) > 0.1 * work);
        assert_true(read_quantity(&body, PDBOND_QUANTITY_CONTACT_ENERGY) > 0);
        assert_within(read_balance(&body), before, 1e-3 * work);
        body_destroy(&body);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flying_fragments_feel_the_forces_of_a_search_over_all_pairs),
        cmocka_unit_test(a_cut_body_at_rest_feels_nothing_at_any_radius),
        cmocka_unit_test(crack_faces_push_apart_and_pass_through_once_contact_is_off),
        cmocka_unit_test(two_bodies_from_beyond_the_horizon_collide_and_bounce),
        cmocka_unit_test(nodes_driven_onto_each_other_stay_finite),
        cmocka_unit_test(a_bond_that_breaks_in_compression_leaves_its_pair_just_touching),
        cmocka_unit_test(contact_shortens_the_stable_step_and_bad_settings_do_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

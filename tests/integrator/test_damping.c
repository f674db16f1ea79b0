/* Viscous damping, against the closed forms of a body that moves as one. */
#include "support/specimen.h"

static struct specimen make_damped(int variant, double rate) {
    struct problem problem = elastic_block(variant, 6, 5, 3);
    problem.density = 3;
    problem.time_step = 0.1;
    struct specimen s = make_specimen(&problem, variant);
    assert_ok(pdbond_integrator_set_damping(s.integrator, rate));
    return s;
}

TEST(free_components_decay_exponentially_and_driven_ones_do_not) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct specimen s = make_damped(variant, 0.1);
        const double mass = 3 * slab_volume(&s, EVERYWHERE);
        launch(&s, EVERYWHERE, VECTOR(2));
        drive(&s, AXIS_Y, EVERYWHERE, VECTOR(0, 1));
        advance(&s.body, 100);
        assert_close(read_momentum(&s, EVERYWHERE, 0), 2 * mass * exp(-1), 1e-5);
        assert_close(read_momentum(&s, EVERYWHERE, 1), mass, 1e-14);
        assert_close(read_quantity(&s.body, PDBOND_QUANTITY_DAMPED_ENERGY),
                     2 * mass * (1 - exp(-2)), 1e-5);
        assert_close(read_balance(&s), 2.5 * mass, 1e-12);

        assert_ok(pdbond_integrator_set_damping(s.integrator, 0));
        advance(&s.body, 100);
        assert_close(read_momentum(&s, EVERYWHERE, 0), 2 * mass * exp(-1), 1e-5);
        specimen_destroy(&s);
    }
}

TEST(a_loaded_body_nears_its_terminal_velocity) {
    struct specimen s = make_damped(AS_CLOUD, 0.1);
    add_load(&s, PDBOND_LOAD_TOTAL_FORCE, EVERYWHERE, VECTOR(0.5));
    advance(&s.body, 300);
    assert_close(read_momentum(&s, EVERYWHERE, 0), 0.5 / 0.1 * (1 - exp(-3)), 1e-4);
    specimen_destroy(&s);
}

TEST(any_rate_is_stable) {
    const double rates[] = {1e3, 1e300};
    for (int k = 0; k < COUNT(rates); k++) {
        struct specimen s = make_damped(0, rates[k]);
        launch(&s, EVERYWHERE, VECTOR(2));
        advance(&s.body, 10);
        assert_within(read_momentum(&s, EVERYWHERE, 0), 0, 1e-20);
        assert_close(read_quantity(&s.body, PDBOND_QUANTITY_DAMPED_ENERGY), 180, 1e-12);
        specimen_destroy(&s);
    }
}

TEST(a_bad_rate_is_refused) {
    struct specimen s = make_damped(0, 0);
    assert_invalid(pdbond_integrator_set_damping(s.integrator, -1), "rate:");
    assert_invalid(pdbond_integrator_set_damping(s.integrator, NAN), "rate:");
    assert_invalid(pdbond_integrator_set_damping(s.integrator, INFINITY), "rate:");
    assert_invalid(pdbond_integrator_set_damping(NULL, 1), "integrator:");
    specimen_destroy(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(free_components_decay_exponentially_and_driven_ones_do_not),
        cmocka_unit_test(a_loaded_body_nears_its_terminal_velocity),
        cmocka_unit_test(any_rate_is_stable),
        cmocka_unit_test(a_bad_rate_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

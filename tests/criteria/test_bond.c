/* The law of a single bond. */
#include "criteria/reference.h"

static double stretch_of(int dimension, const double *xi, const double *eta) {
    double stretch = NAN;
    assert_ok(pdbond_bond_stretch(dimension, xi, eta, &stretch));
    return stretch;
}

static void stretch_is_the_relative_extension_in_any_unit(void **state) {
    (void)state;
    const double units[] = {1e-300, 1e-9, 1, 1e300};
    for (int i = 0; i < COUNT(units); i++) {
        const double u = units[i];
        /* Lengths 5 to 13, and 3 to 7. */
        assert_close(stretch_of(2, (double[]){3 * u, 4 * u}, (double[]){2 * u, 8 * u}), 1.6, 1e-15);
        assert_close(stretch_of(3, (double[]){u, 2 * u, 2 * u}, (double[]){u, u, 4 * u}), 4.0 / 3,
                     1e-15);
    }
}

static void small_strains_lose_no_digits(void **state) {
    (void)state;
    const double xi[] = {0.1, 0.2, 0.3};
    assert_true(stretch_of(3, xi, (double[]){0, 0, 0}) == 0);
    assert_close(stretch_of(3, xi, (double[]){1e-21, 2e-21, 3e-21}), 1e-20, 1e-15);
    assert_close(stretch_of(2, (double[]){1, 0}, (double[]){0, 1e-10}), 0.5e-20, 1e-15);
    assert_within(stretch_of(2, (double[]){3, 4}, (double[]){-7, -1}), 0, 1e-15); /* a rotation */
}

static void force_and_energy_of_a_known_bond(void **state) {
    (void)state;
    double force[3] = {0, 0, UNTOUCHED}, energy = NAN;
    assert_ok(pdbond_bond_force(10, 0.5, 2, (double[]){3, 4}, (double[]){2, 8}, force));
    assert_close(force[0], 8.0 * 5 / 13, 1e-15);
    assert_close(force[1], 8.0 * 12 / 13, 1e-15);
    assert_true(force[2] == UNTOUCHED);
    assert_ok(pdbond_bond_energy(10, 0.5, 5, 1.6, &energy));
    assert_close(energy, 32, 1e-15);
}

static void coincident_ends_give_no_force(void **state) {
    (void)state;
    const double xi[] = {0.1, 0.2, 0.3}, eta[] = {-0.1, -0.2, -0.3};
    double force[3] = {1, 1, 1};
    assert_true(stretch_of(3, xi, eta) == -1);
    assert_ok(pdbond_bond_force(1, 1, 3, xi, eta, force));
    assert_true(force[0] == 0 && force[1] == 0 && force[2] == 0);
}

static void check_gradient(const shape *s, int d, double sign) {
    const double h = s->horizon, c = 3e7, step = 1e-6 * h;
    const double xi[] = {0.3 * h, -0.4 * h, d == 3 ? 0.2 * h : 0};
    const double length = hypot(hypot(xi[0], xi[1]), xi[2]), omega = shape_value(s, length);
    const double eta[] = {0.1 * h * sign, -0.05 * h * sign, 0.07 * h};
    double force[3];
    assert_ok(pdbond_bond_force(c, omega, d, xi, eta, force));
    for (int k = 0; k < d; k++) {
        double energy[2];
        for (int side = 0; side < 2; side++) {
            double moved[] = {eta[0], eta[1], eta[2]};
            moved[k] += side ? step : -step;
            assert_ok(
                pdbond_bond_energy(c, omega, length, stretch_of(d, xi, moved), &energy[side]));
        }
        assert_close(force[k], (energy[1] - energy[0]) / (2 * step), 1e-8);
    }
}

static void force_is_the_gradient_of_energy(void **state) {
    (void)state;
    for (int i = 0; i < COUNT(shapes); i++)
        for (int d = 2; d <= 3; d++) {
            check_gradient(&shapes[i], d, 1);
            check_gradient(&shapes[i], d, -1);
        }
}

static void critical_stretch_stores_the_critical_energy(void **state) {
    (void)state;
    double stretch = NAN;
    assert_ok(pdbond_bond_critical_stretch(10, 0.5, 5, 32, &stretch));
    assert_close(stretch, 1.6, 1e-15);
    assert_ok(pdbond_bond_critical_stretch(1e300, 1e100, 2, 1e200, &stretch));
    assert_close(stretch, 1e-100, 1e-15); /* although c omega overflows */
    assert_ok(pdbond_bond_critical_stretch(10, 0, 5, 32, &stretch));
    assert_true(stretch == INFINITY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stretch_is_the_relative_extension_in_any_unit),
        cmocka_unit_test(small_strains_lose_no_digits),
        cmocka_unit_test(force_and_energy_of_a_known_bond),
        cmocka_unit_test(coincident_ends_give_no_force),
        cmocka_unit_test(force_is_the_gradient_of_energy),
        cmocka_unit_test(critical_stretch_stores_the_critical_energy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

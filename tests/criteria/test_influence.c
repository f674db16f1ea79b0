/* Values and moments of the influence functions. */
#include "criteria/reference.h"

static double value_of(const shape *s, double length) {
    double value = NAN;
    assert_ok(pdbond_influence_value(s->kind, s->alpha, s->beta, s->horizon, length, &value));
    return value;
}

static double integrate(formula f, double horizon, int32_t order) {
    double moment = NAN;
    assert_ok(pdbond_custom_influence_moment(formula_callback, &f, horizon, order, &moment));
    return moment;
}

static void values_follow_the_definitions(void **state) {
    (void)state;
    for (const shape *s = shapes; s < shapes + COUNT(shapes); s++)
        for (int i = 1; i <= 30; i++) {
            const double length = i * s->horizon / 20, expected = shape_value(s, length);
            assert_within(value_of(s, length), expected, 1e-13 * fmax(expected, s->beta));
        }
}

/* The leading term at q = 1 - p is C(2n - 1, n) p^n. */
static void polynomials_keep_their_digits_near_the_horizon(void **state) {
    (void)state;
    const double leading[] = {1, 3, 10, 35}, p = 0x1p-26;
    for (int n = 1; n <= 4; n++) {
        const shape s = {PDBOND_INFLUENCE_LINEAR + n - 1, 0, 1, 3};
        assert_close(value_of(&s, 3 * (1 - p)), leading[n - 1] * pow(p, n), 3 * p);
    }
}

static void polynomials_vanish_at_the_horizon_in_any_unit(void **state) {
    (void)state;
    for (int n = 0; n < 4; n++)
        for (int decade = -9; decade <= 3; decade++) {
            const double unit = pow(10, decade);
            const shape s = {PDBOND_INFLUENCE_LINEAR + n, 0, 1, 0.3 * unit};
            assert_true(value_of(&s, 3 * (0.1 * unit)) == 0);
            assert_true(value_of(&s, s.horizon * (1 - 5e-10)) == 0);
            assert_true(value_of(&s, s.horizon * (1 - 2e-9)) > 0);
        }
}

static void moments_match_integration_term_by_term(void **state) {
    (void)state;
    const double terms[][8] = {
        {1}, {1}, {1, -1}, {1, 0, -3, 2}, {1, 0, 0, -10, 15, -6}, {1, 0, 0, 0, -35, 84, -70, 20}};
    for (int i = 0; i < COUNT(shapes); i++)
        for (int k = 2; k <= 5; k++) {
            shape s = shapes[i];
            double expected = 0, moment = NAN;
            for (int j = 0; j < 8; j++)
                expected += terms[s.kind][j] / (k + j + 1 - s.alpha);
            expected *= s.beta * pow(s.horizon, k + 1 - s.alpha);
            assert_ok(pdbond_influence_moment(s.kind, s.alpha, s.beta, s.horizon, k, &moment));
            assert_close(moment, expected, 1e-12);
            assert_ok(pdbond_custom_influence_moment(shape_callback, &s, s.horizon, k, &moment));
            assert_close(moment, expected, 1e-10);
        }
}

static void singular_powers_integrate(void **state) {
    (void)state;
    const double gaps[] = {0.7, 0.3, 0.1, 0.01, 0.001}, horizons[] = {1e-9, 1, 1e3};
    for (int k = 0; k <= 4; k++)
        for (int i = 0; i < COUNT(gaps); i++)
            for (int j = 0; j < COUNT(horizons); j++) {
                shape s = {PDBOND_INFLUENCE_POWER, k + 1 - gaps[i], 1, horizons[j]};
                const double gap = k + 1 - s.alpha;
                double moment = NAN;
                assert_ok(
                    pdbond_custom_influence_moment(shape_callback, &s, s.horizon, k, &moment));
                assert_close(moment, pow(s.horizon, gap) / gap, 1e-10);
            }
}

static double two_powers(double r) {
    return pow(r, -2.95) + 5 * pow(r, -2.9);
}
static double power_times_log(double r) {
    return -log(r) * pow(r, -2.9);
}
static double tapered_power(double r) {
    return (1 - r) * pow(r, -2.9);
}
static double capped_power(double r) {
    return pow(fmax(r, 1e-20), -2.9);
}
static double narrow_bell(double r) {
    return exp(-pow((r - 0.7) / 1e-3, 2));
}
static double core_bell(double r) {
    return exp(-1e6 * r * r);
}
static double half_circle(double r) {
    return sqrt(1 - r * r);
}
static double staircase(double r) {
    return floor(1000 * r);
}

static void awkward_functions_integrate(void **state) {
    (void)state;
    assert_close(integrate(two_powers, 1, 2), 70, 1e-10);
    assert_close(integrate(power_times_log, 1, 2), 100, 1e-10);
    assert_close(integrate(tapered_power, 1, 2), 10 - 1 / 1.1, 1e-10);
    assert_close(integrate(capped_power, 1, 2), 9.9 + 0.01 / 3, 1e-10);
    assert_close(integrate(narrow_bell, 1, 1), 0.7e-3 * sqrt(PI), 1e-10);
    assert_close(integrate(core_bell, 1, 3), 0.5e-12, 1e-10);
    assert_close(integrate(half_circle, 1, 2), PI / 16, 1e-10);
    assert_close(integrate(staircase, 1, 0), 499.5, 1e-10);
}

static double edge;
static double jump(double r) {
    return r < edge ? 1 : 0;
}
static double kink(double r) {
    return fabs(r - edge);
}

static void jumps_and_kinks_integrate_wherever_they_lie(void **state) {
    (void)state;
    const double special[] = {1, 0.5, 0.5 + 1e-7, 0.75 - 1e-8, 1 - 1e-7, 1e-5};
    for (int i = 0; i < 100; i++) {
        edge = i < COUNT(special) ? special[i] : fmod(i * 0.6180339887, 1);
        assert_close(integrate(jump, 1, 2), pow(edge, 3) / 3, 1e-10);
        assert_close(integrate(kink, 1, 2), 0.25 - edge / 3 + pow(edge, 4) / 6, 1e-10);
    }
}

static double hidden_divergence(double r) {
    return pow(r, -2.9) + 1e-6 * pow(r, -3);
}
static double slow_divergence(double r) {
    return pow(r, -3) / (1 - log(r));
}
static double noise(double r) {
    return (double)((uint64_t)(r * 0x1p53) % 1009);
}

static void divergence_is_reported(void **state) {
    (void)state;
    double moment = UNTOUCHED;
    const double alphas[] = {3, 3.001, 3.5, 6, 12, 40};
    for (int i = 0; i < COUNT(alphas); i++) {
        shape s = {PDBOND_INFLUENCE_POWER, alphas[i], 1, 1e-3};
        assert_fails(pdbond_custom_influence_moment(shape_callback, &s, s.horizon, 2, &moment),
                     PDBOND_ERROR_NOT_CONVERGED, "function: its moment of order 2 diverges");
    }
    formula others[] = {hidden_divergence, slow_divergence, noise};
    for (int i = 0; i < COUNT(others); i++)
        assert_fails(pdbond_custom_influence_moment(formula_callback, &others[i], 1, 2, &moment),
                     PDBOND_ERROR_NOT_CONVERGED, "function: ");
    assert_true(moment == UNTOUCHED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_follow_the_definitions),
        cmocka_unit_test(polynomials_keep_their_digits_near_the_horizon),
        cmocka_unit_test(polynomials_vanish_at_the_horizon_in_any_unit),
        cmocka_unit_test(moments_match_integration_term_by_term),
        cmocka_unit_test(singular_powers_integrate),
        cmocka_unit_test(awkward_functions_integrate),
        cmocka_unit_test(jumps_and_kinks_integrate_wherever_they_lie),
        cmocka_unit_test(divergence_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

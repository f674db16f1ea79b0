/* The paper's theorems: when the criteria agree, and which bonds break first when they do not. */
#include "criteria/reference.h"

#define POWER PDBOND_INFLUENCE_POWER

/* A bond's energy at stretch s0, over wc. Above 1 the energy criterion breaks it first. */
static double energy_ratio(pdbond_model model, const shape *s, double length) {
    double moment = NAN, wc = NAN, energy = NAN;
    assert_ok(pdbond_influence_moment(s->kind, s->alpha, s->beta, s->horizon,
                                      dimension_of(model) + 1, &moment));
    assert_ok(pdbond_convert_toughness(model, 1, s->horizon, moment, 5,
                                       PDBOND_PROPERTY_CRITICAL_STRETCH, 0.25,
                                       PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY, &wc));
    assert_ok(pdbond_bond_energy(5, fmax(shape_value(s, length), 0), length, 0.25, &energy));
    return energy / wc;
}

static double crossover(pdbond_model model, double alpha, double horizon) {
    double length = NAN;
    int64_t count = 0;
    assert_ok(pdbond_crossover_lengths(model, POWER, alpha, horizon, 1, &length, &count));
    assert_int_equal(count, 1);
    return length;
}

static void criteria_agree_exactly_for_beta_over_r(void **state) {
    (void)state;
    for (int i = 0; i < COUNT(shapes); i++) {
        shape s = shapes[i];
        int32_t builtin = -1, custom = -1;
        assert_ok(pdbond_criteria_equivalent(s.kind, s.alpha, &builtin));
        assert_ok(pdbond_custom_criteria_equivalent(shape_callback, &s, s.horizon, &custom));
        assert_int_equal(builtin, s.alpha == 1);
        assert_int_equal(custom, s.alpha == 1);
        for (int m = 0; m < COUNT(models); m++) {
            double gap = 0;
            for (int j = 1; j <= 20; j++)
                gap = fmax(gap, fabs(energy_ratio(models[m], &s, j * s.horizon / 20) - 1));
            assert_true(builtin ? gap < 1e-14 : gap > 0.1);
        }
    }
}

static double nearly_inverse(double r) {
    return pow(r, -1 - 1e-9);
}
static double inverse_with_a_core(double r) {
    return 1 / fmax(r, 1e-6);
}
static double inverse_inside(double r) {
    return r < 1 ? 3 / r : 0;
}

static void near_misses_are_not_equivalent(void **state) {
    (void)state;
    int32_t equivalent = -1;
    assert_ok(pdbond_criteria_equivalent(POWER, nextafter(1, 2), &equivalent));
    assert_int_equal(equivalent, 0);
    formula functions[] = {nearly_inverse, inverse_with_a_core, inverse_inside};
    for (int i = 0; i < COUNT(functions); i++) {
        assert_ok(
            pdbond_custom_criteria_equivalent(formula_callback, &functions[i], 1, &equivalent));
        assert_int_equal(equivalent, functions[i] == inverse_inside);
    }
}

static void powers_change_order_at_the_crossover(void **state) {
    (void)state;
    /* Example 2, in cells. */
    assert_close(crossover(PDBOND_MODEL_PLANE_STRESS, 0, 3), 2.25, 1e-15);
    assert_close(crossover(PDBOND_MODEL_PLANE_STRESS, 2, 3), 2, 1e-15);
    const double alphas[] = {-5, 0, 0.5, 0.9, 1.1, 2, 2.9, 3.9};
    for (int m = 0; m < COUNT(models); m++)
        for (int i = 0; i < COUNT(alphas) && alphas[i] < dimension_of(models[m]) + 1; i++) {
            const shape s = {POWER, alphas[i], 1, 0.2};
            const double d = dimension_of(models[m]), r = crossover(models[m], s.alpha, 0.2);
            assert_close(r, 0.2 * pow((d + 1) / (d + 2 - s.alpha), 1 / (1 - s.alpha)), 1e-14);
            assert_int_equal(energy_ratio(models[m], &s, r * (1 + 1e-9)) > 1, s.alpha < 1);
            assert_int_equal(energy_ratio(models[m], &s, r * (1 - 1e-9)) > 1, s.alpha > 1);
        }
}

/* With x = (1 - alpha) / (d + 1), log(R / delta) = -(1 - x/2 + x^2/3 - ...) / (d + 1). */
static void alpha_near_one_loses_no_accuracy(void **state) {
    (void)state;
    const double offsets[] = {0, 3e-16, -3e-16, 1e-13, -1e-13, 1e-9, -1e-9, 1e-6, -1e-6};
    for (int m = 0; m < COUNT(models); m++)
        for (int i = 0; i < COUNT(offsets); i++) {
            const double alpha = 1 + offsets[i], n = dimension_of(models[m]) + 1,
                         x = (1 - alpha) / n;
            const double expected = exp(-(1 - x / 2 + x * x / 3) / n);
            assert_close(crossover(models[m], alpha, 1), expected, 1e-15);
            if (fabs(offsets[i]) < 1e-10)
                continue;
            double ends[2];
            int64_t count = 0;
            assert_ok(pdbond_broken_lengths(models[m], POWER, alpha, 1, 1, 1, ends, &count));
            assert_close(ends[alpha > 1], expected, 1e-15);
        }
}

static void every_function_crosses_where_the_energies_meet(void **state) {
    (void)state;
    for (int m = 0; m < COUNT(models); m++)
        for (int i = 0; i < COUNT(shapes); i++) {
            shape s = shapes[i];
            double builtin[3], custom[3];
            int64_t count = -1, custom_count = -1;
            assert_ok(pdbond_crossover_lengths(models[m], s.kind, s.alpha, s.horizon, 3, builtin,
                                               &count));
            assert_ok(pdbond_custom_crossover_lengths(models[m], shape_callback, &s, s.horizon, 3,
                                                      custom, &custom_count));
            assert_int_equal(count, s.kind > POWER ? 2 : 1);
            assert_int_equal(custom_count, s.alpha == 1 ? 0 : count);
            for (int j = 0; j < custom_count; j++) {
                assert_close(energy_ratio(models[m], &s, builtin[j]), 1, 1e-12);
                assert_close(custom[j], builtin[j], 1e-10);
            }
        }
}

static void check_extension(pdbond_model model, shape s, double ratio) {
    double ends[2] = {-1, -1}, custom[2] = {-1, -1};
    int64_t count = -1, custom_count = -1;
    assert_ok(pdbond_broken_lengths(model, s.kind, s.alpha, s.horizon, ratio, 1, ends, &count));
    assert_ok(pdbond_custom_broken_lengths(model, shape_callback, &s, s.horizon, ratio, 1, custom,
                                           &custom_count));
    assert_in_range(count, 0, 1);
    assert_int_equal(custom_count, count);
    assert_close(custom[0], ends[0], 1e-10);
    assert_close(custom[1], ends[1], 1e-10);
    for (int j = 0; j < 100; j++) {
        const double r = (j + 0.37) * s.horizon / 100;
        assert_int_equal(r >= ends[0] && r <= ends[1],
                         ratio * ratio * energy_ratio(model, &s, r) >= 1);
    }
    const double d = dimension_of(model);
    if (s.kind <= POWER && s.alpha != 1 && count == 1) {
        const double q = pow((d + 1) / ((d + 2 - s.alpha) * ratio * ratio), 1 / (1 - s.alpha));
        assert_close(ends[s.alpha > 1], fmin(q, 1) * s.horizon, 1e-14);
        assert_true(s.alpha > 1 ? ends[0] == 0 : ends[1] == s.horizon);
    }
}

static void isotropic_extension_breaks_the_bonds_that_reach_wc(void **state) {
    (void)state;
    const double ratios[] = {0, 0.3, 0.6, 0.95, 1.05, 1.3, 4};
    for (int m = 0; m < COUNT(models); m++)
        for (int i = 0; i < COUNT(shapes); i++)
            for (int j = 0; j < COUNT(ratios); j++)
                check_extension(models[m], shapes[i], ratios[j]);
}

static void a_bond_exactly_at_its_threshold_breaks(void **state) {
    (void)state;
    const double thresholds[] = {sqrt(0.75), 1}; /* of the longest bond, for alpha = 0 and 1 */
    for (int alpha = 0; alpha < 2; alpha++) {
        double ends[2];
        int64_t count = -1;
        assert_ok(
            pdbond_broken_lengths(models[2], POWER, alpha, 3, thresholds[alpha], 1, ends, &count));
        assert_int_equal(count, 1);
        assert_within(ends[0], alpha ? 0 : 3, 1e-14);
        assert_true(ends[1] == 3);
        assert_ok(pdbond_broken_lengths(models[2], POWER, alpha, 3, thresholds[alpha] * (1 - 1e-10),
                                        0, NULL, &count));
        assert_int_equal(count, 0);
    }
}

/* For omega = 1 - x, x = R / 0.9, in 2D with delta = 1: (s0 / sc)^2 = x (1 - x) / (0.15 0.9^3). */
static void a_sliver_of_broken_lengths_is_found(void **state) {
    (void)state;
    shape s = {PDBOND_INFLUENCE_LINEAR, 0, 1, 0.9};
    const double half_width = 1e-5, ratio = sqrt(0.15 * pow(0.9, 3) / (0.25 - 1e-10));
    double ends[2];
    int64_t count = -1;
    assert_ok(
        pdbond_custom_broken_lengths(models[1], shape_callback, &s, 1, ratio, 1, ends, &count));
    assert_int_equal(count, 1);
    assert_within(ends[0], 0.9 * (0.5 - half_width), 1e-7);
    assert_within(ends[1], 0.9 * (0.5 + half_width), 1e-7);
}

static double shells(double r) {
    return (int)(r * 6) % 2 ? 1 / r : 0;
}

static void capacity_limits_what_is_written_but_not_the_count(void **state) {
    (void)state;
    formula f = shells;
    double out[5] = {[4] = UNTOUCHED};
    int64_t count = -1;
    assert_ok(
        pdbond_custom_broken_lengths(models[0], formula_callback, &f, 1, 1e200, 2, out, &count));
    assert_int_equal(count, 3);
    for (int i = 0; i < 4; i++)
        assert_close(out[i], (i + 1) / 6.0, 1e-15);
    assert_ok(pdbond_custom_crossover_lengths(models[0], formula_callback, &f, 1, 4, out, &count));
    assert_int_equal(count, 5);
    assert_true(out[4] == UNTOUCHED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(criteria_agree_exactly_for_beta_over_r),
        cmocka_unit_test(near_misses_are_not_equivalent),
        cmocka_unit_test(powers_change_order_at_the_crossover),
        cmocka_unit_test(alpha_near_one_loses_no_accuracy),
        cmocka_unit_test(every_function_crosses_where_the_energies_meet),
        cmocka_unit_test(isotropic_extension_breaks_the_bonds_that_reach_wc),
        cmocka_unit_test(a_bond_exactly_at_its_threshold_breaks),
        cmocka_unit_test(a_sliver_of_broken_lengths_is_found),
        cmocka_unit_test(capacity_limits_what_is_written_but_not_the_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

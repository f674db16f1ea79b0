/* The material handle. */
#include "criteria/reference.h"

#define YOUNGS PDBOND_PROPERTY_YOUNGS_MODULUS
#define MICRO PDBOND_PROPERTY_MICROMODULUS
#define G0 PDBOND_PROPERTY_FRACTURE_ENERGY
#define S0 PDBOND_PROPERTY_CRITICAL_STRETCH
#define WC PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY
#define POWER PDBOND_INFLUENCE_POWER

enum { PROPERTIES = PDBOND_PROPERTY_POISSONS_RATIO + 1 };

static double get(const pdbond_material *material, pdbond_property property) {
    double value = NAN;
    assert_ok(pdbond_material_get(material, property, &value));
    return value;
}

static double stretch_at(const pdbond_material *material, double length) {
    double stretch = NAN;
    assert_ok(pdbond_material_get_critical_stretches(material, 1, &length, &stretch));
    return stretch;
}

/* The glass of the paper's plate, with the influence function chosen last. */
static pdbond_material *glass(void) {
    pdbond_material *m = NULL;
    assert_ok(pdbond_material_create(PDBOND_MODEL_PLANE_STRESS, 1e-3, &m));
    assert_ok(pdbond_material_set(m, G0, 3.8));
    assert_ok(pdbond_material_set(m, YOUNGS, 72e9));
    assert_ok(pdbond_material_set(m, PDBOND_PROPERTY_DENSITY, 2440));
    assert_ok(pdbond_material_set(m, PDBOND_PROPERTY_THICKNESS, 0.5));
    assert_ok(pdbond_material_set_criterion(m, PDBOND_CRITERION_ENERGY));
    assert_ok(pdbond_material_set_influence(m, POWER, 2, 1));
    return m;
}

static void assert_is_glass(const pdbond_material *m) {
    const double s0 = sqrt(2 * PI * 3.8 / (3 * 72e9 * 1e-3));
    const double expected[PROPERTIES] = {72e9,   72e9, 6 * 72e12 / PI, 3.8, s0,
                                         11.4e9, 2440, 1e-3,           0.5, 1.0 / 3};
    for (int i = 0; i < PROPERTIES; i++)
        assert_close(get(m, i), expected[i], 1e-14);
    assert_close(stretch_at(m, 1e-3), sqrt(1.5) * s0, 1e-14);
}

static void any_measure_gives_the_others(void **state) {
    (void)state;
    for (int stiffness = YOUNGS; stiffness <= MICRO; stiffness++)
        for (int toughness = G0; toughness <= WC; toughness++) {
            pdbond_material *m = glass();
            const double modulus = get(m, stiffness), threshold = get(m, toughness);
            assert_ok(pdbond_material_set(m, toughness, threshold));
            assert_ok(pdbond_material_set(m, stiffness, modulus));
            assert_is_glass(m);
            /* What was given stays as given. */
            assert_ok(pdbond_material_set_influence(m, PDBOND_INFLUENCE_CUBIC, 0, 3));
            assert_ok(pdbond_material_set(m, PDBOND_PROPERTY_THICKNESS, 7));
            assert_true(get(m, stiffness) == modulus && get(m, toughness) == threshold);
            pdbond_material_destroy(m);
        }
}

static void what_is_missing_is_named(void **state) {
    (void)state;
    pdbond_material *m = NULL;
    double value = UNTOUCHED;
    const double length = 1;
    assert_ok(pdbond_material_create(PDBOND_MODEL_3D, 2, &m));
    assert_true(get(m, PDBOND_PROPERTY_THICKNESS) == 1 &&
                get(m, PDBOND_PROPERTY_POISSONS_RATIO) == 0.25);
    assert_names(pdbond_material_set(m, PDBOND_PROPERTY_THICKNESS, 2), "value");
    assert_fails(pdbond_material_get(m, PDBOND_PROPERTY_DENSITY, &value), PDBOND_ERROR_STATE,
                 "density");
    assert_fails(pdbond_material_get(m, MICRO, &value), PDBOND_ERROR_STATE, "youngs_modulus");
    assert_fails(pdbond_material_get_critical_stretches(m, 1, &length, &value), PDBOND_ERROR_STATE,
                 "fracture_energy");
    assert_ok(pdbond_material_set(m, G0, PI));
    assert_close(get(m, WC), 0.25, 1e-15); /* needs no stiffness, unlike s0 */
    assert_fails(pdbond_material_get(m, S0, &value), PDBOND_ERROR_STATE, "youngs_modulus");
    assert_true(value == UNTOUCHED);
    assert_ok(pdbond_material_set(m, S0, 0.01));
    assert_true(stretch_at(m, 1) == 0.01);
    assert_ok(pdbond_material_set_criterion(m, PDBOND_CRITERION_NONE));
    assert_true(stretch_at(m, 1) == INFINITY);
    pdbond_material_destroy(m);
    pdbond_material_destroy(NULL);
}

static void critical_stretches_of_powers_match_the_paper(void **state) {
    (void)state;
    const double alphas[] = {-2, -1, 0, 0.5, 1, 1.5, 2, 3, 3.5};
    for (int d = 2; d <= 3; d++)
        for (int i = 0; i < COUNT(alphas) && alphas[i] < d + 1; i++) {
            const double a = alphas[i];
            pdbond_material *m = NULL;
            assert_ok(pdbond_material_create(models[3 - d], 0.2, &m));
            assert_ok(pdbond_material_set(m, YOUNGS, 5));
            assert_ok(pdbond_material_set(m, S0, 0.25));
            assert_ok(pdbond_material_set_influence(m, POWER, a, 1.7));
            assert_ok(pdbond_material_set_criterion(m, PDBOND_CRITERION_ENERGY));
            double values[9];
            for (int j = 0; j < 9; j++)
                values[j] = 0.2 / 3 * sqrt(j + 1);
            assert_ok(pdbond_material_get_critical_stretches(m, 9, values, values));
            for (int j = 0; j < 9; j++)
                assert_close(values[j],
                             0.25 * sqrt((d + 1) / (d + 2 - a) * pow(3 / sqrt(j + 1), 1 - a)),
                             1e-14);
            pdbond_material_destroy(m);
        }
}

/* sc^2 / s0^2 for the six bond lengths of Example 1, at alpha = 0, 1 and 2. */
static void critical_stretches_match_the_table_of_example_1(void **state) {
    (void)state;
    const double r2 = sqrt(2), r5 = sqrt(5), cells[] = {1, r2, 2, r5, 2 * r2, 3};
    const double table[3][6] = {{9.0 / 4, 9 / (4 * r2), 9.0 / 8, 9 / (4 * r5), 9 / (8 * r2), 0.75},
                                {1, 1, 1, 1, 1, 1},
                                {0.5, r2 / 2, 1, r5 / 2, r2, 1.5}};
    pdbond_material *m = glass();
    assert_ok(pdbond_material_set(m, S0, 0.25));
    for (int alpha = 0; alpha < 3; alpha++) {
        assert_ok(pdbond_material_set_influence(m, POWER, alpha, 1));
        for (int i = 0; i < 6; i++)
            assert_close(stretch_at(m, cells[i] * 1e-3 / 3), 0.25 * sqrt(table[alpha][i]), 1e-14);
    }
    pdbond_material_destroy(m);
}

static void bonds_without_stiffness_never_reach_the_critical_energy(void **state) {
    (void)state;
    pdbond_material *m = glass();
    for (int kind = PDBOND_INFLUENCE_LINEAR; kind <= PDBOND_INFLUENCE_SEPTIC; kind++) {
        assert_ok(pdbond_material_set_influence(m, kind, 0, 1));
        assert_true(stretch_at(m, 1e-3 * (1 - 1e-12)) == INFINITY);
        assert_true(stretch_at(m, 1.2e-3) == INFINITY);
        const double builtin = stretch_at(m, 0.4e-3);

        /* Written out in powers of q, it rounds to either side of 0 near the horizon. */
        shape s = {kind, 0, 1, 1e-3};
        assert_ok(pdbond_material_set_custom_influence(m, shape_callback, &s));
        assert_close(stretch_at(m, 0.4e-3), builtin, 1e-10);
        for (int i = 0; i < 50; i++)
            assert_true(stretch_at(m, 1e-3 * (1 - i * 1e-15)) > 1e3 * builtin);
    }
    pdbond_material_destroy(m);
}

static void creation_checks_its_arguments(void **state) {
    (void)state;
    pdbond_material *m = NULL;
    assert_names(pdbond_material_create(3, 1, &m), "model");
    assert_needs_positive(pdbond_material_create(PDBOND_MODEL_3D, bad, &m), "horizon");
    assert_names(pdbond_material_create(PDBOND_MODEL_3D, 1e100, &m), "horizon");
    assert_names(pdbond_material_create(PDBOND_MODEL_3D, 1e-100, &m), "horizon");
    assert_names(pdbond_material_create(PDBOND_MODEL_3D, 1, NULL), "material");
    assert_null(m);

    double value = 1;
    assert_names(pdbond_material_set(NULL, G0, 1), "material");
    assert_names(pdbond_material_get(NULL, G0, &value), "material");
    assert_names(pdbond_material_set_influence(NULL, POWER, 1, 1), "material");
    assert_names(pdbond_material_set_custom_influence(NULL, shape_callback, NULL), "material");
    assert_names(pdbond_material_set_criterion(NULL, PDBOND_CRITERION_NONE), "material");
    assert_names(pdbond_material_set_break_in_compression(NULL, 1), "material");
    assert_names(pdbond_material_get_critical_stretches(NULL, 1, &value, &value), "material");
}

static void failed_setters_change_nothing(void **state) {
    (void)state;
    pdbond_material *m = glass();
    for (int property = 0; property <= PDBOND_PROPERTY_DENSITY; property++)
        assert_needs_positive(pdbond_material_set(m, property, bad), "value");
    assert_needs_positive(pdbond_material_set(m, PDBOND_PROPERTY_THICKNESS, bad), "value");
    assert_names(pdbond_material_set(m, PDBOND_PROPERTY_HORIZON, 1), "property");
    assert_names(pdbond_material_set(m, PDBOND_PROPERTY_POISSONS_RATIO, 0.5), "value");
    assert_names(pdbond_material_set(m, -1, 1), "property");
    assert_invalid(pdbond_material_set_influence(m, POWER, 3.5, 1),
                   "alpha: must be below 3 in 2D, got 3.5");
    assert_names(pdbond_material_set_influence(m, POWER, 3, 1), "alpha");
    assert_names(pdbond_material_set_influence(m, POWER, -500, 1), "alpha");
    assert_needs_finite(pdbond_material_set_influence(m, POWER, bad, 1), "alpha");
    assert_needs_positive(pdbond_material_set_influence(m, POWER, 1, bad), "beta");
    assert_names(pdbond_material_set_influence(m, POWER, 0, 1e-298),
                 "beta"); /* only M_3 underflows */
    assert_names(pdbond_material_set_influence(m, 6, 0, 1), "influence");
    assert_names(pdbond_material_set_custom_influence(m, NULL, NULL), "function");
    shape divergent = {POWER, 3, 1, 1e-3}, nothing = {POWER, 0, 0, 1e-3};
    assert_fails(pdbond_material_set_custom_influence(m, shape_callback, &divergent),
                 PDBOND_ERROR_NOT_CONVERGED, "function: ");
    assert_names(pdbond_material_set_custom_influence(m, shape_callback, &nothing), "function");
    assert_names(pdbond_material_set_criterion(m, 3), "criterion");
    assert_names(pdbond_material_set_break_in_compression(m, 2), "enabled");
    assert_is_glass(m);
    pdbond_material_destroy(m);
}

static double undefined_outside(double r) {
    return r <= 1e-3 ? 1 : NAN;
}

static void failed_getters_change_nothing(void **state) {
    (void)state;
    pdbond_material *m = glass();
    double out[2] = {UNTOUCHED, UNTOUCHED};
    const double lengths[] = {1e-3, 2e-3};
    assert_names(pdbond_material_get(m, PDBOND_PROPERTY_ELASTIC_LIMIT + 1, out), "property");
    assert_names(pdbond_material_get(m, G0, NULL), "value");
    assert_ok(pdbond_material_get_critical_stretches(m, 0, NULL, NULL));
    assert_names(pdbond_material_get_critical_stretches(m, -1, lengths, out), "count");
    assert_names(pdbond_material_get_critical_stretches(m, INT64_MAX, lengths, out), "count");
    assert_names(pdbond_material_get_critical_stretches(m, 2, NULL, out), "lengths");
    assert_names(pdbond_material_get_critical_stretches(m, 2, lengths, NULL), "stretches");
    assert_needs_positive(pdbond_material_get_critical_stretches(m, 2, (double[]){1e-3, bad}, out),
                          "lengths");
    assert_names(pdbond_material_get_critical_stretches(m, 2, (double[]){1e-3, 1e-200}, out),
                 "lengths");
    formula f = undefined_outside;
    assert_ok(pdbond_material_set_custom_influence(m, formula_callback, &f));
    assert_fails(pdbond_material_get_critical_stretches(m, 2, lengths, out), PDBOND_ERROR_CALLBACK,
                 "function: ");
    assert_ok(pdbond_material_set(m, YOUNGS, 1e305));
    assert_names(pdbond_material_get(m, MICRO, out), "youngs_modulus");
    assert_true(out[0] == UNTOUCHED && out[1] == UNTOUCHED);
    pdbond_material_destroy(m);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_measure_gives_the_others),
        cmocka_unit_test(what_is_missing_is_named),
        cmocka_unit_test(critical_stretches_of_powers_match_the_paper),
        cmocka_unit_test(critical_stretches_match_the_table_of_example_1),
        cmocka_unit_test(bonds_without_stiffness_never_reach_the_critical_energy),
        cmocka_unit_test(creation_checks_its_arguments),
        cmocka_unit_test(failed_setters_change_nothing),
        cmocka_unit_test(failed_getters_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

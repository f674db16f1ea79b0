/* Every bad argument is named, and a failed call leaves its outputs alone. */
#include "criteria/reference.h"

#define POWER PDBOND_INFLUENCE_POWER
#define SOLID PDBOND_MODEL_3D
#define PLANE PDBOND_MODEL_PLANE_STRESS
#define YOUNGS PDBOND_PROPERTY_YOUNGS_MODULUS
#define MICRO PDBOND_PROPERTY_MICROMODULUS
#define G0 PDBOND_PROPERTY_FRACTURE_ENERGY
#define WC PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY

static double out[3] = {UNTOUCHED, UNTOUCHED, UNTOUCHED};
static int64_t count = -1;
static int32_t flag = -1;
static shape flat = {PDBOND_INFLUENCE_CONSTANT, 0, 1, 1};

static void assert_untouched(void) {
    assert_true(out[0] == UNTOUCHED && out[1] == UNTOUCHED && out[2] == UNTOUCHED);
    assert_true(count == -1 && flag == -1);
}

static void influence_arguments(void **state) {
    (void)state;
    assert_names(pdbond_influence_value(6, 0, 1, 1, 1, out), "influence");
    assert_names(pdbond_influence_value(-1, 0, 1, 1, 1, out), "influence");
    assert_names(pdbond_influence_value(PDBOND_INFLUENCE_CUBIC, 1, 1, 1, 1, out), "alpha");
    assert_needs_finite(pdbond_influence_value(POWER, bad, 1, 1, 1, out), "alpha");
    assert_needs_positive(pdbond_influence_value(POWER, 1, bad, 1, 1, out), "beta");
    assert_needs_positive(pdbond_influence_value(POWER, 1, 1, bad, 1, out), "horizon");
    assert_needs_positive(pdbond_influence_value(POWER, 1, 1, 1, bad, out), "length");
    assert_names(pdbond_influence_value(POWER, 1, 1, 1, 1, NULL), "value");
    assert_names(pdbond_influence_value(POWER, 2, 1, 1, 1e-200, out), "length");
    assert_names(pdbond_influence_value(POWER, 2, 1e300, 1, 1e-10, out), "beta");
    assert_names(pdbond_influence_value(POWER, -1e308, 1, 1, 1e-9, out), "alpha");

    assert_needs_finite(pdbond_influence_moment(POWER, bad, 1, 1, 2, out), "alpha");
    assert_needs_positive(pdbond_influence_moment(POWER, 1, bad, 1, 2, out), "beta");
    assert_needs_positive(pdbond_influence_moment(POWER, 1, 1, bad, 2, out), "horizon");
    assert_names(pdbond_influence_moment(POWER, 3, 1, 1, 2, out), "alpha");
    assert_names(pdbond_influence_moment(POWER, 0, 1, 1, -1, out), "order");
    assert_names(pdbond_influence_moment(POWER, 0, 1, 1, 2, NULL), "moment");
    assert_invalid(pdbond_influence_moment(POWER, 0, 1, 1e200, 2, out),
                   "horizon: makes the moment overflow");
    assert_invalid(pdbond_influence_moment(POWER, 0, 1, 1e-200, 2, out),
                   "horizon: makes the moment underflow");
    assert_names(pdbond_influence_moment(POWER, 0, 1, 2, INT32_MAX, out), "order");
    assert_names(pdbond_influence_moment(POWER, -500, 1, 1e-3, 2, out), "alpha");

    assert_names(pdbond_custom_influence_moment(NULL, NULL, 1, 2, out), "function");
    assert_needs_positive(pdbond_custom_influence_moment(shape_callback, &flat, bad, 2, out),
                          "horizon");
    assert_names(pdbond_custom_influence_moment(shape_callback, &flat, 1e200, 2, out), "horizon");
    assert_names(pdbond_custom_influence_moment(shape_callback, &flat, 1e-300, 0, out), "horizon");
    assert_names(pdbond_custom_influence_moment(shape_callback, &flat, 1, -1, out), "order");
    assert_names(pdbond_custom_influence_moment(shape_callback, &flat, 1, 2, NULL), "moment");
    assert_untouched();
}

static void conversion_arguments(void **state) {
    (void)state;
    assert_names(pdbond_convert_stiffness(3, 1, 1, YOUNGS, 1, MICRO, out), "model");
    assert_names(pdbond_convert_stiffness(SOLID, 2, 1, YOUNGS, 1, MICRO, out), "thickness");
    assert_needs_positive(pdbond_convert_stiffness(PLANE, bad, 1, YOUNGS, 1, MICRO, out),
                          "thickness");
    assert_needs_positive(pdbond_convert_stiffness(PLANE, 1, bad, YOUNGS, 1, MICRO, out), "moment");
    assert_needs_positive(pdbond_convert_stiffness(PLANE, 1, 1, YOUNGS, bad, MICRO, out), "value");
    assert_names(pdbond_convert_stiffness(PLANE, 1, 1, G0, 1, MICRO, out), "from");
    assert_names(pdbond_convert_stiffness(PLANE, 1, 1, YOUNGS, 1, 99, out), "to");
    assert_names(pdbond_convert_stiffness(PLANE, 1, 1, YOUNGS, 1, MICRO, NULL), "result");
    assert_names(pdbond_convert_stiffness(PLANE, 1, 1e-20, YOUNGS, 1e300, MICRO, out), "value");
    assert_names(pdbond_convert_stiffness(PLANE, 1, 1e-300, YOUNGS, 1e20, MICRO, out), "moment");
    assert_names(pdbond_convert_stiffness(PLANE, 1e300, 1e20, YOUNGS, 1, MICRO, out), "thickness");

    assert_names(pdbond_convert_toughness(-1, 1, 1, 1, 1, G0, 1, WC, out), "model");
    assert_needs_positive(pdbond_convert_toughness(PLANE, bad, 1, 1, 1, G0, 1, WC, out),
                          "thickness");
    assert_needs_positive(pdbond_convert_toughness(PLANE, 1, bad, 1, 1, G0, 1, WC, out), "horizon");
    assert_needs_positive(pdbond_convert_toughness(PLANE, 1, 1, bad, 1, G0, 1, WC, out), "moment");
    assert_needs_positive(pdbond_convert_toughness(PLANE, 1, 1, 1, bad, G0, 1, WC, out),
                          "micromodulus");
    assert_needs_positive(pdbond_convert_toughness(PLANE, 1, 1, 1, 1, G0, bad, WC, out), "value");
    assert_names(pdbond_convert_toughness(PLANE, 1, 1, 1, 1, YOUNGS, 1, WC, out), "from");
    assert_names(pdbond_convert_toughness(PLANE, 1, 1, 1, 1, G0, 1, MICRO, out), "to");
    assert_names(pdbond_convert_toughness(PLANE, 1, 1, 1, 1, G0, 1, WC, NULL), "result");
    assert_names(pdbond_convert_toughness(SOLID, 1, 1e-90, 1, 1, G0, 1, WC, out), "horizon");
    assert_names(pdbond_convert_toughness(SOLID, 1, 1e90, 1, 1, G0, 1, WC, out), "horizon");
    assert_untouched();
}

static void bond_arguments(void **state) {
    (void)state;
    const double v[] = {1, 2, 3}, zero[] = {0, 0, 0}, tiny[] = {1e-300, 0}, huge[] = {1e300, 0};
    assert_names(pdbond_bond_stretch(1, v, v, out), "dimension");
    assert_names(pdbond_bond_stretch(4, v, v, out), "dimension");
    assert_names(pdbond_bond_stretch(3, NULL, v, out), "xi");
    assert_names(pdbond_bond_stretch(3, zero, v, out), "xi");
    assert_names(pdbond_bond_stretch(3, v, NULL, out), "eta");
    assert_names(pdbond_bond_stretch(3, v, v, NULL), "stretch");
    assert_needs_finite(pdbond_bond_stretch(3, (double[]){1, 1, bad}, v, out), "xi");
    assert_needs_finite(pdbond_bond_stretch(3, v, (double[]){1, 1, bad}, out), "eta");
    assert_names(pdbond_bond_stretch(2, tiny, huge, out), "eta");
    assert_names(pdbond_bond_stretch(2, huge, tiny, out), "eta");

    assert_needs_positive(pdbond_bond_force(bad, 1, 3, v, v, out), "micromodulus");
    assert_needs_not_negative(pdbond_bond_force(1, bad, 3, v, v, out), "omega");
    assert_names(pdbond_bond_force(1, 1, 3, zero, v, out), "xi");
    assert_names(pdbond_bond_force(1, 1, 3, v, v, NULL), "force");
    assert_names(pdbond_bond_force(1e300, 1e20, 3, v, v, out), "micromodulus");

    assert_needs_positive(pdbond_bond_energy(bad, 1, 1, 1, out), "micromodulus");
    assert_needs_not_negative(pdbond_bond_energy(1, bad, 1, 1, out), "omega");
    assert_needs_positive(pdbond_bond_energy(1, 1, bad, 1, out), "length");
    assert_needs_not_negative(pdbond_bond_energy(1, 1, 1, bad, out), "stretch");
    assert_names(pdbond_bond_energy(1, 1, 1, 1e200, out), "stretch");
    assert_names(pdbond_bond_energy(1, 1, 1, 1e-200, out), "stretch");
    assert_names(pdbond_bond_energy(1, 1, 1, 1, NULL), "energy");

    assert_needs_positive(pdbond_bond_critical_stretch(bad, 1, 1, 1, out), "micromodulus");
    assert_needs_not_negative(pdbond_bond_critical_stretch(1, bad, 1, 1, out), "omega");
    assert_needs_positive(pdbond_bond_critical_stretch(1, 1, bad, 1, out), "length");
    assert_needs_positive(pdbond_bond_critical_stretch(1, 1, 1, bad, out),
                          "critical_energy_density");
    assert_names(pdbond_bond_critical_stretch(1e-200, 1e-300, 1e-200, 1, out), "omega");
    assert_names(pdbond_bond_critical_stretch(1, 1, 1, 1, NULL), "stretch");
    assert_untouched();
}

static void comparison_arguments(void **state) {
    (void)state;
    assert_names(pdbond_crossover_lengths(3, POWER, 0, 1, 1, out, &count), "model");
    assert_invalid(pdbond_crossover_lengths(PLANE, POWER, 3, 1, 1, out, &count),
                   "alpha: must be below 3 in 2D, got 3");
    assert_invalid(pdbond_broken_lengths(SOLID, POWER, 4, 1, 1, 1, out, &count),
                   "alpha: must be below 4 in 3D, got 4");
    assert_needs_finite(pdbond_crossover_lengths(PLANE, POWER, bad, 1, 1, out, &count), "alpha");
    assert_needs_positive(pdbond_crossover_lengths(PLANE, POWER, 0, bad, 1, out, &count),
                          "horizon");
    assert_names(pdbond_crossover_lengths(PLANE, POWER, 0, 1, -1, out, &count), "capacity");
    assert_names(pdbond_crossover_lengths(PLANE, POWER, 0, 1, 1, NULL, &count), "lengths");
    assert_names(pdbond_crossover_lengths(PLANE, POWER, 0, 1, 1, out, NULL), "count");
    assert_needs_not_negative(pdbond_broken_lengths(PLANE, POWER, 0, 1, bad, 1, out, &count),
                              "stretch_ratio");
    assert_names(pdbond_broken_lengths(PLANE, POWER, 0, 1, 1, INT64_MAX, out, &count), "capacity");
    assert_names(pdbond_broken_lengths(PLANE, POWER, 0, 1, 1, 1, NULL, &count), "intervals");
    assert_names(pdbond_broken_lengths(PLANE, POWER, 0, 1, 1, 1, out, NULL), "count");
    assert_names(pdbond_custom_crossover_lengths(PLANE, NULL, NULL, 1, 1, out, &count), "function");
    assert_names(pdbond_custom_broken_lengths(7, shape_callback, &flat, 1, 1, 1, out, &count),
                 "model");
    assert_names(pdbond_criteria_equivalent(9, 0, &flag), "influence");
    assert_names(pdbond_criteria_equivalent(POWER, 4, &flag), "alpha");
    assert_needs_finite(pdbond_criteria_equivalent(POWER, bad, &flag), "alpha");
    assert_names(pdbond_criteria_equivalent(POWER, 1, NULL), "equivalent");
    assert_names(pdbond_custom_criteria_equivalent(NULL, NULL, 1, &flag), "function");
    assert_needs_positive(pdbond_custom_criteria_equivalent(shape_callback, &flat, bad, &flag),
                          "horizon");
    assert_untouched();
}

/* 1 / R, except that short bonds get the value in the context; 7 there makes it fail. */
static int faulty(void *context, int64_t n, const double *lengths, double *values) {
    const double inner = *(double *)context;
    for (int64_t i = 0; i < n; i++)
        values[i] = lengths[i] < 0.3 ? inner : 1 / lengths[i];
    return inner == 7 ? 7 : 0;
}

static double comb(double r) {
    return (int)(r * 1000) % 2;
}

static void faulty_functions_are_reported(void **state) {
    (void)state;
    double inner[] = {NAN, INFINITY, -1e-6, 7};
    for (int i = 0; i < COUNT(inner); i++) {
        const char *text =
            inner[i] == 7 ? "function: the callback returned 7" : "function: must be";
        const pdbond_status status = PDBOND_ERROR_CALLBACK;
        assert_fails(pdbond_custom_influence_moment(faulty, &inner[i], 1, 2, out), status, text);
        assert_fails(pdbond_custom_criteria_equivalent(faulty, &inner[i], 1, &flag), status, text);
        assert_fails(pdbond_custom_crossover_lengths(PLANE, faulty, &inner[i], 1, 1, out, &count),
                     status, text);
        assert_fails(pdbond_custom_broken_lengths(PLANE, faulty, &inner[i], 1, 1, 1, out, &count),
                     status, text);
    }
    shape nothing = {PDBOND_INFLUENCE_CONSTANT, 0, 0, 1};
    assert_names(
        pdbond_custom_crossover_lengths(PLANE, shape_callback, &nothing, 1, 1, out, &count),
        "function");
    formula f = comb;
    assert_fails(pdbond_custom_broken_lengths(PLANE, formula_callback, &f, 1, 100, 1, out, &count),
                 PDBOND_ERROR_LIMIT, "function: ");
    assert_untouched();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(influence_arguments),
        cmocka_unit_test(conversion_arguments),
        cmocka_unit_test(bond_arguments),
        cmocka_unit_test(comparison_arguments),
        cmocka_unit_test(faulty_functions_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The closed forms of any Poisson's ratio, of thermal strain and of softening. */
#include "support/check.h"

static const double PI = 3.14159265358979323846;

/* The one output of a call, which is its last argument. */
static double output;
#define RESULT(function, ...) (require_ok(function(__VA_ARGS__, &output)), output)

static void require_ok(pdbond_status status) {
    assert_ok(status);
}

TEST(gamma_and_the_thermal_strain) {
    for (int k = -2; k < 4; k++) {
        const double nu = 0.15 * k;
        const double expected[] = {(12 * nu - 3) / (5 - 10 * nu), (4 * nu - 1) / (2 - 4 * nu),
                                   (3 * nu - 1) / (2 - 2 * nu)};
        for (int m = 0; m < 3; m++) {
            const pdbond_model model = (pdbond_model)m;
            assert_close(RESULT(pdbond_mean_stretch_weight, model, nu), expected[m], 1e-13);
            assert_close(RESULT(pdbond_thermal_strain, model, nu, 1e-5, -40),
                         model == PDBOND_MODEL_PLANE_STRAIN ? -4e-4 * (1 + nu) : -4e-4, 1e-14);
        }
    }
    assert_true(RESULT(pdbond_mean_stretch_weight, PDBOND_MODEL_PLANE_STRESS, 1.0 / 3) == 0);
}

/* With omega = 1 in 3D, c = 30 mu / pi delta^4 and s0^2 = 5 G / 9 K delta. */
TEST(conversions_give_the_state_based_solid) {
    const pdbond_model model = PDBOND_MODEL_3D;
    const double nu = 0.4, e = 7, g = 3, delta = 2, bulk = e / (3 - 6 * nu);
    const pdbond_property youngs = PDBOND_PROPERTY_YOUNGS_MODULUS;
    const double plain = e * RESULT(pdbond_bond_based_factor, model, nu, youngs);
    const double c = RESULT(pdbond_convert_stiffness, model, 1, pow(delta, 4) / 4, youngs, plain,
                            PDBOND_PROPERTY_MICROMODULUS);
    assert_close(c, 15 * e / (1 + nu) / (PI * pow(delta, 4)), 1e-14);
    assert_close(bulk * RESULT(pdbond_bond_based_factor, model, nu, PDBOND_PROPERTY_BULK_MODULUS),
                 2 * plain / 3, 1e-14);
    const double s0 = RESULT(pdbond_convert_toughness, model, 1, delta, pow(delta, 5) / 5, c,
                             PDBOND_PROPERTY_FRACTURE_ENERGY, g, PDBOND_PROPERTY_CRITICAL_STRETCH);
    assert_close(s0 / RESULT(pdbond_bond_based_factor, model, nu, PDBOND_PROPERTY_CRITICAL_STRETCH),
                 sqrt(5 * g / (9 * bulk * delta)), 1e-14);
}

TEST(a_softening_bond_spends_what_a_brittle_one_holds) {
    const double limit = 0.002, critical = 0.01;
    const double ends[] = {critical, 0.05, 0.002 + 2.8 * 0.048};
    for (int k = 0; k < 3; k++) {
        const pdbond_softening law = (pdbond_softening)k;
        assert_close(RESULT(pdbond_softening_final_stretch, law, limit, critical), ends[k], 1e-14);
        double work = 0;
        for (int i = 0; i < 20000; i++)
            work += 1e-5 * RESULT(pdbond_softening_force, law, limit, critical, (i + 0.5) * 1e-5);
        assert_close(work, critical * critical / 2, 1e-6);
        assert_true(RESULT(pdbond_softening_force, law, limit, critical, -0.5) == -0.5);

        /* Beyond the critical stretch, a limit does nothing. */
        assert_true(RESULT(pdbond_softening_final_stretch, law, 0.02, critical) == critical);
        assert_true(RESULT(pdbond_softening_force, law, 0.02, critical, 0.015) == 0);
    }
    assert_close(RESULT(pdbond_softening_force, PDBOND_SOFTENING_BILINEAR, limit, critical,
                        limit + 0.3 * 0.048),
                 limit / 4, 1e-13);
}

static double strength_of(double nu, double critical, double limit) {
    return RESULT(pdbond_convert_strength, PDBOND_MODEL_PLANE_STRESS, nu, 5,
                  PDBOND_SOFTENING_BILINEAR, critical, PDBOND_PROPERTY_ELASTIC_LIMIT, limit,
                  PDBOND_PROPERTY_TENSILE_STRENGTH);
}

TEST(the_strength_lies_between_the_brittle_and_the_plastic_one) {
    assert_close(strength_of(1.0 / 3, 0.01, 0.02), 5 * 0.01, 2e-3);
    /* Bonds that never weaken carry 3 E s_e cos^2 each, and those across the bar push back as much
     * as they must. Then the stress tends to 3 E s_e / 2. */
    assert_close(strength_of(1.0 / 3, 1, 1e-4), 1.5 * 5 * 1e-4, 2e-3);
    const double strength = strength_of(0.2, 0.01, 0.001);
    assert_within(strength / (5 * 0.001), 1.4, 0.1);
    assert_close(RESULT(pdbond_convert_strength, PDBOND_MODEL_PLANE_STRESS, 0.2, 5,
                        PDBOND_SOFTENING_BILINEAR, 0.01, PDBOND_PROPERTY_TENSILE_STRENGTH, strength,
                        PDBOND_PROPERTY_ELASTIC_LIMIT),
                 0.001, 1e-6);
}

TEST(a_material_converts_its_strength_likewise) {
    pdbond_material *material;
    assert_ok(pdbond_material_create(PDBOND_MODEL_PLANE_STRESS, 1, &material));
    assert_ok(pdbond_material_set(material, PDBOND_PROPERTY_YOUNGS_MODULUS, 5));
    assert_ok(pdbond_material_set(material, PDBOND_PROPERTY_POISSONS_RATIO, 0.2));
    assert_ok(pdbond_material_set(material, PDBOND_PROPERTY_CRITICAL_STRETCH, 0.01));
    assert_fails(pdbond_material_get(material, PDBOND_PROPERTY_ELASTIC_LIMIT, &output),
                 PDBOND_ERROR_STATE, "needs a strength");
    assert_ok(pdbond_material_set(material, PDBOND_PROPERTY_ELASTIC_LIMIT, 0.001));
    assert_fails(pdbond_material_get(material, PDBOND_PROPERTY_TENSILE_STRENGTH, &output),
                 PDBOND_ERROR_STATE, "needs softening");
    assert_ok(pdbond_material_set_softening(material, PDBOND_SOFTENING_BILINEAR));
    const double strength = RESULT(pdbond_material_get, material, PDBOND_PROPERTY_TENSILE_STRENGTH);
    assert_close(strength, strength_of(0.2, 0.01, 0.001), 1e-9);
    pdbond_material_destroy(material);
}

TEST(an_error_gives_the_range) {
    const double ratios[] = {-1, 0.5, NAN};
    for (int k = 0; k < COUNT(ratios); k++)
        assert_invalid(pdbond_mean_stretch_weight(PDBOND_MODEL_3D, ratios[k], &output),
                       "poissons_ratio: must be above -1 and below 0.5");
    assert_invalid(pdbond_softening_force(PDBOND_SOFTENING_LINEAR, 0.1, 0.2, -2, &output),
                   "at least -1");
    assert_invalid(pdbond_bond_based_factor(PDBOND_MODEL_3D, 0.3, PDBOND_PROPERTY_DENSITY, &output),
                   "a measure of stiffness or toughness");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gamma_and_the_thermal_strain),
        cmocka_unit_test(conversions_give_the_state_based_solid),
        cmocka_unit_test(a_softening_bond_spends_what_a_brittle_one_holds),
        cmocka_unit_test(the_strength_lies_between_the_brittle_and_the_plastic_one),
        cmocka_unit_test(a_material_converts_its_strength_likewise),
        cmocka_unit_test(an_error_gives_the_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

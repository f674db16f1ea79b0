/* The conversions, against the paper's formulas for omega = R^-alpha. */
#include "criteria/reference.h"

static const double youngs = 72e9, g0 = 3.8, delta = 1e-3;

static const pdbond_property stiffnesses[] = {
    PDBOND_PROPERTY_YOUNGS_MODULUS, PDBOND_PROPERTY_BULK_MODULUS, PDBOND_PROPERTY_MICROMODULUS};
static const pdbond_property toughnesses[] = {PDBOND_PROPERTY_FRACTURE_ENERGY,
                                              PDBOND_PROPERTY_CRITICAL_STRETCH,
                                              PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY};

static double moment_of(double alpha, int order) {
    double moment = NAN;
    assert_ok(pdbond_influence_moment(PDBOND_INFLUENCE_POWER, alpha, 1, delta, order, &moment));
    return moment;
}

/* Every measure must give every other, and sc(R) must follow. */
static void check_all(pdbond_model model, double h, double alpha, const double stiffness[3],
                      const double toughness[3]) {
    const int d = dimension_of(model);
    double result = NAN;
    for (int from = 0; from < 3; from++)
        for (int to = 0; to < 3; to++) {
            const double tolerance = from == to ? 0 : 1e-14;
            assert_ok(pdbond_convert_stiffness(model, h, moment_of(alpha, d), stiffnesses[from],
                                               stiffness[from], stiffnesses[to], &result));
            assert_close(result, stiffness[to], tolerance);
            assert_ok(pdbond_convert_toughness(model, h, delta, moment_of(alpha, d + 1),
                                               stiffness[2], toughnesses[from], toughness[from],
                                               toughnesses[to], &result));
            assert_close(result, toughness[to], tolerance);
        }
    for (int i = 1; i <= 5; i++) {
        const double r = i * delta / 5;
        assert_ok(
            pdbond_bond_critical_stretch(stiffness[2], pow(r, -alpha), r, toughness[2], &result));
        assert_close(result,
                     toughness[1] * sqrt((d + 1) / (d + 2 - alpha) * pow(delta / r, 1 - alpha)),
                     1e-14);
    }
}

static const double alphas[] = {-3, -1, 0, 0.5, 1 - 0x1p-40, 1, 1 + 0x1p-40, 2, 2.9375, 3, 3.9375};

static void plane_strain_matches_table_1(void **state) {
    (void)state;
    const double h = 0.004;
    for (int i = 0; alphas[i] < 3; i++) {
        const double a = alphas[i];
        const double c = 16 * (3 - a) * youngs / (5 * PI * h * pow(delta, 3 - a));
        const double s0 = sqrt(5 * (4 - a) * PI * g0 / (16 * (3 - a) * youngs * delta));
        check_all(PDBOND_MODEL_PLANE_STRAIN, h, a, (double[]){youngs, 2 * youngs / 3, c},
                  (double[]){g0, s0, 3 * g0 / (2 * h * pow(delta, 3))});
    }
}

static void plane_stress_matches_table_1(void **state) {
    (void)state;
    const double h = 0.004;
    for (int i = 0; alphas[i] < 3; i++) {
        const double a = alphas[i];
        const double c = 3 * (3 - a) * youngs / (PI * h * pow(delta, 3 - a));
        const double s0 = sqrt((4 - a) * PI * g0 / (3 * (3 - a) * youngs * delta));
        check_all(PDBOND_MODEL_PLANE_STRESS, h, a, (double[]){youngs, youngs, c},
                  (double[]){g0, s0, 3 * g0 / (2 * h * pow(delta, 3))});
    }
}

static void solid_matches_the_3d_formulas(void **state) {
    (void)state;
    const double bulk = 2 * youngs / 3;
    for (int i = 0; i < COUNT(alphas); i++) {
        const double a = alphas[i];
        const double c = 9 * bulk * (4 - a) / (2 * PI * pow(delta, 4 - a));
        const double s0 = sqrt(4 * g0 * (5 - a) / (9 * bulk * (4 - a) * delta));
        check_all(PDBOND_MODEL_3D, 1, a, (double[]){youngs, bulk, c},
                  (double[]){g0, s0, 4 * g0 / (PI * pow(delta, 4))});
    }
}

static void only_the_result_must_be_in_range(void **state) {
    (void)state;
    double wc = NAN;
    assert_ok(pdbond_convert_toughness(PDBOND_MODEL_3D, 1, 1e-100, 1, 1, toughnesses[0], 1e-300,
                                       toughnesses[2], &wc));
    assert_close(wc, 4e100 / PI, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plane_strain_matches_table_1),
        cmocka_unit_test(plane_stress_matches_table_1),
        cmocka_unit_test(solid_matches_the_3d_formulas),
        cmocka_unit_test(only_the_result_must_be_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

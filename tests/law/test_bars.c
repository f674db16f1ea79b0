/* Bars in static tension give back the modulus that was entered. The figures printed are those in
 * docs/discretisation.md. */
#include "support/recipe.h"

static const struct recipe CORRECTED = {.calibration = PDBOND_CALIBRATION_DISCRETE,
                                        .correction = PDBOND_SURFACE_CORRECTION_ENERGY};

static struct problem bar(int d, int64_t width, double horizon, int alpha) {
    struct problem problem = problem_block(3 * width, width, d == 3 ? width : 0, horizon);
    problem.influence = PDBOND_INFLUENCE_POWER;
    problem.alpha = alpha;
    problem.criterion = alpha % 2 ? PDBOND_CRITERION_STRETCH : PDBOND_CRITERION_ENERGY;
    return problem;
}

/* Stress over the strain of the middle third, over E. */
static double bar_modulus(int d, int64_t width, double horizon, int alpha, struct recipe recipe) {
    static const char *const quadratures[] = {"full", "partial", "centroid"};
    static const char *const corrections[] = {"none", "volume", "energy"};
    const struct problem problem = bar(d, width, horizon, alpha);
    struct body body = make_body_by(&problem, recipe);
    double *u = pull_bar(&problem, &body, 1e-6);
    const double modulus = 1e-6 * (double)width / (u[2 * width] - u[width]);
    assert_int_equal(read_break_count(&body), 0);
    print_message("%dD, horizon %g, %s, %s, %s, alpha %d: %.3f E\n", d, horizon,
                  quadratures[recipe.quadrature], recipe.calibration ? "discrete" : "continuum",
                  corrections[recipe.correction], alpha, modulus);
    free(u);
    body_destroy(&body);
    return modulus;
}

TEST(a_2d_bar_30_cells_wide_is_within_2_percent) {
    static const double horizons[] = {3, 4, 6};
    for (int k = 0; k < 9; k++)
        assert_close(bar_modulus(2, 30, horizons[k / 3], k % 3, CORRECTED), 1, 0.02);
}

TEST(a_3d_bar_of_16_by_16_cells_is_within_5_percent) {
    for (int alpha = 0; alpha < 3; alpha++)
        assert_close(bar_modulus(3, 16, 3, alpha, CORRECTED), 1, 0.05);
}

TEST(so_is_one_with_partial_areas_or_centroids) {
    struct recipe recipe = CORRECTED;
    for (int k = 0; k < 6; k++) {
        recipe.quadrature = (pdbond_quadrature)(1 + k / 3);
        assert_close(bar_modulus(2, 30, 3, k % 3, recipe), 1, 0.02);
    }
}

TEST(the_volume_method_is_3_to_4_percent_too_stiff) {
    struct recipe recipe = CORRECTED;
    recipe.correction = PDBOND_SURFACE_CORRECTION_VOLUME;
    for (int alpha = 0; alpha < 3; alpha++)
        assert_within(bar_modulus(2, 30, 3, alpha, recipe), 1.035, 0.01);
}

/* Of the bonds along a bar 30 cells wide, about 3% are missing. */
TEST(an_uncorrected_bar_is_a_little_softer_than_the_effective_modulus) {
    for (int k = 0; k < 6; k++) {
        const struct recipe recipe = {.quadrature = (pdbond_quadrature)(k / 3 * 2)};
        const struct problem problem = bar(2, 2, 3, k % 3);
        struct body body = make_body_by(&problem, recipe);
        const double bulk = read_effective(&body, PDBOND_PROPERTY_YOUNGS_MODULUS, 0);
        assert_within(bar_modulus(2, 30, 3, k % 3, recipe) / bulk, 0.985, 0.015);
        body_destroy(&body);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_2d_bar_30_cells_wide_is_within_2_percent),
        cmocka_unit_test(a_3d_bar_of_16_by_16_cells_is_within_5_percent),
        cmocka_unit_test(so_is_one_with_partial_areas_or_centroids),
        cmocka_unit_test(the_volume_method_is_3_to_4_percent_too_stiff),
        cmocka_unit_test(an_uncorrected_bar_is_a_little_softer_than_the_effective_modulus),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

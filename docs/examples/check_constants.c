/* Unit-tests another code's constants against libpdbond's closed forms. Put your own functions in
 * place of the three below. The exit status is 0 if they agree.
 *
 *     cc check_constants.c $(pkg-config --cflags --libs pdbond) -lm
 */
#include <math.h>
#include <pdbond/criteria.h>
#include <stdio.h>
#include <stdlib.h>

#define PI 3.14159265358979323846

/* The code under test: a 3D solid with the influence function 1 - R / delta. */
static double your_micromodulus(double bulk_modulus, double horizon) {
    return 90 * bulk_modulus / (PI * pow(horizon, 4));
}

static double your_critical_stretch(double bulk_modulus, double fracture_energy, double horizon) {
    return sqrt(2 * fracture_energy / (3 * bulk_modulus * horizon));
}

static double your_critical_energy_density(double fracture_energy, double horizon) {
    return 4 * fracture_energy / (PI * pow(horizon, 4));
}

static void require(pdbond_status status) {
    if (status != PDBOND_OK) {
        (void)fprintf(stderr, "%s\n", pdbond_last_error());
        exit(EXIT_FAILURE);
    }
}

static int differs(const char *name, double yours, double exact) {
    const int agree = fabs(yours - exact) <= 1e-12 * exact;
    printf("%-24s %.12e %.12e %s\n", name, yours, exact, agree ? "agree" : "DIFFER");
    return !agree;
}

int main(void) {
    const double bulk = 48e9, g0 = 3.8, horizon = 1e-3, thickness = 1;
    const pdbond_model model = PDBOND_MODEL_3D;
    double m3 = 0, m4 = 0, c = 0, s0 = 0, wc = 0;
    require(pdbond_influence_moment(PDBOND_INFLUENCE_LINEAR, 0, 1, horizon, 3, &m3));
    require(pdbond_influence_moment(PDBOND_INFLUENCE_LINEAR, 0, 1, horizon, 4, &m4));
    require(pdbond_convert_stiffness(model, thickness, m3, PDBOND_PROPERTY_BULK_MODULUS, bulk,
                                     PDBOND_PROPERTY_MICROMODULUS, &c));
    require(pdbond_convert_toughness(model, thickness, horizon, m4, c,
                                     PDBOND_PROPERTY_FRACTURE_ENERGY, g0,
                                     PDBOND_PROPERTY_CRITICAL_STRETCH, &s0));
    require(pdbond_convert_toughness(model, thickness, horizon, m4, c,
                                     PDBOND_PROPERTY_FRACTURE_ENERGY, g0,
                                     PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY, &wc));

    int failures = differs("micromodulus", your_micromodulus(bulk, horizon), c);
    failures += differs("critical stretch", your_critical_stretch(bulk, g0, horizon), s0);
    failures += differs("critical energy density", your_critical_energy_density(g0, horizon), wc);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

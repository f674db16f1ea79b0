/* Direct integration over the bonds must give back the E and G0 that were entered. */
#include "criteria/reference.h"

static const double youngs = 72e9, g0 = 3.8;

/* The tanh-sinh rule on (0, 1), which needs no care at singular ends. */
enum { HALF = 32, POINTS = 2 * HALF + 1 };
static double node[POINTS], weight[POINTS];

static void make_rule(void) {
    for (int i = 0; i < POINTS; i++) {
        const double step = 0.125, t = (i - HALF) * step, u = PI / 2 * sinh(t);
        node[i] = 1 / (1 + exp(-2 * u));
        weight[i] = step * PI / 4 * cosh(t) / pow(cosh(u), 2);
    }
}

typedef struct {
    pdbond_material *material;
    shape omega;
    int dimension;
    double thickness, micromodulus;
} body;

static body make_body(pdbond_model model, const shape *s) {
    make_rule();
    body b = {NULL, *s, dimension_of(model), model == PDBOND_MODEL_3D ? 1 : 0.004, 0};
    assert_ok(pdbond_material_create(model, s->horizon, &b.material));
    assert_ok(pdbond_material_set(b.material, PDBOND_PROPERTY_YOUNGS_MODULUS, youngs));
    assert_ok(pdbond_material_set(b.material, PDBOND_PROPERTY_FRACTURE_ENERGY, g0));
    assert_ok(pdbond_material_set(b.material, PDBOND_PROPERTY_THICKNESS, b.thickness));
    assert_ok(pdbond_material_set_influence(b.material, s->kind, s->alpha, s->beta));
    assert_ok(pdbond_material_get(b.material, PDBOND_PROPERTY_MICROMODULUS, &b.micromodulus));
    return b;
}

/* The energy that the bonds across unit area of a plane hold as they break: a point at depth z
 * reaches, at distance r, the cap (in 2D the arc) within an angle acos(z / r) of the normal. */
static double crack_energy(const body *b) {
    const shape *s = &b->omega;
    double total = 0;
    for (int i = 0; i < POINTS; i++) {
        const double z = node[i] * s->horizon, span = s->horizon - z;
        for (int j = 0; j < POINTS; j++) {
            const double r = fmin(z + node[j] * span, s->horizon);
            /* Keep clear of the last 1e-9 of the horizon, where a polynomial is cut to 0. */
            const double length = fmin(r, s->horizon * (1 - 2e-9));
            double omega = shape_value(s, length), stretch = NAN;
            if (length > 0.9 * s->horizon) /* where powers of q cancel to noise */
                assert_ok(
                    pdbond_influence_value(s->kind, s->alpha, s->beta, s->horizon, length, &omega));
            assert_ok(pdbond_material_get_critical_stretches(b->material, 1, &length, &stretch));
            const double energy = b->micromodulus * omega * stretch * stretch * length / 2;
            const double cap =
                b->dimension == 3 ? 2 * PI * r * (r - z) : 2 * r * acos(z / r) * b->thickness;
            total += energy * cap * weight[j] * span * weight[i] * s->horizon;
        }
    }
    return total;
}

static void check_crack(body *b) {
    assert_ok(pdbond_material_set_criterion(b->material, PDBOND_CRITERION_STRETCH));
    assert_close(crack_energy(b), g0, 1e-9);
    assert_ok(pdbond_material_set_criterion(b->material, PDBOND_CRITERION_ENERGY));
    assert_close(crack_energy(b), g0, 1e-9);
}

static void a_crack_costs_the_fracture_energy(void **state) {
    (void)state;
    for (int m = 0; m < COUNT(models); m++)
        for (int i = 0; i < COUNT(shapes); i++) {
            body b = make_body(models[m], &shapes[i]);
            check_crack(&b);
            if (b.omega.kind <= PDBOND_INFLUENCE_LINEAR) {
                assert_ok(
                    pdbond_material_set_custom_influence(b.material, shape_callback, &b.omega));
                check_crack(&b);
            }
            pdbond_material_destroy(b.material);
        }
}

/* Under u = s x, classical elasticity stores 3 E s^2, 8 E s^2 / 5 and 3 E s^2 / 2. */
static void isotropic_extension_stores_the_classical_energy(void **state) {
    (void)state;
    const double classical[] = {3, 1.6, 1.5};
    for (int m = 0; m < COUNT(models); m++)
        for (const shape *s = shapes; s < shapes + COUNT(shapes); s++) {
            const body b = make_body(models[m], s);
            double total = 0;
            for (int i = 0; i < POINTS; i++) {
                const double r = node[i] * s->horizon;
                const double shell = b.dimension == 3 ? 4 * PI * r * r : 2 * PI * r * b.thickness;
                total +=
                    b.micromodulus * shape_value(s, r) * r / 4 * shell * weight[i] * s->horizon;
            }
            assert_close(total, classical[m] * youngs, 1e-10);
            pdbond_material_destroy(b.material);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crack_costs_the_fracture_energy),
        cmocka_unit_test(isotropic_extension_stores_the_classical_energy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The influence functions as they are defined, and checks of bad arguments, for the suites of the
 * criteria and the material. "The paper" is Seleson, Stinga and Vaughan, arXiv:2602.12061. */
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include "support/check.h"

#define PI 3.14159265358979323846
#define UNTOUCHED (-77.0)

typedef struct {
    pdbond_influence kind;
    double alpha, beta, horizon;
} shape;

static const shape shapes[] = {
    {PDBOND_INFLUENCE_CONSTANT, 0, 1, 0.2}, {PDBOND_INFLUENCE_POWER, -1, 1, 3},
    {PDBOND_INFLUENCE_POWER, 0.5, 2, 1e-3}, {PDBOND_INFLUENCE_POWER, 1, 7, 1e-3},
    {PDBOND_INFLUENCE_POWER, 2, 1, 1e-3},   {PDBOND_INFLUENCE_POWER, 2.5, 0.1, 40},
    {PDBOND_INFLUENCE_LINEAR, 0, 1, 0.2},   {PDBOND_INFLUENCE_CUBIC, 0, 3, 1e-6},
    {PDBOND_INFLUENCE_QUINTIC, 0, 1, 5},    {PDBOND_INFLUENCE_SEPTIC, 0, 0.5, 0.03}};

static const pdbond_model models[] = {PDBOND_MODEL_3D, PDBOND_MODEL_PLANE_STRAIN,
                                      PDBOND_MODEL_PLANE_STRESS};

static inline int dimension_of(pdbond_model model) {
    return model == PDBOND_MODEL_3D ? 3 : 2;
}

static inline double shape_value(const shape *s, double r) {
    const double q = r / s->horizon;
    const double polynomials[] = {
        1 - q, 1 - 3 * q * q + 2 * pow(q, 3), 1 - 10 * pow(q, 3) + 15 * pow(q, 4) - 6 * pow(q, 5),
        1 - 35 * pow(q, 4) + 84 * pow(q, 5) - 70 * pow(q, 6) + 20 * pow(q, 7)};
    if (s->kind <= PDBOND_INFLUENCE_POWER)
        return s->beta * pow(r, -s->alpha);
    return q < 1 ? s->beta * polynomials[s->kind - PDBOND_INFLUENCE_LINEAR] : 0;
}

/* A pdbond_influence_fn whose context is a shape. */
static inline int shape_callback(void *context, int64_t count, const double *lengths,
                                 double *values) {
    for (int64_t i = 0; i < count; i++)
        values[i] = shape_value(context, lengths[i]);
    return 0;
}

/* A pdbond_influence_fn whose context points to a formula. It fails if asked for R <= 0. */
typedef double (*formula)(double r);

static inline int formula_callback(void *context, int64_t count, const double *lengths,
                                   double *values) {
    for (int64_t i = 0; i < count; i++) {
        if (!(lengths[i] > 0))
            return 1;
        values[i] = (*(formula *)context)(lengths[i]);
    }
    return 0;
}

/* The call fails with a message that starts with the argument's name. */
#define assert_names(call, name)                                                                   \
    do {                                                                                           \
        assert_invalid(call, name ": ");                                                           \
        assert_memory_equal(pdbond_last_error(), name ": ", sizeof(name) + 1);                     \
    } while (0)

/* The same with `bad` set to each of NaN, the infinities, a negative number and, with 5, zero. */
#define assert_rejects(how_many, call, name)                                                       \
    for (int bad_ = 0; bad_ < (how_many); bad_++) {                                                \
        const double bad = (const double[]){NAN, INFINITY, -INFINITY, -2, 0}[bad_];                \
        assert_names(call, name);                                                                  \
    }
#define assert_needs_finite(call, name) assert_rejects(3, call, name)
#define assert_needs_not_negative(call, name) assert_rejects(4, call, name)
#define assert_needs_positive(call, name) assert_rejects(5, call, name)

#endif

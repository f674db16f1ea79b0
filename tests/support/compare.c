#include "compare.h"

#include "alloc.h"
#include "check.h"
#include "make.h"
#include "read.h"
#include "run.h"

void assert_arrays_close(const char *name, int64_t count, const double *actual,
                         const double *expected, double tolerance) {
    double scale = 0;
    for (int64_t k = 0; k < count; k++)
        scale = fmax(scale, fabs(expected[k]));
    assert_true(isfinite(scale));
    for (int64_t k = 0; k < count; k++)
        if (!(fabs(actual[k] - expected[k]) <= tolerance * scale))
            fail_msg("%s[%lld] is %.17g, expected %.17g (largest %g)", name, (long long)k,
                     actual[k], expected[k], scale);
}

void assert_bonds_match(const struct body *body, const struct plain *plain) {
    test_bonds(body);
    const int64_t count = plain->bond_count;
    assert_int_equal(body->node_count, plain->points.count);
    assert_int_equal(pdbond_neighbors_bond_count(body->neighbors), count);
    assert_int_equal(pdbond_neighbors_notched_count(body->neighbors), plain->notched_count);
    int64_t *expected = plain_pairs(plain), *pairs = NEW(int64_t, 2 * count);
    int64_t *steps = NEW(int64_t, count);
    int32_t *states = NEW(int32_t, count);
    assert_ok(pdbond_neighbors_get_pairs(body->neighbors, 0, count, pairs));
    assert_true(!memcmp(pairs, expected, (size_t)count * 2 * sizeof *pairs));
    assert_ok(pdbond_integrator_get_bond_states(body->integrator, count, pairs, states, steps));
    for (int64_t b = 0; b < count; b++)
        if (states[b] != plain->state[b] || (states[b] != PDBOND_BOND_BROKEN && steps[b] != -1))
            fail_msg("bond (%lld, %lld) has state %d and step %lld, expected state %d",
                     (long long)pairs[2 * b], (long long)pairs[2 * b + 1], states[b],
                     (long long)steps[b], plain->state[b]);
    for (int64_t k = 0; k < plain->break_count; k++)
        assert_int_equal(steps[plain->breaks[k].bond], plain->breaks[k].step);
    free(expected);
    free(pairs);
    free(steps);
    free(states);
}

struct entry {
    int64_t step, pair[2];
    double time, length, stretch;
};

static struct entry read_entry(const struct body *body, int64_t k) {
    struct entry entry;
    assert_ok(pdbond_integrator_get_breaks(body->integrator, k, 1, &entry.step, &entry.time,
                                           entry.pair, &entry.length, &entry.stretch));
    return entry;
}

static void assert_logs_match(const struct body *body, const struct plain *plain,
                              double tolerance) {
    assert_int_equal(read_break_count(body), plain->break_count);
    for (int64_t k = 0; k < plain->break_count; k++) {
        const struct plain_break *expected = &plain->breaks[k];
        const struct entry entry = read_entry(body, k);
        assert_int_equal(entry.step, expected->step);
        assert_memory_equal(entry.pair, expected->pair, sizeof entry.pair);
        assert_close(entry.time, (double)expected->step * plain->problem.time_step, 1e-12);
        assert_close(entry.length, plain->length[expected->bond], tolerance);
        assert_close(entry.stretch, expected->stretch, tolerance);
    }
}

void assert_bond_fields_match(const struct body *body, const struct plain *plain,
                              double tolerance) {
    static const char *const names[] = {"length", "weight",    "stretch", "force",      "energy",
                                        "1/sc^2", "stiffness", NULL,      "bond damage"};
    const int64_t count = plain->bond_count;
    int64_t *pairs = plain_pairs(plain);
    double *actual = NEW(double, count);
    for (int f = 0; f < COUNT(names); f++) {
        const pdbond_bond_field field = (pdbond_bond_field)f;
        if (!names[f] || (f > PDBOND_BOND_FIELD_CRITICAL_STRETCH && !plain->bonds))
            continue;
        double *expected = plain_bond_field(plain, field);
        assert_ok(pdbond_integrator_get_bond_field(body->integrator, field, count, pairs, actual));
        /* sc is infinite where omega is 0, and ill-conditioned near there; 1/sc^2 is neither. */
        for (int64_t b = 0; b < count && field == PDBOND_BOND_FIELD_CRITICAL_STRETCH; b++) {
            actual[b] = 1 / (actual[b] * fabs(actual[b]));
            expected[b] = 1 / (expected[b] * expected[b]);
        }
        assert_arrays_close(names[f], count, actual, expected, tolerance);
        free(expected);
    }
    free(actual);
    free(pairs);
}

void assert_matches_plain(const struct body *body, const struct plain *plain, double tolerance) {
    static const char *const names[] = {
        "displacement",   "velocity", "force density", "damage",           "unnotched damage",
        "energy density", "stress",   "least stretch", "greatest stretch", "temperature"};
    assert_int_equal(pdbond_integrator_step_count(body->integrator), plain->step);
    assert_bonds_match(body, plain);
    for (int f = 0; f < (plain->nodes ? COUNT(names) : PDBOND_FIELD_STRESS); f++) {
        const pdbond_field field = (pdbond_field)f;
        double *actual = read_field(body, field), *expected = plain_field(plain, field);
        assert_arrays_close(names[f], body->node_count * plain_field_width(plain, field), actual,
                            expected, tolerance);
        free(actual);
        free(expected);
    }
    assert_bond_fields_match(body, plain, tolerance);
    assert_logs_match(body, plain, tolerance);
}

void assert_same_bits(const struct body *a, const struct body *b) {
    assert_int_equal(a->node_count, b->node_count);
    for (int f = PDBOND_FIELD_DISPLACEMENT; f <= PDBOND_FIELD_FORCE_DENSITY; f++) {
        double *x = read_field(a, (pdbond_field)f), *y = read_field(b, (pdbond_field)f);
        for (int64_t k = 0; k < a->node_count * a->dimension; k++)
            if (x[k] != y[k] || !signbit(x[k]) != !signbit(y[k]))
                fail_msg("value %lld of field %d is %a and %a", (long long)k, f, x[k], y[k]);
        free(x);
        free(y);
    }
    const int64_t breaks = read_break_count(a);
    assert_int_equal(breaks, read_break_count(b));
    for (int64_t k = 0; k < breaks; k++) {
        const struct entry x = read_entry(a, k), y = read_entry(b, k);
        assert_memory_equal(&x, &y, sizeof x);
    }
    assert_int_equal(read_hash(a), read_hash(b));
}

void assert_same_results(const struct body *a, const struct body *b, double tolerance) {
    for (int f = 0; f <= PDBOND_FIELD_STRESS; f++) {
        const pdbond_field field = (pdbond_field)f;
        double *x = read_field(a, field), *y = read_field(b, field);
        assert_arrays_close("field", field_length(a, field), x, y, tolerance);
        free(x);
        free(y);
    }
    for (int q = 0; q <= PDBOND_QUANTITY_MAX_STRETCH_RATIO; q++)
        assert_close(read_quantity(a, (pdbond_quantity)q), read_quantity(b, (pdbond_quantity)q),
                     tolerance);
    assert_int_equal(pdbond_integrator_step_count(a->integrator),
                     pdbond_integrator_step_count(b->integrator));
    assert_int_equal(read_break_count(a), read_break_count(b));
}

void assert_same_run(const struct body *a, const struct body *b, int64_t condition) {
    assert_same_bits(a, b);
    assert_same_results(a, b, 0);
    for (int axis = 0; axis < a->dimension; axis++)
        assert_within(read_force(a, condition, axis), read_force(b, condition, axis), 0);
}

int64_t assert_kernels_match_plain(const struct problem *problem, int64_t steps) {
    struct plain *plain = plain_create(problem);
    struct body scalar = make_body(problem);
    use_kernel(&scalar, PDBOND_KERNEL_SCALAR);
    assert_matches_plain(&scalar, plain, 1e-9);
    plain_step(plain, steps);
    advance(&scalar, steps);
    assert_matches_plain(&scalar, plain, 1e-9);

    /* The others match the list by having the scalar kernel's bits. */
    for (int kernel = PDBOND_KERNEL_AVX2; kernel <= PDBOND_KERNEL_NEON; kernel++) {
        struct body body = make_body(problem);
        if (use_kernel(&body, kernel)) {
            advance(&body, steps);
            assert_same_bits(&body, &scalar);
        }
        body_destroy(&body);
    }
    const int64_t breaks = plain->break_count;
    body_destroy(&scalar);
    plain_destroy(plain);
    return breaks;
}

/* What must hold of the forces and the breaks of any body. */
#include <fenv.h>

#include "random_solid.h"

static bool every_kernel_matches_the_plain_list(struct random_case *c) {
    c->problem.points = &c->points;
    c->problem.quadrature = PDBOND_QUADRATURE_FULL;
    c->problem.calibration = PDBOND_CALIBRATION_CONTINUUM;
    c->problem.correction = PDBOND_SURFACE_CORRECTION_NONE;
    struct plain *plain = plain_create(&c->problem);
    plain_step(plain, STEPS);
    for (int kernel = PDBOND_KERNEL_SCALAR; kernel <= PDBOND_KERNEL_NEON; kernel++) {
        struct body body = make_case(c);
        if (use_kernel(&body, kernel)) {
            advance(&body, STEPS);
            assert_matches_plain(&body, plain, 1e-9);
        }
        body_destroy(&body);
    }
    const bool broke = plain->break_count > 0;
    plain_destroy(plain);
    return broke;
}

static bool kernels_and_threads_give_the_same_bits(struct random_case *c) {
    struct body scalar = make_case(c);
    use_kernel(&scalar, PDBOND_KERNEL_SCALAR);
    advance(&scalar, STEPS);
    for (int kernel = PDBOND_KERNEL_AVX2; kernel <= PDBOND_KERNEL_NEON; kernel++) {
        struct body body = make_case(c);
        assert_ok(pdbond_integrator_set_threads(body.integrator, 1 + one_of(4)));
        if (use_kernel(&body, kernel)) {
            advance(&body, STEPS);
            assert_same_bits(&body, &scalar);
            assert_same_results(&body, &scalar, 0);
        }
        body_destroy(&body);
    }
    const bool broke = read_break_count(&scalar) > 0;
    body_destroy(&scalar);
    return broke;
}

/* Along a random direction, in a cracked body, by the five-point difference. A softened bond has a
 * kink at no stretch, which few of a shorter step's bonds cross. */
static bool force_is_minus_the_gradient_of_energy(struct random_case *c) {
    struct body body = make_case(c);
    advance(&body, STEPS);
    const int64_t length = c->d * body.node_count;
    double *u = read_field(&body, PDBOND_FIELD_DISPLACEMENT), *trial = NEW(double, length);
    double *force = read_field(&body, PDBOND_FIELD_FORCE_DENSITY), *direction = NEW(double, length);
    const bool kinked = may_soften(&c->problem);
    double work = 0, scale = 0, slope = 0;
    for (int64_t k = 0; k < length; k++) {
        direction[k] = (kinked ? 1e-5 : 1e-3) * c->problem.critical_stretch * uniform(-1, 1);
        const double term =
            force[k] * direction[k] * c->points.volumes[k / c->d] * c->problem.thickness;
        work += term;
        scale += fabs(term);
    }
    static const double weights[] = {1.0 / 12, -8.0 / 12, 0, 8.0 / 12, -1.0 / 12};
    for (int n = 0; n < COUNT(weights); n++) {
        double energy = NAN;
        for (int64_t k = 0; k < length; k++)
            trial[k] = u[k] + (n - 2) * direction[k];
        assert_ok(pdbond_integrator_evaluate(body.integrator, length, trial, NULL, &energy));
        slope += weights[n] * energy;
    }
    assert_within(slope, -work, (kinked ? 1e-7 : 1e-9) * scale);
    free(u);
    free(trial);
    free(force);
    free(direction);
    body_destroy(&body);
    return scale > 0;
}

/* Steps, unloads the body, or protects all of it: none of which may mend a bond. */
static void disturb(const struct body *body, int turn) {
    double *zero = NEW(double, body->dimension * body->node_count);
    if (turn == 2)
        write_field(body, PDBOND_FIELD_DISPLACEMENT, zero);
    if (turn == 4)
        assert_ok(pdbond_integrator_set_no_fail(body->integrator, body->node_count, NULL));
    advance(body, one_of(STEPS));
    free(zero);
}

static bool breaks_never_heal(struct random_case *c) {
    struct body body = make_case(c);
    const int64_t count = pdbond_neighbors_bond_count(body.neighbors);
    int64_t *pairs = read_pairs(&body), *steps = NEW(int64_t, 2 * count), broken = 0;
    int32_t *states = NEW(int32_t, 2 * count);
    double *earlier_damage = NEW(double, body.node_count);
    for (int turn = 0; turn < 6; turn++) {
        const int64_t now = turn % 2 * count, then = count - now;
        disturb(&body, turn);
        assert_ok(pdbond_integrator_get_bond_states(body.integrator, count, pairs, states + now,
                                                    steps + now));
        double *force = read_bonds(&body, PDBOND_BOND_FIELD_FORCE);
        double *damage = read_field(&body, PDBOND_FIELD_DAMAGE);
        broken = 0;
        for (int64_t b = 0; b < count; b++) {
            broken += states[now + b] == PDBOND_BOND_BROKEN;
            assert_true(states[now + b] == PDBOND_BOND_INTACT || force[b] == 0);
            assert_true(states[then + b] == PDBOND_BOND_INTACT ||
                        (states[now + b] == states[then + b] && steps[now + b] == steps[then + b]));
        }
        assert_int_equal(read_break_count(&body), broken);
        for (int64_t i = 0; i < body.node_count; i++)
            assert_true(damage[i] >= earlier_damage[i]);
        free(force);
        free(earlier_damage);
        earlier_damage = damage;
    }
    free(pairs);
    free(steps);
    free(states);
    free(earlier_damage);
    body_destroy(&body);
    return broken > 0;
}

static bool the_criteria_are_identical_at_alpha_1(struct random_case *c) {
    struct problem *p = &c->problem;
    p->influence = PDBOND_INFLUENCE_POWER;
    p->alpha = 1;
    p->custom_influence = NULL;
    p->fracture_energy = p->youngs_modulus * p->horizon * pow(p->critical_stretch, 2);
    p->critical_stretch = 0;
    struct body bodies[2];
    for (int k = 0; k < 2; k++) {
        p->criterion = k ? PDBOND_CRITERION_ENERGY : PDBOND_CRITERION_STRETCH;
        bodies[k] = make_case(c);
        advance(&bodies[k], 3 * STEPS);
    }
    assert_same_bits(&bodies[0], &bodies[1]);
    const bool broke = read_break_count(&bodies[0]) > 0;
    body_destroy(&bodies[0]);
    body_destroy(&bodies[1]);
    return broke;
}

static bool nothing_is_raised_that_a_host_may_trap(struct random_case *c) {
    feclearexcept(FE_ALL_EXCEPT);
    struct body body = make_case(c);
    use_kernel(&body, PDBOND_KERNEL_SCALAR + one_of(PDBOND_KERNEL_NEON));
    advance(&body, STEPS);
    for (int q = 0; q <= PDBOND_QUANTITY_MAX_STRETCH_RATIO; q++)
        read_quantity(&body, (pdbond_quantity)q);
    for (int f = 0; f <= PDBOND_FIELD_TEMPERATURE; f++)
        free(read_field(&body, (pdbond_field)f));
    for (int f = 0; f <= PDBOND_BOND_FIELD_CRITICAL_STRETCH; f++)
        free(read_bonds(&body, (pdbond_bond_field)f));
    assert_int_equal(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
    const bool broke = read_break_count(&body) > 0;
    body_destroy(&body);
    return broke;
}

/* The same with any Poisson's ratio, temperature and softening. */
#define FOR_SOLIDS(property)                                                                       \
    static bool in_solids_##property(struct random_case *c) {                                      \
        make_solid(c);                                                                             \
        return property(c);                                                                        \
    }

FOR_SOLIDS(kernels_and_threads_give_the_same_bits)
FOR_SOLIDS(force_is_minus_the_gradient_of_energy)
FOR_SOLIDS(breaks_never_heal)
FOR_SOLIDS(nothing_is_raised_that_a_host_may_trap)

int main(void) {
    const struct CMUnitTest tests[] = {
        PROPERTY(every_kernel_matches_the_plain_list),
        PROPERTY(kernels_and_threads_give_the_same_bits),
        PROPERTY(force_is_minus_the_gradient_of_energy),
        PROPERTY(breaks_never_heal),
        PROPERTY(the_criteria_are_identical_at_alpha_1),
        PROPERTY(nothing_is_raised_that_a_host_may_trap),
        PROPERTY(in_solids_kernels_and_threads_give_the_same_bits),
        PROPERTY(in_solids_force_is_minus_the_gradient_of_energy),
        PROPERTY(in_solids_breaks_never_heal),
        PROPERTY(in_solids_nothing_is_raised_that_a_host_may_trap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Any Poisson's ratio, temperature and softening, held against the plain list. */
#include "random_solid.h"

static const double TOLERANCE = 1e-9;

/* Factors on the thresholds of nodes, of every third bond, of both or of neither. */
static void vary_strength(const struct body *body) {
    struct plain *plain = body->plain;
    const int which = one_of(6);
    int64_t *pairs = plain_pairs(plain), count = 0;
    double *factors = NEW(double, body->node_count + plain->bond_count);
    if (which == 1 || which == 3) {
        for (int64_t i = 0; i < body->node_count; i++)
            factors[i] = uniform(0.6, 1.5);
        assert_ok(pdbond_integrator_set_node_strength(body->integrator, body->node_count, factors));
        for (int64_t b = 0; b < plain->bond_count; b++)
            plain->critical[b] *= fmin(factors[pairs[2 * b]], factors[pairs[2 * b + 1]]);
    }
    for (int64_t b = 0; (which == 2 || which == 3) && b < plain->bond_count; b += 3) {
        plain->critical[b] *= factors[count] = uniform(0.5, 2);
        memmove(pairs + 2 * count++, pairs + 2 * b, 2 * sizeof *pairs);
    }
    assert_ok(pdbond_integrator_set_bond_strength(body->integrator, count, pairs, factors));
    free(pairs);
    free(factors);
}

/* A body and its plain list, both tested at step 0. The list has no surface correction of its own,
 * so it takes the corrected stiffness from the body. */
static struct body make_pair(struct random_case *c) {
    struct problem *p = &c->problem;
    make_solid(c);
    p->quadrature = PDBOND_QUADRATURE_FULL;
    p->calibration = PDBOND_CALIBRATION_CONTINUUM;
    struct body body = make_case(c);
    struct plain *plain = body.plain = plain_create_untested(p, problem_nodes(p));
    use_kernel(&body, PDBOND_KERNEL_SCALAR + one_of(PDBOND_KERNEL_NEON));
    if (p->correction) {
        struct body twin = make_case(c);
        free(plain->stiffness);
        plain->stiffness = read_bonds(&twin, PDBOND_BOND_FIELD_STIFFNESS);
        body_destroy(&twin);
    }
    vary_strength(&body);
    if (!one_of(4)) {
        plain->rule_stretch = p->critical_stretch * uniform(0.7, 1.5);
        assert_ok(pdbond_integrator_set_failure_rule(body.integrator, plain->rule_stretch / 2,
                                                     one_of(2), past_stretch,
                                                     &plain->rule_stretch));
    }
    plain_evaluate(plain);
    test_bonds(&body);
    return body;
}

static void assert_matches(const struct body *body) {
    assert_matches_plain(body, body->plain, TOLERANCE);
    assert_close(read_quantity(body, PDBOND_QUANTITY_STRAIN_ENERGY),
                 plain_strain_energy(body->plain), TOLERANCE);
    assert_close(read_quantity(body, PDBOND_QUANTITY_MAX_STRETCH_RATIO),
                 plain_largest_ratio(body->plain), TOLERANCE);
}

static void step_both(const struct body *body, int64_t steps) {
    advance(body, steps);
    plain_step(body->plain, steps);
}

static bool finish(struct body *body) {
    const bool broke = body->plain->break_count > 0;
    body_destroy(body);
    return broke;
}

static bool time_steps_match(struct random_case *c) {
    struct body body = make_pair(c);
    assert_matches(&body);
    step_both(&body, 2 * STEPS);
    assert_matches(&body);
    return finish(&body);
}

static void jolt(const struct random_case *c, const struct plain *plain) {
    for (int64_t k = 0; k < c->d * plain->points.count; k++)
        plain->displacement[k] += c->problem.critical_stretch * uniform(-0.5, 0.5);
}

/* A trial softens and breaks nothing, however far it goes, and leaves no trace. */
static void assert_trial_matches(const struct random_case *c, const struct body *body) {
    struct plain *plain = body->plain;
    const int64_t length = c->d * body->node_count;
    double *kept = plain_field(plain, PDBOND_FIELD_DISPLACEMENT), *force = NEW(double, length);
    double energy = NAN;
    jolt(c, plain);
    plain_solid_forces(plain);
    assert_ok(
        pdbond_integrator_evaluate(body->integrator, length, plain->displacement, force, &energy));
    assert_arrays_close("trial force", length, force, plain->force, TOLERANCE);
    assert_close(energy, plain_strain_energy(plain), TOLERANCE);
    free(plain->displacement);
    free(force);
    plain->displacement = kept;
    plain_solid_forces(plain);
    assert_bond_fields_match(body, plain, TOLERANCE);
}

static bool a_hosts_trials_and_commits_match(struct random_case *c) {
    struct body body = make_pair(c);
    struct plain *plain = body.plain;
    const int64_t length = c->d * body.node_count;
    double *force = NEW(double, length), energy = NAN;
    for (int turn = 0; turn < 3; turn++) {
        assert_trial_matches(c, &body);
        jolt(c, plain);
        const double time = (double)++plain->step * c->problem.time_step;
        for (int64_t i = 0; i < body.node_count; i++)
            plain->nodes[i].temperature =
                problem_temperature(&c->problem, body.positions + c->d * i, time);
        plain_evaluate(plain);
        assert_ok(pdbond_integrator_commit(body.integrator, time, length, plain->displacement,
                                           force, &energy));
        assert_arrays_close("committed force", length, force, plain->force, TOLERANCE);
        assert_close(energy, plain_strain_energy(plain), TOLERANCE);
    }
    assert_matches(&body);
    free(force);
    return finish(&body);
}

static int by_step_and_bond(const void *first, const void *second) {
    const struct plain_break *a = first, *b = second;
    return (int)(a->step != b->step ? a->step - b->step : a->bond - b->bond);
}

/* The bonds are read before they are tested, and then after. */
static bool what_a_host_sets_between_steps_acts_at_once(struct random_case *c) {
    struct body body = make_pair(c);
    struct plain *plain = body.plain;
    double *temperatures = NEW(double, body.node_count);
    for (int turn = c->problem.temperature == 0; turn < 3; turn++) {
        step_both(&body, 2);
        if (turn == 0) {
            plain->problem.temperature_rate = 0;
            for (int64_t i = 0; i < body.node_count; i++)
                temperatures[i] = plain->nodes[i].temperature = uniform(-200, 200);
            write_field(&body, PDBOND_FIELD_TEMPERATURE, temperatures);
        } else if (turn == 1) {
            jolt(c, plain);
            write_field(&body, PDBOND_FIELD_DISPLACEMENT, plain->displacement);
        } else {
            assert_ok(pdbond_integrator_save(body.integrator));
            advance(&body, STEPS);
            assert_ok(pdbond_integrator_roll_back(body.integrator));
        }
        plain_solid_forces(plain);
        assert_bond_fields_match(&body, plain, TOLERANCE);
        plain_evaluate(plain);
        assert_bonds_match(&body, plain);
    }
    step_both(&body, 2);
    if (plain->break_count) /* two tests under one step share its place in the log */
        qsort(plain->breaks, (size_t)plain->break_count, sizeof *plain->breaks, by_step_and_bond);
    assert_matches(&body);
    free(temperatures);
    return finish(&body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        PROPERTY(time_steps_match),
        PROPERTY(a_hosts_trials_and_commits_match),
        PROPERTY(what_a_host_sets_between_steps_acts_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Any Poisson's ratio, temperature and softening, held against the plain list, the energy
 * balance and differences of the force. */
#include "checkpoint/bytes.h"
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

/* These are many horizons long, so that a break has only some of the forces found again, and each
 * thread has slots of its own. */
TEST(running_cracks_match_on_any_threads) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct problem p = variant & IN_3D ? cracking_block(16, 30, 3) : cracking_block(30, 70, 0);
        p.criterion = variant == 1 ? PDBOND_CRITERION_STRETCH : PDBOND_CRITERION_ENERGY;
        p.has_poissons_ratio = true;
        p.poissons_ratio = variant & AS_CLOUD ? 0.1 : 0.4;
        p.thermal_expansion = 1e-5;
        p.temperature_rate = -3;
        p.softening = (pdbond_softening)(variant % 3);
        p.elastic_limit = 0.008;
        struct points points = scattered_points(&p, 0.1);
        p.points = variant & AS_CLOUD ? &points : NULL;
        p.traction_count = 0;
        struct body one = make_body(&p), three = make_body(&p);
        one.plain = plain_create(&p);
        assert_ok(pdbond_integrator_set_threads(three.integrator, 3));
        use_kernel(&three, PDBOND_KERNEL_SCALAR);
        step_both(&one, 3 * STEPS);
        advance(&three, 3 * STEPS);
        assert_matches(&one);
        assert_same_bits(&three, &one);
        assert_same_results(&three, &one, 0);
        const struct plain *plain = one.plain;
        assert_true(plain->break_count && plain->breaks[plain->break_count - 1].step > STEPS);
        body_destroy(&one);
        body_destroy(&three);
        points_free(&points);
    }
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
        if (turn < 2) /* the state that was saved has had its test */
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

/* Resumed after every step, with its damping set anew, which has the forces found again. */
static bool a_checkpoint_changes_no_bit(struct random_case *c) {
    make_solid(c);
    struct body whole = make_case(c), resumed = make_case(c);
    for (int step = 0; step < STEPS / 2; step++) {
        advance(&whole, 1);
        advance(&resumed, 1);
        const struct bytes bytes = checkpoint_of(&resumed, 0);
        remake_integrator(&c->problem, &resumed);
        assert_ok(restore(&resumed, 0, bytes));
        assert_ok(pdbond_integrator_set_damping(resumed.integrator, 0));
        free(bytes.data);
    }
    assert_same_bits(&resumed, &whole);
    assert_same_results(&resumed, &whole, 0);
    const bool broke = read_break_count(&whole) > 0;
    body_destroy(&whole);
    body_destroy(&resumed);
    return broke;
}

/* The drift of the balance over the same time in `steps` steps, as a share of the energy moved.
 * Half way, the host takes over the temperature. */
static double drift_in(struct random_case *c, int64_t steps, double duration) {
    c->problem.time_step = duration / (double)steps;
    struct body body = make_case(c);
    test_bonds(&body);
    const double before = read_balance(&body);
    double moved = -read_quantity(&body, PDBOND_QUANTITY_RELEASED_ENERGY);
    advance(&body, steps / 2);
    if (c->problem.temperature != 0) {
        double *temperatures = read_field(&body, PDBOND_FIELD_TEMPERATURE);
        for (int64_t i = 0; i < body.node_count; i++)
            temperatures[i] *= 0.99;
        write_field(&body, PDBOND_FIELD_TEMPERATURE, temperatures);
        free(temperatures);
    }
    advance(&body, steps / 2);
    moved += read_quantity(&body, PDBOND_QUANTITY_RELEASED_ENERGY) +
             fabs(read_quantity(&body, PDBOND_QUANTITY_EXTERNAL_WORK));
    const double drift = fabs(read_balance(&body) - before) / moved;
    body_destroy(&body);
    return drift;
}

/* A drift of more than 0.1% must be the time step's doing, and fall with it. */
static bool the_ledger_closes(struct random_case *c) {
    make_solid(c);
    const double duration = STEPS * c->problem.time_step;
    const double drift = drift_in(c, 16 * STEPS, duration);
    if (drift > 1e-3)
        assert_within(drift_in(c, 128 * STEPS, duration), 0, drift / 4);
    return drift <= 1e-3;
}

/* In a dilated body, the loss of a bond that is not stretched raises its ends' means. */
TEST(a_break_that_adds_energy_is_booked_without_a_warning) {
    struct problem problem = elastic_block(0, 8, 8, 0);
    problem.has_poissons_ratio = true;
    problem.poissons_ratio = 0.45;
    problem.strain[1][1] = 0.001;
    struct body body = make_body(&problem);
    const double before = read_quantity(&body, PDBOND_QUANTITY_STRAIN_ENERGY);
    assert_ok(pdbond_integrator_break_pairs(body.integrator, 1, (const int64_t[]){27, 28}));
    const double gained = read_quantity(&body, PDBOND_QUANTITY_STRAIN_ENERGY) - before;
    assert_true(gained > 0);
    assert_close(read_quantity(&body, PDBOND_QUANTITY_RELEASED_ENERGY), -gained, 1e-9);
    assert_false(warned(PDBOND_WARNING_TIME_STEP));
    body_destroy(&body);
}

/* Multiplies by the assembled matrix. */
static void multiply(const struct body *body, const double *at, const double *v, double *product) {
    pdbond_integrator *run = body->integrator;
    const int64_t rows = body->dimension * body->node_count;
    int64_t count = 0, *starts = NEW(int64_t, rows + 1);
    assert_ok(pdbond_integrator_get_tangent_pattern(run, rows, 0, NULL, NULL, &count));
    int64_t *columns = NEW(int64_t, count);
    double *values = NEW(double, count);
    memset(values, 0xff, (size_t)count * sizeof *values); /* so that one left unwritten shows */
    assert_ok(pdbond_integrator_get_tangent_pattern(run, rows, count, starts, columns, &count));
    assert_ok(pdbond_integrator_get_tangent_values(run, rows, at, count, values));
    assert_true(starts[0] == 0 && starts[rows] == count);
    for (int64_t i = 0; i < rows; i++) {
        product[i] = 0;
        for (int64_t k = starts[i]; k < starts[i + 1]; k++) {
            if (k > starts[i] && columns[k] <= columns[k - 1])
                fail_msg("the columns of row %lld do not rise", (long long)i);
            product[i] += values[k] * v[columns[k]];
        }
    }
    free(starts);
    free(columns);
    free(values);
}

/* At the state or at a far trial, where the terms across the bonds are large. */
static bool the_tangent_is_minus_the_derivative_of_the_force(struct random_case *c) {
    make_solid(c);
    struct body body = make_case(c);
    advance(&body, STEPS / 2);
    assert_ok(pdbond_integrator_set_threads(body.integrator, 1 + one_of(3)));
    const int64_t n = c->d * body.node_count;
    const bool far = one_of(2);
    const double step = 1e-7 * (far ? 0.1 : c->problem.critical_stretch);
    double *u = read_field(&body, PDBOND_FIELD_DISPLACEMENT), *v = NEW(double, 6 * n);
    double *trial = v + n, *force = v + 2 * n, *difference = v + 3 * n, *applied = v + 4 * n;
    for (int64_t k = 0; k < n; k++) {
        u[k] += far ? uniform(-0.1, 0.1) : 0;
        v[k] = uniform(-1, 1);
    }
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int64_t k = 0; k < n; k++)
            trial[k] = u[k] + sign * step * v[k];
        assert_ok(pdbond_integrator_evaluate(body.integrator, n, trial, force, NULL));
        for (int64_t k = 0; k < n; k++)
            difference[k] -= sign * force[k] / (2 * step);
    }
    assert_ok(pdbond_integrator_apply_tangent(body.integrator, n, far ? u : NULL, v, applied));
    assert_arrays_close("K v", n, applied, difference, 1e-6);
    multiply(&body, far ? u : NULL, v, applied + n);
    assert_arrays_close("assembled K v", n, applied + n, applied, 1e-12);
    const bool broke = read_break_count(&body) > 0;
    free(u);
    free(v);
    body_destroy(&body);
    return broke;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        PROPERTY(time_steps_match),
        cmocka_unit_test(running_cracks_match_on_any_threads),
        PROPERTY(a_hosts_trials_and_commits_match),
        PROPERTY(what_a_host_sets_between_steps_acts_at_once),
        PROPERTY(a_checkpoint_changes_no_bit),
        PROPERTY(the_ledger_closes),
        cmocka_unit_test(a_break_that_adds_energy_is_booked_without_a_warning),
        PROPERTY(the_tangent_is_minus_the_derivative_of_the_force),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

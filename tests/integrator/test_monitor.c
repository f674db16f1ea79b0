/* Progress, stopping, and what a callback may do with the integrator that calls it. */
#include "support/suite.h"

struct watch {
    int calls, stop_at_call;
    int64_t steps[8];
    double times[8];
};

static int record(void *context, int64_t step, double time) {
    struct watch *watch = context;
    if (watch->calls < COUNT(watch->steps)) {
        watch->steps[watch->calls] = step;
        watch->times[watch->calls] = time;
    }
    return ++watch->calls == watch->stop_at_call;
}

/* Condition 0 is a ramp. */
static struct body pulled_block(int variant) {
    struct problem problem = variant_block(variant, 10, 6, 3);
    problem.time_step = 0.25;
    struct body body = make_variant(&problem, variant);
    ramp(&body, add_load(&body, PDBOND_LOAD_BODY_FORCE, SLAB(0, 9, 10), VECTOR(1e-4)));
    constrain_displacement(&body, all_axes(&body), SLAB(0, 0, 2), VECTOR(0));
    return body;
}

TEST(progress_comes_at_multiples_of_the_interval_and_a_stop_keeps_its_steps) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct body body = pulled_block(variant), twin = pulled_block(variant);
        struct watch watch = {.stop_at_call = 3};
        advance(&body, 3);
        assert_ok(pdbond_integrator_set_monitor(body.integrator, 4, record, &watch));
        assert_fails(pdbond_integrator_step(body.integrator, 100), PDBOND_STOPPED, "step 12");
        advance(&twin, 12);
        assert_same_bits(&body, &twin);
        advance(&body, 9);
        assert_int_equal(watch.calls, 5);
        for (int i = 0; i < 5; i++) {
            assert_int_equal(watch.steps[i], 4 * (i + 1));
            assert_true(watch.times[i] == i + 1);
        }
        assert_ok(pdbond_integrator_set_monitor(body.integrator, 1, NULL, NULL));
        advance(&body, 9);
        advance(&twin, 18);
        assert_int_equal(watch.calls, 5);
        assert_same_bits(&body, &twin);
        body_destroy(&body);
        body_destroy(&twin);
    }
}

TEST(a_stopped_relaxation_is_undone) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct body body = pulled_block(variant), twin = pulled_block(variant);
        advance(&body, 5);
        advance(&twin, 5);
        struct watch watch = {.stop_at_call = 2};
        assert_ok(pdbond_integrator_set_monitor(body.integrator, 10, record, &watch));
        assert_fails(pdbond_integrator_relax(body.integrator, 3, 1e-10, 50000, NULL),
                     PDBOND_STOPPED, "monitor");
        assert_int_equal(watch.steps[1], 6);
        assert_true(watch.times[1] == 3);
        assert_int_equal(pdbond_integrator_step_count(body.integrator), 5);
        assert_same_bits(&body, &twin);
        assert_true(read_balance(&body) == read_balance(&twin));

        watch = (struct watch){0};
        const int64_t iterations = relax(&body, 3);
        assert_int_equal(relax(&twin, 3), iterations);
        assert_int_equal(watch.calls, iterations / 10);
        assert_same_bits(&body, &twin);
        body_destroy(&body);
        body_destroy(&twin);
    }
}

static int steer(void *context, int64_t step, double time) {
    const struct body *body = context;
    assert_true(read_quantity(body, PDBOND_QUANTITY_TIME) == time);
    assert_ok(pdbond_integrator_set_condition_values(body->integrator, 0, body->dimension,
                                                     VECTOR(0, 1e-5 * (double)step)));
    assert_ok(pdbond_integrator_set_time_step(body->integrator, 1 / (double)step));
    return 0;
}

TEST(between_steps_the_monitor_may_read_and_change_the_integrator) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct body body = pulled_block(variant), twin = pulled_block(variant);
        assert_ok(pdbond_integrator_set_monitor(body.integrator, 5, steer, &body));
        advance(&body, 15);
        for (int64_t step = 5; step <= 15; step += 5) {
            advance(&twin, 5);
            steer(&twin, step, read_quantity(&twin, PDBOND_QUANTITY_TIME));
        }
        assert_close(read_quantity(&body, PDBOND_QUANTITY_TIME), 5 * (0.25 + 0.2 + 0.1), 1e-15);
        assert_same_bits(&body, &twin);
        body_destroy(&body);
        body_destroy(&twin);
    }
}

static int meddled;

#define assert_barred(call) assert_fails(call, PDBOND_ERROR_STATE, "its own callback")

static int meddle(const struct body *body) {
    pdbond_integrator *run = body->integrator;
    const int64_t n = body->node_count * body->dimension;
    double *u = NEW(double, n), number;
    int64_t count;
    assert_barred(pdbond_integrator_step(run, 1));
    assert_barred(pdbond_integrator_relax(run, 99, 1e-8, 10, NULL));
    assert_barred(pdbond_integrator_get(run, PDBOND_QUANTITY_KINETIC_ENERGY, &number));
    assert_barred(pdbond_integrator_get_field(run, PDBOND_FIELD_VELOCITY, n, u));
    assert_barred(pdbond_integrator_set_field(run, PDBOND_FIELD_VELOCITY, n, u));
    assert_barred(pdbond_integrator_get_break_count(run, &count));
    assert_barred(pdbond_integrator_set_threads(run, 2));
    assert_barred(pdbond_integrator_set_time_step(run, 0.1));
    assert_barred(pdbond_integrator_set_damping(run, 1));
    assert_barred(pdbond_integrator_set_contact(run, 0, 1));
    assert_barred(pdbond_integrator_set_no_fail(run, body->node_count, NULL));
    assert_barred(pdbond_integrator_set_condition_values(run, 0, n, u));
    assert_barred(pdbond_integrator_set_condition_amplitude(run, 0, NULL, NULL));
    assert_barred(pdbond_integrator_add_load(run, PDBOND_LOAD_BODY_FORCE, body->node_count, NULL, n,
                                             u, NULL));
    assert_barred(pdbond_integrator_add_impactor(run, PDBOND_SHAPE_SPHERE, u, u, 1, u, 0, 1, NULL));
    assert_barred(pdbond_integrator_evaluate(run, n, u, NULL, &number));
    assert_barred(pdbond_integrator_commit(run, 99, n, u, NULL, NULL));
    assert_barred(pdbond_integrator_apply_tangent(run, n, NULL, u, u));
    assert_barred(pdbond_integrator_save(run));
    assert_barred(pdbond_integrator_roll_back(run));
    assert_barred(pdbond_integrator_set_monitor(run, 1, NULL, NULL));
    assert_barred(pdbond_integrator_pack_checkpoint(run, 0, 0, NULL, &count));
    assert_barred(pdbond_integrator_unpack_checkpoint(run, 0, 8, u));
    free(u);
    meddled++;
    return 0;
}

static int meddling_ramp(void *context, double time, double *factor) {
    *factor = time;
    return meddle(context);
}

static int meddling_monitor(void *context, int64_t step, double time) {
    (void)step;
    (void)time;
    return meddle(context);
}

TEST(other_callbacks_are_refused_the_integrator_and_the_run_is_unharmed) {
    struct body body = pulled_block(0), twin = pulled_block(0);
    meddled = 0;
    assert_ok(pdbond_integrator_save(body.integrator));
    assert_ok(pdbond_integrator_set_condition_amplitude(body.integrator, 0, meddling_ramp, &body));
    advance(&body, 4);
    advance(&twin, 4);
    assert_true(meddled >= 4);
    assert_same_bits(&body, &twin);

    ramp(&body, 0);
    meddled = 0;
    assert_ok(pdbond_integrator_set_monitor(body.integrator, 20, meddling_monitor, &body));
    assert_int_equal(relax(&body, 2), relax(&twin, 2));
    assert_true(meddled > 0);
    assert_same_bits(&body, &twin);
    body_destroy(&body);
    body_destroy(&twin);
}

static int choose_kernel(void *context, double time, double *factor) {
    *factor = time;
    assert_barred(pdbond_integrator_set_kernel(context, PDBOND_KERNEL_SCALAR));
    meddled++;
    return 0;
}

TEST(a_callback_cannot_choose_the_kernel) {
    struct body body = pulled_block(0);
    const pdbond_kernel kernel = pdbond_integrator_kernel(body.integrator);
    assert_ok(pdbond_integrator_set_condition_amplitude(body.integrator, 0, choose_kernel,
                                                        body.integrator));
    meddled = 0;
    advance(&body, 1);
    assert_true(meddled > 0);
    assert_int_equal(pdbond_integrator_kernel(body.integrator), kernel);
    body_destroy(&body);
}

static void double_it(void *context) {
    *(int *)context *= 2;
}

static void add_one(void *context) {
    *(int *)context += 1;
}

TEST(cleanups_run_once_at_the_end_and_the_latest_first) {
    struct body body = pulled_block(0);
    int number = 3;
    assert_ok(pdbond_integrator_add_cleanup(body.integrator, double_it, &number));
    assert_ok(pdbond_integrator_add_cleanup(body.integrator, add_one, &number));
    advance(&body, 1);
    assert_int_equal(number, 3);
    body_destroy(&body);
    assert_int_equal(number, (3 + 1) * 2);
}

TEST(bad_arguments_are_named) {
    struct body body = pulled_block(0);
    assert_invalid(pdbond_integrator_set_monitor(NULL, 1, record, NULL), "integrator:");
    assert_invalid(pdbond_integrator_set_monitor(body.integrator, 0, record, NULL), "interval:");
    advance(&body, 1);
    body_destroy(&body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(progress_comes_at_multiples_of_the_interval_and_a_stop_keeps_its_steps),
        cmocka_unit_test(a_stopped_relaxation_is_undone),
        cmocka_unit_test(between_steps_the_monitor_may_read_and_change_the_integrator),
        cmocka_unit_test(other_callbacks_are_refused_the_integrator_and_the_run_is_unharmed),
        cmocka_unit_test(a_callback_cannot_choose_the_kernel),
        cmocka_unit_test(cleanups_run_once_at_the_end_and_the_latest_first),
        cmocka_unit_test(bad_arguments_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

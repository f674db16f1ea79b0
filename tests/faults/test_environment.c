/* The library under its host's settings, which it must neither depend on nor change. */
#define _GNU_SOURCE
#include <fenv.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "support/comma.h"
#include "support/suite.h"
#include "support/tour.h"

enum { TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

static uint64_t digest_of(struct tour tour) {
    take_tour(&tour);
    if (*tour.failure)
        fail_msg("%s, %s kernel: %s", tour.plan.name, pdbond_kernel_name(tour.kernel),
                 tour.failure);
    return tour.digest;
}

static bool has_kernel(int kernel) {
    const struct problem problem = problem_block(2, 2, 0, 1);
    struct body body = make_body(&problem);
    const bool found = use_kernel(&body, kernel);
    body_destroy(&body);
    return found;
}

static void clear_flags(void) {
    feclearexcept(FE_ALL_EXCEPT);
}

static int calls_checked;

static bool check_flags(struct tour *tour, pdbond_status status, const char *call) {
    calls_checked++;
    const int raised = fetestexcept(TRAPS);
    if (raised && status == PDBOND_OK)
        snprintf(tour->failure, sizeof tour->failure, "%s raised %#x", call, (unsigned)raised);
    return false;
}

/* The flags name the call, and work on processors that cannot trap. */
TEST(no_call_raises_an_exception_that_hosts_trap) {
    for (int kernel = PDBOND_KERNEL_SCALAR; kernel <= PDBOND_KERNEL_NEON; kernel++)
        for (int p = 0; p < TOUR_PLAN_COUNT && has_kernel(kernel); p++)
            digest_of((struct tour){TOUR_PLANS[p], (pdbond_kernel)kernel, .before = clear_flags,
                                    .after = check_flags});
    assert_true(calls_checked > 0);
}

static int clipped_singular(void *context, int64_t count, const double *lengths, double *values) {
    (void)context;
    for (int64_t k = 0; k < count; k++)
        values[k] = fmax(0.9 - lengths[k], 0) / sqrt(lengths[k]);
    return 0;
}

TEST(nor_do_the_closed_forms) {
    double out[16];
    int64_t count;
    int32_t equivalent;
    clear_flags();
    for (int k = 0; k < 3 * 9; k++) {
        const pdbond_model model = (pdbond_model)(k / 9);
        const pdbond_influence f = k % 9 < 6 ? (pdbond_influence)(k % 9) : PDBOND_INFLUENCE_POWER;
        const double alpha = k % 9 < 6 ? 0 : k % 9 - 6.0 + (k % 9 == 6) / 2.0;
        assert_ok(pdbond_crossover_lengths(model, f, alpha, 1, 8, out, &count));
        for (int halves = 0; halves < 5; halves++)
            assert_ok(pdbond_broken_lengths(model, f, alpha, 1, halves / 2.0, 8, out, &count));
        assert_int_equal(fetestexcept(TRAPS), 0);
    }
    assert_ok(pdbond_bond_critical_stretch(1, 0, 1, 1, out));
    assert_ok(pdbond_bond_force(1, 1, 2, (double[]){1, 0}, (double[]){-1, 0}, out));
    assert_int_equal(fetestexcept(TRAPS), 0);
    assert_ok(pdbond_custom_crossover_lengths(PDBOND_MODEL_3D, clipped_singular, NULL, 1, 8, out,
                                              &count));
    assert_ok(pdbond_custom_broken_lengths(PDBOND_MODEL_3D, clipped_singular, NULL, 1, 1.5, 8, out,
                                           &count));
    assert_ok(pdbond_custom_criteria_equivalent(clipped_singular, NULL, 1, &equivalent));
    assert_int_equal(fetestexcept(TRAPS), 0);
}

/* Unbreakable bonds have infinite thresholds, and a body at rest has zeros everywhere. */
TEST(nor_do_unbreakable_bodies_at_rest) {
    for (int k = 0; k < 2 * PDBOND_KERNEL_NEON; k++) {
        struct problem problem = problem_block(9, 5, 0, 3);
        struct points points = scattered_points(&problem, 0.1 * (k % 2));
        problem.points = &points;
        problem.detect_lattice = true;
        problem.time_step = 0;
        problem.criterion = PDBOND_CRITERION_NONE;
        clear_flags();
        struct body body = make_body(&problem);
        use_kernel(&body, 1 + k / 2);
        advance(&body, 2);
        assert_ok(pdbond_integrator_relax(body.integrator, 9, 1e-8, 10, NULL));
        for (int q = 0; q <= PDBOND_QUANTITY_MAX_STRETCH_RATIO; q++)
            read_quantity(&body, (pdbond_quantity)q);
        assert_int_equal(fetestexcept(TRAPS), 0);
        body_destroy(&body);
        points_free(&points);
    }
}

static void trap_on_every_thread(bool enabled) {
#pragma omp parallel num_threads(2)
    {
        clear_flags();
#ifdef __GLIBC__
        (void)(enabled ? feenableexcept(TRAPS) : fedisableexcept(TRAPS));
#endif
    }
}

TEST(a_host_that_traps_gets_the_same_bits) {
    for (int p = 0; p < TOUR_PLAN_COUNT; p++) {
        const struct tour tour = {TOUR_PLANS[p], .threads = 2};
        const uint64_t expected = digest_of(tour);
        trap_on_every_thread(true);
        const uint64_t digest = digest_of(tour);
        trap_on_every_thread(false);
        assert_int_equal(digest, expected);
    }
}

static int stop_trapping(void **state) {
    (void)state;
    trap_on_every_thread(false);
    return 0;
}

struct settings {
    char locale[512];
    void (*handlers[NSIG])(int);
    int blocked[NSIG], rounding, traps, openmp[5];
    bool keeps_subnormals;
};

static void read_settings(struct settings *s) {
    memset(s, 0, sizeof *s);
    snprintf(s->locale, sizeof s->locale, "%s", setlocale(LC_ALL, NULL));
    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        s->handlers[number] = sigaction(number, NULL, &action) ? NULL : action.sa_handler;
        s->blocked[number] = sigismember(&mask, number);
    }
    s->rounding = fegetround();
#ifdef __GLIBC__
    s->traps = fegetexcept();
#endif
    volatile double tiny = 0x1p-1022;
    tiny /= 4;
    s->keeps_subnormals = tiny > 0;
#ifdef _OPENMP
    omp_sched_t schedule;
    omp_get_schedule(&schedule, &s->openmp[0]);
    s->openmp[1] = (int)schedule;
    s->openmp[2] = omp_get_max_threads();
    s->openmp[3] = omp_get_dynamic();
    s->openmp[4] = omp_get_max_active_levels();
#endif
}

static struct settings hosts;

static void remember_settings(void) {
    feraiseexcept(FE_UNDERFLOW);
    read_settings(&hosts);
}

static bool check_settings(struct tour *tour, pdbond_status status, const char *call) {
    (void)status;
    calls_checked++;
    const bool flag_kept = fetestexcept(FE_UNDERFLOW);
    struct settings now;
    read_settings(&now);
    if (!flag_kept || memcmp((const char *)&now, (const char *)&hosts, sizeof now))
        snprintf(tour->failure, sizeof tour->failure, "%s changed a setting", call);
    return false;
}

static uint64_t watched_digest(int plan) {
    calls_checked = 0;
    const uint64_t digest = digest_of((struct tour){
        TOUR_PLANS[plan], .threads = 2, .before = remember_settings, .after = check_settings});
    assert_true(calls_checked > 0);
    return digest;
}

TEST(the_hosts_settings_stay_as_they_are) {
#ifdef _OPENMP
    omp_set_num_threads(5);
    omp_set_schedule(omp_sched_guided, 3);
#endif
    fesetround(FE_TOWARDZERO);
    for (int p = 0; p < TOUR_PLAN_COUNT; p++)
        watched_digest(p);
    fesetround(FE_TONEAREST);
}

enum { FLUSHING = -1 };
static volatile double least_normal = 0x1p-1022;

/* A direction of rounding, or rounding to nearest with subnormal numbers flushed to zero. */
static void set_mode_on_every_thread(int mode) {
#pragma omp parallel num_threads(2)
    {
        fesetenv(FE_DFL_ENV);
        if (mode != FLUSHING)
            fesetround(mode);
        else {
#if defined(__x86_64__)
            _mm_setcsr(_mm_getcsr() | 0x8040);
#elif defined(__aarch64__)
            __asm__ volatile("msr fpcr, %0" : : "r"((uint64_t)1 << 24));
#endif
        }
    }
}

static int reset_mode(void **state) {
    (void)state;
    set_mode_on_every_thread(FE_TONEAREST);
    return 0;
}

static int round_upward(void *context, int64_t step, double time) {
    (void)context, (void)step, (void)time;
    return fesetround(FE_UPWARD);
}

/* The body is made in the standard mode, since the test's own arithmetic goes into it. */
static int64_t hash_in_mode(int mode, double pull, pdbond_monitor_fn monitor) {
    const struct problem problem = problem_block(40, 40, 0, 3);
    struct body body = make_body(&problem);
    const int64_t nodes[] = {0, 1599};
    const double force[] = {pull, pull};
    int64_t hash;
    int differing = 0;
    set_mode_on_every_thread(mode);
    assert_ok(pdbond_integrator_set_threads(body.integrator, 2));
    assert_ok(pdbond_integrator_set_monitor(body.integrator, 1, monitor, NULL));
    assert_ok(pdbond_integrator_add_load(body.integrator, PDBOND_LOAD_BODY_FORCE, 2, nodes, 2,
                                         force, NULL));
    assert_ok(pdbond_integrator_step(body.integrator, 10));
    assert_ok(pdbond_integrator_get_state_hash(body.integrator, &hash));
#pragma omp parallel num_threads(2) reduction(+ : differing)
    differing += (1 + least_normal > 1) != (mode == FE_UPWARD) ||
                 (least_normal / 4 == 0) != (mode == FLUSHING);
    reset_mode(NULL);
    assert_int_equal(differing, 0);
    body_destroy(&body);
    return hash;
}

TEST(any_mode_gives_the_same_bits_and_is_given_back) {
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FLUSHING};
    static const double pulls[] = {1e-3, 1e-310};
    for (int p = 0; p < COUNT(pulls); p++) {
        const int64_t expected = hash_in_mode(FE_TONEAREST, pulls[p], NULL);
        assert_int_not_equal(expected, hash_in_mode(FE_TONEAREST, 0, NULL));
        for (int m = 0; m < COUNT(modes); m++)
            assert_int_equal(hash_in_mode(modes[m], pulls[p], NULL), expected);
        assert_int_equal(hash_in_mode(FE_TONEAREST, pulls[p], round_upward), expected);
    }
}

static void round_down(void) {
    fesetround(FE_DOWNWARD);
}

static bool round_to_nearest(struct tour *tour, pdbond_status status, const char *call) {
    (void)tour, (void)status, (void)call;
    fesetround(FE_TONEAREST);
    return false;
}

TEST(the_mode_changes_no_call_from_the_grid_to_the_checkpoint) {
    for (int p = 0; p < TOUR_PLAN_COUNT; p++) {
        struct tour tour = {TOUR_PLANS[p], .threads = 2};
        const uint64_t expected = digest_of(tour);
        tour.before = round_down;
        tour.after = round_to_nearest;
        assert_int_equal(digest_of(tour), expected);
    }
}

static void a_decimal_comma_changes_no_result(void **state) {
    uint64_t expected[TOUR_PLAN_COUNT];
    for (int p = 0; p < TOUR_PLAN_COUNT; p++)
        expected[p] = digest_of((struct tour){.plan = TOUR_PLANS[p]});
    if (!use_decimal_comma(*state)) {
        print_message("No locale with a decimal comma is installed, and localedef made none.\n");
        skip();
    }
    assert_string_equal(localeconv()->decimal_point, ",");
    for (int p = 0; p < TOUR_PLAN_COUNT; p++)
        assert_int_equal(watched_digest(p), expected[p]);
    pdbond_material *material;
    assert_invalid(pdbond_material_create(PDBOND_MODEL_3D, -1.5, &material), "horizon: ");
    assert_string_equal(localeconv()->decimal_point, ",");
    setlocale(LC_ALL, "C");
}

int main(int argc, char **argv) {
    (void)argc;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_call_raises_an_exception_that_hosts_trap),
        cmocka_unit_test(nor_do_the_closed_forms),
        cmocka_unit_test(nor_do_unbreakable_bodies_at_rest),
        cmocka_unit_test_teardown(a_host_that_traps_gets_the_same_bits, stop_trapping),
        cmocka_unit_test(the_hosts_settings_stay_as_they_are),
        cmocka_unit_test_teardown(any_mode_gives_the_same_bits_and_is_given_back, reset_mode),
        cmocka_unit_test_teardown(the_mode_changes_no_call_from_the_grid_to_the_checkpoint,
                                  reset_mode),
        cmocka_unit_test_prestate(a_decimal_comma_changes_no_result, argv[0]),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

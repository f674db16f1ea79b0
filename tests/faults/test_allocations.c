/* Fails every allocation of whole runs.
 *
 * Run n fails the nth allocation of every call, and then repeats the call. So every allocation has
 * its turn in as many runs as the busiest call has allocations. Static cracking makes the
 * same few again and again, so there callers.h picks the runs. */
#include <stdio.h>

#include "support/check.h"
#include "support/tour.h"
#include "turns.h"

static bool repeating;
static int64_t doomed, faults;

static void before(void) {
    (void)pdbond_grid_dimension(NULL); /* replaces any message about memory */
    heap_enter(repeating ? 0 : doomed);
}

static bool after(struct tour *tour, pdbond_status status, const char *call) {
    heap_leave();
    faults += heap.injected;
    repeating = heap.injected && status == PDBOND_ERROR_MEMORY &&
                strstr(pdbond_last_error(), "out of memory");
    if (heap.injected && !repeating)
        snprintf(tour->failure, sizeof tour->failure, "%s gave status %d and \"%s\"", call, status,
                 pdbond_last_error());
    return repeating;
}

/* Allocations are counted from 1. */
static struct tour tour_failing(const struct tour_plan *plan, int64_t allocation) {
    struct tour tour = {*plan, .before = before, .after = after};
    heap.made = faults = 0;
    doomed = allocation;
    watch_turns(allocation == 0);
    take_tour(&tour);
    if (*tour.failure || heap.block_count)
        fail_msg("%s, allocation %lld: %d blocks leaked; %s", plan->name, (long long)allocation,
                 heap.block_count, tour.failure);
    return tour;
}

TEST(every_allocation_can_fail_and_be_repeated) {
    int64_t total = 0;
    for (int p = 0; p < TOUR_PLAN_COUNT; p++) {
        const struct tour_plan *plan = &TOUR_PLANS[p];
        const struct tour undisturbed = tour_failing(plan, 0);
        assert_true(undisturbed.breaks > 0 && heap.made > 100);
        for (int n = 1; turns[n].calls; n++) {
            if (plan->statics && !turns[n].picked)
                continue;
            if (tour_failing(plan, n).digest != undisturbed.digest)
                fail_msg("%s, allocation %d: the results differ", plan->name, n);
            assert_int_equal(faults, turns[n].calls);
            total += faults;
        }
    }
    print_message("%lld passed: injected faults\n", (long long)total);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_allocation_can_fail_and_be_repeated)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

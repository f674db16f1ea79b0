/* Fails allocations on one rank among several. As parts.h asks, the host then fails the callbacks
 * of the rest, so each fault takes a run of its own. */
#include <stdio.h>
#include <unistd.h>

#include "callers.h"
#include "heap.h"
#include "support/check.h"
#include "support/tour.h"

enum { RANKS = 3, MOST_CALLS = 512, MOST_ALLOCATIONS = 1 << 14, SECONDS_ALLOWED = 20 };

/* What one rank does when no allocation fails. */
struct record {
    uint64_t digests[MOST_CALLS];
    uint64_t callers[MOST_ALLOCATIONS];
    int64_t allocations;
};

static struct {
    const struct tour_plan *plan;
    int victim; /* -1 while the records are made */
    int64_t doomed;
    struct record records[RANKS];
    char complaints[RANKS][1200];
} trial;

static _Thread_local struct {
    int index, calls;
    pdbond_status failure;
} own;

static char path[] = "/tmp/pdbond-ranks-XXXXXX";

static void complain(const char *what, const char *detail) {
    char *complaint = trial.complaints[own.index];
    if (!*complaint)
        snprintf(complaint, sizeof trial.complaints[0], "%s: %s", what, detail);
}

static void note_callers(void) {
    if (heap.made > MOST_ALLOCATIONS)
        abort();
    trial.records[own.index].callers[heap.made - 1] = hash_of_callers();
}

static void before(void) {
    heap_enter(own.index == trial.victim ? trial.doomed - heap.made : 0);
}

static bool after(struct tour *tour, pdbond_status status, const char *call) {
    heap_leave();
    if (own.calls == MOST_CALLS)
        abort();
    uint64_t *digest = &trial.records[own.index].digests[own.calls++];
    if (trial.victim < 0) {
        *digest = tour->digest;
        /* In setting up, what follows a fault depends on the call and on the kind of grid too. */
        for (int64_t k = heap.made - heap.made_in_call; strstr(call, "neighbors") && k < heap.made;
             k++)
            trial.records[own.index].callers[k] +=
                2 * (uintptr_t)call + (trial.plan->nodes == TOUR_CLOUD);
    }
    if (*digest != tour->digest)
        complain("a wrong result came without an error, before", call);
    if (is_out_of_step(tour->rank))
        complain("the ranks fell out of step", call);
    const bool in_rule = status == PDBOND_ERROR_CALLBACK && strstr(pdbond_last_error(), "rule");
    if (heap.injected && !in_rule &&
        (status != PDBOND_ERROR_MEMORY || !strstr(pdbond_last_error(), "out of memory")))
        complain(call, status ? pdbond_last_error() : "the fault was not reported");
    own.failure = status;
    if (status != PDBOND_OK)
        abandon(tour->rank);
    return false;
}

static void run(struct rank *rank, int index, void *context) {
    (void)context;
    struct tour tour = {*trial.plan, .rank = rank, .path = path, .before = before, .after = after};
    own.index = index;
    heap.noticed = trial.victim < 0 ? note_callers : NULL;
    take_tour(&tour);
    if (trial.victim < 0)
        trial.records[index].allocations = heap.made;
    const bool expected = trial.victim < 0 ? own.failure == PDBOND_OK
                                           : own.failure == PDBOND_ERROR_MEMORY ||
                                                 own.failure == PDBOND_ERROR_CALLBACK;
    if (!expected)
        complain(pdbond_status_string(own.failure), tour.failure);
    if (heap.block_count)
        complain("blocks leaked", tour.failure);
}

static void run_failing(int victim, int64_t allocation) {
    trial.victim = victim;
    trial.doomed = allocation;
    alarm(SECONDS_ALLOWED);
    run_ranks(RANKS, run, NULL);
    for (int r = 0; r < RANKS; r++)
        if (*trial.complaints[r])
            fail_msg("%s, allocation %lld of rank %d; on rank %d, %s", trial.plan->name,
                     (long long)allocation, victim, r, trial.complaints[r]);
}

TEST(every_rank_fails_cleanly_when_one_runs_out_of_memory) {
    int faults = 0;
    for (trial.plan = TOUR_PLANS; trial.plan < TOUR_PLANS + TOUR_PLAN_COUNT; trial.plan++) {
        if (trial.plan->dimension == 3) /* slow, and their calls are those of 2D */
            continue;
        run_failing(-1, 0);
        /* The middle rank has neighbours on both sides, and the first writes the checkpoint. */
        for (int victim = 1; victim >= 0; victim--)
            for (int64_t k = 0; k < trial.records[victim].allocations; k++)
                if (is_picked(trial.records[victim].callers[k])) {
                    run_failing(victim, k + 1);
                    faults++;
                }
    }
    assert_true(faults > 100);
    print_message("%d passed: faults on one rank of %d\n", faults, RANKS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_rank_fails_cleanly_when_one_runs_out_of_memory)};
    if (close(mkstemp(path)))
        return 1;
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    remove(path);
    return failed;
}

/* Whole runs on several threads, for the thread checker. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "support/tour.h"

enum { ROWS = 64, HOSTS = 2 };

/* A library that finds its threads slow goes on without them, so its clock is stopped. */
// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses this name.
int __wrap_clock_gettime(clockid_t clock, struct timespec *now);
int __wrap_clock_gettime(clockid_t clock, struct timespec *now) {
    (void)clock;
    *now = (struct timespec){.tv_sec = 1};
    return 0;
}
// NOLINTEND(bugprone-reserved-identifier)

static void *run(void *context) {
    struct tour *tour = context;
    take_tour(tour);
    if (*tour->failure || (tour->breaks == 0 && !tour->rank)) {
        fprintf(stderr, "%s: failed, or broke no bond. %s\n", tour->plan.name, tour->failure);
        exit(1);
    }
    return NULL;
}

/* The widest kernel whose accesses the checker sees; see wide_accesses.h. */
static pdbond_kernel vector_kernel(void) {
#ifdef __x86_64__
    return __builtin_cpu_supports("avx2") ? PDBOND_KERNEL_AVX2 : PDBOND_KERNEL_SCALAR;
#else
    return PDBOND_KERNEL_AUTO;
#endif
}

/* One team makes the bonds and runs a vector kernel on them. Then two hosts share them, each with
 * its own team and the scalar kernel. */
static bool check(const struct tour_plan *plan) {
    struct tour first = {*plan, vector_kernel(), .threads = 3, .rows = ROWS,
                         .keep_neighbors = true},
                tours[HOSTS];
    pthread_t threads[HOSTS];
    run(&first);
    for (int h = 0; h < HOSTS; h++) {
        tours[h] = (struct tour){*plan, PDBOND_KERNEL_SCALAR, .threads = 1 + h, .rows = ROWS,
                                 .shared = first.neighbors};
        if (pthread_create(&threads[h], NULL, run, &tours[h]))
            abort();
    }
    for (int h = 0; h < HOSTS; h++)
        pthread_join(threads[h], NULL);
    pdbond_neighbors_destroy(first.neighbors);
    const bool same = tours[0].digest == first.digest && tours[1].digest == first.digest;
    printf("%s: %s\n", plan->name, same ? "the same bits" : "THE RESULTS DIFFER");
    return same;
}

static void run_rank(struct rank *rank, int index, void *context) {
    (void)index;
    struct tour tour = *(const struct tour *)context;
    tour.rank = rank;
    run(&tour);
}

/* Ranks make their calls in one order, so hosts cannot share a part. Each rank has a team.
 * Static plans come here too, since they are too slow to run three times. */
static bool check_divided(const struct tour_plan *plan) {
    char path[] = "/tmp/pdbond-race-XXXXXX";
    if (close(mkstemp(path)))
        return false;
    run_ranks(2, run_rank,
              &(struct tour){*plan, vector_kernel(), .threads = 2, .rows = ROWS, .path = path});
    printf("%s: done\n", plan->name);
    return remove(path) == 0;
}

int main(void) {
    for (const struct tour_plan *plan = TOUR_PLANS; plan < TOUR_PLANS + TOUR_PLAN_COUNT; plan++)
        if (!(plan->part || plan->statics ? check_divided : check)(plan))
            return 1;
    return 0;
}

/* Whole runs on several threads, for the thread checker. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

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
    if (*tour->failure || tour->breaks == 0) {
        fprintf(stderr, "%s: failed, or broke no bond. %s\n", tour->plan.name, tour->failure);
        exit(1);
    }
    return NULL;
}

/* One team makes the bonds and runs on them; then two hosts share them, each with its own team. */
static bool check(const struct tour_plan *plan) {
    struct tour first = {*plan, PDBOND_KERNEL_SCALAR, .threads = 3, .rows = ROWS,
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

int main(void) {
    return check(&TOUR_PLANS[0]) && check(&TOUR_PLANS[1]) ? 0 : 1;
}

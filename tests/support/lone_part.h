/* The communication of a body in one part, which has nothing to send or to combine. */
#ifndef TESTS_LONE_PART_H
#define TESTS_LONE_PART_H

#include <pdbond.h>

static int lone_post(void *context, int32_t sending, int32_t peer, int64_t count, double *values) {
    (void)context, (void)sending, (void)peer, (void)count, (void)values;
    return 1;
}

static int lone_wait(void *context) {
    (void)context;
    return 0;
}

static int lone_reduce(void *context, pdbond_reduction reduction, int64_t count, int64_t *values) {
    (void)context, (void)reduction, (void)count, (void)values;
    return 0;
}

#endif

/* Where it is too slow to fail every allocation, these pick the first of those that have the same
 * callers. With EVERY_ALLOCATION in the environment they pick all. */
#ifndef TESTS_CALLERS_H
#define TESTS_CALLERS_H

#include <execinfo.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __SANITIZE_ADDRESS__
enum { CALLERS = 6 }; /* the sanitizer's own backtrace() adds a frame */
#else
enum { CALLERS = 5 };
#endif
enum { MOST_SEEN = 1 << 14 };

/* The first three frames are the test's own, and the allocator's. */
static inline uint64_t hash_of_callers(void) {
    void *frames[CALLERS];
    uint64_t hash = 0;
    for (int k = backtrace(frames, CALLERS) - 1; k >= 0; k--)
        hash = hash * 1000003 + (uintptr_t)frames[k];
    return hash;
}

static inline bool is_picked(uint64_t callers) {
    static uint64_t seen[MOST_SEEN];
    static int count;
    for (int k = 0; k < count; k++)
        if (seen[k] == callers)
            return getenv("EVERY_ALLOCATION");
    if (count == MOST_SEEN)
        abort();
    seen[count++] = callers;
    return true;
}

#endif

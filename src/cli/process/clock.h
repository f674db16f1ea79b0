/* Wall-clock time. */
#ifndef CLI_PROCESS_CLOCK_H
#define CLI_PROCESS_CLOCK_H

#include <time.h>

/* Seconds from an arbitrary start. */
static inline double clock_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif

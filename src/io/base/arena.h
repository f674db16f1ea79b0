/* Many small allocations that are released together. */
#ifndef IO_BASE_ARENA_H
#define IO_BASE_ARENA_H

#include "base/failure.h"

#include <stddef.h>

/* Starts zeroed. */
typedef struct arena {
    struct arena_block *newest;
} arena;

/* Zeroed memory, or NULL with the failure recorded. */
void *arena_array(arena *a, size_t count, size_t size, failure *f);
char *arena_string(arena *a, const char *characters, size_t length, failure *f);
void arena_release(arena *a);

#endif

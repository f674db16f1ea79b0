#include "base/arena.h"

#include <stdlib.h>
#include <string.h>

/* One malloc for each request, so that sanitizers see every overrun. */
struct arena_block {
    struct arena_block *older;
    max_align_t data[];
};

void *arena_array(arena *a, size_t count, size_t size, failure *f) {
    struct arena_block *block = NULL;
    if (count <= (SIZE_MAX - sizeof *block) / size)
        block = calloc(1, sizeof *block + count * size);
    if (!block) {
        fail_memory(f);
        return NULL;
    }
    block->older = a->newest;
    a->newest = block;
    return block->data;
}

char *arena_string(arena *a, const char *characters, size_t length, failure *f) {
    char *copy = arena_array(a, length + 1, 1, f);
    if (copy)
        memcpy(copy, characters, length);
    return copy;
}

void arena_release(arena *a) {
    while (a->newest) {
        struct arena_block *older = a->newest->older;
        free(a->newest);
        a->newest = older;
    }
}

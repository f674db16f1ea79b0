/* Zeroed arrays for test code, which gives up when memory runs out. */
#ifndef TESTS_ALLOC_H
#define TESTS_ALLOC_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static inline void *allocated(void *memory) {
    if (!memory) {
        perror("allocation");
        abort();
    }
    return memory;
}

#define NEW(type, count) ((type *)allocated(calloc((size_t)(count) + 1, sizeof(type))))
#define RESIZE(array, count)                                                                       \
    ((array) = allocated(realloc((array), ((size_t)(count) + 1) * sizeof *(array))))

#endif

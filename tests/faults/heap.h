/* Each thread's account of what a library allocates, in which one allocation can be made to fail.
 * The linker sends the program's own calls of malloc and its kin here, but not a shared library's.
 */
#ifndef TESTS_HEAP_H
#define TESTS_HEAP_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BLOCKS = 4096 };

static _Thread_local struct {
    bool in_call, injected;
    int64_t doomed, made_in_call, made;
    void (*noticed)(void); /* if set, it is called for each allocation that is counted */
    int block_count;
    void *blocks[MOST_BLOCKS];
} heap;

/* Counts allocations until heap_leave(), from 1, and fails the doomed one. */
static void heap_enter(int64_t doomed) {
    heap.in_call = true;
    heap.injected = false;
    heap.made_in_call = 0;
    heap.doomed = doomed;
}

static void heap_leave(void) {
    heap.in_call = false;
}

static bool heap_grants(void) {
    if (!heap.in_call)
        return true;
    heap.made++;
    if (heap.noticed)
        heap.noticed();
    const bool fails = ++heap.made_in_call == heap.doomed;
    heap.injected |= fails;
    return !fails;
}

static void *heap_note(void *block) {
    if (heap.block_count == MOST_BLOCKS)
        abort();
    if (heap.in_call && block)
        heap.blocks[heap.block_count++] = block;
    return block;
}

static void heap_forget(const void *block) {
    for (int k = heap.block_count - 1; k >= 0; k--)
        if (heap.blocks[k] == block) {
            heap.blocks[k] = heap.blocks[--heap.block_count];
            return;
        }
}

// NOLINTBEGIN(bugprone-reserved-identifier, misc-definitions-in-headers): the linker chooses these
// names, and each program is one file.
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);
char *__real_strdup(const char *text), *__wrap_strdup(const char *text);
void __real_free(void *block), __wrap_free(void *block);

void *__wrap_malloc(size_t size) {
    return heap_grants() ? heap_note(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return heap_grants() ? heap_note(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *block, size_t size) {
    if (!heap_grants())
        return NULL;
    heap_forget(block);
    return heap_note(__real_realloc(block, size));
}

char *__wrap_strdup(const char *text) {
    return heap_grants() ? heap_note(__real_strdup(text)) : NULL;
}

void __wrap_free(void *block) {
    heap_forget(block);
    __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier, misc-definitions-in-headers)

#endif

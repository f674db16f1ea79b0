#include "core/memory.h"
#include "core/capacity.h"

#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };

static const double MEGABYTE = 1e6;

pdbond_status pdb_check_memory(const char *what, double bytes) {
    /* With overcommit, malloc grants what the machine lacks and the host is killed later. */
    if (bytes < 64 * MEGABYTE)
        return PDBOND_OK;
    const char *source;
    const double capacity = pdb_memory_capacity(&source);
    if (bytes < capacity)
        return PDBOND_OK;
    return PDB_FAIL(PDBOND_ERROR_MEMORY, "out of memory: %s needs %.0f MB; %s %.0f MB", what,
                    bytes / MEGABYTE, source, capacity / MEGABYTE);
}

void *pdb_alloc(int64_t count, size_t size) {
    const double bytes = (double)(uint64_t)count * (double)size;
    if (pdb_check_memory("an array", bytes) != PDBOND_OK)
        return NULL;

    /* calloc leaves large blocks untouched, so each page lands near the thread that uses it. The
     * byte before the aligned address says how far back the block starts. */
    unsigned char *block = calloc((size_t)count * size + ALIGNMENT, 1);
    if (!block)
        return PDB_FAIL(NULL, "out of memory: cannot allocate %.3g MB", bytes / MEGABYTE);
    const size_t shift = ALIGNMENT - (uintptr_t)block % ALIGNMENT;
    block[shift - 1] = (unsigned char)shift;
    return block + shift;
}

void pdb_free(void *memory) {
    unsigned char *aligned = memory;
    if (aligned)
        free(aligned - aligned[-1]);
}

pdbond_status pdb_reserve(void *array, int64_t *capacity, int64_t needed, size_t size) {
    if (needed <= *capacity)
        return PDBOND_OK;
    const int64_t doubled = 2 * *capacity + 8;
    const int64_t room = needed > doubled ? needed : doubled;
    void *larger = pdb_alloc(room, size);
    if (!larger)
        return PDBOND_ERROR_MEMORY;
    void *old;
    memcpy(&old, array, sizeof old);
    if (old)
        memcpy(larger, old, (size_t)*capacity * size);
    pdb_free(old);
    memcpy(array, &larger, sizeof larger);
    *capacity = room;
    return PDBOND_OK;
}

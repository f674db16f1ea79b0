/* Every allocation of the library goes through here. */
#ifndef PDB_MEMORY_H
#define PDB_MEMORY_H

#include "core/error.h"

#include <stdatomic.h>

/* Zeroed and aligned to a cache line. On failure it records a message and returns NULL. */
void *pdb_alloc(int64_t count, size_t size);
void pdb_free(void *memory);

#define PDB_NEW(type, count) ((type *)pdb_alloc((count), sizeof(type)))

/* Allocates `count` items for `pointer`, or returns from the calling function. */
#define PDB_ALLOC(pointer, count)                                                                  \
    do {                                                                                           \
        (pointer) = pdb_alloc((count), sizeof *(pointer));                                         \
        if (!(pointer))                                                                            \
            return PDBOND_ERROR_MEMORY;                                                            \
    } while (0)

/* Makes room for `needed` items in the array that `array` points to, keeping its contents. */
pdbond_status pdb_reserve(void *array, int64_t *capacity, int64_t needed, size_t size);

#define PDB_RESERVE(array, capacity, needed)                                                       \
    pdb_reserve(&(array), &(capacity), (needed), sizeof *(array))

/* Refuses a need that exceeds what this process can have, before any of it is touched. */
pdbond_status pdb_check_memory(const char *what, double bytes);

/* The number of owners of a shared object beyond the first, so that zeroed memory has one. */
typedef atomic_int_fast64_t pdb_owners;

static inline void pdb_retain(const pdb_owners *owners) {
    atomic_fetch_add((pdb_owners *)owners, 1);
}

/* True if the caller was the last owner. */
static inline bool pdb_release(const pdb_owners *owners) {
    return atomic_fetch_sub((pdb_owners *)owners, 1) == 0;
}

#endif

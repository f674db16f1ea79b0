#include "mesh/netcdf_heaps.h"

#include <string.h>

/* A heap, and each object in it, starts with 8 bytes that identify it and 8 for its size. */
enum { WORD = 8, HEADER = 2 * WORD };

static uint64_t little_endian(const unsigned char *bytes, int size) {
    uint64_t value = 0;
    while (size-- > 0)
        value = value << 8 | bytes[size];
    return value;
}

/* The size of the heap, or 0 unless its objects fill it. Object 0 is the free space at its end. */
static size_t measure_heap(const unsigned char *heap, size_t room) {
    uint64_t total = little_endian(heap + WORD, WORD);
    if (total < HEADER || total > room || total % WORD != 0)
        return 0;
    for (uint64_t used = HEADER; total - used >= HEADER;) {
        uint64_t size = little_endian(heap + used + WORD, WORD);
        if (little_endian(heap + used, 2) == 0)
            return size == total - used ? (size_t)total : 0;
        if (size > total - used - HEADER)
            return 0;
        used += HEADER + (size + WORD - 1) / WORD * WORD;
    }
    return (size_t)total;
}

bool netcdf_check_heaps(const decoded *content, const place *at, failure *f) {
    const unsigned char *start = (const unsigned char *)content->data;
    /* The superblock's version says where it gives the width of a size. netCDF writes 8. */
    if (content->size < HEADER || start[start[8] < 2 ? 14 : 10] != WORD)
        return true;
    for (size_t i = 0, step = 0; i + HEADER <= content->size; i += step) {
        bool is_heap = memcmp(start + i, "GCOL\1\0\0", WORD) == 0;
        step = is_heap ? measure_heap(start + i, content->size - i) : 1;
        if (step == 0)
            return fail_input(f, at,
                              "the file is damaged or cut short, in the HDF5 heap at byte %zu", i);
    }
    return true;
}

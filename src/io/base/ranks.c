#include "base/ranks.h"

#include <math.h>
#include <string.h>

bool ranks_lead(void) {
    return ranks_index() == 0;
}

bool ranks_sum(int64_t count, int64_t *values, failure *f) {
    return ranks_reduce(PDBOND_REDUCTION_SUM, count, values, f);
}

/* With the lower bits of negative numbers flipped, doubles are ordered as integers are. */
static int64_t flip(int64_t bits) {
    return bits < 0 ? bits ^ INT64_MAX : bits;
}

bool ranks_largest(int64_t count, double *values, failure *f) {
    enum { BATCH = 8192 };
    int64_t keys[BATCH];
    for (; count > 0 && ranks_count() > 1; count -= BATCH, values += BATCH) {
        size_t length = count < BATCH ? (size_t)count : BATCH;
        memcpy(keys, values, length * sizeof *keys);
        for (size_t i = 0; i < length; i++)
            keys[i] = isnan(values[i]) ? INT64_MIN : flip(keys[i]);
        if (!ranks_reduce(PDBOND_REDUCTION_MAX, (int64_t)length, keys, f))
            return false;
        for (size_t i = 0; i < length; i++)
            keys[i] = flip(keys[i]);
        memcpy(values, keys, length * sizeof *keys);
        if (count <= BATCH)
            break;
    }
    return true;
}

bool ranks_meet(failure *f) {
    return ranks_sum(1, &(int64_t){0}, f);
}

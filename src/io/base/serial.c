/* A run in one process. */
#include "base/ranks.h"

int ranks_count(void) {
    return 1;
}

int ranks_index(void) {
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): several ranks change the values.
bool ranks_reduce(pdbond_reduction reduction, int64_t count, int64_t *values, failure *f) {
    (void)reduction, (void)count, (void)values, (void)f;
    return true;
}

bool ranks_divide(pdbond_grid **grid, double horizon, const place *at, failure *f) {
    (void)grid, (void)horizon, (void)at, (void)f;
    return true;
}

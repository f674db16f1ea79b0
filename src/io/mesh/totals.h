/* Finds a spreadsheet's row of totals or averages, which would otherwise become a node. */
#ifndef IO_MESH_TOTALS_H
#define IO_MESH_TOTALS_H

#include "mesh/columns.h"

/* Sums over some rows. Starts zeroed. */
typedef struct row_sums {
    int64_t count;
    double volume, position[3], distance[3]; /* The last is of absolute values. */
} row_sums;

/* Starts zeroed. */
typedef struct totals {
    row_sums first, later; /* The first row, and those after it. */
    place first_at;
} totals;

/* Fails if a label such as "Total" stands in the split line. */
bool totals_check_label(scanner *s, const columns *layout);
/* Fails if this row adds up those above it. */
bool totals_check_row(totals *t, scanner *s, const double position[3], double volume);
/* Fails if the first row adds up those below it. */
bool totals_check_first(const totals *t, failure *f);

#endif

/* The processes of one run. pdbond and libpdbond-io are a single rank (serial.c), and pdbond-mpi
 * brings its own functions for many. All ranks make the same calls until one fails; that one goes
 * straight to ranks_finish(), and the calls of the others then fail too. */
#ifndef IO_BASE_RANKS_H
#define IO_BASE_RANKS_H

#include "base/failure.h"

#include <pdbond.h>

int ranks_count(void);
int ranks_index(void);
bool ranks_reduce(pdbond_reduction reduction, int64_t count, int64_t *values, failure *f);
/* Replaces a whole grid by this rank's part of it. The place is that of the horizon. */
bool ranks_divide(pdbond_grid **grid, double horizon, const place *at, failure *f);

/* The rest is built on those, in ranks.c. */

/* Whether this is the rank that prints, and that writes the files common to all. */
bool ranks_lead(void);
bool ranks_sum(int64_t count, int64_t *values, failure *f);
/* NaN counts as lower than any number. */
bool ranks_largest(int64_t count, double *values, failure *f);
/* Waits until all ranks have come here. */
bool ranks_meet(failure *f);

#endif

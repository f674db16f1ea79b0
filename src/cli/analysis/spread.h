/* How the stiffness varies over a body, as a share of that of each node's material. */
#ifndef CLI_ANALYSIS_SPREAD_H
#define CLI_ANALYSIS_SPREAD_H

#include "model/simulation.h"

/* Over all nodes and axes. The percentiles and the means are by volume. */
typedef struct stiffness_spread {
    double least, low, median, high, most; /* The three between are at 5%, 50% and 95%. */
    double mean[3];                        /* Along each axis. */
    double softest_at[3];
} stiffness_spread;

bool measure_spread(const simulation *s, stiffness_spread *spread, failure *f);

#endif

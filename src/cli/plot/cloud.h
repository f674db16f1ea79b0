/* Samples the nodes of a cloud on pixels. */
#ifndef CLI_PLOT_CLOUD_H
#define CLI_PLOT_CLOUD_H

#include "plot/raster.h"

/* The raster has its view, and is NaN all over. Shifts may be NULL. */
bool cloud_paint(const body *b, const double *node_values, const double *shifts, raster *r,
                 failure *f);

#endif

/* A node field sampled on pixels: the whole of a 2D body, or the mid-plane of a 3D one. */
#ifndef CLI_PLOT_RASTER_H
#define CLI_PLOT_RASTER_H

#include "model/body.h"

typedef struct raster {
    int size[2];           /* Pixels across and up. */
    int axes[2];           /* The body's axes that run across and up. */
    double min[2], max[2]; /* The extent along them. */
    int normal;            /* The axis that is cut, or -1 in 2D. */
    double level;          /* Where it is cut. */
    double *values;        /* Rows from the bottom; NaN outside the body. */
} raster;

/* Shifts, [node][axis] or NULL, move the nodes from their reference positions. The room is the
 * most pixels across and up. The caller releases it, after a failure too. */
bool raster_create(const body *b, const double *node_values, const double *shifts,
                   const int room[2], raster *r, failure *f);
void raster_release(raster *r);

#endif

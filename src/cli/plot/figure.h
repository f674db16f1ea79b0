/* Rasters drawn side by side, with titles, axes and one colour bar. */
#ifndef CLI_PLOT_FIGURE_H
#define CLI_PLOT_FIGURE_H

#include "plot/canvas.h"
#include "plot/raster.h"

enum { MAX_PANELS = 2 };

typedef struct panel {
    raster raster;
    char title[128];
} panel;

/* The colour scale runs from 0 to top; a top of 0 fits it to the values. The caller releases the
 * canvas. */
bool figure_draw(const panel *panels, int count, const char *label, double top, canvas *c,
                 failure *f);

#endif

/* A raster drawn with a title, axes and a colour bar. */
#ifndef CLI_PLOT_FIGURE_H
#define CLI_PLOT_FIGURE_H

#include "plot/canvas.h"
#include "plot/raster.h"

/* The colour scale runs from 0 to top; a top of 0 fits it to the values. The caller releases the
 * canvas. */
bool figure_draw(const raster *r, const char *title, const char *label, double top, canvas *c,
                 failure *f);

#endif

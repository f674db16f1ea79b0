/* Anti-aliased text on a canvas. */
#ifndef CLI_PLOT_LETTERING_H
#define CLI_PLOT_LETTERING_H

#include "plot/canvas.h"

typedef struct lettering {
    double size;  /* The height of a capital, in pixels. */
    double align; /* 0 starts the text at the point, 0.5 centres it and 1 ends it there. */
    bool upward;  /* Turned a quarter to the left. */
    colour ink;
} lettering;

double lettering_width(const char *characters, double size);
/* The point is halfway up the capitals. */
void lettering_draw(canvas *c, double x, double y, const char *characters, lettering style);

#endif

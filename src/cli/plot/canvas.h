/* An RGB image to draw on, with y running down. Drawing is clipped to it. */
#ifndef CLI_PLOT_CANVAS_H
#define CLI_PLOT_CANVAS_H

#include "base/failure.h"

typedef struct colour {
    uint8_t red, green, blue;
} colour;

typedef struct canvas {
    int width, height;
    colour *pixels;
} canvas;

/* White all over. */
bool canvas_create(int width, int height, canvas *c, failure *f);
void canvas_release(canvas *c);
void canvas_fill(canvas *c, int x, int y, int width, int height, colour ink);
void canvas_blend(canvas *c, int x, int y, colour ink, double opacity);

/* The colour scale, for a fraction from 0 to 1. */
colour scale_colour(double fraction);

#endif

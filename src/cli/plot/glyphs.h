/* The shapes of a small stroke font. */
#ifndef CLI_PLOT_GLYPHS_H
#define CLI_PLOT_GLYPHS_H

/* A path is a run of pen moves, in units of a tenth of the height of a capital, y running up:
 *   M x y                   lift the pen and move
 *   L x y                   draw a line
 *   A x y rx ry from to     draw to the start of an elliptical arc and along it, in degrees
 *   O x y rx ry from to     the same, lifting the pen first */
typedef struct glyph {
    double width;
    const char *path;
} glyph;

/* A character without a shape gets a question mark. */
const glyph *glyph_for(char character);

#endif

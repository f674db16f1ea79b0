/* The pictures of a state. */
#ifndef CLI_PLOT_SNAPSHOT_H
#define CLI_PLOT_SNAPSHOT_H

#include "model/simulation.h"
#include "plot/png.h"

typedef enum picture { PICTURE_DAMAGE, PICTURE_ENERGY, PICTURES } picture;
/* As in the names of their files. */
extern const char *const picture_names[PICTURES];

/* Draws one simulation, or two side by side on one colour scale. The caller frees the bytes, after
 * a failure too. */
bool snapshot_draw(const simulation *simulations, int count, picture which, png_file *png,
                   failure *f);

#endif

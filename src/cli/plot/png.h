/* A canvas as the bytes of a PNG file. */
#ifndef CLI_PLOT_PNG_H
#define CLI_PLOT_PNG_H

#include "plot/canvas.h"

#include <stddef.h>

typedef struct png_file {
    unsigned char *bytes;
    size_t size;
} png_file;

/* Why this build cannot draw pictures, or NULL if it can. */
const char *png_unavailable(void);
/* The caller frees the bytes, after a failure too. */
bool canvas_encode(const canvas *c, png_file *png, failure *f);

#endif

/* Takes the place of plot/png.c in a build without libpng. */
#include "plot/png.h"

const char *png_unavailable(void) {
    return "drawing pictures " NEEDS("libpng", "libpng-dev");
}

bool canvas_encode(const canvas *c, png_file *png, failure *f) {
    (void)c, (void)png;
    return fail_unsupported(f, NULL, "%s", png_unavailable());
}

#include "plot/png.h"

#include <png.h>
#include <stdlib.h>

const char *png_unavailable(void) {
    return NULL;
}

bool canvas_encode(const canvas *c, png_file *png, failure *f) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)c->width,
                       .height = (png_uint_32)c->height,
                       .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    png->bytes = malloc(size);
    if (!png->bytes)
        return fail_memory(f);
    bool ok = png_image_write_to_memory(&image, png->bytes, &size, 0, c->pixels, 0, NULL) ||
              fail_run(f, "cannot encode a picture: %s", image.message);
    png->size = size;
    png_image_free(&image);
    return ok;
}

#include "output/results.h"
#include "plot/snapshot.h"
#include "writers/file.h"

#include <inttypes.h>
#include <stdlib.h>

bool write_png(const directory *dir, const char *name, const png_file *png, failure *f) {
    output_file file;
    return output_open(dir, name, &file, f) &&
           output_finish(&file, output_write(&file, png->bytes, png->size, f), f);
}

bool write_pictures(const directory *dir, const simulation *s, bool frame, failure *f) {
    bool ok = true;
    for (int i = 0; ok && i < PICTURES; i++) {
        char name[64];
        if (frame)
            (void)snprintf(name, sizeof name, "%s_%06" PRId64 ".png", picture_names[i],
                           pdbond_integrator_step_count(s->integrator));
        else
            (void)snprintf(name, sizeof name, "%s.png", picture_names[i]);
        png_file png = {0};
        ok = snapshot_draw(s, 1, (picture)i, &png, f) && write_png(dir, name, &png, f);
        free(png.bytes);
    }
    return ok;
}

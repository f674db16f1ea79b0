#include "base/text.h"
#include "model/library.h"
#include "model/nodes.h"
#include "output/file.h"
#include "output/results.h"
#include "plot/figure.h"

#include <inttypes.h>
#include <png.h>
#include <stdlib.h>

typedef struct picture {
    const char *stem, *label;
    pdbond_field field;
    double top; /* Of the colour scale; 0 to fit the values. */
} picture;

static bool save_png(const directory *dir, const char *name, const canvas *c, failure *f) {
    output_file file;
    if (!output_open(dir, name, &file, f))
        return false;
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)c->width,
                       .height = (png_uint_32)c->height,
                       .format = PNG_FORMAT_RGB};
    bool ok = png_image_write_to_stdio(&image, file.stream, 0, c->pixels, 0, NULL);
    if (!ok && ferror(file.stream))
        fail_writing(&file, f);
    else if (!ok)
        fail_run(f, "cannot write %s/%s: %s", dir->path, name, image.message);
    png_image_free(&image);
    return output_finish(&file, ok, f);
}

static bool write_picture(const directory *dir, const simulation *s, const picture *p,
                          const double *shifts, const char *name, const char *title, failure *f) {
    double *values = NULL;
    raster r = {0};
    canvas c = {0};
    bool ok = read_field(s->integrator, p->field, s->body->node_count, &values, f) &&
              raster_create(s->body, values, shifts, &r, f);
    free(values);
    ok = ok && figure_draw(&r, title, p->label, p->top, &c, f) && save_png(dir, name, &c, f);
    canvas_release(&c);
    raster_release(&r);
    return ok;
}

static void append_criterion(text *title, const deck *d) {
    pdbond_criterion criterion = d->materials[0].criterion;
    for (int64_t i = 1; i < d->material_count; i++)
        if (d->materials[i].criterion != criterion)
            return;
    text_append(title, ", %s criterion",
                criterion == PDBOND_CRITERION_NONE ? "no failure" : criterion_names[criterion]);
}

/* The caller frees the shifts, after a failure too. */
static bool read_shifts(const simulation *s, double scale, double **shifts, failure *f) {
    int64_t length = s->body->node_count * s->body->dimension;
    if (!read_field(s->integrator, PDBOND_FIELD_DISPLACEMENT, length, shifts, f))
        return false;
    for (int64_t i = 0; i < length; i++)
        (*shifts)[i] *= scale;
    return true;
}

bool write_pictures(const directory *dir, const simulation *s, bool frame, failure *f) {
    const picture pictures[] = {
        {"damage", "Damage", s->deck->output.damage, 1},
        {"energy", "Strain energy density", PDBOND_FIELD_ENERGY_DENSITY, 0}};
    int64_t step = pdbond_integrator_step_count(s->integrator);
    double time = 0, scale = s->deck->output.displacement_scale, *shifts = NULL;
    bool ok = check_call(pdbond_integrator_get(s->integrator, PDBOND_QUANTITY_TIME, &time), f);
    char title[128], name[64];
    text heading = text_over(title, sizeof title);
    text_append(&heading, "Step %" PRId64 ", t = %.4g", step, time);
    append_criterion(&heading, s->deck);
    if (scale > 0) {
        text_append(&heading, ", displaced x%g", scale);
        ok = ok && read_shifts(s, scale, &shifts, f);
    }
    for (int i = 0; ok && i < 2; i++) {
        if (frame)
            (void)snprintf(name, sizeof name, "%s_%06" PRId64 ".png", pictures[i].stem, step);
        else
            (void)snprintf(name, sizeof name, "%s.png", pictures[i].stem);
        ok = write_picture(dir, s, &pictures[i], shifts, name, title, f);
    }
    free(shifts);
    return ok;
}

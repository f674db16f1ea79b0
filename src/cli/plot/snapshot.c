#include "plot/snapshot.h"

#include "base/text.h"
#include "model/library.h"
#include "model/nodes.h"
#include "plot/figure.h"

#include <inttypes.h>
#include <stdlib.h>

const char *const picture_names[PICTURES] = {"damage", "energy"};

/* Materials that never break have no say, unless there are no others. */
static void append_criterion(text *title, const deck *d) {
    pdbond_criterion criterion = PDBOND_CRITERION_NONE;
    for (int64_t i = 0; i < d->material_count; i++) {
        pdbond_criterion own = d->materials[i].criterion;
        if (criterion == PDBOND_CRITERION_NONE)
            criterion = own;
        else if (own != PDBOND_CRITERION_NONE && own != criterion)
            return;
    }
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

static bool take_panel(const simulation *s, picture which, const int room[2], panel *p,
                       failure *f) {
    const deck_output *wanted = &s->deck->output;
    pdbond_field field = which == PICTURE_DAMAGE ? wanted->damage : PDBOND_FIELD_ENERGY_DENSITY;
    double time = 0, scale = wanted->displacement_scale, *shifts = NULL, *values = NULL;
    bool ok = check_call(pdbond_integrator_get(s->integrator, PDBOND_QUANTITY_TIME, &time), f) &&
              (scale <= 0 || read_shifts(s, scale, &shifts, f)) &&
              read_field(s->integrator, field, s->body->node_count, &values, f) &&
              raster_create(s->body, values, shifts, room, &p->raster, f);
    free(values);
    free(shifts);
    text title = text_over(p->title, sizeof p->title);
    text_append(&title, "Step %" PRId64 ", t = %.4g", pdbond_integrator_step_count(s->integrator),
                time);
    append_criterion(&title, s->deck);
    if (scale > 0)
        text_append(&title, ", displaced x%g", scale);
    return ok;
}

bool snapshot_draw(const simulation *simulations, int count, picture which, png_file *png,
                   failure *f) {
    static const int alone[2] = {900, 720}, paired[2] = {600, 600};
    panel panels[MAX_PANELS] = {0};
    canvas c = {0};
    bool ok = true, damage = which == PICTURE_DAMAGE;
    for (int i = 0; ok && i < count; i++)
        ok = take_panel(&simulations[i], which, count == 1 ? alone : paired, &panels[i], f);
    ok = ok && figure_draw(panels, count, damage ? "Damage" : "Strain energy density",
                           damage ? 1 : 0, &c, f);
    for (int i = 0; i < count; i++)
        raster_release(&panels[i].raster);
    ok = ok && canvas_encode(&c, png, f);
    canvas_release(&c);
    return ok;
}

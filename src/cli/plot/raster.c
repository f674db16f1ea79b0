/* Each node of a lattice paints its cell. Where several nodes share a
 * pixel the largest value wins, which keeps a crack visible on any grid. */
#include "plot/raster.h"

#include "base/ranks.h"
#include "model/nodes.h"
#include "plot/cloud.h"

#include <math.h>
#include <stdlib.h>

enum { MIN_SIDE = 40 };

typedef struct painter {
    const body *body;
    const double *node_values, *shifts;
    raster *raster;
} painter;

/* A 3D body is cut across its thinnest direction; across z if there is little to choose. */
static void choose_view(const body *b, raster *r) {
    int normal = 2;
    for (int axis = 1; b->dimension == 3 && axis >= 0; axis--)
        if (b->max[axis] - b->min[axis] < 0.999 * (b->max[normal] - b->min[normal]))
            normal = axis;
    r->normal = b->dimension == 3 ? normal : -1;
    r->level = b->min[normal] / 2 + b->max[normal] / 2;
    r->axes[0] = normal == 0 ? 1 : 0;
    r->axes[1] = normal == 2 ? 1 : 2;
    for (int k = 0; k < 2; k++) {
        r->min[k] = b->min[r->axes[k]];
        r->max[k] = b->max[r->axes[k]];
    }
}

/* Widens the view for the shifted nodes, by at most the body's size, so that a stray fragment
 * cannot shrink the rest to a dot. */
static bool widen_view(void *context, const node_batch *batch, failure *f) {
    (void)f;
    const painter *p = context;
    const body *b = p->body;
    raster *r = p->raster;
    double room =
        fmax(b->max[r->axes[0]] - b->min[r->axes[0]], b->max[r->axes[1]] - b->min[r->axes[1]]);
    for (int64_t i = 0; i < batch->count; i++) {
        for (int k = 0; k < 2 && batch->owned[i]; k++) {
            int axis = r->axes[k];
            double at = batch->positions[i * b->dimension + axis] +
                        p->shifts[(batch->first + i) * b->dimension + axis];
            r->min[k] = fmax(fmin(r->min[k], at - b->spacing[axis] / 2), b->min[axis] - room);
            r->max[k] = fmin(fmax(r->max[k], at + b->spacing[axis] / 2), b->max[axis] + room);
        }
    }
    return true;
}

static bool join_views(raster *r, failure *f) {
    double ends[4] = {-r->min[0], -r->min[1], r->max[0], r->max[1]};
    bool ok = ranks_largest(4, ends, f);
    for (int k = 0; k < 2; k++) {
        r->min[k] = -ends[k];
        r->max[k] = ends[2 + k];
    }
    return ok;
}

static void choose_size(const int room[2], raster *r) {
    double aspect = (r->max[0] - r->min[0]) / (r->max[1] - r->min[1]);
    r->size[0] = (int)lround(fmax(fmin(room[1] * aspect, room[0]), MIN_SIDE));
    r->size[1] = (int)lround(fmax(fmin(room[0] / aspect, room[1]), MIN_SIDE));
}

/* The pixels whose centres a node covers along one direction, or else the one that it lies in. */
static void pixel_span(const raster *r, int k, double centre, double half, int span[2]) {
    double extent = r->max[k] - r->min[k], last = r->size[k] - 1;
    double middle = (centre - r->min[k]) / extent * r->size[k];
    double reach = half / extent * r->size[k] + 1e-6;
    double low = ceil(middle - reach - 0.5), high = floor(middle + reach - 0.5);
    if (low > high)
        low = high = floor(middle);
    span[0] = (int)fmin(fmax(low, 0), last);
    span[1] = (int)fmin(fmax(high, 0), last);
}

static void paint_node(const body *b, raster *r, const double *position, const double *shift,
                       double volume, double value) {
    for (int axis = 0; axis < b->dimension; axis++)
        volume /= b->spacing[axis];
    double half = (b->dimension == 3 ? cbrt(volume) : sqrt(volume)) / 2; /* In spacings. */
    /* The nudge picks the upper layer when the plane runs between two. */
    if (r->normal >= 0 &&
        fabs((position[r->normal] - r->level) / b->spacing[r->normal] - 1e-4) > half)
        return;
    /* Shifted cells do not tile, and a margin closes the gaps between them. */
    if (shift)
        half *= 1.25;
    int spans[2][2];
    for (int k = 0; k < 2; k++) {
        double centre = position[r->axes[k]] + (shift ? shift[r->axes[k]] : 0);
        if (!(centre >= r->min[k] && centre <= r->max[k]))
            return;
        pixel_span(r, k, centre, half * b->spacing[r->axes[k]], spans[k]);
    }
    for (int j = spans[1][0]; j <= spans[1][1]; j++) {
        for (int i = spans[0][0]; i <= spans[0][1]; i++) {
            double *pixel = &r->values[j * r->size[0] + i];
            if (!(*pixel >= value))
                *pixel = value;
        }
    }
}

static bool paint_batch(void *context, const node_batch *batch, failure *f) {
    (void)f;
    const painter *p = context;
    for (int64_t i = 0; i < batch->count; i++)
        if (batch->owned[i])
            paint_node(p->body, p->raster, batch->positions + i * p->body->dimension,
                       p->shifts ? p->shifts + (batch->first + i) * p->body->dimension : NULL,
                       batch->volumes[i], p->node_values[batch->first + i]);
    return true;
}

bool raster_create(const body *b, const double *node_values, const double *shifts,
                   const int room[2], raster *r, failure *f) {
    painter p = {b, node_values, shifts, r};
    choose_view(b, r);
    if (shifts && !(visit_nodes(b->grid, widen_view, &p, f) && join_views(r, f)))
        return false;
    choose_size(room, r);
    size_t count = (size_t)r->size[0] * (size_t)r->size[1];
    r->values = malloc(count * sizeof *r->values);
    if (!r->values)
        return fail_memory(f);
    for (size_t i = 0; i < count; i++)
        r->values[i] = NAN;
    return b->lattice ? (visit_nodes(b->grid, paint_batch, &p, f) &&
                         ranks_largest((int64_t)count, r->values, f))
                      : cloud_paint(b, node_values, shifts, r, f);
}

void raster_release(raster *r) {
    free(r->values);
    r->values = NULL;
}

/* Each pixel shows its nearest node, which draws the Voronoi cells. A cloud has no outline, so a
 * pixel counts as inside if a node is close, or if nodes lie all around it: that closes the gaps of
 * an uneven mesh and leaves its holes open. */
#include "plot/cloud.h"

#include "base/ranks.h"
#include "model/nodes.h"

#include <math.h>
#include <stdlib.h>

/* In sides of the square or cube that has a node's volume. */
static const double close_by = 0.9, usual_reach = 2.2, shifted_reach = 1.5;
enum { ALL_AROUND = 0xff, JOINED = 8192 };

typedef struct pixel_claim {
    float distance; /* Squared, in pixels; negative once a node lies in the pixel itself. */
    uint8_t octants;
} pixel_claim;

typedef struct cloud_painter {
    int dimension;
    const double *node_values, *shifts;
    raster *raster;
    pixel_claim *claims;
} cloud_painter;

/* A node, in units of a pixel's width. */
typedef struct spot {
    double across, up, depth, side, value;
} spot;

static uint8_t octant_bit(double x, double y) {
    int quadrant = y >= 0 ? (x >= 0 ? 0 : 1) : (x < 0 ? 2 : 3);
    return (uint8_t)(1 << (2 * quadrant + ((fabs(y) > fabs(x)) ^ (quadrant & 1))));
}

/* A gap of half a turn leaves three octants in a row empty. */
static bool surrounded(unsigned octants) {
    unsigned empty = ~(octants | octants << 8) & 0xffffU;
    return (empty & empty >> 1 & empty >> 2) == 0;
}

static int clamp(double index, int size) {
    return (int)fmin(fmax(index, 0), size - 1);
}

static void spread(const cloud_painter *p, spot s, double height) {
    raster *r = p->raster;
    double reach = (p->shifts ? shifted_reach : usual_reach) * s.side, near = close_by * s.side;
    if (fabs(s.depth) > reach)
        return;
    int left = clamp(s.across - reach, r->size[0]), right = clamp(s.across + reach, r->size[0]);
    int top = clamp((s.up + reach) / height, r->size[1]);
    for (int j = clamp((s.up - reach) / height, r->size[1]); j <= top; j++) {
        for (int i = left; i <= right; i++) {
            double x = s.across - (i + 0.5), y = s.up - (j + 0.5) * height;
            double flat = x * x + y * y, distance = flat + s.depth * s.depth;
            if (distance > reach * reach)
                continue;
            pixel_claim *claim = &p->claims[j * r->size[0] + i];
            bool covers = flat <= near * near && fabs(s.depth) <= near;
            claim->octants |= covers ? ALL_AROUND : octant_bit(x, y);
            if (distance < claim->distance) {
                claim->distance = (float)distance;
                r->values[j * r->size[0] + i] = s.value;
            }
        }
    }
}

/* Among nodes no larger than a pixel the largest value wins, which keeps a crack visible. */
static void claim_own_pixel(const cloud_painter *p, spot s, double height) {
    raster *r = p->raster;
    int at = clamp(s.up / height, r->size[1]) * r->size[0] + clamp(s.across, r->size[0]);
    if (p->claims[at].distance >= 0 || s.value > r->values[at])
        r->values[at] = s.value;
    p->claims[at] = (pixel_claim){-1, ALL_AROUND};
}

static bool paint_batch(void *context, const node_batch *batch, failure *f) {
    (void)f;
    const cloud_painter *p = context;
    const raster *r = p->raster;
    double width = (r->max[0] - r->min[0]) / r->size[0];
    double height = (r->max[1] - r->min[1]) / r->size[1] / width;
    for (int64_t i = 0; i < batch->count; i++) {
        if (!batch->owned[i])
            continue;
        const double *position = batch->positions + i * p->dimension;
        const double *shift = p->shifts ? p->shifts + (batch->first + i) * p->dimension : NULL;
        double at[2];
        for (int k = 0; k < 2; k++)
            at[k] = (position[r->axes[k]] + (shift ? shift[r->axes[k]] : 0) - r->min[k]) / width;
        if (!(at[0] >= 0 && at[0] <= r->size[0] && at[1] >= 0 && at[1] <= r->size[1] * height))
            continue;
        double side = p->dimension == 3 ? cbrt(batch->volumes[i]) : sqrt(batch->volumes[i]);
        spot s = {at[0], at[1], r->normal < 0 ? 0 : (position[r->normal] - r->level) / width,
                  side / width, p->node_values[batch->first + i]};
        spread(p, s, height);
        if (s.side < 1.5 && fabs(s.depth) <= s.side / 2)
            claim_own_pixel(p, s, height);
    }
    return true;
}

/* Over all ranks, the nearest node wins a pixel, and an octant is filled if any rank fills it. */
static bool join_claims(pixel_claim *claims, double *values, int count, failure *f) {
    double nearness[JOINED];
    int64_t tallies[2 * JOINED] = {0}; /* 16 bits for each octant */
    for (int i = 0; i < count; i++) {
        nearness[i] = -claims[i].distance;
        for (int k = 0; k < 8; k++)
            tallies[2 * i + k / 4] |= (int64_t)(claims[i].octants >> k & 1) << 16 * (k % 4);
    }
    if (!ranks_largest(count, nearness, f) || !ranks_sum(2 * (int64_t)count, tallies, f))
        return false;
    for (int i = 0; i < count; i++) {
        if (claims[i].distance > -nearness[i])
            values[i] = NAN;
        for (int k = 0; k < 8; k++)
            if ((uint64_t)tallies[2 * i + k / 4] >> 16 * (k % 4) & 0xffff)
                claims[i].octants |= (uint8_t)(1 << k);
    }
    return ranks_largest(count, values, f);
}

bool cloud_paint(const body *b, const double *node_values, const double *shifts, raster *r,
                 failure *f) {
    size_t count = (size_t)r->size[0] * (size_t)r->size[1];
    cloud_painter p = {b->dimension, node_values, shifts, r, calloc(count, sizeof(pixel_claim))};
    if (!p.claims)
        return fail_memory(f);
    for (size_t i = 0; i < count; i++)
        p.claims[i].distance = INFINITY;
    bool ok = visit_nodes(b->grid, paint_batch, &p, f);
    for (size_t i = 0; ok && ranks_count() > 1 && i < count; i += JOINED)
        ok = join_claims(p.claims + i, r->values + i,
                         count - i < JOINED ? (int)(count - i) : JOINED, f);
    for (size_t i = 0; i < count; i++)
        if (!surrounded(p.claims[i].octants))
            r->values[i] = NAN;
    free(p.claims);
    return ok;
}

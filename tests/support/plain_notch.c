/* Whether a bond crosses a notch. A node in the notch's plane counts as above it. */
#include <math.h>

#include "plain.h"

static const double TOLERANCE = 1e-9; /* of the bond's length */

struct vector {
    double x, y, z;
};

static struct vector between(const double *from, const double *to) {
    return (struct vector){to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

static struct vector cross(struct vector a, struct vector b) {
    return (struct vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static double dot(struct vector a, struct vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* The component of a along b. */
static double along(struct vector a, struct vector b) {
    return dot(a, b) / sqrt(dot(b, b));
}

bool plain_notch_cuts(const struct notch *notch, int dimension, const double *a, const double *b) {
    const double(*p)[3] = notch->points;
    const double from[3] = {a[0], a[1], dimension == 3 ? a[2] : 0};
    const double to[3] = {b[0], b[1], dimension == 3 ? b[2] : 0};
    const struct vector bond = between(from, to), edge = between(p[0], p[1]);
    const struct vector normal =
        dimension == 3 ? cross(edge, between(p[1], p[2])) : (struct vector){-edge.y, edge.x, 0};
    const double slack = TOLERANCE * sqrt(dot(bond, bond));
    const double height_from = along(between(p[0], from), normal);
    const double height_to = along(between(p[0], to), normal);
    if ((height_from >= -slack) == (height_to >= -slack))
        return false;

    const double t = height_from / (height_from - height_to);
    const double hit[3] = {from[0] + t * bond.x, from[1] + t * bond.y, from[2] + t * bond.z};
    if (dimension == 2)
        return along(between(p[0], hit), edge) >= -slack &&
               along(between(p[1], hit), edge) <= slack;
    for (int k = 0; k < notch->point_count; k++) {
        const struct vector side = between(p[k], p[(k + 1) % notch->point_count]);
        if (along(between(p[k], hit), cross(normal, side)) < -slack)
            return false;
    }
    return true;
}

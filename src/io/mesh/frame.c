#include "mesh/frame.h"

#include <math.h>

const frame global_frame = {.axes = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};

point frame_apply(const frame *axes, point p) {
    point result = axes->origin;
    for (int a = 0; a < 3; a++)
        result = point_along(result, p.x[a], axes->axes[a]);
    return result;
}

static bool normalise(point *p) {
    double length = sqrt(point_dot(*p, *p));
    for (int a = 0; a < 3; a++)
        p->x[a] /= length;
    return isnormal(length);
}

/* Rodrigues' formula. */
static point turned(point p, point axis, double cosine, double sine) {
    point along = point_along((point){{0}}, point_dot(axis, p), axis);
    return point_along(point_along(along, cosine, point_minus(p, along)), sine,
                       point_cross(axis, p));
}

bool frame_turn(frame *axes, point a, point b, double degrees) {
    point axis = point_minus(b, a);
    if (!normalise(&axis))
        return degrees == 0;
    double radians = fmod(degrees, 360) * (3.14159265358979323846 / 180);
    double cosine = cos(radians), sine = sin(radians);
    /* Right angles are exact, so that a lattice stays one. */
    if (fmod(degrees, 90) == 0) {
        cosine = round(cosine);
        sine = round(sine);
    }
    axes->origin = point_along(a, 1, turned(point_minus(axes->origin, a), axis, cosine, sine));
    for (int i = 0; i < 3; i++)
        axes->axes[i] = turned(axes->axes[i], axis, cosine, sine);
    return true;
}

bool frame_through(frame *axes, point a, point b, point c) {
    point x = point_minus(b, a), z = point_cross(x, point_minus(c, a));
    if (!normalise(&x) || !normalise(&z))
        return false;
    *axes = (frame){a, {x, point_cross(z, x), z}};
    return true;
}

/* How much of a cell lies within the horizon, and where its centroid is. Lengths are in horizons.
 * The 2D case is that of Seleson (2014), Comput. Methods Appl. Mech. Engrg. 282, 184-217. */
#include "neighbors/layout.h"

#include <stdlib.h>

/* The area, and the first moment in x, of [0, x] by [0, y] within a circle, for x, y >= 0. */
static void corner(double radius, double x, double y, double out[2]) {
    x = fmin(x, radius);
    y = fmin(y, radius);
    const double knee = sqrt((radius - y) * (radius + y)); /* where the top meets the circle */
    const double flat = fmin(x, knee);
    out[0] = flat * y;
    out[1] = flat * flat * y / 2;
    if (x > knee) {
        const double low = sqrt((radius - x) * (radius + x));
        out[0] += (x * low - knee * y + radius * radius * (atan2(x, low) - atan2(knee, y))) / 2;
        out[1] += (y * y * y - low * low * low) / 3;
    }
}

/* The area and the two first moments of a rectangle within a circle. */
static void rectangle(double radius, const double min[2], const double max[2], double out[3]) {
    out[0] = out[1] = out[2] = 0;
    for (int i = 0; i < 4; i++) {
        const double x = i & 1 ? max[0] : min[0], y = i & 2 ? max[1] : min[1];
        const double sign = i == 0 || i == 3 ? 1 : -1;
        double along_x[2], along_y[2];
        corner(radius, fabs(x), fabs(y), along_x);
        corner(radius, fabs(y), fabs(x), along_y);
        out[0] += sign * copysign(1, x) * copysign(1, y) * (along_x[0] + along_y[0]) / 2;
        out[1] += sign * copysign(1, y) * along_x[1];
        out[2] += sign * copysign(1, x) * along_y[1];
    }
}

/* Adds the slices between two heights, by Gauss's rule after a substitution that smooths the
 * half-integer powers at both ends. */
static void add_slices(const double min[3], const double max[3], double from, double to,
                       double out[4]) {
    enum { PANELS = 12 };
    static const double points[] = {-0.9061798459386640, -0.5384693101056831, 0, 0.5384693101056831,
                                    0.9061798459386640};
    static const double weights[] = {0.2369268850561891, 0.4786286704993665, 0.5688888888888889,
                                     0.4786286704993665, 0.2369268850561891};
    for (int panel = 0; panel < PANELS; panel++)
        for (int i = 0; i < 5; i++) {
            const double t = (panel + (1 + points[i]) / 2) / PANELS;
            const double z = from + (to - from) * t * t * (3 - 2 * t);
            const double weight = (to - from) * 3 * t * (1 - t) * weights[i] / PANELS;
            double slice[3];
            rectangle(sqrt((1 - z) * (1 + z)), min, max, slice);
            for (int k = 0; k < 3; k++)
                out[k] += weight * slice[k];
            out[3] += weight * slice[0] * z;
        }
}

static int rising(const void *first, const void *second) {
    return PDB_COMPARE(*(const double *)first, *(const double *)second);
}

/* The slices change form where their circle passes a side or a corner of the cell. */
static void box(const double min[3], const double max[3], double out[4]) {
    const double xs[] = {0, min[0], max[0]}, ys[] = {0, min[1], max[1]};
    const double bottom = fmax(min[2], -1), top = fmin(max[2], 1);
    double heights[20] = {bottom, top};
    for (int i = 0; i < 9; i++) {
        const double z = sqrt(fmax(1 - xs[i % 3] * xs[i % 3] - ys[i / 3] * ys[i / 3], 0));
        heights[2 + 2 * i] = fmin(fmax(z, bottom), top);
        heights[3 + 2 * i] = fmin(fmax(-z, bottom), top);
    }
    qsort(heights, 20, sizeof *heights, rising);
    for (int i = 0; i + 1 < 20; i++)
        if (heights[i + 1] > heights[i])
            add_slices(min, max, heights[i], heights[i + 1], out);
}

double pdb_cell_overlap(const pdb_layout *layout, const int32_t cells[3], double centroid[3]) {
    const double *spacing = layout->grid->spacing;
    double min[3], max[3], nearest[3], volume = 1, moments[4] = {0};
    for (int axis = 0; axis < 3; axis++) {
        min[axis] = (abs(cells[axis]) - 0.5) * spacing[axis] / layout->horizon;
        max[axis] = (abs(cells[axis]) + 0.5) * spacing[axis] / layout->horizon;
        nearest[axis] = fmax(min[axis], 0);
        volume *= axis < layout->dimension ? max[axis] - min[axis] : 1;
        centroid[axis] = cells[axis] * spacing[axis];
    }
    if (pdb_norm(nearest) * PDB_HORIZON_SLACK >= 1)
        return 0;
    if (pdb_norm(max) <= 1)
        return 1;
    if (layout->dimension == 2)
        rectangle(1, min, max, moments);
    else
        box(min, max, moments);

    /* In a sliver rounding is all there is, but the cell is a neighbour all the same. */
    moments[0] = fmax(moments[0], 1e-15 * volume);
    for (int axis = 0; axis < 3; axis++)
        if (cells[axis])
            centroid[axis] = copysign(layout->horizon, cells[axis]) *
                             fmin(fmax(moments[1 + axis] / moments[0], min[axis]), max[axis]);
    return fmin(moments[0] / volume, 1);
}

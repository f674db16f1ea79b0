#include "report/chart.h"

#include "plot/ticks.h"

#include <math.h>

/* The frame, within a view of 560 by 340. */
enum { LEFT = 78, RIGHT = 538, TOP = 26, BOTTOM = 290 };

static double across_at(const chart *c, double x) {
    return LEFT + (RIGHT - LEFT) * (x - c->min[0]) / (c->max[0] - c->min[0]);
}

/* Far beyond the frame is as good as infinity, and keeps the numbers short. */
static double up_at(const chart *c, double y) {
    return BOTTOM - (BOTTOM - TOP) * fmin((y - c->min[1]) / (c->max[1] - c->min[1]), 100);
}

void chart_include(chart *c, int axis, double value) {
    if (!isfinite(value))
        return;
    c->min[axis] = fmin(c->min[axis], value);
    c->max[axis] = fmax(c->max[axis], value);
}

static void draw_ticks(const chart *c) {
    ticks t;
    ticks_choose(c->min[0], c->max[0], 6, &t);
    for (int i = 0; i < t.count; i++) {
        double x = LEFT + (RIGHT - LEFT) * t.fractions[i];
        output_print(
            c->page,
            "<path class=\"rule\" d=\"M%.1f %dV%d\"/><text x=\"%.1f\" y=\"%d\">%s</text>\n", x, TOP,
            BOTTOM, x, BOTTOM + 18, t.labels[i]);
    }
    ticks_choose(c->min[1], c->max[1], 7, &t);
    for (int i = 0; i < t.count; i++) {
        double y = BOTTOM - (BOTTOM - TOP) * t.fractions[i];
        output_print(c->page,
                     "<path class=\"rule\" d=\"M%d %.1fH%d\"/>"
                     "<text class=\"side\" x=\"%d\" y=\"%.1f\">%s</text>\n",
                     LEFT, y, RIGHT, LEFT - 7, y + 4, t.labels[i]);
    }
}

void chart_open(chart *c, const char *name, const char *across, const char *up) {
    for (int axis = 0; axis < 2; axis++) {
        if (!(c->min[axis] <= c->max[axis]))
            c->min[axis] = c->max[axis] = 0;
        if (c->min[axis] == c->max[axis])
            c->max[axis] += c->max[axis] == 0 ? 1 : fabs(c->max[axis]);
    }
    output_print(c->page,
                 "<svg class=\"%s\" viewBox=\"0 0 560 340\" role=\"img\" "
                 "aria-label=\"%s against %s\">\n",
                 name, up, across);
    draw_ticks(c);
    output_print(c->page,
                 "<text x=\"%d\" y=\"332\">%s</text>\n"
                 "<text transform=\"translate(13 %d) rotate(-90)\">%s</text>\n",
                 (LEFT + RIGHT) / 2, across, (TOP + BOTTOM) / 2, up);
}

void chart_close(const chart *c) {
    output_print(c->page, "<path class=\"frame\" d=\"M%d %dH%dV%dH%dZ\"/></svg>\n", LEFT, TOP,
                 RIGHT, BOTTOM, LEFT);
}

/* A nested picture clips the line to the frame. */
void chart_begin_line(chart *c, const char *class_name) {
    c->drawing = false;
    output_print(c->page,
                 "<svg x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" viewBox=\"%d %d %d %d\">"
                 "<path class=\"line %s\" d=\"",
                 LEFT, TOP, RIGHT - LEFT, BOTTOM - TOP, LEFT, TOP, RIGHT - LEFT, BOTTOM - TOP,
                 class_name);
}

void chart_point(chart *c, double x, double y) {
    bool finite = isfinite(x) && isfinite(y);
    if (finite)
        output_print(c->page, c->drawing ? "L%.1f %.1f" : "M%.1f %.1fh0", across_at(c, x),
                     up_at(c, y));
    c->drawing = finite;
}

void chart_end_line(const chart *c) {
    output_print(c->page, "\"/></svg>\n");
}

void chart_dot(const chart *c, const char *class_name, double x, double y) {
    output_print(c->page, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"4\"/>\n", class_name,
                 across_at(c, x), up_at(c, fmin(y, c->max[1])));
}

void chart_mark(const chart *c, double x, const char *label) {
    double at = across_at(c, x);
    output_print(c->page,
                 "<path class=\"mark\" d=\"M%.1f %dV%d\"/><text x=\"%.1f\" y=\"%d\">%s</text>\n",
                 at, TOP - 4, BOTTOM, fmin(at, RIGHT - 30), TOP - 9, label);
}

void chart_band(const chart *c, const char *class_name, double from, double to, double share) {
    output_print(c->page, "<path class=\"%s\" d=\"M%.1f %dV%.1fH%.1fV%dZ\"/>\n", class_name,
                 across_at(c, fmax(from, c->min[0])), BOTTOM, BOTTOM - share * (BOTTOM - TOP),
                 across_at(c, fmin(to, c->max[0])), BOTTOM);
}

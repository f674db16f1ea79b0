#include "plot/lettering.h"

#include "plot/glyphs.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_POINTS = 96, ARC_PIECES = 20 };
static const double gap = 2.4, pen_radius = 0.58;

typedef struct outline {
    int count;
    struct {
        double x, y;
        bool drawn; /* Whether the pen is down on the way here. */
    } points[MAX_POINTS];
} outline;

static void add_point(outline *o, double x, double y, bool drawn) {
    if (o->count == MAX_POINTS)
        return;
    o->points[o->count].x = x;
    o->points[o->count].y = y;
    o->points[o->count++].drawn = drawn;
}

static void trace(const char *path, outline *o) {
    o->count = 0;
    while (*path) {
        char move = *path++;
        if (move == ' ')
            continue;
        bool arc = move == 'A' || move == 'O';
        double v[6] = {0};
        for (int i = 0; i < (arc ? 6 : 2); i++) {
            char *end = NULL;
            v[i] = strtod(path, &end);
            path = end;
        }
        for (int i = 0; i <= (arc ? ARC_PIECES : 0); i++) {
            double angle = (v[4] + (v[5] - v[4]) * i / ARC_PIECES) * acos(-1.0) / 180;
            add_point(o, v[0] + v[2] * cos(angle), v[1] + v[3] * sin(angle),
                      i > 0 || move == 'L' || move == 'A');
        }
    }
}

static double distance_to(const outline *o, double x, double y) {
    double least = INFINITY;
    for (int i = 1; i < o->count; i++) {
        if (!o->points[i].drawn)
            continue;
        double ax = o->points[i - 1].x, ay = o->points[i - 1].y;
        double dx = o->points[i].x - ax, dy = o->points[i].y - ay;
        double along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy + 1e-12);
        along = along < 0 ? 0 : along > 1 ? 1 : along;
        double ex = x - ax - along * dx, ey = y - ay - along * dy, squared = ex * ex + ey * ey;
        least = squared < least ? squared : least;
    }
    return sqrt(least);
}

double lettering_width(const char *characters, double size) {
    double width = -gap;
    for (; *characters; characters++)
        width += glyph_for(*characters)->width + gap;
    return width * size / 10;
}

/* Pixels are counted along the text and up from its baseline. Each is inked by how far its centre
 * lies inside the pen's track. */
void lettering_draw(canvas *c, double x, double y, const char *characters, lettering style) {
    double unit = style.size / 10;
    double start = -style.align * lettering_width(characters, style.size);
    int x0 = (int)lround(style.upward ? x + style.size / 2 : x);
    int y0 = (int)lround(style.upward ? y : y + style.size / 2);
    for (; *characters; characters++) {
        const glyph *g = glyph_for(*characters);
        outline o;
        trace(g->path, &o);
        int left = (int)lround(start); /* Whole pixels keep the stems sharp. */
        for (int up = (int)(-5 * unit); up <= (int)(12 * unit); up++) {
            for (int along = -3; along <= (int)(g->width * unit) + 3; along++) {
                double distance = distance_to(&o, along / unit, up / unit);
                double opacity = fmin((pen_radius - distance) * unit + 0.5, 1);
                if (opacity > 0 && style.upward)
                    canvas_blend(c, x0 - up, y0 - left - along, style.ink, opacity);
                else if (opacity > 0)
                    canvas_blend(c, x0 + left + along, y0 - up, style.ink, opacity);
            }
        }
        start += (g->width + gap) * unit;
    }
}

#include "plot/figure.h"

#include "base/text.h"
#include "plot/lettering.h"
#include "plot/ticks.h"

#include <math.h>
#include <stdlib.h>

/* In pixels. */
enum { TOP = 60, BOTTOM = 72, TICK = 5, BAR_GAP = 40, BAR_WIDTH = 20, MIN_BAR_HEIGHT = 260 };
enum { TICK_TEXT = 11, LABEL_TEXT = 13, SHADES = 256, SAMPLES = 8191 };
static const colour ink = {30, 30, 36};
static const char *const axis_names[] = {"x", "y", "z"};

typedef struct box {
    int x, y, width, height;
} box;

static int compare_values(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* The field is singular at a crack tip, and a scale up to its peak would leave the rest dark. So
 * the scale stops at the 99.5th percentile, unless the peak is close to that anyway. */
static double fit_scale(const raster *r, double *peak) {
    double samples[SAMPLES];
    size_t total = (size_t)r->size[0] * (size_t)r->size[1], count = 0;
    for (size_t i = 0; i < total; i++)
        if (isfinite(r->values[i]) && r->values[i] > *peak)
            *peak = r->values[i];
    for (size_t i = 0; i < SAMPLES; i++) {
        double value = r->values[i * total / SAMPLES];
        if (isfinite(value))
            samples[count++] = value;
    }
    qsort(samples, count, sizeof *samples, compare_values);
    double most = count > 0 ? samples[count * 995 / 1000] : 0;
    return *peak > 1.5 * most ? fmax(most, *peak / 100) : *peak;
}

static void draw_frame(canvas *c, box b) {
    canvas_fill(c, b.x - 1, b.y - 1, b.width + 2, 1, ink);
    canvas_fill(c, b.x - 1, b.y + b.height, b.width + 2, 1, ink);
    canvas_fill(c, b.x - 1, b.y, 1, b.height, ink);
    canvas_fill(c, b.x + b.width, b.y, 1, b.height, ink);
}

static void draw_field(canvas *c, box b, const raster *r, double top) {
    colour shades[SHADES];
    for (int i = 0; i < SHADES; i++)
        shades[i] = scale_colour(i / (SHADES - 1.0));
    for (int j = 0; j < b.height; j++) {
        for (int i = 0; i < b.width; i++) {
            double fraction = r->values[j * b.width + i] / top;
            if (isnan(fraction))
                continue;
            fraction = fraction < 0 ? 0 : fraction > 1 ? 1 : fraction;
            canvas_fill(c, b.x + i, b.y + b.height - 1 - j, 1, 1,
                        shades[lround(fraction * (SHADES - 1))]);
        }
    }
    draw_frame(c, b);
}

static int widest_label(const ticks *t) {
    double widest = 0;
    for (int i = 0; i < t->count; i++)
        widest = fmax(widest, lettering_width(t->labels[i], TICK_TEXT));
    return (int)ceil(widest);
}

static void draw_bottom_axis(canvas *c, box b, const raster *r) {
    ticks t;
    int intervals = b.width / 80;
    ticks_choose(r->min[0], r->max[0], intervals, &t);
    int y = b.y + b.height, room = widest_label(&t) + 10, free_from = 0;
    for (int i = 0; i < t.count; i++) {
        int x = b.x - 1 + (int)lround(t.fractions[i] * (b.width + 1));
        canvas_fill(c, x, y + 1, 1, TICK, ink);
        if (x < free_from)
            continue;
        lettering_draw(c, x, y + 19, t.labels[i], (lettering){TICK_TEXT, 0.5, false, ink});
        free_from = x + room;
    }
    lettering_draw(c, b.x + b.width / 2.0, y + 44, axis_names[r->axes[0]],
                   (lettering){LABEL_TEXT, 0.5, false, ink});
}

static void draw_side_ticks(canvas *c, box b, const ticks *t, bool right) {
    for (int i = 0; i < t->count; i++) {
        int y = b.y + b.height - (int)lround(t->fractions[i] * (b.height + 1));
        canvas_fill(c, right ? b.x + b.width + 1 : b.x - 1 - TICK, y, TICK, 1, ink);
        lettering_draw(c, right ? b.x + b.width + TICK + 7 : b.x - TICK - 8, y - 0.5, t->labels[i],
                       (lettering){TICK_TEXT, right ? 0 : 1, false, ink});
    }
}

static void draw_colour_bar(canvas *c, box b, const ticks *t, const char *label) {
    for (int j = 0; j < b.height; j++)
        canvas_fill(c, b.x, b.y + j, b.width, 1, scale_colour(1 - j / (b.height - 1.0)));
    draw_frame(c, b);
    draw_side_ticks(c, b, t, true);
    lettering_draw(c, b.x + b.width + widest_label(t) + 34, b.y + b.height / 2.0, label,
                   (lettering){LABEL_TEXT, 0.5, true, ink});
}

typedef struct layout {
    char note[128];
    ticks side;
    box field;
    int start; /* Of its margin. */
} layout;

/* The margins are fixed unless labels are long, so that frames keep one size. */
static void lay_out(const raster *r, double peak, double top, int start, int height, layout *l) {
    text note = text_over(l->note, sizeof l->note);
    if (r->normal >= 0)
        text_append(&note, "Plane %s = %.4g. ", axis_names[r->normal], r->level);
    if (peak > top)
        text_append(&note, "Peak %.3g, above the scale.", peak);
    ticks_choose(r->min[1], r->max[1], r->size[1] / 45, &l->side);
    l->start = start;
    l->field = (box){start + 56 + (int)fmax(widest_label(&l->side), 40),
                     TOP + (height - r->size[1]) / 2, r->size[0], r->size[1]};
}

static void draw_panel(canvas *c, const panel *p, const layout *l, double top) {
    box field = l->field;
    lettering_draw(c, field.x, TOP - 40, p->title, (lettering){LABEL_TEXT, 0, false, ink});
    lettering_draw(c, field.x, TOP - 18, l->note, (lettering){TICK_TEXT, 0, false, ink});
    draw_field(c, field, &p->raster, top);
    draw_bottom_axis(c, field, &p->raster);
    draw_side_ticks(c, field, &l->side, false);
    lettering_draw(c, l->start + 24, field.y + field.height / 2.0, axis_names[p->raster.axes[1]],
                   (lettering){LABEL_TEXT, 0.5, false, ink});
}

bool figure_draw(const panel *panels, int count, const char *label, double top, canvas *c,
                 failure *f) {
    double peaks[MAX_PANELS] = {0};
    bool fit = top == 0;
    int height = MIN_BAR_HEIGHT, end = 0, edge = 0;
    for (int i = 0; i < count; i++) {
        if (fit)
            top = fmax(top, fit_scale(&panels[i].raster, &peaks[i]));
        height = (int)fmax(height, panels[i].raster.size[1]);
    }
    top = top > 0 ? top : 1;
    layout layouts[MAX_PANELS];
    for (int i = 0; i < count; i++) {
        layout *l = &layouts[i];
        lay_out(&panels[i].raster, peaks[i], top, end, height, l);
        double words =
            fmax(lettering_width(panels[i].title, LABEL_TEXT), lettering_width(l->note, TICK_TEXT));
        edge = l->field.x + l->field.width;
        end = (int)fmax(edge, l->field.x + words) + 20;
    }
    ticks scale;
    ticks_choose(0, top, height / 50, &scale);
    box bar = {edge + BAR_GAP, TOP, BAR_WIDTH, height};
    double width = fmax(bar.x + bar.width + 60 + fmax(widest_label(&scale), 56), end);
    if (!canvas_create((int)width, TOP + height + BOTTOM, c, f))
        return false;
    for (int i = 0; i < count; i++)
        draw_panel(c, &panels[i], &layouts[i], top);
    draw_colour_bar(c, bar, &scale, label);
    return true;
}

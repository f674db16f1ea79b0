/* The crack tip and the count of broken bonds, against time. */
#include "report/chart.h"
#include "report/sections.h"

#include <math.h>

/* More rows than this cannot be told apart. */
enum { MOST_POINTS = 1500 };

/* The quantity is an axis of the crack tip, or -1 for the count of broken bonds. */
static double quantity_of(const readings *r, int quantity) {
    return quantity < 0 ? (double)r->broken_bonds : r->crack_tip[quantity];
}

static chart fit_chart(output_file *page, const comparison *c, int quantity) {
    chart plot = {.page = page, .min = {0, INFINITY}, .max = {0, -INFINITY}};
    for (int side = 0; side < SIDES; side++) {
        const trail *t = c->runs[side].trail;
        for (int64_t i = 0; i < t->count; i++) {
            chart_include(&plot, 0, t->rows[i].time);
            chart_include(&plot, 1, quantity_of(&t->rows[i], quantity));
        }
    }
    return plot;
}

static void draw(chart *plot, const comparison *c, int quantity, const char *label) {
    double least = quantity < 0 ? 0.05 : c->runs->body->spacing[quantity];
    double margin = fmax(0.04 * (plot->max[1] - plot->min[1]), least);
    plot->min[1] -= margin;
    plot->max[1] += margin;
    chart_open(plot, quantity < 0 ? "breaks" : "tip",
               c->runs->deck->statics.at ? "share of the loading, t" : "time", label);
    for (int side = 0; side < SIDES; side++) {
        const trail *t = c->runs[side].trail;
        int64_t stride = 1 + t->count / MOST_POINTS;
        chart_begin_line(plot, side_name(side));
        for (int64_t i = 0; i < t->count; i++)
            if (i % stride == 0 || i == t->count - 1)
                chart_point(plot, t->rows[i].time, quantity_of(&t->rows[i], quantity));
        chart_end_line(plot);
    }
    chart_close(plot);
    output_print(plot->page, "<figcaption><b class=\"key stretch\">stretch</b> "
                             "<b class=\"key energy\">energy</b> ");
}

void put_growth(output_file *page, const comparison *c) {
    const deck_output *wanted = &c->runs->deck->output;
    int axis = (int)wanted->tip_toward / 2 % 3;
    chart tip = fit_chart(page, c, axis), breaks = fit_chart(page, c, -1);
    output_print(page, "<h2>Crack growth</h2>\n<div class=\"pair\">\n");
    if (tip.min[1] <= tip.max[1]) {
        static const char *const labels[] = {"crack tip, x", "crack tip, y", "crack tip, z"};
        output_print(page, "<figure>");
        draw(&tip, c, axis, labels[axis]);
        output_print(page,
                     "The tip is the node farthest toward %c%s with damage above %g."
                     "</figcaption></figure>\n",
                     'x' + axis, wanted->tip_toward % 2 ? "max" : "min", wanted->tip_threshold);
    } else {
        output_print(page,
                     "<p>There is no crack tip to follow: no node has damage above %g "
                     "(<code>output.crack_tip.threshold</code>).</p>\n",
                     wanted->tip_threshold);
    }
    if (breaks.max[1] > 0) {
        output_print(page, "<figure>");
        draw(&breaks, c, -1, "broken bonds");
        output_print(page, "Notched bonds are not counted.</figcaption></figure>\n");
    }
    output_print(page, "</div>\n");
}

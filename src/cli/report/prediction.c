/* What the closed forms predict, set against what the runs did. */
#include "analysis/crossover.h"
#include "model/constants.h"
#include "report/chart.h"
#include "report/sections.h"

#include <inttypes.h>
#include <math.h>

enum { CURVE_POINTS = 240 };

/* Materials with one influence function and Poisson's ratio share a curve of sc(R)/s0. */
typedef struct curve {
    const deck_material *material;
    const pdbond_material *handle;
    crossover crossover;
} curve;

static bool ratio_at(const curve *k, double length, double *ratio, failure *f) {
    if (!energy_critical_stretch(k->material, k->handle, length, ratio, f))
        return false;
    *ratio = crossover_ratio(&k->crossover, k->handle, *ratio);
    return true;
}

static bool draw_curve(chart *plot, const curve *k, failure *f) {
    chart_begin_line(plot, "stretch");
    chart_point(plot, 0, 1);
    chart_point(plot, plot->max[0], 1);
    chart_end_line(plot);
    chart_begin_line(plot, "energy");
    for (int i = 1; i <= CURVE_POINTS; i++) {
        double q = plot->max[0] * pow((double)i / CURVE_POINTS, 1.5), ratio = 0;
        if (!ratio_at(k, q * k->crossover.horizon, &ratio, f))
            return false;
        chart_point(plot, q, ratio);
    }
    chart_end_line(plot);
    return true;
}

static bool put_chart(output_file *page, const curve *k, const bond_lengths *lengths, failure *f) {
    const crossover *x = &k->crossover;
    double ratios[MAX_BOND_LENGTHS];
    bool off_scale = false;
    chart plot = {.page = page, .max = {1.04 * fmax(1, lengths->longest / x->horizon), 2}};
    for (int i = 0; i < lengths->count; i++) {
        if (!ratio_at(k, lengths->distinct[i], &ratios[i], f))
            return false;
        if (ratios[i] < 3.5)
            chart_include(&plot, 1, 1.1 * ratios[i]);
        else
            off_scale = true;
    }
    output_print(page, "<figure>");
    chart_open(&plot, "thresholds", "bond length, R / horizon", "critical stretch, sc(R) / s0");
    if (!x->equivalent)
        chart_band(&plot, "sooner", x->weaker[0] / x->horizon, x->weaker[1] / x->horizon, 1);
    for (int i = 0; i < x->count; i++) {
        char label[48];
        (void)snprintf(label, sizeof label, "crossover %.3f", x->lengths[i] / x->horizon);
        chart_mark(&plot, x->lengths[i] / x->horizon, label);
    }
    if (lengths->count == 0 && lengths->longest > 0)
        chart_band(&plot, "bond", lengths->shortest / x->horizon, lengths->longest / x->horizon,
                   0.025);
    if (!draw_curve(&plot, k, f))
        return false;
    for (int i = 0; i < lengths->count; i++)
        chart_dot(&plot, ratios[i] < 3.5 ? "bond" : "bond beyond",
                  lengths->distinct[i] / x->horizon, ratios[i] < 3.5 ? ratios[i] : INFINITY);
    chart_close(&plot);
    output_print(page,
                 "<figcaption><b class=\"key stretch\">stretch</b> <b class=\"key energy\">energy"
                 "</b> %s%s%s</figcaption></figure>\n",
                 lengths->count > 0 ? "Dots are this grid's bond lengths."
                                    : "The bar spans this grid's bond lengths.",
                 off_scale ? " Open ones are above the scale." : "",
                 x->equivalent ? "" : " In the shade, energy breaks a bond sooner.");
    return true;
}

static bool breaks_like(const simulation *s, int64_t index, const deck_material *other) {
    const deck_material *m = &s->deck->materials[index];
    return m->criterion != PDBOND_CRITERION_NONE && s->material_nodes[index] > 0 &&
           m->influence == other->influence && m->alpha.value == other->alpha.value &&
           m->poissons_ratio.value == other->poissons_ratio.value &&
           !m->poissons_ratio.at == !other->poissons_ratio.at;
}

static void put_subject(output_file *page, const simulation *s, const deck_material *m) {
    char buffer[64];
    text influence = text_over(buffer, sizeof buffer);
    text_append_influence(&influence, m);
    output_print(page, "<h3>Predicted");
    const char *lead = " for ";
    for (int64_t i = 0; m->name.value && i < s->deck->material_count; i++) {
        if (!breaks_like(s, i, m))
            continue;
        output_print(page, "%s", lead);
        html_text(page, s->deck->materials[i].name.value);
        lead = ", ";
    }
    output_print(page, " <small>influence: %s</small></h3>\n", buffer);
}

static bool put_forecast(output_file *page, const curve *k, const bond_lengths *lengths,
                         failure *f) {
    char buffer[512];
    text meaning = text_over(buffer, sizeof buffer);
    crossover_explain(&k->crossover, &meaning);
    html_element(page, "p", NULL, buffer);
    double lowest = INFINITY, weakest = 0;
    for (int i = 0; i < lengths->count; i++) {
        double ratio = 0;
        if (!ratio_at(k, lengths->distinct[i], &ratio, f))
            return false;
        if (ratio < lowest) {
            lowest = ratio;
            weakest = lengths->distinct[i];
        }
    }
    if (!k->crossover.equivalent && isfinite(lowest))
        output_print(page,
                     "<p>On this grid the energy criterion is hardest on bonds of %.3f horizons: "
                     "they break at %.3g times the stretch criterion's s<sub>0</sub>.</p>\n",
                     weakest / k->crossover.horizon, lowest);
    return true;
}

/* Brittle runs are one until a bond breaks, so the side that leads must do so with a bond whose
 * threshold is the lower one there. */
static void put_first_break(output_file *page, const comparison *c) {
    int64_t steps[SIDES];
    for (int side = 0; side < SIDES; side++)
        steps[side] = c->outcomes[side].listed > 0 ? c->outcomes[side].first->step : INT64_MAX;
    const char *unit = c->runs->deck->statics.at ? "increment" : "step";
    if (steps[UNDER_STRETCH] == steps[UNDER_ENERGY]) {
        output_print(page, "<p>Both criteria broke their first bonds at %s %" PRId64 ".</p>\n",
                     unit, steps[UNDER_STRETCH]);
        return;
    }
    int leader = steps[UNDER_ENERGY] < steps[UNDER_STRETCH] ? UNDER_ENERGY : UNDER_STRETCH;
    const bond_break *b = c->outcomes[leader].first;
    output_print(page, "<p>The %s criterion broke a bond first, at %s %" PRId64, side_name(leader),
                 unit, b->step);
    if (steps[1 - leader] < INT64_MAX)
        output_print(page, " against %" PRId64, steps[1 - leader]);
    output_print(page, ". That bond is %.3f horizons long, and ",
                 b->length / c->runs->deck->horizon.value);
    if (isnan(b->ratio)) {
        output_print(page,
                     "its threshold under energy depends on the mean stretch around it.</p>\n");
        return;
    }
    if (isfinite(b->ratio))
        output_print(page, "its threshold under energy is %.3g times that under stretch", b->ratio);
    else
        output_print(page, "the energy criterion never breaks it");
    if (c->runs->deck->softens) {
        output_print(page, ". The runs can differ earlier, once bonds soften.</p>\n");
        return;
    }
    int sign = ratio_sign(b->ratio);
    output_print(page, "%s.</p>\n",
                 sign == (leader == UNDER_ENERGY ? -1 : 1) ? ", so this is the order predicted"
                 : sign == 0                               ? ", so rounding decided the order"
                                                           : ", which does not explain the order");
}

static void put_observation(output_file *page, const comparison *c) {
    const outcome *stretch = &c->outcomes[UNDER_STRETCH], *energy = &c->outcomes[UNDER_ENERGY];
    int64_t counts[SIDES] = {stretch->last.broken_bonds, energy->last.broken_bonds};
    output_print(page, "<h3>What happened</h3>\n");
    if (counts[0] + counts[1] == 0) {
        output_print(
            page,
            "<p>Nothing broke, %s. The most loaded bond reached "
            "%.3g of its threshold under stretch and %.3g under energy; breaking takes 1. "
            "Raise the load, or run for longer.</p>\n",
            c->runs->deck->softens ? "but the two runs can differ where bonds have softened"
                                   : "so the two runs are the same",
            c->runs[UNDER_STRETCH].peak_stretch_ratio, c->runs[UNDER_ENERGY].peak_stretch_ratio);
        return;
    }
    put_first_break(page, c);
    if (counts[0] == counts[1] && stretch->simultaneous == counts[0])
        output_print(page, "<p>They went on to break the same bonds at the same steps.</p>\n");
    else if (counts[0] > 0 && counts[1] > 0 && stretch->weaker + energy->weaker > 0)
        output_print(page,
                     "<p>The bonds that energy breaks sooner make up %.0f%% of its breaks, and "
                     "%.0f%% of those under stretch. A crack that opens fully must in the end cut "
                     "bonds of every length, so it is the order of breaks that steers it.</p>\n",
                     100.0 * (double)energy->weaker / (double)counts[UNDER_ENERGY],
                     100.0 * (double)stretch->weaker / (double)counts[UNDER_STRETCH]);
}

static bool first_of_its_kind(const simulation *s, int64_t index) {
    for (int64_t i = 0; i <= index; i++)
        if (breaks_like(s, i, &s->deck->materials[index]))
            return i == index;
    return false;
}

bool put_prediction(output_file *page, const comparison *c, failure *f) {
    const simulation *s = &c->runs[UNDER_ENERGY];
    const deck *d = s->deck;
    int kinds = 0;
    for (int64_t i = 0; i < d->material_count; i++)
        kinds += first_of_its_kind(s, i);
    output_print(page, "<h2>The crossover length</h2>\n");
    for (int64_t i = 0; i < d->material_count; i++) {
        curve k = {.material = &d->materials[i], .handle = s->materials->handles[i]};
        if (!first_of_its_kind(s, i))
            continue;
        output_print(page, "<div class=\"pair\">\n");
        if (!crossover_find(d, k.material, k.handle, &k.crossover, f) ||
            !put_chart(page, &k, &c->lengths, f))
            return false;
        output_print(page, "<div>\n");
        put_subject(page, s, k.material);
        if (!put_forecast(page, &k, &c->lengths, f))
            return false;
        if (d->calibration != PDBOND_CALIBRATION_CONTINUUM && !k.crossover.equivalent)
            output_print(page, "<p>Those are the continuum's figures. The calibration rescales "
                               "the thresholds, and what follows uses the rescaled ones.</p>\n");
        if (d->softens)
            output_print(page, "<p>A bond that softens breaks later than this, when it has spent "
                               "the energy that it would have held at its threshold.</p>\n");
        if (kinds == 1)
            put_observation(page, c);
        output_print(page, "</div></div>\n");
    }
    if (kinds != 1)
        put_observation(page, c);
    return true;
}

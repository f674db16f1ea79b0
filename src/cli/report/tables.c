/* The first breaks, and the key figures. */
#include "analysis/crossover.h"
#include "model/constants.h"
#include "report/sections.h"

#include <inttypes.h>
#include <math.h>

static void put_point(output_file *page, const double *point, int dimension) {
    output_print(page, "<td>%s", isnan(point[0]) ? "none" : "");
    for (int axis = 0; axis < dimension && !isnan(point[0]); axis++)
        output_print(page, "%s%.4g", axis > 0 ? ", " : "", point[axis]);
    output_print(page, "</td>");
}

static void put_number(output_file *page, double value) {
    if (isfinite(value))
        output_print(page, "<td>%.4g</td>", value);
    else
        output_print(page, "<td>%s</td>", isnan(value) ? "&ndash;" : "&infin;");
}

static void put_break(output_file *page, const deck *d, const bond_break *b) {
    output_print(page, "<tr><td>%" PRId64 "</td>", b->step);
    put_number(page, b->time);
    output_print(page, "<td>%" PRId64 ", %" PRId64 "</td>", b->nodes[0], b->nodes[1]);
    put_point(page, b->middle, d->dimension);
    output_print(page, "<td>%.3f</td>", b->length / d->horizon.value);
    put_number(page, b->stretch);
    put_number(page, b->ratio);
    output_print(page, "</tr>\n");
}

void put_first_breaks(output_file *page, const comparison *c) {
    if (c->outcomes[UNDER_STRETCH].listed + c->outcomes[UNDER_ENERGY].listed == 0)
        return;
    output_print(page, "<h2>The first breaks</h2>\n<div class=\"scroll\"><table>\n"
                       "<thead><tr><th>step</th><th>time</th><th>nodes</th><th>middle</th>"
                       "<th>R / horizon</th><th>stretch</th><th>threshold, energy / stretch</th>"
                       "</tr></thead>\n");
    for (int side = 0; side < SIDES; side++) {
        const outcome *o = &c->outcomes[side];
        output_print(page,
                     "<tbody id=\"first-%s\"><tr><th colspan=\"7\"><b class=\"key %s\">%s criterion"
                     "</b>%s</th></tr>\n",
                     side_name(side), side_name(side), side_name(side),
                     o->listed > 0 ? "" : " No bond broke.");
        for (int i = 0; i < o->listed; i++)
            put_break(page, c->runs->deck, &o->first[i]);
        output_print(page, "</tbody>\n");
    }
    output_print(page, "</table></div>\n");
}

static void put_pair(output_file *page, const char *label, bool whole, double stretch,
                     double energy) {
    output_print(page, "<tr><th>%s</th>", label);
    for (int side = 0; side < SIDES; side++) {
        double value = side == UNDER_STRETCH ? stretch : energy;
        if (whole)
            output_print(page, "<td>%.0f</td>", value);
        else
            put_number(page, value);
    }
    output_print(page, "</tr>\n");
}

static double if_broken(const outcome *o, double value) {
    return o->listed > 0 ? value : NAN;
}

static void put_outcomes(output_file *page, const comparison *c) {
    const outcome *a = &c->outcomes[UNDER_STRETCH], *b = &c->outcomes[UNDER_ENERGY];
    const deck *d = c->runs->deck;
    output_print(page,
                 "<table id=\"outcomes\"><thead><tr><th></th><th><b class=\"key stretch\">"
                 "stretch</b></th><th><b class=\"key energy\">energy</b></th></tr></thead>\n");
    put_pair(page, "broken bonds", true, (double)a->last.broken_bonds,
             (double)b->last.broken_bonds);
    put_pair(page, "broken in this run alone", true, (double)(a->last.broken_bonds - a->shared),
             (double)(b->last.broken_bonds - b->shared));
    put_pair(page, "time of the first break", false, if_broken(a, a->first->time),
             if_broken(b, b->first->time));
    put_pair(page, "mean broken length / horizon", false,
             if_broken(a, a->mean_length / d->horizon.value),
             if_broken(b, b->mean_length / d->horizon.value));
    output_print(page, "<tr><th>final crack tip</th>");
    put_point(page, a->last.crack_tip, d->dimension);
    put_point(page, b->last.crack_tip, d->dimension);
    output_print(page, "</tr>\n");
    const char *const labels[LEDGER_ENTRIES] = {
        "kinetic energy",
        "strain energy",
        d->softens ? "energy released by softening and breaks" : "energy released by breaks",
        "external work",
        "contact energy",
        "energy lost to damping"};
    for (int i = 0; i < LEDGER_ENTRIES; i++)
        if (a->last.ledger[i] != 0 || b->last.ledger[i] != 0)
            put_pair(page, labels[i], false, a->last.ledger[i], b->last.ledger[i]);
    output_print(page, "</table>\n");
}

static void put_problem(output_file *page, const simulation *s) {
    const deck *d = s->deck;
    const body *b = s->body;
    output_print(page,
                 "<table><thead><tr><th colspan=\"2\">Common to both</th></tr></thead>\n"
                 "<tr><th>model</th><td>%s</td></tr>\n"
                 "<tr><th>nodes</th><td>%" PRId64 ", a %s</td></tr>\n"
                 "<tr><th>bonds</th><td>%" PRId64 " (%" PRId64 " notched)</td></tr>\n"
                 "<tr><th>horizon</th><td>%g</td></tr>\n<tr><th>%sspacing</th>",
                 model_names[d->model], b->node_count, b->lattice ? "lattice" : "cloud",
                 pdbond_neighbors_bond_count(b->neighbors),
                 pdbond_neighbors_notched_count(b->neighbors), d->horizon.value,
                 b->lattice ? "" : "mean ");
    put_point(page, b->spacing, b->lattice ? b->dimension : 1);
    if (d->statics.at)
        output_print(page, "</tr>\n<tr><th>static increments</th><td>%" PRId64, s->steps);
    else
        output_print(page, "</tr>\n<tr><th>steps</th><td>%" PRId64 " of %.4g", s->steps,
                     s->time_step);
    output_print(page,
                 "</td></tr>\n<tr><th>quadrature</th><td>%s</td></tr>\n"
                 "<tr><th>calibration</th><td>%s</td></tr>\n"
                 "<tr><th>surface correction</th><td>%s</td></tr>\n"
                 "<tr><th>kinematics</th><td>%s</td></tr>\n</table>\n",
                 quadrature_names[d->quadrature], calibration_names[d->calibration],
                 correction_names[d->surface_correction], kinematics_names[d->kinematics]);
}

static void put_materials(output_file *page, const simulation *s) {
    static const pdbond_property columns[] = {
        PDBOND_PROPERTY_DENSITY,          PDBOND_PROPERTY_YOUNGS_MODULUS,
        PDBOND_PROPERTY_FRACTURE_ENERGY,  PDBOND_PROPERTY_MICROMODULUS,
        PDBOND_PROPERTY_CRITICAL_STRETCH, PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY,
        PDBOND_PROPERTY_POISSONS_RATIO};
    const deck *d = s->deck;
    output_print(page,
                 "<div class=\"scroll\"><table><thead><tr><th></th><th>influence</th>"
                 "<th>density</th><th>E</th><th>G<sub>0</sub></th><th>c</th>"
                 "<th>s<sub>0</sub></th><th>w<sub>c</sub></th><th>&nu;</th>%s%s</tr></thead>\n",
                 d->expands ? "<th>thermal expansion</th>" : "",
                 d->softens ? "<th>softening</th><th>f<sub>t</sub></th><th>s<sub>e</sub></th>"
                            : "");
    for (int64_t i = 0; i < s->materials->count; i++) {
        const deck_material *m = &s->deck->materials[i];
        char buffer[64];
        text influence = text_over(buffer, sizeof buffer);
        text_append_influence(&influence, m);
        output_print(page, "<tr><th>");
        html_text(page, m->name.value ? m->name.value : "material");
        output_print(page, "%s</th><td>%s</td>",
                     m->criterion == PDBOND_CRITERION_NONE ? " (never breaks)" : "", buffer);
        for (size_t k = 0; k < sizeof columns / sizeof *columns; k++)
            put_number(page, material_constant(s->materials->handles[i], columns[k]));
        if (d->expands)
            put_number(page, m->thermal_expansion.value);
        if (d->softens) {
            output_print(page, "<td>%s</td>", softening_names[m->softening]);
            put_number(page, material_constant(s->materials->handles[i],
                                               PDBOND_PROPERTY_TENSILE_STRENGTH));
            put_number(page,
                       material_constant(s->materials->handles[i], PDBOND_PROPERTY_ELASTIC_LIMIT));
        }
        output_print(page, "</tr>\n");
    }
    output_print(page, "</table></div>\n");
}

void put_key_figures(output_file *page, const comparison *c) {
    output_print(page, "<h2>Key figures</h2>\n<div class=\"pair\">\n");
    put_outcomes(page, c);
    put_problem(page, c->runs);
    output_print(page, "</div>\n");
    put_materials(page, c->runs);
}

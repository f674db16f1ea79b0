#include "analysis/crossover.h"

#include "model/constants.h"
#include "model/library.h"

#include <math.h>

bool crossover_find(const deck *d, const deck_material *m, const pdbond_material *handle,
                    crossover *c, failure *f) {
    int32_t equivalent = 0;
    int64_t count = 0;
    *c = (crossover){.horizon = d->horizon.value, .gamma = material_mean_weight(d->model, handle)};
    if (!check_call(pdbond_criteria_equivalent(m->influence, m->alpha.value, &equivalent), f))
        return false;
    c->equivalent = equivalent;
    if (equivalent)
        return true;
    if (!check_call(pdbond_crossover_lengths(d->model, m->influence, m->alpha.value, c->horizon, 2,
                                             c->lengths, &count),
                    f))
        return false;
    c->count = count < 2 ? 1 : 2;
    bool short_first = m->alpha.value > 1;
    c->weaker[0] = short_first ? 0 : c->lengths[0];
    c->weaker[1] = c->count == 2 ? c->lengths[1] : short_first ? c->lengths[0] : INFINITY;
    return true;
}

static void append_length(text *out, const crossover *c, int which) {
    text_append(out, "%.4g (%.3f of the horizon)", c->lengths[which],
                c->lengths[which] / c->horizon);
}

void crossover_explain(const crossover *c, text *out) {
    if (c->gamma != 0)
        text_append(out, "At this Poisson's ratio the energy criterion counts the mean stretch "
                         "around a bond too, so what follows holds only where the strain is equal "
                         "in all directions. ");
    if (c->equivalent) {
        text_append(out, "The criteria are equivalent: every bond breaks at the same stretch "
                         "under both, so there is no crossover.");
        return;
    }
    bool shorter = c->weaker[0] == 0;
    text_append(out, "Bonds %s ",
                c->count == 2 ? "between"
                : shorter     ? "shorter than"
                              : "longer than");
    append_length(out, c, 0);
    if (c->count == 2) {
        text_append(out, " and ");
        append_length(out, c, 1);
    }
    text_append(out, " break sooner under the energy criterion, and %s ones later.",
                c->count == 2 ? "shorter or longer"
                : shorter     ? "longer"
                              : "shorter");
}

double crossover_ratio(const crossover *c, const pdbond_material *handle, double stretch) {
    return stretch / sqrt(1 + c->gamma) /
           material_constant(handle, PDBOND_PROPERTY_CRITICAL_STRETCH);
}

bool energy_critical_stretch(const deck_material *m, const pdbond_material *handle, double length,
                             double *stretch, failure *f) {
    double omega = 0;
    return check_call(pdbond_influence_value(m->influence, m->alpha.value, m->beta.value,
                                             material_constant(handle, PDBOND_PROPERTY_HORIZON),
                                             length, &omega),
                      f) &&
           check_call(pdbond_bond_critical_stretch(
                          material_constant(handle, PDBOND_PROPERTY_MICROMODULUS), omega, length,
                          material_constant(handle, PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY),
                          stretch),
                      f);
}

void text_append_influence(text *out, const deck_material *m) {
    text_append(out, "%s", influence_names[m->influence]);
    if (m->influence == PDBOND_INFLUENCE_POWER)
        text_append(out, ", alpha = %g", m->alpha.value);
}

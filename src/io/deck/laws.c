/* What goes beyond brittle bonds: any Poisson's ratio, temperature and softening. */
#include "deck/sections.h"

const char *const softening_names[] = {"none", "linear", "bilinear", NULL};

static bool read_softening(const item *map, deck_material *m, failure *f) {
    static const char *const measures[] = {STRENGTH_KEYS, NULL};
    const item *law = optional(map, "softening"), *strength = NULL;
    int softening = PDBOND_SOFTENING_NONE, which = 0;
    if (!as_choice(law, softening_names, &softening, f) ||
        !one_of(map, measures, false, &strength, &which, f) ||
        !read_positive(strength, &m->strength, f))
        return false;
    m->softening = (pdbond_softening)softening;
    m->strength_measure = (pdbond_property)(PDBOND_PROPERTY_TENSILE_STRENGTH + which);
    if (m->softening == PDBOND_SOFTENING_NONE)
        return !strength || fail_input(f, &strength->at,
                                       "needs 'softening: linear' or 'softening: bilinear'; the "
                                       "strength of a brittle material follows from its toughness "
                                       "and the horizon");
    m->softening_at = &law->at;
    if (m->criterion == PDBOND_CRITERION_NONE)
        return fail_input(f, m->softening_at,
                          "needs a criterion, stretch or energy, to say how much energy a bond "
                          "spends, but the criterion is none");
    return strength ||
           fail_input(f, m->softening_at,
                      "needs 'tensile_strength' or 'elastic_limit', to say where softening starts");
}

bool read_laws(const item *map, deck_material *m, failure *f) {
    return read_number(optional(map, "poissons_ratio"), &m->poissons_ratio, f) &&
           read_number(optional(map, "thermal_expansion"), &m->thermal_expansion, f) &&
           read_softening(map, m, f);
}

bool gather_laws(deck *d, failure *f) {
    for (const deck_material *m = d->materials; m < d->materials + d->material_count; m++) {
        d->expands |= m->thermal_expansion.value != 0;
        d->softens |= m->softening != PDBOND_SOFTENING_NONE;
        if (d->softens && d->calibration == PDBOND_CALIBRATION_GRIFFITH)
            return fail_input(f, m->softening_at,
                              "cannot go with 'calibration: griffith', which corrects for the "
                              "trapping of a brittle crack; use 'calibration: discrete'");
    }
    return true;
}

bool read_temperature(const item *value, deck *d, failure *f) {
    if (value && !d->expands)
        return fail_input(
            f, &value->at,
            "has no effect, because no material has a 'thermal_expansion' other than 0");
    return !value || read_component(value, d->dimension, &d->temperature, f);
}

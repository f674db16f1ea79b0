#include "deck/sections.h"

/* In the order of pdbond_property. */
#define STIFFNESS_KEYS "youngs_modulus", "bulk_modulus", "micromodulus"
#define TOUGHNESS_KEYS "fracture_energy", "critical_stretch", "critical_energy_density"

const char *const criterion_names[] = {"none", "stretch", "energy", NULL};
const char *const influence_names[] = {"constant", "power",  "linear", "cubic",
                                       "quintic",  "septic", NULL};

static bool read_influence(const item *map, deck_material *m, failure *f) {
    int influence = PDBOND_INFLUENCE_CONSTANT;
    m->beta.value = 1;
    if (!as_choice(optional(map, "influence"), influence_names, &influence, f) ||
        !read_number(optional(map, "alpha"), &m->alpha, f) ||
        !read_positive(optional(map, "beta"), &m->beta, f))
        return false;
    m->influence = (pdbond_influence)influence;
    if (m->influence == PDBOND_INFLUENCE_POWER && !m->alpha.at)
        return fail_input(f, &map->at, "the key 'alpha' is missing; 'influence: power' needs it");
    if (m->influence != PDBOND_INFLUENCE_POWER && m->alpha.value != 0)
        return fail_input(f, m->alpha.at, "needs 'influence: power', but the influence is %s",
                          influence_names[influence]);
    return true;
}

static bool read_failure(const item *map, deck_material *m, failure *f) {
    static const char *const measures[] = {TOUGHNESS_KEYS, NULL};
    const item *toughness = NULL;
    int criterion = PDBOND_CRITERION_STRETCH, which = 0;
    if (!as_choice(optional(map, "criterion"), criterion_names, &criterion, f) ||
        !one_of(map, measures, criterion != PDBOND_CRITERION_NONE, &toughness, &which, f))
        return false;
    m->criterion = (pdbond_criterion)criterion;
    m->toughness_measure = (pdbond_property)(PDBOND_PROPERTY_FRACTURE_ENERGY + which);
    return read_positive(toughness, &m->toughness, f) &&
           as_boolean(optional(map, "break_in_compression"), &m->break_in_compression, f);
}

bool read_material(const item *map, deck_material *material, failure *f) {
    static const char *const keys[] = {
        "density", STIFFNESS_KEYS, TOUGHNESS_KEYS,         "influence", "alpha",
        "beta",    "criterion",    "break_in_compression", NULL};
    static const char *const measures[] = {STIFFNESS_KEYS, NULL};
    const item *density = NULL, *stiffness = NULL;
    int which = 0;
    if (!as_map(map, keys, f) || !require(map, "density", &density, f) ||
        !one_of(map, measures, true, &stiffness, &which, f))
        return false;
    material->at = &map->at;
    material->stiffness_measure = (pdbond_property)(PDBOND_PROPERTY_YOUNGS_MODULUS + which);
    return read_positive(density, &material->density, f) &&
           read_positive(stiffness, &material->stiffness, f) && read_influence(map, material, f) &&
           read_failure(map, material, f);
}

#include "deck/sections.h"

#include "base/text.h"

#include <math.h>
#include <strings.h>

/* In the order of pdbond_property. */
#define STIFFNESS_KEYS "youngs_modulus", "bulk_modulus", "micromodulus"
#define TOUGHNESS_KEYS "fracture_energy", "critical_stretch", "critical_energy_density"
#define MATERIAL_KEYS                                                                              \
    "density", STIFFNESS_KEYS, TOUGHNESS_KEYS, "influence", "alpha", "beta", "criterion",          \
        "break_in_compression", "strength_factor", "weibull_modulus", "seed", "poissons_ratio",    \
        "thermal_expansion", "softening", STRENGTH_KEYS

enum { MAX_MATERIALS = 4096 };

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

static bool read_scatter(const item *map, int dimension, deck_material *m, failure *f) {
    const item *seed = optional(map, "seed");
    if (!read_selector(optional(map, "strength_factor"), dimension, &m->strength_factor, f) ||
        !read_positive(optional(map, "weibull_modulus"), &m->weibull_modulus, f) ||
        !as_integer(seed, 0, &m->seed, f))
        return false;
    if (seed && !m->weibull_modulus.at)
        return fail_input(f, &seed->at, "needs 'weibull_modulus'");
    const place *at = m->strength_factor.at ? m->strength_factor.at : m->weibull_modulus.at;
    return !at || m->criterion != PDBOND_CRITERION_NONE ||
           fail_input(f, at, "has no effect, because the criterion is none");
}

static bool read_constants(const item *map, int dimension, deck_material *material, failure *f) {
    static const char *const measures[] = {STIFFNESS_KEYS, NULL};
    const item *density = NULL, *stiffness = NULL;
    int which = 0;
    if (!require(map, "density", &density, f) ||
        !one_of(map, measures, true, &stiffness, &which, f))
        return false;
    material->at = &map->at;
    material->stiffness_measure = (pdbond_property)(PDBOND_PROPERTY_YOUNGS_MODULUS + which);
    return read_positive(density, &material->density, f) &&
           read_positive(stiffness, &material->stiffness, f) && read_influence(map, material, f) &&
           read_failure(map, material, f) && read_laws(map, material, f) &&
           read_scatter(map, dimension, material, f);
}

/* Adds the material's name to those before it. */
static bool read_named(const item *map, int dimension, const char **names, deck_material *m,
                       failure *f) {
    static const char *const keys[] = {"name", REGION_KEYS, MATERIAL_KEYS, NULL};
    const item *name = NULL;
    if (!as_map(map, keys, f) || !require(map, "name", &name, f) ||
        !read_text(name, "a name", &m->name, f))
        return false;
    if (name_index(names, m->name.value) >= 0)
        return fail_input(f, m->name.at, "another material is named '%.60s'", m->name.value);
    names[map->at.index] = m->name.value;
    return read_region(map, dimension, &m->region, f) && read_constants(map, dimension, m, f);
}

static bool read_strength(const item *value, double *strength, failure *f) {
    *strength = INFINITY;
    return (value->kind == ITEM_SCALAR && strcasecmp(value->scalar, ".inf") == 0) ||
           as_positive(value, strength, f);
}

/* `taken` has a flag for each pair of materials. */
static bool read_interface(const item *map, const char *const *names, bool *taken, deck *d,
                           failure *f) {
    static const char *const keys[] = {"between", "strength", "fracture_energy", NULL};
    deck_interface *joint = &d->interfaces[d->interface_count++];
    const item *between = NULL, *measure = NULL;
    int *ends = joint->between, by_energy = 0;
    if (!as_map(map, keys, f) || !require(map, "between", &between, f) ||
        !one_of(map, keys + 1, true, &measure, &by_energy, f))
        return false;
    if (between->kind != ITEM_LIST || between->count != 2)
        return fail_expected(between, "a list of 2 names of materials", f);
    if (!as_choice(between->first, names, &ends[0], f) ||
        !as_choice(between->last, names, &ends[1], f))
        return false;
    if (ends[0] == ends[1])
        return fail_input(f, &between->at, "needs two different materials");
    if (taken[ends[0] * d->material_count + ends[1]])
        return fail_input(f, &between->at, "these two materials already have an interface");
    taken[ends[0] * d->material_count + ends[1]] = true;
    taken[ends[1] * d->material_count + ends[0]] = true;
    return by_energy ? read_positive(measure, &joint->fracture_energy, f)
                     : read_strength(measure, &joint->strength, f);
}

static bool read_interfaces(const item *list, const char *const *names, arena *memory, deck *d,
                            failure *f) {
    if (!list)
        return true;
    d->interfaces = list_room(list, sizeof *d->interfaces, memory, f);
    bool *taken =
        arena_array(memory, (size_t)(d->material_count * d->material_count), sizeof *taken, f);
    if (!d->interfaces || !taken)
        return false;
    for (const item *entry = list->first; entry; entry = entry->next)
        if (!read_interface(entry, names, taken, d, f))
            return false;
    return true;
}

static bool read_several(const item *list, const item *interfaces, arena *memory, deck *d,
                         failure *f) {
    if (list->kind != ITEM_LIST || list->count < 1 || list->count > MAX_MATERIALS)
        return fail_expected(list, "a list of 1 to 4096 materials", f);
    d->materials = list_room(list, sizeof *d->materials, memory, f);
    const char **names =
        (const char **)arena_array(memory, (size_t)list->count + 1, sizeof *names, f);
    if (!d->materials || !names)
        return false;
    for (const item *entry = list->first; entry; entry = entry->next)
        if (!read_named(entry, d->dimension, names, &d->materials[d->material_count++], f))
            return false;
    return read_interfaces(interfaces, names, memory, d, f);
}

bool read_materials(const item *root, arena *memory, deck *d, failure *f) {
    static const char *const forms[] = {"material", "materials", NULL};
    static const char *const keys[] = {MATERIAL_KEYS, NULL};
    const item *value = NULL, *interfaces = optional(root, "interfaces");
    int which = 0;
    if (!one_of(root, forms, true, &value, &which, f))
        return false;
    d->materials_at = &value->at;
    if (which == 1)
        return read_several(value, interfaces, memory, d, f) && gather_laws(d, f);
    if (interfaces)
        return fail_input(f, &interfaces->at, "needs 'materials', but the deck has one 'material'");
    d->material_count = 1;
    d->materials = arena_array(memory, 1, sizeof *d->materials, f);
    return d->materials && as_map(value, keys, f) &&
           read_constants(value, d->dimension, d->materials, f) && gather_laws(d, f);
}

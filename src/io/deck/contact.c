/* Contact among nodes, and impactors. */
#include "deck/sections.h"

bool read_contact(const item *value, deck_contact *contact, failure *f) {
    static const char *const keys[] = {"radius", "stiffness", NULL};
    if (!value)
        return true;
    bool enabled = true;
    contact->stiffness.value = 1;
    if (value->kind == ITEM_MAP) {
        if (!as_map(value, keys, f) ||
            !read_positive(optional(value, "radius"), &contact->radius, f) ||
            !read_positive(optional(value, "stiffness"), &contact->stiffness, f))
            return false;
    } else if (!as_boolean(value, &enabled, &(failure){0})) {
        return fail_expected(value, "true, false or a mapping with radius and stiffness", f);
    }
    contact->at = enabled ? &value->at : NULL;
    return true;
}

/* A key that some shapes need and the others must not have. */
static bool shape_key(const item *map, const char *key, bool needed, const char *owners,
                      const item **value, failure *f) {
    if (needed)
        return require(map, key, value, f);
    *value = optional(map, key);
    return !*value || fail_input(f, &(*value)->at, "is only for %s", owners);
}

static bool read_shape(const item *map, int dimension, deck_impactor *m, failure *f) {
    static const char *const shapes[] = {"sphere", "cylinder", "plane", NULL};
    const item *value = NULL, *radius = NULL, *axis = NULL, *normal = NULL;
    int shape = 0;
    if (!require(map, "shape", &value, f) || !as_choice(value, shapes, &shape, f))
        return false;
    m->shape = (pdbond_shape)shape;
    bool plane = m->shape == PDBOND_SHAPE_PLANE;
    bool has_axis = m->shape == PDBOND_SHAPE_CYLINDER && dimension == 3;
    if (!shape_key(map, "radius", !plane, "a sphere or a cylinder", &radius, f) ||
        !shape_key(map, "axis", has_axis, "a cylinder in 3D", &axis, f) ||
        !shape_key(map, "normal", plane, "a plane", &normal, f))
        return false;
    const item *direction = plane ? normal : axis;
    m->direction_at = place_or(direction, map);
    return read_positive(radius, &m->radius, f) && as_point(direction, dimension, m->direction, f);
}

static bool read_impactor(const item *map, const deck *d, deck_impactor *m, failure *f) {
    static const char *const keys[] = {"name",   "shape",    "position", "radius",    "axis",
                                       "normal", "velocity", "mass",     "stiffness", NULL};
    const item *position = NULL;
    m->at = &map->at;
    m->stiffness.value = 1;
    return as_map(map, keys, f) && read_force_name(map, &m->name, f) &&
           read_shape(map, d->dimension, m, f) && require(map, "position", &position, f) &&
           as_point(position, d->dimension, m->position, f) &&
           as_point(optional(map, "velocity"), d->dimension, m->velocity, f) &&
           read_not_negative(optional(map, "mass"), &m->mass, f) &&
           read_positive(optional(map, "stiffness"), &m->stiffness, f);
}

bool read_impactors(const item *list, arena *memory, deck *d, failure *f) {
    d->impactors = list_room(list, sizeof *d->impactors, memory, f);
    if (!d->impactors)
        return false;
    for (const item *entry = list_first(list); entry; entry = entry->next)
        if (!read_impactor(entry, d, &d->impactors[d->impactor_count++], f))
            return false;
    return true;
}

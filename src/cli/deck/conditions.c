#include "deck/sections.h"

#define LOAD_KEYS "traction", "body_force"

bool read_no_fail(const item *value, deck *d, failure *f) {
    static const char *const keys[] = {REGION_KEYS, NULL};
    if (!value)
        return true;
    if (value->kind == ITEM_MAP)
        return as_map(value, keys, f) && read_region(value, d->dimension, &d->no_fail, f);
    d->no_fail = (deck_region){.kind = REGION_WHERE, .at = &value->at};
    return read_selector(value, d->dimension, &d->no_fail.where, f);
}

bool read_initial(const item *map, deck *d, failure *f) {
    static const char *const keys[] = {"displacement", "velocity", NULL};
    return as_map(map, keys, f) &&
           read_vector(optional(map, "displacement"), d->dimension, &d->initial_displacement, f) &&
           read_vector(optional(map, "velocity"), d->dimension, &d->initial_velocity, f);
}

static bool read_load(const item *map, int dimension, deck_load *load, failure *f) {
    static const char *const keys[] = {REGION_KEYS, LOAD_KEYS, NULL};
    static const char *const kinds[] = {LOAD_KEYS, NULL};
    enum { TRACTION, BODY_FORCE };
    const item *values = NULL;
    int which = 0;
    if (!as_map(map, keys, f) || !read_region(map, dimension, &load->region, f) ||
        !one_of(map, kinds, true, &values, &which, f) ||
        !read_vector(values, dimension, &load->values, f))
        return false;
    if (which == TRACTION && load->region.kind != REGION_FACE)
        return fail_input(f, load->values.at,
                          "needs a 'face' to act on; on other regions use 'body_force'");
    load->kind = which == BODY_FORCE
                     ? PDBOND_LOAD_BODY_FORCE
                     : (pdbond_load)(PDBOND_LOAD_TRACTION_X + load->region.face / 2);
    return true;
}

bool read_loads(const item *list, arena *memory, deck *d, failure *f) {
    if (!list)
        return true;
    if (!as_list(list, f))
        return false;
    d->loads = arena_array(memory, (size_t)list->count, sizeof *d->loads, f);
    if (!d->loads)
        return false;
    for (const item *entry = list->first; entry; entry = entry->next)
        if (!read_load(entry, d->dimension, &d->loads[d->load_count++], f))
            return false;
    return true;
}

#include "deck/sections.h"

bool read_number(const item *value, deck_number *number, failure *f) {
    if (value)
        number->at = &value->at;
    return as_number(value, &number->value, f);
}

bool read_positive(const item *value, deck_number *number, failure *f) {
    if (value)
        number->at = &value->at;
    return as_positive(value, &number->value, f);
}

bool read_not_negative(const item *value, deck_number *number, failure *f) {
    return !value || (read_number(value, number, f) &&
                      (number->value >= 0 || fail_expected(value, "0 or more", f)));
}

bool read_text(const item *value, const char *wanted, deck_text *result, failure *f) {
    if (value)
        result->at = &value->at;
    return as_text(value, wanted, &result->value, f);
}

bool read_face(const item *value, int dimension, pdbond_face *face, failure *f) {
    static const char *const names[] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax", NULL};
    int index = 0;
    if (!value)
        return true;
    if (!as_choice(value, names, &index, f))
        return false;
    *face = (pdbond_face)index;
    return index / 2 < dimension || fail_expected(value, "xmin, xmax, ymin or ymax in 2D", f);
}

static bool read_formula(const item *value, int dimension, unsigned allowed, formula *result,
                         failure *f) {
    if (value->kind != ITEM_SCALAR)
        return fail_expected(value, "a number or an expression", f);
    unsigned absent = dimension == 3 ? 0 : USES_Z | USES_END_Z;
    return formula_parse(value->scalar, &value->at, allowed & ~absent, result, f);
}

bool read_selector(const item *value, int dimension, formula *selector, failure *f) {
    return !value || read_formula(value, dimension, USES_SPACE, selector, f);
}

bool read_bond_selector(const item *value, int dimension, formula *selector, failure *f) {
    return read_formula(value, dimension, USES_ENDS, selector, f);
}

bool read_component(const item *value, int dimension, formula *component, failure *f) {
    return read_formula(value, dimension, USES_SPACE | USES_TIME, component, f);
}

bool read_vector(const item *value, int dimension, deck_vector *vector, failure *f) {
    if (!value)
        return true;
    if (!as_axes(value, dimension, f))
        return false;
    vector->at = &value->at;
    for (const item *entry = value->first; entry; entry = entry->next)
        if (!read_component(entry, dimension, &vector->axes[entry->at.index], f))
            return false;
    return true;
}

bool read_region(const item *map, int dimension, deck_region *region, failure *f) {
    static const char *const keys[] = {REGION_KEYS, NULL};
    static const region_kind kinds[] = {REGION_WHERE, REGION_FACE, REGION_SET};
    const item *value = NULL;
    int which = 0;
    /* Elsewhere null means absent, but here that would quietly select the whole body. */
    for (int i = 0; keys[i]; i++)
        if (item_entry(map, keys[i]) && !value)
            value = item_entry(map, keys[i]);
    const item *written = value;
    if (!one_of(map, keys, false, &value, &which, f))
        return false;
    if (written && !value)
        return fail_input(f, &written->at, "needs a value; leave it out to select every node");
    region->at = place_or(value, map);
    region->kind = value ? kinds[which] : REGION_ALL;
    if (region->kind == REGION_SET)
        return as_text(value, "the name of a set", &region->set, f);
    return region->kind == REGION_FACE ? read_face(value, dimension, &region->face, f)
                                       : read_selector(value, dimension, &region->where, f);
}

void *list_room(const item *list, size_t size, arena *memory, failure *f) {
    return as_list(list, f) ? arena_array(memory, list ? (size_t)list->count : 0, size, f) : NULL;
}

const item *list_first(const item *list) {
    return list ? list->first : NULL;
}

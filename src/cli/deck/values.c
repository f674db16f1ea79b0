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

static bool read_formula(const item *value, int dimension, unsigned time, formula *result,
                         failure *f) {
    if (value->kind != ITEM_SCALAR)
        return fail_expected(value, "a number or an expression", f);
    unsigned space = dimension == 3 ? USES_SPACE : USES_X | USES_Y;
    return formula_parse(value->scalar, &value->at, space | time, result, f);
}

bool read_selector(const item *value, int dimension, formula *selector, failure *f) {
    return !value || read_formula(value, dimension, 0, selector, f);
}

bool read_vector(const item *value, int dimension, deck_vector *vector, failure *f) {
    if (!value)
        return true;
    if (!as_axes(value, dimension, f))
        return false;
    vector->at = &value->at;
    for (const item *entry = value->first; entry; entry = entry->next)
        if (!read_formula(entry, dimension, USES_TIME, &vector->axes[entry->at.index], f))
            return false;
    return true;
}

bool read_region(const item *map, int dimension, deck_region *region, failure *f) {
    static const char *const keys[] = {REGION_KEYS, NULL};
    static const region_kind kinds[] = {REGION_WHERE, REGION_FACE};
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
    return region->kind == REGION_FACE ? read_face(value, dimension, &region->face, f)
                                       : read_selector(value, dimension, &region->where, f);
}

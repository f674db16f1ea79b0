#include "deck/sections.h"

bool read_grid(const item *map, int dimension, deck_grid *grid, failure *f) {
    static const char *const keys[] = {"min", "max", "cells", "remove", NULL};
    const item *min = NULL, *max = NULL, *cells = NULL;
    if (!as_map(map, keys, f) || !require(map, "min", &min, f) || !require(map, "max", &max, f) ||
        !require(map, "cells", &cells, f) || !as_point(min, dimension, grid->min, f) ||
        !as_point(max, dimension, grid->max, f) || !as_axes(cells, dimension, f))
        return false;
    for (const item *entry = cells->first; entry; entry = entry->next)
        if (!as_integer(entry, 1, &grid->cells[entry->at.index], f))
            return false;
    grid->at = &map->at;
    grid->min_at = &min->at;
    grid->max_at = &max->at;
    grid->cells_at = &cells->at;
    return read_selector(optional(map, "remove"), dimension, &grid->remove, f);
}

static bool read_notch(const item *list, int dimension, arena *memory, deck_notch *notch,
                       failure *f) {
    if (list->kind != ITEM_LIST || (dimension == 2 ? list->count != 2 : list->count < 3))
        return fail_expected(list,
                             dimension == 2 ? "a segment, which is a list of 2 points"
                                            : "a polygon, which is a list of 3 or more points",
                             f);
    notch->at = &list->at;
    notch->point_count = list->count;
    notch->points = arena_array(memory, (size_t)(list->count * dimension), sizeof(double), f);
    if (!notch->points)
        return false;
    for (const item *point = list->first; point; point = point->next) {
        if (point->kind == ITEM_SCALAR)
            return fail_expected(point, "a point (notches is a list of lists of points)", f);
        if (!as_point(point, dimension, notch->points + point->at.index * dimension, f))
            return false;
    }
    return true;
}

bool read_notches(const item *list, arena *memory, deck *d, failure *f) {
    if (!list)
        return true;
    if (!as_list(list, f))
        return false;
    d->notches = arena_array(memory, (size_t)list->count, sizeof *d->notches, f);
    if (!d->notches)
        return false;
    for (const item *entry = list->first; entry; entry = entry->next)
        if (!read_notch(entry, d->dimension, memory, &d->notches[d->notch_count++], f))
            return false;
    return true;
}

#include "deck/sections.h"

#include "mesh/containers.h"

#include <string.h>

#define LATTICE_KEYS "min", "max", "cells", "remove"
#define FILE_KEYS "file", "format", "scale", "detect_lattice", "sets"

static bool read_lattice(const item *map, int dimension, deck_grid *grid, failure *f) {
    const item *min = NULL, *max = NULL, *cells = NULL;
    if (!require(map, "min", &min, f) || !require(map, "max", &max, f) ||
        !require(map, "cells", &cells, f) || !as_point(min, dimension, grid->min, f) ||
        !as_point(max, dimension, grid->max, f) || !as_axes(cells, dimension, f))
        return false;
    for (const item *entry = cells->first; entry; entry = entry->next)
        if (!as_integer(entry, 1, &grid->cells[entry->at.index], f))
            return false;
    grid->min_at = &min->at;
    grid->max_at = &max->at;
    grid->cells_at = &cells->at;
    return read_selector(optional(map, "remove"), dimension, &grid->remove, f);
}

/* A relative path starts at the deck's directory. */
static bool read_path(const item *value, const char *deck_path, arena *memory, deck_text *path,
                      failure *f) {
    if (!read_text(value, "the path of a file", path, f))
        return false;
    const char *slash = strrchr(deck_path, '/');
    if (!slash || path->value[0] == '/')
        return true;
    size_t prefix = (size_t)(slash + 1 - deck_path), size = strlen(path->value) + 1;
    char *joined = arena_array(memory, prefix + size, 1, f);
    if (!joined)
        return false;
    memcpy(joined, deck_path, prefix);
    memcpy(joined + prefix, path->value, size);
    path->value = joined;
    return true;
}

static bool read_set_files(const item *map, const char *deck_path, arena *memory, deck_grid *grid,
                           failure *f) {
    if (!map)
        return true;
    if (map->kind != ITEM_MAP)
        return fail_expected(map, "a mapping of names to node-set files", f);
    grid->set_files = arena_array(memory, (size_t)map->count, sizeof *grid->set_files, f);
    if (!grid->set_files)
        return false;
    named_lists names = {0};
    bool ok = true;
    for (const item *entry = map->first; ok && entry; entry = entry->next) {
        if (named_find(&names, entry->at.key) >= 0)
            ok = fail_input(f, &entry->at, "repeated key");
        ok = ok && named_open(&names, entry->at.key, f) >= 0 &&
             (entry->kind == ITEM_NULL ||
              read_path(entry, deck_path, memory, &grid->set_files[grid->set_count++], f));
    }
    named_release(&names);
    return ok;
}

bool read_grid(const item *map, int dimension, const char *deck_path, arena *memory,
               deck_grid *grid, failure *f) {
    static const char *const keys[] = {LATTICE_KEYS, FILE_KEYS, NULL};
    static const char *const lattice_keys[] = {LATTICE_KEYS, NULL}, *const file_keys[] = {FILE_KEYS,
                                                                                          NULL};
    if (!as_map(map, keys, f))
        return false;
    const item *file = optional(map, "file");
    for (const char *const *key = file ? lattice_keys : file_keys; *key; key++)
        if (optional(map, *key))
            return fail_input(f, &optional(map, *key)->at, "%s",
                              file ? "cannot be given together with 'file'"
                                   : "is only for a grid with a 'file'");
    *grid = (deck_grid){.at = &map->at, .detect_lattice = true};
    if (!file)
        return read_lattice(map, dimension, grid, f);
    int format = MESH_AUTOMATIC;
    if (!as_choice(optional(map, "format"), mesh_format_names, &format, f))
        return false;
    grid->format = (mesh_format)format;
    return read_path(file, deck_path, memory, &grid->file, f) &&
           read_positive(optional(map, "scale"), &grid->scale, f) &&
           as_boolean(optional(map, "detect_lattice"), &grid->detect_lattice, f) &&
           read_set_files(optional(map, "sets"), deck_path, memory, grid, f);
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
    d->notches = list_room(list, sizeof *d->notches, memory, f);
    if (!d->notches)
        return false;
    for (const item *entry = list_first(list); entry; entry = entry->next)
        if (!read_notch(entry, d->dimension, memory, &d->notches[d->notch_count++], f))
            return false;
    return true;
}

static bool read_cut(const item *map, int dimension, arena *memory, deck_cut *cut, failure *f) {
    static const char *const keys[] = {"pairs", "where", NULL};
    enum { PAIRS, WHERE };
    const item *value = NULL;
    int which = 0;
    if (!as_map(map, keys, f) || !one_of(map, keys, true, &value, &which, f))
        return false;
    cut->at = &value->at;
    if (which == WHERE)
        return read_bond_selector(value, dimension, &cut->where, f);
    cut->pairs = list_room(value, 2 * sizeof *cut->pairs, memory, f);
    if (!cut->pairs)
        return false;
    for (const item *pair = value->first; pair; pair = pair->next) {
        int64_t *ends = cut->pairs + 2 * cut->pair_count++;
        if (pair->kind != ITEM_LIST || pair->count != 2)
            return fail_expected(pair, "a list of 2 node ids", f);
        if (!as_integer(pair->first, 0, &ends[0], f) || !as_integer(pair->last, 0, &ends[1], f))
            return false;
    }
    return true;
}

bool read_cuts(const item *list, arena *memory, deck *d, failure *f) {
    d->cuts = list_room(list, sizeof *d->cuts, memory, f);
    if (!d->cuts)
        return false;
    for (const item *entry = list_first(list); entry; entry = entry->next)
        if (!read_cut(entry, d->dimension, memory, &d->cuts[d->cut_count++], f))
            return false;
    return true;
}

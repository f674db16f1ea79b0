/* A grid file is read as a deck that has nothing but its `grid` would read it. */
#include "api/sets.h"
#include "deck/sections.h"

#include <math.h>
#include <string.h>

static bool read_options(const char *path, const char *options, document *doc, deck_grid *grid,
                         failure *f) {
    item *map = document_add(doc, NULL, (place){.source = "options"}, f);
    if (!map ||
        (options && *options && !document_parse_into(doc, map, options, strlen(options), false, f)))
        return false;
    if (map->kind == ITEM_NULL)
        map->kind = ITEM_MAP;
    if (map->kind != ITEM_MAP)
        return fail_expected(map, "a mapping of keys to values, such as 'scale: 1e-3'", f);
    item *file = document_add(doc, map, (place){.key = "file", .source = "options"}, f);
    if (!file)
        return false;
    file->kind = ITEM_SCALAR;
    file->scalar = file->typed = path;
    return read_grid(map, 3, "", &doc->memory, grid, f);
}

static bool build_in(int dimension, deck *d, body *b, failure *f) {
    d->dimension = dimension;
    return body_build_grid(d, b, f) &&
           (dimension == 2 || !d->thickness.at ||
            fail_input(f, d->thickness.at, "is for 2D grids only, and this one is 3D"));
}

/* Tries 3D, and then 2D if the file proved flat, which every reader says in these words. */
static bool build_in_any(deck *d, body *b, failure *f) {
    if (build_in(3, d, b, f))
        return true;
    if (!strstr(f->message, ": the model is 3D, but "))
        return false;
    *f = (failure){0};
    return build_in(2, d, b, f);
}

static bool check_arguments(const char *path, int dimension, double thickness, failure *f) {
    return REQUIRED(path, f) && (*path || fail_argument(f, "path", "must not be empty")) &&
           (dimension == 0 || dimension == 2 || dimension == 3 ||
            fail_argument(f, "dimension", "must be 2 or 3, or 0 for the file's own, got %d",
                          dimension)) &&
           ((thickness >= 0 && isfinite(thickness)) ||
            fail_argument(f, "thickness", "must be positive and finite, or 0 for none, got %g",
                          thickness));
}

pdbond_status pdbond_io_read_grid(const char *path, int32_t dimension, double thickness,
                                  const char *options, pdbond_grid **grid, pdbond_io_sets **sets) {
    const place path_at = {.source = "path"}, thickness_at = {.source = "thickness"};
    call c;
    failure *f = &c.f;
    document doc = {0};
    deck d = {0};
    body b = {0};
    if (call_begin(&c) && check_arguments(path, dimension, thickness, f) && REQUIRED(grid, f) &&
        read_options(path, options, &doc, &d.grid, f)) {
        d.grid.file.at = &path_at;
        d.thickness = (deck_number){thickness, thickness > 0 ? &thickness_at : NULL};
        if ((dimension ? build_in(dimension, &d, &b, f) : build_in_any(&d, &b, f)) &&
            (!sets || sets_take(&b, sets, f))) {
            *grid = b.grid;
            b.grid = NULL;
        }
    }
    body_release(&b);
    document_release(&doc);
    return call_end(&c);
}

#include "api/sets.h"

#include "model/library.h"
#include "model/nodes.h"
#include "model/surface.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct pdbond_io_sets {
    body body; /* Without its handles. */
    int64_t facet_count, *facet_nodes;
};

static bool has_facets(const body *b) {
    return b->meshed || b->lattice;
}

static bool list_facet_nodes(body *b, pdbond_io_sets *sets, failure *f) {
    int64_t *count = &sets->facet_count;
    if (b->set_count == 0 || !has_facets(b))
        return true;
    if (!check_call(pdbond_grid_get_facets(b->grid, 0, NULL, NULL, NULL, NULL, count), f))
        return false;
    sets->facet_nodes = arena_array(&b->memory, (size_t)*count, sizeof *sets->facet_nodes, f);
    return sets->facet_nodes &&
           check_call(
               pdbond_grid_get_facets(b->grid, *count, sets->facet_nodes, NULL, NULL, NULL, count),
               f);
}

bool sets_take(body *b, pdbond_io_sets **sets, failure *f) {
    pdbond_io_sets *made = calloc(1, sizeof *made);
    if (!made)
        return fail_memory(f);
    if (!list_facet_nodes(b, made, f)) {
        free(made);
        return false;
    }
    made->body = *b;
    made->body.grid = NULL;
    made->body.neighbors = NULL;
    *b = (body){.grid = b->grid, .neighbors = b->neighbors, .dimension = b->dimension};
    *sets = made;
    return true;
}

void pdbond_io_sets_destroy(pdbond_io_sets *sets) {
    if (sets)
        body_release(&sets->body);
    free(sets);
}

int64_t pdbond_io_sets_count(const pdbond_io_sets *sets) {
    return sets ? sets->body.set_count : -1;
}

const char *pdbond_io_sets_name(const pdbond_io_sets *sets, int64_t index) {
    return index >= 0 && index < pdbond_io_sets_count(sets) ? sets->body.set_names[index] : NULL;
}

/* A request for the members of a set. */
typedef struct listing {
    const char *name, *ids_name;
    int64_t capacity, *ids, *count;
} listing;

static const mesh_set *find_listed(const pdbond_io_sets *sets, const listing *l, failure *f) {
    const char *name = l->name;
    const int64_t *count = l->count;
    bool ok = REQUIRED(sets, f) && REQUIRED(name, f) && REQUIRED(count, f) &&
              (l->capacity >= 0 ||
               fail_argument(f, "capacity", "must be at least 0, got %" PRId64, l->capacity)) &&
              (l->ids || l->capacity == 0 || fail_argument(f, l->ids_name, "must not be NULL"));
    return ok ? find_set(&sets->body, &(deck_region){.set = name, .at = &(place){.source = "name"}},
                         f)
              : NULL;
}

static void fill(const listing *l, int64_t count, const int64_t *ids) {
    for (int64_t i = 0; i < count && i < l->capacity; i++)
        l->ids[i] = ids[i];
    *l->count = count;
}

// NOLINTBEGIN(readability-non-const-parameter): fill() writes through the listing.
pdbond_status pdbond_io_sets_get_nodes(const pdbond_io_sets *sets, const char *name,
                                       int64_t capacity, int64_t *nodes, int64_t *count) {
    call c;
    const listing l = {name, "nodes", capacity, nodes, count};
    const mesh_set *set = call_begin(&c) ? find_listed(sets, &l, &c.f) : NULL;
    if (set)
        fill(&l, set->count, set->nodes);
    return call_end(&c);
}

static bool list_facets(const pdbond_io_sets *sets, const listing *l, failure *f) {
    const place at = {.source = l->name};
    if (!has_facets(&sets->body))
        return fail_unsupported(f, &at,
                                "has no facets, since the grid is neither a mesh nor a lattice");
    size_t size = (size_t)sets->facet_count * sizeof *sets->facet_nodes;
    facet_list list = {.ids = malloc(size + 1)};
    if (!list.ids)
        return fail_memory(f);
    memcpy(list.ids, sets->facet_nodes, size);
    bool ok = choose_set(&sets->body, &(deck_region){.set = l->name, .at = &at}, sets->facet_count,
                         &list, f);
    if (ok)
        fill(l, list.count, list.ids);
    facet_list_release(&list);
    return ok;
}

pdbond_status pdbond_io_sets_get_facets(const pdbond_io_sets *sets, const char *name,
                                        int64_t capacity, int64_t *facets, int64_t *count) {
    call c;
    const listing l = {name, "facets", capacity, facets, count};
    if (call_begin(&c) && find_listed(sets, &l, &c.f))
        list_facets(sets, &l, &c.f);
    return call_end(&c);
}
// NOLINTEND(readability-non-const-parameter)

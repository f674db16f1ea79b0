#include "model/surface.h"

#include "expr/evaluator.h"
#include "model/library.h"
#include "model/nodes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool acts_on_facets(const body *b, const deck_condition *load) {
    return load->on_surface && (b->meshed || load->surface_load == PDBOND_SURFACE_LOAD_PRESSURE ||
                                load->depth.value > 0 || load->region.kind != REGION_FACE);
}

/* Only a mesh has the true area of any surface. The steps of a lattice give the true force of a
 * pressure too, and bare points have nothing but the sides of their box. */
static bool check_region(const body *b, const deck_condition *load, failure *f) {
    bool pressure = load->surface_load == PDBOND_SURFACE_LOAD_PRESSURE;
    if (b->meshed || load->region.kind == REGION_FACE || (pressure && b->lattice))
        return true;
    return fail_input(f, load->values.at,
                      "needs a 'face' to act on, unless the grid is a mesh%s; on other regions use "
                      "'force' or 'body_force'",
                      pressure ? " or a lattice" : "");
}

/* On entry to these, the list has the centre of every facet, and its ids hold their nodes. */
static bool choose_where(const formula *where, int dimension, int64_t total, facet_list *list,
                         failure *f) {
    evaluator *selector = NULL;
    bool ok = evaluator_create(where, dimension, &selector, f);
    for (int64_t i = 0; ok && i < total; i++) {
        double value = 0;
        ok = evaluate(selector, list->centres + i * dimension, 0, &value, f);
        if (value != 0)
            list->ids[list->count++] = i;
    }
    evaluator_destroy(selector);
    return ok;
}

static bool choose_by_nodes(const body *b, const mesh_set *set, int64_t total, facet_list *list,
                            failure *f) {
    bool *listed = calloc((size_t)b->whole_node_count, sizeof *listed);
    if (!listed)
        return fail_memory(f);
    for (int64_t i = 0; i < set->count; i++)
        listed[set->nodes[i]] = true;
    for (int64_t i = 0; i < total; i++)
        if (listed[list->ids[i]])
            list->ids[list->count++] = i;
    free(listed);
    return true;
}

bool choose_set(const body *b, const deck_region *region, int64_t total, facet_list *list,
                failure *f) {
    const mesh_set *set = find_set(b, region, f);
    if (!set)
        return false;
    const mesh_faces *faces = &b->set_faces[set - b->sets];
    if (!faces->given) {
        if (b->meshed)
            warn_at(region->at,
                    "holds elements and names no face, so the load acts on every free face of "
                    "them; for one side, use a set of faces or of mesh nodes");
        return choose_by_nodes(b, set, total, list, f);
    }
    if (faces->count == 0)
        return fail_input(f, region->at,
                          "has no whole face on the surface of the body; to load its elements, "
                          "use 'force' or 'body_force'");
    if (faces->inner_count > 0)
        warn_at(region->at, "has faces inside the body, which carry no load (%" PRId64 " in all)",
                faces->inner_count);
    list->count = faces->count;
    memcpy(list->ids, faces->facets, (size_t)faces->count * sizeof *list->ids);
    return true;
}

static bool choose(const body *b, const deck_region *region, int64_t total, facet_list *list,
                   failure *f) {
    switch (region->kind) {
    case REGION_WHERE:
        return choose_where(&region->where, b->dimension, total, list, f);
    case REGION_FACE:
        return check_value(
            pdbond_grid_get_face_facets(b->grid, region->face, total, list->ids, &list->count),
            "face", region->at, f);
    case REGION_SET:
        return choose_set(b, region, total, list, f);
    case REGION_ALL:
        break;
    }
    for (; list->count < total; list->count++)
        list->ids[list->count] = list->count;
    return true;
}

bool select_facets(const body *b, const deck_condition *load, facet_list *list, failure *f) {
    int64_t total = 0;
    size_t d = (size_t)b->dimension;
    if (!check_region(b, load, f) ||
        !check_call(pdbond_grid_get_facets(b->grid, 0, NULL, NULL, NULL, NULL, &total), f))
        return false;
    list->ids = calloc((size_t)total + 1, sizeof *list->ids);
    list->centres = calloc((size_t)total + 1, d * sizeof *list->centres);
    if (!list->ids || !list->centres)
        return fail_memory(f);
    if (!check_call(
            pdbond_grid_get_facets(b->grid, total, list->ids, list->centres, NULL, NULL, &total),
            f) ||
        !choose(b, &load->region, total, list, f))
        return false;
    for (int64_t i = 0; i < list->count; i++) /* The ids rise. */
        memmove(list->centres + i * d, list->centres + list->ids[i] * d, d * sizeof(double));
    if (list->count == 0)
        warn_at(load->region.at,
                "selects the centre of no facet of the surface, so it has no effect");
    return true;
}

void facet_list_release(facet_list *list) {
    free(list->ids);
    free(list->centres);
}

#include "model/nodes.h"

#include "base/ranks.h"
#include "base/text.h"
#include "expr/evaluator.h"
#include "model/library.h"

#include <stdlib.h>

bool visit_nodes(const pdbond_grid *grid, node_visitor visit, void *context, failure *f) {
    int64_t total = pdbond_grid_node_count(grid);
    node_batch b;
    for (b.first = 0; b.first < total; b.first += b.count) {
        b.count = total - b.first < NODE_BATCH ? total - b.first : NODE_BATCH;
        if (!check_call(pdbond_grid_get_nodes(grid, b.first, b.count, b.positions, b.volumes), f) ||
            !check_call(pdbond_grid_get_global_ids(grid, b.first, b.count, b.ids, b.owned), f) ||
            !visit(context, &b, f))
            return false;
    }
    return true;
}

typedef struct selection {
    evaluator *where;
    int dimension;
    node_list *list;
    int64_t capacity;
} selection;

static bool select_batch(void *context, const node_batch *batch, failure *f) {
    selection *s = context;
    node_list *list = s->list;
    if (list->count + batch->count > s->capacity) {
        s->capacity = 2 * s->capacity + NODE_BATCH;
        int64_t *ids = realloc(list->ids, (size_t)s->capacity * sizeof *ids);
        if (!ids)
            return fail_memory(f);
        list->ids = ids;
    }
    for (int64_t i = 0; i < batch->count; i++) {
        double value = 0;
        if (!evaluate(s->where, batch->positions + i * s->dimension, 0, &value, f))
            return false;
        if (value != 0)
            list->ids[list->count++] = batch->first + i;
    }
    return true;
}

static bool select_where(const pdbond_grid *grid, const formula *where, node_list *list,
                         failure *f) {
    selection s = {.dimension = pdbond_grid_dimension(grid), .list = list};
    bool ok =
        evaluator_create(where, s.dimension, &s.where, f) && visit_nodes(grid, select_batch, &s, f);
    evaluator_destroy(s.where);
    return ok;
}

static bool select_face(const pdbond_grid *grid, const deck_region *region, node_list *list,
                        failure *f) {
    int64_t count = 0;
    if (!check_value(pdbond_grid_get_face(grid, region->face, 0, NULL, &count), "face", region->at,
                     f))
        return false;
    list->ids = calloc((size_t)count + 1, sizeof *list->ids);
    if (!list->ids)
        return fail_memory(f);
    return check_call(pdbond_grid_get_face(grid, region->face, count, list->ids, &list->count), f);
}

const mesh_set *find_set(const body *b, const deck_region *region, failure *f) {
    if (b->set_count == 0) {
        fail_input(
            f, region->at,
            "unknown set '%.60s'; the grid has none. Sets come from 'grid.file' and 'grid.sets'",
            region->set);
        return NULL;
    }
    int64_t exact = named_find(&b->set_index, region->set);
    const mesh_set *set =
        exact >= 0
            ? &b->sets[exact]
            : mesh_find_set(
                  &(mesh){.sets = b->sets, .set_count = b->set_count, .set_names = b->set_names},
                  region->set);
    if (!set)
        fail_unknown_among(f, region->at, "set", region->set, b->set_names);
    return set;
}

static bool select_set(const body *b, const deck_region *region, node_list *list, failure *f) {
    const mesh_set *set = find_set(b, region, f);
    if (!set)
        return false;
    list->ids = calloc((size_t)set->count + 1, sizeof *list->ids);
    if (!list->ids)
        return fail_memory(f);
    for (int64_t i = 0; i < set->count; i++) {
        list->ids[list->count] = body_find_node(b, set->nodes[i]);
        list->count += list->ids[list->count] >= 0;
    }
    return true;
}

bool list_region(const body *b, const deck_region *region, node_list *list, failure *f) {
    *list = (node_list){0};
    switch (region->kind) {
    case REGION_WHERE:
        return select_where(b->grid, &region->where, list, f);
    case REGION_FACE:
        return select_face(b->grid, region, list, f);
    case REGION_SET:
        return select_set(b, region, list, f);
    case REGION_ALL:
        break;
    }
    list->count = b->node_count;
    return true;
}

bool select_region(const body *b, const deck_region *region, node_list *list, failure *f) {
    if (!list_region(b, region, list, f))
        return false;
    int64_t total = list->count;
    if (!ranks_sum(1, &total, f))
        return false;
    list->anywhere = total > 0;
    if (!list->anywhere)
        warn_at(region->at, "selects no node, so it has no effect");
    return true;
}

bool evaluate_at_nodes(const pdbond_grid *grid, const node_list *list, const formula *axes,
                       double **values, failure *f) {
    int dimension = pdbond_grid_dimension(grid) == 3 ? 3 : 2;
    evaluator *evaluators[3] = {0};
    *values = calloc((size_t)(list->count * dimension) + 1, sizeof **values);
    bool ok = *values || fail_memory(f);
    for (int axis = 0; ok && axis < dimension; axis++)
        ok = evaluator_create(&axes[axis], dimension, &evaluators[axis], f);
    for (int64_t i = 0; ok && i < list->count; i++) {
        double position[3];
        int64_t node = list->ids ? list->ids[i] : i;
        ok = check_call(pdbond_grid_get_nodes(grid, node, 1, position, NULL), f);
        for (int axis = 0; ok && axis < dimension; axis++)
            ok = evaluate(evaluators[axis], position, 0, *values + i * dimension + axis, f);
    }
    for (int axis = 0; axis < dimension; axis++)
        evaluator_destroy(evaluators[axis]);
    return ok;
}

bool read_field(pdbond_integrator *integrator, pdbond_field field, int64_t length, double **values,
                failure *f) {
    *values = calloc((size_t)length, sizeof **values);
    if (!*values)
        return fail_memory(f);
    return check_call(pdbond_integrator_get_field(integrator, field, length, *values), f);
}

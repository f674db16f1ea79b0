#include "model/body.h"

#include "base/ranks.h"
#include "expr/evaluator.h"
#include "model/cuts.h"
#include "model/grid_file.h"
#include "model/library.h"

typedef struct removal {
    evaluator *selector;
    int dimension;
    failure *f;
} removal;

static int select_removed(void *context, int64_t count, const double *positions,
                          int32_t *selected) {
    const removal *r = context;
    for (int64_t i = 0; i < count; i++) {
        double value = 0;
        if (!evaluate(r->selector, positions + i * r->dimension, 0, &value, r->f))
            return 1;
        selected[i] = value != 0;
    }
    return 0;
}

static bool build_lattice(const deck_grid *g, body *b, failure *f) {
    const argument arguments[] = {{"min", g->min_at},
                                  {"max", g->max_at},
                                  {"cells", g->cells_at},
                                  {"remove", g->remove.at},
                                  {0}};
    removal r = {.dimension = b->dimension, .f = f};
    bool ok =
        evaluator_create(&g->remove, b->dimension, &r.selector, f) &&
        check_input(pdbond_grid_create_lattice(b->dimension, g->min, g->max, g->cells,
                                               g->remove.at ? select_removed : NULL, &r, &b->grid),
                    g->at, arguments, f);
    evaluator_destroy(r.selector);
    if (!ok || !g->remove.at)
        return ok;
    int64_t cells = 1;
    for (int axis = 0; axis < b->dimension; axis++)
        cells *= g->cells[axis];
    if (cells == pdbond_grid_node_count(b->grid))
        warn_at(g->remove.at, "selects no cell, so it has no effect");
    return true;
}

static bool build_bonds(const deck *d, body *b, failure *f) {
    const argument arguments[] = {
        {"horizon", d->horizon.at}, {"quadrature", d->quadrature_at}, {0}};
    return check_input(
               pdbond_neighbors_create(b->grid, d->horizon.value, d->quadrature, &b->neighbors),
               d->grid.file.at ? d->grid.file.at : d->horizon.at, arguments, f) &&
           check_call(pdbond_neighbors_set_calibration(b->neighbors, d->calibration), f) &&
           check_call(pdbond_neighbors_set_surface_correction(b->neighbors, d->surface_correction),
                      f) &&
           check_call(pdbond_neighbors_set_kinematics(b->neighbors, d->kinematics), f) &&
           cuts_apply(d, b, f);
}

bool body_build_grid(const deck *d, body *b, failure *f) {
    int64_t cells[3] = {0};
    b->dimension = d->dimension;
    if (!(d->grid.file.at ? grid_file_load(d, b, f) : build_lattice(&d->grid, b, f)) ||
        !check_call(pdbond_grid_get_box(b->grid, b->min, b->max, b->spacing, cells), f))
        return false;
    b->lattice = cells[0] > 0;
    b->whole_node_count = pdbond_grid_node_count(b->grid);
    return true;
}

bool body_build(const deck *d, body *b, failure *f) {
    if (!body_build_grid(d, b, f) || !ranks_divide(&b->grid, d->horizon.value, d->horizon.at, f))
        return false;
    b->node_count = pdbond_grid_node_count(b->grid);
    return build_bonds(d, b, f);
}

bool grid_owns(const pdbond_grid *grid, int64_t node) {
    int32_t owned = 0;
    return pdbond_grid_get_global_ids(grid, node, 1, NULL, &owned) == PDBOND_OK && owned;
}

bool body_owns(const body *b, int64_t node) {
    return grid_owns(b->grid, node);
}

int64_t body_global_id(const body *b, int64_t node) {
    int64_t id = -1;
    return pdbond_grid_get_global_ids(b->grid, node, 1, &id, NULL) == PDBOND_OK ? id : -1;
}

int64_t body_find_node(const body *b, int64_t id) {
    if (b->node_count == b->whole_node_count)
        return id >= 0 && id < b->node_count ? id : -1;
    int64_t node = 0;
    for (int64_t size = b->node_count; size > 1; size -= size / 2)
        node += body_global_id(b, node + size / 2) <= id ? size / 2 : 0;
    return body_global_id(b, node) == id ? node : -1;
}

void body_release(body *b) {
    pdbond_neighbors_destroy(b->neighbors);
    pdbond_grid_destroy(b->grid);
    named_release(&b->set_index);
    arena_release(&b->memory);
    *b = (body){0};
}

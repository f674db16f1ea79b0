#include "model/cuts.h"

#include "expr/evaluator.h"
#include "model/library.h"

typedef struct cutter {
    evaluator *selector;
    int dimension;
    failure *f;
} cutter;

static int select_cut(void *context, int64_t count, const int64_t *pairs, const double *ends,
                      int32_t *selected) {
    (void)pairs;
    const cutter *c = context;
    for (int64_t i = 0; i < count; i++) {
        const double *a = ends + 2 * i * c->dimension, *b = a + c->dimension;
        double value = 0;
        if (!evaluate_bond(c->selector, a, b, &value, c->f) ||
            (value == 0 && !evaluate_bond(c->selector, b, a, &value, c->f)))
            return 1;
        selected[i] = value != 0;
    }
    return 0;
}

static bool cut_where(const deck_cut *cut, int dimension, pdbond_neighbors *neighbors, failure *f) {
    cutter c = {.dimension = dimension, .f = f};
    int64_t before = pdbond_neighbors_notched_count(neighbors);
    bool ok = evaluator_create(&cut->where, dimension, &c.selector, f) &&
              check_input(pdbond_neighbors_cut_where(neighbors, select_cut, &c), cut->at, NULL, f);
    evaluator_destroy(c.selector);
    if (ok && pdbond_neighbors_notched_count(neighbors) == before)
        warn_at(cut->at, "selects no uncut bond, so it has no effect");
    return ok;
}

bool cuts_apply(const deck *d, pdbond_neighbors *neighbors, failure *f) {
    bool ok = true;
    for (int64_t i = 0; ok && i < d->notch_count; i++) {
        const deck_notch *n = &d->notches[i];
        ok = check_value(pdbond_neighbors_add_notch(neighbors, n->point_count, n->points), "points",
                         n->at, f);
    }
    for (int64_t i = 0; ok && i < d->cut_count; i++) {
        const deck_cut *cut = &d->cuts[i];
        ok = cut->pairs
                 ? check_input(pdbond_neighbors_cut_pairs(neighbors, cut->pair_count, cut->pairs),
                               cut->at, NULL, f)
                 : cut_where(cut, d->dimension, neighbors, f);
    }
    return ok;
}

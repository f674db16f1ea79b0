#include "model/cuts.h"

#include "base/ranks.h"
#include "expr/evaluator.h"
#include "model/library.h"

#include <inttypes.h>
#include <stdlib.h>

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
    int64_t added = pdbond_neighbors_notched_count(neighbors) - before;
    ok = ok && ranks_sum(1, &added, f);
    if (ok && added == 0)
        warn_at(cut->at, "selects no uncut bond, so it has no effect");
    return ok;
}

/* Keeps the pairs that are bonds of this rank's part, in its ids, and counts them. */
static bool find_pairs(const deck_cut *cut, const body *b, int64_t *pairs, int64_t *count,
                       failure *f) {
    int64_t *known = calloc((size_t)cut->pair_count + 1, sizeof *known);
    bool ok = known || fail_memory(f);
    for (int64_t i = 0; ok && i < cut->pair_count; i++) {
        int64_t *pair = pairs + 2 * *count, bond = -1;
        pair[0] = body_find_node(b, cut->pairs[2 * i]);
        pair[1] = body_find_node(b, cut->pairs[2 * i + 1]);
        if (pair[0] >= 0 && pair[1] >= 0 && pair[0] != pair[1])
            ok = check_call(pdbond_neighbors_find_bonds(b->neighbors, 1, pair, &bond), f);
        known[i] = bond >= 0;
        *count += known[i];
    }
    ok = ok && ranks_sum(cut->pair_count, known, f);
    for (int64_t i = 0; ok && i < cut->pair_count; i++)
        if (!known[i])
            ok = fail_input(f, cut->at, "pairs: nodes %" PRId64 " and %" PRId64 " are not bonded",
                            cut->pairs[2 * i], cut->pairs[2 * i + 1]);
    free(known);
    return ok;
}

static bool cut_pairs(const deck_cut *cut, const body *b, failure *f) {
    if (ranks_count() == 1)
        return check_input(pdbond_neighbors_cut_pairs(b->neighbors, cut->pair_count, cut->pairs),
                           cut->at, NULL, f);
    int64_t *pairs = calloc((size_t)cut->pair_count + 1, 2 * sizeof *pairs), count = 0;
    bool ok = (pairs || fail_memory(f)) && find_pairs(cut, b, pairs, &count, f) &&
              check_call(pdbond_neighbors_cut_pairs(b->neighbors, count, pairs), f);
    free(pairs);
    return ok;
}

bool cuts_apply(const deck *d, const body *b, failure *f) {
    pdbond_neighbors *neighbors = b->neighbors;
    bool ok = true;
    for (int64_t i = 0; ok && i < d->notch_count; i++) {
        const deck_notch *n = &d->notches[i];
        ok = check_value(pdbond_neighbors_add_notch(neighbors, n->point_count, n->points), "points",
                         n->at, f);
    }
    for (int64_t i = 0; ok && i < d->cut_count; i++) {
        const deck_cut *cut = &d->cuts[i];
        ok = cut->pairs ? cut_pairs(cut, b, f) : cut_where(cut, d->dimension, neighbors, f);
    }
    return ok && (!d->cuts_gaps || check_call(pdbond_neighbors_cut_gaps(neighbors), f));
}

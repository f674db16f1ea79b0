#include "analysis/census.h"

#include "model/library.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLED_NODES = 2003 };

bool count_families(const body *b, family_sizes *sizes, failure *f) {
    double bonds = (double)pdbond_neighbors_bond_count(b->neighbors);
    *sizes = (family_sizes){.least = INT64_MAX, .mean = 2 * bonds / (double)b->node_count};
    for (int64_t node = 0; node < b->node_count; node++) {
        int64_t count = 0;
        if (!check_call(pdbond_neighbors_get_family(b->neighbors, node, 0, NULL, &count), f))
            return false;
        sizes->least = count < sizes->least ? count : sizes->least;
        sizes->most = count > sizes->most ? count : sizes->most;
    }
    return true;
}

/* The count goes one past the room if the list overflows. */
static void note_length(bond_lengths *all, double length) {
    all->shortest = fmin(all->shortest, length);
    all->longest = fmax(all->longest, length);
    if (all->count > MAX_BOND_LENGTHS)
        return;
    for (int i = 0; i < all->count; i++)
        if (fabs(all->distinct[i] - length) <= 1e-5 * length)
            return;
    if (all->count < MAX_BOND_LENGTHS)
        all->distinct[all->count] = length;
    all->count++;
}

static bool sample_family(const simulation *s, int64_t node, bond_lengths *all, failure *f) {
    const pdbond_neighbors *neighbors = s->body->neighbors;
    int64_t count = 0;
    if (!check_call(pdbond_neighbors_get_family(neighbors, node, 0, NULL, &count), f))
        return false;
    int64_t *pairs = calloc((size_t)count + 1, 2 * sizeof *pairs);
    double *lengths = calloc((size_t)count + 1, sizeof *lengths);
    bool ok = pairs && lengths;
    if (!ok)
        fail_memory(f);
    ok = ok && check_call(pdbond_neighbors_get_family(neighbors, node, count, pairs, &count), f) &&
         check_call(pdbond_integrator_get_bond_field(s->integrator, PDBOND_BOND_FIELD_LENGTH, count,
                                                     pairs, lengths),
                    f);
    for (int64_t i = 0; ok && i < count; i++)
        note_length(all, lengths[i]);
    free(pairs);
    free(lengths);
    return ok;
}

bool sample_bond_lengths(const simulation *s, bond_lengths *lengths, failure *f) {
    int64_t nodes = s->body->node_count, samples = nodes < SAMPLED_NODES ? nodes : SAMPLED_NODES;
    *lengths = (bond_lengths){.shortest = INFINITY};
    for (int64_t i = 0; i < samples; i++)
        if (!sample_family(s, i * nodes / samples, lengths, f))
            return false;
    if (lengths->count > MAX_BOND_LENGTHS)
        lengths->count = 0;
    return true;
}

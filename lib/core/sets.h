/* Disjoint sets, each of which has its lowest member for its root. */
#ifndef PDB_SETS_H
#define PDB_SETS_H

#include "core/small.h"

static inline int32_t pdb_find_root(int32_t *parents, int32_t member) {
    while (parents[member] != member)
        member = parents[member] = parents[parents[member]];
    return member;
}

static inline void pdb_unite(int32_t *parents, int32_t one, int32_t another) {
    const int32_t a = pdb_find_root(parents, one), b = pdb_find_root(parents, another);
    parents[PDB_MAX(a, b)] = PDB_MIN(a, b);
}

/* Replaces each parent with the number of its set, and returns how many there are. A parent is
 * never above its member, so it has its number by then. */
static inline int32_t pdb_number_sets(int64_t count, int32_t *parents) {
    int32_t sets = 0;
    for (int64_t i = 0; i < count; i++)
        parents[i] = parents[i] == i ? sets++ : parents[parents[i]];
    return sets;
}

#endif

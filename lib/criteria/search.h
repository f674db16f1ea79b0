/* Searching omega(R) R, to which a bond's energy at a given stretch is proportional. */
#ifndef PDB_SEARCH_H
#define PDB_SEARCH_H

#include "criteria/influence.h"

enum { PDB_MOST_INTERVALS = 256 };

/* Rising, disjoint intervals of q = R / delta within [0, 1]. */
typedef struct {
    int count; /* of ends, two for each interval */
    double ends[2 * PDB_MOST_INTERVALS];
} pdb_intervals;

/* Finds where omega(q delta) q >= level. */
pdbond_status pdb_search_above(const pdb_influence *omega, double level, pdb_intervals *found);

/* Says whether omega(R) R is positive and constant to a relative 1e-10. */
pdbond_status pdb_search_is_flat(const pdb_influence *omega, bool *flat);

#endif

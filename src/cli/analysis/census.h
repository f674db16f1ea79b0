/* Figures on a body's bonds. */
#ifndef CLI_ANALYSIS_CENSUS_H
#define CLI_ANALYSIS_CENSUS_H

#include "model/simulation.h"

/* Neighbours per node, across notches too. */
typedef struct family_sizes {
    int64_t least, most;
    double mean;
} family_sizes;

bool count_families(const body *b, family_sizes *sizes, failure *f);

enum { MAX_BOND_LENGTHS = 48 };

/* From the families of a few thousand nodes. */
typedef struct bond_lengths {
    int count; /* Of distinct lengths; 0 if there are too many to list, as in most clouds. */
    double distinct[MAX_BOND_LENGTHS], shortest, longest;
} bond_lengths;

bool sample_bond_lengths(const simulation *s, bond_lengths *lengths, failure *f);

#endif

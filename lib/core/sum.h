/* Exact sums of doubles, which therefore do not depend on the order or the grouping of terms. */
#ifndef PDB_SUM_H
#define PDB_SUM_H

#include <stdint.h>

enum { PDB_SUM_DIGITS = 68 };

/* A fixed-point number in base 2^32 that spans every double (Kulisch's accumulator). Zeroed memory
 * is zero. The spare bits of each digit postpone carries for 2^31 terms. */
typedef struct {
    int64_t digits[PDB_SUM_DIGITS];
    int64_t not_finite;
} pdb_sum;

void pdb_sum_add(pdb_sum *sum, double term);
void pdb_sum_merge(pdb_sum *sum, const pdb_sum *other);

/* NaN if any term was not finite. */
double pdb_sum_value(const pdb_sum *sum);

#endif

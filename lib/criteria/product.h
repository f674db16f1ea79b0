/* Products of powers, which is the form of nearly every constant of the model. */
#ifndef PDB_PRODUCT_H
#define PDB_PRODUCT_H

#include "core/error.h"

typedef struct {
    const char *name; /* the argument to blame, or NULL for a plain number */
    double base;      /* positive, or 0 with a positive power */
    double power;
} pdb_factor;

/* No intermediate overflows. If `what`, the result, is outside the range of normal numbers, the
 * error names the factor that did most to push it there. */
pdbond_status pdb_product(const char *what, int count, const pdb_factor *factors, double *result);

#define PDB_PRODUCT(what, factors, result)                                                         \
    pdb_product((what), (int)(sizeof(factors) / sizeof *(factors)), (factors), (result))

#endif

/* Choosing one place in the whole body, and naming it in a message. */
#ifndef PDB_PLACE_H
#define PDB_PLACE_H

#include "grid/part.h"

typedef struct {
    char text[48];
} pdb_place_name;

/* Each part offers a place and its score, or a score of minus infinity. All get the best score, and
 * in x the place of the first part that has it. If none offers one, x stays as it is. */
double pdb_best_place(const pdbond_grid *grid, double score, double x[3]);

/* "(x, y)" or "(x, y, z)". */
pdb_place_name pdb_name_place(int dimension, const double x[3]);

#endif

#include "grid/place.h"

#include <stdio.h>

double pdb_best_place(const pdbond_grid *grid, double score, double x[3]) {
    const double best = pdb_whole_largest(grid, score);
    if (best == -INFINITY)
        return best;
    const double own = score == best ? -(double)(grid->part ? grid->part->index : 0) : -INFINITY;
    if (pdb_whole_largest(grid, own) != own)
        x[0] = x[1] = x[2] = -INFINITY;
    pdb_whole_maxima(grid, 3, x);
    return best;
}

/* Adding 0 turns -0 into 0. */
pdb_place_name pdb_name_place(int dimension, const double x[3]) {
    pdb_place_name name;
    if (dimension == 2)
        (void)snprintf(name.text, sizeof name.text, "(%g, %g)", x[0] + 0.0, x[1] + 0.0);
    else
        (void)snprintf(name.text, sizeof name.text, "(%g, %g, %g)", x[0] + 0.0, x[1] + 0.0,
                       x[2] + 0.0);
    return name;
}

/* The stiffness matrix of a small network of springs, as a band, and its factors L D L^T. */
#ifndef PDB_CONSTANTS_BAND_H
#define PDB_CONSTANTS_BAND_H

#include "core/memory.h"

typedef struct {
    int64_t size, width; /* entry (i, j) is 0 unless |i - j| < width */
    double *values;      /* [column][width], from the diagonal down */
    double *work;
} pdb_band;

/* A spring's stretch is the sum of these weights times these unknowns, which may repeat. */
typedef struct {
    int count;
    struct pdb_term {
        int64_t unknown;
        double weight;
    } * terms;
} pdb_spring;

/* The caller frees the band even if this fails. */
pdbond_status pdb_band_create(pdb_band *band, int64_t size, int64_t width);
void pdb_band_free(pdb_band *band);

void pdb_band_add(pdb_band *band, const pdb_spring *spring, double stiffness);

/* A very soft spring ties each unknown to the ground, so that a node may come loose. */
void pdb_band_factor(pdb_band *band);

/* Turns forces into displacements. */
void pdb_band_solve(const pdb_band *band, double *x);

/* Takes a spring with this stretch out of the factors, and moves the unknowns from `first` on to
 * the new equilibrium. The spring must have none before `first`. A negative stiffness puts one in.
 */
void pdb_band_release(pdb_band *band, const pdb_spring *spring, double stiffness, double stretch,
                      int64_t first, double *x);

#endif

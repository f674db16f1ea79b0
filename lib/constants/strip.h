/* The energy release rate at which a slow crack runs through a lattice. */
#ifndef PDB_CONSTANTS_STRIP_H
#define PDB_CONSTANTS_STRIP_H

#include "core/error.h"

/* An offset of the stencil, seen along the crack's front. Component 0 is the way that the crack
 * runs, and 1 is normal to its plane. The unit of length is the spacing along that normal. */
typedef struct {
    int32_t cells[2]; /* the second is positive, or it is 0 and the first is positive */
    float slope[2];   /* xi / R^2: the stretch for a unit of relative displacement */
    float stiffness;  /* twice the energy in a unit volume, for a unit of stretch; positive */
    float critical;   /* as in pdb_bond_constants */
} pdb_strip_bond;

typedef struct {
    int64_t count;
    const pdb_strip_bond *bonds;
    int height; /* between the grips, in horizons: an even number, at least 6 */
    bool joint; /* only bonds across the crack's plane may break */

    double gamma;   /* the weight of the mean stretch */
    bool by_energy; /* a bond's force times its stretch is tested, with the mean stretch in it */
    double along_front; /* the stiffness of the bonds that nothing stretches, but the mean counts */
} pdb_strip;

pdbond_status pdb_strip_toughness(const pdb_strip *problem, double *toughness);

#endif

/* What a sweep needs for the solid law: the bond-based one with any Poisson's ratio, thermal strain
 * and softening. If e is a bond's stretch less its thermal strain and mu its integrity, it pulls
 * with
 *
 *     c omega mu (e + (gamma_i mean_i + gamma_j mean_j) / 2),
 *
 * except that a compressed bond has no mu on e. A node's mean is that of e over its intact bonds,
 * weighted by mu c omega R V. */
#ifndef PDB_SOLID_SWEEP_H
#define PDB_SOLID_SWEEP_H

#include "neighbors/layout.h"

/* The integrity of the bonds that have softened: the share of their stiffness in tension that is
 * left. Only a block of entries that has such a bond gets a row of its own. */
typedef struct {
    uint64_t *bonds;
    int32_t *row_of; /* of each block; row 0 is all 1 */
    double (*rows)[PDB_BLOCK];
    int64_t row_count, capacity;
} pdb_softened;

static inline double pdb_integrity(const pdb_softened *softened, int64_t entry) {
    return softened->bonds ? softened->rows[softened->row_of[entry / PDB_BLOCK]][entry % PDB_BLOCK]
                           : 1;
}

/* Arrays go by slot, and are NULL if the body has no use for them. Those that a bond adds up at its
 * two ends hold half of each node's value. */
typedef struct {
    bool in_use;
    const double *half_thermal;     /* the thermal strain */
    const double *half_mean;        /* gamma times the mean stretch */
    const double *half_mean_change; /* for the tangent: its derivative along `direction` */
    const uint64_t *by_energy;      /* the slots whose bonds are tested by f s, and not by s */

    /* The force passes add here half the sum of f R V: minus the derivative of the strain energy by
     * the node's thermal strain. */
    double *virial;

    const pdb_softened *softened;
    const struct pdb_bond_constants *material; /* the body's own, whatever rule tests the bonds */

    /* Whether bonds soften as far as their present stretch takes them. A sweep changes none: a
     * force pass adds those to `softening`, and flags their groups. */
    bool softens;
    uint64_t *softening;
    unsigned char *group_softens;
} pdb_solid_sweep;

/* The bonds of one block of entries. */
typedef struct {
    double stretch[PDB_BLOCK];  /* e */
    double force[PDB_BLOCK];    /* over c omega */
    double ratio[PDB_BLOCK];    /* of what its criterion tests to the threshold */
    double breaking[PDB_BLOCK]; /* the stretch at which it breaks */

    /* If it softened now: its integrity, and the energy that this would spend, over c omega R. */
    double integrity[PDB_BLOCK], spent[PDB_BLOCK];
} pdb_block_reading;

#endif

/* Giving a load on the facets of a mesh its true moment.
 *
 * A facet's force acts at the mean position of the nodes that share it, and not at its centre. Each
 * patch of adjoining facets gets back the moment that this loses, as a further traction in the
 * pattern of a rigid turn. That has no net force, and is the least that has the moment. */
#ifndef PDB_BALANCE_H
#define PDB_BALANCE_H

#include "grid/boundary.h"

typedef struct {
    double area;
    double offset[3]; /* from where its force acts to its centre */
    double arm[3];    /* from the middle of its patch to where its force acts */
} pdb_lever;

typedef struct {
    double area, middle[3];
    double axes[3][3]; /* the sum of their outer products takes a moment to the turn that has it */
    double moment[3];  /* that the present values lose */
} pdb_patch;

/* Starts zeroed, and stays so unless the grid is a mesh. It is the same on every part. */
typedef struct {
    pdb_lever *levers; /* by facet */
    int32_t *patch_of;
    pdb_patch *patches;
    int32_t patch_count;
} pdb_balance;

/* Takes the levers with their areas and offsets. NULL facets are all of them. */
pdbond_status pdb_balance_prepare(pdb_balance *balance, const pdb_boundary *boundary, int dimension,
                                  int64_t count, const int64_t *facets);
void pdb_balance_free(pdb_balance *balance);

/* For new values: clear, count each facet's traction, and then correct any of them. */
void pdb_balance_clear(pdb_balance *balance);
void pdb_balance_count(pdb_balance *balance, int64_t facet, const double traction[3]);
void pdb_balance_correct(const pdb_balance *balance, int64_t facet, double traction[3]);

#endif

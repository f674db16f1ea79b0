/* What the mean stretches add to the tangent matrix.
 *
 * With w = mu c omega R V V for each bond, the energy in the mean of node m is gamma S^2 / (4 M),
 * where M = sum w and S = sum w e over its bonds. Its second derivative has a part that goes with
 * single bonds, and a part gamma b b^T / (2 M), where b is the gradient of S. That one couples all
 * the members of m's family, so a row reaches two horizons. */
#ifndef PDB_COUPLINGS_H
#define PDB_COUPLINGS_H

#include "forces/forces.h"

/* A node's members are itself, first, and the nodes at the other ends of its unnotched bonds. */
typedef struct {
    int64_t node;
    double gradient[3]; /* b, by this member's displacement */
} pdb_member;

typedef struct {
    const pdb_body *body;
    int64_t *first; /* member of each node, and one more */
    pdb_member *members;
    double *factor;    /* gamma / (2 M), by node */
    double *half_mean; /* as in pdb_solid_sweep */
} pdb_couplings;

/* Of a whole body with a gamma. Without `at` it finds the members alone. The caller frees the
 * couplings even if this fails. */
pdbond_status pdb_couplings_create(const pdb_forces *forces, const pdb_sweep *at,
                                   pdb_couplings *couplings);
void pdb_couplings_free(pdb_couplings *couplings);

/* The nodes that have a block in one node's rows. Both arrays have room for all nodes, and start as
 * zeros. */
typedef struct {
    int64_t count, *nodes;
    int64_t *place_of; /* each of them, in `nodes` */
} pdb_coupled_row;

void pdb_find_coupled_row(const pdb_couplings *couplings, int64_t node, pdb_coupled_row *row);
void pdb_sort_coupled_row(pdb_coupled_row *row);

/* Adds to that node's rows, of which `values` is the first entry. */
void pdb_add_couplings(const pdb_couplings *couplings, int64_t node, const pdb_coupled_row *row,
                       double *values);

#endif

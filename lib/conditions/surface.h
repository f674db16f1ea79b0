/* How a load on facets is shared among the nodes beneath them. */
#ifndef PDB_SURFACE_H
#define PDB_SURFACE_H

#include "conditions/balance.h"
#include "neighbors/layout.h"

/* A node gets `scale` times a facet's traction as a force density. */
typedef struct {
    int64_t facet, node; /* places in the lists of the load */
    double scale;
} pdb_facet_share;

/* Starts zeroed. On a part it has all the facets, and the nodes that the part holds. */
typedef struct {
    int64_t facet_count;
    double *centres, *normals; /* [facet][axis] */
    int64_t node_count, *nodes;
    pdb_facet_share *shares; /* by facet, so that every part adds them in one order */
    int64_t share_count, share_capacity;
    pdb_balance balance;
} pdb_facet_load;

/* NULL facets are all of them. The caller frees the surface even after a failure. */
pdbond_status pdb_facet_load_create(const pdb_layout *layout, int64_t facet_count,
                                    const int64_t *facets, double depth, pdb_facet_load *surface);
void pdb_facet_load_free(pdb_facet_load *surface);

#endif

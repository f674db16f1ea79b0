/* Walking over nodes in small batches, selecting them, and giving them values. */
#ifndef IO_MODEL_NODES_H
#define IO_MODEL_NODES_H

#include "model/body.h"

enum { NODE_BATCH = 512 };

typedef struct node_batch {
    int64_t first, count, ids[NODE_BATCH]; /* The ids are global. */
    int32_t owned[NODE_BATCH];             /* A ghost has no values. */
    double positions[3 * NODE_BATCH], volumes[NODE_BATCH];
} node_batch;

typedef bool (*node_visitor)(void *context, const node_batch *batch, failure *f);

/* Hands every node to a visitor, in order, until it fails. */
bool visit_nodes(const pdbond_grid *grid, node_visitor visit, void *context, failure *f);

/* As the library takes it: NULL ids with a count above 0 means every node. */
typedef struct node_list {
    int64_t count;
    int64_t *ids;
    bool anywhere; /* Whether any rank has a node in it; set by select_region(). */
} node_list;

/* The set that a region names, or NULL after a failure. */
const mesh_set *find_set(const body *b, const deck_region *region, failure *f);
/* The caller frees the ids, after a failure too. */
bool list_region(const body *b, const deck_region *region, node_list *list, failure *f);
/* The same, with a warning if the region is empty on all ranks. */
bool select_region(const body *b, const deck_region *region, node_list *list, failure *f);

/* Evaluates a formula for each axis at the listed nodes at t = 0, as [node][axis]. The caller frees
 * the values, after a failure too. */
bool evaluate_at_nodes(const pdbond_grid *grid, const node_list *list, const formula *axes,
                       double **values, failure *f);
/* Reads a field of the body. The caller frees the values, after a failure too. */
bool read_field(pdbond_integrator *integrator, pdbond_field field, int64_t length, double **values,
                failure *f);

#endif

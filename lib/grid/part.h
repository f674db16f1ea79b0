/* What a grid knows if it is a part of a body, and how parts agree on things. On a whole grid these
 * functions have nothing to do, so the code above is the same for both. */
#ifndef PDB_PART_H
#define PDB_PART_H

#include "core/sum.h"
#include "grid/grid.h"
#include "pdbond/parts.h"

typedef struct {
    int32_t peer, sending;
    int64_t begin, end; /* slots */
} pdb_message;

/* Consecutive cells that hold consecutive nodes. */
typedef struct {
    int64_t cell, node, count;
} pdb_cell_run;

typedef struct {
    pdb_cell_run *items; /* by rising cell */
    int64_t count;
} pdb_cell_runs;

/* A part is a window on the slots that the whole body would have. It starts and ends between
 * groups, so that the part adds the same terms in the same order. */
struct pdb_part {
    int32_t index, count;
    double horizon;
    int64_t whole_count; /* nodes */
    int64_t *global_ids;
    uint64_t *owned; /* nodes */
    double outermost[6];
    pdb_cell_runs whole_cells; /* of a lattice, from which it can make its facets */

    int64_t base, size; /* the window, in slots of the whole */
    int64_t begin, end; /* the owned slots, within the window */
    int64_t reach;      /* no message lies farther from their ends */
    pdb_message *messages;
    int64_t message_count;

    pdbond_post_fn post;
    pdbond_wait_fn wait;
    pdbond_reduce_fn reduce;
    void *context;
    int failure; /* what a callback returned; no other is called after it */
};

static inline int64_t pdb_global_id(const pdbond_grid *grid, int64_t node) {
    return grid->part ? grid->part->global_ids[node] : node;
}

static inline bool pdb_owns_node(const pdbond_grid *grid, int64_t node) {
    return !grid->part || pdb_bit(grid->part->owned, node);
}

/* The first part does what only one may, such as writing a file. */
static inline bool pdb_is_first_part(const pdbond_grid *grid) {
    return !grid->part || grid->part->index == 0;
}

static inline int64_t pdb_whole_count(const pdbond_grid *grid) {
    return grid->part ? grid->part->whole_count : grid->node_count;
}

/* -1 if the grid does not hold that node. */
int64_t pdb_local_id(const pdbond_grid *grid, int64_t global_id);

/* These do not report a failure. pdb_check_link() does, before the results are relied on. */
void pdb_reduce(const pdbond_grid *grid, pdbond_reduction reduction, int64_t count,
                int64_t *values);
int64_t pdb_whole_total(const pdbond_grid *grid, int64_t own);
double pdb_whole_sum(const pdbond_grid *grid, pdb_sum *own);
double pdb_whole_largest(const pdbond_grid *grid, double own);

/* The same for several numbers, in one reduction. */
enum { PDB_MOST_MAXIMA = 6 };
void pdb_whole_sums(const pdbond_grid *grid, int count, pdb_sum *own, double *values);
void pdb_whole_maxima(const pdbond_grid *grid, int count, double *values);

/* Messages, which pdb_await_messages() completes. The first is for parts alone. */
void pdb_post(const pdbond_grid *grid, bool sending, int32_t peer, int64_t count, double *values);
void pdb_await_messages(const pdbond_grid *grid);

/* Fails if a callback that communicates with the other parts has ever failed. */
pdbond_status pdb_check_link(const pdbond_grid *grid);

/* Gives every part the status and the message of the first that failed. */
pdbond_status pdb_agree(const pdbond_grid *grid, pdbond_status status);

#endif

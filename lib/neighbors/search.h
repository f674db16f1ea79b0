/* A search among points, in time and memory that grow with their number and not with their box.
 *
 * The points are sorted into slabs, each slab into thin pencils, and each pencil along its length.
 * Only pencils that hold a point are kept. What is near a point is then a few runs of that order.
 */
#ifndef PDB_SEARCH_H
#define PDB_SEARCH_H

#include "core/memory.h"

typedef struct {
    int64_t slab, row, first;
} pdb_pencil;

typedef struct pdb_search {
    int64_t count;
    int32_t *order;    /* the given index of each sorted point */
    double *positions; /* [sorted point][3], padded with zeros to whole groups */
    int64_t *along;    /* each point's cell along its pencil */

    double radius, origin[3];
    int division;        /* pencils across one radius */
    int axes[3];         /* along the pencils, across them, and across the slabs */
    double scales[3];    /* cells for each unit of length, along those */
    pdb_pencil *pencils; /* with one more to close the last */
    int64_t pencil_count;
} pdb_search;

/* The positions are [count][width], for a width of 2 or 3, and lie in the box from min to max,
 * which alone decides how they are ordered. The caller frees the search even if this fails. */
pdbond_status pdb_search_create(int64_t count, int width, const double *positions,
                                const double min[3], const double max[3], double radius,
                                int division, pdb_search **search);

/* The same for points of width 3, in the box around them, and with one pencil across a radius. */
pdbond_status pdb_search_among(int64_t count, const double *positions, double radius,
                               pdb_search **search);

void pdb_search_free(pdb_search *search);

/* Gives each point in turn with the later points within the radius, rising. */
typedef pdbond_status (*pdb_near_fn)(void *context, int64_t point, int64_t count,
                                     const int32_t *others);
pdbond_status pdb_search_pairs(const pdb_search *search, pdb_near_fn visit, void *context);

/* Gives runs of points, rising, that hold at least those in a box. */
typedef void (*pdb_range_fn)(void *context, int64_t begin, int64_t end);
void pdb_search_box(const pdb_search *search, const double min[3], const double max[3],
                    pdb_range_fn visit, void *context);

/* Widens a range of points, not empty, to whole slabs and by some more on either side. */
void pdb_search_widen(const pdb_search *search, int64_t slabs, int64_t range[2]);

/* Orders axes by their extents: the longest last, and the next longest first. */
void pdb_order_axes(const double extents[3], int axes[3]);

#endif

/**
 * @file neighbors.h
 * The bonds of a grid, with their quadrature and notches.
 *
 * A bond is named by its pair of nodes, in either order; arrays of pairs are `[pair][2]`. Bonds are
 * also numbered from 0 in order of (i, j), i < j, so that they can be read range by range.
 */
#ifndef PDBOND_NEIGHBORS_H
#define PDBOND_NEIGHBORS_H

#include "grid.h"
#include "material.h"

#ifdef __cplusplus
extern "C" {
#endif

/** A set of bonds. Any number of integrators can share one. */
typedef struct pdbond_neighbors pdbond_neighbors;

/** How the edge of the horizon is integrated. */
typedef enum pdbond_quadrature {
    /** Nodes within the horizon, to a relative 1e-9, count with their whole volume. */
    PDBOND_QUADRATURE_FULL = 0
} pdbond_quadrature;

/**
 * Finds the bonds of a grid.
 * @param grid The grid.
 * @param horizon delta [L].
 * @param quadrature The quadrature.
 * @param[out] neighbors The new handle, which the caller destroys.
 * @return The status. A horizon that bonds nothing is an error.
 */
PDBOND_API pdbond_status pdbond_neighbors_create(const pdbond_grid *grid, double horizon,
                                                 pdbond_quadrature quadrature,
                                                 pdbond_neighbors **neighbors);

/**
 * Destroys a neighbor set.
 * @param neighbors The handle, or NULL.
 */
PDBOND_API void pdbond_neighbors_destroy(pdbond_neighbors *neighbors);

/**
 * Cuts every bond that crosses or touches a notch, tip included. Nodes on the notch itself go to
 * one side of it. A notch that meets no bond raises a warning.
 * @param neighbors The neighbor set.
 * @param point_count 2 for a segment in 2D; 3 or more for a planar convex polygon in 3D.
 * @param points `[point][axis]`, in order around the polygon [L].
 * @return The status.
 */
PDBOND_API pdbond_status pdbond_neighbors_add_notch(pdbond_neighbors *neighbors,
                                                    int64_t point_count, const double *points);

/**
 * Counts the bonds, notched ones included.
 * @param neighbors The neighbor set.
 * @return The count; -1 for NULL.
 */
PDBOND_API int64_t pdbond_neighbors_bond_count(const pdbond_neighbors *neighbors);

/**
 * Counts the notched bonds.
 * @param neighbors The neighbor set.
 * @return The count; -1 for NULL.
 */
PDBOND_API int64_t pdbond_neighbors_notched_count(const pdbond_neighbors *neighbors);

/**
 * Reads the ends of a range of bonds.
 * @param neighbors The neighbor set.
 * @param first The id of the first bond.
 * @param count The number of bonds.
 * @param[out] pairs `[count][2]`, the lower node first.
 * @return The status.
 */
PDBOND_API pdbond_status pdbond_neighbors_get_pairs(const pdbond_neighbors *neighbors,
                                                    int64_t first, int64_t count, int64_t *pairs);

/**
 * Lists the bonds of one node, notched ones included.
 * @param neighbors The neighbor set.
 * @param node The node.
 * @param capacity The room in pairs, counted in pairs.
 * @param[out] pairs The first that fit, as (node, other), by rising other. May be NULL if capacity
 * is 0.
 * @param[out] count How many there are in all.
 * @return The status.
 */
PDBOND_API pdbond_status pdbond_neighbors_get_family(const pdbond_neighbors *neighbors,
                                                     int64_t node, int64_t capacity, int64_t *pairs,
                                                     int64_t *count);

/**
 * Looks up bond ids.
 * @param neighbors The neighbor set.
 * @param count The number of pairs.
 * @param pairs The pairs.
 * @param[out] bonds The id for each pair, or -1 where its nodes are not bonded.
 * @return The status.
 */
PDBOND_API pdbond_status pdbond_neighbors_find_bonds(const pdbond_neighbors *neighbors,
                                                     int64_t count, const int64_t *pairs,
                                                     int64_t *bonds);

#ifdef __cplusplus
}
#endif

#endif

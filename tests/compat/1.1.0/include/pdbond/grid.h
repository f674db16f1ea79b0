/**
 * @file grid.h
 * The nodes of a body. A grid never changes once it is made.
 *
 * A grid is geometry alone: in 2D its volumes are areas, and the material supplies the thickness.
 */
#ifndef PDBOND_GRID_H
#define PDBOND_GRID_H

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

/** A set of nodes, each with a position and a volume. */
typedef struct pdbond_grid pdbond_grid;

/** A side of the box around a grid. The value is 2 * axis, plus 1 for the upper side. */
typedef enum pdbond_face {
    PDBOND_FACE_XMIN = 0, /**< Lowest x. */
    PDBOND_FACE_XMAX = 1, /**< Highest x. */
    PDBOND_FACE_YMIN = 2, /**< Lowest y. */
    PDBOND_FACE_YMAX = 3, /**< Highest y. */
    PDBOND_FACE_ZMIN = 4, /**< Lowest z. */
    PDBOND_FACE_ZMAX = 5  /**< Highest z. */
} pdbond_face;

/**
 * Picks among points. It is called on batch after batch.
 * @param context The pointer given along with the function.
 * @param count The number of points.
 * @param positions `[point][axis]` [L].
 * @param[out] selected 1 or 0 for each point.
 * @return 0 on success.
 */
typedef int (*pdbond_select_fn)(void *context, int64_t count, const double *positions,
                                int32_t *selected);

/**
 * Creates a lattice with a node at the centre of each cell. Nodes are numbered from the minimum
 * corner, x fastest, then y, then z. Removed cells get no number.
 * @param dimension 2 or 3, the length of the next three arrays.
 * @param min The minimum corner of the box [L].
 * @param max Its maximum corner [L].
 * @param cells The number of cells along each axis. The spacings may differ.
 * @param remove Selects the cells to leave out, by their centres, during this call. May be NULL.
 * @param context Passed to it.
 * @param[out] grid The new handle, which the caller destroys.
 * @return ::PDBOND_ERROR_LIMIT for more than 2^40 cells; ::PDBOND_ERROR_ARGUMENT if the box is
 * empty or every cell is removed.
 */
PDBOND_API pdbond_status pdbond_grid_create_lattice(int32_t dimension, const double *min,
                                                    const double *max, const int64_t *cells,
                                                    pdbond_select_fn remove, void *context,
                                                    pdbond_grid **grid);

/**
 * Creates a grid from points, which keep their order.
 * @param dimension 2 or 3.
 * @param count The number of points.
 * @param positions `[count][axis]` [L].
 * @param volumes `[count]`, positive; areas in 2D [L^d].
 * @param detect_lattice 1 to treat the points as a lattice, which is several times faster, if they
 * lie within a millionth of a cell of one, have equal volumes within 5% of its cell's and fill a
 * tenth of its box; 0 to keep them a cloud. pdbond_grid_get_box() tells which they became.
 * @param[out] grid The new handle, which the caller destroys.
 * @return ::PDBOND_ERROR_ARGUMENT if a position is not finite or a volume not positive. Duplicate
 * points are reported later, by pdbond_neighbors_create().
 */
PDBOND_API pdbond_status pdbond_grid_create_points(int32_t dimension, int64_t count,
                                                   const double *positions, const double *volumes,
                                                   int32_t detect_lattice, pdbond_grid **grid);

/**
 * Creates a grid from the elements of a mesh: a point for each, and the *facets* of the surface,
 * which are the element faces that no second element shares. With them tractions are exact, and
 * gaps and seams are known.
 * @param dimension 2 or 3.
 * @param count The number of points.
 * @param positions As for pdbond_grid_create_points().
 * @param volumes Likewise.
 * @param detect_lattice Likewise.
 * @param facet_count The number of facets, which keep their order.
 * @param facet_nodes The node that each bounds. The facet faces away from it.
 * @param corners `[facet][corner][axis]` [L]: 2 corners in 2D, and in 3D 4 in order around the
 * facet, either way. A triangle repeats its third.
 * @param[out] grid The new handle, which the caller destroys.
 * @return ::PDBOND_ERROR_ARGUMENT for points that pdbond_grid_create_points() refuses, an unknown
 * node, or a facet without area.
 */
PDBOND_API pdbond_status pdbond_grid_create_mesh(int32_t dimension, int64_t count,
                                                 const double *positions, const double *volumes,
                                                 int32_t detect_lattice, int64_t facet_count,
                                                 const int64_t *facet_nodes, const double *corners,
                                                 pdbond_grid **grid);

/**
 * Destroys a grid.
 * @param grid The handle, or NULL.
 */
PDBOND_API void pdbond_grid_destroy(pdbond_grid *grid);

/**
 * Gives the dimension.
 * @param grid The grid.
 * @return 2 or 3; -1 for NULL.
 */
PDBOND_API int32_t pdbond_grid_dimension(const pdbond_grid *grid);

/**
 * Counts the nodes.
 * @param grid The grid.
 * @return The count; -1 for NULL.
 */
PDBOND_API int64_t pdbond_grid_node_count(const pdbond_grid *grid);

/**
 * Gives the box around the body and the spacing in use. Each array has one entry for each axis,
 * and any of them may be NULL.
 * @param grid The grid.
 * @param[out] min The minimum corner, half a cell outside the nodes [L].
 * @param[out] max The maximum corner [L].
 * @param[out] spacing The size of a cell [L]; for a cloud, of a cube of the mean volume.
 * @param[out] cells The number of cells of a lattice; 0 for a cloud.
 * @return ::PDBOND_ERROR_ARGUMENT only for a NULL grid.
 */
PDBOND_API pdbond_status pdbond_grid_get_box(const pdbond_grid *grid, double *min, double *max,
                                             double *spacing, int64_t *cells);

/**
 * Reads a range of nodes.
 * @param grid The grid.
 * @param first The first node.
 * @param count The number of nodes.
 * @param[out] positions `[count][axis]` [L]. May be NULL.
 * @param[out] volumes `[count]` [L^d]. May be NULL.
 * @return ::PDBOND_ERROR_ARGUMENT if the range goes past the last node.
 */
PDBOND_API pdbond_status pdbond_grid_get_nodes(const pdbond_grid *grid, int64_t first,
                                               int64_t count, double *positions, double *volumes);

/**
 * Lists the outermost layer of nodes on one side of the body. On a flat side of a mesh, those are
 * the nodes that have a facet there.
 * @param grid The grid.
 * @param face The side.
 * @param capacity The room in nodes.
 * @param[out] nodes The first ids that fit, rising. May be NULL if capacity is 0.
 * @param[out] count How many there are in all.
 * @return ::PDBOND_ERROR_ARGUMENT for a z face of a 2D grid.
 */
PDBOND_API pdbond_status pdbond_grid_get_face(const pdbond_grid *grid, pdbond_face face,
                                              int64_t capacity, int64_t *nodes, int64_t *count);

/**
 * Lists the facets of the surface, in the order of their ids. A mesh has those that it was given,
 * and a lattice every face of a cell that no other cell covers. A bare cloud has only estimates: a
 * square for each node that pdbond_grid_get_face() lists. A part has the facets of the whole body.
 * @param grid The grid.
 * @param capacity The room in each array, counted in facets.
 * @param[out] nodes The node that each bounds; on a part, by its global id. May be NULL.
 * @param[out] centres `[facet][axis]` [L]. May be NULL.
 * @param[out] normals `[facet][axis]`, outward and of length 1. May be NULL.
 * @param[out] areas Lengths in 2D [L^(d-1)]. May be NULL.
 * @param[out] count How many there are in all.
 * @return ::PDBOND_OK or a common error.
 */
PDBOND_API pdbond_status pdbond_grid_get_facets(const pdbond_grid *grid, int64_t capacity,
                                                int64_t *nodes, double *centres, double *normals,
                                                double *areas, int64_t *count);

/**
 * Lists the facets on one side of the body. If a mesh is not flat there, they are the nearest that
 * face that way, and the call that lists them all raises a warning.
 * @param grid The grid.
 * @param face The side.
 * @param capacity The room in facets.
 * @param[out] facets The first ids that fit, rising. May be NULL if capacity is 0.
 * @param[out] count How many there are in all.
 * @return ::PDBOND_ERROR_ARGUMENT for a z face of a 2D grid.
 */
PDBOND_API pdbond_status pdbond_grid_get_face_facets(const pdbond_grid *grid, pdbond_face face,
                                                     int64_t capacity, int64_t *facets,
                                                     int64_t *count);

#ifdef __cplusplus
}
#endif

#endif

/**
 * @file parts.h
 * One body divided among processes, with the bits of the undivided run. The host supplies the
 * communication; libpdbond-mpi does so for MPI.
 *
 * A part is a grid. It holds the nodes that it owns and, around them, ghosts: copies of nodes that
 * other parts own. Make neighbors and an integrator from it as from any grid. Then:
 * - Node ids and arrays are the part's own, ghosts included, in the order of the global ids. Set up
 *   materials, no-fail zones and conditions for ghosts just as their owners do. Fields and bond
 *   states mean something only at owned nodes, and the fields given for ghosts are ignored.
 * - Every part makes the same calls, in the same order, on its neighbors and its integrator, even
 *   with an empty list of nodes. Exempt are calls that take a `const` neighbor set and no material,
 *   and pdbond_integrator_get_breaks() once the breaks have been counted.
 * - Energies, forces, the stable step, the crack tip (by its global id), the state hash and
 *   checkpoint files are those of the whole body.
 * - Counts of bonds, and the log of breaks, are the part's. A break between two parts is in both
 *   logs; to have it once, take it from the owner of its lower node.
 * - The depth of the ghosts, and the number and size of messages, may change between releases.
 *   With contact among nodes, any two parts may exchange messages.
 * - A call can fail on one part alone. The host must then make the callbacks of the others fail, or
 *   they wait for ever. After a callback has failed, the part's handles can only be destroyed.
 */
#ifndef PDBOND_PARTS_H
#define PDBOND_PARTS_H

#include "integrator.h"

#ifdef __cplusplus
extern "C" {
#endif

/** How numbers from all parts are combined. */
typedef enum pdbond_reduction {
    PDBOND_REDUCTION_SUM = 0, /**< Their sum modulo 2^64, as that of unsigned numbers. */
    PDBOND_REDUCTION_MAX = 1  /**< The largest, as signed numbers. */
} pdbond_reduction;

/**
 * Starts sending numbers to another part, or receiving them from it. Messages between two parts
 * must arrive in the order in which they were started.
 * @param context The pointer given along with the function.
 * @param sending 1 to send; 0 to receive.
 * @param peer The other part.
 * @param count The number of values.
 * @param values They stay valid, and the library leaves them alone, until the wait returns.
 * @return 0 on success.
 */
typedef int (*pdbond_post_fn)(void *context, int32_t sending, int32_t peer, int64_t count,
                              double *values);

/**
 * Waits until every message that this part has started is complete. Even if it fails, no message
 * may read or write its values afterwards.
 * @param context The pointer given along with the function.
 * @return 0 on success.
 */
typedef int (*pdbond_wait_fn)(void *context);

/**
 * Combines arrays from all parts, entry by entry, and gives each part the result.
 * @param context The pointer given along with the function.
 * @param reduction How.
 * @param count The number of values.
 * @param[in,out] values This part's, and then the result.
 * @return 0 on success.
 */
typedef int (*pdbond_reduce_fn)(void *context, pdbond_reduction reduction, int64_t count,
                                int64_t *values);

/**
 * Cuts one part out of a grid. The parts are slabs across the longest axis with nearly equal
 * numbers of nodes; in a very small body some own none. This does not communicate, and the part
 * does not keep the whole grid. A generated lattice is a description, so no process need hold all
 * its nodes.
 * @param grid The whole grid, the same in every process.
 * @param horizon The horizon of the bonds that will be made [L].
 * @param part_count The number of parts.
 * @param index This part, from 0.
 * @param post Starts a message.
 * @param wait Completes the messages.
 * @param reduce Combines numbers.
 * @param context Passed to them. The caller keeps it valid while it uses the part or any handle
 * made from it; destroying those does not use it.
 * @param[out] part The new handle, which the caller destroys.
 * @return ::PDBOND_ERROR_ARGUMENT if the grid is itself a part, or the index is not below the
 * number of parts.
 */
PDBOND_API pdbond_status pdbond_grid_create_part(const pdbond_grid *grid, double horizon,
                                                 int32_t part_count, int32_t index,
                                                 pdbond_post_fn post, pdbond_wait_fn wait,
                                                 pdbond_reduce_fn reduce, void *context,
                                                 pdbond_grid **part);

/**
 * Tells where a range of nodes belongs. A whole grid owns all its nodes, under their own ids.
 * @param grid The grid.
 * @param first The first node.
 * @param count The number of nodes.
 * @param[out] ids Their ids in the whole grid. May be NULL.
 * @param[out] owned 1 for an owned node and 0 for a ghost. May be NULL.
 * @return ::PDBOND_ERROR_ARGUMENT if the range goes past the last node.
 */
PDBOND_API pdbond_status pdbond_grid_get_global_ids(const pdbond_grid *grid, int64_t first,
                                                    int64_t count, int64_t *ids, int32_t *owned);

/**
 * Counts over the whole body, whether or not it is divided. Any output may be NULL.
 * @param integrator The integrator.
 * @param[out] nodes The nodes.
 * @param[out] bonds The bonds, notched ones included.
 * @param[out] notched The notched bonds.
 * @param[out] broken The broken bonds.
 * @return ::PDBOND_OK or a common error.
 */
PDBOND_API pdbond_status pdbond_integrator_get_totals(pdbond_integrator *integrator, int64_t *nodes,
                                                      int64_t *bonds, int64_t *notched,
                                                      int64_t *broken);

#ifdef __cplusplus
}
#endif

#endif

/**
 * @file pdbond_mpi.h
 * libpdbond on MPI: each rank runs one part of a body, as pdbond/parts.h describes.
 *
 * Every function here but pdbond_mpi_last_error() is collective. MPI is called only on the thread
 * that calls the library, so MPI_THREAD_FUNNELED is enough. A fault in MPI itself ends the job.
 *
 * A call can fail on one rank alone, while the others wait for it. So pass every failure, the
 * library's or your own, to pdbond_mpi_agree(). It makes the calls that wait on other ranks fail
 * too, and once they have passed that on, all ranks have the same status and message.
 *
 * Each function lists its own failures; the common errors of pdbond.h apply too. Once another rank
 * has failed, a call on the link gives ::PDBOND_ERROR_CALLBACK, and after pdbond_mpi_agree() it
 * gives the agreed status.
 */
#ifndef PDBOND_MPI_H
#define PDBOND_MPI_H

#include <mpi.h>
#include <pdbond.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The link among the ranks that share a body. */
typedef struct pdbond_mpi pdbond_mpi;

/**
 * Links the ranks of a communicator. It is duplicated, so the caller's messages stay apart.
 * @param communicator An intracommunicator.
 * @param[out] link The new handle, which the caller destroys.
 * @return ::PDBOND_ERROR_STATE if MPI is not running; ::PDBOND_ERROR_LIMIT if it cannot duplicate
 * the communicator.
 */
PDBOND_API pdbond_status pdbond_mpi_create(MPI_Comm communicator, pdbond_mpi **link);

/**
 * The same, from a Fortran handle.
 * @param communicator The integer of `use mpi`, or the MPI_VAL of `use mpi_f08`.
 * @param[out] link The new handle, which the caller destroys.
 * @return As pdbond_mpi_create().
 */
PDBOND_API pdbond_status pdbond_mpi_create_fortran(MPI_Fint communicator, pdbond_mpi **link);

/**
 * Destroys a link, before MPI_Finalize(). Its parts can then only be destroyed.
 * @param link The handle, or NULL.
 */
PDBOND_API void pdbond_mpi_destroy(pdbond_mpi *link);

/**
 * Makes this rank's part of a grid.
 * @param link The link, which must outlast the use of the part.
 * @param grid The whole grid, the same on every rank. It can be destroyed afterwards.
 * @param horizon The horizon of the bonds that will be made [L].
 * @param[out] part The new handle, which the caller destroys.
 * @return As pdbond_grid_create_part().
 */
PDBOND_API pdbond_status pdbond_mpi_create_part(pdbond_mpi *link, const pdbond_grid *grid,
                                                double horizon, pdbond_grid **part);

/**
 * Tells every rank whether any has failed. A rank calls it at once when it fails. The others meet
 * it there when a call of theirs fails in turn, or at their next call of this function; so all must
 * call it before they wait for each other in any other way, and before they finish.
 *
 * A slower rank may learn of a failure in a call that the failed rank had already completed.
 * A failure is final: every later call returns it, and the link and its parts can only be
 * destroyed. Leave out a status that all ranks get and that you handle, such as ::PDBOND_STOPPED.
 * @param link The link.
 * @param status This rank's status.
 * @param message Its cause; NULL for that of the library call that has just failed.
 * @return ::PDBOND_OK, or the status of the lowest rank that failed of its own accord. Its message
 * is then in pdbond_mpi_last_error() on every rank.
 */
PDBOND_API pdbond_status pdbond_mpi_agree(pdbond_mpi *link, pdbond_status status,
                                          const char *message);

/**
 * Says why the latest failed call of this header on this thread failed.
 * @return A string owned by the library, valid until this thread's next call; empty at first.
 */
PDBOND_API const char *pdbond_mpi_last_error(void);

/**
 * Combines numbers from all ranks. Unlike MPI_Allreduce(), it returns if another rank has failed.
 * @param link The link.
 * @param reduction How.
 * @param count The number of values.
 * @param[in,out] values This rank's, and then the result.
 * @return ::PDBOND_ERROR_CALLBACK if another rank has failed.
 */
PDBOND_API pdbond_status pdbond_mpi_reduce(pdbond_mpi *link, pdbond_reduction reduction,
                                           int64_t count, int64_t *values);

/**
 * Collects values at the nodes on one rank, in the order of the whole grid.
 * @param link The link.
 * @param part This rank's part.
 * @param width The number of values for each node, from 1 to 1024.
 * @param values `[node][value]` for the part, as pdbond_integrator_get_field() gives them.
 * @param root The rank that collects.
 * @param length The length of whole: the nodes of the body times the width. Read on the root only.
 * @param[out] whole `[node][value]`. Written on the root only.
 * @return ::PDBOND_ERROR_ARGUMENT on the root if the length is wrong, or the parts are not of one
 * body.
 */
PDBOND_API pdbond_status pdbond_mpi_gather_field(pdbond_mpi *link, const pdbond_grid *part,
                                                 int32_t width, const double *values, int32_t root,
                                                 int64_t length, double *whole);

/**
 * Collects the log of breaks on one rank, as pdbond_integrator_get_breaks() gives it for the whole
 * body. The count and the outputs matter on the root only, and any output may be NULL.
 * @param link The link.
 * @param part This rank's part.
 * @param integrator Its integrator.
 * @param root The rank that collects.
 * @param count The number of broken bonds, from pdbond_integrator_get_totals().
 * @param[out] steps The step of each break.
 * @param[out] times Its time [T].
 * @param[out] pairs `[count][2]`, in global ids, the lower node first.
 * @param[out] lengths The bond's reference length [L].
 * @param[out] stretches Its stretch when it broke.
 * @return ::PDBOND_ERROR_ARGUMENT on the root if the count is wrong.
 */
PDBOND_API pdbond_status pdbond_mpi_gather_breaks(pdbond_mpi *link, const pdbond_grid *part,
                                                  pdbond_integrator *integrator, int32_t root,
                                                  int64_t count, int64_t *steps, double *times,
                                                  int64_t *pairs, double *lengths,
                                                  double *stretches);

#ifdef __cplusplus
}
#endif

#endif

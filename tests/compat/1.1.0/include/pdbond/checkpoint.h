/**
 * @file checkpoint.h
 * Checkpoints, from which a run goes on with the same bits, whatever the kernel, the threads or the
 * parts on either side.
 *
 * A checkpoint holds the state: step, time, displacements, velocities, temperatures, softened and
 * broken bonds, the energy ledger and the motion of impactors. It does not hold the problem. Set
 * that up as before, then restore. The grid, bonds, materials and number of impactors are checked;
 * the time step, damping, loads, constraints, temperature function, contact, no-fail zone, strength
 * factors and failure rule are the caller's to keep or change. If no time step is set, the
 * checkpoint's is used.
 *
 * A tag is a number of the caller's that stands for whatever else must be the same. A checkpoint is
 * refused if its tag and the reader's differ and neither is 0.
 */
#ifndef PDBOND_CHECKPOINT_H
#define PDBOND_CHECKPOINT_H

#include "integrator.h"

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Writes a checkpoint to memory.
 * @param integrator The integrator, of a whole body.
 * @param tag The caller's tag, or 0.
 * @param capacity The room in the buffer, in bytes; 0 only to learn the size.
 * @param[out] buffer The checkpoint, at any alignment. May be NULL if capacity is 0.
 * @param[out] size Its size in bytes.
 * @return ::PDBOND_ERROR_ARGUMENT if the buffer is too small; ::PDBOND_ERROR_DIVERGED if the run
 * has diverged; ::PDBOND_ERROR_UNSUPPORTED for a part of a body.
 */
PDBOND_API pdbond_status pdbond_integrator_pack_checkpoint(pdbond_integrator *integrator,
                                                           int64_t tag, int64_t capacity,
                                                           void *buffer, int64_t *size);

/**
 * Restores the state from a checkpoint in memory.
 * @param integrator The integrator.
 * @param tag The caller's tag, or 0.
 * @param size The size of the checkpoint in bytes.
 * @param buffer The checkpoint.
 * @return ::PDBOND_ERROR_CHECKPOINT if it is truncated, altered, of an unknown format version or of
 * another problem.
 */
PDBOND_API pdbond_status pdbond_integrator_unpack_checkpoint(pdbond_integrator *integrator,
                                                             int64_t tag, int64_t size,
                                                             const void *buffer);

/**
 * Writes a checkpoint to a file. It is written to the path with `.part` added, flushed to the disk
 * and then renamed, so neither a kill nor a full disk harms the one before. Every part of a body
 * makes the call, and the first writes the file.
 * @param integrator The integrator.
 * @param tag The caller's tag, or 0.
 * @param path The file.
 * @return ::PDBOND_ERROR_FILE if the file cannot be written; ::PDBOND_ERROR_DIVERGED if the run has
 * diverged.
 */
PDBOND_API pdbond_status pdbond_integrator_write_checkpoint(pdbond_integrator *integrator,
                                                            int64_t tag, const char *path);

/**
 * Restores the state from a checkpoint file.
 * @param integrator The integrator.
 * @param tag The caller's tag, or 0.
 * @param path The file.
 * @return ::PDBOND_ERROR_FILE if the file cannot be read; ::PDBOND_ERROR_CHECKPOINT as for
 * pdbond_integrator_unpack_checkpoint().
 */
PDBOND_API pdbond_status pdbond_integrator_read_checkpoint(pdbond_integrator *integrator,
                                                           int64_t tag, const char *path);

#ifdef __cplusplus
}
#endif

#endif

/**
 * @file host.h
 * For hosts with their own time loop or nonlinear solver.
 *
 * These deal in the bonds alone: the force density leaves out loads and contact. Every array is
 * `[node][axis]`, and `length` is that of each. A node's force is its force density times its
 * volume and, in 2D, the thickness.
 */
#ifndef PDBOND_HOST_H
#define PDBOND_HOST_H

#include "integrator.h"

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Is told of progress, and can stop it. Between time steps it may use the integrator, though not
 * destroy it; during pdbond_integrator_relax() it may not.
 * @param context The pointer given along with the function.
 * @param step The step just taken, or the one being relaxed.
 * @param time Its time [T].
 * @return 0 to go on; anything else to end the call with ::PDBOND_STOPPED.
 */
typedef int (*pdbond_monitor_fn)(void *context, int64_t step, double time);

/**
 * Gives the forces and the energy at a trial displacement. It softens and breaks nothing, however
 * far bonds are stretched, and leaves the state as it is. The temperature is the present one.
 * @param integrator The integrator.
 * @param length Nodes times dimension.
 * @param displacement The trial [L].
 * @param[out] force_density The pull of the intact bonds [F/L^3]. May be NULL.
 * @param[out] energy Their strain energy [F L]. May be NULL, which saves a pass over the bonds.
 * @return ::PDBOND_ERROR_ARGUMENT if the length is wrong, or a value is not finite or too large.
 */
PDBOND_API pdbond_status pdbond_integrator_evaluate(pdbond_integrator *integrator, int64_t length,
                                                    const double *displacement,
                                                    double *force_density, double *energy);

/**
 * Takes one step of the host's own: makes a displacement the state, softens and breaks bonds
 * accordingly, and gives the forces and the energy of the rest. The breaks are logged under the
 * next step number. A temperature function is called for the new time. Velocities and the external
 * work, that function's included, are left to the host.
 * @param integrator The integrator.
 * @param time The time of the new state, not before the present one [T].
 * @param length Nodes times dimension.
 * @param displacement The new displacement; constraints override it [L].
 * @param[out] force_density The pull of the intact bonds [F/L^3]. May be NULL.
 * @param[out] energy Their strain energy [F L]. May be NULL, which saves a pass over the bonds.
 * @return ::PDBOND_ERROR_ARGUMENT if the time is before the present one; ::PDBOND_ERROR_DIVERGED if
 * the run has diverged. After ::PDBOND_ERROR_MEMORY, the step count tells whether the commit
 * happened.
 */
PDBOND_API pdbond_status pdbond_integrator_commit(pdbond_integrator *integrator, double time,
                                                  int64_t length, const double *displacement,
                                                  double *force_density, double *energy);

/**
 * Applies the tangent stiffness K of the intact bonds, which is minus the derivative of the force
 * density. With each node's rows multiplied by its volume, K is symmetric. A softened bond has
 * the stiffness that it has left, or in compression its full one, as in
 * pdbond_integrator_evaluate().
 * @param integrator The integrator.
 * @param length Nodes times dimension.
 * @param displacement Where to take the derivative, or NULL for the present state [L].
 * @param vector What to apply it to [L].
 * @param[out] product K times the vector [F/L^3].
 * @return ::PDBOND_ERROR_ARGUMENT if the length is wrong, or a value is not finite or too large.
 */
PDBOND_API pdbond_status pdbond_integrator_apply_tangent(pdbond_integrator *integrator,
                                                         int64_t length, const double *displacement,
                                                         const double *vector, double *product);

/**
 * Gives the pattern of K as a sparse matrix in CSR form. It never changes: a broken bond keeps its
 * entries, as zeros. Row and column d n + a stand for axis a of node n, in d dimensions. In a part
 * of a body the columns go by global ids, and the rows of ghosts are empty.
 *
 * A row reaches one horizon, or two where Poisson's ratio is not the bond-based one. That is about
 * 4 times the entries in 2D, and 8 times in 3D.
 * @param integrator The integrator.
 * @param length The number of rows: nodes times dimension.
 * @param capacity The room for columns; 0 only to learn the count.
 * @param[out] row_starts Where each row starts among the entries, and then their count: length + 1
 * values. May be NULL if capacity is 0.
 * @param[out] columns The column of each entry, rising within a row. May be NULL if capacity is 0.
 * @param[out] count The number of entries.
 * @return ::PDBOND_ERROR_ARGUMENT if the length is wrong or the capacity too small;
 * ::PDBOND_ERROR_UNSUPPORTED if rows reach two horizons and the body is in several parts.
 */
PDBOND_API pdbond_status pdbond_integrator_get_tangent_pattern(pdbond_integrator *integrator,
                                                               int64_t length, int64_t capacity,
                                                               int64_t *row_starts,
                                                               int64_t *columns, int64_t *count);

/**
 * Gives the entries of K, in the order of its pattern. It is the K of
 * pdbond_integrator_apply_tangent().
 * @param integrator The integrator.
 * @param length Nodes times dimension.
 * @param displacement Where to take the derivative, or NULL for the present state [L].
 * @param count The number of entries.
 * @param[out] values The entries [F/L^4].
 * @return ::PDBOND_ERROR_ARGUMENT if the length or the count is wrong; ::PDBOND_ERROR_UNSUPPORTED
 * as for the pattern.
 */
PDBOND_API pdbond_status pdbond_integrator_get_tangent_values(pdbond_integrator *integrator,
                                                              int64_t length,
                                                              const double *displacement,
                                                              int64_t count, double *values);

/**
 * Keeps a copy of the state in memory, in place of any kept before. The state is what a checkpoint
 * holds.
 * @param integrator The integrator.
 * @return ::PDBOND_ERROR_DIVERGED if the run has diverged. After any failure the earlier copy
 * remains.
 */
PDBOND_API pdbond_status pdbond_integrator_save(pdbond_integrator *integrator);

/**
 * Goes back to the saved state, with its temperature, healing the bonds that have softened or
 * broken since. The copy stays, and conditions keep their present values.
 * @param integrator The integrator.
 * @return ::PDBOND_ERROR_STATE if nothing was saved.
 */
PDBOND_API pdbond_status pdbond_integrator_roll_back(pdbond_integrator *integrator);

/**
 * Has a function called during long calls: after each time step whose number is a multiple of an
 * interval, and at that interval in the iterations of a relaxation. A stopped run keeps the steps
 * that it took; a stopped relaxation is undone.
 * @param integrator The integrator.
 * @param interval At least 1.
 * @param function The function, or NULL for none.
 * @param context Passed to it. The caller keeps it valid while the function is set.
 * @return ::PDBOND_ERROR_ARGUMENT if the interval is below 1.
 */
PDBOND_API pdbond_status pdbond_integrator_set_monitor(pdbond_integrator *integrator,
                                                       int64_t interval, pdbond_monitor_fn function,
                                                       void *context);

/**
 * Frees something that an integrator's callbacks needed. It must not use the integrator.
 * @param context The pointer given along with the function.
 */
typedef void (*pdbond_cleanup_fn)(void *context);

/**
 * Has a function called once, when the integrator is destroyed. The context of a callback can thus
 * last exactly as long as the integrator. Of several such functions, the latest is called first.
 * @param integrator The integrator.
 * @param function The function. It is never called if this call fails.
 * @param context Passed to it.
 * @return ::PDBOND_OK or a common error.
 */
PDBOND_API pdbond_status pdbond_integrator_add_cleanup(pdbond_integrator *integrator,
                                                       pdbond_cleanup_fn function, void *context);

#ifdef __cplusplus
}
#endif

#endif

/**
 * @file failure.h
 * Deciding which bonds break: breaking them outright, strength that varies, and a failure rule of
 * the host's own.
 *
 * Like the no-fail zone, strength factors and a rule belong to the problem and not to the state. A
 * rollback keeps them, and they are set again before a checkpoint is restored.
 */
#ifndef PDBOND_FAILURE_H
#define PDBOND_FAILURE_H

#include "integrator.h"

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Breaks bonds now, whatever their stretch, and in a no-fail zone too. They are logged under the
 * present step, and the energy that they hold is booked as released. Those that are already broken
 * or notched are passed over. In a divided body, a pair that is given to any part breaks in all.
 * @param integrator The integrator.
 * @param count The number of pairs.
 * @param pairs `[count][2]`, each of them bonded.
 * @return ::PDBOND_ERROR_ARGUMENT if a pair is not bonded; ::PDBOND_ERROR_DIVERGED if the run has
 * diverged.
 */
PDBOND_API pdbond_status pdbond_integrator_break_pairs(pdbond_integrator *integrator, int64_t count,
                                                       const int64_t *pairs);

/**
 * Gives each node a factor on the critical stretch, in place of any given before. A bond takes the
 * lower factor of its two ends. Under either criterion, the fracture energy goes with its square.
 * A softening bond's elastic limit takes the factor too, and the damage that it has stays.
 * @param integrator The integrator.
 * @param length The number of nodes; 0 for no factors.
 * @param factors Positive. May be NULL if length is 0.
 * @return ::PDBOND_ERROR_ARGUMENT if the length is wrong, or a factor is not from 1e-100 to 1e100.
 */
PDBOND_API pdbond_status pdbond_integrator_set_node_strength(pdbond_integrator *integrator,
                                                             int64_t length, const double *factors);

/**
 * Gives some bonds a factor on the critical stretch, in place of all given to bonds before. It
 * multiplies that of the nodes, and acts as that does. While any bond has one, every bond takes 8
 * bytes more.
 * @param integrator The integrator.
 * @param count The number of pairs; 0 for no factors.
 * @param pairs `[count][2]`, each of them bonded. Of a pair that is repeated, the last counts.
 * @param factors One for each pair, positive.
 * @return ::PDBOND_ERROR_ARGUMENT if a pair is not bonded, or a factor is not from 1e-100 to 1e100.
 */
PDBOND_API pdbond_status pdbond_integrator_set_bond_strength(pdbond_integrator *integrator,
                                                             int64_t count, const int64_t *pairs,
                                                             const double *factors);

/**
 * Draws random factors for pdbond_integrator_set_node_strength(). They give the bonds a Weibull
 * distribution with a mean of 1. Each depends on the seed and the node's global id alone.
 * @param grid The grid.
 * @param modulus The Weibull modulus, at least 0.5. The higher it is, the less they scatter.
 * @param seed Any number.
 * @param length The number of nodes.
 * @param[out] factors One for each node.
 * @return ::PDBOND_ERROR_ARGUMENT if the modulus or the length is wrong.
 */
PDBOND_API pdbond_status pdbond_grid_get_weibull_factors(const pdbond_grid *grid, double modulus,
                                                         int64_t seed, int64_t length,
                                                         double *factors);

/**
 * Decides which bonds break. It may read any field of the integrator but the velocity, and then
 * gets the values of ghosts too. A state can be tested again, as it is after a restore or a change
 * of the loads, so the answer should follow from the present state alone.
 *
 * It is called once in a test, and only if some bond has passed the screening. In a divided body
 * every part is then called, even with no bonds, and each bond is offered to one part.
 * @param context The pointer given along with the function.
 * @param time t [T].
 * @param count The number of bonds.
 * @param pairs Their ends, `[count][2]`, the lower node first.
 * @param vectors From the first end to the second in the reference state, `[count][axis]` [L].
 * @param displacements Of the second end, less that of the first, `[count][axis]` [L].
 * @param stretches s, net of thermal strain.
 * @param energies w, as ::PDBOND_BOND_FIELD_ENERGY [F/L^5].
 * @param[in,out] breaks Zeros at first. Set those of the bonds that break to 1.
 * @return 0 on success.
 */
typedef int (*pdbond_failure_rule_fn)(void *context, double time, int64_t count,
                                      const int64_t *pairs, const double *vectors,
                                      const double *displacements, const double *stretches,
                                      const double *energies, int32_t *breaks);

/**
 * Has a function decide which bonds break, in place of the materials' criteria and any strength
 * factors. It is called wherever those are tested, with the intact bonds outside the no-fail zone
 * that pass a screening. The fewer pass, the faster the run.
 *
 * Bonds that soften still do so by their criterion and factors, before the rule is asked. One that
 * has lost all its stiffness stays intact until the rule breaks it. The critical stretches and the
 * largest ratio that are reported remain those of the criteria.
 *
 * If the function fails in a time step or a commit, that step waits half done. The next call asks
 * the rule again and completes the step, with the same results; this call may first change the
 * rule.
 * @param integrator The integrator.
 * @param screening_stretch A bond passes if its stretch is at least this, which is not negative.
 * @param in_compression 1 if a bond also passes when it is compressed by as much; otherwise 0.
 * @param rule The function, or NULL to go back to the materials' criteria.
 * @param context Passed to it. The caller keeps it valid while the function is set.
 * @return ::PDBOND_ERROR_ARGUMENT if the screening stretch is negative or not finite.
 */
PDBOND_API pdbond_status pdbond_integrator_set_failure_rule(pdbond_integrator *integrator,
                                                            double screening_stretch,
                                                            int32_t in_compression,
                                                            pdbond_failure_rule_fn rule,
                                                            void *context);

#ifdef __cplusplus
}
#endif

#endif

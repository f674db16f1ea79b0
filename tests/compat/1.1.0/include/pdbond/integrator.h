/**
 * @file integrator.h
 * All that changes with time, advanced by velocity Verlet.
 *
 * Step n is: half kick; drift; break the bonds that have reached their threshold; forces and loads
 * at the new time; half kick. The initial state is step 0.
 *
 * Only stepping, relaxing and committing impose constraints or test bonds, to soften or break them;
 * reading never does. Stepping first does both for the present state if anything has changed, so a
 * call for 0 steps tests the bonds of step 0. Readers take a non-const handle because they may
 * compute forces.
 */
#ifndef PDBOND_INTEGRATOR_H
#define PDBOND_INTEGRATOR_H

#include "kernel.h"
#include "neighbors.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The state of a body in motion. */
typedef struct pdbond_integrator pdbond_integrator;

/** A quantity with values at each node. */
typedef enum pdbond_field {
    PDBOND_FIELD_DISPLACEMENT = 0,  /**< d values [L]. Can be set. */
    PDBOND_FIELD_VELOCITY = 1,      /**< d values [L/T]. Can be set. */
    PDBOND_FIELD_FORCE_DENSITY = 2, /**< d values [F/L^3]: the pull of the bonds, without loads. */
    /**
     * 1 value: the share of the node's bonds, by volume, that are broken or notched. A softened
     * bond counts with the share of its stiffness that it has lost.
     */
    PDBOND_FIELD_DAMAGE = 3,
    /** 1 value: the damage with notched bonds left out, as if they had never existed. */
    PDBOND_FIELD_DAMAGE_WITHOUT_NOTCHES = 4,
    PDBOND_FIELD_ENERGY_DENSITY = 5, /**< 1 value: the strain energy density W [F/L^2]. */
    /**
     * d * d values, a symmetric matrix: the virial stress of the bonds, half the sum of f y V_ij
     * [F/L^2]. It is per reference volume, so it is Cauchy's stress at small strain.
     */
    PDBOND_FIELD_STRESS = 6,
    /** 1 value: the least stretch among the node's intact bonds; 0 if it has none. */
    PDBOND_FIELD_LEAST_STRETCH = 7,
    PDBOND_FIELD_GREATEST_STRETCH = 8, /**< 1 value: the greatest, likewise. */
    /**
     * 1 value: the rise in temperature above the stress-free state [K]. Can be set. Every stretch
     * that the library tests or reports is net of the thermal strain.
     */
    PDBOND_FIELD_TEMPERATURE = 9
} pdbond_field;

/**
 * A single number that describes an integrator. The energies [F L] are those of the whole body,
 * with its thickness in 2D. Kinetic + strain + released + contact + damped - external work stays at
 * its initial value, but for the error of time stepping. Later releases may add terms, which are 0
 * unless their feature is used.
 */
typedef enum pdbond_quantity {
    PDBOND_QUANTITY_TIME = 0, /**< t [T]. */
    /** The step in use [T]: the one set, or else 0.8 of the stable one, or less with contact. */
    PDBOND_QUANTITY_TIME_STEP = 1,
    /** A step that is sure to be stable for the linearised system [T]. */
    PDBOND_QUANTITY_STABLE_TIME_STEP = 2,
    PDBOND_QUANTITY_KINETIC_ENERGY = 3, /**< Of the nodes; impactors are not part of the body. */
    PDBOND_QUANTITY_STRAIN_ENERGY = 4,  /**< In the intact bonds. */
    /** What the broken bonds held, in mid-step, and what softening has spent. */
    PDBOND_QUANTITY_RELEASED_ENERGY = 5,
    PDBOND_QUANTITY_CONTACT_ENERGY = 6, /**< In overlaps, among nodes and with impactors. */
    PDBOND_QUANTITY_DAMPED_ENERGY = 7,  /**< Taken out so far by damping or by relaxation. */
    /** Done so far by loads, constraints, impactors and changes of temperature. */
    PDBOND_QUANTITY_EXTERNAL_WORK = 8,
    /** The largest s / s_crit of the intact bonds that can break; 0 if none is on its way [1]. */
    PDBOND_QUANTITY_MAX_STRETCH_RATIO = 9,
    PDBOND_QUANTITY_HORIZON = 10, /**< delta [L]. */
    PDBOND_QUANTITY_DAMPING = 11  /**< The rate of pdbond_integrator_set_damping() [1/T]. */
} pdbond_quantity;

/**
 * Creates an integrator at rest at step 0.
 * @param neighbors The bonds, as they are now.
 * @param material The material, as it is now. Its dimension and horizon must be those of the bonds.
 * @param[out] integrator The new handle, which the caller destroys.
 * @return ::PDBOND_ERROR_STATE if the material lacks a density, a stiffness or a toughness that it
 * needs; ::PDBOND_ERROR_ARGUMENT if it does not match the bonds, or the horizon is too short for
 * discrete calibration; ::PDBOND_ERROR_LIMIT if a lattice has too many distinct bond constants.
 * Under ::PDBOND_CALIBRATION_GRIFFITH, also as pdbond_neighbors_get_toughness().
 */
PDBOND_API pdbond_status pdbond_integrator_create(const pdbond_neighbors *neighbors,
                                                  const pdbond_material *material,
                                                  pdbond_integrator **integrator);

/**
 * Creates an integrator for a body of several materials. A bond between two of them has the
 * harmonic mean of their stiffnesses, and the lower of their critical stretches times a strength.
 * A joint of strength 1 that is far weaker than both its materials raises a warning; see
 * pdbond_neighbors_get_interface_energy().
 * @param neighbors The bonds, as they are now.
 * @param material_count From 1 to 4096.
 * @param materials The materials, as they are now; they are not changed. All have the same model
 * and thickness.
 * @param strengths `[material][material]`, symmetric and positive; infinity makes an interface
 * unbreakable, and the diagonal is not read. NULL means all 1.
 * @param node_count The number of nodes.
 * @param node_materials For each node, the index of its material.
 * @param[out] integrator The new handle, which the caller destroys.
 * @return As pdbond_integrator_create(); also ::PDBOND_ERROR_ARGUMENT if the materials differ in
 * model or thickness, or the strengths are not symmetric.
 */
PDBOND_API pdbond_status pdbond_integrator_create_composite(
    const pdbond_neighbors *neighbors, int64_t material_count, pdbond_material *const *materials,
    const double *strengths, int64_t node_count, const int32_t *node_materials,
    pdbond_integrator **integrator);

/**
 * Destroys an integrator.
 * @param integrator The handle, or NULL.
 */
PDBOND_API void pdbond_integrator_destroy(pdbond_integrator *integrator);

/**
 * Chooses the kernel.
 * @param integrator The integrator.
 * @param kernel The kernel.
 * @return ::PDBOND_ERROR_UNSUPPORTED if this processor lacks it.
 */
PDBOND_API pdbond_status pdbond_integrator_set_kernel(pdbond_integrator *integrator,
                                                      pdbond_kernel kernel);

/**
 * Gives the kernel in use.
 * @param integrator The integrator.
 * @return The kernel; ::PDBOND_KERNEL_AUTO only for NULL.
 */
PDBOND_API pdbond_kernel pdbond_integrator_kernel(const pdbond_integrator *integrator);

/**
 * Chooses the number of threads.
 * @param integrator The integrator.
 * @param threads 1 to 1024; or 0, the default, for as many as OpenMP offers and the body can use.
 * @return ::PDBOND_ERROR_ARGUMENT if the number is out of range.
 */
PDBOND_API pdbond_status pdbond_integrator_set_threads(pdbond_integrator *integrator,
                                                       int32_t threads);

/**
 * Gives the number of threads in use.
 * @param integrator The integrator.
 * @return The count; -1 for NULL.
 */
PDBOND_API int32_t pdbond_integrator_threads(const pdbond_integrator *integrator);

/**
 * Sets the time step, from now on. One above the stable step raises a warning.
 * @param integrator The integrator.
 * @param time_step Positive [T].
 * @return ::PDBOND_ERROR_ARGUMENT unless the step is positive and finite.
 */
PDBOND_API pdbond_status pdbond_integrator_set_time_step(pdbond_integrator *integrator,
                                                         double time_step);

/**
 * Sets viscous damping: the force density -rate rho v, on every component that is not constrained.
 * @param integrator The integrator.
 * @param rate Not negative; 0, the default, for none [1/T].
 * @return ::PDBOND_ERROR_ARGUMENT if the rate is negative or not finite.
 */
PDBOND_API pdbond_status pdbond_integrator_set_damping(pdbond_integrator *integrator, double rate);

/**
 * Advances the state. If a step fails, those before it stand. After ::PDBOND_ERROR_DIVERGED, whose
 * message names the step, stepping is refused until the displacement is set again or an earlier
 * state is restored.
 * @param integrator The integrator.
 * @param steps How many steps to take; 0 only tests the present state.
 * @return ::PDBOND_ERROR_DIVERGED if the motion grew without bound; ::PDBOND_STOPPED if the monitor
 * asked to stop; ::PDBOND_ERROR_STATE if no time step is set and there is no default, as when every
 * bond is cut.
 */
PDBOND_API pdbond_status pdbond_integrator_step(pdbond_integrator *integrator, int64_t steps);

/**
 * Takes one quasi-static step, of any size, by Newton's method: finds the equilibrium under the
 * conditions at a new time, breaks the bonds that have reached their threshold there, and repeats
 * until none break. The body is left at rest. Impactors move on at their velocity.
 * @param integrator The integrator.
 * @param time The new time, not before the present one. It only drives the conditions [T].
 * @param tolerance The residual to reach, 1e-8 say. That is the norm of the unbalanced forces over
 * the largest norm of the loads or the reactions at this or any earlier equilibrium.
 * @param max_iterations The most iterations for any one equilibrium. Each is a pass over the bonds.
 * It takes some tens, and hundreds where contact changes, bonds soften or the body turns far.
 * @param[out] iterations How many were taken in all. May be NULL.
 * @return ::PDBOND_ERROR_NOT_CONVERGED if the iterations run out or a force drives a piece away,
 * with the cause in its message; ::PDBOND_STOPPED if the monitor asked to stop;
 * ::PDBOND_ERROR_DIVERGED if the run had already diverged. Each leaves the state as it was before
 * the call. For ::PDBOND_PARTED, see pdbond_integrator_set_keep_parted().
 */
PDBOND_API pdbond_status pdbond_integrator_relax(pdbond_integrator *integrator, double time,
                                                 double tolerance, int64_t max_iterations,
                                                 int64_t *iterations);

/**
 * Does what pdbond_integrator_relax() does at the present time, but counts no step. So a dynamic
 * run can start from an equilibrium at step 0.
 * @param integrator The integrator.
 * @param tolerance The residual to reach.
 * @param max_iterations The most iterations for any one equilibrium.
 * @param[out] iterations How many were taken in all. May be NULL.
 * @return As for pdbond_integrator_relax().
 */
PDBOND_API pdbond_status pdbond_integrator_preload(pdbond_integrator *integrator, double tolerance,
                                                   int64_t max_iterations, int64_t *iterations);

/** When bonds break in a quasi-static step. */
typedef enum pdbond_breaking {
    PDBOND_BREAKING_TOGETHER = 0, /**< At its end, all that are past their threshold at once. */
    PDBOND_BREAKING_GRADUAL = 1   /**< Each where it reaches its threshold, the worst first. */
} pdbond_breaking;

/**
 * Chooses how pdbond_integrator_relax() breaks bonds; by default, together. Gradual breaking takes
 * a solve for each break, and its result does not depend on the size of the steps. It asks a
 * failure rule at trial equilibria too, and breaks only the most stretched of the bonds that the
 * rule names.
 * @param integrator The integrator.
 * @param breaking The way.
 * @return ::PDBOND_ERROR_ARGUMENT for an unknown one.
 */
PDBOND_API pdbond_status pdbond_integrator_set_breaking(pdbond_integrator *integrator,
                                                        pdbond_breaking breaking);

/**
 * Chooses what pdbond_integrator_relax() does when breaks set loose a piece that a force drives
 * away. By default it fails and changes nothing. If the result is kept, it returns ::PDBOND_PARTED,
 * and the state has the whole crack, with the time and the displacements at which it began to run.
 * Either way the message gives the peak load.
 * @param integrator The integrator.
 * @param keep 1 to keep the result, or 0.
 * @return ::PDBOND_ERROR_ARGUMENT for any other value.
 */
PDBOND_API pdbond_status pdbond_integrator_set_keep_parted(pdbond_integrator *integrator,
                                                           int32_t keep);

/**
 * Counts the steps taken, dynamic and quasi-static.
 * @param integrator The integrator.
 * @return The count; -1 for NULL.
 */
PDBOND_API int64_t pdbond_integrator_step_count(const pdbond_integrator *integrator);

/**
 * Reads a single number.
 * @param integrator The integrator.
 * @param quantity Which.
 * @param[out] value Its value.
 * @return ::PDBOND_ERROR_STATE for the time step, if none is set and there is no default.
 */
PDBOND_API pdbond_status pdbond_integrator_get(pdbond_integrator *integrator,
                                               pdbond_quantity quantity, double *value);

/**
 * Sets the displacement, the velocity or the temperature of every node. A temperature acts at once,
 * its work is booked, and it replaces any function of pdbond_integrator_set_temperature_function().
 * A quasi-static step that follows goes to it along its path, from the temperature before.
 * @param integrator The integrator.
 * @param field ::PDBOND_FIELD_DISPLACEMENT, ::PDBOND_FIELD_VELOCITY or ::PDBOND_FIELD_TEMPERATURE.
 * @param length The length of values: nodes times the field's values for each node.
 * @param values `[node][value]`.
 * @return ::PDBOND_ERROR_ARGUMENT if the length is wrong, or a value is not finite or too large;
 * ::PDBOND_ERROR_STATE for a temperature if no material has a thermal expansion.
 */
PDBOND_API pdbond_status pdbond_integrator_set_field(pdbond_integrator *integrator,
                                                     pdbond_field field, int64_t length,
                                                     const double *values);

/**
 * Reads a field at every node.
 * @param integrator The integrator.
 * @param field Which.
 * @param length The length of values: nodes times the field's values for each node.
 * @param[out] values `[node][value]`.
 * @return ::PDBOND_ERROR_ARGUMENT if the length does not fit the field.
 */
PDBOND_API pdbond_status pdbond_integrator_get_field(pdbond_integrator *integrator,
                                                     pdbond_field field, int64_t length,
                                                     double *values);

/**
 * Finds the crack tip: of the nodes whose damage exceeds a threshold, the one farthest toward a
 * face. Among equals it is the one with the lowest id.
 * @param integrator The integrator.
 * @param toward The side that the crack runs to.
 * @param threshold From 0 to 1; 0.35 is usual.
 * @param[out] node The node, or -1 if none is that damaged. May be NULL.
 * @param[out] position Its reference position, one entry for each axis, or NaN [L]. May be NULL.
 * @return ::PDBOND_ERROR_ARGUMENT for a z face of a 2D body. Finding no tip is not an error.
 */
PDBOND_API pdbond_status pdbond_integrator_get_crack_tip(pdbond_integrator *integrator,
                                                         pdbond_face toward, double threshold,
                                                         int64_t *node, double *position);

/**
 * Hashes the displacements, velocities, temperatures and bond states, to tell whether two runs have
 * the same bits. The hash is not cryptographic.
 * @param integrator The integrator.
 * @param[out] hash 64 bits, signed only for the sake of other languages.
 * @return ::PDBOND_OK or a common error.
 */
PDBOND_API pdbond_status pdbond_integrator_get_state_hash(pdbond_integrator *integrator,
                                                          int64_t *hash);

#ifdef __cplusplus
}
#endif

#endif

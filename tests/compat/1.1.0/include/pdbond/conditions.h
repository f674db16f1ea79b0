/**
 * @file conditions.h
 * What acts on a body: loads, constraints and no-fail zones. Loads, constraints and impactors are
 * conditions, and share one series of ids.
 *
 * A list of nodes holds distinct ids in any order. A NULL list means every node, and its count must
 * then be the number of nodes; a count of 0 means no node, even with NULL. Values come as one
 * vector for all the listed nodes (length d) or as one for each, in the list's order (length
 * node_count * d).
 */
#ifndef PDBOND_CONDITIONS_H
#define PDBOND_CONDITIONS_H

#include "integrator.h"

#ifdef __cplusplus
extern "C" {
#endif

/** How the values of a load are meant. */
typedef enum pdbond_load {
    PDBOND_LOAD_BODY_FORCE = 0, /**< Force per volume [F/L^3]. */
    /**
     * Force per area [F/L^2] on a surface that faces along x. The nodes are the layer under that
     * surface, as pdbond_grid_get_face() lists it, and carry the traction divided by its depth. On
     * a mesh, each carries it over its facet that faces most nearly along x.
     */
    PDBOND_LOAD_TRACTION_X = 1,
    PDBOND_LOAD_TRACTION_Y = 2, /**< The same on a surface that faces along y. */
    PDBOND_LOAD_TRACTION_Z = 3, /**< The same on a surface that faces along z. */
    /** A force [F] that the nodes share by volume: each takes its share of its own value. */
    PDBOND_LOAD_TOTAL_FORCE = 4
} pdbond_load;

/** How the values of a load on facets are meant. */
typedef enum pdbond_surface_load {
    PDBOND_SURFACE_LOAD_TRACTION = 0, /**< A vector: force per area [F/L^2]. */
    /** One number [F/L^2], which pushes into the body along the normal of the undeformed facet. */
    PDBOND_SURFACE_LOAD_PRESSURE = 1
} pdbond_surface_load;

/**
 * A function of time that multiplies the values of a condition.
 * @param context The pointer given along with the function.
 * @param time t [T].
 * @param[out] factor The factor.
 * @return 0 on success.
 */
typedef int (*pdbond_amplitude_fn)(void *context, double time, double *factor);

/**
 * A function of position and time that gives the values of a condition, or the temperature.
 * @param context The pointer given along with the function.
 * @param time t [T].
 * @param count The number of nodes, or of facets.
 * @param positions Their reference positions, `[node][axis]`, in the order of the list [L].
 * @param[out] values `[node][axis]`; for a pressure or a temperature, one number for each.
 * @return 0 on success.
 */
typedef int (*pdbond_values_fn)(void *context, double time, int64_t count, const double *positions,
                                double *values);

/**
 * Adds a load. Loads add up.
 * @param integrator The integrator.
 * @param load What the values mean.
 * @param node_count The number of nodes.
 * @param nodes The nodes, or NULL.
 * @param length The length of values.
 * @param values The values.
 * @param[out] condition An id for the load, counted from 0. May be NULL.
 * @return ::PDBOND_ERROR_ARGUMENT if a node is unknown or repeated, or the length fits neither
 * form.
 */
PDBOND_API pdbond_status pdbond_integrator_add_load(pdbond_integrator *integrator, pdbond_load load,
                                                    int64_t node_count, const int64_t *nodes,
                                                    int64_t length, const double *values,
                                                    int64_t *condition);

/**
 * Adds a load on facets of the surface, which pdbond_grid_get_facets() lists. Its total is the sum
 * of each facet's value times its area, and in 2D times the thickness. Its values, also those set
 * or computed later, belong to the facets: a function gets their centres, and for a pressure gives
 * one number for each. Every part of a divided body passes the same facets and values.
 * @param integrator The integrator.
 * @param load What the values mean.
 * @param facet_count The number of facets.
 * @param facets Distinct ids, or NULL for all.
 * @param depth The nodes down to this far beneath a facet share its force by volume [L]. With 0,
 * the node that it bounds takes it all.
 * @param length The length of values.
 * @param values One vector or number for all the facets, or one for each.
 * @param[out] condition An id for the load. May be NULL.
 * @return ::PDBOND_ERROR_ARGUMENT if a facet is unknown or repeated, or the length fits neither
 * form.
 */
PDBOND_API pdbond_status pdbond_integrator_add_surface_load(
    pdbond_integrator *integrator, pdbond_surface_load load, int64_t facet_count,
    const int64_t *facets, double depth, int64_t length, const double *values, int64_t *condition);

/**
 * Prescribes components of the displacement or the velocity of some nodes, from now on. Where two
 * constraints prescribe the same component, the later one wins.
 * @param integrator The integrator.
 * @param field ::PDBOND_FIELD_DISPLACEMENT or ::PDBOND_FIELD_VELOCITY.
 * @param axes The constrained components: the sum of 1 for x, 2 for y and 4 for z.
 * @param node_count The number of nodes.
 * @param nodes The nodes, or NULL.
 * @param length The length of values.
 * @param values Whole vectors, whose free components are ignored.
 * @param[out] condition An id for the constraint. May be NULL.
 * @return ::PDBOND_ERROR_ARGUMENT if a node is unknown or repeated, or the length fits neither
 * form.
 */
PDBOND_API pdbond_status pdbond_integrator_add_constraint(pdbond_integrator *integrator,
                                                          pdbond_field field, int32_t axes,
                                                          int64_t node_count, const int64_t *nodes,
                                                          int64_t length, const double *values,
                                                          int64_t *condition);

/**
 * Gives the total force that a condition exerts on the body now. For a constraint that is the
 * reaction: what balances the other forces on the constrained components, without their inertia.
 * @param integrator The integrator.
 * @param condition The id of a load, a constraint or an impactor.
 * @param[out] force One entry for each axis [F].
 * @return ::PDBOND_ERROR_ARGUMENT if no condition has that id.
 */
PDBOND_API pdbond_status pdbond_integrator_get_condition_force(pdbond_integrator *integrator,
                                                               int64_t condition, double *force);

/**
 * Gives the mean displacement or velocity of some nodes, weighted by their volumes. On a divided
 * body it is the mean over the nodes that the parts list and own.
 * @param integrator The integrator.
 * @param field ::PDBOND_FIELD_DISPLACEMENT or ::PDBOND_FIELD_VELOCITY.
 * @param node_count The number of nodes.
 * @param nodes The nodes, or NULL.
 * @param[out] mean One entry for each axis; NaN if there is no node.
 * @return ::PDBOND_ERROR_ARGUMENT if a node is unknown or repeated.
 */
PDBOND_API pdbond_status pdbond_integrator_get_mean(pdbond_integrator *integrator,
                                                    pdbond_field field, int64_t node_count,
                                                    const int64_t *nodes, double *mean);

/**
 * Replaces the values of a condition, and any function that gave them.
 * @param integrator The integrator.
 * @param condition Its id.
 * @param length The length of values.
 * @param values The values.
 * @return ::PDBOND_ERROR_ARGUMENT if the id is not that of a load or a constraint, or the length
 * fits neither form.
 */
PDBOND_API pdbond_status pdbond_integrator_set_condition_values(pdbond_integrator *integrator,
                                                                int64_t condition, int64_t length,
                                                                const double *values);

/**
 * Multiplies the values of a condition by a function of time, at the cost of one call a step.
 * @param integrator The integrator.
 * @param condition Its id.
 * @param function The function, or NULL for a factor of 1.
 * @param context Passed to it. The caller keeps it valid while the function is set.
 * @return ::PDBOND_ERROR_ARGUMENT if the id is not that of a load or a constraint.
 */
PDBOND_API pdbond_status pdbond_integrator_set_condition_amplitude(pdbond_integrator *integrator,
                                                                   int64_t condition,
                                                                   pdbond_amplitude_fn function,
                                                                   void *context);

/**
 * Has a function give the values of a condition anew at every step. An amplitude is cheaper where
 * the pattern is fixed.
 * @param integrator The integrator.
 * @param condition Its id.
 * @param function The function.
 * @param context Passed to it. The caller keeps it valid while the function is set.
 * @return ::PDBOND_ERROR_ARGUMENT if the id is not that of a load or a constraint.
 */
PDBOND_API pdbond_status pdbond_integrator_set_condition_function(pdbond_integrator *integrator,
                                                                  int64_t condition,
                                                                  pdbond_values_fn function,
                                                                  void *context);

/**
 * Sets the no-fail zone, replacing the one before. A bond with either end in it does not soften or
 * break, though notches still cut it.
 * @param integrator The integrator.
 * @param node_count The number of nodes; 0 for no zone.
 * @param nodes The nodes, or NULL.
 * @return ::PDBOND_ERROR_ARGUMENT if a node is unknown or repeated.
 */
PDBOND_API pdbond_status pdbond_integrator_set_no_fail(pdbond_integrator *integrator,
                                                       int64_t node_count, const int64_t *nodes);

/**
 * Has a function give the temperature, now and at the end of each later step. For a host whose
 * heat solver changes it at every time step, this is faster than setting the field.
 * @param integrator The integrator.
 * @param function Gives one value for each node, ghosts too, in order of id: the rise above the
 * stress-free state [K]. NULL leaves the temperature as it is.
 * @param context Passed to it. The caller keeps it valid while the function is set.
 * @return ::PDBOND_ERROR_STATE if no material has a thermal expansion; ::PDBOND_ERROR_CALLBACK if
 * the function fails, or gives a thermal strain that is not between -1 and 1.
 */
PDBOND_API pdbond_status pdbond_integrator_set_temperature_function(pdbond_integrator *integrator,
                                                                    pdbond_values_fn function,
                                                                    void *context);

#ifdef __cplusplus
}
#endif

#endif

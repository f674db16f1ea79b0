/**
 * @file contact.h
 * Contact among nodes, and rigid impactors. Both are frictionless linear springs that only push,
 * and both shorten the stable time step. Below, E is the largest Young's modulus in the body, V a
 * node's volume, and dx the grid's least spacing.
 */
#ifndef PDBOND_CONTACT_H
#define PDBOND_CONTACT_H

#include "conditions.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The shape of an impactor. In 2D a sphere and a cylinder are both a disc. */
typedef enum pdbond_shape {
    PDBOND_SHAPE_SPHERE = 0,   /**< Around a point. */
    PDBOND_SHAPE_CYLINDER = 1, /**< Around an endless axis. */
    PDBOND_SHAPE_PLANE = 2     /**< All that lies behind a plane. */
} pdbond_shape;

/**
 * Makes nodes that share no intact bond repel each other, once they are nearer than a radius and
 * nearer than they were in the reference state. The spring is stiffness E V / radius^2, with the
 * smaller V of the two. With the default radius, faces along the axes of a lattice slide smoothly.
 * @param integrator The integrator.
 * @param radius At most the horizon; 0 for nodes to touch where their cells do, with dx as the
 * radius in the spring [L].
 * @param stiffness A factor, usually 1; 0 turns contact off, which is the default.
 * @return ::PDBOND_ERROR_ARGUMENT if the radius exceeds the horizon; ::PDBOND_ERROR_LIMIT for more
 * than about 2^31 points or cells.
 */
PDBOND_API pdbond_status pdbond_integrator_set_contact(pdbond_integrator *integrator, double radius,
                                                       double stiffness);

/**
 * Adds a rigid body that does not turn. It pushes on each node whose cell it overlaps, with a
 * spring of 2 stiffness E V / dx^2; for a plane, the cell's depth replaces dx if it is more. One
 * that merely touches the undeformed body exerts no force. One that starts inside it draws
 * ::PDBOND_WARNING_OVERLAP when the forces are next found.
 * @param integrator The integrator.
 * @param shape The shape.
 * @param position Its centre, or a point on its axis or plane: one entry for each axis [L].
 * @param direction The axis of a 3D cylinder, or the normal of a plane, pointing out of it, of any
 * length. Not read for the others.
 * @param radius Of a sphere or cylinder [L]. Not read for a plane.
 * @param velocity One entry for each axis [L/T].
 * @param mass The mass that the body's push slows down, or 0 to keep the velocity [M]. A light
 * one shortens the stable step.
 * @param stiffness A positive factor, usually 1.
 * @param[out] condition An id for the impactor. May be NULL.
 * @return ::PDBOND_ERROR_ARGUMENT if a direction or a radius that the shape needs is zero.
 */
PDBOND_API pdbond_status pdbond_integrator_add_impactor(pdbond_integrator *integrator,
                                                        pdbond_shape shape, const double *position,
                                                        const double *direction, double radius,
                                                        const double *velocity, double mass,
                                                        double stiffness, int64_t *condition);

/**
 * Reads where an impactor is. pdbond_integrator_get_condition_force() gives its force.
 * @param integrator The integrator.
 * @param condition Its id.
 * @param[out] position One entry for each axis [L]. May be NULL.
 * @param[out] velocity One entry for each axis [L/T]. May be NULL.
 * @return ::PDBOND_ERROR_ARGUMENT if the id is not that of an impactor.
 */
PDBOND_API pdbond_status pdbond_integrator_get_impactor(pdbond_integrator *integrator,
                                                        int64_t condition, double *position,
                                                        double *velocity);

#ifdef __cplusplus
}
#endif

#endif

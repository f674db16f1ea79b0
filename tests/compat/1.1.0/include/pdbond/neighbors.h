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
    PDBOND_QUADRATURE_FULL = 0,
    /** Every cell that overlaps the horizon counts with the part that does. Lattices only. */
    PDBOND_QUADRATURE_PARTIAL = 1,
    /** As partial, and the bond points to the centroid of that part. Lattices only. */
    PDBOND_QUADRATURE_CENTROID = 2
} pdbond_quadrature;

/** Where the constants of the bonds come from. */
typedef enum pdbond_calibration {
    /** The integrals over a continuous horizon, which a coarse grid misses by up to 20%. */
    PDBOND_CALIBRATION_CONTINUUM = 0,
    /**
     * Sums over the grid's own bonds: the bulk is isotropic with the material's modulus, and the
     * bonds across a plane that faces along an axis hold its fracture energy. A cloud meets both on
     * average over its interior.
     */
    PDBOND_CALIBRATION_DISCRETE = 1,
    /**
     * As discrete, with the thresholds scaled so that a slow crack along an axis runs at the
     * material's fracture energy: see pdbond_neighbors_get_toughness(). Only for brittle materials
     * on lattices.
     */
    PDBOND_CALIBRATION_GRIFFITH = 2
} pdbond_calibration;

/** How bonds near a surface are stiffened for those that are missing. Notches do not count. */
typedef enum pdbond_surface_correction {
    PDBOND_SURFACE_CORRECTION_NONE = 0,   /**< Not at all. */
    PDBOND_SURFACE_CORRECTION_VOLUME = 1, /**< By the volume of a full family over their ends'. */
    PDBOND_SURFACE_CORRECTION_ENERGY = 2  /**< By ratios of strain energy along each axis. */
} pdbond_surface_correction;

/** How a bond's stretch and direction follow from the displacements of its ends. */
typedef enum pdbond_kinematics {
    /** The stretch is (r - R) / R, and the force acts along the deformed bond. */
    PDBOND_KINEMATICS_FINITE = 0,
    /**
     * The stretch is xi . eta / R^2, and the force acts along the undeformed bond. This is about
     * twice as fast on a lattice. It is wrong for a piece that turns, and knows no buckling.
     */
    PDBOND_KINEMATICS_LINEAR = 1
} pdbond_kinematics;

/**
 * Picks among bonds. It is called on batch after batch, in no promised order.
 * @param context The pointer given along with the function.
 * @param count The number of bonds.
 * @param pairs `[count][2]`, the lower node first.
 * @param ends `[count][2][axis]`: the positions of those nodes [L].
 * @param[out] selected 1 or 0 for each bond.
 * @return 0 on success.
 */
typedef int (*pdbond_select_bonds_fn)(void *context, int64_t count, const int64_t *pairs,
                                      const double *ends, int32_t *selected);

/**
 * Finds the bonds of a grid.
 * @param grid The grid.
 * @param horizon delta [L].
 * @param quadrature The quadrature.
 * @param[out] neighbors The new handle, which the caller destroys.
 * @return ::PDBOND_ERROR_LIMIT if the horizon gives a node too many neighbours;
 * ::PDBOND_ERROR_ARGUMENT if it bonds nothing, or two points coincide; ::PDBOND_ERROR_UNSUPPORTED
 * for a cloud with any quadrature but the full one.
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
 * @return ::PDBOND_ERROR_ARGUMENT if a segment has no length, or a polygon is not planar and
 * convex.
 */
PDBOND_API pdbond_status pdbond_neighbors_add_notch(pdbond_neighbors *neighbors,
                                                    int64_t point_count, const double *points);

/**
 * Cuts some bonds, which then count as notched.
 * @param neighbors The neighbor set.
 * @param count The number of pairs.
 * @param pairs `[count][2]`, each of them bonded.
 * @return ::PDBOND_ERROR_ARGUMENT if a pair is not bonded.
 */
PDBOND_API pdbond_status pdbond_neighbors_cut_pairs(pdbond_neighbors *neighbors, int64_t count,
                                                    const int64_t *pairs);

/**
 * Cuts the bonds that a function picks, which then count as notched.
 * @param neighbors The neighbor set.
 * @param select Is offered every bond that is not yet cut, during this call.
 * @param context Passed to it.
 * @return ::PDBOND_ERROR_CALLBACK if the function fails, in which case nothing is cut.
 */
PDBOND_API pdbond_status pdbond_neighbors_cut_where(pdbond_neighbors *neighbors,
                                                    pdbond_select_bonds_fn select, void *context);

/**
 * Cuts the bonds that leave the body between their ends, which then count as notched: those that
 * pass through an empty cell of a lattice or a facet of a mesh, and in a bare cloud those that span
 * a void. Without this call they stay, and if any bridges a slot or a seam, the first integrator
 * made from the set raises ::PDBOND_WARNING_GAP.
 * @param neighbors The neighbor set.
 * @return ::PDBOND_OK or a common error.
 */
PDBOND_API pdbond_status pdbond_neighbors_cut_gaps(pdbond_neighbors *neighbors);

/**
 * Chooses the calibration for integrators made from now on. The default is the continuum's.
 * @param neighbors The neighbor set.
 * @param calibration The calibration.
 * @return ::PDBOND_ERROR_ARGUMENT if the calibration is unknown. A horizon too short for it is
 * reported later, by pdbond_integrator_create().
 */
PDBOND_API pdbond_status pdbond_neighbors_set_calibration(pdbond_neighbors *neighbors,
                                                          pdbond_calibration calibration);

/**
 * Chooses the surface correction for integrators made from now on. The default is none. It changes
 * stiffness, and no critical stretch.
 * @param neighbors The neighbor set.
 * @param correction The method.
 * @return ::PDBOND_ERROR_ARGUMENT if the method is unknown.
 */
PDBOND_API pdbond_status pdbond_neighbors_set_surface_correction(
    pdbond_neighbors *neighbors, pdbond_surface_correction correction);

/**
 * Chooses the kinematics for integrators made from now on. The default is finite. Under linear
 * kinematics a run warns once, with ::PDBOND_WARNING_ROTATION, if rotations grow large enough to
 * matter.
 * @param neighbors The neighbor set.
 * @param kinematics The kinematics.
 * @return ::PDBOND_ERROR_ARGUMENT if the kinematics is unknown.
 */
PDBOND_API pdbond_status pdbond_neighbors_set_kinematics(pdbond_neighbors *neighbors,
                                                         pdbond_kinematics kinematics);

/**
 * Gives a constant that a material really has on these bonds, far from any surface, with the
 * present quadrature and calibration. For a cloud it is an average over the interior.
 * @param neighbors The neighbor set.
 * @param material The material.
 * @param property Young's modulus, the bulk modulus, Poisson's ratio or the fracture energy; for a
 * material that softens, also the tensile strength or the elastic limit.
 * @param axis 0, 1 or 2: the direction of the stress, or that which the crack plane faces along.
 * The bulk modulus and the elastic limit are the same for all.
 * @param[out] value The value, in the property's units. The fracture energy is infinite if bonds do
 * not break.
 * @return ::PDBOND_ERROR_STATE or ::PDBOND_ERROR_ARGUMENT for a material or a calibration that
 * pdbond_integrator_create() would refuse.
 */
PDBOND_API pdbond_status pdbond_neighbors_get_effective(const pdbond_neighbors *neighbors,
                                                        const pdbond_material *material,
                                                        pdbond_property property, int32_t axis,
                                                        double *value);

/**
 * Gives the toughness that a material really shows on these bonds, with the present quadrature and
 * calibration: the energy release rate at which a slow crack runs, if its bonds break one at a
 * time. That usually exceeds the energy that they hold, which pdbond_neighbors_get_effective()
 * gives. It is measured with a trial crack along an axis, far from any surface; other directions
 * differ, as docs/discretisation.md shows.
 * @param neighbors The neighbor set, of a lattice.
 * @param material The material.
 * @param axis 0, 1 or 2: the direction that the crack plane faces along. In 3D the result is the
 * mean for straight fronts that run along the other two.
 * @param[out] toughness Infinite if bonds do not break [F/L].
 * @return As pdbond_neighbors_get_effective(); ::PDBOND_ERROR_UNSUPPORTED for a cloud;
 * ::PDBOND_ERROR_ARGUMENT for a material that softens, or a horizon too short for diagonal bonds;
 * ::PDBOND_ERROR_LIMIT for one that spans too many nodes.
 */
PDBOND_API pdbond_status pdbond_neighbors_get_toughness(const pdbond_neighbors *neighbors,
                                                        const pdbond_material *material,
                                                        int32_t axis, double *toughness);

/**
 * Gives the fracture energy of a flat joint between two materials, at a strength of 1. It is the
 * mean over joints normal to each axis, and goes with the square of the strength. So the strength
 * sqrt(G / energy) gives pdbond_integrator_create_composite() an interface of fracture energy G.
 * It is the energy that the joint's bonds hold, or with ::PDBOND_CALIBRATION_GRIFFITH, the
 * toughness of a slow crack that breaks only those.
 * @param neighbors The bonds, with their calibration.
 * @param first One material.
 * @param second The other.
 * @param[out] energy Infinite if neither material breaks [F/L].
 * @return As pdbond_neighbors_get_effective().
 */
PDBOND_API pdbond_status pdbond_neighbors_get_interface_energy(const pdbond_neighbors *neighbors,
                                                               const pdbond_material *first,
                                                               const pdbond_material *second,
                                                               double *energy);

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
 * @return ::PDBOND_ERROR_ARGUMENT if the range goes past the last bond.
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
 * @return ::PDBOND_ERROR_ARGUMENT if there is no such node.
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
 * @return ::PDBOND_ERROR_ARGUMENT if a node is unknown. A pair that is not bonded is not an error.
 */
PDBOND_API pdbond_status pdbond_neighbors_find_bonds(const pdbond_neighbors *neighbors,
                                                     int64_t count, const int64_t *pairs,
                                                     int64_t *bonds);

#ifdef __cplusplus
}
#endif

#endif

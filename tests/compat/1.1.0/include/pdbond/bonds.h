/**
 * @file bonds.h
 * The state of single bonds, and the log of breaks.
 *
 * Bonds are named by pairs of nodes, in either order. pdbond_neighbors_get_pairs() gives the pairs
 * for a range of bonds, and pdbond_neighbors_get_family() those of a node. A range of bond ids can
 * also be read without its pairs, which is faster.
 */
#ifndef PDBOND_BONDS_H
#define PDBOND_BONDS_H

#include "integrator.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Whether a bond holds. */
typedef enum pdbond_bond_state {
    PDBOND_BOND_INTACT = 0,  /**< It carries force. */
    PDBOND_BOND_NOTCHED = 1, /**< It was cut before the integrator was made. */
    PDBOND_BOND_BROKEN = 2   /**< It broke, for good. */
} pdbond_bond_state;

/** A quantity of each bond. It has one value unless it says otherwise. */
typedef enum pdbond_bond_field {
    PDBOND_BOND_FIELD_LENGTH = 0, /**< The reference length R [L]. */
    PDBOND_BOND_FIELD_WEIGHT = 1, /**< The quadrature weight, from 0 to 1. */
    /** s, net of thermal strain, whether or not the bond is intact. */
    PDBOND_BOND_FIELD_STRETCH = 2,
    /**
     * f, positive in tension; 0 unless intact [F/L^6]. In a brittle material at the bond-based
     * Poisson's ratio it is c omega s, with any corrections.
     */
    PDBOND_BOND_FIELD_FORCE = 3,
    /** w = f s R / 2; 0 unless intact [F/L^5]. */
    PDBOND_BOND_FIELD_ENERGY = 4,
    /**
     * The stretch at which it breaks, which for a softening bond is where its force ends; infinite
     * if it cannot, as in a no-fail zone. Under the energy criterion it leaves out the mean
     * stretch, which moves the threshold at any Poisson's ratio but the bond-based one.
     */
    PDBOND_BOND_FIELD_CRITICAL_STRETCH = 5,
    /** c omega, with any corrections: the force for a unit of stretch, intact or not [F/L^6]. */
    PDBOND_BOND_FIELD_STIFFNESS = 6,
    /** d values: xi, from the pair's first node to its second in the reference state [L]. */
    PDBOND_BOND_FIELD_VECTOR = 7,
    /** The share of its stiffness in tension that it has lost: 0 if elastic, 1 if not intact. */
    PDBOND_BOND_FIELD_DAMAGE = 8
} pdbond_bond_field;

/**
 * Reads a quantity of some bonds.
 * @param integrator The integrator.
 * @param field Which.
 * @param count The number of pairs.
 * @param pairs `[count][2]`, each of them bonded.
 * @param[out] values `[count][value]`.
 * @return ::PDBOND_ERROR_ARGUMENT if a pair is not bonded.
 */
PDBOND_API pdbond_status pdbond_integrator_get_bond_field(pdbond_integrator *integrator,
                                                          pdbond_bond_field field, int64_t count,
                                                          const int64_t *pairs, double *values);

/**
 * Reads whether some bonds hold, and when they broke.
 * @param integrator The integrator.
 * @param count The number of pairs.
 * @param pairs `[count][2]`, each of them bonded.
 * @param[out] states A ::pdbond_bond_state for each pair. May be NULL.
 * @param[out] steps The step at which each broke, or -1 if it is not broken. May be NULL.
 * @return ::PDBOND_ERROR_ARGUMENT if a pair is not bonded.
 */
PDBOND_API pdbond_status pdbond_integrator_get_bond_states(pdbond_integrator *integrator,
                                                           int64_t count, const int64_t *pairs,
                                                           int32_t *states, int64_t *steps);

/**
 * Reads a quantity of a range of bond ids. The lower node of each bond counts as its first.
 * @param integrator The integrator.
 * @param field Which.
 * @param first The first bond.
 * @param count The number of bonds.
 * @param[out] values `[count][value]`.
 * @return ::PDBOND_ERROR_ARGUMENT if the range goes past the last bond.
 */
PDBOND_API pdbond_status pdbond_integrator_get_bond_field_range(pdbond_integrator *integrator,
                                                                pdbond_bond_field field,
                                                                int64_t first, int64_t count,
                                                                double *values);

/**
 * Reads whether the bonds in a range of ids are intact, and when they broke.
 * @param integrator The integrator.
 * @param first The first bond.
 * @param count The number of bonds.
 * @param[out] states A ::pdbond_bond_state for each. May be NULL.
 * @param[out] steps The step at which each broke, or -1 if it is not broken. May be NULL.
 * @return ::PDBOND_ERROR_ARGUMENT if the range goes past the last bond.
 */
PDBOND_API pdbond_status pdbond_integrator_get_bond_states_range(pdbond_integrator *integrator,
                                                                 int64_t first, int64_t count,
                                                                 int32_t *states, int64_t *steps);

/**
 * Counts the broken bonds, which is also the length of the log. Notched bonds are not counted.
 * @param integrator The integrator.
 * @param[out] count The count.
 * @return ::PDBOND_OK or a common error.
 */
PDBOND_API pdbond_status pdbond_integrator_get_break_count(pdbond_integrator *integrator,
                                                           int64_t *count);

/**
 * Reads a range of the log of breaks, which is sorted by step and then by bond id. Any output may
 * be NULL.
 * @param integrator The integrator.
 * @param first The first entry.
 * @param count The number of entries.
 * @param[out] steps The step of each break.
 * @param[out] times Its time [T].
 * @param[out] pairs `[count][2]`, the lower node first.
 * @param[out] lengths The bond's reference length [L].
 * @param[out] stretches Its stretch when it broke.
 * @return ::PDBOND_ERROR_ARGUMENT if the range goes past the last entry.
 */
PDBOND_API pdbond_status pdbond_integrator_get_breaks(pdbond_integrator *integrator, int64_t first,
                                                      int64_t count, int64_t *steps, double *times,
                                                      int64_t *pairs, double *lengths,
                                                      double *stretches);

#ifdef __cplusplus
}
#endif

#endif

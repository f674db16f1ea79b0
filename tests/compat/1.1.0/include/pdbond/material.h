/**
 * @file material.h
 * An elastic material whose bonds break, at once or after softening.
 *
 * It needs a density, one measure of stiffness and, unless its criterion is
 * ::PDBOND_CRITERION_NONE, one measure of toughness. One that softens needs a measure of strength.
 * Setters can come in any order: the measure set last is kept as given, and the others are derived
 * from it when they are read.
 */
#ifndef PDBOND_MATERIAL_H
#define PDBOND_MATERIAL_H

#include "criteria.h"

#ifdef __cplusplus
extern "C" {
#endif

/** A material. */
typedef struct pdbond_material pdbond_material;

/** When a bond breaks. */
typedef enum pdbond_criterion {
    PDBOND_CRITERION_NONE = 0,    /**< Never. */
    PDBOND_CRITERION_STRETCH = 1, /**< When its stretch reaches s0. */
    PDBOND_CRITERION_ENERGY = 2   /**< When its energy reaches wc. */
} pdbond_criterion;

/**
 * Creates a bond-based material with a constant influence function, the stretch criterion in
 * tension only, and a thickness of 1.
 * @param model The dimension and plane state.
 * @param horizon delta [L].
 * @param[out] material The new handle, which the caller destroys.
 * @return ::PDBOND_ERROR_ARGUMENT if the model is unknown or the horizon out of range.
 */
PDBOND_API pdbond_status pdbond_material_create(pdbond_model model, double horizon,
                                                pdbond_material **material);

/**
 * Destroys a material.
 * @param material The handle, or NULL.
 */
PDBOND_API void pdbond_material_destroy(pdbond_material *material);

/**
 * Sets a constant. A measure of stiffness, toughness or strength replaces the one set before.
 * @param material The material.
 * @param property Any but the horizon, which is fixed at creation.
 * @param value In the property's units, and positive unless the property says otherwise.
 * @return ::PDBOND_ERROR_ARGUMENT for a value out of range, or a thickness other than 1 in 3D.
 */
PDBOND_API pdbond_status pdbond_material_set(pdbond_material *material, pdbond_property property,
                                             double value);

/**
 * Reads a constant, given or derived. A derived measure of strength is that of a continuum; for the
 * one on a grid, see pdbond_neighbors_get_effective().
 * @param material The material.
 * @param property Any property.
 * @param[out] value Its value.
 * @return ::PDBOND_ERROR_STATE if the constant, or one that it is derived from, is not set.
 */
PDBOND_API pdbond_status pdbond_material_get(const pdbond_material *material,
                                             pdbond_property property, double *value);

/**
 * Chooses a built-in influence function.
 * @param material The material.
 * @param influence The function.
 * @param alpha The exponent of a power, below d + 1; 0 for the others.
 * @param beta A positive factor on the function, usually 1.
 * @return ::PDBOND_ERROR_ARGUMENT if alpha does not suit the function.
 */
PDBOND_API pdbond_status pdbond_material_set_influence(pdbond_material *material,
                                                       pdbond_influence influence, double alpha,
                                                       double beta);

/**
 * Chooses the caller's own influence function. It is called only during calls that are handed this
 * material, and never by an integrator once that exists.
 * @param material The material.
 * @param function The function.
 * @param context Passed to it. The caller keeps it valid for as long as it uses the material.
 * @return ::PDBOND_ERROR_NOT_CONVERGED if the function's moments cannot be integrated;
 * ::PDBOND_ERROR_ARGUMENT if it is 0 throughout the horizon.
 */
PDBOND_API pdbond_status pdbond_material_set_custom_influence(pdbond_material *material,
                                                              pdbond_influence_fn function,
                                                              void *context);

/**
 * Chooses the failure criterion.
 * @param material The material.
 * @param criterion The criterion.
 * @return ::PDBOND_ERROR_ARGUMENT if the criterion is unknown.
 */
PDBOND_API pdbond_status pdbond_material_set_criterion(pdbond_material *material,
                                                       pdbond_criterion criterion);

/**
 * Chooses whether compressed bonds break too. They never soften, but break at the brittle
 * threshold.
 * @param material The material.
 * @param enabled 1 to test |s| against the threshold; 0, the default, to test s.
 * @return ::PDBOND_ERROR_ARGUMENT unless enabled is 0 or 1.
 */
PDBOND_API pdbond_status pdbond_material_set_break_in_compression(pdbond_material *material,
                                                                  int32_t enabled);

/**
 * Chooses whether bonds soften before they break, and how. A material that softens needs a
 * criterion, and ::PDBOND_PROPERTY_TENSILE_STRENGTH or ::PDBOND_PROPERTY_ELASTIC_LIMIT.
 * @param material The material.
 * @param softening The law; none by default.
 * @return ::PDBOND_ERROR_ARGUMENT if the law is unknown.
 */
PDBOND_API pdbond_status pdbond_material_set_softening(pdbond_material *material,
                                                       pdbond_softening softening);

/**
 * Gives the stretch at which bonds of given lengths break under the material's criterion, if they
 * are brittle. For one that softens, pass it to pdbond_softening_final_stretch().
 * @param material The material.
 * @param count The number of lengths.
 * @param lengths R > 0 [L].
 * @param[out] stretches s0, sc(R) or infinity for each.
 * @return ::PDBOND_ERROR_STATE if the material lacks a constant that its criterion needs.
 */
PDBOND_API pdbond_status pdbond_material_get_critical_stretches(const pdbond_material *material,
                                                                int64_t count,
                                                                const double *lengths,
                                                                double *stretches);

#ifdef __cplusplus
}
#endif

#endif

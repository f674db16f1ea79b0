/**
 * @file criteria.h
 * The closed forms of the material laws and the two failure criteria: numbers in, numbers out.
 *
 * Nothing here allocates or needs a handle. With d the dimension and delta the horizon, the
 * influence function omega enters the constants only through its moments
 * M_k = integral of omega(r) r^k dr over (0, delta). M_d fixes the stiffness and M_(d+1) the
 * toughness. W stands for the dimension of omega, L^-alpha for a power and 1 otherwise.
 */
#ifndef PDBOND_CRITERIA_H
#define PDBOND_CRITERIA_H

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The dimension and, in 2D, the plane state. Bonds alone give each one Poisson's ratio. */
typedef enum pdbond_model {
    PDBOND_MODEL_3D = 0,           /**< The bond-based ratio is 1/4. */
    PDBOND_MODEL_PLANE_STRAIN = 1, /**< The bond-based ratio is 1/4. */
    PDBOND_MODEL_PLANE_STRESS = 2  /**< The bond-based ratio is 1/3. */
} pdbond_model;

/** The built-in influence functions, with q = R / delta. Polynomials are 0 for q >= 1 - 1e-9. */
typedef enum pdbond_influence {
    PDBOND_INFLUENCE_CONSTANT = 0, /**< 1 */
    PDBOND_INFLUENCE_POWER = 1,    /**< R^-alpha */
    PDBOND_INFLUENCE_LINEAR = 2,   /**< 1 - q */
    PDBOND_INFLUENCE_CUBIC = 3,    /**< 1 - 3q^2 + 2q^3 */
    PDBOND_INFLUENCE_QUINTIC = 4,  /**< 1 - 10q^3 + 15q^4 - 6q^5 */
    PDBOND_INFLUENCE_SEPTIC = 5    /**< 1 - 35q^4 + 84q^5 - 70q^6 + 20q^7 */
} pdbond_influence;

/** The constants of a material. */
typedef enum pdbond_property {
    PDBOND_PROPERTY_YOUNGS_MODULUS = 0, /**< E [F/L^2]. A measure of stiffness. */
    /** K = E / (3 (1 - 2 nu)) [F/L^2], the solid's own in every model. A measure of stiffness. */
    PDBOND_PROPERTY_BULK_MODULUS = 1,
    PDBOND_PROPERTY_MICROMODULUS = 2,            /**< c [F/(L^6 W)]. A measure of stiffness. */
    PDBOND_PROPERTY_FRACTURE_ENERGY = 3,         /**< G0 [F/L]. A measure of toughness. */
    PDBOND_PROPERTY_CRITICAL_STRETCH = 4,        /**< s0 [1]. A measure of toughness. */
    PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY = 5, /**< wc [F/L^5]. A measure of toughness. */
    PDBOND_PROPERTY_DENSITY = 6,                 /**< rho [M/L^3]. */
    PDBOND_PROPERTY_HORIZON = 7,                 /**< delta [L]. */
    PDBOND_PROPERTY_THICKNESS = 8,               /**< h [L] of a 2D body; 1 in 3D. */
    /** nu [1], above -1 and below 1/2. Unless it is set, it is the model's bond-based value. */
    PDBOND_PROPERTY_POISSONS_RATIO = 9,
    /** a [1/K], the strain of a free body for each degree. It may be negative, and starts as 0. */
    PDBOND_PROPERTY_THERMAL_EXPANSION = 10,
    /** f_t [F/L^2], the peak stress of a softening bar. A measure of strength. */
    PDBOND_PROPERTY_TENSILE_STRENGTH = 11,
    /** s_e [1], the stretch at which a bond starts to soften. A measure of strength. */
    PDBOND_PROPERTY_ELASTIC_LIMIT = 12
} pdbond_property;

/**
 * How a bond's force falls from its elastic limit to 0. It spends the energy that it would have
 * held at its critical stretch, and a bond whose critical stretch is below the limit stays brittle.
 */
typedef enum pdbond_softening {
    PDBOND_SOFTENING_NONE = 0,    /**< Bonds are elastic until they break. */
    PDBOND_SOFTENING_LINEAR = 1,  /**< In a straight line. */
    PDBOND_SOFTENING_BILINEAR = 2 /**< To a quarter in the first 3/28 of the way, as in concrete. */
} pdbond_softening;

/**
 * The caller's own influence function. It may be singular at 0, where it is never evaluated.
 * @param context The pointer given along with the function.
 * @param count The number of lengths.
 * @param lengths Bond lengths R > 0 [L]. Partial quadrature also asks beyond the horizon.
 * @param[out] values omega(R) for each, finite and not negative.
 * @return 0 on success.
 */
typedef int (*pdbond_influence_fn)(void *context, int64_t count, const double *lengths,
                                   double *values);

/**
 * Evaluates a built-in influence function.
 * @param influence The function.
 * @param alpha The exponent of a power; 0 for the others.
 * @param beta A positive factor on the function, usually 1.
 * @param horizon delta [L].
 * @param length R > 0 [L].
 * @param[out] value omega(R) [W].
 * @return ::PDBOND_ERROR_ARGUMENT if the result would overflow or underflow.
 */
PDBOND_API pdbond_status pdbond_influence_value(pdbond_influence influence, double alpha,
                                                double beta, double horizon, double length,
                                                double *value);

/**
 * Gives a moment of a built-in influence function.
 * @param influence The function.
 * @param alpha The exponent of a power, below order + 1; 0 for the others.
 * @param beta A positive factor on the function, usually 1.
 * @param horizon delta [L].
 * @param order k >= 0.
 * @param[out] moment M_k [W L^(k+1)].
 * @return ::PDBOND_ERROR_ARGUMENT if alpha is so large that the moment diverges.
 */
PDBOND_API pdbond_status pdbond_influence_moment(pdbond_influence influence, double alpha,
                                                 double beta, double horizon, int32_t order,
                                                 double *moment);

/**
 * Integrates a moment of the caller's influence function to a relative 1e-10.
 * @param function The function.
 * @param context Passed to it.
 * @param horizon delta [L].
 * @param order k >= 0.
 * @param[out] moment M_k [W L^(k+1)].
 * @return ::PDBOND_ERROR_NOT_CONVERGED if the integral diverges, or the function is too rough to
 * integrate.
 */
PDBOND_API pdbond_status pdbond_custom_influence_moment(pdbond_influence_fn function, void *context,
                                                        double horizon, int32_t order,
                                                        double *moment);

/**
 * Converts among Young's modulus, the bulk modulus and the micromodulus, at the bond-based
 * Poisson's ratio. For another, see pdbond_bond_based_factor().
 * @param model The model.
 * @param thickness h [L]; 1 in 3D.
 * @param moment M_d: order 3 in 3D and 2 in 2D.
 * @param from The measure of stiffness that is known.
 * @param value Its value.
 * @param to The measure wanted.
 * @param[out] result Its value.
 * @return ::PDBOND_ERROR_ARGUMENT if a property is no measure of stiffness, or the result would
 * overflow or underflow.
 */
PDBOND_API pdbond_status pdbond_convert_stiffness(pdbond_model model, double thickness,
                                                  double moment, pdbond_property from, double value,
                                                  pdbond_property to, double *result);

/**
 * Converts among the fracture energy, the critical stretch and the critical energy density, at the
 * bond-based Poisson's ratio. For another, see pdbond_bond_based_factor().
 * @param model The model.
 * @param thickness h [L]; 1 in 3D.
 * @param horizon delta [L].
 * @param moment M_(d+1): order 4 in 3D and 3 in 2D.
 * @param micromodulus c.
 * @param from The measure of toughness that is known.
 * @param value Its value.
 * @param to The measure wanted.
 * @param[out] result Its value.
 * @return ::PDBOND_ERROR_ARGUMENT if a property is no measure of toughness, or the result would
 * overflow or underflow.
 */
PDBOND_API pdbond_status pdbond_convert_toughness(pdbond_model model, double thickness,
                                                  double horizon, double moment,
                                                  double micromodulus, pdbond_property from,
                                                  double value, pdbond_property to, double *result);

/**
 * Gives the weight gamma of the mean stretch in a bond's force, c omega (s + gamma mean).
 * @param model The model.
 * @param poissons_ratio nu, above -1 and below 1/2.
 * @param[out] gamma Above -1, and 0 at the model's bond-based ratio.
 * @return ::PDBOND_ERROR_ARGUMENT if the ratio is out of range.
 */
PDBOND_API pdbond_status pdbond_mean_stretch_weight(pdbond_model model, double poissons_ratio,
                                                    double *gamma);

/**
 * Gives the factor that takes a measure to that of the bond-based material with the same
 * micromodulus and fracture energy. To convert at any Poisson's ratio, multiply the known measure
 * by its factor, call pdbond_convert_stiffness() or pdbond_convert_toughness(), and divide the
 * result by its own.
 * @param model The model.
 * @param poissons_ratio nu, above -1 and below 1/2.
 * @param property A measure of stiffness or toughness.
 * @param[out] factor 1 at the model's bond-based ratio.
 * @return ::PDBOND_ERROR_ARGUMENT if the ratio is out of range, or the property no such measure.
 */
PDBOND_API pdbond_status pdbond_bond_based_factor(pdbond_model model, double poissons_ratio,
                                                  pdbond_property property, double *factor);

/**
 * Converts between the tensile strength and the elastic limit of a continuum whose bonds all have
 * one critical stretch. The strength is the peak stress of a uniformly strained bar, found
 * numerically to about 0.1%. No bar is stronger than the brittle one: a strength beyond that gives
 * a limit above the critical stretch.
 * @param model The model.
 * @param poissons_ratio nu, above -1 and below 1/2.
 * @param youngs_modulus E [F/L^2].
 * @param softening Linear or bilinear.
 * @param critical_stretch s0.
 * @param from The measure of strength that is known.
 * @param value Its value.
 * @param to The measure wanted.
 * @param[out] result Its value.
 * @return ::PDBOND_ERROR_ARGUMENT if a property is no measure of strength, or a number is out of
 * range.
 */
PDBOND_API pdbond_status pdbond_convert_strength(pdbond_model model, double poissons_ratio,
                                                 double youngs_modulus, pdbond_softening softening,
                                                 double critical_stretch, pdbond_property from,
                                                 double value, pdbond_property to, double *result);

/**
 * Gives the stretch at which a heated bond carries no force.
 * @param model The model.
 * @param poissons_ratio nu, above -1 and below 1/2.
 * @param thermal_expansion a [1/K].
 * @param temperature T, the rise above the stress-free state [K].
 * @param[out] strain a T, or (1 + nu) a T in plane strain.
 * @return ::PDBOND_ERROR_ARGUMENT if the ratio is out of range, or the result would overflow.
 */
PDBOND_API pdbond_status pdbond_thermal_strain(pdbond_model model, double poissons_ratio,
                                               double thermal_expansion, double temperature,
                                               double *strain);

/**
 * Gives the stretch at which a softening bond breaks.
 * @param softening The law.
 * @param elastic_limit s_e.
 * @param critical_stretch s0 or sc(R), where the bond would break if it were brittle.
 * @param[out] stretch s_f; the critical stretch if the bond stays brittle.
 * @return ::PDBOND_ERROR_ARGUMENT if the result would overflow.
 */
PDBOND_API pdbond_status pdbond_softening_final_stretch(pdbond_softening softening,
                                                        double elastic_limit,
                                                        double critical_stretch, double *stretch);

/**
 * Gives the force of a softening bond at a stretch that it has never exceeded, without the term of
 * the mean stretch. From there it would unload in a straight line to the origin.
 * @param softening The law.
 * @param elastic_limit s_e.
 * @param critical_stretch s0 or sc(R), where the bond would break if it were brittle.
 * @param stretch s >= -1.
 * @param[out] force The force over c omega, which is s while the bond is elastic [1].
 * @return As pdbond_softening_final_stretch(); ::PDBOND_ERROR_ARGUMENT if the stretch is below -1.
 */
PDBOND_API pdbond_status pdbond_softening_force(pdbond_softening softening, double elastic_limit,
                                                double critical_stretch, double stretch,
                                                double *force);

/**
 * Gives the stretch sc(R) = sqrt(2 wc / (c omega R)) at which the energy criterion breaks a bond.
 * @param micromodulus c.
 * @param omega The influence function at the bond's length.
 * @param length R [L].
 * @param critical_energy_density wc [F/L^5].
 * @param[out] stretch sc(R); infinite where omega is 0.
 * @return ::PDBOND_ERROR_ARGUMENT if the result would overflow or underflow.
 */
PDBOND_API pdbond_status pdbond_bond_critical_stretch(double micromodulus, double omega,
                                                      double length, double critical_energy_density,
                                                      double *stretch);

/**
 * Gives the stretch of a bond, without loss of digits at small strain.
 * @param dimension 2 or 3, the length of each vector.
 * @param xi The reference offset between its ends [L].
 * @param eta Their relative displacement [L].
 * @param[out] stretch s = (|xi + eta| - |xi|) / |xi|.
 * @return ::PDBOND_ERROR_ARGUMENT if xi has no length.
 */
PDBOND_API pdbond_status pdbond_bond_stretch(int32_t dimension, const double *xi, const double *eta,
                                             double *stretch);

/**
 * Gives the force of an intact bond on its first end.
 * @param micromodulus c.
 * @param omega The influence function at the bond's length.
 * @param dimension 2 or 3, the length of each vector.
 * @param xi The reference offset from its first end to its second [L].
 * @param eta Their relative displacement [L].
 * @param[out] force c omega s along xi + eta [F/L^6]; zero if the ends coincide.
 * @return ::PDBOND_ERROR_ARGUMENT if xi has no length.
 */
PDBOND_API pdbond_status pdbond_bond_force(double micromodulus, double omega, int32_t dimension,
                                           const double *xi, const double *eta, double *force);

/**
 * Gives the energy of an intact bond.
 * @param micromodulus c.
 * @param omega The influence function at the bond's length.
 * @param length R [L].
 * @param stretch s >= -1.
 * @param[out] energy w = c omega s^2 R / 2 [F/L^5].
 * @return ::PDBOND_ERROR_ARGUMENT if the stretch is below -1.
 */
PDBOND_API pdbond_status pdbond_bond_energy(double micromodulus, double omega, double length,
                                            double stretch, double *energy);

/**
 * Finds the crossover lengths, at which sc(R) passes through s0. A power other than alpha = 1 has
 * one, and a polynomial has two. For alpha = 1, where the criteria agree at every length, the
 * result is the limit of the crossover, delta exp(-1 / (d + 1)).
 * @param model The model.
 * @param influence The influence function.
 * @param alpha The exponent of a power, below d + 1; 0 for the others.
 * @param horizon delta [L].
 * @param capacity The room in lengths.
 * @param[out] lengths The first crossovers that fit, rising [L]. May be NULL if capacity is 0.
 * @param[out] count How many there are in all.
 * @return ::PDBOND_ERROR_ARGUMENT if alpha does not suit the function.
 */
PDBOND_API pdbond_status pdbond_crossover_lengths(pdbond_model model, pdbond_influence influence,
                                                  double alpha, double horizon, int64_t capacity,
                                                  double *lengths, int64_t *count);

/**
 * As pdbond_crossover_lengths(), for the caller's influence function. There are none if it makes
 * the criteria equivalent. It samples as pdbond_custom_broken_lengths() does.
 * @param model The model.
 * @param function The influence function.
 * @param context Passed to it.
 * @param horizon delta [L].
 * @param capacity The room in lengths.
 * @param[out] lengths The first crossovers that fit, rising [L]. May be NULL if capacity is 0.
 * @param[out] count How many there are in all.
 * @return As pdbond_custom_broken_lengths().
 */
PDBOND_API pdbond_status pdbond_custom_crossover_lengths(pdbond_model model,
                                                         pdbond_influence_fn function,
                                                         void *context, double horizon,
                                                         int64_t capacity, double *lengths,
                                                         int64_t *count);

/**
 * Finds the bond lengths that the energy criterion breaks under the isotropic extension u = s x.
 * For a power these are [Rb, delta] if alpha < 1, and [0, Rb] if alpha > 1, with Rb the broken
 * radius.
 * @param model The model.
 * @param influence The influence function.
 * @param alpha The exponent of a power, below d + 1; 0 for the others.
 * @param horizon delta [L].
 * @param stretch_ratio s / s0 >= 0.
 * @param capacity The room in intervals, counted in intervals.
 * @param[out] intervals `[interval][2]`: the shortest and longest broken length of the first
 * intervals that fit, rising and within [0, delta]. May be NULL if capacity is 0.
 * @param[out] count How many intervals there are in all; 0 if nothing breaks.
 * @return ::PDBOND_ERROR_ARGUMENT if alpha does not suit the function.
 */
PDBOND_API pdbond_status pdbond_broken_lengths(pdbond_model model, pdbond_influence influence,
                                               double alpha, double horizon, double stretch_ratio,
                                               int64_t capacity, double *intervals, int64_t *count);

/**
 * As pdbond_broken_lengths(), for the caller's influence function. The search starts from samples
 * at most delta / 4096 apart.
 * @param model The model.
 * @param function The influence function.
 * @param context Passed to it.
 * @param horizon delta [L].
 * @param stretch_ratio s / s0 >= 0.
 * @param capacity The room in intervals, counted in intervals.
 * @param[out] intervals `[interval][2]` [L]. May be NULL if capacity is 0.
 * @param[out] count How many intervals there are in all.
 * @return ::PDBOND_ERROR_NOT_CONVERGED if the function's moment cannot be integrated;
 * ::PDBOND_ERROR_LIMIT if more than 256 intervals break.
 */
PDBOND_API pdbond_status pdbond_custom_broken_lengths(pdbond_model model,
                                                      pdbond_influence_fn function, void *context,
                                                      double horizon, double stretch_ratio,
                                                      int64_t capacity, double *intervals,
                                                      int64_t *count);

/**
 * Says whether the two criteria break the same bonds, which they do only for omega = beta / R.
 * @param influence The influence function.
 * @param alpha The exponent of a power; 0 for the others.
 * @param[out] equivalent 1 or 0.
 * @return ::PDBOND_ERROR_ARGUMENT if alpha does not suit the function.
 */
PDBOND_API pdbond_status pdbond_criteria_equivalent(pdbond_influence influence, double alpha,
                                                    int32_t *equivalent);

/**
 * As pdbond_criteria_equivalent(), for the caller's influence function: tests by sampling that
 * omega(R) R is constant to a relative 1e-10.
 * @param function The influence function.
 * @param context Passed to it.
 * @param horizon delta [L].
 * @param[out] equivalent 1 or 0.
 * @return ::PDBOND_ERROR_CALLBACK if the function fails, or is negative or not finite.
 */
PDBOND_API pdbond_status pdbond_custom_criteria_equivalent(pdbond_influence_fn function,
                                                           void *context, double horizon,
                                                           int32_t *equivalent);

#ifdef __cplusplus
}
#endif

#endif

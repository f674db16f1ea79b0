/* Strength that varies: within a material, and at the joints between materials. */
#ifndef IO_MODEL_STRENGTH_H
#define IO_MODEL_STRENGTH_H

#include "model/material.h"

/* The factors [material][material] for pdbond_integrator_create_composite(), or NULL without
 * interfaces. The caller frees them, after a failure too. */
bool strength_of_joints(const deck *d, const material_list *list, const body *b, double **strengths,
                        failure *f);

/* Applies `strength_factor` and `weibull_modulus`. `owners` has each node's material, or is NULL if
 * there is only one. */
bool strength_of_nodes(const deck *d, const body *b, const int32_t *owners,
                       pdbond_integrator *integrator, failure *f);

#endif

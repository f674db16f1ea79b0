/**
 * @file diagnostics.h
 * How well a discretised body stands for its materials.
 */
#ifndef PDBOND_DIAGNOSTICS_H
#define PDBOND_DIAGNOSTICS_H

#include "integrator.h"

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Gives each node's stiffness along each axis, relative to its material's: the energy density that
 * a small uniform strain along that axis stores at the node, over that of the continuum. It is 1
 * where the grid is faithful, and less near a surface that is not corrected. Notched and broken
 * bonds count as intact, so it never changes. Every part of a divided body must make this call.
 * @param integrator The integrator.
 * @param length The number of nodes times the dimension.
 * @param[out] ratios `[node][axis]` [1].
 * @return ::PDBOND_ERROR_ARGUMENT if the length is wrong.
 */
PDBOND_API pdbond_status pdbond_integrator_get_stiffness_ratios(pdbond_integrator *integrator,
                                                                int64_t length, double *ratios);

#ifdef __cplusplus
}
#endif

#endif

/* The memory that a run will take. */
#ifndef CLI_ANALYSIS_FOOTPRINT_H
#define CLI_ANALYSIS_FOOTPRINT_H

#include "model/simulation.h"

/* The peak in bytes, for a simulation that this process has just built. The log of breaks, whose
 * length nobody can foresee, is left out. */
double footprint_estimate(const simulation *s);

#endif

/* Steps a simulation to its end, with progress and periodic output. */
#ifndef CLI_RUN_LOOP_H
#define CLI_RUN_LOOP_H

#include "output/results.h"

/* Adds the time spent stepping, output apart, to step_seconds. */
bool run_steps(simulation *s, const directory *dir, bool quiet, double *step_seconds, failure *f);

#endif

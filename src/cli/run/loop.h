/* Steps a simulation to its end, with progress and periodic output. */
#ifndef CLI_RUN_LOOP_H
#define CLI_RUN_LOOP_H

#include "output/results.h"

/* A run that a signal stopped exits with this plus the signal's number, as in a shell. */
enum { EXIT_SIGNAL_BASE = 128 };

/* Adds the time spent stepping, output apart, to step_seconds. After SIGINT or SIGTERM it writes a
 * checkpoint and fails. */
bool run_steps(simulation *s, const directory *dir, bool quiet, double *step_seconds, failure *f);

#endif

/* Going on from a checkpoint, in its own directory or another. */
#ifndef CLI_RUN_RESUME_H
#define CLI_RUN_RESUME_H

#include "model/simulation.h"
#include "writers/directory.h"

/* Stands in for directory_open(). Restores the simulation, and leaves the directory with the
 * history and frames from before that step. Force replaces the files of a different run. Nothing
 * changes until every check has passed. The caller closes the directory, after a failure too. */
bool resume_open(const char *checkpoint, const char *path, bool force, simulation *s,
                 directory *dir, failure *f);

#endif

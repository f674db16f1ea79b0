/* The start and the end of the command on all ranks. pdbond-mpi brings its own functions. */
#ifndef CLI_PROCESS_LAUNCH_H
#define CLI_PROCESS_LAUNCH_H

#include "base/failure.h"

bool ranks_start(failure *f);
/* Gives all ranks the failure that ended the run, if any, and prints it once. */
void ranks_finish(failure *f);

#endif

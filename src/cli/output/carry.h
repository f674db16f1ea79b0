/* Bringing the start of a run into the directory where it goes on. */
#ifndef CLI_OUTPUT_CARRY_H
#define CLI_OUTPUT_CARRY_H

#include "writers/directory.h"

/* Brings the history, and the frames from before a step. */
bool carry_over(const directory *from, const directory *to, int64_t step, failure *f);

#endif

/* The VTK series in a run's directory. */
#ifndef CLI_OUTPUT_FRAMES_H
#define CLI_OUTPUT_FRAMES_H

#include "model/simulation.h"
#include "writers/directory.h"

/* Lists the frames that a resumed run finds in its directory, whatever the deck now asks for. */
bool frames_list_earlier(const directory *dir, const simulation *s, failure *f);
/* Writes and lists the frames that are due at the present step, if any. */
bool frames_write_due(const directory *dir, const simulation *s, failure *f);

#endif

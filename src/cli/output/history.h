/* history.csv, which grows as the run goes. */
#ifndef CLI_OUTPUT_HISTORY_H
#define CLI_OUTPUT_HISTORY_H

#include "model/simulation.h"
#include "writers/file.h"

/* The number of steps between rows. */
int64_t history_interval(const simulation *s);

/* Changes nothing: refuses a history that history_open() could not go on from. */
bool history_check(const directory *dir, const simulation *s, failure *f);
/* Keeps any rows from before the present step, and takes the peak stretch ratio from them. The file
 * starts zeroed, and is closed after a failure too. */
bool history_open(const directory *dir, simulation *s, output_file *file, failure *f);
bool history_append(output_file *file, simulation *s, failure *f);
/* Puts the rows on the disk, so that they outlast a power cut. */
bool history_sync(output_file *file, failure *f);
bool history_close(output_file *file, failure *f);

#endif

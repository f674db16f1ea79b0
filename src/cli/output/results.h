/* The files that a run writes. */
#ifndef CLI_OUTPUT_RESULTS_H
#define CLI_OUTPUT_RESULTS_H

#include "model/simulation.h"
#include "plot/png.h"
#include "writers/directory.h"

typedef struct timing {
    double setup_seconds, step_seconds;
} timing;

/* Refuses a deck that asks for files which this build cannot write. Pictures that are merely the
 * default are left out, with a warning. */
bool check_outputs_available(const deck *d, failure *f);
/* Refuses a directory in which a run would remove the deck or a file that it reads. */
bool check_inputs_spared(const char *path, const deck *d, failure *f);

/* What is due at step 0 and every `output.every` steps. */
bool write_periodic_results(const directory *dir, const simulation *s, failure *f);
/* What is due at the end. The summary comes last, so it marks a finished run. */
bool write_final_results(const directory *dir, const simulation *s, timing spent, failure *f);

bool write_breaks(const directory *dir, const simulation *s, failure *f);
bool write_nodes(const directory *dir, const simulation *s, failure *f);
bool write_png(const directory *dir, const char *name, const png_file *png, failure *f);
/* A frame has the step in its name. */
bool write_pictures(const directory *dir, const simulation *s, bool frame, failure *f);
bool write_summary(const directory *dir, const simulation *s, timing spent, failure *f);

#endif

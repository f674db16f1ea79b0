/* The command line of a subcommand that takes a deck. */
#ifndef CLI_COMMANDS_OPTIONS_H
#define CLI_COMMANDS_OPTIONS_H

#include "model/simulation.h"

/* Starts zeroed, and is released after a failure too. It points into the arguments. */
typedef struct options {
    const char *deck_path, *output_path;
    const char *resume_path; /* NULL for a run from step 0. */
    const char **overrides;
    int override_count;
    execution how;
    bool force, quiet, help;
    arena memory;
} options;

/* The arguments are those after the subcommand, which names the flags that it accepts. */
bool options_parse(int count, char **arguments, const char *const *accepted, options *o,
                   failure *f);
/* Reads the deck, applies each --set and checks the result. The caller releases the document. */
bool options_load_deck(const options *o, document *doc, deck *d, failure *f);
void options_release(options *o);

#endif

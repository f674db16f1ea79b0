/* The command line of a subcommand. */
#ifndef CLI_COMMANDS_OPTIONS_H
#define CLI_COMMANDS_OPTIONS_H

#include "model/simulation.h"

/* Lines that several subcommands have in their usage. */
#define HELP_SET "  --set KEY.PATH=YAML  change one value of the deck; may be repeated\n"
#define HELP_EXECUTION                                                                             \
    "  --threads N          how many threads; by default all that the body can use\n"              \
    "  --kernel NAME        auto (the default), scalar, avx2, avx512 or neon\n"
#define HELP_HELP "  -h, --help           show this text\n"

/* A flag that the subcommand reads for itself. The place's source is the flag's name. */
typedef struct setting {
    place at;
    const char *value;
} setting;

/* Starts zeroed, and is released after a failure too. It points into the arguments. */
typedef struct options {
    const char *deck_path, *output_path;
    const char *resume_path; /* NULL for a run from step 0. */
    const char **overrides;
    int override_count;
    setting *settings;
    int setting_count;
    execution how;
    bool force, quiet, json, help;
    bool without_deck; /* Set beforehand by a subcommand that takes none. */
    arena memory;
} options;

/* The arguments are those after the subcommand, which names the flags that it accepts. */
bool options_parse(int count, char **arguments, const char *const *accepted, options *o,
                   failure *f);
void options_release(options *o);

typedef struct deck_command {
    const char *const *flags;
    const char *usage;
    const char *ending; /* Of the default output directory; NULL if it writes nothing. */
    bool (*act)(const options *o, const deck *d, failure *f);
} deck_command;

/* Prints the usage if asked. Otherwise reads the deck, applies each --set, checks it and acts. */
bool options_run_deck(int count, char **arguments, const deck_command *command, failure *f);

#endif

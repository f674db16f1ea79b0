/* The pdbond command. It reads decks and writes VTK with the code of src/io. */
#include "base/ranks.h"
#include "base/text.h"
#include "commands/commands.h"
#include "process/launch.h"

#include <errno.h>
#include <pdbond.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static const struct command {
    const char *name, *purpose;
    bool (*function)(int count, char **arguments, failure *f);
} commands[] = {
    {"run", "run the problem in a deck and write its results", command_run},
    {"compare", "run it under both failure criteria, and write a report", command_compare},
    {"check", "show what would run, with warnings and advice", command_check},
    {"criteria", "print the constants and the crossover length of a material", command_criteria},
};

enum { COMMANDS = sizeof commands / sizeof *commands };

static void print_usage(void) {
    printf("Usage: pdbond COMMAND [ARGUMENT]...\n"
           "       pdbond --help | --version\n\n"
           "Fracture by peridynamics.\n\nCommands:\n");
    for (int i = 0; i < COMMANDS; i++)
        printf("  %-10s%s\n", commands[i].name, commands[i].purpose);
    printf("\n'pdbond COMMAND --help' describes a command, and 'man pdbond' all of them.\n"
           "Exit status: 0 done, 1 the run failed, 2 bad usage or input.\n");
}

static bool dispatch(int count, char **arguments, failure *f) {
    if (count < 1)
        return fail_input(f, NULL,
                          "no command was given; try 'pdbond run DECK' or 'pdbond --help'");
    const char *word = arguments[0];
    bool help = strcmp(word, "help") == 0;
    if (help && count > 1) {
        static char flag[] = "--help";
        word = arguments[1];
        arguments[1] = flag;
        count = 2;
    } else if (help || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
        print_usage();
        return true;
    }
    if (strcmp(word, "--version") == 0) {
        printf("pdbond %s\n", pdbond_version());
        return true;
    }
    const char *names[COMMANDS + 3] = {[COMMANDS] = "--help", "--version"};
    for (int i = 0; i < COMMANDS; i++) {
        if (strcmp(word, commands[i].name) == 0)
            return ranks_count() == 1 || commands[i].function == command_run
                       ? commands[i].function(count - 1, arguments + 1, f)
                       : fail_input(
                             f, NULL,
                             "only 'run' works on several ranks; use 'pdbond %s' without mpirun",
                             word);
        names[i] = commands[i].name;
    }
    return fail_unknown(f, NULL, "command", word, names);
}

int main(int argc, char **argv) {
    /* A file-size limit is a failed write, and a closed pipe must not cost a run its results. */
    (void)signal(SIGXFSZ, SIG_IGN);
    (void)signal(SIGPIPE, SIG_IGN);
    failure f = {0};
    bool ok = ranks_start(&f) && dispatch(argc - 1, argv + 1, &f);
    if (ok && fflush(stdout) != 0 && errno != EPIPE)
        fail_run(&f, "cannot write to standard output: %s", strerror(errno));
    ranks_finish(&f);
    return f.exit_status;
}

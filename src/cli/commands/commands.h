/* The subcommands. Each takes the arguments after its name. */
#ifndef CLI_COMMANDS_COMMANDS_H
#define CLI_COMMANDS_COMMANDS_H

#include "base/failure.h"

bool command_run(int count, char **arguments, failure *f);
bool command_compare(int count, char **arguments, failure *f);
bool command_check(int count, char **arguments, failure *f);
bool command_criteria(int count, char **arguments, failure *f);

#endif

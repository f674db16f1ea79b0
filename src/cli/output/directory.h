/* The output directory, which holds the files of one run and never a mix of two. */
#ifndef CLI_OUTPUT_DIRECTORY_H
#define CLI_OUTPUT_DIRECTORY_H

#include "base/failure.h"

typedef struct directory {
    const char *path;
    int descriptor; /* Negative while closed. */
} directory;

#define DIRECTORY_CLOSED ((directory){NULL, -1})
/* A file has this ending until it is complete. */
#define PARTIAL_SUFFIX ".part"

/* Changes nothing: tells early whether directory_open() would refuse. */
bool directory_check(const char *path, bool force, failure *f);
/* Creates the directory and locks it against other runs. With force, removes an earlier run's
 * files; without, refuses them. The caller closes it, after a failure too. */
bool directory_open(const char *path, bool force, directory *dir, failure *f);
void directory_close(directory *dir);

#endif

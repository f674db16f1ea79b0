/* A directory that files are written to. Only the leading rank creates it and removes files. */
#ifndef IO_WRITERS_DIRECTORY_H
#define IO_WRITERS_DIRECTORY_H

#include "base/failure.h"

typedef struct directory {
    const char *path;
    int descriptor;             /* Negative while closed. */
    struct name_list *unsynced; /* The files that this rank has written since the last sync. */
} directory;

/* For the name of a file, without its directory. */
enum { NAME_ROOM = 256 };

#define DIRECTORY_CLOSED ((directory){NULL, -1, NULL})
/* A file has this ending until it is complete. */
#define PARTIAL_SUFFIX ".part"

/* Creates the directory and opens it, with no lock. The caller closes it, after a failure too. */
bool directory_enter(const char *path, directory *dir, failure *f);
void directory_close(directory *dir);

/* A file that is not there is no failure. */
bool directory_remove(const directory *dir, const char *name, failure *f);
bool directory_remove_partial(const directory *dir, const char *name, failure *f);

/* Notes a finished file, for directory_sync(). */
bool directory_note(const directory *dir, const char *name, failure *f);
/* Waits until the files noted on this rank, and their names, are on the disk. */
bool directory_sync(const directory *dir, failure *f);

#endif

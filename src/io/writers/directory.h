/* The output directory, which holds the files of one run and never a mix of two. Only the leading
 * rank lists and removes files. */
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
#define CHECKPOINT_NAME "checkpoint.bin"
#define HISTORY_NAME "history.csv"

/* A file with a name that runs write. */
typedef struct run_file {
    const char *name;
    int64_t step; /* Of a frame; -1 for any other file. */
    bool partial;
    bool piece; /* One rank's share of a frame. */
} run_file;

typedef bool (*file_visitor)(void *context, const directory *dir, const run_file *file, failure *f);

/* Changes nothing: tells early whether directory_open() would refuse. */
bool directory_check(const char *path, bool force, failure *f);
/* Creates the directory and locks it against other runs. With force, removes an earlier run's
 * files; without, refuses them. The caller closes it, after a failure too. */
bool directory_open(const char *path, bool force, directory *dir, failure *f);
void directory_close(directory *dir);

/* Refuses an input that a run in this directory would remove or replace. It may go by the allowed
 * name, if that is not NULL. */
bool directory_spare(const char *path, const char *input, const char *allowed, failure *f);
/* Creates the directory and opens it, with no lock. The caller closes it, after a failure too. */
bool directory_enter(const char *path, directory *dir, failure *f);
/* The two halves of directory_open(), without its refusal. */
bool directory_lock(const char *path, directory *dir, failure *f);
bool directory_clear(const directory *dir, failure *f);
/* Removes all of a run but its checkpoint, its history and the frames from before a step. */
bool directory_rewind(const directory *dir, int64_t step, failure *f);
bool directory_remove_partial(const directory *dir, const char *name, failure *f);
/* Hands each file of a run to a visitor, in no order, until it fails. */
bool directory_visit(const directory *dir, file_visitor visit, void *context, failure *f);

/* Notes a finished file, for directory_sync(). */
bool directory_note(const directory *dir, const char *name, failure *f);
/* Waits until the files noted on this rank, and their names, are on the disk. */
bool directory_sync(const directory *dir, failure *f);

/* Whether two paths, each from an open folder or AT_FDCWD, lead to one file. */
bool same_file(int first_folder, const char *first, int second_folder, const char *second);

#endif

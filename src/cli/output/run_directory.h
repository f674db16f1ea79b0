/* The output directory, which holds the files of one run and never a mix of two. Only the leading
 * rank lists and removes files. */
#ifndef CLI_OUTPUT_RUN_DIRECTORY_H
#define CLI_OUTPUT_RUN_DIRECTORY_H

#include "writers/directory.h"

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

/* Refuses an input that a run in this directory would remove or replace. It may go by the allowed
 * name, if that is not NULL. */
bool directory_spare(const char *path, const char *input, const char *allowed, failure *f);
/* The two halves of directory_open(), without its refusal. */
bool directory_lock(const char *path, directory *dir, failure *f);
bool directory_clear(const directory *dir, failure *f);
/* Removes all of a run but its checkpoint, its history and the frames from before a step. */
bool directory_rewind(const directory *dir, int64_t step, failure *f);
/* Hands each file of a run to a visitor, in no order, until it fails. */
bool directory_visit(const directory *dir, file_visitor visit, void *context, failure *f);

/* Whether two paths, each from an open folder or AT_FDCWD, lead to one file. */
bool same_file(int first_folder, const char *first, int second_folder, const char *second);

#endif

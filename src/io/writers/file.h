/* An output file, which appears under its name only when it is complete. */
#ifndef IO_WRITERS_FILE_H
#define IO_WRITERS_FILE_H

#include "writers/directory.h"

#include <stdio.h>

enum { OUTPUT_MAX_COLUMNS = 19 };

typedef struct output_file {
    FILE *stream;
    const directory *dir;
    const char *name;
    bool discarded; /* On a rank that leaves the file to the leading one. */
    char partial_name[NAME_ROOM];
} output_file;

/* In a run's directory, the name must be among those that run_directory.c lists. All ranks may
 * write the file alike, and what the leading one writes is kept. */
bool output_open(const directory *dir, const char *name, output_file *file, failure *f);
/* Opens a file that this rank alone writes. */
bool output_open_own(const directory *dir, const char *name, output_file *file, failure *f);
/* Closes the file. If it is complete and all was written, it gets its name; else it is removed. */
bool output_finish(output_file *file, bool complete, failure *f);
/* Gives the file its name now, so that what is flushed outlasts a failure. The caller closes the
 * stream. */
bool output_publish(output_file *file, failure *f);
/* Opens nameless space for writing the named file. The caller closes the stream. */
bool output_open_scratch(const directory *dir, const char *name, output_file *file, failure *f);

bool output_write(output_file *file, const void *bytes, size_t size, failure *f);
/* Appends a stretch of an open file. */
bool output_copy(output_file *file, int source, int64_t start, int64_t size, failure *f);
/* A failed write is reported by output_finish(). */
void output_print(output_file *file, const char *format, ...) PRINTF_LIKE(2);
/* Writes a row of numbers to 17 digits. Whole numbers up to 2^53 come out as such. */
bool output_row(output_file *file, const double *values, int count, failure *f);
/* Fails with the file's name and errno. */
bool fail_writing(const output_file *file, failure *f);

#endif

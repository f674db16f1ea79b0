/* A table to which every rank gives rows, in rising order, and which comes out in rising order. */
#ifndef CLI_OUTPUT_MERGE_H
#define CLI_OUTPUT_MERGE_H

#include "writers/file.h"

/* Starts zeroed but for the file and the number of columns, which is at least 4. */
typedef struct merger {
    output_file *file;
    int columns;
    int64_t count;
    double *rows;
} merger;

/* Rows are ordered by their first, third and fourth columns, in which no two are the same. The
 * second may be a break's time, which varies within a static step. */
bool merger_put(merger *m, const double *row, failure *f);
/* Writes the rest if this rank has given all its rows, and in any case releases the merger. */
bool merger_finish(merger *m, bool complete, failure *f);

#endif

/* The lines and fields of a text file, for every reader. */
#ifndef IO_MESH_SCANNER_H
#define IO_MESH_SCANNER_H

#include "base/decode.h"
#include "mesh/containers.h"
#include "mesh/mesh.h"

enum { SCANNER_LONGEST_LINE = 1 << 20 };

typedef struct scanner {
    const char *path;
    decoded content;
    size_t offset; /* Of the next line. */
    int line_number;
    const char *line; /* In content, so not terminated. */
    size_t line_length;
    char *scratch; /* Holds the fields. */
    size_t scratch_size;
    LIST(char *) fields;
    int64_t written_fields; /* With the empty ones at the end. */
    /* For '.' and ',': the first line to use it in a number, and whether it was ever sure to be a
     * decimal mark, as it is in 0.5 and is not in 1.500. */
    int mark_line[2];
    bool mark_sure[2];
    failure *f;
} scanner;

/* Loads the bytes, which decode_text() may then turn into text. Close it whatever the result. */
bool scanner_open(scanner *s, const mesh_source *source, failure *f);
void scanner_close(scanner *s);
void scanner_rewind(scanner *s);

/* Moves to the next line that is not blank. False at the end, and on a failure. */
bool scanner_next(scanner *s);
/* Whether the line starts with this, after any blanks and in any letter case. */
bool scanner_starts(const scanner *s, const char *prefix);
/* Drops the part of the line from this character on. */
void scanner_cut(scanner *s, char comment);
/* Cuts the line into trimmed, unquoted fields, without the empty ones at its end. The separator
 * ' ' stands for any run of blanks. A quote that never closes is an ordinary character. */
bool scanner_split(scanner *s, char separator);
/* Extends the line over the line breaks inside its quoted fields. */
bool scanner_join_quoted(scanner *s, char separator);

static inline bool scanner_ok(const scanner *s) {
    return s->f->exit_status == EXIT_DONE;
}

#define scanner_place(s) ((place){.source = (s)->path, .line = (s)->line_number, .column = 1})
#define fail_line(s, ...) fail_input((s)->f, &scanner_place(s), __VA_ARGS__)

#endif

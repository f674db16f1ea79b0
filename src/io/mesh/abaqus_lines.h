/* The keyword and data lines of an Abaqus input file and of the files that it includes. */
#ifndef IO_MESH_ABAQUS_LINES_H
#define IO_MESH_ABAQUS_LINES_H

#include "mesh/cloud.h"

enum { DEEPEST_INCLUDE = 8, MOST_INCLUDES = 1000, MOST_PARAMETERS = 32 };

typedef struct abaqus_keyword {
    char name[40]; /* In upper case and without blanks, as are the names of parameters. */
    struct {
        char name[24], value[LONGEST_SET_NAME + 1];
    } parameters[MOST_PARAMETERS];
    int parameter_count;
    place at;
} abaqus_keyword;

typedef struct abaqus_lines {
    cloud *c;
    scanner *top, *s; /* The file named in the deck, and the one being read. */
    scanner included[DEEPEST_INCLUDE];
    int depth, include_count;
    int64_t bytes;
    abaqus_keyword next; /* Read ahead by abaqus_data(), if pending. */
    bool pending;
} abaqus_lines;

/* Skips any data that is left. False at the end, and on a failure. */
bool abaqus_next_keyword(abaqus_lines *in, abaqus_keyword *keyword);
/* Splits the next data line into in->s->fields. False at a keyword too. */
bool abaqus_data(abaqus_lines *in);
/* Whether the present line ends with a comma. */
bool abaqus_continues(const abaqus_lines *in);
/* Goes on in the file that the keyword's INPUT names, and comes back at its end. */
bool abaqus_include(abaqus_lines *in, const abaqus_keyword *keyword);
void abaqus_lines_close(abaqus_lines *in);

/* The value, which is "" if the parameter stands alone, or NULL. */
const char *abaqus_parameter(const abaqus_keyword *keyword, const char *name);
/* Replaces the shortened names in a keyword line. Warns of parameters that are not known. */
bool abaqus_spell_out(abaqus_keyword *keyword, cloud *c);
/* These take normalised words. The first returns the word itself if it shortens no one keyword. */
const char *abaqus_full_keyword(const char *word);
bool abaqus_shortens(const char *word, const char *full);
/* Copies up to a '=', in upper case and without blanks. */
void abaqus_normalise(char *out, size_t room, const char *word);

#endif

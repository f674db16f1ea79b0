/* What the readers of Abaqus's keywords share. */
#ifndef IO_MESH_ABAQUS_READER_H
#define IO_MESH_ABAQUS_READER_H

#include "mesh/abaqus.h"
#include "mesh/abaqus_lines.h"

typedef struct abaqus_reader {
    abaqus_model model;
    abaqus_lines in;
    abaqus_keyword keyword;
    abaqus_scope *scope;
    frame system;
    bool in_assembly, by_meshio;
    failure *f;
} abaqus_reader;

#define fail_keyword(r, ...) fail_input((r)->f, &(r)->keyword.at, __VA_ARGS__)

/* A copy that lasts as long as the model; NULL for NULL, and on failure. */
const char *abaqus_keep(abaqus_reader *r, const char *word);
/* Such a copy of a parameter's value. It fails if the keyword has none. */
const char *abaqus_required(abaqus_reader *r, const char *parameter);
/* Starts the set that a parameter names. Entries go to the one that was started last. */
bool abaqus_start_set(abaqus_reader *r, const char *parameter, abaqus_set set);
bool abaqus_add_entry(abaqus_reader *r, abaqus_entry entry);
/* *NODE and *ELEMENT may name a set for what they define, and a file that holds it. */
bool abaqus_start_block(abaqus_reader *r, const char *parameter, bool of_vertices, bool *listed);
/* Reads the number that starts the line, and adds it to the block's set if that is listed. */
bool abaqus_read_new_id(abaqus_reader *r, id_map *ids, const char *kind, bool listed, int64_t *id);

/* These are in abaqus_elements.c. */

bool abaqus_read_elements(abaqus_reader *r);
/* Whether the data line could be the next of the elements that were read last. */
bool abaqus_continues_elements(const abaqus_reader *r);

#endif

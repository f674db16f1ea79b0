/* The sections and values of a Gmsh file, the same for ASCII and binary. In ASCII a record is a
 * line. After a failure every value is 0, so callers need only check now and then. */
#ifndef IO_MESH_GMSH_STREAM_H
#define IO_MESH_GMSH_STREAM_H

#include "mesh/scanner.h"

typedef struct gmsh_stream {
    scanner *s;
    bool binary_file;
    bool binary; /* For the next record: a binary file has text in it too. */
    char section[40];
    int64_t field;
} gmsh_stream;

/* Moves to the next section. False at the end, and on a failure. */
bool gmsh_section(gmsh_stream *g);
bool gmsh_section_is(const gmsh_stream *g, const char *name);
bool gmsh_section_end(gmsh_stream *g);
bool gmsh_section_skip(gmsh_stream *g);

bool gmsh_record(gmsh_stream *g);
bool gmsh_record_end(gmsh_stream *g);
int64_t gmsh_int(gmsh_stream *g, const char *what);
/* A size_t, so never negative. */
int64_t gmsh_size(gmsh_stream *g, const char *what);
double gmsh_real(gmsh_stream *g, const char *what);
void gmsh_skip_reals(gmsh_stream *g, int64_t count);

#endif

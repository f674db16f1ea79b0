/* Grid files: point lists and finite-element meshes, read as nodes with volumes and named sets. */
#ifndef IO_MESH_MESH_H
#define IO_MESH_MESH_H

#include "base/arena.h"
#include "base/failure.h"

#include <stddef.h>

typedef enum mesh_format {
    MESH_AUTOMATIC, /* From the content. */
    MESH_CSV,
    MESH_PERIDIGM,
    MESH_LAMMPS,
    MESH_GMSH,
    MESH_ABAQUS,
    MESH_EXODUS
} mesh_format;

/* In the order of mesh_format, and ending with NULL. */
extern const char *const mesh_format_names[];

typedef struct mesh_source {
    const char *path;
    const place *at;   /* Blamed if the file cannot be opened. May be NULL. */
    const void *bytes; /* If given, the content: path only labels it, and no file is opened. */
    size_t size;
} mesh_source;

/* A file that lists the nodes of one more set. */
typedef struct mesh_set_file {
    const char *name;
    mesh_source source;
} mesh_set_file;

typedef struct mesh_request {
    mesh_source source;
    mesh_format format;
    int dimension;
    double scale; /* Multiplies every length. 0 means that none was given. */
    const mesh_set_file *set_files;
    int set_file_count;
} mesh_request;

typedef struct mesh_set {
    const char *name;
    int64_t count;  /* May be 0. */
    int64_t *nodes; /* From 0, ascending, without repeats. */
} mesh_set;

/* What a set names of the surface. */
typedef struct mesh_faces {
    bool given;             /* False for a set of whole elements, which names no face. */
    int64_t count, *facets; /* Ascending, without repeats. */
    int64_t inner_count;    /* Faces that it names inside the body. */
} mesh_faces;

/* The free faces of a finite-element mesh, as pdbond_grid_create_mesh() takes them. */
typedef struct mesh_surface {
    int64_t count, *nodes; /* A list of points has none. */
    double *corners;
    mesh_faces *sets; /* For the mesh's first sets. Those from set files come after them. */
    int64_t set_count;
} mesh_surface;

enum { MESH_MAX_WARNINGS = 16 };

typedef struct mesh_warning {
    place at; /* For warn_at(&w->at, "%s", w->message). */
    char message[320];
} mesh_warning;

typedef struct mesh {
    mesh_format format;
    int64_t count;
    double *positions; /* [node][dimension] */
    double *volumes;
    bool volumes_are_areas; /* In 2D only: they have yet to be multiplied by the thickness. */
    mesh_set *sets;
    int64_t set_count;
    const char **set_names; /* In the order of sets, and ending with NULL. */
    mesh_surface surface;
    mesh_warning warnings[MESH_MAX_WARNINGS];
    int warning_count;
    arena memory;
} mesh;

/* After a failure the mesh is empty. Nothing in it points into the request. */
bool mesh_read(mesh *m, const mesh_request *request, failure *f);
/* Accepts a zeroed mesh. */
void mesh_free(mesh *m);

/* The set of this name, or else the only one that differs from it in letter case, or NULL. */
const mesh_set *mesh_find_set(const mesh *m, const char *name);

#endif

/* An Abaqus input file as it is written: parts, instances and sets, with nothing looked up yet,
 * since any of them may be used before it is defined. */
#ifndef IO_MESH_ABAQUS_H
#define IO_MESH_ABAQUS_H

#include "mesh/elements.h"
#include "mesh/frame.h"

/* What one *NSET, *ELSET or *SURFACE adds to a set. */
typedef struct abaqus_set {
    const char *name;
    const char *instance; /* Whose numbers these are, or NULL. */
    bool of_vertices, is_surface;
    bool from_elements; /* The entries are element sets, whose vertices are meant. */
    int64_t first, count;
    place at;
} abaqus_set;

typedef struct abaqus_entry {
    const char *name;          /* Of a set, or INSTANCE.NUMBER; NULL for numbers. */
    int64_t first, last, step; /* The step is 0 for a single number, which must then exist. */
    const char *source;
    int line;
    int face; /* Of a surface of elements. With FREE_FACES, only elements that have one count. */
} abaqus_entry;

/* A part, an instance or the top level: each has numbers of its own. */
typedef struct abaqus_scope {
    const char *name;
    const char *part; /* Of an instance, and otherwise NULL. */
    place at;
    frame placement;
    LIST(point) vertices;
    LIST(element) elements;
    index_list vertex_numbers, connectivity; /* Both hold the file's numbers. */
    id_map vertex_ids, element_ids;
    LIST(abaqus_set) sets;
    LIST(abaqus_entry) entries;
    /* Once placed: the scope that holds its mesh, and where that begins in the whole. */
    const struct abaqus_scope *meshed;
    int64_t first_vertex, first_element;
} abaqus_scope;

/* One *ELEMENT. An element's patch is the index of its block. */
typedef struct abaqus_block {
    const char *type;
    place at;
} abaqus_block;

typedef struct abaqus_model {
    LIST(abaqus_block) blocks;
    LIST(abaqus_scope) scopes;    /* The first is the top level. */
    named_lists parts, instances; /* Each has one member: its scope. */
    int64_t bytes;
    arena memory;
} abaqus_model;

/* Sets the shape, vertex_count and is_sheet of a type such as C3D8R. False if it is not known. */
bool abaqus_element_type(const char *name, element *e);
/* A word such as "cohesive" if the type is no solid matter, and otherwise NULL. */
const char *abaqus_other_family(const char *name);
/* The number of nodes that follows 2D or 3D in the name of such a type, or 0. */
int abaqus_stated_nodes(const char *name);
/* Rigid and surface elements, which converters also write for plain triangles. */
bool abaqus_is_facet(const char *name);
bool abaqus_is_axisymmetric(const char *name);
bool abaqus_assemble(abaqus_model *model, cloud *c);

#endif

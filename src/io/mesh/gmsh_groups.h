/* Gmsh's physical groups, and the entities through which format 4 assigns them. */
#ifndef IO_MESH_GMSH_GROUPS_H
#define IO_MESH_GMSH_GROUPS_H

#include "mesh/elements.h"
#include "mesh/gmsh_stream.h"

typedef struct gmsh_group {
    int64_t dimension, tag;
    const char *name; /* Or NULL. */
    index_list elements;
} gmsh_group;

/* What a file tells of its partitions. */
typedef struct gmsh_partitions {
    int64_t stated;    /* How many there are. Format 2 does not say. */
    index_list owners; /* Those that hold a piece of the mesh, with repeats. */
    bool has_ghosts;   /* In format 2: an element is also a ghost in another partition. */
} gmsh_partitions;

/* Starts zeroed. */
typedef struct gmsh_groups {
    LIST(gmsh_group) all;
    id_map by_tag;
    id_map entities;  /* To a place in lists. */
    index_list lists; /* For each entity: a count, and that many physical tags. */
    gmsh_partitions partitions;
    arena names;
} gmsh_groups;

/* One number for a group or an entity, whose tags repeat between dimensions. */
static inline int64_t gmsh_key(int64_t dimension, int64_t tag) {
    return 4 * tag + dimension;
}

bool gmsh_read_names(gmsh_groups *groups, gmsh_stream *g);
bool gmsh_read_entities(gmsh_groups *groups, gmsh_stream *g, bool partitioned);
/* Tag 0 is no group. */
bool gmsh_group_add(gmsh_groups *groups, int64_t dimension, int64_t tag, int64_t index, failure *f);
bool gmsh_note_owner(gmsh_partitions *p, int64_t partition, failure *f);
/* Refuses one file of a mesh that was saved as a file for each partition. Such a file keeps the
 * whole mesh's node numbers, so it has gaps in them. */
bool gmsh_check_whole(gmsh_partitions *p, bool numbering_has_gaps, cloud *c, const char *source);
bool gmsh_groups_to_sets(const gmsh_groups *groups, element_mesh *m, cloud *c, const char *source);
void gmsh_groups_release(gmsh_groups *groups);

#endif

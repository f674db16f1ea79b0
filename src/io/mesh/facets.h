/* The surface of a finite-element mesh, and the part of it that each set names. */
#ifndef IO_MESH_FACETS_H
#define IO_MESH_FACETS_H

#include "mesh/elements.h"

/* The body's elements at vertex v are around[start[v]] and those after it, up to start[v + 1]. */
typedef struct adjacency {
    int64_t *start, *around;
} adjacency;

/* Of these vertices, the one with the fewest elements. */
static inline int64_t rarest_vertex(const adjacency *a, const int64_t *vertices, int count) {
    int64_t rarest = vertices[0];
    for (int i = 1; i < count; i++)
        if (a->start[vertices[i] + 1] - a->start[vertices[i]] <
            a->start[rarest + 1] - a->start[rarest])
            rarest = vertices[i];
    return rarest;
}

static inline bool all_among(const int64_t *vertices, int count, const int64_t *others,
                             int other_count) {
    for (int i = 0; i < count; i++) {
        int k = 0;
        while (k < other_count && others[k] != vertices[i])
            k++;
        if (k == other_count)
            return false;
    }
    return true;
}

static inline bool element_holds(const element_mesh *m, int64_t index, const int64_t *vertices,
                                 int count) {
    const element *e = &m->elements.items[index];
    return all_among(vertices, count, m->connectivity.items + e->first, e->vertex_count);
}

/* Fills in the result's surface, given each element's node or -1. The cloud's sets must have been
 * made from the mesh's element sets and then from its vertex sets, in their order. */
bool facets_find(const element_mesh *m, cloud *c, const int64_t *node_of,
                 const adjacency *touching);

#endif

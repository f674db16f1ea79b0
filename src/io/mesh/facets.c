#include "mesh/facets.h"

#include <stdlib.h>
#include <string.h>

/* The different corners of an element's face, in turn. */
typedef struct face {
    int count;
    int64_t vertices[MOST_FACE_CORNERS];
} face;

typedef struct finder {
    const element_mesh *m;
    cloud *c;
    const int64_t *node_of;
    const adjacency *touching;
    LIST(face) facets;
    int64_t *first_facet; /* Of each node, and one more. */
    index_list chosen;    /* For the set at hand. */
} finder;

static face face_of(const element_mesh *m, int64_t index, int number) {
    const element *e = &m->elements.items[index];
    int corners[MOST_FACE_CORNERS];
    face found = {0};
    for (int k = 0, count = shape_face(e->kind, number, corners); k < count; k++) {
        int64_t vertex = m->connectivity.items[e->first + corners[k]];
        if (!all_among(&vertex, 1, found.vertices, found.count))
            found.vertices[found.count++] = vertex;
    }
    return found;
}

/* The node, other than `except`, of an element that has all these vertices; or -1. */
static int64_t holder_of(const finder *s, const int64_t *vertices, int count, int64_t except) {
    const adjacency *t = s->touching;
    int64_t rarest = rarest_vertex(t, vertices, count);
    for (int64_t k = t->start[rarest]; k < t->start[rarest + 1]; k++)
        if (s->node_of[t->around[k]] != except &&
            element_holds(s->m, t->around[k], vertices, count))
            return s->node_of[t->around[k]];
    return -1;
}

/* An element may be collapsed by nodes that only coincide. */
static bool has_area(const finder *s, const face *side) {
    const point *p = s->m->vertices.items;
    const int64_t *v = side->vertices;
    if (side->count < s->c->request->dimension)
        return false;
    point across = point_minus(p[v[side->count - 1]], p[v[side->count > 2]]);
    if (side->count == 2)
        return across.x[0] != 0 || across.x[1] != 0;
    point along = point_minus(p[v[2]], p[v[0]]), normal = point_cross(along, across);
    return point_dot(normal, normal) > 1e-24 * point_dot(along, along) * point_dot(across, across);
}

/* Nodes rise with their elements, and a repeated element has the node of an earlier one. */
static bool list_facets(finder *s) {
    for (int64_t i = 0, node = 0; i < s->m->elements.count; i++) {
        if (s->node_of[i] != node)
            continue;
        for (int k = 0; k < shape_faces(s->m->elements.items[i].kind); k++) {
            face side = face_of(s->m, i, k);
            if (holder_of(s, side.vertices, side.count, node) < 0 && has_area(s, &side) &&
                !list_push(s->facets, s->c->f, side))
                return false;
        }
        s->first_facet[++node] = s->facets.count;
    }
    return true;
}

static bool keep_facets(const finder *s) {
    mesh *result = s->c->result;
    mesh_surface *out = &result->surface;
    int dimension = s->c->request->dimension, each = 2 * (dimension - 1);
    double scale = s->c->request->scale ? s->c->request->scale : 1;
    size_t count = (size_t)s->facets.count;
    out->nodes = arena_array(&result->memory, count, sizeof *out->nodes, s->c->f);
    out->corners =
        arena_array(&result->memory, count, (size_t)(each * dimension) * sizeof(double), s->c->f);
    if (!out->nodes || !out->corners)
        return false;
    double *next = out->corners;
    for (int64_t node = 0; s->facets.items && out->count < s->facets.count; out->count++) {
        const face *side = &s->facets.items[out->count];
        while (s->first_facet[node + 1] <= out->count)
            node++;
        out->nodes[out->count] = node;
        for (int k = 0; k < each; k++)
            for (int axis = 0; axis < dimension; axis++)
                *next++ =
                    scale * s->m->vertices.items[side->vertices[k < side->count ? k : 2]].x[axis];
    }
    return true;
}

/* Chooses the facets of a node whose corners are all among some vertices; NULL is any. */
static bool choose(finder *s, int64_t node, const int64_t *vertices, int count, mesh_faces *set) {
    int64_t before = s->chosen.count;
    for (int64_t i = s->first_facet[node]; s->facets.items && i < s->first_facet[node + 1]; i++) {
        const face *side = &s->facets.items[i];
        if ((!vertices || all_among(side->vertices, side->count, vertices, count)) &&
            !list_push(s->chosen, s->c->f, i))
            return false;
    }
    set->inner_count += vertices && s->chosen.count == before;
    return true;
}

static bool choose_by_labels(finder *s, const index_list *labels, mesh_faces *set) {
    set->given = true;
    for (int64_t i = 0; i < labels->count; i++) {
        int64_t index = labels->items[i] / FACE_LABELS, node = s->node_of[index];
        int number = (int)(labels->items[i] % FACE_LABELS);
        if (node < 0 ||
            (number != FREE_FACES && number >= shape_faces(s->m->elements.items[index].kind)))
            continue;
        face side = number == FREE_FACES ? (face){0} : face_of(s->m, index, number);
        if (!choose(s, node, side.count ? side.vertices : NULL, side.count, set))
            return false;
    }
    return true;
}

static bool choose_by_elements(finder *s, const index_list *members, mesh_faces *set) {
    for (int64_t i = 0; i < members->count; i++) {
        const element *e = &s->m->elements.items[members->items[i]];
        if (s->node_of[members->items[i]] >= 0 || e->vertex_count == 0 || e->left_out)
            continue;
        const int64_t *corners = s->m->connectivity.items + e->first;
        int64_t node = shape_dimension(e->kind) == s->c->request->dimension - 1
                           ? holder_of(s, corners, shape_corners(e->kind), -1)
                           : -1;
        set->given = true;
        if (node >= 0 && !choose(s, node, corners, shape_corners(e->kind), set))
            return false;
    }
    return true;
}

static bool choose_by_vertices(finder *s, const index_list *members, const index_list *nodes,
                               mesh_faces *set) {
    set->given = true;
    for (int64_t n = 0; s->facets.items && n < nodes->count; n++)
        for (int64_t i = s->first_facet[nodes->items[n]]; i < s->first_facet[nodes->items[n] + 1];
             i++) {
            const face *side = &s->facets.items[i];
            int k = 0;
            while (k < side->count && index_list_has(members, side->vertices[k]))
                k++;
            if (k == side->count && !list_push(s->chosen, s->c->f, i))
                return false;
        }
    return true;
}

static bool choose_for_set(finder *s, int64_t index, mesh_faces *set) {
    const element_mesh *m = s->m;
    int64_t of_vertices = index - m->element_sets.all.count;
    if (of_vertices >= 0)
        return choose_by_vertices(s, &m->vertex_sets.all.items[of_vertices].members,
                                  &s->c->sets.all.items[index].members, set);
    const named_list *elements = &m->element_sets.all.items[index];
    int64_t labelled = named_find(&m->face_labels, elements->name);
    return (labelled < 0 ||
            choose_by_labels(s, &m->face_labels.all.items[labelled].members, set)) &&
           choose_by_elements(s, &elements->members, set);
}

static bool keep_sets(finder *s) {
    mesh *result = s->c->result;
    mesh_surface *out = &result->surface;
    out->set_count = s->c->sets.all.count;
    out->sets = arena_array(&result->memory, (size_t)out->set_count, sizeof *out->sets, s->c->f);
    for (int64_t i = 0; out->sets && i < out->set_count; i++) {
        mesh_faces *set = &out->sets[i];
        s->chosen.count = 0;
        if (!choose_for_set(s, i, set))
            return false;
        if (s->chosen.count == 0)
            continue;
        index_list_settle(&s->chosen);
        set->count = s->chosen.count;
        set->facets = arena_array(&result->memory, (size_t)set->count, sizeof(int64_t), s->c->f);
        if (!set->facets)
            return false;
        memcpy(set->facets, s->chosen.items, (size_t)set->count * sizeof(int64_t));
    }
    return out->sets != NULL;
}

bool facets_find(const element_mesh *m, cloud *c, const int64_t *node_of,
                 const adjacency *touching) {
    finder s = {.m = m, .c = c, .node_of = node_of, .touching = touching};
    s.first_facet = calloc((size_t)c->volumes.count + 1, sizeof *s.first_facet);
    bool ok =
        s.first_facet ? list_facets(&s) && keep_facets(&s) && keep_sets(&s) : fail_memory(c->f);
    free(s.first_facet);
    free(s.facets.items);
    free(s.chosen.items);
    return ok;
}

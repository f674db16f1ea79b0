#include "mesh/elements.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FREE_ENTRIES = 50 * 1000 * 1000, ENTRIES_PER_BYTE = 16 };

bool elements_spend(element_mesh *m, int64_t amount, const place *at, failure *f) {
    int64_t limit = FREE_ENTRIES + ENTRIES_PER_BYTE * m->bytes;
    m->spent += amount;
    return m->spent <= limit || fail_input(f, at,
                                           "the instances and sets expand to more than %" PRId64
                                           " entries, the limit for a file of this size",
                                           limit);
}

static bool check_dimension(const element_mesh *m, cloud *c, const char *source) {
    const element *top = NULL;
    for (const element *e = m->elements.items; e && e < m->elements.items + m->elements.count; e++)
        if (!e->left_out && (!top || shape_dimension(e->kind) > shape_dimension(top->kind)))
            top = e;
    int dimension = top ? shape_dimension(top->kind) : 0;
    if (dimension == c->request->dimension || (top && top->is_particle))
        return true;
    if (top && dimension == 3)
        return fail_input(c->f, &element_place(top),
                          "the model is 2D, but element %" PRId64 " is a solid; use model: 3d",
                          top->id);
    bool solid = c->request->dimension == 3;
    return fail_input(c->f, &(place){.source = source},
                      "the model is %dD, but the mesh has no %s elements%s", c->request->dimension,
                      solid ? "solid" : "plane",
                      c->result->format != MESH_GMSH ? ""
                      : solid ? "; mesh with gmsh -3, and put the volumes in a Physical Volume"
                              : "; mesh with gmsh -2, and put the surfaces in a Physical Surface");
}

void elements_sorted_corners(const element_mesh *m, const element *e, int64_t out[MOST_CORNERS]) {
    for (int i = 0; i < MOST_CORNERS; i++) {
        int64_t vertex =
            i < shape_corners(e->kind) ? m->connectivity.items[e->first + i] : INT64_MAX;
        int j = i;
        for (; j > 0 && out[j - 1] > vertex; j--)
            out[j] = out[j - 1];
        out[j] = vertex;
    }
}

/* The first element with the same corners, which may be this one, or -1 on failure. */
static int64_t original_of(const element_mesh *m, int64_t index, id_map *seen, failure *f) {
    int64_t mine[MOST_CORNERS], theirs[MOST_CORNERS];
    elements_sorted_corners(m, &m->elements.items[index], mine);
    uint64_t key = 0;
    for (int i = 0; i < MOST_CORNERS; i++)
        key = hash_mix(key ^ (uint64_t)mine[i]);
    for (int64_t other; (other = id_find(seen, (int64_t)key)) >= 0; key++) {
        elements_sorted_corners(m, &m->elements.items[other], theirs);
        if (memcmp(mine, theirs, sizeof mine) == 0)
            return other;
    }
    return id_add(seen, (int64_t)key, index, f) ? index : -1;
}

/* Refuses a plane element that is seen edge-on from z. Reading it would mean renaming the axes. */
static bool check_facing(cloud *c, const element *e, const point *corners) {
    point n = point_cross(point_minus(corners[2], corners[0]),
                          point_minus(corners[shape_corners(e->kind) - 1], corners[1]));
    if (!(fabs(n.x[2]) < 1e-6 * hypot(n.x[0], n.x[1])))
        return true;
    bool faces_y = fabs(n.x[1]) > fabs(n.x[0]);
    const char *gmsh = faces_y ? "Rotate {{1, 0, 0}, {0, 0, 0}, -Pi/2} { Surface{:}; }"
                               : "Rotate {{0, 1, 0}, {0, 0, 0}, Pi/2} { Surface{:}; }";
    const char *abaqus =
        faces_y ? "0, 0, 0, 1, 0, 0' and '0, 0, -1" : "0, 0, 0, 0, 0, -1' and '0, 1, 0";
    if (c->result->format == MESH_EXODUS)
        return fail_input(c->f, &element_place(e),
                          "element %" PRId64 " stands at right angles to the x-y plane, where a 2D "
                          "model lies; rotate the mesh into that plane",
                          e->id);
    bool is_gmsh = c->result->format == MESH_GMSH;
    return fail_input(
        c->f, &element_place(e),
        "element %" PRId64 " stands at right angles to the x-y plane, where a 2D model "
        "lies; rotate the mesh into that plane. From the %s plane, %s '%s' %s",
        e->id, faces_y ? "x-z" : "y-z", is_gmsh ? "add" : "put *SYSTEM with the lines",
        is_gmsh ? gmsh : abaqus, is_gmsh ? "to the .geo file" : "before *NODE");
}

/* A plane mesh may face either way, so there only a turn against its patch is an inversion. */
static bool add_node(const element_mesh *m, cloud *c, const element *e, id_map *turns) {
    const place at = element_place(e);
    if (e->is_particle)
        return cloud_add(c, m->vertices.items[m->connectivity.items[e->first]].x, e->volume, &at);
    point corners[MOST_CORNERS], centroid;
    double size = 0;
    for (int i = 0; i < shape_corners(e->kind); i++) {
        corners[i] = m->vertices.items[m->connectivity.items[e->first + i]];
        cloud_touch(c, corners[i].x, &at);
    }
    if (c->areas && !check_facing(c, e, corners))
        return false;
    shape_state state = shape_measure(e->kind, corners, &size, &centroid);
    if (state == SHAPE_COLLAPSED)
        return fail_input(c->f, &at, "element %" PRId64 " has no %s", e->id,
                          c->areas ? "area in the x-y plane" : "volume");
    if (state == SHAPE_TANGLED)
        return fail_input(c->f, &at,
                          "element %" PRId64 " folds over itself; check the order of its nodes",
                          e->id);
    int64_t mirrored = c->areas ? id_find(turns, e->patch) : 0;
    if (mirrored < 0 && !id_add(turns, e->patch, size < 0, c->f))
        return false;
    if (mirrored >= 0 && mirrored != (size < 0))
        return fail_input(c->f, &at, "element %" PRId64 " is inverted: %s", e->id,
                          c->areas ? "its nodes turn the other way from those before it"
                                   : "its volume is negative; check the order of its nodes");
    return cloud_add(c, centroid.x, fabs(size), &at);
}

static bool add_nodes(const element_mesh *m, cloud *c, int64_t *node_of, bool quiet) {
    id_map seen = {0}, turns = {0};
    bool ok = true;
    for (int64_t i = 0; ok && i < m->elements.count; i++) {
        const element *e = &m->elements.items[i];
        node_of[i] = -1;
        if (!element_in_body(e, c->request->dimension))
            continue;
        int64_t original = original_of(m, i, &seen, c->f);
        ok = original >= 0 && (original != i || add_node(m, c, e, &turns));
        if (ok)
            node_of[i] = original == i ? c->volumes.count - 1 : node_of[original];
        if (ok && original != i && !quiet) {
            cloud_warn(c, &element_place(e),
                       "element %" PRId64 " has the corners of element %" PRId64
                       "; such repeats count once",
                       e->id, m->elements.items[original].id);
            quiet = true;
        }
    }
    free(seen.slots);
    free(turns.slots);
    return ok;
}

bool elements_to_cloud(element_mesh *m, cloud *c, const char *source, bool repeats_expected) {
    if (!check_dimension(m, c, source))
        return false;
    int64_t particles = 0;
    for (int64_t i = 0; i < m->elements.count; i++)
        particles += m->elements.items[i].is_particle;
    c->areas = c->request->dimension == 2 && particles < m->elements.count;
    if (c->areas && particles > 0)
        return fail_input(c->f, &(place){.source = source},
                          "a 2D mesh cannot mix circles or spheres, which have volumes, with "
                          "elements that have areas");
    int64_t *node_of = calloc((size_t)m->elements.count + 1, sizeof *node_of);
    if (!node_of)
        return fail_memory(c->f);
    bool ok = add_nodes(m, c, node_of, repeats_expected) && elements_select(m, c, node_of, source);
    free(node_of);
    if (particles > 0)
        c->result->surface = (mesh_surface){0};
    return ok;
}

void elements_release(element_mesh *m) {
    free(m->vertices.items);
    free(m->elements.items);
    free(m->connectivity.items);
    named_release(&m->element_sets);
    named_release(&m->vertex_sets);
    named_release(&m->face_labels);
}

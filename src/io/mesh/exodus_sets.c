/* The node sets and side sets of an Exodus II file. They count nodes and elements in the order of
 * the file, whatever numbers its maps give them. */
#include "mesh/exodus.h"

#include <inttypes.h>
#include <stdlib.h>

/* A shell's first sides are its top and bottom, and then come its edges. */
enum { SHEET_FACES = 2 };

/* The members of a set that is not empty, counted from 0. NULL on failure. */
static int64_t *read_members(exodus *x, const exodus_group *g, const char *stem, const char *noun,
                             int64_t limit) {
    int64_t *members = netcdf_integers(&x->file, exodus_key(stem, g), g->count, 0);
    for (int64_t i = 0; members && i < g->count; i++) {
        if (members[i] < 1 || members[i] > limit) {
            fail_exodus(x, "%s lists %s %" PRId64 ", but the %ss count from 1 to %" PRId64,
                        g->title, noun, members[i], noun, limit);
            free(members);
            return NULL;
        }
        members[i]--;
    }
    return members;
}

static bool read_node_set(exodus *x, const exodus_group *g) {
    int64_t *members = g->count ? read_members(x, g, "node_ns", "node", x->m.vertices.count) : NULL;
    bool ok = (members || !g->count) && exodus_fill(x, &x->m.vertex_sets, g, members);
    free(members);
    return ok;
}

typedef struct side_set {
    int64_t *elements, *sides;
} side_set;

/* With three coordinates, Exodus numbers the sides of a plain triangle as a shell's, from 1 to 5.
 * Some programs still number its edges from 1 to 3. */
static bool has_two_numberings(const exodus *x, const element *e) {
    return e->kind == SHAPE_TRIANGLE && !e->is_sheet && x->axes == 3 &&
           x->c->request->dimension == 2;
}

/* Only a side 4 or 5 tells which numbering was meant. */
static bool triangles_are_shells(exodus *x, const side_set *sets) {
    const exodus_groups *groups = &x->groups[EXODUS_SIDE_SET];
    const exodus_group *doubtful = NULL;
    for (int64_t k = 0; k < groups->count; k++)
        for (int64_t i = 0; sets[k].sides && i < groups->items[k].count; i++) {
            if (!has_two_numberings(x, &x->m.elements.items[sets[k].elements[i]]))
                continue;
            if (sets[k].sides[i] > 3)
                return true;
            doubtful = doubtful ? doubtful : &groups->items[k];
        }
    if (doubtful)
        cloud_warn(x->c, &x->file.at,
                   "sides 1 to 3 of the triangles in %s were taken for their edges, but with three "
                   "coordinates they may be a shell's top, bottom and first edge; export the mesh "
                   "in 2D",
                   doubtful->title);
    return false;
}

/* Turns Exodus's numbers of sides into labels of faces. */
static bool label_sides(exodus *x, const exodus_group *g, const side_set *set,
                        bool shell_triangles) {
    static const int face_of_side[][6] = {
        [SHAPE_TRIANGLE] = {0, 1, 2},       [SHAPE_QUADRILATERAL] = {0, 1, 2, 3},
        [SHAPE_TETRAHEDRON] = {1, 2, 3, 0}, [SHAPE_PYRAMID] = {1, 2, 3, 4, 0},
        [SHAPE_WEDGE] = {2, 3, 4, 0, 1},    [SHAPE_HEXAHEDRON] = {2, 3, 4, 5, 0, 1}};
    bool lists_edges = false, lists_sheet_faces = false;
    for (int64_t i = 0; set->sides && i < g->count; i++) {
        const element *e = &x->m.elements.items[set->elements[i]];
        int skipped =
            e->is_sheet || (shell_triangles && has_two_numberings(x, e)) ? SHEET_FACES : 0;
        int64_t side = set->sides[i];
        /* A sphere has no sides, and a shell on a solid is itself the face. */
        bool has_sides = shape_dimension(e->kind) == x->c->request->dimension;
        if (has_sides && (side < 1 || side > skipped + shape_faces(e->kind)))
            return fail_exodus(x,
                               "%s lists side %" PRId64 " of element %" PRId64
                               ", whose sides count from 1 to %d",
                               g->title, side, e->id, skipped + shape_faces(e->kind));
        int face =
            !has_sides || side <= skipped ? NO_FACE : face_of_side[e->kind][side - skipped - 1];
        set->sides[i] = set->elements[i] * FACE_LABELS + face;
        lists_edges |= face != NO_FACE;
        lists_sheet_faces |= has_sides && face == NO_FACE;
    }
    if (lists_edges && lists_sheet_faces)
        cloud_warn(x->c, &x->file.at,
                   "%s lists the top or bottom of a shell (side 1 or 2), which carries no load in "
                   "a 2D model; a shell's edges count from 3",
                   g->title);
    return true;
}

static bool read_side_sets(exodus *x) {
    const exodus_groups *groups = &x->groups[EXODUS_SIDE_SET];
    side_set *sets = calloc((size_t)groups->count + 1, sizeof *sets);
    if (!sets)
        return fail_memory(x->f);
    bool ok = true;
    for (int64_t k = 0; ok && k < groups->count; k++) {
        const exodus_group *g = &groups->items[k];
        ok = g->count == 0 ||
             ((sets[k].elements = read_members(x, g, "elem_ss", "element", x->m.elements.count)) &&
              (sets[k].sides = netcdf_integers(&x->file, exodus_key("side_ss", g), g->count, 0)));
    }
    bool shell_triangles = ok && triangles_are_shells(x, sets);
    for (int64_t k = 0; k < groups->count; k++) {
        const exodus_group *g = &groups->items[k];
        ok = ok && label_sides(x, g, &sets[k], shell_triangles) &&
             exodus_fill(x, &x->m.element_sets, g, sets[k].elements) &&
             exodus_fill(x, &x->m.face_labels, g, sets[k].sides);
        free(sets[k].elements);
        free(sets[k].sides);
    }
    free(sets);
    return ok;
}

bool exodus_read_sets(exodus *x) {
    const exodus_groups *groups = &x->groups[EXODUS_NODE_SET];
    for (int64_t i = 0; i < groups->count; i++)
        if (!read_node_set(x, &groups->items[i]))
            return false;
    return read_side_sets(x);
}

/* The element blocks of an Exodus II file. Its elements order their corners as ours do. */
#include "mesh/exodus.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_VERTICES = 1000 }; /* Of one element. */

typedef struct block {
    const exodus_group *group;
    char type[64];
    int64_t vertex_count;
    shape kind;
    bool is_sheet;
} block;

/* Whether the type is one of these words, followed by nothing but its number of nodes. */
static bool type_among(const char *type, const char *words) {
    size_t length = strcspn(type, "0123456789 ");
    if (type[length + strspn(type + length, "0123456789 ")])
        return false;
    for (size_t size = 0; *words; words += size + (words[size] == ' '))
        if ((size = strcspn(words, " ")) == length && strncasecmp(words, type, length) == 0)
            return true;
    return false;
}

static bool find_shape(const exodus *x, block *b) {
    static const char *const types[] = {[SHAPE_POINT] = "SPHERE CIRCLE",
                                        [SHAPE_LINE] = "BAR BEAM TRUSS ROD LINE EDGE",
                                        [SHAPE_TRIANGLE] = "TRI TRIANGLE TRISHELL",
                                        [SHAPE_QUADRILATERAL] = "QUAD QUADRILATERAL SHELL",
                                        [SHAPE_TETRAHEDRON] = "TET TETRA TETRAHEDRON",
                                        [SHAPE_PYRAMID] = "PYRAMID PYRA",
                                        [SHAPE_WEDGE] = "WEDGE",
                                        [SHAPE_HEXAHEDRON] = "HEX HEXAHEDRON"};
    size_t kind = 0;
    while (kind < sizeof types / sizeof *types && !type_among(b->type, types[kind]))
        kind++;
    if (kind == sizeof types / sizeof *types)
        return false;
    b->kind = (shape)kind;
    int64_t n = b->vertex_count;
    bool shell = type_among(b->type, "SHELL");
    if (shell && (x->axes == 2 ? n < 4 : n == 2))
        b->kind = SHAPE_LINE;
    else if (shell && (n == 3 || n == 6 || n == 7))
        b->kind = SHAPE_TRIANGLE;
    /* As in the Exodus library, a SHELL has a top and a bottom in a flat file too. */
    b->is_sheet = shell || (x->axes == 3 && type_among(b->type, "TRISHELL"));
    return true;
}

static bool read_type(exodus *x, block *b) {
    const exodus_group *g = b->group;
    const char *connect = exodus_key("connect", g);
    bool by_faces =
        !netcdf_has(&x->file, connect) && netcdf_has(&x->file, exodus_key("facconn", g));
    netcdf_attribute(&x->file, connect, "elem_type", b->type, sizeof b->type);
    b->vertex_count = netcdf_length(&x->file, exodus_key("num_nod_per_el", g));
    if (by_faces || type_among(b->type, "NSIDED NFACED"))
        return fail_exodus(x,
                           "%s holds arbitrary polygons or polyhedra; mesh it with standard "
                           "elements",
                           g->title);
    if (!*b->type)
        return fail_exodus(x, "%s has no element type (%s:elem_type)", g->title, connect);
    if (!find_shape(x, b))
        return fail_exodus(x, "%s has the unknown element type '%s'", g->title, b->type);
    if (b->vertex_count < shape_corners(b->kind) ||
        b->vertex_count > (b->kind == SHAPE_POINT ? 1 : MOST_VERTICES))
        return fail_exodus(x, "the %s elements of %s cannot have %" PRId64 " nodes each", b->type,
                           g->title, b->vertex_count);
    return true;
}

/* The attribute named volume, or else the second, which Peridigm takes whatever its name. -1 on
 * failure. */
static int64_t volume_attribute(exodus *x, const block *b, int64_t count) {
    const char **names = exodus_read_names(x, exodus_key("attrib_name", b->group), count);
    if (!names)
        return -1;
    for (int64_t i = 0; i < count; i++)
        if (strcasecmp(names[i], "volume") == 0)
            return i;
    if (count < 2) {
        fail_exodus(x,
                    "the %s elements of %s have no volume; give them two attributes, the radius "
                    "and the volume",
                    b->type, b->group->title);
        return -1;
    }
    if (count > 2 || *names[1])
        cloud_warn(x->c, &x->file.at,
                   "no attribute of %s is named 'volume', so the second of its %" PRId64
                   " was taken for that, as in Peridigm",
                   b->group->title, count);
    return 1;
}

static bool read_volumes(exodus *x, const block *b, element *elements) {
    const exodus_group *g = b->group;
    int64_t count = netcdf_length(&x->file, exodus_key("num_att_in_blk", g));
    double *values =
        count ? netcdf_reals(&x->file, exodus_key("attrib", g), g->count, count) : NULL;
    int64_t column = values || !count ? volume_attribute(x, b, count) : -1;
    bool ok = values && column >= 0;
    for (int64_t i = 0; ok && i < g->count; i++) {
        elements[i].volume = values[i * count + column];
        if (!(elements[i].volume > 0))
            ok = fail_exodus(x, "the volume of element %" PRId64 " in %s must be positive, got %g",
                             elements[i].id, g->title, elements[i].volume);
    }
    free(values);
    return ok;
}

static bool add_element(exodus *x, const block *b, int64_t id, const int64_t *vertices) {
    element_mesh *m = &x->m;
    const element e = {.id = id,
                       .first = m->connectivity.count,
                       .patch = b->group->number,
                       .source = x->file.at.source,
                       .vertex_count = (int)b->vertex_count,
                       .kind = b->kind,
                       .is_sheet = b->is_sheet,
                       .is_particle = b->kind == SHAPE_POINT};
    for (int k = 0; k < e.vertex_count; k++) {
        if (vertices[k] < 1 || vertices[k] > m->vertices.count)
            return fail_exodus(x,
                               "element %" PRId64 " in %s lists node %" PRId64
                               ", but the nodes count from 1 to %" PRId64,
                               id, b->group->title, vertices[k], m->vertices.count);
        if (!list_push(m->connectivity, x->f, vertices[k] - 1))
            return false;
    }
    return list_push(m->elements, x->f, e);
}

/* The ids are the numbers that the user knows the elements by, and serve only in messages. */
static bool read_block(exodus *x, block *b, const int64_t *ids) {
    const exodus_group *g = b->group;
    if (g->count == 0)
        return exodus_fill(x, &x->m.element_sets, g, NULL);
    if (!read_type(x, b))
        return false;
    int64_t first = x->m.elements.count;
    int64_t *rows = netcdf_integers(&x->file, exodus_key("connect", g), g->count, b->vertex_count);
    bool ok = rows != NULL;
    for (int64_t i = 0; ok && i < g->count; i++) {
        ok = add_element(x, b, ids ? ids[first + i] : first + i + 1, rows + i * b->vertex_count);
        rows[i] = first + i; /* The rows that have been read make room for the block's members. */
    }
    ok = ok && exodus_fill(x, &x->m.element_sets, g, rows) &&
         (b->kind != SHAPE_POINT || read_volumes(x, b, x->m.elements.items + first));
    free(rows);
    return ok;
}

/* Beside plane elements alone they are edges, and a 3D model is refused for its lack of solids. */
static bool check_beams(exodus *x, const block *beams) {
    bool has_body = false, has_planes = false;
    for (int64_t i = 0; i < x->m.elements.count; i++) {
        has_body |= element_in_body(&x->m.elements.items[i], 3);
        has_planes |= shape_dimension(x->m.elements.items[i].kind) == 2;
    }
    return x->c->request->dimension == 2 || (has_planes && !has_body) ||
           fail_exodus(x,
                       "%s holds beams or bars (%s), which have no volume; export the mesh "
                       "without it",
                       beams->group->title, beams->type);
}

bool exodus_read_blocks(exodus *x) {
    const exodus_groups *blocks = &x->groups[EXODUS_BLOCK];
    int64_t total = netcdf_length(&x->file, "num_elem"), left = total;
    for (int64_t i = 0; left >= 0 && i < blocks->count; i++)
        left -= blocks->items[i].count;
    if (left != 0)
        return fail_exodus(x, "the blocks hold %s elements than the file's count of %" PRId64,
                           left > 0 ? "fewer" : "more", total);
    if (total == 0)
        return fail_exodus(x, "the mesh has no elements; put the body in an element block");
    bool numbered = netcdf_has(&x->file, "elem_num_map");
    int64_t *ids = numbered ? netcdf_integers(&x->file, "elem_num_map", total, 0) : NULL;
    bool ok = ids || !numbered;
    block beams = {0};
    for (int64_t i = 0; ok && i < blocks->count; i++) {
        block b = {.group = &blocks->items[i]};
        ok = read_block(x, &b, ids);
        if (b.kind == SHAPE_LINE && !beams.group)
            beams = b;
    }
    free(ids);
    return ok && (!beams.group || check_beams(x, &beams));
}

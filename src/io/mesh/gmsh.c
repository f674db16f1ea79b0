/* Gmsh's MSH formats 2 and 4.1, as in the section "MSH file format" of its manual. */
#include "mesh/gmsh_groups.h"
#include "mesh/readers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct gmsh {
    cloud *c;
    gmsh_stream in;
    gmsh_groups groups;
    element_mesh m;
    id_map vertex_ids, element_ids;
    int version; /* 2 or 4, and 0 before $MeshFormat. */
    bool has_elements;
} gmsh;

typedef struct element_type {
    shape kind;
    int vertex_count;
} element_type;

static const element_type types[] = {
    [1] = {SHAPE_LINE, 2},           [2] = {SHAPE_TRIANGLE, 3},      [3] = {SHAPE_QUADRILATERAL, 4},
    [4] = {SHAPE_TETRAHEDRON, 4},    [5] = {SHAPE_HEXAHEDRON, 8},    [6] = {SHAPE_WEDGE, 6},
    [7] = {SHAPE_PYRAMID, 5},        [8] = {SHAPE_LINE, 3},          [9] = {SHAPE_TRIANGLE, 6},
    [10] = {SHAPE_QUADRILATERAL, 9}, [11] = {SHAPE_TETRAHEDRON, 10}, [12] = {SHAPE_HEXAHEDRON, 27},
    [13] = {SHAPE_WEDGE, 18},        [14] = {SHAPE_PYRAMID, 14},     [15] = {SHAPE_POINT, 1},
    [16] = {SHAPE_QUADRILATERAL, 8}, [17] = {SHAPE_HEXAHEDRON, 20},  [18] = {SHAPE_WEDGE, 15},
    [19] = {SHAPE_PYRAMID, 13}};

static bool find_type(gmsh *g, int64_t number, element_type *type) {
    if (!scanner_ok(g->in.s) || number < 1 || number >= (int64_t)(sizeof types / sizeof *types))
        return fail_line(
            g->in.s, "element type %" PRId64 " is not supported; mesh with order 1 or 2", number);
    *type = types[number];
    return true;
}

static int64_t read_id(gmsh *g, const char *what) {
    return g->version == 2 ? gmsh_int(&g->in, what) : gmsh_size(&g->in, what);
}

static bool read_new_id(gmsh *g, id_map *ids, const char *kind, int64_t *id) {
    scanner *s = g->in.s;
    *id = read_id(g, "the number");
    if (id_find(ids, *id) >= 0)
        return fail_line(s, "%s %" PRId64 " is defined twice", kind, *id);
    return scanner_ok(s) && id_add(ids, *id, (int64_t)ids->count, s->f);
}

static bool read_position(gmsh *g) {
    point p;
    for (int axis = 0; axis < 3; axis++)
        p.x[axis] = gmsh_real(&g->in, (const char *[]){"x", "y", "z"}[axis]);
    return scanner_ok(g->in.s) && list_push(g->m.vertices, g->in.s->f, p);
}

static bool read_vertices_of(gmsh *g, int64_t id, element_type type, int64_t entity) {
    scanner *s = g->in.s;
    element e = {.id = id,
                 .first = g->m.connectivity.count,
                 .patch = entity,
                 .source = s->path,
                 .line = s->line_number,
                 .vertex_count = type.vertex_count,
                 .kind = type.kind};
    for (int i = 0; i < type.vertex_count; i++) {
        int64_t number = read_id(g, "a node of the element");
        int64_t vertex = id_find(&g->vertex_ids, number);
        if (vertex < 0)
            return fail_line(s, "element %" PRId64 " uses node %" PRId64 ", which is not defined",
                             id, number);
        if (!list_push(g->m.connectivity, s->f, vertex))
            return false;
    }
    return gmsh_record_end(&g->in) && list_push(g->m.elements, s->f, e);
}

/* In format 2 the count is text, even in a binary file. */
static int64_t read_count_2(gmsh_stream *in) {
    in->binary = false;
    int64_t count = gmsh_record(in) ? gmsh_size(in, "the count") : 0;
    gmsh_record_end(in);
    in->binary = in->binary_file;
    return count;
}

static bool read_nodes_2(gmsh *g, bool parametric) {
    gmsh_stream *in = &g->in;
    for (int64_t count = read_count_2(in), id = 0; count > 0; count--) {
        if (!gmsh_record(in) || !read_new_id(g, &g->vertex_ids, "node", &id) || !read_position(g))
            return false;
        if (parametric) {
            int64_t dimension = gmsh_int(in, "the dimension");
            gmsh_int(in, "the entity");
            gmsh_skip_reals(in, dimension == 1 || dimension == 2 ? dimension : 0);
        }
        gmsh_record_end(in);
    }
    return scanner_ok(in->s) && gmsh_section_end(in);
}

/* A binary file gives the type and the number of tags once for a run of elements. */
static bool read_elements_2(gmsh *g) {
    gmsh_stream *in = &g->in;
    int64_t number = 0, run = 0, tag_count = 0, id = 0;
    for (int64_t count = read_count_2(in); count > 0; count--, run--) {
        if (in->binary && run == 0) {
            number = gmsh_int(in, "the type");
            run = gmsh_int(in, "the number of elements");
            tag_count = gmsh_int(in, "the number of tags");
            if (run < 1 || run > count)
                return fail_line(in->s, "the blocks of $Elements do not add up to its count");
        }
        if (!gmsh_record(in) || !read_new_id(g, &g->element_ids, "element", &id))
            return false;
        if (!in->binary) {
            number = gmsh_int(in, "the type");
            tag_count = gmsh_size(in, "the number of tags");
        }
        /* Physical, elementary, the number of partitions, the owner, and any other. */
        int64_t tags[5] = {0};
        for (int64_t i = 0; i < tag_count && scanner_ok(in->s); i++)
            tags[i < 4 ? i : 4] = gmsh_int(in, "a tag");
        if (tags[2] == tag_count - 3 && tags[3] > 0) {
            gmsh_note_owner(&g->groups.partitions, tags[3], in->s->f);
            g->groups.partitions.has_ghosts |= tags[4] < 0;
        }
        element_type type = {0};
        if (!find_type(g, number, &type) || !read_vertices_of(g, id, type, tags[1]) ||
            !gmsh_group_add(&g->groups, shape_dimension(type.kind), tags[0],
                            g->m.elements.count - 1, in->s->f))
            return false;
    }
    return scanner_ok(in->s) && gmsh_section_end(in);
}

typedef struct block {
    int64_t dimension, entity, variant, count;
} block;

static bool read_node_block(gmsh *g, block b) {
    gmsh_stream *in = &g->in;
    for (int64_t i = 0, id = 0; i < b.count; i++)
        if (!gmsh_record(in) || !read_new_id(g, &g->vertex_ids, "node", &id) ||
            !gmsh_record_end(in))
            return false;
    for (int64_t i = 0; i < b.count && gmsh_record(in) && read_position(g); i++) {
        gmsh_skip_reals(in, b.variant && b.dimension < 3 ? b.dimension : 0);
        gmsh_record_end(in);
    }
    return scanner_ok(in->s);
}

static bool read_element_block(gmsh *g, block b) {
    gmsh_stream *in = &g->in;
    element_type type = {0};
    if (!find_type(g, b.variant, &type))
        return false;
    int64_t list = id_find(&g->groups.entities, gmsh_key(b.dimension, b.entity));
    if (list < 0 && g->groups.entities.count > 0)
        return fail_line(in->s, "entity %" PRId64 " of dimension %" PRId64 " is not in $Entities",
                         b.entity, b.dimension);
    const int64_t *tags = list < 0 ? (const int64_t[]){0} : g->groups.lists.items + list;
    for (int64_t i = 0, id = 0; i < b.count; i++) {
        if (!gmsh_record(in) || !read_new_id(g, &g->element_ids, "element", &id) ||
            !read_vertices_of(g, id, type, b.entity) ||
            !elements_spend(&g->m, tags[0], &scanner_place(in->s), in->s->f))
            return false;
        for (int64_t k = 1; k <= tags[0]; k++)
            if (!gmsh_group_add(&g->groups, b.dimension, tags[k], g->m.elements.count - 1,
                                in->s->f))
                return false;
    }
    return true;
}

static bool read_blocks_4(gmsh *g, bool (*read_block)(gmsh *, block)) {
    gmsh_stream *in = &g->in;
    gmsh_record(in);
    const place header = scanner_place(in->s);
    int64_t blocks = gmsh_size(in, "the number of blocks"), promised = gmsh_size(in, "the count");
    int64_t found = 0;
    gmsh_size(in, "the smallest tag");
    gmsh_size(in, "the largest tag");
    for (gmsh_record_end(in); blocks > 0 && gmsh_record(in); blocks--) {
        block b;
        b.dimension = gmsh_int(in, "the entity's dimension");
        b.entity = gmsh_int(in, "the entity's tag");
        b.variant = gmsh_int(in, "the block's type");
        b.count = gmsh_size(in, "the block's count");
        if (b.dimension < 0 || b.dimension > 3)
            return fail_line(in->s, "expected a dimension from 0 to 3, got %" PRId64, b.dimension);
        if (!gmsh_record_end(in) || !read_block(g, b))
            return false;
        found += b.count;
    }
    return scanner_ok(in->s) && gmsh_section_end(in) &&
           (found == promised ||
            fail_input(in->s->f, &header, "$%s has a count of %" PRId64 ", but holds %" PRId64,
                       in->section, promised, found));
}

static bool read_format(gmsh *g) {
    gmsh_stream *in = &g->in;
    in->binary = false;
    double version = gmsh_record(in) ? gmsh_real(in, "the version") : 0;
    bool binary = gmsh_int(in, "the file type") != 0;
    int64_t size = gmsh_int(in, "the data size");
    in->s->mark_line[0] = 0;
    g->version = version >= 2 && version < 3 ? 2 : version == 4.1 ? 4 : 0;
    if (!gmsh_record_end(in) || !g->version)
        return fail_line(in->s, "MSH format %g is not supported; save with -format msh41 or msh22",
                         version);
    in->binary = in->binary_file;
    if (binary != in->binary_file || (binary && (size != 8 || gmsh_int(in, "one") != 1)))
        return fail_line(in->s, "this binary file was altered, or comes from another kind of "
                                "machine; save it as ASCII");
    return gmsh_section_end(in);
}

static bool read_section(gmsh *g) {
    gmsh_stream *in = &g->in;
    bool old = g->version == 2, partitioned = gmsh_section_is(in, "PartitionedEntities");
    bool elements = gmsh_section_is(in, "Elements"), nodes = gmsh_section_is(in, "Nodes");
    if (gmsh_section_is(in, "MeshFormat"))
        return read_format(g);
    if (!g->version && (nodes || elements || gmsh_section_is(in, "NOD")))
        return fail_line(in->s, "$MeshFormat is missing; save with -format msh41 or msh22");
    if (gmsh_section_is(in, "PhysicalNames"))
        return gmsh_read_names(&g->groups, in);
    if (!old && (partitioned || gmsh_section_is(in, "Entities")))
        return g->has_elements ? fail_line(in->s, "$%s must come before $Elements", in->section)
                               : gmsh_read_entities(&g->groups, in, partitioned) &&
                                     (!partitioned || gmsh_check_whole(&g->groups.partitions, false,
                                                                       g->c, in->s->path));
    if (nodes || (old && gmsh_section_is(in, "ParametricNodes")))
        return old ? read_nodes_2(g, !nodes) : read_blocks_4(g, read_node_block);
    g->has_elements |= elements;
    if (elements)
        return old ? read_elements_2(g) : read_blocks_4(g, read_element_block);
    return gmsh_section_skip(in);
}

bool gmsh_is_binary(const decoded *content) {
    const char *c = content->data;
    if (strncmp(c, "$MeshFormat", 11) != 0)
        return false;
    c += 11 + strspn(c + 11, "\r\n0123456789.");
    return strncmp(c, " 1 ", 3) == 0;
}

static bool numbering_has_gaps(const id_map *ids) {
    size_t next = 1;
    while (id_find(ids, (int64_t)next) >= 0)
        next++;
    return next <= ids->count;
}

bool gmsh_read(cloud *c, scanner *s) {
    gmsh g = {.c = c,
              .in = {.s = s, .binary_file = gmsh_is_binary(&s->content)},
              .m = {.bytes = (int64_t)s->content.size}};
    bool ok = true;
    while (ok && gmsh_section(&g.in))
        ok = read_section(&g);
    ok = ok && scanner_ok(s) &&
         (g.has_elements ||
          fail_line(s, "there is no $Elements section: this is no Gmsh mesh, or it is cut short"));
    ok = ok && (g.version != 2 || gmsh_check_whole(&g.groups.partitions,
                                                   numbering_has_gaps(&g.vertex_ids), c, s->path));
    free(g.vertex_ids.slots);
    free(g.element_ids.slots);
    /* Format 2 writes an element once for each of its groups. */
    ok = ok && gmsh_groups_to_sets(&g.groups, &g.m, c, s->path) &&
         elements_to_cloud(&g.m, c, s->path, g.version == 2);
    gmsh_groups_release(&g.groups);
    elements_release(&g.m);
    return ok;
}

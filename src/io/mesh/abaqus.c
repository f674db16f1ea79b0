/* The keywords of an Abaqus input file that define a mesh, as in its Keywords Reference Guide. */
#include "mesh/abaqus_reader.h"
#include "mesh/numeral.h"
#include "mesh/readers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Abaqus takes an empty or missing value for zero. */
static bool read_reals(scanner *s, int64_t first, int count, double *values) {
    if (s->fields.count > first + count)
        return fail_line(s, "expected at most %" PRId64 " values, got %" PRId64, first + count,
                         s->fields.count);
    for (int i = 0; i < count; i++) {
        values[i] = 0;
        if (first + i < s->fields.count && *s->fields.items[first + i] &&
            !field_real(s, first + i, "a coordinate", &values[i]))
            return false;
    }
    return true;
}

static point point_at(const double *values) {
    return (point){{values[0], values[1], values[2]}};
}

static bool read_nodes(abaqus_reader *r) {
    const char *system = abaqus_parameter(&r->keyword, "SYSTEM");
    bool cylindrical = system && strcasecmp(system, "C") == 0, listed = false;
    if (system && !cylindrical && strcasecmp(system, "R") != 0)
        return fail_keyword(r, "SYSTEM=%.20s is not supported; use R or C", system);
    for (abaqus_start_block(r, "NSET", true, &listed); abaqus_data(&r->in);) {
        scanner *s = r->in.s;
        int64_t id = 0;
        double values[6];
        if (!abaqus_read_new_id(r, &r->scope->vertex_ids, "node", listed, &id) ||
            !read_reals(s, 1, 6, values))
            return false;
        /* Decimal commas would pass for a normal, but that one's length is not 1. */
        double normal = point_dot(point_at(values + 3), point_at(values + 3));
        if (s->fields.count < 2 || (s->fields.count > 4 && !s->mark_line[0]) || normal > 1.01)
            return fail_line(s, "expected a node's number and coordinates, with decimal points");
        frame turn = global_frame;
        if (cylindrical) {
            frame_turn(&turn, turn.origin, turn.axes[2], values[1]);
            values[1] = 0;
        }
        point p = frame_apply(&r->system, frame_apply(&turn, point_at(values)));
        if (!list_push(r->scope->vertices, r->f, p) ||
            !list_push(r->scope->vertex_numbers, r->f, id))
            return false;
    }
    return true;
}

static bool read_range(abaqus_reader *r) {
    scanner *s = r->in.s;
    abaqus_entry range = {.step = 1};
    if (!field_whole(s, 0, "the first number", &range.first) ||
        !field_whole(s, 1, "the last number", &range.last) ||
        (s->fields.count > 2 && !field_whole(s, 2, "the increment", &range.step)))
        return false;
    if (s->fields.count > 3 || range.step < 1 || range.last < range.first)
        return fail_line(s, "GENERATE needs first, last, increment, with first <= last and an "
                            "increment of 1 or more");
    return abaqus_add_entry(r, range);
}

static bool read_member(abaqus_reader *r, const char *word, int face) {
    abaqus_entry entry = {.face = face};
    return !*word || ((numeral_whole(word, &entry.first) || (entry.name = abaqus_keep(r, word))) &&
                      abaqus_add_entry(r, entry));
}

static bool read_set(abaqus_reader *r) {
    abaqus_set set = {.of_vertices = strcmp(r->keyword.name, "NSET") == 0};
    const char *elements = set.of_vertices ? abaqus_parameter(&r->keyword, "ELSET") : NULL;
    bool generated = abaqus_parameter(&r->keyword, "GENERATE") != NULL;
    set.from_elements = elements != NULL;
    if (!abaqus_start_set(r, r->keyword.name, set) ||
        (elements && !read_member(r, elements, NO_FACE)))
        return false;
    while (abaqus_data(&r->in)) {
        if (generated && !read_range(r))
            return false;
        for (int64_t i = 0; !generated && i < r->in.s->fields.count; i++)
            if (!read_member(r, r->in.s->fields.items[i], NO_FACE))
                return false;
    }
    return true;
}

/* S1 to S6 are faces, and E1 to E4 the edges of a shell. Its two sides bound no plane body. */
static int face_label(const scanner *s) {
    if (s->fields.count == 1)
        return FREE_FACES;
    char label[8];
    abaqus_normalise(label, sizeof label, s->fields.items[1]);
    if (strcmp(label, "EDGE") == 0)
        return FREE_FACES;
    bool numbered = (*label == 'S' || *label == 'E') && label[1] >= '1' && label[1] <= '6';
    return numbered && !label[2] ? label[1] - '1' : NO_FACE;
}

/* Analytical surfaces, and those made from others, give no set. */
static bool read_surface(abaqus_reader *r) {
    const char *written = abaqus_parameter(&r->keyword, "TYPE");
    char type[16];
    abaqus_normalise(type, sizeof type, written ? written : "ELEMENT");
    abaqus_set set = {.is_surface = true, .of_vertices = abaqus_shortens(type, "NODE")};
    if ((!set.of_vertices && !abaqus_shortens(type, "ELEMENT")) ||
        abaqus_parameter(&r->keyword, "COMBINE") || abaqus_parameter(&r->keyword, "CROP"))
        return true;
    for (abaqus_start_set(r, "NAME", set); abaqus_data(&r->in);)
        if (!read_member(r, r->in.s->fields.items[0],
                         set.of_vertices ? NO_FACE : face_label(r->in.s)))
            return false;
    return true;
}

/* With no third point, the local z axis is the global one. */
static bool read_system(abaqus_reader *r) {
    double v[9] = {0};
    r->system = global_frame;
    if (!abaqus_data(&r->in) || !read_reals(r->in.s, 0, 6, v))
        return true;
    point a = r->system.origin = point_at(v), b = point_at(v + 3), c;
    if (r->in.s->fields.count <= 3)
        return true;
    if (abaqus_data(&r->in) && read_reals(r->in.s, 0, 3, v + 6)) {
        c = point_at(v + 6);
    } else {
        b.x[2] = a.x[2];
        c = point_along(a, 1, point_cross(global_frame.axes[2], point_minus(b, a)));
    }
    return frame_through(&r->system, a, b, c) ||
           fail_keyword(r, "the points of this *SYSTEM lie on one line");
}

static bool open_scope(abaqus_reader *r, named_lists *names, abaqus_scope scope) {
    if (r->scope != r->model.scopes.items)
        return fail_keyword(r, "'%.60s' has no *END before this *%s", r->scope->name,
                            r->keyword.name);
    if (!(scope.name = abaqus_required(r, "NAME")))
        return false;
    if (named_find(names, scope.name) >= 0)
        return fail_keyword(r, "'%.60s' is defined twice", scope.name);
    scope.at = r->keyword.at;
    r->system = scope.placement = global_frame;
    if (!named_add(names, named_open(names, scope.name, r->f), r->model.scopes.count, r->f) ||
        !list_push(r->model.scopes, r->f, scope))
        return false;
    r->scope = &r->model.scopes.items[r->model.scopes.count - 1];
    return true;
}

static bool read_part(abaqus_reader *r) {
    return open_scope(r, &r->model.parts, (abaqus_scope){0});
}

/* The translation comes first, and then the rotation. */
static bool read_instance(abaqus_reader *r) {
    const char *part = abaqus_required(r, "PART");
    double v[7];
    if (!part || !open_scope(r, &r->model.instances, (abaqus_scope){.part = part}))
        return false;
    if (abaqus_data(&r->in) && read_reals(r->in.s, 0, 3, v))
        r->scope->placement.origin = point_at(v);
    if (abaqus_data(&r->in) && read_reals(r->in.s, 0, 7, v) &&
        (r->in.s->fields.count < 7 ||
         !frame_turn(&r->scope->placement, point_at(v), point_at(v + 3), v[6])))
        return fail_line(r->in.s, "a rotation needs two different points and an angle");
    return !abaqus_data(&r->in) || fail_line(r->in.s, "*INSTANCE has at most two data lines");
}

static bool close_scope(abaqus_reader *r) {
    r->scope = r->model.scopes.items;
    r->system = global_frame;
    return true;
}

static bool mark_assembly(abaqus_reader *r) {
    r->in_assembly = strcmp(r->keyword.name, "ASSEMBLY") == 0;
    return true;
}

static bool refuse(abaqus_reader *r) {
    return fail_keyword(r,
                        "*%s is not supported; export the mesh with every node and element "
                        "written out",
                        r->keyword.name);
}

static bool read_heading(abaqus_reader *r) {
    while (abaqus_data(&r->in))
        r->by_meshio |= scanner_starts(r->in.s, "written by meshio");
    return true;
}

/* A misspelt *ELEMENT, or a comment with one star, would take elements away with it. */
static bool skip_keyword(abaqus_reader *r) {
    if (!abaqus_shortens("BOU", r->keyword.name) && abaqus_data(&r->in) &&
        abaqus_continues_elements(r))
        cloud_warn(r->in.c, &r->keyword.at,
                   "*%s is skipped, though the line after it looks like an element; a comment "
                   "needs two stars",
                   r->keyword.name);
    return true;
}

static bool read_keywords(abaqus_reader *r) {
    static const struct {
        const char *name;
        bool (*read)(abaqus_reader *);
    } known[] = {{"HEADING", read_heading},
                 {"NODE", read_nodes},
                 {"ELEMENT", abaqus_read_elements},
                 {"NSET", read_set},
                 {"ELSET", read_set},
                 {"SURFACE", read_surface},
                 {"SYSTEM", read_system},
                 {"PART", read_part},
                 {"INSTANCE", read_instance},
                 {"ENDPART", close_scope},
                 {"ENDINSTANCE", close_scope},
                 {"ASSEMBLY", mark_assembly},
                 {"ENDASSEMBLY", mark_assembly},
                 {"NGEN", refuse},
                 {"NFILL", refuse},
                 {"NCOPY", refuse},
                 {"NMAP", refuse},
                 {"ELGEN", refuse},
                 {"ELCOPY", refuse},
                 {"IMPORT", refuse},
                 {"SYMMETRICMODELGENERATION", refuse}};
    while (abaqus_next_keyword(&r->in, &r->keyword)) {
        bool (*read)(abaqus_reader *) = skip_keyword;
        for (size_t i = 0; i < sizeof known / sizeof *known; i++)
            if (strcmp(r->keyword.name, known[i].name) == 0)
                read = known[i].read;
        if (!read(r))
            return false;
    }
    if (r->scope != r->model.scopes.items || r->in_assembly)
        return fail_line(r->in.top, "the file ends before *END %s: it is cut short",
                         r->scope->part                      ? "INSTANCE"
                         : r->scope != r->model.scopes.items ? "PART"
                                                             : "ASSEMBLY");
    return scanner_ok(r->in.top);
}

static void release_model(abaqus_model *model) {
    for (int64_t i = 0; i < model->scopes.count; i++) {
        abaqus_scope *scope = &model->scopes.items[i];
        free(scope->vertices.items);
        free(scope->elements.items);
        free(scope->vertex_numbers.items);
        free(scope->connectivity.items);
        free(scope->vertex_ids.slots);
        free(scope->element_ids.slots);
        free(scope->sets.items);
        free(scope->entries.items);
    }
    free(model->scopes.items);
    free(model->blocks.items);
    named_release(&model->parts);
    named_release(&model->instances);
    arena_release(&model->memory);
}

bool abaqus_read(cloud *c, scanner *s) {
    abaqus_reader r = {.model = {.parts.ignore_case = true, .instances.ignore_case = true},
                       .in = {.c = c, .top = s, .s = s, .bytes = (int64_t)s->content.size},
                       .f = c->f};
    abaqus_scope top = {.at = {.source = s->path}, .placement = global_frame};
    bool ok = list_push(r.model.scopes, r.f, top) && close_scope(&r) && read_keywords(&r);
    abaqus_lines_close(&r.in);
    r.model.bytes = r.in.bytes;
    ok = ok && abaqus_assemble(&r.model, c);
    release_model(&r.model);
    return ok;
}

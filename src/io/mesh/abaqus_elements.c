/* Abaqus's *ELEMENT and its data lines. */
#include "mesh/abaqus_reader.h"
#include "mesh/numeral.h"

#include <inttypes.h>
#include <string.h>

static bool start_element(abaqus_reader *r, bool listed, element *e) {
    e->first = r->scope->connectivity.count;
    e->source = r->in.s->path;
    e->line = r->in.s->line_number;
    return abaqus_read_new_id(r, &r->scope->element_ids, "element", listed, &e->id);
}

static bool read_element(abaqus_reader *r, element e, const char *type, bool listed) {
    abaqus_scope *scope = r->scope;
    if (!start_element(r, listed, &e))
        return false;
    /* Connectors and springs join instances, and so name their nodes in full. */
    bool joins = e.kind <= SHAPE_LINE;
    int64_t found = 0, field = 1, number = 0;
    do {
        for (scanner *s = r->in.s; field < s->fields.count; field++, found++) {
            if (joins && !is_numeral(s->fields.items[field]))
                e.vertex_count = 0;
            else if (!field_whole(s, field, "a node of the element", &number) ||
                     !list_push(scope->connectivity, r->f, number))
                return false;
        }
        field = 0;
    } while (found < e.vertex_count && abaqus_continues(&r->in) && abaqus_data(&r->in));
    /* A beam may add a node that orients it. */
    if (found < e.vertex_count || (found > e.vertex_count && !joins))
        return fail_input(r->f, &element_place(&e),
                          "element %" PRId64 " has %" PRId64 " nodes, but type %s has %d", e.id,
                          found, type, e.vertex_count);
    const scanner *s = r->in.s;
    if (s->line + s->line_length == s->content.data + s->content.size)
        cloud_warn(r->in.c, &scanner_place(s),
                   "the file may be cut short: it ends among the elements, with no line break");
    return list_push(scope->elements, r->f, e);
}

/* These may have any number of nodes, of any instance. They are kept for *NSET, ELSET=. */
static bool read_other_element(abaqus_reader *r, element e, bool listed) {
    abaqus_scope *scope = r->scope;
    if (!start_element(r, listed, &e))
        return false;
    /* A line holds 16 values. Some writers end every line with a comma, so only one that is at
     * least half full is taken to go on. */
    enum { HALF_A_LINE = 8 };
    for (int64_t field = 1, number = 0;; field = 0) {
        const scanner *s = r->in.s;
        for (; field < s->fields.count; field++)
            if (numeral_whole(s->fields.items[field], &number) && number > 0 &&
                !list_push(scope->connectivity, r->f, number))
                return false;
        int64_t found = scope->connectivity.count - e.first;
        bool complete = e.vertex_count ? found >= e.vertex_count : s->fields.count < HALF_A_LINE;
        if (complete || !abaqus_continues(&r->in) || !abaqus_data(&r->in))
            break;
    }
    e.vertex_count = (int)(scope->connectivity.count - e.first);
    return list_push(scope->elements, r->f, e);
}

bool abaqus_read_elements(abaqus_reader *r) {
    const char *written = abaqus_required(r, "TYPE");
    char type[24];
    element e = {.patch = r->model.blocks.count};
    bool listed = false;
    if (!written)
        return false;
    abaqus_normalise(type, sizeof type, written);
    /* meshio gives every quadrilateral this type, whatever the mesh is for. */
    if (r->by_meshio && strcmp(type, "CAX4P") == 0)
        stpcpy(type, "CPS4");
    if (abaqus_is_axisymmetric(type))
        return fail_keyword(
            r,
            "element type %s is not supported, since there is no axisymmetric model; revolve the "
            "mesh into solids, or to read its section as a plane body change TYPE= to a plane type "
            "with as many nodes, such as CPE4",
            type);
    e.left_out = abaqus_other_family(type) != NULL;
    if (e.left_out)
        e.vertex_count = abaqus_parameter(&r->keyword, "OFFSET") ? 1 : abaqus_stated_nodes(type);
    else if (!abaqus_element_type(type, &e))
        return fail_keyword(r,
                            "element type %s is not supported; use plane or solid continuum "
                            "elements, such as CPS4 or C3D8",
                            type);
    if (!list_push(r->model.blocks, r->f, (abaqus_block){abaqus_keep(r, type), r->keyword.at}))
        return false;
    for (abaqus_start_block(r, "ELSET", false, &listed); abaqus_data(&r->in);)
        if (!(e.left_out ? read_other_element(r, e, listed) : read_element(r, e, type, listed)))
            return false;
    return true;
}

bool abaqus_continues_elements(const abaqus_reader *r) {
    const scanner *s = r->in.s;
    const abaqus_scope *scope = r->scope;
    const element *last =
        scope->elements.count ? &scope->elements.items[scope->elements.count - 1] : NULL;
    int64_t number = 0;
    if (!last || last->kind <= SHAPE_LINE || s->fields.count != last->vertex_count + 1 ||
        !numeral_whole(s->fields.items[0], &number) || id_find(&scope->element_ids, number) >= 0)
        return false;
    for (int64_t i = 1; i < s->fields.count; i++)
        if (!numeral_whole(s->fields.items[i], &number) || id_find(&scope->vertex_ids, number) < 0)
            return false;
    return true;
}

/* Places the instances of an Abaqus model in one mesh, and looks up the members of its sets. */
#include "mesh/abaqus.h"

#include "mesh/numeral.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_ROOM = 2 * LONGEST_SET_NAME + 2 };

typedef struct assembly {
    abaqus_model *model;
    element_mesh m;
    int64_t patches;
    int64_t plain_sets[2]; /* How many of each kind are not surfaces. */
    int dimension;
    bool *exposed; /* From elements_exposed(), once a surface needs it. */
    failure *f;
} assembly;

/* The set that is being filled. */
typedef struct target {
    const abaqus_set *definition;
    named_lists *lists;
    int64_t index;
    const abaqus_scope *scope; /* Whose numbers and names its entries use. */
    place at;
    int64_t labels; /* Its index in face_labels; -1 unless it is a surface of elements. */
    int face;
    bool labels_only; /* A set has its name, and keeps its own elements. */
} target;

static abaqus_scope *scope_named(const assembly *a, const named_lists *names, const char *name) {
    int64_t i = named_find(names, name);
    return i < 0 ? NULL : &a->model->scopes.items[names->all.items[i].members.items[0]];
}

static const char *full_name(char out[NAME_ROOM], const abaqus_scope *scope, const char *name) {
    bool is_instance = scope->part != NULL;
    (void)snprintf(out, NAME_ROOM, "%s%s%s", is_instance ? scope->name : "", is_instance ? "." : "",
                   name);
    return out;
}

static bool place_element(assembly *a, const abaqus_scope *scope, element e) {
    const int64_t first = e.first;
    e.first = a->m.connectivity.count;
    e.patch = a->patches + e.patch;
    for (int k = 0; k < e.vertex_count; k++) {
        int64_t number = scope->meshed->connectivity.items[first + k];
        int64_t vertex = id_find(&scope->meshed->vertex_ids, number);
        if (vertex < 0)
            return fail_input(a->f, &element_place(&e),
                              "element %" PRId64 " uses node %" PRId64 ", which is not defined",
                              e.id, number);
        if (!list_push(a->m.connectivity, a->f, scope->first_vertex + vertex))
            return false;
    }
    return list_push(a->m.elements, a->f, e);
}

/* An independent instance holds its own mesh, and a dependent one uses its part's. */
static bool find_mesh(assembly *a, abaqus_scope *scope) {
    const abaqus_scope *from = scope;
    if (scope->part && scope->vertices.count == 0 && scope->elements.count == 0)
        from = scope_named(a, &a->model->parts, scope->part);
    if (!from)
        return fail_input(a->f, &scope->at, "there is no part '%.60s'", scope->part);
    scope->meshed = from;
    int64_t size = from->vertices.count + from->elements.count + from->connectivity.count;
    return elements_spend(&a->m, size, &scope->at, a->f);
}

static bool place_scope(assembly *a, abaqus_scope *scope) {
    const abaqus_scope *from = scope->meshed;
    scope->first_vertex = a->m.vertices.count;
    scope->first_element = a->m.elements.count;
    for (int64_t i = 0; i < from->vertices.count; i++)
        if (!list_push(a->m.vertices, a->f,
                       frame_apply(&scope->placement, from->vertices.items[i])))
            return false;
    for (int64_t i = 0; i < from->elements.count; i++)
        if (!place_element(a, scope, from->elements.items[i]))
            return false;
    if (from->elements.count > 0)
        a->patches += from->elements.items[from->elements.count - 1].patch + 1;
    return true;
}

/* The index in the whole mesh, or -1. */
static int64_t look_up(const target *t, const abaqus_scope *scope, int64_t number) {
    bool vertex = t->definition->of_vertices;
    int64_t i = id_find(vertex ? &scope->meshed->vertex_ids : &scope->meshed->element_ids, number);
    return i < 0 ? -1 : i + (vertex ? scope->first_vertex : scope->first_element);
}

static const char *kind_of(const target *t) {
    return t->definition->of_vertices && !t->definition->from_elements ? "node" : "element";
}

static bool add_member(assembly *a, const target *t, int64_t member) {
    bool free_faces = t->face == FREE_FACES;
    if (free_faces && !a->exposed && !(a->exposed = elements_exposed(&a->m, a->dimension, a->f)))
        return false;
    if (free_faces && !a->exposed[member])
        return true;
    return (t->labels < 0 ||
            named_add(&a->m.face_labels, t->labels, member * FACE_LABELS + t->face, a->f)) &&
           (t->labels_only || named_add(t->lists, t->index, member, a->f));
}

static bool add_number(assembly *a, const target *t, const abaqus_scope *scope, int64_t number) {
    int64_t member = look_up(t, scope, number);
    return member >= 0 ? add_member(a, t, member)
                       : fail_input(a->f, &t->at,
                                    "the set '%.60s' lists %s %" PRId64 ", which is not defined",
                                    t->definition->name, kind_of(t), number);
}

/* A range may span gaps in the numbering. One longer than the mesh is tested rather than walked. */
static bool add_range(assembly *a, const target *t, const abaqus_entry *range) {
    const abaqus_scope *from = t->scope->meshed;
    bool vertex = t->definition->of_vertices, found = false;
    int64_t length = (range->last - range->first) / range->step + 1;
    int64_t defined = vertex ? from->vertices.count : from->elements.count;
    int64_t count = length < defined ? length : defined;
    if (!elements_spend(&a->m, count, &t->at, a->f))
        return false;
    for (int64_t i = 0; i < count; i++) {
        int64_t number = length < defined ? range->first + i * range->step
                         : vertex         ? from->vertex_numbers.items[i]
                                          : from->elements.items[i].id;
        if (number < range->first || number > range->last || (number - range->first) % range->step)
            continue;
        int64_t member = look_up(t, t->scope, number);
        if (member >= 0 && !named_add(t->lists, t->index, member, a->f))
            return false;
        found |= member >= 0;
    }
    return found || fail_input(a->f, &t->at, "no %s in this range is defined", kind_of(t));
}

static bool add_vertices_of(assembly *a, const target *t, const element *e) {
    for (int k = 0; k < e->vertex_count; k++)
        if (!named_add(t->lists, t->index, a->m.connectivity.items[e->first + k], a->f))
            return false;
    return elements_spend(&a->m, e->vertex_count, &t->at, a->f);
}

static bool add_named(assembly *a, const target *t, const char *word) {
    char name[NAME_ROOM];
    bool from_elements = t->definition->from_elements;
    named_lists *lists = from_elements ? &a->m.element_sets : t->lists;
    int64_t other = named_find(lists, full_name(name, t->scope, word)), number = 0;
    if (other >= 0) {
        index_list *members = &lists->all.items[other].members;
        if (!elements_spend(&a->m, members->count, &t->at, a->f))
            return false;
        index_list_settle(members);
        for (int64_t i = 0, count = members->count; i < count; i++)
            if (!(from_elements ? add_vertices_of(a, t, &a->m.elements.items[members->items[i]])
                                : add_member(a, t, members->items[i])))
                return false;
        return true;
    }
    char *dot = strrchr(name, '.');
    if (dot && !from_elements && numeral_whole(dot + 1, &number)) {
        *dot = '\0';
        const abaqus_scope *instance = scope_named(a, &a->model->instances, name);
        if (instance)
            return add_number(a, t, instance, number);
    }
    return fail_input(a->f, &t->at, "no %s set '%.60s' is defined before this line", kind_of(t),
                      word);
}

/* A surface that lists nothing is the outside of the whole part or model. */
static bool add_outside(assembly *a, target *t) {
    const abaqus_scope *scope = t->scope;
    int64_t first = scope->part ? scope->first_element : 0;
    int64_t count = scope->part ? scope->meshed->elements.count : a->m.elements.count;
    t->face = FREE_FACES;
    bool ok = elements_spend(&a->m, count, &t->definition->at, a->f);
    for (int64_t i = first; ok && i < first + count; i++)
        ok = !element_in_body(&a->m.elements.items[i], a->dimension) || add_member(a, t, i);
    return ok;
}

static bool fill_set(assembly *a, const abaqus_scope *scope, const abaqus_scope *written_in,
                     const abaqus_set *set) {
    char name[NAME_ROOM];
    target t = {.definition = set,
                .labels = -1,
                .lists = set->of_vertices ? &a->m.vertex_sets : &a->m.element_sets,
                .scope =
                    set->instance ? scope_named(a, &a->model->instances, set->instance) : scope};
    if (!t.scope)
        return fail_input(a->f, &set->at, "there is no instance '%.60s'", set->instance);
    enum { COST_OF_A_SET = 64 };
    if (!elements_spend(&a->m, COST_OF_A_SET + set->count, &set->at, a->f) ||
        (t.index = named_open(t.lists, full_name(name, scope, set->name), a->f)) < 0)
        return false;
    /* A set keeps its name from a surface, whose faces still count for a load on them. */
    t.labels_only = set->is_surface && t.index < a->plain_sets[set->of_vertices];
    if (t.labels_only && set->of_vertices)
        return true;
    if (set->is_surface && !set->of_vertices &&
        (t.labels = named_open(&a->m.face_labels, t.lists->all.items[t.index].name, a->f)) < 0)
        return false;
    if (set->is_surface && !set->of_vertices && set->count == 0)
        return add_outside(a, &t);
    for (int64_t i = 0; i < set->count; i++) {
        const abaqus_entry *entry = &written_in->entries.items[set->first + i];
        t.at = element_place(entry);
        t.face = entry->face;
        if (!(entry->name   ? add_named(a, &t, entry->name)
              : entry->step ? add_range(a, &t, entry)
                            : add_number(a, &t, t.scope, entry->first)))
            return false;
    }
    return true;
}

static bool fill_sets_of(assembly *a, const abaqus_scope *scope, const abaqus_scope *written_in,
                         bool surfaces) {
    for (int64_t i = 0; i < written_in->sets.count; i++)
        if (written_in->sets.items[i].is_surface == surfaces &&
            !fill_set(a, scope, written_in, &written_in->sets.items[i]))
            return false;
    return true;
}

/* The top level comes last, since it may use the sets of every instance. */
static bool fill_sets(assembly *a, bool surfaces) {
    for (int64_t i = 1; i <= a->model->scopes.count; i++) {
        const abaqus_scope *scope = &a->model->scopes.items[i % a->model->scopes.count];
        if (scope->meshed &&
            ((scope->meshed != scope && !fill_sets_of(a, scope, scope->meshed, surfaces)) ||
             !fill_sets_of(a, scope, scope, surfaces)))
            return false;
    }
    if (!surfaces) {
        a->plain_sets[0] = a->m.element_sets.all.count;
        a->plain_sets[1] = a->m.vertex_sets.all.count;
    }
    return true;
}

static bool name_instance(assembly *a, const abaqus_scope *scope) {
    named_lists *sets = &a->m.element_sets;
    if (!scope->part || named_find(sets, scope->name) >= 0 ||
        named_find(&a->m.vertex_sets, scope->name) >= 0)
        return true;
    int64_t set = named_open(sets, scope->name, a->f);
    for (int64_t i = 0; i < scope->meshed->elements.count; i++)
        if (!named_add(sets, set, scope->first_element + i, a->f))
            return false;
    return set >= 0;
}

/* Rigid and surface elements make a plane body only if nothing else does. */
static void leave_out_facets(abaqus_model *model) {
    bool has_body = false;
    for (int marking = 0; marking < 2; marking++) {
        for (int64_t i = 0; i < model->scopes.count; i++) {
            abaqus_scope *scope = &model->scopes.items[i];
            for (int64_t k = 0; k < scope->elements.count; k++) {
                element *e = &scope->elements.items[k];
                bool facet = e->is_sheet && abaqus_is_facet(model->blocks.items[e->patch].type);
                has_body |= !facet && element_in_body(e, 2);
                e->left_out |= marking && facet && has_body;
            }
        }
    }
}

/* Warns once of each type. If no other element is left, that is an error. */
static bool report_left_out(assembly *a, cloud *c) {
    named_lists types = {0}; /* The block of each element, under its type. */
    bool ok = true, has_body = false;
    for (int64_t i = 0; ok && i < a->model->scopes.count; i++) {
        const abaqus_scope *from = a->model->scopes.items[i].meshed;
        for (int64_t k = 0; ok && from && k < from->elements.count; k++) {
            const element *e = &from->elements.items[k];
            const char *type = a->model->blocks.items[e->patch].type;
            has_body |= !e->left_out && e->kind > SHAPE_LINE;
            ok = !e->left_out || named_add(&types, named_open(&types, type, a->f), e->patch, a->f);
        }
    }
    for (int64_t i = 0; ok && i < types.all.count; i++) {
        const named_list *type = &types.all.items[i];
        const place *at = &a->model->blocks.items[type->members.items[0]].at;
        const char *family = abaqus_other_family(type->name);
        family = family ? family : "rigid or surface";
        if (has_body)
            cloud_warn(
                c, at,
                "%s elements of type %s are no part of the solid, so they are left out (%" PRId64
                " in all)",
                family, type->name, type->members.count);
        else
            ok = fail_input(a->f, at,
                            "%s elements of type %s are no solid, and the mesh has no other body; "
                            "to read them as one, change TYPE= to a type such as CPS4 or C3D8",
                            family, type->name);
    }
    named_release(&types);
    return ok;
}

static bool build(assembly *a, cloud *c) {
    abaqus_model *model = a->model;
    abaqus_scope *scopes = model->scopes.items;
    bool lone_part = model->instances.all.count == 0 && model->parts.all.count > 0;
    if (lone_part && model->parts.all.count > 1)
        return fail_input(a->f, &scopes[2].at,
                          "there are several parts, and no *INSTANCE places them");
    if (lone_part)
        cloud_warn(c, &scopes[1].at, "no *INSTANCE places this part, so it is used as it stands");
    for (int64_t i = 0; i < model->scopes.count; i++)
        if ((i == 0 || scopes[i].part || lone_part) && !find_mesh(a, &scopes[i]))
            return false;
    if (a->dimension == 2)
        leave_out_facets(model);
    if (!report_left_out(a, c))
        return false;
    for (int64_t i = 0; i < model->scopes.count; i++)
        if (scopes[i].meshed && !place_scope(a, &scopes[i]))
            return false;
    if (!fill_sets(a, false) || !fill_sets(a, true))
        return false;
    for (int64_t i = 0; i < model->scopes.count; i++)
        if (!name_instance(a, &scopes[i]))
            return false;
    return elements_to_cloud(&a->m, c, scopes[0].at.source, false);
}

bool abaqus_assemble(abaqus_model *model, cloud *c) {
    assembly a = {.model = model, .dimension = c->request->dimension, .f = c->f};
    a.m.bytes = model->bytes;
    a.m.element_sets.ignore_case = a.m.vertex_sets.ignore_case = true;
    bool ok = build(&a, c);
    free(a.exposed);
    elements_release(&a.m);
    return ok;
}

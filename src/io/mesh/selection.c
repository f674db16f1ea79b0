/* Which elements of the body each of a mesh's sets selects. */
#include "mesh/facets.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct selection {
    element_mesh *m;
    cloud *c;
    const int64_t *node_of;
    adjacency touching;
    place at;
} selection;

static bool find_neighbours(selection *s) {
    const element_mesh *m = s->m;
    s->touching.start = calloc((size_t)m->vertices.count + 2, sizeof *s->touching.start);
    s->touching.around = calloc((size_t)m->connectivity.count + 1, sizeof *s->touching.around);
    if (!s->touching.start || !s->touching.around)
        return fail_memory(s->c->f);
    for (int filling = 0; filling < 2; filling++) {
        for (int64_t i = 0; i < m->elements.count; i++) {
            const element *e = &m->elements.items[i];
            for (int k = 0; s->node_of[i] >= 0 && k < e->vertex_count; k++) {
                int64_t vertex = m->connectivity.items[e->first + k];
                if (filling)
                    s->touching.around[s->touching.start[vertex + 1]++] = i;
                else
                    s->touching.start[vertex + 2]++;
            }
        }
        for (int64_t v = 0; !filling && v < m->vertices.count; v++)
            s->touching.start[v + 2] += s->touching.start[v + 1];
    }
    return true;
}

/* Adds to a set, unless it is -1, the body's elements that hold all these vertices. Returns how
 * many there are, or -1 on failure. */
static int64_t select_holders(selection *s, int64_t set, const int64_t *vertices, int count) {
    const int64_t *start = s->touching.start;
    int64_t rarest = rarest_vertex(&s->touching, vertices, count), found = 0;
    if (!elements_spend(s->m, start[rarest + 1] - start[rarest], &s->at, s->c->f))
        return -1;
    for (int64_t k = start[rarest]; k < start[rarest + 1]; k++) {
        if (!element_holds(s->m, s->touching.around[k], vertices, count))
            continue;
        if (set >= 0 && !named_add(&s->c->sets, set, s->node_of[s->touching.around[k]], s->c->f))
            return -1;
        found++;
    }
    return found;
}

static int64_t select_by_element(selection *s, int64_t set, int64_t index) {
    if (s->node_of[index] >= 0)
        return named_add(&s->c->sets, set, s->node_of[index], s->c->f) ? 1 : -1;
    const element *e = &s->m->elements.items[index];
    if (e->vertex_count == 0 || e->left_out)
        return 0;
    return select_holders(s, set, s->m->connectivity.items + e->first, shape_corners(e->kind));
}

static bool select_set(selection *s, const char *name, index_list *members, bool of_vertices) {
    int64_t set = named_open(&s->c->sets, name, s->c->f);
    if (set < 0)
        return false;
    index_list_settle(members);
    for (int64_t i = 0; i < members->count; i++)
        if ((of_vertices ? select_holders(s, set, &members->items[i], 1)
                         : select_by_element(s, set, members->items[i])) < 0)
            return false;
    index_list_settle(&s->c->sets.all.items[set].members);
    return true;
}

/* Facets that bound nothing are a shell, or a part of the body that was not meshed or saved. */
static bool warn_of_strays(selection *s) {
    const element *first = NULL;
    int64_t strays = 0;
    for (int64_t i = 0; i < s->m->elements.count; i++) {
        const element *e = &s->m->elements.items[i];
        if (e->left_out || shape_dimension(e->kind) != s->c->request->dimension - 1)
            continue;
        int64_t holders = select_by_element(s, -1, i);
        if (holders < 0)
            return false;
        if (holders == 0 && strays++ == 0)
            first = e;
    }
    if (first)
        cloud_warn(s->c, &element_place(first),
                   "element %" PRId64 " has a lower dimension than the body and bounds no part of "
                   "it, so it is left out (%" PRId64 " in all)",
                   first->id, strays);
    return true;
}

bool elements_select(element_mesh *m, cloud *c, const int64_t *node_of, const char *source) {
    selection s = {.m = m, .c = c, .node_of = node_of, .at = {.source = source}};
    bool ok = find_neighbours(&s) && warn_of_strays(&s);
    for (int64_t i = 0; ok && i < m->element_sets.all.count; i++) {
        named_list *set = &m->element_sets.all.items[i];
        ok = select_set(&s, set->name, &set->members, false);
    }
    for (int64_t i = 0; ok && i < m->vertex_sets.all.count; i++) {
        named_list *set = &m->vertex_sets.all.items[i];
        char name[2 * LONGEST_SET_NAME + 16];
        bool taken = named_find(&m->element_sets, set->name) >= 0;
        (void)snprintf(name, sizeof name, "%s%s", set->name, taken ? ".nodes" : "");
        ok = (named_find(&c->sets, name) < 0 ||
              fail_input(c->f, &s.at, "two sets would be named '%.60s'; rename one", name)) &&
             select_set(&s, name, &set->members, true);
    }
    ok = ok && facets_find(m, c, node_of, &s.touching);
    free(s.touching.start);
    free(s.touching.around);
    return ok;
}

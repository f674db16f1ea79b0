#include "mesh/gmsh_groups.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The sign of a tag is only an orientation. */
static gmsh_group *open_group(gmsh_groups *groups, int64_t dimension, int64_t tag, failure *f) {
    int64_t key = gmsh_key(dimension, imaxabs(tag)), index = id_find(&groups->by_tag, key);
    if (index >= 0)
        return &groups->all.items[index];
    if (!id_add(&groups->by_tag, key, groups->all.count, f) ||
        !list_push(groups->all, f, (gmsh_group){.dimension = dimension, .tag = imaxabs(tag)}))
        return NULL;
    return &groups->all.items[groups->all.count - 1];
}

bool gmsh_group_add(gmsh_groups *groups, int64_t dimension, int64_t tag, int64_t index,
                    failure *f) {
    gmsh_group *group = tag ? open_group(groups, dimension, tag, f) : NULL;
    return !tag || (group && list_push(group->elements, f, index));
}

bool gmsh_read_names(gmsh_groups *groups, gmsh_stream *g) {
    scanner *s = g->s;
    g->binary = false;
    int64_t count = gmsh_record(g) ? gmsh_size(g, "the number of names") : 0;
    for (int64_t i = 0; i < count && gmsh_record(g); i++) {
        int64_t dimension = gmsh_size(g, "the dimension"), tag = gmsh_int(g, "the tag");
        const char *name = s->fields.count > 2 ? s->fields.items[g->field++] : "";
        if (!gmsh_record_end(g))
            return false;
        if (dimension > 3 || strlen(name) > LONGEST_SET_NAME)
            return fail_line(s, "expected a dimension up to 3, and a name of at most %d bytes",
                             LONGEST_SET_NAME);
        gmsh_group *group = open_group(groups, dimension, tag, s->f);
        if (group && group->name)
            return fail_line(s, "physical group %" PRId64 " is named twice", tag);
        if (group && *name)
            group->name = arena_string(&groups->names, name, strlen(name), s->f);
    }
    return scanner_ok(s) && gmsh_section_end(g);
}

static void skip_tags(gmsh_stream *g) {
    for (int64_t n = gmsh_size(g, "the number of tags"); n > 0 && scanner_ok(g->s); n--)
        gmsh_int(g, "a tag");
}

bool gmsh_note_owner(gmsh_partitions *p, int64_t partition, failure *f) {
    return (p->owners.count > 0 && p->owners.items[p->owners.count - 1] == partition) ||
           list_push(p->owners, f, partition);
}

bool gmsh_check_whole(gmsh_partitions *p, bool numbering_has_gaps, cloud *c, const char *source) {
    const place at = {.source = source};
    index_list_settle(&p->owners);
    if (p->owners.count == 1 &&
        (p->stated ? p->stated > 1 : p->owners.items[0] > 1 || p->has_ghosts || numbering_has_gaps))
        return fail_input(c->f, &at,
                          "this file holds only partition %" PRId64
                          " of a mesh; save the whole mesh in one file, without -part_split or "
                          "Mesh.PartitionSplitMeshFiles",
                          p->owners.items[0]);
    if (p->owners.count > 0 && p->owners.count < p->stated)
        cloud_warn(c, &at,
                   "the file holds %" PRId64 " of the mesh's %" PRId64
                   " partitions, so a part of the body may be missing",
                   p->owners.count, p->stated);
    return true;
}

/* An entity that lies between partitions lists them all, and belongs to none. */
static void read_owners(gmsh_partitions *p, gmsh_stream *g) {
    int64_t count = gmsh_size(g, "the number of partitions");
    for (int64_t i = 0; i < count && scanner_ok(g->s); i++) {
        int64_t partition = gmsh_int(g, "a partition");
        if (count == 1)
            gmsh_note_owner(p, partition, g->s->f);
    }
}

static bool read_entity(gmsh_groups *groups, gmsh_stream *g, int dimension, bool partitioned) {
    failure *f = g->s->f;
    int64_t tag = gmsh_int(g, "the entity's tag"), start = groups->lists.count;
    /* A cut between partitions carries the tags of the entity that it cuts. */
    bool is_cut = partitioned && gmsh_int(g, "the parent's dimension") != dimension;
    if (partitioned) {
        gmsh_int(g, "the parent's tag");
        read_owners(&groups->partitions, g);
    }
    gmsh_skip_reals(g, dimension == 0 ? 3 : 6);
    if (id_find(&groups->entities, gmsh_key(dimension, tag)) >= 0)
        return fail_line(g->s, "entity %" PRId64 " is defined twice", tag);
    int64_t count = gmsh_size(g, "the number of physical tags");
    if (!id_add(&groups->entities, gmsh_key(dimension, tag), start, f) ||
        !list_push(groups->lists, f, is_cut ? 0 : count))
        return false;
    for (; count > 0 && scanner_ok(g->s); count--)
        if (!list_push(groups->lists, f, gmsh_int(g, "a physical tag")))
            return false;
    if (dimension > 0)
        skip_tags(g);
    return gmsh_record_end(g);
}

bool gmsh_read_entities(gmsh_groups *groups, gmsh_stream *g, bool partitioned) {
    if (partitioned && gmsh_record(g)) {
        groups->partitions.stated = gmsh_size(g, "the number of partitions");
        int64_t ghosts = gmsh_record(g) ? gmsh_size(g, "the number of ghost entities") : 0;
        for (; ghosts > 0 && gmsh_record(g); ghosts--) {
            gmsh_int(g, "the ghost's tag");
            gmsh_int(g, "the ghost's partition");
        }
    }
    int64_t counts[4];
    gmsh_record(g);
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = gmsh_size(g, "the number of entities");
    gmsh_record_end(g);
    for (int dimension = 0; dimension < 4; dimension++)
        for (int64_t i = 0; i < counts[dimension]; i++)
            if (!gmsh_record(g) || !read_entity(groups, g, dimension, partitioned))
                return false;
    return scanner_ok(g->s) && gmsh_section_end(g);
}

bool gmsh_groups_to_sets(const gmsh_groups *groups, element_mesh *m, cloud *c, const char *source) {
    static const char *const kinds[] = {"point", "curve", "surface", "volume"};
    bool warned = false;
    for (int64_t i = 0; i < groups->all.count; i++) {
        const gmsh_group *group = &groups->all.items[i];
        char numbered[40];
        (void)snprintf(numbered, sizeof numbered, "%s_%" PRId64, kinds[group->dimension],
                       group->tag);
        const char *name = group->name ? group->name : numbered;
        int64_t set = named_open(&m->element_sets, name, c->f);
        for (int64_t k = 0; set >= 0 && k < group->elements.count; k++)
            if (!named_add(&m->element_sets, set, group->elements.items[k], c->f))
                return false;
        if (set < 0)
            return false;
        if (group->elements.count == 0 && !warned) {
            cloud_warn(c, &(place){.source = source},
                       "the physical group '%.60s' has no elements (in format 2.2, Mesh.SaveAll "
                       "empties every group)",
                       name);
            warned = true;
        }
    }
    return true;
}

void gmsh_groups_release(gmsh_groups *groups) {
    for (int64_t i = 0; i < groups->all.count; i++)
        free(groups->all.items[i].elements.items);
    free(groups->all.items);
    free(groups->by_tag.slots);
    free(groups->entities.slots);
    free(groups->lists.items);
    free(groups->partitions.owners.items);
    arena_release(&groups->names);
}

/* The ids, sizes and names of the blocks and sets of an Exodus II file. */
#include "mesh/exodus.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct kind {
    const char *noun;
    const char *count, *ids, *status, *names, *size; /* In the file. */
    const char *prefix;                              /* Of the name that an id gives. */
    const char *suffix;                              /* For a name that an earlier kind has. */
} kinds[EXODUS_KINDS] = {[EXODUS_BLOCK] = {"block", "num_el_blk", "eb_prop1", "eb_status",
                                           "eb_names", "num_el_in_blk", "block_", ""},
                         [EXODUS_NODE_SET] = {"node set", "num_node_sets", "ns_prop1", "ns_status",
                                              "ns_names", "num_nod_ns", "nodelist_", ".nodes"},
                         [EXODUS_SIDE_SET] = {"side set", "num_side_sets", "ss_prop1", "ss_status",
                                              "ss_names", "num_side_ss", "surface_", ".sides"}};

const char *exodus_write_key(char out[EXODUS_KEY_ROOM], const char *stem, const exodus_group *g) {
    (void)snprintf(out, EXODUS_KEY_ROOM, "%s%" PRId64, stem, g->number);
    return out;
}

static const char *keep(exodus *x, const char *words) {
    return arena_string(&x->memory, words, strlen(words), x->f);
}

/* Fortran programs pad a name with blanks. */
static const char *read_name(exodus *x, const char *row, size_t width) {
    size_t length = strnlen(row, width);
    while (length > 0 && row[length - 1] == ' ')
        length--;
    for (; length > 0 && *row == ' '; length--)
        row++;
    decoded name = {0};
    bool ok = decoded_copy(&name, row, length, x->f) && decode_text(&name, x->file.at.source, x->f);
    const char *kept = ok ? keep(x, name.data) : NULL;
    x->legacy_names |= name.legacy;
    free(name.data);
    return kept;
}

const char **exodus_read_names(exodus *x, const char *variable, int64_t count) {
    int64_t width = 0;
    bool given = netcdf_has(&x->file, variable);
    char *rows = given ? netcdf_texts(&x->file, variable, count, &width) : NULL;
    if (given && !rows)
        return NULL;
    const char **names = (const char **)arena_array(&x->memory, (size_t)count, sizeof *names, x->f);
    for (int64_t i = 0; names && i < count; i++)
        if (!(names[i] = given ? read_name(x, rows + i * width, (size_t)width) : ""))
            names = NULL;
    free(rows);
    return names;
}

/* An empty group has no dimension for its size, and the status 0. Not every writer gives one. */
static bool check_group(exodus *x, const exodus_group *g, const int64_t *status, id_map *seen) {
    if (g->id < 0)
        return fail_exodus(x, "%s has a negative id; the file may be unfinished", g->title);
    if (id_find(seen, g->id) >= 0)
        return fail_exodus(x, "%s is defined twice", g->title);
    if (status && *status == (g->count == 0))
        return fail_exodus(x, "%s has %" PRId64 " entries, but is marked as %s", g->title, g->count,
                           g->count ? "empty" : "not empty");
    if (strlen(g->name) > LONGEST_SET_NAME)
        return fail_exodus(x, "the name of %s may have at most %d bytes", g->title,
                           LONGEST_SET_NAME);
    return id_add(seen, g->id, g->number, x->f);
}

static bool read_kind(exodus *x, const struct kind *k, exodus_groups *groups) {
    int64_t count = netcdf_length(&x->file, k->count);
    if (count == 0)
        return true;
    int64_t *ids = netcdf_integers(&x->file, k->ids, count, 0), *status = NULL;
    const char **names = ids ? exodus_read_names(x, k->names, count) : NULL;
    if (names && netcdf_has(&x->file, k->status))
        status = netcdf_integers(&x->file, k->status, count, 0);
    if (names && x->f->exit_status == EXIT_DONE)
        groups->items = arena_array(&x->memory, (size_t)count, sizeof *groups->items, x->f);
    id_map seen = {0};
    bool ok = names && groups->items;
    for (int64_t i = 0; ok && i < count; i++) {
        exodus_group *g = &groups->items[groups->count++];
        char title[48];
        (void)snprintf(title, sizeof title, "%s %" PRId64, k->noun, ids[i]);
        *g = (exodus_group){.id = ids[i], .number = i + 1, .name = names[i]};
        g->title = keep(x, title);
        g->count = netcdf_length(&x->file, exodus_key(k->size, g));
        ok = g->title && check_group(x, g, status ? &status[i] : NULL, &seen);
    }
    free(seen.slots);
    free(status);
    free(ids);
    return ok;
}

/* In `taken`, each name has one member: its group's index * EXODUS_KINDS + the kind. */
static const exodus_group *owner_of(const exodus *x, const named_lists *taken, const char *name,
                                    int *kind) {
    int64_t found = named_find(taken, name);
    if (found < 0 || !taken->all.items)
        return NULL;
    int64_t code = taken->all.items[found].members.items[0];
    *kind = (int)(code % EXODUS_KINDS);
    return &x->groups[*kind].items[code / EXODUS_KINDS];
}

static const char *claim(exodus *x, named_lists *taken, const char *name, int kind,
                         const exodus_group *g) {
    int64_t code = (g->number - 1) * EXODUS_KINDS + kind;
    return named_add(taken, named_open(taken, name, x->f), code, x->f) ? keep(x, name) : NULL;
}

static void write_id_name(char *out, size_t room, int kind, const exodus_group *g) {
    (void)snprintf(out, room, "%s%" PRId64, kinds[kind].prefix, g->id);
}

/* The name that Peridigm knows a group by: its own, or else that from its id. */
static bool name_group(exodus *x, named_lists *taken, int kind, exodus_group *g, bool *warned) {
    char name[LONGEST_SET_NAME + 16];
    if (*g->name)
        (void)snprintf(name, sizeof name, "%s", g->name);
    else
        write_id_name(name, sizeof name, kind, g);
    int other_kind = kind;
    const exodus_group *other = owner_of(x, taken, name, &other_kind);
    if (other && other_kind != kind) {
        size_t length = strlen(name);
        (void)snprintf(name + length, sizeof name - length, "%s", kinds[kind].suffix);
        if (!*warned)
            cloud_warn(x->c, &x->file.at,
                       "%s has the name of %s, so it is called '%.80s'; the same goes for any "
                       "other such %s",
                       g->title, other->title, name, kinds[kind].noun);
        *warned = true;
        other = owner_of(x, taken, name, &other_kind);
    }
    if (other)
        return fail_exodus(x, "%s and %s are both named '%.80s'; rename one", other->title,
                           g->title, name);
    return (g->set_names[0] = claim(x, taken, name, kind, g)) != NULL;
}

static bool name_by_id(exodus *x, named_lists *taken, int kind, exodus_group *g) {
    char name[48];
    write_id_name(name, sizeof name, kind, g);
    int other_kind = kind;
    const exodus_group *other = owner_of(x, taken, name, &other_kind);
    if (other && other != g)
        cloud_warn(x->c, &x->file.at, "'%s' is the name of %s, so it does not stand for %s", name,
                   other->title, g->title);
    return other || (g->set_names[1] = claim(x, taken, name, kind, g)) != NULL;
}

bool exodus_read_groups(exodus *x) {
    named_lists taken = {0};
    bool ok = true;
    for (int kind = 0; ok && kind < EXODUS_KINDS; kind++) {
        bool warned = false;
        ok = read_kind(x, &kinds[kind], &x->groups[kind]);
        for (int64_t i = 0; ok && i < x->groups[kind].count; i++)
            ok = name_group(x, &taken, kind, &x->groups[kind].items[i], &warned);
    }
    for (int kind = 0; kind < EXODUS_KINDS; kind++)
        for (int64_t i = 0; ok && i < x->groups[kind].count; i++)
            if (*x->groups[kind].items[i].name)
                ok = name_by_id(x, &taken, kind, &x->groups[kind].items[i]);
    named_release(&taken);
    return ok;
}

bool exodus_fill(exodus *x, named_lists *lists, const exodus_group *g, const int64_t *members) {
    for (int k = 0; k < 2 && g->set_names[k]; k++) {
        int64_t list = named_open(lists, g->set_names[k], x->f);
        if (list < 0)
            return false;
        for (int64_t i = 0; i < g->count; i++)
            if (!named_add(lists, list, members[i], x->f))
                return false;
    }
    return true;
}

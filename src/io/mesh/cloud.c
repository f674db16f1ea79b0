#include "mesh/cloud.h"

#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void cloud_warn(cloud *c, const place *at, const char *format, ...) {
    if (c->result->warning_count == MESH_MAX_WARNINGS)
        return;
    mesh_warning *w = &c->result->warnings[c->result->warning_count++];
    w->at = *at;
    text message = text_over(w->message, sizeof w->message);
    va_list arguments;
    va_start(arguments, format);
    text_append_list(&message, format, arguments);
    va_end(arguments);
}

void cloud_touch(cloud *c, const double position[3], const place *at) {
    flatness *p = &c->plane;
    if (c->request->dimension == 3)
        return;
    if (!p->started)
        memcpy(p->first, position, sizeof p->first);
    p->started = true;
    p->reach = fmax(p->reach, fabs(position[0] - p->first[0]) + fabs(position[1] - p->first[1]));
    if (fabs(position[2] - p->first[2]) > fabs(p->rise)) {
        p->rise = position[2] - p->first[2];
        p->highest = *at;
    }
}

bool cloud_add(cloud *c, const double position[3], double volume, const place *at) {
    int dimension = c->request->dimension;
    double scale = c->request->scale ? c->request->scale : 1;
    const char *measure = c->areas ? "area" : "volume";
    if (!(volume > 0))
        return fail_input(c->f, at, "the %s of node %" PRId64 " must be positive, got %g", measure,
                          c->volumes.count, volume);
    volume *= scale * scale * (c->areas ? 1 : scale);
    bool in_range = isnormal(volume);
    for (int axis = 0; axis < dimension; axis++) {
        in_range &= isfinite(position[axis] * scale) != 0;
        if (!list_push(c->positions, c->f, position[axis] * scale))
            return false;
    }
    if (!in_range)
        return fail_input(c->f, at, "at scale %g, this position or %s is out of range", scale,
                          measure);
    cloud_touch(c, position, at);
    return list_push(c->volumes, c->f, volume);
}

bool cloud_label(cloud *c, const char *prefix, const char *name, const place *at) {
    char full[LONGEST_SET_NAME + 1];
    if (strlen(prefix) + strlen(name) > LONGEST_SET_NAME)
        return fail_input(c->f, at, "the name of a set may have at most %d bytes",
                          LONGEST_SET_NAME);
    stpcpy(stpcpy(full, prefix), name);
    return named_add(&c->sets, named_open(&c->sets, full, c->f), c->volumes.count - 1, c->f);
}

bool cloud_number(cloud *c, int64_t id, const place *at) {
    if (id_find(&c->ids, id) >= 0)
        return fail_input(c->f, at, "id %" PRId64 " is used twice", id);
    return id_add(&c->ids, id, c->volumes.count - 1, c->f);
}

void cloud_check_ending(cloud *c, const scanner *s) {
    const char *end = s->content.data + s->content.size;
    if (s->line + s->line_length != end || s->line == s->content.data || s->fields.count == 0)
        return;
    const char *last = s->fields.items[s->fields.count - 1], *above = s->line - 1;
    while (above > s->content.data && !strchr(" \t\n;|", above[-1]) &&
           (above[-1] != ',' || s->mark_line[1]))
        above--;
    size_t length = strlen(last);
    if (length < (size_t)(s->line - 1 - above) && strncmp(above, last, length) == 0)
        cloud_warn(c, &scanner_place(s),
                   "the file may be cut short: it ends in '%.40s', with no line break", last);
}

static bool check_marks(cloud *c, const scanner *s) {
    place at = {.source = s->path, .line = s->mark_line[1], .column = 1};
    return !at.line || s->mark_sure[1] ||
           fail_input(c->f, &at,
                      "the commas in numbers such as 1,234 could mark decimals or thousands; "
                      "write decimal points, and no thousands separators");
}

static bool is_ascii(const char *name) {
    while (*name && (unsigned char)*name < 0x80)
        name++;
    return !*name;
}

static bool move_sets(cloud *c, const scanner *s) {
    mesh *m = c->result;
    size_t count = (size_t)c->sets.all.count;
    m->sets = arena_array(&m->memory, count, sizeof *m->sets, c->f);
    m->set_names = arena_array(&m->memory, count + 1, sizeof *m->set_names, c->f);
    if (!m->sets || !m->set_names)
        return false;
    bool guessed = s->content.legacy;
    for (size_t i = 0; i < count; i++) {
        named_list *set = &c->sets.all.items[i];
        const char *name = arena_string(&m->memory, set->name, strlen(set->name), c->f);
        if (!name)
            return false;
        if (guessed && !is_ascii(name)) {
            cloud_warn(c, &(place){.source = s->path},
                       "the file is not UTF-8, so names such as '%s' were read as Windows-1252",
                       name);
            guessed = false;
        }
        index_list_settle(&set->members);
        m->set_names[i] = name;
        m->sets[m->set_count++] = (mesh_set){name, set->members.count, set->members.items};
        set->members.items = NULL;
    }
    return true;
}

bool cloud_finish(cloud *c, const scanner *s) {
    const flatness *p = &c->plane;
    if (c->volumes.count == 0)
        return fail_line(s, "the file holds no points");
    if (fabs(p->rise) > 1e-9 * p->reach + 1e-14 * fabs(p->first[2]))
        return fail_input(c->f, &p->highest,
                          "the model is 2D, but z is %.12g here and %.12g at the first point; %s",
                          p->first[2] + p->rise, p->first[2],
                          c->areas ? "rotate a flat grid into the x-y plane, or mesh a curved one "
                                     "with solids and use model: 3d"
                                   : "use model: 3d, or a grid in a plane of constant z");
    if (!check_marks(c, s) || !move_sets(c, s))
        return false;
    mesh *m = c->result;
    m->count = c->volumes.count;
    m->positions = c->positions.items;
    m->volumes = c->volumes.items;
    m->volumes_are_areas = c->areas;
    c->positions.items = c->volumes.items = NULL;
    return true;
}

void cloud_release(cloud *c) {
    free(c->positions.items);
    free(c->volumes.items);
    free(c->ids.slots);
    named_release(&c->sets);
}

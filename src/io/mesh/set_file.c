/* Node-set files as Peridigm reads them: the numbers of points, counted from 1. */
#include "mesh/numeral.h"
#include "mesh/readers.h"

#include <inttypes.h>
#include <string.h>

static bool add_point(cloud *c, scanner *s, int64_t set, int64_t field) {
    int64_t id = 0;
    if (!field_whole(s, field, "the number of a point", &id))
        return false;
    int64_t node = c->ids.count ? id_find(&c->ids, id) : id - 1;
    if (node >= 0 && node < c->volumes.count)
        return named_add(&c->sets, set, node, c->f);
    if (c->ids.count)
        return fail_line(s, "the grid file has no point with id %" PRId64, id);
    return fail_line(s, "there is no point %" PRId64 "; the points count from 1 to %" PRId64, id,
                     c->volumes.count);
}

static bool read_points(cloud *c, scanner *s, int64_t set) {
    bool started = false;
    while (scanner_next(s)) {
        scanner_cut(s, '#');
        if (scanner_starts(s, "/") || scanner_starts(s, "*"))
            continue;
        const char *separator = ";, ";
        while (separator[1] && !memchr(s->line, *separator, s->line_length))
            separator++;
        if (!scanner_split(s, *separator))
            return false;
        /* A title may come first. */
        if (!started && s->fields.count > 0 && !strpbrk(s->fields.items[0], "0123456789")) {
            if (s->fields.count > 2 && is_numeral(s->fields.items[s->fields.count - 2]))
                cloud_warn(c, &scanner_place(s),
                           "this line was taken for a title, so its numbers are not in the set; "
                           "give them a line of their own");
            continue;
        }
        for (int64_t i = 0; i < s->fields.count; i++, started = true)
            if (!add_point(c, s, set, i))
                return false;
    }
    return scanner_ok(s) && (started || fail_line(s, "the file lists no points"));
}

bool set_file_read(cloud *c, const mesh_set_file *file) {
    mesh_format format = c->result->format;
    if (format == MESH_GMSH || format == MESH_ABAQUS || format == MESH_EXODUS)
        return fail_input(c->f, file->source.at,
                          "node-set files go with files of points; define the set '%.60s' in the "
                          "mesh",
                          file->name);
    if (named_find(&c->sets, file->name) >= 0)
        return fail_input(c->f, file->source.at, "there is already a set named '%.60s'",
                          file->name);
    int64_t set = named_open(&c->sets, file->name, c->f);
    scanner s = {0};
    bool ok = set >= 0 && scanner_open(&s, &file->source, c->f) &&
              decode_text(&s.content, s.path, c->f) && read_points(c, &s, set);
    scanner_close(&s);
    return ok;
}

#include "mesh/gmsh_stream.h"

#include "mesh/numeral.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Lines mean nothing in a binary file. */
static bool next_line(gmsh_stream *g) {
    bool found = scanner_next(g->s);
    if (g->binary_file)
        g->s->line_number = 0;
    return found && scanner_split(g->s, ' ') && g->s->fields.count > 0;
}

static bool fail_cut_short(gmsh_stream *g) {
    return fail_line(g->s, "the file ends inside $%s: it is cut short", g->section);
}

bool gmsh_section(gmsh_stream *g) {
    while (next_line(g)) {
        if (scanner_starts(g->s, "$")) {
            (void)snprintf(g->section, sizeof g->section, "%s", g->s->fields.items[0] + 1);
            g->binary = g->binary_file;
            return true;
        }
    }
    return false;
}

bool gmsh_section_is(const gmsh_stream *g, const char *name) {
    return strcasecmp(g->section, name) == 0;
}

bool gmsh_section_end(gmsh_stream *g) {
    if (!next_line(g))
        return fail_cut_short(g);
    return (scanner_starts(g->s, "$End") && gmsh_section_is(g, g->s->fields.items[0] + 4)) ||
           fail_line(g->s, "expected $End%s: the section holds more than its count says",
                     g->section);
}

bool gmsh_section_skip(gmsh_stream *g) {
    scanner *s = g->s;
    const char *c = s->content.data + s->offset, *end = s->content.data + s->content.size;
    size_t length = strlen(g->section);
    for (; c < end; c++) {
        s->line_number += *c == '\n' && !g->binary_file && s->line_number < INT32_MAX;
        if (*c == '$' && !strncasecmp(c, "$End", 4) && !strncasecmp(c + 4, g->section, length)) {
            s->offset = (size_t)(c - s->content.data);
            return next_line(g);
        }
    }
    return fail_cut_short(g);
}

bool gmsh_record(gmsh_stream *g) {
    g->field = 0;
    if (g->binary || !scanner_ok(g->s))
        return scanner_ok(g->s);
    if (!next_line(g))
        return fail_cut_short(g);
    return !scanner_starts(g->s, "$") ||
           fail_line(g->s, "$%s ends here, and holds less than its count says", g->section);
}

bool gmsh_record_end(gmsh_stream *g) {
    return scanner_ok(g->s) &&
           (g->binary || g->field == g->s->fields.count ||
            fail_line(g->s, "expected %" PRId64 " values on this line of $%s, got %" PRId64,
                      g->field, g->section, g->s->fields.count));
}

static void take_bytes(gmsh_stream *g, void *value, size_t size) {
    scanner *s = g->s;
    if (!scanner_ok(s) || (s->content.size - s->offset < size && !fail_cut_short(g)))
        return;
    memcpy(value, s->content.data + s->offset, size);
    s->offset += size;
}

static int64_t take_whole(gmsh_stream *g, const char *what) {
    int64_t value = 0;
    return scanner_ok(g->s) && field_whole(g->s, g->field++, what, &value) ? value : 0;
}

int64_t gmsh_int(gmsh_stream *g, const char *what) {
    int32_t value = 0;
    if (!g->binary)
        return take_whole(g, what);
    take_bytes(g, &value, sizeof value);
    return value;
}

int64_t gmsh_size(gmsh_stream *g, const char *what) {
    int64_t value = 0;
    if (g->binary)
        take_bytes(g, &value, sizeof value);
    else
        value = take_whole(g, what);
    return value >= 0 ? value : fail_line(g->s, "%s may not be negative", what);
}

double gmsh_real(gmsh_stream *g, const char *what) {
    double value = 0;
    if (g->binary)
        take_bytes(g, &value, sizeof value);
    else if (scanner_ok(g->s))
        field_real(g->s, g->field++, what, &value);
    return isfinite(value) ? value : fail_line(g->s, "%s must be a finite number", what);
}

void gmsh_skip_reals(gmsh_stream *g, int64_t count) {
    double ignored = 0;
    g->field += count;
    for (; g->binary && count > 0; count--)
        take_bytes(g, &ignored, sizeof ignored);
}

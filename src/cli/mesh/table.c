/* Tables with a point in each row: CSV, and Peridigm's text discretisation. */
#include "mesh/columns.h"
#include "mesh/numeral.h"
#include "mesh/readers.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* A spreadsheet's #N/A at the start of a full row is a bad value, and no comment. */
static bool is_comment(const cloud *c, const scanner *s, const columns *layout) {
    const char *first = s->fields.items[0];
    if (*first == '#')
        return s->fields.count != layout->width ||
               !(isupper((unsigned char)first[1]) || first[1] == '#');
    return (c->result->format == MESH_PERIDIGM || layout->separator == ' ') &&
           (*first == '/' || (*first == '*' && s->fields.count != layout->width));
}

static const char *optional_field(const scanner *s, int64_t field) {
    return field >= 0 && field < s->fields.count ? s->fields.items[field] : "";
}

static bool read_labels(cloud *c, scanner *s, const columns *layout) {
    const place at = scanner_place(s);
    const char *block = optional_field(s, layout->of[COLUMN_BLOCK]);
    const char *set = optional_field(s, layout->of[COLUMN_SET]);
    int64_t number = 0;
    char digits[24];
    if (c->result->format == MESH_PERIDIGM && layout->of[COLUMN_BLOCK] >= 0 &&
        !field_whole(s, layout->of[COLUMN_BLOCK], "the block", &number))
        return false;
    if (numeral_whole(block, &number)) {
        (void)snprintf(digits, sizeof digits, "%" PRId64, number);
        block = digits;
    }
    if ((*block && !cloud_label(c, "block_", block, &at)) ||
        (*set && !cloud_label(c, "", set, &at)))
        return false;
    /* Ids serve only to resolve node-set files, so without those they may be any text. */
    int64_t id = layout->of[COLUMN_ID];
    if (id >= 0 && c->request->set_file_count > 0 && !field_whole(s, id, "the id", &number))
        return false;
    return !numeral_whole(optional_field(s, id), &number) || cloud_number(c, number, &at);
}

static bool read_row(cloud *c, scanner *s, const columns *layout) {
    static const char *const axes[] = {"x", "y", "z"};
    if (s->fields.count > layout->width)
        return fail_line(s, "this row has %" PRId64 " values for %" PRId64 " columns%s",
                         s->fields.count, layout->width,
                         layout->separator == ',' ? "; with decimal commas, separate the values "
                                                    "by semicolons"
                                                  : "");
    /* Blanks cannot mark an empty field, so every value after a missing one would move up. */
    if (layout->separator == ' ' && s->fields.count < layout->width)
        return fail_line(s, "this row has %" PRId64 " values for %" PRId64 " columns",
                         s->fields.count, layout->width);
    double position[3] = {0}, volume = 0;
    for (int axis = 0; axis < 3; axis++)
        if (layout->of[axis] >= 0 && !field_real(s, layout->of[axis], axes[axis], &position[axis]))
            return false;
    return field_real(s, layout->of[c->areas ? COLUMN_AREA : COLUMN_VOLUME],
                      c->areas ? "the area" : "the volume", &volume) &&
           cloud_add(c, position, volume, &scanner_place(s)) && read_labels(c, s, layout);
}

bool table_read(cloud *c, scanner *s) {
    columns layout = {0};
    if (!columns_find(&layout, c, s))
        return false;
    c->areas = layout.of[COLUMN_AREA] >= 0;
    while (scanner_next(s)) {
        if (layout.separator == ' ')
            scanner_cut(s, '#');
        if ((!scanner_starts(s, "#") && !scanner_join_quoted(s, layout.separator)) ||
            !scanner_split(s, layout.separator))
            return false;
        if (s->fields.count == 0 || is_comment(c, s, &layout))
            continue;
        if (!read_row(c, s, &layout))
            return false;
        cloud_check_ending(c, s);
    }
    /* Semicolons come from the lands of the decimal comma, where a point may mark thousands. */
    if (layout.separator == ';') {
        s->mark_sure[1] = true;
        if (s->mark_line[0] && !s->mark_sure[0])
            cloud_warn(c, &(place){.source = s->path, .line = s->mark_line[0], .column = 1},
                       "the points in numbers such as 1.234 were read as decimal points, although "
                       "they could mark thousands");
    }
    return scanner_ok(s);
}

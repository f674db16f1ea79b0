/* Tables with a point in each row: CSV, and Peridigm's text discretisation. */
#include "mesh/columns.h"
#include "mesh/numeral.h"
#include "mesh/readers.h"
#include "mesh/totals.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* A spreadsheet's #N/A at the start of a full row is a bad value, and no comment. */
static bool is_comment(const cloud *c, const scanner *s, const columns *layout) {
    const char *first = s->fields.items[0];
    if (*first == '#')
        return s->written_fields < layout->width ||
               !(isupper((unsigned char)first[1]) || first[1] == '#');
    return (c->result->format == MESH_PERIDIGM || layout->separator == ' ') &&
           (*first == '/' || (*first == '*' && s->fields.count != layout->width));
}

static const char *optional_field(const scanner *s, int64_t field) {
    return field >= 0 && field < s->fields.count ? s->fields.items[field] : "";
}

/* Peridigm reads a block as a real number, so there 1.000 is one and not a thousand. */
static bool block_number(const cloud *c, const columns *layout, const char *word, int64_t *number) {
    bool real = c->result->format == MESH_PERIDIGM || layout->separator == ' ';
    return real ? numeral_whole_decimal(word, number) : numeral_whole(word, number);
}

static bool read_labels(cloud *c, scanner *s, const columns *layout) {
    const place at = scanner_place(s);
    const char *block = optional_field(s, layout->of[COLUMN_BLOCK]);
    const char *set = optional_field(s, layout->of[COLUMN_SET]);
    int64_t number = 0;
    char digits[24];
    if (c->result->format == MESH_PERIDIGM && layout->of[COLUMN_BLOCK] >= 0 &&
        !block_number(c, layout, block, &number) &&
        !field_whole(s, layout->of[COLUMN_BLOCK], "the block", &number))
        return false;
    if (block_number(c, layout, block, &number)) {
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

/* A value too many or too few moves the later ones into the wrong columns. Separators to spare are
 * harmless only if every row has them, or if the last column is never empty. */
static bool check_width(scanner *s, const columns *layout, int64_t first_width) {
    bool last_is_required = false;
    for (int role = COLUMN_X; role <= COLUMN_AREA; role++)
        last_is_required |= layout->of[role] == layout->width - 1;
    bool long_row = s->fields.count > layout->width;
    const char *advice = layout->separator == ',' && s->written_fields > layout->width
                             ? "; with decimal commas, separate the values by semicolons"
                             : "";
    if (long_row || s->written_fields < layout->width)
        return fail_line(s, "this row has %" PRId64 " values for %" PRId64 " columns%s",
                         long_row ? s->fields.count : s->written_fields, layout->width, advice);
    return last_is_required || s->written_fields == first_width ||
           fail_line(s, "this row has %" PRId64 " fields, and the first has %" PRId64 "%s",
                     s->written_fields, first_width, advice);
}

static bool has_numbers(const scanner *s) {
    for (int64_t i = 0; i < s->fields.count; i++)
        if (is_numeral(s->fields.items[i]))
            return true;
    return false;
}

/* In a first column of text, such as ids, a row may start with # and not mean a comment. */
static bool may_be_a_row(const scanner *s, const columns *layout) {
    for (int role = COLUMN_X; role <= COLUMN_AREA; role++)
        if (layout->of[role] >= 0 && !is_numeral(optional_field(s, layout->of[role])))
            return false;
    return s->fields.count <= layout->width && s->written_fields >= layout->width;
}

static bool read_row(cloud *c, scanner *s, const columns *layout, totals *sums) {
    static const char *const axes[] = {"x", "y", "z"};
    if (c->volumes.count == 0 && !has_numbers(s))
        return fail_line(s, "expected numbers below the header; units belong in it, as in x [mm]");
    double position[3] = {0}, volume = 0;
    for (int axis = 0; axis < 3; axis++)
        if (layout->of[axis] >= 0 && !field_real(s, layout->of[axis], axes[axis], &position[axis]))
            return false;
    return field_real(s, layout->of[c->areas ? COLUMN_AREA : COLUMN_VOLUME],
                      c->areas ? "the area" : "the volume", &volume) &&
           totals_check_row(sums, s, position, volume) &&
           cloud_add(c, position, volume, &scanner_place(s)) && read_labels(c, s, layout);
}

/* Levels letter case, full-width letters, a final full stop, and the two ways to write an accent.
 */
static void level_name(const unsigned char *c, char *out) {
    char *start = out;
    while (*c) {
        int wide = c[0] == 0xef && (c[1] == 0xbc || c[1] == 0xbd) ? (c[1] & 1) * 64 + c[2] - 96 : 0;
        if (wide > ' ' && wide < 0x7f) {
            *out++ = (char)tolower(wide);
            c += 3;
        } else if (c[1] && ((*c >= 0xc3 && *c <= 0xc5) || (*c == 0xcc && out > start))) {
            out -= *c == 0xcc; /* A combining accent, which follows its letter. */
            *out++ = '?';
            c += 2;
        } else {
            *out++ = (char)tolower(*c++);
        }
    }
    out[out > start && out[-1] == '.' ? -1 : 0] = '\0';
}

/* Names typed into each row can slip, and so split a set in two. */
static bool warn_of_lookalikes(cloud *c, const char *path) {
    named_lists levelled = {0};
    bool ok = true;
    for (int64_t i = 0; ok && i < c->sets.all.count; i++) {
        char key[LONGEST_SET_NAME + 1];
        level_name((const unsigned char *)c->sets.all.items[i].name, key);
        int64_t k = named_open(&levelled, key, c->f);
        ok = named_add(&levelled, k, i, c->f);
        if (ok && levelled.all.items[k].members.count == 2)
            cloud_warn(c, &(place){.source = path},
                       "'%.60s' and '%.60s' look alike, but are different sets",
                       c->sets.all.items[levelled.all.items[k].members.items[0]].name,
                       c->sets.all.items[i].name);
    }
    named_release(&levelled);
    return ok;
}

bool table_read(cloud *c, scanner *s) {
    columns layout = {0};
    if (!columns_find(&layout, c, s))
        return false;
    c->areas = layout.of[COLUMN_AREA] >= 0;
    int64_t first_width = 0;
    totals sums = {0};
    bool told_of_comments = false;
    while (scanner_next(s)) {
        bool marked = scanner_starts(s, "#");
        if (layout.separator == ' ' && !marked)
            scanner_cut(s, '#');
        if ((!marked && !scanner_join_quoted(s, layout.separator)) ||
            !scanner_split(s, layout.separator))
            return false;
        if (s->fields.count == 0)
            continue;
        if ((marked && layout.separator == ' ') || is_comment(c, s, &layout)) {
            if (!told_of_comments && (told_of_comments = may_be_a_row(s, &layout)))
                cloud_warn(c, &scanner_place(s),
                           "this line holds a point, but starts like a comment and is left out, as "
                           "are any more such; delete it, or its first character");
            continue;
        }
        first_width = first_width ? first_width : s->written_fields;
        if (!totals_check_label(s, &layout) || !check_width(s, &layout, first_width) ||
            !read_row(c, s, &layout, &sums))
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
    return scanner_ok(s) && totals_check_first(&sums, c->f) &&
           (layout.of[COLUMN_SET] < 0 || warn_of_lookalikes(c, s->path));
}

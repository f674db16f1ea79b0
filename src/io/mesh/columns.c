#include "mesh/columns.h"

#include "base/text.h"
#include "mesh/numeral.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char separators[] = ";\t,| ";

typedef struct heading {
    int role;   /* Or -1. */
    bool loose; /* The name is one of role_hinted(). */
    char unit[24];
} heading;

/* Keeps letters and digits in lower case, so that [mm^3], (mm³) and _mm3 are all mm3. */
static void simplify(char *out, size_t room, const char *c, size_t length) {
    size_t n = 0;
    for (const char *end = c + length; c < end && n + 1 < room; c++) {
        if (isalnum((unsigned char)*c))
            out[n++] = (char)tolower((unsigned char)*c);
        else if (c + 1 < end && (!strncmp(c, "²", 2) || !strncmp(c, "³", 2)))
            out[n++] = c[1] == '\xb2' ? '2' : '3';
        else if (c + 1 < end && (!strncmp(c, "µ", 2) || !strncmp(c, "μ", 2)))
            out[n++] = 'u';
    }
    out[n] = '\0';
}

static int role_named(const char *c, size_t length) {
    static const char *const names[COLUMN_ROLES][6] = {
        {"x", "xcoord", "xcoordinate", "coordx", "points0"},
        {"y", "ycoord", "ycoordinate", "coordy", "points1"},
        {"z", "zcoord", "zcoordinate", "coordz", "points2"},
        {"volume", "vol", "volumes"},
        {"area"},
        {"block", "blockid"},
        {"set"},
        {"id", "nodeid"}};
    char name[24];
    simplify(name, sizeof name, c, length);
    for (int role = 0; role < COLUMN_ROLES; role++)
        if (name_index(names[role], name) >= 0)
            return role;
    return -1;
}

/* Names that count only in a header with no plainer name for the volume. */
static int role_hinted(const char *c, size_t length) {
    static const char *const volumes[] = {
        "dv",          "dvol",        "cellvolume",    "nodevolume",
        "nodalvolume", "pointvolume", "elementvolume", NULL};
    static const char *const blocks[] = {"mat", "matid", "material", "materialid", "type", NULL};
    char name[24];
    simplify(name, sizeof name, c, length);
    return name_index(volumes, name) >= 0  ? COLUMN_VOLUME
           : name_index(blocks, name) >= 0 ? COLUMN_BLOCK
                                           : -1;
}

static size_t without_power(const char *unit) {
    return strcspn(unit, "23");
}

/* Anything in brackets is a unit. After x_ or x/ only a length is, since x_velocity is not x. */
static heading heading_among(int (*role_of)(const char *, size_t), const char *field) {
    static const char *const lengths[] = {"m", "cm", "mm", "um", "nm", "km", "in", "ft", NULL};
    heading h = {.role = role_of(field, strlen(field))};
    size_t length = strcspn(field, "([");
    bool bracketed = field[length];
    if (h.role >= 0)
        return h;
    if (!bracketed)
        length = strcspn(field, "_/ ");
    simplify(h.unit, sizeof h.unit, field + length, strlen(field + length));
    char base[sizeof h.unit] = {0};
    memcpy(base, h.unit, without_power(h.unit));
    if (bracketed || name_index(lengths, base) >= 0)
        h.role = role_of(field, length);
    return h;
}

static heading read_heading(const char *field) {
    heading h = heading_among(role_named, field);
    if (h.role >= 0)
        return h;
    h = heading_among(role_hinted, field);
    h.loose = true;
    return h;
}

static bool is_comment(const scanner *s) {
    return scanner_starts(s, "#") || scanner_starts(s, "/") || scanner_starts(s, "*") ||
           scanner_starts(s, "%");
}

/* How many fields make up a label before the names, such as PeriLab's "header:". */
static int64_t label_length(const scanner *s) {
    for (int64_t i = 0; i < s->fields.count; i++) {
        const char *field = s->fields.items[i];
        if (read_heading(field).role >= 0)
            break;
        if (*field && strchr(field, '\0')[-1] == ':')
            return i + 1;
    }
    return 0;
}

/* A comment mark that stands alone is no column, and a unit that does joins the name before it. */
static bool split_header(scanner *s, char separator) {
    if (!scanner_split(s, separator))
        return false;
    if (separator != ' ') {
        char *colon = s->fields.count > 0 ? strstr(s->fields.items[0], ": ") : NULL;
        if (colon && heading_among(role_named, colon + 2).role >= 0 && is_comment(s))
            s->fields.items[0] = colon + 2;
        return true;
    }
    int64_t kept = 0;
    for (int64_t i = label_length(s); i < s->fields.count; i++) {
        char *field = s->fields.items[i];
        if (kept > 0 && (*field == '(' || *field == '['))
            field[-1] = ' ';
        else if (i > 0 || field[strspn(field, "#/*%")])
            s->fields.items[kept++] = field;
    }
    s->fields.count = kept;
    return true;
}

/* How many of x, y and a volume the line names, under the separator that gives the most. */
static int header_score(scanner *s, char *best) {
    int most = 0;
    for (const char *separator = separators; *separator; separator++) {
        bool seen[COLUMN_ROLES + 1] = {false};
        if (*separator == ' ' && memchr(s->line, ',', s->line_length))
            break; /* A sentence. */
        if (!split_header(s, *separator))
            return 0;
        for (int64_t i = 0; i < s->fields.count; i++)
            seen[read_heading(s->fields.items[i]).role + 1] = true;
        int score = seen[COLUMN_X + 1] + seen[COLUMN_Y + 1] +
                    (seen[COLUMN_VOLUME + 1] || seen[COLUMN_AREA + 1]);
        if (score > most) {
            most = score;
            *best = *separator;
        }
    }
    return most;
}

/* The separator under which the line is mostly numbers, or 0. The line is left split by it. */
static char row_separator(scanner *s) {
    for (const char *separator = ";\t |,"; *separator && scanner_split(s, *separator);
         separator++) {
        int64_t numbers = 0;
        for (int64_t i = 0; i < s->fields.count; i++)
            numbers += is_numeral(s->fields.items[i]);
        bool comma_list = *separator != ',' && s->fields.count > 0 && *s->fields.items[0] &&
                          strchr(s->fields.items[0], '\0')[-1] == ',';
        if (numbers >= 3 && 2 * numbers > s->fields.count && !comma_list)
            return *separator;
    }
    return 0;
}

static bool check_units(cloud *c, scanner *s, const columns *layout) {
    heading first = {.role = -1};
    const char *first_field = NULL;
    for (int role = COLUMN_X; role <= COLUMN_AREA; role++) {
        if (layout->of[role] < 0)
            continue;
        const char *field = s->fields.items[layout->of[role]];
        heading h = read_heading(field);
        size_t base = without_power(h.unit);
        if (!*h.unit)
            continue;
        if (strcmp(h.unit + base, role == COLUMN_VOLUME ? "3" : role == COLUMN_AREA ? "2" : ""))
            return fail_line(s,
                             "the unit of '%.60s' does not fit it: a volume is a length cubed, "
                             "and a length squared belongs in a column named area",
                             field);
        h.unit[base] = '\0';
        if (first_field && strcmp(h.unit, first.unit))
            return fail_line(s, "'%.60s' and '%.60s' are in different units; convert one of them",
                             first_field, field);
        first = h;
        first_field = field;
    }
    if (first_field && !c->request->scale)
        cloud_warn(c, &scanner_place(s),
                   "the header gives lengths in %s, and they are used as they stand; set "
                   "grid.scale to convert them, or to 1 if the deck is in %s too",
                   first.unit, first.unit);
    return true;
}

/* Loose names fill only the roles that are still open. */
static bool assign_roles(int64_t *of, scanner *s, bool loose) {
    const bool has_block = of[COLUMN_BLOCK] >= 0;
    for (int64_t i = 0; i < s->fields.count; i++) {
        heading h = read_heading(s->fields.items[i]);
        int role = h.loose != loose || (has_block && h.role == COLUMN_BLOCK) ? -1 : h.role;
        if (role >= 0 && of[role] >= 0)
            return fail_line(s, "the columns '%.60s' and '%.60s' mean the same; remove one",
                             s->fields.items[of[role]], s->fields.items[i]);
        if (role >= 0)
            of[role] = i;
    }
    return true;
}

static bool read_header(columns *layout, cloud *c, scanner *s) {
    int64_t *of = layout->of;
    if (!split_header(s, layout->separator))
        return false;
    layout->width = s->fields.count;
    for (int role = 0; role < COLUMN_ROLES; role++)
        of[role] = -1;
    if (!assign_roles(of, s, false) ||
        (of[COLUMN_VOLUME] < 0 && of[COLUMN_AREA] < 0 && !assign_roles(of, s, true)))
        return false;
    if (of[COLUMN_VOLUME] >= 0)
        of[COLUMN_AREA] = -1;
    if (c->request->dimension == 3 && (of[COLUMN_Z] < 0 || of[COLUMN_VOLUME] < 0))
        return fail_line(s, "the model is 3D, but the header has no column %s",
                         of[COLUMN_Z] < 0 ? "z" : "volume");
    return check_units(c, s, layout);
}

/* A line to come back to. */
typedef struct bookmark {
    size_t offset;
    int line_number;
} bookmark;

static bookmark before_line(const scanner *s) {
    return (bookmark){(size_t)(s->line - s->content.data), s->line_number - 1};
}

static void go_to(scanner *s, bookmark b) {
    s->offset = b.offset;
    s->line_number = b.line_number;
}

static bool may_be_peridigm(const cloud *c, const scanner *s) {
    const char *extension = strrchr(s->path, '.');
    return c->request->format == MESH_PERIDIGM ||
           (c->request->format == MESH_AUTOMATIC && s->fields.count == 5 &&
            !(extension && strcasecmp(extension, ".csv") == 0));
}

/* How the split header compares with Peridigm's x y z block volume. */
typedef enum likeness {
    LIKE_SILENT,  /* It is no list of columns. */
    LIKE_AGREES,  /* But it does not call the fifth a volume. */
    LIKE_LOOSELY, /* It calls the fifth dV, V or the like. */
    LIKE_PLAINLY,
    LIKE_DIFFERS
} likeness;

static likeness compare_with_peridigm(const scanner *s) {
    static const int roles[] = {COLUMN_X, COLUMN_Y, COLUMN_Z, COLUMN_BLOCK, COLUMN_VOLUME};
    if (s->fields.count < 3 || read_heading(s->fields.items[0]).role < 0)
        return LIKE_SILENT;
    heading h = {.role = -1};
    for (int i = 0; i < 5 && i < s->fields.count; i++) {
        h = read_heading(s->fields.items[i]);
        bool numbers_a_block = i == 3 && (h.role < 0 || h.role >= COLUMN_BLOCK);
        if (h.role != roles[i] && !numbers_a_block && (i < 4 || h.role >= 0))
            return LIKE_DIFFERS;
    }
    if (s->fields.count < 5)
        return LIKE_SILENT;
    if (h.role == COLUMN_VOLUME)
        return h.loose ? LIKE_LOOSELY : LIKE_PLAINLY;
    return strcasecmp(s->fields.items[4], "v") == 0 ? LIKE_LOOSELY : LIKE_AGREES;
}

/* What stands above the first row of numbers. */
typedef struct preamble {
    bookmark header;
    int score;
    int64_t width;
    likeness like;
    bool commented;
    char separator, row_separator; /* The second is 0 if no row was reached. */
    place skipped;                 /* A line with digits that is neither a comment nor a row. */
} preamble;

/* The header is the line that names the most of x, y and a volume; of equals, the last. */
static preamble read_preamble(scanner *s) {
    preamble p = {0};
    char separator = 0;
    while (scanner_next(s)) {
        bool comment = is_comment(s);
        if (!comment && (p.row_separator = row_separator(s)))
            break;
        if (!comment && strcspn(s->line, "0123456789\n") < s->line_length)
            p.skipped = scanner_place(s);
        int score = header_score(s, &separator);
        if (score < 2 || score < p.score || (score == p.score && comment && !p.commented))
            continue;
        p.header = before_line(s);
        p.score = score;
        p.width = split_header(s, separator) ? s->fields.count : 0;
        p.like = compare_with_peridigm(s);
        p.commented = comment;
        p.separator = separator;
        if (score == 3 && !comment && separator != ' ')
            break;
    }
    return p;
}

/* A title may name the axes too, but is seldom as wide as the rows. A comment must also name all
 * the columns needed, or contradict Peridigm's order in a file that is not declared Peridigm's. */
static bool is_header(const preamble *p, int64_t row_width, bool declared_peridigm) {
    if (p->width != row_width)
        return false;
    if (!p->commented)
        return p->score >= 2;
    return (p->score == 3 && p->like != LIKE_LOOSELY) ||
           (p->like == LIKE_DIFFERS && !declared_peridigm);
}

bool columns_find(columns *layout, cloud *c, scanner *s) {
    static const columns peridigm = {' ', 5, {0, 1, 2, 4, -1, 3, -1, -1}};
    const preamble p = read_preamble(s);
    if (!scanner_ok(s))
        return false;
    char row = p.row_separator;
    bool could_be_peridigm = row && may_be_peridigm(c, s);
    bool chosen = c->request->format == MESH_PERIDIGM;
    bool has_header = is_header(&p, s->fields.count, chosen);
    if (could_be_peridigm && !has_header) {
        *layout = peridigm;
        layout->separator = (char)(row == '\t' ? ' ' : row);
        c->result->format = MESH_PERIDIGM;
        if (p.skipped.line)
            cloud_warn(c, &p.skipped, "this line is no point, and was taken for a title");
        if (!chosen && (p.like == LIKE_DIFFERS || (p.like == LIKE_AGREES && p.width == 5)))
            cloud_warn(c,
                       &(place){.source = s->path, .line = p.header.line_number + 1, .column = 1},
                       "this line names other columns, but the rows are read as Peridigm's x y z "
                       "block volume; correct it, or confirm with grid.format: peridigm");
        go_to(s, before_line(s));
        return true;
    }
    const char *wanted = c->request->dimension == 3 ? "x,y,z,volume" : "x,y,volume";
    if (!p.score && row)
        return fail_line(
            s, "these numbers have no header; add one such as %s above them, or set grid.format",
            wanted);
    if (!p.score)
        return fail_input(
            c->f, &(place){.source = s->path},
            "found no header such as %s, and no Peridigm, LAMMPS, Gmsh, Abaqus or Exodus data",
            wanted);
    go_to(s, p.header);
    if (!scanner_next(s) || p.score == 2)
        return fail_line(s, "the header needs the columns %s", wanted);
    layout->separator = p.separator;
    if (!read_header(layout, c, s))
        return false;
    if (p.commented && row)
        layout->separator = (char)(row == '\t' && p.separator != '\t' ? ' ' : row);
    if (c->result->format == MESH_AUTOMATIC)
        c->result->format = could_be_peridigm && !memcmp(layout->of, peridigm.of, sizeof layout->of)
                                ? MESH_PERIDIGM
                                : MESH_CSV;
    return true;
}

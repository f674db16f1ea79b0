/* LAMMPS data files of atom_style peri, as in its manual's page on read_data. */
#include "mesh/numeral.h"
#include "mesh/readers.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

typedef enum section { HEADER, ATOMS, VELOCITIES, OTHER } section;

typedef struct lammps {
    cloud *c;
    scanner *s;
    section in;
    int64_t atoms, types; /* As the header gives them, or -1. */
    place count_at;
    bool has_atoms, has_labels;
    double density;
    bool told_density, told_images, told_velocities;
} lammps;

static bool field_is(const scanner *s, int64_t field, const char *word) {
    return field < s->fields.count && strcasecmp(s->fields.items[field], word) == 0;
}

static bool split_line(scanner *s) {
    scanner_cut(s, '#');
    return scanner_split(s, ' ') && s->fields.count > 0;
}

bool lammps_is_header(scanner *s) {
    return split_line(s) && s->fields.count == 3 && field_is(s, 1, "atom") &&
           field_is(s, 2, "types");
}

static void warn_once(lammps *l, bool *told, const char *message) {
    if (!*told)
        cloud_warn(l->c, &scanner_place(l->s), "%s", message);
    *told = true;
}

static bool read_header_line(lammps *l) {
    scanner *s = l->s;
    if (field_is(s, 1, "atoms")) {
        l->count_at = scanner_place(s);
        return field_whole(s, 0, "the number of atoms", &l->atoms);
    }
    return !field_is(s, 1, "atom") || !field_is(s, 2, "types") ||
           field_whole(s, 0, "the number of atom types", &l->types);
}

/* Several styles have seven columns, and only the comment after Atoms tells them apart. */
static bool start_atoms(lammps *l, size_t whole_length) {
    scanner *s = l->s;
    if (l->has_atoms)
        return fail_line(s, "there is a second Atoms section");
    if (l->atoms < 0 || l->types < 0)
        return fail_line(s, "the header must give 'N atoms' and 'N atom types', below a title");
    l->has_atoms = true;
    size_t start = s->line_length + (s->line_length < whole_length);
    s->line += start;
    s->line_length = whole_length - start;
    if (!scanner_split(s, ' '))
        return false;
    bool chosen = l->c->request->format == MESH_LAMMPS;
    if (s->fields.count == 1 && !field_is(s, 0, "peri"))
        return fail_line(s, "the atom style is '%.60s', and only peri gives volumes",
                         s->fields.items[0]);
    if (!field_is(s, 0, "peri") && !chosen)
        cloud_warn(l->c, &scanner_place(s),
                   "the atom style is not stated, and is taken to be peri; write 'Atoms # peri' "
                   "to confirm it");
    return true;
}

static bool read_type(lammps *l) {
    scanner *s = l->s;
    const char *label = s->fields.items[1];
    char digits[24];
    if (!l->has_labels || is_numeral(label)) {
        int64_t type = 0;
        if (!field_whole(s, 1, "the atom type", &type))
            return false;
        if (type < 1 || type > l->types)
            return fail_line(s, "atom type %" PRId64 " is not among the header's %" PRId64, type,
                             l->types);
        (void)snprintf(digits, sizeof digits, "%" PRId64, type);
        label = digits;
    }
    return cloud_label(l->c, "type_", label, &scanner_place(s));
}

static bool read_atom(lammps *l) {
    static const char *const names[] = {"the volume", "the density", "x", "y", "z"};
    scanner *s = l->s;
    if (s->fields.count != 7 && s->fields.count != 10)
        return fail_line(s,
                         "expected id, type, volume, density, x, y, z as in atom_style peri, and "
                         "perhaps 3 image flags; got %" PRId64 " values",
                         s->fields.count);
    int64_t id = 0, image = 0;
    double values[5];
    if (!field_whole(s, 0, "the atom's id", &id))
        return false;
    for (int i = 0; i < 5; i++)
        if (!field_real(s, i + 2, names[i], &values[i]))
            return false;
    for (int64_t i = 7; i < s->fields.count && field_whole(s, i, "an image flag", &image); i++)
        if (image)
            warn_once(l, &l->told_images, "image flags are ignored: the body is not periodic");
    if (l->c->volumes.count > 0 && values[1] != l->density)
        warn_once(l, &l->told_density, "the atoms' densities differ, but only the deck's are used");
    l->density = values[1];
    cloud_check_ending(l->c, s);
    return scanner_ok(s) && cloud_add(l->c, values + 2, values[0], &scanner_place(s)) &&
           cloud_number(l->c, id, &scanner_place(s)) && read_type(l);
}

static bool read_line(lammps *l, size_t whole_length) {
    scanner *s = l->s;
    if (isalpha((unsigned char)*s->fields.items[0]) && s->fields.count < 7) {
        if (l->in == HEADER && l->atoms < 0 && !field_is(s, 0, "Atoms"))
            return true; /* More of the title. */
        l->has_labels |= field_is(s, 0, "Atom") && field_is(s, 2, "Labels");
        l->in = field_is(s, 0, "Atoms") ? ATOMS : field_is(s, 0, "Velocities") ? VELOCITIES : OTHER;
        return l->in != ATOMS || start_atoms(l, whole_length);
    }
    double speed = 0;
    for (int i = 1; l->in == VELOCITIES && i < 4 && field_real(s, i, "a velocity", &speed); i++)
        if (speed != 0)
            warn_once(l, &l->told_velocities, "velocities are ignored; set initial.velocity");
    return l->in == HEADER ? read_header_line(l) : l->in != ATOMS || read_atom(l);
}

bool lammps_read(cloud *c, scanner *s) {
    lammps l = {.c = c, .s = s, .atoms = -1, .types = -1};
    while (scanner_next(s)) {
        size_t whole_length = s->line_length;
        /* The first line is a title, unless it is just the count. */
        if (!split_line(s) ||
            (s->line_number == 1 && !(s->fields.count == 2 && is_numeral(s->fields.items[0]))))
            continue;
        if (!read_line(&l, whole_length))
            return false;
    }
    if (!scanner_ok(s) || !l.has_atoms)
        return fail_line(s, "there is no Atoms section: this is no LAMMPS data file, or it is cut "
                            "short");
    return l.atoms == c->volumes.count ||
           fail_input(c->f, &l.count_at,
                      "the header counts %" PRId64 " atoms, but the Atoms section holds %" PRId64,
                      l.atoms, c->volumes.count);
}

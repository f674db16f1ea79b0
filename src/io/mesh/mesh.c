#include "mesh/mesh.h"

#include "base/text.h"
#include "mesh/abaqus_lines.h"
#include "mesh/netcdf_file.h"
#include "mesh/readers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *const mesh_format_names[] = {"auto", "csv",    "peridigm", "lammps",
                                         "gmsh", "abaqus", "exodus",   NULL};

static bool is_abaqus_keyword(scanner *s) {
    static const char *const openers[] = {"HEADING", "PREPRINT", "PART",    "ASSEMBLY",
                                          "NODE",    "ELEMENT",  "INCLUDE", NULL};
    char name[16];
    if (!scanner_starts(s, "*") || !scanner_split(s, ','))
        return false;
    abaqus_normalise(name, sizeof name, s->fields.items[0]);
    return strlen(name) >= 3 && name_index(openers, abaqus_full_keyword(name)) >= 0;
}

/* Leaves tables automatic: their header tells them apart. */
static mesh_format recognise(scanner *s) {
    enum { LINES_TO_TRY = 200 };
    for (int tried = 0; tried < LINES_TO_TRY && scanner_next(s);) {
        if (scanner_starts(s, "**"))
            continue;
        if (scanner_starts(s, "$MeshFormat") || scanner_starts(s, "$NOD"))
            return MESH_GMSH;
        if (is_abaqus_keyword(s))
            return MESH_ABAQUS;
        if (scanner_starts(s, "ITEM: TIMESTEP"))
            fail_line(s, "this is a LAMMPS dump; write a data file with write_data");
        if (lammps_is_header(s))
            return MESH_LAMMPS;
        tried++;
    }
    return MESH_AUTOMATIC;
}

static bool read_content(cloud *c, scanner *s) {
    mesh_format *format = &c->result->format;
    if (*format == MESH_AUTOMATIC && netcdf_recognise(&s->content))
        *format = MESH_EXODUS;
    if (*format == MESH_EXODUS)
        return exodus_read(c, s);
    bool binary =
        (*format == MESH_AUTOMATIC || *format == MESH_GMSH) && gmsh_is_binary(&s->content);
    if (!binary && !decode_text(&s->content, s->path, c->f))
        return false;
    if (*format == MESH_AUTOMATIC)
        *format = recognise(s);
    scanner_rewind(s);
    switch (*format) {
    case MESH_LAMMPS:
        return lammps_read(c, s);
    case MESH_GMSH:
        return gmsh_read(c, s);
    case MESH_ABAQUS:
        return abaqus_read(c, s);
    default:
        return table_read(c, s);
    }
}

bool mesh_read(mesh *m, const mesh_request *request, failure *f) {
    *m = (mesh){.format = request->format};
    mesh_source source = request->source;
    if (!(request->scale >= 0 && isfinite(request->scale)))
        return fail_input(f, source.at, "the scale must be positive, got %g", request->scale);
    source.path = arena_string(&m->memory, source.path, strlen(source.path), f);
    cloud c = {.result = m, .request = request, .f = f};
    scanner s = {0};
    bool ok = source.path && scanner_open(&s, &source, f) && read_content(&c, &s);
    for (int i = 0; ok && i < request->set_file_count; i++)
        ok = set_file_read(&c, &request->set_files[i]);
    ok = ok && cloud_finish(&c, &s);
    scanner_close(&s);
    cloud_release(&c);
    if (!ok)
        mesh_free(m);
    return ok;
}

void mesh_free(mesh *m) {
    for (int64_t i = 0; i < m->set_count; i++)
        free(m->sets[i].nodes);
    free(m->positions);
    free(m->volumes);
    arena_release(&m->memory);
    *m = (mesh){0};
}

const mesh_set *mesh_find_set(const mesh *m, const char *name) {
    const mesh_set *similar = NULL;
    int64_t similar_count = 0;
    for (int64_t i = 0; i < m->set_count; i++) {
        if (strcmp(m->sets[i].name, name) == 0)
            return &m->sets[i];
        if (strcasecmp(m->sets[i].name, name) == 0) {
            similar = &m->sets[i];
            similar_count++;
        }
    }
    return similar_count == 1 ? similar : NULL;
}

#include "mesh/mesh.h"

#include "mesh/readers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *const mesh_format_names[] = {"auto", "csv",    "peridigm", "lammps",
                                         "gmsh", "abaqus", NULL};

static bool read_content(cloud *c, scanner *s) {
    return decode_text(&s->content, s->path, c->f) && table_read(c, s);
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

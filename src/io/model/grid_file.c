#include "model/grid_file.h"

#include "model/library.h"

#include <stdlib.h>
#include <string.h>

static bool read_mesh(const deck *d, mesh *m, failure *f) {
    const deck_grid *g = &d->grid;
    mesh_set_file *files = calloc((size_t)g->set_count + 1, sizeof *files);
    if (!files)
        return fail_memory(f);
    for (int64_t i = 0; i < g->set_count; i++) {
        const deck_text *path = &g->set_files[i];
        files[i] = (mesh_set_file){path->at->key, {.path = path->value, .at = path->at}};
    }
    const mesh_request request = {.source = {.path = g->file.value, .at = g->file.at},
                                  .format = g->format,
                                  .dimension = d->dimension,
                                  .scale = g->scale.value,
                                  .set_files = files,
                                  .set_file_count = (int)g->set_count};
    bool ok = mesh_read(m, &request, f);
    free(files);
    for (int i = 0; ok && i < m->warning_count; i++)
        warn_at(&m->warnings[i].at, "%s", m->warnings[i].message);
    return ok;
}

static bool keep_sets(const mesh *m, body *b, failure *f) {
    b->sets = arena_array(&b->memory, (size_t)m->set_count, sizeof *b->sets, f);
    b->set_names =
        (const char **)arena_array(&b->memory, (size_t)m->set_count + 1, sizeof *b->set_names, f);
    if (!b->sets || !b->set_names)
        return false;
    for (; b->set_count < m->set_count; b->set_count++) {
        const mesh_set *set = &m->sets[b->set_count];
        char *name = arena_string(&b->memory, set->name, strlen(set->name), f);
        int64_t *nodes = arena_array(&b->memory, (size_t)set->count, sizeof *nodes, f);
        if (!name || !nodes || named_open(&b->set_index, name, f) < 0)
            return false;
        if (set->count > 0)
            memcpy(nodes, set->nodes, (size_t)set->count * sizeof *nodes);
        b->sets[b->set_count] = (mesh_set){name, set->count, nodes};
        b->set_names[b->set_count] = name;
    }
    return true;
}

static bool keep_faces(const mesh *m, body *b, failure *f) {
    b->set_faces = arena_array(&b->memory, (size_t)m->set_count, sizeof *b->set_faces, f);
    for (int64_t i = 0; b->set_faces && i < m->surface.set_count; i++) {
        mesh_faces *faces = &b->set_faces[i];
        *faces = m->surface.sets[i];
        faces->facets = arena_array(&b->memory, (size_t)faces->count, sizeof(int64_t), f);
        if (!faces->facets)
            return false;
        if (faces->count > 0)
            memcpy(faces->facets, m->surface.sets[i].facets,
                   (size_t)faces->count * sizeof(int64_t));
    }
    return b->set_faces != NULL;
}

static pdbond_status create_grid(const deck *d, const mesh *m, body *b) {
    const mesh_surface *surface = &m->surface;
    b->meshed = surface->count > 0;
    if (!b->meshed)
        return pdbond_grid_create_points(d->dimension, m->count, m->positions, m->volumes,
                                         d->grid.detect_lattice, &b->grid);
    return pdbond_grid_create_mesh(d->dimension, m->count, m->positions, m->volumes,
                                   d->grid.detect_lattice, surface->count, surface->nodes,
                                   surface->corners, &b->grid);
}

bool grid_file_load(const deck *d, body *b, failure *f) {
    mesh m = {0};
    if (!read_mesh(d, &m, f))
        return false;
    /* A 2D grid takes areas. */
    if (d->thickness.at && !m.volumes_are_areas)
        for (int64_t i = 0; i < m.count; i++)
            m.volumes[i] /= d->thickness.value;
    bool ok = check_input(create_grid(d, &m, b), d->grid.file.at, NULL, f) && keep_sets(&m, b, f) &&
              keep_faces(&m, b, f);
    mesh_free(&m);
    return ok;
}

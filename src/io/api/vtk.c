#include "writers/vtk.h"
#include "api/deck.h"
#include "base/text.h"
#include "model/library.h"
#include "model/nodes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALL_OPTIONS = PDBOND_IO_VTK_BONDS | PDBOND_IO_VTK_STRESS | PDBOND_IO_VTK_RESUME |
                  PDBOND_IO_VTK_TEMPERATURE,
    ENDING = sizeof ".pvd" - 1,
    LONGEST_NAME = 200 /* which leaves room for a step and PARTIAL_SUFFIX */
};

struct pdbond_io_vtk {
    arena memory;
    const char *folder, *name;
    const char *stem; /* Of a series; NULL for a single frame. */
    int options;
    pdbond_io_deck *deck; /* May be NULL. */
};

static bool has_ending(const char *name, const char *ending) {
    return strlen(name) > ENDING && strcmp(name + strlen(name) - ENDING, ending) == 0;
}

static bool fits_xml(const char *name) {
    for (; *name; name += character_length(name))
        if ((unsigned char)*name < ' ' || character_length(name) == 0)
            return false;
    return true;
}

static bool split_path(const char *path, pdbond_io_vtk *vtk, failure *f) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    bool series = has_ending(name, ".pvd");
    if (!series && !has_ending(name, ".vtu"))
        return fail_argument(
            f, "path", "must be NAME.vtu for a frame or NAME.pvd for a series, got '%.400s'", path);
    if (strlen(name) > LONGEST_NAME)
        return fail_argument(f, "path", "the file's name may have at most %d bytes, got %zu",
                             LONGEST_NAME, strlen(name));
    if (series && !fits_xml(name))
        return fail_argument(
            f, "path", "the name of a series must be UTF-8 without control characters, got '%s'",
            name);
    vtk->folder = !slash          ? "."
                  : slash == path ? "/"
                                  : arena_string(&vtk->memory, path, (size_t)(slash - path), f);
    vtk->name = arena_string(&vtk->memory, name, strlen(name), f);
    vtk->stem = series ? arena_string(&vtk->memory, name, strlen(name) - ENDING, f) : NULL;
    return f->exit_status == EXIT_DONE;
}

static bool check_options(int options, failure *f) {
    if (options & ~ALL_OPTIONS)
        return fail_argument(f, "options", "must be a sum of PDBOND_IO_VTK_ options, got %d",
                             options);
    return !(options & PDBOND_IO_VTK_BONDS) ||
           !(options & (PDBOND_IO_VTK_STRESS | PDBOND_IO_VTK_TEMPERATURE)) ||
           fail_argument(f, "options", "the %s goes with the nodes, and not with the bonds",
                         options & PDBOND_IO_VTK_STRESS ? "stress" : "temperature");
}

pdbond_status pdbond_io_vtk_create(const char *path, int32_t options, pdbond_io_deck *deck,
                                   pdbond_io_vtk **vtk) {
    call c;
    if (!call_begin(&c) || !REQUIRED(path, &c.f) || !REQUIRED(vtk, &c.f) ||
        !check_options(options, &c.f) || !vtk_check_available(NULL, &c.f))
        return call_end(&c);
    pdbond_io_vtk *made = calloc(1, sizeof *made);
    if (made ? split_path(path, made, &c.f) : fail_memory(&c.f)) {
        made->options = options;
        made->deck = deck;
        if (deck)
            atomic_fetch_add(&deck->references, 1);
        *vtk = made;
    } else {
        pdbond_io_vtk_destroy(made);
    }
    return call_end(&c);
}

void pdbond_io_vtk_destroy(pdbond_io_vtk *vtk) {
    if (!vtk)
        return;
    pdbond_io_deck_destroy(vtk->deck);
    arena_release(&vtk->memory);
    free(vtk);
}

/* An integrator does not tell its grid, but it refuses an array of another size. */
static bool check_grid(const vtk_source *s, failure *f) {
    int64_t count = pdbond_grid_node_count(s->grid);
    int dimension = pdbond_grid_dimension(s->grid);
    double *values = NULL, *damage = NULL;
    bool ok = read_field(s->integrator, PDBOND_FIELD_DISPLACEMENT, count * dimension, &values, f) &&
              read_field(s->integrator, PDBOND_FIELD_DAMAGE, count, &damage, f);
    free(values);
    free(damage);
    if (ok || f->status != PDBOND_ERROR_ARGUMENT)
        return ok;
    *f = (failure){0};
    return fail_argument(f, "grid",
                         "must be the integrator's, got another with %" PRId64 " nodes in %dD",
                         count, dimension);
}

/* A run that was killed may have left a partial file in the way. */
static bool write_single(const directory *dir, const char *name, const vtk_source *s,
                         vtk_series series, failure *f) {
    vtk_piece piece;
    bool ok = vtk_piece_select(s, series, &piece, f) && directory_remove_partial(dir, name, f) &&
              vtk_write_piece(dir, name, &piece, f);
    free(piece.points);
    return ok;
}

/* The old index is read first, so that nothing is replaced if it proves to be another's. */
static bool add_to_series(const directory *dir, pdbond_io_vtk *vtk, const vtk_source *s,
                          vtk_series series, failure *f) {
    int64_t step = pdbond_integrator_step_count(s->integrator);
    char name[NAME_ROOM];
    vtk_name_frame(name, vtk->stem, step, ".vtu");
    double time = 0, before = 0;
    output_file index;
    if (!check_call(pdbond_integrator_get(s->integrator, PDBOND_QUANTITY_TIME, &time), f) ||
        !directory_remove_partial(dir, vtk->name, f) || !vtk_index_open(dir, vtk->name, &index, f))
        return false;
    bool resumes = vtk->options & PDBOND_IO_VTK_RESUME;
    bool ok = (!resumes || vtk_index_copy_before(&index, step, &before, f)) &&
              write_single(dir, name, s, series, f);
    vtk_index_put(&index, time, name);
    if (!vtk_index_finish(&index, ok, f))
        return false;
    vtk->options |= PDBOND_IO_VTK_RESUME;
    if (resumes && time <= before)
        warn_at(&(place){.source = vtk->name},
                "the time does not rise from one frame to the next, so a viewer will merge or "
                "reorder them; give each static step a later time");
    return true;
}

static bool write_frame(pdbond_io_vtk *vtk, const pdbond_grid *grid, pdbond_integrator *integrator,
                        failure *f) {
    vtk_source s = {grid,
                    integrator,
                    PDBOND_FIELD_DAMAGE,
                    vtk->options & PDBOND_IO_VTK_STRESS,
                    vtk->options & PDBOND_IO_VTK_TEMPERATURE,
                    NULL};
    if (vtk->deck) {
        if (!deck_check_integrator(vtk->deck, integrator, f))
            return false;
        s.damage = vtk->deck->parsed.output.damage;
        s.stress |= vtk->deck->parsed.output.stress;
        s.temperature |= vtk->deck->parsed.expands;
        s.materials = vtk->deck->node_materials;
    }
    vtk_series series = vtk->options & PDBOND_IO_VTK_BONDS ? VTK_BONDS : VTK_NODES;
    directory dir = DIRECTORY_CLOSED;
    bool ok = check_grid(&s, f) && directory_enter(vtk->folder, &dir, f) &&
              (vtk->stem ? add_to_series(&dir, vtk, &s, series, f)
                         : write_single(&dir, vtk->name, &s, series, f));
    directory_close(&dir);
    return ok;
}

pdbond_status pdbond_io_vtk_write(pdbond_io_vtk *vtk, const pdbond_grid *grid,
                                  pdbond_integrator *integrator) {
    call c;
    if (call_begin(&c) && REQUIRED(vtk, &c.f) && REQUIRED(grid, &c.f) && REQUIRED(integrator, &c.f))
        write_frame(vtk, grid, integrator, &c.f);
    return deck_call_end(vtk ? vtk->deck : NULL, &c);
}

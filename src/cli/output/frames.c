#include "output/frames.h"

#include "base/ranks.h"
#include "output/run_directory.h"
#include "writers/vtk.h"

#include <stdlib.h>
#include <string.h>

static const char *const stems[] = {"nodes", "bonds"}, *const indexes[] = {"nodes.pvd",
                                                                           "bonds.pvd"};

typedef struct frame {
    int64_t step;
    char name[48];
} frame;

typedef struct frame_list {
    const char *stem;
    frame *frames;
    size_t count, capacity;
} frame_list;

/* The time follows from the step, so earlier frames need not be opened. */
static double time_of(const simulation *s, int64_t step) {
    return s->deck->statics.at ? (double)step / (double)s->deck->statics.increments
                               : (double)step * s->time_step;
}

static bool collect_frame(void *context, const directory *dir, const run_file *file, failure *f) {
    (void)dir;
    frame_list *list = context;
    if (file->partial || file->piece || file->step < 0 ||
        strncmp(file->name, list->stem, strlen(list->stem)) != 0)
        return true;
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 64;
        frame *frames = realloc(list->frames, list->capacity * sizeof *frames);
        if (!frames)
            return fail_memory(f);
        list->frames = frames;
    }
    frame *entry = &list->frames[list->count++];
    entry->step = file->step;
    (void)snprintf(entry->name, sizeof entry->name, "%s", file->name);
    return true;
}

static int by_step(const void *first, const void *second) {
    const frame *a = first, *b = second;
    return (a->step > b->step) - (a->step < b->step);
}

static bool write_index(const directory *dir, const simulation *s, vtk_series series,
                        frame_list *list, failure *f) {
    output_file file;
    if (!vtk_index_open(dir, indexes[series], &file, f))
        return false;
    qsort(list->frames, list->count, sizeof *list->frames, by_step);
    for (size_t i = 0; i < list->count; i++)
        vtk_index_put(&file, time_of(s, list->frames[i].step), list->frames[i].name);
    return vtk_index_finish(&file, true, f);
}

static bool rebuild_index(const directory *dir, const simulation *s, vtk_series series,
                          failure *f) {
    frame_list list = {.stem = stems[series]};
    bool ok = directory_visit(dir, collect_frame, &list, f) &&
              (list.count == 0 || write_index(dir, s, series, &list, f));
    free(list.frames);
    return ok;
}

/* Among thousands of frames, copying the index is much faster than listing the directory. */
static bool extend_index(const directory *dir, const simulation *s, vtk_series series,
                         const char *name, failure *f) {
    output_file file;
    bool found = false;
    if (!vtk_index_reopen(dir, indexes[series], &file, &found, f))
        return false;
    if (!found)
        return rebuild_index(dir, s, series, f);
    vtk_index_put(&file, time_of(s, pdbond_integrator_step_count(s->integrator)), name);
    return vtk_index_finish(&file, true, f);
}

/* A run does not keep the material of each node, so it is found again. */
static bool write_frame(const directory *dir, const simulation *s, vtk_series series, failure *f) {
    const deck_output *wanted = &s->deck->output;
    int32_t *materials = NULL;
    char name[NAME_ROOM];
    bool ok = series == VTK_BONDS || materials_label_nodes(s->deck, s->body, &materials, f);
    const vtk_source source = {s->body->grid,  s->integrator,    wanted->damage,
                               wanted->stress, s->deck->expands, materials};
    ok = ok && vtk_write_frame(dir, stems[series], &source, series, name, f);
    free(materials);
    return ok && (!ranks_lead() || extend_index(dir, s, series, name, f));
}

bool frames_list_earlier(const directory *dir, const simulation *s, failure *f) {
    return rebuild_index(dir, s, VTK_NODES, f) && rebuild_index(dir, s, VTK_BONDS, f);
}

bool frames_write_due(const directory *dir, const simulation *s, failure *f) {
    const deck_output *wanted = &s->deck->output;
    int64_t step = pdbond_integrator_step_count(s->integrator);
    bool due = step == 0 || step == s->steps || (wanted->every > 0 && step % wanted->every == 0);
    if (!due || simulation_awaits_equilibrium(s))
        return true;
    return (!wanted->vtk || write_frame(dir, s, VTK_NODES, f)) &&
           (!wanted->vtk_bonds || write_frame(dir, s, VTK_BONDS, f));
}

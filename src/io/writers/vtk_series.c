/* A frame is complete before its .pvd lists it, and a new .pvd replaces the old by renaming. */
#include "base/number.h"
#include "base/ranks.h"
#include "writers/vtk.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const stems[] = {"nodes_", "bonds_"}, *const indexes[] = {"nodes.pvd",
                                                                             "bonds.pvd"};
static const char opening[] = "<?xml version=\"1.0\"?>\n"
                              "<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
static const char closing[] = "</Collection>\n</VTKFile>\n";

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
static void put_entry(output_file *file, const simulation *s, const frame *entry) {
    double step = (double)entry->step;
    char time[NUMBER_ROOM + 1];
    *number_write(time, s->deck->statics.at ? step / (double)s->deck->statics.increments
                                            : step * s->time_step) = '\0';
    output_print(file, "<DataSet timestep=\"%s\" file=\"%s\"/>\n", time, entry->name);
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
    if (!output_open(dir, indexes[series], &file, f))
        return false;
    qsort(list->frames, list->count, sizeof *list->frames, by_step);
    output_print(&file, "%s", opening);
    for (size_t i = 0; i < list->count; i++)
        put_entry(&file, s, &list->frames[i]);
    output_print(&file, "%s", closing);
    return output_finish(&file, true, f);
}

static bool rebuild_index(const directory *dir, const simulation *s, vtk_series series,
                          failure *f) {
    frame_list list = {.stem = stems[series]};
    bool ok = directory_visit(dir, collect_frame, &list, f) &&
              (list.count == 0 || write_index(dir, s, series, &list, f));
    free(list.frames);
    return ok;
}

/* The length of an index without its closing tags; negative if it does not end with them. */
static int64_t open_length(int index) {
    char tail[sizeof closing - 1];
    off_t length = lseek(index, 0, SEEK_END) - (off_t)sizeof tail;
    return length > 0 && pread(index, tail, sizeof tail, length) == (ssize_t)sizeof tail &&
                   memcmp(tail, closing, sizeof tail) == 0
               ? length
               : -1;
}

/* Among thousands of frames, copying the index is much faster than listing the directory. */
static bool extend_index(const directory *dir, const simulation *s, vtk_series series,
                         const frame *entry, failure *f) {
    int old = openat(dir->descriptor, indexes[series], O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    int64_t length = old >= 0 ? open_length(old) : -1;
    output_file file;
    bool ok = false;
    if (length < 0) {
        ok = rebuild_index(dir, s, series, f);
    } else if (output_open(dir, indexes[series], &file, f)) {
        ok = output_copy(&file, old, 0, length, f);
        put_entry(&file, s, entry);
        output_print(&file, "%s", closing);
        ok = output_finish(&file, ok, f);
    }
    if (old >= 0)
        close(old);
    return ok;
}

static bool write_frame(const directory *dir, const simulation *s, vtk_series series, failure *f) {
    frame entry = {.step = pdbond_integrator_step_count(s->integrator)};
    bool alone = ranks_count() == 1;
    char stem[32], own[64];
    (void)snprintf(stem, sizeof stem, "%s%06" PRId64, stems[series], entry.step);
    (void)snprintf(entry.name, sizeof entry.name, "%s.%s", stem, alone ? "vtu" : "pvtu");
    (void)snprintf(own, sizeof own, VTK_PIECE_NAME, stem, ranks_index());
    vtk_piece piece;
    bool ok = vtk_piece_select(s, series, &piece, f) &&
              vtk_write_piece(dir, alone ? entry.name : own, &piece, f) &&
              (alone || (ranks_meet(f) && vtk_join_pieces(dir, entry.name, stem, &piece, f)));
    free(piece.points);
    return ok && (!ranks_lead() || extend_index(dir, s, series, &entry, f));
}

bool vtk_list_earlier_frames(const directory *dir, const simulation *s, failure *f) {
    return rebuild_index(dir, s, VTK_NODES, f) && rebuild_index(dir, s, VTK_BONDS, f);
}

bool vtk_write_due(const directory *dir, const simulation *s, failure *f) {
    const deck_output *wanted = &s->deck->output;
    int64_t step = pdbond_integrator_step_count(s->integrator);
    bool due = step == 0 || step == s->steps || (wanted->every > 0 && step % wanted->every == 0);
    if (!due || simulation_awaits_equilibrium(s))
        return true;
    return (!wanted->vtk || write_frame(dir, s, VTK_NODES, f)) &&
           (!wanted->vtk_bonds || write_frame(dir, s, VTK_BONDS, f));
}

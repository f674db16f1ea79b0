/* A frame is complete before its .pvd lists it, and a new .pvd replaces the old by renaming. */
#include "base/number.h"
#include "base/ranks.h"
#include "writers/vtk.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char opening[] = "<?xml version=\"1.0\"?>\n"
                              "<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
static const char closing[] = "</Collection>\n</VTKFile>\n";

static const char before_time[] = "<DataSet timestep=\"", before_name[] = "\" file=\"";

void vtk_name_frame(char name[NAME_ROOM], const char *stem, int64_t step, const char *ending) {
    (void)snprintf(name, NAME_ROOM, "%s_%06" PRId64 "%s", stem, step, ending);
}

bool vtk_write_frame(const directory *dir, const char *stem, const vtk_source *s, vtk_series series,
                     char name[NAME_ROOM], failure *f) {
    int64_t step = pdbond_integrator_step_count(s->integrator);
    bool alone = ranks_count() == 1;
    char shared[NAME_ROOM], own[NAME_ROOM + 16];
    vtk_name_frame(shared, stem, step, "");
    vtk_name_frame(name, stem, step, alone ? ".vtu" : ".pvtu");
    (void)snprintf(own, sizeof own, VTK_PIECE_NAME, shared, ranks_index());
    vtk_piece piece;
    bool ok = vtk_piece_select(s, series, &piece, f) &&
              vtk_write_piece(dir, alone ? name : own, &piece, f) &&
              (alone || (ranks_meet(f) && vtk_join_pieces(dir, name, shared, &piece, f)));
    free(piece.points);
    return ok;
}

void vtk_index_put(output_file *file, double time, const char *name) {
    char digits[NUMBER_ROOM + 1];
    *number_write(digits, time) = '\0';
    output_print(file, "%s%s%s", before_time, digits, before_name);
    for (; *name; name++)
        output_print(file, strchr("&<>\"", *name) ? "&#%d;" : "%c", *name);
    output_print(file, "\"/>\n");
}

bool vtk_index_open(const directory *dir, const char *name, output_file *file, failure *f) {
    if (!output_open(dir, name, file, f))
        return false;
    output_print(file, "%s", opening);
    return true;
}

bool vtk_index_finish(output_file *file, bool complete, failure *f) {
    output_print(file, "%s", closing);
    return output_finish(file, complete, f);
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

bool vtk_index_reopen(const directory *dir, const char *name, output_file *file, bool *found,
                      failure *f) {
    const int64_t start = sizeof opening - 1;
    int old = openat(dir->descriptor, name, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    int64_t length = old >= 0 ? open_length(old) : -1;
    *found = length >= start;
    bool ok = !*found ||
              (vtk_index_open(dir, name, file, f) &&
               (output_copy(file, old, start, length - start, f) || output_finish(file, false, f)));
    if (old >= 0)
        close(old);
    return ok;
}

/* The step in a line that vtk_index_put() wrote for a frame, or else -1. */
static int64_t step_listed(const char *line) {
    const char *digits = strrchr(line, '_');
    char *end = NULL;
    if (strncmp(line, before_time, sizeof before_time - 1) != 0 || !digits)
        return -1;
    int64_t step = strtoll(digits + 1, &end, 10);
    return strcmp(end, ".vtu\"/>\n") == 0 || strcmp(end, ".pvtu\"/>\n") == 0 ? step : -1;
}

static bool copy_lines(FILE *old, output_file *file, int64_t step, double *time, failure *f) {
    char line[8 * NAME_ROOM] = "";
    bool known = fread(line, 1, sizeof opening - 1, old) > 0 && strcmp(line, opening) == 0;
    while (known && fgets(line, sizeof line, old)) {
        if (strcmp(line, "</Collection>\n") == 0)
            return true;
        int64_t listed = step_listed(line);
        known = listed >= 0;
        if (known && listed < step) {
            *time = strtod(line + sizeof before_time - 1, NULL);
            output_print(file, "%s", line);
        }
    }
    return fail_run(f, "cannot add to %s/%s: it is not a series as pdbond writes them",
                    file->dir->path, file->name);
}

bool vtk_index_copy_before(output_file *file, int64_t step, double *time, failure *f) {
    *time = NAN;
    int descriptor = openat(file->dir->descriptor, file->name, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    FILE *old = descriptor >= 0 ? fdopen(descriptor, "rb") : NULL;
    bool ok = old ? copy_lines(old, file, step, time, f)
                  : errno == ENOENT || fail_run(f, "cannot read %s/%s: %s", file->dir->path,
                                                file->name, strerror(errno));
    if (old)
        (void)fclose(old);
    else if (descriptor >= 0)
        close(descriptor);
    return ok;
}

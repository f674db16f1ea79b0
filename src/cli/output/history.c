#include "output/history.h"

#include "base/number.h"
#include "base/ranks.h"
#include "model/probes.h"
#include "output/run_directory.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A row costs about four steps, so the shortest interval keeps rows to a tenth of the run. */
enum { USUAL_ROWS = 100, SHORTEST_INTERVAL = 40 };
enum { STRETCH_COLUMN = 3 + LEDGER_ENTRIES };

int64_t history_interval(const simulation *s) {
    if (s->deck->output.every > 0)
        return s->deck->output.every;
    if (s->deck->statics.at)
        return 1;
    int64_t interval = (s->steps + USUAL_ROWS - 1) / USUAL_ROWS;
    return interval > SHORTEST_INTERVAL ? interval : SHORTEST_INTERVAL;
}

/* Quoted as in RFC 4180. An apostrophe keeps a spreadsheet from taking the name for a formula, and
 * a name that starts with one gets another, so that no two names become the same. */
static void put_column(output_file *file, const char *name, char quantity, int axis) {
    const char *quote = strpbrk(name, ",;\t\"\r\n") ? "\"" : "";
    output_print(file, ",%s%s", quote, strchr("=+-@' \t\r\n", *name) ? "'" : "");
    for (const char *c = name; *c; c++)
        output_print(file, "%c%s", *c, *c == '"' ? "\"" : "");
    output_print(file, "_%c%c%s", quantity, 'x' + axis, quote);
}

static void put_header(output_file *file, const simulation *s) {
    output_print(file, "step,time");
    for (int i = 0; i < LEDGER_ENTRIES; i++)
        output_print(file, ",%s", ledger_names[i]);
    output_print(file, ",broken_bonds,max_stretch_ratio");
    for (int axis = 0; axis < s->body->dimension; axis++)
        output_print(file, ",crack_tip_%c", 'x' + axis);
    for (int64_t i = 0; i < s->gauge_count; i++)
        for (int axis = 0; axis < s->body->dimension; axis++)
            put_column(file, s->gauges[i].name, 'f', axis);
    for (int64_t i = 0; i < 2 * s->deck->probe_count; i++)
        for (int axis = 0; axis < s->body->dimension; axis++)
            put_column(file, s->deck->probes[i / 2].name.value, i % 2 ? 'v' : 'u', axis);
    output_print(file, "\n");
}

/* The part of an earlier history.csv that comes before the present step. */
typedef struct earlier_rows {
    FILE *stream; /* NULL if there is no such file. */
    int64_t start, size;
    double peak_stretch_ratio;
} earlier_rows;

static bool fail_changed(const directory *dir, const char *what, failure *f) {
    return fail_input(f, NULL,
                      "%s/" HISTORY_NAME " has %s that this run did not write; move the file away "
                      "to resume without its rows",
                      dir->path, what);
}

static bool skip_header(const directory *dir, const simulation *s, earlier_rows *rows, failure *f) {
    char *header = NULL;
    size_t length = 0;
    output_file memory = {.stream = open_memstream(&header, &length)};
    if (!memory.stream)
        return fail_memory(f);
    put_header(&memory, s);
    bool ok = fclose(memory.stream) == 0 || fail_memory(f);
    for (size_t i = 0; ok && i < length; i++) {
        int found = getc(rows->stream);
        /* Release 1.0.0 wrote a name such as 2d-1 as 2e-1. */
        bool respelled = found == 'e' && (header[i] == 'd' || header[i] == 'D') &&
                         strchr("0123456789.", header[i - 1]);
        if (found != (unsigned char)header[i] && !respelled)
            ok = fail_changed(dir, "a header", f);
    }
    rows->start = (int64_t)length;
    free(header);
    return ok;
}

static bool parse_row(const char *line, const simulation *s, double *step, double *ratio) {
    int64_t columns =
        STRETCH_COLUMN + 1 + (1 + s->gauge_count + 2 * s->deck->probe_count) * s->body->dimension;
    for (int64_t i = 0; i < columns; i++) {
        char *end = NULL;
        double value = strtod(line, &end);
        if (end == line || *end != (i + 1 < columns ? ',' : '\n'))
            return false;
        if (i == 0 || i == STRETCH_COLUMN)
            *(i == 0 ? step : ratio) = value;
        line = end + 1;
    }
    return true;
}

/* The caller closes the stream, after a failure too. */
static bool find_earlier(const directory *dir, const simulation *s, earlier_rows *rows,
                         failure *f) {
    if (!ranks_lead())
        return true;
    int descriptor = openat(dir->descriptor, HISTORY_NAME, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT ||
               fail_run(f, "cannot read %s/" HISTORY_NAME ": %s", dir->path, strerror(errno));
    rows->stream = fdopen(descriptor, "rb");
    if (!rows->stream) {
        close(descriptor);
        return fail_memory(f);
    }
    char *line = NULL;
    size_t room = 0;
    double present = (double)pdbond_integrator_step_count(s->integrator), step = 0, ratio = 0;
    bool ok = skip_header(dir, s, rows, f);
    for (ssize_t length = 0; ok && (length = getline(&line, &room, rows->stream)) > 0;) {
        if (!parse_row(line, s, &step, &ratio)) {
            /* A kill or a full disk can tear the last row, and no other. */
            ok = getc(rows->stream) == EOF || fail_changed(dir, "a row", f);
            break;
        }
        if (step >= present)
            break;
        rows->size += length;
        rows->peak_stretch_ratio = fmax(rows->peak_stretch_ratio, ratio);
    }
    free(line);
    return ok && (!ferror(rows->stream) ||
                  fail_run(f, "cannot read %s/" HISTORY_NAME ": %s", dir->path, strerror(errno)));
}

bool history_check(const directory *dir, const simulation *s, failure *f) {
    earlier_rows rows = {0};
    bool ok = find_earlier(dir, s, &rows, f);
    if (rows.stream)
        (void)fclose(rows.stream);
    return ok;
}

bool history_open(const directory *dir, simulation *s, output_file *file, failure *f) {
    earlier_rows rows = {0};
    int64_t step = pdbond_integrator_step_count(s->integrator);
    bool ok = find_earlier(dir, s, &rows, f) && output_open(dir, HISTORY_NAME, file, f);
    if (ok) {
        put_header(file, s);
        if (rows.size > 0)
            ok = output_copy(file, fileno(rows.stream), rows.start, rows.size, f) &&
                 history_sync(file, f);
        else if (step > 0)
            warn_at(NULL,
                    "no rows from before step %" PRId64 " were found, so " HISTORY_NAME
                    " starts there",
                    step);
        ok = ok ? output_publish(file, f) : output_finish(file, false, f);
    }
    s->peak_stretch_ratio = rows.peak_stretch_ratio;
    if (rows.stream)
        (void)fclose(rows.stream);
    return ok;
}

bool history_sync(output_file *file, failure *f) {
    return (fflush(file->stream) == 0 && (fsync(fileno(file->stream)) == 0 || errno == EINVAL)) ||
           fail_writing(file, f);
}

static void put_cells(output_file *file, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        char digits[NUMBER_ROOM];
        int length = (int)(number_write(digits, values[i]) - digits);
        output_print(file, ",%.*s", length, digits);
    }
}

bool history_append(output_file *file, simulation *s, failure *f) {
    readings r;
    if (!simulation_read(s, &r, f))
        return false;
    s->peak_stretch_ratio = fmax(s->peak_stretch_ratio, r.max_stretch_ratio);
    output_print(file, "%" PRId64, r.step);
    put_cells(file, &r.time, 1);
    put_cells(file, r.ledger, LEDGER_ENTRIES);
    output_print(file, ",%" PRId64, r.broken_bonds);
    put_cells(file, &r.max_stretch_ratio, 1);
    put_cells(file, r.crack_tip, s->body->dimension);
    for (int64_t i = 0; i < s->gauge_count; i++) {
        double force[3];
        if (!simulation_force(s, &s->gauges[i], force, f))
            return false;
        put_cells(file, force, s->body->dimension);
    }
    for (int64_t i = 0; i < 2 * s->deck->probe_count; i++) {
        double mean[3];
        if (!probe_read(s, i / 2, i % 2 ? PDBOND_FIELD_VELOCITY : PDBOND_FIELD_DISPLACEMENT, mean,
                        f))
            return false;
        put_cells(file, mean, s->body->dimension);
    }
    output_print(file, "\n");
    return (fflush(file->stream) == 0 && !ferror(file->stream)) || fail_writing(file, f);
}

bool history_close(output_file *file, failure *f) {
    bool ok = !file->stream || fclose(file->stream) == 0 || fail_writing(file, f);
    file->stream = NULL;
    return ok;
}

#include "output/history.h"

#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A row costs about four steps, so the shortest interval keeps rows to a tenth of the run. */
enum { USUAL_ROWS = 100, SHORTEST_INTERVAL = 40 };

int64_t history_interval(const simulation *s) {
    if (s->deck->output.every > 0)
        return s->deck->output.every;
    if (s->deck->statics.at)
        return 1;
    int64_t interval = (s->steps + USUAL_ROWS - 1) / USUAL_ROWS;
    return interval > SHORTEST_INTERVAL ? interval : SHORTEST_INTERVAL;
}

/* Quoted as in RFC 4180. */
static void put_force_column(output_file *file, const char *name, int axis) {
    const char *quote = strpbrk(name, ",\"\r\n") ? "\"" : "";
    output_print(file, ",%s", quote);
    for (const char *c = name; *c; c++)
        output_print(file, "%c%s", *c, *c == '"' ? "\"" : "");
    output_print(file, "_f%c%s", 'x' + axis, quote);
}

bool history_open(const directory *dir, const simulation *s, output_file *file, failure *f) {
    if (!output_open(dir, "history.csv", file, f))
        return false;
    output_print(file, "step,time");
    for (int i = 0; i < LEDGER_ENTRIES; i++)
        output_print(file, ",%s", ledger_names[i]);
    output_print(file, ",broken_bonds,max_stretch_ratio");
    for (int axis = 0; axis < s->body->dimension; axis++)
        output_print(file, ",crack_tip_%c", 'x' + axis);
    for (int64_t i = 0; i < s->gauge_count; i++)
        for (int axis = 0; axis < s->body->dimension; axis++)
            put_force_column(file, s->gauges[i].name, axis);
    output_print(file, "\n");
    return output_publish(file, f);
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
    output_print(file, "\n");
    return (fflush(file->stream) == 0 && !ferror(file->stream)) || fail_writing(file, f);
}

bool history_close(output_file *file, failure *f) {
    bool ok = !file->stream || fclose(file->stream) == 0 || fail_writing(file, f);
    file->stream = NULL;
    return ok;
}

/* A row needs several fields, and the library gives each one whole. They wait in a scratch file, so
 * that only one is ever in memory. */
#include "model/nodes.h"
#include "output/merge.h"
#include "output/results.h"

#include <stdlib.h>
#include <string.h>

enum { STRESS = 4, TEMPERATURE, FIELDS };
static const char name[] = "nodes.csv";

typedef struct table {
    output_file file, scratch;
    merger rows;
    int64_t node_count;
    int dimension, widths[FIELDS]; /* 0 for a field that is left out. */
} table;

/* Keeps each matrix in Voigt's order, in place: xx, yy, xy; or xx, yy, zz, yz, xz, xy. */
static void pack_stress(const table *t, double *values) {
    static const int voigt[2][6] = {{0, 3, 1}, {0, 4, 8, 5, 2, 1}};
    int size = t->dimension * t->dimension, width = t->widths[STRESS];
    for (int64_t i = 0; i < t->node_count; i++) {
        double matrix[9] = {0};
        memcpy(matrix, values + i * size, (size_t)size * sizeof *values);
        for (int k = 0; k < width; k++)
            values[i * width + k] = matrix[voigt[t->dimension == 3][k]];
    }
}

static bool spill_fields(table *t, const simulation *s, failure *f) {
    const pdbond_field fields[FIELDS] = {PDBOND_FIELD_DISPLACEMENT, PDBOND_FIELD_VELOCITY,
                                         s->deck->output.damage,    PDBOND_FIELD_ENERGY_DENSITY,
                                         PDBOND_FIELD_STRESS,       PDBOND_FIELD_TEMPERATURE};
    bool ok = true;
    for (int k = 0; ok && k < FIELDS; k++) {
        if (t->widths[k] == 0)
            continue;
        int64_t length = t->node_count * t->widths[k];
        double *values = NULL;
        ok = read_field(s->integrator, fields[k],
                        k == STRESS ? t->node_count * t->dimension * t->dimension : length, &values,
                        f);
        if (ok && k == STRESS)
            pack_stress(t, values);
        ok = ok && output_write(&t->scratch, values, (size_t)length * sizeof *values, f);
        free(values);
    }
    return ok;
}

static void fill_columns(double rows[][OUTPUT_MAX_COLUMNS], int64_t count, int column, int width,
                         const double *values) {
    for (int64_t i = 0; i < count; i++)
        memcpy(&rows[i][column], values + i * width, (size_t)width * sizeof *values);
}

static bool write_batch(void *context, const node_batch *batch, failure *f) {
    table *t = context;
    double rows[NODE_BATCH][OUTPUT_MAX_COLUMNS], values[6 * NODE_BATCH];
    fill_columns(rows, batch->count, 1, t->dimension, batch->positions);
    int column = 1 + t->dimension;
    int64_t start = 0;
    for (int k = 0; k < FIELDS; k++) {
        int width = t->widths[k];
        off_t offset = (off_t)((start + batch->first * width) * (int64_t)sizeof *values);
        size_t count = (size_t)(batch->count * width);
        if (fseeko(t->scratch.stream, offset, SEEK_SET) != 0 ||
            fread(values, sizeof *values, count, t->scratch.stream) != count)
            return fail_writing(&t->scratch, f);
        fill_columns(rows, batch->count, column, width, values);
        column += width;
        start += t->node_count * width;
    }
    for (int64_t i = 0; i < batch->count; i++) {
        rows[i][0] = (double)batch->ids[i];
        if (batch->owned[i] && !merger_put(&t->rows, rows[i], f))
            return false;
    }
    return true;
}

bool write_nodes(const directory *dir, const simulation *s, failure *f) {
    int d = s->body->dimension;
    bool stress = s->deck->output.stress;
    table t = {.node_count = s->body->node_count,
               .dimension = d,
               .widths = {d, d, 1, 1, stress ? d * (d + 1) / 2 : 0, s->deck->expands}};
    if (!output_open_scratch(dir, name, &t.scratch, f))
        return false;
    bool ok = spill_fields(&t, s, f) && output_open(dir, name, &t.file, f);
    if (ok) {
        output_print(&t.file, "id,%s,damage,energy_density",
                     d == 3 ? "x,y,z,ux,uy,uz,vx,vy,vz" : "x,y,ux,uy,vx,vy");
        if (stress)
            output_print(&t.file, "%s", d == 3 ? ",sxx,syy,szz,syz,sxz,sxy" : ",sxx,syy,sxy");
        output_print(&t.file, "%s\n", s->deck->expands ? ",temperature" : "");
        t.rows = (merger){.file = &t.file, .columns = 1 + d};
        for (int k = 0; k < FIELDS; k++)
            t.rows.columns += t.widths[k];
        ok = visit_nodes(s->body->grid, write_batch, &t, f);
        ok = output_finish(&t.file, merger_finish(&t.rows, ok, f), f);
    }
    (void)fclose(t.scratch.stream);
    return ok;
}

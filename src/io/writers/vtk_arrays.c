#include "writers/vtk_arrays.h"

#include "model/library.h"
#include "model/nodes.h"

#include <stdlib.h>

const char *const vtk_section_names[] = {"PointData", "CellData", "Points", "Cells"};
const char *const vtk_type_names[] = {"UInt8", "Int32", "Int64", "Float64"};
static const size_t type_sizes[] = {1, 4, 8, 8};

enum { FIELD, POSITION, MATERIAL, GLOBAL_ID, STEP, TIME, CONNECTIVITY, OFFSETS, TYPES };
enum { CELL_VERTEX = 1, CELL_LINE = 3, CELL_POLY_LINE = 4, BATCH = NODE_BATCH };

int vtk_list_arrays(const vtk_piece *piece, vtk_array arrays[VTK_MAX_ARRAYS]) {
    const vtk_source *s = piece->s;
    bool nodes = piece->series == VTK_NODES;
    vtk_type index = piece->cell_count <= INT32_MAX / 2 ? VTK_INT32 : VTK_INT64;
    const struct {
        bool wanted;
        vtk_array array;
    } table[] = {
        {true, {VTK_POINT_DATA, "displacement", VTK_FLOAT64, 3, FIELD, PDBOND_FIELD_DISPLACEMENT}},
        {nodes, {VTK_POINT_DATA, "velocity", VTK_FLOAT64, 3, FIELD, PDBOND_FIELD_VELOCITY}},
        {nodes, {VTK_POINT_DATA, "damage", VTK_FLOAT64, 1, FIELD, s->damage}},
        {nodes,
         {VTK_POINT_DATA, "energy_density", VTK_FLOAT64, 1, FIELD, PDBOND_FIELD_ENERGY_DENSITY}},
        {nodes && s->stress,
         {VTK_POINT_DATA, "stress", VTK_FLOAT64, 6, FIELD, PDBOND_FIELD_STRESS}},
        {nodes && s->temperature,
         {VTK_POINT_DATA, "temperature", VTK_FLOAT64, 1, FIELD, PDBOND_FIELD_TEMPERATURE}},
        {nodes && s->materials, {VTK_POINT_DATA, "material", VTK_INT32, 1, MATERIAL, 0}},
        {true, {VTK_POINT_DATA, "id", VTK_INT64, 1, GLOBAL_ID, 0}},
        {!nodes, {VTK_CELL_DATA, "step", VTK_INT64, 1, STEP, 0}},
        {!nodes, {VTK_CELL_DATA, "time", VTK_FLOAT64, 1, TIME, 0}},
        {true, {VTK_POINTS, "position", VTK_FLOAT64, 3, POSITION, 0}},
        {true, {VTK_CELLS, "connectivity", index, 1, CONNECTIVITY, 0}},
        {true, {VTK_CELLS, "offsets", index, 1, OFFSETS, 0}},
        {true, {VTK_CELLS, "types", VTK_UINT8, 1, TYPES, 0}}};
    _Static_assert(sizeof table / sizeof *table <= VTK_MAX_ARRAYS,
                   "the table has outgrown its room");
    int count = 0;
    for (size_t i = 0; i < sizeof table / sizeof *table; i++)
        if (table[i].wanted)
            arrays[count++] = table[i].array;
    return count;
}

static int64_t batch_from(int64_t first, int64_t total) {
    return total - first < BATCH ? total - first : BATCH;
}

typedef struct break_batch {
    int64_t count, steps[BATCH], pairs[2 * BATCH];
    double times[BATCH];
} break_batch;

/* Keeps those of a batch of the log that belong to the piece. */
static bool read_breaks(const vtk_piece *p, int64_t first, break_batch *b, failure *f) {
    int64_t count = batch_from(first, p->break_count);
    b->count = 0;
    if (!check_call(pdbond_integrator_get_breaks(p->s->integrator, first, count, b->steps, b->times,
                                                 b->pairs, NULL, NULL),
                    f))
        return false;
    for (int64_t i = 0; i < count; i++) {
        if (!grid_owns(p->s->grid, b->pairs[2 * i]))
            continue;
        b->steps[b->count] = b->steps[i];
        b->times[b->count] = b->times[i];
        b->pairs[2 * b->count] = b->pairs[2 * i];
        b->pairs[2 * b->count + 1] = b->pairs[2 * i + 1];
        b->count++;
    }
    return true;
}

static bool mark_owned(vtk_piece *p, failure *f) {
    for (int64_t first = 0; first < p->node_count; first += BATCH) {
        int32_t owned[BATCH];
        int64_t count = batch_from(first, p->node_count);
        if (!check_call(pdbond_grid_get_global_ids(p->s->grid, first, count, NULL, owned), f))
            return false;
        for (int64_t i = 0; i < count; i++) {
            p->points[first + i] = owned[i];
            p->cell_count += owned[i];
        }
    }
    return true;
}

static bool mark_ends(vtk_piece *p, failure *f) {
    if (!check_call(pdbond_integrator_get_break_count(p->s->integrator, &p->break_count), f))
        return false;
    for (int64_t first = 0; first < p->break_count; first += BATCH) {
        break_batch b;
        if (!read_breaks(p, first, &b, f))
            return false;
        for (int64_t i = 0; i < 2 * b.count; i++)
            p->points[b.pairs[i]] = 1;
        p->cell_count += b.count;
    }
    return true;
}

bool vtk_piece_select(const vtk_source *s, vtk_series series, vtk_piece *piece, failure *f) {
    int64_t count = pdbond_grid_node_count(s->grid);
    *piece = (vtk_piece){.s = s, .series = series, .node_count = count};
    piece->points = calloc((size_t)count, sizeof *piece->points);
    if (!piece->points)
        return fail_memory(f);
    if (!(series == VTK_NODES ? mark_owned(piece, f) : mark_ends(piece, f)))
        return false;
    for (int64_t node = 0; node < count; node++)
        piece->points[node] = piece->points[node] ? piece->point_count++ : -1;
    return true;
}

typedef struct writer {
    const vtk_piece *piece;
    const vtk_array *array;
    vtk_blocks *blocks;
} writer;

/* Up to two batches. */
static bool put_integers(const writer *w, const int64_t *values, int64_t count, failure *f) {
    vtk_type type = w->array->type;
    int32_t words[2 * BATCH];
    uint8_t bytes[2 * BATCH];
    for (int64_t i = 0; i < count; i++) {
        words[i] = (int32_t)values[i];
        bytes[i] = (uint8_t)values[i];
    }
    const void *const by_type[] = {bytes, words, values, NULL};
    return vtk_blocks_write(w->blocks, by_type[type], (size_t)count * type_sizes[type], f);
}

static int values_per_node(const writer *w) {
    int d = pdbond_grid_dimension(w->piece->s->grid);
    return w->array->components == 1 ? 1 : w->array->components == 3 ? d : d * d;
}

/* Takes the values of a batch of nodes. VTK's tensors go xx, yy, zz, xy, yz, xz; 2D gets zeros. */
static bool put_reals(const writer *w, int64_t first, const double *values, failure *f) {
    static const int vector[2][6] = {{0, 1, -1}, {0, 1, 2}};
    static const int tensor[2][6] = {{0, 3, -1, 1, -1, -1}, {0, 4, 8, 1, 5, 2}};
    int components = w->array->components, width = values_per_node(w);
    const int *from =
        (components == 6 ? tensor : vector)[pdbond_grid_dimension(w->piece->s->grid) == 3];
    double kept[6 * BATCH];
    size_t length = 0;
    for (int64_t i = 0; i < batch_from(first, w->piece->node_count); i++)
        for (int k = 0; k < components && w->piece->points[first + i] >= 0; k++)
            kept[length++] = from[k] < 0 ? 0 : values[i * width + from[k]];
    return vtk_blocks_write(w->blocks, kept, length * sizeof *kept, f);
}

static bool put_labels(const writer *w, int64_t first, const int64_t *labels, failure *f) {
    int64_t kept[BATCH] = {0}, length = 0;
    for (int64_t i = 0; i < batch_from(first, w->piece->node_count); i++)
        if (w->piece->points[first + i] >= 0)
            kept[length++] = labels[i];
    return put_integers(w, kept, length, f);
}

static bool write_field(const writer *w, failure *f) {
    int64_t count = w->piece->node_count, width = values_per_node(w);
    double *values = NULL;
    bool ok = read_field(w->piece->s->integrator, w->array->field, count * width, &values, f);
    for (int64_t first = 0; ok && first < count; first += BATCH)
        ok = put_reals(w, first, values + first * width, f);
    free(values);
    return ok;
}

static bool put_positions(void *context, const node_batch *batch, failure *f) {
    return put_reals(context, batch->first, batch->positions, f);
}

static bool write_ids(const writer *w, failure *f) {
    const vtk_piece *p = w->piece;
    bool ok = true;
    for (int64_t first = 0; ok && first < p->node_count; first += BATCH) {
        int64_t ids[BATCH], count = batch_from(first, p->node_count);
        ok = check_call(pdbond_grid_get_global_ids(p->s->grid, first, count, ids, NULL), f) &&
             put_labels(w, first, ids, f);
    }
    return ok;
}

static bool write_materials(const writer *w, failure *f) {
    bool ok = true;
    for (int64_t first = 0; ok && first < w->piece->node_count; first += BATCH) {
        int64_t labels[BATCH] = {0};
        for (int64_t i = 0; i < batch_from(first, w->piece->node_count); i++)
            labels[i] = w->piece->s->materials[first + i];
        ok = put_labels(w, first, labels, f);
    }
    return ok;
}

static bool put_breaks(const writer *w, break_batch *b, failure *f) {
    if (w->array->source == TIME)
        return vtk_blocks_write(w->blocks, b->times, (size_t)b->count * sizeof *b->times, f);
    if (w->array->source == STEP)
        return put_integers(w, b->steps, b->count, f);
    for (int64_t i = 0; i < 2 * b->count; i++)
        b->pairs[i] = w->piece->points[b->pairs[i]];
    return put_integers(w, b->pairs, 2 * b->count, f);
}

static bool write_from_breaks(const writer *w, failure *f) {
    bool ok = true;
    for (int64_t first = 0; ok && first < w->piece->break_count; first += BATCH) {
        break_batch b;
        ok = read_breaks(w->piece, first, &b, f) && put_breaks(w, &b, f);
    }
    return ok;
}

/* An arithmetic sequence, with a term for each cell. */
static bool write_sequence(const writer *w, int64_t start, int64_t stride, failure *f) {
    bool ok = true;
    for (int64_t first = 0; ok && first < w->piece->cell_count; first += BATCH) {
        int64_t terms[BATCH];
        for (int64_t i = 0; i < BATCH; i++)
            terms[i] = start + (first + i) * stride;
        ok = put_integers(w, terms, batch_from(first, w->piece->cell_count), f);
    }
    return ok;
}

static bool write_values(writer *w, int64_t corners, failure *f) {
    switch (w->array->source) {
    case FIELD:
        return write_field(w, f);
    case POSITION:
        return visit_nodes(w->piece->s->grid, put_positions, w, f);
    case MATERIAL:
        return write_materials(w, f);
    case GLOBAL_ID:
        return write_ids(w, f);
    case CONNECTIVITY:
        return corners == 1 ? write_sequence(w, 0, 1, f) : write_from_breaks(w, f);
    case OFFSETS:
        return write_sequence(w, corners, corners, f);
    case TYPES:
        return write_sequence(w, corners == 1 ? CELL_VERTEX : CELL_LINE, 0, f);
    default:
        return write_from_breaks(w, f);
    }
}

bool vtk_write_array(const vtk_piece *piece, const vtk_array *array, output_file *file,
                     failure *f) {
    int64_t corners = piece->series == VTK_NODES ? 1 : 2;
    int64_t tuples = array->section == VTK_POINT_DATA || array->section == VTK_POINTS
                         ? piece->point_count
                         : piece->cell_count * (array->source == CONNECTIVITY ? corners : 1);
    /* An empty piece holds a line through no points, for meshio's sake: see vtk_piece.c. */
    bool filler = piece->cell_count == 0 && (array->source == OFFSETS || array->source == TYPES);
    const int64_t filling = array->source == TYPES ? CELL_POLY_LINE : 0;
    int64_t size = (tuples + filler) * array->components * (int64_t)type_sizes[array->type];
    writer w = {piece, array, vtk_blocks_open(file, size, f)};
    if (!w.blocks)
        return false;
    bool complete = filler ? put_integers(&w, &filling, 1, f) : write_values(&w, corners, f);
    return vtk_blocks_close(w.blocks, complete, f);
}

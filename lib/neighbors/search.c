#include "neighbors/search.h"
#include "core/small.h"

#include <string.h>

enum { CELLS_ALONG = 16, DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS, MAX_WINDOWS = 13 };

/* The longest axis goes slowest, which keeps bonds short in the order and gives threads thick
 * slabs. The next goes fastest, so that rows are long however thin the third is. */
void pdb_order_axes(const double extents[3], int axes[3]) {
    int rising[3] = {2, 0, 1};
    for (int i = 1; i < 3; i++)
        for (int j = i; j > 0 && extents[rising[j]] < extents[rising[j - 1]]; j--) {
            const int longer = rising[j - 1];
            rising[j - 1] = rising[j];
            rising[j] = longer;
        }
    axes[0] = rising[1];
    axes[1] = rising[0];
    axes[2] = rising[2];
}

static int64_t cell_of(const pdb_search *search, int rank, const double x[3]) {
    const int axis = search->axes[rank];
    const double cell = (x[axis] - search->origin[axis]) * search->scales[rank];
    return cell > 0 ? (int64_t)PDB_MIN(cell, 0x1p60) : 0;
}

static void measure(pdb_search *search, const double min[3], const double max[3]) {
    double extents[3];
    memcpy(search->origin, min, sizeof search->origin);
    pdb_subtract(max, min, extents);
    pdb_order_axes(extents, search->axes);

    /* Cells are a little too wide, so that rounding cannot put a near pair too many apart. */
    const double scale = 0.999 / search->radius;
    search->scales[0] = CELLS_ALONG * scale;
    search->scales[1] = search->scales[2] = search->division * scale;
}

/* A stable radix sort by one rank of the cells, over only the digits in use. */
static void sort_by(pdb_search *search, int rank, int width, const double *positions,
                    int32_t **spare) {
    int64_t *keys = search->along, all_bits = 0;
    for (int64_t i = 0; i < search->count; i++) {
        double x[3];
        pdb_widen(width, positions + i * width, x);
        all_bits |= keys[i] = cell_of(search, rank, x);
    }
    for (int shift = 0; shift < 64 && all_bits >> shift; shift += DIGIT_BITS) {
        int32_t starts[DIGITS + 1] = {0}, *from = search->order, *to = *spare;
        for (int64_t i = 0; i < search->count; i++)
            starts[(keys[i] >> shift & (DIGITS - 1)) + 1]++;
        for (int digit = 0; digit < DIGITS; digit++)
            starts[digit + 1] += starts[digit];
        for (int64_t i = 0; i < search->count; i++)
            to[starts[keys[from[i]] >> shift & (DIGITS - 1)]++] = from[i];
        search->order = to;
        *spare = from;
    }
}

static pdbond_status find_pencils(pdb_search *search, int width, const double *positions) {
    int64_t capacity = 0;
    PDB_TRY(PDB_RESERVE(search->pencils, capacity, 1));
    for (int64_t i = 0; i < search->count; i++) {
        double *x = search->positions + 3 * i;
        pdb_widen(width, positions + (int64_t)search->order[i] * width, x);
        search->along[i] = cell_of(search, 0, x);
        const pdb_pencil pencil = {cell_of(search, 2, x), cell_of(search, 1, x), i};
        if (i > 0 && search->pencils[search->pencil_count - 1].slab == pencil.slab &&
            search->pencils[search->pencil_count - 1].row == pencil.row)
            continue;
        PDB_TRY(PDB_RESERVE(search->pencils, capacity, search->pencil_count + 2));
        search->pencils[search->pencil_count++] = pencil;
    }
    search->pencils[search->pencil_count] = (pdb_pencil){INT64_MAX, 0, search->count};
    return PDBOND_OK;
}

pdbond_status pdb_search_create(int64_t count, int width, const double *positions,
                                const double min[3], const double max[3], double radius,
                                int division, pdb_search **search) {
    PDB_ALLOC(*search, 1);
    pdb_search *made = *search;
    made->count = count;
    made->radius = radius;
    made->division = division;
    measure(made, min, max);
    PDB_ALLOC(made->order, count);
    PDB_ALLOC(made->along, count);
    PDB_ALLOC(made->positions, 3 * pdb_round_up(count, 64));
    int32_t *spare;
    PDB_ALLOC(spare, count);
    for (int32_t i = 0; i < count; i++)
        made->order[i] = i;
    for (int rank = 0; rank < 3; rank++)
        sort_by(made, rank, width, positions, &spare);
    pdb_free(spare);
    return find_pencils(made, width, positions);
}

pdbond_status pdb_search_among(int64_t count, const double *positions, double radius,
                               pdb_search **search) {
    double min[3] = {0}, max[3] = {0};
    for (int64_t i = 0; i < count; i++)
        for (int axis = 0; axis < 3; axis++) {
            const double x = positions[3 * i + axis];
            min[axis] = i ? PDB_MIN(min[axis], x) : x;
            max[axis] = i ? PDB_MAX(max[axis], x) : x;
        }
    return pdb_search_create(count, 3, positions, min, max, radius, 1, search);
}

void pdb_search_free(pdb_search *search) {
    if (!search)
        return;
    pdb_free(search->order);
    pdb_free(search->positions);
    pdb_free(search->along);
    pdb_free(search->pencils);
    pdb_free(search);
}

/* The first pencil at or after a place. */
static const pdb_pencil *pencil_from(const pdb_search *search, int64_t slab, int64_t row) {
    const pdb_pencil *first = search->pencils, *beyond = first + search->pencil_count;
    while (first < beyond) {
        const pdb_pencil *middle = first + (beyond - first) / 2;
        if (middle->slab < slab || (middle->slab == slab && middle->row < row))
            first = middle + 1;
        else
            beyond = middle;
    }
    return first;
}

void pdb_search_widen(const pdb_search *search, int64_t slabs, int64_t range[2]) {
    const double *last = search->positions + 3 * (PDB_MIN(range[1], search->count) - 1);
    const int64_t lowest = cell_of(search, 2, search->positions + 3 * range[0]) - slabs;
    range[0] = pencil_from(search, lowest, 0)->first;
    range[1] = pencil_from(search, cell_of(search, 2, last) + slabs + 1, 0)->first;
}

static int64_t point_from(const pdb_search *search, const pdb_pencil *pencil, int64_t cell) {
    int64_t first = pencil->first, beyond = pencil[1].first;
    while (first < beyond) {
        const int64_t middle = (first + beyond) / 2;
        if (search->along[middle] < cell)
            first = middle + 1;
        else
            beyond = middle;
    }
    return first;
}

void pdb_search_box(const pdb_search *search, const double min[3], const double max[3],
                    pdb_range_fn visit, void *context) {
    int64_t from[3], to[3];
    for (int rank = 0; rank < 3; rank++) {
        from[rank] = cell_of(search, rank, min);
        to[rank] = cell_of(search, rank, max);
    }
    for (const pdb_pencil *pencil = pencil_from(search, from[2], from[1]); pencil->slab <= to[2];) {
        if (pencil->row < from[1] || pencil->row > to[1]) {
            pencil = pencil_from(search, pencil->slab + (pencil->row > to[1]), from[1]);
        } else {
            visit(context, point_from(search, pencil, from[0]),
                  point_from(search, pencil, to[0] + 1));
            pencil++;
        }
    }
}

/* The part of a pencil that is near the present point. It only ever slides on. */
typedef struct {
    int64_t begin, end, limit;
} window;

static int open_windows(const pdb_search *search, const pdb_pencil *own, window *windows) {
    const int reach = search->division;
    const int64_t start = search->along[own->first] - CELLS_ALONG;
    int count = 0;
    for (int64_t slab = own->slab; slab <= own->slab + reach; slab++)
        for (const pdb_pencil *pencil =
                 slab == own->slab ? own : pencil_from(search, slab, own->row - reach);
             pencil->slab == slab && pencil->row <= own->row + reach; pencil++) {
            const int64_t first = point_from(search, pencil, start);
            windows[count++] = (window){first, first, pencil[1].first};
        }
    return count;
}

static void slide(const pdb_search *search, int64_t point, window *open) {
    const int64_t *along = search->along;
    while (open->begin < open->limit &&
           (open->begin <= point || along[open->begin] < along[point] - CELLS_ALONG))
        open->begin++;
    while (open->end < open->limit && along[open->end] <= along[point] + CELLS_ALONG)
        open->end++;
}

/* Without a branch, which would be mispredicted a third of the time. */
static int64_t sift(const pdb_search *search, int64_t point, const window *open, int32_t *others) {
    const double *x = search->positions + 3 * point, square = search->radius * search->radius;
    int64_t count = 0;
    for (int64_t other = open->begin; other < open->end; other++) {
        double apart[3];
        pdb_subtract(search->positions + 3 * other, x, apart);
        others[count] = (int32_t)other;
        count += pdb_dot(apart, apart) <= square;
    }
    return count;
}

pdbond_status pdb_search_pairs(const pdb_search *search, pdb_near_fn visit, void *context) {
    int32_t *others;
    PDB_ALLOC(others, search->count);
    pdbond_status status = PDBOND_OK;
    for (int64_t p = 0; p < search->pencil_count && status == PDBOND_OK; p++) {
        const pdb_pencil *own = &search->pencils[p];
        window windows[MAX_WINDOWS];
        const int window_count = open_windows(search, own, windows);
        for (int64_t point = own->first; point < own[1].first && status == PDBOND_OK; point++) {
            int64_t count = 0;
            for (int i = 0; i < window_count; i++) {
                slide(search, point, &windows[i]);
                count += sift(search, point, &windows[i], others + count);
            }
            status = visit(context, point, count, others);
        }
    }
    pdb_free(others);
    return status;
}

/* Collecting rows of numbers on one rank. Ids and steps travel as doubles, which hold them exactly
 * up to 2^53. */
#include "link.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_WIDTH = 1024 };
enum { STEP, LOWER, UPPER, TIME, LENGTH, STRETCH, BREAK_WIDTH };

typedef struct {
    int64_t count, width;
    double *values;
} rows;

static pdbond_status allocate_rows(rows *list, int64_t capacity) {
    list->values = calloc((size_t)capacity + 1, (size_t)list->width * sizeof(double));
    return list->values ? PDBOND_OK : pdm_fail(PDBOND_ERROR_MEMORY, "not enough memory to gather");
}

static pdbond_status check_root(const pdbond_mpi *link, int32_t root) {
    PDM_REQUIRE(link);
    if (root < 0 || root >= link->size)
        return pdm_fail(PDBOND_ERROR_ARGUMENT, "root: must be from 0 to %d, got %d", link->size - 1,
                        (int)root);
    return pdm_check_link(link);
}

/* The root's rows become those of all ranks. */
static pdbond_status gather_counted(pdbond_mpi *link, int32_t root, int64_t *counts, rows *list) {
    counts[link->rank] = list->count;
    PDM_TRY(pdbond_mpi_reduce(link, PDBOND_REDUCTION_SUM, link->size, counts));
    if (link->rank != root) {
        (void)pdm_post(link, 1, root, list->count * list->width, list->values);
    } else {
        int64_t total = 0;
        for (int peer = 0; peer < link->size; peer++)
            total += counts[peer];
        double *all = realloc(list->values, (size_t)(total * list->width + 1) * sizeof *all);
        if (!all)
            return pdm_fail(PDBOND_ERROR_MEMORY, "not enough memory to gather");
        list->values = all;
        for (int peer = 0; peer < link->size; peer++) {
            if (peer == root)
                continue;
            (void)pdm_post(link, 0, peer, counts[peer] * list->width,
                           all + list->count * list->width);
            list->count += counts[peer];
        }
    }
    (void)pdm_wait(link);
    return pdm_check_link(link);
}

static pdbond_status gather(pdbond_mpi *link, int32_t root, rows *list) {
    int64_t *counts = calloc((size_t)link->size, sizeof *counts);
    const pdbond_status status = counts
                                     ? gather_counted(link, root, counts, list)
                                     : pdm_fail(PDBOND_ERROR_MEMORY, "not enough memory to gather");
    free(counts);
    return status;
}

static pdbond_status list_nodes(const pdbond_grid *part, const double *values, rows *list) {
    const int64_t count = pdbond_grid_node_count(part), width = list->width - 1;
    PDM_TRY(allocate_rows(list, count));
    for (int64_t node = 0; node < count; node++) {
        int64_t id = 0;
        int32_t owned = 0;
        PDM_TRY(pdm_relay(pdbond_grid_get_global_ids(part, node, 1, &id, &owned)));
        double *row = list->values + list->count * list->width;
        row[0] = (double)id;
        memcpy(row + 1, values + node * width, (size_t)width * sizeof *row);
        list->count += owned;
    }
    return PDBOND_OK;
}

static pdbond_status place_nodes(const rows *list, int64_t length, double *whole) {
    const int64_t width = list->width - 1;
    PDM_REQUIRE(whole);
    if (length != list->count * width)
        return pdm_fail(PDBOND_ERROR_ARGUMENT, "length: must be %" PRId64 ", got %" PRId64,
                        list->count * width, length);
    for (int64_t i = 0; i < list->count; i++)
        if (list->values[i * list->width] >= (double)list->count)
            return pdm_fail(PDBOND_ERROR_ARGUMENT, "part: the ranks' parts are not of one body");
    for (int64_t i = 0; i < list->count; i++) {
        const double *row = list->values + i * list->width;
        memcpy(whole + (int64_t)row[0] * width, row + 1, (size_t)width * sizeof *row);
    }
    return PDBOND_OK;
}

pdbond_status pdbond_mpi_gather_field(pdbond_mpi *link, const pdbond_grid *part, int32_t width,
                                      const double *values, int32_t root, int64_t length,
                                      double *whole) {
    PDM_TRY(check_root(link, root));
    PDM_REQUIRE(part);
    PDM_REQUIRE(values);
    if (width < 1 || width > MAX_WIDTH)
        return pdm_fail(PDBOND_ERROR_ARGUMENT, "width: must be from 1 to %d, got %d", MAX_WIDTH,
                        (int)width);
    rows list = {.width = 1 + width};
    pdbond_status status = list_nodes(part, values, &list);
    if (status == PDBOND_OK)
        status = gather(link, root, &list);
    if (status == PDBOND_OK && link->rank == root)
        status = place_nodes(&list, length, whole);
    free(list.values);
    return status;
}

static pdbond_status list_breaks(const pdbond_grid *part, pdbond_integrator *integrator,
                                 rows *list) {
    int64_t count = 0;
    PDM_TRY(pdm_relay(pdbond_integrator_get_break_count(integrator, &count)));
    PDM_TRY(allocate_rows(list, count));
    for (int64_t i = 0; i < count; i++) {
        double *row = list->values + list->count * BREAK_WIDTH;
        int64_t step = 0, pair[2] = {0};
        int32_t owned = 0;
        PDM_TRY(pdm_relay(pdbond_integrator_get_breaks(integrator, i, 1, &step, row + TIME, pair,
                                                       row + LENGTH, row + STRETCH)));
        PDM_TRY(pdm_relay(pdbond_grid_get_global_ids(part, pair[0], 1, pair, &owned)));
        PDM_TRY(pdm_relay(pdbond_grid_get_global_ids(part, pair[1], 1, pair + 1, NULL)));
        row[STEP] = (double)step;
        row[LOWER] = (double)pair[0];
        row[UPPER] = (double)pair[1];
        list->count += owned;
    }
    return PDBOND_OK;
}

static int compare_breaks(const void *first, const void *second) {
    const double *a = first, *b = second;
    for (int k = STEP; k <= UPPER; k++)
        if (a[k] != b[k])
            return a[k] < b[k] ? -1 : 1;
    return 0;
}

static pdbond_status sort_breaks(rows *list, int64_t count) {
    if (count != list->count)
        return pdm_fail(PDBOND_ERROR_ARGUMENT, "count: must be %" PRId64 ", got %" PRId64,
                        list->count, count);
    if (count > 0)
        qsort(list->values, (size_t)count, BREAK_WIDTH * sizeof(double), compare_breaks);
    return PDBOND_OK;
}

pdbond_status pdbond_mpi_gather_breaks(pdbond_mpi *link, const pdbond_grid *part,
                                       pdbond_integrator *integrator, int32_t root, int64_t count,
                                       int64_t *steps, double *times, int64_t *pairs,
                                       double *lengths, double *stretches) {
    PDM_TRY(check_root(link, root));
    PDM_REQUIRE(part);
    rows list = {.width = BREAK_WIDTH};
    pdbond_status status = list_breaks(part, integrator, &list);
    if (status == PDBOND_OK)
        status = gather(link, root, &list);
    if (status == PDBOND_OK && link->rank == root)
        status = sort_breaks(&list, count);
    for (int64_t i = 0; status == PDBOND_OK && link->rank == root && i < list.count; i++) {
        const double *row = list.values + i * BREAK_WIDTH;
        if (steps)
            steps[i] = (int64_t)row[STEP];
        if (times)
            times[i] = row[TIME];
        for (int end = 0; pairs && end < 2; end++)
            pairs[2 * i + end] = (int64_t)row[LOWER + end];
        if (lengths)
            lengths[i] = row[LENGTH];
        if (stretches)
            stretches[i] = row[STRETCH];
    }
    free(list.values);
    return status;
}

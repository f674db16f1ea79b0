/* The plain list's neighbour search, with bins a horizon wide over the bounding box. */
#include <math.h>

#include "alloc.h"
#include "plain.h"

struct bins {
    double min[3], width;
    int64_t count[3];
    int32_t *head, *next; /* linked lists of nodes, ended by -1 */
};

static void locate(const struct bins *bins, const struct points *points, int64_t node,
                   int64_t *at) {
    const int d = points->dimension;
    for (int a = 0; a < 3; a++)
        at[a] =
            a < d ? (int64_t)((points->positions[d * node + a] - bins->min[a]) / bins->width) : 0;
}

static int64_t bin_index(const struct bins *bins, const int64_t *at) {
    for (int a = 0; a < 3; a++)
        if (at[a] < 0 || at[a] >= bins->count[a])
            return -1;
    return at[0] + bins->count[0] * (at[1] + bins->count[1] * at[2]);
}

static struct bins fill_bins(const struct points *points, double width) {
    struct bins bins = {.width = width, .count = {1, 1, 1}};
    for (int a = 0; a < points->dimension; a++) {
        double low = INFINITY, high = -INFINITY;
        for (int64_t i = 0; i < points->count; i++) {
            low = fmin(low, points->positions[points->dimension * i + a]);
            high = fmax(high, points->positions[points->dimension * i + a]);
        }
        bins.min[a] = low;
        bins.count[a] = (int64_t)((high - low) / width) + 1;
    }
    const int64_t total = bins.count[0] * bins.count[1] * bins.count[2];
    bins.head = NEW(int32_t, total);
    bins.next = NEW(int32_t, points->count);
    for (int64_t b = 0; b < total; b++)
        bins.head[b] = -1;
    for (int64_t i = 0; i < points->count; i++) {
        int64_t at[3];
        locate(&bins, points, i, at);
        const int64_t b = bin_index(&bins, at);
        bins.next[i] = bins.head[b];
        bins.head[b] = (int32_t)i;
    }
    return bins;
}

static int rising(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

void plain_search(struct plain *plain) {
    const struct points *points = &plain->points;
    const int d = points->dimension;
    const double reach = plain->problem.horizon * (1 + 1e-9), *x = points->positions;
    /* Under the other quadratures, a neighbour's cell need only overlap the horizon. */
    const bool by_cell = plain->given && plain->problem.quadrature != PDBOND_QUADRATURE_FULL;
    double half[3] = {0};
    for (int a = 0; by_cell && a < d; a++)
        half[a] = problem_spacing(&plain->problem, a) / 2;
    const struct bins bins =
        fill_bins(points, reach * (1 + 1e-6) + fmax(half[0], fmax(half[1], half[2])));
    int64_t count = 0, capacity = points->count;
    plain->first = NEW(int64_t, points->count + 1);
    plain->other = NEW(int32_t, capacity);
    for (int64_t i = 0; i < points->count; i++) {
        int64_t at[3];
        locate(&bins, points, i, at);
        for (int k = 0; k < 27; k++) {
            const int64_t near[3] = {at[0] + k % 3 - 1, at[1] + k / 3 % 3 - 1, at[2] + k / 9 - 1};
            const int64_t b = bin_index(&bins, near);
            /* Each list falls, so it can be left at the first node that is not above i. */
            for (int64_t j = b < 0 ? -1 : bins.head[b]; j > i; j = bins.next[j]) {
                double square = 0;
                for (int a = 0; a < d; a++) {
                    const double gap = fabs(x[d * j + a] - x[d * i + a]) - half[a];
                    square += gap > 0 ? gap * gap : 0;
                }
                if (square > reach * reach)
                    continue;
                if (count == capacity) {
                    capacity *= 2;
                    RESIZE(plain->other, capacity);
                }
                plain->other[count++] = (int32_t)j;
            }
        }
        plain->first[i + 1] = count;
        qsort(plain->other + plain->first[i], (size_t)(count - plain->first[i]), sizeof(int32_t),
              rising);
    }
    plain->bond_count = count;
    free(bins.head);
    free(bins.next);
}

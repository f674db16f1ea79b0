#include "analysis/spread.h"

#include "model/library.h"

#include <math.h>
#include <stdlib.h>

/* Percentiles come from a histogram, to the 0.1% that is printed. Its last bin takes all above. */
enum { BINS_IN_ONE = 1000, BINS = 100 * BINS_IN_ONE };

static double percentile(const stiffness_spread *spread, const double *histogram, double volume) {
    int bin = 0;
    for (double below = histogram[0]; below < volume && bin < BINS - 1;)
        below += histogram[++bin];
    return fmin(fmax((double)bin / BINS_IN_ONE, spread->least), spread->most);
}

/* Returns the softest node. */
static int64_t summarise(const body *b, const double *ratios, const double *volumes,
                         double *histogram, stiffness_spread *spread) {
    const int d = b->dimension;
    int64_t softest = 0;
    double total = 0;
    *spread = (stiffness_spread){.least = INFINITY};
    for (int64_t node = 0; node < b->node_count; node++)
        total += volumes[node];
    for (int64_t i = 0; i < b->node_count * d; i++) {
        const double share = volumes[i / d] / total;
        softest = ratios[i] < spread->least ? i / d : softest;
        spread->least = fmin(spread->least, ratios[i]);
        spread->most = fmax(spread->most, ratios[i]);
        spread->mean[i % d] += share * ratios[i];
        histogram[(int)fmin(round(ratios[i] * BINS_IN_ONE), BINS - 1)] += share / d;
    }
    spread->low = percentile(spread, histogram, 0.05);
    spread->median = percentile(spread, histogram, 0.5);
    spread->high = percentile(spread, histogram, 0.95);
    return softest;
}

bool measure_spread(const simulation *s, stiffness_spread *spread, failure *f) {
    const body *b = s->body;
    const int64_t length = b->node_count * b->dimension;
    double *ratios = calloc((size_t)(length + b->node_count + BINS), sizeof *ratios);
    if (!ratios)
        return fail_memory(f);
    double *volumes = ratios + length, *histogram = volumes + b->node_count;
    bool ok =
        check_call(pdbond_integrator_get_stiffness_ratios(s->integrator, length, ratios), f) &&
        check_call(pdbond_grid_get_nodes(b->grid, 0, b->node_count, NULL, volumes), f);
    if (ok) {
        const int64_t softest = summarise(b, ratios, volumes, histogram, spread);
        ok = check_call(pdbond_grid_get_nodes(b->grid, softest, 1, spread->softest_at, NULL), f);
    }
    free(ratios);
    return ok;
}

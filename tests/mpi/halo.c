/* What one rank of many sends, holds and computes in a step. The middle part of a block is stepped
 * alone, with callbacks that only count, so any number of ranks can be measured on one core.
 * Its steps alternate with those of an undivided million nodes, which makes their ratio steady. */
#include <pdbond.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "../support/median.h"

#define TRY(call) ((call) ? (fprintf(stderr, "%s\n", pdbond_last_error()), exit(1)) : (void)0)

enum { STEPS = 41, SIDE = 100 };
static const double horizon = 3.015;

typedef struct {
    long long bytes, messages, reductions;
} traffic;

// NOLINTBEGIN(readability-non-const-parameter): the library fixes the types.
static int count_message(void *context, int32_t sending, int32_t peer, int64_t count,
                         double *values) {
    traffic *seen = context;
    (void)peer;
    seen->bytes += sending * count * (int64_t)sizeof *values;
    seen->messages += sending;
    return 0;
}

static int count_reduction(void *context, pdbond_reduction how, int64_t count, int64_t *values) {
    (void)how, (void)count, (void)values;
    ((traffic *)context)->reductions++;
    return 0;
}
// NOLINTEND(readability-non-const-parameter)

static int skip_wait(void *context) {
    (void)context;
    return 0;
}

static pdbond_integrator *make_run(const pdbond_material *material, int64_t length, int32_t ranks,
                                   traffic *seen, int64_t *held) {
    const double min[3] = {0}, max[3] = {SIDE, SIDE, (double)length};
    const int64_t cells[3] = {SIDE, SIDE, length};
    pdbond_grid *whole, *part;
    pdbond_neighbors *bonds;
    pdbond_integrator *run;
    TRY(pdbond_grid_create_lattice(3, min, max, cells, NULL, NULL, &whole));
    TRY(pdbond_grid_create_part(whole, horizon, ranks, ranks / 2, count_message, skip_wait,
                                count_reduction, seen, &part));
    TRY(pdbond_neighbors_create(part, horizon, PDBOND_QUADRATURE_FULL, &bonds));
    TRY(pdbond_integrator_create(bonds, material, &run));
    TRY(pdbond_integrator_set_threads(run, 1));
    TRY(pdbond_integrator_step(run, 1));
    *seen = (traffic){0};
    *held = pdbond_grid_node_count(part);
    pdbond_neighbors_destroy(bonds);
    pdbond_grid_destroy(part);
    pdbond_grid_destroy(whole);
    return run;
}

static double step_milliseconds(pdbond_integrator *run) {
    const clock_t start = clock();
    TRY(pdbond_integrator_step(run, 1));
    return 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC;
}

static void measure(const pdbond_material *material, pdbond_integrator *million, int64_t length,
                    int32_t ranks) {
    traffic seen = {0};
    int64_t held;
    pdbond_integrator *run = make_run(material, length, ranks, &seen, &held);
    double times[STEPS], ratios[STEPS];
    for (int i = 0; i < STEPS; i++) {
        times[i] = step_milliseconds(run);
        ratios[i] = times[i] / step_milliseconds(million);
    }
    printf("%7lld %6d %9lld %9lld %9lld %9lld %11lld %8.1f %11.4f\n", (long long)length, (int)ranks,
           (long long)(length * SIDE * SIDE / ranks), (long long)held, seen.bytes / STEPS,
           seen.messages / STEPS, seen.reductions / STEPS, median(times, STEPS),
           median(ratios, STEPS));
    pdbond_integrator_destroy(run);
}

int main(void) {
    pdbond_material *material;
    TRY(pdbond_material_create(PDBOND_MODEL_3D, horizon, &material));
    TRY(pdbond_material_set(material, PDBOND_PROPERTY_DENSITY, 1));
    TRY(pdbond_material_set(material, PDBOND_PROPERTY_YOUNGS_MODULUS, 1));
    TRY(pdbond_material_set(material, PDBOND_PROPERTY_FRACTURE_ENERGY, 1));
    puts("A block of 100 x 100 x length cells: the middle rank's nodes, and its cost for a step.\n"
         " length  ranks     owned      held     bytes  messages  reductions   CPU ms  x million");
    traffic unused = {0};
    int64_t held;
    pdbond_integrator *million = make_run(material, SIDE, 1, &unused, &held);
    measure(material, million, SIDE, 1);
    measure(material, million, SIDE, 2);
    for (int32_t ranks = 10; ranks <= 1000; ranks *= 10)
        measure(material, million, 1000, ranks);
    measure(material, million, 100000, 1000);
    pdbond_integrator_destroy(million);
    pdbond_material_destroy(material);
    return 0;
}

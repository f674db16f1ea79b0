/* Builds the input as a deck, if its body is small, and takes its first steps. No file is opened.
 * Most mutations keep the YAML whole, so that hostile numbers get as far as the library. */
#include "model/simulation.h"
#include "outcome.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_CELLS = 200, MOST_ITERATIONS = 200, STEPS = 3, WORD_ROOM = 32 };

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

static size_t replace(uint8_t *data, size_t size, size_t room, size_t begin, size_t end,
                      const char *word) {
    const size_t length = strlen(word);
    if (size - (end - begin) + length > room)
        return size;
    memmove(data + begin + length, data + end, size - end);
    for (size_t i = 0; i < length; i++)
        data[begin + i] = (uint8_t)word[i];
    return size - (end - begin) + length;
}

static size_t skip(const uint8_t *data, size_t size, size_t at, const char *set, bool within) {
    while (at < size && (data[at] && strchr(set, data[at])) == within)
        at++;
    return at;
}

/* Drops a line, or changes a number to an extreme or an ordinary one. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    static const char *const extremes[] = {"0",     "1",      "-1",     "0.499999",
                                           "1e15",  "1e39",   "1e-39",  "1e100",
                                           "1e300", "1e-100", "1e-300", "5e-324"};
    const int kind = rand_r(&seed) % 8;
    if (size == 0 || kind == 0)
        return LLVMFuzzerMutate(data, size, room);
    size_t begin = skip(data, size, (size_t)rand_r(&seed) % size, kind == 1 ? "\n" : " [", false);
    if (kind == 1)
        return replace(data, size, room, begin,
                       skip(data, size, begin + (begin < size), "\n", false), "");
    char word[WORD_ROOM];
    const int digit = 1 + rand_r(&seed) % 9;
    snprintf(word, sizeof word, "%de%d", digit, rand_r(&seed) % 9 - 6);
    begin = skip(data, size, begin, "0123456789", false);
    return replace(data, size, room, begin, skip(data, size, begin, "0123456789.e-", true),
                   kind < 5 ? word
                            : extremes[rand_r(&seed) % (sizeof extremes / sizeof *extremes)]);
}

/* The trial cracks of Griffith's calibration are quick only in 2D, with a short horizon. */
static bool is_small(const deck *d) {
    const double most_spacings = d->calibration != PDBOND_CALIBRATION_GRIFFITH ? 4
                                 : d->dimension == 2                           ? 2
                                                                               : 0;
    double cells = 1;
    for (int axis = 0; axis < d->dimension && !d->grid.file.at; axis++) {
        const double count = (double)d->grid.cells[axis];
        cells *= count;
        if (d->horizon.value * count > most_spacings * (d->grid.max[axis] - d->grid.min[axis]))
            return false;
    }
    return !d->grid.file.at && cells <= MOST_CELLS;
}

static void expect_finite(const simulation *s) {
    double values[3 * MOST_CELLS];
    const int64_t length = s->body->node_count * s->body->dimension;
    for (int field = 0; field <= PDBOND_FIELD_FORCE_DENSITY; field++) {
        EXPECT(!pdbond_integrator_get_field(s->integrator, (pdbond_field)field, length, values));
        for (int64_t i = 0; i < length; i++)
            EXPECT(isfinite(values[i]));
    }
    for (int q = PDBOND_QUANTITY_KINETIC_ENERGY; q <= PDBOND_QUANTITY_EXTERNAL_WORK; q++)
        EXPECT(!pdbond_integrator_get(s->integrator, (pdbond_quantity)q, values) &&
               isfinite(values[0]));
}

/* max_iterations bounds one equilibrium, and a body that softens can take any number of those. */
static int stop_in_time(void *context, int64_t step, double time) {
    (void)step, (void)time;
    return ++*(int *)context > 10 * MOST_ITERATIONS;
}

static void run(deck *d) {
    material_list materials = {0};
    body b = {0};
    simulation s = {0};
    failure f = {0};
    int iterations = 0;
    d->statics.max_iterations = d->preload.max_iterations = MOST_ITERATIONS;
    const bool ok = materials_build(d, &materials, &f) && body_build(d, &b, &f) &&
                    simulation_build(d, &b, &materials, (execution){.threads = 1}, &s, &f) &&
                    !pdbond_integrator_set_monitor(s.integrator, 1, stop_in_time, &iterations) &&
                    (!s.awaits_preload || simulation_preload(&s, &f)) &&
                    simulation_advance(&s, s.steps < STEPS ? s.steps : STEPS, &f);
    EXPECT(ok == !f.message[0] && f.status != PDBOND_ERROR_MEMORY);
    if (ok)
        expect_finite(&s);
    simulation_release(&s);
    body_release(&b);
    materials_release(&materials);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    document doc = {0};
    deck d;
    failure f = {0};
    const char *yaml = arena_string(&doc.memory, (const char *)data, size, &f);
    EXPECT(yaml);
    if (document_read_text(&doc, "deck.yaml", yaml, size, &f) && deck_parse(&doc, &d, &f) &&
        is_small(&d))
        run(&d);
    document_release(&doc);
    return 0;
}

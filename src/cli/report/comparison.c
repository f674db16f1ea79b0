#include "report/comparison.h"

#include "model/library.h"

#include <inttypes.h>
#include <math.h>

enum { BATCH = 256 };
const pdbond_criterion side_criteria[SIDES] = {PDBOND_CRITERION_STRETCH, PDBOND_CRITERION_ENERGY};

const char *side_name(int side) {
    return criterion_names[side_criteria[side]];
}

int ratio_sign(double ratio) {
    return (ratio > 1 + 1e-9) - (ratio < 1 - 1e-9);
}

static bool find_middle(const body *b, bond_break *entry, failure *f) {
    for (int end = 0; end < 2; end++) {
        double position[3] = {0};
        if (!check_call(pdbond_grid_get_nodes(b->grid, entry->nodes[end], 1, position, NULL), f))
            return false;
        for (int axis = 0; axis < 3; axis++)
            entry->middle[axis] += position[axis] / 2;
    }
    for (int axis = 0; axis < b->dimension; axis++)
        if (fabs(entry->middle[axis]) < 1e-9 * b->spacing[axis])
            entry->middle[axis] = 0;
    return true;
}

static bool any_feels_the_mean(const simulation *s) {
    for (int64_t i = 0; i < s->materials->count; i++)
        if (material_mean_weight(s->deck->model, s->materials->handles[i]) != 0)
            return true;
    return false;
}

/* Thresholds are read from the integrators, so that interfaces and calibration count. With a mean
 * stretch the energy criterion has no fixed one, and the ratio is NaN. */
static bool tally(const simulation *runs, int side, int64_t first, int64_t count, outcome *o,
                  failure *f) {
    int64_t steps[BATCH], other_steps[BATCH], pairs[2 * BATCH];
    double times[BATCH], lengths[BATCH], stretches[BATCH], thresholds[SIDES][BATCH];
    bool ok = check_call(pdbond_integrator_get_breaks(runs[side].integrator, first, count, steps,
                                                      times, pairs, lengths, stretches),
                         f) &&
              check_call(pdbond_integrator_get_bond_states(runs[1 - side].integrator, count, pairs,
                                                           NULL, other_steps),
                         f);
    for (int k = 0; ok && k < SIDES; k++)
        ok = check_call(pdbond_integrator_get_bond_field(runs[k].integrator,
                                                         PDBOND_BOND_FIELD_CRITICAL_STRETCH, count,
                                                         pairs, thresholds[k]),
                        f);
    const bool unknown = any_feels_the_mean(runs);
    for (int64_t i = 0; ok && i < count; i++) {
        double ratio = unknown ? NAN : thresholds[UNDER_ENERGY][i] / thresholds[UNDER_STRETCH][i];
        o->mean_length += lengths[i] / (double)o->last.broken_bonds;
        o->weaker += ratio_sign(ratio) < 0;
        o->shared += other_steps[i] >= 0;
        o->simultaneous += other_steps[i] == steps[i];
        if (o->listed == FIRST_BREAKS)
            continue;
        o->first[o->listed] = (bond_break){.step = steps[i],
                                           .nodes = {pairs[2 * i], pairs[2 * i + 1]},
                                           .time = times[i],
                                           .length = lengths[i],
                                           .stretch = stretches[i],
                                           .ratio = ratio};
        ok = find_middle(runs[side].body, &o->first[o->listed++], f);
    }
    return ok;
}

bool comparison_make(const simulation runs[SIDES], comparison *c, failure *f) {
    *c = (comparison){.runs = runs};
    for (int side = 0; side < SIDES; side++) {
        outcome *o = &c->outcomes[side];
        if (!simulation_read(&runs[side], &o->last, f))
            return false;
        for (int64_t first = 0; first < o->last.broken_bonds; first += BATCH) {
            int64_t left = o->last.broken_bonds - first;
            if (!tally(runs, side, first, left < BATCH ? left : BATCH, o, f))
                return false;
        }
    }
    return sample_bond_lengths(&runs[UNDER_STRETCH], &c->lengths, f);
}

void comparison_headline(const comparison *c, text *out) {
    const outcome *o = &c->outcomes[UNDER_STRETCH];
    int64_t stretch = o->last.broken_bonds, energy = c->outcomes[UNDER_ENERGY].last.broken_bonds;
    if (stretch == 0 && energy == 0)
        text_append(out, "No bond broke under either criterion.");
    else if (stretch == 0 || energy == 0)
        text_append(out, "Only the %s criterion broke bonds: %" PRId64 " of them.",
                    side_name(energy > 0), stretch + energy);
    else if (stretch == energy && o->shared == stretch)
        text_append(out, "Both criteria broke the same %" PRId64 " bond%s, %s the same steps.",
                    stretch, stretch == 1 ? "" : "s",
                    o->simultaneous == stretch ? "at" : "but not all at");
    else
        text_append(out,
                    "The criteria differ here: stretch broke %" PRId64 " bond%s and energy %" PRId64
                    ", with %" PRId64 " in common.",
                    stretch, stretch == 1 ? "" : "s", energy, o->shared);
}

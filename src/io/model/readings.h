/* The figures that sum up a state. Together they cost about four steps. */
#ifndef IO_MODEL_READINGS_H
#define IO_MODEL_READINGS_H

#include "deck/deck.h"

enum { LEDGER_FRACTURE = 2, LEDGER_ENTRIES = 6 };
extern const char *const ledger_names[LEDGER_ENTRIES];

typedef struct readings {
    int64_t step, broken_bonds;
    double time, ledger[LEDGER_ENTRIES], max_stretch_ratio;
    double crack_tip[3]; /* NaN if there is none. */
} readings;

bool readings_take(pdbond_integrator *integrator, const deck_output *wanted, readings *r,
                   failure *f);

/* The readings of a run so far, one for each step that was read. Starts zeroed. */
typedef struct trail {
    readings *rows;
    int64_t count, capacity;
} trail;

bool trail_add(trail *t, const readings *r, failure *f);
void trail_release(trail *t);

#endif

#include "model/readings.h"

#include "model/library.h"

#include <stdlib.h>

const char *const ledger_names[LEDGER_ENTRIES] = {"kinetic_energy",  "strain_energy",
                                                  "fracture_energy", "external_work",
                                                  "contact_energy",  "damping_energy"};
static const pdbond_quantity ledger_quantities[LEDGER_ENTRIES] = {
    PDBOND_QUANTITY_KINETIC_ENERGY, PDBOND_QUANTITY_STRAIN_ENERGY,  PDBOND_QUANTITY_RELEASED_ENERGY,
    PDBOND_QUANTITY_EXTERNAL_WORK,  PDBOND_QUANTITY_CONTACT_ENERGY, PDBOND_QUANTITY_DAMPED_ENERGY};

bool readings_take(pdbond_integrator *integrator, const deck_output *wanted, readings *r,
                   failure *f) {
    *r = (readings){.step = pdbond_integrator_step_count(integrator)};
    for (int i = 0; i < LEDGER_ENTRIES; i++)
        if (!check_call(pdbond_integrator_get(integrator, ledger_quantities[i], &r->ledger[i]), f))
            return false;
    return check_call(pdbond_integrator_get(integrator, PDBOND_QUANTITY_TIME, &r->time), f) &&
           check_call(pdbond_integrator_get(integrator, PDBOND_QUANTITY_MAX_STRETCH_RATIO,
                                            &r->max_stretch_ratio),
                      f) &&
           check_call(pdbond_integrator_get_totals(integrator, NULL, NULL, NULL, &r->broken_bonds),
                      f) &&
           check_call(pdbond_integrator_get_crack_tip(integrator, wanted->tip_toward,
                                                      wanted->tip_threshold, NULL, r->crack_tip),
                      f);
}

bool trail_add(trail *t, const readings *r, failure *f) {
    if (t->count > 0 && t->rows[t->count - 1].step == r->step)
        return true;
    if (t->count == t->capacity) {
        readings *rows = realloc(t->rows, (size_t)(2 * t->capacity + 128) * sizeof *rows);
        if (!rows)
            return fail_memory(f);
        t->rows = rows;
        t->capacity = 2 * t->capacity + 128;
    }
    t->rows[t->count++] = *r;
    return true;
}

void trail_release(trail *t) {
    free(t->rows);
    *t = (trail){0};
}

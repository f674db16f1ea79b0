#include "model/simulation.h"

#include "model/library.h"
#include "model/loads.h"
#include "model/nodes.h"

#include <math.h>
#include <stdlib.h>

static bool set_execution(simulation *s, execution how, failure *f) {
    return check_value(pdbond_integrator_set_kernel(s->integrator, how.kernel), "kernel",
                       &(place){.source = "--kernel"}, f) &&
           check_value(pdbond_integrator_set_threads(s->integrator, how.threads), "threads",
                       &(place){.source = "--threads"}, f);
}

static bool set_no_fail(simulation *s, const deck_region *region, failure *f) {
    if (!region->at)
        return true;
    node_list list = {0};
    bool ok = select_region(s->body->grid, region, &list, f) &&
              check_call(pdbond_integrator_set_no_fail(s->integrator, list.count, list.ids), f);
    free(list.ids);
    return ok;
}

static bool set_initial(simulation *s, pdbond_field field, const deck_vector *vector, failure *f) {
    if (!vector->at)
        return true;
    const node_list all = {.count = s->body->node_count};
    int64_t length = all.count * s->body->dimension;
    double *values = NULL;
    bool ok = evaluate_at_nodes(s->body->grid, &all, vector->axes, &values, f) &&
              check_value(pdbond_integrator_set_field(s->integrator, field, length, values),
                          "values", vector->at, f);
    free(values);
    return ok;
}

static bool set_time(simulation *s, const deck_time *time, failure *f) {
    pdbond_integrator *it = s->integrator;
    if (time->step.at && !check_value(pdbond_integrator_set_time_step(it, time->step.value),
                                      "time_step", time->step.at, f))
        return false;
    if (!check_call(pdbond_integrator_get(it, PDBOND_QUANTITY_TIME_STEP, &s->time_step), f) ||
        !check_call(
            pdbond_integrator_get(it, PDBOND_QUANTITY_STABLE_TIME_STEP, &s->stable_time_step), f))
        return false;
    s->steps = time->steps;
    if (time->end.at) {
        /* An end that is a multiple of the step must not gain a step by rounding. */
        double steps = ceil(time->end.value / s->time_step * (1 - 1e-12));
        if (!(steps <= 1e15))
            return fail_input(f, time->end.at, "takes %g steps of %g; the limit is 1e15", steps,
                              s->time_step);
        s->steps = (int64_t)steps;
    }
    return true;
}

bool simulation_build(const deck *d, const body *b, const pdbond_material *material, execution how,
                      simulation *s, failure *f) {
    *s = (simulation){.deck = d, .body = b, .material = material};
    if (!check_value(pdbond_integrator_create(b->neighbors, material, &s->integrator), "material",
                     d->material.at, f) ||
        !set_execution(s, how, f) || !set_time(s, &d->time, f) || !set_no_fail(s, &d->no_fail, f) ||
        !set_initial(s, PDBOND_FIELD_DISPLACEMENT, &d->initial_displacement, f) ||
        !set_initial(s, PDBOND_FIELD_VELOCITY, &d->initial_velocity, f))
        return false;
    for (int64_t i = 0; i < d->load_count; i++)
        if (!load_add(s, &d->loads[i], f))
            return false;
    /* This evaluates the loads at t = 0, the last thing in a deck that can be checked ahead. */
    return check_call(pdbond_integrator_step(s->integrator, 0), f);
}

void simulation_release(simulation *s) {
    pdbond_integrator_destroy(s->integrator);
    loads_release(s);
    arena_release(&s->memory);
    *s = (simulation){0};
}

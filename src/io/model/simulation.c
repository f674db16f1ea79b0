#include "model/simulation.h"

#include "model/conditions.h"
#include "model/library.h"
#include "model/nodes.h"
#include "model/probes.h"

#include <math.h>
#include <stdlib.h>

/* An equilibrium takes tens of iterations, but rubble can take very many. */
enum { DEFAULT_MAX_ITERATIONS = 1000000 };

static bool set_execution(simulation *s, execution how, failure *f) {
    return check_value(pdbond_integrator_set_kernel(s->integrator, how.kernel), "kernel",
                       &(place){.source = "--kernel"}, f) &&
           check_value(pdbond_integrator_set_threads(s->integrator, how.threads), "threads",
                       &(place){.source = how.from_host ? "threads" : "--threads"}, f);
}

static bool set_no_fail(simulation *s, const deck_region *region, failure *f) {
    if (!region->at)
        return true;
    node_list list = {0};
    bool ok = select_region(s->body, region, &list, f) &&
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

bool simulation_count_steps(simulation *s, failure *f) {
    pdbond_integrator *it = s->integrator;
    const deck_time *time = &s->deck->time;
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

static bool set_time(simulation *s, const deck_time *time, failure *f) {
    return (!time->step.at ||
            check_value(pdbond_integrator_set_time_step(s->integrator, time->step.value),
                        "time_step", time->step.at, f)) &&
           simulation_count_steps(s, f);
}

static bool set_contact(simulation *s, const deck_contact *c, failure *f) {
    const argument arguments[] = {
        {"radius", c->radius.at}, {"stiffness", c->stiffness.at}, {"contact", c->at}, {0}};
    return !c->at || check_input(pdbond_integrator_set_contact(s->integrator, c->radius.value,
                                                               c->stiffness.value),
                                 c->at, arguments, f);
}

static bool count_bonds(simulation *s, failure *f) {
    return check_call(
        pdbond_integrator_get_totals(s->integrator, NULL, &s->bond_count, &s->notched_count, NULL),
        f);
}

static bool set_statics(simulation *s, const deck_statics *given, failure *f) {
    s->max_iterations = given->max_iterations > 0 ? given->max_iterations : DEFAULT_MAX_ITERATIONS;
    return check_call(pdbond_integrator_set_breaking(s->integrator, given->gradual
                                                                        ? PDBOND_BREAKING_GRADUAL
                                                                        : PDBOND_BREAKING_TOGETHER),
                      f);
}

bool simulation_set_increments(simulation *s, failure *f) {
    return set_statics(s, &s->deck->statics, f) &&
           check_call(pdbond_integrator_set_keep_parted(s->integrator, 1), f);
}

static bool note_unloaded(simulation *s, failure *f) {
    return readings_take(s->integrator, &s->deck->output, &s->unloaded, f) && count_bonds(s, f);
}

static bool prepare_static(simulation *s, failure *f) {
    s->steps = s->deck->statics.increments;
    s->time_step = s->stable_time_step = NAN;
    return simulation_set_increments(s, f) && note_unloaded(s, f) && conditions_add(s, f);
}

/* The step is chosen after the impactors, which shorten it. Stepping by 0 evaluates the conditions
 * at t = 0, the last thing in a deck that can be checked ahead. A preload is left to the run. */
static bool prepare_dynamic(simulation *s, failure *f) {
    const deck *d = s->deck;
    s->awaits_preload = d->preload.at != NULL;
    if (!check_value(pdbond_integrator_set_damping(s->integrator, d->damping.value), "rate",
                     d->damping.at, f))
        return false;
    if (s->awaits_preload)
        return set_statics(s, &d->preload, f) && note_unloaded(s, f) && conditions_add(s, f) &&
               set_time(s, &d->time, f);
    return set_initial(s, PDBOND_FIELD_DISPLACEMENT, &d->initial_displacement, f) &&
           set_initial(s, PDBOND_FIELD_VELOCITY, &d->initial_velocity, f) && conditions_add(s, f) &&
           set_time(s, &d->time, f) && check_call(pdbond_integrator_step(s->integrator, 0), f) &&
           count_bonds(s, f);
}

bool simulation_preload(simulation *s, failure *f) {
    const deck_statics *given = &s->deck->preload;
    s->awaits_preload = false;
    return check_input(pdbond_integrator_preload(s->integrator, given->tolerance, s->max_iterations,
                                                 &s->iterations),
                       given->at, NULL, f) &&
           set_initial(s, PDBOND_FIELD_VELOCITY, &s->deck->initial_velocity, f) &&
           check_call(pdbond_integrator_step(s->integrator, 0), f);
}

static bool measure_materials(simulation *s, failure *f) {
    s->effective = arena_array(&s->memory, (size_t)s->materials->count, sizeof *s->effective, f);
    for (int64_t i = 0; s->effective && i < s->materials->count; i++)
        s->effective[i] =
            effective_measure(s->deck, &s->deck->materials[i], s->body, s->materials->handles[i]);
    return s->effective != NULL;
}

bool simulation_build(const deck *d, const body *b, const material_list *materials, execution how,
                      simulation *s, failure *f) {
    *s = (simulation){.deck = d, .body = b, .materials = materials};
    s->material_nodes = arena_array(&s->memory, (size_t)materials->count, sizeof(int64_t), f);
    return s->material_nodes &&
           materials_fill_body(d, materials, b, &s->integrator, s->material_nodes, f) &&
           measure_materials(s, f) && set_execution(s, how, f) && set_no_fail(s, &d->no_fail, f) &&
           set_contact(s, &d->contact, f) && probes_select(s, f) &&
           (d->statics.at ? prepare_static(s, f) : prepare_dynamic(s, f));
}

void simulation_release(simulation *s) {
    pdbond_integrator_destroy(s->integrator);
    conditions_release(s);
    arena_release(&s->memory);
    *s = (simulation){0};
}

bool simulation_advance(simulation *s, int64_t count, failure *f) {
    const deck_statics *statics = &s->deck->statics;
    if (!statics->at)
        return check_call(pdbond_integrator_step(s->integrator, count), f);
    for (int64_t i = 0; i < count && !s->parted; i++) {
        int64_t increment = pdbond_integrator_step_count(s->integrator) + 1, iterations = 0;
        pdbond_status status =
            pdbond_integrator_relax(s->integrator, (double)increment / (double)s->steps,
                                    statics->tolerance, s->max_iterations, &iterations);
        s->parted = status == PDBOND_PARTED;
        if (s->parted) {
            warn_at(statics->at, "%s; the run ends here", pdbond_last_error());
            s->steps = increment;
        }
        if (!check_input(s->parted ? PDBOND_OK : status, statics->at, NULL, f))
            return false;
        s->iterations += iterations;
    }
    return true;
}

bool simulation_awaits_equilibrium(const simulation *s) {
    return s->awaits_preload ||
           (s->deck->statics.at && pdbond_integrator_step_count(s->integrator) == 0);
}

bool simulation_read(const simulation *s, readings *r, failure *f) {
    if (simulation_awaits_equilibrium(s))
        *r = s->unloaded;
    else if (!readings_take(s->integrator, &s->deck->output, r, f))
        return false;
    return !s->trail || trail_add(s->trail, r, f);
}

bool gauge_force(pdbond_integrator *integrator, const gauge *g, double force[3], failure *f) {
    force[0] = force[1] = force[2] = 0;
    for (int i = 0; i < g->count; i++) {
        double part[3] = {0};
        if (!check_call(pdbond_integrator_get_condition_force(integrator, g->conditions[i], part),
                        f))
            return false;
        for (int axis = 0; axis < 3; axis++)
            force[axis] += part[axis];
    }
    return true;
}

bool simulation_force(const simulation *s, const gauge *g, double force[3], failure *f) {
    force[0] = force[1] = force[2] = 0;
    return simulation_awaits_equilibrium(s) || gauge_force(s->integrator, g, force, f);
}

void simulation_measure_toughness(const simulation *s) {
    for (int64_t i = 0; i < s->materials->count; i++)
        effective_measure_toughness(s->deck, s->body, s->materials->handles[i], &s->effective[i]);
}

bool simulation_advise(const simulation *s, int64_t material, char advice[ADVICE_ROOM]) {
    text out = text_over(advice, ADVICE_ROOM);
    return s->material_nodes[material] > 0 &&
           effective_advise(s->deck, s->materials->handles[material], &s->effective[material],
                            &out);
}

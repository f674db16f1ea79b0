/* The components of a load or constraint are grouped by how they vary with time, and each group
 * becomes a condition of its own: constant, a fixed pattern with an amplitude, or evaluated anew at
 * every step. */
#include "model/conditions.h"

#include "expr/evaluator.h"
#include "model/library.h"
#include "model/nodes.h"
#include "model/surface.h"
#include "model/temperature.h"

#include <stdlib.h>
#include <string.h>

/* The context of a callback. An amplitude has one evaluator. */
typedef struct condition_function {
    evaluator *evaluators[3];
    int dimension, width; /* The numbers in a position, and in a value. */
    failure *f;
    struct condition_function *next;
} condition_function;

/* What a condition acts on. */
typedef struct target {
    bool on_facets;
    node_list nodes;
    facet_list facets;
    int width;
} target;

typedef struct component {
    formula pattern, amplitude;
    bool separable, pending;
} component;

static int give_amplitude(void *context, double time, double *factor) {
    const condition_function *fn = context;
    return !evaluate(fn->evaluators[0], NULL, time, factor, fn->f);
}

static int give_values(void *context, double time, int64_t count, const double *positions,
                       double *values) {
    const condition_function *fn = context;
    for (int64_t i = 0; i < count; i++)
        for (int axis = 0; axis < fn->width; axis++)
            if (!evaluate(fn->evaluators[axis], positions + i * fn->dimension, time, values++,
                          fn->f))
                return 1;
    return 0;
}

/* A dimension of 0 makes a function of time alone, from one formula. */
static condition_function *make_function(simulation *s, const formula *formulas, int dimension,
                                         int width, failure *f) {
    condition_function *fn = arena_array(&s->memory, 1, sizeof *fn, f);
    if (!fn)
        return NULL;
    *fn = (condition_function){
        .dimension = dimension, .width = width, .f = f, .next = s->condition_functions};
    s->condition_functions = fn;
    for (int i = 0; i < width; i++)
        if (!evaluator_create(&formulas[i], dimension, &fn->evaluators[i], f))
            return NULL;
    return fn;
}

static bool add_pattern(simulation *s, const deck_condition *c, const node_list *list, int axes,
                        const formula pattern[3], int64_t *id, failure *f) {
    bool uniform = (pattern[0].uses | pattern[1].uses | pattern[2].uses) == 0;
    const node_list evaluated = {.count = uniform ? 1 : list->count,
                                 .ids = uniform ? NULL : list->ids};
    double *values = NULL;
    bool ok = evaluate_at_nodes(s->body->grid, &evaluated, pattern, &values, f);
    if (ok) {
        int64_t length = evaluated.count * s->body->dimension;
        pdbond_status status =
            c->held_axes
                ? pdbond_integrator_add_constraint(s->integrator, c->field, axes, list->count,
                                                   list->ids, length, values, id)
                : pdbond_integrator_add_load(s->integrator, c->kind, list->count, list->ids, length,
                                             values, id);
        ok = check_value(status, "values", c->values.at, f);
    }
    free(values);
    return ok;
}

static bool add_surface_pattern(simulation *s, const deck_condition *c, const target *on,
                                const formula pattern[3], int64_t *id, failure *f) {
    const argument arguments[] = {{"values", c->values.at}, {"depth", c->depth.at}, {0}};
    const facet_list *facets = &on->facets;
    condition_function *fn = make_function(s, pattern, s->body->dimension, on->width, f);
    if (!fn)
        return false;
    double *values = calloc((size_t)facets->count, (size_t)on->width * sizeof *values);
    bool ok = (values || fail_memory(f)) &&
              give_values(fn, 0, facets->count, facets->centres, values) == 0 &&
              check_input(pdbond_integrator_add_surface_load(
                              s->integrator, c->surface_load, facets->count, facets->ids,
                              c->depth.value, facets->count * on->width, values, id),
                          c->values.at, arguments, f);
    free(values);
    return ok;
}

static bool vary_alike(const component *a, const component *b) {
    if (!a->separable || !b->separable)
        return a->separable == b->separable;
    const char *first = a->amplitude.text, *second = b->amplitude.text;
    return first && second ? strcmp(first, second) == 0 : first == second;
}

/* Adds one component together with all that vary like it. */
static bool add_group(simulation *s, const deck_condition *c, const target *on, component parts[3],
                      const component *leader, gauge *g, failure *f) {
    formula fixed[3] = {0}, varying[3] = {0};
    int axes = 0;
    for (int axis = 0; axis < 3; axis++) {
        if (!parts[axis].pending || !vary_alike(leader, &parts[axis]))
            continue;
        parts[axis].pending = false;
        axes |= 1 << axis;
        if (leader->separable)
            fixed[axis] = parts[axis].pattern;
        else
            varying[axis] = c->values.axes[axis];
    }
    int64_t id = 0;
    if (!(on->on_facets ? add_surface_pattern(s, c, on, fixed, &id, f)
                        : add_pattern(s, c, &on->nodes, axes, fixed, &id, f)))
        return false;
    g->conditions[g->count++] = id;
    if (!leader->separable) {
        condition_function *fn = make_function(s, varying, s->body->dimension, on->width, f);
        return fn &&
               check_call(
                   pdbond_integrator_set_condition_function(s->integrator, id, give_values, fn), f);
    }
    if (!leader->amplitude.text)
        return true;
    condition_function *fn = make_function(s, &leader->amplitude, 0, 1, f);
    return fn &&
           check_call(
               pdbond_integrator_set_condition_amplitude(s->integrator, id, give_amplitude, fn), f);
}

static void keep_if_named(simulation *s, const gauge *g) {
    if (g->name)
        s->gauges[s->gauge_count++] = *g;
}

static bool add_condition(simulation *s, const deck_condition *c, failure *f) {
    component parts[3] = {0};
    for (int axis = 0; axis < 3; axis++) {
        const formula *whole = &c->values.axes[axis];
        component *part = &parts[axis];
        part->pending = whole->text || whole->constant != 0 || (c->held_axes & (1 << axis));
        if (!formula_separate(whole, &s->memory, &part->pattern, &part->amplitude, &part->separable,
                              f))
            return false;
    }
    target on = {.on_facets = acts_on_facets(s->body, c),
                 .width = c->surface_load == PDBOND_SURFACE_LOAD_PRESSURE ? 1 : s->body->dimension};
    gauge g = {.name = c->name.value};
    bool ok = on.on_facets ? select_facets(s->body, c, &on.facets, f)
                           : select_region(s->body, &c->region, &on.nodes, f);
    for (int axis = 0; ok && (on.nodes.anywhere || on.facets.count > 0) && axis < 3; axis++)
        if (parts[axis].pending)
            ok = add_group(s, c, &on, parts, &parts[axis], &g, f);
    free(on.nodes.ids);
    facet_list_release(&on.facets);
    keep_if_named(s, &g);
    return ok;
}

static bool add_impactor(simulation *s, const deck_impactor *m, failure *f) {
    const argument arguments[] = {{"direction", m->direction_at},
                                  {"radius", m->radius.at},
                                  {"mass", m->mass.at},
                                  {"stiffness", m->stiffness.at},
                                  {0}};
    gauge g = {.name = m->name.value, .count = 1};
    bool ok = check_input(pdbond_integrator_add_impactor(
                              s->integrator, m->shape, m->position, m->direction, m->radius.value,
                              m->velocity, m->mass.value, m->stiffness.value, g.conditions),
                          m->at, arguments, f);
    keep_if_named(s, &g);
    return ok;
}

bool conditions_add(simulation *s, failure *f) {
    const deck *d = s->deck;
    size_t most = (size_t)(d->constraint_count + d->load_count + d->impactor_count);
    s->gauges = arena_array(&s->memory, most, sizeof *s->gauges, f);
    bool ok = s->gauges != NULL;
    for (int64_t i = 0; ok && i < d->constraint_count; i++)
        ok = add_condition(s, &d->constraints[i], f);
    for (int64_t i = 0; ok && i < d->load_count; i++)
        ok = add_condition(s, &d->loads[i], f);
    for (int64_t i = 0; ok && i < d->impactor_count; i++)
        ok = add_impactor(s, &d->impactors[i], f);
    return ok && temperature_add(s, f);
}

void conditions_release(simulation *s) {
    for (condition_function *fn = s->condition_functions; fn; fn = fn->next)
        for (int i = 0; i < 3; i++)
            evaluator_destroy(fn->evaluators[i]);
    s->condition_functions = NULL;
    temperature_release(s);
}

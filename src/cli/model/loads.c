/* The components of a load are grouped by how they vary with time, and each group becomes a load of
 * its own: constant, a fixed pattern with an amplitude, or evaluated anew at every step. */
#include "model/loads.h"

#include "expr/evaluator.h"
#include "model/library.h"
#include "model/nodes.h"

#include <stdlib.h>
#include <string.h>

/* The context of a callback. An amplitude has one evaluator. */
typedef struct load_function {
    evaluator *evaluators[3];
    int dimension;
    failure *f;
    struct load_function *next;
} load_function;

typedef struct component {
    formula pattern, amplitude;
    bool separable, pending;
} component;

static int give_amplitude(void *context, double time, double *factor) {
    const load_function *fn = context;
    return !evaluate(fn->evaluators[0], NULL, time, factor, fn->f);
}

static int give_values(void *context, double time, int64_t count, const double *positions,
                       double *values) {
    const load_function *fn = context;
    for (int64_t i = 0; i < count * fn->dimension; i += fn->dimension)
        for (int axis = 0; axis < fn->dimension; axis++)
            if (!evaluate(fn->evaluators[axis], positions + i, time, values + i + axis, fn->f))
                return 1;
    return 0;
}

/* A dimension of 0 makes a function of time alone, from one formula. */
static load_function *make_function(simulation *s, const formula *formulas, int dimension,
                                    failure *f) {
    load_function *fn = arena_array(&s->memory, 1, sizeof *fn, f);
    if (!fn)
        return NULL;
    *fn = (load_function){.dimension = dimension, .f = f, .next = s->load_functions};
    s->load_functions = fn;
    for (int i = 0; i < (dimension > 0 ? dimension : 1); i++)
        if (!evaluator_create(&formulas[i], dimension, &fn->evaluators[i], f))
            return NULL;
    return fn;
}

static bool add_pattern(simulation *s, const deck_load *load, const node_list *list,
                        const formula pattern[3], int64_t *condition, failure *f) {
    bool uniform = (pattern[0].uses | pattern[1].uses | pattern[2].uses) == 0;
    const node_list evaluated = {uniform ? 1 : list->count, list->ids};
    double *values = NULL;
    bool ok = evaluate_at_nodes(s->body->grid, &evaluated, pattern, &values, f) &&
              check_value(pdbond_integrator_add_load(
                              s->integrator, load->kind, list->count, list->ids,
                              evaluated.count * s->body->dimension, values, condition),
                          "values", load->values.at, f);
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
static bool add_group(simulation *s, const deck_load *load, const node_list *list,
                      component parts[3], const component *leader, failure *f) {
    formula fixed[3] = {0}, varying[3] = {0};
    for (int axis = 0; axis < 3; axis++) {
        if (!parts[axis].pending || !vary_alike(leader, &parts[axis]))
            continue;
        parts[axis].pending = false;
        if (leader->separable)
            fixed[axis] = parts[axis].pattern;
        else
            varying[axis] = load->values.axes[axis];
    }
    int64_t id = 0;
    if (!add_pattern(s, load, list, fixed, &id, f))
        return false;
    if (!leader->separable) {
        load_function *fn = make_function(s, varying, s->body->dimension, f);
        return fn &&
               check_call(pdbond_integrator_set_values_function(s->integrator, id, give_values, fn),
                          f);
    }
    if (!leader->amplitude.text)
        return true;
    load_function *fn = make_function(s, &leader->amplitude, 0, f);
    return fn &&
           check_call(pdbond_integrator_set_amplitude(s->integrator, id, give_amplitude, fn), f);
}

bool load_add(simulation *s, const deck_load *load, failure *f) {
    component parts[3] = {0};
    for (int axis = 0; axis < 3; axis++) {
        const formula *whole = &load->values.axes[axis];
        component *c = &parts[axis];
        c->pending = whole->text || whole->constant != 0;
        if (!formula_separate(whole, &s->memory, &c->pattern, &c->amplitude, &c->separable, f))
            return false;
    }
    node_list list = {0};
    bool ok = select_region(s->body->grid, &load->region, &list, f);
    for (int axis = 0; ok && list.count > 0 && axis < 3; axis++)
        if (parts[axis].pending)
            ok = add_group(s, load, &list, parts, &parts[axis], f);
    free(list.ids);
    return ok;
}

void loads_release(simulation *s) {
    for (load_function *fn = s->load_functions; fn; fn = fn->next)
        for (int i = 0; i < 3; i++)
            evaluator_destroy(fn->evaluators[i]);
    s->load_functions = NULL;
}

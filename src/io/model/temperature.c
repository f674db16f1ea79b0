/* A temperature that does not vary with time is set once. Of a fixed pattern with an amplitude,
 * only the amplitude is evaluated at each step. Any other is evaluated at every node and step. */
#include "model/temperature.h"

#include "expr/evaluator.h"
#include "model/library.h"
#include "model/nodes.h"

#include <math.h>
#include <stdlib.h>

typedef struct temperature_field {
    evaluator *of_place; /* The pattern, or the whole formula if there is no amplitude. */
    evaluator *amplitude;
    double *pattern;          /* At each node; NULL without an amplitude. */
    double strain_per_degree; /* The largest of any material. */
    int dimension;
    const place *at;
    failure *f;
} temperature_field;

/* The library checks this too, but cannot name the deck's line. */
static bool check_range(const temperature_field *field, double time, int64_t count,
                        const double *values) {
    const double most = 1 / field->strain_per_degree;
    for (int64_t i = 0; i < count; i++)
        if (!(fabs(values[i]) < most))
            return fail_input(field->f, field->at,
                              "must be between -%g and %g, where the thermal strain is 1, but is "
                              "%g at t = %g",
                              most, most, values[i], time);
    return true;
}

static bool evaluate_places(const temperature_field *field, double time, int64_t count,
                            const double *positions, double *values) {
    for (int64_t i = 0; i < count; i++)
        if (!evaluate(field->of_place, positions + i * field->dimension, time, values + i,
                      field->f))
            return false;
    return true;
}

static bool scale_pattern(const temperature_field *field, double time, int64_t count,
                          double *values) {
    double factor = 0;
    if (!evaluate(field->amplitude, NULL, time, &factor, field->f))
        return false;
    for (int64_t i = 0; i < count; i++)
        values[i] = field->pattern[i] * factor;
    return true;
}

static int give_temperature(void *context, double time, int64_t count, const double *positions,
                            double *values) {
    const temperature_field *field = context;
    const bool ok = field->pattern ? scale_pattern(field, time, count, values)
                                   : evaluate_places(field, time, count, positions, values);
    return !(ok && check_range(field, time, count, values));
}

static bool fill_pattern(void *context, const node_batch *batch, failure *f) {
    (void)f;
    const temperature_field *field = context;
    return evaluate_places(field, 0, batch->count, batch->positions, field->pattern + batch->first);
}

static bool prepare_formula(simulation *s, temperature_field *field, failure *f) {
    const formula *whole = &s->deck->temperature;
    formula pattern, amplitude;
    bool separable = false;
    if (!formula_separate(whole, &s->memory, &pattern, &amplitude, &separable, f) ||
        !evaluator_create(separable ? &pattern : whole, field->dimension, &field->of_place, f))
        return false;
    if (!separable)
        return true;
    field->pattern = calloc((size_t)s->body->node_count + 1, sizeof *field->pattern);
    return (field->pattern || fail_memory(f)) &&
           evaluator_create(&amplitude, 0, &field->amplitude, f) &&
           visit_nodes(s->body->grid, fill_pattern, field, f);
}

bool temperature_add(simulation *s, failure *f) {
    const deck *d = s->deck;
    if (!d->temperature.at)
        return true;
    temperature_field *field = s->temperature = arena_array(&s->memory, 1, sizeof *field, f);
    if (!field)
        return false;
    *field = (temperature_field){.dimension = d->dimension, .at = d->temperature.at, .f = f};
    for (int64_t i = 0; i < s->materials->count; i++)
        field->strain_per_degree =
            fmax(field->strain_per_degree,
                 fabs(material_thermal_strain(d->model, s->materials->handles[i], 1)));
    if (!prepare_formula(s, field, f))
        return false;
    if (d->temperature.uses & USES_TIME)
        return check_value(
            pdbond_integrator_set_temperature_function(s->integrator, give_temperature, field),
            "temperature", field->at, f);
    const int64_t count = s->body->node_count;
    const bool ok = check_range(field, 0, count, field->pattern) &&
                    check_value(pdbond_integrator_set_field(s->integrator, PDBOND_FIELD_TEMPERATURE,
                                                            count, field->pattern),
                                "temperature", field->at, f);
    temperature_release(s);
    return ok;
}

void temperature_release(simulation *s) {
    if (!s->temperature)
        return;
    evaluator_destroy(s->temperature->of_place);
    evaluator_destroy(s->temperature->amplitude);
    free(s->temperature->pattern);
    s->temperature = NULL;
}

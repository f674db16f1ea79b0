/* Takes the place of expr/evaluator.c in a build without muparser. Plain numbers still work. */
#include "expr/evaluator.h"

#include <stdlib.h>

struct evaluator {
    double constant;
};

bool evaluator_create(const formula *source, int dimension, evaluator **result, failure *f) {
    (void)dimension;
    if (source->text)
        return fail_unsupported(f, source->at,
                                "the expression '%.80s' " NEEDS("muparser", "libmuparser-dev"),
                                source->text);
    evaluator *e = malloc(sizeof *e);
    if (!e)
        return fail_memory(f);
    e->constant = source->constant;
    *result = e;
    return true;
}

void evaluator_destroy(evaluator *e) {
    free(e);
}

bool evaluate(evaluator *e, const double *position, double time, double *value, failure *f) {
    (void)position, (void)time, (void)f;
    *value = e->constant;
    return true;
}

bool evaluate_bond(evaluator *e, const double *first, const double *second, double *value,
                   failure *f) {
    (void)second;
    return evaluate(e, first, 0, value, f);
}

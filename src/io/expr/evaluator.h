/* A formula compiled by muparser. One thread may use it at a time. */
#ifndef IO_EXPR_EVALUATOR_H
#define IO_EXPR_EVALUATOR_H

#include "expr/formula.h"

typedef struct evaluator evaluator;

/* The dimension is the length of the positions that evaluate() reads; 0 for none. */
bool evaluator_create(const formula *source, int dimension, evaluator **result, failure *f);
void evaluator_destroy(evaluator *e);
/* A value that is not finite is an error, which names the key, the position and the time. */
bool evaluate(evaluator *e, const double *position, double time, double *value, failure *f);
/* The same for a formula of a bond's ends. */
bool evaluate_bond(evaluator *e, const double *first, const double *second, double *value,
                   failure *f);

#endif

/* Points are evaluated one by one: muparser's bulk mode starts threads that --threads cannot set.
 */
#include "expr/evaluator.h"

#include "base/environment.h"
#include "base/number.h"
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <muParserDLL.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TIME = 3, FIRST_END = 4, SECOND_END = 7, VARIABLES = FORMULA_VARIABLES };

struct evaluator {
    formula source;
    int dimension;
    muParserHandle_t parser; /* NULL for a constant. */
    double variables[VARIABLES];
    double *numbers; /* Those of the expression. See hide_numbers(). */
};

static bool fail_syntax(const evaluator *e, failure *f) {
    const char *source = e->source.text;
    /* muparser copies its message, which may quote the expression, into 2048 bytes unchecked. */
    if (strlen(source) > 900)
        return fail_input(f, e->source.at, "invalid expression, near character %d",
                          mupGetErrorPos(e->parser) + 1);
    /* Those bytes are the same for every parser. */
    static pthread_mutex_t message_lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&message_lock);
    fail_input(f, e->source.at, "invalid expression '%.80s': %.200s", source,
               mupGetErrorMsg(e->parser));
    pthread_mutex_unlock(&message_lock);
    return false;
}

static bool parse(evaluator *e, const char *expression, failure *f) {
    mupSetExpr(e->parser, expression);
    if (mupError(e->parser))
        return fail_syntax(e, f);
    mupEval(e->parser); /* The first evaluation parses. */
    return !mupError(e->parser) || fail_syntax(e, f);
}

static bool is_pi(const char *token, size_t length) {
    return length == 2 + (*token == '_') && strncmp(token + length - 2, "pi", 2) == 0;
}

/* muparser's optimiser multiplies out (x - a) / b, which then is not 0 at a, and its C interface
 * has no switch for that. It leaves variables alone, so each number becomes one. An exponent stays,
 * for x^2 to be a product. */
static bool hide_numbers(evaluator *e, failure *f) {
    enum { NAME_ROOM = 16 };
    size_t size = strlen(e->source.text) + 1, count = 0;
    char *buffer = malloc(NAME_ROOM * size), previous = 0;
    e->numbers = calloc(size, sizeof *e->numbers);
    if (!buffer || !e->numbers) {
        free(buffer);
        return fail_memory(f);
    }
    text rewritten = text_over(buffer, NAME_ROOM * size);
    for (const char *c = e->source.text; *c; c += formula_token_length(c)) {
        size_t length = formula_token_length(c);
        if (previous != '^' && (number_length(c) > 0 || is_pi(c, length))) {
            char name[NAME_ROOM];
            (void)snprintf(name, sizeof name, "_%d", (int)count);
            e->numbers[count] = is_pi(c, length) ? acos(-1.0) : strtod(c, NULL);
            mupDefineVar(e->parser, name, &e->numbers[count++]);
            text_append(&rewritten, "%s", name);
        } else {
            text_append(&rewritten, "%.*s", (int)length, c);
        }
        if (!isspace((unsigned char)*c))
            previous = *c;
    }
    bool ok = parse(e, buffer, f);
    free(buffer);
    return ok;
}

static bool compile(evaluator *e, failure *f) {
    e->parser = mupCreate(muBASETYPE_FLOAT);
    if (!e->parser)
        return fail_memory(f);
    for (int i = 0; i < VARIABLES; i++)
        mupDefineVar(e->parser, formula_variable_names[i], &e->variables[i]);
    /* muparser's own _pi has only 13 digits. */
    mupDefineConst(e->parser, "pi", acos(-1.0));
    mupDefineConst(e->parser, "_pi", acos(-1.0));
    mupDefineFun1(e->parser, "erf", erf, true);
    mupDefineFun1(e->parser, "erfc", erfc, true);
    /* As typed first, so that an error quotes the user's own text. */
    return parse(e, e->source.text, f) && hide_numbers(e, f);
}

bool evaluator_create(const formula *source, int dimension, evaluator **result, failure *f) {
    evaluator *e = calloc(1, sizeof *e);
    if (!e)
        return fail_memory(f);
    e->source = *source;
    e->dimension = dimension;
    if (source->text && !compile(e, f)) {
        evaluator_destroy(e);
        return false;
    }
    *result = e;
    return true;
}

void evaluator_destroy(evaluator *e) {
    if (e && e->parser)
        mupRelease(e->parser);
    if (e)
        free(e->numbers);
    free(e);
}

/* A host that steps the integrator itself gets here in its own locale. */
static bool fail_not_finite(const evaluator *e, double value, failure *f) {
    host_environment host;
    (void)environment_enter(&host);
    char buffer[200];
    text where = text_over(buffer, sizeof buffer);
    for (int i = 0; i < VARIABLES; i++)
        if (e->source.uses & (1U << i))
            text_append(&where, "%s %s = %g", where.length ? "," : " at", formula_variable_names[i],
                        e->variables[i]);
    environment_leave(&host);
    return fail_input(f, e->source.at, "must be finite, but is %s%s",
                      isnan(value) ? "not a number" : "infinite", buffer);
}

static bool compute(evaluator *e, double *value, failure *f) {
    if (!e->parser) {
        *value = e->source.constant;
        return true;
    }
    *value = mupEval(e->parser);
    if (mupError(e->parser))
        return fail_syntax(e, f);
    return isfinite(*value) || fail_not_finite(e, *value, f);
}

bool evaluate(evaluator *e, const double *position, double time, double *value, failure *f) {
    for (int axis = 0; axis < e->dimension; axis++)
        e->variables[axis] = position[axis];
    e->variables[TIME] = time;
    return compute(e, value, f);
}

bool evaluate_bond(evaluator *e, const double *first, const double *second, double *value,
                   failure *f) {
    for (int axis = 0; axis < e->dimension; axis++) {
        e->variables[FIRST_END + axis] = first[axis];
        e->variables[SECOND_END + axis] = second[axis];
    }
    return compute(e, value, f);
}

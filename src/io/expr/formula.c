#include "expr/formula.h"

#include "base/number.h"
#include "expr/evaluator.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

const char *const formula_variable_names[FORMULA_VARIABLES] = {"x",  "y",  "z",  "t",  "x1",
                                                               "y1", "z1", "x2", "y2", "z2"};

size_t formula_token_length(const char *token) {
    size_t length = number_length(token);
    if (length > 0)
        return length;
    while (isalnum((unsigned char)token[length]) || token[length] == '_')
        length++;
    return length > 0 ? length : 1;
}

unsigned formula_variables(const char *begin, const char *end) {
    unsigned uses = 0;
    for (const char *c = begin; c < end; c += formula_token_length(c)) {
        size_t length = formula_token_length(c);
        for (int i = 0; i < FORMULA_VARIABLES; i++) {
            const char *name = formula_variable_names[i];
            if (strlen(name) == length && strncmp(name, c, length) == 0)
                uses |= 1U << i;
        }
    }
    return uses;
}

/* muparser accepts `x = 0` as an assignment and `1,5` as two results. Both are slips in a deck. */
static bool check_symbols(const char *source, const place *at, failure *f) {
    int depth = 0;
    for (const char *c = source; *c; c++) {
        depth += (*c == '(') - (*c == ')');
        if (strchr("<>!=", *c) && c[1] == '=')
            c++;
        else if (*c == '=')
            return fail_input(f, at, "'=' would assign; write '==' to compare");
        else if (*c == ',' && depth == 0)
            return fail_input(f, at,
                              "a comma outside a function's brackets gives several values; "
                              "the decimal mark is a dot");
        else if ((!isprint((unsigned char)*c) && !isspace((unsigned char)*c)) || *c == '"')
            return fail_input(f, at, "character %d cannot be part of an expression",
                              (int)(c - source) + 1);
    }
    return true;
}

typedef struct span {
    const char *begin, *end;
} span;

static bool is_comparison(const char *c) {
    return *c == '<' || *c == '>' || ((*c == '=' || *c == '!') && c[1] == '=');
}

static const char *after_comparison(const char *c) {
    return c + 1 + (c[1] == '=');
}

/* The end of what a comparison compares: the next operator that binds no more tightly than it. */
static const char *operand_end(const char *c) {
    for (int depth = 0; *c && (depth > 0 || !(is_comparison(c) || strchr("&|?:,)", *c))); c++)
        depth += (*c == '(') - (*c == ')');
    return c;
}

static span trimmed(const char *begin, const char *end) {
    while (begin < end && isspace((unsigned char)*begin))
        begin++;
    while (begin < end && isspace((unsigned char)end[-1]))
        end--;
    return (span){begin, end};
}

#define SPAN(s) (int)((s).end - (s).begin), (s).begin

/* muparser reads a < x < b as (a < x) < b, which compares b with 0 or 1. */
static bool check_chains(const char *source, const place *at, failure *f) {
    for (const char *start = source; *start; start++) {
        if (start > source && !strchr("&|?:,(", start[-1]))
            continue;
        const char *first = operand_end(start);
        const char *second = is_comparison(first) ? operand_end(after_comparison(first)) : first;
        if (!is_comparison(second))
            continue;
        span left = trimmed(start, second);
        span right = trimmed(after_comparison(first), operand_end(after_comparison(second)));
        return fail_input(f, at, "comparisons cannot be chained; write %.*s && %.*s", SPAN(left),
                          SPAN(right));
    }
    return true;
}

bool formula_parse(const char *source, const place *at, unsigned allowed, formula *result,
                   failure *f) {
    *result = (formula){.at = at};
    if (number_parse(source, &result->constant))
        return isfinite(result->constant) ||
               fail_input(f, at, "must be a finite number, got %.60s", source);
    size_t length = strlen(source);
    if (length > FORMULA_MAX_LENGTH)
        return fail_input(f, at, "an expression may have at most %d characters",
                          FORMULA_MAX_LENGTH);
    if (!check_symbols(source, at, f) || !check_chains(source, at, f))
        return false;
    result->text = source;
    result->uses = formula_variables(source, source + length);
    if ((result->uses & USES_ENDS) && !(allowed & USES_ENDS))
        return fail_input(f, at, "uses the ends of a bond, which only 'cuts' has; write x, y or z");
    if ((result->uses & USES_SPACE) && !(allowed & USES_SPACE))
        return fail_input(f, at,
                          "picks bonds, so it takes x1, y1, z1 and x2, y2, z2 for their ends");
    if (result->uses & ~allowed & (USES_Z | USES_END_Z))
        return fail_input(f, at, "uses z, but the model is 2D");
    if (result->uses & ~allowed & USES_TIME)
        return fail_input(f, at, "uses t, but cannot change with time");

    evaluator *trial = NULL;
    bool ok = evaluator_create(result, 0, &trial, f);
    if (ok && result->uses == 0) {
        ok = evaluate(trial, NULL, 0, &result->constant, f);
        result->text = NULL;
    }
    evaluator_destroy(trial);
    return ok;
}

/* The machinery of the argument table. A row calls one function, with each argument in a macro that
 * gives its valid value unless it is the one being probed. */
#ifndef TESTS_PROBE_H
#define TESTS_PROBE_H

#include <float.h>
#include <stdbool.h>
#include <stdio.h>

#include "support/check.h"

enum { MOST_ROWS = 160, MOST_ARGUMENTS = 10, MOST_VALUES = 256, NAME_SIZE = 64 };

/* What an argument must refuse. It may refuse more. */
enum rule {
    UNUSED,       /* nothing, and nothing is tried */
    OPTIONAL,     /* nothing, and NULL is tried */
    REQUIRED,     /* NULL */
    FINITE,       /* NaN and infinities */
    NOT_NEGATIVE, /* those, and negative numbers */
    POSITIVE,     /* those, and 0 */
    STRENGTH,     /* NaN, negative numbers and 0 */
    ANY_TEXT,     /* nothing, and odd strings are tried */
    ANY_INTEGER,  /* nothing */
    UNBOUNDED,    /* negative integers */
    BOUNDED,      /* negative and huge integers */
};

struct argument {
    const char *name;
    enum rule rule, pointer; /* for its value or its array's last, and for the array itself */
    int bits;                /* of an integer; otherwise 0 */
};

struct row {
    const char *function;
    int argument_count;
    struct argument arguments[MOST_ARGUMENTS];
};

/* With no function, a pass through the table lists its rows. With no argument, the call is valid.
 */
static struct {
    const char *function, *argument;
    bool null;
    double real;
    int64_t integer;
    const char *text;
    int row_count;
    struct row rows[MOST_ROWS];
} probe;

static bool chosen(const char *function) {
    if (probe.function)
        return !strcmp(probe.function, function);
    probe.rows[probe.row_count++].function = function;
    return false;
}

/* The valid call, which comes first, lists the row's arguments. */
static bool probed(struct argument argument) {
    if (probe.argument)
        return !strcmp(probe.argument, argument.name);
    struct row *row = probe.rows;
    while (strcmp(row->function, probe.function))
        row++;
    row->arguments[row->argument_count++] = argument;
    return false;
}

/* A copy of an array with the probing value in its last place. */
static inline const void *spoiled(struct argument argument, const void *valid, size_t bytes) {
    static _Alignas(double) char copy[MOST_VALUES * sizeof(double)];
    if (!probed(argument))
        return valid;
    if (probe.null)
        return NULL;
    const int32_t narrow = (int32_t)probe.integer;
    memcpy(copy, valid, bytes);
    if (argument.bits == 32)
        memcpy(copy + bytes - sizeof narrow, &narrow, sizeof narrow);
    else
        memcpy(copy + bytes - 8, argument.bits ? (void *)&probe.integer : (void *)&probe.real, 8);
    return copy;
}

#define ARGUMENT(name, ...) ((struct argument){#name, __VA_ARGS__})
#define REAL(name, valid, rule) (probed(ARGUMENT(name, rule, UNUSED, 0)) ? probe.real : (valid))
#define INT64(name, valid, rule)                                                                   \
    (probed(ARGUMENT(name, rule, UNUSED, 64)) ? probe.integer : (valid))
#define INT32(name, valid, rule)                                                                   \
    (probed(ARGUMENT(name, rule, UNUSED, 32)) ? (int32_t)probe.integer : (int32_t)(valid))
#define COUNTED(name, valid) INT64(name, valid, BOUNDED)
#define CHOICE(name, valid) INT32(name, valid, BOUNDED)
#define POINTER(name, valid, rule) (probed(ARGUMENT(name, UNUSED, rule, 0)) ? NULL : (valid))
#define TEXT(name, valid, rule) (probed(ARGUMENT(name, ANY_TEXT, rule, 0)) ? probe.text : (valid))
#define ARRAY(name, valid, count, rule, pointer, bits)                                             \
    spoiled(ARGUMENT(name, rule, pointer, bits), (valid), (count) * sizeof *(valid))
#define REALS(name, valid, count) ARRAY(name, valid, count, FINITE, REQUIRED, 0)

#define ROW(function, ...)                                                                         \
    if (chosen(#function))                                                                         \
    s->status = function(__VA_ARGS__)

/* For a function that returns `fallback` in place of an error. */
#define VALUE_ROW(fallback, function, ...)                                                         \
    if (chosen(#function))                                                                         \
    s->status = function(__VA_ARGS__) == (fallback) ? PDBOND_ERROR_ARGUMENT : PDBOND_OK

/* For one that cannot fail. */
#define VOID_ROW(function, ...)                                                                    \
    if (chosen(#function))                                                                         \
    (void)function(__VA_ARGS__)

#endif

/* Tries hostile values for each argument in a table, and checks that the table has them all. */
#ifndef TESTS_TRIALS_H
#define TESTS_TRIALS_H

#include <ctype.h>
#include <glob.h>
#include <signal.h>
#include <unistd.h>

#include "probe.h"

/* The program supplies these two. The second makes the call that the probe describes. */
static const char *last_message(void);
static void try_call(int variant, bool must_refuse);

enum { SECONDS_ALLOWED = 20, LONG_TEXT = 70000 };

static char attempt[256];
static int complaints;

static void complain(const char *what) {
    print_error("%s: %s. The last message was \"%s\"\n", attempt, what, last_message());
    complaints++;
}

static void report_hang(int signal_number) {
    (void)signal_number;
    _exit(write(STDERR_FILENO, attempt, strlen(attempt)) < 0 ? 2 : 1);
}

static bool named(const char *name) {
    const char *message = last_message();
    const size_t length = strlen(name);
    return !strncmp(message, name, length) && strchr(":[", message[length]);
}

static bool breaks_rule(enum rule rule, double x) {
    if (rule == ANY_TEXT)
        return false;
    if (rule == STRENGTH)
        return !(x > 0);
    if (rule >= ANY_INTEGER)
        return rule == BOUNDED || (rule == UNBOUNDED && x < 0);
    return !isfinite(x) || (rule >= NOT_NEGATIVE && x < 0) || (rule == POSITIVE && x == 0);
}

/* Returns the number of calls. */
static int try_argument(int variant, const struct argument *argument) {
    static const double reals[] = {NAN,      INFINITY, -INFINITY, -1,          0,      1e40,
                                   1e60,     1e100,    1e150,     1e300,       -1e300, DBL_MAX,
                                   -DBL_MAX, 1e-60,    1e-300,    DBL_TRUE_MIN};
    static char long_text[LONG_TEXT];
    const char *const texts[] = {
        "",           ".", "%s%n",       "\xff\xfe",
        "\033[2J\n=", "{", "a: &a [*a]", memset(long_text, 'x', sizeof long_text - 1)};
    const bool wide = argument->bits == 64;
    const int64_t integers[] = {-1, wide ? INT64_MIN : INT32_MIN, wide ? INT64_MAX : INT32_MAX,
                                wide ? INT64_MAX / 8 + 1 : INT32_MAX / 8 + 1};
    const int count = argument->rule == UNUSED     ? 0
                      : argument->rule == ANY_TEXT ? COUNT(texts)
                      : argument->bits             ? COUNT(integers)
                                                   : COUNT(reals);
    probe.argument = argument->name;
    for (int k = argument->pointer ? -1 : 0; k < count; k++) {
        probe.null = k < 0;
        probe.integer = k >= 0 && argument->bits ? integers[k] : 0;
        probe.real = k < 0 ? NAN : argument->bits ? (double)probe.integer : reals[k];
        probe.text = k >= 0 && argument->rule == ANY_TEXT ? texts[k] : NULL;
        char value[32] = "NULL";
        if (probe.text)
            snprintf(value, sizeof value, "text %d", k);
        else if (k >= 0)
            snprintf(value, sizeof value, "%g", probe.real);
        snprintf(attempt, sizeof attempt, "%s(%s = %s) in scene %d", probe.function, argument->name,
                 value, variant);
        alarm(SECONDS_ALLOWED);
        try_call(variant,
                 k < 0 ? argument->pointer == REQUIRED : breaks_rule(argument->rule, probe.real));
    }
    return count + (argument->pointer != UNUSED);
}

static void try_valid_call(int variant, struct row *row) {
    probe.function = row->function;
    probe.argument = NULL;
    row->argument_count = 0;
    snprintf(attempt, sizeof attempt, "%s in scene %d", row->function, variant);
    try_call(variant, false);
}

/* Returns the number of calls. */
static int try_every_row(int variant) {
    int calls = 0;
    signal(SIGALRM, report_hang);
    for (struct row *row = probe.rows; row < probe.rows + probe.row_count; row++) {
        try_valid_call(variant, row);
        for (int a = 0; a < row->argument_count; a++)
            calls += try_argument(variant, &row->arguments[a]);
    }
    alarm(0);
    *attempt = '\0';
    return calls;
}

/* The declaration runs from the function's name to its semicolon. */
static void assert_in_table(const char *declaration) {
    const size_t length = strcspn(declaration, "(");
    const struct row *row = probe.rows;
    while (row->function &&
           (strlen(row->function) != length || strncmp(row->function, declaration, length)))
        row++;
    if (!row->function)
        fail_msg("the table lacks %s", declaration);
    int count = !strstr(declaration, "(void)");
    for (const char *c = declaration; *c; c++)
        count += *c == ',';
    assert_int_equal(row->argument_count, count);
    for (int a = 0; a < count; a++) {
        const char *name = row->arguments[a].name, *at = declaration + length;
        while ((at = strstr(at + 1, name)) &&
               !(strchr(" *", at[-1]) && strchr(",)", at[strlen(name)])))
            continue;
        if (!at)
            fail_msg("%s has no argument %s", row->function, name);
    }
}

static void assert_table_is_whole(const char *pattern) {
    static char text[1 << 16];
    int functions = 0;
    glob_t headers;
    assert_int_equal(glob(pattern, 0, NULL, &headers), 0);
    for (size_t h = 0; h < headers.gl_pathc; h++) {
        if (strstr(headers.gl_pathv[h], "mpi")) /* another library's */
            continue;
        FILE *file = fopen(headers.gl_pathv[h], "r");
        assert_non_null(file);
        text[fread(text, 1, sizeof text - 1, file)] = '\0';
        assert_true(feof(file));
        fclose(file);
        for (char *at = text; (at = strstr(at, "\nPDBOND_API ")); functions++) {
            char *name = strchr(at, '('), *end = strchr(at, ';');
            while (isalnum((unsigned char)name[-1]) || name[-1] == '_')
                name--;
            *end = '\0';
            assert_in_table(name);
            at = end + 1;
        }
    }
    globfree(&headers);
    assert_int_equal(functions, probe.row_count);
}

#endif

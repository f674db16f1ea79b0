/* A locale with a decimal comma. */
#ifndef TESTS_COMMA_H
#define TESTS_COMMA_H

#include <locale.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* An installed locale, or the one that the build compiles beside this program. */
static inline bool use_decimal_comma(const char *program) {
    if (setlocale(LC_ALL, "de_DE.UTF-8"))
        return true;
    char folder[4096];
    snprintf(folder, sizeof folder, "%s.locales", program);
    setenv("LOCPATH", folder, 1);
    const bool found = setlocale(LC_NUMERIC, "comma") != NULL;
    unsetenv("LOCPATH");
    return found;
}

#endif

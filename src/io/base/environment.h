/* The locale and the floating-point mode that all of this code assumes: those in which a C program
 * starts. A host may have set others, so libpdbond-io puts them aside on its own thread. */
#ifndef IO_BASE_ENVIRONMENT_H
#define IO_BASE_ENVIRONMENT_H

#include <fenv.h>
#include <locale.h>
#include <stdbool.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

typedef struct host_environment {
    locale_t locale, plain;
    fenv_t arithmetic;
} host_environment;

/* False if memory ran out. Either way environment_leave() must follow. */
bool environment_enter(host_environment *host);
void environment_leave(const host_environment *host);

#endif

/* Turns libpdbond's statuses and warnings into messages that point to the deck. */
#ifndef IO_MODEL_LIBRARY_H
#define IO_MODEL_LIBRARY_H

#include "base/failure.h"

#include <pdbond.h>

/* The place in the deck that an argument came from. A list ends with a NULL name. */
typedef struct argument {
    const char *name;
    const place *at;
} argument;

/* Checks a call made with values from the deck, and relays its warnings. A message about one of
 * the arguments, which may be NULL, goes to that argument's place, and any other to `at`. */
bool check_input(pdbond_status status, const place *at, const argument *arguments, failure *f);
/* The same for a call with one value from the deck. */
bool check_value(pdbond_status status, const char *name, const place *at, failure *f);
/* Checks a call that the deck is not to blame for, and relays its warnings. */
bool check_call(pdbond_status status, failure *f);
/* Relays the warnings of calls that went unchecked. */
void relay_warnings(const place *at, const argument *arguments);

#endif

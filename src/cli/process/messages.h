/* Errors and warnings on standard error. */
#ifndef CLI_PROCESS_MESSAGES_H
#define CLI_PROCESS_MESSAGES_H

#include "base/failure.h"

void failure_print(const failure *f);
/* The first hundred warnings are kept, as printed. One that repeats them is not printed again. */
int warning_count(void);
const char *warning_text(int index);

#endif

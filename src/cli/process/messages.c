#include "process/messages.h"

#include <stdio.h>
#include <string.h>

enum { WARNINGS_KEPT = 100 };
static char warnings[WARNINGS_KEPT][MESSAGE_ROOM];
static int warnings_kept;

void failure_print(const failure *f) {
    (void)fprintf(stderr, "%s\n", f->message);
}

void warning_deliver(pdbond_warning kind, const char *message) {
    (void)kind;
    for (int i = 0; i < warnings_kept; i++)
        if (strcmp(warnings[i], message) == 0)
            return;
    if (warnings_kept < WARNINGS_KEPT)
        (void)snprintf(warnings[warnings_kept++], MESSAGE_ROOM, "%s", message);
    (void)fprintf(stderr, "%s\n", message);
}

int warning_count(void) {
    return warnings_kept;
}

const char *warning_text(int index) {
    return warnings[index];
}

#include "model/library.h"

#include <string.h>

/* Drops a leading "name: " or "name[2]: " and moves to the place of that argument. */
static const char *locate(const char *message, const argument *arguments, const place **at) {
    size_t length = strcspn(message, ":[ ");
    const char *colon = message + strcspn(message, ": ");
    for (const argument *a = arguments; a && a->name && *colon == ':'; a++) {
        if (a->at && strlen(a->name) == length && strncmp(a->name, message, length) == 0) {
            *at = a->at;
            return colon + 1 + (colon[1] == ' ');
        }
    }
    return message;
}

void relay_warnings(const place *at, const argument *arguments) {
    int32_t kind = 0;
    for (const char *w = pdbond_next_warning(&kind); w; w = pdbond_next_warning(&kind)) {
        /* These get no place in the deck. Gaps and calibration are no fault of the material that
         * brings them to light. A warning on softening comes from several calls, and is dropped as
         * a repeat only if it reads the same each time. */
        const bool blameless =
            kind == PDBOND_WARNING_GAP || strstr(w, "calibration: ") == w || strstr(w, " soften");
        const place *blamed = blameless ? NULL : at;
        const char *message = locate(w, arguments, &blamed);
        warn_as((pdbond_warning)kind, blamed, "%s", message);
    }
}

/* A callback that fails on this rank has recorded its own failure by now. */
static void note_status(pdbond_status status, failure *f) {
    f->echo |= status == PDBOND_ERROR_CALLBACK && f->exit_status == EXIT_DONE;
    failure_set_status(f, status);
}

bool check_input(pdbond_status status, const place *at, const argument *arguments, failure *f) {
    note_status(status, f);
    if (status != PDBOND_OK) {
        const place *blamed = at;
        const char *message = locate(pdbond_last_error(), arguments, &blamed);
        bool run_failed = status == PDBOND_ERROR_MEMORY || status == PDBOND_ERROR_DIVERGED ||
                          status == PDBOND_ERROR_NOT_CONVERGED;
        failure_record(f, run_failed ? EXIT_RUN_FAILED : EXIT_BAD_INPUT, blamed, "%s", message);
    }
    relay_warnings(at, arguments);
    return status == PDBOND_OK;
}

bool check_value(pdbond_status status, const char *name, const place *at, failure *f) {
    return check_input(status, at, (const argument[]){{name, at}, {0}}, f);
}

bool check_call(pdbond_status status, failure *f) {
    note_status(status, f);
    if (status != PDBOND_OK)
        fail_run(f, "%s", pdbond_last_error());
    relay_warnings(NULL, NULL);
    return status == PDBOND_OK;
}

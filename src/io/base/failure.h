/* Errors and warnings, and the places in a deck that they point to. */
#ifndef IO_BASE_FAILURE_H
#define IO_BASE_FAILURE_H

#include <pdbond/status.h>
#include <stdbool.h>
#include <stdint.h>

#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))

enum { EXIT_DONE = 0, EXIT_RUN_FAILED = 1, EXIT_BAD_INPUT = 2 };
enum { MESSAGE_ROOM = 1024 };

/* Where a value was written. The chain of parents spells its key, such as loads[0].face. */
typedef struct place {
    const struct place *parent;
    const char *key; /* NULL for an entry of a list, and for the root. */
    int64_t index;
    const char *source;
    int line, column; /* From 1; 0 if the source has no lines. */
} place;

/* Starts zeroed. The first failure is kept, so a callback's own message outlives the library's. */
typedef struct failure {
    int exit_status;
    pdbond_status status; /* For a host. 0 where the exit status says enough. */
    bool echo;            /* Whether the cause may lie on another rank. */
    char message[MESSAGE_ROOM];
} failure;

/* The place may be NULL. */
void failure_record(failure *f, int exit_status, const place *at, const char *format, ...)
    PRINTF_LIKE(4);
/* Gives a status to the failure that is about to be recorded, if that is the first. */
void failure_set_status(failure *f, pdbond_status status);
void warn_as(pdbond_warning kind, const place *at, const char *format, ...) PRINTF_LIKE(3);
#define warn_at(at, ...) warn_as(PDBOND_WARNING_INPUT, at, __VA_ARGS__)
/* Gets each warning. The command's prints it, and libpdbond-io's keeps it for the host. */
void warning_deliver(pdbond_warning kind, const char *message);

/* Each of these records a failure and is false, for `return fail_input(...)`. */
#define fail_input(f, at, ...) failed((failure_record(f, EXIT_BAD_INPUT, at, __VA_ARGS__), false))
#define fail_run(f, ...) failed((failure_record(f, EXIT_RUN_FAILED, NULL, __VA_ARGS__), false))
#define fail_memory(f)                                                                             \
    (failure_set_status(f, PDBOND_ERROR_MEMORY), fail_run(f, "not enough memory"))
#define fail_unreadable(f, at, ...)                                                                \
    (failure_set_status(f, PDBOND_ERROR_FILE), fail_input(f, at, __VA_ARGS__))
#define fail_unsupported(f, at, ...)                                                               \
    (failure_set_status(f, PDBOND_ERROR_UNSUPPORTED), fail_input(f, at, __VA_ARGS__))

/* Ends the message about a part that was left out of the build. */
#define NEEDS(library, package)                                                                    \
    "needs " library ", which pkg-config did not find when pdbond was built; install " package     \
    " and pkgconf (Debian, Ubuntu) or their equivalents, and then build or pip install pdbond "    \
    "again"

/* Lets the macros above stand as statements without an unused-value warning. */
static inline bool failed(bool result) {
    return result;
}

#endif

#ifndef TESTS_FUZZ_OUTCOME_H
#define TESTS_FUZZ_OUTCOME_H

#include "base/failure.h"
#include "fuzz.h"

// NOLINTNEXTLINE(misc-definitions-in-headers): each target is one file.
void warning_deliver(pdbond_warning kind, const char *message) {
    (void)kind;
    EXPECT(*message);
}

/* A small input is accepted, or refused as bad input in one line. It never exhausts memory. */
static inline void expect_outcome(bool ok, const failure *f) {
    EXPECT(f->exit_status == (ok ? EXIT_DONE : EXIT_BAD_INPUT));
    EXPECT(ok == !f->message[0]);
    for (const char *c = f->message; *c; c++)
        EXPECT((unsigned char)*c >= ' ');
}

#endif

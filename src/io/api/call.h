/* What surrounds the work of every public function that returns a status. */
#ifndef IO_API_CALL_H
#define IO_API_CALL_H

#include "base/environment.h"
#include "base/failure.h"
#include "pdbond_io.h"

typedef struct call {
    host_environment host;
    failure f;
} call;

/* Puts the host's environment aside. call_end() must follow, after a failure too. */
bool call_begin(call *c);
/* Restores it, and makes any failure the thread's last error. */
pdbond_status call_end(call *c);

/* Fails with "NAME: ...", as libpdbond does. */
#define fail_argument(f, name, ...) fail_input(f, &(place){.source = (name)}, __VA_ARGS__)
#define REQUIRED(pointer, f) ((pointer) || fail_argument(f, #pointer, "must not be NULL"))

#endif

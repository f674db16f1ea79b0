/* A run in one process. */
#include "process/launch.h"

#include "process/messages.h"

bool ranks_start(failure *f) {
    (void)f;
    return true;
}

void ranks_finish(failure *f) {
    if (f->exit_status != EXIT_DONE)
        failure_print(f);
}

#include "run/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <time.h>

/* timeout(1) signals both the process and its group, which is one request that arrives twice. */
enum { ECHO_MILLISECONDS = 200 };

/* Atomic, since the handler may run on any thread. */
static atomic_int requested;
static atomic_llong requested_at;

static void on_signal(int number) {
    struct timespec clock = {0};
    clock_gettime(CLOCK_MONOTONIC, &clock);
    long long now = 1 + 1000LL * clock.tv_sec + clock.tv_nsec / 1000000, first = 0;
    if (atomic_compare_exchange_strong(&requested_at, &first, now)) {
        requested = number;
    } else if (now - first > ECHO_MILLISECONDS) {
        (void)signal(number, SIG_DFL);
        (void)raise(number);
    }
}

void interrupt_watch(void) {
    const int numbers[] = {SIGINT, SIGTERM};
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, before;
    sigemptyset(&action.sa_mask);
    /* A shell has its background jobs ignore Ctrl-C, and they should go on doing so. */
    for (int i = 0; i < 2; i++)
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
}

int interrupt_signal(void) {
    return requested;
}

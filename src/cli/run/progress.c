#include "run/progress.h"

#include "base/failure.h"
#include "base/text.h"
#include "process/clock.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

progress progress_start(int64_t first, int64_t total, bool quiet) {
    const char *term = getenv("TERM");
    return (progress){.quiet = quiet,
                      .terminal = isatty(STDERR_FILENO) && !(term && strcmp(term, "dumb") == 0),
                      .first = first,
                      .total = total,
                      .started = clock_seconds()};
}

static int used_cores, available_cores;

void progress_note_cores(int used, int available) {
    used_cores = used;
    available_cores = available;
}

void progress_hint(const progress *p) {
    if (p->quiet || used_cores >= available_cores)
        return;
    printf("Hint: the launcher binds the ranks to %d of this machine's %d cores, so the rest are "
           "idle. Start more ranks, or give mpirun '--bind-to none'.\n",
           used_cores, available_cores);
    (void)fflush(stdout);
}

static void append_duration(text *t, double seconds) {
    seconds = ceil(seconds);
    if (seconds < 100)
        text_append(t, "%.0f s", seconds);
    else if (seconds < 6000)
        text_append(t, "%.0f min", seconds / 60);
    else
        text_append(t, "%.1f h", seconds / 3600);
}

static int terminal_columns(void) {
    struct winsize size = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/* A line that wrapped could not be redrawn, so the bar gives way on a narrow terminal. */
static void draw_bar(double fraction, const char *status) {
    enum { LONGEST = 30, STATUS_ROOM = 64 };
    int room = terminal_columns() - 1;
    int length = room - STATUS_ROOM < LONGEST ? room - STATUS_ROOM : LONGEST;
    char buffer[256];
    text line = text_over(buffer, sizeof buffer);
    if (length >= 5) {
        text_append(&line, "[");
        for (int i = 0; i < length; i++)
            text_append(&line, "%c", i + 1 <= fraction * length ? '#' : '.');
        text_append(&line, "] ");
    }
    text_append(&line, "%s", status);
    (void)fprintf(stderr, "\r%.*s\033[K", room, buffer);
}

/* Off a terminal the first report comes after a quarter of the run, too late for a wrong end. */
static void warn_if_endless(progress *p, int64_t step) {
    static const double trial_seconds = 1, day = 86400, year = 365.25 * 86400, patience = 30;
    double spent = clock_seconds() - p->started;
    if (p->judged || step <= p->first || spent < trial_seconds)
        return;
    p->judged = true;
    double left = spent * (double)(p->total - step) / (double)(step - p->first);
    if (left < patience * day)
        return;
    progress_pause(p);
    warn_at(NULL,
            "at this rate the %" PRId64 " steps take about %.0f %s; check the deck's units, "
            "or stop the run with Ctrl-C",
            p->total, left / (left < 2 * year ? day : year), left < 2 * year ? "days" : "years");
}

void progress_update(progress *p, int64_t step, int64_t broken) {
    warn_if_endless(p, step);
    if (p->quiet || step <= p->first)
        return;
    double now = clock_seconds(), fraction = (double)step / (double)p->total;
    int quarters = (int)(4 * fraction);
    if (p->terminal ? now - p->drawn < 0.1 && step < p->total : quarters == p->quarters)
        return;
    p->drawn = now;
    p->quarters = quarters;

    double rate = (double)(step - p->first) / fmax(now - p->started, 1e-9);
    char buffer[160];
    text status = text_over(buffer, sizeof buffer);
    text_append(&status, "step %" PRId64 "/%" PRId64 ", %.*f steps/s, ", step, p->total,
                rate < 10 ? 2 : 0, rate);
    append_duration(&status, (double)(p->total - step) / rate);
    text_append(&status, " left, %" PRId64 " broken", broken);
    if (p->terminal)
        draw_bar(fraction, buffer);
    else
        (void)fprintf(stderr, "%s\n", buffer);
    p->bar_shown = p->terminal;
}

void progress_pause(progress *p) {
    if (p->bar_shown)
        (void)fputc('\n', stderr);
    p->bar_shown = false;
}

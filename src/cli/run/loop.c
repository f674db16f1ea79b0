#include "run/loop.h"

#include "base/clock.h"
#include "model/library.h"
#include "output/history.h"
#include "run/progress.h"

/* Long enough to hide the cost of a call, and short enough for a lively bar. */
static const double batch_seconds = 0.1;

static int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

/* Writes what is due at the present step. Frames exist only with `output.every`, and share it. */
static bool write_due(const directory *dir, simulation *s, output_file *history, failure *f) {
    int64_t step = pdbond_integrator_step_count(s->integrator);
    bool periodic = step % history_interval(s) == 0;
    return (!(periodic || step == s->steps) || history_append(history, s, f)) &&
           (!periodic || write_periodic_results(dir, s, f));
}

bool run_steps(simulation *s, const directory *dir, bool quiet, double *step_seconds, failure *f) {
    int64_t step = pdbond_integrator_step_count(s->integrator), batch = 1, broken = 0;
    int64_t every = history_interval(s);
    progress p = progress_start(step, s->steps, quiet);
    output_file history = {0};
    bool ok = history_open(dir, s, &history, f) && write_due(dir, s, &history, f);
    while (ok && step < s->steps) {
        int64_t count = smaller(smaller(batch, s->steps - step), every - step % every);
        double started = clock_seconds();
        ok = simulation_advance(s, count, f);
        double spent = clock_seconds() - started;
        *step_seconds += spent;
        step += count;
        if (count == batch && spent < batch_seconds / 2)
            batch *= 2;
        else if (spent > 2 * batch_seconds)
            batch = (batch + 1) / 2;

        ok = ok && check_call(pdbond_integrator_get_break_count(s->integrator, &broken), f) &&
             write_due(dir, s, &history, f);
        if (ok)
            progress_update(&p, step, broken);
    }
    progress_pause(&p);
    return history_close(&history, f) && ok;
}

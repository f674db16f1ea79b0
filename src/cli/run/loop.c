#include "run/loop.h"

#include "base/clock.h"
#include "model/library.h"
#include "run/progress.h"

/* Long enough to hide the cost of a call, and short enough for a lively bar. */
static const double batch_seconds = 0.1;

static int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

bool run_steps(simulation *s, const directory *dir, bool quiet, double *step_seconds, failure *f) {
    int64_t step = pdbond_integrator_step_count(s->integrator), batch = 1, broken = 0;
    int64_t every = s->deck->output.every;
    progress p = progress_start(step, s->steps, quiet);
    bool ok = every == 0 || write_periodic_results(dir, s, f);
    while (ok && step < s->steps) {
        int64_t count = smaller(batch, s->steps - step);
        if (every > 0)
            count = smaller(count, every - step % every);

        double started = clock_seconds();
        pdbond_status status = pdbond_integrator_step(s->integrator, count);
        double spent = clock_seconds() - started;
        *step_seconds += spent;
        step += count;
        if (count == batch && spent < batch_seconds / 2)
            batch *= 2;
        else if (spent > 2 * batch_seconds)
            batch = (batch + 1) / 2;

        ok = check_call(status, f) &&
             check_call(pdbond_integrator_get_break_count(s->integrator, &broken), f) &&
             (every == 0 || step % every != 0 || write_periodic_results(dir, s, f));
        if (ok)
            progress_update(&p, step, broken);
    }
    progress_pause(&p);
    return ok;
}

#include "run/loop.h"

#include "base/ranks.h"
#include "model/library.h"
#include "output/frames.h"
#include "output/history.h"
#include "output/run_directory.h"
#include "process/clock.h"
#include "run/checkpoint.h"
#include "run/interrupt.h"
#include "run/progress.h"
#include "run/tag.h"

#include <inttypes.h>

/* Long enough to hide the cost of a call, and short enough for a lively bar and a prompt stop. */
static const double batch_seconds = 0.1;

typedef struct run {
    simulation *s;
    const directory *dir;
    output_file history;
    int64_t tag, checkpointed; /* The step of the last checkpoint, or -1. */
    failure *f;
    int64_t signal; /* The one that any rank has had, or 0. */
    bool abandoned; /* Whether an increment was undone for a signal. */
} run;

static int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static int64_t steps_to_multiple(int64_t step, int64_t interval) {
    return interval > 0 ? interval - step % interval : INT64_MAX;
}

/* A body that has parted is not saved, since it can take no further increment. A run that resumes
 * from the checkpoint before parts in the same way. */
static bool save(run *r, failure *f) {
    int64_t step = pdbond_integrator_step_count(r->s->integrator);
    if (step == r->checkpointed || r->s->parted)
        return true;
    r->checkpointed = step;
    return history_sync(&r->history, f) && directory_sync(r->dir, f) && ranks_meet(f) &&
           checkpoint_write(r->dir, r->s, r->tag, f);
}

/* Frames share the history's interval. The checkpoint comes last, so it is never ahead of them. */
static bool write_due(run *r, bool first, failure *f) {
    simulation *s = r->s;
    int64_t step = pdbond_integrator_step_count(s->integrator);
    int64_t every = s->deck->output.checkpoint_every;
    bool periodic = step % history_interval(s) == 0, last = step == s->steps;
    if ((periodic || last) && !history_append(&r->history, s, f))
        return false;
    if (periodic && !write_periodic_results(r->dir, s, f))
        return false;
    if ((first && !frames_list_earlier(r->dir, s, f)) || !frames_write_due(r->dir, s, f))
        return false;
    return every == 0 || !(last || (!first && step % every == 0)) || save(r, f);
}

static bool poll_signal(run *r) {
    r->signal = interrupt_signal();
    return ranks_reduce(PDBOND_REDUCTION_MAX, 1, &r->signal, r->f);
}

static int watch_relaxation(void *context, int64_t step, double time) {
    (void)step;
    (void)time;
    run *r = context;
    if (!poll_signal(r))
        return 1;
    r->abandoned = r->signal != 0;
    return r->abandoned;
}

/* Time steps come in short batches, so only a relaxation needs watching from within. */
static bool advance(run *r, int64_t count, failure *f) {
    pdbond_integrator *integrator = r->s->integrator;
    if (!r->s->deck->statics.at && !r->s->awaits_preload)
        return simulation_advance(r->s, count, f);
    bool ok =
        check_call(pdbond_integrator_set_monitor(integrator, 1, watch_relaxation, r), f) &&
        (r->s->awaits_preload ? simulation_preload(r->s, f) : simulation_advance(r->s, count, f));
    if (r->abandoned)
        *f = (failure){0};
    return check_call(pdbond_integrator_set_monitor(integrator, 1, NULL, NULL), f) &&
           (ok || r->abandoned);
}

/* An interrupted preload leaves no checkpoint, since it has no state to keep. */
static bool preload(run *r, double *seconds, failure *f) {
    if (!r->s->awaits_preload)
        return true;
    double started = clock_seconds();
    bool ok = advance(r, 0, f);
    *seconds += clock_seconds() - started;
    if (r->abandoned)
        failure_record(f, EXIT_SIGNAL_BASE + (int)r->signal, NULL, "stopped during the preload");
    return ok && !r->abandoned;
}

static bool stop(run *r, failure *f) {
    if (save(r, f))
        failure_record(f, EXIT_SIGNAL_BASE + (int)r->signal, NULL,
                       "stopped at step %" PRId64 " of %" PRId64
                       "; to go on, give 'pdbond run' the same deck and --set flags, with "
                       "-o %s --resume %s/" CHECKPOINT_NAME,
                       r->checkpointed, r->s->steps, r->dir->path, r->dir->path);
    return false;
}

bool run_steps(simulation *s, const directory *dir, bool quiet, double *step_seconds, failure *f) {
    int64_t step = pdbond_integrator_step_count(s->integrator), batch = 1, broken = 0;
    progress p = progress_start(step, s->steps, quiet || !ranks_lead());
    run r = {.s = s, .dir = dir, .tag = tag_of(s->deck, s->body), .checkpointed = -1, .f = f};
    progress_hint(&p);
    interrupt_watch();
    if (!preload(&r, step_seconds, f))
        return false;
    bool ok = history_open(dir, s, &r.history, f) && write_due(&r, true, f) && poll_signal(&r);
    while (ok && step < s->steps && !r.signal) {
        int64_t count = smaller(smaller(batch, s->steps - step),
                                smaller(steps_to_multiple(step, history_interval(s)),
                                        steps_to_multiple(step, s->deck->output.checkpoint_every)));
        double started = clock_seconds();
        ok = advance(&r, count, f);
        double spent = clock_seconds() - started;
        ok = ok && ranks_largest(1, &spent, f); /* so that all ranks choose the same batches */
        *step_seconds += spent;
        if (r.abandoned)
            break;
        step = smaller(step + count, s->steps);
        if (count == batch && spent < batch_seconds / 2)
            batch *= 2;
        else if (spent > 2 * batch_seconds)
            batch = (batch + 1) / 2;

        ok =
            ok &&
            check_call(pdbond_integrator_get_totals(s->integrator, NULL, NULL, NULL, &broken), f) &&
            write_due(&r, false, f) && poll_signal(&r);
        if (ok)
            progress_update(&p, step, broken);
    }
    progress_pause(&p);
    ok = ok && (step == s->steps || stop(&r, f));
    return history_close(&r.history, f) && ok;
}

#include "run/resume.h"

#include "output/carry.h"
#include "output/history.h"
#include "output/run_directory.h"
#include "run/checkpoint.h"
#include "run/tag.h"

#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>

/* A directory's own checkpoint tells whose files it holds. */
static bool holds_run(const directory *dir, const run_identity *run) {
    run_identity found;
    return dir->descriptor >= 0 && checkpoint_identify(dir->descriptor, CHECKPOINT_NAME, &found) &&
           memcmp(&found, run, sizeof found) == 0;
}

static bool check_target(const directory *dir, failure *f) {
    failure reason = {0};
    if (directory_check(dir->path, false, &reason))
        return true;
    if (reason.exit_status != EXIT_BAD_INPUT) {
        *f = reason;
        return false;
    }
    return fail_input(f, NULL,
                      "%s holds another run, or one without its " CHECKPOINT_NAME
                      "; replace it with --force, or choose another directory with -o",
                      dir->path);
}

/* The home is the directory of the checkpoint, or NULL if that does not hold its run. */
static bool prepare(const char *checkpoint, const directory *home, bool continues,
                    const simulation *s, const directory *dir, failure *f) {
    int64_t step = pdbond_integrator_step_count(s->integrator);
    bool elsewhere = home && !same_file(home->descriptor, ".", dir->descriptor, ".");
    if (!(continues || directory_clear(dir, f)) || (elsewhere && !carry_over(home, dir, step, f)))
        return false;
    /* The directory's checkpoint must not be ahead of its history, so it changes first. */
    bool in_place = same_file(AT_FDCWD, checkpoint, dir->descriptor, CHECKPOINT_NAME);
    return (in_place || simulation_awaits_equilibrium(s) ||
            checkpoint_write(dir, s, tag_of(s->deck, s->body), f)) &&
           directory_rewind(dir, step, f);
}

bool resume_open(const char *checkpoint, const char *path, bool force, simulation *s,
                 directory *dir, failure *f) {
    run_identity run;
    if (!checkpoint_restore(checkpoint, s, &run, f))
        return false;
    char *copy = strdup(checkpoint);
    if (!copy)
        return fail_memory(f);
    directory beside = {.path = dirname(copy)};
    beside.descriptor = open(beside.path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const directory *home = holds_run(&beside, &run) ? &beside : NULL;

    bool ok = directory_spare(path, checkpoint, CHECKPOINT_NAME, f) &&
              (!home || history_check(home, s, f)) && directory_lock(path, dir, f);
    bool continues = ok && holds_run(dir, &run);
    ok = ok && (continues ? history_check(dir, s, f) : force || check_target(dir, f)) &&
         prepare(checkpoint, home, continues, s, dir, f);
    directory_close(&beside);
    free(copy);
    return ok;
}

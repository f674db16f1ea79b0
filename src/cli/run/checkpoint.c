#include "run/checkpoint.h"

#include "output/run_directory.h"
#include "run/tag.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* In the library's format, which is one of little-endian words. */
enum { TAG_OFFSET = 24 };

bool checkpoint_identify(int folder, const char *path, run_identity *identity) {
    unsigned char bytes[sizeof identity->words];
    *identity = (run_identity){0};
    int file = openat(folder, path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return false;
    bool whole = pread(file, bytes, sizeof bytes, TAG_OFFSET) == (ssize_t)sizeof bytes;
    close(file);
    for (size_t i = 0; whole && i < sizeof bytes; i++)
        identity->words[i / 8] |= (uint64_t)bytes[i] << 8 * (i % 8);
    return whole;
}

/* The library's message without the name of its argument. */
static const char *file_message(void) {
    const char *message = pdbond_last_error();
    return strncmp(message, "path: ", 6) == 0 ? message + 6 : message;
}

bool checkpoint_write(const directory *dir, const simulation *s, int64_t tag, failure *f) {
    size_t size = strlen(dir->path) + sizeof "/" CHECKPOINT_NAME;
    char *path = malloc(size);
    if (!path)
        return fail_memory(f);
    (void)snprintf(path, size, "%s/" CHECKPOINT_NAME, dir->path);
    pdbond_status status = pdbond_integrator_write_checkpoint(s->integrator, tag, path);
    free(path);
    return status == PDBOND_OK || fail_run(f, "%s", file_message());
}

static bool check_tag(const char *path, const simulation *s, int64_t theirs, failure *f) {
    static const char rule[] = "only 'time.steps', 'time.end' and 'output' may change on resuming";
    int64_t ours = tag_of(s->deck, s->body);
    if (theirs == ours)
        return true;
    if (theirs >> 62 != 1)
        return fail_input(f, NULL, "%.300s: was written by another program", path);
    const char *section = tag_difference(theirs, ours);
    if (!section)
        return fail_input(f, NULL, "%.300s: is of a deck that differs in several sections; %s",
                          path, rule);
    return fail_input(f, NULL, "%.300s: is of a deck with another '%s'%s; %s", path,
                      strcmp(section, "time") == 0 ? "time.step" : section,
                      strcmp(section, "static") == 0 ? " (t ends at 1 for any increments)" : "",
                      rule);
}

/* Writing a static run's step 0 imposes the constraints out of equilibrium, so that state is
 * dropped for the deck's own. */
static bool start_afresh(simulation *s, failure *f) {
    const simulation old = *s;
    const execution how = {.kernel = pdbond_integrator_kernel(s->integrator),
                           .threads = pdbond_integrator_threads(s->integrator)};
    simulation_release(s);
    return simulation_build(old.deck, old.body, old.materials, how, s, f);
}

bool checkpoint_restore(const char *path, simulation *s, run_identity *identity, failure *f) {
    checkpoint_identify(AT_FDCWD, path, identity);
    /* Its own tag, so that the library's more exact causes come first. */
    int64_t tag = (int64_t)identity->words[0];
    pdbond_status status = pdbond_integrator_read_checkpoint(s->integrator, tag, path);
    if (status == PDBOND_ERROR_MEMORY)
        return fail_memory(f);
    if (status != PDBOND_OK)
        return fail_input(f, NULL, "%s", file_message());
    s->awaits_preload = false;
    if (!check_tag(path, s, tag, f) || (!s->deck->statics.at && !simulation_count_steps(s, f)))
        return false;
    int64_t step = pdbond_integrator_step_count(s->integrator);
    if (step > s->steps)
        return fail_input(f, NULL,
                          "%.300s: is at step %" PRId64 ", past the deck's end at step %" PRId64,
                          path, step, s->steps);
    return !simulation_awaits_equilibrium(s) || start_afresh(s, f);
}

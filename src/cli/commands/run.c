#include "commands/commands.h"

#include "base/ranks.h"
#include "commands/options.h"
#include "model/library.h"
#include "model/material.h"
#include "output/run_directory.h"
#include "process/clock.h"
#include "run/interrupt.h"
#include "run/loop.h"
#include "run/resume.h"

#include <inttypes.h>
#include <stdio.h>

static const char usage[] =
    "Usage: pdbond run DECK [OPTION]...\n"
    "\n"
    "Runs the problem in DECK, a YAML or JSON file, and writes summary.json,\n"
    "history.csv, breaks.csv, damage.png, energy.png and whatever else the deck\n"
    "asks for.\n"
    "\n"
    "  -o, --output DIR     where to write; by default plate-results for plate.yaml\n" HELP_SET
        HELP_EXECUTION
    "  --resume CHECKPOINT  go on from a checkpoint.bin; the deck may change only its\n"
    "                       end and its output\n"
    "  --force              replace the files of an earlier run in DIR\n"
    "  --quiet              print only warnings and errors\n" HELP_HELP "\n"
    "Results have the same bits for every kernel and number of threads.\n"
    "Ctrl-C or SIGTERM stops the run and leaves DIR/checkpoint.bin.\n"
    "\n"
    "Example:\n"
    "  pdbond run plate.yaml -o stretch --set material.criterion=stretch\n";

static void describe_problem(const simulation *s) {
    const body *b = s->body;
    printf("%" PRId64 " nodes, %" PRId64 " bonds (%" PRId64 " notched), %s", b->whole_node_count,
           s->bond_count, s->notched_count, b->lattice ? "spacing" : "a cloud of mean spacing");
    for (int axis = 0; axis < b->dimension; axis++)
        printf("%s %g", axis > 0 ? " x" : "", b->spacing[axis]);
    int threads = pdbond_integrator_threads(s->integrator);
    if (s->deck->statics.at)
        printf("\n%" PRId64 " static increment%s (at most %" PRId64
               " iterations for an equilibrium)",
               s->steps, s->steps == 1 ? "" : "s", s->max_iterations);
    else
        printf("\n%" PRId64 " steps of %g (stable up to %.4g)", s->steps, s->time_step,
               s->stable_time_step);
    printf(", %s kernel, %d thread%s", pdbond_kernel_name(pdbond_integrator_kernel(s->integrator)),
           threads, threads == 1 ? "" : "s");
    if (ranks_count() > 1)
        printf(" on each of %d ranks", ranks_count());
    printf("\n");
    if (pdbond_integrator_step_count(s->integrator) > 0)
        printf("Resuming from step %" PRId64 "\n", pdbond_integrator_step_count(s->integrator));
    (void)fflush(stdout);
}

static bool describe_outcome(const simulation *s, const char *path, double seconds, failure *f) {
    readings r;
    if (!simulation_read(s, &r, f))
        return false;
    if (r.broken_bonds == 0 && r.ledger[LEDGER_FRACTURE] > 0)
        printf("No bond broke, but bonds have softened, and spent an energy of %.3g\n",
               r.ledger[LEDGER_FRACTURE]);
    else if (r.broken_bonds == 0 && s->peak_stretch_ratio > 0)
        printf("No bond broke: the largest s/s_crit in history.csv is %.3g, and breaking takes 1\n",
               s->peak_stretch_ratio);
    printf("Done in %.2f s with %" PRId64 " bonds broken. Results are in %s\n", seconds,
           r.broken_bonds, path);
    return true;
}

static bool open_directory(const options *o, simulation *s, directory *dir, failure *f) {
    interrupt_watch();
    return o->resume_path ? resume_open(o->resume_path, o->output_path, o->force, s, dir, f)
                          : directory_open(o->output_path, o->force, dir, f);
}

static bool run_deck(const options *o, const deck *d, failure *f) {
    double started = clock_seconds();
    material_list materials = {0};
    body b = {0};
    simulation s = {0};
    directory dir = DIRECTORY_CLOSED;

    /* Quick checks come first, and nothing on disk changes until every check has passed. */
    bool ok = check_outputs_available(d, f) && materials_build(d, &materials, f) &&
              directory_check(o->output_path, o->force || o->resume_path, f) &&
              check_inputs_spared(o->output_path, d, f) && body_build(d, &b, f) &&
              simulation_build(d, &b, &materials, o->how, &s, f) &&
              open_directory(o, &s, &dir, f) && ranks_meet(f);
    timing spent = {.setup_seconds = clock_seconds() - started};
    if (ok && !o->quiet)
        describe_problem(&s);
    ok = ok && run_steps(&s, &dir, o->quiet, &spent.step_seconds, f) &&
         write_final_results(&dir, &s, spent, f) &&
         (o->quiet || describe_outcome(&s, dir.path, clock_seconds() - started, f));

    directory_close(&dir);
    simulation_release(&s);
    body_release(&b);
    materials_release(&materials);
    return ok;
}

bool command_run(int count, char **arguments, failure *f) {
    static const char *const flags[] = {"--output", "--set",   "--threads", "--kernel", "--resume",
                                        "--force",  "--quiet", "--help",    NULL};
    return options_run_deck(count, arguments, &(deck_command){flags, usage, "-results", run_deck},
                            f);
}

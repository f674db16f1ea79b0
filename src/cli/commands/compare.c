#include "commands/commands.h"

#include "commands/options.h"
#include "output/run_directory.h"
#include "process/clock.h"
#include "report/report.h"
#include "run/interrupt.h"
#include "run/loop.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char usage[] =
    "Usage: pdbond compare DECK [OPTION]...\n"
    "\n"
    "Runs the problem in DECK under the critical stretch criterion and under the\n"
    "critical energy density criterion, on the same bonds. DIR gets report.html, the\n"
    "side-by-side damage.png and energy.png, and the usual files of each run in\n"
    "DIR/stretch and DIR/energy. A material with 'criterion: none' never breaks.\n"
    "\n"
    "  -o, --output DIR     where to write; by default plate-comparison for plate.yaml\n" HELP_SET
        HELP_EXECUTION
    "  --force              replace the files of an earlier run or comparison in DIR\n"
    "  --quiet              print only warnings and errors\n" HELP_HELP "\n"
    "Example:\n"
    "  pdbond compare plate.yaml --set material.alpha=2\n";

/* The directory of the report comes first, and then one for each side. */
enum { FOLDERS = 1 + SIDES };

typedef struct contest {
    arena memory;
    deck decks[SIDES];
    material_list materials[SIDES];
    body body;
    simulation runs[SIDES];
    trail trails[SIDES];
    const char *paths[FOLDERS];
    directory folders[FOLDERS];
} contest;

static bool derive_deck(const deck *d, int side, contest *c, failure *f) {
    deck_material *materials =
        arena_array(&c->memory, (size_t)d->material_count, sizeof *materials, f);
    if (!materials)
        return false;
    bool breakable = false;
    for (int64_t i = 0; i < d->material_count; i++) {
        materials[i] = d->materials[i];
        if (materials[i].criterion == PDBOND_CRITERION_NONE)
            continue;
        materials[i].criterion = side_criteria[side];
        breakable = true;
    }
    c->decks[side] = *d;
    c->decks[side].materials = materials;
    if (!breakable)
        return fail_input(f, d->materials_at,
                          "with 'criterion: none' nothing can break, so there is nothing to "
                          "compare; remove that key");
    return materials_build(&c->decks[side], &c->materials[side], f);
}

static bool name_folders(const char *top, contest *c, failure *f) {
    size_t length = strlen(top), room = length + 16;
    c->paths[0] = top;
    for (int side = 0; side < SIDES; side++) {
        char *path = arena_array(&c->memory, room, 1, f);
        if (!path)
            return false;
        (void)snprintf(path, room, "%s%s%s", top, top[length - 1] == '/' ? "" : "/",
                       side_name(side));
        c->paths[1 + side] = path;
    }
    return true;
}

/* Nothing on disk changes until both runs have passed every check, and nothing is removed until
 * all three directories are locked. */
static bool prepare(const options *o, const deck *d, contest *c, failure *f) {
    if (png_unavailable())
        return fail_unsupported(f, NULL, "'compare' writes a report, and %s", png_unavailable());
    bool ok = check_outputs_available(d, f) && name_folders(o->output_path, c, f);
    for (int side = 0; ok && side < SIDES; side++)
        ok = derive_deck(d, side, c, f);
    for (int i = 0; ok && i < FOLDERS; i++)
        ok = directory_check(c->paths[i], o->force, f) && check_inputs_spared(c->paths[i], d, f);
    ok = ok && body_build(d, &c->body, f);
    for (int side = 0; ok && side < SIDES; side++) {
        ok = simulation_build(&c->decks[side], &c->body, &c->materials[side], o->how,
                              &c->runs[side], f);
        c->runs[side].trail = &c->trails[side];
    }
    if (ok)
        interrupt_watch();
    for (int i = 0; ok && i < FOLDERS; i++)
        ok = directory_lock(c->paths[i], &c->folders[i], f) &&
             directory_check(c->paths[i], o->force, f);
    for (int i = 0; ok && i < FOLDERS; i++)
        ok = directory_clear(&c->folders[i], f);
    return ok;
}

static bool run_side(const options *o, contest *c, int side, double setup_seconds, failure *f) {
    simulation *s = &c->runs[side];
    const directory *dir = &c->folders[1 + side];
    timing spent = {.setup_seconds = setup_seconds};
    if (!o->quiet) {
        printf("Under the %s criterion: %" PRId64 " nodes, %" PRId64 " %s\n", side_name(side),
               c->body.node_count, s->steps, s->deck->statics.at ? "increments" : "steps");
        (void)fflush(stdout);
    }
    bool ok = run_steps(s, dir, o->quiet, &spent.step_seconds, f) &&
              write_final_results(dir, s, spent, f);
    if (f->exit_status > EXIT_SIGNAL_BASE) {
        text advice = {f->message, strlen(f->message), sizeof f->message};
        text_append(&advice, " and the criterion set to %s; or compare anew, with --force",
                    side_name(side));
    }
    return ok;
}

static bool compare_deck(const options *o, const deck *d, failure *f) {
    double started = clock_seconds();
    contest c = {.folders = {DIRECTORY_CLOSED, DIRECTORY_CLOSED, DIRECTORY_CLOSED}};
    comparison result;
    bool ok = prepare(o, d, &c, f);
    double setup_seconds = clock_seconds() - started;
    for (int side = 0; ok && side < SIDES; side++)
        ok = run_side(o, &c, side, setup_seconds, f);
    ok = ok && comparison_make(c.runs, &result, f) &&
         write_report(c.folders, &result,
                      (provenance){o->deck_path, o->overrides, o->override_count}, f);
    if (ok && !o->quiet) {
        char buffer[256];
        text headline = text_over(buffer, sizeof buffer);
        comparison_headline(&result, &headline);
        printf("%s\nDone in %.2f s. Open %s/report.html in a browser.\n", buffer,
               clock_seconds() - started, o->output_path);
    }
    for (int i = 0; i < FOLDERS; i++)
        directory_close(&c.folders[i]);
    for (int side = 0; side < SIDES; side++) {
        simulation_release(&c.runs[side]);
        materials_release(&c.materials[side]);
        trail_release(&c.trails[side]);
    }
    body_release(&c.body);
    arena_release(&c.memory);
    return ok;
}

bool command_compare(int count, char **arguments, failure *f) {
    static const char *const flags[] = {"--output", "--set",   "--threads", "--kernel",
                                        "--force",  "--quiet", "--help",    NULL};
    return options_run_deck(count, arguments,
                            &(deck_command){flags, usage, "-comparison", compare_deck}, f);
}

/* libpdbond-io as a guest in a host's process. tests/python compares it with the command. */
#include "support/check.h"
#include "support/comma.h"

#include <fenv.h>
#include <pdbond_io.h>
#include <pthread.h>
#include <unistd.h>

#define DECK "docs/examples/plate.yaml"
#define POINTS "tests/data/meshes/points.csv"
#define SMALL "grid.cells=[30, 12]\nhorizon=0.0101\nno_fail=null\ntime={step: 1e-7, steps: 8}\n"

#define assert_done(call)                                                                          \
    do {                                                                                           \
        if ((call) != PDBOND_OK)                                                                   \
            fail_msg("%s failed: %s", #call, pdbond_io_last_error());                              \
    } while (0)

#define assert_says(call, status, text)                                                            \
    do {                                                                                           \
        assert_int_equal((call), (status));                                                        \
        assert_string_equal(pdbond_io_last_error(), (text));                                       \
    } while (0)

#define assert_null_refused(call, name)                                                            \
    assert_says(call, PDBOND_ERROR_ARGUMENT, name ": must not be NULL")

static const char *program;
static const char ramp[] = SMALL "loads.0.traction=[0, 2.5e5 * sin(1.1e6 * t + 0.3 * x)]";

typedef struct loaded {
    pdbond_io_deck *deck;
    pdbond_integrator *run;
    pdbond_grid *grid;
} loaded;

static pdbond_status load(const char *overrides, loaded *l) {
    return pdbond_io_load_deck(DECK, overrides, 1, &l->deck, &l->run, &l->grid, NULL, NULL);
}

static void unload(const loaded *l) {
    pdbond_integrator_destroy(l->run);
    pdbond_grid_destroy(l->grid);
    pdbond_io_deck_destroy(l->deck);
}

/* 0 after a failure. It asserts nothing, so any thread may call it. */
static int64_t final_hash(const char *overrides) {
    loaded l = {0};
    int64_t hash = 0;
    if (load(overrides, &l) == PDBOND_OK &&
        pdbond_io_deck_advance(l.deck, l.run, INT64_MAX) == PDBOND_OK)
        (void)pdbond_integrator_get_state_hash(l.run, &hash);
    unload(&l);
    return hash;
}

TEST(an_integrator_keeps_its_formulas_when_all_else_is_destroyed) {
    loaded l;
    int64_t hash;
    assert_done(load(ramp, &l));
    unload(&(loaded){l.deck, NULL, l.grid});
    assert_ok(pdbond_integrator_step(l.run, 8));
    assert_ok(pdbond_integrator_get_state_hash(l.run, &hash));
    assert_int_equal(hash, final_hash(ramp));
    assert_int_not_equal(hash, final_hash(SMALL));
    pdbond_integrator_destroy(l.run);
}

TEST(overrides_may_be_indented_and_have_any_line_ends) {
    const int64_t expected = final_hash(SMALL "loads.0.name=top\ntime.steps=3");
    assert_true(expected != 0 && expected != final_hash(SMALL));
    assert_int_equal(final_hash(SMALL "loads.0.name=top\rtime.steps=3"), expected);
    assert_int_equal(final_hash(SMALL "\r\n  \r\n\t time.steps=3\r\n"), expected);
}

TEST(a_deck_outlasts_its_integrator_and_takes_no_other) {
    loaded first, second;
    pdbond_io_vtk *vtk;
    const char *refusal = "integrator: must be the one that was loaded with " DECK;
    assert_done(load(SMALL, &first));
    pdbond_integrator_destroy(first.run);
    assert_done(load(SMALL, &second));
    assert_int_equal(pdbond_io_deck_last_step(first.deck), 8);
    assert_says(pdbond_io_deck_advance(first.deck, second.run, 1), PDBOND_ERROR_ARGUMENT, refusal);
    assert_done(pdbond_io_vtk_create("never.vtu", 0, first.deck, &vtk));
    unload(&(loaded){first.deck, NULL, first.grid});
    assert_says(pdbond_io_vtk_write(vtk, second.grid, second.run), PDBOND_ERROR_ARGUMENT, refusal);
    pdbond_io_vtk_destroy(vtk);
    unload(&second);
}

static void assert_series_has(const loaded *l, const char *entry) {
    char folder[] = "/tmp/pdbond-io-XXXXXX", path[64], content[512] = "";
    pdbond_io_vtk *vtk;
    assert_non_null(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/a.pvd", folder);
    assert_done(pdbond_io_vtk_create(path, 0, l->deck, &vtk));
    assert_done(pdbond_io_vtk_write(vtk, l->grid, l->run));
    pdbond_io_vtk_destroy(vtk);
    FILE *file = fopen(path, "r");
    assert_true(file && fread(content, 1, sizeof content - 1, file) > 0);
    fclose(file);
    assert_non_null(strstr(content, entry));
    unlink(path);
    snprintf(path, sizeof path, "%s/a_000001.vtu", folder);
    assert_int_equal(unlink(path) + rmdir(folder), 0);
}

TEST(a_decimal_comma_changes_nothing_and_stays) {
    const int64_t expected = final_hash(ramp);
    if (!use_decimal_comma(program))
        skip();
    assert_int_equal(final_hash(ramp), expected);

    pdbond_grid *grid;
    double position[2], volume;
    assert_done(pdbond_io_read_grid(POINTS, 0, 0.5, "scale: 0.5", &grid, NULL));
    assert_ok(pdbond_grid_get_nodes(grid, 0, 1, position, &volume));
    assert_true(position[0] == 0.125 && position[1] == 0.0625);
    pdbond_grid_destroy(grid);

    loaded l;
    assert_done(load(SMALL "time.step=2.5e-7\nloads.0.traction=[0, sqrt(1e-7 - t)]", &l));
    assert_int_equal(pdbond_integrator_step(l.run, 1), PDBOND_ERROR_CALLBACK);
    assert_says(pdbond_io_deck_check_formulas(l.deck), PDBOND_ERROR_ARGUMENT,
                "--set: loads[0].traction[1]: must be finite, but is not a number at t = 2.5e-07");
    assert_done(pdbond_io_deck_check_formulas(l.deck));
    unload(&l);

    assert_done(load(SMALL "time.step=0.5\nloads=null", &l));
    assert_done(pdbond_io_deck_advance(l.deck, l.run, 1));
    assert_series_has(&l, "timestep=\"0.5\"");
    unload(&l);
    assert_string_equal(localeconv()->decimal_point, ",");
    setlocale(LC_ALL, "C");
}

TEST(the_rounding_of_the_host_changes_nothing_and_stays) {
    const int64_t expected = final_hash(ramp);
    fesetround(FE_UPWARD);
    const int64_t hash = final_hash(ramp);
    const int after = fegetround();
    fesetround(FE_TONEAREST);
    assert_int_equal(hash, expected);
    assert_int_equal(after, FE_UPWARD);
}

typedef struct job {
    char word[8];
    int64_t hash;
    int own_messages;
} job;

enum { TRIALS = 20 };

static void *work(void *context) {
    job *j = context;
    char overrides[64], quoted[32];
    snprintf(overrides, sizeof overrides, "no_fail=x + %s", j->word);
    snprintf(quoted, sizeof quoted, "token \"%s", j->word);
    for (int i = 0; i < TRIALS; i++)
        j->own_messages += !final_hash(overrides) && strstr(pdbond_io_last_error(), quoted);
    j->hash = final_hash(ramp);
    return NULL;
}

TEST(threads_have_their_own_decks_and_messages) {
    job jobs[] = {{.word = "alder"}, {.word = "birch"}, {.word = "cedar"}};
    pthread_t threads[COUNT(jobs)];
    for (int i = 0; i < COUNT(jobs); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, work, &jobs[i]), 0);
    const int64_t expected = final_hash(ramp);
    for (int i = 0; i < COUNT(jobs); i++) {
        pthread_join(threads[i], NULL);
        assert_int_equal(jobs[i].own_messages, TRIALS);
        assert_int_equal(jobs[i].hash, expected);
    }
}

TEST(the_newest_warnings_wait_once_each) {
    enum { LOADS = 400 };
    static char overrides[32 * 1024] = SMALL "loads=[";
    for (int i = 0; i < LOADS; i++)
        snprintf(overrides + strlen(overrides), 64, "{where: x > 1, force: [1, 0]}%c",
                 i + 1 < LOADS ? ',' : ']');
    while (pdbond_io_next_warning(NULL))
        ;
    assert_int_not_equal(final_hash(overrides), 0);
    int count = 0;
    char last[128] = "";
    for (const char *warning; (warning = pdbond_io_next_warning(NULL)); count++)
        snprintf(last, sizeof last, "%s", warning);
    assert_in_range(count, 100, LOADS - 1);
    assert_string_equal(last,
                        "--set: warning: loads[399].where: selects no node, so it has no effect");

    final_hash(SMALL "no_fail=x > 1");
    final_hash(SMALL "no_fail=x > 1");
    int32_t kind = -1;
    assert_non_null(pdbond_io_next_warning(&kind));
    assert_int_equal(kind, PDBOND_WARNING_INPUT);
    assert_null(pdbond_io_next_warning(&kind));
    assert_int_equal(kind, PDBOND_WARNING_NONE);

    final_hash(SMALL "notches=[[[1, 1], [2, 1]]]");
    assert_non_null(pdbond_io_next_warning(&kind));
    assert_int_equal(kind, PDBOND_WARNING_NOTHING_CUT);
}

TEST(an_integrator_tells_the_settings_of_its_deck) {
    loaded l;
    double horizon = 0, damping = 0;
    assert_done(load(SMALL "damping=250", &l));
    assert_ok(pdbond_integrator_get(l.run, PDBOND_QUANTITY_HORIZON, &horizon));
    assert_ok(pdbond_integrator_get(l.run, PDBOND_QUANTITY_DAMPING, &damping));
    assert_true(horizon == 0.0101 && damping == 250);
    unload(&l);
}

TEST(a_list_fills_what_fits_and_outlasts_its_grid) {
    pdbond_grid *grid;
    pdbond_io_sets *sets;
    int64_t nodes[2] = {-1, -1}, count = 0;
    assert_done(pdbond_io_read_grid(POINTS, 2, 0, NULL, &grid, &sets));
    pdbond_grid_destroy(grid);
    assert_done(pdbond_io_sets_get_nodes(sets, "LEFT", 1, nodes, &count));
    assert_true(count == 2 && nodes[0] == 0 && nodes[1] == -1);
    assert_null(pdbond_io_sets_name(sets, pdbond_io_sets_count(sets)));
    assert_null(pdbond_io_sets_name(sets, -1));
    assert_says(pdbond_io_sets_get_nodes(sets, "left", -1, nodes, &count), PDBOND_ERROR_ARGUMENT,
                "capacity: must be at least 0, got -1");
    assert_null_refused(pdbond_io_sets_get_nodes(sets, "left", 1, NULL, &count), "nodes");
    assert_null_refused(pdbond_io_sets_get_nodes(sets, NULL, 1, nodes, &count), "name");
    assert_null_refused(pdbond_io_sets_get_facets(sets, "left", 1, nodes, NULL), "count");
    assert_null_refused(pdbond_io_sets_get_facets(NULL, "left", 1, nodes, &count), "sets");
    pdbond_io_sets_destroy(sets);
}

TEST(a_grid_of_another_size_is_refused) {
    loaded l;
    pdbond_grid *other;
    pdbond_io_vtk *vtk;
    assert_done(load(SMALL, &l));
    assert_done(pdbond_io_read_grid(POINTS, 2, 0, "", &other, NULL));
    assert_done(pdbond_io_vtk_create("never.vtu", PDBOND_IO_VTK_BONDS, NULL, &vtk));
    assert_says(pdbond_io_vtk_write(vtk, other, l.run), PDBOND_ERROR_ARGUMENT,
                "grid: must be the integrator's, got another with 4 nodes in 2D");
    assert_null_refused(pdbond_io_vtk_write(vtk, NULL, l.run), "grid");
    assert_null_refused(pdbond_io_vtk_write(vtk, l.grid, NULL), "integrator");
    assert_null_refused(pdbond_io_vtk_write(NULL, l.grid, l.run), "vtk");
    pdbond_io_vtk_destroy(vtk);
    pdbond_grid_destroy(other);
    unload(&l);
}

TEST(bad_arguments_are_named_and_no_output_changes) {
    loaded l = {0};
    pdbond_io_vtk *vtk = NULL;
    double value = 7;
    assert_null_refused(pdbond_io_read_grid(NULL, 2, 0, NULL, &l.grid, NULL), "path");
    assert_null_refused(pdbond_io_read_grid(POINTS, 2, 0, NULL, NULL, NULL), "grid");
    assert_says(pdbond_io_read_grid(POINTS, 1, 0, NULL, &l.grid, NULL), PDBOND_ERROR_ARGUMENT,
                "dimension: must be 2 or 3, or 0 for the file's own, got 1");
    assert_says(pdbond_io_read_grid(POINTS, 2, -1, NULL, &l.grid, NULL), PDBOND_ERROR_ARGUMENT,
                "thickness: must be positive and finite, or 0 for none, got -1");
    assert_says(pdbond_io_read_grid(POINTS, 2, 0, "scael: 2", &l.grid, NULL), PDBOND_ERROR_ARGUMENT,
                "options: scael: unknown key 'scael'; did you mean 'scale'?");
    assert_int_equal(pdbond_io_read_grid(POINTS, 2, 0, "scale=2", &l.grid, NULL),
                     PDBOND_ERROR_ARGUMENT);
    assert_null_refused(pdbond_io_load_deck(NULL, "", 0, &l.deck, &l.run, NULL, NULL, NULL),
                        "path");
    assert_null_refused(pdbond_io_load_deck(DECK, "", 0, NULL, &l.run, NULL, NULL, NULL), "deck");
    assert_null_refused(pdbond_io_load_deck(DECK, "", 0, &l.deck, NULL, NULL, NULL, NULL),
                        "integrator");
    assert_int_equal(load(SMALL "loads.0.traction=[0, 1 / t]", &l), PDBOND_ERROR_ARGUMENT);
    assert_null_refused(pdbond_io_vtk_create(NULL, 0, NULL, &vtk), "path");
    assert_null_refused(pdbond_io_vtk_create("a.vtu", 0, NULL, NULL), "vtk");
    assert_int_equal(pdbond_io_vtk_create("a.vtu", 16, NULL, &vtk), PDBOND_ERROR_ARGUMENT);
    assert_true(!l.deck && !l.run && !l.grid && !vtk);

    assert_done(load(SMALL, &l));
    assert_null_refused(pdbond_io_deck_advance(NULL, l.run, 1), "deck");
    assert_null_refused(pdbond_io_deck_advance(l.deck, NULL, 1), "integrator");
    assert_says(pdbond_io_deck_advance(l.deck, l.run, -1), PDBOND_ERROR_ARGUMENT,
                "steps: must be at least 0, got -1");
    assert_null_refused(pdbond_io_deck_get_force(l.deck, l.run, NULL, &value), "name");
    assert_null_refused(pdbond_io_deck_get_force(l.deck, l.run, "grip", NULL), "force");
    assert_null_refused(pdbond_io_deck_check_formulas(NULL), "deck");
    assert_true(value == 7);
    unload(&l);
    assert_int_equal(pdbond_io_deck_last_step(NULL), -1);
    assert_int_equal(pdbond_io_deck_is_static(NULL), -1);
    assert_int_equal(pdbond_io_sets_count(NULL), -1);
}

int main(int argc, char **argv) {
    (void)argc;
    program = argv[0];
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_integrator_keeps_its_formulas_when_all_else_is_destroyed),
        cmocka_unit_test(overrides_may_be_indented_and_have_any_line_ends),
        cmocka_unit_test(a_deck_outlasts_its_integrator_and_takes_no_other),
        cmocka_unit_test(a_decimal_comma_changes_nothing_and_stays),
        cmocka_unit_test(the_rounding_of_the_host_changes_nothing_and_stays),
        cmocka_unit_test(threads_have_their_own_decks_and_messages),
        cmocka_unit_test(the_newest_warnings_wait_once_each),
        cmocka_unit_test(an_integrator_tells_the_settings_of_its_deck),
        cmocka_unit_test(a_list_fills_what_fits_and_outlasts_its_grid),
        cmocka_unit_test(a_grid_of_another_size_is_refused),
        cmocka_unit_test(bad_arguments_are_named_and_no_output_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

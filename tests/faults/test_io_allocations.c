/* Fails the allocations of libpdbond-io and of its calls of libpdbond, but not those within
 * libyaml, muparser, zlib or netCDF. As in test_allocations.c, run n fails the nth allocation of
 * every call and then repeats the call. The results and the files must be those of an undisturbed
 * run. */
#include <glob.h>
#include <pdbond_io.h>
#include <stdio.h>
#include <unistd.h>

#include "support/check.h"
#include "turns.h"

#define DECKS "tests/faults/decks/"
#define MESHES "tests/data/meshes/"

static char folder[] = "/tmp/pdbond-io-allocations-XXXXXX";
static const char *input;
static int64_t doomed, faults;
static uint64_t digest;

static void absorb(const void *data, size_t size) {
    for (size_t at = 0; at < size; at++)
        digest = (digest ^ ((const unsigned char *)data)[at]) * 0x100000001b3U;
}

/* Digests each file that has been written, and removes it. */
static void absorb_files(void) {
    char pattern[64], bytes[4096];
    glob_t found;
    snprintf(pattern, sizeof pattern, "%s/*", folder);
    const bool any = glob(pattern, 0, NULL, &found) == 0;
    for (size_t k = 0; any && k < found.gl_pathc; k++) {
        FILE *file = fopen(found.gl_pathv[k], "rb");
        assert_non_null(file);
        absorb(found.gl_pathv[k], strlen(found.gl_pathv[k]));
        for (size_t size = sizeof bytes; size == sizeof bytes;)
            absorb(bytes, size = fread(bytes, 1, sizeof bytes, file));
        fclose(file);
        remove(found.gl_pathv[k]);
    }
    globfree(&found);
}

/* A call may do without the memory, as a deck does without its advice, if it gives the same. */
static bool must_repeat(pdbond_status status, const char *call) {
    heap_leave();
    faults += heap.injected;
    if (status != PDBOND_OK && !(heap.injected && status == PDBOND_ERROR_MEMORY &&
                                 strstr(pdbond_io_last_error(), " memory")))
        fail_msg("%s, allocation %lld: %s gave status %d and \"%s\"", input, (long long)doomed,
                 call, status, pdbond_io_last_error());
    return status != PDBOND_OK;
}

#define CALL(call)                                                                                 \
    for (heap_enter(doomed); must_repeat((call), #call);)                                          \
    heap_enter(0)

static void read_sets(const pdbond_io_sets *sets, bool with_facets) {
    for (int64_t k = 0; k < pdbond_io_sets_count(sets); k++) {
        const char *name = pdbond_io_sets_name(sets, k);
        int64_t ids[17] = {0};
        CALL(pdbond_io_sets_get_nodes(sets, name, 8, ids, ids + 16));
        if (with_facets && (!strcmp(name, "Top") || !strcmp(name, "Nested")))
            CALL(pdbond_io_sets_get_facets(sets, name, 8, ids + 8, ids + 16));
        absorb(name, strlen(name));
        absorb(ids, sizeof ids);
    }
}

static void read_grid(const char *options) {
    pdbond_grid *grid = NULL;
    pdbond_io_sets *sets = NULL;
    double values[64] = {0};
    CALL(pdbond_io_read_grid(input, 0, 0, options, &grid, &sets));
    assert_in_range(pdbond_grid_node_count(grid), 1, 16);
    assert_ok(pdbond_grid_get_nodes(grid, 0, pdbond_grid_node_count(grid), values, values + 48));
    absorb(values, sizeof values);
    read_sets(sets, true);
    pdbond_grid_destroy(grid);
    pdbond_io_sets_destroy(sets);
}

static void run_deck(const char *overrides) {
    static const char *const names[] = {"nodes.pvd", "bonds.vtu"};
    pdbond_io_deck *deck = NULL;
    pdbond_integrator *run = NULL;
    pdbond_grid *grid = NULL;
    pdbond_io_sets *sets = NULL;
    pdbond_io_vtk *writers[2] = {0};
    CALL(pdbond_io_load_deck(input, overrides, 1, &deck, &run, &grid, NULL, &sets));
    for (int k = 0; k < 2; k++) {
        char path[96];
        snprintf(path, sizeof path, "%s/%s", folder, names[k]);
        CALL(pdbond_io_vtk_create(path, k ? PDBOND_IO_VTK_BONDS : 0, deck, &writers[k]));
    }
    CALL(pdbond_io_vtk_write(writers[0], grid, run));
    CALL(pdbond_io_deck_advance(deck, run, INT64_MAX));
    double force[3] = {0};
    CALL(pdbond_io_deck_get_force(deck, run, "grip", force));
    absorb(force, sizeof force);
    read_sets(sets, false);
    for (int k = 0; k < 2; k++) {
        CALL(pdbond_io_vtk_write(writers[k], grid, run));
        pdbond_io_vtk_destroy(writers[k]);
    }
    pdbond_io_sets_destroy(sets);
    pdbond_grid_destroy(grid);
    pdbond_integrator_destroy(run);
    pdbond_io_deck_destroy(deck);
    absorb_files();
}

static uint64_t run_failing(void (*job)(const char *), const char *options, int64_t allocation) {
    digest = 0;
    doomed = allocation;
    watch_turns(allocation == 0);
    job(options);
    if (heap.block_count)
        fail_msg("%s, allocation %lld: %d blocks leaked", input, (long long)doomed,
                 heap.block_count);
    return digest;
}

static void fail_in_turn(void (*job)(const char *), const char *path, const char *options) {
    input = path;
    const uint64_t undisturbed = run_failing(job, options, 0);
    assert_true(turns[10].calls > 0);
    for (int n = 1; turns[n].calls; n++)
        if ((job == read_grid || turns[n].picked) && run_failing(job, options, n) != undisturbed)
            fail_msg("%s, allocation %d: the results differ", path, n);
}

TEST(reading_a_grid_can_run_out_of_memory_anywhere) {
    static const char *const files[] = {MESHES "assembly.inp",
                                        MESHES "mixed_22.msh",
                                        MESHES "mixed_41.msh",
                                        MESHES "points.csv",
                                        MESHES "points.data",
                                        MESHES "points.txt",
                                        EXODUS_FILE};
    faults = 0;
    for (int k = 0; k < COUNT(files); k++)
        fail_in_turn(read_grid, files[k], "scale: 2");
    fail_in_turn(read_grid, MESHES "points.txt", "sets: {extra: " DECKS "set.txt}");
    print_message("%lld passed: faults in reading grids\n", (long long)faults);
}

TEST(so_can_running_a_deck) {
    faults = 0;
    fail_in_turn(run_deck, DECKS "dynamic.yaml",
                 "materials.0.softening=null\nmaterials.0.tensile_strength=null");
    fail_in_turn(run_deck, DECKS "static.yaml", "calibration=discrete\nstatic.max_iterations=null");
    fail_in_turn(run_deck, DECKS "block.yaml", "contact=false");
    fail_in_turn(run_deck, DECKS "mesh.yaml", NULL);
    print_message("%lld passed: faults in running decks\n", (long long)faults);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reading_a_grid_can_run_out_of_memory_anywhere),
        cmocka_unit_test(so_can_running_a_deck),
    };
    if (!mkdtemp(folder))
        return 1;
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    return rmdir(folder) || failed;
}

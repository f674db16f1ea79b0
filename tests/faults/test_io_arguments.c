/* Every argument of every function of libpdbond-io, given NULL, odd text, and numbers that are NaN,
 * infinite, negative or huge. A refusal must be one printable line, and change nothing. */
#include <pdbond_io.h>
#include <stdlib.h>

#include "trials.h"

#define DECK "tests/faults/decks/dynamic.yaml"
#define QUICK "preload=null\nmaterials.0.softening=null\nmaterials.0.tensile_strength=null"
#define MESH "tests/data/meshes/assembly.inp"
#define POINTS "tests/data/meshes/points.csv"

#define HANDLE(name) POINTER(name, s->name, REQUIRED)
#define MADE(name, rule) POINTER(name, &s->out.name, rule)
#define LISTING(ids)                                                                               \
    HANDLE(sets), TEXT(name, "Top", REQUIRED), INT64(capacity, 8, UNBOUNDED),                      \
        POINTER(ids, s->out.integers, REQUIRED), MADE(count, REQUIRED)

struct outputs {
    pdbond_io_deck *deck;
    pdbond_integrator *integrator;
    pdbond_grid *grid;
    pdbond_neighbors *neighbors;
    pdbond_io_sets *sets;
    pdbond_io_vtk *vtk;
    int64_t count, integers[8];
    double force[2];
    int32_t kind[2];
};

struct scene {
    pdbond_io_deck *deck;
    pdbond_integrator *integrator;
    pdbond_grid *grid;
    pdbond_io_sets *sets;
    pdbond_io_vtk *vtk;
    pdbond_status status;
    struct outputs out;
};

static char folder[] = "/tmp/pdbond-io-arguments-XXXXXX", path[64];

static void call_table(struct scene *s) {
    VOID_ROW(pdbond_io_last_error, );
    VOID_ROW(pdbond_io_next_warning, POINTER(kind, s->out.kind, OPTIONAL));
    ROW(pdbond_io_read_grid, TEXT(path, POINTS, REQUIRED), CHOICE(dimension, 2),
        REAL(thickness, 0.5, NOT_NEGATIVE), TEXT(options, "scale: 2", OPTIONAL),
        MADE(grid, REQUIRED), MADE(sets, OPTIONAL));
    VOID_ROW(pdbond_io_sets_destroy, POINTER(sets, s->out.sets, OPTIONAL));
    VALUE_ROW(-1, pdbond_io_sets_count, HANDLE(sets));
    VALUE_ROW(NULL, pdbond_io_sets_name, HANDLE(sets), COUNTED(index, 0));
    ROW(pdbond_io_sets_get_nodes, LISTING(nodes));
    ROW(pdbond_io_sets_get_facets, LISTING(facets));
    ROW(pdbond_io_load_deck, TEXT(path, DECK, REQUIRED), TEXT(overrides, QUICK, OPTIONAL),
        CHOICE(threads, 1), MADE(deck, REQUIRED), MADE(integrator, REQUIRED), MADE(grid, OPTIONAL),
        MADE(neighbors, OPTIONAL), MADE(sets, OPTIONAL));
    VOID_ROW(pdbond_io_deck_destroy, POINTER(deck, s->out.deck, OPTIONAL));
    VALUE_ROW(-1, pdbond_io_deck_last_step, HANDLE(deck));
    VALUE_ROW(-1, pdbond_io_deck_is_static, HANDLE(deck));
    ROW(pdbond_io_deck_advance, HANDLE(deck), HANDLE(integrator), INT64(steps, 1, UNBOUNDED));
    ROW(pdbond_io_deck_get_force, HANDLE(deck), HANDLE(integrator), TEXT(name, "grip", REQUIRED),
        POINTER(force, s->out.force, REQUIRED));
    ROW(pdbond_io_deck_check_formulas, HANDLE(deck));
    ROW(pdbond_io_vtk_create, TEXT(path, path, REQUIRED), CHOICE(options, PDBOND_IO_VTK_STRESS),
        POINTER(deck, s->deck, OPTIONAL), MADE(vtk, REQUIRED));
    VOID_ROW(pdbond_io_vtk_destroy, POINTER(vtk, s->out.vtk, OPTIONAL));
    ROW(pdbond_io_vtk_write, HANDLE(vtk), HANDLE(grid), HANDLE(integrator));
}

static const char *last_message(void) {
    return pdbond_io_last_error();
}

static int64_t hash_of(const struct scene *s) {
    int64_t hash;
    assert_ok(pdbond_integrator_get_state_hash(s->integrator, &hash));
    return hash;
}

static void set_scene(struct scene *s) {
    pdbond_grid *mesh;
    *s = (struct scene){0};
    if (pdbond_io_load_deck(DECK, QUICK, 1, &s->deck, &s->integrator, &s->grid, NULL, NULL) ||
        pdbond_io_vtk_create(path, 0, s->deck, &s->vtk) ||
        pdbond_io_read_grid(MESH, 2, 0, NULL, &mesh, &s->sets))
        fail_msg("%s", pdbond_io_last_error());
    else
        pdbond_grid_destroy(mesh);
}

static void release(const struct outputs *all) {
    pdbond_io_deck_destroy(all->deck);
    pdbond_integrator_destroy(all->integrator);
    pdbond_grid_destroy(all->grid);
    pdbond_neighbors_destroy(all->neighbors);
    pdbond_io_sets_destroy(all->sets);
    pdbond_io_vtk_destroy(all->vtk);
}

static void check_refusal(const struct scene *s, bool must_refuse) {
    static const struct outputs untouched;
    if (!probe.argument || strstr(last_message(), "got -7"))
        complain("a valid call failed, or a failed one left no message");
    else if (must_refuse && !named(probe.argument))
        complain("the message does not start with the argument's name");
    for (const char *c = last_message(); *c; c++)
        if ((unsigned char)*c < ' ' || (unsigned char)*c >= 0xfe)
            complain("the message has a control character, or is not UTF-8");
    if (memcmp((const char *)&s->out, (const char *)&untouched, sizeof untouched))
        complain("it was refused, and changed an output");
    if (access(path, F_OK) == 0)
        complain("it was refused, and wrote a file");
}

/* A function that returns a value in place of a status leaves no message. */
static bool has_status(void) {
    static const char *const others[] = {"_count", "sets_name", "last_step", "is_static"};
    for (int k = 0; k < COUNT(others); k++)
        if (strstr(probe.function, others[k]))
            return false;
    return true;
}

static void try_call(int variant, bool must_refuse) {
    (void)variant;
    struct scene s;
    set_scene(&s);
    const int64_t hash = hash_of(&s);
    (void)pdbond_io_deck_advance(s.deck, s.integrator, -7); /* replaces any earlier message */
    call_table(&s);
    if (s.status == PDBOND_OK && must_refuse)
        complain("it was accepted");
    if (s.status != PDBOND_OK && (has_status() || !probe.argument))
        check_refusal(&s, must_refuse);
    if (s.status != PDBOND_OK && hash_of(&s) != hash)
        complain("it was refused, and changed the integrator");
    remove(path);
    release(&s.out);
    release(&(struct outputs){s.deck, s.integrator, s.grid, .sets = s.sets, .vtk = s.vtk});
}

TEST(every_argument_of_every_function) {
    const int calls = try_every_row(0);
    assert_int_equal(complaints, 0);
    print_message("%d passed: hostile calls of %d functions\n", calls, probe.row_count);
}

TEST(the_table_has_every_function_and_argument_of_the_header) {
    assert_table_is_whole("src/io/pdbond_io.h");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_argument_of_every_function),
        cmocka_unit_test(the_table_has_every_function_and_argument_of_the_header),
    };
    if (!mkdtemp(folder))
        return 1;
    snprintf(path, sizeof path, "%s/a.vtu", folder);
    call_table(&(struct scene){0});
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    return rmdir(folder) || failed;
}

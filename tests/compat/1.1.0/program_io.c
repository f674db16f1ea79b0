/* A user's program of release 1.1.0, which calls every function of libpdbond-io. It runs in a copy
 * of this folder. Expected values are counted on the mesh that decks/bar.yaml describes, or follow
 * from Newton's laws. */
#include <string.h>

#include <pdbond_io.h>

#define LAST_ERROR pdbond_io_last_error
#include "expect.h"

/* Whether the text at the start of a file has a word. */
static int mentions(const char *path, const char *word) {
    char text[8192] = "";
    FILE *file = fopen(path, "rb");
    EXPECT(file && fread(text, 1, sizeof text - 1, file) > 0);
    fclose(file);
    return strstr(text, word) != NULL;
}

static void grid_file(void) {
    pdbond_grid *grid;
    pdbond_io_sets *sets;
    int64_t ids[4], count, found = 0;
    int32_t kind;
    double volume;
    EXPECT(pdbond_io_read_grid("absent.g", 0, 0, NULL, &grid, NULL) == PDBOND_ERROR_FILE);
    EXPECT(strstr(pdbond_io_last_error(), "absent.g") != NULL);
    OK(pdbond_io_read_grid("decks/bar.g", 0, 0, "scale: 2", &grid, &sets));
    EXPECT(pdbond_grid_dimension(grid) == 3 && pdbond_grid_node_count(grid) == 16);
    OK(pdbond_grid_get_nodes(grid, 0, 1, NULL, &volume));
    NEAR(volume, 8.0);
    for (int64_t k = 0; k < pdbond_io_sets_count(sets); k++)
        found += strcmp(pdbond_io_sets_name(sets, k), "end") == 0;
    EXPECT(found == 1);
    OK(pdbond_io_sets_get_nodes(sets, "end", 4, ids, &count));
    EXPECT(count == 4 && ids[0] == 12 && ids[3] == 15);
    OK(pdbond_io_sets_get_facets(sets, "end", 4, ids, &count));
    EXPECT(count == 4);

    while (pdbond_io_next_warning(NULL))
        continue;
    OK(pdbond_io_sets_get_facets(sets, "steel", 0, NULL, &count));
    EXPECT(count == 4 + 4 * 4);
    EXPECT(pdbond_io_next_warning(&kind) != NULL && kind == PDBOND_WARNING_INPUT);
    pdbond_io_sets_destroy(sets);
    pdbond_grid_destroy(grid);
}

static void write_frame(const char *path, int32_t options, pdbond_io_deck *deck,
                        const pdbond_grid *grid, pdbond_integrator *run) {
    pdbond_io_vtk *vtk;
    OK(pdbond_io_vtk_create(path, options, deck, &vtk));
    OK(pdbond_io_vtk_write(vtk, grid, run));
    pdbond_io_vtk_destroy(vtk);
}

static void dynamic_deck(void) {
    pdbond_io_deck *deck;
    pdbond_integrator *run;
    pdbond_grid *grid;
    pdbond_neighbors *bonds;
    pdbond_io_sets *sets;
    double vector[3];
    int64_t count;
    OK(pdbond_io_load_deck("decks/bar.yaml", "constraints=null\ntime.steps=8", 1, &deck, &run,
                           &grid, &bonds, &sets));
    EXPECT(pdbond_io_deck_is_static(deck) == 0 && pdbond_io_deck_last_step(deck) == 8);
    EXPECT(pdbond_neighbors_bond_count(bonds) == 4 * 6 + 3 * 12);
    OK(pdbond_io_sets_get_nodes(sets, "block_7", 0, NULL, &count));
    EXPECT(count == 8);

    OK(pdbond_io_deck_advance(deck, run, 3));
    write_frame("out/nodes.pvd", PDBOND_IO_VTK_STRESS, deck, grid, run);
    OK(pdbond_io_deck_advance(deck, run, INT64_MAX));
    write_frame("out/nodes.pvd", PDBOND_IO_VTK_RESUME, deck, grid, run);
    EXPECT(mentions("out/nodes.pvd", "nodes_000003.vtu"));
    EXPECT(mentions("out/nodes.pvd", "nodes_000008.vtu"));
    EXPECT(mentions("out/nodes_000003.vtu", "\"stress\""));
    EXPECT(mentions("out/nodes_000008.vtu", "\"material\""));

    OK(pdbond_io_deck_get_force(deck, run, "push", vector));
    NEAR(vector[0], -4 * 1e-3);
    OK(pdbond_integrator_get_mean(run, PDBOND_FIELD_VELOCITY, 16, NULL, vector));
    NEAR(vector[0], -4 * 1e-3 * 0.8 / 16);
    OK(pdbond_integrator_break_pairs(run, 1, (const int64_t[]){0, 1}));
    write_frame("bonds.vtu", PDBOND_IO_VTK_BONDS, NULL, grid, run);
    EXPECT(mentions("bonds.vtu", "NumberOfCells=\"1\""));
    pdbond_io_deck_destroy(deck);
    pdbond_integrator_destroy(run);
    pdbond_grid_destroy(grid);
    pdbond_neighbors_destroy(bonds);
    pdbond_io_sets_destroy(sets);
}

static void static_deck(void) {
    pdbond_io_deck *deck;
    pdbond_integrator *run;
    pdbond_grid *grid;
    double u[2 * 60];
    OK(pdbond_io_load_deck("decks/heated.yaml", NULL, 0, &deck, &run, &grid, NULL, NULL));
    EXPECT(pdbond_io_deck_is_static(deck) == 1 && pdbond_io_deck_last_step(deck) == 2);
    OK(pdbond_io_deck_advance(deck, run, INT64_MAX));
    OK(pdbond_integrator_get_field(run, PDBOND_FIELD_DISPLACEMENT, 2 * 60, u));
    WITHIN(u[2 * 9], 1.2 * 1e-5 * 50 * 9, 1e-5);
    write_frame("heated.vtu", PDBOND_IO_VTK_TEMPERATURE, NULL, grid, run);
    EXPECT(mentions("heated.vtu", "\"temperature\""));
    pdbond_io_deck_destroy(deck);
    pdbond_integrator_destroy(run);
    pdbond_grid_destroy(grid);
}

static void failing_formula(void) {
    pdbond_io_deck *deck;
    pdbond_integrator *run;
    OK(pdbond_io_load_deck("decks/bar.yaml", "loads.0.pressure=1e-3 * sqrt(0.25 - t)", 1, &deck,
                           &run, NULL, NULL, NULL));
    OK(pdbond_io_deck_check_formulas(deck));
    EXPECT(pdbond_integrator_step(run, 5) == PDBOND_ERROR_CALLBACK);
    EXPECT(pdbond_io_deck_check_formulas(deck) == PDBOND_ERROR_ARGUMENT);
    pdbond_integrator_destroy(run);
    pdbond_io_deck_destroy(deck);
}

int main(void) {
    grid_file();
    dynamic_deck();
    static_deck();
    failing_formula();
    puts("all as released");
    return 0;
}

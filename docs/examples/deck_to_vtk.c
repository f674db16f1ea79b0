/* Runs a deck, and writes a time series for ParaView.
 *   cc deck_to_vtk.c $(pkg-config --cflags --libs pdbond-io) -o deck_to_vtk
 *   ./deck_to_vtk plate.yaml plate/nodes.pvd material.criterion=stretch */
#include <inttypes.h>
#include <pdbond_io.h>
#include <stdio.h>

static int succeeded(pdbond_status status) {
    for (const char *warning; (warning = pdbond_io_next_warning(NULL));)
        (void)fprintf(stderr, "%s\n", warning);
    if (status != PDBOND_OK)
        (void)fprintf(stderr, "%s\n", pdbond_io_last_error());
    return status == PDBOND_OK;
}

int main(int argc, char **argv) {
    if (argc < 3 || argc > 4) {
        (void)fprintf(stderr, "usage: deck_to_vtk DECK SERIES.pvd [OVERRIDES]\n");
        return 2;
    }
    pdbond_io_deck *deck = NULL;
    pdbond_integrator *run = NULL;
    pdbond_grid *grid = NULL;
    pdbond_io_vtk *series = NULL;

    int ok = succeeded(pdbond_io_load_deck(argv[1], argv[3], 0, &deck, &run, &grid, NULL, NULL)) &&
             succeeded(pdbond_io_vtk_create(argv[2], 0, deck, &series));
    while (ok && pdbond_integrator_step_count(run) < pdbond_io_deck_last_step(deck))
        ok = succeeded(pdbond_io_deck_advance(deck, run, 100)) &&
             succeeded(pdbond_io_vtk_write(series, grid, run));

    int64_t hash = 0;
    ok = ok && pdbond_integrator_get_state_hash(run, &hash) == PDBOND_OK;
    if (ok)
        printf("step %" PRId64 ", state hash %016" PRIx64 "\n", pdbond_integrator_step_count(run),
               (uint64_t)hash);

    pdbond_io_vtk_destroy(series);
    pdbond_io_deck_destroy(deck);
    pdbond_integrator_destroy(run);
    pdbond_grid_destroy(grid);
    return !ok;
}

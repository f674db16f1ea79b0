/* Pulls a notched glass plate (SI units) until its first bond breaks. */
#include <pdbond.h>
#include <stdio.h>
#include <stdlib.h>

#define TRY(call) ((call) ? (fprintf(stderr, "%s\n", pdbond_last_error()), exit(1)) : (void)0)

int main(void) {
    const double min[] = {-0.05, -0.02}, max[] = {0.05, 0.02}, notch[] = {-0.05, 0, 0, 0};
    const int64_t cells[] = {300, 120};
    const double horizon = 1e-3;
    pdbond_material *glass;
    pdbond_grid *grid;
    pdbond_neighbors *bonds;
    pdbond_integrator *run;

    TRY(pdbond_material_create(PDBOND_MODEL_PLANE_STRESS, horizon, &glass));
    TRY(pdbond_material_set(glass, PDBOND_PROPERTY_DENSITY, 2440));
    TRY(pdbond_material_set(glass, PDBOND_PROPERTY_YOUNGS_MODULUS, 72e9));
    TRY(pdbond_material_set(glass, PDBOND_PROPERTY_FRACTURE_ENERGY, 3.8));
    TRY(pdbond_material_set_influence(glass, PDBOND_INFLUENCE_POWER, 2, 1)); /* omega = R^-2 */
    TRY(pdbond_material_set_criterion(glass, PDBOND_CRITERION_ENERGY));
    TRY(pdbond_grid_create_lattice(2, min, max, cells, NULL, NULL, &grid));
    TRY(pdbond_neighbors_create(grid, horizon, PDBOND_QUADRATURE_FULL, &bonds));
    TRY(pdbond_neighbors_add_notch(bonds, 2, notch));
    TRY(pdbond_integrator_create(bonds, glass, &run));
    TRY(pdbond_integrator_set_time_step(run, 6.7e-8));
    for (int top = 0; top < 2; top++) {
        const double pull[] = {0, top ? 2e5 : -2e5};
        int64_t edge[300], n;
        TRY(pdbond_grid_get_face(grid, top ? PDBOND_FACE_YMAX : PDBOND_FACE_YMIN, 300, edge, &n));
        TRY(pdbond_integrator_add_load(run, PDBOND_LOAD_TRACTION_Y, n, edge, 2, pull, NULL));
    }

    int64_t breaks = 0, step, ends[2];
    while (breaks == 0 && pdbond_integrator_step_count(run) < 2000) {
        TRY(pdbond_integrator_step(run, 1));
        TRY(pdbond_integrator_get_break_count(run, &breaks));
    }
    TRY(pdbond_integrator_get_breaks(run, 0, 1, &step, NULL, ends, NULL, NULL));
    printf("first break: step %ld, nodes %ld and %ld\n", (long)step, (long)ends[0], (long)ends[1]);

    pdbond_integrator_destroy(run);
    pdbond_neighbors_destroy(bonds);
    pdbond_grid_destroy(grid);
    pdbond_material_destroy(glass);
    return 0;
}

/* Pulls a notched glass plate (SI units) on any number of ranks, until its first bond breaks. */
#include <pdbond_mpi.h>
#include <stdio.h>

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const pdbond_status status = (call);                                                       \
        if (status != PDBOND_OK)                                                                   \
            return status;                                                                         \
    } while (0)

typedef struct {
    pdbond_material *glass;
    pdbond_grid *whole, *part;
    pdbond_neighbors *bonds;
    pdbond_integrator *run;
} plate;

static pdbond_status set_up(pdbond_mpi *link, plate *p) {
    const double min[] = {-0.05, -0.02}, max[] = {0.05, 0.02}, notch[] = {-0.05, 0, 0, 0};
    const int64_t cells[] = {300, 120};
    const double horizon = 1e-3;
    TRY(pdbond_material_create(PDBOND_MODEL_PLANE_STRESS, horizon, &p->glass));
    TRY(pdbond_material_set(p->glass, PDBOND_PROPERTY_DENSITY, 2440));
    TRY(pdbond_material_set(p->glass, PDBOND_PROPERTY_YOUNGS_MODULUS, 72e9));
    TRY(pdbond_material_set(p->glass, PDBOND_PROPERTY_FRACTURE_ENERGY, 3.8));
    TRY(pdbond_material_set_influence(p->glass, PDBOND_INFLUENCE_POWER, 2, 1));
    TRY(pdbond_material_set_criterion(p->glass, PDBOND_CRITERION_ENERGY));
    TRY(pdbond_grid_create_lattice(2, min, max, cells, NULL, NULL, &p->whole));
    TRY(pdbond_mpi_create_part(link, p->whole, horizon, &p->part));
    TRY(pdbond_neighbors_create(p->part, horizon, PDBOND_QUADRATURE_FULL, &p->bonds));
    TRY(pdbond_neighbors_add_notch(p->bonds, 2, notch));
    TRY(pdbond_integrator_create(p->bonds, p->glass, &p->run));
    TRY(pdbond_integrator_set_time_step(p->run, 6.7e-8));
    for (int top = 0; top < 2; top++) {
        const double pull[] = {0, top ? 2e5 : -2e5};
        int64_t edge[300], n; /* this part's share of the edge */
        TRY(pdbond_grid_get_face(p->part, top ? PDBOND_FACE_YMAX : PDBOND_FACE_YMIN, 300, edge,
                                 &n));
        TRY(pdbond_integrator_add_load(p->run, PDBOND_LOAD_TRACTION_Y, n, edge, 2, pull, NULL));
    }
    return PDBOND_OK;
}

static pdbond_status pull(pdbond_mpi *link, plate *p, int rank) {
    int64_t breaks = 0, steps[100], ends[200];
    TRY(set_up(link, p));
    while (breaks == 0 && pdbond_integrator_step_count(p->run) < 2000) {
        TRY(pdbond_integrator_step(p->run, 1));
        TRY(pdbond_integrator_get_totals(p->run, NULL, NULL, NULL, &breaks));
    }
    if (breaks == 0 || breaks > 100)
        return pdbond_mpi_agree(link, PDBOND_ERROR_STATE, "expected a few bonds to break");
    TRY(pdbond_mpi_gather_breaks(link, p->part, p->run, 0, breaks, steps, NULL, ends, NULL, NULL));
    if (rank == 0)
        printf("first break: step %ld, nodes %ld and %ld\n", (long)steps[0], (long)ends[0],
               (long)ends[1]);
    return PDBOND_OK;
}

int main(int argc, char **argv) {
    int provided, rank;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    pdbond_mpi *link = NULL;
    plate p = {0};

    /* Wherever a rank fails, all end here with its message. */
    pdbond_status status = pdbond_mpi_create(MPI_COMM_WORLD, &link);
    if (status == PDBOND_OK)
        status = pdbond_mpi_agree(link, pull(link, &p, rank), NULL);
    if (status != PDBOND_OK && rank == 0)
        (void)fprintf(stderr, "%s\n", pdbond_mpi_last_error());

    pdbond_integrator_destroy(p.run);
    pdbond_neighbors_destroy(p.bonds);
    pdbond_grid_destroy(p.part);
    pdbond_grid_destroy(p.whole);
    pdbond_material_destroy(p.glass);
    pdbond_mpi_destroy(link);
    MPI_Finalize();
    return status != PDBOND_OK;
}

/* A host of libpdbond-mpi. It runs each check on three of four ranks, and prints what fails. */
#include <pdbond_mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static MPI_Comm three;
static int rank;

static void check(int holds, int line) {
    if (holds)
        return;
    fprintf(stderr, "rank %d, line %d: '%s', '%s'\n", rank, line, pdbond_last_error(),
            pdbond_mpi_last_error());
    MPI_Abort(MPI_COMM_WORLD, 1);
}
#define CHECK(condition) check(condition, __LINE__)
#define OK(call) CHECK((call) == PDBOND_OK)
#define SAYS(text) CHECK(strcmp(pdbond_mpi_last_error(), text) == 0)

/* A part's rows in a gathered field fill more than one piece of a message. */
enum { ACROSS = 400, UP = 200, NODES = ACROSS * UP };

typedef struct {
    pdbond_mpi *link;
    pdbond_grid *whole, *part;
    pdbond_neighbors *bonds;
    pdbond_material *material;
    pdbond_integrator *run;
} body;

static body build(void) {
    body b = {0};
    OK(pdbond_mpi_create_fortran(MPI_Comm_c2f(three), &b.link));
    OK(pdbond_grid_create_lattice(2, (double[]){0, 0}, (double[]){ACROSS, UP},
                                  (int64_t[]){ACROSS, UP}, NULL, NULL, &b.whole));
    OK(pdbond_mpi_create_part(b.link, b.whole, 3.015, &b.part));
    OK(pdbond_neighbors_create(b.part, 3.015, PDBOND_QUADRATURE_FULL, &b.bonds));
    OK(pdbond_material_create(PDBOND_MODEL_PLANE_STRESS, 3.015, &b.material));
    OK(pdbond_material_set(b.material, PDBOND_PROPERTY_DENSITY, 1));
    OK(pdbond_material_set(b.material, PDBOND_PROPERTY_YOUNGS_MODULUS, 1));
    OK(pdbond_material_set(b.material, PDBOND_PROPERTY_FRACTURE_ENERGY, 1));
    OK(pdbond_integrator_create(b.bonds, b.material, &b.run));
    OK(pdbond_integrator_step(b.run, 2));
    OK(pdbond_mpi_agree(b.link, PDBOND_OK, NULL));
    return b;
}

static void release(body *b) {
    pdbond_integrator_destroy(b->run);
    pdbond_material_destroy(b->material);
    pdbond_neighbors_destroy(b->bonds);
    pdbond_grid_destroy(b->part);
    pdbond_grid_destroy(b->whole);
    pdbond_mpi_destroy(b->link);
}

static void gathers_in_the_order_of_the_whole(void) {
    static double own[2 * NODES], whole[2 * NODES];
    body b = build();
    OK(pdbond_grid_get_nodes(b.part, 0, pdbond_grid_node_count(b.part), own, NULL));
    OK(pdbond_mpi_gather_field(b.link, b.part, 2, own, 1, 2L * NODES, rank == 1 ? whole : NULL));
    for (int64_t i = 0; rank == 1 && i < NODES; i++) {
        const int64_t x = i % ACROSS, y = i / ACROSS;
        CHECK(whole[2 * i] == (double)x + 0.5 && whole[2 * i + 1] == (double)y + 0.5);
    }
    const pdbond_status status = pdbond_mpi_gather_field(b.link, b.part, 2, own, 2, 7, whole);
    CHECK(pdbond_mpi_agree(b.link, status, NULL) == PDBOND_ERROR_ARGUMENT);
    SAYS("length: must be 160000, got 7");
    release(&b);
}

static void reduces_in_pieces(void) {
    static int64_t values[NODES];
    body b = build();
    for (int64_t i = 0; i < NODES; i++)
        values[i] = i - rank;
    OK(pdbond_mpi_reduce(b.link, PDBOND_REDUCTION_MAX, NODES, values));
    OK(pdbond_mpi_reduce(b.link, PDBOND_REDUCTION_SUM, NODES, values));
    for (int64_t i = 0; i < NODES; i++)
        CHECK(values[i] == 3 * i);
    OK(pdbond_mpi_agree(b.link, PDBOND_OK, NULL)); /* or the failure may overtake that sum */

    /* Those left waiting in a reduction. */
    const pdbond_status status =
        rank == 1 ? PDBOND_ERROR_FILE
                  : pdbond_mpi_reduce(b.link, PDBOND_REDUCTION_SUM, NODES, values);
    CHECK(status != PDBOND_OK);
    CHECK(pdbond_mpi_agree(b.link, status, rank == 1 ? "disk full" : NULL) == PDBOND_ERROR_FILE);
    SAYS("disk full");
    release(&b);
}

static void a_failure_ends_the_steps_of_the_others(int culprit) {
    body b = build();
    const pdbond_status status = pdbond_integrator_step(b.run, rank == culprit ? -1 : 1000000000);
    CHECK(status == (rank == culprit ? PDBOND_ERROR_ARGUMENT : PDBOND_ERROR_CALLBACK));
    CHECK(pdbond_mpi_agree(b.link, status, NULL) == PDBOND_ERROR_ARGUMENT);
    CHECK(strncmp(pdbond_mpi_last_error(), "steps: ", 7) == 0);
    CHECK(pdbond_mpi_agree(b.link, PDBOND_OK, NULL) == PDBOND_ERROR_ARGUMENT);
    release(&b);
}

static void a_failure_frees_large_sends(void) {
    static double own[2 * NODES];
    body b = build();
    int64_t counts[3] = {0};
    pdbond_status status = PDBOND_ERROR_MEMORY;
    if (rank == 0) /* gets as far as the counts, and never receives */
        OK(pdbond_mpi_reduce(b.link, PDBOND_REDUCTION_SUM, 3, counts));
    else
        status = pdbond_mpi_gather_field(b.link, b.part, 2, own, 0, 0, NULL);
    CHECK(pdbond_mpi_agree(b.link, status, rank == 0 ? "no room" : NULL) == PDBOND_ERROR_MEMORY);
    SAYS("no room");
    release(&b);
}

int main(void) {
    pdbond_mpi *link = NULL;
    CHECK(pdbond_mpi_create(MPI_COMM_WORLD, &link) == PDBOND_ERROR_STATE);
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank < 3 ? 0 : MPI_UNDEFINED, rank, &three);
    if (rank < 3) {
        gathers_in_the_order_of_the_whole();
        reduces_in_pieces();
        for (int culprit = 0; culprit < 3; culprit++)
            a_failure_ends_the_steps_of_the_others(culprit);
        a_failure_frees_large_sends();
    } else {
        CHECK(pdbond_mpi_create(three, &link) == PDBOND_ERROR_ARGUMENT);
    }
    MPI_Finalize();
    puts("passed");
    return 0;
}

/* The ranks of pdbond-mpi. */
#include "base/ranks.h"

#include "cores.h"
#include "model/library.h"
#include "process/launch.h"
#include "process/messages.h"

#include <pdbond_mpi.h>
#include <stdio.h>
#include <stdlib.h>

static pdbond_mpi *world;
static int own_rank, rank_count = 1;

bool ranks_start(failure *f) {
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
    MPI_Comm_size(MPI_COMM_WORLD, &rank_count);
    share_cores();
    if (pdbond_mpi_create(MPI_COMM_WORLD, &world) != PDBOND_OK)
        return fail_run(f, "%s", pdbond_mpi_last_error());
    return own_rank == 0 || freopen("/dev/null", "w", stdout) ||
           fail_run(f, "cannot open /dev/null");
}

/* The exit status travels at the head of the message. */
static void agree(failure *f) {
    char report[sizeof f->message + 16], *rest = NULL;
    (void)snprintf(report, sizeof report, "%d %s", f->exit_status, f->message);
    pdbond_status own = f->echo ? PDBOND_ERROR_CALLBACK : PDBOND_ERROR_STATE;
    if (pdbond_mpi_agree(world, f->exit_status == EXIT_DONE ? PDBOND_OK : own, report) == PDBOND_OK)
        return;
    long exit_status = strtol(pdbond_mpi_last_error(), &rest, 10);
    f->exit_status = exit_status > 0 ? (int)exit_status : EXIT_RUN_FAILED;
    (void)snprintf(f->message, sizeof f->message, "%s", rest + (exit_status > 0));
}

void ranks_finish(failure *f) {
    if (world)
        agree(f);
    if (own_rank == 0 && f->exit_status != EXIT_DONE)
        failure_print(f);
    /* A launcher may kill the rest when one rank exits with an error. */
    MPI_Barrier(MPI_COMM_WORLD);
    pdbond_mpi_destroy(world);
    MPI_Finalize();
}

int ranks_count(void) {
    return rank_count;
}

int ranks_index(void) {
    return own_rank;
}

bool ranks_reduce(pdbond_reduction reduction, int64_t count, int64_t *values, failure *f) {
    if (pdbond_mpi_reduce(world, reduction, count, values) == PDBOND_OK)
        return true;
    f->echo |= f->exit_status == EXIT_DONE;
    return fail_run(f, "%s", pdbond_mpi_last_error());
}

bool ranks_divide(pdbond_grid **grid, double horizon, const place *at, failure *f) {
    if (rank_count == 1)
        return true;
    pdbond_grid *part = NULL;
    if (!check_value(pdbond_mpi_create_part(world, *grid, horizon, &part), "horizon", at, f))
        return false;
    pdbond_grid_destroy(*grid);
    *grid = part;
    return true;
}

/* Making and ending a link, and its parts. */
#include "link.h"

#include <inttypes.h>
#include <stdlib.h>

static void release(pdbond_mpi *link) {
    if (!link)
        return;
    free((void *)link->requests);
    free(link->receives);
    free(link->sent);
    free(link);
}

static pdbond_mpi *allocate(int size) {
    pdbond_mpi *link = calloc(1, sizeof *link);
    if (!link)
        return NULL;
    link->request_count = link->request_capacity = 1;
    link->requests = (MPI_Request *)calloc(1, sizeof(MPI_Request));
    link->receives = calloc(1, sizeof *link->receives);
    link->sent = calloc((size_t)size, sizeof *link->sent);
    if (link->requests && link->receives && link->sent)
        return link;
    release(link);
    return NULL;
}

static pdbond_status check_running(void) {
    int started = 0, finished = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    return started && !finished
               ? PDBOND_OK
               : pdm_fail(PDBOND_ERROR_STATE, "MPI is not running; call MPI_Init_thread first");
}

pdbond_status pdbond_mpi_create(MPI_Comm communicator, pdbond_mpi **link) {
    PDM_REQUIRE(link);
    PDM_TRY(check_running());
    int inter = 0, size = 0;
    if (communicator != MPI_COMM_NULL)
        MPI_Comm_test_inter(communicator, &inter);
    if (communicator == MPI_COMM_NULL || inter)
        return pdm_fail(PDBOND_ERROR_ARGUMENT, "communicator: must be an intracommunicator");
    MPI_Comm work;
    if (MPI_Comm_dup(communicator, &work) != MPI_SUCCESS)
        return pdm_fail(PDBOND_ERROR_LIMIT, "communicator: MPI cannot duplicate it");
    MPI_Comm_set_errhandler(work, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_size(work, &size);
    pdbond_mpi *made = allocate(size);
    int lacking = !made;
    MPI_Allreduce(MPI_IN_PLACE, &lacking, 1, MPI_INT, MPI_MAX, work);
    if (lacking || !made) {
        release(made);
        MPI_Comm_free(&work);
        return pdm_fail(PDBOND_ERROR_MEMORY, "not enough memory for a link");
    }
    made->work = work;
    made->size = size;
    made->reducing = MPI_REQUEST_NULL;
    made->receives[0] = true;
    MPI_Comm_dup(work, &made->control);
    MPI_Comm_rank(work, &made->rank);
    MPI_Irecv(NULL, 0, MPI_DOUBLE, MPI_ANY_SOURCE, TAG_NOTICE, work, made->requests);
    *link = made;
    return PDBOND_OK;
}

pdbond_status pdbond_mpi_create_fortran(MPI_Fint communicator, pdbond_mpi **link) {
    PDM_TRY(check_running());
    return pdbond_mpi_create(MPI_Comm_f2c(communicator), link);
}

void pdbond_mpi_destroy(pdbond_mpi *link) {
    if (!link)
        return;
    if (link->requests[0] != MPI_REQUEST_NULL) {
        MPI_Cancel(link->requests);
        MPI_Wait(link->requests, MPI_STATUS_IGNORE);
    }
    MPI_Comm_free(&link->work);
    MPI_Comm_free(&link->control);
    release(link);
}

pdbond_status pdbond_mpi_create_part(pdbond_mpi *link, const pdbond_grid *grid, double horizon,
                                     pdbond_grid **part) {
    PDM_REQUIRE(link);
    PDM_TRY(pdm_check_link(link));
    return pdm_relay(pdbond_grid_create_part(grid, horizon, link->size, link->rank, pdm_post,
                                             pdm_wait, pdm_reduce, link, part));
}

pdbond_status pdbond_mpi_reduce(pdbond_mpi *link, pdbond_reduction reduction, int64_t count,
                                int64_t *values) {
    PDM_REQUIRE(link);
    if (reduction != PDBOND_REDUCTION_SUM && reduction != PDBOND_REDUCTION_MAX)
        return pdm_fail(PDBOND_ERROR_ARGUMENT, "reduction: must be 0 or 1, got %d", (int)reduction);
    if (count < 0)
        return pdm_fail(PDBOND_ERROR_ARGUMENT, "count: must not be negative, got %" PRId64, count);
    if (count > 0)
        PDM_REQUIRE(values);
    (void)pdm_reduce(link, reduction, count, values);
    return pdm_check_link(link);
}

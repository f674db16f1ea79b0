/* Ending all ranks together. One that fails sends the others a notice, which breaks their waits.
 * MPI cannot take back a send or a reduction, so the ranks then see those through. */
#include "link.h"

#include <stdarg.h>
#include <stdio.h>

static _Thread_local pdm_outcome latest;
static _Thread_local bool unreported; /* Whether pdbond_mpi_agree() has yet to hear of it. */

const char *pdbond_mpi_last_error(void) {
    return latest.message;
}

pdbond_status pdm_fail(pdbond_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(latest.message, sizeof latest.message, format, arguments);
    va_end(arguments);
    latest.status = status;
    unreported = true;
    return status;
}

pdbond_status pdm_relay(pdbond_status library_status) {
    return library_status ? pdm_fail(library_status, "%s", pdbond_last_error()) : PDBOND_OK;
}

pdbond_status pdm_check_link(const pdbond_mpi *link) {
    if (link->outcome.status != PDBOND_OK)
        return pdm_fail((pdbond_status)link->outcome.status, "%s", link->outcome.message);
    return link->failed ? pdm_fail(PDBOND_ERROR_CALLBACK, "another rank has failed") : PDBOND_OK;
}

/* A rank that has a notice waiting knows that all the others get one too. */
static void send_notices(pdbond_mpi *link) {
    int noticed = 0;
    MPI_Test(link->requests, &noticed, MPI_STATUS_IGNORE);
    link->received += noticed;
    for (int peer = 0; peer < link->size && !noticed; peer++) {
        MPI_Request request;
        MPI_Isend(NULL, 0, MPI_DOUBLE, peer, TAG_NOTICE, link->work, &request);
        MPI_Request_free(&request);
        link->sent[peer]++;
    }
}

/* No reduction ends before all ranks have joined it, so none is more than one behind. */
static void finish_reduction(pdbond_mpi *link) {
    int64_t most = link->reductions;
    MPI_Allreduce(MPI_IN_PLACE, &most, 1, MPI_INT64_T, MPI_MAX, link->control);
    int64_t form = link->reductions == most ? link->latest_form : 0;
    MPI_Allreduce(MPI_IN_PLACE, &form, 1, MPI_INT64_T, MPI_MAX, link->control);
    if (link->reductions < most)
        pdm_start_reduction(link, form, link->scratch);
    MPI_Wait(&link->reducing, MPI_STATUS_IGNORE);
}

static void finish_messages(pdbond_mpi *link) {
    int64_t due = 0;
    MPI_Reduce_scatter_block(link->sent, &due, 1, MPI_INT64_T, MPI_SUM, link->control);
    for (int i = 0; i < link->request_count; i++) {
        if (!link->receives[i] || link->requests[i] == MPI_REQUEST_NULL)
            continue;
        MPI_Status status;
        int cancelled = 0;
        MPI_Cancel(&link->requests[i]);
        MPI_Wait(&link->requests[i], &status);
        MPI_Test_cancelled(&status, &cancelled);
        link->received += !cancelled;
    }
    for (; link->received < due; link->received++)
        MPI_Recv(link->scratch, PIECE, MPI_DOUBLE, MPI_ANY_SOURCE, MPI_ANY_TAG, link->work,
                 MPI_STATUS_IGNORE);
    for (int i = 0; i < link->request_count; i++)
        MPI_Wait(&link->requests[i], MPI_STATUS_IGNORE);
    link->request_count = 1;
}

void pdm_settle(pdbond_mpi *link, bool failing) {
    if (failing)
        send_notices(link);
    int any = failing;
    MPI_Allreduce(MPI_IN_PLACE, &any, 1, MPI_INT, MPI_MAX, link->control);
    if (!any)
        return;
    link->failed = true;
    finish_reduction(link);
    finish_messages(link);
}

/* A failed callback, or any failure after a notice, may be a mere echo of the cause. */
static void share_cause(pdbond_mpi *link) {
    const int32_t status = link->outcome.status;
    int best[2] = {status == PDBOND_OK ? 4
                                       : 2 * (status == PDBOND_ERROR_CALLBACK) + link->interrupted,
                   link->rank};
    MPI_Allreduce(MPI_IN_PLACE, best, 1, MPI_2INT, MPI_MINLOC, link->control);
    MPI_Bcast(&link->outcome.status, 1, MPI_INT32_T, best[1], link->control);
    MPI_Bcast(link->outcome.message, MESSAGE_SIZE, MPI_CHAR, best[1], link->control);
    link->agreed = true;
}

pdbond_status pdbond_mpi_agree(pdbond_mpi *link, pdbond_status status, const char *message) {
    PDM_REQUIRE(link);
    if (status != PDBOND_OK && link->outcome.status == PDBOND_OK) {
        if (!message)
            message = unreported && latest.status == (int32_t)status ? latest.message
                                                                     : pdbond_last_error();
        link->outcome.status = status;
        (void)snprintf(link->outcome.message, MESSAGE_SIZE, "%s", message);
    }
    if (!link->failed)
        pdm_settle(link, status != PDBOND_OK);
    if (link->failed && !link->agreed)
        share_cause(link);
    status = pdm_check_link(link);
    unreported = false;
    return status;
}

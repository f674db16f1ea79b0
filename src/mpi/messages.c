/* Messages and reductions. Every wait also watches for the notice of another rank's failure. */
#include "link.h"

#include <limits.h>
#include <stdlib.h>

static bool make_room(pdbond_mpi *link) {
    if (link->request_count < link->request_capacity)
        return true;
    if (link->request_capacity > INT_MAX / 2)
        return false;
    const size_t capacity = 2 * (size_t)link->request_capacity;
    MPI_Request *requests =
        (MPI_Request *)realloc((void *)link->requests, capacity * sizeof(MPI_Request));
    if (!requests)
        return false;
    link->requests = requests;
    bool *receives = realloc(link->receives, capacity * sizeof *receives);
    if (!receives)
        return false;
    link->receives = receives;
    link->request_capacity = (int)capacity;
    return true;
}

static int64_t piece_of(int64_t left) {
    return left < PIECE ? left : PIECE;
}

int pdm_post(void *context, int32_t sending, int32_t peer, int64_t count, double *values) {
    pdbond_mpi *link = context;
    for (int64_t done = 0; done < count && !link->failed; done += PIECE) {
        if (!make_room(link)) {
            link->outcome = (pdm_outcome){PDBOND_ERROR_MEMORY, "not enough memory for a message"};
            pdm_settle(link, true);
            break;
        }
        const int length = (int)piece_of(count - done);
        link->receives[link->request_count] = !sending;
        MPI_Request *request = &link->requests[link->request_count++];
        link->sent[peer] += sending != 0;
        if (sending)
            MPI_Isend(values + done, length, MPI_DOUBLE, peer, TAG_VALUES, link->work, request);
        else
            MPI_Irecv(values + done, length, MPI_DOUBLE, peer, TAG_VALUES, link->work, request);
    }
    return link->failed;
}

/* Whether the request completed. If a notice came first, the failure is settled. */
static bool await(pdbond_mpi *link, MPI_Request *request) {
    MPI_Request either[2] = {link->requests[0], *request};
    int index = 0;
    MPI_Waitany(2, either, &index, MPI_STATUS_IGNORE);
    link->requests[0] = either[0];
    *request = either[1];
    if (index == 1)
        return true;
    link->received++;
    link->interrupted = true;
    pdm_settle(link, false);
    return false;
}

int pdm_wait(void *context) {
    pdbond_mpi *link = context;
    for (int i = 1; i < link->request_count && await(link, &link->requests[i]); i++)
        link->received += link->receives[i];
    link->request_count = 1;
    return link->failed;
}

void pdm_start_reduction(pdbond_mpi *link, int64_t form, int64_t *values) {
    const bool sum = form % 2 == PDBOND_REDUCTION_SUM;
    link->reductions++;
    link->latest_form = form;
    MPI_Iallreduce(MPI_IN_PLACE, values, (int)(form / 2), sum ? MPI_UINT64_T : MPI_INT64_T,
                   sum ? MPI_SUM : MPI_MAX, link->work, &link->reducing);
}

int pdm_reduce(void *context, pdbond_reduction reduction, int64_t count, int64_t *values) {
    pdbond_mpi *link = context;
    for (int64_t done = 0; done < count && !link->failed; done += PIECE) {
        pdm_start_reduction(link, 2 * piece_of(count - done) + reduction, values + done);
        await(link, &link->reducing);
    }
    return link->failed;
}

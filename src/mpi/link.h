/* What the sources of libpdbond-mpi share. */
#ifndef PDBOND_MPI_LINK_H
#define PDBOND_MPI_LINK_H

#include "pdbond_mpi.h"

#include <stdbool.h>

/* Messages and reductions go in pieces. That keeps any count within an int, and lets a rank that
 * has run out of memory take in what is still on its way. */
enum { PIECE = 1 << 16, MESSAGE_SIZE = 2048 };
enum { TAG_VALUES, TAG_NOTICE };

typedef struct {
    int32_t status;
    char message[MESSAGE_SIZE];
} pdm_outcome;

struct pdbond_mpi {
    MPI_Comm work, control; /* A failure abandons the first, and is settled on the second. */
    int rank, size;

    /* The first request awaits the notice of a failure; the others are messages under way. */
    MPI_Request *requests;
    bool *receives;
    int request_count, request_capacity;
    int64_t *sent, received; /* Messages so far: to each rank, and from all. */

    MPI_Request reducing;
    int64_t reductions;  /* Started so far. */
    int64_t latest_form; /* Of the latest: twice its count, plus its pdbond_reduction. */

    bool failed, interrupted, agreed; /* Interrupted: it was another rank's notice that said so. */
    pdm_outcome outcome;
    int64_t scratch[PIECE];
};

/* errors.c. Each of these sets pdbond_mpi_last_error() and returns its status. */
pdbond_status pdm_fail(pdbond_status status, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
pdbond_status pdm_relay(pdbond_status library_status);
pdbond_status pdm_check_link(const pdbond_mpi *link);
/* Meets all other ranks and learns whether any has failed. If so, nothing is under way after it. */
void pdm_settle(pdbond_mpi *link, bool failing);

#define PDM_REQUIRE(pointer)                                                                       \
    do {                                                                                           \
        if (!(pointer))                                                                            \
            return pdm_fail(PDBOND_ERROR_ARGUMENT, #pointer ": must not be NULL");                 \
    } while (0)

#define PDM_TRY(call)                                                                              \
    do {                                                                                           \
        const pdbond_status tried = (call);                                                        \
        if (tried != PDBOND_OK)                                                                    \
            return tried;                                                                          \
    } while (0)

/* messages.c: the callbacks of a part, whose context is the link. */
int pdm_post(void *context, int32_t sending, int32_t peer, int64_t count, double *values);
int pdm_wait(void *context);
int pdm_reduce(void *context, pdbond_reduction reduction, int64_t count, int64_t *values);
void pdm_start_reduction(pdbond_mpi *link, int64_t form, int64_t *values);

#endif

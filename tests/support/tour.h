/* A small but whole run through the library, from the grid to checkpoints, with hooks around each
 * call. It is free of cmocka, so that it can run on any thread. */
#ifndef TESTS_TOUR_H
#define TESTS_TOUR_H

#include <stdbool.h>

#include "ranks.h"

enum tour_nodes { TOUR_LATTICE, TOUR_CLOUD, TOUR_RECOGNISED, TOUR_MESH };

struct tour_plan {
    const char *name;
    int dimension;
    enum tour_nodes nodes;
    pdbond_influence influence;
    pdbond_quadrature quadrature;
    pdbond_surface_correction correction; /* any but none comes with the discrete calibration */
    pdbond_kinematics kinematics;
    bool composite, part, griffith;
    bool solid;   /* with a Poisson's ratio, a temperature and softening */
    bool statics; /* a shorter tour, on which quasi-static steps pull the body apart */
    bool large;   /* a static body that needs several coarse levels, and stays whole */
    pdbond_breaking breaking;
};

enum { TOUR_PLAN_COUNT = 17 };
extern const struct tour_plan TOUR_PLANS[TOUR_PLAN_COUNT];

struct tour {
    struct tour_plan plan;
    pdbond_kernel kernel;
    int threads;                    /* 0 for one */
    int rows;                       /* of cells; 0 for a few */
    const pdbond_neighbors *shared; /* if set, the bonds of an earlier tour with the same plan */
    bool keep_neighbors;            /* the caller then destroys them */
    struct rank *rank;              /* if set, the body is divided, whatever the plan says */
    const char *path;               /* for the checkpoint, which ranks share; NULL for any */

    /* Either may be NULL. If `after` returns true, the call is made again. */
    void (*before)(void);
    bool (*after)(struct tour *tour, pdbond_status status, const char *call);

    pdbond_neighbors *neighbors;
    uint64_t digest; /* of all that was read, state hashes included */
    int64_t breaks;
    char failure[1024]; /* empty if all went well */
};

void take_tour(struct tour *tour);

#endif

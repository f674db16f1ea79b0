/* The library's four handles for a problem. Free of cmocka, so that the benchmark can use it. */
#ifndef TESTS_BODY_H
#define TESTS_BODY_H

#include "problem.h"

struct body {
    pdbond_material *material;
    pdbond_grid *grid;
    pdbond_neighbors *neighbors;
    pdbond_integrator *integrator;
    int dimension;
    int64_t node_count;
};

/* Makes the handles, with loads and initial state, on one thread. The problem must outlive the
 * material if its influence function is custom. Destroy the body after a failure too. */
pdbond_status body_create(const struct problem *problem, struct body *body);
void body_destroy(struct body *body);

/* Parts of body_create(). The last gives a new integrator its step, loads and initial state. */
pdbond_status body_create_material(const struct problem *problem, pdbond_material **made);
pdbond_status body_create_lattice(const struct problem *problem, pdbond_grid **grid);
/* Given the grid, makes the material and the notched neighbor set. */
pdbond_status body_bond(const struct problem *problem, struct body *body);
pdbond_status body_start(const struct problem *problem, const struct body *body);

/* Adds one of a problem's notches to a neighbor set. */
pdbond_status body_add_notch(pdbond_neighbors *neighbors, int dimension, const struct notch *notch);

#endif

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

    /* From body_create(), as the problem gives them and not as the library does. */
    double *positions;        /* [node][axis] */
    double *volumes, *masses; /* with the thickness */

    struct plain *plain; /* NULL, or a plain bond list that the body owns */
};

/* Makes the handles, with loads and initial state, on one thread. The problem must outlive the
 * body if it has a custom influence function or a temperature. Destroy the body after a failure
 * too. */
pdbond_status body_create(const struct problem *problem, struct body *body);
void body_destroy(struct body *body);

/* The four stages of body_create(), for a caller that acts between them. */
pdbond_status body_create_grid(const struct problem *problem, pdbond_grid **grid);
/* Given the grid and the dimension, makes the material and the notched neighbor set. */
pdbond_status body_bond(const struct problem *problem, struct body *body);
pdbond_status body_create_integrator(const struct problem *problem, struct body *body);
/* Gives a new integrator its step, loads and initial state. */
pdbond_status body_start(const struct problem *problem, const struct body *body);
/* The part of that which has the problem give the temperature, if it has one. */
pdbond_status body_heat(const struct problem *problem, const struct body *body);

pdbond_status body_create_material(const struct problem *problem, pdbond_material **made);
/* The lattice of the problem's cells, even if it has points. */
pdbond_status body_create_lattice(const struct problem *problem, pdbond_grid **grid);
/* Adds one of a problem's notches to a neighbor set. */
pdbond_status body_add_notch(pdbond_neighbors *neighbors, int dimension, const struct notch *notch);

#endif

/* An integrator with all that a deck asks of it, ready at step 0. */
#ifndef CLI_MODEL_SIMULATION_H
#define CLI_MODEL_SIMULATION_H

#include "model/body.h"

/* How to compute; it has no effect on results. */
typedef struct execution {
    pdbond_kernel kernel;
    int threads; /* 0 for the library's choice. */
} execution;

/* Starts zeroed, and is released after a failure too. It borrows the first three. */
typedef struct simulation {
    const deck *deck;
    const body *body;
    const pdbond_material *material;
    pdbond_integrator *integrator;
    struct load_function *load_functions;
    arena memory;
    int64_t steps; /* To take in all. */
    double time_step, stable_time_step;
} simulation;

/* Loads that vary with time report to the same failure later on, so it must outlast them. */
bool simulation_build(const deck *d, const body *b, const pdbond_material *material, execution how,
                      simulation *s, failure *f);
void simulation_release(simulation *s);

#endif

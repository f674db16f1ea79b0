/* An integrator with all that a deck asks of it, ready at step 0. */
#ifndef IO_MODEL_SIMULATION_H
#define IO_MODEL_SIMULATION_H

#include "model/constants.h"
#include "model/material.h"
#include "model/readings.h"

/* How to compute; it has no effect on results. */
typedef struct execution {
    pdbond_kernel kernel;
    int threads;    /* 0 for the library's choice. */
    bool from_host; /* Whether the threads are an argument of a call, and not a flag. */
} execution;

/* A named load, constraint or impactor. Its force is the sum over some conditions. */
typedef struct gauge {
    const char *name;
    int count;
    int64_t conditions[3];
} gauge;

bool gauge_force(pdbond_integrator *integrator, const gauge *g, double force[3], failure *f);

/* Starts zeroed, and is released after a failure too. It borrows the first three. */
typedef struct simulation {
    const deck *deck;
    const body *body;
    const material_list *materials;
    pdbond_integrator *integrator;
    struct condition_function *condition_functions;
    struct temperature_field *temperature;
    arena memory;
    int64_t *material_nodes;           /* A count for each material. */
    effective_constants *effective;    /* Likewise. */
    trail *trail;                      /* If set, it gets what simulation_read() gives. */
    int64_t bond_count, notched_count; /* Of the whole body. */
    gauge *gauges;
    int64_t gauge_count;
    struct node_list *probes;           /* The nodes of each of the deck's. */
    int64_t steps;                      /* To take in all; in a static run, the increments. */
    double time_step, stable_time_step; /* NaN in a static run. */
    int64_t max_iterations, iterations; /* Of a static run: for one equilibrium, and so far. */
    bool parted;                        /* The body has parted, so that increment was the last. */
    bool awaits_preload;
    double peak_stretch_ratio; /* The largest in the history so far. */
    readings unloaded;         /* Step 0 of a static run. */
} simulation;

/* Loads that vary with time report to the same failure later on, so it must outlast them. */
bool simulation_build(const deck *d, const body *b, const material_list *materials, execution how,
                      simulation *s, failure *f);
void simulation_release(simulation *s);

/* Finds the steps of a dynamic run from the time step in use, which a checkpoint can change. */
bool simulation_count_steps(simulation *s, failure *f);

/* Tells the integrator how a static deck takes its increments. Building has done so once. */
bool simulation_set_increments(simulation *s, failure *f);

/* Brings a dynamic run that awaits its preload to step 0. */
bool simulation_preload(simulation *s, failure *f);
/* Takes some steps or increments; fewer if the body parts. */
bool simulation_advance(simulation *s, int64_t count, failure *f);
/* Whether this is a static run at step 0, or awaits a preload. Its loads are then set but out of
 * equilibrium, so the output shows the body as it was before them. */
bool simulation_awaits_equilibrium(const simulation *s);
/* These two give the unloaded body's values while it awaits equilibrium. */
bool simulation_read(const simulation *s, readings *r, failure *f);
bool simulation_force(const simulation *s, const gauge *g, double force[3], failure *f);

/* Fills in the toughness of each material's effective constants. */
void simulation_measure_toughness(const simulation *s);

enum { ADVICE_ROOM = 768 };
/* Whether there is advice on a material's effective constants. If not, the text is empty. */
bool simulation_advise(const simulation *s, int64_t material, char advice[ADVICE_ROOM]);

#endif

/* The part of a problem that never changes. Several simulations can share one. */
#ifndef IO_MODEL_BODY_H
#define IO_MODEL_BODY_H

#include "deck/deck.h"
#include "mesh/containers.h"
#include "mesh/mesh.h"

/* Starts zeroed, and is released after a failure too. */
typedef struct body {
    pdbond_grid *grid;
    pdbond_neighbors *neighbors;
    int dimension;
    int64_t node_count; /* In the grid, which on several ranks is a part with its ghosts. */
    int64_t whole_node_count;
    double min[3], max[3], spacing[3];
    bool lattice, meshed;   /* A finite-element mesh may be a lattice too. */
    const char **set_names; /* Ends with NULL; itself NULL without a grid file. */
    mesh_set *sets;         /* In global ids. */
    mesh_faces *set_faces;  /* For each set. */
    int64_t set_count;
    named_lists set_index; /* In the order of sets, without members. */
    arena memory;
} body;

bool body_build(const deck *d, body *b, failure *f);
/* Its first half: the whole grid and its sets, from the deck's dimension, thickness and grid. */
bool body_build_grid(const deck *d, body *b, failure *f);
void body_release(body *b);

/* The grid's node with this global id, or -1 if it holds none. */
int64_t body_find_node(const body *b, int64_t id);
bool grid_owns(const pdbond_grid *grid, int64_t node);
bool body_owns(const body *b, int64_t node);
int64_t body_global_id(const body *b, int64_t node);

#endif

/* The way from the state before a static increment to the conditions at its end.
 *
 * It is straight: at a fraction of it, the constrained components, the impactors and the
 * temperature have gone that share of their way, and that share of the forces that were out of
 * balance at the start acts. So the start is an equilibrium, whatever has been done to the loads or
 * the body since the last. */
#ifndef PDB_PATH_H
#define PDB_PATH_H

#include "solvers/vectors.h"

typedef struct {
    pdb_system *system;
    double start_time, end_time;
    double fraction;
    double (*ends)[2];           /* of each constrained component */
    pdb_rigid_motion *impactors; /* at the start */
    double *imbalance;           /* under the new loads at the start; 0 where constrained */
    double load;                 /* the norm of the new loads */
    bool moves_constraints;      /* anywhere in the whole body */

    /* If the temperature changes anywhere: that of each slot at the start, at the end and between,
     * and the norm of the forces that the change makes. */
    double *temperatures, thermal_load;
} pdb_path;

/* The first notes where things are. The second evaluates the conditions, and puts the state at the
 * new time and the start of the path. The caller frees the path even if they fail. */
pdbond_status pdb_path_create(pdb_system *system, pdb_path *path);
pdbond_status pdb_path_lead_to(pdb_path *path, double time);
void pdb_path_free(pdb_path *path);

/* Moves the constrained components and the impactors, and sets the temperature. */
void pdb_path_go(pdb_path *path, double fraction);
double pdb_path_time(const pdb_path *path);

/* Sets the constrained components of `motion` to their move over a share of the path. */
void pdb_path_constrained_move(const pdb_path *path, double share, double *motion);

/* Sets `change` to what the temperature does to the bonds' forces over a share of the path. */
void pdb_path_thermal_forces(const pdb_path *path, double share, double *change, double *scratch);

/* Leaves the unbalanced forces in f, with 0 where constrained, and gives the reactions' norm. Bonds
 * soften on trial. */
pdbond_status pdb_path_forces(const pdb_path *path, double *reaction);

/* The largest change that the path makes to any force density, held component or temperature. */
double pdb_path_largest_change(const pdb_path *path);

/* turning.c: by what share the path squeezes grips that turn, or 0 if too little to matter. */
double pdb_path_squeeze(const pdb_path *path);

/* The present loads times the displacements. */
double pdb_path_load_work(const pdb_path *path);

/* The size of the present loads: along each axis, the larger of their totals in the two directions.
 * So two opposite pulls count once. It overwrites f. */
double pdb_path_load(const pdb_path *path);

#endif

/* Changes of temperature, from a field or from a function of time, and the work that they do.
 *
 * That work is the change in each node's thermal strain times minus its virial, by the trapezoid
 * rule, which is exact at a fixed displacement. */
#ifndef PDB_HEATING_H
#define PDB_HEATING_H

#include "forces/forces.h"
#include "pdbond/conditions.h"

typedef struct {
    pdb_forces *forces;
    pdbond_values_fn function; /* or NULL */
    void *context;
    double *positions; /* for the function, followed by room for its values */

    /* By slot, made at the first use. */
    double *next;   /* the temperature to come */
    double *change; /* in the thermal strain, times the volume */
    double *virial;
} pdb_heating;

void pdb_heating_free(pdb_heating *heating);

/* These act at once. The values go by node. If they fail, nothing has changed. */
pdbond_status pdb_heating_set_values(pdb_heating *heating, const double *values);
pdbond_status pdb_heating_set_function(pdb_heating *heating, pdbond_values_fn function,
                                       void *context);

/* Puts the function's values for a time in `next`, if there is a function. */
pdbond_status pdb_heating_evaluate(pdb_heating *heating, double time);

/* A time step calls these before and after it finds the forces, if there is a function. The first
 * makes `next` the temperature. */
void pdb_heating_begin(pdb_heating *heating);
void pdb_heating_end(pdb_heating *heating);

#endif

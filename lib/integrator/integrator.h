/* The handle. Its functions check their arguments and delegate; no other folder sees it. */
#ifndef PDB_INTEGRATOR_H
#define PDB_INTEGRATOR_H

#include "checkpoint/signature.h"
#include "solvers/solver.h"

struct pdbond_integrator {
    pdb_body body;
    pdb_signature signature;
    pdb_team team;
    pdb_state state;
    pdb_forces forces;
    pdb_conditions conditions;
    pdb_heating heating;
    pdb_contact contact;
    pdb_watch watch;
    pdb_system system;
    pdb_solvers solvers;

    pdb_slot_values nominal_stiffness;
    pdb_snapshot saved;
    double *host_scratch;
    int64_t tangent_size;         /* 0 until it is needed */
    struct pdb_cleanup *cleanups; /* the latest first */
};

/* Whatever changes the state starts with the first, and whatever reads it with the second. */
pdbond_status pdb_settle(pdbond_integrator *self);
pdbond_status pdb_refresh(pdbond_integrator *self);

/* Checks the length of an array with `width` values for each node. */
pdbond_status pdb_check_field_length(const pdbond_integrator *self, int64_t length, int width);

/* Checks an array with a vector for each node. */
pdbond_status pdb_check_vectors(const pdbond_integrator *self, const char *name, int64_t length,
                                const double *values);
pdbond_status pdb_check_later(const pdbond_integrator *self, double time);

/* The displacement or the velocity. */
pdbond_status pdb_check_motion_field(pdbond_field field);

#endif

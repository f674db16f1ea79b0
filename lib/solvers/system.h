/* The equation of motion, rho u'' = f: the state, and all that adds to f. Every solver works on it.
 */
#ifndef PDB_SYSTEM_H
#define PDB_SYSTEM_H

#include "conditions/conditions.h"
#include "conditions/heating.h"
#include "contact/contact.h"
#include "diagnostics/diagnostics.h"
#include "pdbond/host.h"
#include "results/results.h"

typedef struct {
    pdb_state *state;
    pdb_team *team;
    pdb_forces *forces;
    pdb_conditions *conditions;
    pdb_heating *heating;
    pdb_contact *contact;
    pdb_watch *watch;

    double chosen_step, damping; /* 0 by default */
    double stiffest_ratio;       /* the largest lambda / rho of the bonds; negative until needed */
    pdbond_breaking breaking;    /* in static steps */
    bool keep_parted;
    double largest_fall; /* in a bond's integrity, at the last PDB_PASS_SOFTEN */

    struct {
        pdbond_monitor_fn function;
        void *context;
        int64_t interval;
    } monitor;
    bool in_callback;   /* one that may not use the integrator */
    bool test_unlogged; /* a test of the present state failed before its breaks were logged */
} pdb_system;

/* system.c */

/* Refuses a call from a callback. */
pdbond_status pdb_check_idle(const pdb_system *system);

/* The same, and logs what a test has left unlogged. */
pdbond_status pdb_system_settle(pdb_system *system);

/* Calls the callbacks of the conditions for a time. */
pdbond_status pdb_system_evaluate(pdb_system *system, double time);

/* The same for the end of a step, where the temperature's function is called too. */
pdbond_status pdb_evaluate_step(pdb_system *system, double time);

/* Sets f from the displacements and the conditions as last evaluated. */
pdbond_status pdb_find_forces(pdb_system *system, pdb_pass pass);

/* Brings f up to date, if it is not. */
pdbond_status pdb_system_refresh(pdb_system *system);

/* Imposes the constraints as last evaluated, and breaks the bonds that are past their threshold. */
pdbond_status pdb_test_state(pdb_system *system);

/* Calls the monitor if a count of steps or iterations has come to its interval. */
pdbond_status pdb_tell_monitor(pdb_system *system, int64_t count);

/* stability.c */
pdbond_status pdb_stable_step(pdb_system *system, double *step);
pdbond_status pdb_step_in_use(pdb_system *system, double *step, double *stable);
void pdb_warn_if_unstable(pdb_system *system);
pdbond_status pdb_check_diverged(pdb_system *system);

/* snapshot.c: what each module keeps of itself. The caller frees one even if taking it fails. */
typedef struct {
    pdb_state_copy state;
    pdb_rigid_motion *impactors;
    int64_t impactor_count;
} pdb_snapshot;

pdbond_status pdb_snapshot_take(const pdb_system *system, pdb_snapshot *snapshot);
void pdb_snapshot_free(pdb_snapshot *snapshot);

/* If it fails, nothing has changed. It cannot fail for a snapshot that was taken of this system. */
pdbond_status pdb_snapshot_restore(pdb_system *system, const pdb_snapshot *snapshot);

#endif

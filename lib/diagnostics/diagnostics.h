/* Warnings that the model cannot give what was asked. Each is given once, and is the same for any
 * threads and parts. Nothing here changes the state, and every function communicates. */
#ifndef PDB_DIAGNOSTICS_H
#define PDB_DIAGNOSTICS_H

#include "conditions/conditions.h"
#include "contact/contact.h"
#include "diagnostics/overlap.h"
#include "forces/forces.h"

/* A run of time steps is examined at multiples of this many. */
enum { PDB_WATCH_INTERVAL = 16 };

/* What is watched as the state changes. It starts with the first three set, and the rest zero. */
typedef struct {
    const pdb_forces *forces;
    const pdb_conditions *conditions;
    const pdb_contact *contact;
    pdb_overlap_watch overlap;
    bool rotation_reported, wedging_reported, first_breaks_judged, first_breaks_reported;
} pdb_watch;

/* How a state was reached, which tells how much time its examination may take. */
typedef enum { PDB_AFTER_TIME_STEP, PDB_AFTER_COMMIT, PDB_AFTER_EQUILIBRIUM } pdb_occasion;

/* watch.c. If memory runs out, the next call looks again. */
pdbond_status pdb_watch_state(pdb_watch *watch, pdb_occasion occasion);
void pdb_watch_free(pdb_watch *watch);

/* rotation.c and first_breaks.c. They set the flag if they warn. */
pdbond_status pdb_check_rotation(const pdb_forces *forces, bool *reported);
pdbond_status pdb_check_first_breaks(const pdb_conditions *conditions, bool *reported);

/* cooling.c, for a body that expands and has contact pairs. */
bool pdb_warn_if_wedged(const pdb_contact *contact);

/* spacing.c and thinness.c: whether the horizon suits the grid, the body and its materials. */
bool pdb_warn_if_coarse(const pdb_layout *layout);
pdbond_status pdb_warn_if_thin(const pdb_composition *composition);

/* stiffness.c: the C_1111 that each slot's material should have. The caller frees its values. */
pdbond_status pdb_nominal_stiffness(const pdb_composition *composition, pdb_slot_values *nominal);
pdbond_status pdb_get_stiffness_ratios(const pdb_forces *forces, pdb_slot_values nominal,
                                       double *values);

#endif

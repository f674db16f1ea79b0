/* All that changes with time: plain data, and the one record of what is up to date. */
#ifndef PDB_STATE_H
#define PDB_STATE_H

#include "constants/body.h"
#include "state/log.h"
#include "state/softened.h"

/* The numbers that depend on the path taken. */
typedef struct {
    int64_t step;
    double time;
    double time_step; /* since the origin; time is not a running sum, which would drift */
    int64_t origin_step;
    double origin_time;
    int64_t broken; /* in the whole body */
    double released, work, damped;
    double peak_force; /* the largest at any equilibrium: the scale of static residuals */
    bool tested; /* whether the bonds have had their test at this stretch and these thresholds */
} pdb_history;

typedef enum {
    PDB_FORCES_STALE,   /* f, the power and the kinetic energy are out of date */
    PDB_FORCES_CURRENT, /* they are not, but constraints are yet to be imposed and bonds tested */
    PDB_FORCES_TESTED
} pdb_forces_known;

/* What has been derived from the state, and whether it still holds. Only known.c writes here. */
typedef struct {
    pdb_forces_known forces;
    double power, kinetic_energy; /* the first is the loads' rate of work */
    bool strain;
    double strain_energy, largest_ratio;
    bool energy_budget; /* whether all energy since it was opened has come in as counted work */
} pdb_known;

/* By slot, and NULL unless the body expands. */
typedef struct {
    double *temperature, *half_strain;
    double *earlier; /* the temperature at the end of the last step, if it has been set since */
    bool set_since;
} pdb_heat;

typedef struct {
    const pdb_body *body;
    const pdb_layout *layout;
    pdb_motion motion;
    uint64_t *intact;      /* bonds */
    uint64_t *no_fail;     /* slots */
    pdb_softened softened; /* empty unless the body softens */
    pdb_heat heat;
    pdb_log log;
    pdb_history history;
    int64_t diverged_at;       /* the step, or 0 */
    int64_t threshold_edition; /* rises at each change in what breaks a bond */
    pdb_known known;
} pdb_state;

/* known.c. Whoever changes anything that results depend on calls one of the first five. */

/* The forces have changed: a load's values, or damping. */
void pdb_note_new_forcing(pdb_state *state);

/* The bonds need a new test: the displacement or the temperature has changed, or the caller has
 * broken some. */
void pdb_note_untested(pdb_state *state);
/* So do they after a new no-fail zone, strength factor or failure rule, which outlasts a rollback.
 */
void pdb_note_new_thresholds(pdb_state *state);

/* Energy may have come or gone that the ledger does not count: the motion was set or restored, or
 * constraints or contact have changed. */
void pdb_note_jump(pdb_state *state);

/* A time step has begun. It keeps the forces up to date itself. */
void pdb_note_step(pdb_state *state);

void pdb_note_forces(pdb_state *state, pdb_forces_known forces, double power,
                     double kinetic_energy);
void pdb_note_strain(pdb_state *state, double energy, double largest_ratio);
void pdb_note_energy_budget(pdb_state *state, bool open);

/* state.c. The caller frees the state even if making it fails. */
pdbond_status pdb_state_check_memory(const pdb_composition *composition);
pdbond_status pdb_state_create(const pdb_body *body, pdb_state *state);
void pdb_state_free(pdb_state *state);

/* The length of an array of vectors, [axis][stride]. */
static inline int64_t pdb_vector_length(const pdb_state *state) {
    return state->motion.dimension * state->motion.stride;
}

static inline double *pdb_new_vectors(const pdb_state *state) {
    return PDB_NEW(double, pdb_vector_length(state));
}

/* Where a slot's node is now. */
static inline void pdb_present_position(const pdb_state *state, int64_t slot, double x[3]) {
    pdb_slot_position(state->layout, slot, x);
    for (int axis = 0; axis < state->motion.dimension && axis < 3; axis++)
        x[axis] += state->motion.u[axis * state->motion.stride + slot];
}

/* A bond's spring in tension, for a preconditioner: it keeps a little of one that is spent. */
static inline double pdb_softened_spring(const pdb_state *state, const pdb_link *link) {
    const double integrity = pdb_integrity(&state->softened, link->entry);
    return pdb_link_spring(state->body, link) * PDB_MAX(integrity, 1e-3);
}

/* Between the caller's arrays, [node][width], and arrays of vectors. The first copies `count` axes
 * to the first columns of `values`. */
void pdb_export(const pdb_state *state, const double *from, int count, double *values, int width);
void pdb_import(const pdb_state *state, const double *values, double *to);

void pdb_set_displacement(pdb_state *state, const double *values);
void pdb_set_velocity(pdb_state *state, const double *values);
void pdb_set_no_fail(pdb_state *state, const uint64_t *slots);

/* Gives a range of slots the temperatures that an array has for them. */
void pdb_set_temperature(pdb_state *state, const double *values, int64_t begin, int64_t end);

/* A static step starts from the temperature at which the present displacement was found. The first
 * keeps that before the caller changes it, and the second gives it. */
void pdb_keep_earlier_temperature(pdb_state *state);
static inline const double *pdb_earlier_temperature(const pdb_state *state) {
    return state->heat.set_since ? state->heat.earlier : state->heat.temperature;
}

/* Starts a step that is not one of time integration. */
void pdb_jump_to_time(pdb_state *state, double time);

/* copy.c. The caller frees a copy even if making it fails. */
typedef struct {
    pdb_history history;
    int64_t threshold_edition; /* that history.tested holds for */
    double *motion;            /* u and v */
    pdb_break *breaks;
    int64_t break_count;
    double *temperatures; /* the present and the earlier */
    pdb_softened_bond *softened;
    int64_t softened_count;
} pdb_state_copy;

pdbond_status pdb_state_save(const pdb_state *state, pdb_state_copy *copy);
void pdb_state_copy_free(pdb_state_copy *copy);

/* If it fails, nothing has changed. It cannot fail for a copy that was made of this state. */
pdbond_status pdb_state_restore(pdb_state *state, const pdb_state_copy *copy);

#endif

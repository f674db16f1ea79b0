/* The state of an integrator, and what its files call in one another. */
#ifndef PDB_INTEGRATOR_H
#define PDB_INTEGRATOR_H

#include "integrator/conditions.h"
#include "integrator/contact.h"
#include "law/law.h"
#include "neighbors/neighbors.h"
#include "pdbond/bonds.h"
#include "pdbond/host.h"

typedef struct {
    int64_t step;
    double time;
    int64_t nodes[2]; /* rising */
    double length, stretch;
} pdb_break;

typedef struct {
    pdb_break *items; /* by step, then by nodes */
    int64_t count, capacity;
    const pdb_break **by_nodes; /* made on demand, and dropped at any change */
} pdb_log;

/* What the threads add up during a step. Every step needs those before PDB_KINETIC. */
enum {
    PDB_POWER,
    PDB_NOT_FINITE,
    PDB_KINETIC,
    PDB_HELD_WORK,
    PDB_HELD_BEFORE,
    PDB_HELD_AFTER,
    PDB_SUMS
};

/* The slots that one thread writes, and its results. */
typedef struct {
    _Alignas(64) int64_t begin, end;
    pdb_sum sums[PDB_SUMS];
    double largest[PDB_MOST_MAXIMA];
    int64_t swept, drifted; /* how far the step has come */
    double seconds, busy;   /* of work, in this run of the team and since the last balancing */
    int64_t next_begin;
} pdb_share;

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
} pdb_history;

/* A copy of the state. */
typedef struct {
    pdb_history history;
    double *motion;         /* u and v */
    double (*impactors)[6]; /* position and velocity, by condition */
    int64_t condition_count;
    pdb_break *breaks;
    int64_t break_count;
} pdb_snapshot;

/* What tells the materials from others. Derived numbers are kept apart from the hash, so that they
 * can be compared with a tolerance. */
enum { PDB_KIND_CONSTANTS = 6 };

typedef struct {
    uint64_t settings, nodes; /* the second is a sum over the owned nodes */
    int64_t count;
    double *constants;
} pdb_signature;

/* What is left of a step or a refresh that ran out of memory; the next call takes it up. */
typedef enum {
    PDB_NOTHING_LEFT,
    PDB_TEST_LEFT, /* to log the breaks that a test of the present state found */
    PDB_LOG_LEFT,  /* to log those of a step */
    PDB_KICK_LEFT  /* that, and then contact and the second half kick */
} pdb_left;

typedef enum {
    PDB_STALE,   /* f, the power and the kinetic energy are out of date */
    PDB_CURRENT, /* they are not, but the constraints are yet to be imposed and the bonds tested */
    PDB_TESTED
} pdb_knowledge;

struct pdbond_integrator {
    const pdb_layout *layout;
    const pdb_uncut *uncut;
    pdb_law law;
    pdb_signature signature;
    double thickness, stiffest_modulus, lightest_density;
    double stiffest_ratio; /* the largest lambda / rho of the bonds; negative until needed */

    pdbond_kernel kernel_name;
    const pdb_kernel *kernel;
    int thread_count, share_count; /* in a part, one more share may wait for the ghosts */
    pdb_share *shares;
    double time_lost, alone_until; /* on threads that the machine keeps waiting */

    pdb_motion motion;
    pdb_sweep sweep; /* of a step; other passes start from a copy */
    uint64_t *intact, *no_fail;
    pdb_log log;
    pdb_history history;
    double chosen_step, damping; /* 0 by default */

    pdb_conditions conditions;
    pdb_contact contact;
    pdb_snapshot saved;
    double *host_scratch;
    struct {
        pdbond_monitor_fn function;
        void *context;
        int64_t interval;
    } monitor;
    bool in_callback;

    pdb_knowledge knowledge;
    double power, kinetic;
    struct {
        bool known;
        double energy, largest_ratio;
    } strain;
    struct {
        bool known;
        double initial, work_before, most_work;
    } budget; /* the energy that a stable run can have */
    pdb_left left;
    int64_t diverged_at; /* 0 if it has not */
};

/* shares.c. The boundaries may move here, so no step may be under way. */
void pdb_balance_shares(pdbond_integrator *self);

/* team.c */
typedef void (*pdb_share_fn)(pdbond_integrator *self, pdb_share *share, void *context);

/* Runs `first` on every share, waits, and then runs `second`. Either may be NULL. */
void pdb_team_run(pdbond_integrator *self, pdb_share_fn first, pdb_share_fn second, void *context);

/* These gather the first, or the first few, of the shares' results, and reset them. */
double pdb_team_sum(pdbond_integrator *self);
double pdb_team_largest(pdbond_integrator *self);
void pdb_team_sums(pdbond_integrator *self, int count, double *values);
void pdb_team_maxima(pdbond_integrator *self, int count, double *values);

/* passes.c */
double *pdb_new_vectors(const pdbond_integrator *self);
void pdb_publish(const pdb_sweep *sweep, int64_t begin, int64_t end);
void pdb_sweep_incoming(const pdbond_integrator *self, const pdb_sweep *sweep,
                        const pdb_share *share);

/* Ends the exchange that pdb_post_ghosts() began for a sweep's displacements. */
void pdb_receive_ghosts(const pdbond_integrator *self, const pdb_sweep *sweep);

/* Fills sweep->out, and returns what the kernel does. */
double pdb_run_sweep(pdbond_integrator *self, const pdb_sweep *sweep);
double pdb_run_pass(pdbond_integrator *self, pdb_pass pass, double *out);

/* The integral over the body of one array of slots. */
double pdb_integrate(pdbond_integrator *self, const double *values);

/* step.c. Whatever changes the state starts with pdb_complete(). */
pdbond_status pdb_complete(pdbond_integrator *self);

pdbond_status pdb_check_diverged(pdbond_integrator *self);
pdbond_status pdb_check_later(const pdbond_integrator *integrator, double time);

/* How far a slot moved in the step that is being completed. */
double pdb_last_move(const pdbond_integrator *self, int64_t slot, int axis);

/* refresh.c. Whatever reads the state starts with pdb_refresh(). */
pdbond_status pdb_refresh(pdbond_integrator *self);

/* Imposes the constraints as last evaluated, and breaks the bonds that are past their threshold. */
pdbond_status pdb_test_state(pdbond_integrator *self);

/* Sets f from the displacements and the conditions as last evaluated. */
pdbond_status pdb_find_forces(pdbond_integrator *self, pdb_pass pass);

/* stability.c */
pdbond_status pdb_stable_step(pdbond_integrator *self, double *step);
pdbond_status pdb_step_in_use(pdbond_integrator *self, double *step, double *stable);
void pdb_warn_if_unstable(pdbond_integrator *self);

/* Puts lambda of each slot, contact included, in the first axis of `out`. */
pdbond_status pdb_node_stiffness(pdbond_integrator *self, double *out);

/* log.c */
pdbond_status pdb_commit_breaks(pdbond_integrator *self);

/* Makes these the broken bonds, and heals the others. If it fails, nothing has changed. */
pdbond_status pdb_replace_log(pdbond_integrator *self, int64_t count, const pdb_break *breaks);
int pdb_compare_breaks(const void *first, const void *second);

/* snapshot.c. The caller frees a snapshot even if making it fails. */
pdbond_status pdb_snapshot_allocate(const pdbond_integrator *self, pdb_snapshot *snapshot);
pdbond_status pdb_snapshot_take(const pdbond_integrator *self, pdb_snapshot *snapshot);
void pdb_snapshot_free(pdb_snapshot *snapshot);

/* This cannot fail for a snapshot that was taken of this integrator. */
pdbond_status pdb_snapshot_restore(pdbond_integrator *self, const pdb_snapshot *snapshot);

/* host.c. Calls the monitor if a count of steps or iterations has come to its interval. */
pdbond_status pdb_tell_monitor(pdbond_integrator *self, int64_t count);

/* hash.c */
pdbond_status pdb_sign_materials(const pdb_body *body, pdb_signature *signature);

/* Hashes of the whole body's nodes, its bonds and its materials. */
void pdb_identify(const pdbond_integrator *self, uint64_t hashes[3]);

/* bonds.c */
double pdb_link_stretch(const pdbond_integrator *self, const pdb_link *link, double *length);

/* The force between a bond's ends for each unit of elongation. */
double pdb_link_spring(const pdbond_integrator *self, const pdb_link *link);

/* damage.c */
pdbond_status pdb_get_damage(pdbond_integrator *self, bool with_notches, double *values);

/* ledger.c */
double pdb_kinetic_energy(pdbond_integrator *self);
pdbond_status pdb_strain_energy(pdbond_integrator *self, double *energy, double *largest_ratio);

#endif

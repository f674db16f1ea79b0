/* Finding the equilibria along a path, with no bond breaking; they soften on trial. While this is
 * in use, the state's f holds the unbalanced forces and its v the step that is being found. */
#ifndef PDB_NEWTON_H
#define PDB_NEWTON_H

#include "multilevel/preconditioner.h"
#include "solvers/path.h"

typedef struct {
    pdb_system *system;
    pdb_path path;
    double tolerance;
    int64_t most_iterations;
    int64_t iterations, spent, substeps; /* in all, and on the present equilibrium */

    double residual, force; /* the norm of the unbalanced forces, and what it is compared with */
    double floor;           /* what rounding leaves of it */
    double *direction, *product;
    pdb_contact_tangent contact;

    pdb_preconditioner preconditioner;
    struct {
        int64_t broken, iterations;
        uint64_t contact;
        double moved; /* since then */
    } made_at;

    bool cracking; /* bonds have been failing at one load since the increment's anchor */

    /* Of the fall in a bond's integrity on one step along the path. */
    double predicted_fall, most_predicted_fall;
    bool outrun; /* the solve was given up because the fall became too large to trust */
    bool secant; /* the tangent takes softening bonds as they are, and so is never negative */

    bool loose; /* a solve failed because a force drives a piece away */
} pdb_newton;

/* newton.c. A target is the residual to reach; 0 stands for the caller's tolerance. */

/* The first brings the residual up to date, as the others need it and leave it. */
pdbond_status pdb_newton_evaluate(pdb_newton *newton);
pdbond_status pdb_equilibrate(pdb_newton *newton, double target);

/* From an equilibrium, goes to one at a later fraction of the path, or as near as is safe and
 * as `most_predicted_fall` allows. It may end short of an equilibrium, as `outrun`. */
pdbond_status pdb_newton_advance(pdb_newton *newton, double fraction, double target);

/* Makes the present softening last, and breaks the bonds that it has spent. It drops other marks.
 */
pdbond_status pdb_keep_softening(pdb_newton *newton);

/* conjugate.c */

/* Counts a pass over the bonds, and tells the monitor. It fails if they have run out. */
pdbond_status pdb_count_iteration(pdb_newton *newton);
pdbond_status pdb_no_equilibrium(const pdb_newton *newton, const char *cause);

/* Takes the tangent at the present state, and makes the preconditioner anew if that is due. */
pdbond_status pdb_linearize(pdb_newton *newton, bool renew);
bool pdb_preconditioner_is_stale(const pdb_newton *newton);

/* Sets `product` to a motion times each node's own stiffness, and returns its norm. */
double pdb_nodal_forces(const pdb_newton *newton, const double *motion);

/* Sets `product` to the change in the unbalanced forces along a direction, which is -K times it. */
pdbond_status pdb_apply_tangent(pdb_newton *newton, double *direction);

typedef struct {
    double slope;   /* the step times the forces */
    bool unbounded; /* it ends along a direction that has no stiffness, or a negative one */
    bool cut_short; /* before it reached the target */
} pdb_step_found;

/* Solves K v = f, but for the pieces' free motions, until the residual is below a target. It uses
 * up f, whose norm is given. */
pdbond_status pdb_find_step(pdb_newton *newton, double norm, double target, pdb_step_found *found);

/* search.c */

/* A residual that no longer falls, within this factor of the floor, is rounding too. */
#define PDB_NEAR_FLOOR 100.0

double pdb_newton_goal(const pdb_newton *newton, double target);

/* The first moves by a multiple of the step in v, whose longest vector is given. The second moves
 * along it to about where the energy is least, and gives the multiple. */
void pdb_take_step(pdb_newton *newton, double multiple, double longest);
pdbond_status pdb_line_search(pdb_newton *newton, pdb_step_found found, double target,
                              double *taken);

/* rubble.c: takes up to that many steps of a damped motion toward a target. */
pdbond_status pdb_settle_rubble(pdb_newton *newton, double target, int64_t count);

/* reach.c: the largest multiple of the step in v, with the impactors' move over a share of the
 * path, that can take no node through another or through an impactor. Multiples above `wanted` are
 * of no interest. */
double pdb_safe_multiple(const pdb_newton *newton, double longest, double share, double wanted);

/* A piece that has gone this far will meet nothing. */
double pdb_farthest_travel(const pdb_system *system);
double pdb_body_size(const pdb_system *system);

#endif

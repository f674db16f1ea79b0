/* The linear problem of a Newton step, by preconditioned conjugate gradients. */
#include "parallel/exchange.h"
#include "solvers/newton.h"

#include <inttypes.h>

/* A stale preconditioner serves for this many iterations, and for that many in one solve; a new one
 * costs some twenty. Where bonds have broken, a solve that takes far longer has met mechanisms. */
enum { STALE_LIFE = 200, STALE_SOLVE = 40, BROKEN_SOLVE = 100 };

/* Moves, in horizons, after which the bonds may point elsewhere. */
static const double NOTABLE_MOVE = 0.1;

/* A direction has no stiffness if it has less than this share of what the preconditioner expects.
 */
static const double FLAT = 1e-12;

pdbond_status pdb_no_equilibrium(const pdb_newton *newton, const char *cause) {
    return PDB_FAIL(PDBOND_ERROR_NOT_CONVERGED,
                    "no equilibrium at t = %g: after %" PRId64 " iterations the residual is %.3g "
                    "and the tolerance %g; %s",
                    newton->path.end_time, newton->spent,
                    newton->force > 0 ? newton->residual / newton->force : 1, newton->tolerance,
                    cause);
}

pdbond_status pdb_count_iteration(pdb_newton *newton) {
    pdb_system *system = newton->system;
    if (newton->spent == newton->most_iterations)
        return pdb_no_equilibrium(newton, "the iterations ran out, so raise max_iterations");
    newton->spent++;
    system->in_callback = true;
    const pdbond_status told = pdb_tell_monitor(system, ++newton->iterations);
    system->in_callback = false;
    return told;
}

bool pdb_preconditioner_is_stale(const pdb_newton *newton) {
    const pdb_state *state = newton->system->state;
    return newton->made_at.broken != state->history.broken ||
           newton->made_at.contact != newton->contact.signature ||
           newton->made_at.moved > NOTABLE_MOVE * state->layout->horizon;
}

double pdb_nodal_forces(const pdb_newton *newton, const double *motion) {
    pdb_combine_weighted(newton->system, 1, newton->preconditioner.stiffness, motion, 0,
                         newton->product);
    return sqrt(pdb_inner(newton->system, newton->product, newton->product));
}

/* Rounding the displacements leaves forces, and so does rounding the positions in a contact. */
static void raise_floor(pdb_newton *newton) {
    const pdb_system *system = newton->system;
    const pdb_motion *motion = &system->state->motion;
    const pdbond_grid *grid = system->state->layout->grid;
    double floor = 8 * pdb_nodal_forces(newton, motion->u);
    if (pdb_has_contact(system->contact)) {
        pdb_sum square = {0};
        for (int64_t i = 0; i < newton->contact.count; i++) {
            const pdb_contact_spring *spring = &newton->contact.springs[i];
            if (pdb_owns(system->state->layout, spring->slots[0]))
                pdb_sum_add(&square, spring->estimate * spring->estimate /
                                         pdb_value_at(motion->volume, spring->slots[0]));
        }
        floor +=
            fmax(pdb_norm(grid->min), pdb_norm(grid->max)) * sqrt(pdb_whole_sum(grid, &square));
    }
    newton->floor = fmax(newton->floor, DBL_EPSILON * floor);
}

pdbond_status pdb_linearize(pdb_newton *newton, bool renew) {
    const pdb_system *system = newton->system;
    PDB_TRY(pdb_find_contact_tangent(&newton->contact));
    if (renew || !newton->preconditioner.forces ||
        newton->made_at.contact != newton->contact.signature ||
        (pdb_preconditioner_is_stale(newton) &&
         newton->iterations - newton->made_at.iterations > STALE_LIFE)) {
        pdb_preconditioner_free(&newton->preconditioner);
        PDB_TRY(pdb_preconditioner_create(system->forces, system->conditions, &newton->contact,
                                          &newton->preconditioner));
        newton->made_at.broken = system->state->history.broken;
        newton->made_at.iterations = newton->iterations;
        newton->made_at.contact = newton->contact.signature;
        newton->made_at.moved = 0;
    }
    raise_floor(newton);
    return PDBOND_OK;
}

pdbond_status pdb_apply_tangent(pdb_newton *newton, double *direction) {
    const pdb_system *system = newton->system;
    const pdb_layout *layout = system->state->layout;
    PDB_TRY(pdb_count_iteration(newton));
    pdb_exchange(layout->grid, direction, layout->dimension, system->state->motion.stride);
    pdb_run_tangent(system->forces, direction, !newton->secant, newton->product);
    PDB_TRY(pdb_add_contact_tangent(&newton->contact, direction, newton->product));
    pdb_clear_constrained(system, newton->product);
    return pdb_check_link(layout->grid);
}

/* Takes away the forces that only drive free pieces, and returns the norm of the rest. */
static double relieve(const pdb_newton *newton, double *forces, double norm) {
    const pdb_system *system = newton->system;
    if (!newton->preconditioner.pieces.any_free || !(norm > 0))
        return norm;
    pdb_drive_free_pieces(&newton->preconditioner, false, forces, norm, newton->product);
    pdb_combine_weighted(system, -1, newton->preconditioner.stiffness, newton->product, 1, forces);
    pdb_clear_constrained(system, forces);
    return sqrt(pdb_inner(system, forces, forces));
}

/* At a direction without positive stiffness the step goes downhill along it and ends, as in
 * Steihaug's method, so that Newton's steps lead to a stable equilibrium. */
pdbond_status pdb_find_step(pdb_newton *newton, double norm, double target, pdb_step_found *found) {
    const pdb_system *system = newton->system;
    double *rest = system->state->motion.f, *step = system->state->motion.v;
    const int64_t most = pdb_preconditioner_is_stale(newton) ? STALE_SOLVE
                         : system->state->history.broken > 0 ? BROKEN_SOLVE
                                                             : INT64_MAX;
    *found = (pdb_step_found){0};
    pdb_copy_vectors(system, NULL, step);
    norm = relieve(newton, rest, norm);
    double energy = 0, least_energy = 0;
    for (int64_t count = 0; norm > target && isfinite(norm); count++) {
        if (count == most) {
            found->cut_short = true;
            break;
        }
        pdb_precondition(&newton->preconditioner, rest, norm, newton->product);
        const double earlier = energy;
        energy = pdb_inner(system, rest, newton->product);
        if (count == 0) /* for when the norm is held up by forces on free pieces */
            least_energy = 1e-8 * energy * (target / norm) * (target / norm);
        if (!(energy > least_energy && energy > 0))
            break;
        pdb_combine(system, 1, newton->product, count ? energy / earlier : 0, newton->direction);
        pdb_clear_constrained(system, newton->direction);
        PDB_TRY(pdb_apply_tangent(newton, newton->direction));
        const double stiffness = -pdb_inner(system, newton->direction, newton->product);
        found->unbounded = !(stiffness > FLAT * energy);
        const double length = energy / fmax(fabs(stiffness), FLAT * energy);
        pdb_combine(system, length, newton->direction, 1, step);
        found->slope += length * energy;
        if (found->unbounded)
            break;
        pdb_combine(system, length, newton->product, 1, rest);
        norm = sqrt(pdb_inner(system, rest, rest));
    }
    return PDBOND_OK;
}

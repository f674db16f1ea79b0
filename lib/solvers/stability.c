/* The stable time step, sqrt(2 rho / lambda) at the worst node. Here lambda is the largest
 * eigenvalue of the sum of (c omega V / R) n n over a node's bonds, times 1 + gamma if gamma is
 * positive. Breaks and softening only lower it, so it is taken once, from the bonds that are not
 * notched. */
#include "solvers/system.h"

#include <inttypes.h>

static const double DEFAULT_FRACTION = 0.8;

/* Jacobi's method, which needs no function whose last bit differs among C libraries. Shear k joins
 * axes k and k + 1. It stops at Gershgorin's bound, once that is tight. */
static double largest_eigenvalue(double diagonal[3], double shear[3]) {
    for (int turn = 0;; turn++) {
        const double largest = PDB_MAX(PDB_MAX(diagonal[0], diagonal[1]), diagonal[2]);
        const double excess = fabs(shear[0]) + fabs(shear[1]) + fabs(shear[2]);
        if (excess <= 1e-13 * largest || turn == 30)
            return largest + excess;
        const int p = turn % 3, q = (p + 1) % 3, r = (p + 2) % 3;
        if (fabs(shear[p]) <= 1e-14 * largest)
            continue;
        const double theta = (diagonal[q] - diagonal[p]) / (2 * shear[p]);
        const double t = copysign(1, theta) / (fabs(theta) + sqrt(theta * theta + 1));
        const double c = 1 / sqrt(t * t + 1), qr = shear[q], rp = shear[r];
        diagonal[p] -= t * shear[p];
        diagonal[q] += t * shear[p];
        shear[p] = 0;
        shear[r] = c * (rp - t * qr);
        shear[q] = c * (qr + t * rp);
    }
}

/* The sum of (c omega V / R) n n at each slot: its diagonal, and then its shear components. */
typedef struct {
    const pdb_motion *motion;
    double *parts[2];
} tensors;

static void find_eigenvalues(void *context, pdb_thread_range *range) {
    const pdb_motion *motion = ((const tensors *)context)->motion;
    double *const *parts = ((const tensors *)context)->parts;
    const int64_t stride = motion->stride;
    const bool flat = motion->dimension == 2;
    for (int64_t slot = range->begin; slot < range->end; slot++) {
        double *d = parts[0] + slot;
        const double *s = parts[1] + slot;
        double diagonal[3] = {d[0], d[stride], flat ? 0 : d[2 * stride]};
        double shear[3] = {s[0], flat ? 0 : s[stride], flat ? 0 : s[2 * stride]};
        *d = largest_eigenvalue(diagonal, shear);
        const double ratio = *d * pdb_value_at(motion->inverse_density, slot);
        range->largest[0] = PDB_MAX(range->largest[0], ratio);
    }
}

static pdbond_status bond_stiffness(pdb_system *system, double *out) {
    double *parts[2] = {out, pdb_new_vectors(system->state)},
           *at_rest = pdb_new_vectors(system->state);
    const bool ready = parts[1] && at_rest;
    if (ready) {
        pdb_sweep sweep = system->forces->sweep;
        sweep.u = at_rest;
        sweep.intact = system->state->body->uncut->bonds;
        for (int i = 0; i < 2; i++) {
            sweep.pass = i ? PDB_PASS_STIFFNESS_SHEAR : PDB_PASS_STIFFNESS_DIAGONAL;
            sweep.out = parts[i];
            (void)pdb_run_sweep(system->forces, &sweep);
        }
        pdb_team_run(system->team, NULL, find_eigenvalues,
                     &(tensors){&system->state->motion, {parts[0], parts[1]}});
        system->stiffest_ratio =
            pdb_team_largest(system->team) * (1 + system->state->body->largest_gamma);
    }
    pdb_free(parts[1]);
    pdb_free(at_rest);
    return ready ? pdb_check_link(system->state->layout->grid) : PDBOND_ERROR_MEMORY;
}

pdbond_status pdb_stable_step(pdb_system *system, double *step) {
    if (system->stiffest_ratio < 0) {
        double *scratch = pdb_new_vectors(system->state);
        const pdbond_status status =
            scratch ? bond_stiffness(system, scratch) : PDBOND_ERROR_MEMORY;
        pdb_free(scratch);
        PDB_TRY(status);
    }
    const double ratio = system->stiffest_ratio + pdb_contact_rate(system->contact);
    *step = ratio > 0 ? sqrt(2 / ratio) : INFINITY;
    return PDBOND_OK;
}

pdbond_status pdb_step_in_use(pdb_system *system, double *step, double *stable) {
    PDB_TRY(pdb_stable_step(system, stable));
    if (system->chosen_step == 0 && !isnormal(*stable))
        return PDB_FAIL(PDBOND_ERROR_STATE, "time_step: must be set, because the stable step is %g",
                        *stable);
    const double extra = pdb_contact_extra_rate(system->contact, system->stiffest_ratio);
    const double resolved = extra > 0 ? sqrt(2 / (2 / (*stable * *stable) + extra)) : *stable;
    *step = system->chosen_step > 0 ? system->chosen_step : DEFAULT_FRACTION * resolved;
    return PDBOND_OK;
}

void pdb_warn_if_unstable(pdb_system *system) {
    double stable;
    if (system->chosen_step > 0 && pdb_stable_step(system, &stable) == PDBOND_OK &&
        system->chosen_step > stable)
        pdb_warn(PDBOND_WARNING_TIME_STEP,
                 "the time step %g is above the stable step %g, so the run may diverge",
                 system->chosen_step, stable);
}

pdbond_status pdb_check_diverged(pdb_system *system) {
    if (!system->state->diverged_at)
        return PDBOND_OK;
    double stable = NAN;
    (void)pdb_stable_step(system, &stable);
    return PDB_FAIL(PDBOND_ERROR_DIVERGED,
                    "diverged at step %" PRId64 ": the motion grew without bound; the time step is "
                    "%g and the stable one %g",
                    system->state->diverged_at, system->state->history.time_step, stable);
}

/* The stable time step, sqrt(2 rho / lambda) at the worst node. Here lambda is the largest
 * eigenvalue of the sum of (c omega V / R) n n over a node's bonds. Breaks only lower it, so it is
 * taken once, from the bonds that are not notched. */
#include "integrator/integrator.h"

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

static void eigenvalue_share(pdbond_integrator *self, pdb_share *share, void *context) {
    double **parts = context;
    const int64_t stride = self->motion.stride;
    const bool flat = self->motion.dimension == 2;
    for (int64_t slot = share->begin; slot < share->end; slot++) {
        double *d = parts[0] + slot;
        const double *s = parts[1] + slot;
        double diagonal[3] = {d[0], d[stride], flat ? 0 : d[2 * stride]};
        double shear[3] = {s[0], flat ? 0 : s[stride], flat ? 0 : s[2 * stride]};
        *d = largest_eigenvalue(diagonal, shear);
        const double ratio = *d * pdb_value_at(self->motion.inverse_density, slot);
        share->largest[0] = PDB_MAX(share->largest[0], ratio);
    }
}

static pdbond_status bond_stiffness(pdbond_integrator *self, double *out) {
    double *parts[2] = {out, pdb_new_vectors(self)}, *at_rest = pdb_new_vectors(self);
    const bool ready = parts[1] && at_rest;
    if (ready) {
        pdb_sweep sweep = self->sweep;
        sweep.u = at_rest;
        sweep.intact = self->uncut->bonds;
        for (int i = 0; i < 2; i++) {
            sweep.pass = i ? PDB_PASS_STIFFNESS_SHEAR : PDB_PASS_STIFFNESS_DIAGONAL;
            sweep.out = parts[i];
            (void)pdb_run_sweep(self, &sweep);
        }
        pdb_team_run(self, NULL, eigenvalue_share, (void *)parts);
        self->stiffest_ratio = pdb_team_largest(self);
    }
    pdb_free(parts[1]);
    pdb_free(at_rest);
    return ready ? pdb_check_link(self->layout->grid) : PDBOND_ERROR_MEMORY;
}

pdbond_status pdb_node_stiffness(pdbond_integrator *self, double *out) {
    PDB_TRY(bond_stiffness(self, out));
    const double contact = pdb_contact_stiffness(self);
    for (int64_t slot = 0; slot < self->layout->slot_count; slot++)
        out[slot] += contact;
    return PDBOND_OK;
}

pdbond_status pdb_stable_step(pdbond_integrator *self, double *step) {
    if (self->stiffest_ratio < 0) {
        double *scratch = pdb_new_vectors(self);
        const pdbond_status status = scratch ? bond_stiffness(self, scratch) : PDBOND_ERROR_MEMORY;
        pdb_free(scratch);
        PDB_TRY(status);
    }
    const double ratio =
        self->stiffest_ratio + pdb_contact_stiffness(self) / self->lightest_density;
    *step = ratio > 0 ? sqrt(2 / ratio) : INFINITY;
    return PDBOND_OK;
}

pdbond_status pdb_step_in_use(pdbond_integrator *self, double *step, double *stable) {
    PDB_TRY(pdb_stable_step(self, stable));
    if (self->chosen_step == 0 && !isnormal(*stable))
        return PDB_FAIL(PDBOND_ERROR_STATE, "time_step: must be set, because the stable step is %g",
                        *stable);
    *step = self->chosen_step > 0 ? self->chosen_step : DEFAULT_FRACTION * *stable;
    return PDBOND_OK;
}

void pdb_warn_if_unstable(pdbond_integrator *self) {
    double stable;
    if (self->chosen_step > 0 && pdb_stable_step(self, &stable) == PDBOND_OK &&
        self->chosen_step > stable)
        pdb_warn(PDBOND_WARNING_TIME_STEP,
                 "the time step %g is above the stable step %g, so the run may diverge",
                 self->chosen_step, stable);
}

pdbond_status pdbond_integrator_set_time_step(pdbond_integrator *integrator, double time_step) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_positive("time_step", time_step));
    PDB_TRY(pdb_complete(integrator));
    double stable;
    PDB_TRY(pdb_stable_step(integrator, &stable));
    integrator->chosen_step = time_step;
    pdb_warn_if_unstable(integrator);
    return PDBOND_OK;
}

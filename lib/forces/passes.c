/* Whole passes over the bonds, with the ghosts and means that they need. */
#include "forces/forces.h"

/* Gives a sweep the means that it needs, and returns them. Under linear kinematics the tangent
 * needs only their derivatives. */
static pdb_means provide_means(const pdb_forces *forces, pdb_sweep *sweep, bool known) {
    const pdb_means means = sweep->u == forces->sweep.u ? forces->means : forces->trial_means;
    const bool tangent = sweep->pass == PDB_PASS_TANGENT;
    if (!known && !(tangent && sweep->linear))
        pdb_find_means(forces, sweep, PDB_PASS_MEAN, means);
    if (tangent) {
        pdb_find_means(forces, sweep, PDB_PASS_MEAN_CHANGE, forces->mean_changes);
        sweep->solid.half_mean_change = forces->mean_changes.half;
    }
    sweep->solid.half_mean = means.half;
    return means;
}

static double run(const pdb_forces *forces, const pdb_sweep *sweep, bool softens,
                  bool means_known) {
    PDB_ASSERT(sweep->out != sweep->u && (sweep->pass != PDB_PASS_TANGENT || sweep->direction));
    pdb_forces pass = *forces;
    pdb_sweep *own = &pass.sweep;
    *own = *sweep;
    own->in_step = false;
    own->solid.softens &= softens;
    if (sweep->out != forces->sweep.out) /* the virial goes with the state's forces */
        own->solid.virial = NULL;
    if (sweep->pass != PDB_PASS_BREAK) /* only a test has a rule's screening for its thresholds */
        own->constants = &forces->state->body->constants;
    pdb_send_displacements(&pass);
    pdb_receive_displacements(&pass);
    pdb_team_balance(pass.team);
    pdb_means means = {0};
    if (own->solid.half_mean && !pdb_is_extreme_pass(own->pass) &&
        !pdb_is_stiffness_pass(own->pass))
        means = provide_means(forces, own, means_known);
    pdb_sweep_ranges(forces, own);
    if (means.half && own->pass == PDB_PASS_ENERGY)
        pdb_add_mean_energy(own->layout, means, own->out);
    return pdb_has_largest(own) ? pdb_team_largest(pass.team) : 0;
}

double pdb_run_sweep(const pdb_forces *forces, const pdb_sweep *sweep) {
    return run(forces, sweep, sweep->pass == PDB_PASS_BREAK || sweep->pass == PDB_PASS_SOFTEN,
               false);
}

void pdb_run_tangent(const pdb_forces *forces, const double *direction, bool softens, double *out) {
    pdb_sweep sweep = forces->sweep;
    sweep.pass = PDB_PASS_TANGENT;
    sweep.direction = direction;
    sweep.out = out;
    (void)run(forces, &sweep, softens, true);
}

double pdb_run_pass(const pdb_forces *forces, pdb_pass pass, double *out) {
    pdb_sweep sweep = forces->sweep;
    sweep.pass = pass;
    sweep.out = out;
    return pdb_run_sweep(forces, &sweep);
}

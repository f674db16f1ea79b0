/* Static equilibrium by adaptive dynamic relaxation (Underwood, 1983).
 *
 * It is a damped motion with a time step of 1. Each node gets the least mass that keeps it stable,
 * and the damping is near critical for the frequency that Rayleigh's quotient gives of the present
 * velocities. While it runs, the velocities of the state are those of that motion. */
#include "integrator/integrator.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

/* The margin covers the stiffening of bonds in tension. */
static const double MASS_FOR_STIFFNESS = 0.55;

/* Large stretches and crowded contacts can exceed that margin. The squared frequency then nears the
 * stable limit of 4, and all masses are doubled. */
static const double NEARLY_UNSTABLE = 3.8, MOST_WEIGHT = 16;

/* The quotient lies above the lowest frequency, which critical damping would then slow down. */
static const double OF_CRITICAL = 0.8;

typedef struct {
    pdbond_integrator *self;
    double tolerance;
    int64_t most_iterations, iterations;
    pdb_relaxation relaxation;
    pdb_snapshot before;
    double load; /* the norm of the loads */
    double stiffest;
} solver;

static size_t vector_bytes(const pdbond_integrator *self) {
    return (size_t)(self->motion.dimension * self->motion.stride) * sizeof(double);
}

static void sums_share(pdbond_integrator *self, pdb_share *share, void *context) {
    self->kernel->relax_sums(&self->motion, context, share->begin, share->end, share->sums);
}

static void move_share(pdbond_integrator *self, pdb_share *share, void *context) {
    self->kernel->relax_move(&self->motion, context, share->begin, share->end);
}

static void take_sums(solver *all, double sums[PDB_RELAX_SUMS]) {
    pdb_team_run(all->self, NULL, sums_share, &all->relaxation);
    pdb_team_sums(all->self, PDB_RELAX_SUMS, sums);
}

/* The norm that the residual would have from rounding the displacements alone. */
static double rounding_floor(solver *all) {
    pdb_motion at_rest = all->self->motion;
    all->self->motion.f = at_rest.u;
    double sums[PDB_RELAX_SUMS];
    take_sums(all, sums);
    all->self->motion = at_rest;
    return 8 * DBL_EPSILON * all->stiffest *
           sqrt(sums[PDB_RELAX_RESIDUAL] + sums[PDB_RELAX_REACTION]);
}

/* Contact counts too, since impactors may be all that holds a body. Its energy gives its norm. */
static double force_scale(const solver *all, const double sums[PDB_RELAX_SUMS]) {
    const pdbond_integrator *self = all->self;
    const double contact = 2 * self->contact.energy * pdb_contact_stiffness(self);
    return fmax(fmax(all->load, sqrt(fmax(sums[PDB_RELAX_REACTION], contact))),
                self->history.peak_force);
}

/* Starts from forces that are up to date, and leaves them so. */
static pdbond_status equilibrate(solver *all) {
    pdbond_integrator *self = all->self;
    memset(self->motion.v, 0, vector_bytes(self));
    double floor = 0, frequency_squared = 0, weight = 1;
    for (int64_t iteration = 0;; iteration++, all->iterations++) {
        double sums[PDB_RELAX_SUMS];
        take_sums(all, sums);
        if (iteration % 256 == 0)
            floor = fmax(floor, rounding_floor(all));
        const double residual = sqrt(sums[PDB_RELAX_RESIDUAL]);
        const double force = force_scale(all, sums);
        if (residual <= fmax(all->tolerance * force, floor)) {
            self->history.peak_force = force;
            return PDBOND_OK;
        }
        if (iteration == all->most_iterations || !isfinite(residual))
            return PDB_FAIL(PDBOND_ERROR_NOT_CONVERGED,
                            "no equilibrium at t = %g: after %" PRId64 " iterations the residual "
                            "is %.3g and the tolerance %g; a loaded part may be unsupported or "
                            "have broken loose",
                            self->history.time, iteration, force > 0 ? residual / force : 1,
                            all->tolerance);
        if (sums[PDB_RELAX_INERTIA] > 0)
            frequency_squared = fmax(sums[PDB_RELAX_STIFFNESS] / sums[PDB_RELAX_INERTIA], 0);
        while (frequency_squared > NEARLY_UNSTABLE * weight && weight < MOST_WEIGHT)
            weight *= 2;
        const double half_damping = fmin(OF_CRITICAL * sqrt(frequency_squared / weight), 0.95);
        all->relaxation.retained = (1 - half_damping) / (1 + half_damping);
        all->relaxation.gain = (iteration ? 1 / (1 + half_damping) : 0.5) / weight;
        self->in_callback = true;
        const pdbond_status told = pdb_tell_monitor(self, all->iterations + 1);
        self->in_callback = false;
        PDB_TRY(told);
        pdb_team_run(self, NULL, move_share, &all->relaxation);
        PDB_TRY(pdb_find_forces(self, PDB_PASS_FORCE));
    }
}

static pdbond_status weigh(solver *all) {
    pdbond_integrator *self = all->self;
    pdb_relaxation *r = &all->relaxation;
    PDB_TRY(pdb_node_stiffness(self, r->mass));
    all->stiffest = self->stiffest_ratio * self->lightest_density + pdb_contact_stiffness(self);
    for (int64_t slot = 0; slot < self->layout->slot_count; slot++) {
        r->mass[slot] = MASS_FOR_STIFFNESS * (r->mass[slot] > 0 ? r->mass[slot] : 1);
        for (int axis = 0; axis < self->motion.dimension; axis++)
            r->mobility[axis * self->motion.stride + slot] = 1 / r->mass[slot];
    }
    for (int64_t i = 0; i < self->conditions.hold_count; i++)
        r->mobility[self->conditions.holds[i].at] = 0;
    return PDBOND_OK;
}

/* Moves the supports and the impactors to a new time, and finds the size of the loads there. */
static pdbond_status advance(solver *all, double time) {
    pdbond_integrator *self = all->self;
    pdb_history *history = &self->history;
    const int64_t slots = self->layout->slot_count;
    PDB_TRY(pdb_evaluate_conditions(self, time));
    pdb_holds_remember(self, 0, slots);
    pdb_holds_move(self, 0, slots, time - history->time);
    pdb_impactors_drift(self, time - history->time, false);
    history->origin_step = ++history->step;
    history->origin_time = history->time = time;

    double sums[PDB_RELAX_SUMS];
    memset(self->motion.f, 0, vector_bytes(self));
    pdb_apply_loads(self, 0, slots);
    take_sums(all, sums);
    all->load = sqrt(sums[PDB_RELAX_RESIDUAL]);
    return pdb_find_forces(self, PDB_PASS_FORCE);
}

/* The energy in the bonds and in contact, and the loads' force times their displacement. */
static pdbond_status energies(pdbond_integrator *self, double *stored, double *load_work) {
    double ratio;
    PDB_TRY(pdb_strain_energy(self, stored, &ratio));
    *stored += self->contact.energy;
    pdb_motion displaced = self->motion;
    displaced.v = displaced.u;
    pdb_add_power(self, &displaced, self->layout->begin, self->layout->end, self->shares[0].sums);
    *load_work = pdb_team_sum(self);
    return PDBOND_OK;
}

/* Stops all but the prescribed velocities, and returns their kinetic energy. */
static double stop(pdbond_integrator *self) {
    memset(self->motion.v, 0, vector_bytes(self));
    pdb_holds_impose(self);
    return pdb_kinetic_energy(self);
}

/* Until bonds break, the work done is the energy stored. After that the loads stay as they are, and
 * what would have become motion counts as damped. */
static pdbond_status solve(solver *all, double time) {
    pdbond_integrator *self = all->self;
    pdb_history *history = &self->history;
    double stored[3], load_work[3];
    PDB_TRY(pdb_refresh(self));
    PDB_TRY(energies(self, &stored[0], &load_work[0]));
    pdb_holds_impose(self);
    const double kinetic = pdb_kinetic_energy(self), driven = stop(self);
    const double released = history->released;
    PDB_TRY(advance(all, time));
    PDB_TRY(equilibrate(all));
    PDB_TRY(energies(self, &stored[1], &load_work[1]));
    for (;;) {
        const int64_t broken = history->broken;
        PDB_TRY(pdb_find_forces(self, PDB_PASS_BREAK));
        if (history->broken == broken)
            break;
        PDB_TRY(equilibrate(all));
    }
    PDB_TRY(energies(self, &stored[2], &load_work[2]));
    const double after = load_work[2] - load_work[1];
    history->work += stored[1] - stored[0] + after + (stop(self) - driven);
    history->damped +=
        kinetic - driven + after - (stored[2] - stored[1]) - (history->released - released);
    return PDBOND_OK;
}

static pdbond_status solve_or_undo(solver *all, double time) {
    pdbond_integrator *self = all->self;
    const int64_t size = self->motion.dimension * self->motion.stride;

    PDB_ALLOC(all->relaxation.mass, 3 * size);
    all->relaxation.mobility = all->relaxation.mass + size;
    all->relaxation.earlier_f = all->relaxation.mobility + size;
    PDB_TRY(pdb_snapshot_take(self, &all->before));
    PDB_TRY(weigh(all));

    const pdbond_status status = solve(all, time);
    self->knowledge = PDB_STALE;
    self->budget.known = false;
    if (status != PDBOND_OK)
        (void)pdb_snapshot_restore(self, &all->before);
    return status;
}

pdbond_status pdbond_integrator_relax(pdbond_integrator *integrator, double time, double tolerance,
                                      int64_t max_iterations, int64_t *iterations) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_later(integrator, time));
    if (!(tolerance > 0 && tolerance < 1))
        return PDB_INVALID("tolerance: must be between 0 and 1, got %g", tolerance);
    PDB_TRY(pdb_check_between("max_iterations", max_iterations, 1, INT64_MAX));
    PDB_TRY(pdb_complete(integrator));
    PDB_TRY(pdb_check_diverged(integrator));
    solver all = {.self = integrator, .tolerance = tolerance, .most_iterations = max_iterations};
    const pdbond_status status = solve_or_undo(&all, time);
    pdb_free(all.relaxation.mass);
    pdb_snapshot_free(&all.before);
    if (status == PDBOND_OK && iterations)
        *iterations = all.iterations;
    return status;
}

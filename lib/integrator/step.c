/* Velocity Verlet.
 *
 * A thread makes one pass through its slots: the drift runs a reach ahead of the forces, and the
 * kick follows them at once, so each value comes from memory once in a step. Only the slots that
 * other threads read are drifted beforehand. With contact, which needs every position and every
 * break, the kick waits for a second pass. */
#include "integrator/integrator.h"

#include <inttypes.h>

/* A run above the stable step has diverged once it holds this many times the energy put in. */
static const double ENERGY_EXCESS = 10;

/* Whether a step needs the kinetic energy. */
static bool watches_energy(pdbond_integrator *self) {
    return self->damping > 0 || self->budget.known;
}

static void drift(pdbond_integrator *self, int64_t begin, int64_t end) {
    if (begin >= end)
        return;
    pdb_holds_remember(self, begin, end);
    self->kernel->drift(&self->motion, begin, end);
    pdb_holds_move(self, begin, end, self->motion.time_step);
    pdb_publish(&self->sweep, begin, end);
}

static void kick(pdbond_integrator *self, pdb_share *share, int64_t begin, int64_t end) {
    pdb_apply_loads(self, begin, end);
    if (!self->kernel->kick(&self->motion, begin, end))
        pdb_sum_add(&share->sums[PDB_NOT_FINITE], 1);
    pdb_holds_finish(self, begin, end, share->sums);
    pdb_add_power(self, &self->motion, begin, end, &share->sums[PDB_POWER]);
    if (watches_energy(self))
        self->kernel->kinetic_energy(&self->motion, begin, end, &share->sums[PDB_KINETIC]);
}

/* The slots of a share that no other reads are [inner[0], inner[1]). */
static void find_inner(const pdbond_integrator *self, const pdb_share *share, int64_t inner[2]) {
    const int64_t reach = self->layout->reach;
    inner[0] = share->begin > 0 ? PDB_MIN(share->begin + reach, share->end) : 0;
    inner[1] = share->end < self->layout->slot_count ? share->end - reach : share->end;
    inner[1] = PDB_MAX(inner[0], inner[1]);
}

static void drift_edges(pdbond_integrator *self, pdb_share *share, void *context) {
    (void)context;
    int64_t inner[2];
    find_inner(self, share, inner);
    drift(self, share->begin, inner[0]);
    drift(self, inner[1], share->end);
    share->drifted = inner[0];
    share->swept = share->begin;
}

/* Goes on through a share. While ghosts are on their way, it stops short of them. */
static void advance(pdbond_integrator *self, pdb_share *share, void *context) {
    const pdb_layout *layout = self->layout;
    const bool *ghosts_awaited = context;
    int64_t inner[2], end = share->end;
    find_inner(self, share, inner);
    if (*ghosts_awaited && layout->begin > 0 && share->begin < layout->begin + layout->reach)
        return;
    if (*ghosts_awaited && layout->end < layout->slot_count)
        end = PDB_MIN(end, layout->end - layout->reach);
    while (share->swept < end) {
        const int64_t from = share->swept, to = PDB_MIN(from + PDB_CHUNK, end);
        if (from == share->begin)
            pdb_sweep_incoming(self, &self->sweep, share);
        const int64_t ahead = PDB_MIN(to + layout->reach, inner[1]);
        drift(self, share->drifted, ahead);
        share->drifted = PDB_MAX(share->drifted, ahead);
        (void)self->kernel->sweep(&self->sweep, from, to, share->begin, share->end);
        if (!pdb_has_contact(&self->contact))
            kick(self, share, from, to);
        share->swept = to;
    }
}

static void move_all(pdbond_integrator *self) {
    const pdbond_grid *grid = self->layout->grid;
    bool ghosts_awaited = grid->part != NULL;
    pdb_balance_shares(self);
    if (ghosts_awaited) {
        pdb_team_run(self, NULL, drift_edges, NULL);
        pdb_post_ghosts(grid, self->motion.u, self->motion.stride);
        pdb_team_run(self, NULL, advance, &ghosts_awaited);
        pdb_receive_ghosts(self, &self->sweep);
        ghosts_awaited = false;
    }
    pdb_team_run(self, grid->part ? NULL : drift_edges, advance, &ghosts_awaited);
}

static void kick_share(pdbond_integrator *self, pdb_share *share, void *context) {
    (void)context;
    for (int64_t from = share->begin; from < share->end; from += PDB_CHUNK)
        kick(self, share, from, PDB_MIN(from + PDB_CHUNK, share->end));
}

/* Brings the ledger up to date, and looks for divergence. */
static void close_step(pdbond_integrator *self) {
    pdb_history *history = &self->history;
    double sums[PDB_SUMS] = {0};
    pdb_team_sums(
        self, self->conditions.constrained || watches_energy(self) ? PDB_SUMS : PDB_KINETIC, sums);
    history->work += (self->power + sums[PDB_POWER]) / 2 * history->time_step;
    history->work += sums[PDB_HELD_WORK];
    self->power = sums[PDB_POWER];
    if (watches_energy(self)) {
        const double kept = self->motion.retained * self->motion.retained;
        history->damped += (1 - kept) * (self->kinetic - sums[PDB_HELD_BEFORE] +
                                         (sums[PDB_KINETIC] - sums[PDB_HELD_AFTER]) / kept);
        self->kinetic = sums[PDB_KINETIC];
    }

    /* An unstable run may stay finite by breaking all its bonds, so its energy is watched too. */
    bool diverged = sums[PDB_NOT_FINITE] > 0;
    if (self->budget.known) {
        self->budget.most_work =
            fmax(self->budget.most_work, fabs(history->work - self->budget.work_before));
        diverged |= self->kinetic > ENERGY_EXCESS * (self->budget.initial + self->budget.most_work);
    }
    if (diverged)
        self->diverged_at = history->step;
}

double pdb_last_move(const pdbond_integrator *self, int64_t slot, int axis) {
    const pdb_motion *m = &self->motion;
    const int64_t at = axis * m->stride + slot;
    const pdb_hold *hold = pdb_find_hold(&self->conditions, slot, at);
    if (hold)
        return m->u[at] - hold->u;
    if (self->left == PDB_KICK_LEFT)
        return m->v[at] * m->time_step;
    const double kicked = m->f[at] * pdb_value_at(m->inverse_density, slot) * m->time_step / 2;
    return (m->v[at] / m->retained - kicked) * m->time_step;
}

pdbond_status pdb_complete(pdbond_integrator *self) {
    if (self->in_callback)
        return PDB_FAIL(PDBOND_ERROR_STATE, "integrator: must not be used from its own callback");
    if (self->left == PDB_NOTHING_LEFT)
        return pdb_check_link(self->layout->grid);
    PDB_TRY(pdb_commit_breaks(self));
    if (self->left == PDB_KICK_LEFT) {
        PDB_TRY(pdb_apply_contact(self));
        pdb_impactors_kick(self);
        pdb_team_run(self, NULL, kick_share, NULL);
        close_step(self);
    }
    self->left = PDB_NOTHING_LEFT;
    return pdb_check_link(self->layout->grid);
}

static pdbond_status test_if_changed(pdbond_integrator *self) {
    PDB_TRY(pdb_complete(self));
    PDB_TRY(pdb_check_diverged(self));
    if (self->knowledge == PDB_TESTED)
        return PDBOND_OK;
    PDB_TRY(pdb_evaluate_conditions(self, self->history.time));
    return pdb_test_state(self);
}

/* Settles the time step and what follows from it. */
static pdbond_status start(pdbond_integrator *self) {
    pdb_history *history = &self->history;
    double time_step, stable;
    PDB_TRY(pdb_step_in_use(self, &time_step, &stable));
    if (!(time_step > stable)) {
        self->budget.known = false;
    } else if (!self->budget.known) {
        double strain, ratio;
        PDB_TRY(pdb_strain_energy(self, &strain, &ratio));
        self->budget.initial = pdb_kinetic_energy(self) + strain + self->contact.energy;
        self->budget.work_before = history->work;
        self->budget.most_work = 0;
        self->budget.known = true;
    }
    if (time_step != history->time_step) {
        history->time_step = time_step;
        history->origin_step = history->step;
        history->origin_time = history->time;
    }
    /* exp(-x) to second order, positive for any x and with the same bits on every platform. */
    const double x = fmin(self->damping * time_step / 2, 1e50);
    self->motion.retained = 1 / (1 + x + x * x / 2);
    self->motion.time_step = time_step;
    return PDBOND_OK;
}

pdbond_status pdb_check_diverged(pdbond_integrator *self) {
    if (!self->diverged_at)
        return PDBOND_OK;
    double stable = NAN;
    (void)pdb_stable_step(self, &stable);
    return PDB_FAIL(PDBOND_ERROR_DIVERGED,
                    "diverged at step %" PRId64 ": the motion grew without bound; the time step is "
                    "%g and the stable one %g",
                    self->diverged_at, self->history.time_step, stable);
}

pdbond_status pdb_check_later(const pdbond_integrator *integrator, double time) {
    PDB_TRY(pdb_check_finite("time", time));
    if (time < integrator->history.time)
        return PDB_INVALID("time: must not be before the present %g, got %g",
                           integrator->history.time, time);
    return PDBOND_OK;
}

static pdbond_status take_step(pdbond_integrator *self) {
    pdb_history *history = &self->history;
    const double time = history->origin_time +
                        (double)(history->step + 1 - history->origin_step) * history->time_step;
    const pdbond_status evaluated = pdb_evaluate_conditions(self, time);
    if (evaluated != PDBOND_OK) {
        self->knowledge =
            PDB_STALE; /* some conditions now hold values for a time that did not come */
        return evaluated;
    }
    history->step++;
    history->time = time;
    pdb_impactors_drift(self, history->time_step, true);
    move_all(self);
    self->left = pdb_has_contact(&self->contact) ? PDB_KICK_LEFT : PDB_LOG_LEFT;
    if (self->left == PDB_LOG_LEFT)
        close_step(self);
    PDB_TRY(pdb_complete(self));
    return pdb_check_diverged(self);
}

pdbond_status pdbond_integrator_step(pdbond_integrator *integrator, int64_t steps) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_count("steps", steps));
    PDB_TRY(test_if_changed(integrator));
    for (int64_t i = 0; i < steps; i++) {
        PDB_TRY(test_if_changed(integrator)); /* the monitor may have changed anything */
        PDB_TRY(start(integrator));
        PDB_TRY(take_step(integrator));
        PDB_TRY(pdb_tell_monitor(integrator, integrator->history.step));
    }
    return PDBOND_OK;
}

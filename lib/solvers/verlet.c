/* Velocity Verlet.
 *
 * A thread makes one pass through its slots: the drift runs a reach ahead of the forces, and the
 * kick follows them at once, so each value comes from memory once in a step. Only the slots that
 * other threads read are drifted beforehand. With contact, which needs every position and every
 * break, or a host's failure rule, which may correct the forces, the kick waits for a second pass.
 * A force that depends on the mean stretch needs the whole drift first.
 */
#include "solvers/solver.h"

/* A run above the stable step has diverged once it holds this many times the energy put in. */
static const double ENERGY_EXCESS = 10;

/* What the threads add up during a step. Every step needs those before KINETIC. */
enum { POWER, NOT_FINITE, KINETIC, CONSTRAINTS, SUM_COUNT = CONSTRAINTS + PDB_DOF_SUMS };
_Static_assert((int)SUM_COUNT <= (int)PDB_MOST_SUMS, "a thread range has room for the sums");

/* How far a thread has come in its range. */
enum { SWEPT, DRIFTED };

/* What remains of a step once the bonds have been swept. Memory can run out or a host's rule
 * fail, and the next call then takes it up. */
typedef enum {
    NOTHING_LEFT,
    LOG_LEFT,          /* to log the breaks */
    LOG_AND_KICK_LEFT, /* that, and then contact and the second half kick */
    KICK_LEFT
} step_remainder;

typedef struct {
    pdb_system *system;
    step_remainder left;
    bool ghosts_awaited;
    struct {
        double initial, work_before, most_work;
    } budget; /* the energy that a stable run can have */
} verlet;

static bool kick_waits(const pdb_system *system) {
    return pdb_has_contact(system->contact) || system->forces->rule.function ||
           system->state->body->gamma;
}

/* Whether a step needs the kinetic energy. */
static bool watches_energy(const pdb_system *system) {
    return system->damping > 0 || system->state->known.energy_budget;
}

static void drift(const pdb_system *system, int64_t begin, int64_t end) {
    const pdb_motion *motion = &system->state->motion;
    if (begin >= end)
        return;
    pdb_constraints_remember(system->conditions, begin, end);
    system->team->kernel->drift(motion, begin, end);
    pdb_constraints_move(system->conditions, begin, end, motion->time_step);
    pdb_displaced(system->forces, begin, end);
}

static void kick(const pdb_system *system, pdb_sum *sums, int64_t begin, int64_t end) {
    const pdb_kernel *kernel = system->team->kernel;
    const pdb_motion *motion = &system->state->motion;
    pdb_apply_loads(system->conditions, kernel, begin, end);
    if (!kernel->kick(motion, begin, end))
        pdb_sum_add(&sums[NOT_FINITE], 1);
    pdb_constraints_finish(system->conditions, begin, end, system->damping > 0, sums + CONSTRAINTS);
    pdb_add_power(system->conditions, kernel, motion, begin, end, &sums[POWER]);
    if (watches_energy(system))
        kernel->kinetic_energy(motion, begin, end, &sums[KINETIC]);
}

/* The slots of a range that no other reads are [inner[0], inner[1]). */
static void find_inner(const pdb_layout *layout, const pdb_thread_range *range, int64_t inner[2]) {
    inner[0] = range->begin > 0 ? PDB_MIN(range->begin + layout->reach, range->end) : 0;
    inner[1] = range->end < layout->slot_count ? range->end - layout->reach : range->end;
    inner[1] = PDB_MAX(inner[0], inner[1]);
}

static void drift_edges(void *context, pdb_thread_range *range) {
    const pdb_system *system = ((const verlet *)context)->system;
    int64_t inner[2];
    find_inner(system->state->layout, range, inner);
    drift(system, range->begin, inner[0]);
    drift(system, inner[1], range->end);
    range->progress[DRIFTED] = inner[0];
    range->progress[SWEPT] = range->begin;
}

/* Goes on through a range. While ghosts are on their way, it stops short of them. */
static void sweep_on(void *context, pdb_thread_range *range) {
    const verlet *self = context;
    const pdb_system *system = self->system;
    const pdb_layout *layout = system->state->layout;
    int64_t inner[2], end = range->end, *progress = range->progress;
    find_inner(layout, range, inner);
    if (self->ghosts_awaited && layout->begin > 0 && range->begin < layout->begin + layout->reach)
        return;
    if (self->ghosts_awaited && layout->end < layout->slot_count)
        end = PDB_MIN(end, layout->end - layout->reach);
    while (progress[SWEPT] < end) {
        const int64_t from = progress[SWEPT], to = PDB_MIN(from + PDB_CHUNK, end);
        const int64_t ahead = PDB_MIN(to + layout->reach, inner[1]);
        drift(system, progress[DRIFTED], ahead);
        progress[DRIFTED] = PDB_MAX(progress[DRIFTED], ahead);
        (void)pdb_sweep_chunk(system->forces, range, from, to);
        if (!kick_waits(system))
            kick(system, range->sums, from, to);
        progress[SWEPT] = to;
    }
}

static void drift_range(void *context, pdb_thread_range *range) {
    drift(context, range->begin, range->end);
}

static void move_all(verlet *self) {
    pdb_system *system = self->system;
    if (system->state->body->gamma) {
        pdb_team_run(system->team, NULL, drift_range, system);
        (void)pdb_run_pass(system->forces, PDB_PASS_BREAK, system->state->motion.f);
        return;
    }
    const bool divided = system->state->layout->grid->part != NULL;
    pdb_team_balance(system->team);
    if (divided) {
        pdb_team_run(system->team, NULL, drift_edges, self);
        pdb_send_displacements(system->forces);
        self->ghosts_awaited = true;
        pdb_team_run(system->team, NULL, sweep_on, self);
        pdb_receive_displacements(system->forces);
        self->ghosts_awaited = false;
    }
    pdb_team_run(system->team, divided ? NULL : drift_edges, sweep_on, self);
}

static void kick_range(void *context, pdb_thread_range *range) {
    for (int64_t from = range->begin; from < range->end; from += PDB_CHUNK)
        kick(context, range->sums, from, PDB_MIN(from + PDB_CHUNK, range->end));
}

/* Brings the ledger up to date, and looks for divergence. */
static void close_step(verlet *self) {
    const pdb_system *system = self->system;
    pdb_state *state = system->state;
    pdb_history *history = &state->history;
    const bool watched = watches_energy(system);
    double sums[SUM_COUNT] = {0}, kinetic = state->known.kinetic_energy;
    const double *constrained = sums + CONSTRAINTS;
    pdb_team_sums(system->team, system->conditions->constrained || watched ? SUM_COUNT : KINETIC,
                  sums);
    history->work += (state->known.power + sums[POWER]) / 2 * history->time_step;
    history->work += constrained[PDB_DOF_WORK];
    if (watched) {
        const double kept = state->motion.retained * state->motion.retained;
        history->damped +=
            (1 - kept) * (kinetic - constrained[PDB_DOF_KINETIC_BEFORE] +
                          (sums[KINETIC] - constrained[PDB_DOF_KINETIC_AFTER]) / kept);
        kinetic = sums[KINETIC];
    }
    pdb_note_forces(state, PDB_FORCES_TESTED, sums[POWER], kinetic);

    /* An unstable run may stay finite by breaking all its bonds, so its energy is watched too. */
    bool diverged = sums[NOT_FINITE] > 0;
    if (state->known.energy_budget) {
        self->budget.most_work =
            fmax(self->budget.most_work, fabs(history->work - self->budget.work_before));
        diverged |= kinetic > ENERGY_EXCESS * (self->budget.initial + self->budget.most_work);
    }
    if (diverged)
        state->diverged_at = history->step;
}

/* How far a slot moved in the step that is being completed. */
static double last_move(const void *context, int64_t slot, int axis) {
    const verlet *self = context;
    const pdb_motion *m = &self->system->state->motion;
    const int64_t at = axis * m->stride + slot;
    const pdb_dof *dof = pdb_find_dof(self->system->conditions, slot, at);
    if (dof)
        return m->u[at] - dof->u;
    if (self->left == LOG_AND_KICK_LEFT)
        return m->v[at] * m->time_step;
    const double kicked = m->f[at] * pdb_value_at(m->inverse_density, slot) * m->time_step / 2;
    return (m->v[at] / m->retained - kicked) * m->time_step;
}

static pdbond_status resume(pdb_system *system, void *memory) {
    verlet *self = memory;
    pdb_history *history = &system->state->history;
    if (self->left == NOTHING_LEFT)
        return PDBOND_OK;
    if (self->left != KICK_LEFT) {
        PDB_TRY(pdb_finish_test(system->forces, last_move, self));
        if (system->heating->function)
            pdb_heating_end(system->heating);
    }
    if (self->left != LOG_LEFT) {
        self->left = KICK_LEFT;
        PDB_TRY(pdb_apply_contact(system->contact));
        pdb_impactors_kick(&system->contact->impactors, history->time_step, &history->work);
        pdb_team_run(system->team, NULL, kick_range, system);
        close_step(self);
    }
    self->left = NOTHING_LEFT;
    return pdb_check_link(system->state->layout->grid);
}

static pdbond_status test_if_changed(verlet *self) {
    pdb_system *system = self->system;
    PDB_TRY(pdb_system_settle(system));
    PDB_TRY(resume(system, self));
    PDB_TRY(pdb_check_diverged(system));
    if (system->state->known.forces == PDB_FORCES_TESTED)
        return PDBOND_OK;
    PDB_TRY(pdb_system_evaluate(system, system->state->history.time));
    return pdb_test_state(system);
}

static pdbond_status open_budget(verlet *self) {
    const pdb_system *system = self->system;
    double strain, ratio;
    PDB_TRY(pdb_strain_energy(system->forces, &strain, &ratio));
    self->budget.initial =
        pdb_kinetic_energy(system->state, system->team) + strain + system->contact->energy;
    self->budget.work_before = system->state->history.work;
    self->budget.most_work = 0;
    return PDBOND_OK;
}

/* Settles the time step and what follows from it. */
static pdbond_status start(verlet *self) {
    pdb_state *state = self->system->state;
    pdb_history *history = &state->history;
    double time_step, stable;
    PDB_TRY(pdb_step_in_use(self->system, &time_step, &stable));
    if (time_step > stable && !state->known.energy_budget)
        PDB_TRY(open_budget(self));
    pdb_note_energy_budget(state, time_step > stable);
    if (time_step != history->time_step) {
        history->time_step = time_step;
        history->origin_step = history->step;
        history->origin_time = history->time;
    }
    /* exp(-x) to second order, positive for any x and with the same bits on every platform. */
    const double x = fmin(self->system->damping * time_step / 2, 1e50);
    state->motion.retained = 1 / (1 + x + x * x / 2);
    state->motion.time_step = time_step;
    return PDBOND_OK;
}

static pdbond_status take_step(verlet *self) {
    pdb_system *system = self->system;
    pdb_history *history = &system->state->history;
    PDB_ASSERT(self->left == NOTHING_LEFT && !system->conditions->dofs_unsorted);
    const double time = history->origin_time +
                        (double)(history->step + 1 - history->origin_step) * history->time_step;
    PDB_TRY(pdb_evaluate_step(system, time));
    pdb_note_step(system->state);
    if (system->heating->function)
        pdb_heating_begin(system->heating);
    history->step++;
    history->time = time;
    pdb_impactors_drift(&system->contact->impactors, history->time_step, true);
    move_all(self);
    self->left = kick_waits(system) ? LOG_AND_KICK_LEFT : LOG_LEFT;
    if (self->left == LOG_LEFT)
        close_step(self);
    PDB_TRY(resume(system, self));
    return pdb_check_diverged(system);
}

static pdbond_status advance(pdb_system *system, void *memory, const pdb_request *request) {
    verlet *self = memory;
    self->system = system;
    PDB_TRY(test_if_changed(self));
    for (int64_t i = 0; i < request->steps; i++) {
        PDB_TRY(test_if_changed(self)); /* the monitor may have changed anything */
        PDB_TRY(start(self));
        PDB_TRY(take_step(self));
        PDB_TRY(pdb_tell_monitor(system, system->state->history.step));
    }
    return PDBOND_OK;
}

const pdb_solver pdb_verlet_solver = {
    .memory_size = sizeof(verlet), .advance = advance, .resume = resume};

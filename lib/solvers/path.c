#include "solvers/path.h"

#include <string.h>

/* Of the way that the fastest node would go in the increment, for each piece of an integral. */
static const double TRAVEL_TOLERANCE = 1e-8;

/* After this many tries the tolerance grows, so that even noise gets integrated. */
enum { PATIENCE = 1000 };

void pdb_path_free(pdb_path *path) {
    pdb_free(path->ends);
    pdb_free(path->impactors);
    pdb_free(path->imbalance);
    pdb_free(path->temperatures);
}

pdbond_status pdb_path_create(pdb_system *system, pdb_path *path) {
    pdb_conditions *conditions = system->conditions;
    *path = (pdb_path){.system = system, .start_time = system->state->history.time};
    pdb_constraints_sort(conditions);
    PDB_ALLOC(path->ends, conditions->dof_count);
    PDB_ALLOC(path->impactors, system->contact->impactors.count);
    PDB_ALLOC(path->imbalance, pdb_vector_length(system->state));
    pdb_impactors_save(&system->contact->impactors, path->impactors);
    for (int64_t i = 0; i < conditions->dof_count; i++)
        path->ends[i][0] = path->ends[i][1] = system->state->motion.u[conditions->dofs[i].at];
    return PDBOND_OK;
}

static bool velocities_vary(const pdb_conditions *conditions) {
    for (int64_t i = 0; i < conditions->count; i++)
        if (conditions->items[i].kind == PDB_VELOCITY &&
            (conditions->items[i].amplitude || conditions->items[i].function))
            return true;
    return false;
}

/* Simpson's rule on the two halves of an interval: each component's mean velocity and the error in
 * it. `largest` gets the largest error and raises the largest speed, in the whole body. */
static pdbond_status mean_velocities(const pdb_path *path, double from, double to,
                                     double (*sums)[2], double largest[2]) {
    static const double MEAN[] = {1, 4, 2, 4, 1}, DIFFERENCE[] = {-1, 4, -6, 4, -1};
    const pdb_conditions *conditions = path->system->conditions;
    largest[0] = 0;
    for (int k = 0; k < 5; k++) {
        PDB_TRY(pdb_system_evaluate(path->system, k == 4 ? to : from + (to - from) * k / 4));
        for (int64_t i = 0; i < conditions->dof_count; i++) {
            const pdb_dof *dof = &conditions->dofs[i];
            const double v =
                pdb_dof_is_velocity(conditions, dof) ? pdb_dof_value(conditions, dof) : 0;
            sums[i][0] = (k ? sums[i][0] : 0) + MEAN[k] * v / 12;
            sums[i][1] = (k ? sums[i][1] : 0) + DIFFERENCE[k] * v / 12;
            largest[0] = fmax(largest[0], k == 4 ? fabs(sums[i][1]) : 0);
            largest[1] = fmax(largest[1], fabs(v));
        }
    }
    pdb_whole_maxima(path->system->state->layout->grid, 2, largest);
    return pdb_check_link(path->system->state->layout->grid);
}

/* Adaptive quadrature. The pieces are no round share of the increment, so that their points do not
 * keep in step with a periodic velocity. */
static pdbond_status integrate_velocities(const pdb_path *path, double (*sums)[2]) {
    const double duration = path->end_time - path->start_time, longest = 0.118034 * duration;
    double length = longest, tolerance = TRAVEL_TOLERANCE * duration, largest[2] = {0};
    int64_t tries = 0;
    for (double from = path->start_time; from < path->end_time; tries++) {
        const double to =
            from + length > from ? fmin(from + length, path->end_time) : path->end_time;
        PDB_TRY(mean_velocities(path, from, to, sums, largest));
        if (tries % PATIENCE == PATIENCE - 1)
            tolerance *= 10;
        length /= 2;
        if (largest[0] * (to - from) > tolerance * largest[1] && from + length > from)
            continue;
        for (int64_t i = 0; i < path->system->conditions->dof_count; i++)
            path->ends[i][1] += sums[i][0] * (to - from);
        from = to;
        length = fmin(4 * length, longest);
    }
    return PDBOND_OK;
}

static pdbond_status find_ends(pdb_path *path) {
    const pdb_conditions *conditions = path->system->conditions;
    const bool vary = velocities_vary(conditions);
    if (vary) {
        double(*sums)[2];
        PDB_ALLOC(sums, conditions->dof_count);
        const pdbond_status status = integrate_velocities(path, sums);
        pdb_free(sums);
        PDB_TRY(status);
    }
    PDB_TRY(pdb_evaluate_step(path->system, path->end_time));
    int64_t moving = 0;
    for (int64_t i = 0; i < conditions->dof_count; i++) {
        const double value = pdb_dof_value(conditions, &conditions->dofs[i]);
        if (!pdb_dof_is_velocity(conditions, &conditions->dofs[i]))
            path->ends[i][1] = value;
        else if (!vary)
            path->ends[i][1] += value * (path->end_time - path->start_time);
        moving += path->ends[i][1] != path->ends[i][0];
    }
    path->moves_constraints = pdb_whole_total(path->system->state->layout->grid, moving) > 0;
    return PDBOND_OK;
}

static double between(double start, double end, double fraction) {
    return fraction == 1 ? end : start + fraction * (end - start);
}

static void heat_to(const pdb_path *path, double fraction) {
    pdb_state *state = path->system->state;
    const int64_t count = state->layout->slot_count;
    double *start = path->temperatures, *end = start + count, *now = end + count;
    for (int64_t slot = 0; slot < count; slot++)
        now[slot] = between(start[slot], end[slot], fraction);
    pdb_set_temperature(state, now, 0, count);
}

void pdb_path_thermal_forces(const pdb_path *path, double share, double *change, double *scratch) {
    heat_to(path, path->fraction + share);
    (void)pdb_run_pass(path->system->forces, PDB_PASS_FORCE, change);
    heat_to(path, path->fraction);
    (void)pdb_run_pass(path->system->forces, PDB_PASS_FORCE, scratch);
    pdb_combine(path->system, -1, scratch, 1, change);
}

static pdbond_status find_temperatures(pdb_path *path) {
    const pdb_system *system = path->system;
    pdb_state *state = system->state;
    const pdb_layout *layout = state->layout;
    const double *start = pdb_earlier_temperature(state);
    const double *end = system->heating->function ? system->heating->next : state->heat.temperature;
    int64_t changing = 0;
    for (int64_t slot = layout->begin; slot < layout->end; slot++)
        changing += start[slot] != end[slot] || end[slot] != state->heat.temperature[slot];
    state->heat.set_since = false;
    if (pdb_whole_total(layout->grid, changing) == 0)
        return PDBOND_OK;
    PDB_ALLOC(path->temperatures, 3 * layout->slot_count);
    memcpy(path->temperatures, start, (size_t)layout->slot_count * sizeof *start);
    memcpy(path->temperatures + layout->slot_count, end, (size_t)layout->slot_count * sizeof *end);
    pdb_path_thermal_forces(path, 1, path->imbalance, state->motion.f);
    path->thermal_load = sqrt(pdb_inner(system, path->imbalance, path->imbalance));
    pdb_copy_vectors(system, NULL, path->imbalance);
    return PDBOND_OK;
}

/* Puts the loads alone in f. */
static void find_loads(const pdb_system *system) {
    pdb_copy_vectors(system, NULL, system->state->motion.f);
    pdb_apply_loads(system->conditions, system->team->kernel, 0, system->state->layout->slot_count);
    pdb_clear_constrained(system, system->state->motion.f);
}

pdbond_status pdb_path_lead_to(pdb_path *path, double time) {
    pdb_system *system = path->system;
    double *f = system->state->motion.f;
    path->end_time = time;
    PDB_TRY(find_ends(path));
    if (system->state->heat.temperature)
        PDB_TRY(find_temperatures(path));
    pdb_jump_to_time(system->state, time);
    pdb_path_go(path, 0);
    find_loads(system);
    path->load = sqrt(pdb_inner(system, f, f));
    PDB_TRY(pdb_find_forces(system, PDB_PASS_FORCE));
    pdb_clear_constrained(system, f);
    pdb_combine(system, 1, f, 0, path->imbalance);
    pdb_copy_vectors(system, NULL, f);
    return PDBOND_OK;
}

double pdb_path_time(const pdb_path *path) {
    return between(path->start_time, path->end_time, path->fraction);
}

void pdb_path_go(pdb_path *path, double fraction) {
    const pdb_conditions *conditions = path->system->conditions;
    pdb_impactors *impactors = &path->system->contact->impactors;
    path->fraction = fraction;
    for (int64_t i = 0; i < conditions->dof_count; i++)
        path->system->state->motion.u[conditions->dofs[i].at] =
            between(path->ends[i][0], path->ends[i][1], fraction);
    pdb_impactors_restore(impactors, impactors->count, path->impactors);
    pdb_impactors_drift(impactors, fraction * (path->end_time - path->start_time), false);
    if (path->temperatures)
        heat_to(path, fraction);
}

void pdb_path_constrained_move(const pdb_path *path, double share, double *motion) {
    const pdb_conditions *conditions = path->system->conditions;
    for (int64_t i = 0; i < conditions->dof_count; i++)
        motion[conditions->dofs[i].at] = share * (path->ends[i][1] - path->ends[i][0]);
}

pdbond_status pdb_path_forces(const pdb_path *path, double *reaction) {
    pdb_system *system = path->system;
    const pdb_motion *motion = &system->state->motion;
    PDB_TRY(pdb_find_forces(system, PDB_PASS_SOFTEN));
    if (path->fraction < 1)
        pdb_combine(system, path->fraction - 1, path->imbalance, 1, motion->f);
    pdb_sum square = {0};
    for (int64_t i = 0; i < system->conditions->dof_count; i++) {
        const pdb_dof *dof = &system->conditions->dofs[i];
        const double f = motion->f[dof->at];
        pdb_sum_add(&square, f * f * pdb_value_at(motion->volume, dof->slot));
    }
    pdb_clear_constrained(system, motion->f);
    *reaction = sqrt(pdb_whole_sum(system->state->layout->grid, &square));
    return pdb_check_link(system->state->layout->grid);
}

double pdb_path_largest_change(const pdb_path *path) {
    const pdb_state *state = path->system->state;
    const pdb_layout *layout = state->layout;
    const double *heat = path->temperatures;
    double largest = 0;
    for (int64_t i = 0; i < path->system->conditions->dof_count; i++)
        largest = fmax(largest, fabs(path->ends[i][1] - path->ends[i][0]));
    for (int64_t slot = layout->begin; slot < layout->end; slot++) {
        for (int64_t axis = 0; axis < layout->dimension; axis++)
            largest = fmax(largest, fabs(path->imbalance[axis * state->motion.stride + slot]));
        if (heat)
            largest = fmax(largest, fabs(heat[layout->slot_count + slot] - heat[slot]));
    }
    return pdb_whole_largest(layout->grid, largest);
}

double pdb_path_load_work(const pdb_path *path) {
    const pdb_system *system = path->system;
    pdb_motion displaced = system->state->motion;
    displaced.v = displaced.u;
    pdb_add_power(system->conditions, system->team->kernel, &displaced,
                  system->state->layout->begin, system->state->layout->end,
                  system->team->ranges[0].sums);
    const double whole = pdb_team_sum(system->team);
    return whole - (1 - path->fraction) * pdb_inner(system, path->imbalance, displaced.u);
}

double pdb_path_load(const pdb_path *path) {
    const pdb_system *system = path->system;
    const pdb_layout *layout = system->state->layout;
    const pdb_motion *motion = &system->state->motion;
    find_loads(system);
    pdb_combine(system, path->fraction - 1, path->imbalance, 1, motion->f);
    double total[3] = {0};
    for (int axis = 0; axis < motion->dimension && axis < 3; axis++) {
        pdb_sum sums[2] = {0};
        for (int64_t slot = layout->begin; slot < layout->end; slot++) {
            const double force =
                motion->f[axis * motion->stride + slot] * pdb_value_at(motion->volume, slot);
            pdb_sum_add(&sums[force < 0], fabs(force));
        }
        double ways[2];
        pdb_whole_sums(layout->grid, 2, sums, ways);
        total[axis] = fmax(ways[0], ways[1]);
    }
    return pdb_norm(total);
}

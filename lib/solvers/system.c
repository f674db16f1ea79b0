/* Finding the forces of a state that was set, and not reached by a time step. */
#include "solvers/system.h"

#include <inttypes.h>

pdbond_status pdb_check_idle(const pdb_system *system) {
    if (system->in_callback || system->forces->rule.asking)
        return PDB_FAIL(PDBOND_ERROR_STATE, "integrator: must not be used from its own callback");
    return PDBOND_OK;
}

pdbond_status pdb_system_settle(pdb_system *system) {
    PDB_TRY(pdb_check_idle(system));
    if (system->test_unlogged)
        PDB_TRY(pdb_finish_test(system->forces, NULL, NULL));
    system->test_unlogged = false;
    return pdb_check_link(system->state->layout->grid);
}

pdbond_status pdb_system_evaluate(pdb_system *system, double time) {
    system->in_callback = true;
    const pdbond_status status = pdb_evaluate_conditions(system->conditions, time);
    system->in_callback = false;
    if (status != PDBOND_OK) /* some conditions now have values for a time that will not come */
        pdb_note_new_forcing(system->state);
    return status;
}

pdbond_status pdb_evaluate_step(pdb_system *system, double time) {
    system->in_callback = true;
    const pdbond_status status = pdb_heating_evaluate(system->heating, time);
    system->in_callback = false;
    return status == PDBOND_OK ? pdb_system_evaluate(system, time) : status;
}

static void apply_loads(void *context, pdb_thread_range *range) {
    const pdb_system *system = context;
    pdb_apply_loads(system->conditions, system->team->kernel, range->begin, range->end);
}

static void add_power(void *context, pdb_thread_range *range) {
    const pdb_system *system = context;
    pdb_add_power(system->conditions, system->team->kernel, &system->state->motion, range->begin,
                  range->end, range->sums);
}

pdbond_status pdb_find_forces(pdb_system *system, pdb_pass pass) {
    PDB_ASSERT(pdb_is_force_pass(pass) && !system->test_unlogged);
    system->largest_fall = pdb_run_pass(system->forces, pass, system->state->motion.f);
    system->test_unlogged = pass == PDB_PASS_BREAK;
    PDB_TRY(pdb_system_settle(system));
    PDB_TRY(pdb_apply_contact(system->contact));
    if (system->conditions->count)
        pdb_team_run(system->team, NULL, apply_loads, system);
    return PDBOND_OK;
}

static pdbond_status bring_up_to(pdb_system *system, pdb_forces_known level, pdb_pass pass) {
    PDB_TRY(pdb_find_forces(system, pass));
    pdb_team_run(system->team, NULL, add_power, system);
    const double power = pdb_team_sum(system->team);
    pdb_note_forces(system->state, level, power, pdb_kinetic_energy(system->state, system->team));
    return pdb_check_link(system->state->layout->grid);
}

pdbond_status pdb_system_refresh(pdb_system *system) {
    if (system->state->known.forces != PDB_FORCES_STALE)
        return PDBOND_OK;
    PDB_TRY(pdb_system_evaluate(system, system->state->history.time));
    pdb_constraints_sort(system->conditions);
    return bring_up_to(system, PDB_FORCES_CURRENT, PDB_PASS_FORCE);
}

/* Breaks change the means, and with them the energy of other bonds, so a second test of one state
 * could break more. A run must not depend on whether it was restored or its loads were set anew. */
static bool skips_test(const pdb_system *system, bool moved) {
    const pdb_state *state = system->state;
    return state->body->gamma && state->history.tested &&
           pdb_whole_total(state->layout->grid, moved) == 0;
}

pdbond_status pdb_test_state(pdb_system *system) {
    pdb_note_new_forcing(system->state);
    system->state->heat.set_since = false;
    if (skips_test(system, pdb_constraints_impose(system->conditions)))
        return bring_up_to(system, PDB_FORCES_TESTED, PDB_PASS_FORCE);
    system->state->history.tested = true; /* a test that fails half way is completed later */
    return bring_up_to(system, PDB_FORCES_TESTED, PDB_PASS_BREAK);
}

pdbond_status pdb_tell_monitor(pdb_system *system, int64_t count) {
    if (!system->monitor.function || count % system->monitor.interval)
        return PDBOND_OK;
    const int64_t step = system->state->history.step;
    const bool stop =
        system->monitor.function(system->monitor.context, step, system->state->history.time);
    (void)pdb_swap_float_mode(0); /* which the monitor may have changed */
    return pdb_agree(system->state->layout->grid,
                     stop
                         ? PDB_FAIL(PDBOND_STOPPED, "stopped by the monitor at step %" PRId64, step)
                         : PDBOND_OK);
}

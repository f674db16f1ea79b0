/* The calls that advance the state or set it, and the settings of how. */
#include "integrator/integrator.h"

pdbond_status pdbond_integrator_set_kernel(pdbond_integrator *integrator, pdbond_kernel kernel) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(PDB_CHECK_CHOICE("kernel", kernel, PDBOND_KERNEL_AUTO, PDBOND_KERNEL_SCALAR,
                             PDBOND_KERNEL_AVX2, PDBOND_KERNEL_AVX512, PDBOND_KERNEL_NEON));
    PDB_TRY(pdb_settle(integrator));
    return pdb_team_set_kernel(&integrator->team, kernel);
}

pdbond_kernel pdbond_integrator_kernel(const pdbond_integrator *integrator) {
    return PDB_VALUE_OR(PDBOND_KERNEL_AUTO, integrator, integrator->team.kernel_name);
}

pdbond_status pdbond_integrator_set_threads(pdbond_integrator *integrator, int32_t threads) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("threads", threads, 0, PDB_MAX_THREADS));
    PDB_TRY(pdb_settle(integrator));
    return pdb_team_set_threads(&integrator->team, threads);
}

int32_t pdbond_integrator_threads(const pdbond_integrator *integrator) {
    return PDB_VALUE_OR(-1, integrator, integrator->team.thread_count);
}

pdbond_status pdbond_integrator_set_time_step(pdbond_integrator *integrator, double time_step) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_positive("time_step", time_step));
    PDB_TRY(pdb_settle(integrator));
    double stable;
    PDB_TRY(pdb_stable_step(&integrator->system, &stable));
    integrator->system.chosen_step = time_step;
    pdb_warn_if_unstable(&integrator->system);
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_set_damping(pdbond_integrator *integrator, double rate) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_not_negative("rate", rate));
    PDB_TRY(pdb_settle(integrator));
    integrator->system.damping = rate;
    pdb_note_new_forcing(&integrator->state);
    return PDBOND_OK;
}

int64_t pdbond_integrator_step_count(const pdbond_integrator *integrator) {
    return PDB_VALUE_OR(-1, integrator, integrator->state.history.step);
}

pdbond_status pdbond_integrator_set_monitor(pdbond_integrator *integrator, int64_t interval,
                                            pdbond_monitor_fn function, void *context) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("interval", interval, 1, INT64_MAX));
    PDB_TRY(pdb_settle(integrator));
    integrator->system.monitor.function = function;
    integrator->system.monitor.context = context;
    integrator->system.monitor.interval = interval;
    return PDBOND_OK;
}

static pdbond_status set_temperature(pdbond_integrator *self, int64_t length,
                                     const double *values) {
    PDB_TRY(pdb_check_field_length(self, length, 1));
    PDB_REQUIRE(values);
    PDB_TRY(pdb_settle(self));
    PDB_TRY(pdb_check_diverged(&self->system));
    return pdb_heating_set_values(&self->heating, values);
}

pdbond_status pdbond_integrator_set_field(pdbond_integrator *integrator, pdbond_field field,
                                          int64_t length, const double *values) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    if (field == PDBOND_FIELD_TEMPERATURE)
        return set_temperature(integrator, length, values);
    if (field != PDBOND_FIELD_DISPLACEMENT && field != PDBOND_FIELD_VELOCITY)
        return PDB_INVALID(
            "field: must be the displacement or the velocity, or the temperature, got %d",
            (int)field);
    PDB_TRY(pdb_check_vectors(integrator, "values", length, values));
    PDB_TRY(pdb_settle(integrator));
    (field == PDBOND_FIELD_VELOCITY ? pdb_set_velocity : pdb_set_displacement)(&integrator->state,
                                                                               values);
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_step(pdbond_integrator *integrator, int64_t steps) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_count("steps", steps));
    return pdb_advance(&integrator->solvers, PDB_VERLET, &(pdb_request){.steps = steps});
}

static pdbond_status find_equilibrium(pdbond_integrator *self, const pdb_request *request) {
    if (!(request->tolerance > 0 && request->tolerance < 1))
        return PDB_INVALID("tolerance: must be between 0 and 1, got %g", request->tolerance);
    PDB_TRY(pdb_check_between("max_iterations", request->max_iterations, 1, INT64_MAX));
    return pdb_advance(&self->solvers, PDB_STATICS, request);
}

pdbond_status pdbond_integrator_relax(pdbond_integrator *integrator, double time, double tolerance,
                                      int64_t max_iterations, int64_t *iterations) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_later(integrator, time));
    return find_equilibrium(integrator, &(pdb_request){.time = time,
                                                       .tolerance = tolerance,
                                                       .max_iterations = max_iterations,
                                                       .iterations = iterations});
}

pdbond_status pdbond_integrator_preload(pdbond_integrator *integrator, double tolerance,
                                        int64_t max_iterations, int64_t *iterations) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_settle(integrator));
    return find_equilibrium(integrator, &(pdb_request){.time = integrator->state.history.time,
                                                       .tolerance = tolerance,
                                                       .max_iterations = max_iterations,
                                                       .iterations = iterations,
                                                       .preload = true});
}

pdbond_status pdbond_integrator_set_breaking(pdbond_integrator *integrator,
                                             pdbond_breaking breaking) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(
        PDB_CHECK_CHOICE("breaking", breaking, PDBOND_BREAKING_TOGETHER, PDBOND_BREAKING_GRADUAL));
    PDB_TRY(pdb_settle(integrator));
    integrator->system.breaking = breaking;
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_set_keep_parted(pdbond_integrator *integrator, int32_t keep) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("keep", keep, 0, 1));
    PDB_TRY(pdb_settle(integrator));
    integrator->system.keep_parted = keep;
    return PDBOND_OK;
}

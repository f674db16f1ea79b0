/* Forces, energy and stiffness for a host that moves the nodes itself. */
#include "integrator/fields.h"

#include <inttypes.h>

static pdbond_status check_vectors(const pdbond_integrator *self, const char *name, int64_t length,
                                   const double *values) {
    PDB_TRY(pdb_check_field_length(self, length, self->motion.dimension));
    if (!values)
        return PDB_INVALID("%s: must not be NULL", name);
    return pdb_check_coordinates(name, length, values);
}

/* Room for three arrays of vectors. A solver calls again and again, so it is kept. */
static pdbond_status reserve_scratch(pdbond_integrator *self, double *arrays[3]) {
    const int64_t size = self->motion.dimension * self->motion.stride;
    if (!self->host_scratch)
        PDB_ALLOC(self->host_scratch, 3 * size);
    for (int i = 0; i < 3; i++)
        arrays[i] = self->host_scratch + i * size;
    return PDBOND_OK;
}

static pdbond_status respond(pdbond_integrator *self, pdb_sweep sweep, double *force_density,
                             double *energy) {
    if (force_density) {
        sweep.pass = PDB_PASS_FORCE;
        (void)pdb_run_sweep(self, &sweep);
        pdb_export(self, sweep.out, self->motion.dimension, force_density, self->motion.dimension);
    }
    if (energy) {
        sweep.pass = PDB_PASS_ENERGY;
        (void)pdb_run_sweep(self, &sweep);
        *energy = pdb_integrate(self, sweep.out);
    }
    return pdb_check_link(self->layout->grid);
}

pdbond_status pdbond_integrator_evaluate(pdbond_integrator *integrator, int64_t length,
                                         const double *displacement, double *force_density,
                                         double *energy) {
    PDB_REQUIRE(integrator);
    PDB_TRY(check_vectors(integrator, "displacement", length, displacement));
    PDB_TRY(pdb_refresh(integrator));
    double *arrays[3];
    PDB_TRY(reserve_scratch(integrator, arrays));
    pdb_import(integrator, displacement, arrays[1]);
    pdb_sweep sweep = integrator->sweep;
    sweep.out = arrays[0];
    sweep.u = arrays[1];
    return respond(integrator, sweep, force_density, energy);
}

pdbond_status pdbond_integrator_commit(pdbond_integrator *integrator, double time, int64_t length,
                                       const double *displacement, double *force_density,
                                       double *energy) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_later(integrator, time));
    PDB_TRY(check_vectors(integrator, "displacement", length, displacement));
    PDB_TRY(pdb_complete(integrator));
    PDB_TRY(pdb_check_diverged(integrator));
    double *arrays[3];
    PDB_TRY(reserve_scratch(integrator, arrays));
    integrator->knowledge = PDB_STALE;
    PDB_TRY(pdb_evaluate_conditions(integrator, time));

    pdb_history *history = &integrator->history;
    history->origin_step = ++history->step;
    history->origin_time = history->time = time;
    integrator->budget.known = false;
    pdb_import(integrator, displacement, integrator->motion.u);
    PDB_TRY(pdb_test_state(integrator));

    const int d = integrator->motion.dimension;
    const bool bonds_alone =
        !integrator->conditions.count && !pdb_has_contact(&integrator->contact);
    if (force_density && bonds_alone)
        pdb_export(integrator, integrator->motion.f, d, force_density, d);
    pdb_sweep sweep = integrator->sweep;
    sweep.out = arrays[0];
    return respond(integrator, sweep, bonds_alone ? NULL : force_density, energy);
}

pdbond_status pdbond_integrator_apply_tangent(pdbond_integrator *integrator, int64_t length,
                                              const double *displacement, const double *vector,
                                              double *product) {
    PDB_REQUIRE(integrator);
    PDB_TRY(check_vectors(integrator, "vector", length, vector));
    if (displacement)
        PDB_TRY(check_vectors(integrator, "displacement", length, displacement));
    PDB_REQUIRE(product);
    PDB_TRY(pdb_refresh(integrator));
    double *arrays[3];
    PDB_TRY(reserve_scratch(integrator, arrays));
    pdb_sweep sweep = integrator->sweep;
    sweep.pass = PDB_PASS_TANGENT;
    sweep.out = arrays[0];
    if (displacement) {
        pdb_import(integrator, displacement, arrays[1]);
        sweep.u = arrays[1];
    }
    pdb_import(integrator, vector, arrays[2]);
    sweep.direction = arrays[2];
    pdb_post_ghosts(integrator->layout->grid, arrays[2], sweep.stride);
    pdb_await_messages(integrator->layout->grid);
    (void)pdb_run_sweep(integrator, &sweep);
    pdb_export(integrator, sweep.out, integrator->motion.dimension, product,
               integrator->motion.dimension);
    for (int64_t i = 0; i < length; i++)
        product[i] = 0 - product[i];
    return pdb_check_link(integrator->layout->grid);
}

pdbond_status pdbond_integrator_set_monitor(pdbond_integrator *integrator, int64_t interval,
                                            pdbond_monitor_fn function, void *context) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("interval", interval, 1, INT64_MAX));
    PDB_TRY(pdb_complete(integrator));
    integrator->monitor.function = function;
    integrator->monitor.context = context;
    integrator->monitor.interval = interval;
    return PDBOND_OK;
}

pdbond_status pdb_tell_monitor(pdbond_integrator *self, int64_t count) {
    if (!self->monitor.function || count % self->monitor.interval)
        return PDBOND_OK;
    const int64_t step = self->history.step;
    const bool stop = self->monitor.function(self->monitor.context, step, self->history.time);
    return pdb_agree(self->layout->grid,
                     stop
                         ? PDB_FAIL(PDBOND_STOPPED, "stopped by the monitor at step %" PRId64, step)
                         : PDBOND_OK);
}

/* Forces, energy and stiffness for a host that moves the nodes itself. */
#include "integrator/integrator.h"
#include "parallel/exchange.h"

#include <inttypes.h>

/* Room for three arrays of vectors. A solver calls again and again, so it is kept. */
static pdbond_status reserve_scratch(pdbond_integrator *self, double *arrays[3]) {
    const int64_t size = pdb_vector_length(&self->state);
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
        (void)pdb_run_sweep(&self->forces, &sweep);
        pdb_export(&self->state, sweep.out, self->state.motion.dimension, force_density,
                   self->state.motion.dimension);
    }
    if (energy) {
        sweep.pass = PDB_PASS_ENERGY;
        (void)pdb_run_sweep(&self->forces, &sweep);
        *energy = pdb_integrate(&self->state, &self->team, sweep.out);
    }
    return pdb_check_link(self->body.layout->grid);
}

pdbond_status pdbond_integrator_evaluate(pdbond_integrator *integrator, int64_t length,
                                         const double *displacement, double *force_density,
                                         double *energy) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_vectors(integrator, "displacement", length, displacement));
    PDB_TRY(pdb_refresh(integrator));
    double *arrays[3];
    PDB_TRY(reserve_scratch(integrator, arrays));
    pdb_import(&integrator->state, displacement, arrays[1]);
    pdb_sweep sweep = integrator->forces.sweep;
    sweep.out = arrays[0];
    sweep.u = arrays[1];
    return respond(integrator, sweep, force_density, energy);
}

pdbond_status pdbond_integrator_commit(pdbond_integrator *integrator, double time, int64_t length,
                                       const double *displacement, double *force_density,
                                       double *energy) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_later(integrator, time));
    PDB_TRY(pdb_check_vectors(integrator, "displacement", length, displacement));
    double *arrays[3];
    PDB_TRY(reserve_scratch(integrator, arrays));
    PDB_TRY(pdb_advance(&integrator->solvers, PDB_HOST_STEP,
                        &(pdb_request){.time = time, .displacement = displacement}));

    const int d = integrator->state.motion.dimension;
    const bool bonds_alone =
        !integrator->conditions.count && !pdb_has_contact(&integrator->contact);
    if (force_density && bonds_alone)
        pdb_export(&integrator->state, integrator->state.motion.f, d, force_density, d);
    pdb_sweep sweep = integrator->forces.sweep;
    sweep.out = arrays[0];
    return respond(integrator, sweep, bonds_alone ? NULL : force_density, energy);
}

pdbond_status pdbond_integrator_apply_tangent(pdbond_integrator *integrator, int64_t length,
                                              const double *displacement, const double *vector,
                                              double *product) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_vectors(integrator, "vector", length, vector));
    if (displacement)
        PDB_TRY(pdb_check_vectors(integrator, "displacement", length, displacement));
    PDB_REQUIRE(product);
    PDB_TRY(pdb_refresh(integrator));
    double *arrays[3];
    PDB_TRY(reserve_scratch(integrator, arrays));
    pdb_sweep sweep = integrator->forces.sweep;
    sweep.pass = PDB_PASS_TANGENT;
    sweep.out = arrays[0];
    if (displacement) {
        pdb_import(&integrator->state, displacement, arrays[1]);
        sweep.u = arrays[1];
    }
    pdb_import(&integrator->state, vector, arrays[2]);
    sweep.direction = arrays[2];
    pdb_exchange(integrator->body.layout->grid, arrays[2], integrator->state.motion.dimension,
                 sweep.stride);
    (void)pdb_run_sweep(&integrator->forces, &sweep);
    pdb_export(&integrator->state, sweep.out, integrator->state.motion.dimension, product,
               integrator->state.motion.dimension);
    for (int64_t i = 0; i < length; i++)
        product[i] = 0 - product[i];
    return pdb_check_link(integrator->body.layout->grid);
}

static pdbond_status know_tangent_size(pdbond_integrator *self) {
    PDB_TRY(pdb_settle(self));
    return self->tangent_size ? PDBOND_OK : pdb_tangent_size(&self->forces, &self->tangent_size);
}

pdbond_status pdbond_integrator_get_tangent_pattern(pdbond_integrator *integrator, int64_t length,
                                                    int64_t capacity, int64_t *row_starts,
                                                    int64_t *columns, int64_t *count) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_field_length(integrator, length, integrator->body.layout->dimension));
    PDB_REQUIRE_ARRAY(row_starts, capacity);
    PDB_REQUIRE_ARRAY(columns, capacity);
    PDB_REQUIRE(count);
    PDB_TRY(know_tangent_size(integrator));
    const int64_t size = integrator->tangent_size;
    if (capacity > 0 && capacity < size)
        return PDB_INVALID("capacity: must be at least %" PRId64 ", got %" PRId64, size, capacity);
    if (capacity > 0)
        PDB_TRY(pdb_tangent_pattern(&integrator->forces, row_starts, columns));
    *count = size;
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_get_tangent_values(pdbond_integrator *integrator, int64_t length,
                                                   const double *displacement, int64_t count,
                                                   double *values) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    const pdb_layout *layout = integrator->body.layout;
    PDB_TRY(pdb_check_field_length(integrator, length, layout->dimension));
    if (displacement)
        PDB_TRY(pdb_check_vectors(integrator, "displacement", length, displacement));
    PDB_TRY(know_tangent_size(integrator));
    if (count != integrator->tangent_size)
        return PDB_INVALID("count: must be that of the pattern, %" PRId64 ", got %" PRId64,
                           integrator->tangent_size, count);
    PDB_REQUIRE_ARRAY(values, count);
    PDB_TRY(pdb_refresh(integrator));
    pdb_sweep at = integrator->forces.sweep;
    if (displacement) {
        double *arrays[3];
        PDB_TRY(reserve_scratch(integrator, arrays));
        pdb_import(&integrator->state, displacement, arrays[1]);
        pdb_exchange(layout->grid, arrays[1], layout->dimension, at.stride);
        PDB_TRY(pdb_check_link(layout->grid));
        at.u = arrays[1];
    }
    return pdb_tangent_values(&integrator->forces, &at, values);
}

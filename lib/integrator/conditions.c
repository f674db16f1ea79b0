/* The calls of conditions.h and contact.h. Loads, constraints and impactors have one series of ids.
 */
#include "integrator/integrator.h"

#include <inttypes.h>
#include <string.h>

static int64_t next_id(const pdbond_integrator *self) {
    return self->conditions.count + self->contact.impactors.count;
}

/* Gives the caller the id of what has just been added. */
static pdbond_status give_id(const pdbond_integrator *self, int64_t *id) {
    if (id)
        *id = next_id(self) - 1;
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_add_load(pdbond_integrator *integrator, pdbond_load load,
                                         int64_t node_count, const int64_t *nodes, int64_t length,
                                         const double *values, int64_t *condition) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(PDB_CHECK_CHOICE("load", load, PDBOND_LOAD_BODY_FORCE, PDBOND_LOAD_TRACTION_X,
                             PDBOND_LOAD_TRACTION_Y, PDBOND_LOAD_TRACTION_Z,
                             PDBOND_LOAD_TOTAL_FORCE));
    if (pdb_traction_axis(load) >= integrator->body.layout->dimension)
        return PDB_INVALID("load: a 2D body has no surface that faces along z");
    PDB_TRY(pdb_settle(integrator));
    const pdb_condition_input input = {next_id(integrator), node_count, nodes, length, values};
    PDB_TRY(pdb_add_load(&integrator->conditions, load, &input));
    return give_id(integrator, condition);
}

pdbond_status pdbond_integrator_add_surface_load(pdbond_integrator *integrator,
                                                 pdbond_surface_load load, int64_t facet_count,
                                                 const int64_t *facets, double depth,
                                                 int64_t length, const double *values,
                                                 int64_t *condition) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(
        PDB_CHECK_CHOICE("load", load, PDBOND_SURFACE_LOAD_TRACTION, PDBOND_SURFACE_LOAD_PRESSURE));
    PDB_TRY(pdb_check_not_negative("depth", depth));
    PDB_TRY(pdb_check_coordinates("depth", 1, &depth));
    PDB_TRY(pdb_settle(integrator));
    const pdb_condition_input input = {next_id(integrator), facet_count, facets, length, values};
    PDB_TRY(pdb_add_surface_load(&integrator->conditions, load == PDBOND_SURFACE_LOAD_PRESSURE,
                                 depth, &input));
    return give_id(integrator, condition);
}

pdbond_status pdbond_integrator_add_constraint(pdbond_integrator *integrator, pdbond_field field,
                                               int32_t axes, int64_t node_count,
                                               const int64_t *nodes, int64_t length,
                                               const double *values, int64_t *condition) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_motion_field(field));
    PDB_TRY(pdb_check_between("axes", axes, 1, (1 << integrator->body.layout->dimension) - 1));
    PDB_TRY(pdb_settle(integrator));
    const pdb_condition_input input = {next_id(integrator), node_count, nodes, length, values};
    PDB_TRY(pdb_add_constraint(&integrator->conditions,
                               field == PDBOND_FIELD_VELOCITY ? PDB_VELOCITY : PDB_DISPLACEMENT,
                               (unsigned)axes, &input));
    return give_id(integrator, condition);
}

static pdbond_status check_id(const pdbond_integrator *integrator, int64_t id) {
    PDB_REQUIRE(integrator);
    if (id >= 0 && id < next_id(integrator))
        return PDBOND_OK;
    return PDB_INVALID("condition: must be the id of one of the %" PRId64 " added, got %" PRId64,
                       next_id(integrator), id);
}

static pdbond_status find(pdbond_integrator *integrator, int64_t id, pdb_condition **condition) {
    PDB_TRY(check_id(integrator, id));
    *condition = pdb_find_condition(&integrator->conditions, id);
    if (!*condition)
        return PDB_INVALID("condition: must be a load or a constraint, got impactor %" PRId64, id);
    return pdb_settle(integrator);
}

pdbond_status pdbond_integrator_set_condition_values(pdbond_integrator *integrator,
                                                     int64_t condition, int64_t length,
                                                     const double *values) {
    PDB_STANDARD_ARITHMETIC;
    pdb_condition *found;
    PDB_TRY(find(integrator, condition, &found));
    return pdb_condition_set_values(&integrator->conditions, found, length, values);
}

pdbond_status pdbond_integrator_set_condition_amplitude(pdbond_integrator *integrator,
                                                        int64_t condition,
                                                        pdbond_amplitude_fn function,
                                                        void *context) {
    PDB_STANDARD_ARITHMETIC;
    pdb_condition *found;
    PDB_TRY(find(integrator, condition, &found));
    pdb_condition_set_amplitude(&integrator->conditions, found, function, context);
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_set_condition_function(pdbond_integrator *integrator,
                                                       int64_t condition, pdbond_values_fn function,
                                                       void *context) {
    PDB_STANDARD_ARITHMETIC;
    pdb_condition *found;
    PDB_TRY(find(integrator, condition, &found));
    PDB_REQUIRE(function);
    return pdb_condition_set_function(&integrator->conditions, found, function, context);
}

pdbond_status pdbond_integrator_get_condition_force(pdbond_integrator *integrator,
                                                    int64_t condition, double *force) {
    PDB_STANDARD_ARITHMETIC;
    PDB_TRY(check_id(integrator, condition));
    PDB_REQUIRE(force);
    PDB_TRY(pdb_refresh(integrator));
    const pdb_layout *layout = integrator->body.layout;
    const pdb_condition *found = pdb_find_condition(&integrator->conditions, condition);
    if (found) {
        pdb_sum sums[3] = {0};
        (found->kind == PDB_LOAD ? pdb_load_force : pdb_reaction)(&integrator->conditions, found,
                                                                  sums);
        pdb_whole_sums(layout->grid, layout->dimension, sums, force);
    } else {
        memcpy(force, pdb_find_impactor(&integrator->contact.impactors, condition)->force,
               (size_t)layout->dimension * sizeof *force);
    }
    return pdb_check_link(layout->grid);
}

pdbond_status pdbond_integrator_get_mean(pdbond_integrator *integrator, pdbond_field field,
                                         int64_t node_count, const int64_t *nodes, double *mean) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_motion_field(field));
    PDB_REQUIRE(mean);
    PDB_TRY(pdb_refresh(integrator));
    const pdb_layout *layout = integrator->body.layout;
    const pdb_motion *motion = &integrator->state.motion;
    uint64_t *slots;
    PDB_TRY(pdb_select_slots(layout, node_count, nodes, &slots));
    pdb_mean_over(layout, slots, motion, field == PDBOND_FIELD_VELOCITY ? motion->v : motion->u,
                  mean);
    pdb_free(slots);
    return pdb_check_link(layout->grid);
}

pdbond_status pdbond_integrator_set_no_fail(pdbond_integrator *integrator, int64_t node_count,
                                            const int64_t *nodes) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_settle(integrator));
    uint64_t *slots;
    PDB_TRY(pdb_select_slots(integrator->body.layout, node_count, nodes, &slots));
    pdb_set_no_fail(&integrator->state, slots);
    pdb_free(slots);
    return PDBOND_OK;
}

/* The stable step is found first, so that warning of it afterwards cannot fail. */
static pdbond_status prepare_contact(pdbond_integrator *self) {
    PDB_TRY(pdb_settle(self));
    return pdb_stable_step(&self->system, &(double){0});
}

pdbond_status pdbond_integrator_set_contact(pdbond_integrator *integrator, double radius,
                                            double stiffness) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(prepare_contact(integrator));
    PDB_TRY(pdb_contact_set(&integrator->contact, radius, stiffness));
    pdb_warn_if_unstable(&integrator->system);
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_add_impactor(pdbond_integrator *integrator, pdbond_shape shape,
                                             const double *position, const double *direction,
                                             double radius, const double *velocity, double mass,
                                             double stiffness, int64_t *condition) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    pdb_impactor made = {.id = next_id(integrator)};
    PDB_TRY(pdb_impactor_describe(&integrator->body, shape, position, direction, radius, velocity,
                                  mass, stiffness, &made));
    PDB_TRY(prepare_contact(integrator));
    PDB_TRY(pdb_contact_add_impactor(&integrator->contact, &made));
    pdb_warn_if_unstable(&integrator->system);
    return give_id(integrator, condition);
}

pdbond_status pdbond_integrator_get_impactor(pdbond_integrator *integrator, int64_t condition,
                                             double *position, double *velocity) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    const pdb_impactor *impactor = pdb_find_impactor(&integrator->contact.impactors, condition);
    if (!impactor)
        return PDB_INVALID("condition: must be the id of an impactor, got %" PRId64, condition);
    PDB_TRY(pdb_settle(integrator));
    const size_t size = (size_t)integrator->body.layout->dimension * sizeof(double);
    if (position)
        memcpy(position, impactor->motion.position, size);
    if (velocity)
        memcpy(velocity, impactor->motion.velocity, size);
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_set_temperature_function(pdbond_integrator *integrator,
                                                         pdbond_values_fn function, void *context) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_settle(integrator));
    if (function)
        PDB_TRY(pdb_check_diverged(&integrator->system));
    integrator->system.in_callback = true;
    const pdbond_status status = pdb_heating_set_function(&integrator->heating, function, context);
    integrator->system.in_callback = false;
    return status;
}

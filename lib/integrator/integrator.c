/* Making and destroying an integrator, and the checks that its calls have in common. */
#include "integrator/integrator.h"

#include "neighbors/gaps.h"

#include <inttypes.h>

static pdbond_status build(pdbond_integrator *self, const pdb_composition *composition) {
    PDB_TRY(pdb_find_bulk(&self->body, composition));
    PDB_TRY(pdb_sign_materials(&self->body, composition, &self->signature));
    PDB_TRY(pdb_team_create(self->body.layout, &self->team));
    PDB_TRY(pdb_state_create(&self->body, &self->state));
    PDB_TRY(pdb_forces_create(&self->state, &self->team, &self->forces));
    self->conditions = (pdb_conditions){.state = &self->state};
    self->heating = (pdb_heating){.forces = &self->forces};
    self->contact = pdb_no_contact(&self->state, &self->team);
    PDB_TRY(pdb_nominal_stiffness(composition, &self->nominal_stiffness));
    self->watch = (pdb_watch){
        .forces = &self->forces, .conditions = &self->conditions, .contact = &self->contact};
    self->system = (pdb_system){.state = &self->state,
                                .team = &self->team,
                                .forces = &self->forces,
                                .conditions = &self->conditions,
                                .heating = &self->heating,
                                .contact = &self->contact,
                                .watch = &self->watch,
                                .stiffest_ratio = -1};
    return pdb_solvers_create(&self->system, &self->solvers);
}

/* This frees the composition, whose making returned `status`. */
static pdbond_status create(const pdbond_neighbors *neighbors, pdb_composition *composition,
                            pdbond_status status, pdbond_integrator **integrator) {
    pdbond_integrator *self = status == PDBOND_OK ? PDB_NEW(pdbond_integrator, 1) : NULL;
    if (status == PDBOND_OK)
        status = self ? pdb_state_check_memory(composition) : PDBOND_ERROR_MEMORY;
    if (status == PDBOND_OK)
        status = pdb_body_create(neighbors, composition, &self->body);
    status = pdb_agree(neighbors->layout->grid, status);
    if (self && status == PDBOND_OK)
        status = build(self, composition);
    status = pdb_agree(neighbors->layout->grid, status);
    /* Where cells are too coarse, families are too small to tell the shape of the body. */
    if (status == PDBOND_OK && !pdb_warn_if_coarse(neighbors->layout))
        status = pdb_warn_if_thin(composition);
    if (status == PDBOND_OK)
        status = pdb_check_link(neighbors->layout->grid);
    if (status == PDBOND_OK)
        status = pdb_warn_of_weak_joints(composition);
    pdb_composition_free(composition);
    if (status == PDBOND_OK)
        status = pdb_warn_of_gaps(neighbors);
    if (status == PDBOND_OK)
        *integrator = self;
    else
        pdbond_integrator_destroy(self);
    return status;
}

pdbond_status pdbond_integrator_create(const pdbond_neighbors *neighbors,
                                       const pdbond_material *material,
                                       pdbond_integrator **integrator) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(neighbors);
    PDB_REQUIRE(material);
    PDB_REQUIRE(integrator);
    pdb_composition composition = {0};
    const pdbond_status status = pdb_composition_create(neighbors, 1, &material, &composition);
    return create(neighbors, &composition, status, integrator);
}

pdbond_status pdbond_integrator_create_composite(const pdbond_neighbors *neighbors,
                                                 int64_t material_count,
                                                 pdbond_material *const *materials,
                                                 const double *strengths, int64_t node_count,
                                                 const int32_t *node_materials,
                                                 pdbond_integrator **integrator) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(neighbors);
    PDB_TRY(pdb_check_between("material_count", material_count, 1, PDB_MAX_MATERIALS));
    PDB_REQUIRE(materials);
    PDB_REQUIRE(node_materials);
    PDB_REQUIRE(integrator);
    pdb_composition composition = {0};
    pdbond_status status = pdb_composition_create(
        neighbors, material_count, (const pdbond_material *const *)materials, &composition);
    if (status == PDBOND_OK)
        status = pdb_composition_assign(&composition, strengths, node_count, node_materials);
    return create(neighbors, &composition, status, integrator);
}

struct pdb_cleanup {
    pdbond_cleanup_fn function;
    void *context;
    struct pdb_cleanup *earlier;
};

pdbond_status pdbond_integrator_add_cleanup(pdbond_integrator *integrator,
                                            pdbond_cleanup_fn function, void *context) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_REQUIRE(function);
    PDB_TRY(pdb_settle(integrator));
    struct pdb_cleanup *cleanup = NULL;
    PDB_ALLOC(cleanup, 1);
    *cleanup = (struct pdb_cleanup){function, context, integrator->cleanups};
    integrator->cleanups = cleanup;
    return PDBOND_OK;
}

void pdbond_integrator_destroy(pdbond_integrator *integrator) {
    if (!integrator)
        return;
    while (integrator->cleanups) {
        struct pdb_cleanup *cleanup = integrator->cleanups;
        integrator->cleanups = cleanup->earlier;
        cleanup->function(cleanup->context);
        pdb_free(cleanup);
    }
    pdb_free(integrator->host_scratch);
    pdb_snapshot_free(&integrator->saved);
    pdb_solvers_free(&integrator->solvers);
    pdb_free(integrator->nominal_stiffness.values);
    pdb_watch_free(&integrator->watch);
    pdb_contact_free(&integrator->contact);
    pdb_heating_free(&integrator->heating);
    pdb_conditions_free(&integrator->conditions);
    pdb_forces_free(&integrator->forces);
    pdb_state_free(&integrator->state);
    pdb_team_free(&integrator->team);
    pdb_signature_free(&integrator->signature);
    pdb_body_free(&integrator->body);
    pdb_free(integrator);
}

pdbond_status pdb_settle(pdbond_integrator *self) {
    return pdb_solvers_settle(&self->solvers);
}

pdbond_status pdb_refresh(pdbond_integrator *self) {
    PDB_TRY(pdb_settle(self));
    return pdb_system_refresh(&self->system);
}

pdbond_status pdb_check_field_length(const pdbond_integrator *self, int64_t length, int width) {
    const int64_t nodes = self->body.layout->grid->node_count;
    if (length == nodes * width)
        return PDBOND_OK;
    return PDB_INVALID("length: must be %" PRId64 ", %d for each of %" PRId64
                       " nodes, got %" PRId64,
                       nodes * width, width, nodes, length);
}

pdbond_status pdb_check_vectors(const pdbond_integrator *self, const char *name, int64_t length,
                                const double *values) {
    PDB_TRY(pdb_check_field_length(self, length, self->body.layout->dimension));
    if (!values)
        return PDB_INVALID("%s: must not be NULL", name);
    return pdb_check_coordinates(name, length, values);
}

pdbond_status pdb_check_later(const pdbond_integrator *self, double time) {
    PDB_TRY(pdb_check_finite("time", time));
    if (time < self->state.history.time)
        return PDB_INVALID("time: must not be before the present %g, got %g",
                           self->state.history.time, time);
    return PDBOND_OK;
}

pdbond_status pdb_check_motion_field(pdbond_field field) {
    if (field == PDBOND_FIELD_DISPLACEMENT || field == PDBOND_FIELD_VELOCITY)
        return PDBOND_OK;
    return PDB_INVALID("field: must be the displacement or the velocity, got %d", (int)field);
}

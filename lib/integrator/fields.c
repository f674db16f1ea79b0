/* Node fields, between the caller's order and the slots. */
#include "integrator/fields.h"

#include <inttypes.h>

pdbond_status pdb_check_field_length(const pdbond_integrator *self, int64_t length, int width) {
    const int64_t nodes = self->layout->grid->node_count;
    if (length == nodes * width)
        return PDBOND_OK;
    return PDB_INVALID("length: must be %" PRId64 ", %d for each of %" PRId64
                       " nodes, got %" PRId64,
                       nodes * width, width, nodes, length);
}

void pdb_export(const pdbond_integrator *self, const double *from, int count, double *values,
                int width) {
    const int64_t *slots = self->layout->slot_of_node;
    for (int64_t node = 0; node < self->layout->grid->node_count; node++)
        for (int axis = 0; axis < count; axis++)
            values[node * width + axis] = from[axis * self->motion.stride + slots[node]];
}

void pdb_import(const pdbond_integrator *self, const double *values, double *to) {
    const int64_t *slots = self->layout->slot_of_node;
    const int d = self->motion.dimension;
    for (int64_t node = 0; node < self->layout->grid->node_count; node++)
        for (int axis = 0; axis < d; axis++)
            to[axis * self->motion.stride + slots[node]] = values[node * d + axis];
}

pdbond_status pdbond_integrator_set_field(pdbond_integrator *integrator, pdbond_field field,
                                          int64_t length, const double *values) {
    PDB_REQUIRE(integrator);
    pdb_motion *motion = &integrator->motion;
    if (field != PDBOND_FIELD_DISPLACEMENT && field != PDBOND_FIELD_VELOCITY)
        return PDB_INVALID("field: must be the displacement or the velocity, got %d", (int)field);
    PDB_TRY(pdb_check_field_length(integrator, length, motion->dimension));
    PDB_REQUIRE(values);
    PDB_TRY(pdb_check_coordinates("values", length, values));
    PDB_TRY(pdb_complete(integrator));
    pdb_import(integrator, values, field == PDBOND_FIELD_DISPLACEMENT ? motion->u : motion->v);
    if (field == PDBOND_FIELD_DISPLACEMENT && integrator->diverged_at) {
        /* Velocities that overflowed mean nothing, and empty slots may have caught them too. */
        for (int64_t at = 0; at < motion->dimension * motion->stride; at++) {
            motion->u[at] = isfinite(motion->u[at]) ? motion->u[at] : 0;
            motion->v[at] = isfinite(motion->v[at]) ? motion->v[at] : 0;
        }
        integrator->diverged_at = 0;
    }
    integrator->knowledge = PDB_STALE;
    integrator->budget.known = false;
    return PDBOND_OK;
}

static void export_stress(pdbond_integrator *self, double *scratch, double *values) {
    const int d = self->motion.dimension;
    (void)pdb_run_pass(self, PDB_PASS_STRESS_DIAGONAL, scratch);
    for (int64_t a = 0; a < d; a++)
        pdb_export(self, scratch + a * self->motion.stride, 1, values + a * d + a, d * d);
    (void)pdb_run_pass(self, PDB_PASS_STRESS_SHEAR, scratch);
    for (int64_t a = 0; a < (d == 2 ? 1 : 3); a++) {
        const int64_t b = (a + 1) % d;
        pdb_export(self, scratch + a * self->motion.stride, 1, values + a * d + b, d * d);
        pdb_export(self, scratch + a * self->motion.stride, 1, values + b * d + a, d * d);
    }
}

pdbond_status pdbond_integrator_get_field(pdbond_integrator *integrator, pdbond_field field,
                                          int64_t length, double *values) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("field", (int)field, 0, PDBOND_FIELD_STRESS));
    const pdb_motion *motion = &integrator->motion;
    const int d = motion->dimension;
    const int width = field == PDBOND_FIELD_STRESS          ? d * d
                      : field <= PDBOND_FIELD_FORCE_DENSITY ? d
                                                            : 1;
    PDB_TRY(pdb_check_field_length(integrator, length, width));
    PDB_REQUIRE(values);
    PDB_TRY(pdb_refresh(integrator));
    if (field == PDBOND_FIELD_DISPLACEMENT || field == PDBOND_FIELD_VELOCITY) {
        pdb_export(integrator, field == PDBOND_FIELD_VELOCITY ? motion->v : motion->u, d, values,
                   d);
        return PDBOND_OK;
    }
    if (field == PDBOND_FIELD_DAMAGE || field == PDBOND_FIELD_DAMAGE_WITHOUT_NOTCHES)
        return pdb_get_damage(integrator, field == PDBOND_FIELD_DAMAGE, values);

    double *scratch = pdb_new_vectors(integrator);
    if (!scratch)
        return PDBOND_ERROR_MEMORY;
    if (field == PDBOND_FIELD_STRESS) {
        export_stress(integrator, scratch, values);
    } else {
        (void)pdb_run_pass(integrator, width == 1 ? PDB_PASS_ENERGY : PDB_PASS_FORCE, scratch);
        pdb_export(integrator, scratch, width, values, width);
    }
    pdb_free(scratch);
    return pdb_check_link(integrator->layout->grid);
}

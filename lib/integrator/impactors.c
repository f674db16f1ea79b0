/* Rigid impactors. They push frictionlessly on the nodes that they overlap, and do not turn. */
#include "integrator/integrator.h"

#include <inttypes.h>
#include <string.h>

static pdbond_status set_shape(pdb_impactor *impactor, int d, const double *direction,
                               double radius) {
    PDB_TRY(pdb_check_between("shape", (int)impactor->shape, 0, PDBOND_SHAPE_PLANE));
    if (impactor->shape != PDBOND_SHAPE_PLANE) {
        PDB_TRY(pdb_check_length("radius", radius));
        impactor->radius = radius;
    }
    if (impactor->shape == PDBOND_SHAPE_PLANE ||
        (impactor->shape == PDBOND_SHAPE_CYLINDER && d == 3)) {
        PDB_REQUIRE(direction);
        PDB_TRY(pdb_check_coordinates("direction", d, direction));
        pdb_widen(d, direction, impactor->direction);
        if (pdb_normalize(impactor->direction) < PDB_MIN_LENGTH)
            return PDB_INVALID("direction: must not be zero");
    }
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_add_impactor(pdbond_integrator *integrator, pdbond_shape shape,
                                             const double *position, const double *direction,
                                             double radius, const double *velocity, double mass,
                                             double stiffness, int64_t *condition) {
    PDB_REQUIRE(integrator);
    const int d = integrator->motion.dimension;
    pdb_condition made = {.kind = PDB_IMPACTOR, .impactor.shape = shape};
    pdb_impactor *impactor = &made.impactor;
    PDB_TRY(set_shape(impactor, d, direction, radius));
    PDB_REQUIRE(position);
    PDB_REQUIRE(velocity);
    PDB_TRY(pdb_check_coordinates("position", d, position));
    PDB_TRY(pdb_check_coordinates("velocity", d, velocity));
    PDB_TRY(pdb_check_not_negative("mass", mass));
    PDB_TRY(pdb_check_positive("stiffness", stiffness));
    pdb_widen(d, position, impactor->position);
    pdb_widen(d, velocity, impactor->velocity);
    impactor->inverse_mass = mass > 0 ? 1 / mass : 0;
    PDB_TRY(pdb_check_finite("mass", impactor->inverse_mass));

    /* The spring is the half cell between a node and the surface of the body. */
    const double size = pdb_node_size(integrator);
    impactor->stiffness = 2 * stiffness * integrator->stiffest_modulus / (size * size);
    PDB_TRY(pdb_check_positive("stiffness", impactor->stiffness));

    pdb_conditions *all = &integrator->conditions;
    PDB_TRY(pdb_contact_reserve(integrator));
    PDB_TRY(PDB_RESERVE(all->items, all->capacity, all->count + 1));
    pdb_condition_append(integrator, &made, condition);
    integrator->contact.impactor_count++;
    pdb_warn_if_unstable(integrator);
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_get_impactor(pdbond_integrator *integrator, int64_t condition,
                                             double *position, double *velocity) {
    PDB_REQUIRE(integrator);
    const pdb_conditions *all = &integrator->conditions;
    if (condition < 0 || condition >= all->count || all->items[condition].kind != PDB_IMPACTOR)
        return PDB_INVALID("condition: must be the id of an impactor, got %" PRId64, condition);
    PDB_TRY(pdb_complete(integrator));
    const size_t size = (size_t)integrator->motion.dimension * sizeof(double);
    if (position)
        memcpy(position, all->items[condition].impactor.position, size);
    if (velocity)
        memcpy(velocity, all->items[condition].impactor.velocity, size);
    return PDBOND_OK;
}

/* How far a node is outside the surface, and the way out. */
static double gap_at(const pdbond_integrator *self, const pdb_impactor *impactor, int64_t slot,
                     double outward[3]) {
    pdb_subtract(self->contact.positions + 3 * slot, impactor->position, outward);
    for (int axis = 0; axis < self->motion.dimension && axis < 3; axis++)
        outward[axis] += self->motion.u[axis * self->motion.stride + slot];
    const double along = pdb_dot(outward, impactor->direction);
    if (impactor->shape == PDBOND_SHAPE_PLANE) {
        memcpy(outward, impactor->direction, sizeof impactor->direction);
        return along;
    }
    for (int axis = 0; axis < 3; axis++)
        outward[axis] -= along * impactor->direction[axis];
    return pdb_normalize(outward) - impactor->radius;
}

pdbond_status pdb_impactor_list(const pdbond_integrator *self, pdb_impactor *impactor) {
    const double reach = pdb_node_size(self) / 2 + pdb_contact_skin(self);
    memcpy(impactor->listed_position, impactor->position, sizeof impactor->position);
    impactor->near_count = 0;
    for (int64_t slot = self->layout->begin; slot < self->layout->end; slot++) {
        double outward[3];
        if (self->layout->node_of_slot[slot] >= 0 &&
            gap_at(self, impactor, slot, outward) < reach) {
            PDB_TRY(PDB_RESERVE(impactor->near, impactor->near_capacity, impactor->near_count + 1));
            impactor->near[impactor->near_count++] = slot;
        }
    }
    return PDBOND_OK;
}

/* Returns the energy in the overlap. */
double pdb_impactor_apply(const pdbond_integrator *self, pdb_impactor *impactor) {
    const pdb_motion *motion = &self->motion;
    const double half_size = pdb_node_size(self) / 2;
    pdb_sum sums[4] = {0}, *force = sums, *energy = sums + 3;
    for (int64_t i = 0; i < impactor->near_count; i++) {
        const int64_t slot = impactor->near[i];
        double outward[3];
        const double overlap = half_size - gap_at(self, impactor, slot, outward);
        if (!(overlap > 0))
            continue;
        const double density = impactor->stiffness * overlap;
        const double push = density * pdb_value_at(motion->volume, slot);
        pdb_sum_add(energy, push * overlap / 2);
        for (int axis = 0; axis < motion->dimension && axis < 3; axis++) {
            motion->f[axis * motion->stride + slot] += density * outward[axis];
            pdb_sum_add(&force[axis], push * outward[axis]);
        }
    }
    double totals[4];
    pdb_whole_sums(self->layout->grid, 4, sums, totals);
    memcpy(impactor->force, totals, sizeof impactor->force);
    return totals[3];
}

static void half_kick(pdb_impactor *impactor, double time_step) {
    for (int axis = 0; axis < 3; axis++)
        impactor->velocity[axis] -= time_step / 2 * impactor->inverse_mass * impactor->force[axis];
}

void pdb_impactors_drift(pdbond_integrator *self, double time_step, bool inertia) {
    for (int64_t id = 0; id < self->conditions.count; id++) {
        pdb_impactor *impactor = &self->conditions.items[id].impactor;
        if (self->conditions.items[id].kind != PDB_IMPACTOR)
            continue;
        half_kick(impactor, inertia ? time_step : 0);
        memcpy(impactor->earlier_force, impactor->force, sizeof impactor->force);
        for (int axis = 0; axis < 3; axis++)
            impactor->position[axis] += time_step * impactor->velocity[axis];
    }
}

void pdb_impactors_kick(pdbond_integrator *self) {
    const double time_step = self->history.time_step;
    for (int64_t id = 0; id < self->conditions.count; id++) {
        pdb_impactor *impactor = &self->conditions.items[id].impactor;
        if (self->conditions.items[id].kind != PDB_IMPACTOR)
            continue;
        self->history.work += (pdb_dot(impactor->earlier_force, impactor->velocity) +
                               pdb_dot(impactor->force, impactor->velocity)) /
                              2 * time_step;
        half_kick(impactor, time_step);
    }
}

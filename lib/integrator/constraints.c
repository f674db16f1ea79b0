/* Prescribed displacements and velocities. The kernels move every node, and these overwrite. */
#include "integrator/integrator.h"

#include <stdlib.h>

static pdbond_status add_holds(pdbond_integrator *self, const pdb_condition *constraint) {
    pdb_conditions *all = &self->conditions;
    const int d = self->motion.dimension;
    PDB_TRY(PDB_RESERVE(all->holds, all->hold_capacity,
                        all->hold_count +
                            constraint->node_count * __builtin_popcount(constraint->axes)));
    for (int64_t i = 0; i < constraint->node_count; i++)
        for (int axis = 0; axis < d; axis++) {
            const int64_t slot = pdb_listed_slot(constraint, i);
            if (constraint->axes >> axis & 1 && pdb_owns(self->layout, slot))
                all->holds[all->hold_count++] =
                    (pdb_hold){.slot = slot,
                               .at = axis * self->motion.stride + slot,
                               .condition = all->count,
                               .value = pdb_listed_value(constraint, d, i, axis)};
        }
    all->holds_unsorted = all->hold_count > 0;
    all->constrained = true;
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_add_constraint(pdbond_integrator *integrator, pdbond_field field,
                                               int32_t axes, int64_t node_count,
                                               const int64_t *nodes, int64_t length,
                                               const double *values, int64_t *condition) {
    PDB_REQUIRE(integrator);
    if (field != PDBOND_FIELD_DISPLACEMENT && field != PDBOND_FIELD_VELOCITY)
        return PDB_INVALID("field: must be the displacement or the velocity, got %d", (int)field);
    PDB_TRY(pdb_check_between("axes", axes, 1, (1 << integrator->motion.dimension) - 1));
    pdb_condition made = {.kind = field == PDBOND_FIELD_VELOCITY ? PDB_VELOCITY : PDB_DISPLACEMENT,
                          .axes = (unsigned)axes};
    pdbond_status status =
        pdb_condition_prepare(integrator, &made, node_count, nodes, length, values);
    if (status == PDBOND_OK)
        status = add_holds(integrator, &made);
    if (status == PDBOND_OK)
        pdb_condition_append(integrator, &made, condition);
    else
        pdb_condition_free(&made);
    return status;
}

static int by_component(const void *first, const void *second) {
    const pdb_hold *a = first, *b = second;
    if (a->slot != b->slot)
        return PDB_COMPARE(a->slot, b->slot);
    return a->at != b->at ? PDB_COMPARE(a->at, b->at) : PDB_COMPARE(a->condition, b->condition);
}

void pdb_holds_sort(pdb_conditions *all) {
    if (!all->holds_unsorted)
        return;
    qsort(all->holds, (size_t)all->hold_count, sizeof(pdb_hold), by_component);
    int64_t kept = 0;
    for (int64_t i = 0; i < all->hold_count; i++)
        if (i + 1 == all->hold_count || all->holds[i + 1].at != all->holds[i].at)
            all->holds[kept++] = all->holds[i];
    all->hold_count = kept;
    all->holds_unsorted = false;
}

static int64_t first_hold_from(const pdb_conditions *all, int64_t slot) {
    int64_t first = 0;
    for (int64_t beyond = all->hold_count; first < beyond;) {
        const int64_t middle = (first + beyond) / 2;
        if (all->holds[middle].slot < slot)
            first = middle + 1;
        else
            beyond = middle;
    }
    return first;
}

static bool holds_below(const pdb_conditions *all, int64_t index, int64_t end) {
    return index < all->hold_count && all->holds[index].slot < end;
}

const pdb_hold *pdb_find_hold(const pdb_conditions *all, int64_t slot, int64_t at) {
    for (int64_t i = first_hold_from(all, slot); holds_below(all, i, slot + 1); i++)
        if (all->holds[i].at == at)
            return &all->holds[i];
    return NULL;
}

static bool holds_velocity(const pdb_conditions *all, const pdb_hold *hold) {
    return all->items[hold->condition].kind == PDB_VELOCITY;
}

static double target(const pdb_conditions *all, const pdb_hold *hold) {
    return *hold->value * all->items[hold->condition].factor;
}

void pdb_holds_impose(pdbond_integrator *self) {
    pdb_conditions *all = &self->conditions;
    pdb_holds_sort(all);
    for (int64_t i = 0; i < all->hold_count; i++) {
        const pdb_hold *hold = &all->holds[i];
        (holds_velocity(all, hold) ? self->motion.v : self->motion.u)[hold->at] = target(all, hold);
    }
}

void pdb_holds_remember(pdbond_integrator *self, int64_t begin, int64_t end) {
    const pdb_conditions *all = &self->conditions;
    for (int64_t i = first_hold_from(all, begin); holds_below(all, i, end); i++) {
        pdb_hold *hold = &all->holds[i];
        hold->u = self->motion.u[hold->at];
        hold->v = self->motion.v[hold->at];
        hold->f = self->motion.f[hold->at];
    }
}

void pdb_holds_move(pdbond_integrator *self, int64_t begin, int64_t end, double time_step) {
    const pdb_conditions *all = &self->conditions;
    for (int64_t i = first_hold_from(all, begin); holds_below(all, i, end); i++) {
        const pdb_hold *hold = &all->holds[i];
        const double value = target(all, hold);
        self->motion.u[hold->at] =
            holds_velocity(all, hold) ? hold->u + (hold->v + value) / 2 * time_step : value;
    }
}

/* A support works against the other forces on its node, and supplies the node's kinetic energy. */
void pdb_holds_finish(pdbond_integrator *self, int64_t begin, int64_t end, pdb_sum *sums) {
    const pdb_conditions *all = &self->conditions;
    const pdb_motion *motion = &self->motion;
    for (int64_t i = first_hold_from(all, begin); holds_below(all, i, end); i++) {
        const pdb_hold *hold = &all->holds[i];
        const double moved = motion->u[hold->at] - hold->u;
        const double v = holds_velocity(all, hold) ? target(all, hold) : moved / motion->time_step;
        motion->v[hold->at] = v;
        if (v == 0 && hold->v == 0)
            continue;
        const double half_mass = pdb_value_at(motion->mass, hold->slot) / 2;
        const double before = half_mass * hold->v * hold->v, after = half_mass * v * v;
        const double force =
            (hold->f + motion->f[hold->at]) / 2 * pdb_value_at(motion->volume, hold->slot);
        pdb_sum_add(&sums[PDB_HELD_WORK], after - before - force * moved);
        if (self->damping > 0) {
            pdb_sum_add(&sums[PDB_HELD_BEFORE], before);
            pdb_sum_add(&sums[PDB_HELD_AFTER], after);
        }
    }
}

void pdb_reaction(const pdbond_integrator *self, int64_t condition, pdb_sum force[3]) {
    const pdb_motion *motion = &self->motion;
    const pdb_condition *constraint = &self->conditions.items[condition];
    for (int64_t i = 0; i < constraint->node_count; i++) {
        const int64_t slot = pdb_listed_slot(constraint, i);
        for (int64_t k = first_hold_from(&self->conditions, slot);
             holds_below(&self->conditions, k, slot + 1); k++) {
            const pdb_hold *hold = &self->conditions.holds[k];
            if (hold->condition == condition)
                pdb_sum_add(&force[hold->at / motion->stride],
                            -motion->f[hold->at] * pdb_value_at(motion->volume, slot));
        }
    }
}

/* Prescribed displacements and velocities. The kernels move every node, and these overwrite. */
#include "conditions/conditions.h"

#include <stdlib.h>

static pdbond_status add_dofs(pdb_conditions *all, const pdb_condition *constraint) {
    const int d = all->state->motion.dimension;
    PDB_TRY(PDB_RESERVE(all->dofs, all->dof_capacity,
                        all->dof_count +
                            constraint->nodes.count * __builtin_popcount(constraint->axes)));
    for (int64_t i = 0; i < constraint->nodes.count; i++)
        for (int axis = 0; axis < d; axis++) {
            const int64_t slot = pdb_listed_slot(&constraint->nodes, i);
            if (constraint->axes >> axis & 1 && pdb_owns(all->state->layout, slot))
                all->dofs[all->dof_count++] =
                    (pdb_dof){.slot = slot,
                              .at = axis * all->state->motion.stride + slot,
                              .condition = all->count,
                              .value = pdb_listed_value(&constraint->nodes, i, axis)};
        }
    all->dofs_unsorted = all->dof_count > 0;
    all->constrained = true;
    return PDBOND_OK;
}

pdbond_status pdb_add_constraint(pdb_conditions *all, pdb_condition_kind kind, unsigned axes,
                                 const pdb_condition_input *input) {
    pdb_condition made = {.kind = kind, .axes = axes};
    pdbond_status status = pdb_condition_prepare(all, input, &made);
    if (status == PDBOND_OK)
        status = add_dofs(all, &made);
    return pdb_condition_adopt(all, &made, status);
}

static int by_component(const void *first, const void *second) {
    const pdb_dof *a = first, *b = second;
    if (a->slot != b->slot)
        return PDB_COMPARE(a->slot, b->slot);
    return a->at != b->at ? PDB_COMPARE(a->at, b->at) : PDB_COMPARE(a->condition, b->condition);
}

void pdb_constraints_sort(pdb_conditions *all) {
    if (!all->dofs_unsorted)
        return;
    qsort(all->dofs, (size_t)all->dof_count, sizeof(pdb_dof), by_component);
    int64_t kept = 0;
    for (int64_t i = 0; i < all->dof_count; i++)
        if (i + 1 == all->dof_count || all->dofs[i + 1].at != all->dofs[i].at)
            all->dofs[kept++] = all->dofs[i];
    all->dof_count = kept;
    all->dofs_unsorted = false;
}

static int64_t first_dof_from(const pdb_conditions *all, int64_t slot) {
    PDB_ASSERT(!all->dofs_unsorted);
    int64_t first = 0;
    for (int64_t beyond = all->dof_count; first < beyond;) {
        const int64_t middle = (first + beyond) / 2;
        if (all->dofs[middle].slot < slot)
            first = middle + 1;
        else
            beyond = middle;
    }
    return first;
}

static bool dof_below(const pdb_conditions *all, int64_t index, int64_t end) {
    return index < all->dof_count && all->dofs[index].slot < end;
}

const pdb_dof *pdb_find_dof(const pdb_conditions *all, int64_t slot, int64_t at) {
    for (int64_t i = first_dof_from(all, slot); dof_below(all, i, slot + 1); i++)
        if (all->dofs[i].at == at)
            return &all->dofs[i];
    return NULL;
}

bool pdb_constraints_impose(pdb_conditions *all) {
    bool moved = false;
    pdb_constraints_sort(all);
    for (int64_t i = 0; i < all->dof_count; i++) {
        const pdb_dof *dof = &all->dofs[i];
        const bool velocity = pdb_dof_is_velocity(all, dof);
        const double value = pdb_dof_value(all, dof);
        double *held = (velocity ? all->state->motion.v : all->state->motion.u) + dof->at;
        moved |= !velocity && *held != value;
        *held = value;
    }
    return moved;
}

void pdb_constraints_remember(pdb_conditions *all, int64_t begin, int64_t end) {
    for (int64_t i = first_dof_from(all, begin); dof_below(all, i, end); i++) {
        pdb_dof *dof = &all->dofs[i];
        dof->u = all->state->motion.u[dof->at];
        dof->v = all->state->motion.v[dof->at];
        dof->f = all->state->motion.f[dof->at];
    }
}

void pdb_constraints_move(pdb_conditions *all, int64_t begin, int64_t end, double time_step) {
    for (int64_t i = first_dof_from(all, begin); dof_below(all, i, end); i++) {
        const pdb_dof *dof = &all->dofs[i];
        const double value = pdb_dof_value(all, dof);
        all->state->motion.u[dof->at] =
            pdb_dof_is_velocity(all, dof) ? dof->u + (dof->v + value) / 2 * time_step : value;
    }
}

/* A constraint works against the other forces on its node, and supplies the node's kinetic energy.
 */
void pdb_constraints_finish(pdb_conditions *all, int64_t begin, int64_t end, bool damped,
                            pdb_sum sums[PDB_DOF_SUMS]) {
    const pdb_motion *motion = &all->state->motion;
    for (int64_t i = first_dof_from(all, begin); dof_below(all, i, end); i++) {
        const pdb_dof *dof = &all->dofs[i];
        const double moved = motion->u[dof->at] - dof->u;
        const double v =
            pdb_dof_is_velocity(all, dof) ? pdb_dof_value(all, dof) : moved / motion->time_step;
        motion->v[dof->at] = v;
        if (v == 0 && dof->v == 0)
            continue;
        const double half_mass = pdb_value_at(motion->mass, dof->slot) / 2;
        const double before = half_mass * dof->v * dof->v, after = half_mass * v * v;
        const double force =
            (dof->f + motion->f[dof->at]) / 2 * pdb_value_at(motion->volume, dof->slot);
        pdb_sum_add(&sums[PDB_DOF_WORK], after - before - force * moved);
        if (damped) {
            pdb_sum_add(&sums[PDB_DOF_KINETIC_BEFORE], before);
            pdb_sum_add(&sums[PDB_DOF_KINETIC_AFTER], after);
        }
    }
}

void pdb_reaction(const pdb_conditions *all, const pdb_condition *constraint, pdb_sum force[3]) {
    const pdb_motion *motion = &all->state->motion;
    const int64_t condition = constraint - all->items;
    for (int64_t i = 0; i < constraint->nodes.count; i++) {
        const int64_t slot = pdb_listed_slot(&constraint->nodes, i);
        for (int64_t k = first_dof_from(all, slot); dof_below(all, k, slot + 1); k++) {
            const pdb_dof *dof = &all->dofs[k];
            if (dof->condition == condition)
                pdb_sum_add(&force[dof->at / motion->stride],
                            -motion->f[dof->at] * pdb_value_at(motion->volume, slot));
        }
    }
}

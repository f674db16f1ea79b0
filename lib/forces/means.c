/* The nodes' mean stretches, which the solid law needs before any force. */
#include "forces/forces.h"
#include "parallel/exchange.h"

#include <string.h>

pdbond_status pdb_means_create(const pdb_state *state, pdb_means *means) {
    PDB_ALLOC(means->half, 3 * state->motion.stride);
    means->sums = means->half + state->motion.stride;
    return PDBOND_OK;
}

typedef struct {
    const pdb_state *state;
    pdb_means means;
} division;

static void divide(const division *all, int64_t begin, int64_t end) {
    const double *sums = all->means.sums, *weights = sums + all->state->motion.stride;
    const double *gamma = all->state->body->gamma;
    double *half = all->means.half;
#pragma omp simd
    for (int64_t slot = begin; slot < end; slot++)
        half[slot] = gamma[slot] / 2 * sums[slot] / (weights[slot] > 0 ? weights[slot] : 1);
}

static void divide_range(void *context, pdb_thread_range *range) {
    divide(context, range->begin, range->end);
}

static pdb_sweep sweep_for(const pdb_sweep *of, pdb_pass pass, pdb_means means) {
    pdb_sweep sweep = *of;
    sweep.pass = pass;
    sweep.out = means.sums;
    sweep.solid.half_mean = NULL;
    sweep.solid.virial = NULL;
    return sweep;
}

void pdb_find_means(const pdb_forces *forces, const pdb_sweep *of, pdb_pass pass, pdb_means means) {
    const pdb_sweep sweep = sweep_for(of, pass, means);
    pdb_sweep_ranges(forces, &sweep);
    pdb_team_run(forces->team, NULL, divide_range, &(division){forces->state, means});
    pdb_exchange(sweep.layout->grid, means.half, 1, sweep.stride);
}

/* The term of a node's energy density that is in its mean. */
static double mean_energy(pdb_means means, int64_t slot) {
    return means.half[slot] * means.sums[slot] / 2;
}

void pdb_add_mean_energy(const pdb_layout *layout, pdb_means means, double *density) {
    for (int64_t slot = layout->begin; slot < layout->end; slot++)
        density[slot] += mean_energy(means, slot);
}

static void add_flagged_energy(const pdb_forces *forces, double sign, pdb_sum *sum) {
    const pdb_state *state = forces->state;
    for (int64_t group = state->layout->begin; group < state->layout->end; group += PDB_GROUP) {
        if (!forces->stale_means[group / PDB_GROUP])
            continue;
        if (sign < 0)
            divide(&(division){state, forces->means}, group, group + PDB_GROUP);
        double energy = 0;
        for (int64_t slot = group; slot < group + PDB_GROUP; slot++)
            energy += mean_energy(forces->means, slot) * pdb_value_at(state->motion.volume, slot);
        pdb_sum_add(sum, sign * energy);
    }
}

/* Flags the forces within a reach of the slots in [begin, end). */
static void flag_forces_near(const pdb_forces *forces, int64_t begin, int64_t end) {
    const pdb_layout *layout = forces->state->layout;
    begin = PDB_MAX(begin - layout->reach, 0);
    end = PDB_MIN(end + layout->reach, layout->slot_count);
    memset(forces->stale_forces + begin / PDB_GROUP, 1, (size_t)((end - begin) / PDB_GROUP));
}

void pdb_renew_means(const pdb_forces *forces, pdb_sum *released) {
    const pdb_layout *layout = forces->state->layout;
    const pdb_sweep sweep = sweep_for(&forces->sweep, PDB_PASS_MEAN, forces->means);
    add_flagged_energy(forces, 1, released);
    pdb_sweep_groups(forces, &sweep, forces->stale_means);
    add_flagged_energy(forces, -1, released);
    pdb_exchange(layout->grid, forces->means.half, 1, sweep.stride);

    for (int64_t group = layout->begin; group < layout->end; group += PDB_GROUP)
        if (forces->stale_means[group / PDB_GROUP])
            flag_forces_near(forces, group, group + PDB_GROUP);
    if (layout->begin > 0) /* another part's breaks may have changed the ghosts */
        flag_forces_near(forces, layout->begin, layout->begin);
    if (layout->end < layout->slot_count)
        flag_forces_near(forces, layout->end, layout->end);
    memset(forces->stale_means, 0, (size_t)(layout->slot_count / PDB_GROUP));
}

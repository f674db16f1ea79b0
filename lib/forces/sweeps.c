/* Bare sweeps over the bonds, on all threads. */
#include "forces/forces.h"
#include "parallel/exchange.h"

#include <string.h>

void pdb_send_displacements(const pdb_forces *forces) {
    const pdb_sweep *sweep = &forces->sweep;
    pdb_exchange_start(sweep->layout->grid, (double *)sweep->u, sweep->layout->dimension,
                       sweep->stride);
}

void pdb_displaced(const pdb_forces *forces, int64_t begin, int64_t end) {
    forces->law->displaced(&forces->sweep, begin, end);
}

static void ghosts_arrived(void *context, int64_t begin, int64_t end) {
    pdb_displaced(context, begin, end);
}

void pdb_receive_displacements(const pdb_forces *forces) {
    pdb_exchange_finish(forces->sweep.layout->grid, ghosts_arrived, (void *)forces);
}

/* The bonds that reach into a range from below are computed again there, so that no thread writes
 * to another's slots. */
double pdb_sweep_chunk(const pdb_forces *forces, const pdb_thread_range *range, int64_t from,
                       int64_t to) {
    const pdb_kernel *kernel = forces->team->kernel;
    const pdb_sweep *sweep = &forces->sweep;
    PDB_ASSERT(range->begin <= from && from <= to && to <= range->end);
    PDB_ASSERT(from % PDB_GROUP == 0 && to % PDB_GROUP == 0);
    if (from == range->begin)
        (void)forces->law->sweep(kernel, sweep, PDB_MAX(from - sweep->layout->reach, 0), from,
                                 range->begin, range->end);
    return forces->law->sweep(kernel, sweep, from, to, range->begin, range->end);
}

static void clear(const pdb_sweep *sweep, int64_t begin, int64_t end) {
    const size_t bytes = (size_t)(end - begin) * sizeof(double);
    const int width = pdb_is_mean_pass(sweep->pass) ? 2 : sweep->layout->dimension;
    if (pdb_is_extreme_pass(sweep->pass))
        for (int64_t slot = begin; slot < end; slot++)
            sweep->out[slot] = -INFINITY;
    else
        for (int axis = 0; axis < width; axis++)
            memset(sweep->out + axis * sweep->stride + begin, 0, bytes);
    if (sweep->solid.virial)
        memset(sweep->solid.virial + begin, 0, bytes);
}

static void clear_range(void *context, pdb_thread_range *range) {
    const pdb_forces *forces = context;
    clear(&forces->sweep, range->begin, range->end);
    pdb_displaced(forces, range->begin, range->end);
}

static void sweep_range(void *context, pdb_thread_range *range) {
    const pdb_forces *forces = context;
    const double largest = pdb_sweep_chunk(forces, range, range->begin, range->end);
    if (pdb_has_largest(&forces->sweep))
        range->largest[0] = largest;
}

void pdb_sweep_ranges(const pdb_forces *forces, const pdb_sweep *sweep) {
    pdb_forces pass = *forces;
    pass.sweep = *sweep;
    pdb_team_run(pass.team, clear_range, sweep_range, &pass);
}

typedef struct {
    pdb_forces pass;
    const unsigned char *flags;
} repair;

/* Starting a run of groups costs the bonds that reach into it, so runs less than a reach apart are
 * taken as one. */
static void sweep_flagged(void *context, pdb_thread_range *range) {
    const repair *all = context;
    const int64_t reach = all->pass.sweep.layout->reach;
    for (int64_t slot = range->begin; slot < range->end; slot += PDB_GROUP) {
        if (!all->flags[slot / PDB_GROUP])
            continue;
        pdb_thread_range run = {.begin = slot, .end = slot};
        for (; slot < range->end && slot <= run.end + reach; slot += PDB_GROUP)
            if (all->flags[slot / PDB_GROUP])
                run.end = slot + PDB_GROUP;
        clear(&all->pass.sweep, run.begin, run.end);
        (void)pdb_sweep_chunk(&all->pass, &run, run.begin, run.end);
        slot -= PDB_GROUP;
    }
}

void pdb_sweep_groups(const pdb_forces *forces, const pdb_sweep *sweep,
                      const unsigned char *flags) {
    if (!memchr(flags, 1, (size_t)(sweep->layout->slot_count / PDB_GROUP)))
        return;
    repair all = {*forces, flags};
    all.pass.sweep = *sweep;
    all.pass.sweep.constants = &forces->state->body->constants;
    all.pass.sweep.in_step = all.pass.sweep.solid.softens = false;
    pdb_team_run(forces->team, NULL, sweep_flagged, &all);
}

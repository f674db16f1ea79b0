/* Dividing the slots among threads. */
#include "integrator/integrator.h"

#include <string.h>

#ifdef _OPENMP
#include <omp.h>
#endif

enum {
    MAX_THREADS = 1024,
    BONDS_PER_THREAD = 20000 /* below this, waiting for one another costs more than it saves */
};

static int offered_threads(void) {
#ifdef _OPENMP
    return PDB_MIN(omp_get_max_threads(), MAX_THREADS);
#else
    return 1;
#endif
}

/* In lanes visited. A lattice kernel skips only whole strips that have no bond. */
static int64_t group_cost(const pdb_layout *layout, int64_t group) {
    int64_t cost = (int64_t)2 * PDB_GROUP;
    if (!layout->offsets)
        return 4 * cost + layout->first_entry[(group + 1) * PDB_GROUP] -
               layout->first_entry[group * PDB_GROUP];
    for (int64_t k = 0; k < layout->offset_count; k++)
        for (uint64_t word = layout->bonds[group * layout->offset_count + k]; word; word >>= 16)
            cost += word & 0xffff ? 16 : 0;
    return cost;
}

static void divide(const pdb_layout *layout, int count, pdb_share *shares) {
    const int64_t groups = layout->slot_count / PDB_GROUP;
    double total = 0, done = 0;
    for (int64_t group = 0; count > 1 && group < groups; group++)
        total += (double)group_cost(layout, group);
    int64_t group = 0;
    for (int i = 0; i < count; i++) {
        shares[i].begin = group * PDB_GROUP;
        while (i + 1 < count && group < groups && done < total * (i + 1) / count)
            done += (double)group_cost(layout, group++);
        shares[i].end = (i + 1 < count ? group : groups) * PDB_GROUP;
    }
}

pdbond_status pdbond_integrator_set_threads(pdbond_integrator *integrator, int32_t threads) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("threads", threads, 0, MAX_THREADS));
    PDB_TRY(pdb_complete(integrator));
    if (threads == 0) {
        const int64_t useful = integrator->layout->bond_count / BONDS_PER_THREAD + 1;
        threads = (int32_t)PDB_MIN(offered_threads(), useful);
    }
    pdb_share *shares;
    PDB_ALLOC(shares, threads);
    divide(integrator->layout, threads, shares);
    pdb_free(integrator->shares);
    integrator->shares = shares;
    integrator->share_count = threads;
    return PDBOND_OK;
}

int32_t pdbond_integrator_threads(const pdbond_integrator *integrator) {
    return PDB_VALUE_OR(-1, integrator, integrator->share_count);
}

static void run_share(pdbond_integrator *self, pdb_share_fn function, int index, void *context) {
    pdb_share *share = &self->shares[index];
    if (function && share->begin < share->end)
        function(self, share, context);
}

/* OpenMP may grant fewer threads than there are shares, as it does inside a host's own region. */
void pdb_team_run(pdbond_integrator *self, pdb_share_fn first, pdb_share_fn second, void *context) {
    const int count = self->share_count;
    if (count == 1) {
        run_share(self, first, 0, context);
        run_share(self, second, 0, context);
        return;
    }
#pragma omp parallel num_threads(count)
    {
        if (first) {
#pragma omp for schedule(static, 1)
            for (int i = 0; i < count; i++)
                run_share(self, first, i, context);
        }
#pragma omp for schedule(static, 1) nowait
        for (int i = 0; i < count; i++)
            run_share(self, second, i, context);
    }
}

double pdb_team_sum(pdbond_integrator *self, int which) {
    pdb_sum total = {0};
    for (int i = 0; i < self->share_count; i++) {
        pdb_sum_merge(&total, &self->shares[i].sums[which]);
        memset(&self->shares[i].sums[which], 0, sizeof total);
    }
    return pdb_sum_value(&total);
}

double pdb_team_largest(pdbond_integrator *self, int which) {
    double largest = 0;
    for (int i = 0; i < self->share_count; i++) {
        largest = PDB_MAX(largest, self->shares[i].largest[which]);
        self->shares[i].largest[which] = 0;
    }
    return largest;
}

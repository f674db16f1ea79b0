/* Dividing the slots among threads. */
#include "integrator/integrator.h"

#include <string.h>
#include <time.h>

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

static void divide(const pdb_layout *layout, int64_t begin, int count, pdb_share *shares) {
    const int64_t groups = layout->end / PDB_GROUP;
    double total = 0, done = 0;
    for (int64_t group = begin / PDB_GROUP; count > 1 && group < groups; group++)
        total += (double)group_cost(layout, group);
    int64_t group = begin / PDB_GROUP;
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

    /* The slots that need the lower ghosts are a share of their own, so that the rest need not
     * wait. */
    const pdb_layout *layout = integrator->layout;
    const int64_t edge =
        layout->begin > 0 ? PDB_MIN(layout->begin + layout->reach, layout->end) : 0;
    pdb_share *shares;
    PDB_ALLOC(shares, threads + 1);
    divide(layout, edge, threads, shares);
    shares[threads].begin = layout->begin;
    shares[threads].end = edge;
    pdb_free(integrator->shares);
    integrator->shares = shares;
    integrator->thread_count = threads;
    integrator->share_count = threads + (edge > 0);
    return PDBOND_OK;
}

int32_t pdbond_integrator_threads(const pdbond_integrator *integrator) {
    return PDB_VALUE_OR(-1, integrator, integrator->thread_count);
}

static double seconds(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void run_share(pdbond_integrator *self, pdb_share_fn function, int index, void *context) {
    pdb_share *share = &self->shares[index];
    if (function && share->begin < share->end)
        function(self, share, context);
}

static void time_share(pdbond_integrator *self, pdb_share_fn function, int index, void *context) {
    const double start = seconds();
    run_share(self, function, index, context);
    self->shares[index].seconds += seconds() - start;
}

/* On a machine with more work than cores, threads spin waiting for one that is not running, and can
 * be fifty times slower than one alone. When they have lost enough time that way, the caller's
 * thread takes all the shares for a while. The results are the same. */
static void review(pdbond_integrator *self, double elapsed) {
    static const double PATIENCE = 0.04, MOST_CREDIT = 0.2, PAUSE_FACTOR = 12, LONGEST_PAUSE = 2;
    for (int i = 0; i < self->share_count; i++) {
        elapsed -= self->shares[i].seconds;
        self->shares[i].seconds = 0;
    }
    self->time_lost = fmax(self->time_lost + elapsed, -MOST_CREDIT);
    if (self->time_lost > PATIENCE) {
        self->alone_until = seconds() + fmin(PAUSE_FACTOR * self->time_lost, LONGEST_PAUSE);
        self->time_lost = 0;
    }
}

/* OpenMP may grant fewer threads than there are shares, as it does inside a host's own region. */
void pdb_team_run(pdbond_integrator *self, pdb_share_fn first, pdb_share_fn second, void *context) {
    const int count = self->share_count;
    const double start = self->thread_count > 1 ? seconds() : 0;
    if (start <= self->alone_until) {
        for (int i = 0; i < 2 * count; i++)
            run_share(self, i < count ? first : second, i % count, context);
        return;
    }
#pragma omp parallel num_threads(self->thread_count)
    {
        if (first) {
#pragma omp for schedule(static, 1)
            for (int i = 0; i < count; i++)
                time_share(self, first, i, context);
        }
#pragma omp for schedule(static, 1) nowait
        for (int i = 0; i < count; i++)
            time_share(self, second, i, context);
    }
    review(self, seconds() - start);
}

double pdb_team_sum(pdbond_integrator *self, int which) {
    pdb_sum total = {0};
    for (int i = 0; i < self->share_count; i++) {
        pdb_sum_merge(&total, &self->shares[i].sums[which]);
        memset(&self->shares[i].sums[which], 0, sizeof total);
    }
    return pdb_whole_sum(self->layout->grid, &total);
}

double pdb_team_largest(pdbond_integrator *self, int which) {
    double largest = 0;
    for (int i = 0; i < self->share_count; i++) {
        largest = PDB_MAX(largest, self->shares[i].largest[which]);
        self->shares[i].largest[which] = 0;
    }
    return pdb_whole_largest(self->layout->grid, largest);
}

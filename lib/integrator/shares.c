/* Dividing the slots among threads. No result depends on the division. */
#include "integrator/integrator.h"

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

/* Cores differ in speed, and so do regions of a body once it cracks. So each boundary moves half
 * way to where the shares would have taken equally long, had each kept its rate. */
void pdb_balance_shares(pdbond_integrator *self) {
    static const double SHORTEST_SAMPLE = 2e-4;
    const int count = self->thread_count;
    pdb_share *shares = self->shares;
    double total = 0, passed = 0;
    for (int i = 0; i < count; i++)
        total += shares[i].busy;
    if (total < count * SHORTEST_SAMPLE)
        return;
    for (int i = 1, at = 0; i < count; i++) {
        const double wanted = total * i / count;
        for (; passed + shares[at].busy < wanted && at + 1 < count; at++)
            passed += shares[at].busy;
        const double even =
            (double)shares[at].begin + fmin((wanted - passed) / shares[at].busy, 1) *
                                           (double)(shares[at].end - shares[at].begin);
        shares[i].next_begin =
            PDB_GROUP * (int64_t)round((even + (double)shares[i].begin) / (2 * PDB_GROUP));
    }
    for (int i = 0; i < count; i++) {
        if (i > 0)
            shares[i - 1].end = shares[i].begin = shares[i].next_begin;
        shares[i].busy = 0;
    }
}

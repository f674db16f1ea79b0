/* Running the shares on threads, and gathering their results. */
#include "integrator/integrator.h"

#include <string.h>
#include <time.h>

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
        self->shares[i].busy += self->shares[i].seconds;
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

void pdb_team_sums(pdbond_integrator *self, int count, double *values) {
    pdb_sum totals[PDB_SUMS];
    memset(totals, 0, (size_t)count * sizeof *totals);
    for (int i = 0; i < self->share_count; i++) {
        for (int which = 0; which < count; which++)
            pdb_sum_merge(&totals[which], &self->shares[i].sums[which]);
        memset(self->shares[i].sums, 0, (size_t)count * sizeof *totals);
    }
    pdb_whole_sums(self->layout->grid, count, totals, values);
}

double pdb_team_sum(pdbond_integrator *self) {
    double sum;
    pdb_team_sums(self, 1, &sum);
    return sum;
}

void pdb_team_maxima(pdbond_integrator *self, int count, double *values) {
    for (int which = 0; which < count; which++) {
        values[which] = 0;
        for (int i = 0; i < self->share_count; i++) {
            values[which] = PDB_MAX(values[which], self->shares[i].largest[which]);
            self->shares[i].largest[which] = 0;
        }
    }
    pdb_whole_maxima(self->layout->grid, count, values);
}

double pdb_team_largest(pdbond_integrator *self) {
    double largest;
    pdb_team_maxima(self, 1, &largest);
    return largest;
}

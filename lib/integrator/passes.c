/* Whole passes over the body, on all threads. */
#include "integrator/integrator.h"

#include <string.h>

double *pdb_new_vectors(const pdbond_integrator *self) {
    return PDB_NEW(double, self->motion.dimension * self->motion.stride);
}

/* The cloud kernel reads displacements from its records. */
void pdb_publish(const pdb_sweep *sweep, int64_t begin, int64_t end) {
    const double *x = sweep->u, *y = x + sweep->stride,
                 *z = sweep->layout->dimension == 3 ? y + sweep->stride : y;
    pdb_record *records = sweep->records;
    for (int64_t slot = begin; records && slot < end; slot++) {
        records[slot].u[0] = x[slot];
        records[slot].u[1] = y[slot];
        records[slot].u[2] = z[slot]; /* never read in 2D */
    }
}

/* The bonds that reach into a share from below are computed again there, so that no thread writes
 * to another's slots. */
void pdb_sweep_incoming(const pdbond_integrator *self, const pdb_sweep *sweep,
                        const pdb_share *share) {
    const int64_t from = PDB_MAX(share->begin - self->layout->reach, 0);
    (void)self->kernel->sweep(sweep, from, share->begin, share->begin, share->end);
}

static void clear_share(pdbond_integrator *self, pdb_share *share, void *context) {
    const pdb_sweep *sweep = context;
    for (int axis = 0; axis < self->motion.dimension; axis++)
        memset(sweep->out + axis * sweep->stride + share->begin, 0,
               (size_t)(share->end - share->begin) * sizeof(double));
    pdb_publish(sweep, share->begin, share->end);
}

static void sweep_share(pdbond_integrator *self, pdb_share *share, void *context) {
    const pdb_sweep *sweep = context;
    pdb_sweep_incoming(self, sweep, share);
    share->largest[0] =
        self->kernel->sweep(sweep, share->begin, share->end, share->begin, share->end);
}

void pdb_receive_ghosts(const pdbond_integrator *self, const pdb_sweep *sweep) {
    const pdb_part *part = self->layout->grid->part;
    pdb_await_messages(self->layout->grid);
    for (int64_t i = 0; part && i < part->message_count; i++)
        if (!part->messages[i].sending)
            pdb_publish(sweep, part->messages[i].begin, part->messages[i].end);
}

double pdb_run_sweep(pdbond_integrator *self, const pdb_sweep *sweep) {
    pdb_post_ghosts(self->layout->grid, (double *)sweep->u, sweep->stride);
    pdb_receive_ghosts(self, sweep);
    pdb_sweep alone = *sweep;
    alone.in_step = false;
    pdb_balance_shares(self);
    pdb_team_run(self, clear_share, sweep_share, &alone);
    return sweep->pass == PDB_PASS_ENERGY ? pdb_team_largest(self) : 0;
}

double pdb_run_pass(pdbond_integrator *self, pdb_pass pass, double *out) {
    pdb_sweep sweep = self->sweep;
    sweep.pass = pass;
    sweep.out = out;
    return pdb_run_sweep(self, &sweep);
}

static void integrate_share(pdbond_integrator *self, pdb_share *share, void *context) {
    const double *values = context;
    for (int64_t group = share->begin; group < share->end; group += PDB_GROUP) {
        double sum = 0;
        for (int64_t slot = group; slot < group + PDB_GROUP; slot++)
            sum += values[slot] * pdb_value_at(self->motion.volume, slot);
        pdb_sum_add(&share->sums[0], sum);
    }
}

double pdb_integrate(pdbond_integrator *self, const double *values) {
    pdb_team_run(self, NULL, integrate_share, (void *)values);
    return pdb_team_sum(self);
}

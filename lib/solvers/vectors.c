#include "solvers/vectors.h"

#include <string.h>

typedef struct {
    const pdb_motion *motion;
    double a, b;
    const double *x, *other;
    double *y;
} operands;

static void run(const pdb_system *system, pdb_task_fn task, operands all) {
    all.motion = &system->state->motion;
    pdb_team_run(system->team, NULL, task, &all);
}

static inline void combine_group(double a, const double *restrict x, double b, double *restrict y) {
    for (int i = 0; i < PDB_GROUP; i++)
        y[i] = a * x[i] + b * y[i];
}

static void combine(void *context, pdb_thread_range *range) {
    const operands *all = context;
    for (int64_t axis = 0; axis < all->motion->dimension; axis++)
        for (int64_t group = range->begin; group < range->end; group += PDB_GROUP) {
            const int64_t at = axis * all->motion->stride + group;
            combine_group(all->a, all->x + at, all->b, all->y + at);
        }
}

void pdb_combine(const pdb_system *system, double a, const double *x, double b, double *y) {
    run(system, combine, (operands){.a = a, .x = x, .b = b, .y = y});
}

/* Two lanes, which every instruction set has. Compilers do not find the vectors in a sum alone. */
typedef double pair __attribute__((vector_size(2 * sizeof(double))));

static inline pair pair_at(const double *values) {
    pair both;
    memcpy(&both, values, sizeof both);
    return both;
}

static void add_products(void *context, pdb_thread_range *range) {
    const operands *all = context;
    const pdb_motion *motion = all->motion;
    for (int64_t group = range->begin; group < range->end; group += PDB_GROUP) {
        pair lanes[4] = {0};
        for (int64_t axis = 0; axis < motion->dimension; axis++) {
            const double *x = all->x + axis * motion->stride,
                         *y = all->other + axis * motion->stride;
            for (int64_t block = group; block < group + PDB_GROUP; block += PDB_BLOCK) {
                const double *volume = motion->volume.values + (block & motion->volume.mask);
                PDB_UNROLLED
                for (int64_t i = 0; i < 4; i++)
                    lanes[i] += pair_at(x + block + 2 * i) * pair_at(y + block + 2 * i) *
                                pair_at(volume + 2 * i);
            }
        }
        const pair sum = (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
        pdb_sum_add(range->sums, sum[0] + sum[1]);
    }
}

double pdb_inner(const pdb_system *system, const double *x, const double *y) {
    run(system, add_products, (operands){.x = x, .other = y});
    return pdb_team_sum(system->team);
}

static inline void weigh_group(double a, const double *restrict factors, const double *restrict x,
                               double b, double *restrict y) {
    for (int i = 0; i < PDB_GROUP; i++)
        y[i] = a * factors[i] * x[i] + b * y[i];
}

static void weigh(void *context, pdb_thread_range *range) {
    const operands *all = context;
    for (int64_t axis = 0; axis < all->motion->dimension; axis++)
        for (int64_t group = range->begin; group < range->end; group += PDB_GROUP) {
            const int64_t at = axis * all->motion->stride + group;
            weigh_group(all->a, all->other + group, all->x + at, all->b, all->y + at);
        }
}

void pdb_combine_weighted(const pdb_system *system, double a, const double *factors,
                          const double *x, double b, double *y) {
    run(system, weigh, (operands){.a = a, .other = factors, .x = x, .b = b, .y = y});
}

static void find_longest(void *context, pdb_thread_range *range) {
    const operands *all = context;
    const int64_t stride = all->motion->stride;
    double most = range->largest[0];
    for (const double *x = all->x + range->begin; x < all->x + range->end; x++) {
        const double z = all->motion->dimension == 3 ? x[2 * stride] : 0;
        const double square = x[0] * x[0] + x[stride] * x[stride] + z * z;
        most = PDB_MAX(square, most);
    }
    range->largest[0] = most;
}

double pdb_longest(const pdb_system *system, const double *x) {
    run(system, find_longest, (operands){.x = x});
    return sqrt(pdb_team_largest(system->team));
}

void pdb_copy_vectors(const pdb_system *system, const double *from, double *to) {
    const size_t bytes = (size_t)pdb_vector_length(system->state) * sizeof(double);
    if (from)
        memcpy(to, from, bytes);
    else
        memset(to, 0, bytes);
}

void pdb_clear_constrained(const pdb_system *system, double *x) {
    for (int64_t i = 0; i < system->conditions->dof_count; i++)
        x[system->conditions->dofs[i].at] = 0;
}

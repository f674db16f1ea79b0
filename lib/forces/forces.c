/* Passes over the bonds, on all threads and parts. */
#include "forces/forces.h"
#include "parallel/exchange.h"

#include <string.h>

static pdbond_status add_solid_law(pdb_forces *forces) {
    const pdb_state *state = forces->state;
    const pdb_body *body = state->body;
    const int64_t groups = state->layout->slot_count / PDB_GROUP;
    pdb_solid_sweep *solid = &forces->sweep.solid;
    *solid = (pdb_solid_sweep){.in_use = true,
                               .half_thermal = state->heat.half_strain,
                               .by_energy = body->by_energy,
                               .material = &body->constants};
    if (pdb_softens(body)) {
        solid->softened = &state->softened;
        solid->softens = true;
        PDB_ALLOC(solid->softening, state->layout->word_count);
        PDB_ALLOC(solid->group_softens, groups);
    }
    if (!body->gamma)
        return PDBOND_OK;
    PDB_TRY(pdb_means_create(state, &forces->means));
    PDB_TRY(pdb_means_create(state, &forces->trial_means));
    PDB_TRY(pdb_means_create(state, &forces->mean_changes));
    PDB_ALLOC(forces->stale_means, groups);
    PDB_ALLOC(forces->stale_forces, groups);
    solid->half_mean = forces->means.half;
    return PDBOND_OK;
}

pdbond_status pdb_forces_create(pdb_state *state, pdb_team *team, pdb_forces *forces) {
    const pdb_layout *layout = state->layout;
    *forces = (pdb_forces){.state = state,
                           .team = team,
                           .law = pdb_law_of(state->body),
                           .sweep = {.layout = layout,
                                     .constants = &state->body->constants,
                                     .pass = PDB_PASS_BREAK,
                                     .stride = state->motion.stride,
                                     .u = state->motion.u,
                                     .out = state->motion.f,
                                     .intact = state->intact,
                                     .no_fail = state->no_fail,
                                     .in_step = true}};
    forces->sweep.bulk = state->body->bulk;
    PDB_ALLOC(forces->sweep.breaking, layout->word_count);
    PDB_ALLOC(forces->sweep.group_breaks, layout->slot_count / PDB_GROUP);
    if (pdb_is_solid(state->body))
        PDB_TRY(add_solid_law(forces));
    return forces->law->create(&forces->sweep);
}

void pdb_forces_free(pdb_forces *forces) {
    if (!forces->law)
        return;
    forces->law->destroy(&forces->sweep);
    pdb_rule_free(&forces->rule, forces->state->body);
    void *arrays[] = {forces->sweep.breaking,
                      forces->sweep.group_breaks,
                      forces->sweep.solid.softening,
                      forces->sweep.solid.group_softens,
                      forces->means.half,
                      forces->trial_means.half,
                      forces->mean_changes.half,
                      forces->stale_means,
                      forces->stale_forces};
    for (int i = 0; i < PDB_COUNT(arrays); i++)
        pdb_free(arrays[i]);
}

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

static bool has_largest(const pdb_sweep *sweep) {
    return sweep->pass == PDB_PASS_ENERGY ||
           (sweep->pass == PDB_PASS_SOFTEN && sweep->solid.softens);
}

static void clear_range(void *context, pdb_thread_range *range) {
    const pdb_forces *forces = context;
    clear(&forces->sweep, range->begin, range->end);
    pdb_displaced(forces, range->begin, range->end);
}

static void sweep_range(void *context, pdb_thread_range *range) {
    const pdb_forces *forces = context;
    const double largest = pdb_sweep_chunk(forces, range, range->begin, range->end);
    if (has_largest(&forces->sweep))
        range->largest[0] = largest;
}

void pdb_sweep_ranges(const pdb_forces *forces, const pdb_sweep *sweep) {
    pdb_forces pass = *forces;
    pass.sweep = *sweep;
    pdb_team_run(pass.team, clear_range, sweep_range, &pass);
}

/* Gives a sweep the means that it needs, and returns them. Under linear kinematics the tangent
 * needs only their derivatives. */
static pdb_means provide_means(const pdb_forces *forces, pdb_sweep *sweep, bool known) {
    const pdb_means means = sweep->u == forces->sweep.u ? forces->means : forces->trial_means;
    const bool tangent = sweep->pass == PDB_PASS_TANGENT;
    if (!known && !(tangent && sweep->linear))
        pdb_find_means(forces, sweep, PDB_PASS_MEAN, means);
    if (tangent) {
        pdb_find_means(forces, sweep, PDB_PASS_MEAN_CHANGE, forces->mean_changes);
        sweep->solid.half_mean_change = forces->mean_changes.half;
    }
    sweep->solid.half_mean = means.half;
    return means;
}

static double run(const pdb_forces *forces, const pdb_sweep *sweep, bool softens,
                  bool means_known) {
    PDB_ASSERT(sweep->out != sweep->u && (sweep->pass != PDB_PASS_TANGENT || sweep->direction));
    pdb_forces pass = *forces;
    pdb_sweep *own = &pass.sweep;
    *own = *sweep;
    own->in_step = false;
    own->solid.softens &= softens;
    if (sweep->out != forces->sweep.out) /* the virial goes with the state's forces */
        own->solid.virial = NULL;
    if (sweep->pass != PDB_PASS_BREAK) /* only a test has a rule's screening for its thresholds */
        own->constants = &forces->state->body->constants;
    pdb_send_displacements(&pass);
    pdb_receive_displacements(&pass);
    pdb_team_balance(pass.team);
    pdb_means means = {0};
    if (own->solid.half_mean && !pdb_is_extreme_pass(own->pass) &&
        !pdb_is_stiffness_pass(own->pass))
        means = provide_means(forces, own, means_known);
    pdb_sweep_ranges(forces, own);
    if (means.half && own->pass == PDB_PASS_ENERGY)
        pdb_add_mean_energy(own->layout, means, own->out);
    return has_largest(own) ? pdb_team_largest(pass.team) : 0;
}

double pdb_run_sweep(const pdb_forces *forces, const pdb_sweep *sweep) {
    return run(forces, sweep, sweep->pass == PDB_PASS_BREAK || sweep->pass == PDB_PASS_SOFTEN,
               false);
}

void pdb_run_tangent(const pdb_forces *forces, const double *direction, bool softens, double *out) {
    pdb_sweep sweep = forces->sweep;
    sweep.pass = PDB_PASS_TANGENT;
    sweep.direction = direction;
    sweep.out = out;
    (void)run(forces, &sweep, softens, true);
}

double pdb_run_pass(const pdb_forces *forces, pdb_pass pass, double *out) {
    pdb_sweep sweep = forces->sweep;
    sweep.pass = pass;
    sweep.out = out;
    return pdb_run_sweep(forces, &sweep);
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

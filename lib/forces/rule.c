/* A failure rule of the host's own.
 *
 * The pass that tests bonds runs with the screening stretch as every bond's threshold. It marks the
 * candidates and leaves their forces out. Once the rule has answered, the few groups of slots at
 * their ends are swept again. That gives the bits of a pass that had known the answer. */
#include "forces/forces.h"

#include <string.h>

/* The kernel lets a little more through, and the stretch that the rule gets then decides. */
static const double MARGIN = 1 - 1e-9;

void pdb_rule_free(pdb_rule *rule, const pdb_body *body) {
    pdb_thresholds_free(&rule->screening, body);
    pdb_free(rule->links);
    pdb_free(rule->arrays);
}

static pdbond_status prepare(pdb_forces *forces, pdb_rule *rule) {
    const pdb_body *body = forces->state->body;
    if (!forces->stale_forces)
        PDB_ALLOC(forces->stale_forces, body->layout->slot_count / PDB_GROUP);
    return pdb_uniform_thresholds(body, (rule->in_compression ? -MARGIN : MARGIN) * rule->stretch,
                                  &rule->screening);
}

pdbond_status pdb_set_rule(pdb_forces *forces, double stretch, bool in_compression,
                           pdbond_failure_rule_fn function, void *context) {
    const pdb_body *body = forces->state->body;
    pdb_rule rule = {.function = function,
                     .context = context,
                     .stretch = stretch,
                     .in_compression = in_compression,
                     .unanswered = forces->rule.unanswered};
    const pdbond_status status = function ? prepare(forces, &rule) : PDBOND_OK;
    pdb_rule_free(status == PDBOND_OK ? &forces->rule : &rule, body);
    PDB_TRY(status);
    forces->rule = rule;
    forces->sweep.constants = function ? &forces->rule.screening : &body->constants;
    if (rule.unanswered) /* the test that is waiting starts again, under the new rule */
        forces->state->threshold_edition++;
    else
        pdb_note_new_thresholds(forces->state);
    return PDBOND_OK;
}

typedef struct {
    pdb_forces *forces;
    int64_t count;
    pdbond_status status;
} screening;

/* Unmarks a bond, and lists it if this part is to offer it to the rule. */
static void screen(void *context, const pdb_link *link) {
    screening *all = context;
    pdb_forces *forces = all->forces;
    pdb_rule *rule = &forces->rule;
    const pdb_layout *layout = forces->state->layout;
    pdb_clear_bit(forces->sweep.breaking, link->entry);
    if (!pdb_bit(forces->state->intact, link->entry)) /* with a stretch of 0, even these pass */
        return;
    forces->stale_forces[link->slot / PDB_GROUP] = forces->stale_forces[link->other / PDB_GROUP] =
        1;
    double stretch, length;
    pdb_read_bonds(forces, 1, link, &stretch, &length, NULL);
    if (!pdb_owns(layout, link->slot) ||
        !((rule->in_compression ? fabs(stretch) : stretch) >= rule->stretch * PDB_BREAK_SLACK))
        return;
    if (all->status == PDBOND_OK)
        all->status = PDB_RESERVE(rule->links, rule->link_capacity, all->count + 1);
    if (all->status == PDBOND_OK)
        rule->links[all->count++] =
            layout->node_of_slot[link->slot] < layout->node_of_slot[link->other]
                ? *link
                : (pdb_link){link->other, link->slot, link->entry, link->offset};
}

/* Calls the rule, and marks the bonds that it breaks. */
static pdbond_status offer(pdb_forces *forces, int64_t count) {
    pdb_rule *rule = &forces->rule;
    const pdb_state *state = forces->state;
    const int d = state->motion.dimension;
    PDB_TRY(PDB_RESERVE(rule->arrays, rule->array_capacity, (2 * d + 5) * count + 1));
    double *vectors = rule->arrays, *displacements = vectors + d * count;
    double *stretches = displacements + d * count, *energies = stretches + count;
    int64_t *pairs = (int64_t *)(energies + count);
    int32_t *breaks = (int32_t *)(pairs + 2 * count);
    pdb_read_bonds(forces, count, rule->links, stretches, vectors, energies);
    for (int64_t i = 0; i < count; i++) {
        const pdb_link *link = &rule->links[i];
        double xi[3];
        const double length = pdb_link_geometry(state->layout, link, xi);
        energies[i] =
            pdb_link_force(state->body, link, energies[i], length) * stretches[i] * length / 2;
        pairs[2 * i] = state->layout->node_of_slot[link->slot];
        pairs[2 * i + 1] = state->layout->node_of_slot[link->other];
        for (int axis = 0; axis < d && axis < 3; axis++) {
            const double *u = state->motion.u + axis * state->motion.stride;
            vectors[d * i + axis] = xi[axis];
            displacements[d * i + axis] = u[link->other] - u[link->slot];
        }
    }
    memset(breaks, 0, (size_t)count * sizeof *breaks);
    rule->asking = true;
    const int returned = rule->function(rule->context, state->history.time, count, pairs, vectors,
                                        displacements, stretches, energies, breaks);
    rule->asking = false;
    for (int64_t i = 0; i < count; i++)
        if (breaks[i])
            pdb_mark_break(forces, &rule->links[i]);
    return pdb_check_callback("rule", returned);
}

pdbond_status pdb_ask_rule(pdb_forces *forces) {
    const pdbond_grid *grid = forces->state->layout->grid;
    screening all = {.forces = forces};
    pdb_visit_marked(forces, screen, &all);
    PDB_TRY(all.status);
    if (pdb_whole_total(grid, all.count) == 0)
        return PDBOND_OK;
    PDB_TRY(pdb_agree(grid, offer(forces, all.count)));
    return pdb_spread_marks(forces);
}

pdbond_status pdb_finish_test(pdb_forces *forces, pdb_move_fn move, const void *context) {
    pdb_rule *rule = &forces->rule;
    if (rule->unanswered) {
        pdb_discard_breaks(forces);
        (void)pdb_run_pass(forces, PDB_PASS_BREAK, forces->state->motion.f);
    }
    PDB_TRY(pdb_commit_softening(forces));
    rule->unanswered = rule->function != NULL;
    if (rule->function)
        PDB_TRY(pdb_ask_rule(forces));
    PDB_TRY(pdb_commit_breaks(forces, move, context));
    rule->unanswered = false;
    if (forces->stale_forces) {
        pdb_sweep sweep = forces->sweep;
        sweep.pass = PDB_PASS_FORCE;
        if (rule->function || forces->stale_means)
            pdb_sweep_groups(forces, &sweep, forces->stale_forces);
        memset(forces->stale_forces, 0, (size_t)(sweep.layout->slot_count / PDB_GROUP));
    }
    return PDBOND_OK;
}

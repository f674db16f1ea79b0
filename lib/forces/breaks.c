/* From the bonds that a pass has marked to the log and the ledger. */
#include "forces/forces.h"
#include "parallel/exchange.h"

#include <inttypes.h>
#include <string.h>

/* A step that loses track of more than this share of the released energy draws a warning. */
static const double NOTABLE_DEFICIT = 0.03;

typedef struct {
    pdb_forces *forces;
    pdb_move_fn move;
    const void *context;
    int64_t count, owned;
    pdb_sum released;
} commit;

static void count_break(void *context, const pdb_link *link) {
    (void)link;
    ((commit *)context)->count++;
}

static void unmark(void *context, const pdb_link *link) {
    pdb_clear_bit(((commit *)context)->forces->sweep.breaking, link->entry);
}

/* In a step, a bond that breaks pulls in the first half kick and not in the second. So it takes
 * away the energy that it had at mid-step: that at the end, less half the work of the last move.
 * Each end accounts for its own move, since only its owner knows it. */
static void release(commit *all, const pdb_link *link, const pdb_break *entry, double pull) {
    const pdb_state *state = all->forces->state;
    const double spring = pdb_link_spring(state->body, link),
                 elongation = entry->stretch * entry->length;
    const double integrity = elongation > 0 ? pdb_integrity(&state->softened, link->entry) : 1;
    const double half_force = spring * (pull * entry->length) / 2;
    if (pdb_owns(state->layout, link->slot))
        pdb_sum_add(&all->released, integrity * spring * elongation / 2 * elongation);
    if (!all->move)
        return;
    double y[3];
    all->forces->law->direction(&all->forces->sweep, link, y);
    for (int axis = 0; axis < state->motion.dimension && axis < 3; axis++) {
        if (pdb_owns(state->layout, link->slot))
            pdb_sum_add(&all->released,
                        half_force * y[axis] * all->move(all->context, link->slot, axis));
        if (pdb_owns(state->layout, link->other))
            pdb_sum_add(&all->released,
                        -half_force * y[axis] * all->move(all->context, link->other, axis));
    }
}

static void record_break(void *context, const pdb_link *link) {
    commit *all = context;
    pdb_state *state = all->forces->state;
    const pdb_layout *layout = state->layout;
    unmark(all, link);
    if (!pdb_owns(layout, link->slot) && !pdb_owns(layout, link->other))
        return;
    PDB_ASSERT(pdb_bit(state->intact, link->entry) && state->log.count < state->log.capacity);
    const int64_t a = layout->node_of_slot[link->slot], b = layout->node_of_slot[link->other];
    pdb_break *entry = &state->log.items[state->log.count++];
    *entry = (pdb_break){.step = state->history.step,
                         .time = state->history.time,
                         .nodes = {PDB_MIN(a, b), PDB_MAX(a, b)}};
    double pull;
    pdb_read_bonds(all->forces, 1, link, &entry->stretch, &entry->length, &pull);
    release(all, link, entry, pull);
    all->owned += pdb_owns(layout, link->slot);
    pdb_clear_bit(state->intact, link->entry);
    if (state->softened.bonds)
        pdb_set_integrity(&state->softened, link->entry, 1);
    unsigned char *stale = all->forces->stale_means;
    if (stale)
        stale[link->slot / PDB_GROUP] = stale[link->other / PDB_GROUP] = 1;
}

void pdb_visit_marked(const pdb_forces *forces, pdb_link_fn visit, void *context) {
    const pdb_sweep *sweep = &forces->sweep;
    pdb_visit_flagged(sweep->layout, sweep->group_breaks, sweep->breaking, visit, context);
}

static void clear_flags(const pdb_sweep *sweep) {
    memset(sweep->group_breaks, 0, (size_t)(sweep->layout->slot_count / PDB_GROUP));
}

/* The energy at mid-step comes out negative for a bond that went from compression to breaking in
 * one step. Where those prevail the step is too long, and the deficit stays in the ledger's error.
 */
static void book(pdb_forces *forces, double released) {
    pdb_history *history = &forces->state->history;
    if (!forces->warned_of_step && -released > NOTABLE_DEFICIT * history->released) {
        forces->warned_of_step = true;
        pdb_warn(PDBOND_WARNING_TIME_STEP,
                 "the time step %g does not resolve the fracture: at step %" PRId64 " bonds went "
                 "from compression to breaking at once, so the released energy is too low; set a "
                 "time step several times shorter",
                 history->time_step, history->step);
    }
    history->released += released < 0 ? 0 : released;
}

pdbond_status pdb_commit_breaks(pdb_forces *forces, pdb_move_fn move, const void *context) {
    pdb_state *state = forces->state;
    commit all = {.forces = forces, .move = move, .context = context};
    pdb_visit_marked(forces, count_break, &all);
    if (all.count > 0) {
        const int64_t first = state->log.count;
        PDB_TRY(pdb_log_reserve(&state->log, first + all.count));
        pdb_visit_marked(forces, record_break, &all);
        pdb_log_sort(&state->log, first);
    }
    if (all.count > 0 || forces->rule.function)
        clear_flags(&forces->sweep);
    const int64_t broken = pdb_whole_total(state->layout->grid, all.owned);
    state->history.broken += broken;
    if (broken > 0)
        book(forces, pdb_whole_sum(state->layout->grid, &all.released));
    if (broken > 0 && forces->stale_means) {
        if (!move) /* the last pass may have been at another displacement */
            pdb_displaced(forces, 0, state->layout->slot_count);
        /* The means can gain energy by a break, and that is no fault of the time step. */
        pdb_sum of_means = {0};
        pdb_renew_means(forces, &of_means);
        state->history.released += pdb_whole_sum(state->layout->grid, &of_means);
    }
    return PDBOND_OK;
}

void pdb_discard_breaks(pdb_forces *forces) {
    commit all = {.forces = forces};
    pdb_visit_marked(forces, unmark, &all);
    clear_flags(&forces->sweep);
    forces->rule.unanswered = false;
}

void pdb_mark_break(pdb_forces *forces, const pdb_link *link) {
    if (!pdb_bit(forces->state->intact, link->entry))
        return;
    pdb_set_bit(forces->sweep.breaking, link->entry);
    forces->sweep.group_breaks[PDB_MIN(link->slot, link->other) / PDB_GROUP] = 1;
}

/* The global ids of the marked bonds that another part must know of. */
typedef struct {
    const pdb_layout *layout;
    int64_t *ids, count, capacity;
    pdbond_status status;
} notice;

static void note_if_shared(void *context, const pdb_link *link) {
    notice *all = context;
    if (pdb_owns(all->layout, link->slot) && pdb_owns(all->layout, link->other))
        return;
    if (all->status == PDBOND_OK)
        all->status = PDB_RESERVE(all->ids, all->capacity, all->count + 2);
    for (int end = 0; end < 2 && all->status == PDBOND_OK; end++)
        all->ids[all->count++] = pdb_slot_id(all->layout, end ? link->other : link->slot);
}

pdbond_status pdb_spread_marks(pdb_forces *forces) {
    const pdb_layout *layout = forces->state->layout;
    if (!layout->grid->part)
        return PDBOND_OK;
    notice own = {.layout = layout};
    pdb_visit_marked(forces, note_if_shared, &own);
    int64_t *ids = NULL, count = 0;
    pdbond_status status = own.status;
    if (status == PDBOND_OK)
        status = pdb_gather_words(layout->grid, own.count, own.ids, &count, &ids);
    for (int64_t i = 0; status == PDBOND_OK && i < count; i += 2) {
        const int64_t pair[2] = {pdb_local_id(layout->grid, ids[i]),
                                 pdb_local_id(layout->grid, ids[i + 1])};
        pdb_link link;
        if (pair[0] >= 0 && pair[1] >= 0 && pdb_find_pair(layout, pair, &link))
            pdb_mark_break(forces, &link);
    }
    pdb_free(own.ids);
    pdb_free(ids);
    return status;
}

pdbond_status pdb_break_pairs(pdb_forces *forces, int64_t count, const int64_t *pairs) {
    pdb_link link;
    for (int64_t i = 0; i < count; i++)
        if (pdb_find_pair(forces->state->layout, pairs + 2 * i, &link))
            pdb_mark_break(forces, &link);
    pdbond_status status = pdb_spread_marks(forces);
    if (status == PDBOND_OK)
        status = pdb_commit_breaks(forces, NULL, NULL);
    if (status != PDBOND_OK) {
        pdb_discard_breaks(forces);
        return status;
    }
    pdb_note_untested(forces->state);
    return pdb_check_link(forces->state->layout->grid);
}

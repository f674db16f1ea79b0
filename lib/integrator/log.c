/* The log of breaks. A bond is broken exactly when it is in the log. */
#include "integrator/integrator.h"

#include <stdlib.h>
#include <string.h>

int pdb_compare_breaks(const void *first, const void *second) {
    const pdb_break *a = first, *b = second;
    if (a->step != b->step)
        return PDB_COMPARE(a->step, b->step);
    const int end = a->nodes[0] == b->nodes[0];
    return PDB_COMPARE(a->nodes[end], b->nodes[end]);
}

static void drop_index(pdb_log *log) {
    pdb_free((void *)log->by_nodes);
    log->by_nodes = NULL;
}

typedef struct {
    pdbond_integrator *self;
    int64_t count, owned;
    pdb_sum released;
} commit;

static void count_break(void *context, const pdb_link *link) {
    (void)link;
    ((commit *)context)->count++;
}

static void forget_break(void *context, const pdb_link *link) {
    pdb_clear_bit(((commit *)context)->self->sweep.breaking, link->entry);
}

/* In a step, a bond that breaks pulls in the first half kick and not in the second. So it takes
 * away the energy that it had at mid-step: that at the end, less half the work of the last move.
 * Each end accounts for its own move, since only its owner knows it. */
static void release(commit *all, const pdb_link *link, double elongation) {
    const pdbond_integrator *self = all->self;
    const double half_force = pdb_link_spring(self, link) * elongation / 2;
    if (pdb_owns(self->layout, link->slot))
        pdb_sum_add(&all->released, half_force * elongation);
    if (self->left == PDB_TEST_LEFT)
        return;
    double y[3];
    (void)pdb_link_geometry(self->layout, link, y);
    for (int axis = 0; axis < self->motion.dimension && axis < 3; axis++) {
        const double *u = self->motion.u + axis * self->motion.stride;
        y[axis] += u[link->other] - u[link->slot];
    }
    (void)pdb_normalize(y);
    for (int axis = 0; axis < self->motion.dimension && axis < 3; axis++) {
        if (pdb_owns(self->layout, link->slot))
            pdb_sum_add(&all->released,
                        half_force * y[axis] * pdb_last_move(self, link->slot, axis));
        if (pdb_owns(self->layout, link->other))
            pdb_sum_add(&all->released,
                        -half_force * y[axis] * pdb_last_move(self, link->other, axis));
    }
}

static void record_break(void *context, const pdb_link *link) {
    commit *all = context;
    pdbond_integrator *self = all->self;
    forget_break(all, link);
    if (!pdb_owns(self->layout, link->slot) && !pdb_owns(self->layout, link->other))
        return;
    const int64_t a = self->layout->node_of_slot[link->slot];
    const int64_t b = self->layout->node_of_slot[link->other];
    pdb_break *entry = &self->log.items[self->log.count++];
    *entry = (pdb_break){.step = self->history.step,
                         .time = self->history.time,
                         .nodes = {PDB_MIN(a, b), PDB_MAX(a, b)}};
    entry->stretch = pdb_link_stretch(self, link, &entry->length);
    release(all, link, entry->stretch * entry->length);
    all->owned += pdb_owns(self->layout, link->slot);
    pdb_clear_bit(self->intact, link->entry);
}

static void visit_breaking(commit *all, pdb_link_fn visit) {
    const pdbond_integrator *self = all->self;
    const unsigned char *flags = self->sweep.group_breaks;
    const unsigned char *end = flags + self->layout->slot_count / PDB_GROUP;
    for (const unsigned char *at = flags; (at = memchr(at, 1, (size_t)(end - at))); at++)
        pdb_visit_group(self->layout, at - flags, self->sweep.breaking, NULL, visit, all);
}

static pdbond_status record_all(commit *all) {
    pdbond_integrator *self = all->self;
    pdb_log *log = &self->log;
    drop_index(log);
    PDB_TRY(PDB_RESERVE(log->items, log->capacity, log->count + all->count));

    /* A static solve breaks bonds several times within one step. */
    int64_t first = log->count;
    while (first > 0 && log->items[first - 1].step == self->history.step)
        first--;
    self->contact.breaks_listed = PDB_MIN(self->contact.breaks_listed, first);
    visit_breaking(all, record_break);
    memset(self->sweep.group_breaks, 0, (size_t)(self->layout->slot_count / PDB_GROUP));
    qsort(log->items + first, (size_t)(log->count - first), sizeof(pdb_break), pdb_compare_breaks);
    return PDBOND_OK;
}

pdbond_status pdb_commit_breaks(pdbond_integrator *self) {
    commit all = {.self = self};
    visit_breaking(&all, count_break);
    if (all.count > 0)
        PDB_TRY(record_all(&all));
    const int64_t broken = pdb_whole_total(self->layout->grid, all.owned);
    self->history.broken += broken;
    if (broken > 0)
        self->history.released += pdb_whole_sum(self->layout->grid, &all.released);
    return PDBOND_OK;
}

pdbond_status pdb_replace_log(pdbond_integrator *self, int64_t count, const pdb_break *breaks) {
    pdb_log *log = &self->log;
    drop_index(log);
    PDB_TRY(PDB_RESERVE(log->items, log->capacity, count));
    commit all = {.self = self};
    visit_breaking(&all, forget_break);
    pdb_link link;
    while (log->count > 0)
        if (pdb_find_pair(self->layout, log->items[--log->count].nodes, &link))
            pdb_set_bit(self->intact, link.entry);
    for (; log->count < count; log->count++) {
        log->items[log->count] = breaks[log->count];
        if (pdb_find_pair(self->layout, breaks[log->count].nodes, &link))
            pdb_clear_bit(self->intact, link.entry);
    }
    self->left = PDB_NOTHING_LEFT;
    self->contact.listed = false;
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_get_totals(pdbond_integrator *integrator, int64_t *nodes,
                                           int64_t *bonds, int64_t *notched, int64_t *broken) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_refresh(integrator));
    const pdb_layout *layout = integrator->layout;
    int64_t counts[2] = {layout->bond_count, integrator->uncut->cut_count};
    if (layout->grid->part && (bonds || notched)) {
        counts[0] = pdb_count_owned(layout, layout->bonds);
        counts[1] = counts[0] - pdb_count_owned(layout, integrator->uncut->bonds);
        pdb_reduce(layout->grid, PDBOND_REDUCTION_SUM, 2, counts);
    }
    if (nodes)
        *nodes = pdb_whole_count(layout->grid);
    if (bonds)
        *bonds = counts[0];
    if (notched)
        *notched = counts[1];
    if (broken)
        *broken = integrator->history.broken;
    return pdb_check_link(layout->grid);
}

pdbond_status pdbond_integrator_get_break_count(pdbond_integrator *integrator, int64_t *count) {
    PDB_REQUIRE(integrator);
    PDB_REQUIRE(count);
    PDB_TRY(pdb_refresh(integrator));
    *count = integrator->log.count;
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_get_breaks(pdbond_integrator *integrator, int64_t first,
                                           int64_t count, int64_t *steps, double *times,
                                           int64_t *pairs, double *lengths, double *stretches) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_refresh(integrator));
    PDB_TRY(pdb_check_range(first, count, integrator->log.count));
    for (int64_t i = 0; i < count; i++) {
        const pdb_break *entry = &integrator->log.items[first + i];
        if (steps)
            steps[i] = entry->step;
        if (times)
            times[i] = entry->time;
        if (pairs)
            memcpy(pairs + 2 * i, entry->nodes, sizeof entry->nodes);
        if (lengths)
            lengths[i] = entry->length;
        if (stretches)
            stretches[i] = entry->stretch;
    }
    return PDBOND_OK;
}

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
    int64_t count;
    pdb_sum released;
} commit;

static void count_break(void *context, const pdb_link *link) {
    (void)link;
    ((commit *)context)->count++;
}

/* The elongation that a bond had a step ago. */
static double earlier_elongation(const pdbond_integrator *self, const pdb_link *link) {
    double y[3];
    const double length = pdb_link_geometry(self->layout, link, y);
    for (int axis = 0; axis < self->motion.dimension && axis < 3; axis++) {
        const double *u = self->motion.u + axis * self->motion.stride;
        y[axis] += (u[link->other] - pdb_last_move(self, link->other, axis)) -
                   (u[link->slot] - pdb_last_move(self, link->slot, axis));
    }
    return pdb_norm(y) - length;
}

/* In a step, a bond that breaks pulls in the first half kick and not in the second. So it takes
 * away the energy that it had at mid-step, and not that of its overshoot at the end. */
static void record_break(void *context, const pdb_link *link) {
    commit *all = context;
    pdbond_integrator *self = all->self;
    const int64_t a = self->layout->node_of_slot[link->slot];
    const int64_t b = self->layout->node_of_slot[link->other];
    pdb_break *entry = &self->log.items[self->log.count++];
    *entry = (pdb_break){.step = self->history.step,
                         .time = self->history.time,
                         .nodes = {PDB_MIN(a, b), PDB_MAX(a, b)}};
    entry->stretch = pdb_link_stretch(self, link, &entry->length);
    const double elongation = entry->stretch * entry->length;
    const double earlier =
        self->left == PDB_TEST_LEFT ? elongation : earlier_elongation(self, link);
    pdb_sum_add(&all->released, pdb_link_spring(self, link) * earlier * elongation / 2);
    pdb_clear_bit(self->intact, link->entry);
    pdb_clear_bit(self->sweep.breaking, link->entry);
}

static void visit_breaking(commit *all, pdb_link_fn visit) {
    const pdbond_integrator *self = all->self;
    const unsigned char *flags = self->sweep.group_breaks;
    const unsigned char *end = flags + self->layout->slot_count / PDB_GROUP;
    for (const unsigned char *at = flags; (at = memchr(at, 1, (size_t)(end - at))); at++)
        pdb_visit_group(self->layout, at - flags, self->sweep.breaking, NULL, visit, all);
}

pdbond_status pdb_commit_breaks(pdbond_integrator *self) {
    pdb_log *log = &self->log;
    commit all = {.self = self};
    visit_breaking(&all, count_break);
    if (all.count == 0)
        return PDBOND_OK;
    drop_index(log);
    PDB_TRY(PDB_RESERVE(log->items, log->capacity, log->count + all.count));

    /* A static solve breaks bonds several times within one step. */
    int64_t first = log->count;
    while (first > 0 && log->items[first - 1].step == self->history.step)
        first--;
    self->contact.breaks_listed = PDB_MIN(self->contact.breaks_listed, first);
    visit_breaking(&all, record_break);
    memset(self->sweep.group_breaks, 0, (size_t)(self->layout->slot_count / PDB_GROUP));
    qsort(log->items + first, (size_t)(log->count - first), sizeof(pdb_break), pdb_compare_breaks);
    self->history.released += pdb_sum_value(&all.released);
    return PDBOND_OK;
}

static void forget_break(void *context, const pdb_link *link) {
    pdb_clear_bit(((commit *)context)->self->sweep.breaking, link->entry);
}

void pdb_rewind_log(pdbond_integrator *self, int64_t count) {
    commit all = {.self = self};
    visit_breaking(&all, forget_break);
    drop_index(&self->log);
    while (self->log.count > count) {
        pdb_link link;
        if (pdb_find_pair(self->layout, self->log.items[--self->log.count].nodes, &link))
            pdb_set_bit(self->intact, link.entry);
    }
    self->left = PDB_NOTHING_LEFT;
    self->contact.listed = false;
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

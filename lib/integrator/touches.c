/* The list of pairs that share no intact bond and may come to touch. */
#include "integrator/integrator.h"
#include "neighbors/search.h"

#include <stdlib.h>
#include <string.h>

static int by_slots(const void *first, const void *second) {
    const int64_t *a = ((const pdb_touch *)first)->slots, *b = ((const pdb_touch *)second)->slots;
    const int end = a[0] == b[0];
    return PDB_COMPARE(a[end], b[end]);
}

static void listed_position(const pdbond_integrator *self, int64_t slot, double x[3]) {
    memcpy(x, self->contact.positions + 3 * slot, 3 * sizeof *x);
    for (int axis = 0; axis < self->motion.dimension && axis < 3; axis++)
        x[axis] += self->contact.listed_u[axis * self->motion.stride + slot];
}

/* Nodes that start closer than the radius repel only once they are closer than they started. */
static pdbond_status consider(pdbond_integrator *self, int64_t one, int64_t other) {
    pdb_contact *contact = &self->contact;
    const int64_t a = PDB_MIN(one, other), b = PDB_MAX(one, other);
    pdb_touch pair = {.slots = {a, b}};
    pdb_subtract(contact->positions + 3 * b, contact->positions + 3 * a, pair.xi);
    pair.distance = fmin(pdb_norm(pair.xi), contact->radius) / PDB_HORIZON_SLACK;
    double from[3], to[3];
    listed_position(self, a, from);
    listed_position(self, b, to);
    pdb_subtract(to, from, to);
    if (!(pdb_norm(to) < pair.distance + pdb_contact_skin(self)))
        return PDBOND_OK;
    pair.spring = contact->stiffness *
                  fmin(pdb_value_at(self->motion.volume, a), pdb_value_at(self->motion.volume, b));
    PDB_TRY(PDB_RESERVE(contact->pairs, contact->pair_capacity, contact->pair_count + 1));
    contact->pairs[contact->pair_count++] = pair;
    return PDBOND_OK;
}

typedef struct {
    pdbond_integrator *self;
    double *positions;
    int64_t *slots;
    pdb_search *search;
} listing;

static pdbond_status consider_near(void *context, int64_t point, int64_t count,
                                   const int32_t *others) {
    const listing *all = context;
    const int64_t slot = all->slots[all->search->order[point]];
    for (int64_t i = 0; i < count; i++) {
        const int64_t other = all->slots[all->search->order[others[i]]];
        pdb_link link;
        if (!pdb_find_link(all->self->layout, slot, other, &link) ||
            !pdb_bit(all->self->intact, link.entry))
            PDB_TRY(consider(all->self, slot, other));
    }
    return PDBOND_OK;
}

static pdbond_status search(listing *all) {
    const pdb_layout *layout = all->self->layout;
    PDB_ALLOC(all->positions, 3 * layout->grid->node_count);
    PDB_ALLOC(all->slots, layout->grid->node_count);
    int64_t count = 0;
    double min[3] = {0}, max[3] = {0};
    for (int64_t slot = 0; slot < layout->slot_count; slot++) {
        if (layout->node_of_slot[slot] < 0)
            continue;
        double *x = all->positions + 3 * count;
        listed_position(all->self, slot, x);
        if (!isfinite(pdb_dot(x, x)))
            continue; /* the kick reports it */
        for (int axis = 0; axis < 3; axis++) {
            min[axis] = count ? PDB_MIN(min[axis], x[axis]) : x[axis];
            max[axis] = count ? PDB_MAX(max[axis], x[axis]) : x[axis];
        }
        all->slots[count++] = slot;
    }
    const double reach = all->self->contact.radius + pdb_contact_skin(all->self);
    PDB_TRY(pdb_search_create(count, 3, all->positions, min, max, reach, 1, &all->search));
    return pdb_search_pairs(all->search, consider_near, all);
}

pdbond_status pdb_list_touches(pdbond_integrator *self) {
    pdb_contact *contact = &self->contact;
    contact->pair_count = 0;
    contact->breaks_listed = self->log.count;
    listing all = {.self = self};
    const pdbond_status status = search(&all);
    pdb_search_free(all.search);
    pdb_free(all.positions);
    pdb_free(all.slots);
    if (contact->pair_count)
        qsort(contact->pairs, (size_t)contact->pair_count, sizeof(pdb_touch), by_slots);
    return status;
}

/* Merges the pairs from `old` on, which may repeat earlier ones, into those before. */
static pdbond_status merge_pairs(pdb_contact *contact, int64_t old) {
    const int64_t most = contact->pair_count - old;
    PDB_TRY(PDB_RESERVE(contact->pairs, contact->pair_capacity, old + 2 * most));
    pdb_touch *pairs = contact->pairs, *added = pairs + old + most;
    int64_t count = 0;
    for (int64_t i = old; i < old + most; i++)
        if (!bsearch(&pairs[i], pairs, (size_t)old, sizeof *pairs, by_slots))
            added[count++] = pairs[i];
    qsort(added, (size_t)count, sizeof *added, by_slots);
    contact->pair_count = old + count;
    while (count > 0) {
        pdb_touch *to = &pairs[old + count - 1];
        *to = old > 0 && by_slots(&pairs[old - 1], &added[count - 1]) > 0 ? pairs[--old]
                                                                          : added[--count];
    }
    return PDBOND_OK;
}

pdbond_status pdb_list_new_breaks(pdbond_integrator *self) {
    pdb_contact *contact = &self->contact;
    const int64_t old = contact->pair_count, *slots = self->layout->slot_of_node;
    contact->listed = false;
    for (; contact->breaks_listed < self->log.count; contact->breaks_listed++) {
        const int64_t *nodes = self->log.items[contact->breaks_listed].nodes;
        PDB_TRY(consider(self, slots[nodes[0]], slots[nodes[1]]));
    }
    if (contact->pair_count > old)
        PDB_TRY(merge_pairs(contact, old));
    contact->listed = true;
    return PDBOND_OK;
}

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

bool pdb_listed_position(const pdbond_integrator *self, int64_t slot, double x[3]) {
    memcpy(x, self->contact.positions + 3 * slot, 3 * sizeof *x);
    for (int axis = 0; axis < self->motion.dimension && axis < 3; axis++)
        x[axis] += self->contact.listed_u[axis * self->motion.stride + slot];
    return self->layout->node_of_slot[slot] >= 0 && isfinite(pdb_dot(x, x));
}

pdb_guest pdb_describe_node(const pdbond_integrator *self, int64_t slot) {
    pdb_guest node = {.slot = (double)(self->layout->base + slot),
                      .volume = pdb_value_at(self->motion.volume, slot)};
    memcpy(node.position, self->contact.positions + 3 * slot, sizeof node.position);
    (void)pdb_listed_position(self, slot, node.listed_position);
    return node;
}

/* The first slot is owned; the second is that of `guest`, unless that is -1. Nodes that start
 * closer than the radius repel only once they are closer than they started. */
static pdbond_status consider(pdbond_integrator *self, int64_t own, int64_t other, int64_t guest) {
    pdb_contact *contact = &self->contact;
    const pdb_guest nodes[2] = {pdb_describe_node(self, own), guest < 0
                                                                  ? pdb_describe_node(self, other)
                                                                  : contact->guests.items[guest]};
    const pdb_guest *a = &nodes[own > other], *b = &nodes[own < other];
    pdb_touch pair = {.slots = {PDB_MIN(own, other), PDB_MAX(own, other)}, .guest = guest};
    pdb_subtract(b->position, a->position, pair.xi);
    pair.distance = fmin(pdb_norm(pair.xi), contact->radius) / PDB_HORIZON_SLACK;
    double apart[3];
    pdb_subtract(b->listed_position, a->listed_position, apart);
    if (!(pdb_norm(apart) < pair.distance + pdb_contact_skin(self)))
        return PDBOND_OK;
    pair.spring = contact->stiffness * fmin(a->volume, b->volume);
    PDB_TRY(PDB_RESERVE(contact->pairs, contact->pair_capacity, contact->pair_count + 1));
    contact->pairs[contact->pair_count++] = pair;
    return PDBOND_OK;
}

/* The points are the owned nodes, and then the guests. */
typedef struct {
    pdbond_integrator *self;
    int64_t owned;
    double *positions;
    int64_t *slots;
    pdb_search *search;
} listing;

static bool held_together(const pdbond_integrator *self, int64_t own, int64_t other) {
    pdb_link link;
    return other >= 0 && other < self->layout->slot_count &&
           pdb_find_link(self->layout, own, other, &link) && pdb_bit(self->intact, link.entry);
}

static pdbond_status consider_near(void *context, int64_t point, int64_t count,
                                   const int32_t *others) {
    const listing *all = context;
    for (int64_t i = 0; i < count; i++) {
        const int64_t one = all->search->order[point], another = all->search->order[others[i]];
        const int64_t first = PDB_MIN(one, another), second = PDB_MAX(one, another);
        if (first < all->owned && !held_together(all->self, all->slots[first], all->slots[second]))
            PDB_TRY(consider(all->self, all->slots[first], all->slots[second],
                             PDB_MAX(second - all->owned, -1)));
    }
    return PDBOND_OK;
}

static pdbond_status search(listing *all) {
    const pdb_layout *layout = all->self->layout;
    const pdb_guests *guests = &all->self->contact.guests;
    const double reach = all->self->contact.radius + pdb_contact_skin(all->self);
    PDB_TRY(pdb_invite_guests(all->self, reach));
    const int64_t most = layout->grid->node_count + guests->count;
    if (most > INT32_MAX)
        return pdb_too_many_for_contact();
    PDB_ALLOC(all->positions, 3 * (most + 1));
    PDB_ALLOC(all->slots, most);
    for (int64_t slot = layout->begin; slot < layout->end; slot++)
        if (pdb_listed_position(all->self, slot, all->positions + 3 * all->owned))
            all->slots[all->owned++] = slot;
    for (int64_t i = 0; i < guests->count; i++) {
        const pdb_guest *guest = &guests->items[i];
        memcpy(all->positions + 3 * (all->owned + i), guest->listed_position, 3 * sizeof(double));
        all->slots[all->owned + i] = (int64_t)guest->slot - layout->base;
    }
    const int64_t count = all->owned + guests->count;
    double min[3] = {0}, max[3] = {0};
    for (int64_t i = 0; i < count; i++)
        for (int axis = 0; axis < 3; axis++) {
            const double x = all->positions[3 * i + axis];
            min[axis] = i ? PDB_MIN(min[axis], x) : x;
            max[axis] = i ? PDB_MAX(max[axis], x) : x;
        }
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
        const bool first_owned = pdb_owns(self->layout, slots[nodes[0]]);
        const int64_t own = slots[nodes[!first_owned]], other = slots[nodes[first_owned]];
        const int64_t guest = pdb_owns(self->layout, other) ? -1 : pdb_find_guest(self, other);
        if (guest >= 0 || pdb_owns(self->layout, other))
            PDB_TRY(consider(self, own, other, guest));
    }
    if (contact->pair_count > old)
        PDB_TRY(merge_pairs(contact, old));
    contact->listed = true;
    return PDBOND_OK;
}

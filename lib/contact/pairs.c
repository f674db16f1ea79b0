#include "contact/pairs.h"
#include "neighbors/search.h"

#include <stdlib.h>
#include <string.h>

static int by_slots(const void *first, const void *second) {
    const int64_t *a = ((const pdb_contact_pair *)first)->slots,
                  *b = ((const pdb_contact_pair *)second)->slots;
    const int end = a[0] == b[0];
    return PDB_COMPARE(a[end], b[end]);
}

void pdb_pairs_free(pdb_pairs *pairs) {
    pdb_free(pairs->items);
    pdb_contact_ghosts_free(&pairs->ghosts);
}

pdbond_status pdb_check_contact_size(int64_t node_count) {
    if (node_count <= INT32_MAX)
        return PDBOND_OK;
    return PDB_FAIL(PDBOND_ERROR_LIMIT, "integrator: contact takes at most %d nodes", INT32_MAX);
}

/* The distance is a constant of the pair, so turning the body changes nothing. */
static double touching_distance(const pdb_pairs *pairs, const pdb_contact_node ends[2],
                                const double xi[3]) {
    if (!pairs->by_cells)
        return pairs->radius;
    return fmin(pairs->radius,
                pdb_cell_reach(&ends[0].cell, xi) + pdb_cell_reach(&ends[1].cell, xi));
}

/* The first slot is owned; the second is that of `ghost`, unless that is -1. Nodes that start
 * closer than they would touch repel only once they are closer than they started. */
static pdbond_status consider(pdb_pairs *pairs, const pdb_contact_nodes *nodes, int64_t own,
                              int64_t other, int64_t ghost) {
    const pdb_contact_node ends[2] = {pdb_describe_node(nodes, own),
                                      ghost < 0 ? pdb_describe_node(nodes, other)
                                                : pairs->ghosts.items[ghost]};
    const pdb_contact_node *a = &ends[own > other], *b = &ends[own < other];
    pdb_contact_pair pair = {.slots = {PDB_MIN(own, other), PDB_MAX(own, other)}, .ghost = ghost};
    pdb_subtract(b->position, a->position, pair.xi);
    pair.distance =
        fmin(pdb_norm(pair.xi), touching_distance(pairs, ends, pair.xi)) / PDB_HORIZON_SLACK;
    double apart[3];
    pdb_subtract(b->listed_position, a->listed_position, apart);
    if (!(pdb_norm(apart) < fmax(pair.distance, pairs->range) + pairs->skin))
        return PDBOND_OK;
    pair.spring = pairs->stiffness * fmin(a->volume, b->volume);
    PDB_TRY(PDB_RESERVE(pairs->items, pairs->capacity, pairs->count + 1));
    pairs->items[pairs->count++] = pair;
    return PDBOND_OK;
}

/* The points are the owned nodes, and then the ghosts. */
typedef struct {
    pdb_pairs *pairs;
    const pdb_contact_nodes *nodes;
    int64_t owned;
    double *positions;
    int64_t *slots;
    pdb_search *search;
} listing;

static bool bonded(const listing *all, int64_t own, int64_t other) {
    const pdb_state *state = all->nodes->state;
    const uint64_t *bonds = all->pairs->range > 0 ? state->body->uncut->bonds : state->intact;
    pdb_link link;
    return other >= 0 && other < state->layout->slot_count &&
           pdb_find_link(state->layout, own, other, &link) && pdb_bit(bonds, link.entry);
}

static pdbond_status consider_near(void *context, int64_t point, int64_t count,
                                   const int32_t *others) {
    const listing *all = context;
    for (int64_t i = 0; i < count; i++) {
        const int64_t one = all->search->order[point], another = all->search->order[others[i]];
        const int64_t first = PDB_MIN(one, another), second = PDB_MAX(one, another);
        if (first < all->owned && !bonded(all, all->slots[first], all->slots[second]))
            PDB_TRY(consider(all->pairs, all->nodes, all->slots[first], all->slots[second],
                             PDB_MAX(second - all->owned, -1)));
    }
    return PDBOND_OK;
}

static pdbond_status search(listing *all) {
    const pdb_layout *layout = all->nodes->state->layout;
    const pdb_contact_ghosts *ghosts = &all->pairs->ghosts;
    const double reach = fmax(all->pairs->radius, all->pairs->range) + all->pairs->skin;
    PDB_TRY(pdb_gather_ghosts(&all->pairs->ghosts, all->nodes, reach));
    const int64_t most = layout->grid->node_count + ghosts->count;
    PDB_TRY(pdb_check_contact_size(most));
    PDB_ALLOC(all->positions, 3 * (most + 1));
    PDB_ALLOC(all->slots, most);
    for (int64_t slot = layout->begin; slot < layout->end; slot++)
        if (pdb_listed_position(all->nodes, slot, all->positions + 3 * all->owned))
            all->slots[all->owned++] = slot;
    for (int64_t i = 0; i < ghosts->count; i++) {
        const pdb_contact_node *ghost = &ghosts->items[i];
        memcpy(all->positions + 3 * (all->owned + i), ghost->listed_position, 3 * sizeof(double));
        all->slots[all->owned + i] = (int64_t)ghost->slot - layout->base;
    }
    PDB_TRY(pdb_search_among(all->owned + ghosts->count, all->positions, reach, &all->search));
    return pdb_search_pairs(all->search, consider_near, all);
}

/* Nodes whose bond broke in compression repel only once they are closer than they were then. A
 * spring that began loaded would hold many times the energy of the bond, and take it from nowhere.
 */
static void shorten_crushed(pdb_pairs *pairs, const pdb_state *state, int64_t first_break) {
    const int64_t *slots = state->layout->slot_of_node;
    for (int64_t i = first_break; pairs->count > 0 && i < state->log.count; i++) {
        const pdb_break *entry = &state->log.items[i];
        if (!(entry->stretch < 0))
            continue;
        const int64_t a = slots[entry->nodes[0]], b = slots[entry->nodes[1]];
        const pdb_contact_pair key = {.slots = {PDB_MIN(a, b), PDB_MAX(a, b)}};
        pdb_contact_pair *pair =
            bsearch(&key, pairs->items, (size_t)pairs->count, sizeof key, by_slots);
        if (!pair)
            continue;
        const double crushed = fmax(pdb_norm(pair->xi) + entry->stretch * entry->length, 0);
        pair->distance = fmin(pair->distance, crushed / PDB_HORIZON_SLACK);
    }
}

pdbond_status pdb_list_pairs(pdb_pairs *pairs, const pdb_contact_nodes *nodes) {
    pairs->count = 0;
    pairs->breaks_seen = nodes->state->log.count;
    listing all = {.pairs = pairs, .nodes = nodes};
    const pdbond_status status = search(&all);
    pdb_search_free(all.search);
    pdb_free(all.positions);
    pdb_free(all.slots);
    if (pairs->count)
        qsort(pairs->items, (size_t)pairs->count, sizeof(pdb_contact_pair), by_slots);
    shorten_crushed(pairs, nodes->state, 0);
    return status;
}

/* Merges the pairs from `old` on, which may repeat earlier ones, into those before. */
static pdbond_status merge_pairs(pdb_pairs *pairs, int64_t old) {
    const int64_t most = pairs->count - old;
    PDB_TRY(PDB_RESERVE(pairs->items, pairs->capacity, old + 2 * most));
    pdb_contact_pair *items = pairs->items, *added = items + old + most;
    int64_t count = 0;
    for (int64_t i = old; i < old + most; i++)
        if (!bsearch(&items[i], items, (size_t)old, sizeof *items, by_slots))
            added[count++] = items[i];
    qsort(added, (size_t)count, sizeof *added, by_slots);
    pairs->count = old + count;
    while (count > 0) {
        pdb_contact_pair *to = &items[old + count - 1];
        *to = old > 0 && by_slots(&items[old - 1], &added[count - 1]) > 0 ? items[--old]
                                                                          : added[--count];
    }
    return PDBOND_OK;
}

pdbond_status pdb_list_new_breaks(pdb_pairs *pairs, const pdb_contact_nodes *nodes) {
    const pdb_layout *layout = nodes->state->layout;
    const pdb_log *log = &nodes->state->log;
    const int64_t old = pairs->count, *slots = layout->slot_of_node;
    const int64_t first = pdb_log_unseen(log, pairs->breaks_seen);
    for (int64_t i = first; i < log->count; i++) {
        const int64_t *ends = log->items[i].nodes;
        const bool first_owned = pdb_owns(layout, slots[ends[0]]);
        const int64_t own = slots[ends[!first_owned]], other = slots[ends[first_owned]];
        const int64_t ghost =
            pdb_owns(layout, other) ? -1 : pdb_find_ghost(&pairs->ghosts, layout->base + other);
        if (ghost >= 0 || pdb_owns(layout, other))
            PDB_TRY(consider(pairs, nodes, own, other, ghost));
    }
    if (pairs->count > old)
        PDB_TRY(merge_pairs(pairs, old));
    shorten_crushed(pairs, nodes->state, first);
    pairs->breaks_seen = log->count;
    return PDBOND_OK;
}

void pdb_push_apart(const pdb_state *state, const pdb_contact_pair *pair, const double direction[3],
                    double force) {
    const pdb_motion *motion = &state->motion;
    for (int end = 0; end < 2; end++) {
        const int64_t slot = pair->slots[end];
        if (!pdb_owns(state->layout, slot))
            continue;
        const double density = (end ? force : -force) / pdb_value_at(motion->volume, slot);
        for (int64_t axis = 0; axis < motion->dimension && axis < 3; axis++)
            motion->f[axis * motion->stride + slot] += density * direction[axis];
    }
}

/* The owner of the lower end counts the energy. */
static void repel(const pdb_pairs *pairs, const pdb_state *state, const pdb_contact_pair *pair,
                  pdb_sum *energy) {
    double y[3];
    pdb_pair_separation(pairs, state, pair, y);
    if (!(pdb_dot(y, y) < pair->distance * pair->distance))
        return;
    const double overlap = pair->distance - pdb_normalize(y), force = pair->spring * overlap;
    if (pdb_owns(state->layout, pair->slots[0]))
        pdb_sum_add(energy, force * overlap / 2);
    pdb_push_apart(state, pair, y, force);
}

pdbond_status pdb_repel_pairs(const pdb_pairs *pairs, pdb_state *state, pdb_sum *energy) {
    const pdb_contact_ghosts *ghosts = &pairs->ghosts;
    PDB_TRY(pdb_update_ghosts(ghosts, state, state->motion.dimension, state->motion.u, ghosts->u));
    for (int64_t i = 0; i < pairs->count; i++) {
        PDB_ASSERT(i == 0 || by_slots(&pairs->items[i - 1], &pairs->items[i]) < 0);
        repel(pairs, state, &pairs->items[i], energy);
    }
    return PDBOND_OK;
}

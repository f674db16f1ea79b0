/* The nodes of other parts that may come to touch this part's: its guests.
 *
 * Any two parts can meet, wherever they started. Those whose boxes overlap give each other a hashed
 * set of the cells near their nodes, and then the nodes that lie in such cells. So a fragment that
 * flies far brings few guests, however large it makes the box. */
#include "integrator/integrator.h"

#include <stdlib.h>
#include <string.h>

/* Messages are of doubles, and each carries this many bits of a set. */
enum { BITS = 32, BITS_FOR_A_NODE = 8, GUEST_SIZE = sizeof(pdb_guest) / sizeof(double) };

typedef struct {
    double min[3], max[3];
} box;

typedef struct {
    pdbond_integrator *self;
    const pdbond_grid *grid;
    double reach;
    box *boxes;       /* of every part, around all that is within reach of its nodes */
    int64_t set_size; /* in doubles */
    double *sets;     /* this part's, and then that of each trade */
    pdb_guest *sent;
} invitation;

static int64_t cell_of(const invitation *all, double x) {
    return (int64_t)floor(fmax(fmin(x / (2 * all->reach), 0x1p60), -0x1p60));
}

static int64_t bit_of(const invitation *all, const int64_t cell[3]) {
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++)
        hash = pdb_mix(hash + (uint64_t)cell[axis]);
    return (int64_t)(hash % (uint64_t)(all->set_size * BITS));
}

static bool has_bit(const double *set, int64_t bit) {
    return (uint64_t)set[bit / BITS] >> bit % BITS & 1;
}

static void mark_cells(const invitation *all, int64_t ends[2][3]) {
    int64_t cell[3];
    for (cell[0] = ends[0][0]; cell[0] <= ends[1][0]; cell[0]++)
        for (cell[1] = ends[0][1]; cell[1] <= ends[1][1]; cell[1]++)
            for (cell[2] = ends[0][2]; cell[2] <= ends[1][2]; cell[2]++) {
                const int64_t bit = bit_of(all, cell);
                if (!has_bit(all->sets, bit))
                    all->sets[bit / BITS] += (double)((uint64_t)1 << bit % BITS);
            }
}

static void mark_own(const invitation *all) {
    const pdb_layout *layout = all->self->layout;
    for (int64_t slot = layout->begin; slot < layout->end; slot++) {
        double x[3];
        int64_t ends[2][3] = {0};
        if (!pdb_listed_position(all->self, slot, x))
            continue;
        for (int axis = 0; axis < layout->dimension && axis < 3; axis++) {
            ends[0][axis] = cell_of(all, x[axis] - all->reach);
            ends[1][axis] = PDB_MIN(cell_of(all, x[axis] + all->reach), ends[0][axis] + 2);
        }
        mark_cells(all, ends);
    }
}

/* Each part fills its own place in an array of zeros, so their sum has them all. */
static pdbond_status share_boxes(invitation *all) {
    const pdb_layout *layout = all->self->layout;
    const pdb_part *part = all->grid->part;
    PDB_ALLOC(all->boxes, part->count);
    box own = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int64_t slot = layout->begin; slot < layout->end; slot++) {
        double x[3];
        if (pdb_listed_position(all->self, slot, x))
            for (int axis = 0; axis < 3; axis++) {
                own.min[axis] = PDB_MIN(own.min[axis], x[axis] - all->reach);
                own.max[axis] = PDB_MAX(own.max[axis], x[axis] + all->reach);
            }
    }
    int64_t *words;
    PDB_ALLOC(words, 6 * (int64_t)part->count);
    memcpy(words + 6 * (int64_t)part->index, &own, sizeof own);
    pdb_reduce(all->grid, PDBOND_REDUCTION_SUM, 6 * (int64_t)part->count, words);
    memcpy(all->boxes, words, (size_t)part->count * sizeof own);
    pdb_free(words);
    return pdb_check_link(all->grid);
}

static bool meets(const box *a, const double min[3], const double max[3]) {
    bool meet = true;
    for (int axis = 0; axis < 3; axis++)
        meet &= a->min[axis] <= max[axis] && min[axis] <= a->max[axis];
    return meet;
}

static pdbond_status trade_sets(invitation *all) {
    const pdb_part *part = all->grid->part;
    pdb_guests *guests = &all->self->contact.guests;
    PDB_ALLOC(guests->trades, part->count);
    for (int32_t peer = 0; peer < part->count; peer++)
        if (peer != part->index &&
            meets(&all->boxes[part->index], all->boxes[peer].min, all->boxes[peer].max))
            guests->trades[guests->trade_count++].peer = peer;
    all->set_size = part->whole_count / part->count * BITS_FOR_A_NODE / BITS + 64;
    PDB_ALLOC(all->sets, (guests->trade_count + 1) * all->set_size);
    mark_own(all);
    for (int64_t i = 0; i < guests->trade_count; i++) {
        const int32_t peer = guests->trades[i].peer;
        pdb_post(all->grid, false, peer, all->set_size, all->sets + (i + 1) * all->set_size);
        pdb_post(all->grid, true, peer, all->set_size, all->sets);
    }
    pdb_await_messages(all->grid);
    return pdb_check_link(all->grid);
}

static pdbond_status choose_sent(const invitation *all, pdb_trade *trade, const double *set,
                                 int64_t *capacity) {
    const pdb_layout *layout = all->self->layout;
    pdb_guests *guests = &all->self->contact.guests;
    for (int64_t slot = layout->begin; slot < layout->end; slot++) {
        double x[3];
        if (!pdb_listed_position(all->self, slot, x) || !meets(&all->boxes[trade->peer], x, x))
            continue;
        const int64_t cell[3] = {cell_of(all, x[0]), cell_of(all, x[1]), cell_of(all, x[2])};
        if (!has_bit(set, bit_of(all, cell)))
            continue;
        PDB_TRY(PDB_RESERVE(guests->sent_slots, *capacity, guests->sent_count + 1));
        guests->sent_slots[guests->sent_count++] = slot;
        trade->sent++;
    }
    return PDBOND_OK;
}

static pdbond_status trade_counts(const invitation *all) {
    pdb_guests *guests = &all->self->contact.guests;
    for (int64_t i = 0, capacity = 0; i < guests->trade_count; i++)
        PDB_TRY(
            choose_sent(all, &guests->trades[i], all->sets + (i + 1) * all->set_size, &capacity));
    for (pdb_trade *trade = guests->trades; trade < guests->trades + guests->trade_count; trade++) {
        pdb_post(all->grid, false, trade->peer, 1, &trade->received);
        pdb_post(all->grid, true, trade->peer, 1, &trade->sent);
    }
    pdb_await_messages(all->grid);
    for (int64_t i = 0; i < guests->trade_count; i++)
        guests->count += (int64_t)guests->trades[i].received;
    return pdb_check_link(all->grid);
}

/* Sends and receives `size` numbers for each node. */
static pdbond_status trade_nodes(const pdbond_integrator *self, int64_t size, double *sent,
                                 double *received) {
    const pdbond_grid *grid = self->layout->grid;
    const pdb_guests *guests = &self->contact.guests;
    for (int64_t i = 0; i < guests->trade_count; i++) {
        const pdb_trade *trade = &guests->trades[i];
        pdb_post(grid, false, trade->peer, size * (int64_t)trade->received, received);
        pdb_post(grid, true, trade->peer, size * (int64_t)trade->sent, sent);
        received += size * (int64_t)trade->received;
        sent += size * (int64_t)trade->sent;
    }
    pdb_await_messages(grid);
    return pdb_check_link(grid);
}

static pdbond_status invite(invitation *all) {
    pdbond_integrator *self = all->self;
    pdb_guests *guests = &self->contact.guests;
    PDB_TRY(share_boxes(all));
    PDB_TRY(trade_sets(all));
    PDB_TRY(trade_counts(all));
    PDB_ALLOC(guests->items, guests->count);
    PDB_ALLOC(guests->u, 3 * (guests->count + guests->sent_count));
    PDB_ALLOC(all->sent, guests->sent_count);
    for (int64_t i = 0; i < guests->sent_count; i++)
        all->sent[i] = pdb_describe_node(self, guests->sent_slots[i]);
    return trade_nodes(self, GUEST_SIZE, (double *)all->sent, (double *)guests->items);
}

pdbond_status pdb_invite_guests(pdbond_integrator *self, double reach) {
    invitation all = {.self = self, .grid = self->layout->grid, .reach = reach};
    pdb_guests_free(&self->contact.guests);
    const pdbond_status status = all.grid->part ? invite(&all) : PDBOND_OK;
    pdb_free(all.boxes);
    pdb_free(all.sets);
    pdb_free(all.sent);
    return status;
}

pdbond_status pdb_move_guests(const pdbond_integrator *self) {
    const pdb_guests *guests = &self->contact.guests;
    if (guests->trade_count == 0)
        return PDBOND_OK;
    double *sent = guests->u + 3 * guests->count;
    for (int64_t i = 0; i < guests->sent_count; i++)
        for (int axis = 0; axis < self->motion.dimension; axis++)
            sent[3 * i + axis] = self->motion.u[axis * self->motion.stride + guests->sent_slots[i]];
    return trade_nodes(self, 3, sent, guests->u);
}

static int by_slot(const void *first, const void *second) {
    return PDB_COMPARE(((const pdb_guest *)first)->slot, ((const pdb_guest *)second)->slot);
}

int64_t pdb_find_guest(const pdbond_integrator *self, int64_t slot) {
    const pdb_guests *guests = &self->contact.guests;
    const pdb_guest key = {.slot = (double)(self->layout->base + slot)};
    const pdb_guest *found =
        bsearch(&key, guests->items, (size_t)guests->count, sizeof key, by_slot);
    return found ? found - guests->items : -1;
}

void pdb_guests_free(pdb_guests *guests) {
    pdb_free(guests->trades);
    pdb_free(guests->sent_slots);
    pdb_free(guests->items);
    pdb_free(guests->u);
    *guests = (pdb_guests){0};
}

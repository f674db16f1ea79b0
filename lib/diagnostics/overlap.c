/* One thing enters another through their surfaces, so on a lattice only those are searched. */
#include "diagnostics/overlap.h"

#include "contact/ghosts.h"
#include "diagnostics/region.h"

#include <stdlib.h>
#include <string.h>

/* Faces overlap, and not stray nodes, once this many ends of pairs do. */
enum { FEWEST_ENDS = 6 };

/* The centroids of irregular cells that touch can be as near as this share of a cell's side. */
static const double IRREGULAR = 0.75;

typedef struct {
    pdb_state *state;
    pdb_contact_nodes shown; /* to other parts */
    pdb_contact_ghosts ghosts;
    double reach;

    /* The points are the owned nodes that are exposed, and then the ghosts. */
    int64_t owned, capacity, *slots;
    double *positions;
    pdb_search *search;

    pdb_link *links;
    int64_t overlapping; /* ends of pairs */
    pdb_region region;
} finder;

static bool joins_adjacent_cells(const pdb_offset *offset) {
    return abs(offset->cells[0]) + abs(offset->cells[1]) + abs(offset->cells[2]) == 1;
}

/* The slots of a group that lack an intact bond to some cell beside theirs. */
static uint64_t exposed_in(const pdb_state *state, int64_t group) {
    const pdb_layout *layout = state->layout;
    uint64_t enclosed = layout->offsets ? UINT64_MAX : 0;
    int axes = 0;
    for (int64_t k = 0; layout->offsets && k < layout->offset_count; k++) {
        const pdb_offset *offset = &layout->offsets[k];
        if (!joins_adjacent_cells(offset))
            continue;
        enclosed &= pdb_lattice_word(layout, state->intact, group * PDB_GROUP, k) &
                    pdb_lattice_word(layout, state->intact, group * PDB_GROUP - offset->step, k);
        axes++;
    }
    return axes == layout->dimension ? ~enclosed : UINT64_MAX;
}

static bool has_finite_place(const pdb_state *state, int64_t slot) {
    if (state->layout->node_of_slot[slot] < 0)
        return false;
    double x[3];
    pdb_present_position(state, slot, x);
    return isfinite(pdb_dot(x, x));
}

static pdbond_status list_exposed(finder *all) {
    const pdb_layout *layout = all->state->layout;
    for (int64_t first = layout->begin; first < layout->end; first += PDB_GROUP)
        for (uint64_t word = exposed_in(all->state, first / PDB_GROUP); word; word &= word - 1) {
            const int64_t slot = first + __builtin_ctzll(word);
            if (!has_finite_place(all->state, slot))
                continue;
            PDB_TRY(PDB_RESERVE(all->slots, all->capacity, all->owned + 1));
            all->slots[all->owned++] = slot;
        }
    return PDBOND_OK;
}

/* Nodes without a finite place are not sent, which hides those that are not exposed. */
static pdbond_status gather_ghosts(finder *all) {
    const pdb_motion *motion = &all->state->motion;
    PDB_TRY(pdb_contact_nodes_reserve(&all->shown));
    for (int64_t slot = 0; slot < all->state->layout->slot_count; slot++)
        all->shown.listed_u[slot] = NAN;
    for (int64_t i = 0; i < all->owned; i++)
        for (int axis = 0; axis < motion->dimension; axis++) {
            const int64_t at = axis * motion->stride + all->slots[i];
            all->shown.listed_u[at] = motion->u[at];
        }
    return pdb_gather_ghosts(&all->ghosts, &all->shown, all->reach);
}

typedef struct {
    int64_t slot; /* that of a ghost may be outside the part */
    double volume, position[3];
} end;

static end end_at(const finder *all, int64_t point) {
    const pdb_layout *layout = all->state->layout;
    end found;
    if (point < all->owned) {
        found.slot = all->slots[point];
        found.volume = pdb_value_at(all->state->motion.volume, found.slot);
        pdb_slot_position(layout, found.slot, found.position);
    } else {
        const pdb_contact_node *ghost = &all->ghosts.items[point - all->owned];
        found.slot = (int64_t)ghost->slot - layout->base;
        found.volume = ghost->volume;
        memcpy(found.position, ghost->position, sizeof found.position);
    }
    return found;
}

/* The first is owned. Nodes that face each other across a crack touch as they started, and others
 * when their cells do. A notch stands for a slit of some width, so its faces may slide: only nodes
 * that faced each other count there. */
static bool overlap(const finder *all, const end *a, const end *b, double distance) {
    const pdb_layout *layout = all->state->layout;
    double xi[3];
    pdb_subtract(b->position, a->position, xi);
    const double start = pdb_norm(xi), clearance = distance / (1 - PDB_TOLERATED_OVERLAP);
    if (clearance >= start)
        return false;
    pdb_link link;
    const bool paired = b->slot >= 0 && b->slot < layout->slot_count &&
                        pdb_find_link(layout, a->slot, b->slot, &link);
    if (paired && pdb_bit(all->state->intact, link.entry))
        return false;
    const bool notched = paired && !pdb_bit(all->state->body->uncut->bonds, link.entry);
    if (layout->offsets)
        return (paired && joins_adjacent_cells(link.offset)) ||
               (!notched && clearance < pdb_node_size(layout));
    const double side =
        pdb_cell_side(layout->dimension, fmin(a->volume, b->volume) / all->state->body->thickness);
    return start < side / IRREGULAR || (!notched && clearance < IRREGULAR * side);
}

/* Every crack sheds some nodes that have lost most of their bonds, and they drift where they may.
 */
static bool is_debris(const finder *all, int64_t slot) {
    const int64_t count = pdb_family_links(all->state->layout, slot, all->links);
    int64_t intact = 0;
    for (int64_t i = 0; i < count; i++)
        intact += pdb_bit(all->state->intact, all->links[i].entry);
    return 3 * intact < count;
}

static void count_end(finder *all, int64_t slot) {
    if (is_debris(all, slot))
        return;
    all->overlapping++;
    pdb_region_add(&all->region, all->state->layout, slot);
}

static pdbond_status judge_near(void *context, int64_t point, int64_t count,
                                const int32_t *others) {
    finder *all = context;
    for (int64_t i = 0; i < count; i++) {
        const int64_t one = all->search->order[point], another = all->search->order[others[i]];
        const int64_t first = PDB_MIN(one, another), second = PDB_MAX(one, another);
        if (first >= all->owned)
            continue;
        const end a = end_at(all, first), b = end_at(all, second);
        double apart[3];
        pdb_subtract(all->positions + 3 * first, all->positions + 3 * second, apart);
        if (!overlap(all, &a, &b, pdb_norm(apart)))
            continue;
        count_end(all, a.slot);
        if (second < all->owned)
            count_end(all, b.slot);
    }
    return PDBOND_OK;
}

static pdbond_status find(finder *all) {
    PDB_TRY(list_exposed(all));
    if (all->state->layout->grid->part)
        PDB_TRY(gather_ghosts(all));
    const int64_t count = all->owned + all->ghosts.count;
    if (count == 0)
        return PDBOND_OK;
    PDB_ALLOC(all->links, all->state->layout->max_family);
    PDB_ALLOC(all->positions, 3 * count);
    for (int64_t i = 0; i < count; i++) {
        double *x = all->positions + 3 * i;
        if (i < all->owned)
            pdb_present_position(all->state, all->slots[i], x);
        else
            memcpy(x, all->ghosts.items[i - all->owned].listed_position, 3 * sizeof *x);
    }
    const double radius = all->reach * (1 - PDB_TOLERATED_OVERLAP);
    PDB_TRY(pdb_search_among(count, all->positions, radius, &all->search));
    return pdb_search_pairs(all->search, judge_near, all);
}

pdbond_status pdb_check_overlap(pdb_state *state, bool *reported) {
    const pdb_layout *layout = state->layout;
    const double *spacing = layout->grid->spacing;
    finder all = {.state = state,
                  .shown.state = state,
                  .reach = fmin(fmax(fmax(spacing[0], spacing[1]), spacing[2]), layout->horizon),
                  .region = pdb_empty_region()};
    const pdbond_status status = find(&all);
    pdb_search_free(all.search);
    pdb_free(all.positions);
    pdb_free(all.slots);
    pdb_free(all.links);
    pdb_contact_ghosts_free(&all.ghosts);
    pdb_contact_nodes_free(&all.shown);
    PDB_TRY(status);
    *reported = pdb_whole_total(layout->grid, all.overlapping) >= FEWEST_ENDS;
    if (*reported)
        pdb_warn(PDBOND_WARNING_OVERLAP,
                 "at t = %g separate parts or the faces of a crack overlap, at nodes that started "
                 "%s, and nothing holds them apart; turn contact on",
                 state->history.time, pdb_describe_region(layout, all.region).text);
    return PDBOND_OK;
}

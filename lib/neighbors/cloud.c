/* The layout of a point cloud: slots in the order of the search, each with a list of later ones. */
#include "neighbors/layout.h"

#include <inttypes.h>

typedef struct {
    pdb_layout *layout;
    int64_t capacity;
    int32_t *family_sizes;

} listing;

static pdbond_status coincide(const pdb_layout *layout, int64_t slot, int64_t other) {
    const int64_t a = pdb_slot_id(layout, slot), b = pdb_slot_id(layout, other);
    const double *x = layout->positions + 3 * slot;
    return PDB_INVALID("grid: nodes %" PRId64 " and %" PRId64 " are duplicates, at (%g, %g, %g)",
                       PDB_MIN(a, b), PDB_MAX(a, b), x[0], x[1], x[2]);
}

static pdbond_status list_bonds(void *context, int64_t slot, int64_t count, const int32_t *near) {
    listing *all = context;
    pdb_layout *layout = all->layout;
    const int64_t first = layout->first_entry[slot];
    PDB_TRY(PDB_RESERVE(layout->others, all->capacity, first + count + PDB_BLOCK));
    int32_t *list = layout->others + first, length = 0;
    const double square = layout->horizon * layout->horizon;
    for (int64_t i = 0; i < count; i++) {
        double xi[3];
        pdb_subtract(layout->positions + 3 * (int64_t)near[i], layout->positions + 3 * slot, xi);
        const double apart = pdb_dot(xi, xi);
        if (apart < 1e-18 * square)
            return coincide(layout, slot, near[i]);
        if (!pdb_within_horizon(layout, apart)) {
            layout->just_outside += pdb_owns(layout, slot);
            continue;
        }
        layout->just_inside +=
            pdb_owns(layout, slot) && apart > square * (1 - 2 * PDB_HORIZON_EDGE);
        all->family_sizes[near[i]]++;
        list[length++] = near[i];
    }
    layout->max_family = PDB_MAX(layout->max_family, all->family_sizes[slot] += length);
    if (layout->max_family > PDB_MAX_FAMILY)
        return pdb_too_many_neighbors(layout);
    for (int32_t i = length; i % PDB_BLOCK; i++)
        list[i] = list[i - length];
    layout->list_length[slot] = length;
    layout->first_entry[slot + 1] = first + pdb_round_up(length, PDB_BLOCK);
    layout->bond_count += length;
    if (length)
        layout->reach = PDB_MAX(layout->reach, pdb_round_up(list[length - 1] - slot, PDB_GROUP));
    return PDBOND_OK;
}

pdbond_status pdb_sort_cloud(const pdbond_grid *grid, double horizon, pdb_search **search) {
    return pdb_search_create(grid->node_count, grid->dimension, grid->positions, grid->min,
                             grid->max, horizon * (1 + PDB_HORIZON_EDGE), 2, search);
}

static pdbond_status sort_points(pdb_layout *layout) {
    const pdbond_grid *grid = layout->grid;
    PDB_TRY(pdb_sort_cloud(grid, layout->horizon, &layout->search));
    PDB_TRY(pdb_layout_allocate_slots(layout, grid->node_count));
    PDB_ALLOC(layout->volumes, layout->slot_count);
    layout->positions = layout->search->positions;
    layout->span = layout->horizon * PDB_HORIZON_SLACK;
    for (int64_t slot = 0; slot < layout->slot_count; slot++) {
        /* Empty slots get a volume too, so that nothing divides by 0. */
        const int64_t node = layout->search->order[PDB_MIN(slot, grid->node_count - 1)];
        layout->volumes[slot] = grid->volumes[node];
        if (slot < grid->node_count) {
            layout->node_of_slot[slot] = node;
            layout->slot_of_node[node] = slot;
        }
    }
    return PDBOND_OK;
}

/* The size of the lists and of the constants that go with them, as far as the volumes tell. */
static pdbond_status check_size(const pdb_layout *layout) {
    const pdbond_grid *grid = layout->grid;
    const double cells = layout->horizon / grid->spacing[0];
    const double ball = grid->dimension == 2 ? 3 * cells * cells : 4 * cells * cells * cells;
    const double family = fmin(ball, (double)grid->node_count);
    const double bytes = pdb_slot_bytes(grid->dimension) + 6 * family;
    return family > PDB_MAX_FAMILY ? PDBOND_OK /* the first lists will show whether that is so */
                                   : pdb_check_memory("horizon: a cloud with these bonds",
                                                      bytes * (double)grid->node_count);
}

static pdbond_status find_bonds(listing *all) {
    pdb_layout *layout = all->layout;
    PDB_ALLOC(all->family_sizes, layout->slot_count);
    PDB_ALLOC(layout->first_entry, layout->slot_count + 1);
    PDB_ALLOC(layout->list_length, layout->slot_count);
    PDB_TRY(pdb_search_pairs(layout->search, list_bonds, all));
    for (int64_t slot = layout->grid->node_count; slot < layout->slot_count; slot++)
        layout->first_entry[slot + 1] = layout->first_entry[slot];

    layout->word_count = layout->first_entry[layout->slot_count] / 64 + 1;
    PDB_ALLOC(layout->bonds, layout->word_count);
    uint64_t *bonded;
    PDB_ALLOC(bonded, pdb_slot_words(layout));
    for (int64_t slot = 0; slot < layout->slot_count; slot++) {
        int64_t entry = layout->first_entry[slot];
        for (int32_t left = layout->list_length[slot]; left > 0; left -= 8, entry += 8)
            layout->bonds[entry >> 6] |= (uint64_t)(0xff >> PDB_MAX(8 - left, 0)) << (entry & 63);
        if (all->family_sizes[slot])
            pdb_set_bit(bonded, slot);
    }
    pdb_count_isolated(layout, bonded);
    pdb_free(bonded);
    return PDBOND_OK;
}

pdbond_status pdb_lay_out_cloud(pdb_layout *layout) {
    if (layout->quadrature != PDBOND_QUADRATURE_FULL)
        return PDB_FAIL(PDBOND_ERROR_UNSUPPORTED,
                        "quadrature: must be full, because these points lie on no lattice");
    PDB_TRY(check_size(layout));
    PDB_TRY(sort_points(layout));
    listing all = {.layout = layout};
    const pdbond_status status = find_bonds(&all);
    pdb_free(all.family_sizes);
    return status;
}

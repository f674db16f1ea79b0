/* Dividing the nodes of the whole body into aggregates. */
#include "multilevel/preconditioner.h"
#include "parallel/exchange.h"

#include <stdlib.h>

/* The side of a coarse cell, in horizons and at least in spacings. */
static const double HORIZONS = 5.0 / 3, SPACINGS = 4;

/* Every part holds the coarse problem, so cells grow until it has about this many unknowns. */
static const double MOST_UNKNOWNS = 400000;

/* A bond connects nodes if a family of its like would give this share of the stiffer one's
 * stiffness. So a soft material does not join the aggregates of a far stiffer one. */
static const double STRONG_BOND = 0.05;

/* An aggregate's lowest slot in the whole body, and where that is. It travels as words. */
typedef struct {
    int64_t slot, cell;
    double position[3];
} root;

enum { ROOT_WORDS = sizeof(root) / sizeof(int64_t) };

typedef struct {
    pdb_preconditioner *made;
    const pdb_state *state;
    int64_t *cells;   /* of each slot, with PDB_CELL_BITS for each axis */
    int32_t *parents; /* among this part's slots */
    double *labels;   /* the root of each slot, as far as is known */
    root *roots;
    int64_t root_count, root_capacity;
} division;

static void find_cells(const division *all) {
    const pdb_layout *layout = all->state->layout;
    const pdbond_grid *grid = layout->grid;
    double side[3], counts[3];
    double unknowns = (double)(pdb_whole_count(grid) * pdb_mode_count(layout->dimension));
    for (int axis = 0; axis < layout->dimension && axis < 3; axis++) {
        side[axis] = fmax(HORIZONS * layout->horizon, SPACINGS * grid->spacing[axis]);
        unknowns *= grid->spacing[axis] / side[axis];
    }
    double growth = 1;
    while (unknowns > MOST_UNKNOWNS) {
        growth *= 1.1;
        unknowns /= layout->dimension == 2 ? 1.1 * 1.1 : 1.1 * 1.1 * 1.1;
    }
    for (int axis = 0; axis < layout->dimension && axis < 3; axis++) {
        const double extent = fmax(grid->max[axis] - grid->min[axis], growth * side[axis]);
        counts[axis] = fmin(round(extent / (growth * side[axis])), 1 << PDB_CELL_BITS);
        side[axis] = extent / counts[axis];
    }
    for (int64_t slot = 0; slot < layout->slot_count; slot++) {
        double x[3];
        if (layout->node_of_slot[slot] < 0)
            continue;
        pdb_slot_position(layout, slot, x);
        for (int axis = 0; axis < layout->dimension && axis < 3; axis++) {
            const double index = (x[axis] - grid->min[axis]) / side[axis];
            all->cells[slot] |= (int64_t)PDB_MAX(PDB_MIN(index, counts[axis] - 1), 0)
                                << PDB_CELL_BITS * axis;
        }
    }
}

static double weight_at(const division *all, int64_t slot) {
    return all->made->stiffness[slot] * pdb_value_at(all->state->motion.volume, slot);
}

static void connect(void *context, const pdb_link *link) {
    const division *all = context;
    const pdb_layout *layout = all->state->layout;
    if (all->cells[link->slot] != all->cells[link->other] ||
        all->parents[link->slot] == all->parents[link->other] ||
        !(pdb_owns(layout, link->slot) || pdb_owns(layout, link->other)))
        return;
    /* The number of bonds that cells as wide as these nodes would have in a family, roughly. */
    const double volume =
        fmin(pdb_slot_volume(layout, link->slot), pdb_slot_volume(layout, link->other));
    const double family = 4 * layout->horizon * layout->horizon *
                          (layout->dimension == 3 ? layout->horizon : 1) / volume;
    if (pdb_softened_spring(all->state, link) * family >=
        STRONG_BOND * fmax(weight_at(all, link->slot), weight_at(all, link->other)))
        pdb_unite(all->parents, (int32_t)link->slot, (int32_t)link->other);
}

/* Each part spreads the lowest label over each of its sets, until the ghosts bring no lower one. */
static pdbond_status find_labels(const division *all) {
    const pdb_layout *layout = all->state->layout;
    for (int32_t slot = 0; slot < layout->slot_count; slot++) {
        all->parents[slot] = slot;
        all->labels[slot] = (double)(layout->base + slot);
    }
    for (int64_t group = 0; group < layout->end / PDB_GROUP; group++)
        pdb_visit_group(layout, group, all->state->intact, NULL, connect, (void *)all);
    double *lowest = all->made->arms; /* which are not yet in use */
    for (int64_t changed = 1; changed > 0;) {
        for (int32_t slot = 0; slot < layout->slot_count; slot++) {
            const int32_t set = pdb_find_root(all->parents, slot);
            lowest[set] = set == slot ? all->labels[slot] : PDB_MIN(lowest[set], all->labels[slot]);
        }
        changed = 0;
        for (int64_t slot = layout->begin; slot < layout->end; slot++) {
            const double label = lowest[pdb_find_root(all->parents, (int32_t)slot)];
            changed += label < all->labels[slot];
            all->labels[slot] = label;
        }
        pdb_exchange(layout->grid, all->labels, 1, all->state->motion.stride);
        changed = layout->grid->part ? pdb_whole_total(layout->grid, changed) : 0;
        PDB_TRY(pdb_check_link(layout->grid));
    }
    return PDBOND_OK;
}

/* Where a node's forces act, and so the arm of a rigid rotation that stretches no bond. */
static void acting_position(const pdb_state *state, int64_t slot, double x[3]) {
    if (state->body->kinematics == PDBOND_KINEMATICS_LINEAR)
        pdb_slot_position(state->layout, slot, x);
    else
        pdb_present_position(state, slot, x);
}

static int by_slot(const void *first, const void *second) {
    return PDB_COMPARE(((const root *)first)->slot, ((const root *)second)->slot);
}

static pdbond_status gather_roots(division *all) {
    const pdb_layout *layout = all->state->layout;
    for (int64_t slot = layout->begin; slot < layout->end; slot++) {
        if (layout->node_of_slot[slot] < 0 || all->labels[slot] != (double)(layout->base + slot))
            continue;
        PDB_TRY(PDB_RESERVE(all->roots, all->root_capacity, all->root_count + 1));
        root *added = &all->roots[all->root_count++];
        *added = (root){.slot = layout->base + slot, .cell = all->cells[slot]};
        acting_position(all->state, slot, added->position);
    }
    if (!layout->grid->part)
        return PDBOND_OK;
    int64_t *words = NULL, count = 0;
    const pdbond_status status = pdb_gather_words(layout->grid, ROOT_WORDS * all->root_count,
                                                  (const int64_t *)all->roots, &count, &words);
    pdb_free(all->roots);
    all->roots = (root *)words;
    all->root_count = count / ROOT_WORDS;
    return status;
}

/* Returns the unit of the arms. */
static double assign(const division *all) {
    const pdb_layout *layout = all->state->layout;
    const int64_t stride = all->state->motion.stride;
    double longest = layout->horizon, *arms = all->made->arms;
    const root *found = NULL;
    for (int64_t slot = 0; slot < layout->slot_count; slot++) {
        const root key = {.slot = (int64_t)all->labels[slot]};
        if (all->roots && (!found || found->slot != key.slot))
            found = bsearch(&key, all->roots, (size_t)all->root_count, sizeof key, by_slot);
        all->made->aggregate_of[slot] = found ? (int32_t)(found - all->roots) : -1;
        double arm[3] = {0};
        if (found) {
            acting_position(all->state, slot, arm);
            pdb_subtract(arm, found->position, arm);
        }
        for (int axis = 0; axis < layout->dimension && axis < 3; axis++) {
            arms[axis * stride + slot] = arm[axis];
            if (pdb_owns(layout, slot))
                longest = PDB_MAX(longest, fabs(arm[axis]));
        }
    }
    longest = pdb_whole_largest(layout->grid, longest);
    for (int64_t at = 0; at < pdb_vector_length(all->state); at++)
        arms[at] /= longest;
    return longest;
}

static pdbond_status divide(division *all) {
    const pdb_layout *layout = all->state->layout;
    pdb_coarse_matrix *matrix = &all->made->level.matrix;
    if (layout->slot_count > INT32_MAX)
        return PDB_FAIL(PDBOND_ERROR_LIMIT, "integrator: statics takes at most %d nodes in a part",
                        INT32_MAX);
    PDB_ALLOC(all->made->aggregate_of, layout->slot_count);
    PDB_ALLOC(all->made->arms, pdb_vector_length(all->state));
    PDB_ALLOC(all->cells, layout->slot_count);
    PDB_ALLOC(all->parents, layout->slot_count);
    PDB_ALLOC(all->labels, layout->slot_count);
    find_cells(all);
    PDB_TRY(find_labels(all));
    PDB_TRY(gather_roots(all));
    const double unit = all->made->pieces.unit = assign(all);
    *matrix = (pdb_coarse_matrix){.dimension = layout->dimension, .count = all->root_count};
    PDB_ALLOC(matrix->aggregates, matrix->count);
    for (int64_t i = 0; i < matrix->count; i++)
        for (int axis = 0; axis < layout->dimension && axis < 3; axis++) {
            matrix->aggregates[i].origin[axis] =
                (all->roots[i].position[axis] - all->roots[0].position[axis]) / unit;
            matrix->aggregates[i].cell[axis] =
                (int32_t)(all->roots[i].cell >> PDB_CELL_BITS * axis & ((1 << PDB_CELL_BITS) - 1));
        }
    return pdb_check_link(layout->grid);
}

pdbond_status pdb_find_aggregates(pdb_preconditioner *preconditioner) {
    division all = {.made = preconditioner, .state = preconditioner->forces->state};
    const pdbond_status status = divide(&all);
    pdb_free(all.cells);
    pdb_free(all.parents);
    pdb_free(all.labels);
    pdb_free(all.roots);
    return status;
}

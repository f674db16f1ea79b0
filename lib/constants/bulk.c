/* The bulk of a lattice: the stiffness that most of its bonds share, and where the rest are. */
#include "constants/body.h"

/* Going bond by bond everywhere is faster than correcting more than this share of the bonds. */
static const double MOST_IRREGULAR = 0.5;

/* A softer bond would lose too many digits as a difference from the bulk's. */
static const double SOFTEST = 0x1p-10;

static bool can_convolve(const pdb_layout *layout) {
    bool can = layout->offsets != NULL;
    for (int axis = 0; axis < layout->dimension && axis < 3; axis++)
        can &= layout->radii[axis] >= 1 && layout->radii[axis] <= PDB_MOST_RADIUS;
    return can;
}

/* The kind of the most nodes in the whole body. */
static int64_t commonest_kind(const pdb_composition *composition) {
    const pdb_layout *layout = composition->layout;
    if (!composition->kind_of_slot)
        return 0;
    int64_t counts[PDB_MAX_MATERIALS] = {0}, best = 0;
    for (int64_t slot = layout->begin; slot < layout->end; slot++)
        counts[composition->kind_of_slot[slot]] += layout->node_of_slot[slot] >= 0;
    if (layout->grid->part)
        pdb_reduce(layout->grid, PDBOND_REDUCTION_SUM, composition->kind_count, counts);
    for (int64_t m = 1; m < composition->kind_count; m++)
        best = counts[m] > counts[best] ? m : best;
    return best;
}

/* The lanes of a block that store a bond of offset k. */
static unsigned stored_lanes(const pdb_layout *layout, int64_t slot, int64_t k) {
    return (uint8_t)(layout->bonds[slot / PDB_GROUP * layout->offset_count + k] >>
                     slot % PDB_GROUP);
}

typedef struct {
    int64_t bonds, irregular, too_soft;
} census;

/* Counts all of a block's bonds as irregular if one is, since they are visited together. */
static bool count_block(const pdb_body *body, const double *stiffness, int64_t slot, census *all) {
    const pdb_table *table = &body->nominal.stiffness;
    const int64_t count = body->layout->offset_count;
    const double *row = table->values + table->row_of[slot / PDB_BLOCK] * count * PDB_BLOCK;
    int64_t bonds = 0;
    bool irregular = false;
    for (int64_t k = 0; k < count; k++, row += PDB_BLOCK) {
        const unsigned lanes = stored_lanes(body->layout, slot, k);
        for (int lane = 0; lane < PDB_BLOCK; lane++)
            if (lanes >> lane & 1) {
                bonds++;
                irregular |= row[lane] != stiffness[k];
                all->too_soft += row[lane] < SOFTEST * stiffness[k];
            }
    }
    all->bonds += bonds;
    all->irregular += irregular ? bonds : 0;
    return irregular;
}

/* Every part must come to the same answer, or the bits would depend on the division. */
static bool is_mostly_regular(const pdb_body *body, const double *stiffness) {
    const pdb_layout *layout = body->layout;
    census all = {0};
    for (int64_t slot = layout->begin; slot < layout->end; slot += PDB_BLOCK)
        (void)count_block(body, stiffness, slot, &all);
    int64_t totals[] = {all.bonds, all.irregular, all.too_soft};
    if (layout->grid->part)
        pdb_reduce(layout->grid, PDBOND_REDUCTION_SUM, 3, totals);
    return totals[2] == 0 && (double)totals[1] <= MOST_IRREGULAR * (double)totals[0];
}

/* Of K = k xi xi / R^2. */
static double entry_of(const pdb_offset *offset, double stiffness, int a, int b) {
    return stiffness * (offset->xi[a] * offset->xi[b] * offset->inverse_square);
}

/* See pdb_bulk. The stencil lies within the ball, so it fills it if the counts agree. */
static int64_t find_ball(const pdb_layout *layout) {
    int64_t ball = 0, count = 0;
    for (int64_t k = 0; k < layout->offset_count; k++) {
        const int32_t *cells = layout->offsets[k].cells;
        ball = PDB_MAX(ball, cells[0] * cells[0] + cells[1] * cells[1] + cells[2] * cells[2]);
    }
    const int64_t radius = (int64_t)sqrt((double)ball), depth = layout->dimension == 3 ? radius : 0;
    for (int64_t x = -radius; x <= radius; x++)
        for (int64_t y = -radius; y <= radius; y++)
            for (int64_t z = -depth; z <= depth; z++)
                count += x * x + y * y + z * z <= ball;
    return count == 2 * layout->offset_count + 1 ? ball : 0;
}

static pdbond_status tabulate_stencil(const pdb_layout *layout, pdb_bulk *bulk) {
    const int *axes = layout->axes;
    const int64_t length = layout->radii[axes[0]] + 1, rows = layout->radii[axes[1]] + 1;
    const int64_t planes = layout->radii[axes[2]] + 1;
    PDB_ALLOC(bulk->row_lengths, planes * rows);
    PDB_ALLOC(bulk->entries, planes * rows * length * PDB_TENSOR_LANES);
    for (int64_t k = 0; k < layout->offset_count; k++) {
        const int32_t *cells = layout->offsets[k].cells;
        if (cells[0] < 0 || cells[1] < 0 || cells[2] < 0)
            continue;
        const int64_t row = cells[axes[2]] * rows + cells[axes[1]];
        double *entries = bulk->entries + (row * length + cells[axes[0]]) * PDB_TENSOR_LANES;
        bulk->row_lengths[row] = PDB_MAX(bulk->row_lengths[row], cells[axes[0]] + 1);
        for (int a = 0; a < 3; a++)
            for (int b = 0; b <= a; b++)
                for (int lane = 0; lane < PDB_BLOCK; lane++)
                    entries[pdb_tensor_entry(3, a, b) * PDB_BLOCK + lane] =
                        entry_of(&layout->offsets[k], bulk->stiffness[k], axes[a], axes[b]);
    }
    bulk->ball = find_ball(layout);
    return PDBOND_OK;
}

/* A block's pattern is a byte of lanes for each offset that has a neighbour there, forward and then
 * backward, and a last one for the lanes that hold a node. Few patterns differ. */
static pdbond_status list_patterns(const pdb_layout *layout, pdb_rows *patterns, uint64_t *words) {
    const int64_t count = 2 * layout->offset_count;
    unsigned char *pattern = (unsigned char *)(words + count);
    for (int64_t slot = layout->begin; slot < layout->end; slot += PDB_BLOCK) {
        for (int64_t i = 0; slot % PDB_GROUP == 0 && i < count; i++)
            words[i] = pdb_lattice_word(layout, layout->bonds,
                                        slot - i % 2 * layout->offsets[i / 2].step, i / 2);
        for (int64_t i = 0; i < count; i++)
            pattern[i] = (unsigned char)(words[i] >> slot % PDB_GROUP);
        pattern[count] = 0;
        for (int lane = 0; lane < PDB_BLOCK; lane++)
            pattern[count] |= (layout->node_of_slot[slot + lane] >= 0) << lane;
        PDB_TRY(pdb_rows_add(patterns, (const double *)(words + count),
                             &patterns->table->row_of[slot / PDB_BLOCK]));
    }
    return PDBOND_OK;
}

static void fill_diagonal(const pdb_layout *layout, const double *stiffness,
                          const unsigned char *pattern, double *row) {
    const int d = layout->dimension;
    const int64_t count = 2 * layout->offset_count;
    for (int64_t i = 0; i < count; i++)
        for (int a = 0; a < d; a++)
            for (int b = 0; b <= a; b++) {
                const double entry = entry_of(&layout->offsets[i / 2], stiffness[i / 2], a, b);
                double *lanes = row + pdb_tensor_entry(d, a, b) * PDB_BLOCK;
                for (int lane = 0; lane < PDB_BLOCK; lane++)
                    lanes[lane] += pattern[i] >> lane & 1 ? entry : 0;
            }
    for (int lane = 0; lane < PDB_BLOCK; lane++)
        row[(pdb_diagonal_entries(d) - 1) * PDB_BLOCK + lane] = pattern[count] >> lane & 1;
}

static pdbond_status tabulate_diagonal(const pdb_layout *layout, pdb_bulk *bulk, pdb_rows *patterns,
                                       uint64_t *words) {
    const int64_t size = pdb_diagonal_entries(layout->dimension) * PDB_BLOCK;
    PDB_ALLOC(bulk->diagonal.row_of, layout->slot_count / PDB_BLOCK);
    patterns->table->row_of = bulk->diagonal.row_of;
    PDB_TRY(list_patterns(layout, patterns, words));
    PDB_ALLOC(bulk->diagonal.values, patterns->count * size);
    for (int64_t i = 0; i < patterns->count; i++)
        fill_diagonal(layout, bulk->stiffness,
                      (const unsigned char *)(patterns->table->values + i * patterns->row_size),
                      bulk->diagonal.values + i * size);
    return PDBOND_OK;
}

static pdbond_status make_diagonal(const pdb_layout *layout, pdb_bulk *bulk) {
    pdb_table table = {0};
    pdb_rows patterns = {.table = &table, .row_size = layout->offset_count / 4 + 1};
    uint64_t *words;
    PDB_ALLOC(words, 2 * layout->offset_count + patterns.row_size);
    const pdbond_status status = tabulate_diagonal(layout, bulk, &patterns, words);
    pdb_free(words);
    pdb_free(table.values);
    pdb_free(patterns.buckets);
    return status;
}

/* What the screen needs. */
static pdbond_status describe_cells(const pdb_layout *layout, pdb_bulk *bulk) {
    const int64_t row = layout->strides[layout->axes[1]], plane = layout->strides[layout->axes[2]];
    PDB_ALLOC(bulk->cell_tops, pdb_slot_words(layout));
    for (int64_t slot = 0; slot < layout->slot_count + layout->reach; slot++) {
        const int64_t place = layout->base + slot;
        if (place % row > 0 && (layout->dimension == 2 || place % plane >= row))
            pdb_set_bit(bulk->cell_tops, slot);
    }
    for (int64_t k = 0; k < layout->offset_count; k++) {
        const pdb_offset *offset = &layout->offsets[k];
        double apart[3];
        for (int axis = 0; axis < 3; axis++)
            apart[axis] = offset->cells[axis] * layout->grid->spacing[axis] - offset->xi[axis];
        bulk->skew = fmax(bulk->skew, pdb_norm(apart) / offset->length + 0x1p-40);
    }
    return PDBOND_OK;
}

pdbond_status pdb_find_bulk(pdb_body *body, const pdb_composition *composition) {
    const pdb_layout *layout = body->layout;
    if (body->kinematics != PDBOND_KINEMATICS_LINEAR || pdb_is_solid(body) || !can_convolve(layout))
        return PDBOND_OK;
    const bool uniform = !body->nominal.varied;
    const double *stiffness =
        body->nominal.kind_stiffness + commonest_kind(composition) * layout->offset_count;
    if (!uniform && !is_mostly_regular(body, stiffness))
        return PDBOND_OK;

    PDB_ALLOC(body->bulk, 1);
    pdb_bulk *bulk = body->bulk;
    bulk->stiffness = stiffness;
    PDB_ALLOC(bulk->irregular, layout->slot_count / PDB_GROUP);
    for (int64_t slot = 0; !uniform && slot < layout->slot_count; slot += PDB_BLOCK)
        if (count_block(body, stiffness, slot, &(census){0}))
            bulk->irregular[slot / PDB_GROUP] |= 1U << slot % PDB_GROUP / PDB_BLOCK;
    PDB_TRY(make_diagonal(layout, bulk));
    PDB_TRY(describe_cells(layout, bulk));
    return tabulate_stencil(layout, bulk);
}

void pdb_bulk_free(pdb_bulk *bulk) {
    if (!bulk)
        return;
    void *arrays[] = {bulk->irregular,
                      bulk->entries,
                      bulk->row_lengths,
                      bulk->diagonal.values,
                      bulk->diagonal.row_of,
                      bulk->cell_tops,
                      bulk};
    for (int i = 0; i < PDB_COUNT(arrays); i++)
        pdb_free(arrays[i]);
}

/* The tangent stiffness as a sparse matrix in CSR form. A node's rows have a block for itself and
 * for each bond that is not notched, in order of node id. In a body with a gamma they also have one
 * for each node that a mean stretch couples it to. Ghosts have empty rows. */
#include "neighbors/numbering.h"
#include "results/couplings.h"
#include "results/results.h"

typedef struct {
    const pdb_forces *forces;
    pdb_sweep at;         /* the displacement, if there are values */
    int64_t *first_block; /* of each node, and one more */
    pdb_link *links;      /* room for a family in each thread range */
    int64_t *columns;
    double *values;

    /* If the body has a gamma. */
    pdb_couplings couplings;
    int64_t *row_arrays; /* room for a pdb_coupled_row in each thread range */
} assembly;

static pdb_coupled_row coupled_row_of(const assembly *all, const pdb_thread_range *range) {
    const int64_t nodes = all->forces->state->layout->grid->node_count;
    int64_t *arrays = all->row_arrays + 2 * nodes * (range - all->forces->team->ranges);
    return (pdb_coupled_row){.nodes = arrays, .place_of = arrays + nodes};
}

static void count_ends(void *context, const pdb_link *link) {
    const assembly *all = context;
    const pdb_layout *layout = all->forces->state->layout;
    all->first_block[layout->node_of_slot[link->slot] + 1] += pdb_owns(layout, link->slot);
    all->first_block[layout->node_of_slot[link->other] + 1] += pdb_owns(layout, link->other);
}

static void count_coupled(void *context, pdb_thread_range *range) {
    const assembly *all = context;
    const int64_t *node_of_slot = all->forces->state->layout->node_of_slot;
    pdb_coupled_row row = coupled_row_of(all, range);
    for (int64_t slot = range->begin; slot < range->end; slot++)
        if (node_of_slot[slot] >= 0) {
            pdb_find_coupled_row(&all->couplings, node_of_slot[slot], &row);
            all->first_block[node_of_slot[slot] + 1] = row.count - 1;
        }
}

static pdbond_status find_couplings(assembly *all) {
    const pdbond_grid *grid = all->forces->state->layout->grid;
    if (grid->part && grid->part->count > 1)
        return PDB_FAIL(PDBOND_ERROR_UNSUPPORTED,
                        "integrator: at this poissons_ratio the tangent matrix reaches two "
                        "horizons, and the ghosts of a part only one; use apply_tangent");
    PDB_TRY(pdb_couplings_create(all->forces, all->values ? &all->at : NULL, &all->couplings));
    all->at.solid.half_mean = all->couplings.half_mean;
    PDB_ALLOC(all->row_arrays, 2 * grid->node_count * all->forces->team->range_count);
    return PDBOND_OK;
}

static pdbond_status count_blocks(assembly *all) {
    const pdb_body *body = all->forces->state->body;
    const pdb_layout *layout = body->layout;
    PDB_ALLOC(all->first_block, layout->grid->node_count + 1);
    PDB_ALLOC(all->links, all->forces->team->range_count * layout->max_family);
    if (body->gamma) {
        PDB_TRY(find_couplings(all));
        pdb_team_run(all->forces->team, NULL, count_coupled, all);
    } else {
        for (int64_t group = 0; group < layout->slot_count / PDB_GROUP; group++)
            pdb_visit_group(layout, group, body->uncut->bonds, NULL, count_ends, all);
    }
    for (int64_t node = 0; node < layout->grid->node_count; node++)
        all->first_block[node + 1] += all->first_block[node] + pdb_owns_node(layout->grid, node);
    return PDBOND_OK;
}

/* Writes the block that is at `place` in a node's rows. */
static void put_block(const assembly *all, int64_t node, int64_t place, int64_t other,
                      double block[3][3]) {
    const pdb_layout *layout = all->forces->state->layout;
    const int64_t d = layout->dimension, first = all->first_block[node];
    const int64_t row_length = d * (all->first_block[node + 1] - first);
    for (int64_t a = 0; a < d && a < 3; a++)
        for (int64_t b = 0; b < d && b < 3; b++) {
            const int64_t at = d * d * first + a * row_length + d * place + b;
            if (all->columns)
                all->columns[at] = d * pdb_slot_id(layout, other) + b;
            if (all->values)
                all->values[at] = block[a][b];
        }
}

/* The blocks of single bonds. `place_of` is NULL if the rows have no others. */
static void assemble_rows(const assembly *all, int64_t slot, pdb_link *links,
                          const int64_t *place_of) {
    const pdb_state *state = all->forces->state;
    const int64_t *node_of_slot = state->layout->node_of_slot, node = node_of_slot[slot];
    const int64_t count = pdb_sorted_family(state->layout, slot, links);
    const double inverse_volume = 1 / pdb_value_at(state->body->volume, slot);
    double diagonal[3][3] = {0};
    int64_t lower = 0, place = 0;
    for (const pdb_link *link = links; link < links + count; link++) {
        if (!pdb_bit(state->body->uncut->bonds, link->entry))
            continue;
        double block[3][3] = {0};
        if (all->values && pdb_bit(state->intact, link->entry)) {
            const double scale = pdb_link_spring(state->body, link) * inverse_volume;
            pdb_bond_tangent(all->forces, &all->at, link, block);
            for (int i = 0; i < 9; i++) {
                diagonal[i / 3][i % 3] += scale * block[i / 3][i % 3];
                block[i / 3][i % 3] *= -scale;
            }
        }
        const bool higher = node_of_slot[link->other] > node;
        put_block(all, node, place_of ? place_of[node_of_slot[link->other]] : place + higher,
                  link->other, block);
        place++;
        lower += !higher;
    }
    PDB_ASSERT(place_of || place + 1 == all->first_block[node + 1] - all->first_block[node]);
    put_block(all, node, place_of ? place_of[node] : lower, slot, diagonal);
}

static void assemble_coupled_rows(const assembly *all, int64_t slot, pdb_link *links,
                                  pdb_coupled_row row) {
    const pdb_layout *layout = all->forces->state->layout;
    const int64_t d = layout->dimension, node = layout->node_of_slot[slot];
    double zeros[3][3] = {0};
    pdb_find_coupled_row(&all->couplings, node, &row);
    pdb_sort_coupled_row(&row);
    for (int64_t place = 0; place < row.count; place++)
        put_block(all, node, place, layout->slot_of_node[row.nodes[place]], zeros);
    if (!all->values)
        return;
    assemble_rows(all, slot, links, row.place_of);
    pdb_add_couplings(&all->couplings, node, &row, all->values + d * d * all->first_block[node]);
}

static void assemble_range(void *context, pdb_thread_range *range) {
    const assembly *all = context;
    const pdb_layout *layout = all->forces->state->layout;
    pdb_link *links = all->links + (range - all->forces->team->ranges) * layout->max_family;
    for (int64_t slot = range->begin; slot < range->end; slot++) {
        if (layout->node_of_slot[slot] < 0)
            continue;
        if (all->row_arrays)
            assemble_coupled_rows(all, slot, links, coupled_row_of(all, range));
        else
            assemble_rows(all, slot, links, NULL);
    }
}

static void release(assembly *all) {
    pdb_free(all->first_block);
    pdb_free(all->links);
    pdb_free(all->row_arrays);
    pdb_couplings_free(&all->couplings);
}

static pdbond_status assemble(assembly *all, int64_t *row_starts) {
    const pdb_layout *layout = all->forces->state->layout;
    const int64_t d = layout->dimension, nodes = layout->grid->node_count;
    const pdbond_status status = count_blocks(all);
    for (int64_t row = 0; status == PDBOND_OK && row_starts && row <= d * nodes; row++) {
        const int64_t *first = all->first_block + row / d;
        row_starts[row] = d * d * first[0] + (row % d ? row % d * d * (first[1] - first[0]) : 0);
    }
    if (status == PDBOND_OK)
        pdb_team_run(all->forces->team, NULL, assemble_range, all);
    release(all);
    return status;
}

pdbond_status pdb_tangent_size(const pdb_forces *forces, int64_t *size) {
    const pdb_layout *layout = forces->state->layout;
    assembly all = {.forces = forces};
    const pdbond_status status = count_blocks(&all);
    if (status == PDBOND_OK)
        *size = all.first_block[layout->grid->node_count] * layout->dimension * layout->dimension;
    release(&all);
    return status;
}

pdbond_status pdb_tangent_pattern(const pdb_forces *forces, int64_t *row_starts, int64_t *columns) {
    return assemble(&(assembly){.forces = forces, .columns = columns}, row_starts);
}

pdbond_status pdb_tangent_values(const pdb_forces *forces, const pdb_sweep *at, double *values) {
    return assemble(&(assembly){.forces = forces, .at = *at, .values = values}, NULL);
}

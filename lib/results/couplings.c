#include "results/couplings.h"

#include <stdlib.h>

static void count_members(void *context, const pdb_link *link) {
    const pdb_couplings *all = context;
    all->first[all->body->layout->node_of_slot[link->slot] + 1]++;
    all->first[all->body->layout->node_of_slot[link->other] + 1]++;
}

static void fill_members(const pdb_couplings *all, const pdb_forces *forces, const pdb_sweep *at,
                         int64_t node, pdb_link *links) {
    const pdb_state *state = forces->state;
    const int64_t slot = state->layout->slot_of_node[node];
    const int64_t count = pdb_family_links(state->layout, slot, links);
    const double gamma = all->body->gamma[slot];
    pdb_member *own = all->members + all->first[node], *member = own;
    pdb_block_reader reader = {forces->team->kernel, .sweep = at};
    double sum = 0, weights = 0;
    own->node = node;
    for (const pdb_link *link = links; link < links + count; link++) {
        if (!pdb_bit(all->body->uncut->bonds, link->entry))
            continue;
        (++member)->node = state->layout->node_of_slot[link->other];
        if (!at || gamma == 0 || !pdb_bit(state->intact, link->entry))
            continue;
        double n[3];
        const double length = pdb_link_geometry(state->layout, link, n);
        const double weight = pdb_integrity(&state->softened, link->entry) *
                              pdb_link_spring(all->body, link) * length * length;
        sum += weight * pdb_read_block(&reader, link)->stretch[link->entry % PDB_BLOCK];
        weights += weight;
        forces->law->direction(at, link, n);
        for (int axis = 0; axis < 3; axis++) {
            member->gradient[axis] = weight / length * n[axis];
            own->gradient[axis] -= member->gradient[axis];
        }
    }
    if (weights > 0) {
        all->factor[node] = gamma / 2 / weights;
        all->half_mean[slot] = all->factor[node] * sum;
    }
}

pdbond_status pdb_couplings_create(const pdb_forces *forces, const pdb_sweep *at,
                                   pdb_couplings *couplings) {
    const pdb_body *body = forces->state->body;
    const pdb_layout *layout = body->layout;
    const int64_t nodes = layout->grid->node_count;
    *couplings = (pdb_couplings){.body = body};
    PDB_ALLOC(couplings->first, nodes + 1);
    for (int64_t group = 0; group < layout->slot_count / PDB_GROUP; group++)
        pdb_visit_group(layout, group, body->uncut->bonds, NULL, count_members, couplings);
    for (int64_t node = 0; node < nodes; node++)
        couplings->first[node + 1] += couplings->first[node] + 1;
    PDB_ALLOC(couplings->members, couplings->first[nodes]);
    PDB_ALLOC(couplings->factor, nodes);
    PDB_ALLOC(couplings->half_mean, forces->state->motion.stride);
    pdb_link *links;
    PDB_ALLOC(links, layout->max_family);
    for (int64_t node = 0; node < nodes; node++)
        fill_members(couplings, forces, at, node, links);
    pdb_free(links);
    return PDBOND_OK;
}

void pdb_couplings_free(pdb_couplings *couplings) {
    pdb_free(couplings->first);
    pdb_free(couplings->members);
    pdb_free(couplings->factor);
    pdb_free(couplings->half_mean);
}

/* A place left from another row points past the end of this one, or at another node. */
static void include(pdb_coupled_row *row, int64_t node) {
    const int64_t place = row->place_of[node];
    if (place < row->count && row->nodes[place] == node)
        return;
    row->place_of[node] = row->count;
    row->nodes[row->count++] = node;
}

void pdb_find_coupled_row(const pdb_couplings *couplings, int64_t node, pdb_coupled_row *row) {
    const pdb_body *body = couplings->body;
    const int64_t *first = couplings->first;
    row->count = 0;
    for (int64_t i = first[node]; i < first[node + 1]; i++) {
        const int64_t middle = couplings->members[i].node;
        include(row, middle);
        if (body->gamma[body->layout->slot_of_node[middle]] != 0)
            for (int64_t k = first[middle]; k < first[middle + 1]; k++)
                include(row, couplings->members[k].node);
    }
}

static int rising(const void *a, const void *b) {
    return PDB_COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

void pdb_sort_coupled_row(pdb_coupled_row *row) {
    qsort(row->nodes, (size_t)row->count, sizeof *row->nodes, rising);
    for (int64_t place = 0; place < row->count; place++)
        row->place_of[row->nodes[place]] = place;
}

void pdb_add_couplings(const pdb_couplings *couplings, int64_t node, const pdb_coupled_row *row,
                       double *values) {
    const pdb_body *body = couplings->body;
    const int64_t d = body->layout->dimension, *first = couplings->first;
    const pdb_member *members = couplings->members;
    const double volume = pdb_value_at(body->volume, body->layout->slot_of_node[node]);
    for (int64_t i = first[node]; i < first[node + 1]; i++) {
        const int64_t middle = members[i].node;
        if (couplings->factor[middle] == 0)
            continue;
        const pdb_member *own = members + first[middle];
        while (own->node != node)
            own++;
        for (int64_t a = 0; a < d && a < 3; a++) {
            const double scale = couplings->factor[middle] * own->gradient[a] / volume;
            for (int64_t k = first[middle]; k < first[middle + 1]; k++)
                for (int64_t b = 0; b < d && b < 3; b++)
                    values[d * (a * row->count + row->place_of[members[k].node]) + b] +=
                        scale * members[k].gradient[b];
        }
    }
}

/* The public numbering of bonds, in order of (i, j), which has nothing to do with the layout. */
#include "neighbors/neighbors.h"

#include <stdlib.h>

typedef struct {
    const pdb_layout *layout;
    int64_t *counts;
} census;

static void count_bond(void *context, const pdb_link *link) {
    const census *all = context;
    const int64_t *node = all->layout->node_of_slot;
    all->counts[PDB_MIN(node[link->slot], node[link->other])]++;
}

/* Most runs never number their bonds, so the table is made at first use, by whichever thread. */
static pdbond_status first_bonds(const pdb_layout *layout, const int64_t **table) {
    _Atomic(int64_t *) *shared = &((pdb_layout *)layout)->first_bond;
    *table = atomic_load(shared);
    if (*table)
        return PDBOND_OK;
    int64_t *first, *earlier = NULL;
    PDB_ALLOC(first, layout->grid->node_count + 1);
    census all = {layout, first + 1};
    for (int64_t group = 0; group < layout->slot_count / PDB_GROUP; group++)
        pdb_visit_group(layout, group, layout->bonds, NULL, count_bond, &all);
    for (int64_t node = 0; node < layout->grid->node_count; node++)
        first[node + 1] += first[node];
    if (!atomic_compare_exchange_strong(shared, &earlier, first))
        pdb_free(first);
    *table = atomic_load(shared);
    return PDBOND_OK;
}

static int by_other(const void *first, const void *second) {
    const pdb_link *a = first, *b = second;
    return PDB_COMPARE(a->other, b->other);
}

/* Lists a node's neighbours above `floor`, rising, with node ids in place of slots. */
static int64_t sorted_family(const pdb_layout *layout, int64_t node, int64_t floor,
                             pdb_link *links) {
    const int64_t size = pdb_family_links(layout, layout->slot_of_node[node], links);
    int64_t count = 0;
    for (int64_t i = 0; i < size; i++)
        if (layout->node_of_slot[links[i].other] > floor)
            links[count++].other = layout->node_of_slot[links[i].other];
    qsort(links, (size_t)count, sizeof *links, by_other);
    return count;
}

pdbond_status pdbond_neighbors_get_pairs(const pdbond_neighbors *neighbors, int64_t first,
                                         int64_t count, int64_t *pairs) {
    PDB_REQUIRE(neighbors);
    const pdb_layout *layout = neighbors->layout;
    PDB_TRY(pdb_check_range(first, count, layout->bond_count));
    PDB_REQUIRE_ARRAY(pairs, count);
    const int64_t *table;
    PDB_TRY(first_bonds(layout, &table));
    pdb_link *links;
    PDB_ALLOC(links, layout->max_family);
    int64_t node = 0;
    for (int64_t beyond = layout->grid->node_count; beyond - node > 1;) {
        const int64_t middle = (node + beyond) / 2;
        *(table[middle] <= first ? &node : &beyond) = middle;
    }
    for (int64_t done = 0; done < count; node++) {
        const int64_t size = sorted_family(layout, node, node, links);
        for (int64_t i = first + done - table[node]; i < size && done < count; i++, done++) {
            pairs[2 * done] = node;
            pairs[2 * done + 1] = links[i].other;
        }
    }
    pdb_free(links);
    return PDBOND_OK;
}

pdbond_status pdbond_neighbors_get_family(const pdbond_neighbors *neighbors, int64_t node,
                                          int64_t capacity, int64_t *pairs, int64_t *count) {
    PDB_REQUIRE(neighbors);
    const pdb_layout *layout = neighbors->layout;
    PDB_TRY(pdb_check_between("node", node, 0, layout->grid->node_count - 1));
    PDB_REQUIRE_ARRAY(pairs, capacity);
    PDB_REQUIRE(count);
    pdb_link *links;
    PDB_ALLOC(links, layout->max_family);
    *count = capacity ? sorted_family(layout, node, -1, links)
                      : pdb_family_links(layout, layout->slot_of_node[node], links);
    for (int64_t i = 0; i < *count && i < capacity; i++) {
        pairs[2 * i] = node;
        pairs[2 * i + 1] = links[i].other;
    }
    pdb_free(links);
    return PDBOND_OK;
}

pdbond_status pdbond_neighbors_find_bonds(const pdbond_neighbors *neighbors, int64_t count,
                                          const int64_t *pairs, int64_t *bonds) {
    PDB_REQUIRE(neighbors);
    const pdb_layout *layout = neighbors->layout;
    PDB_TRY(pdb_check_pairs(layout, count, pairs, false));
    PDB_REQUIRE_ARRAY(bonds, count);
    const int64_t *table;
    PDB_TRY(first_bonds(layout, &table));
    pdb_link *links;
    PDB_ALLOC(links, layout->max_family);
    for (int64_t i = 0, listed = -1, size = 0; i < count; i++) {
        const int64_t lower = PDB_MIN(pairs[2 * i], pairs[2 * i + 1]);
        const pdb_link wanted = {.other = PDB_MAX(pairs[2 * i], pairs[2 * i + 1])};
        if (lower != listed)
            size = sorted_family(layout, lower, lower, links);
        listed = lower;
        const pdb_link *found = bsearch(&wanted, links, (size_t)size, sizeof *links, by_other);
        bonds[i] = found ? table[lower] + (found - links) : -1;
    }
    pdb_free(links);
    return PDBOND_OK;
}

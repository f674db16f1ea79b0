#include "state/softened.h"

#include <string.h>

static int64_t block_count(const pdb_layout *layout) {
    return layout->word_count * (PDB_GROUP / PDB_BLOCK);
}

static int32_t add_row(pdb_softened *all) {
    PDB_ASSERT(all->row_count < all->capacity);
    for (int lane = 0; lane < PDB_BLOCK; lane++)
        all->rows[all->row_count][lane] = 1;
    return (int32_t)all->row_count++;
}

pdbond_status pdb_softened_create(const pdb_layout *layout, pdb_softened *all) {
    PDB_ALLOC(all->bonds, layout->word_count);
    PDB_ALLOC(all->row_of, block_count(layout));
    PDB_TRY(pdb_softened_reserve(all, 1));
    (void)add_row(all);
    return PDBOND_OK;
}

void pdb_softened_free(pdb_softened *all) {
    pdb_free(all->bonds);
    pdb_free(all->row_of);
    pdb_free(all->rows);
}

pdbond_status pdb_softened_reserve(pdb_softened *all, int64_t more_rows) {
    if (all->row_count + more_rows > INT32_MAX)
        return PDB_FAIL(PDBOND_ERROR_LIMIT,
                        "integrator: too many bonds have softened; divide the body into parts");
    return PDB_RESERVE(all->rows, all->capacity, all->row_count + more_rows);
}

void pdb_set_integrity(pdb_softened *all, int64_t entry, double integrity) {
    int32_t *row = &all->row_of[entry / PDB_BLOCK];
    if (*row == 0 && integrity == 1)
        return;
    if (*row == 0)
        *row = add_row(all);
    all->rows[*row][entry % PDB_BLOCK] = integrity;
    (integrity == 1 ? pdb_clear_bit : pdb_set_bit)(all->bonds, entry);
}

pdbond_status pdb_list_softened(const pdb_layout *layout, const pdb_softened *all,
                                pdb_softened_bond **list, int64_t *count) {
    int64_t total = 0;
    for (int64_t at = 0; at < layout->word_count; at++)
        total += __builtin_popcountll(all->bonds[at]);
    PDB_ALLOC(*list, total);
    for (int64_t at = 0; at < layout->word_count; at++)
        for (uint64_t word = all->bonds[at]; word; word &= word - 1) {
            const int64_t entry = at * PDB_GROUP + __builtin_ctzll(word);
            (*list)[(*count)++] = (pdb_softened_bond){entry, pdb_integrity(all, entry)};
        }
    return PDBOND_OK;
}

pdbond_status pdb_softened_make_room(pdb_softened *all, int64_t count,
                                     const pdb_softened_bond *list) {
    int64_t rows = 1;
    for (int64_t i = 0; i < count; i++)
        rows += i == 0 || list[i].entry / PDB_BLOCK != list[i - 1].entry / PDB_BLOCK;
    return pdb_softened_reserve(all, PDB_MAX(rows - all->row_count, 0));
}

void pdb_softened_replace(const pdb_layout *layout, pdb_softened *all, int64_t count,
                          const pdb_softened_bond *list) {
    memset(all->bonds, 0, (size_t)layout->word_count * sizeof *all->bonds);
    memset(all->row_of, 0, (size_t)block_count(layout) * sizeof *all->row_of);
    all->row_count = 1;
    for (int64_t i = 0; i < count; i++)
        pdb_set_integrity(all, list[i].entry, list[i].integrity);
}

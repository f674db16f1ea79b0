/* The caller's lists of nodes, turned into sets of slots and into patches. */
#include "integrator/integrator.h"

#include <inttypes.h>

static pdbond_status mark(const pdb_layout *layout, int64_t node_count, const int64_t *nodes,
                          uint64_t *slots) {
    for (int64_t i = 0; i < node_count; i++) {
        const int64_t node = nodes ? nodes[i] : i;
        PDB_TRY(pdb_check_between("nodes", node, 0, layout->grid->node_count - 1));
        if (pdb_bit(slots, layout->slot_of_node[node]))
            return PDB_INVALID("nodes: must be distinct, got %" PRId64 " twice", node);
        pdb_set_bit(slots, layout->slot_of_node[node]);
    }
    return PDBOND_OK;
}

pdbond_status pdb_select_slots(const pdb_layout *layout, int64_t node_count, const int64_t *nodes,
                               uint64_t **slots) {
    PDB_TRY(pdb_check_between("node_count", node_count, 0, layout->grid->node_count));
    if (!nodes && node_count > 0 && node_count != layout->grid->node_count)
        return PDB_INVALID("nodes: may be NULL only if node_count is all %" PRId64 ", got %" PRId64,
                           layout->grid->node_count, node_count);
    uint64_t *marked;
    PDB_ALLOC(marked, pdb_slot_words(layout));
    const pdbond_status status = mark(layout, node_count, nodes, marked);
    if (status == PDBOND_OK)
        *slots = marked;
    else
        pdb_free(marked);
    return status;
}

static pdbond_status place(const pdb_layout *layout, const int64_t *nodes, const uint64_t *slots,
                           int64_t *patch_of_block, pdb_condition *condition) {
    pdb_patches *patches = &condition->patches;
    PDB_ALLOC(patches->first_of_group, layout->slot_count / PDB_GROUP + 1);
    for (int64_t slot = 0; slot < layout->slot_count; slot += PDB_BLOCK) {
        if (pdb_bits_from(slots, slot) & 0xff)
            patch_of_block[slot / PDB_BLOCK] = patches->count++;
        patches->first_of_group[slot / PDB_GROUP + 1] = patches->count;
    }
    PDB_ALLOC(patches->slots, patches->count);
    PDB_ALLOC(patches->values, patches->count * layout->dimension * PDB_BLOCK);
    PDB_ALLOC(condition->places, condition->node_count);
    for (int64_t i = 0; i < condition->node_count; i++) {
        const int64_t slot = layout->slot_of_node[nodes ? nodes[i] : i];
        const int64_t patch = patch_of_block[slot / PDB_BLOCK];
        patches->slots[patch] = slot - slot % PDB_BLOCK;
        condition->places[i] = patch * PDB_BLOCK + slot % PDB_BLOCK;
    }
    return PDBOND_OK;
}

pdbond_status pdb_make_patches(const pdb_layout *layout, const int64_t *nodes,
                               pdb_condition *condition) {
    uint64_t *slots;
    PDB_TRY(pdb_select_slots(layout, condition->node_count, nodes, &slots));
    int64_t *patch_of_block = PDB_NEW(int64_t, layout->slot_count / PDB_BLOCK);
    const pdbond_status status = patch_of_block
                                     ? place(layout, nodes, slots, patch_of_block, condition)
                                     : PDBOND_ERROR_MEMORY;
    pdb_free(patch_of_block);
    pdb_free(slots);
    return status;
}

pdbond_status pdbond_integrator_set_no_fail(pdbond_integrator *integrator, int64_t node_count,
                                            const int64_t *nodes) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_complete(integrator));
    uint64_t *slots;
    PDB_TRY(pdb_select_slots(integrator->layout, node_count, nodes, &slots));
    pdb_free(integrator->no_fail);
    integrator->sweep.no_fail = integrator->no_fail = slots;
    integrator->knowledge = PDB_STALE;
    return PDBOND_OK;
}

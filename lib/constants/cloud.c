/* The constants of a cloud's bonds. */
#include "constants/bonds.h"

typedef struct {
    const pdb_composition *composition;
    const double *surface;
    pdb_link *links;
    pdb_batch batch, single;
} builder;

/* The first bond sets the value of all. A value for each is stored once one differs. */
static pdbond_status store(const pdb_layout *layout, pdb_table *table, int64_t *mask, int64_t entry,
                           double value) {
    if (*mask == 0) {
        const double common = entry == 0 ? value : table->values[0];
        for (int lane = 0; entry == 0 && lane < PDB_BLOCK; lane++)
            table->values[lane] = common;
        if (value == common)
            return PDBOND_OK;
        const int64_t entries = layout->first_entry[layout->slot_count];
        pdb_free(table->values);
        PDB_ALLOC(table->values, entries);
        for (int64_t i = 0; i < entries; i++)
            table->values[i] = common;
        *mask = -1;
    }
    table->values[entry] = value;
    return PDBOND_OK;
}

static pdbond_status fill_slot(builder *all, pdb_bond_constants *constants, int64_t slot) {
    const pdb_composition *composition = all->composition;
    const pdb_layout *layout = composition->layout;
    const pdb_kind *own = pdb_kind_at(composition, slot);
    pdb_batch *batch = &all->batch;
    pdb_batch_set_links(batch, layout, pdb_forward_links(layout, slot, all->links), all->links);
    PDB_TRY(pdb_batch_evaluate(batch, own));
    const double volume = layout->volumes[slot] * own->constants.thickness;
    double weakest = INFINITY, total = 0;
    for (int64_t i = 0; i < batch->count; i++) {
        const pdb_link *link = &all->links[i];
        double modulus = batch->moduli[i], critical = batch->critical[i];
        const pdb_kind *other = pdb_kind_at(composition, link->other);
        if (other != own) {
            pdb_batch_set_links(&all->single, layout, 1, link);
            PDB_TRY(pdb_batch_evaluate(&all->single, other));
            pdb_join(composition, slot, link->other, all->single.moduli[0], all->single.critical[0],
                     &modulus, &critical);
        }
        if (all->surface)
            modulus *= pdb_surface_factor(composition, all->surface, slot, link->other,
                                          batch->xi[i], batch->lengths[i]);
        total += constants->stiffness.values[link->entry] =
            modulus * layout->volumes[link->other] / batch->lengths[i] * volume;
        if (constants->toughness == 0)
            PDB_TRY(store(layout, &constants->critical, &constants->critical_mask, link->entry,
                          critical));
        weakest = PDB_MIN(weakest, fabs(critical));
        if (!constants->limit.values)
            continue;
        const double limit = pdb_limit_of(own, other, batch->critical[i],
                                          other == own ? INFINITY : all->single.critical[0]);
        PDB_TRY(store(layout, &constants->limit, &constants->limit_mask, link->entry, limit));
        constants->least_limit = PDB_MIN(constants->least_limit, fabs(limit));
    }
    constants->bound.values[slot] = pdb_safe_bound(weakest);
    return pdb_check_stiffness(total);
}

/* Any correction changes a bond's stiffness without its threshold following. */
static double plain_toughness(const builder *all) {
    const pdb_kind *kind = all->composition->kinds;
    const pdb_constants *c = &kind->constants;
    if (c->criterion != PDBOND_CRITERION_ENERGY || all->composition->kind_of_slot || all->surface ||
        kind->calibrated)
        return 0;
    return (c->breaks_in_compression ? -2 : 2) * c->critical_energy_density * c->thickness;
}

static pdbond_status build(builder *all, pdb_bond_constants *constants) {
    const pdb_layout *layout = all->composition->layout;
    PDB_ALLOC(all->links, layout->max_family);
    PDB_TRY(pdb_batch_create(&all->batch, layout->max_family));
    PDB_TRY(pdb_batch_create(&all->single, 1));
    PDB_ALLOC(constants->stiffness.values, layout->first_entry[layout->slot_count]);
    PDB_ALLOC(constants->critical.values, PDB_BLOCK);
    if (pdb_needs_of(all->composition).softens)
        PDB_ALLOC(constants->limit.values, PDB_BLOCK);
    PDB_ALLOC(constants->bound.values, layout->slot_count);
    constants->toughness = plain_toughness(all);
    for (int64_t slot = 0; slot < layout->slot_count; slot++)
        PDB_TRY(fill_slot(all, constants, slot));
    return PDBOND_OK;
}

pdbond_status pdb_cloud_constants(const pdb_composition *composition, const double *surface,
                                  pdb_bond_constants *constants) {
    builder all = {.composition = composition, .surface = surface};
    const pdbond_status status = build(&all, constants);
    pdb_free(all.links);
    pdb_batch_free(&all.batch);
    pdb_batch_free(&all.single);
    return status;
}

/* The constants of a cloud's bonds. */
#include "law/law.h"

typedef struct {
    const pdb_body *body;
    const double *surface;
    pdb_link *links;
    pdb_batch batch, single;
} builder;

/* The first bond sets the threshold of all. A threshold for each is stored once one differs. */
static pdbond_status store_critical(const pdb_layout *layout, pdb_law *law, int64_t entry,
                                    double critical) {
    if (law->critical_mask == 0) {
        const double common = entry == 0 ? critical : law->critical.values[0];
        for (int lane = 0; entry == 0 && lane < PDB_BLOCK; lane++)
            law->critical.values[lane] = common;
        if (critical == common)
            return PDBOND_OK;
        const int64_t entries = layout->first_entry[layout->slot_count];
        pdb_free(law->critical.values);
        PDB_ALLOC(law->critical.values, entries);
        for (int64_t i = 0; i < entries; i++)
            law->critical.values[i] = common;
        law->critical_mask = -1;
    }
    law->critical.values[entry] = critical;
    return PDBOND_OK;
}

static pdbond_status fill_slot(builder *all, pdb_law *law, int64_t slot) {
    const pdb_body *body = all->body;
    const pdb_layout *layout = body->layout;
    const pdb_kind *own = pdb_kind_at(body, slot);
    pdb_batch *batch = &all->batch;
    pdb_batch_set_links(batch, layout, pdb_forward_links(layout, slot, all->links), all->links);
    PDB_TRY(pdb_batch_evaluate(batch, own));
    const double volume = layout->volumes[slot] * own->constants.thickness;
    double weakest = INFINITY, total = 0;
    for (int64_t i = 0; i < batch->count; i++) {
        const pdb_link *link = &all->links[i];
        double modulus = batch->moduli[i], critical = batch->critical[i];
        if (pdb_kind_at(body, link->other) != own) {
            pdb_batch_set_links(&all->single, layout, 1, link);
            PDB_TRY(pdb_batch_evaluate(&all->single, pdb_kind_at(body, link->other)));
            pdb_join(body, slot, link->other, all->single.moduli[0], all->single.critical[0],
                     &modulus, &critical);
        }
        if (all->surface)
            modulus *= pdb_surface_factor(body, all->surface, slot, link->other, batch->xi[i],
                                          batch->lengths[i]);
        total += law->stiffness.values[link->entry] =
            modulus * layout->volumes[link->other] / batch->lengths[i] * volume;
        if (law->toughness == 0)
            PDB_TRY(store_critical(layout, law, link->entry, critical));
        weakest = PDB_MIN(weakest, fabs(critical));
    }
    law->bound.values[slot] = pdb_safe_bound(weakest);
    return pdb_check_stiffness(total);
}

/* Any correction changes a bond's stiffness without its threshold following. */
static double plain_toughness(const builder *all) {
    const pdb_kind *kind = all->body->kinds;
    const pdb_constants *c = &kind->constants;
    if (c->criterion != PDBOND_CRITERION_ENERGY || all->body->kind_of_slot || all->surface ||
        kind->calibrated)
        return 0;
    return (c->breaks_in_compression ? -2 : 2) * c->critical_energy_density * c->thickness;
}

static pdbond_status build(builder *all, pdb_law *law) {
    const pdb_layout *layout = all->body->layout;
    PDB_ALLOC(all->links, layout->max_family);
    PDB_TRY(pdb_batch_create(&all->batch, layout->max_family));
    PDB_TRY(pdb_batch_create(&all->single, 1));
    PDB_ALLOC(law->stiffness.values, layout->first_entry[layout->slot_count]);
    PDB_ALLOC(law->critical.values, PDB_BLOCK);
    PDB_ALLOC(law->bound.values, layout->slot_count);
    law->toughness = plain_toughness(all);
    for (int64_t slot = 0; slot < layout->slot_count; slot++)
        PDB_TRY(fill_slot(all, law, slot));
    return PDBOND_OK;
}

pdbond_status pdb_cloud_law(const pdb_body *body, const double *surface, pdb_law *law) {
    builder all = {.body = body, .surface = surface};
    const pdbond_status status = build(&all, law);
    pdb_free(all.links);
    pdb_batch_free(&all.batch);
    pdb_batch_free(&all.single);
    return status;
}

/* The constants of a lattice's bonds. */
#include "constants/bonds.h"

typedef struct {
    const pdb_composition *composition;
    const double *surface;
    pdb_batch batch;
    double *kind_stiffness, *kind_critical;       /* [kind][offset] */
    double *stiffness, *critical, *limit, *bound; /* the rows being made */
    pdb_rows stiffness_rows, critical_rows, limit_rows, bound_rows;
    bool softens;
} builder;

static pdbond_status tabulate_kinds(builder *all) {
    const pdb_layout *layout = all->composition->layout;
    const int64_t count = layout->offset_count;
    PDB_TRY(pdb_batch_create(&all->batch, count));
    pdb_batch_set_offsets(&all->batch, count, layout->offsets);
    for (int64_t m = 0; m < all->composition->kind_count; m++) {
        const pdb_kind *kind = &all->composition->kinds[m];
        PDB_TRY(pdb_batch_evaluate(&all->batch, kind));
        for (int64_t k = 0; k < count; k++) {
            const double volume =
                layout->offsets[k].weight * layout->grid->cell_volume * kind->constants.thickness;
            const double stiffness = all->batch.moduli[k] * volume / layout->offsets[k].length;
            PDB_TRY(pdb_check_stiffness(stiffness));
            all->kind_stiffness[m * count + k] = stiffness;
            all->kind_critical[m * count + k] = all->batch.critical[k];
        }
    }
    return PDBOND_OK;
}

/* A lane without a bond gets the plain value, so that edges and holes alone make no new rows. */
static void fill_lane(builder *all, pdb_bond_constants *constants, int64_t slot) {
    const pdb_composition *composition = all->composition;
    const pdb_layout *layout = composition->layout;
    const int64_t count = layout->offset_count,
                  own = pdb_kind_at(composition, slot) - composition->kinds;
    for (int64_t k = 0; k < count; k++) {
        const pdb_offset *offset = &layout->offsets[k];
        double stiffness = all->kind_stiffness[own * count + k];
        double critical = all->kind_critical[own * count + k];
        int64_t kind = own;
        if (pdb_bit(&layout->bonds[slot / PDB_GROUP * count + k], slot % PDB_GROUP)) {
            const int64_t other = slot + offset->step;
            kind = pdb_kind_at(composition, other) - composition->kinds;
            if (kind != own)
                pdb_join(composition, slot, other, all->kind_stiffness[kind * count + k],
                         all->kind_critical[kind * count + k], &stiffness, &critical);
            if (all->surface)
                stiffness *= pdb_surface_factor(composition, all->surface, slot, other, offset->xi,
                                                offset->length);
        }
        all->stiffness[k * PDB_BLOCK + slot % PDB_BLOCK] = stiffness;
        all->critical[k * PDB_BLOCK + slot % PDB_BLOCK] = critical;
        all->bound[k] = PDB_MIN(all->bound[k], pdb_safe_bound(critical));
        pdb_admit_critical(constants, critical);
        if (!all->softens)
            continue;
        const double limit =
            pdb_limit_of(&composition->kinds[own], &composition->kinds[kind],
                         all->kind_critical[own * count + k], all->kind_critical[kind * count + k]);
        all->limit[k * PDB_BLOCK + slot % PDB_BLOCK] = limit;
        constants->least_limit = PDB_MIN(constants->least_limit, fabs(limit));
    }
}

static pdbond_status fill_group(builder *all, pdb_bond_constants *constants, int64_t group) {
    for (int64_t k = 0; k < all->composition->layout->offset_count; k++)
        all->bound[k] = PDB_SERIES_LIMIT;
    for (int64_t slot = group * PDB_GROUP; slot < (group + 1) * PDB_GROUP; slot++) {
        fill_lane(all, constants, slot);
        if (slot % PDB_BLOCK < PDB_BLOCK - 1)
            continue;
        const int64_t block = slot / PDB_BLOCK;
        PDB_TRY(pdb_rows_add(&all->stiffness_rows, all->stiffness,
                             &constants->stiffness.row_of[block]));
        PDB_TRY(
            pdb_rows_add(&all->critical_rows, all->critical, &constants->critical.row_of[block]));
        if (all->softens)
            PDB_TRY(pdb_rows_add(&all->limit_rows, all->limit, &constants->limit.row_of[block]));
    }
    return pdb_rows_add(&all->bound_rows, all->bound, &constants->bound.row_of[group]);
}

static pdbond_status build(builder *all, pdb_bond_constants *constants) {
    const pdb_composition *composition = all->composition;
    const int64_t count = composition->layout->offset_count,
                  slots = composition->layout->slot_count;
    PDB_ALLOC(constants->kind_stiffness, composition->kind_count * count);
    PDB_ALLOC(all->kind_critical, (composition->kind_count + 3 * (int64_t)PDB_BLOCK + 1) * count);
    all->kind_stiffness = constants->kind_stiffness;
    constants->least_critical = INFINITY;
    all->stiffness = all->kind_critical + composition->kind_count * count;
    all->critical = all->stiffness + PDB_BLOCK * count;
    all->limit = all->critical + PDB_BLOCK * count;
    all->bound = all->limit + PDB_BLOCK * count;
    PDB_TRY(tabulate_kinds(all));

    all->stiffness_rows = (pdb_rows){.table = &constants->stiffness, .row_size = count * PDB_BLOCK};
    all->critical_rows = (pdb_rows){.table = &constants->critical, .row_size = count * PDB_BLOCK};
    all->limit_rows = (pdb_rows){.table = &constants->limit, .row_size = count * PDB_BLOCK};
    all->bound_rows = (pdb_rows){.table = &constants->bound, .row_size = count};
    PDB_ALLOC(constants->stiffness.row_of, slots / PDB_BLOCK);
    PDB_ALLOC(constants->critical.row_of, slots / PDB_BLOCK);
    if (all->softens)
        PDB_ALLOC(constants->limit.row_of, slots / PDB_BLOCK);
    PDB_ALLOC(constants->bound.row_of, slots / PDB_GROUP);

    /* In a plain body the first rows serve everywhere. */
    constants->varied = composition->kind_of_slot || all->surface;
    const int64_t groups = constants->varied ? slots / PDB_GROUP : 1;
    for (int64_t group = 0; group < groups; group++)
        PDB_TRY(fill_group(all, constants, group));
    return PDBOND_OK;
}

pdbond_status pdb_lattice_constants(const pdb_composition *composition, const double *surface,
                                    pdb_bond_constants *constants) {
    builder all = {.composition = composition,
                   .surface = surface,
                   .softens = pdb_needs_of(composition).softens};
    const pdbond_status status = build(&all, constants);
    pdb_batch_free(&all.batch);
    pdb_free(all.kind_critical);
    pdb_free(all.stiffness_rows.buckets);
    pdb_free(all.critical_rows.buckets);
    pdb_free(all.limit_rows.buckets);
    pdb_free(all.bound_rows.buckets);
    return status;
}

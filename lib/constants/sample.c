/* The bonds of the bulk: a lattice's whole stencil, or an average over a cloud's interior. */
#include "constants/bonds.h"

enum { MOST_PROBES = 2048, MOST_BONDS = 1 << 20 };

/* A probe this well surrounded is at least a horizon from any surface. */
static const double SURROUNDED = 0.95;

static pdbond_status allocate(pdb_sample *sample, int64_t count) {
    PDB_TRY(pdb_batch_create(&sample->bonds, count));
    PDB_ALLOC(sample->volumes, count);
    PDB_ALLOC(sample->spans, count);
    PDB_ALLOC(sample->closes_sum, count);
    return PDBOND_OK;
}

void pdb_sample_free(pdb_sample *sample) {
    pdb_batch_free(&sample->bonds);
    pdb_free(sample->volumes);
    pdb_free(sample->spans);
    pdb_free(sample->closes_sum);
}

static pdbond_status sample_lattice(const pdb_layout *layout, pdb_sample *sample) {
    const int64_t unlimited[3] = {INT32_MAX, INT32_MAX, INT32_MAX};
    pdb_offset *offsets = NULL;
    int64_t count = 0;
    pdbond_status status = pdb_stencil_create(layout, unlimited, &offsets, &count);
    if (status == PDBOND_OK)
        status = allocate(sample, count);
    if (status == PDBOND_OK)
        pdb_batch_set_offsets(&sample->bonds, count, offsets);
    for (int64_t k = 0; status == PDBOND_OK && k < count; k++) {
        sample->closes_sum[k] = k + 1 == count;
        sample->volumes[k] = offsets[k].weight * layout->grid->cell_volume;
        for (int axis = 0; axis < 3; axis++)
            sample->spans[k][axis] = fabs(offsets[k].cells[axis] * layout->grid->spacing[axis]);
    }
    for (int axis = 0; axis < 3; axis++)
        sample->spacing[axis] = layout->grid->spacing[axis];
    pdb_free(offsets);
    return status;
}

typedef struct {
    const pdb_layout *layout;
    const double *centre;
    double radius, sum;
} coverage;

static void add_coverage(void *context, int64_t begin, int64_t end) {
    coverage *all = context;
    for (int64_t slot = begin; slot < end; slot++) {
        double apart[3];
        pdb_subtract(all->layout->positions + 3 * slot, all->centre, apart);
        const double weight = 1 - pdb_dot(apart, apart) / (all->radius * all->radius);
        all->sum += weight > 0 ? weight * weight * all->layout->volumes[slot] : 0;
    }
}

/* The share of the space within two horizons that is filled. A smooth weight keeps it from
 * depending on which nodes happen to fall just inside. */
static double surroundedness(const pdb_layout *layout, int64_t slot) {
    const double radius = 2 * layout->horizon, *x = layout->positions + 3 * slot;
    const double min[3] = {x[0] - radius, x[1] - radius, x[2] - radius};
    const double max[3] = {x[0] + radius, x[1] + radius, x[2] + radius};
    coverage all = {layout, x, radius, 0};
    pdb_visit_box(layout, min, max, add_coverage, &all);
    const double full = layout->dimension == 2 ? PDB_PI / 3 : 32 * PDB_PI / 105 * radius;
    return all.sum / (full * radius * radius);
}

/* Keeps the probes that are in the interior, or failing that, the best there are. A part keeps
 * those that it owns. */
static int64_t choose_probes(const pdb_layout *layout, int64_t *slots) {
    const int64_t nodes = pdb_whole_count(layout->grid);
    int64_t family = layout->max_family, owned = 0;
    pdb_reduce(layout->grid, PDBOND_REDUCTION_MAX, 1, &family);
    const int64_t count = PDB_MIN(nodes, PDB_MIN(MOST_PROBES, MOST_BONDS / PDB_MAX(family, 1)));
    double scores[MOST_PROBES], best = 0;
    for (int64_t i = 0; i < count; i++) {
        /* One from each stretch of slots, but not in step with any rows that the cloud has. */
        const int64_t from = i * nodes / count, size = (i + 1) * nodes / count - from;
        slots[owned] = from + (int64_t)(pdb_mix((uint64_t)i) % (uint64_t)size) - layout->base;
        if (!pdb_owns(layout, slots[owned]))
            continue;
        scores[owned] = surroundedness(layout, slots[owned]);
        best = fmax(best, scores[owned++]);
    }
    best = pdb_whole_largest(layout->grid, best);
    if (best < SURROUNDED)
        pdb_warn(PDBOND_WARNING_APPROXIMATE,
                 "no node of the cloud is a horizon away from every surface, so the best "
                 "surrounded ones stand for the bulk");
    const double enough = best < SURROUNDED ? 0.98 * best : SURROUNDED;
    int64_t kept = 0;
    for (int64_t i = 0; i < owned; i++)
        if (scores[i] >= enough)
            slots[kept++] = slots[i];
    return kept;
}

static pdbond_status sample_cloud(const pdb_layout *layout, pdb_sample *sample) {
    int64_t slots[MOST_PROBES];
    const int64_t probes = choose_probes(layout, slots);
    PDB_TRY(pdb_agree(layout->grid, allocate(sample, probes * layout->max_family)));
    pdb_sum volume = {0};
    for (int64_t p = 0; p < probes; p++)
        pdb_sum_add(&volume, layout->volumes[slots[p]]);
    const double probed_volume = pdb_whole_sum(layout->grid, &volume);
    int64_t all_probes = probes;
    pdb_reduce(layout->grid, PDBOND_REDUCTION_SUM, 1, &all_probes);
    const double cell = probed_volume / (double)PDB_MAX(all_probes, 1);
    for (int axis = 0; axis < 3; axis++)
        sample->spacing[axis] = pdb_cell_side(layout->dimension, cell);
    sample->shared_with = layout->grid;
    pdb_batch *bonds = &sample->bonds;
    pdb_link *links = PDB_NEW(pdb_link, layout->max_family);
    for (int64_t p = 0; links && p < probes; p++) {
        const double share = layout->volumes[slots[p]] / probed_volume / 2;
        const int64_t count = pdb_family_links(layout, slots[p], links);
        for (int64_t i = 0; i < count; i++) {
            const int64_t at = bonds->count++;
            bonds->lengths[at] = pdb_link_geometry(layout, &links[i], bonds->xi[at]);
            sample->closes_sum[at] = i + 1 == count;
            sample->volumes[at] = share * layout->volumes[links[i].other];
            for (int axis = 0; axis < 3; axis++)
                sample->spans[at][axis] = fabs(bonds->xi[at][axis]);
        }
    }
    const pdbond_status status = links ? PDBOND_OK : PDBOND_ERROR_MEMORY;
    pdb_free(links);
    return pdb_agree(layout->grid, status);
}

pdbond_status pdb_sample_create(const pdb_layout *layout, pdb_sample *sample) {
    return layout->offsets ? sample_lattice(layout, sample) : sample_cloud(layout, sample);
}

/* The elastic limit that gives a bar of the grid's own bonds the material's tensile strength. */
#include "constants/bonds.h"
#include "criteria/softening.h"

#include <string.h>

/* A cloud's sample is large, so bonds of nearly the same angle to the bar and length are pooled.
 * A pool's sums are integers, and so the same in any order and on any parts. The sample has up to
 * 2^20 bonds, and a term is at most a few times UNIT. */
enum { ANGLES = 32, LENGTHS = 12, POOLS = ANGLES * LENGTHS };
enum { STIFFNESS, ALONG, ACROSS, ENERGY, ZIGZAGS, TERMS = ZIGZAGS + PDB_ZIGZAGS };
static const double UNIT = 0x1p38;

/* In trials, bars came within 5% of the uniform one's peak while the stiffness against a zigzag was
 * above this, and within 12% otherwise. */
static const double UNSTABLE = -0.06;

typedef struct {
    int64_t sums[POOLS][TERMS];
    pdb_bar_bond bonds[3][POOLS];
} pools;

static int bin_of(double fraction, int count) {
    return (int)fmin(fraction * count, count - 1);
}

static double energy_at(const pdb_sample *sample, int64_t i) {
    const double stiffness = pdb_sample_stiffness(sample, i), critical = sample->bonds.critical[i];
    return stiffness > 0 && isfinite(critical) ? stiffness * critical * critical : 0;
}

/* A zigzag alternates along the axes in the bits of its number plus 1, and so stretches the bonds
 * that span an odd number of cells along those. */
static void add_zigzags(const pdb_sample *sample, int64_t i, int axis, double share,
                        int64_t sums[PDB_ZIGZAGS]) {
    const double length = sample->bonds.lengths[i];
    const double slope = sample->bonds.xi[i][axis] / length * (sample->spacing[axis] / length);
    for (int z = 0; z < PDB_ZIGZAGS; z++) {
        double cells = 0;
        for (int a = 0; a < 3; a++)
            if ((z + 1) >> a & 1 && sample->spans[i][a] > 0)
                cells += round(sample->spans[i][a] / sample->spacing[a]);
        sums[z] += fmod(cells, 2) == 1 ? (int64_t)(share * fmin(slope * slope, 4)) : 0;
    }
}

/* Returns how many pools hold bonds. */
static int64_t pool_bonds(const pdb_constants *constants, const pdb_sample *sample, int axis,
                          pools *all) {
    const pdb_batch *bonds = &sample->bonds;
    const pdbond_grid *grid = sample->shared_with;
    double stiffest = 0, toughest = 0;
    for (int64_t i = 0; i < bonds->count; i++) {
        stiffest = fmax(stiffest, pdb_sample_stiffness(sample, i));
        toughest = fmax(toughest, energy_at(sample, i));
    }
    stiffest = grid ? pdb_whole_largest(grid, stiffest) : stiffest;
    toughest = grid ? pdb_whole_largest(grid, toughest) : toughest;
    if (!isnormal(stiffest) || !isnormal(toughest))
        return 0;
    memset(all->sums, 0, sizeof all->sums);
    for (int64_t i = 0; i < bonds->count; i++) {
        double stretches[3], unused[PDB_TENSOR_TERMS];
        pdb_tensor_terms(bonds->xi[i], sample->spans[i], bonds->lengths[i], stretches, unused);
        const double share = pdb_sample_stiffness(sample, i) / stiffest * UNIT;
        int64_t *sums = all->sums[bin_of(stretches[axis], ANGLES) * LENGTHS +
                                  bin_of(bonds->lengths[i] / constants->horizon, LENGTHS)];
        sums[STIFFNESS] += (int64_t)share;
        sums[ALONG] += (int64_t)(share * stretches[axis]);
        sums[ACROSS] += (int64_t)(share * (stretches[(axis + 1) % 3] + stretches[(axis + 2) % 3]));
        sums[ENERGY] += (int64_t)(energy_at(sample, i) / toughest * UNIT);
        add_zigzags(sample, i, axis, share, sums + ZIGZAGS);
    }
    if (grid)
        pdb_reduce(grid, PDBOND_REDUCTION_SUM, (int64_t)POOLS * TERMS, (int64_t *)all->sums);
    int64_t count = 0;
    for (int pool = 0; pool < POOLS; pool++) {
        const int64_t *sums = all->sums[pool];
        const double total = (double)sums[STIFFNESS];
        if (sums[STIFFNESS] <= 0 || sums[ENERGY] <= 0)
            continue;
        pdb_bar_bond *bond = &all->bonds[axis][count++];
        *bond =
            (pdb_bar_bond){total / UNIT * stiffest * constants->thickness,
                           (double)sums[ALONG] / total, (double)sums[ACROSS] / total,
                           .critical = sqrt((double)sums[ENERGY] / total * (toughest / stiffest))};
        for (int z = 0; z < PDB_ZIGZAGS; z++)
            bond->zigzags[z] = (double)sums[ZIGZAGS + z];
    }
    return count;
}

/* The caller frees `all` even if this fails. */
static pdbond_status make_bar(const pdb_kind *kind, pdb_sample *sample, pools **all, pdb_bar *bar) {
    const pdb_constants *constants = &kind->constants;
    const pdbond_grid *grid = sample->shared_with;
    *all = PDB_NEW(pools, 1);
    const pdbond_status status =
        *all ? pdb_batch_evaluate(&sample->bonds, kind) : PDBOND_ERROR_MEMORY;
    PDB_TRY(grid ? pdb_agree(grid, status) : status);
    PDB_TRY(status);
    *bar = pdb_bar_law(constants);
    bar->axis_count = constants->dimension;
    for (int axis = 0; axis < constants->dimension && axis < 3; axis++) {
        bar->counts[axis] = pool_bonds(constants, sample, axis, *all);
        bar->bonds[axis] = (*all)->bonds[axis];
    }
    return grid ? pdb_check_link(grid) : PDBOND_OK;
}

pdbond_status pdb_measure_strength(const pdb_kind *kind, pdb_sample *sample, int axis,
                                   double *strength) {
    pools *all;
    pdb_bar bar;
    const pdbond_status status = make_bar(kind, sample, &all, &bar);
    if (status == PDBOND_OK) {
        bar.axis_count = 1;
        bar.counts[0] = bar.counts[axis];
        bar.bonds[0] = bar.bonds[axis];
        *strength = pdb_bar_strength(&bar, kind->constants.elastic_limit);
    }
    pdb_free(all);
    return status;
}

/* Critical stretches go with the inverse root of the horizon, and so does a brittle strength. */
static void warn_if_brittle(const pdb_constants *constants, const char *key, double given,
                            double most) {
    if (most < given)
        pdb_warn(PDBOND_WARNING_RESOLUTION,
                 "the horizon is too large for %s %g: bonds break before they soften, at %.3g; use "
                 "a horizon below %.3g, with cells smaller in proportion",
                 key, given, most, constants->horizon * (most / given) * (most / given));
}

static pdbond_status derive_limit(pdb_kind *kind, pdb_sample *sample) {
    pdb_constants *constants = &kind->constants;
    pools *all;
    pdb_bar bar;
    const pdbond_status status = make_bar(kind, sample, &all, &bar);
    if (status == PDBOND_OK) {
        constants->elastic_limit = pdb_bar_limit(&bar, constants->tensile_strength);
        warn_if_brittle(constants, "tensile_strength", constants->tensile_strength,
                        pdb_bar_strength(&bar, INFINITY));
        if (pdb_bar_zigzag_stiffness(&bar, constants->elastic_limit) < UNSTABLE)
            pdb_warn(PDBOND_WARNING_APPROXIMATE,
                     "a bar may fall up to 15%% short of tensile_strength %g, since its short "
                     "bonds soften so steeply that the strain turns uneven; use a smaller horizon, "
                     "with cells smaller in proportion",
                     constants->tensile_strength);
    }
    pdb_free(all);
    PDB_TRY(status);
    if (!isnormal(constants->elastic_limit))
        return PDB_INVALID("material: no elastic limit gives these bonds a tensile_strength of %g; "
                           "the horizon must span more nodes, or the units be changed",
                           constants->tensile_strength);
    return PDBOND_OK;
}

pdbond_status pdb_settle_softening(pdb_kind *kind, pdb_sample *sample) {
    const pdb_constants *constants = &kind->constants;
    const double spent = 1 / pdb_mean_factor(constants);
    if (fabs(spent - 1) > 0.1)
        pdb_warn(PDBOND_WARNING_APPROXIMATE,
                 "under the stretch criterion, softening at a poissons_ratio of %g spends about "
                 "%.0f%% of the fracture energy; use the energy criterion",
                 constants->poissons_ratio, 100 * spent);
    if (constants->tensile_strength > 0)
        return derive_limit(kind, sample);
    warn_if_brittle(constants, "elastic_limit", constants->elastic_limit,
                    constants->critical_stretch);
    return PDBOND_OK;
}

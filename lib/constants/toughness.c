/* The toughness that a lattice really shows, and the thresholds that make it the material's.
 *
 * A slow crack needs more energy than the bonds across its plane hold: it is trapped between rows
 * of bonds, and each break sheds energy around it. strip.c finds how much with a trial crack. */
#include "constants/bonds.h"
#include "constants/strip.h"

#include <stdlib.h>
#include <string.h>

/* Whether bonds beside the crack's plane break as well depends on the stress around the tip, so the
 * toughness steps up and down with the specimen. It is the mean for strips of these heights, in
 * horizons. */
static const int HEIGHTS[] = {8, 16, 40};

/* Unequal spacings take several rounds to bring the axes this close together. */
enum { MOST_ROUNDS = 6 };
static const double CLOSE = 0.01;

/* Greater departures from the mean draw a warning. */
static const double AMONG_AXES = 0.05, AMONG_STRIPS = 0.075;

/* So does a shortest bond that breaks below this share of the longest one's stretch. Every strip
 * may then blunt alike, and another specimen not at all. */
static const double BLUNTING = 0.75;

static int compare_bonds(const void *first, const void *second) {
    const pdb_strip_bond *a = first, *b = second;
    const double keys[][2] = {{a->cells[0], b->cells[0]},   {a->cells[1], b->cells[1]},
                              {a->slope[0], b->slope[0]},   {a->slope[1], b->slope[1]},
                              {a->stiffness, b->stiffness}, {a->critical, b->critical}};
    for (int i = 0; i < PDB_COUNT(keys); i++)
        if (keys[i][0] != keys[i][1])
            return PDB_COMPARE(keys[i][0], keys[i][1]);
    return 0;
}

/* Puts the stencil in the strip's terms, in the room that `bonds` gives. They are scaled,
 * rounded to single precision and sorted, so that equal axes and materials that are alike pose the
 * very same problem. `unit` is that of its toughness, over the thickness. */
static void project(const pdb_layout *layout, const pdb_sample *sample, int along, int normal,
                    pdb_strip_bond *bonds, pdb_strip *strip, double *unit) {
    const pdb_batch *batch = &sample->bonds;
    double stiffest = 0, weakest = INFINITY;
    for (int64_t i = 0; i < batch->count; i++) {
        stiffest = fmax(stiffest, pdb_sample_stiffness(sample, i));
        weakest = fmin(weakest, fabs(batch->critical[i]));
    }
    const double *spacing = layout->grid->spacing;
    *unit = stiffest * weakest * weakest * spacing[normal];
    const int axes[2] = {along, normal}, front = 3 - along - normal;
    int64_t count = 0;
    pdb_sum along_front = {0};
    for (int64_t i = 0; i < batch->count && isnormal(*unit); i++) {
        pdb_strip_bond *b = &bonds[count];
        const double *xi = batch->xi[i], *span = sample->spans[i];
        const int leading = span[normal] > 0 ? normal : along, sign = xi[leading] < 0 ? -1 : 1;
        const double share = pdb_sample_stiffness(sample, i) / stiffest;
        pdb_sum_add(&along_front, span[leading] == 0 ? (float)share : 0);
        /* Of two bonds that are mirror images along the front, one stands for both. */
        if (span[leading] == 0 || share < 1e-30 || (span[front] > 0 && sign * xi[front] < 0))
            continue;
        for (int k = 0; k < 2; k++) {
            const int axis = axes[k];
            const double slope = sign * xi[axis] / batch->lengths[i] / batch->lengths[i];
            b->cells[k] = (int32_t)(span[axis] / spacing[axis] + 0.5) * (slope < 0 ? -1 : 1);
            b->slope[k] = b->cells[k] == 0 ? 0 : (float)(slope * spacing[normal]);
        }
        b->stiffness = (float)(span[front] > 0 ? 2 * share : share);
        b->critical = (float)fmax(-1e30, fmin(batch->critical[i] / weakest, 1e30));
        count++;
    }
    qsort(bonds, (size_t)count, sizeof *bonds, compare_bonds);
    strip->count = count;
    strip->bonds = bonds;
    strip->along_front = pdb_sum_value(&along_front);
}

/* A trial depends on its bonds alone, so the neighbor set remembers its result by their hash. */
static pdbond_status recall_or_try(const pdbond_neighbors *neighbors, const pdb_strip *strip,
                                   double *toughness) {
    uint64_t key = pdb_hash_more(pdb_mix(strip->joint), (uint64_t)strip->height);
    key = pdb_hash_more(pdb_hash_more(key, pdb_double_bits(strip->gamma)), strip->by_energy);
    key = pdb_hash_more(key, pdb_double_bits(strip->gamma != 0 ? strip->along_front : 0));
    uint64_t words[sizeof *strip->bonds / sizeof key];
    for (int64_t i = 0; i < strip->count; i++) {
        memcpy(words, &strip->bonds[i], sizeof words);
        for (int k = 0; k < PDB_COUNT(words); k++)
            key = pdb_hash_more(key, words[k]);
    }
    pdb_trial *trial = NULL;
    uint64_t bits;
    for (uint64_t probe = 0; probe < PDB_TRIALS; probe++) { /* up to a free entry */
        trial = (pdb_trial *)&neighbors->trials[(key + probe) % PDB_TRIALS];
        bits = atomic_load(&trial->result);
        if (bits == 0)
            break;
        if (atomic_load(&trial->check) == pdb_hash_more(key, bits)) {
            memcpy(toughness, &bits, sizeof bits);
            return PDBOND_OK;
        }
    }
    PDB_TRY(pdb_strip_toughness(strip, toughness));
    bits = pdb_double_bits(*toughness);
    atomic_store(&trial->result, bits);
    atomic_store(&trial->check, pdb_hash_more(key, bits));
    return PDBOND_OK;
}

static pdbond_status try_strips(const pdbond_neighbors *neighbors, pdb_strip strip, double *mean,
                                double *scatter) {
    double each[PDB_COUNT(HEIGHTS)], sum = 0;
    for (int i = 0; i < PDB_COUNT(HEIGHTS); i++) {
        strip.height = HEIGHTS[i];
        PDB_TRY(recall_or_try(neighbors, &strip, &each[i]));
        sum += each[i];
    }
    const int strips = PDB_COUNT(HEIGHTS);
    *mean = sum / strips;
    for (int i = 0; i < strips; i++)
        *scatter = fmax(*scatter, fabs(each[i] / *mean - 1));
    return PDBOND_OK;
}

pdbond_status pdb_measure_toughness(const pdbond_neighbors *neighbors, const pdb_sample *sample,
                                    const pdb_constants *law, int normal, bool joint,
                                    pdb_toughness *found) {
    const int d = neighbors->layout->dimension;
    pdb_strip_bond *bonds;
    PDB_ALLOC(bonds, sample->bonds.count);
    *found = (pdb_toughness){.least = INFINITY};
    pdbond_status status = PDBOND_OK;
    for (int turn = 1; turn < d && status == PDBOND_OK; turn++) {
        double unit, toughness = 0;
        pdb_strip strip = {.joint = joint,
                           .gamma = law->gamma,
                           .by_energy =
                               law->gamma != 0 && law->criterion == PDBOND_CRITERION_ENERGY};
        project(neighbors->layout, sample, (normal + turn) % d, normal, bonds, &strip, &unit);
        status = isnormal(unit)
                     ? try_strips(neighbors, strip, &toughness, &found->scatter)
                     : PDB_INVALID("toughness: the energy of these bonds is 0 or out of range");
        toughness *= unit * law->thickness;
        found->mean += toughness / (d - 1);
        found->least = fmin(found->least, toughness);
        found->most = fmax(found->most, toughness);
    }
    pdb_free(bonds);
    return status;
}

pdbond_status pdb_check_toughness_is_measurable(const pdb_composition *composition) {
    if (pdb_needs_of(composition).softens)
        return PDB_INVALID("toughness: the lattice does not trap a crack that softens, so there "
                           "is nothing for 'calibration: griffith' to correct: it spends the "
                           "effective fracture energy; use 'calibration: discrete'");
    if (composition->layout->offsets)
        return PDBOND_OK;
    return PDB_FAIL(PDBOND_ERROR_UNSUPPORTED,
                    "toughness: in a cloud it changes from place to place with the points, so "
                    "only a lattice has one for 'calibration: griffith' to correct");
}

/* Over the material's fracture energy: the toughness of the plane that faces along each axis, their
 * mean, their largest relative departure from it, and the extremes of pdb_toughness. */
typedef struct {
    double ratios[3], mean, miss, least, most, scatter;
} survey;

static pdbond_status survey_axes(const pdbond_neighbors *neighbors, const pdb_kind *kind,
                                 const pdb_sample *sample, survey *all) {
    const pdb_constants *given = &kind->constants;
    *all = (survey){.least = INFINITY};
    for (int axis = 0; axis < given->dimension && axis < 3; axis++) {
        pdb_toughness found;
        PDB_TRY(pdb_measure_toughness(neighbors, sample, given, axis, false, &found));
        all->ratios[axis] = found.mean / given->fracture_energy;
        all->mean += all->ratios[axis] / given->dimension;
        all->least = fmin(all->least, found.least / given->fracture_energy);
        all->scatter = fmax(all->scatter, found.scatter);
        all->most = fmax(all->most, found.most / given->fracture_energy);
    }
    for (int axis = 0; axis < given->dimension && axis < 3; axis++)
        all->miss = fmax(all->miss, fabs(all->ratios[axis] / all->mean - 1));
    return PDBOND_OK;
}

static bool short_bonds_break_first(const pdb_batch *bonds) {
    int64_t shortest = 0, longest = 0;
    for (int64_t i = 1; i < bonds->count; i++) {
        shortest = bonds->lengths[i] < bonds->lengths[shortest] ? i : shortest;
        longest = bonds->lengths[i] > bonds->lengths[longest] ? i : longest;
    }
    return fabs(bonds->critical[shortest]) < BLUNTING * fabs(bonds->critical[longest]);
}

/* The toughness goes with the square of a factor on all thresholds, so with equal spacings one
 * round is exact. Otherwise each round shifts strength toward the weaker axes, and the best is
 * kept. */
pdbond_status pdb_calibrate_toughness(const pdbond_neighbors *neighbors, pdb_kind *kind,
                                      pdb_sample *sample) {
    const int d = kind->constants.dimension;
    double *terms = kind->threshold_terms, best_terms[3] = {0};
    survey best = {.miss = INFINITY};
    for (int round = 0; round < MOST_ROUNDS && best.miss > CLOSE; round++) {
        survey all;
        PDB_TRY(pdb_batch_evaluate(&sample->bonds, kind));
        PDB_TRY(survey_axes(neighbors, kind, sample, &all));
        if (round == 0 || all.miss < best.miss) {
            best = all;
            memcpy(best_terms, terms, sizeof best_terms);
        }
        for (int axis = 0; axis < d && axis < 3; axis++)
            terms[axis] *= all.mean / all.ratios[axis];
    }
    for (int axis = 0; axis < 3; axis++)
        terms[axis] = best_terms[axis] / best.mean;
    if (fmax(best.most - best.mean, best.mean - best.least) > AMONG_AXES * best.mean)
        pdb_warn(PDBOND_WARNING_APPROXIMATE,
                 "calibration: griffith leaves cracks along the axes with %.0f%% to %.0f%% of the "
                 "fracture energy, because the spacings differ; use cells with equal sides",
                 100 * best.least / best.mean, 100 * best.most / best.mean);
    if (best.scatter > AMONG_STRIPS || short_bonds_break_first(&sample->bonds))
        pdb_warn(PDBOND_WARNING_APPROXIMATE,
                 "calibration: griffith holds only roughly, since bonds beside a crack break too: "
                 "the toughness then depends on the specimen, by up to 30%%; try the other "
                 "criterion, or another influence function or horizon");
    return pdb_measure_bulk(kind, sample);
}

static pdbond_status toughness_of(const pdbond_neighbors *neighbors, const pdb_kind *kind,
                                  pdb_sample *sample, int axis, pdb_toughness *found) {
    if (kind->constants.criterion == PDBOND_CRITERION_NONE) {
        found->mean = INFINITY;
        return PDBOND_OK;
    }
    PDB_TRY(pdb_sample_create(neighbors->layout, sample));
    PDB_TRY(pdb_batch_evaluate(&sample->bonds, kind));
    return pdb_measure_toughness(neighbors, sample, &kind->constants, axis, false, found);
}

pdbond_status pdbond_neighbors_get_toughness(const pdbond_neighbors *neighbors,
                                             const pdbond_material *material, int32_t axis,
                                             double *toughness) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(neighbors);
    PDB_REQUIRE(material);
    PDB_TRY(pdb_check_between("axis", axis, 0, neighbors->layout->dimension - 1));
    PDB_REQUIRE(toughness);
    pdb_composition composition = {0};
    pdb_sample sample = {0};
    pdb_toughness found;
    pdbond_status status = pdb_composition_create(neighbors, 1, &material, &composition);
    if (status == PDBOND_OK)
        status = pdb_check_toughness_is_measurable(&composition);
    if (status == PDBOND_OK)
        status = toughness_of(neighbors, composition.kinds, &sample, axis, &found);
    if (status == PDBOND_OK)
        *toughness = found.mean;
    pdb_sample_free(&sample);
    pdb_composition_free(&composition);
    return status;
}

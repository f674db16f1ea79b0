/* The toughness of the joint between two materials.
 *
 * A bond across it has nearly the stiffness of the softer material, and the critical stretch of the
 * more brittle one, which is usually the stiffer. So a joint can be far weaker than either. */
#include "constants/bonds.h"

/* A joint that was given no strength draws a warning below this fraction of the weaker material. */
static const double WEAK = 0.5;

enum { POINTS = 16 };

/* A material's bonds at evenly spaced lengths. */
typedef struct {
    const pdb_constants *constants; /* NULL until it is known */
    double moduli[POINTS], critical[POINTS];
} profile;

typedef struct {
    const pdb_composition *composition;
    profile *profiles;
    double lengths[POINTS];
    pdbond_status status;
    int64_t last_pair, weakest_pair; /* first kind * kind_count + second kind */
    double weakest;
} survey;

static const profile *profile_of(survey *all, int64_t kind) {
    const pdb_kind *own = &all->composition->kinds[kind];
    profile *found = &all->profiles[kind];
    if (!found->constants && all->status == PDBOND_OK)
        all->status = pdb_material_bonds(own->material, &own->constants, POINTS, all->lengths,
                                         found->moduli, found->critical);
    found->constants = &own->constants;
    return found;
}

/* The law of the bonds between two materials, as far as their energy goes. `decides` is the one
 * with the lower critical stretch, but the energy criterion tests them if either end has it. */
static pdb_constants joint_law(const pdb_constants *decides, const pdb_constants *other) {
    pdb_constants law = *decides;
    law.gamma = (decides->gamma + other->gamma) / 2;
    if (other->criterion == PDBOND_CRITERION_ENERGY)
        law.criterion = other->criterion;
    return law;
}

/* What such a bond spends, over c omega s^2 R / 2 at its critical stretch. */
static double spent(const pdb_constants *a, double critical_a, const pdb_constants *b,
                    double critical_b) {
    if (a->softening != PDBOND_SOFTENING_NONE || b->softening != PDBOND_SOFTENING_NONE)
        return 1;
    const pdb_constants law =
        fabs(critical_b) < fabs(critical_a) ? joint_law(b, a) : joint_law(a, b);
    return pdb_mean_factor(&law);
}

/* In the continuum, up to a factor: the integral of c omega s^2 R^(d + 1). */
static double toughness(const survey *all, const profile *a, const profile *b) {
    double sum = 0;
    for (int i = 0; i < POINTS; i++) {
        double modulus = a->moduli[i], critical = a->critical[i];
        pdb_join_constants(b->moduli[i], b->critical[i], &modulus, &critical);
        const double q = (i + 0.5) / POINTS;
        if (modulus > 0)
            sum += spent(a->constants, a->critical[i], b->constants, b->critical[i]) * modulus *
                   critical * critical * q * q * q *
                   (all->composition->layout->dimension == 3 ? q : 1);
    }
    return sum;
}

static void examine(void *context, const pdb_link *link) {
    survey *all = context;
    const pdb_composition *composition = all->composition;
    const int64_t a = composition->kind_of_slot[link->slot],
                  b = composition->kind_of_slot[link->other];
    const int64_t pair = PDB_MIN(a, b) * composition->kind_count + PDB_MAX(a, b);
    if (a == b || pair == all->last_pair ||
        (composition->strengths && composition->strengths[pair] != 1))
        return;
    all->last_pair = pair;
    const profile *first = profile_of(all, PDB_MIN(a, b)), *second = profile_of(all, PDB_MAX(a, b));
    const double weaker = fmin(toughness(all, first, first), toughness(all, second, second));
    const double ratio = isnormal(weaker) ? toughness(all, first, second) / weaker : 1;
    if (ratio < all->weakest || (ratio == all->weakest && pair < all->weakest_pair)) {
        all->weakest = ratio;
        all->weakest_pair = pair;
    }
}

/* Whether two materials differ enough in stiffness for their joint to be weak. Their influence
 * functions aside, it has at least the ratio of their moduli of the weaker one's toughness. */
static bool may_be_weak(const pdb_composition *composition) {
    double softest = INFINITY, stiffest = 0;
    bool alike = true;
    for (const pdb_kind *kind = composition->kinds;
         kind < composition->kinds + composition->kind_count; kind++) {
        softest = fmin(softest, kind->constants.youngs_modulus);
        stiffest = fmax(stiffest, kind->constants.youngs_modulus);
        alike &= pdb_materials_are_alike(kind->material, composition->kinds->material);
    }
    return !alike || softest < WEAK * stiffest;
}

pdbond_status pdb_warn_of_weak_joints(const pdb_composition *composition) {
    const pdb_layout *layout = composition->layout;
    if (!composition->kind_of_slot || !may_be_weak(composition))
        return PDBOND_OK;
    survey all = {.composition = composition, .weakest = 1};
    all.profiles = PDB_NEW(profile, composition->kind_count);
    all.status = all.profiles ? PDBOND_OK : PDBOND_ERROR_MEMORY;
    for (int i = 0; i < POINTS; i++)
        all.lengths[i] = (i + 0.5) / POINTS * layout->horizon;
    for (int64_t slot = layout->begin; all.profiles && slot < layout->end; slot += PDB_GROUP)
        pdb_visit_group(layout, slot / PDB_GROUP, layout->bonds, NULL, examine, &all);
    pdb_free(all.profiles);
    PDB_TRY(pdb_agree(layout->grid, all.status));
    const double weakest = -pdb_whole_largest(layout->grid, -all.weakest);
    const int64_t pair = (int64_t)-pdb_whole_largest(
        layout->grid, weakest == all.weakest ? -(double)all.weakest_pair : -0x1p60);
    if (weakest < WEAK)
        pdb_warn(PDBOND_WARNING_INTERFACE,
                 "the joint between materials %d and %d (counted from 0) has only %.2g%% of the "
                 "fracture energy of the weaker one, because their stiffnesses differ; give that "
                 "interface a fracture_energy or a strength",
                 (int)(pair / composition->kind_count), (int)(pair % composition->kind_count),
                 100 * weakest);
    return pdb_check_link(layout->grid);
}

/* The mean over the axes for a joint in a solid of the sample's bonds. */
static pdbond_status mean_toughness(const pdbond_neighbors *neighbors, const pdb_sample *sample,
                                    const pdb_constants *constants, double *mean) {
    double sum = 0;
    for (int axis = 0; axis < constants->dimension; axis++) {
        pdb_toughness found;
        PDB_TRY(pdb_measure_toughness(neighbors, sample, constants, axis, true, &found));
        sum += found.mean;
    }
    *mean = sum / constants->dimension;
    return PDBOND_OK;
}

/* The mean over the axes of the sum of w V |span| at failure, as in calibration.c. */
static pdbond_status measure_joint(const pdbond_neighbors *neighbors,
                                   const pdb_composition *composition, pdb_sample *sample,
                                   double **first, double *energy) {
    const pdbond_grid *grid = composition->layout->grid;
    pdb_batch *bonds = &sample->bonds;
    PDB_TRY(pdb_sample_create(composition->layout, sample));
    PDB_ALLOC(*first, 2 * bonds->count);
    pdbond_status status = pdb_batch_evaluate(bonds, &composition->kinds[0]);
    for (int64_t i = 0; i < bonds->count; i++) {
        (*first)[2 * i] = bonds->moduli[i];
        (*first)[2 * i + 1] = bonds->critical[i];
    }
    if (status == PDBOND_OK)
        status = pdb_batch_evaluate(bonds, &composition->kinds[1]);
    PDB_TRY(pdb_agree(grid, status));
    const pdb_constants *a = &composition->kinds[0].constants,
                        *b = &composition->kinds[1].constants;
    pdb_sum sum = {0};
    for (int64_t i = 0; i < bonds->count; i++) {
        double modulus = (*first)[2 * i], critical = (*first)[2 * i + 1];
        const double factor = spent(a, critical, b, bonds->critical[i]);
        pdb_join_constants(bonds->moduli[i], bonds->critical[i], &modulus, &critical);
        bonds->moduli[i] = modulus;
        bonds->critical[i] = critical;
        const double *span = sample->spans[i];
        if (modulus > 0 && isfinite(critical))
            pdb_sum_add(&sum, factor * modulus * critical * critical * bonds->lengths[i] / 2 *
                                  sample->volumes[i] * (span[0] + span[1] + span[2]));
    }
    const double total = sample->shared_with ? pdb_whole_sum(grid, &sum) : pdb_sum_value(&sum);
    PDB_TRY(pdb_check_link(grid));
    const bool breaks =
        a->criterion != PDBOND_CRITERION_NONE || b->criterion != PDBOND_CRITERION_NONE;
    if (breaks && composition->calibration == PDBOND_CALIBRATION_GRIFFITH) {
        const bool second =
            a->criterion == PDBOND_CRITERION_NONE ||
            (b->criterion != PDBOND_CRITERION_NONE && b->critical_stretch < a->critical_stretch);
        const pdb_constants law = second ? joint_law(b, a) : joint_law(a, b);
        return mean_toughness(neighbors, sample, &law, energy);
    }
    *energy = breaks ? total * a->thickness / a->dimension : INFINITY;
    return PDBOND_OK;
}

pdbond_status pdbond_neighbors_get_interface_energy(const pdbond_neighbors *neighbors,
                                                    const pdbond_material *first,
                                                    const pdbond_material *second, double *energy) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(neighbors);
    PDB_REQUIRE(first);
    PDB_REQUIRE(second);
    PDB_REQUIRE(energy);
    pdb_composition composition = {0};
    pdb_sample sample = {0};
    double *scratch = NULL;
    pdbond_status status = pdb_composition_create(
        neighbors, 2, (const pdbond_material *const[]){first, second}, &composition);
    if (status == PDBOND_OK)
        status = measure_joint(neighbors, &composition, &sample, &scratch, energy);
    pdb_free(scratch);
    pdb_sample_free(&sample);
    pdb_composition_free(&composition);
    return status;
}

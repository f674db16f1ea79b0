/* Where the two criteria differ. All of it follows from
 * sc(R)^2 / s0^2 = (d + 1) M_(d+1) / (delta^(d+1) omega(R) R). */
#include "criteria/bond_law.h"
#include "criteria/constants.h"
#include "criteria/search.h"

#include <float.h>
#include <math.h>

static pdbond_status builtin(pdbond_model model, pdbond_influence influence, double alpha,
                             double horizon, pdb_influence *omega) {
    PDB_TRY(pdb_check_model(model));
    PDB_TRY(pdb_influence_builtin(influence, alpha, 1, horizon, omega));
    return pdb_check_alpha(alpha, pdb_model_dimension(model));
}

static pdbond_status custom(pdbond_model model, pdbond_influence_fn function, void *context,
                            double horizon, pdb_influence *omega) {
    PDB_TRY(pdb_check_model(model));
    return pdb_influence_custom(function, context, horizon, omega);
}

/* log(s0^2 / sc(delta)^2) for a power. 1 - alpha is exact near 1, so no digits are lost there. */
static double log_excess(double alpha, int dimension) {
    return log1p((1 - alpha) / (dimension + 1));
}

static void power_broken(double alpha, int dimension, double ratio, pdb_intervals *broken) {
    if (ratio == 0) /* nothing breaks, and a host may trap log(0) */
        return;
    const double excess = log_excess(alpha, dimension) + 2 * log(ratio);
    const bool longest_break = excess >= 2 * log(PDB_BREAK_SLACK);
    double from = 0, to = 1;
    if (alpha < 1)
        from = exp(fmin(excess / (alpha - 1), 0));
    else if (alpha > 1 && !longest_break)
        to = exp(excess / (alpha - 1));
    broken->count = (alpha > 1 ? to > 0 : longest_break) ? 2 : 0;
    broken->ends[0] = from;
    broken->ends[1] = to;
}

static pdbond_status searched_broken(const pdb_influence *omega, int dimension, double ratio,
                                     pdb_intervals *broken) {
    double moment = 0;
    PDB_TRY(pdb_influence_unit_moment(omega, dimension + 1, &moment));
    if (moment == 0)
        return PDB_INVALID("function: must be positive somewhere within the horizon");
    if (ratio == 0)
        return PDBOND_OK;
    const double level =
        (dimension + 1) * moment * (PDB_BREAK_SLACK / ratio) * (PDB_BREAK_SLACK / ratio);
    /* Bonds with omega = 0 never break, however large the stretch. */
    return pdb_search_above(omega, fmax(level, DBL_TRUE_MIN), broken);
}

static pdbond_status is_equivalent(const pdb_influence *omega, bool *equivalent) {
    *equivalent = omega->alpha == 1;
    return omega->function ? pdb_search_is_flat(omega, equivalent) : PDBOND_OK;
}

static pdbond_status broken_lengths(const pdb_influence *omega, int dimension, double ratio,
                                    int64_t capacity, double *intervals, int64_t *count) {
    PDB_TRY(pdb_check_not_negative("stretch_ratio", ratio));
    PDB_REQUIRE_ARRAY(intervals, capacity);
    PDB_REQUIRE(count);
    bool equivalent = false;
    PDB_TRY(is_equivalent(omega, &equivalent));
    pdb_intervals broken = {0};
    if (equivalent || pdb_influence_is_power(omega))
        power_broken(equivalent ? 1 : omega->alpha, dimension, ratio, &broken);
    else
        PDB_TRY(searched_broken(omega, dimension, ratio, &broken));
    for (int i = 0; i < broken.count && i < 2 * capacity; i++)
        intervals[i] = broken.ends[i] * omega->horizon;
    *count = broken.count / 2;
    return PDBOND_OK;
}

/* The crossovers are the inner ends of what breaks at s = s0. */
static pdbond_status find_crossovers(const pdb_influence *omega, int dimension,
                                     pdb_intervals *found) {
    if (pdb_influence_is_power(omega)) {
        const double alpha = omega->alpha;
        found->ends[found->count++] =
            exp(alpha == 1 ? -1.0 / (dimension + 1) : log_excess(alpha, dimension) / (alpha - 1));
        return PDBOND_OK;
    }
    bool equivalent = false;
    PDB_TRY(is_equivalent(omega, &equivalent));
    if (equivalent)
        return PDBOND_OK;
    PDB_TRY(searched_broken(omega, dimension, PDB_BREAK_SLACK, found));
    int kept = 0;
    for (int i = 0; i < found->count; i++)
        if (found->ends[i] > 0 && found->ends[i] < 1)
            found->ends[kept++] = found->ends[i];
    found->count = kept;
    return PDBOND_OK;
}

static pdbond_status crossover_lengths(const pdb_influence *omega, int dimension, int64_t capacity,
                                       double *lengths, int64_t *count) {
    PDB_REQUIRE_ARRAY(lengths, capacity);
    PDB_REQUIRE(count);
    pdb_intervals found = {0};
    PDB_TRY(find_crossovers(omega, dimension, &found));
    for (int i = 0; i < found.count && i < capacity; i++)
        lengths[i] = found.ends[i] * omega->horizon;
    *count = found.count;
    return PDBOND_OK;
}

static pdbond_status criteria_equivalent(const pdb_influence *omega, int32_t *equivalent) {
    PDB_REQUIRE(equivalent);
    bool answer = false;
    PDB_TRY(is_equivalent(omega, &answer));
    *equivalent = answer;
    return PDBOND_OK;
}

pdbond_status pdbond_crossover_lengths(pdbond_model model, pdbond_influence influence, double alpha,
                                       double horizon, int64_t capacity, double *lengths,
                                       int64_t *count) {
    PDB_STANDARD_ARITHMETIC;
    pdb_influence omega;
    PDB_TRY(builtin(model, influence, alpha, horizon, &omega));
    return crossover_lengths(&omega, pdb_model_dimension(model), capacity, lengths, count);
}

pdbond_status pdbond_custom_crossover_lengths(pdbond_model model, pdbond_influence_fn function,
                                              void *context, double horizon, int64_t capacity,
                                              double *lengths, int64_t *count) {
    PDB_STANDARD_ARITHMETIC;
    pdb_influence omega;
    PDB_TRY(custom(model, function, context, horizon, &omega));
    return crossover_lengths(&omega, pdb_model_dimension(model), capacity, lengths, count);
}

pdbond_status pdbond_broken_lengths(pdbond_model model, pdbond_influence influence, double alpha,
                                    double horizon, double stretch_ratio, int64_t capacity,
                                    double *intervals, int64_t *count) {
    PDB_STANDARD_ARITHMETIC;
    pdb_influence omega;
    PDB_TRY(builtin(model, influence, alpha, horizon, &omega));
    return broken_lengths(&omega, pdb_model_dimension(model), stretch_ratio, capacity, intervals,
                          count);
}

pdbond_status pdbond_custom_broken_lengths(pdbond_model model, pdbond_influence_fn function,
                                           void *context, double horizon, double stretch_ratio,
                                           int64_t capacity, double *intervals, int64_t *count) {
    PDB_STANDARD_ARITHMETIC;
    pdb_influence omega;
    PDB_TRY(custom(model, function, context, horizon, &omega));
    return broken_lengths(&omega, pdb_model_dimension(model), stretch_ratio, capacity, intervals,
                          count);
}

pdbond_status pdbond_criteria_equivalent(pdbond_influence influence, double alpha,
                                         int32_t *equivalent) {
    PDB_STANDARD_ARITHMETIC;
    pdb_influence omega;
    PDB_TRY(builtin(PDBOND_MODEL_3D, influence, alpha, 1, &omega)); /* the widest range of alpha */
    return criteria_equivalent(&omega, equivalent);
}

pdbond_status pdbond_custom_criteria_equivalent(pdbond_influence_fn function, void *context,
                                                double horizon, int32_t *equivalent) {
    PDB_STANDARD_ARITHMETIC;
    pdb_influence omega;
    PDB_TRY(pdb_influence_custom(function, context, horizon, &omega));
    return criteria_equivalent(&omega, equivalent);
}

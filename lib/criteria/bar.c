/* The tensile strength of a softening solid: the peak stress of a bar that is strained uniformly,
 * and is free to contract. It exceeds E times the elastic limit, since inclined bonds go on loading
 * after those along the bar have begun to soften. */
#include "core/small.h"
#include "criteria/softening.h"

#include <math.h>

/* The strain rises by this factor at a time, until the stress is down to this share of its peak. */
static const double STEP = 1.02, PAST_THE_PEAK = 0.9;

static const double TOLERANCE = 1e-9;
enum { MOST_STEPS = 2000, MOST_ITERATIONS = 40, HALVINGS = 24 };

typedef struct {
    const pdb_bar *bar;
    const pdb_bar_bond *begin, *end;
    double limit;
    double mean_along, mean_across; /* of all bonds, by stiffness */
    double lateral;                 /* the latest strain across the bar, over that along it */
} trial;

/* The share of its stiffness that a bond has left. `mean` is gamma times the mean stretch. */
static double share_left(const trial *t, double critical, double stretch, double mean) {
    const pdb_bar *bar = t->bar;
    if (stretch > 0 && !pdb_stays_brittle(bar->softening, t->limit, critical))
        return pdb_softened_force(bar->softening, t->limit, critical, stretch) / stretch;
    if (stretch <= 0 && !bar->breaks_in_compression)
        return 1;
    return stretch / critical * ((stretch + (bar->by_energy ? mean : 0)) / critical) < 1;
}

/* The tangent stiffness against the softest zigzag, over the elastic one. */
static double zigzag_stiffness(const trial *t, double strain) {
    const double nudge = 1 + 1e-7;
    double sums[PDB_ZIGZAGS] = {0}, elastic[PDB_ZIGZAGS] = {0}, least = 1;
    for (const pdb_bar_bond *b = t->begin; b < t->end; b++) {
        const double stretch = strain * (b->along + b->across * t->lateral);
        double slope = share_left(t, b->critical, stretch, 0);
        if (stretch > t->limit && !pdb_stays_brittle(t->bar->softening, t->limit, b->critical))
            slope = (share_left(t, b->critical, nudge * stretch, 0) * nudge - slope) / (nudge - 1);
        for (int z = 0; z < PDB_ZIGZAGS; z++) {
            sums[z] += slope * b->zigzags[z];
            elastic[z] += b->zigzags[z];
        }
    }
    for (int z = 0; z < PDB_ZIGZAGS; z++)
        if (elastic[z] > 0)
            least = fmin(least, sums[z] / elastic[z]);
    return least;
}

/* Each round takes the bonds' secant stiffnesses, and frees the sides of a bar that has those. */
static double stress_at(trial *t, double strain) {
    const double gamma = t->bar->gamma;
    double modulus = 0;
    for (int round = 0; round < MOST_ITERATIONS; round++) {
        const double mean = gamma * strain * (t->mean_along + t->mean_across * t->lateral);
        double total = 0, along = 0, across = 0, axial = 0, coupling = 0, lateral = 0;
        for (const pdb_bar_bond *b = t->begin; b < t->end; b++) {
            const double stretch = strain * (b->along + b->across * t->lateral);
            const double k = b->stiffness * share_left(t, b->critical, stretch, mean);
            total += k;
            along += k * b->along;
            across += k * b->across;
            axial += k * b->along * b->along;
            coupling += k * b->along * b->across;
            lateral += k * b->across * b->across;
        }
        if (total == 0)
            return 0;
        axial += gamma * along * (along / total);
        coupling += gamma * along * (across / total);
        lateral += gamma * across * (across / total);
        const double before = t->lateral;
        t->lateral = lateral > 0 ? -coupling / lateral : 0;
        modulus = axial + coupling * t->lateral;
        if (fabs(t->lateral - before) < TOLERANCE)
            break;
    }
    return modulus * strain;
}

/* Unless `zigzag` is NULL, it is lowered to the least such stiffness on the way up. */
static double peak_stress(const pdb_bar *bar, int axis, double limit, double *zigzag) {
    trial t = {bar, bar->bonds[axis], bar->bonds[axis] + bar->counts[axis], .limit = limit};
    double total = 0, strain = limit;
    for (const pdb_bar_bond *b = t.begin; b < t.end; b++) {
        total += b->stiffness;
        t.mean_along += b->stiffness * b->along;
        t.mean_across += b->stiffness * b->across;
        strain = fmin(strain, b->critical);
    }
    if (total == 0)
        return 0;
    t.mean_along /= total;
    t.mean_across /= total;

    strain /= 2;
    double peak = 0, at = strain, lateral = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
        const double stress = stress_at(&t, strain);
        if (stress > peak) {
            peak = stress;
            at = strain;
            lateral = t.lateral;
            if (zigzag)
                *zigzag = fmin(*zigzag, zigzag_stiffness(&t, strain));
        } else if (stress <= PAST_THE_PEAK * peak)
            break;
        strain *= STEP;
    }
    double reach = (STEP - 1) * at;
    for (int halving = 0; halving < HALVINGS; halving++) {
        reach /= 2;
        const double sides[] = {at - reach, at + reach};
        for (int side = 0; side < 2; side++) {
            t.lateral = lateral;
            const double stress = stress_at(&t, sides[side]);
            if (stress > peak) {
                peak = stress;
                at = sides[side];
                lateral = t.lateral;
            }
        }
    }
    return peak;
}

double pdb_bar_strength(const pdb_bar *bar, double limit) {
    double sum = 0;
    for (int axis = 0; axis < bar->axis_count; axis++)
        sum += peak_stress(bar, axis, limit, NULL);
    return sum / bar->axis_count;
}

double pdb_bar_zigzag_stiffness(const pdb_bar *bar, double limit) {
    double least = 1;
    for (int axis = 0; axis < bar->axis_count; axis++)
        (void)peak_stress(bar, axis, limit, &least);
    return least;
}

/* By false position. An end that stays twice has its miss halved, which is the Illinois rule. */
double pdb_bar_limit(const pdb_bar *bar, double strength) {
    double largest = 0, stiffness = 0;
    for (int64_t i = 0; i < bar->counts[0]; i++) {
        largest = fmax(largest, bar->bonds[0][i].critical);
        stiffness += bar->bonds[0][i].stiffness;
    }
    const double brittle = pdb_bar_strength(bar, INFINITY);
    if (!(brittle > strength))
        return brittle > 0 ? largest * (strength / brittle) : INFINITY;
    double ends[2] = {0, strength / stiffness * 8}, misses[2] = {-1};
    while ((misses[1] = pdb_bar_strength(bar, ends[1]) / strength - 1) < 0 && ends[1] > 0) {
        ends[0] = ends[1];
        misses[0] = misses[1];
        ends[1] *= 2;
    }
    double limit = ends[1], miss = misses[1];
    for (int round = 0, last = -1; round < MOST_ITERATIONS && fabs(miss) > TOLERANCE; round++) {
        limit = ends[0] + (ends[1] - ends[0]) * (misses[0] / (misses[0] - misses[1]));
        miss = pdb_bar_strength(bar, limit) / strength - 1;
        const int end = miss > 0;
        ends[end] = limit;
        misses[end] = miss;
        misses[!end] /= end == last ? 2 : 1;
        last = end;
    }
    return limit;
}

pdbond_status pdb_convert_strength(const pdb_continuum *solid, pdb_bar law, pdb_bar_bond *scratch,
                                   double value, pdbond_property to, double *result) {
    /* The bonds' stiffnesses add up to 15 shear moduli in 3D, and to 8 in 2D. */
    const bool in_3d = solid->model == PDBOND_MODEL_3D;
    double weight = 0;
    for (int64_t i = 0; i < solid->count; i++)
        weight += solid->weights[i] * PDB_DIRECTIONS / (in_3d ? 15 : 8);
    pdb_bar_bond *next = scratch;
    for (int k = 0; k < PDB_DIRECTIONS; k++) {
        const double x = (k + 0.5) / PDB_DIRECTIONS, cosine = in_3d ? x : cos(PDB_PI / 2 * x);
        for (int64_t i = 0; i < solid->count; i++)
            if (solid->weights[i] > 0)
                *next++ = (pdb_bar_bond){solid->weights[i] / weight, cosine * cosine,
                                         1 - cosine * cosine, .critical = solid->critical[i]};
    }
    law.axis_count = 1;
    law.bonds[0] = scratch;
    law.counts[0] = next - scratch;
    const double found = to == PDBOND_PROPERTY_ELASTIC_LIMIT
                             ? pdb_bar_limit(&law, value / solid->shear_modulus)
                             : pdb_bar_strength(&law, value) * solid->shear_modulus;
    if (!isnormal(found))
        return PDB_INVALID("value: puts %s out of range, got %g", pdb_property_name(to), value);
    *result = found;
    return PDBOND_OK;
}

/* Far beyond any solid, and it keeps every product of these numbers in range. */
static pdbond_status check_size(const char *name, double value) {
    if (value >= 1e-50 && value <= 1e50)
        return PDBOND_OK;
    return PDB_INVALID("%s: must be positive, from 1e-50 to 1e50, got %g", name, value);
}

pdbond_status pdbond_convert_strength(pdbond_model model, double poissons_ratio,
                                      double youngs_modulus, pdbond_softening softening,
                                      double critical_stretch, pdbond_property from, double value,
                                      pdbond_property to, double *result) {
    PDB_STANDARD_ARITHMETIC;
    PDB_TRY(pdb_check_solid(model, poissons_ratio));
    PDB_TRY(check_size("youngs_modulus", youngs_modulus));
    PDB_TRY(PDB_CHECK_CHOICE("softening", softening, PDBOND_SOFTENING_LINEAR,
                             PDBOND_SOFTENING_BILINEAR));
    PDB_TRY(check_size("critical_stretch", critical_stretch));
    if (!pdb_is_strength(from))
        return PDB_INVALID("from: must be a measure of strength, got %d", (int)from);
    PDB_TRY(check_size("value", value));
    if (!pdb_is_strength(to))
        return PDB_INVALID("to: must be a measure of strength, got %d", (int)to);
    PDB_REQUIRE(result);
    if (from == to) {
        *result = value;
        return PDBOND_OK;
    }
    const pdb_continuum solid = {model, youngs_modulus / (2 + 2 * poissons_ratio), 1, &(double){1},
                                 &critical_stretch};
    const pdb_bar law = {softening, .gamma = pdb_gamma(model, poissons_ratio)};
    pdb_bar_bond scratch[PDB_DIRECTIONS];
    return pdb_convert_strength(&solid, law, scratch, value, to, result);
}

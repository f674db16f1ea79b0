#include "criteria/search.h"

#include <math.h>

/* The samples are geometric from q = 2^-64 to 2^-8, and then even. */
enum {
    PER_OCTAVE = 16,
    GEOMETRIC = 56 * PER_OCTAVE,
    PER_UNIT = 4096,
    FIRST_EVEN = PER_UNIT >> 8,
    SAMPLES = GEOMETRIC + PER_UNIT - FIRST_EVEN + 1
};

typedef struct {
    double q, value;
} point;

static double sample_position(int index) {
    if (index < GEOMETRIC)
        return exp2((double)(index - GEOMETRIC) / PER_OCTAVE - 8);
    /* Stop just short of the horizon, where many functions drop to 0. */
    return fmin((double)(index - GEOMETRIC + FIRST_EVEN) / PER_UNIT, 1 - 1e-14);
}

static pdbond_status evaluate(const pdb_influence *omega, double q, point *p) {
    p->q = q;
    return pdb_influence_values(omega, q, 1, &(double){q * omega->horizon}, &p->value);
}

static pdbond_status add_end(pdb_intervals *found, double q) {
    if (found->count == 2 * PDB_MOST_INTERVALS)
        return PDB_FAIL(PDBOND_ERROR_LIMIT, "function: breaks more than %d intervals of length",
                        PDB_MOST_INTERVALS);
    found->ends[found->count++] = q;
    return PDBOND_OK;
}

/* Bisects between points on either side of the level, down to neighbouring numbers. */
static pdbond_status add_crossing(const pdb_influence *omega, double level, point a, point b,
                                  pdb_intervals *found) {
    for (;;) {
        point middle;
        PDB_TRY(evaluate(omega, (a.q + b.q) / 2, &middle));
        if (middle.q <= a.q || middle.q >= b.q)
            return add_end(found, a.value >= level ? a.q : b.q);
        if ((middle.value >= level) == (a.value >= level))
            a = middle;
        else
            b = middle;
    }
}

/* The level may be crossed twice between samples. If the middle one of three on the same side is
 * the nearest to it, follow that peak or trough by golden-section search. */
static pdbond_status add_hidden_crossings(const pdb_influence *omega, double level, point a,
                                          point best, point b, pdb_intervals *found) {
    const bool above = best.value >= level;
    const double sign = above ? -1 : 1;
    if ((a.value >= level) != above || sign * best.value <= sign * a.value ||
        sign * best.value < sign * b.value)
        return PDBOND_OK;
    while (b.q - a.q > 1e-14 * b.q) {
        const bool right = b.q - best.q > best.q - a.q;
        point trial;
        PDB_TRY(evaluate(omega, best.q + 0.381966 * ((right ? b.q : a.q) - best.q), &trial));
        if ((trial.value >= level) != above) {
            PDB_TRY(add_crossing(omega, level, a, trial, found));
            return add_crossing(omega, level, trial, b, found);
        }
        if (sign * trial.value > sign * best.value) {
            *(right ? &a : &b) = best;
            best = trial;
        } else {
            *(right ? &b : &a) = trial;
        }
    }
    return PDBOND_OK;
}

pdbond_status pdb_search_above(const pdb_influence *omega, double level, pdb_intervals *found) {
    found->count = 0;
    point current;
    PDB_TRY(evaluate(omega, sample_position(0), &current));
    point previous = current;
    if (current.value >= level)
        PDB_TRY(add_end(found, 0));
    for (int i = 1; i < SAMPLES; i++) {
        point next;
        PDB_TRY(evaluate(omega, sample_position(i), &next));
        if ((next.value >= level) != (current.value >= level))
            PDB_TRY(add_crossing(omega, level, current, next, found));
        else
            PDB_TRY(add_hidden_crossings(omega, level, previous, current, next, found));
        previous = current;
        current = next;
    }
    return current.value >= level ? add_end(found, 1) : PDBOND_OK;
}

pdbond_status pdb_search_is_flat(const pdb_influence *omega, bool *flat) {
    double lowest = INFINITY, highest = 0;
    *flat = true;
    for (int i = SAMPLES - 1; i >= 0 && *flat; i--) {
        point p;
        PDB_TRY(evaluate(omega, sample_position(i), &p));
        lowest = fmin(lowest, p.value);
        highest = fmax(highest, p.value);
        *flat = highest - lowest < 1e-10 * highest;
    }
    return PDBOND_OK;
}

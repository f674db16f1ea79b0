/* Moments of the caller's influence function.
 *
 * With q = R / delta, the octaves [2^-(j+1), 2^-j] are integrated one by one from the horizon
 * inwards. A singularity at 0 is smooth on each of them, and its sums form a geometric series, or
 * a few such, whose limit is found by extrapolation. */
#include "criteria/influence.h"

#include <float.h>
#include <math.h>

enum {
    NODES = 7,
    FEWEST_OCTAVES = 40,
    MOST_OCTAVES = 160, /* R^-5 is still finite there */
    FINE_OCTAVES = 8,   /* the outer ones start from many panels, to find narrow features */
    FINE_PANELS = 64,
    MOST_SPLITS = 1000000,
    MOST_PENDING = 80, /* above log(DBL_EPSILON) / log(1 - SPLIT) */
    TERMS = 9          /* partial sums that go into the extrapolation */
};

/* Off centre, so that the errors of evenly spaced jumps cannot cancel in the estimate. */
#define SPLIT 0.4472135954999579
#define PANEL_TOLERANCE 1e-14
#define LIMIT_TOLERANCE 2e-11

typedef struct {
    const pdb_influence *omega;
    int32_t order;
    int splits;
    double largest; /* value of omega so far */
} integrand;

typedef struct {
    double from, to, sum;
} panel;

static double whole_power(double base, int32_t exponent) {
    if (exponent > 8)
        return pow(base, exponent);
    double power = 1;
    for (int i = 0; i < exponent; i++)
        power *= base;
    return power;
}

/* The 7-point Kronrod extension of Lobatto's rule (Gander and Gautschi, 2000). It samples both
 * ends, so no jump can hide between the last node and the edge, as it can from a Gauss rule. */
static pdbond_status apply_rule(integrand *f, panel *p) {
    static const double node[NODES] = {-1, -0.81649658092772603, -0.44721359549995794,
                                       0,  0.44721359549995794,  0.81649658092772603,
                                       1};
    static const double weight[NODES] = {77, 432, 625, 672, 625, 432, 77};
    const double half = (p->to - p->from) / 2;
    double q[NODES], lengths[NODES], values[NODES];
    for (int i = 0; i < NODES; i++) {
        q[i] = p->from + half * (1 + node[i]);
        lengths[i] = q[i] * f->omega->horizon;
    }
    PDB_TRY(pdb_influence_values(f->omega, 1, NODES, lengths, values));
    p->sum = 0;
    for (int i = 0; i < NODES; i++) {
        p->sum += values[i] * whole_power(q[i], f->order) * (half * weight[i] / 1470);
        f->largest = fmax(f->largest, values[i]);
    }
    return PDBOND_OK;
}

/* Splits a panel until its parts agree with it, next to `scale`, and adds it to `sum`. */
static pdbond_status refine(integrand *f, panel whole, double scale, double *sum) {
    panel pending[MOST_PENDING] = {whole};
    double total = 0;
    for (int count = 1; count > 0;) {
        const panel p = pending[--count];
        const double cut = p.from + SPLIT * (p.to - p.from);
        panel left = {p.from, cut, 0}, right = {cut, p.to, 0};
        PDB_TRY(apply_rule(f, &left));
        PDB_TRY(apply_rule(f, &right));
        const double parts = left.sum + right.sum;
        if (fabs(parts - p.sum) <= PANEL_TOLERANCE * (scale + total + parts) + DBL_MIN ||
            p.to - p.from <= 4 * DBL_EPSILON * p.to) {
            total += parts;
            continue;
        }
        if (++f->splits > MOST_SPLITS || count + 2 > MOST_PENDING)
            return PDB_FAIL(PDBOND_ERROR_NOT_CONVERGED,
                            "function: too rough near length %g to integrate to 1e-10",
                            cut * f->omega->horizon);
        pending[count++] = left;
        pending[count++] = right;
    }
    *sum += total;
    return PDBOND_OK;
}

static pdbond_status integrate_octave(integrand *f, int octave, double outer_sum, double *sum) {
    const int count = octave < FINE_OCTAVES ? FINE_PANELS : 8;
    const double start = ldexp(0.5, -octave), width = start / count;
    panel panels[FINE_PANELS];
    double scale = outer_sum;
    for (int i = 0; i < count; i++) {
        panels[i] = (panel){start + i * width, start + (i + 1) * width, 0};
        PDB_TRY(apply_rule(f, &panels[i]));
        scale += panels[i].sum;
    }
    *sum = 0;
    for (int i = 0; i < count; i++)
        PDB_TRY(refine(f, panels[i], scale, sum));
    return PDBOND_OK;
}

/* Wynn's epsilon algorithm on every stride-th partial sum, for what the series still lacks. Column
 * 2m is exact for m geometric series; the first one whose last two entries agree is taken. */
static bool extrapolate(const double *octaves, int count, int stride, double total, double *rest) {
    double column[TERMS] = {0}, before[TERMS] = {0};
    for (int i = TERMS - 2, j = count; i >= 0; i--) {
        column[i] = column[i + 1];
        for (int k = 0; k < stride; k++)
            column[i] -= octaves[--j] / total;
    }
    for (int k = 1; k < TERMS - 1; k++) {
        const int length = TERMS - k;
        for (int i = 0; i < length; i++) {
            const double next = before[i + 1] + 1 / (column[i + 1] - column[i]);
            before[i] = column[i];
            column[i] = next;
        }
        before[length] = column[length];
        const double last = column[length - 1];
        if (k % 2 == 0 && isfinite(last) && last >= 0 &&
            fabs(last - column[length - 2]) <= LIMIT_TOLERANCE * (1 + last)) {
            *rest = last * total;
            return true;
        }
    }
    return false;
}

pdbond_status pdb_influence_integrate(const pdb_influence *omega, int32_t order, double *moment) {
    integrand f = {.omega = omega, .order = order};
    double octaves[MOST_OCTAVES], total = 0;
    int count = 0;
    bool room = true; /* to go further in without overflow or underflow */
    while (count < MOST_OCTAVES && room) {
        const double largest_before = f.largest;
        PDB_TRY(integrate_octave(&f, count, total, &octaves[count]));
        const double last = octaves[count++];
        total += last;
        if (count >= FEWEST_OCTAVES && last < 1e-18 * total && last <= octaves[count - 2])
            break;
        room = ldexp(omega->horizon, -count - 1) >= DBL_MIN &&
               (count < 2 || largest_before == 0 || f.largest / largest_before * f.largest < 1e306);
    }

    double rest = 0;
    const int stride = count / (TERMS + 3);
    const double last = octaves[count - 1];
    if (last > 1e-18 * total && !(stride > 0 && last < octaves[count - 2] * (1 - 1e-7) &&
                                  extrapolate(octaves, count, stride, total, &rest)))
        return PDB_FAIL(PDBOND_ERROR_NOT_CONVERGED,
                        "function: its moment of order %d diverges at 0, or converges too slowly",
                        order);
    *moment = total + rest;
    return PDBOND_OK;
}

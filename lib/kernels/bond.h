/* The arithmetic of a vector of bonds, for lattices and clouds alike.
 *
 * With k = c omega V / R, a bond's force density is k G y, where G = s / (1 + s) = 1 - (1 +
 * q)^-1/2. In a brittle solid nearly every q is small, and a short series gives G to the last digit
 * or two several times faster than a square root and a division. Each lane chooses by its own q.
 *
 * Under linear kinematics y is xi, and G = s = q / 2. */
#ifndef PDB_BOND_H
#define PDB_BOND_H

#include "kernels/vector.h"

typedef struct {
    vec y[3];
    vec q; /* 0 in lanes without an intact bond */
    vec inverse_square;
    bool linear;
} bonds;

/* A series in q for several vectors, a term of each in turn, so that no multiplication waits for
 * the last. A lane below the short limit leaves out the last three terms; `all_short` says that all
 * are. The highest power comes first. */
INLINE void sum_series(const double terms[7], int64_t count, bool all_short, const bonds *b,
                       vec *sums) {
    EACH(n, count)
        sums[n] = v_set(terms[all_short ? 3 : 0]);
    EACH(i, 6)
        EACH(n, count) {
            const vec q = b[n].q;
            if (i == 2 && !all_short)
                sums[n] = v_keep_at_least(v_abs(q), v_set(PDB_SHORT_SERIES_LIMIT), sums[n]);
            if (i > 2 || !all_short)
                sums[n] = v_fma(q, sums[n], v_set(terms[i + 1]));
        }
}

/* G / q. */
INLINE void series_of(int64_t count, bool all_short, const bonds *b, vec *sums) {
    static const double terms[] = {429.0 / 2048, -231.0 / 1024, 63.0 / 256, -35.0 / 128,
                                   5.0 / 16,     -3.0 / 8,      0.5};
    sum_series(terms, count, all_short, b, sums);
}

/* r / R. The floor keeps everything finite when two nodes meet; y, and so the force, is then 0. */
INLINE vec length_ratio(int d, const bonds *b) {
    return v_sqrt(v_max(v_dot(d, b->y, b->y) * b->inverse_square, v_set(0x1p-200)));
}

/* q / s. */
INLINE vec q_over_stretch(int d, const bonds *b) {
    if (b->linear)
        return v_set(2);
    return v_set(1) + length_ratio(d, b);
}

/* G / q for any q. */
INLINE vec factor_over_q(int d, const bonds *b) {
    if (b->linear)
        return v_set(0.5);
    vec series;
    series_of(1, false, b, &series);
    const unsigned large = v_at_least(v_abs(b->q), v_set(PDB_SERIES_LIMIT));
    if (!large)
        return series;
    const vec ratio = length_ratio(d, b);
    return v_select(large, v_set(1) / v_fma(ratio, ratio, ratio), series);
}

/* The lanes that have reached their critical stretch, tested on q = s (2 + s), or 2 s. */
INLINE unsigned past_threshold(const bonds *b, vec critical) {
    const vec q = b->q, s = v_abs(critical) * v_set(PDB_BREAK_SLACK);
    if (b->linear)
        return v_at_least(q, s + s) | (v_at_least(v_set(0), critical) & v_at_least(-q, s + s));
    const unsigned compressible = v_at_least(v_set(0), critical) & v_at_least(v_set(1), s);
    return v_at_least(q, s * (v_set(2) + s)) | (compressible & v_at_least(s * (s - v_set(2)), q));
}

/* Other threads may meet the same bonds where ranges adjoin. */
INLINE void note_marks(uint64_t *set, unsigned char *flags, int64_t slot, int64_t entry,
                       unsigned lanes) {
    __atomic_fetch_or(&set[entry >> 6], (uint64_t)lanes << (entry & 63), __ATOMIC_RELAXED);
    __atomic_store_n(&flags[slot >> 6], 1, __ATOMIC_RELAXED);
}

INLINE void note_breaks(const pdb_sweep *sweep, int64_t slot, int64_t entry, unsigned lanes) {
    note_marks(sweep->breaking, sweep->group_breaks, slot, entry, lanes);
}

/* False only if no s / s_crit is above `largest`: s is below q / 2, and |s| below |q|. */
INLINE bool may_exceed(vec q, vec critical, vec largest) {
    const vec bound = v_select(v_at_least(v_set(0), critical), v_abs(q), q * v_set(0.5 + 1e-9));
    return ALL_LANES & ~v_at_least(largest * v_min(v_abs(critical), v_set(0x1p100)), bound);
}

INLINE vec threshold_ratio(int d, const bonds *b, vec critical) {
    const vec ratio = b->q / (q_over_stretch(d, b) * critical);
    return v_select(v_at_least(v_set(0), critical), v_abs(ratio), ratio);
}

/* Turns y into the diagonal or the shear components of the symmetric part of y z. */
INLINE void outer(int d, bool diagonal, vec y[3], const vec z[3]) {
    vec product[3];
    EACH(a, d) {
        const int64_t next = a + 1 < d ? a + 1 : 0;
        if (diagonal)
            product[a] = y[a] * z[a];
        else
            product[a] = v_set(0.5) * (y[a] * z[next] + y[next] * z[a]);
    }
    EACH(a, d)
        y[a] = product[a];
}

/* For the passes other than force. A bond adds the result times b->y, which this replaces. Its k is
 * 0 unless it is intact. For the tangent, `second` is the difference of `direction` between its
 * ends; for the stress, that of their present positions. */
INLINE vec measure(int d, pdb_pass pass, bonds *b, vec k, const vec second[3]) {
    if (pass == PDB_PASS_ENERGY) {
        const vec sum = q_over_stretch(d, b);
        EACH(a, d)
            b->y[a] = v_set(a == 0);
        return k * (b->q * b->q) / (v_set(4) * (sum * sum) * b->inverse_square);
    }
    if (pdb_is_stiffness_pass(pass)) {
        outer(d, pass == PDB_PASS_STIFFNESS_DIAGONAL, b->y, b->y);
        return k * b->inverse_square;
    }
    const vec factor =
        v_either(b->linear && pass == PDB_PASS_TANGENT, v_set(0), b->q * factor_over_q(d, b));
    if (pass == PDB_PASS_TANGENT) {
        const vec inverse_ratio = v_set(1) - factor;
        const vec along = v_dot(d, b->y, second) * b->inverse_square *
                          (inverse_ratio * inverse_ratio * inverse_ratio);
        EACH(a, d)
            b->y[a] = v_fma(along, b->y[a], factor * second[a]);
        return k;
    }
    outer(d, pass == PDB_PASS_STRESS_DIAGONAL, b->y, second);
    return v_set(0.5) * k * factor;
}

/* The far end subtracts what a bond adds, times this. */
INLINE double far_sign(pdb_pass pass) {
    return pdb_is_force_pass(pass) || pass == PDB_PASS_TANGENT ? 1 : -1;
}

#endif

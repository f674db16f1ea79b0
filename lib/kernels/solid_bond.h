/* The solid law for a vector of bonds, on lattices and in clouds alike. solid_sweep.h states it.
 *
 * Nearly all bonds are elastic and far from any threshold. A sweep hands the others to
 * take_care(), whose arithmetic has the same bits for those that turn out to be ordinary. */
#ifndef PDB_KERNEL_SOLID_BOND_H
#define PDB_KERNEL_SOLID_BOND_H

#include "kernels/cloud.h"
#include "kernels/softening.h"
#include "kernels/strip.h"

/* Where a vector of bonds is stored. */
typedef struct {
    int64_t slot;
    int64_t index, step;   /* of the offset; in a cloud, the first is the entry */
    const int32_t *others; /* NULL on a lattice */
} place;

typedef struct {
    vec stretch, mean; /* e, and the term of the mean stretches; 0 unless intact */
    vec inverse;       /* R / r */
    vec force;         /* over c omega */
    vec integrity;
    vec slope;  /* of the force by e, if the mean stays */
    vec pull;   /* force times inverse, in fewer operations, since a step needs only this */
    vec factor; /* G / q, as in bond.h */
} strained;

INLINE int64_t entry_of(const pdb_sweep *s, place at) {
    return at.others ? at.index : pdb_lattice_entry(s->layout, at.slot, at.index);
}

INLINE vec sum_of_ends(bool lattice, const double *values, place at) {
    if (lattice)
        return v_load(values + at.slot) + v_load(values + at.slot + at.step);
    return v_set(values[at.slot]) + values_at(values, at.others);
}

/* The lanes that have an end in a set of slots. */
INLINE unsigned touching(const uint64_t *set, place at) {
    return at.others ? cloud_touching(set, at.slot, at.others)
                     : lattice_touching(set, at.slot, at.slot + at.step);
}

INLINE vec critical_at(const pdb_sweep *s, const pdb_bond_constants *constants, place at,
                       vec inverse_square) {
    return at.others ? cloud_critical(s->layout, constants, at.slot, at.index, inverse_square)
                     : lattice_critical(s->layout, constants, at.slot, at.index);
}

/* A bond in a no-fail zone stays elastic. */
INLINE curve curve_at(const pdb_sweep *s, place at) {
    const pdb_bond_constants *material = s->solid.material;
    const pdb_table *limit = &material->limit;
    curve c = curve_of(v_load(at.others ? limit->values + (at.index & material->limit_mask)
                                        : table_lanes(limit, s->layout->offset_count, at.slot) +
                                              at.index * PDB_BLOCK));
    c.lanes &= ~touching(s->no_fail, at);
    return c;
}

INLINE void strain_by_series(int64_t count, bool all_short, const bonds *b, strained *t) {
    static const double stretch_over_q[] = {33.0 / 2048, -21.0 / 1024, 7.0 / 256, -5.0 / 128,
                                            1.0 / 16,    -1.0 / 8,     0.5};
    vec factor[MAX_FLIGHT], stretch[MAX_FLIGHT];
    series_of(count, all_short, b, factor);
    sum_series(stretch_over_q, count, all_short, b, stretch);
    EACH(n, count) {
        t[n].factor = factor[n];
        t[n].stretch = stretch[n] * b[n].q;
        t[n].inverse = v_fnma(factor[n], b[n].q, v_set(1));
    }
}

/* s, G / q and R / r from q, which must be 0 in lanes without an intact bond. Returns the largest
 * |q| of each lane. */
INLINE vec strain_bonds(int d, bool linear, int64_t count, const bonds *b, strained *t) {
    vec peak = v_abs(b[0].q);
    EACH(n, count - 1)
        peak = v_max(peak, v_abs(b[n + 1].q));
    if (linear) {
        EACH(n, count)
            t[n] = (strained){
                .stretch = v_set(0.5) * b[n].q, .inverse = v_set(1), .factor = v_set(0.5)};
        return peak;
    }
    if (!RARELY(v_at_least(peak, v_set(PDB_SHORT_SERIES_LIMIT)))) {
        strain_by_series(count, true, b, t);
        return peak;
    }
    strain_by_series(count, false, b, t);
    if (RARELY(v_at_least(peak, v_set(PDB_SERIES_LIMIT))))
        EACH(n, count) {
            const unsigned large = v_at_least(v_abs(b[n].q), v_set(PDB_SERIES_LIMIT));
            const vec ratio = length_ratio(d, &b[n]);
            t[n].factor = v_select(large, v_set(1) / v_fma(ratio, ratio, ratio), t[n].factor);
            t[n].inverse = v_select(large, v_set(1) / ratio, t[n].inverse);
            t[n].stretch = v_select(large, b[n].q / (v_set(1) + ratio), t[n].stretch);
        }
    return peak;
}

/* Completes `t` as for elastic bonds. It returns what to screen them by: the larger of |e| and
 * |force|, with q / 2 in place of s. Without heat and means that is left to the peak of |q|.
 * `swelling` is as in pdb_offset. */
INLINE vec shift_bonds(bool lattice, bool heated, bool with_mean, const pdb_sweep *s, place at,
                       double swelling, unsigned lanes, const bonds *b, strained *t) {
    vec thermal = v_set(0), size = v_set(0);
    t->mean = v_set(0);
    t->integrity = t->slope = v_keep(lanes, v_set(1));
    if (heated) {
        thermal = v_keep(lanes, sum_of_ends(lattice, s->solid.half_thermal, at) * v_set(swelling));
        t->stretch -= thermal;
        size = v_abs(v_fnma(b->q, v_set(0.5), thermal));
    }
    t->force = t->stretch;
    if (with_mean) {
        t->mean = v_keep(lanes, sum_of_ends(lattice, s->solid.half_mean, at));
        t->force += t->mean;
        const vec shift = v_either(heated, t->mean - thermal, t->mean);
        const vec of_force = v_abs(v_fma(b->q, v_set(0.5), shift));
        size = v_either(heated, v_max(size, of_force), of_force);
        t->pull = v_fma(t->factor, v_either(b->linear, b->q, v_fnma(shift, b->q, b->q)), shift);
    } else if (heated) {
        t->pull = v_fma(t->factor, v_either(b->linear, b->q, v_fma(thermal, b->q, b->q)), -thermal);
    } else {
        t->pull = t->factor * b->q;
    }
    return size;
}

/* Whether a bond may have an |e| or a |force| of `least`, given the largest results of the two
 * functions above. s differs from q / 2 by s^2 / 2, and |s| is below |q|. */
INLINE bool may_reach(bool heated, bool with_mean, vec peak, vec size, vec least) {
    const vec half = v_set(0.5) * peak;
    return v_at_least(
        v_fma(half, peak, v_either(heated, size, v_either(with_mean, v_max(size, half), half))),
        least);
}

/* The part of the force that is not the mean's. */
INLINE vec own_force(const strained *t) {
    return v_select(v_at_least(t->stretch, v_set(0)), t->integrity * t->stretch, t->stretch);
}

INLINE vec stored_integrity(const pdb_sweep *s, place at) {
    const pdb_softened *softened = s->solid.softened;
    const int64_t entry = entry_of(s, at);
    return v_load(softened->rows[softened->row_of[entry >> 3]] + (entry & (PDB_BLOCK - 1)));
}

/* Lowers the integrity to where the stretch takes it, and returns the lanes in which it fell. */
INLINE unsigned soften(const curve *c, vec critical, strained *t) {
    const vec stretch = t->stretch / v_abs(critical);
    const unsigned past = c->lanes & ~v_at_least(c->limit, stretch);
    if (!past)
        return 0;
    vec slope;
    const vec integrity = integrity_at(c, stretch, &slope), before = t->integrity;
    const unsigned loading = past & v_at_least(before, integrity);
    t->integrity = v_select(loading, integrity, before);
    t->slope = v_select(loading, slope, t->slope);
    return loading & ~v_at_least(integrity, before);
}

/* What the criterion compares with the critical stretch. Under the energy criterion it is the
 * stretch at which the bond alone would have the same f s. */
INLINE vec tested_stretch(const pdb_sweep *s, place at, const strained *t) {
    if (!s->solid.by_energy || s->constants != s->solid.material)
        return t->stretch;
    const vec root = v_sqrt(v_max(t->stretch * (t->stretch + t->integrity * t->mean), v_set(0)));
    return v_select(touching(s->solid.by_energy, at),
                    v_select(v_at_least(t->stretch, v_set(0)), root, -root), t->stretch);
}

/* A bond breaks at 1. One that softens gets there in tension when its force ends. */
INLINE vec failure_ratio(const pdb_sweep *s, place at, const curve *c, vec critical,
                         const strained *t) {
    const vec size = v_max(v_abs(critical), v_set(0x1p-500)),
              ratio = tested_stretch(s, at, t) / size;
    return v_select(c->lanes & v_at_least(t->stretch, v_set(0)),
                    t->stretch / (size * (c->limit + c->length)),
                    v_select(v_at_least(v_set(0), critical), v_abs(ratio), ratio));
}

/* Bonds that soften are not marked here: they break when their softening is committed. */
INLINE unsigned test_solid(const pdb_sweep *s, place at, const curve *c, vec critical,
                           unsigned lanes, const strained *t) {
    const vec tested = tested_stretch(s, at, t), size = v_abs(critical) * v_set(PDB_BREAK_SLACK);
    const unsigned soft = s->constants == s->solid.material ? c->lanes : 0;
    lanes &= (v_at_least(tested, size) & ~soft) |
             (v_at_least(v_set(0), critical) & v_at_least(-tested, size));
    lanes &= lanes ? ~touching(s->no_fail, at) : 0;
    if (lanes)
        note_breaks(s, at.slot, entry_of(s, at), lanes);
    return lanes;
}

/* The full law, for bonds that have softened or, if `suspect`, may be past a threshold. It softens
 * and tests them, corrects `t`, and raises `largest` to what the sweep returns. */
NOINLINE void take_care(const pdb_sweep *s, const place *where, unsigned lanes, bool suspect,
                        vec inverse_square, strained *t, vec *largest) {
    const pdb_solid_sweep *solid = &s->solid;
    const place at = *where;
    curve c = {0};
    vec critical = v_set(0);
    if (solid->softened)
        t->integrity = t->slope = v_keep(lanes, stored_integrity(s, at));
    if (suspect && solid->softened)
        c = curve_at(s, at);
    if (suspect)
        critical = critical_at(s, solid->material, at, inverse_square);
    if (solid->softens && c.lanes) {
        const vec before = t->integrity;
        const unsigned fell = soften(&c, critical, t);
        /* A host's rule leaves spent bonds unbroken, and may have been removed since. */
        const unsigned marked = fell | (lanes & c.lanes & v_at_least(v_set(0), before));
        if (marked && pdb_is_force_pass(s->pass)) {
            note_marks(solid->softening, solid->group_softens, at.slot, entry_of(s, at), marked);
            *largest = v_max(before - t->integrity, *largest);
        }
    }
    if (suspect && s->pass == PDB_PASS_BREAK) {
        if (s->constants != solid->material)
            critical = critical_at(s, s->constants, at, inverse_square);
        lanes &= ~test_solid(s, at, &c, critical, lanes, t);
    } else if (suspect && s->pass == PDB_PASS_ENERGY) {
        if (!c.lanes)
            c = curve_of(v_set(1));
        *largest =
            v_max(v_keep(lanes & ~touching(s->no_fail, at), failure_ratio(s, at, &c, critical, t)),
                  *largest);
    }
    t->slope = v_select(v_at_least(t->stretch, v_set(0)), t->slope, v_set(1));
    t->force = v_keep(lanes, own_force(t) + t->integrity * t->mean);
    t->pull = v_select(lanes & v_at_least(t->integrity, v_set(1)), t->pull, t->force * t->inverse);
}

/* Calls take_care() on copies, so that the caller's own values can stay in registers. */
INLINE void care_for(const pdb_sweep *s, place at, unsigned lanes, bool suspect, const bonds *b,
                     strained *t, vec *largest) {
    strained copy = {
        .stretch = t->stretch, .mean = t->mean, .inverse = t->inverse, .pull = t->pull};
    copy.integrity = copy.slope = v_keep(lanes, v_set(1));
    take_care(s, &at, lanes, suspect, b->inverse_square, &copy, largest);
    t->force = copy.force;
    t->pull = copy.pull;
    t->integrity = copy.integrity;
    t->slope = copy.slope;
}

/* The least stretch at which this pass must look up a bond's thresholds. `tested` is the least
 * threshold that the sweep tests, which may be a rule's, and `own` the least of the body's. */
INLINE vec least_suspect(const pdb_sweep *s, double tested, double own, vec largest) {
    own = PDB_MIN(own, 0x1p100);
    double least = s->pass == PDB_PASS_BREAK    ? tested
                   : s->pass == PDB_PASS_ENERGY ? own * largest_lane(largest)
                                                : INFINITY;
    if (s->solid.softens)
        least = PDB_MIN(least, own * s->solid.material->least_limit);
    return v_set(least * (1 - 1e-9));
}

/* The passes that add up fewer values than there are axes. */
INLINE int solid_width(int d, pdb_pass pass) {
    return pass == PDB_PASS_ENERGY ? 1 : pdb_is_mean_pass(pass) ? 2 : d;
}

/* A bond adds the result times b->y, which this may replace. `second` is as for measure(). */
INLINE vec solid_terms(int d, bool lattice, pdb_pass pass, const pdb_sweep *s, place at, bonds *b,
                       vec k, vec square, const vec second[3], const strained *t) {
    if (pdb_is_force_pass(pass))
        return k * t->pull;
    if (pass == PDB_PASS_ENERGY) {
        b->y[0] = v_set(1);
        return v_set(0.25) * k * square * (own_force(t) * t->stretch);
    }
    if (pass == PDB_PASS_STRESS_DIAGONAL || pass == PDB_PASS_STRESS_SHEAR) {
        outer(d, pass == PDB_PASS_STRESS_DIAGONAL, b->y, second);
        return v_set(0.5) * k * t->pull;
    }
    const vec change = v_either(pass == PDB_PASS_MEAN, t->stretch,
                                v_dot(d, b->y, second) * b->inverse_square * t->inverse);
    if (pdb_is_mean_pass(pass)) {
        b->y[0] = change;
        b->y[1] = v_set(1);
        return k * square * t->integrity;
    }
    const vec across = v_either(s->linear, v_set(0), t->pull);
    vec along = (t->slope - across) * change;
    if (s->solid.half_mean_change)
        along += t->integrity * sum_of_ends(lattice, s->solid.half_mean_change, at);
    EACH(a, d)
        b->y[a] = v_fma(along * t->inverse, b->y[a], across * second[a]);
    return k;
}

#endif

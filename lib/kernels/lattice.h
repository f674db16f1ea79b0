/* The sweep over a lattice. Lanes are consecutive slots, so the neighbours at one offset are one
 * unaligned load. Offsets come by falling step: that way a slot receives from lower slots in rising
 * order, however many of them are handled at once.
 *
 * A lean loop takes the forces of ordinary bonds, several vectors at a time. It hands anything else
 * to a general routine, which does the same arithmetic on one vector. */
#ifndef PDB_KERNEL_LATTICE_H
#define PDB_KERNEL_LATTICE_H

#include "kernels/bond.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The lattice kernel reads sets of bonds byte by byte, lowest first."
#endif

enum { MAX_FLIGHT = 4 };

/* The vectors in flight, from `slot` on. Only [begin, end) may be written. */
typedef struct {
    const pdb_sweep *sweep;
    int64_t slot, begin, end;
    vec sum[MAX_FLIGHT][3], largest;
} strip;

INLINE const double *table_lanes(const pdb_table *table, int64_t offset_count, int64_t slot) {
    return table->values + table->row_of[slot >> 3] * offset_count * PDB_BLOCK + (slot & 7);
}

INLINE void stretch_lattice(int d, const pdb_offset *offset, const double *far, int64_t stride,
                            const vec near[3], unsigned lanes, bonds *b) {
    vec eta[3], sum[3];
    b->inverse_square = v_set(offset->inverse_square);
    EACH(a, d) {
        eta[a] = v_load(far + a * stride) - near[a];
        sum[a] = v_fma(eta[a], b->inverse_square, v_set(offset->slope[a]));
        b->y[a] = eta[a] + v_set(offset->xi[a]);
    }
    b->q = v_keep(lanes, v_dot(d, eta, sum));
}

INLINE void subtract_at(int d, double *out, int64_t stride, vec g, const vec y[3]) {
    EACH(a, d)
        v_store(out + a * stride, v_fnma(g, y[a], v_load(out + a * stride)));
}

INLINE void subtract_within(int d, const strip *t, int64_t far, vec g, const vec y[3]) {
    double *out = t->sweep->out + far;
    const int64_t stride = t->sweep->stride;
    if (far >= t->begin && far + WIDTH <= t->end) {
        subtract_at(d, out, stride, g, y);
    } else if (far + WIDTH > t->begin && far < t->end) {
        double lanes[4][WIDTH];
        v_store(lanes[3], g);
        EACH(a, d)
            v_store(lanes[a], y[a]);
        for (int64_t i = PDB_MAX(t->begin - far, 0); i < PDB_MIN(t->end - far, WIDTH); i++)
            EACH(a, d)
                out[a * stride + i] = fma(-lanes[3][i], lanes[a][i], out[a * stride + i]);
    }
}

INLINE unsigned may_fail(const pdb_sweep *s, int64_t slot, int64_t far) {
    return (unsigned)~(pdb_bits_from(s->no_fail, slot) | pdb_bits_from(s->no_fail, far));
}

/* The general routine: offset k of the strip's vector n, in any pass. */
INLINE void visit_vector(int d, strip *t, int64_t n, int64_t k) {
    const pdb_sweep *s = t->sweep;
    const int64_t count = s->layout->offset_count, slot = t->slot + n * WIDTH;
    const int64_t word = (slot >> 6) * count + k, far = slot + s->layout->offsets[k].step;
    const unsigned lanes = (unsigned)(s->intact[word] >> (slot & 63)) & ALL_LANES;
    if (!lanes)
        return;
    bonds b;
    vec near[3], second[3] = {0}, g;
    EACH(a, d)
        near[a] = v_load(s->u + a * s->stride + slot);
    stretch_lattice(d, &s->layout->offsets[k], s->u + far, s->stride, near, lanes, &b);
    const vec stiffness = v_load(table_lanes(&s->law->stiffness, count, slot) + k * PDB_BLOCK);
    const vec critical = v_load(table_lanes(&s->law->critical, count, slot) + k * PDB_BLOCK);

    if (s->pass <= PDB_PASS_FORCE) {
        unsigned broken = s->pass == PDB_PASS_BREAK ? past_threshold(b.q, critical) : 0;
        if (broken && (broken &= may_fail(s, slot, far))) {
            note_breaks(s, slot, word * PDB_GROUP + (slot & 63), broken);
            b.q = v_keep(~broken, b.q);
        }
        g = factor_over_q(d, &b) * (stiffness * b.q);
    } else {
        if (s->pass == PDB_PASS_TANGENT)
            EACH(a, d) {
                const double *direction = s->direction + a * s->stride;
                second[a] = v_load(direction + far) - v_load(direction + slot);
            }
        else
            EACH(a, d) { /* only centroid quadrature has a bond that does not end at its node */
                const pdb_offset *offset = &s->layout->offsets[k];
                second[a] =
                    b.y[a] + v_set(offset->cells[a] * s->layout->grid->spacing[a] - offset->xi[a]);
            }
        if (s->pass == PDB_PASS_ENERGY && may_exceed(b.q, critical, t->largest)) {
            const vec ratio = threshold_ratio(d, &b, critical);
            t->largest = v_max(v_keep(may_fail(s, slot, far), ratio), t->largest);
        }
        g = measure(d, s->pass, &b, v_keep(lanes, stiffness), second);
    }
    EACH(a, d)
        t->sum[n][a] = v_fma(g, b.y[a], t->sum[n][a]);
    subtract_within(d, t, far, g * v_set(far_sign(s->pass)), b.y);
}

/* The lean loop, over offsets [k, last), whose far ends are all in the range if `within` and all
 * beyond it if not. It returns the first offset that needs the general routine, or `last`. */
INLINE int64_t visit_ordinary(int d, int64_t flight, bool within, strip *t, int64_t k,
                              int64_t last) {
    const pdb_sweep *s = t->sweep;
    const int64_t count = s->layout->offset_count, stride = s->stride, slot = t->slot;
    const pdb_offset *offset = s->layout->offsets + k;
    const unsigned char *intact = (const unsigned char *)(s->intact + (slot >> 6) * count);
    const double *bound = s->law->bound.values + s->law->bound.row_of[slot >> 6] * count;
    const double *u = s->u + slot, *stiffness[MAX_FLIGHT];
    double *out = s->out + slot;
    vec near[MAX_FLIGHT][3], sum[MAX_FLIGHT][3];
    const int64_t span = flight * WIDTH;
    intact += (slot & 63) >> 3;
    EACH(n, flight) {
        stiffness[n] = n * WIDTH % PDB_BLOCK
                           ? stiffness[n - 1] + WIDTH
                           : table_lanes(&s->law->stiffness, count, slot + n * WIDTH);
        EACH(a, d) {
            near[n][a] = v_load(u + a * stride + n * WIDTH);
            sum[n][a] = t->sum[n][a];
        }
    }

    for (; k < last; k++, offset++) {
        uint32_t any = 0;
        memcpy(&any, intact + 8 * k, (size_t)(span + 7) / 8);
        if (RARELY(!any))
            continue;
        const double *far = opaque(u + offset->step);
        bonds b[MAX_FLIGHT];
        EACH(n, flight) {
            const unsigned lanes =
                WIDTH == 8 ? intact[8 * k + n] : any >> ((span < 8 ? slot & 7 : 0) + n * WIDTH);
            stretch_lattice(d, offset, far + n * WIDTH, stride, near[n], lanes, &b[n]);
        }
        vec peak = flight > 1 ? v_max_abs(b[0].q, b[1].q) : v_abs(b[0].q);
        if (flight > 2)
            peak = v_max(peak, v_max_abs(b[2].q, b[3].q));
        if (RARELY(v_at_least(peak, v_set(bound[k]))))
            break;
        double *to = (double *)opaque(out + offset->step);
        vec g[MAX_FLIGHT];
        EACH(n, flight)
            g[n] = series_over_q(b[n].q) * (v_load(stiffness[n] + k * PDB_BLOCK) * b[n].q);
        EACH(n, flight) {
            EACH(a, d)
                sum[n][a] = v_fma(g[n], b[n].y[a], sum[n][a]);
            if (within)
                subtract_at(d, to + n * WIDTH, stride, g[n], b[n].y);
        }
    }
    EACH(n, flight)
        EACH(a, d)
            t->sum[n][a] = sum[n][a];
    return k;
}

/* The routines above, as functions of their own, so that each gets the registers to itself. */
typedef struct {
    void (*general)(strip *t, int64_t flight, int64_t k, int64_t last);
    int64_t (*within)(strip *t, int64_t k, int64_t last);
    int64_t (*beyond)(strip *t, int64_t k, int64_t last);
} routines;

#define ROUTINES(d, in_flight)                                                                     \
    NOINLINE void general_##d(strip *t, int64_t flight, int64_t k, int64_t last) {                 \
        for (; k < last; k++)                                                                      \
            for (int64_t n = 0; n < flight; n++)                                                   \
                visit_vector(d, t, n, k);                                                          \
    }                                                                                              \
    NOINLINE int64_t within_##d(strip *t, int64_t k, int64_t last) {                               \
        return visit_ordinary(d, in_flight, true, t, k, last);                                     \
    }                                                                                              \
    NOINLINE int64_t beyond_##d(strip *t, int64_t k, int64_t last) {                               \
        return visit_ordinary(d, in_flight, false, t, k, last);                                    \
    }

ROUTINES(2, FLIGHT_2D)
ROUTINES(3, FLIGHT_3D)

/* The first offset from k on whose step is below a limit. */
INLINE int64_t first_below(const pdb_layout *layout, int64_t k, int64_t limit) {
    if (limit <= 1)
        return layout->offset_count;
    while (k < layout->offset_count && layout->offsets[k].step >= limit)
        k++;
    return k;
}

INLINE void visit_forces(const routines *use, int64_t flight, bool within, strip *t, int64_t k,
                         int64_t last) {
    for (; k < last && (k = (within ? use->within : use->beyond)(t, k, last)) < last; k++)
        use->general(t, flight, k, k + 1);
}

INLINE void sweep_strip(int d, int64_t flight, bool force, strip *t) {
    const routines use = d == 2 ? (routines){general_2, within_2, beyond_2}
                                : (routines){general_3, within_3, beyond_3};
    const pdb_sweep *s = t->sweep;
    const int64_t span = flight * WIDTH, to_begin = t->begin - t->slot, to_end = t->end - t->slot;
    EACH(n, flight)
        EACH(a, d)
            t->sum[n][a] = v_set(0);
    if (force) {
        /* The far ends lie beyond the range, across its end, in it, across its beginning. */
        const int64_t across_end = first_below(s->layout, 0, to_end);
        const int64_t inside = first_below(s->layout, across_end, to_end - span + 1);
        const int64_t across_begin = first_below(s->layout, inside, to_begin);
        const int64_t before = first_below(s->layout, across_begin, to_begin - span + 1);
        if (to_begin <= 0)
            visit_forces(&use, flight, false, t, 0, across_end);
        if (across_end < inside)
            use.general(t, flight, across_end, inside);
        visit_forces(&use, flight, true, t, inside, across_begin);
        if (across_begin < before)
            use.general(t, flight, across_begin, before);
    } else {
        use.general(t, flight, 0, first_below(s->layout, 0, to_begin - span + 1));
    }
    if (to_begin <= 0)
        EACH(n, flight)
            EACH(a, d) {
                double *to = s->out + a * s->stride + t->slot + n * WIDTH;
                v_store(to, v_load(to) + t->sum[n][a]);
            }
}

INLINE double sweep_lattice(int d, bool force, const pdb_sweep *s, int64_t from, int64_t to,
                            int64_t begin, int64_t end) {
    const int64_t flight = d == 2 ? FLIGHT_2D : FLIGHT_3D;
    strip t = {.sweep = s, .begin = begin, .end = end};
    for (t.slot = from; t.slot < to; t.slot += flight * WIDTH)
        sweep_strip(d, flight, force, &t);
    return largest_lane(t.largest);
}

#endif

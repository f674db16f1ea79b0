/* The sweep over a lattice. Lanes are consecutive slots, so the neighbours at one offset are one
 * unaligned load. Offsets come by falling step: that way a slot receives from lower slots in rising
 * order, however many of them are handled at once. */
#ifndef PDB_KERNEL_LATTICE_H
#define PDB_KERNEL_LATTICE_H

#include "kernels/bond.h"

enum { MAX_FLIGHT = 4 };

/* The vectors in flight, from `slot` on. */
typedef struct {
    int64_t slot, word; /* the word of the first offset, in a set of bonds */
    const double *stiffness[MAX_FLIGHT];
    vec u[MAX_FLIGHT][3], sum[MAX_FLIGHT][3];
} strip;

INLINE const double *table_lanes(const pdb_table *table, int64_t offset_count, int64_t slot) {
    return table->values + table->row_of[slot >> 3] * offset_count * PDB_BLOCK + (slot & 7);
}

INLINE vec lattice_critical(const pdb_sweep *s, int64_t slot, int64_t k) {
    return v_load(table_lanes(&s->law->critical, s->layout->offset_count, slot) + k * PDB_BLOCK);
}

INLINE unsigned may_fail(const pdb_sweep *s, int64_t slot, int64_t step) {
    return (unsigned)~(pdb_bits_from(s->no_fail, slot) | pdb_bits_from(s->no_fail, slot + step));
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

/* The force factor of bonds that may be breaking, or stretched beyond the series. */
INLINE vec careful_lattice(int d, const pdb_sweep *s, const strip *t, int64_t n, int64_t k,
                           bonds *b) {
    const int64_t slot = t->slot + n * WIDTH;
    unsigned broken = past_threshold(b->q, lattice_critical(s, slot, k));
    if (broken && s->pass == PDB_PASS_BREAK) {
        broken &= may_fail(s, slot, s->layout->offsets[k].step);
        if (broken)
            note_breaks(s, slot, (t->word + k) * PDB_GROUP + (slot & 63), broken);
        b->q = v_keep(~broken, b->q);
    }
    return factor_over_q(d, b);
}

INLINE vec measure_lattice(int d, const pdb_sweep *s, const strip *t, int64_t n, int64_t k,
                           unsigned lanes, bonds *b, vec *largest) {
    const int64_t slot = t->slot + n * WIDTH, step = s->layout->offsets[k].step;
    vec change[3] = {0};
    if (s->pass == PDB_PASS_TANGENT)
        EACH(a, d) {
            const double *near = s->direction + a * s->stride + slot;
            change[a] = v_load(near + step) - v_load(near);
        }
    if (s->pass == PDB_PASS_ENERGY) {
        const vec ratio = threshold_ratio(d, b, lattice_critical(s, slot, k));
        *largest = v_max(v_keep(may_fail(s, slot, step), ratio), *largest);
    }
    return measure(d, s->pass, b, v_keep(lanes, v_load(t->stiffness[n] + k * PDB_BLOCK)), change);
}

INLINE void subtract_at(int d, double *out, int64_t stride, vec g, const vec y[3]) {
    EACH(a, d)
        v_store(out + a * stride, v_fnma(g, y[a], v_load(out + a * stride)));
}

/* The same, for only those slots from `far` on that are in [begin, end). */
INLINE void subtract_within(int d, double *out, int64_t stride, vec g, const vec y[3], int64_t far,
                            int64_t begin, int64_t end) {
    if (far >= begin && far + WIDTH <= end) {
        subtract_at(d, out + far, stride, g, y);
    } else if (far + WIDTH > begin && far < end) {
        double lanes[4][WIDTH];
        v_store(lanes[3], g);
        EACH(a, d)
            v_store(lanes[a], y[a]);
        for (int64_t lane = PDB_MAX(begin - far, 0); lane < PDB_MIN(end - far, WIDTH); lane++)
            EACH(a, d) {
                double *to = out + a * stride + far + lane;
                *to = fma(-lanes[3][lane], lanes[a][lane], *to);
            }
    }
}

INLINE void sweep_strip(int d, int64_t flight, bool force, const pdb_sweep *s, int64_t slot,
                        int64_t begin, int64_t end, vec *largest) {
    const int64_t count = s->layout->offset_count, stride = s->stride, span = flight * WIDTH;
    const pdb_offset *offsets = s->layout->offsets;
    const double *bound = s->law->bound.values + s->law->bound.row_of[slot >> 6] * count;
    const double *u = s->u;
    double *out = s->out;
    strip t = {.slot = slot, .word = (slot >> 6) * count};
    const uint64_t *intact = s->intact + t.word;
    EACH(n, flight) {
        t.stiffness[n] = table_lanes(&s->law->stiffness, count, slot + n * WIDTH);
        EACH(a, d)
            t.u[n][a] = v_load(u + a * stride + slot + n * WIDTH);
    }

    for (int64_t k = 0; k < count && slot + span + offsets[k].step > begin; k++) {
        const uint64_t lanes = intact[k] >> (slot & 63) & (UINT64_MAX >> (64 - span));
        if (!lanes)
            continue;
        const int64_t far = slot + offsets[k].step;
        bonds b[MAX_FLIGHT];
        vec g[MAX_FLIGHT];
        EACH(n, flight) {
            stretch_lattice(d, &offsets[k], u + far + n * WIDTH, stride, t.u[n],
                            (unsigned)(lanes >> n * WIDTH), &b[n]);
        }
        if (force) {
            vec peak = flight > 1 ? v_max_abs(b[1].q, v_abs(b[0].q)) : v_abs(b[0].q);
            EACH(n, flight - 2)
                peak = v_max_abs(b[n + 2].q, peak);
            if (RARELY(v_at_least(peak, v_set(bound[k])))) {
                EACH(n, flight)
                    g[n] = careful_lattice(d, s, &t, n, k, &b[n]);
            } else {
                EACH(n, flight)
                    g[n] = series_over_q(b[n].q);
            }
            EACH(n, flight)
                g[n] *= v_load(t.stiffness[n] + k * PDB_BLOCK) * b[n].q;
        } else {
            g[0] = measure_lattice(d, s, &t, 0, k, (unsigned)lanes, &b[0], largest);
        }

        EACH(n, flight)
            EACH(a, d)
                t.sum[n][a] = v_fma(g[n], b[n].y[a], t.sum[n][a]);
        if (!force)
            g[0] *= v_set(far_sign(s->pass));
        if (RARELY((uint64_t)(far - begin) > (uint64_t)(end - begin - span))) {
            EACH(n, flight) {
                subtract_within(d, out, stride, g[n], b[n].y, far + n * WIDTH, begin, end);
            }
        } else {
            EACH(n, flight)
                subtract_at(d, out + far + n * WIDTH, stride, g[n], b[n].y);
        }
    }

    if (slot >= begin)
        EACH(n, flight)
            EACH(a, d) {
                double *to = out + a * stride + slot + n * WIDTH;
                v_store(to, v_load(to) + t.sum[n][a]);
            }
}

INLINE double sweep_lattice(int d, bool force, const pdb_sweep *s, int64_t from, int64_t to,
                            int64_t begin, int64_t end) {
    const int64_t flight = !force ? 1 : d == 2 ? FLIGHT_2D : FLIGHT_3D;
    vec largest = v_set(0);
    for (int64_t slot = from; slot < to; slot += flight * WIDTH)
        sweep_strip(d, flight, force, s, slot, begin, end, &largest);
    return largest_lane(largest);
}

#endif

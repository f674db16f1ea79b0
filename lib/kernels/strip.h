/* What the sweeps over a lattice have in common. A strip is a few vectors of consecutive slots, so
 * its neighbours at one offset are unaligned loads. */
#ifndef PDB_KERNEL_STRIP_H
#define PDB_KERNEL_STRIP_H

#include "kernels/bond.h"

#include <math.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The lattice kernel reads sets of bonds byte by byte, lowest first."
#endif

enum { MAX_FLIGHT = 4 };
_Static_assert(MAX_FLIGHT *WIDTH <= PDB_WIDEST_STRIP, "the order of offsets suits every strip");

INLINE const double *table_lanes(const pdb_table *table, int64_t entries, int64_t slot) {
    return table->values + table->row_of[slot >> 3] * entries * PDB_BLOCK + (slot & 7);
}

/* A row that will be needed next. If the rows vary they outgrow the cache, and the offsets come in
 * an order that the processor does not foresee. */
INLINE const double *coming_stiffness(const pdb_sweep *s, int64_t slot) {
    return table_lanes(&s->constants->stiffness, s->layout->offset_count,
                       PDB_MIN(slot, s->layout->slot_count - PDB_BLOCK));
}

/* The bonds of a set that a slot's block stores: a byte for each offset, eight bytes apart. */
INLINE const unsigned char *lattice_bytes(const uint64_t *set, int64_t offset_count, int64_t slot) {
    return (const unsigned char *)(set + (slot >> 6) * offset_count) + ((slot & 63) >> 3);
}

INLINE const double *bounds_of(const pdb_sweep *s, int64_t slot) {
    const pdb_table *bound = &s->constants->bound;
    return bound->values + bound->row_of[slot >> 6] * s->layout->offset_count;
}

INLINE vec lattice_critical(const pdb_layout *layout, const pdb_bond_constants *constants,
                            int64_t slot, int64_t k) {
    const double *strength = constants->node_strength;
    const vec critical =
        v_load(table_lanes(&constants->critical, layout->offset_count, slot) + k * PDB_BLOCK);
    if (!strength)
        return critical;
    return critical *
           v_min(v_load(strength + slot), v_load(strength + slot + layout->offsets[k].step));
}

/* For `count` consecutive vectors. It leaves q for the caller to mask. */
INLINE void stretch_lattice(int d, bool linear, int64_t count, const pdb_offset *offset,
                            const double *far, int64_t stride, vec near[][3], bonds *b) {
    const vec inverse_square = v_set(offset->inverse_square);
    EACH(a, 3) { /* up to d, clang would fail to unroll this in the scalar kernel */
        if (a >= d)
            continue;
        const vec slope = v_set(offset->slope[a]), xi = v_set(offset->xi[a]);
        EACH(n, count) {
            const vec eta = v_load(far + n * WIDTH) - near[n][a];
            const vec sum = v_either(linear, slope, v_fma(eta, inverse_square, slope));
            if (a == 0)
                b[n].q = eta * sum;
            else
                b[n].q = v_fma(eta, sum, b[n].q);
            b[n].y[a] = v_either(linear, xi, eta + xi);
            b[n].inverse_square = inverse_square;
            b[n].linear = linear;
        }
        if (a + 1 < d)
            far = opaque(far + stride);
    }
}

/* The `second` of measure(). Only under centroid quadrature does a bond not end at its node. */
INLINE void second_of_lattice(int d, pdb_pass pass, const pdb_sweep *s, int64_t slot,
                              const pdb_offset *offset, const bonds *b, vec second[3]) {
    if (pass == PDB_PASS_TANGENT || pass == PDB_PASS_MEAN_CHANGE)
        EACH(a, d)
            second[a] = v_load(s->direction + a * s->stride + slot + offset->step) -
                        v_load(s->direction + a * s->stride + slot);
    else if (pass == PDB_PASS_STRESS_DIAGONAL || pass == PDB_PASS_STRESS_SHEAR)
        EACH(a, d)
            second[a] =
                b->y[a] + v_set(offset->cells[a] * s->layout->grid->spacing[a] - offset->xi[a]);
}

INLINE void add_at(int d, int64_t count, double *out, int64_t stride, vec sum[][3]) {
    EACH(a, d)
        EACH(n, count) {
            double *to = out + a * stride + n * WIDTH;
            v_store(to, v_load(to) + sum[n][a]);
        }
}

INLINE void subtract_at(int d, int64_t count, double *out, int64_t stride, const vec *g,
                        const bonds *b) {
    EACH(a, d) {
        EACH(n, count)
            v_store(out + n * WIDTH, v_fnma(g[n], b[n].y[a], v_load(out + n * WIDTH)));
        if (a + 1 < d)
            out = (double *)opaque(out + stride);
    }
}

/* Subtracts g y at out + step, but only within out + [begin, end). */
INLINE void subtract_within(int d, int64_t count, double *out, int64_t stride, int64_t step,
                            int64_t begin, int64_t end, const vec *g, const bonds *b) {
    const int64_t span = count * WIDTH;
    if (!RARELY(step < begin || step + span > end)) {
        subtract_at(d, count, (double *)opaque(out + step), stride, g, b);
    } else if (step + span > begin && step < end) {
        double lanes[4][PDB_WIDEST_STRIP];
        EACH(n, count) {
            v_store(lanes[3] + n * WIDTH, g[n]);
            EACH(a, d)
                v_store(lanes[a] + n * WIDTH, b[n].y[a]);
        }
        for (int64_t i = PDB_MAX(begin - step, 0); i < PDB_MIN(end - step, span); i++)
            EACH(a, d)
                out[a * stride + step + i] =
                    fma(-lanes[3][i], lanes[a][i], out[a * stride + step + i]);
    }
}

/* The lanes that have an end in a set of slots, and other bits above them. */
INLINE unsigned lattice_touching(const uint64_t *set, int64_t slot, int64_t far) {
    return (unsigned)(pdb_bits_from(set, slot) | pdb_bits_from(set, far));
}

INLINE unsigned may_fail(const pdb_sweep *s, int64_t slot, int64_t far) {
    return ~lattice_touching(s->no_fail, slot, far);
}

/* Notes which of some lanes break, and returns them. */
INLINE unsigned test_lattice(const pdb_sweep *s, int64_t slot, int64_t k, unsigned lanes,
                             const bonds *b) {
    unsigned broken = lanes & past_threshold(b, lattice_critical(s->layout, s->constants, slot, k));
    broken &= broken ? may_fail(s, slot, slot + s->layout->offsets[k].step) : 0;
    if (broken)
        note_breaks(s, slot, pdb_lattice_entry(s->layout, slot, k), broken);
    return broken;
}

/* Asks for the state that the step will drift next, so that its trip from memory costs no time. */
INLINE void fetch_ahead(int d, const pdb_sweep *s, int64_t slot, int64_t end, int64_t span) {
    const int64_t ahead = slot + s->layout->reach + PDB_CHUNK;
    if (s->in_step && ahead < end && slot % PDB_BLOCK == 0)
        EACH(array, 3 * (int64_t)d)
            EACH(line, (span + 7) / 8)
                __builtin_prefetch(s->u + ahead + array * s->stride + 8 * line, 0, 2);
}

#endif

/* The sweep over a lattice, bond by bond: the forces under finite kinematics, and the other sums
 * under either.
 *
 * A lean loop takes the forces of bonds that hold, several vectors at a time. It hands anything
 * else to a general routine, which does the same arithmetic on one vector. */
#ifndef PDB_KERNEL_LATTICE_H
#define PDB_KERNEL_LATTICE_H

#include "kernels/strip.h"

/* The vectors in flight, from `slot` on. Only [begin, end) may be written. */
typedef struct {
    const pdb_sweep *sweep;
    int64_t slot, begin, end;
    double ordinary; /* a smaller |q| suits the short series and breaks nothing */
    vec sum[MAX_FLIGHT][3], largest;
} strip;

/* The general routine: some offsets of the strip's vector n, in any pass. */
INLINE void visit_vector(int d, pdb_pass pass, bool linear, strip *t, int64_t n,
                         const pdb_offset *offset, const pdb_offset *last) {
    const pdb_sweep *s = t->sweep;
    const int64_t count = s->layout->offset_count, stride = s->stride, slot = t->slot + n * WIDTH;
    const int64_t begin = t->begin - slot, end = t->end - slot;
    const uint64_t *intact = s->intact + (slot >> 6) * count;
    const double *u = s->u + slot, *stiffness = table_lanes(&s->constants->stiffness, count, slot);
    double *out = s->out + slot;
    const vec weakest =
        v_set(PDB_MIN(s->constants->least_critical, 0x1p100) *
              (s->constants->in_compression ? 1 : 2 - 1e-8)); /* as in may_exceed() */
    vec near[3], sum[3], largest = t->largest;
    EACH(a, d) {
        near[a] = v_load(u + a * stride);
        sum[a] = t->sum[n][a];
    }

    for (; offset < last; offset++) {
        const int64_t k = offset->index, step = offset->step;
        const unsigned lanes = (unsigned)(intact[k] >> (slot & 63)) & ALL_LANES;
        if (!lanes || step + WIDTH <= begin)
            continue;
        bonds b;
        vec second[3] = {0}, g = v_keep(lanes, v_load(stiffness + k * PDB_BLOCK));
        stretch_lattice(d, linear, 1, offset, u + step, stride, &near, &b);
        b.q = v_keep(lanes, b.q);
        if (pass == PDB_PASS_BREAK) {
            b.q = v_keep(~test_lattice(s, slot, k, lanes, &b), b.q);
        } else if (pass == PDB_PASS_ENERGY &&
                   RARELY(~v_at_least(largest * weakest, v_abs(b.q)) & ALL_LANES)) {
            const vec threshold = lattice_critical(s->layout, s->constants, slot, k);
            if (may_exceed(b.q, threshold, largest))
                largest =
                    v_max(v_keep(may_fail(s, slot, slot + step), threshold_ratio(d, &b, threshold)),
                          largest);
        }
        second_of_lattice(d, pass, s, slot, offset, &b, second);
        if (pdb_is_force_pass(pass))
            g = factor_over_q(d, &b) * (g * b.q);
        else
            g = measure(d, pass, &b, g, second);
        const int axes = pass == PDB_PASS_ENERGY ? 1 : d;
        EACH(a, d)
            if (a < axes)
                sum[a] = v_fma(g, b.y[a], sum[a]);
        g *= v_set(far_sign(pass));
        if (pass == PDB_PASS_ENERGY)
            subtract_within(1, 1, out, stride, step, begin, end, &g, &b);
        else
            subtract_within(d, 1, out, stride, step, begin, end, &g, &b);
    }
    EACH(a, d)
        t->sum[n][a] = sum[a];
    t->largest = largest;
}

INLINE bool any_past_threshold(int64_t flight, const strip *t, int64_t k, const bonds *b) {
    unsigned past = 0;
    EACH(n, flight)
        past |= past_threshold(
            &b[n], lattice_critical(t->sweep->layout, t->sweep->constants, t->slot + n * WIDTH, k));
    return past;
}

/* The lean loop. It returns the first offset that has a bond past its threshold, or far ends on
 * both sides of an end of the range; or else `last`. If `inside`, all far ends are in the range. */
INLINE const pdb_offset *visit_ordinary(int d, int64_t flight, bool inside, bool varied, strip *t,
                                        const pdb_offset *offset, const pdb_offset *last) {
    const pdb_sweep *s = t->sweep;
    const int64_t count = s->layout->offset_count, stride = s->stride, slot = t->slot;
    const int64_t span = flight * WIDTH, begin = t->begin - slot, end = t->end - slot;
    const unsigned char *intact = lattice_bytes(s->intact, count, slot);
    const double *bound = bounds_of(s, slot), *u = s->u + slot, *stiffness[MAX_FLIGHT],
                 *coming[MAX_FLIGHT];
    const vec ordinary = v_set(t->ordinary);
    double *out = s->out + slot;
    vec near[MAX_FLIGHT][3], sum[MAX_FLIGHT][3];
    EACH(n, flight) {
        stiffness[n] = !varied ? s->constants->stiffness.values
                       : n * WIDTH % PDB_BLOCK
                           ? stiffness[n - 1] + WIDTH
                           : table_lanes(&s->constants->stiffness, count, slot + n * WIDTH);
        coming[n] = coming_stiffness(s, slot + n * WIDTH + span);
        EACH(a, d) {
            near[n][a] = v_load(u + a * stride + n * WIDTH);
            sum[n][a] = t->sum[n][a];
        }
    }

    for (; offset < last; offset++) {
        const int64_t k = offset->index, step = offset->step;
        uint32_t any = 0;
        memcpy(&any, intact + 8 * k, (size_t)(span + 7) / 8);
        if (RARELY(!any) || (!inside && step + span <= begin))
            continue;
        if (!inside && (step < begin || (step < end && step + span > end)))
            break;
        bonds b[MAX_FLIGHT];
        stretch_lattice(d, false, flight, offset, opaque(u + step), stride, near, b);
        EACH(n, flight) {
            if (span < PDB_BLOCK)
                b[n].q = v_keep(any >> ((slot & 7) + n * WIDTH), b[n].q);
            else
                b[n].q = v_keep_of_block(intact[8 * k + n / PER_BLOCK], n % PER_BLOCK, b[n].q);
            if (varied && n % PER_BLOCK == 0)
                __builtin_prefetch(coming[n] + k * PDB_BLOCK);
        }
        vec peak = v_max_abs(b[0].q, b[1].q), g[MAX_FLIGHT];
        if (flight > 2)
            peak = v_max(peak, v_max_abs(b[2].q, b[3].q));
        if (!RARELY(v_at_least(peak, ordinary))) {
            series_of(flight, true, b, g);
        } else if (!v_at_least(peak, v_set(bound[k]))) {
            series_of(flight, false, b, g);
        } else {
            if (any_past_threshold(flight, t, k, b))
                break;
            EACH(n, flight)
                g[n] = factor_over_q(d, &b[n]);
        }
        EACH(n, flight)
            g[n] *= v_either(varied, v_load(stiffness[n] + k * PDB_BLOCK),
                             v_set(stiffness[0][k * PDB_BLOCK])) *
                    b[n].q;
        EACH(a, d)
            EACH(n, flight)
                sum[n][a] = v_fma(g[n], b[n].y[a], sum[n][a]);
        if (inside || step < end)
            subtract_at(d, flight, (double *)opaque(out + step), stride, g, b);
    }
    EACH(n, flight)
        EACH(a, d)
            t->sum[n][a] = sum[n][a];
    return offset;
}

/* The routines above, as functions of their own, so that each gets the registers to itself. */
#define ROUTINES(d, in_flight)                                                                     \
    NOINLINE void general_##d(strip *t, int64_t n, const pdb_offset *offset,                       \
                              const pdb_offset *last) {                                            \
        const pdb_sweep *s = t->sweep;                                                             \
        if (s->pass == PDB_PASS_ENERGY && s->linear)                                               \
            visit_vector(d, PDB_PASS_ENERGY, true, t, n, offset, last);                            \
        else if (s->pass == PDB_PASS_ENERGY)                                                       \
            visit_vector(d, PDB_PASS_ENERGY, false, t, n, offset, last);                           \
        else                                                                                       \
            visit_vector(d, s->pass, s->linear, t, n, offset, last);                               \
    }                                                                                              \
    NOINLINE const pdb_offset *inside_##d(strip *t, const pdb_offset *offset,                      \
                                          const pdb_offset *last) {                                \
        return t->sweep->constants->varied                                                         \
                   ? visit_ordinary(d, in_flight, true, true, t, offset, last)                     \
                   : visit_ordinary(d, in_flight, true, false, t, offset, last);                   \
    }                                                                                              \
    NOINLINE const pdb_offset *at_edge_##d(strip *t, const pdb_offset *offset,                     \
                                           const pdb_offset *last) {                               \
        return visit_ordinary(d, in_flight, false, true, t, offset, last);                         \
    }

ROUTINES(2, FLIGHT_2D)
ROUTINES(3, FLIGHT_3D)

INLINE void sweep_strip(int d, int64_t flight, bool force, strip *t) {
    const pdb_sweep *s = t->sweep;
    const pdb_offset *offset = s->layout->interleaved, *last = offset + s->layout->offset_count;
    const bool own = t->slot >= t->begin;
    const bool inside = own && t->slot + flight * WIDTH + s->layout->reach <= t->end;
    EACH(n, flight)
        EACH(a, d)
            t->sum[n][a] = v_set(0);
    if (!force)
        (d == 2 ? general_2 : general_3)(t, 0, offset, last);
    for (; force && offset < last; offset++) {
        offset = (inside ? (d == 2 ? inside_2 : inside_3)
                         : (d == 2 ? at_edge_2 : at_edge_3))(t, offset, last);
        if (offset == last)
            break;
        for (int64_t n = 0; n < flight; n++)
            (d == 2 ? general_2 : general_3)(t, n, offset, offset + 1);
    }
    if (own)
        add_at(d, flight, s->out + t->slot, s->stride, t->sum);
}

INLINE double sweep_lattice(int d, bool force, const pdb_sweep *s, int64_t from, int64_t to,
                            int64_t begin, int64_t end) {
    const int64_t flight = !force ? 1 : d == 2 ? FLIGHT_2D : FLIGHT_3D;
    strip t = {.sweep = s, .begin = begin, .end = end};
    t.ordinary = PDB_MIN(pdb_safe_bound(s->constants->least_critical), PDB_SHORT_SERIES_LIMIT);
    for (t.slot = from; t.slot < to; t.slot += flight * WIDTH) {
        if (force && t.slot >= begin)
            fetch_ahead(d, s, t.slot, end, flight * WIDTH);
        sweep_strip(d, flight, force, &t);
    }
    return largest_lane(t.largest);
}

#endif

/* The largest q, or the largest -q, among the intact bonds of each node. A maximum does not depend
 * on the order of its terms. `out` starts as minus infinity. */
#ifndef PDB_KERNEL_EXTREMES_H
#define PDB_KERNEL_EXTREMES_H

#include "kernels/cloud.h"
#include "kernels/strip.h"

/* The q of the stretch that is left after a thermal strain. */
INLINE vec net_of(int d, const bonds *b, vec thermal) {
    const vec stretch = b->q / q_over_stretch(d, b) - thermal;
    return stretch * v_either(b->linear, v_set(2), v_set(2) + v_max(stretch, v_set(-1)));
}

/* Takes in one offset for a group of slots. Its bonds are stored from `first` on. */
INLINE void extreme_at_offset(int d, bool linear, const pdb_sweep *s, const pdb_offset *offset,
                              uint64_t intact, vec sign, int64_t first, double *out) {
    const int64_t stride = s->stride;
    const double *lower = s->u + first, *upper = lower + offset->step;
    const double *thermal = s->solid.half_thermal;
    for (int64_t at = 0; at < PDB_GROUP; at += WIDTH) {
        bonds b;
        vec near[3];
        EACH(a, d)
            near[a] = v_load(lower + a * stride + at);
        stretch_lattice(d, linear, 1, offset, upper + at, stride, &near, &b);
        if (RARELY(thermal))
            b.q = net_of(
                d, &b,
                (v_load(thermal + first + at) + v_load(thermal + first + at + offset->step)) *
                    v_set(offset->swelling));
        vec q = b.q * sign;
        if (RARELY(intact != UINT64_MAX))
            q = v_select((unsigned)(intact >> at), q, v_set(-INFINITY));
        v_store(out + at, v_max(q, v_load(out + at)));
    }
}

/* A node looks both ways, so nothing is written at the far end. */
INLINE void extremes_lattice(int d, bool linear, const pdb_sweep *s, vec sign, int64_t from,
                             int64_t to) {
    const int64_t count = s->layout->offset_count;
    for (int64_t group = from; group < to; group += PDB_GROUP)
        for (int64_t k = 0; k < count; k++) {
            const pdb_offset offset = s->layout->offsets[k];
            const int64_t below = group - offset.step;
            extreme_at_offset(d, linear, s, &offset,
                              pdb_lattice_word(s->layout, s->intact, group, k), sign, group,
                              s->out + group);
            if (below >= 0) {
                extreme_at_offset(d, linear, s, &offset,
                                  pdb_lattice_word(s->layout, s->intact, below, k), sign, below,
                                  s->out + group);
            } else if (below > -PDB_GROUP) { /* the first slots have nothing before them to read */
                double largest[2 * PDB_GROUP];
                memcpy(largest, s->out + offset.step, (size_t)(PDB_GROUP + below) * sizeof(double));
                memset(largest + PDB_GROUP + below, 0, (size_t)-below * sizeof(double));
                extreme_at_offset(d, linear, s, &offset, s->intact[k], sign, 0, largest);
                memcpy(s->out + offset.step, largest, (size_t)(PDB_GROUP + below) * sizeof(double));
            }
        }
}

INLINE void extremes_cloud(int d, const pdb_sweep *s, vec sign, int64_t slot, int64_t begin,
                           int64_t end) {
    const int32_t *others = s->layout->others;
    const double *thermal = s->solid.half_thermal;
    vec x[3], u[3], largest = v_set(-INFINITY);
    EACH(a, d) {
        x[a] = v_set(s->records[slot].x[a]);
        u[a] = v_set(s->records[slot].u[a]);
    }
    for (int64_t entry = s->layout->first_entry[slot]; entry < s->layout->first_entry[slot + 1];
         entry += WIDTH) {
        bonds b;
        double lanes[WIDTH];
        stretch_cloud(d, s->linear, s->records, others + entry, x, u, &b);
        if (RARELY(thermal))
            b.q = net_of(d, &b, v_set(thermal[slot]) + values_at(thermal, others + entry));
        const vec q = v_select((unsigned)(s->intact[entry >> 6] >> (entry & 63)), b.q * sign,
                               v_set(-INFINITY));
        largest = v_max(q, largest);
        v_store(lanes, q);
        EACH(lane, WIDTH) {
            const int64_t other = others[entry + lane];
            if (other >= begin && other < end)
                s->out[other] = PDB_MAX(lanes[lane], s->out[other]);
        }
    }
    if (slot >= begin)
        s->out[slot] = PDB_MAX(largest_lane(largest), s->out[slot]);
}

INLINE double sweep_extremes(int d, bool lattice, const pdb_sweep *s, int64_t from, int64_t to,
                             int64_t begin, int64_t end) {
    const vec sign = v_set(s->pass == PDB_PASS_GREATEST ? 1 : -1);
    if (lattice && s->linear)
        extremes_lattice(d, true, s, sign, PDB_MAX(from, begin), to);
    else if (lattice)
        extremes_lattice(d, false, s, sign, PDB_MAX(from, begin), to);
    for (int64_t slot = from; !lattice && slot < to; slot++)
        extremes_cloud(d, s, sign, slot, begin, end);
    return 0;
}

#endif

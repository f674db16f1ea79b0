/* The sweep over a cloud. Lanes are consecutive entries of one node's list. A neighbour's position
 * and displacement are one cache line, which is loaded whole and transposed: that is several times
 * faster than the processor's gather. */
#ifndef PDB_KERNEL_CLOUD_H
#define PDB_KERNEL_CLOUD_H

#include "kernels/bond.h"

/* A set of lanes, for a test of each neighbour. */
INLINE unsigned cloud_may_fail(const pdb_sweep *s, int64_t slot, const int32_t *others) {
    unsigned lanes = 0;
    EACH(lane, WIDTH)
        lanes |= (unsigned)!pdb_bit(s->no_fail, others[lane]) << lane;
    return pdb_bit(s->no_fail, slot) ? 0 : lanes;
}

INLINE vec cloud_critical(const pdb_sweep *s, int64_t entry) {
    return v_load(s->law->critical.values + (entry & s->law->critical_mask));
}

INLINE void stretch_cloud(int d, const pdb_record *records, const int32_t *others, const vec x[3],
                          const vec u[3], unsigned lanes, bonds *b) {
    vec xi[3], eta[3], sum[3];
    v_gather(d, records, others, xi, eta);
    EACH(a, d) {
        xi[a] -= x[a];
        eta[a] -= u[a];
        b->y[a] = xi[a] + eta[a];
        sum[a] = b->y[a] + xi[a];
    }
    b->inverse_square = v_set(1) / v_dot(d, xi, xi);
    b->q = v_keep(lanes, v_dot(d, eta, sum) * b->inverse_square);
}

INLINE vec careful_cloud(int d, const pdb_sweep *s, int64_t slot, int64_t entry, bonds *b) {
    unsigned broken = past_threshold(b->q, cloud_critical(s, entry));
    if (broken && s->pass == PDB_PASS_BREAK) {
        broken &= cloud_may_fail(s, slot, s->layout->others + entry);
        if (broken)
            note_breaks(s, slot, entry, broken);
        b->q = v_keep(~broken, b->q);
    }
    return factor_over_q(d, b);
}

INLINE vec measure_cloud(int d, const pdb_sweep *s, int64_t slot, int64_t entry, unsigned lanes,
                         bonds *b, vec *largest) {
    const int32_t *others = s->layout->others + entry;
    vec second[3] = {0};
    EACH(a, d)
        second[a] = b->y[a];
    if (s->pass == PDB_PASS_TANGENT)
        EACH(a, d) {
            const double *direction = s->direction + a * s->stride;
            double far[WIDTH];
            EACH(lane, WIDTH)
                far[lane] = direction[others[lane]];
            second[a] = v_load(far) - v_set(direction[slot]);
        }
    if (s->pass == PDB_PASS_ENERGY && may_exceed(b->q, cloud_critical(s, entry), *largest)) {
        const vec ratio = threshold_ratio(d, b, cloud_critical(s, entry));
        *largest = v_max(v_keep(cloud_may_fail(s, slot, others), ratio), *largest);
    }
    return measure(d, s->pass, b, v_keep(lanes, v_load(s->law->stiffness.values + entry)), second);
}

INLINE void scatter_within(pdb_inbox *inbox, const int32_t *others, const vec terms[3],
                           int64_t begin, int64_t end) {
    double lanes[3][WIDTH];
    EACH(a, 3)
        v_store(lanes[a], terms[a]);
    for (int lane = 0; lane < WIDTH; lane++)
        if (others[lane] >= begin && others[lane] < end)
            EACH(a, 3)
                inbox[others[lane]].sum[a] -= lanes[a][lane];
}

/* Leaves the sums over the bonds that a slot stores in `sums`. */
INLINE void sweep_list(int d, bool force, const pdb_sweep *s, int64_t slot, int64_t begin,
                       int64_t end, vec sums[3][PER_BLOCK], vec *largest) {
    const pdb_record *records = s->records;
    const int32_t *others = s->layout->others;
    const double *stiffness = s->law->stiffness.values;
    const uint64_t *intact = s->intact;
    pdb_inbox *inbox = s->inbox;
    const int64_t first = s->layout->first_entry[slot], last = s->layout->first_entry[slot + 1];
    if (first == last)
        return;
    const int64_t highest = others[first + s->layout->list_length[slot] - 1];
    if (highest < begin)
        return;
    const bool inside = slot >= begin && highest < end;
    const vec bound = v_set(s->law->bound.values[slot]);
    vec x[3], u[3];
    EACH(a, d) {
        x[a] = v_set(records[slot].x[a]);
        u[a] = v_set(records[slot].u[a]);
    }

    for (int64_t entry = first; entry < last; entry += WIDTH) {
        const int64_t n = (entry & (PDB_BLOCK - 1)) / WIDTH;
        const unsigned lanes = (unsigned)(intact[entry >> 6] >> (entry & 63));
        bonds b;
        vec g, terms[3] = {0};
        stretch_cloud(d, records, others + entry, x, u, lanes, &b);
        if (force) {
            g = RARELY(v_at_least(v_abs(b.q), bound)) ? careful_cloud(d, s, slot, entry, &b)
                                                      : series_over_q(b.q);
            g *= v_load(stiffness + entry) * b.q;
        } else {
            g = measure_cloud(d, s, slot, entry, lanes, &b, largest);
        }
        EACH(a, d) {
            terms[a] = g * b.y[a];
            sums[a][n] += terms[a];
            if (!force)
                terms[a] *= v_set(far_sign(s->pass));
        }
        if (RARELY(!inside))
            scatter_within(inbox, others + entry, terms, begin, end);
        else
            v_scatter(d, inbox, others + entry, terms);
    }
}

INLINE double sweep_cloud(int d, bool force, const pdb_sweep *s, int64_t from, int64_t to,
                          int64_t begin, int64_t end) {
    vec largest = v_set(0);
    for (int64_t slot = from; slot < to; slot++) {
        vec sums[3][PER_BLOCK] = {0};
        sweep_list(d, force, s, slot, begin, end, sums, &largest);
        if (slot < begin)
            continue;
        const double inverse_volume = 1 / s->layout->volumes[slot];
        double *received = s->inbox[slot].sum;
        EACH(a, d) {
            s->out[a * s->stride + slot] = (received[a] + block_sum(sums[a])) * inverse_volume;
        }
        EACH(a, 4)
            received[a] = 0;
    }
    return largest_lane(largest);
}

#endif

/* The sweep over a cloud. Lanes are consecutive entries of one node's list. A neighbour's position
 * and displacement are one cache line, which is loaded whole and transposed: that is several times
 * faster than the processor's gather. */
#ifndef PDB_KERNEL_CLOUD_H
#define PDB_KERNEL_CLOUD_H

#include "kernels/bond.h"

#include <math.h>

/* The lanes that have an end in a set of slots. */
INLINE unsigned cloud_touching(const uint64_t *set, int64_t slot, const int32_t *others) {
    unsigned lanes = 0;
    EACH(lane, WIDTH)
        lanes |= (unsigned)pdb_bit(set, others[lane]) << lane;
    return pdb_bit(set, slot) ? ALL_LANES : lanes;
}

INLINE unsigned cloud_may_fail(const pdb_sweep *s, int64_t slot, const int32_t *others) {
    return ~cloud_touching(s->no_fail, slot, others);
}

INLINE vec values_at(const double *values, const int32_t *slots) {
    double lanes[WIDTH];
    EACH(lane, WIDTH)
        lanes[lane] = values[slots[lane]];
    return v_load(lanes);
}

/* A bond without stiffness never breaks; a host may trap a division by its 0. */
INLINE vec stored_critical(const pdb_layout *layout, const pdb_bond_constants *constants,
                           int64_t slot, int64_t entry, vec inverse_square) {
    if (constants->toughness == 0)
        return v_load(constants->critical.values + (entry & constants->critical_mask));
    const double *volumes = layout->volumes;
    const vec stiffness = v_load(constants->stiffness.values + entry);
    const unsigned slack = v_at_least(v_set(0), stiffness);
    const vec square = values_at(volumes, layout->others + entry) /
                       v_select(slack, v_set(1), stiffness) *
                       v_set(fabs(constants->toughness) * volumes[slot]) * inverse_square;
    return v_select(slack, v_set(INFINITY), v_sqrt(square)) *
           v_set(copysign(1, constants->toughness));
}

INLINE vec cloud_critical(const pdb_layout *layout, const pdb_bond_constants *constants,
                          int64_t slot, int64_t entry, vec inverse_square) {
    const double *strength = constants->node_strength;
    const vec critical = stored_critical(layout, constants, slot, entry, inverse_square);
    if (!strength)
        return critical;
    return critical * v_min(v_set(strength[slot]), values_at(strength, layout->others + entry));
}

/* It leaves q for the caller to mask. */
INLINE void stretch_cloud(int d, bool linear, const pdb_record *records, const int32_t *others,
                          const vec x[3], const vec u[3], bonds *b) {
    vec xi[3], eta[3], sum[3];
    const double *xs[WIDTH], *us[WIDTH];
    EACH(lane, WIDTH) {
        xs[lane] = records[others[lane]].x;
        us[lane] = records[others[lane]].u;
    }
    v_transpose(d, xs, xi);
    v_transpose(d, us, eta);
    EACH(a, d) {
        xi[a] -= x[a];
        eta[a] -= u[a];
        b->y[a] = v_either(linear, xi[a], xi[a] + eta[a]);
        sum[a] = b->y[a] + xi[a];
    }
    b->linear = linear;
    b->inverse_square = v_set(1) / v_dot(d, xi, xi);
    b->q = v_dot(d, eta, sum) * b->inverse_square;
}

INLINE vec careful_cloud(int d, const pdb_sweep *s, int64_t slot, int64_t entry, bonds *b) {
    const bool tested = s->pass == PDB_PASS_BREAK &&
                        v_at_least(v_abs(b->q), v_set(s->constants->bound.values[slot]));
    unsigned broken = tested ? past_threshold(b, cloud_critical(s->layout, s->constants, slot,
                                                                entry, b->inverse_square))
                             : 0;
    if (broken) {
        broken &= cloud_may_fail(s, slot, s->layout->others + entry);
        if (broken)
            note_breaks(s, slot, entry, broken);
        b->q = v_keep(~broken, b->q);
    }
    return factor_over_q(d, b);
}

/* The `second` of measure(). */
INLINE void second_of_cloud(int d, pdb_pass pass, const pdb_sweep *s, int64_t slot,
                            const int32_t *others, const bonds *b, vec second[3]) {
    EACH(a, d)
        second[a] = b->y[a];
    if (pass == PDB_PASS_TANGENT || pass == PDB_PASS_MEAN_CHANGE)
        EACH(a, d) {
            const double *direction = s->direction + a * s->stride;
            second[a] = values_at(direction, others) - v_set(direction[slot]);
        }
}

INLINE vec measure_cloud(int d, const pdb_sweep *s, int64_t slot, int64_t entry, unsigned lanes,
                         bonds *b, vec *largest) {
    const int32_t *others = s->layout->others + entry;
    vec second[3] = {0};
    second_of_cloud(d, s->pass, s, slot, others, b, second);
    if (s->pass == PDB_PASS_ENERGY) {
        const vec critical =
            cloud_critical(s->layout, s->constants, slot, entry, b->inverse_square);
        if (may_exceed(b->q, critical, *largest))
            *largest = v_max(
                v_keep(cloud_may_fail(s, slot, others), threshold_ratio(d, b, critical)), *largest);
    }
    return measure(d, s->pass, b, v_keep(lanes, v_load(s->constants->stiffness.values + entry)),
                   second);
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

/* The general routine for one vector, in any pass. */
INLINE void finish_vector(int d, bool force, const pdb_sweep *s, int64_t slot, int64_t entry,
                          const int64_t range[2], bonds *b, vec sums[3], vec *largest) {
    const unsigned lanes = (unsigned)(s->intact[entry >> 6] >> (entry & 63));
    vec g, terms[3] = {0};
    if (force) {
        g = careful_cloud(d, s, slot, entry, b);
        g *= v_load(s->constants->stiffness.values + entry) * b->q;
    } else {
        g = measure_cloud(d, s, slot, entry, lanes, b, largest);
    }
    EACH(a, d) {
        terms[a] = g * b->y[a];
        sums[a] += terms[a];
        terms[a] *= v_set(far_sign(s->pass));
    }
    const int32_t *others = s->layout->others + entry;
    if (range)
        scatter_within(s->inbox, others, terms, range[0], range[1]);
    else
        v_scatter(d, s->inbox, others, terms);
}

/* Leaves the sums over the bonds that a slot stores in `sums`. From a neighbour's index to its
 * force is too long a chain for the processor to overlap with the next, so a batch of bonds is
 * first stretched and then finished. */
INLINE void sweep_list(int d, bool force, bool linear, const pdb_sweep *s, int64_t slot,
                       const int64_t range[2], vec sums[PER_BLOCK][3], vec *largest) {
    enum { BATCH = 128 };
    const pdb_record *records = s->records;
    const int32_t *others = s->layout->others;
    const double *stiffness = s->constants->stiffness.values;
    const unsigned char *intact = (const unsigned char *)s->intact;
    pdb_inbox *inbox = s->inbox;
    const int64_t first = s->layout->first_entry[slot], last = s->layout->first_entry[slot + 1];
    if (first == last)
        return;
    const int64_t highest = others[first + s->layout->list_length[slot] - 1];
    if (highest < range[0])
        return;
    const bool inside = slot >= range[0] && highest < range[1];
    const vec bound = v_set(PDB_MIN(s->constants->bound.values[slot], PDB_SERIES_LIMIT));
    vec x[3], u[3];
    EACH(a, d) {
        x[a] = v_set(records[slot].x[a]);
        u[a] = v_set(records[slot].u[a]);
    }

    for (int64_t from = first; from < last; from += BATCH) {
        const int64_t to = PDB_MIN(from + BATCH, last);
        bonds batch[BATCH / WIDTH], *b = batch;
        vec peak = v_set(0);
        for (int64_t entry = from; entry < to; entry += PDB_BLOCK, b += PER_BLOCK) {
            __builtin_prefetch(stiffness + entry + BATCH);
            __builtin_prefetch(others + entry + 2 * BATCH);
            const unsigned char lanes = intact[entry >> 3];
            EACH(n, PER_BLOCK) {
                stretch_cloud(d, linear, records, others + entry + n * WIDTH, x, u, &b[n]);
                b[n].q = v_keep_of_block(lanes, n, b[n].q);
                peak = v_max(v_abs(b[n].q), peak);
            }
        }
        b = batch;
        if (!force || RARELY(!inside || v_at_least(peak, bound))) {
            for (int64_t entry = from; entry < to; entry += WIDTH, b++)
                finish_vector(d, force, s, slot, entry, inside ? NULL : range, b,
                              sums[(entry & (PDB_BLOCK - 1)) / WIDTH], largest);
            continue;
        }
        const bool all_short = linear || !v_at_least(peak, v_set(PDB_SHORT_SERIES_LIMIT));
        for (int64_t entry = from; entry < to; entry += PDB_BLOCK, b += PER_BLOCK) {
            vec g[PER_BLOCK];
            if (all_short)
                series_of(PER_BLOCK, true, b, g);
            else
                series_of(PER_BLOCK, false, b, g);
            EACH(n, PER_BLOCK) {
                vec terms[3] = {0};
                g[n] = v_either(linear, v_set(0.5), g[n]) *
                       (v_load(stiffness + entry + n * WIDTH) * b[n].q);
                EACH(a, d) {
                    terms[a] = g[n] * b[n].y[a];
                    sums[n][a] += terms[a];
                }
                v_scatter(d, inbox, others + entry + n * WIDTH, terms);
            }
        }
    }
}

/* Gives a slot the first `width` of its own sums and of what it has received. */
INLINE void close_slot(int d, int width, const pdb_sweep *s, int64_t slot, vec sums[PER_BLOCK][3]) {
    const double inverse_volume = 1 / s->layout->volumes[slot];
    double *received = s->inbox[slot].sum;
    EACH(a, d) {
        vec parts[PER_BLOCK];
        EACH(n, PER_BLOCK)
            parts[n] = sums[n][a];
        if (a < width)
            s->out[a * s->stride + slot] = (received[a] + block_sum(parts)) * inverse_volume;
    }
    EACH(a, 4)
        received[a] = 0;
}

INLINE double sweep_cloud(int d, bool force, const pdb_sweep *s, int64_t from, int64_t to,
                          int64_t begin, int64_t end) {
    vec largest = v_set(0);
    for (int64_t slot = from; slot < to; slot++) {
        vec sums[PER_BLOCK][3];
        EACH(n, PER_BLOCK)
            EACH(a, d)
                sums[n][a] = in_register(v_set(0)); /* not a call of memset */
        const int64_t range[2] = {begin, end};
        if (force && s->linear)
            sweep_list(d, force, true, s, slot, range, sums, &largest);
        else
            sweep_list(d, force, s->linear, s, slot, range, sums, &largest);
        if (slot >= begin)
            close_slot(d, d, s, slot, sums);
    }
    return largest_lane(largest);
}

#endif

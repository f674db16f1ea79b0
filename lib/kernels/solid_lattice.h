/* The sweep of the solid law over a lattice. */
#ifndef PDB_KERNEL_SOLID_LATTICE_H
#define PDB_KERNEL_SOLID_LATTICE_H

#include "kernels/solid_bond.h"

/* The lanes of a strip in a set of bonds, given the bytes of its first block. */
INLINE uint32_t strip_lanes(const unsigned char *bytes, int64_t k, int64_t slot, int64_t span) {
    uint32_t lanes = 0;
    memcpy(&lanes, bytes + 8 * k, (size_t)(span + 7) / 8);
    return span < PDB_BLOCK ? lanes >> (slot & 7) & ((1U << span) - 1) : lanes;
}

INLINE void strain_lattice(int d, bool linear, int64_t count, const pdb_offset *offset,
                           const double *far, int64_t stride, vec near[][3], uint32_t lanes,
                           bonds *b, strained *t) {
    stretch_lattice(d, linear, count, offset, far, stride, near, b);
    EACH(n, count)
        b[n].q = v_keep(lanes >> n * WIDTH, b[n].q);
    strain_bonds(d, linear, count, b, t);
}

/* Adds a value of each bond at its far end, if that is in [begin, end). */
INLINE void add_far(int64_t count, double *out, int64_t step, int64_t begin, int64_t end,
                    const vec *values) {
    bonds factors[MAX_FLIGHT];
    EACH(n, count)
        factors[n].y[0] = v_set(-1);
    subtract_within(1, count, out, 0, step, begin, end, values, factors);
}

/* `flight` vectors from `slot` on. The pass is a constant, or the sweep's own. */
INLINE void visit_solid(int d, int64_t flight, pdb_pass pass, bool heated, bool with_mean,
                        const pdb_sweep *sweep, int64_t slot, int64_t begin, int64_t end,
                        vec *largest) {
    const pdb_sweep own = *sweep, *s = &own; /* which no store can change */
    const int64_t count = s->layout->offset_count, stride = s->stride, span = flight * WIDTH;
    const int width = solid_width(d, pass);
    const unsigned char *intact = lattice_bytes(s->intact, count, slot);
    const unsigned char *softened =
        s->solid.softened ? lattice_bytes(s->solid.softened->bonds, count, slot) : NULL;
    const double *u = s->u + slot, *stiffness[MAX_FLIGHT];
    double *out = s->out + slot;
    double *virial = heated && pdb_is_force_pass(pass) ? s->solid.virial : NULL;
    const vec least = least_suspect(sweep, s->constants->least_critical,
                                    s->solid.material->least_critical, *largest);
    vec near[MAX_FLIGHT][3], sum[MAX_FLIGHT][3], own_virial[MAX_FLIGHT][3];
    EACH(n, flight) {
        stiffness[n] = table_lanes(&s->constants->stiffness, count, slot + n * WIDTH);
        own_virial[n][0] = v_set(0);
        EACH(a, d) {
            near[n][a] = v_load(u + a * stride + n * WIDTH);
            sum[n][a] = v_set(0);
        }
    }
    begin -= slot;
    end -= slot;

    const pdb_offset *offset = s->layout->interleaved;
    for (const pdb_offset *last = offset + count; offset < last; offset++) {
        const int64_t k = offset->index, step = offset->step;
        const uint32_t lanes = strip_lanes(intact, k, slot, span);
        if (RARELY(!lanes || step + span <= begin))
            continue;
        bonds b[MAX_FLIGHT];
        strained t[MAX_FLIGHT];
        place at[MAX_FLIGHT];
        if (s->linear)
            strain_lattice(d, true, flight, offset, opaque(u + step), stride, near, lanes, b, t);
        else
            strain_lattice(d, false, flight, offset, opaque(u + step), stride, near, lanes, b, t);
        vec peak = v_set(0), g[MAX_FLIGHT];
        EACH(n, flight) {
            at[n] = (place){slot + n * WIDTH, k, step, NULL};
            const vec size =
                shift_bonds(true, heated, with_mean, s, at[n], lanes >> n * WIDTH, &t[n]);
            peak = v_either(n == 0, size, v_max(peak, size));
        }
        const bool suspect = v_at_least(peak, least);
        if (RARELY(suspect || (softened && strip_lanes(softened, k, slot, span))))
            EACH(n, flight)
                care_for(sweep, at[n], lanes >> n * WIDTH & ALL_LANES, suspect, &b[n], &t[n],
                         largest);

        const vec square = v_set(offset->length * offset->length);
        if (virial) {
            EACH(n, flight) {
                g[n] = v_load(stiffness[n] + k * PDB_BLOCK) * t[n].force * (v_set(0.5) * square);
                own_virial[n][0] += g[n];
            }
            add_far(flight, virial + slot, step, begin, end, g);
        }
        EACH(n, flight) {
            vec second[3] = {0}, spring = v_load(stiffness[n] + k * PDB_BLOCK);
            if (!pdb_is_force_pass(pass) && pass != PDB_PASS_MEAN) {
                second_of_lattice(d, pass, s, at[n].slot, offset, &b[n], second);
                spring = v_keep(lanes >> n * WIDTH, spring);
            }
            g[n] = solid_terms(d, true, pass, s, at[n], &b[n], spring, square, second, &t[n]);
            EACH(a, d)
                if (a < width)
                    sum[n][a] = v_fma(g[n], b[n].y[a], sum[n][a]);
            g[n] *= v_set(far_sign(pass));
        }
        if (width == d)
            subtract_within(d, flight, out, stride, step, begin, end, g, b);
        else if (width == 2)
            subtract_within(2, flight, out, stride, step, begin, end, g, b);
        else
            subtract_within(1, flight, out, stride, step, begin, end, g, b);
    }
    if (begin > 0)
        return;
    EACH(a, d)
        EACH(n, flight)
            if (a < width)
                v_store(out + a * stride + n * WIDTH,
                        v_load(out + a * stride + n * WIDTH) + sum[n][a]);
    if (virial)
        add_at(1, flight, virial + slot, 0, own_virial);
}

INLINE double sweep_solid_strips(int d, int64_t flight, pdb_pass pass, bool heated, bool with_mean,
                                 const pdb_sweep *s, int64_t from, int64_t to, int64_t begin,
                                 int64_t end) {
    vec largest = v_set(0);
    for (int64_t slot = from; slot < to; slot += flight * WIDTH) {
        if (slot >= begin)
            fetch_ahead(d, s, slot, end, flight * WIDTH);
        visit_solid(d, flight, pass, heated, with_mean, s, slot, begin, end, &largest);
    }
    return largest_lane(largest);
}

/* The passes of a time step have loops of their own, which leave out what the body lacks. */
INLINE double sweep_solid_lattice(int d, bool in_flight, const pdb_sweep *s, int64_t from,
                                  int64_t to, int64_t begin, int64_t end) {
    const bool heated = s->solid.half_thermal, with_mean = s->solid.half_mean;
    if (!in_flight)
        return sweep_solid_strips(d, 1, s->pass, heated, with_mean, s, from, to, begin, end);
    if (s->pass == PDB_PASS_MEAN)
        return sweep_solid_strips(d, 2, PDB_PASS_MEAN, heated, false, s, from, to, begin, end);
    if (with_mean)
        return sweep_solid_strips(d, 2, PDB_PASS_FORCE, heated, true, s, from, to, begin, end);
    return sweep_solid_strips(d, 2, PDB_PASS_FORCE, heated, false, s, from, to, begin, end);
}

#endif

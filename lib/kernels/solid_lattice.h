/* The sweep of the solid law over a lattice. As under the bond-based law, a lean loop takes the
 * ordinary bonds of a time step, and a general routine does the same arithmetic on the others. */
#ifndef PDB_KERNEL_SOLID_LATTICE_H
#define PDB_KERNEL_SOLID_LATTICE_H

#include "kernels/solid_bond.h"

enum { SOLID_FLIGHT = 2 };

/* The vectors in flight, from `slot` on. Only [begin, end) may be written. */
typedef struct {
    const pdb_sweep *sweep;
    int64_t slot, begin, end;
    vec sum[SOLID_FLIGHT][3], virial[SOLID_FLIGHT][3];
    vec least, largest; /* as in least_suspect() */
} solid_strip;

/* What a loop is compiled for. */
typedef struct {
    bool lean, inside; /* whether all far ends are in the range */
    bool linear, heated, with_virial, with_mean;
} solid_terms_in_use;

/* The lanes of a strip in a set of bonds, given the bytes of its first block. */
INLINE uint32_t strip_lanes(const unsigned char *bytes, int64_t k, int64_t slot, int64_t span) {
    uint32_t lanes = 0;
    memcpy(&lanes, bytes + 8 * k, (size_t)(span + 7) / 8);
    return span < PDB_BLOCK ? lanes >> (slot & 7) & ((1U << span) - 1) : lanes;
}

INLINE vec strain_lattice(int d, bool linear, int64_t count, const pdb_offset *offset,
                          const double *far, int64_t stride, vec near[][3], uint32_t lanes,
                          bonds *b, strained *t) {
    stretch_lattice(d, linear, count, offset, far, stride, near, b);
    EACH(n, count)
        b[n].q = v_keep(lanes >> n * WIDTH, b[n].q);
    return strain_bonds(d, linear, count, b, t);
}

INLINE void subtract_far(bool inside, int d, int64_t count, double *out, int64_t stride,
                         int64_t step, int64_t begin, int64_t end, const vec *g, const bonds *b) {
    if (inside)
        subtract_at(d, count, (double *)opaque(out + step), stride, g, b);
    else
        subtract_within(d, count, out, stride, step, begin, end, g, b);
}

/* Adds a value of each bond at its far end, if that is in [begin, end). */
INLINE void add_far(bool inside, int64_t count, double *out, int64_t step, int64_t begin,
                    int64_t end, const vec *values) {
    bonds factors[MAX_FLIGHT];
    EACH(n, count)
        factors[n].y[0] = v_set(-1);
    subtract_far(inside, 1, count, out, 0, step, begin, end, values, factors);
}

/* Some offsets of `flight` vectors, from the strip's `first` on. The lean loop returns the first
 * offset that needs care, or else `last`. */
INLINE const pdb_offset *visit_solid(int d, int64_t flight, pdb_pass pass, solid_terms_in_use use,
                                     solid_strip *all, int64_t first, const pdb_offset *offset,
                                     const pdb_offset *last) {
    const pdb_sweep own = *all->sweep, *s = &own; /* which no store can change */
    const int64_t count = s->layout->offset_count, stride = s->stride, span = flight * WIDTH;
    const int64_t slot = all->slot + first * WIDTH;
    const int64_t begin = all->begin - slot, end = all->end - slot;
    const int width = solid_width(d, pass);
    const unsigned char *intact = lattice_bytes(s->intact, count, slot);
    const unsigned char *softened =
        s->solid.softened ? lattice_bytes(s->solid.softened->bonds, count, slot) : NULL;
    const double *u = s->u + slot, *stiffness[MAX_FLIGHT];
    double *out = s->out + slot;
    vec near[MAX_FLIGHT][3], sum[MAX_FLIGHT][3], virial[MAX_FLIGHT];
    EACH(n, flight) {
        stiffness[n] = n > 0 && n * WIDTH % PDB_BLOCK
                           ? stiffness[n - 1] + WIDTH
                           : table_lanes(&s->constants->stiffness, count, slot + n * WIDTH);
        virial[n] = all->virial[first + n][0];
        EACH(a, d) {
            near[n][a] = v_load(u + a * stride + n * WIDTH);
            sum[n][a] = all->sum[first + n][a];
        }
    }

    for (; offset < last; offset++) {
        const int64_t k = offset->index, step = offset->step;
        const uint32_t lanes = strip_lanes(intact, k, slot, span);
        if (RARELY(!lanes || (!use.inside && step + span <= begin)))
            continue;
        bonds b[MAX_FLIGHT];
        strained t[MAX_FLIGHT];
        place at[MAX_FLIGHT];
        const vec peak = strain_lattice(d, use.linear, flight, offset, opaque(u + step), stride,
                                        near, lanes, b, t);
        const double swelling = use.lean ? 1 : offset->swelling; /* kernel.c sees to that */
        vec size = v_set(0), g[MAX_FLIGHT];
        EACH(n, flight) {
            at[n] = (place){slot + n * WIDTH, k, step, NULL};
            const vec one = shift_bonds(true, use.heated, use.with_mean, s, at[n], swelling,
                                        lanes >> n * WIDTH, &b[n], &t[n]);
            size = v_either(n == 0, one, v_max(size, one));
        }
        const bool suspect = (pass != PDB_PASS_MEAN || softened) &&
                             may_reach(use.heated, use.with_mean, peak, size, all->least);
        if (RARELY(suspect || (softened && strip_lanes(softened, k, slot, span)))) {
            if (use.lean)
                break;
            care_for(all->sweep, at[0], lanes & ALL_LANES, suspect, &b[0], &t[0], &all->largest);
        }

        const vec square = v_set(offset->length * offset->length);
        if (use.with_virial) {
            EACH(n, flight) {
                g[n] = v_load(stiffness[n] + k * PDB_BLOCK) * t[n].force *
                       (v_set(0.5 * swelling) * square);
                virial[n] += g[n];
            }
            add_far(use.inside, flight, s->solid.virial + slot, step, begin, end, g);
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
            subtract_far(use.inside, d, flight, out, stride, step, begin, end, g, b);
        else if (width == 2)
            subtract_far(use.inside, 2, flight, out, stride, step, begin, end, g, b);
        else
            subtract_far(use.inside, 1, flight, out, stride, step, begin, end, g, b);
    }
    EACH(n, flight) {
        if (use.with_virial)
            all->virial[first + n][0] = virial[n];
        EACH(a, d)
            if (a < width)
                all->sum[first + n][a] = sum[n][a];
    }
    return offset;
}

INLINE solid_terms_in_use terms_of(const pdb_sweep *s, bool lean) {
    return (solid_terms_in_use){.lean = lean,
                                .linear = s->linear,
                                .heated = s->solid.half_thermal,
                                .with_virial = s->solid.virial && pdb_is_force_pass(s->pass),
                                .with_mean = s->solid.half_mean};
}

typedef const pdb_offset *(*solid_routine)(solid_strip *t, const pdb_offset *offset,
                                           const pdb_offset *last);

/* Each routine is a function, so that it gets the registers to itself. The usual cases have their
 * own, which leave out what the body lacks. */
#define LEAN(name, d, pass, use)                                                                   \
    NOINLINE const pdb_offset *name##_##d(solid_strip *t, const pdb_offset *offset,                \
                                          const pdb_offset *last) {                                \
        return visit_solid(d, SOLID_FLIGHT, pass, use, t, 0, offset, last);                        \
    }
#define ONLY(...) ((solid_terms_in_use){.lean = true, __VA_ARGS__})
#define SOLID_ROUTINES(d)                                                                          \
    NOINLINE void general_solid_##d(solid_strip *t, int64_t n, const pdb_offset *offset,           \
                                    const pdb_offset *last) {                                      \
        (void)visit_solid(d, 1, t->sweep->pass, terms_of(t->sweep, false), t, n, offset, last);    \
    }                                                                                              \
    LEAN(any_means, d, PDB_PASS_MEAN,                                                              \
         ONLY(.linear = t->sweep->linear, .heated = t->sweep->solid.half_thermal))                 \
    LEAN(any_forces, d, PDB_PASS_FORCE, terms_of(t->sweep, true))                                  \
    LEAN(cold_means, d, PDB_PASS_MEAN, ONLY(.inside = true))                                       \
    LEAN(forces_of_means, d, PDB_PASS_FORCE, ONLY(.inside = true, .with_mean = true))              \
    LEAN(heated_forces, d, PDB_PASS_FORCE, ONLY(.inside = true, .heated = true))                   \
    LEAN(heating_forces, d, PDB_PASS_FORCE,                                                        \
         ONLY(.inside = true, .heated = true, .with_virial = true))                                \
    LEAN(softening_forces, d, PDB_PASS_FORCE, ONLY(.inside = true))

SOLID_ROUTINES(2)
SOLID_ROUTINES(3)

INLINE solid_routine lean_routine(int d, const solid_strip *t) {
#define OF_DIMENSION(name) (d == 2 ? name##_2 : name##_3)
    const solid_terms_in_use use = terms_of(t->sweep, true);
    const bool usual = !use.linear && t->slot >= t->begin &&
                       t->slot + SOLID_FLIGHT * (int64_t)WIDTH + t->sweep->layout->reach <= t->end;
    if (t->sweep->pass == PDB_PASS_MEAN)
        return usual && !use.heated ? OF_DIMENSION(cold_means) : OF_DIMENSION(any_means);
    if (!usual || (use.heated && use.with_mean))
        return OF_DIMENSION(any_forces);
    if (use.heated)
        return use.with_virial ? OF_DIMENSION(heating_forces) : OF_DIMENSION(heated_forces);
    return use.with_mean ? OF_DIMENSION(forces_of_means) : OF_DIMENSION(softening_forces);
}

INLINE void sweep_solid_strip(int d, int64_t flight, solid_strip *t) {
    const pdb_sweep *s = t->sweep;
    const pdb_offset *offset = s->layout->interleaved, *last = offset + s->layout->offset_count;
    t->least = least_suspect(s, s->constants->least_critical, s->solid.material->least_critical,
                             t->largest);
    EACH(n, flight) {
        t->virial[n][0] = v_set(0);
        EACH(a, d)
            t->sum[n][a] = v_set(0);
    }
    if (flight == 1)
        (d == 2 ? general_solid_2 : general_solid_3)(t, 0, offset, last);
    for (; flight > 1 && offset < last; offset++) {
        offset = lean_routine(d, t)(t, offset, last);
        if (offset == last)
            break;
        for (int64_t n = 0; n < flight; n++)
            (d == 2 ? general_solid_2 : general_solid_3)(t, n, offset, offset + 1);
    }
    if (t->slot < t->begin)
        return;
    for (int a = 0; a < solid_width(d, s->pass); a++)
        EACH(n, flight) {
            double *to = s->out + a * s->stride + t->slot + n * WIDTH;
            v_store(to, v_load(to) + t->sum[n][a]);
        }
    if (terms_of(s, false).with_virial)
        add_at(1, flight, s->solid.virial + t->slot, 0, t->virial);
}

/* `of_step` says that the pass is one of a time step's. */
INLINE double sweep_solid_lattice(int d, bool of_step, const pdb_sweep *s, int64_t from, int64_t to,
                                  int64_t begin, int64_t end) {
    const int64_t flight = of_step ? SOLID_FLIGHT : 1;
    solid_strip t = {.sweep = s, .begin = begin, .end = end};
    for (t.slot = from; t.slot < to; t.slot += flight * WIDTH) {
        if (t.slot >= begin)
            fetch_ahead(d, s, t.slot, end, flight * WIDTH);
        sweep_solid_strip(d, flight, &t);
    }
    return largest_lane(t.largest);
}

#endif

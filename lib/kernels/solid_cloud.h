/* The sweep of the solid law over a cloud. */
#ifndef PDB_KERNEL_SOLID_CLOUD_H
#define PDB_KERNEL_SOLID_CLOUD_H

#include "kernels/solid_bond.h"

INLINE unsigned vector_lanes(const uint64_t *set, int64_t entry) {
    return (unsigned)(set[entry >> 6] >> (entry & 63)) & ALL_LANES;
}

INLINE vec strain_cloud(int d, bool linear, const pdb_record *records, const int32_t *others,
                        const pdb_record *near, unsigned lanes, bonds *b, strained *t) {
    vec x[3], u[3];
    EACH(a, d) {
        x[a] = v_set(near->x[a]);
        u[a] = v_set(near->u[a]);
    }
    stretch_cloud(d, linear, records, others, x, u, b);
    b->q = v_keep(lanes, b->q);
    return strain_bonds(d, linear, 1, b, t);
}

INLINE void scatter_virial(double *virial, const int32_t *others, vec terms, int64_t begin,
                           int64_t end) {
    double lanes[WIDTH];
    v_store(lanes, terms);
    EACH(lane, WIDTH)
        if (others[lane] >= begin && others[lane] < end)
            virial[others[lane]] += lanes[lane];
}

/* Leaves the sums over the bonds that a slot stores in `sums`, and their virial in `virials`. */
INLINE void sweep_solid_list(int d, pdb_pass pass, const pdb_sweep *s, int64_t slot, int64_t begin,
                             int64_t end, vec sums[PER_BLOCK][3], vec virials[PER_BLOCK],
                             vec *largest) {
    const pdb_layout *layout = s->layout;
    const pdb_solid_sweep *solid = &s->solid;
    const int64_t first = layout->first_entry[slot], last = layout->first_entry[slot + 1];
    const int64_t highest =
        first < last ? layout->others[first + layout->list_length[slot] - 1] : -1;
    if (highest < begin)
        return;
    const vec least = least_suspect(s, s->constants->bound.values[slot] / 2,
                                    solid->material->bound.values[slot] / 2, *largest);
    for (int64_t entry = first; entry < last; entry += WIDTH) {
        const place at = {slot, entry, 0, layout->others + entry};
        const unsigned lanes = vector_lanes(s->intact, entry);
        const int64_t n = (entry & (PDB_BLOCK - 1)) / WIDTH;
        bonds b;
        strained t;
        const vec peak =
            strain_cloud(d, s->linear, s->records, at.others, &s->records[slot], lanes, &b, &t);
        const vec size =
            shift_bonds(false, solid->half_thermal, solid->half_mean, s, at, 1, lanes, &b, &t);
        const bool suspect = may_reach(solid->half_thermal, solid->half_mean, peak, size, least);
        if (RARELY(suspect || (solid->softened && vector_lanes(solid->softened->bonds, entry))))
            care_for(s, at, lanes, suspect, &b, &t, largest);

        const vec k = v_keep(lanes, v_load(s->constants->stiffness.values + entry));
        const vec square = v_set(1) / b.inverse_square;
        if (solid->virial && pdb_is_force_pass(pass)) {
            const vec virial = k * t.force * (v_set(0.5) * square);
            virials[n] += virial;
            scatter_virial(solid->virial, at.others, virial, begin, end);
        }
        vec second[3] = {0}, terms[3] = {0};
        second_of_cloud(d, pass, s, slot, at.others, &b, second);
        const vec g = solid_terms(d, false, pass, s, at, &b, k, square, second, &t);
        EACH(a, d) {
            terms[a] = v_either(a < solid_width(d, pass), g * b.y[a], v_set(0));
            sums[n][a] += terms[a];
            terms[a] *= v_set(far_sign(pass));
        }
        if (slot >= begin && highest < end)
            v_scatter(d, s->inbox, at.others, terms);
        else
            scatter_within(s->inbox, at.others, terms, begin, end);
    }
}

INLINE double sweep_solid_cloud(int d, bool force, const pdb_sweep *s, int64_t from, int64_t to,
                                int64_t begin, int64_t end) {
    const pdb_pass pass = force ? PDB_PASS_FORCE : s->pass;
    vec largest = v_set(0);
    for (int64_t slot = from; slot < to; slot++) {
        vec sums[PER_BLOCK][3] = {0}, virials[PER_BLOCK] = {0};
        sweep_solid_list(d, pass, s, slot, begin, end, sums, virials, &largest);
        if (slot < begin)
            continue;
        close_slot(d, solid_width(d, pass), s, slot, sums);
        double *virial = force ? s->solid.virial : NULL;
        if (virial)
            virial[slot] = (virial[slot] + block_sum(virials)) / s->layout->volumes[slot];
    }
    return largest_lane(largest);
}

#endif

/* Single bonds under the solid law, with the very arithmetic of the sweeps. */
#ifndef PDB_KERNEL_SOLID_READING_H
#define PDB_KERNEL_SOLID_READING_H

#include "kernels/solid_cloud.h"
#include "kernels/solid_lattice.h"

/* The sweep's records may hold another displacement, so these are made afresh. */
INLINE void strain_from_arrays(int d, const pdb_sweep *s, place at, bonds *b, strained *t) {
    _Alignas(64) pdb_record records[WIDTH + 1] = {0};
    int32_t order[WIDTH];
    for (int lane = 0; lane <= WIDTH; lane++) {
        const int64_t slot = lane < WIDTH ? at.others[lane] : at.slot;
        EACH(a, d) {
            records[lane].x[a] = s->layout->positions[3 * slot + a];
            records[lane].u[a] = s->u[a * s->stride + slot];
        }
    }
    EACH(lane, WIDTH)
        order[lane] = (int32_t)lane;
    (void)strain_cloud(d, s->linear, records, order, &records[WIDTH], ALL_LANES, b, t);
}

INLINE void read_vector(int d, const pdb_sweep *s, place at, int64_t lane, pdb_block_reading *out) {
    const pdb_solid_sweep *solid = &s->solid;
    bonds b;
    strained t;
    if (at.others) {
        strain_from_arrays(d, s, at, &b, &t);
    } else {
        vec near[3];
        EACH(a, d)
            near[a] = v_load(s->u + a * s->stride + at.slot);
        (void)strain_lattice(d, s->linear, 1, &s->layout->offsets[at.index],
                             s->u + at.slot + at.step, s->stride, &near, ALL_LANES, &b, &t);
    }
    const double swelling = at.others ? 1 : s->layout->offsets[at.index].swelling;
    (void)shift_bonds(!at.others, solid->half_thermal, solid->half_mean, s, at, swelling, ALL_LANES,
                      &b, &t);
    const vec critical = critical_at(s, solid->material, at, b.inverse_square);
    const curve c = solid->softened ? curve_at(s, at) : curve_of(v_set(1));
    if (solid->softened)
        t.integrity = stored_integrity(s, at);
    v_store(out->stretch + lane, t.stretch);
    v_store(out->force + lane, own_force(&t) + t.integrity * t.mean);
    v_store(out->ratio + lane, failure_ratio(s, at, &c, critical, &t));
    v_store(out->breaking + lane,
            v_abs(critical) * v_select(c.lanes, c.limit + c.length, v_set(1)));

    const vec before = t.integrity;
    const unsigned fell = soften(&c, critical, &t);
    const vec size = v_keep(fell, critical);
    v_store(out->integrity + lane, t.integrity);
    v_store(out->spent + lane, v_set(0));
    if (fell)
        v_store(out->spent + lane,
                size * size * (spent_at(&c, t.integrity) - spent_at(&c, before)));
}

static void read_block(const pdb_sweep *s, const pdb_link *link, pdb_block_reading *out) {
    const int64_t slot = PDB_MIN(link->slot, link->other), entry = link->entry & -PDB_BLOCK;
    for (int64_t lane = 0; lane < PDB_BLOCK; lane += WIDTH) {
        const place at =
            link->offset
                ? (place){(slot & -PDB_BLOCK) + lane, link->offset->index, link->offset->step, NULL}
                : (place){slot, entry + lane, 0, s->layout->others + entry + lane};
        if (s->layout->dimension == 2)
            read_vector(2, s, at, lane, out);
        else
            read_vector(3, s, at, lane, out);
    }
}

#endif

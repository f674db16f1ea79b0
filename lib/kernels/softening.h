/* The softening curves. Stretches here are over the bond's brittle threshold, so it spends 1/2.
 *
 * From the elastic limit on, the force falls as the larger of two straight lines in x, the share of
 * the way to the final stretch. For linear softening they are the same line. */
#ifndef PDB_KERNEL_SOFTENING_H
#define PDB_KERNEL_SOFTENING_H

#include "kernels/vector.h"

typedef struct {
    unsigned lanes;     /* that soften at all */
    vec limit, length;  /* the elastic limit, and from there to the final stretch */
    vec steep, shallow; /* the force over that at the limit is 1 - steep x, or shallow (1 - x) */
} curve;

/* `limit` is as in pdb_bond_constants. */
INLINE curve curve_of(vec limit) {
    const unsigned bilinear = v_at_least(v_set(0), limit);
    curve c = {.lanes = ALL_LANES & ~v_at_least(v_abs(limit), v_set(1))};
    c.limit = v_select(c.lanes, v_abs(limit), v_set(0.5));
    c.length =
        v_select(bilinear, v_set(1 / PDB_BILINEAR_AREA), v_set(1)) * (v_set(1) / c.limit - c.limit);
    c.steep = v_select(bilinear, v_set(PDB_STEEP), v_set(1));
    c.shallow = v_select(bilinear, v_set(PDB_SHALLOW), v_set(1));
    return c;
}

/* The integrity of a bond that has reached a stretch past its limit, and the slope of its force. */
INLINE vec integrity_at(const curve *c, vec stretch, vec *slope) {
    const vec x = (stretch - c->limit) / c->length;
    const vec first = v_set(1) - c->steep * x, second = c->shallow * (v_set(1) - x);
    const unsigned holds = ~v_at_least(x, v_set(PDB_BREAK_SLACK));
    if (slope)
        *slope = v_keep(holds, -v_select(v_at_least(first, second), c->steep, c->shallow) *
                                   c->limit / c->length);
    return v_keep(holds, v_max(first, second) * c->limit / v_max(stretch, c->limit));
}

/* The energy that a bond has spent in coming to an integrity: the triangles between the origin and
 * the curve, up to its knee and beyond. */
INLINE vec spent_at(const curve *c, vec integrity) {
    const vec one = v_set(1), steep = c->steep * c->limit / c->length;
    const vec shallow = c->shallow * c->limit / c->length;
    const vec reached = v_max(c->limit * (one + steep) / (integrity + steep),
                              c->limit * (c->shallow + shallow) / (integrity + shallow));
    const vec knee = v_min(reached, c->limit + v_set(PDB_KNEE) * c->length);
    const vec at_knee = integrity_at(c, knee, NULL);
    return v_set(0.5) * knee * (c->limit * (one - at_knee) + reached * (at_knee - integrity));
}

#endif

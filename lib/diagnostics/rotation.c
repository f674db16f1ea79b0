/* Stretches that come from rotation alone.
 *
 * A sample of nodes is probed. Two bonds tell how far a node's surroundings have turned. With that
 * turn undone, a bond's stretch is free of rotation, and any difference from what the force law
 * makes of it is false. This asks nothing of why the law is not objective. */
#include "diagnostics/diagnostics.h"
#include "diagnostics/region.h"

enum { FEWEST_PROBES = 16, NODES_FOR_A_PROBE = 512 };

/* A false stretch matters at this share of the stretch at which a bond softens or breaks. For one
 * that does neither, that is replaced by the largest true stretch nearby, but at least by one
 * typical of brittle solids. */
static const double TOLERATED = 0.5, TYPICAL_STRETCH = 2e-3;

/* What joins a bond's nodes, before and after the motion. */
typedef struct {
    double before[3], after[3];
} chord;

static chord chord_of(const pdb_state *state, const pdb_link *link) {
    chord c = {{0}, {0}};
    (void)pdb_link_geometry(state->layout, link, c.before);
    for (int axis = 0; axis < state->motion.dimension && axis < 3; axis++) {
        const double *u = state->motion.u + axis * state->motion.stride;
        if (link->offset)
            c.before[axis] = link->offset->cells[axis] * state->layout->grid->spacing[axis];
        c.after[axis] = c.before[axis] + (u[link->other] - u[link->slot]);
    }
    return c;
}

/* Unit vectors: along `first`, normal to both, and normal to those two. */
static void make_triad(const double first[3], const double second[3], double triad[3][3]) {
    for (int axis = 0; axis < 3; axis++)
        triad[0][axis] = first[axis];
    (void)pdb_normalize(triad[0]);
    pdb_cross(triad[0], second, triad[1]);
    (void)pdb_normalize(triad[1]);
    pdb_cross(triad[0], triad[1], triad[2]);
}

/* False if the bonds are all in line, so that they do not tell. */
static bool find_turn(const pdb_state *state, int64_t count, const pdb_link *links,
                      double before[3][3], double after[3][3]) {
    const chord first = chord_of(state, &links[0]);
    for (int64_t i = 1; i < count; i++) {
        const chord second = chord_of(state, &links[i]);
        if (fabs(pdb_dot(first.before, second.before)) >
            0.8 * pdb_norm(first.before) * pdb_norm(second.before))
            continue;
        make_triad(first.before, second.before, before);
        make_triad(first.after, second.after, after);
        return true;
    }
    return false;
}

static double turned_back_stretch(const pdb_state *state, const pdb_link *link, double before[3][3],
                                  double after[3][3]) {
    const chord c = chord_of(state, link);
    double y[3];
    const double length = pdb_link_geometry(state->layout, link, y);
    pdb_subtract(y, c.before, y);
    for (int k = 0; k < 3; k++)
        for (int axis = 0; axis < 3; axis++)
            y[axis] += pdb_dot(c.after, after[k]) * before[k][axis];
    return pdb_norm(y) / length - 1;
}

/* The largest false stretch among the bonds stored at a slot, or 0 if none matters. */
static double probe(const pdb_forces *forces, int64_t slot, pdb_link *links) {
    const pdb_state *state = forces->state;
    int64_t count = 0;
    for (int64_t i = 0, stored = pdb_forward_links(state->layout, slot, links); i < stored; i++)
        if (pdb_bit(state->intact, links[i].entry))
            links[count++] = links[i];
    double before[3][3], after[3][3];
    if (count == 0 || !find_turn(state, count, links, before, after))
        return 0;
    double worst = 0, worst_unbreakable = 0, scale = TYPICAL_STRETCH;
    for (const pdb_link *link = links; link < links + count; link++) {
        const double stretch = turned_back_stretch(state, link, before, after);
        double by_law, length;
        forces->law->stretches(forces->team->kernel, &forces->sweep, 1, link, &by_law, &length);
        const double error = fabs(by_law - stretch);
        const double limit = pdb_elastic_stretch(&state->body->constants, state->layout, link);
        const double net = fabs(stretch - pdb_thermal_stretch(state->heat.half_strain, link));
        scale = fmax(scale, net);
        if (!isfinite(limit))
            worst_unbreakable = fmax(worst_unbreakable, error);
        else if (error > TOLERATED * fmax(limit, net))
            worst = fmax(worst, error);
    }
    return worst_unbreakable > TOLERATED * scale ? fmax(worst, worst_unbreakable) : worst;
}

/* What makes stretches depend on rotation, and how to be rid of it. NULL if nothing does. */
static const char *find_cause(const pdb_body *body) {
    if (body->kinematics == PDBOND_KINEMATICS_LINEAR)
        return "linear kinematics holds only for small rotations, so use finite kinematics";
    if (body->layout->quadrature == PDBOND_QUADRATURE_CENTROID)
        return "centroid quadrature holds only for small rotations, so use partial quadrature";
    return NULL;
}

pdbond_status pdb_check_rotation(const pdb_forces *forces, bool *reported) {
    const pdb_layout *layout = forces->state->layout;
    const char *cause = find_cause(forces->state->body);
    if (!cause)
        return PDBOND_OK;
    pdb_link *links;
    PDB_ALLOC(links, layout->max_family);
    const int64_t nodes = pdb_whole_count(layout->grid);
    int stride = PDB_GROUP;
    while (stride > 1 && nodes / stride < FEWEST_PROBES)
        stride /= 2;
    const double chance = stride * fmax(FEWEST_PROBES / (double)nodes, 1.0 / NODES_FOR_A_PROBE);
    pdb_region region = pdb_empty_region();
    double worst = 0;
    for (int64_t first = layout->begin; first < layout->end; first += stride) {
        if (pdb_slot_lot(layout, first + 1) >= chance)
            continue;
        const int64_t slot = pdb_sampled_slot(layout, first, stride);
        const double error = probe(forces, slot, links);
        if (error > 0)
            pdb_region_add(&region, layout, slot);
        worst = fmax(worst, error);
    }
    pdb_free(links);
    worst = pdb_whole_largest(layout->grid, worst);
    *reported = worst > 0;
    if (*reported)
        pdb_warn(PDBOND_WARNING_ROTATION,
                 "at t = %g rotation alone stretches bonds by %.2g, %s, which gives false forces "
                 "and breaks; %s",
                 forces->state->history.time, worst, pdb_describe_region(layout, region).text,
                 cause);
    return PDBOND_OK;
}

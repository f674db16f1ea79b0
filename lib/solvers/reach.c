/* How far a static step may go. */
#include "solvers/newton.h"

/* The most that a step may stretch or shorten a bond, if it were taken from the reference state. */
static const double MOST_STRETCH = 0.2;

/* How much nearer things that may touch can come in a step, in spacings. */
static const double MOST_APPROACH = 0.5;

static double largest_stretch(const pdb_newton *newton) {
    const pdb_system *system = newton->system;
    const pdb_layout *layout = system->state->layout;
    pdb_sweep sweep = system->forces->sweep;
    sweep.u = system->state->motion.v;
    sweep.out = newton->product;
    sweep.solid = (pdb_solid_sweep){0};
    double extremes[2] = {0};
    for (int i = 0; i < 2; i++) {
        sweep.pass = i ? PDB_PASS_LEAST : PDB_PASS_GREATEST;
        (void)pdb_run_sweep(system->forces, &sweep);
        for (int64_t slot = layout->begin; slot < layout->end; slot++)
            extremes[i] = PDB_MAX(sweep.out[slot], extremes[i]);
    }
    pdb_copy_vectors(system, NULL, sweep.out); /* of its infinities */
    pdb_whole_maxima(layout->grid, 2, extremes);
    return fmax(system->forces->law->stretch_of(extremes[0]),
                -system->forces->law->stretch_of(-extremes[1]));
}

static double impactor_multiple(const pdb_newton *newton, const pdb_impactor *impactor,
                                double longest, double share, double wanted) {
    const pdb_contact_nodes *nodes = &newton->system->contact->nodes;
    const double *velocity = impactor->motion.velocity;
    const double speed = impactor->shape == PDBOND_SHAPE_PLANE
                             ? fmax(pdb_dot(velocity, impactor->direction), 0)
                             : pdb_norm(velocity);
    const double approach =
        longest + share * (newton->path.end_time - newton->path.start_time) * speed;
    const double allowed = MOST_APPROACH * pdb_node_size(nodes->state->layout);
    if (wanted * approach <= allowed)
        return wanted;
    return fmin(wanted, (allowed + pdb_impactor_clearance(impactor, nodes)) / approach);
}

double pdb_safe_multiple(const pdb_newton *newton, double longest, double share, double wanted) {
    const pdb_contact *contact = newton->system->contact;
    const double size = pdb_node_size(newton->system->state->layout);
    if (contact->pairs.radius > 0 && wanted * longest > MOST_APPROACH * size)
        wanted = MOST_APPROACH * size / longest;
    for (int64_t i = 0; i < contact->impactors.count; i++)
        wanted = impactor_multiple(newton, &contact->impactors.items[i], longest, share, wanted);
    if (2 * wanted * longest <= MOST_STRETCH * size)
        return wanted;
    const double stretch = largest_stretch(newton);
    return wanted * stretch > MOST_STRETCH ? MOST_STRETCH / stretch : wanted;
}

double pdb_body_size(const pdb_system *system) {
    const pdb_layout *layout = system->state->layout;
    double diagonal[3];
    pdb_subtract(layout->grid->max, layout->grid->min, diagonal);
    return pdb_norm(diagonal) + layout->horizon;
}

double pdb_farthest_travel(const pdb_system *system) {
    const pdbond_grid *grid = system->state->layout->grid;
    const pdb_impactors *impactors = &system->contact->impactors;
    double way[3], farthest = 0;
    for (int64_t i = 0; i < impactors->count; i++) {
        pdb_subtract(impactors->items[i].motion.position, grid->min, way);
        farthest = fmax(farthest, pdb_norm(way));
    }
    return farthest + pdb_longest(system, system->state->motion.u) + 4 * pdb_body_size(system);
}

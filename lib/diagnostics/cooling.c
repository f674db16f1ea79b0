/* Contact between the faces of a crack that comes from cooling alone.
 *
 * Nodes touch at a distance that does not follow the temperature. So as a body shrinks, contact
 * wedges its closed cracks open by the thermal strain of one cell. */
#include "diagnostics/diagnostics.h"
#include "diagnostics/region.h"

/* The wedge stretches the bonds at a crack's tip by about a seventh of the thermal strain. It
 * matters when that strain is this many times the stretch at which they soften or break. */
static const double TOLERATED = 2;

/* The thermal strain of a closed pair if it wedges a crack notably, or else 0. */
static double wedging_strain(const pdb_pairs *pairs, const pdb_state *state,
                             const pdb_contact_pair *pair) {
    const pdb_layout *layout = state->layout;
    pdb_link link;
    double y[3];
    if (!pdb_owns(layout, pair->slots[0]) || pair->slots[1] >= layout->slot_count)
        return 0;
    pdb_pair_separation(pairs, state, pair, y);
    if (!(pdb_norm(y) < pair->distance) ||
        !pdb_find_link(layout, pair->slots[0], pair->slots[1], &link))
        return 0;
    const double strain = pdb_thermal_stretch(state->heat.half_strain, &link);
    const double wedge = pair->distance / pdb_norm(pair->xi) - (1 + strain);
    return wedge > TOLERATED * pdb_elastic_stretch(&state->body->constants, layout, &link) ? strain
                                                                                           : 0;
}

bool pdb_warn_if_wedged(const pdb_contact *contact) {
    const pdb_state *state = contact->nodes.state;
    const pdb_pairs *pairs = &contact->pairs;
    pdb_region region = pdb_empty_region();
    double shrinkage = 0;
    for (int64_t i = 0; i < pairs->count; i++) {
        const double strain = wedging_strain(pairs, state, &pairs->items[i]);
        if (strain < 0) {
            shrinkage = fmax(shrinkage, -strain);
            pdb_region_add(&region, state->layout, pairs->items[i].slots[0]);
        }
    }
    shrinkage = pdb_whole_largest(state->layout->grid, shrinkage);
    if (shrinkage > 0)
        pdb_warn(PDBOND_WARNING_APPROXIMATE,
                 "at t = %g contact wedges a crack open %s, because the body has shrunk by %.2g%% "
                 "and its cells have not, and that loads the tip; set a contact radius that much "
                 "below the spacing, or turn contact off",
                 state->history.time, pdb_describe_region(state->layout, region).text,
                 100 * shrinkage);
    return shrinkage > 0;
}

/* How stiff contact can become, which bounds the time step. */
#include "contact/contact.h"

/* An impactor counts as immovable while the nodes that it can touch have less than this share of
 * its mass. The slack in the bound for the bonds covers that much. */
static const double NEGLIGIBLE_MASS = 0.25;

/* With these, a collision at the default step keeps its energy to about 2%. */
static const double STIFF_WEIGHT = 16, RECOIL_WEIGHT = 40;

static void add_spring(double tensor[3][3], const double xi[3], double share) {
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            tensor[a][b] += share * (xi[a] * xi[b] / pdb_dot(xi, xi));
}

/* Gershgorin's bound on the largest eigenvalue. */
static double largest_row(double tensor[3][3]) {
    double largest = 0;
    for (int a = 0; a < 3; a++)
        largest = fmax(largest, fabs(tensor[a][0]) + fabs(tensor[a][1]) + fabs(tensor[a][2]));
    return largest;
}

static bool within(const double xi[3], double radius, const pdb_cell *cell) {
    return pdb_norm(xi) <= PDB_HORIZON_SLACK * (cell ? 2 * pdb_cell_reach(cell, xi) : radius);
}

/* Any bond can break, so a node may come to press on all that start within its reach. However
 * short that is, it can be pressed from both sides. */
pdbond_status pdb_count_springs(const pdb_contact_nodes *nodes, double radius, bool by_cells,
                                double *springs) {
    const pdb_layout *layout = nodes->state->layout;
    double most = 2;
    if (layout->offsets) {
        double tensor[3][3] = {{0}};
        for (int64_t i = 0; i < layout->offset_count; i++)
            if (within(layout->offsets[i].xi, radius, by_cells ? nodes->cells : NULL))
                add_spring(tensor, layout->offsets[i].xi, 2);
        *springs = fmax(most, largest_row(tensor));
        return PDBOND_OK;
    }
    pdb_link *links;
    PDB_ALLOC(links, layout->max_family + 1);
    for (int64_t slot = layout->begin; slot < layout->end; slot++) {
        double tensor[3][3] = {{0}}, xi[3];
        const int64_t count =
            layout->node_of_slot[slot] < 0 ? 0 : pdb_family_links(layout, slot, links);
        for (int64_t i = 0; i < count; i++) {
            (void)pdb_link_geometry(layout, &links[i], xi);
            if (within(xi, radius, by_cells ? pdb_cell_at(nodes, slot) : NULL))
                add_spring(tensor, xi,
                           fmin(layout->volumes[links[i].other] / layout->volumes[slot], 1));
        }
        most = fmax(most, largest_row(tensor));
    }
    pdb_free(links);
    *springs = pdb_whole_largest(layout->grid, most);
    return pdb_check_link(layout->grid);
}

/* Any impactors can meet at a node. A spring to a rigid body counts half, because the bound
 * assumes that the other end moves too. */
double pdb_contact_stiffness(const pdb_contact *contact) {
    double impactors = 0;
    for (int64_t i = 0; i < contact->impactors.count; i++)
        impactors += contact->impactors.items[i].stiffness;
    return contact->pairs.springs * contact->pairs.stiffness + impactors / 2;
}

/* The volume of a layer of cells over the impactor, or across the body's box if that is less. */
static double touched_volume(const pdb_contact_nodes *nodes, const pdb_impactor *impactor) {
    const pdbond_grid *grid = nodes->state->layout->grid;
    double size[3], area = 0;
    pdb_subtract(grid->max, grid->min, size);
    const double length = pdb_norm(size), thickness = nodes->state->body->thickness;
    if (grid->dimension == 2)
        size[2] = thickness;
    const bool plane = impactor->shape == PDBOND_SHAPE_PLANE;
    for (int axis = 0; axis < grid->dimension && axis < 3; axis++)
        area += size[(axis + 1) % 3] * size[(axis + 2) % 3] *
                (plane ? fabs(impactor->direction[axis]) : 1);
    const double radius = impactor->radius + nodes->widest / 2;
    const double extent = grid->dimension == 2                     ? thickness
                          : impactor->shape == PDBOND_SHAPE_SPHERE ? radius
                                                                   : length;
    return nodes->widest * (plane ? area : fmin(area, 2 * PDB_PI * radius * extent));
}

/* An impactor of mass M on springs of k V in all adds k V / M to the squared frequency. */
static double recoil_rate(const pdb_contact *contact) {
    const double density = contact->nodes.state->body->lightest_density;
    double rate = 0;
    for (int64_t i = 0; i < contact->impactors.count; i++) {
        const pdb_impactor *impactor = &contact->impactors.items[i];
        const double recoil = touched_volume(&contact->nodes, impactor) * impactor->inverse_mass;
        rate += impactor->stiffness / 2 * fmax(recoil - NEGLIGIBLE_MASS / density, 0);
    }
    return rate;
}

double pdb_contact_rate(const pdb_contact *contact) {
    return pdb_contact_stiffness(contact) / contact->nodes.state->body->lightest_density +
           recoil_rate(contact);
}

/* A spring that closes or opens within a step gains or loses a share of its energy that grows as
 * (omega dt)^2. That is harmless while the bonds, which are as stiff, hold most of the energy. The
 * stiffness beyond theirs is therefore weighted, and recoil more so, as it carries all the energy.
 */
double pdb_contact_extra_rate(const pdb_contact *contact, double bond_rate) {
    const pdb_body *body = contact->nodes.state->body;
    const double size = pdb_node_size(body->layout), density = body->lightest_density;
    const double usual =
        PDB_HORIZON_SLACK * fmin(body->stiffest_modulus / (size * size), 2 * bond_rate * density);
    double excess = fmax(contact->pairs.springs * contact->pairs.stiffness - 2 * usual, 0);
    for (int64_t i = 0; i < contact->impactors.count; i++)
        excess += fmax(contact->impactors.items[i].stiffness / 2 - usual, 0);
    return STIFF_WEIGHT * excess / density + RECOIL_WEIGHT * recoil_rate(contact);
}

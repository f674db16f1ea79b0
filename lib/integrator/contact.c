/* Contact forces, and when their lists must be made again. */
#include "integrator/integrator.h"

#include <string.h>

/* Just short of sqrt(2) - 1, so that the diagonal neighbours of a lattice are not looked at. */
static const double SKIN = 0.4;

double pdb_node_size(const pdbond_integrator *self) {
    const double *spacing = self->layout->grid->spacing;
    return fmin(fmin(spacing[0], spacing[1]), spacing[self->motion.dimension - 1]);
}

double pdb_contact_skin(const pdbond_integrator *self) {
    return SKIN * (self->contact.radius > 0 ? self->contact.radius : pdb_node_size(self));
}

/* A node can be pressed from both sides. A spring to a rigid body counts half, because the bound
 * assumes that the other end moves too. */
double pdb_contact_stiffness(const pdbond_integrator *self) {
    double stiffest = 0;
    for (int64_t id = 0; self->contact.impactor_count && id < self->conditions.count; id++)
        stiffest = fmax(stiffest, self->conditions.items[id].impactor.stiffness);
    return 2 * self->contact.stiffness + stiffest / 2;
}

pdbond_status pdb_contact_reserve(pdbond_integrator *self) {
    pdb_contact *contact = &self->contact;
    const pdb_layout *layout = self->layout;
    PDB_TRY(pdb_complete(self));
    double stable;
    PDB_TRY(pdb_stable_step(self, &stable));
    contact->listed = false;
    if (!contact->listed_u)
        PDB_ALLOC(contact->listed_u, layout->dimension * self->motion.stride);
    if (!contact->positions) {
        PDB_ALLOC(contact->positions, 3 * layout->slot_count);
        for (int64_t slot = 0; slot < layout->slot_count; slot++)
            pdb_slot_position(layout, slot, contact->positions + 3 * slot);
    }
    return PDBOND_OK;
}

void pdb_contact_free(pdb_contact *contact) {
    pdb_free(contact->positions);
    pdb_free(contact->listed_u);
    pdb_free(contact->pairs);
    pdb_guests_free(&contact->guests);
}

pdbond_status pdb_too_many_for_contact(void) {
    return PDB_FAIL(PDBOND_ERROR_LIMIT, "integrator: contact takes at most %d nodes", INT32_MAX);
}

pdbond_status pdbond_integrator_set_contact(pdbond_integrator *integrator, double radius,
                                            double stiffness) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_not_negative("radius", radius));
    PDB_TRY(pdb_check_not_negative("stiffness", stiffness));
    if (radius > integrator->layout->horizon)
        return PDB_INVALID("radius: must not exceed the horizon of %g, got %g",
                           integrator->layout->horizon, radius);
    if (integrator->layout->slot_count > INT32_MAX)
        return pdb_too_many_for_contact();
    radius = radius > 0 ? radius : pdb_node_size(integrator);
    PDB_TRY(pdb_check_length("radius", radius));
    const double density = stiffness * integrator->stiffest_modulus / (radius * radius);
    PDB_TRY(pdb_check_finite("stiffness", density));
    PDB_TRY(pdb_contact_reserve(integrator));
    integrator->contact.radius = stiffness > 0 ? radius : 0;
    integrator->contact.stiffness = density;
    integrator->contact.pair_count = 0;
    integrator->contact.energy = 0;
    integrator->knowledge = PDB_STALE;
    integrator->budget.known = false;
    pdb_warn_if_unstable(integrator);
    return PDBOND_OK;
}

static void spread_share(pdbond_integrator *self, pdb_share *share, void *context) {
    (void)context;
    self->kernel->spread(&self->motion, self->contact.listed_u, share->begin, share->end,
                         share->largest);
}

/* The lists hold until some two things can have come a skin nearer than they were. */
static bool lists_hold(pdbond_integrator *self) {
    if (!self->contact.listed)
        return false;
    pdb_team_run(self, NULL, spread_share, NULL);
    double up[6], *down = up + 3, nearer[3];
    pdb_team_maxima(self, 6, up);
    for (int axis = 0; axis < 3; axis++)
        nearer[axis] = up[axis] + down[axis];
    const double skin = 0.999 * pdb_contact_skin(self);
    bool hold = self->contact.radius == 0 || pdb_norm(nearer) < skin;
    for (int64_t id = 0; id < self->conditions.count; id++) {
        const pdb_impactor *impactor = &self->conditions.items[id].impactor;
        if (self->conditions.items[id].kind != PDB_IMPACTOR)
            continue;
        for (int axis = 0; axis < 3; axis++) {
            const double moved = impactor->position[axis] - impactor->listed_position[axis];
            nearer[axis] = fmax(up[axis] - moved, down[axis] + moved);
        }
        hold &= pdb_norm(nearer) < skin;
    }
    return hold;
}

static pdbond_status make_lists(pdbond_integrator *self) {
    pdb_contact *contact = &self->contact;
    contact->listed = false;
    memcpy(contact->listed_u, self->motion.u,
           (size_t)(self->motion.dimension * self->motion.stride) * sizeof(double));
    if (contact->radius > 0)
        PDB_TRY(pdb_list_touches(self));
    for (int64_t id = 0; id < self->conditions.count; id++)
        if (self->conditions.items[id].kind == PDB_IMPACTOR)
            PDB_TRY(pdb_impactor_list(self, &self->conditions.items[id].impactor));
    contact->listed = true;
    return PDBOND_OK;
}

/* Each part pushes its own end, and the owner of the lower one counts the energy. */
static void repel(const pdbond_integrator *self, const pdb_touch *pair, pdb_sum *energy) {
    const pdb_motion *motion = &self->motion;
    const bool owned[2] = {pdb_owns(self->layout, pair->slots[0]),
                           pdb_owns(self->layout, pair->slots[1])};
    double y[3] = {0};
    for (int64_t axis = 0; axis < motion->dimension && axis < 3; axis++) {
        double u[2];
        for (int end = 0; end < 2; end++)
            u[end] = owned[end] ? motion->u[axis * motion->stride + pair->slots[end]]
                                : self->contact.guests.u[3 * pair->guest + axis];
        y[axis] = pair->xi[axis] + (u[1] - u[0]);
    }
    if (!(pdb_dot(y, y) < pair->distance * pair->distance))
        return;
    const double overlap = pair->distance - pdb_normalize(y), force = pair->spring * overlap;
    if (owned[0])
        pdb_sum_add(energy, force * overlap / 2);
    for (int end = 0; end < 2; end++) {
        if (!owned[end])
            continue;
        const int64_t slot = pair->slots[end];
        const double density = (end ? force : -force) / pdb_value_at(motion->volume, slot);
        for (int64_t axis = 0; axis < motion->dimension && axis < 3; axis++)
            motion->f[axis * motion->stride + slot] += density * y[axis];
    }
}

static pdbond_status repel_all(pdbond_integrator *self) {
    pdb_contact *contact = &self->contact;
    PDB_TRY(pdb_move_guests(self));
    pdb_sum energy = {0};
    for (int64_t i = 0; i < contact->pair_count; i++)
        repel(self, &contact->pairs[i], &energy);
    contact->energy = pdb_whole_sum(self->layout->grid, &energy);
    return PDBOND_OK;
}

pdbond_status pdb_apply_contact(pdbond_integrator *self) {
    pdb_contact *contact = &self->contact;
    if (!pdb_has_contact(contact))
        return PDBOND_OK;
    if (!lists_hold(self))
        PDB_TRY(make_lists(self));
    else if (contact->radius > 0)
        PDB_TRY(pdb_list_new_breaks(self));
    contact->energy = 0;
    if (contact->radius > 0)
        PDB_TRY(repel_all(self));
    for (int64_t id = 0; id < self->conditions.count; id++)
        if (self->conditions.items[id].kind == PDB_IMPACTOR)
            contact->energy += pdb_impactor_apply(self, &self->conditions.items[id].impactor);
    return PDBOND_OK;
}

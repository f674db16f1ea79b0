#include "contact/impactors.h"
#include "grid/place.h"

#include <inttypes.h>
#include <string.h>

/* Overlaps, in spacings: one that may come of rounded input, and one that is worth a warning. */
static const double ROUNDING = 1e-5, NOTABLE = 1e-3;

static pdbond_status set_shape(pdb_impactor *impactor, int d, const double *direction,
                               double radius) {
    PDB_TRY(PDB_CHECK_CHOICE("shape", impactor->shape, PDBOND_SHAPE_SPHERE, PDBOND_SHAPE_CYLINDER,
                             PDBOND_SHAPE_PLANE));
    if (impactor->shape != PDBOND_SHAPE_PLANE) {
        PDB_TRY(pdb_check_length("radius", radius));
        impactor->radius = radius;
    }
    if (impactor->shape == PDBOND_SHAPE_PLANE ||
        (impactor->shape == PDBOND_SHAPE_CYLINDER && d == 3)) {
        PDB_REQUIRE(direction);
        PDB_TRY(pdb_check_coordinates("direction", d, direction));
        pdb_widen(d, direction, impactor->direction);
        if (pdb_normalize(impactor->direction) < PDB_MIN_LENGTH)
            return PDB_INVALID("direction: must not be zero");
    }
    return PDBOND_OK;
}

pdbond_status pdb_impactor_describe(const pdb_body *body, pdbond_shape shape,
                                    const double *position, const double *direction, double radius,
                                    const double *velocity, double mass, double stiffness,
                                    pdb_impactor *impactor) {
    const int d = body->layout->dimension;
    impactor->shape = shape;
    PDB_TRY(set_shape(impactor, d, direction, radius));
    PDB_REQUIRE(position);
    PDB_REQUIRE(velocity);
    PDB_TRY(pdb_check_coordinates("position", d, position));
    PDB_TRY(pdb_check_coordinates("velocity", d, velocity));
    PDB_TRY(pdb_check_not_negative("mass", mass));
    PDB_TRY(pdb_check_positive("stiffness", stiffness));
    pdb_widen(d, position, impactor->motion.position);
    pdb_widen(d, velocity, impactor->motion.velocity);
    impactor->inverse_mass = mass > 0 ? 1 / mass : 0;
    PDB_TRY(pdb_check_finite("mass", impactor->inverse_mass));

    /* The spring is the half cell between a node and the surface of the body. */
    const double size = pdb_node_size(body->layout);
    impactor->stiffness = 2 * stiffness * body->stiffest_modulus / (size * size);
    return pdb_check_positive("stiffness", impactor->stiffness);
}

void pdb_impactors_free(pdb_impactors *all) {
    for (int64_t i = 0; i < all->count; i++) {
        pdb_free(all->items[i].near.items);
        pdb_free(all->items[i].seated.items);
    }
    pdb_free(all->items);
}

const pdb_impactor *pdb_find_impactor(const pdb_impactors *all, int64_t id) {
    for (int64_t i = 0; i < all->count; i++)
        if (all->items[i].id == id)
            return &all->items[i];
    return NULL;
}

/* Takes the way to a point from the impactor's position, and leaves that from its centre, axis or
 * point on its plane. Returns how far the point is outside the surface. */
static double clearance(const pdb_impactor *impactor, double offset[3]) {
    const double along = pdb_dot(offset, impactor->direction);
    if (impactor->shape == PDBOND_SHAPE_PLANE)
        return along;
    for (int axis = 0; axis < 3; axis++)
        offset[axis] -= along * impactor->direction[axis];
    return pdb_norm(offset) - impactor->radius;
}

/* The same for a node. Without `displaced`, the body is in its reference state. */
static double locate(const pdb_contact_nodes *nodes, const pdb_impactor *impactor, int64_t slot,
                     bool displaced, double offset[3]) {
    const pdb_motion *motion = &nodes->state->motion;
    pdb_subtract(nodes->positions + 3 * slot, impactor->motion.position, offset);
    for (int axis = 0; displaced && axis < motion->dimension && axis < 3; axis++)
        offset[axis] += motion->u[axis * motion->stride + slot];
    return clearance(impactor, offset);
}

/* How deep a node's cell lies in the impactor, and the way out. If it is clear, just not positive.
 */
static double overlap_at(const pdb_contact_nodes *nodes, const pdb_impactor *impactor, int64_t slot,
                         bool displaced, double outward[3]) {
    const pdb_cell *cell = pdb_cell_at(nodes, slot);
    double offset[3];
    double gap = locate(nodes, impactor, slot, displaced, offset);
    pdb_cell ball;
    if (nodes->tips && nodes->tips[slot].radius > 0) {
        ball = (pdb_cell){.radius = nodes->tips[slot].radius};
        cell = &ball;
        for (int axis = 0; axis < 3; axis++)
            offset[axis] += nodes->tips[slot].shift[axis];
        gap = clearance(impactor, offset);
    }
    memcpy(outward, impactor->direction, sizeof impactor->direction);
    if (!(gap < pdb_cell_bound(cell)))
        return 0;
    if (impactor->shape == PDBOND_SHAPE_PLANE)
        return pdb_cell_support(cell, outward) - gap;
    return impactor->radius - pdb_cell_distance(cell, nodes->state->motion.dimension, offset,
                                                impactor->direction, outward);
}

static pdbond_status append(pdb_near_nodes *list, int64_t slot, double allowance) {
    PDB_TRY(PDB_RESERVE(list->items, list->capacity, list->count + 1));
    list->items[list->count++] = (pdb_near_node){slot, allowance};
    return PDBOND_OK;
}

/* Only a full lattice has the very surface of its cells. That of any other body is known just to
 * lie beyond its nodes, so an impactor that holds none of them is taken to touch it at most. */
pdbond_status pdb_impactor_seat(pdb_impactor *impactor, const pdb_contact_nodes *nodes) {
    const pdb_layout *layout = nodes->state->layout;
    const int64_t *cells = layout->grid->cells;
    const bool full = cells[0] * cells[1] * cells[2] == pdb_whole_count(layout->grid);
    double depth = 0, way[3];
    pdbond_status status = PDBOND_OK;
    for (int64_t slot = layout->begin; slot < layout->end && status == PDBOND_OK; slot++) {
        const double overlap =
            layout->node_of_slot[slot] < 0 ? 0 : overlap_at(nodes, impactor, slot, false, way);
        if (!(overlap > 0))
            continue;
        depth = fmax(depth, full ? overlap : -locate(nodes, impactor, slot, false, way));
        status = append(&impactor->seated, slot, overlap);
    }
    const bool inside = pdb_whole_largest(layout->grid, depth) > ROUNDING * pdb_node_size(layout);
    status = pdb_agree(layout->grid, status);
    if (inside || status != PDBOND_OK) {
        pdb_free(impactor->seated.items);
        impactor->seated = (pdb_near_nodes){0};
    }
    return status;
}

static void warn_of_overlap(const pdb_impactor *impactor, int64_t number,
                            const pdb_contact_nodes *nodes) {
    const pdb_layout *layout = nodes->state->layout;
    double deepest = 0, outward[3], x[3] = {0};
    int64_t count = 0;
    for (int64_t i = 0; i < impactor->near.count; i++) {
        const pdb_near_node *node = &impactor->near.items[i];
        const double overlap =
            overlap_at(nodes, impactor, node->slot, true, outward) - node->allowance;
        count += overlap > NOTABLE * pdb_node_size(layout);
        if (overlap > deepest) {
            deepest = overlap;
            memcpy(x, nodes->positions + 3 * node->slot, sizeof x);
        }
    }
    count = pdb_whole_total(layout->grid, count);
    if (count == 0)
        return;
    const double depth = pdb_best_place(layout->grid, deepest, x);
    pdb_warn(PDBOND_WARNING_OVERLAP,
             "impactor %" PRId64 " (counting from 0) starts inside the body: it overlaps %" PRId64
             " nodes, by up to %g at %s, and will push them out at once; move its position "
             "clear of the body%s",
             number, count, depth, pdb_name_place(layout->dimension, x).text,
             impactor->shape == PDBOND_SHAPE_PLANE
                 ? ", or reverse its normal, which must point toward the body"
                 : ", or reduce its radius");
}

void pdb_impactors_warn_of_overlap(pdb_impactors *all, const pdb_contact_nodes *nodes) {
    for (int64_t i = 0; i < all->count; i++) {
        if (!all->items[i].start_checked)
            warn_of_overlap(&all->items[i], i, nodes);
        all->items[i].start_checked = true;
    }
}

pdbond_status pdb_impactor_list(pdb_impactor *impactor, const pdb_contact_nodes *nodes,
                                double skin) {
    const pdb_layout *layout = nodes->state->layout;
    const pdb_near_nodes *seated = &impactor->seated;
    const double reach = nodes->farthest + skin;
    memcpy(impactor->listed_position, impactor->motion.position, sizeof impactor->motion.position);
    impactor->near.count = 0;
    for (int64_t slot = layout->begin, next = 0; slot < layout->end; slot++) {
        const bool has_allowance = next < seated->count && seated->items[next].slot == slot;
        const double allowance = has_allowance ? seated->items[next++].allowance : 0;
        double offset[3];
        if (layout->node_of_slot[slot] >= 0 && locate(nodes, impactor, slot, true, offset) < reach)
            PDB_TRY(append(&impactor->near, slot, allowance));
    }
    return PDBOND_OK;
}

/* A cell that is deeper than the least spacing makes a softer spring. Only a plane meets it in a
 * fixed direction, and a spring that changed with the direction would not keep energy. */
static double stiffness_at(const pdb_contact_nodes *nodes, const pdb_impactor *impactor,
                           int64_t slot) {
    if (impactor->shape != PDBOND_SHAPE_PLANE)
        return impactor->stiffness;
    const double depth = 2 * pdb_cell_radius(pdb_cell_at(nodes, slot), impactor->direction) /
                         pdb_node_size(nodes->state->layout);
    return depth > PDB_HORIZON_SLACK ? impactor->stiffness / (depth * depth) : impactor->stiffness;
}

double pdb_impactor_apply(pdb_impactor *impactor, const pdb_contact_nodes *nodes) {
    const pdb_layout *layout = nodes->state->layout;
    const pdb_motion *motion = &nodes->state->motion;
    pdb_sum sums[4] = {0}, *force = sums, *energy = sums + 3;
    for (int64_t i = 0; i < impactor->near.count; i++) {
        const int64_t slot = impactor->near.items[i].slot;
        double outward[3];
        const double overlap =
            overlap_at(nodes, impactor, slot, true, outward) - impactor->near.items[i].allowance;
        if (!(overlap > 0))
            continue;
        const double density = stiffness_at(nodes, impactor, slot) * overlap;
        const double push = density * pdb_value_at(motion->volume, slot);
        pdb_sum_add(energy, push * overlap / 2);
        for (int axis = 0; axis < motion->dimension && axis < 3; axis++) {
            motion->f[axis * motion->stride + slot] += density * outward[axis];
            pdb_sum_add(&force[axis], push * outward[axis]);
        }
    }
    double totals[4];
    pdb_whole_sums(layout->grid, 4, sums, totals);
    memcpy(impactor->force, totals, sizeof impactor->force);
    return totals[3];
}

double pdb_impactor_spring(const pdb_impactor *impactor, const pdb_contact_nodes *nodes,
                           const pdb_near_node *node, double outward[3]) {
    if (!(overlap_at(nodes, impactor, node->slot, true, outward) > node->allowance))
        return 0;
    return stiffness_at(nodes, impactor, node->slot) *
           pdb_value_at(nodes->state->motion.volume, node->slot);
}

double pdb_impactor_clearance(const pdb_impactor *impactor, const pdb_contact_nodes *nodes) {
    const pdb_layout *layout = nodes->state->layout;
    double least = INFINITY, offset[3];
    for (int64_t slot = layout->begin; slot < layout->end; slot++)
        if (layout->node_of_slot[slot] >= 0)
            least = fmin(least, locate(nodes, impactor, slot, true, offset) - nodes->farthest);
    return fmax(-pdb_whole_largest(layout->grid, -least), 0);
}

static void half_kick(pdb_impactor *impactor, double time_step) {
    for (int axis = 0; axis < 3; axis++)
        impactor->motion.velocity[axis] -=
            time_step / 2 * impactor->inverse_mass * impactor->force[axis];
}

void pdb_impactors_drift(pdb_impactors *all, double time_step, bool inertia) {
    for (int64_t i = 0; i < all->count; i++) {
        pdb_impactor *impactor = &all->items[i];
        half_kick(impactor, inertia ? time_step : 0);
        memcpy(impactor->earlier_force, impactor->force, sizeof impactor->force);
        for (int axis = 0; axis < 3; axis++)
            impactor->motion.position[axis] += time_step * impactor->motion.velocity[axis];
    }
}

void pdb_impactors_kick(pdb_impactors *all, double time_step, double *work) {
    for (int64_t i = 0; i < all->count; i++) {
        pdb_impactor *impactor = &all->items[i];
        *work += (pdb_dot(impactor->earlier_force, impactor->motion.velocity) +
                  pdb_dot(impactor->force, impactor->motion.velocity)) /
                 2 * time_step;
        half_kick(impactor, time_step);
    }
}

void pdb_impactors_save(const pdb_impactors *all, pdb_rigid_motion *motions) {
    for (int64_t i = 0; i < all->count; i++)
        motions[i] = all->items[i].motion;
}

void pdb_impactors_restore(pdb_impactors *all, int64_t count, const pdb_rigid_motion *motions) {
    PDB_ASSERT(count <= all->count);
    for (int64_t i = 0; i < count; i++) {
        all->items[i].motion = motions[i];
        all->items[i].start_checked = true;
    }
}

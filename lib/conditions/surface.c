/* Without a depth, a facet's force goes to the node that it bounds. With one, the nodes beneath it
 * share the force by their volumes, times a weight that falls to 0 at the centres of the facets
 * beside it. That is one column of a regular grid, and smooth on an irregular one. */
#include "conditions/surface.h"

#include "grid/boundary.h"

#include <inttypes.h>
#include <string.h>

enum { BATCH = 64 }; /* facets for each reduction among parts */

/* Less than this comes from the rounding of a regular mesh's coordinates. */
static const double LEAST_WEIGHT = 1e-4;

typedef struct {
    int64_t facet, slot;
    double weight, depth;
} candidate;

typedef struct {
    const pdb_layout *layout;
    const pdb_boundary *boundary;
    const int64_t *facets;
    double depth;
    pdb_facet_load *surface;
    int64_t *place_of_node;            /* in the surface's list, from 1 */
    int64_t *first_facet, *next_facet; /* each node's facets as a chain, from 1 */
    pdb_sum *totals;                   /* of the weights, for each facet of the batch */

    candidate *candidates; /* of the batch */
    int64_t count, capacity;
    pdbond_status status;

    int64_t facet, own_slot; /* the facet at hand */
    pdb_facet_shape shape;
    int axis_count;
    double axes[2][3]; /* along it, scaled to give 1 at the next facet; none for a triangle */
} spreading;

static const pdb_facet *listed_facet(const spreading *all, int64_t i) {
    return &all->boundary->facets[all->facets ? all->facets[i] : i];
}

static void find_axes(spreading *all, const pdb_facet *facet) {
    const double(*c)[3] = facet->corners;
    double sides[2][3];
    all->axis_count = all->layout->dimension == 2 ? 1 : pdb_is_triangle(facet) ? 0 : 2;
    for (int axis = 0; axis < 3; axis++) {
        sides[0][axis] = (c[1][axis] - c[0][axis] + c[2][axis] - c[3][axis]) / 2;
        sides[1][axis] = all->axis_count == 1
                             ? axis == 2
                             : (c[3][axis] - c[0][axis] + c[2][axis] - c[1][axis]) / 2;
    }
    for (int i = 0; i < all->axis_count; i++) {
        pdb_cross(sides[1 - i], all->shape.normal, all->axes[i]);
        for (int axis = 0; axis < 3; axis++)
            all->axes[i][axis] /= all->shape.area;
    }
}

static double weight_at(const spreading *all, const double apart[3], double depth) {
    if (all->axis_count == 0)
        return 1 - sqrt(fmax(pdb_dot(apart, apart) - depth * depth, 0)) / (2 * all->shape.radius);
    double weight = 1;
    for (int i = 0; i < all->axis_count; i++)
        weight *= fmax(1 - fabs(pdb_dot(apart, all->axes[i])), 0);
    return weight;
}

static void admit(spreading *all, int64_t slot, double weight, double depth) {
    if (all->status == PDBOND_OK)
        all->status = PDB_RESERVE(all->candidates, all->capacity, all->count + 1);
    if (all->status == PDBOND_OK)
        all->candidates[all->count++] = (candidate){all->facet, slot, weight, depth};
}

static double weigh(const spreading *all, int64_t slot, double *depth) {
    double apart[3];
    pdb_slot_position(all->layout, slot, apart);
    pdb_subtract(apart, all->shape.centre, apart);
    *depth = -pdb_dot(apart, all->shape.normal);
    return weight_at(all, apart, *depth);
}

static void admit_range(void *context, int64_t begin, int64_t end) {
    spreading *all = context;
    for (int64_t slot = begin; slot < end; slot++) {
        if (all->layout->node_of_slot[slot] < 0 || slot == all->own_slot)
            continue;
        double depth;
        const double weight = weigh(all, slot, &depth);
        if (weight >= LEAST_WEIGHT && depth > 0 && depth <= all->depth * (1 + 1e-6))
            admit(all, slot, weight, depth);
    }
}

/* The facet's own node always has a share. */
static void find_candidates(spreading *all, const pdb_facet *facet) {
    const pdb_layout *layout = all->layout;
    const int64_t node = pdb_local_id(layout->grid, facet->node);
    all->own_slot = node < 0 ? -1 : layout->slot_of_node[node];
    find_axes(all, facet);
    if (node >= 0)
        admit(all, all->own_slot,
              all->depth > 0 ? fmax(weigh(all, all->own_slot, &(double){0}), LEAST_WEIGHT) : 1, 0);
    if (all->depth == 0)
        return;
    double min[3], max[3];
    for (int axis = 0; axis < 3; axis++) {
        const double top = all->shape.centre[axis], margin = 3 * all->shape.radius;
        const double bottom = top - all->depth * all->shape.normal[axis];
        min[axis] = fmin(top, bottom) - margin;
        max[axis] = fmax(top, bottom) + margin;
    }
    pdb_visit_box(layout, min, max, admit_range, all);
}

/* The depth of the far side of a wall that is thinner than the load's depth. */
static double find_far_side(const spreading *all, int64_t first_candidate) {
    double far = INFINITY;
    for (int64_t i = first_candidate; all->first_facet && i < all->count; i++) {
        const int64_t node = all->layout->node_of_slot[all->candidates[i].slot];
        for (int64_t k = all->first_facet[node]; k > 0; k = all->next_facet[k - 1]) {
            const pdb_facet_shape other =
                pdb_measure_facet(all->layout->dimension, &all->boundary->facets[k - 1]);
            double apart[3];
            pdb_subtract(all->shape.centre, other.centre, apart);
            const double depth = pdb_dot(apart, all->shape.normal);
            if (depth > 0 && pdb_dot(other.normal, all->shape.normal) < -0.7)
                far = fmin(far, depth);
        }
    }
    return far;
}

static pdbond_status keep_share(spreading *all, const candidate *c, double scale) {
    pdb_facet_load *surface = all->surface;
    const int64_t node = all->layout->node_of_slot[c->slot];
    PDB_TRY(PDB_RESERVE(surface->shares, surface->share_capacity, surface->share_count + 1));
    if (!all->place_of_node[node])
        all->place_of_node[node] = ++surface->node_count;
    surface->shares[surface->share_count++] =
        (pdb_facet_share){c->facet, all->place_of_node[node] - 1, scale};
    return PDBOND_OK;
}

/* From where the force of each facet of the batch acts to its centre. */
static void find_levers(const spreading *all, int64_t first, int count, const double *areas,
                        const double *totals) {
    const pdb_layout *layout = all->layout;
    pdb_lever *levers = all->surface->balance.levers + first;
    for (int axis = 0; axis < layout->dimension && axis < 3; axis++) {
        double moments[BATCH], x[3];
        memset(all->totals, 0, BATCH * sizeof *all->totals);
        for (int64_t i = 0; i < all->count; i++) {
            const candidate *c = &all->candidates[i];
            if (!pdb_owns(layout, c->slot))
                continue;
            pdb_slot_position(layout, c->slot, x);
            const double centre = all->surface->centres[c->facet * layout->dimension + axis];
            pdb_sum_add(&all->totals[c->facet - first],
                        c->weight * pdb_slot_volume(layout, c->slot) * (centre - x[axis]));
        }
        pdb_whole_sums(layout->grid, count, all->totals, moments);
        for (int i = 0; i < count; i++) {
            levers[i].area = areas[i];
            levers[i].offset[axis] = moments[i] / totals[i];
        }
    }
}

static pdbond_status spread_batch(spreading *all, int64_t first, int count) {
    const pdb_layout *layout = all->layout;
    const size_t d = (size_t)layout->dimension;
    double areas[BATCH], totals[BATCH];
    int64_t far[BATCH]; /* positive doubles are ordered as their bits are; these are negated */
    all->count = 0;
    for (int i = 0; i < count; i++) {
        const int64_t before = all->count;
        all->facet = first + i;
        all->shape = pdb_measure_facet(layout->dimension, listed_facet(all, all->facet));
        memcpy(all->surface->centres + all->facet * d, all->shape.centre, d * sizeof(double));
        memcpy(all->surface->normals + all->facet * d, all->shape.normal, d * sizeof(double));
        areas[i] = all->shape.area;
        find_candidates(all, listed_facet(all, all->facet));
        far[i] = -(int64_t)pdb_double_bits(find_far_side(all, before));
    }
    PDB_TRY(pdb_agree(layout->grid, all->status));
    pdb_reduce(layout->grid, PDBOND_REDUCTION_MAX, count, far);
    memset(all->totals, 0, BATCH * sizeof *all->totals);
    for (int64_t i = 0; i < all->count; i++) {
        candidate *c = &all->candidates[i];
        if ((int64_t)pdb_double_bits(c->depth) > -far[c->facet - first])
            c->weight = 0;
        if (pdb_owns(layout, c->slot))
            pdb_sum_add(&all->totals[c->facet - first],
                        c->weight * pdb_slot_volume(layout, c->slot));
    }
    pdb_whole_sums(layout->grid, count, all->totals, totals);
    if (all->surface->balance.levers)
        find_levers(all, first, count, areas, totals);
    for (int64_t i = 0; i < all->count; i++) {
        const candidate *c = &all->candidates[i];
        if (c->weight > 0)
            PDB_TRY(
                keep_share(all, c, areas[c->facet - first] * c->weight / totals[c->facet - first]));
    }
    return pdb_check_link(layout->grid);
}

static pdbond_status chain_facets(spreading *all) {
    const pdbond_grid *grid = all->layout->grid;
    PDB_ALLOC(all->next_facet, all->boundary->count);
    PDB_ALLOC(all->first_facet, grid->node_count);
    for (int64_t i = 0; i < all->boundary->count; i++) {
        const int64_t node = pdb_local_id(grid, all->boundary->facets[i].node);
        if (node >= 0) {
            all->next_facet[i] = all->first_facet[node];
            all->first_facet[node] = i + 1;
        }
    }
    return PDBOND_OK;
}

static pdbond_status spread(spreading *all) {
    const pdb_layout *layout = all->layout;
    pdb_facet_load *surface = all->surface;
    PDB_ALLOC(surface->centres, surface->facet_count * layout->dimension + 1);
    PDB_ALLOC(surface->normals, surface->facet_count * layout->dimension + 1);
    PDB_ALLOC(all->place_of_node, layout->grid->node_count);
    PDB_ALLOC(all->totals, BATCH);
    if (layout->grid->meshed && surface->facet_count > 0)
        PDB_ALLOC(surface->balance.levers, surface->facet_count);
    if (all->depth > 0)
        PDB_TRY(chain_facets(all));
    for (int64_t first = 0; first < surface->facet_count; first += BATCH)
        PDB_TRY(spread_batch(all, first, (int)PDB_MIN(BATCH, surface->facet_count - first)));
    if (surface->balance.levers)
        PDB_TRY(pdb_balance_prepare(&surface->balance, all->boundary, layout->dimension,
                                    surface->facet_count, all->facets));
    PDB_ALLOC(surface->nodes, surface->node_count + 1);
    for (int64_t node = 0; node < layout->grid->node_count; node++)
        if (all->place_of_node[node])
            surface->nodes[all->place_of_node[node] - 1] = node;
    return PDBOND_OK;
}

static pdbond_status check_facets(int64_t total, int64_t count, const int64_t *facets) {
    PDB_TRY(pdb_check_between("facet_count", count, 0, total));
    if (!facets)
        return count == 0 || count == total
                   ? PDBOND_OK
                   : PDB_INVALID("facets: may be NULL only if facet_count is all %" PRId64
                                 ", got %" PRId64,
                                 total, count);
    uint64_t *seen;
    PDB_ALLOC(seen, total / 64 + 1);
    pdbond_status status = PDBOND_OK;
    for (int64_t i = 0; status == PDBOND_OK && i < count; i++) {
        status = pdb_check_between("facets", facets[i], 0, total - 1);
        if (status == PDBOND_OK && pdb_bit(seen, facets[i]))
            status = PDB_INVALID("facets: must be distinct, got %" PRId64 " twice", facets[i]);
        if (status == PDBOND_OK)
            pdb_set_bit(seen, facets[i]);
    }
    pdb_free(seen);
    return status;
}

pdbond_status pdb_facet_load_create(const pdb_layout *layout, int64_t facet_count,
                                    const int64_t *facets, double depth, pdb_facet_load *surface) {
    spreading all = {.layout = layout, .facets = facets, .depth = depth, .surface = surface};
    PDB_TRY(pdb_grid_boundary(layout->grid, &all.boundary));
    PDB_TRY(check_facets(all.boundary->count, facet_count, facets));
    surface->facet_count = facet_count;
    const pdbond_status status = spread(&all);
    pdb_free(all.place_of_node);
    pdb_free(all.first_facet);
    pdb_free(all.next_facet);
    pdb_free(all.totals);
    pdb_free(all.candidates);
    return status;
}

void pdb_facet_load_free(pdb_facet_load *surface) {
    pdb_free(surface->centres);
    pdb_free(surface->normals);
    pdb_free(surface->nodes);
    pdb_free(surface->shares);
    pdb_balance_free(&surface->balance);
}

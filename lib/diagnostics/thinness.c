/* A body or a material that is thinner than the horizon, and families that lie in a plane.
 *
 * A sample of each material's nodes is probed. A node's fill is the share of its horizon that
 * material occupies, under the weight 1 - (R / horizon)^2, which keeps it from depending on which
 * nodes fall just inside. A node beside a surface has a low fill too, but the centroid of its
 * family points to a neighbour that is well filled. In a thin body there is none. */
#include "diagnostics/diagnostics.h"
#include "diagnostics/region.h"

#include <inttypes.h>

enum { PROBES = 768, FEWEST_PROBES = 4, UNITS_IN_CELL = 1 << 12 };

/* The fill in the middle of a plate about 1.1 horizons thick, by dimension. */
static const double FILLED[] = {[2] = 0.81, [3] = 0.84};

/* Materials act as one if their moduli are within the first factor. A weak one is hidden by
 * neighbours that are tougher by more than the second. */
static const double SAME_MODULUS = 1.25, SAME_TOUGHNESS = 3;

/* Corners and sharp edges are thin as well. So a finding counts if it holds for a large share of a
 * material, or for a small share that would fill several horizons. */
static const double LARGE_SHARE = 0.25, SMALL_SHARE = 0.01, SEVERAL = 2;

typedef enum { FLAT_FAMILY, THIN_BODY, THIN_MATERIAL, SOUND, VERDICTS } verdict;

/* Volumes are whole numbers of small units, so that parts can add them exactly. */
typedef struct {
    int64_t nodes, volume;
} census;

typedef struct {
    census *totals;               /* of each kind */
    census (*found)[VERDICTS];    /* the probes, and the volume that they stand for */
    pdb_region (*regions)[SOUND]; /* of this part's probes */
    int64_t missing_axes[3];      /* how many flat families lack each axis most */
    const pdb_composition *composition;
    const pdb_layout *layout;
    pdb_link *links;
    double unit, ball; /* the second is the volume of a horizon */
} survey;

typedef struct {
    int64_t count;
    double fill, centroid[3];
} family;

static bool acts_as(const pdb_kind *own, const pdb_kind *other) {
    const pdb_constants *a = &own->constants, *b = &other->constants;
    const bool hides = a->criterion != PDBOND_CRITERION_NONE &&
                       (b->criterion == PDBOND_CRITERION_NONE ||
                        b->fracture_energy > SAME_TOUGHNESS * a->fracture_energy);
    return !hides && a->youngs_modulus <= SAME_MODULUS * b->youngs_modulus &&
           b->youngs_modulus <= SAME_MODULUS * a->youngs_modulus;
}

static bool counts(const survey *all, const pdb_kind *like, int64_t slot) {
    return !like || acts_as(like, pdb_kind_at(all->composition, slot));
}

/* Of the nodes that act as `like`, or of all if that is NULL. It leaves the links in the survey. */
static family weigh_family(const survey *all, int64_t slot, const pdb_kind *like) {
    const pdb_layout *layout = all->layout;
    const double inverse_square = 1 / (layout->horizon * layout->horizon);
    family found = {.count = pdb_family_links(layout, slot, all->links)};
    double total = pdb_slot_volume(layout, slot);
    for (const pdb_link *link = all->links; link < all->links + found.count; link++) {
        double xi[3];
        const double length = pdb_link_geometry(layout, link, xi);
        const double weight =
            pdb_slot_volume(layout, link->other) * (1 - length * length * inverse_square);
        if (weight <= 0 || !counts(all, like, link->other))
            continue;
        total += weight;
        for (int axis = 0; axis < 3; axis++)
            found.centroid[axis] += weight * xi[axis];
    }
    for (int axis = 0; axis < 3; axis++)
        found.centroid[axis] /= total;
    found.fill = total / (all->ball * 2 / (layout->dimension + 2));
    return found;
}

/* At a plane surface the centroid is about a quarter of a horizon in. */
static bool is_thin(const survey *all, const family *own, const pdb_kind *like) {
    const double filled = FILLED[all->layout->dimension];
    if (own->fill >= filled)
        return false;
    int64_t inner = -1;
    double least = INFINITY;
    for (const pdb_link *link = all->links; link < all->links + own->count; link++) {
        double miss[3];
        (void)pdb_link_geometry(all->layout, link, miss);
        for (int axis = 0; axis < 3; axis++)
            miss[axis] -= 3 * own->centroid[axis];
        if (pdb_dot(miss, miss) < least && counts(all, like, link->other)) {
            least = pdb_dot(miss, miss);
            inner = link->other;
        }
    }
    return inner < 0 || weigh_family(all, inner, like).fill < filled;
}

/* If the bonds lie nearly in a plane, or in 2D a line, gives the axis nearest to its normal; else
 * -1. The mean of n n has a determinant of d^-d if they point all ways alike. */
static int missing_axis(const survey *all, int64_t count) {
    const int d = all->layout->dimension;
    double mean[3][3] = {{0}, {0}, {0, 0, d == 2}}, cofactors[3][3];
    for (const pdb_link *link = all->links; link < all->links + count; link++) {
        double xi[3];
        const double length = pdb_link_geometry(all->layout, link, xi);
        const double scale = d / (length * length * (double)count);
        for (int a = 0; a < 3; a++)
            for (int b = 0; b < 3; b++)
                mean[a][b] += scale * xi[a] * xi[b];
    }
    int axis = 0;
    for (int a = 0; a < 3; a++) {
        pdb_cross(mean[(a + 1) % 3], mean[(a + 2) % 3], cofactors[a]);
        axis = a < d && mean[a][a] < mean[axis][axis] ? a : axis;
    }
    return count > 0 && pdb_dot(mean[0], cofactors[0]) < 0.1 ? axis : -1;
}

static verdict probe(survey *all, int64_t slot) {
    const pdb_layout *layout = all->layout;
    family own = weigh_family(all, slot, NULL);
    const int axis = own.fill >= FILLED[layout->dimension] ? missing_axis(all, own.count) : -1;
    if (axis >= 0) {
        all->missing_axes[axis]++;
        return FLAT_FAMILY;
    }
    if (is_thin(all, &own, NULL))
        return THIN_BODY;
    if (!all->composition->kind_of_slot)
        return SOUND;
    const pdb_kind *kind = pdb_kind_at(all->composition, slot);
    own = weigh_family(all, slot, kind);
    return is_thin(all, &own, kind) ? THIN_MATERIAL : SOUND;
}

static int64_t units_of(const survey *all, int64_t slot) {
    const pdb_layout *layout = all->layout;
    return layout->offsets ? UNITS_IN_CELL : (int64_t)(layout->volumes[slot] / all->unit) + 1;
}

/* Each material gets as many probes, and a node's chance goes with its volume. */
static void probe_all(survey *all) {
    const pdb_layout *layout = all->layout;
    const int64_t kinds = all->composition->kind_count;
    const int32_t *kind_of_slot = all->composition->kind_of_slot;
    for (int64_t slot = layout->begin; slot < layout->end; slot++)
        if (layout->node_of_slot[slot] >= 0) {
            census *total = &all->totals[kind_of_slot ? kind_of_slot[slot] : 0];
            total->nodes++;
            total->volume += units_of(all, slot);
        }
    pdb_reduce(layout->grid, PDBOND_REDUCTION_SUM, 2 * kinds, (int64_t *)all->totals);
    const double share = (double)kinds / PROBES;
    for (int64_t slot = layout->begin; slot < layout->end; slot++) {
        if (layout->node_of_slot[slot] < 0)
            continue;
        const int64_t kind = kind_of_slot ? kind_of_slot[slot] : 0, units = units_of(all, slot);
        const double quota = (double)all->totals[kind].volume * share;
        if (pdb_slot_lot(layout, slot) * quota >= (double)units)
            continue;
        const verdict found = probe(all, slot);
        all->found[kind][found].nodes++;
        all->found[kind][found].volume += PDB_MAX(units, (int64_t)quota);
        if (found != SOUND)
            pdb_region_add(&all->regions[kind][found], layout, slot);
    }
    pdb_reduce(layout->grid, PDBOND_REDUCTION_SUM, 2 * kinds * VERDICTS, (int64_t *)all->found);
    pdb_reduce(layout->grid, PDBOND_REDUCTION_SUM, 3, all->missing_axes);
}

static bool matters(const survey *all, const census found[VERDICTS], int64_t nodes, verdict which) {
    double whole = 0;
    for (int v = 0; v < VERDICTS; v++)
        whole += (double)found[v].volume;
    const double volume = (double)found[which].volume;
    return found[which].nodes >= PDB_MIN(nodes, FEWEST_PROBES) &&
           (volume > LARGE_SHARE * whole ||
            (volume > SMALL_SHARE * whole && volume * all->unit > SEVERAL * all->ball));
}

/* The first kind for which a verdict matters, or -1. */
static int64_t find_kind(const survey *all, verdict which) {
    for (int64_t kind = 0; kind < all->composition->kind_count; kind++)
        if (matters(all, all->found[kind], all->totals[kind].nodes, which))
            return kind;
    return -1;
}

/* Among very many materials none has enough probes, so the body's own faults are pooled too. */
static bool find_in_body(const survey *all, verdict which, pdb_phrase *where) {
    census pooled[VERDICTS] = {{0}};
    pdb_region region = pdb_empty_region();
    for (int64_t kind = 0; kind < all->composition->kind_count; kind++) {
        for (int v = 0; v < VERDICTS; v++) {
            pooled[v].nodes += all->found[kind][v].nodes;
            pooled[v].volume += all->found[kind][v].volume;
        }
        for (int i = 0; i < 6; i++)
            region.bounds[i] = PDB_MAX(region.bounds[i], all->regions[kind][which].bounds[i]);
    }
    if (find_kind(all, which) < 0 && !matters(all, pooled, FEWEST_PROBES, which))
        return false;
    *where = pdb_describe_region(all->layout, region);
    return true;
}

static void report(const survey *all) {
    const pdb_layout *layout = all->layout;
    const char *or_plane = layout->dimension == 3 ? ", or model a plate in plane stress" : "";
    pdb_phrase where;
    if (find_in_body(all, FLAT_FAMILY, &where)) {
        int axis = 0;
        for (int other = 1; other < 3; other++)
            axis = all->missing_axes[other] > all->missing_axes[axis] ? other : axis;
        const char name = "xyz"[axis];
        pdb_warn(PDBOND_WARNING_RESOLUTION,
                 "the horizon of %g is too short along %c, %s: the cells are too long that way for "
                 "any bond, so the body has no interior; use more layers of cells along %c%s",
                 layout->horizon, name, where.text, name, or_plane);
    } else if (find_in_body(all, THIN_BODY, &where)) {
        pdb_warn(PDBOND_WARNING_RESOLUTION,
                 "the body is thinner than the horizon of %g %s, so it has no interior there and "
                 "its stiffness is not the material's; refine the grid until the horizon is at "
                 "most half the thickness%s",
                 layout->horizon, where.text, or_plane);
    }
    const int64_t kind = find_kind(all, THIN_MATERIAL);
    if (kind >= 0)
        pdb_warn(PDBOND_WARNING_RESOLUTION,
                 "the material of index %" PRId64 " is thinner than the horizon of %g %s, so "
                 "bonds jump over it and it has too little effect; refine the grid until the "
                 "horizon is at most half its thickness",
                 kind, layout->horizon,
                 pdb_describe_region(layout, all->regions[kind][THIN_MATERIAL]).text);
}

static pdbond_status allocate(survey *all) {
    const int64_t kinds = all->composition->kind_count;
    PDB_ALLOC(all->totals, kinds);
    PDB_ALLOC(all->found, kinds);
    PDB_ALLOC(all->regions, kinds);
    PDB_ALLOC(all->links, all->layout->max_family);
    for (int64_t kind = 0; kind < kinds; kind++)
        for (int v = 0; v < SOUND; v++)
            all->regions[kind][v] = pdb_empty_region();
    return PDBOND_OK;
}

pdbond_status pdb_warn_if_thin(const pdb_composition *composition) {
    const pdb_layout *layout = composition->layout;
    const double *spacing = layout->grid->spacing, horizon = layout->horizon;
    const bool solid = layout->dimension == 3;
    survey all = {.composition = composition,
                  .layout = layout,
                  .unit = spacing[0] * spacing[1] * (solid ? spacing[2] : 1) / UNITS_IN_CELL,
                  .ball = PDB_PI * horizon * horizon * (solid ? 4 * horizon / 3 : 1)};
    const pdbond_status own = allocate(&all), status = pdb_agree(layout->grid, own);
    if (own == PDBOND_OK && status == PDBOND_OK) {
        probe_all(&all);
        report(&all);
    }
    pdb_free(all.totals);
    pdb_free(all.found);
    pdb_free(all.regions);
    pdb_free(all.links);
    return status;
}

/* Cutting the bonds that leave the body, and warning of those that bridge a gap.
 *
 * A bond *bridges* a gap if it leaves the body and has no detour: no chain of bonds that stay
 * inside joins its ends through nodes that are bonded to both. One that cuts across the rim of a
 * hole or a re-entrant corner has a detour, and only stands for a path that the body has anyway. */
#include "neighbors/gaps.h"
#include "grid/place.h"

/* To keep the search for a warning short among bare points, it looks only at bonds with this much
 * pdb_facing(), from nodes whose family lies this many radii to one side. At a horizon of three
 * spacings, a missing layer gives about 0.6 and 0.3. */
static const double LEAST_FACING = 0.15, LEAST_OFFSET = 0.07;

/* Points thrown at random leave a wide void here and there, so among bare points a warning takes a
 * few bonds, and one more for so many nodes. */
enum { FEW_BONDS = 4, NODES_PER_BOND = 10000 };

typedef struct {
    const pdb_layout *layout;
    uint64_t *leaving;        /* of a lattice or a mesh */
    pdb_surroundings *survey; /* of bare points */
    double *scratch;

    int64_t slot, family_count; /* the slot whose family is at hand, or -1 */
    pdb_link *family;           /* with the slot itself at the end */
    bool whole;                 /* or only the higher slots */
    int64_t *waiting;

    pdb_uncut *uncut;      /* to cut in */
    int64_t count, enough; /* bonds that bridge */
    int64_t found[2];      /* the slots of the lowest bond that bridges, or -1 */
} gap_search;

static pdbond_status start(gap_search *all, const pdb_layout *layout) {
    *all = (gap_search){.layout = layout, .slot = -1, .found = {-1, -1}};
    if (layout->grid->meshed)
        PDB_TRY(pdb_bonds_leaving_facets(layout, &all->leaving));
    else if (layout->offsets)
        PDB_TRY(pdb_bonds_leaving_cells(layout, &all->leaving));
    else
        PDB_TRY(pdb_survey_cloud(layout, &all->survey));
    if (!all->leaving && !all->survey)
        return PDBOND_OK;
    PDB_ALLOC(all->family, layout->max_family + 1);
    PDB_ALLOC(all->waiting, layout->max_family + 1);
    PDB_ALLOC(all->scratch, 2 * (layout->max_family + 1));
    return PDBOND_OK;
}

static void finish(gap_search *all) {
    pdb_free(all->leaving);
    pdb_free(all->survey);
    pdb_free(all->family);
    pdb_free(all->waiting);
    pdb_free(all->scratch);
}

static bool stays_inside(const gap_search *all, const pdb_link *link) {
    return all->survey ? pdb_balls_cover(all->layout, all->survey, link->slot, link->other,
                                         all->family_count + 1, all->family, all->scratch)
                       : !pdb_bit(all->leaving, link->entry);
}

static bool joined_inside(const gap_search *all, int64_t a, int64_t b) {
    pdb_link link;
    return pdb_find_link(all->layout, a, b, &link) && stays_inside(all, &link);
}

/* A breadth-first search. The nodes that it has reached are moved to the front of `waiting`. */
static bool has_detour(const gap_search *all, int64_t a, int64_t b) {
    int64_t count = 1, reached = 1, *waiting = all->waiting;
    waiting[0] = a;
    pdb_link link;
    for (const pdb_link *first = all->family; first < all->family + all->family_count; first++) {
        if (first->other == b || !pdb_find_link(all->layout, first->other, b, &link))
            continue;
        if (stays_inside(all, first) && stays_inside(all, &link)) /* most detours are this short */
            return true;
        waiting[count++] = first->other;
    }
    for (int64_t from = 0; from < reached; from++)
        for (int64_t i = reached; i < count; i++) {
            const int64_t next = waiting[i];
            if (!joined_inside(all, waiting[from], next))
                continue;
            if (joined_inside(all, next, b))
                return true;
            waiting[i] = waiting[reached];
            waiting[reached++] = next;
        }
    return false;
}

static void list_family(gap_search *all, int64_t slot, bool whole) {
    all->slot = slot;
    all->whole = whole;
    all->family_count =
        (whole ? pdb_family_links : pdb_forward_links)(all->layout, slot, all->family);
    all->family[all->family_count].other = slot;
}

/* A cloud has to search for the lower half of a family, and the upper half covers most bonds. */
static bool bridges(gap_search *all, const pdb_link *link) {
    if (all->slot != link->slot)
        list_family(all, link->slot, !all->survey);
    if (stays_inside(all, link))
        return false;
    if (!all->whole)
        list_family(all, link->slot, true);
    return !stays_inside(all, link) && !has_detour(all, link->slot, link->other);
}

static void cut_if_bridging(void *context, const pdb_link *link) {
    gap_search *all = context;
    if (bridges(all, link))
        pdb_cut(all->uncut, link->entry);
}

/* Irregular points leave small voids all through a sound body, so among them a bond must bridge. */
static void cut(gap_search *all) {
    const pdb_layout *layout = all->layout;
    if (all->survey)
        pdb_widen_balls(layout, all->family, all->survey);
    for (int64_t group = 0; all->survey && group < layout->slot_count / PDB_GROUP; group++)
        pdb_visit_group(layout, group, all->uncut->bonds, NULL, cut_if_bridging, all);
    for (int64_t at = 0; all->leaving && at < layout->word_count; at++) {
        all->uncut->cut_count += __builtin_popcountll(all->uncut->bonds[at] & all->leaving[at]);
        all->uncut->bonds[at] &= ~all->leaving[at];
    }
}

pdbond_status pdbond_neighbors_cut_gaps(pdbond_neighbors *neighbors) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(neighbors);
    gap_search all;
    pdbond_status status = start(&all, neighbors->layout);
    if (status == PDBOND_OK)
        status = pdb_neighbors_unshare(neighbors);
    if (status == PDBOND_OK) {
        all.uncut = neighbors->uncut;
        cut(&all);
        atomic_store(&neighbors->gaps_settled, true);
    }
    finish(&all);
    return status;
}

static void count_if_bridging(void *context, const pdb_link *link) {
    gap_search *all = context;
    if (all->count < all->enough && pdb_bit(all->uncut->bonds, link->entry) && bridges(all, link) &&
        all->count++ == 0) {
        all->found[0] = link->slot;
        all->found[1] = link->other;
    }
}

static void count_in_cloud(gap_search *all) {
    const pdb_layout *layout = all->layout;
    for (int64_t slot = layout->begin; slot < layout->end && all->count < all->enough; slot++) {
        if (pdb_norm(all->survey[slot].inward) < LEAST_OFFSET * all->survey[slot].radius)
            continue;
        for (int32_t i = 0; i < layout->list_length[slot]; i++) {
            const int64_t entry = layout->first_entry[slot] + i, other = layout->others[entry];
            if (pdb_facing(layout, all->survey, slot, other) >= LEAST_FACING)
                count_if_bridging(all, &(pdb_link){slot, other, entry, NULL});
        }
    }
}

static void count_bridging(gap_search *all) {
    const pdb_layout *layout = all->layout;
    all->enough = 1;
    if (all->survey)
        count_in_cloud(all);
    all->enough = all->survey ? FEW_BONDS + pdb_whole_count(layout->grid) / NODES_PER_BOND : 1;
    /* Wider balls only close voids, so until now they were not worth it. */
    if (all->survey && all->count > 0) {
        pdb_widen_balls(layout, all->family, all->survey);
        all->slot = -1;
        all->count = 0;
        all->found[0] = -1;
        count_in_cloud(all);
    }
    for (int64_t slot = layout->begin; all->leaving && all->count == 0 && slot < layout->end;
         slot += PDB_GROUP)
        pdb_visit_group(layout, slot / PDB_GROUP, all->leaving, NULL, count_if_bridging, all);
}

/* It names the middle of the bond with the lowest slot in the whole body. */
static void warn(const gap_search *all) {
    const pdb_layout *layout = all->layout;
    const bool found = all->found[0] >= 0;
    double middle[3] = {0};
    for (int end = 0; found && end < 2; end++) {
        double x[3];
        pdb_slot_position(layout, all->found[end], x);
        for (int axis = 0; axis < 3; axis++)
            middle[axis] += x[axis] / 2;
    }
    (void)pdb_best_place(layout->grid, found ? -(double)(layout->base + all->found[0]) : -INFINITY,
                         middle);
    pdb_warn(PDBOND_WARNING_GAP,
             "bonds bridge a gap or a seam in the body, near %s, and carry force across "
             "it; to part its sides, use 'gaps: cut' or pdbond_neighbors_cut_gaps()",
             pdb_name_place(layout->dimension, middle).text);
}

pdbond_status pdb_warn_of_gaps(const pdbond_neighbors *neighbors) {
    if (atomic_load(&neighbors->gaps_settled))
        return PDBOND_OK;
    const pdb_layout *layout = neighbors->layout;
    gap_search all;
    const pdbond_status status = pdb_agree(layout->grid, start(&all, layout));
    all.uncut = neighbors->uncut;
    if (status == PDBOND_OK) {
        count_bridging(&all);
        if (pdb_whole_total(layout->grid, all.count) >= all.enough)
            warn(&all);
        atomic_store(&((pdbond_neighbors *)neighbors)->gaps_settled, true);
    }
    finish(&all);
    return status == PDBOND_OK ? pdb_check_link(layout->grid) : status;
}

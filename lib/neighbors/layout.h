/* How the nodes and bonds of a grid are laid out for the kernels. A layout never changes.
 *
 * Nodes sit in slots, in an order that keeps neighbours close; some slots are empty. Each bond is
 * stored once, at its lower slot, and has an entry: its index in any set of bonds, which is a bit
 * set. Slots come in groups, the unit in which work is divided and sums are formed.
 *
 * On a lattice the slots are the cells of the box, and a bond is a slot and one of the offsets that
 * all slots share. A set has one word for each group and offset. In a cloud each slot has a list of
 * the higher slots that it is bonded to, and an entry is a place in those lists. */
#ifndef PDB_LAYOUT_H
#define PDB_LAYOUT_H

#include "grid/part.h"
#include "neighbors/search.h"
#include "pdbond/neighbors.h"

enum {
    PDB_GROUP = 64,
    PDB_BLOCK = 8,         /* the widest vector */
    PDB_WIDEST_STRIP = 32, /* the most slots that a kernel takes at once */
    PDB_MAX_FAMILY = 20000
};

/* A pair is bonded up to this multiple of the horizon. */
#define PDB_HORIZON_SLACK (1 + 1e-9)

/* A pair this near the horizon may be on the wrong side through rounded input. */
#define PDB_HORIZON_EDGE 1e-4

typedef struct {
    _Alignas(32) double xi[3]; /* aligned as a row for the kernels to transpose */
    int64_t step;              /* from a slot to its neighbour's */
    double inverse_square;     /* 1 / R^2 */
    double slope[3];           /* 2 xi / R^2 */
    double half_xi[3];
    double length, weight;
    double swelling; /* its stretch for a unit of equal strains: 1, unless xi ends at a centroid */
    int32_t cells[3];
    int32_t index; /* among the layout's offsets */
} pdb_offset;

typedef struct {
    pdb_owners owners;
    const pdbond_grid *grid;
    int dimension;
    double horizon;
    pdbond_quadrature quadrature;

    int64_t slot_count; /* whole groups */
    int64_t base;       /* in a part, the place of slot 0 among those of the whole body */
    int64_t begin, end; /* the slots that are not ghosts */
    int64_t *slot_of_node;
    int64_t *node_of_slot; /* -1 if empty */
    int64_t reach;         /* no bond spans more slots; whole groups */
    double span;           /* no bonded nodes are farther apart */
    int64_t max_family;    /* no node has more bonds */

    int64_t bond_count, word_count;
    uint64_t *bonds;
    _Atomic(struct pdb_numbering *) numbering; /* the public ids of the bonds, made on demand */

    /* What to warn of, among the owned slots. */
    int64_t isolated_count, first_isolated;
    int64_t just_inside, just_outside; /* pairs at the edge of the horizon */

    /* A lattice. */
    int axes[3]; /* from fastest to slowest */
    int64_t strides[3];
    int64_t radii[3];        /* the most cells that an offset spans along each axis */
    int64_t offset_count;    /* 0 for a cloud */
    pdb_offset *offsets;     /* by falling step */
    pdb_offset *interleaved; /* the same, in the order in which the kernels take them */
    bool steps_differ;       /* false only in a narrow box */
    int16_t *offset_of_step; /* up to the longest step: the first offset whose step is no larger */

    /* A cloud. Each list rises, and is padded to whole blocks with repeats that are not bonds. */
    int64_t *first_entry; /* of each slot, and one more */
    int32_t *list_length, *others;
    const double *positions; /* [slot][3] */
    double *volumes;
    pdb_search *search;
} pdb_layout;

/* A bond as seen from one end. */
typedef struct {
    int64_t slot, other, entry;
    const pdb_offset *offset; /* NULL in a cloud */
} pdb_link;

pdbond_status pdb_layout_create(const pdbond_grid *grid, double horizon,
                                pdbond_quadrature quadrature, pdb_layout **layout);
void pdb_layout_release(const pdb_layout *layout);

/* The halves of pdb_layout_create() for each kind of grid, and what they share. */
pdbond_status pdb_lay_out_lattice(pdb_layout *layout);
pdbond_status pdb_lay_out_cloud(pdb_layout *layout);
void pdb_lattice_strides(const pdbond_grid *grid, int axes[3], int64_t strides[3]);
pdbond_status pdb_sort_cloud(const pdbond_grid *grid, double horizon, pdb_search **search);
pdbond_status pdb_layout_allocate_slots(pdb_layout *layout, int64_t count);
pdbond_status pdb_too_many_neighbors(const pdb_layout *layout);

/* The bytes of a slot's two numbers, and of the displacement, velocity and force that any use of
 * its bonds needs. They count from the start, or bonds alone could fill the machine in vain. */
static inline double pdb_slot_bytes(int dimension) {
    return 16 + 24 * dimension;
}
void pdb_count_isolated(pdb_layout *layout, const uint64_t *bonded_slots);

/* The words in a set of slots that can be read at any slot's neighbours. */
static inline int64_t pdb_slot_words(const pdb_layout *layout) {
    return (layout->slot_count + layout->reach) / PDB_GROUP + 2;
}

/* Every offset of a lattice that spans at most `limits` cells, with one of each opposite pair. */
pdbond_status pdb_stencil_create(const pdb_layout *layout, const int64_t limits[3],
                                 pdb_offset **offsets, int64_t *count);

/* The share of a cell that is within the horizon, and the centroid of that part. */
double pdb_cell_overlap(const pdb_layout *layout, const int32_t cells[3], double centroid[3]);

static inline bool pdb_owns(const pdb_layout *layout, int64_t slot) {
    return slot >= layout->begin && slot < layout->end;
}

static inline int64_t pdb_slot_id(const pdb_layout *layout, int64_t slot) {
    return pdb_global_id(layout->grid, layout->node_of_slot[slot]);
}

/* The bonds of a set that are stored at owned slots. */
int64_t pdb_count_owned(const pdb_layout *layout, const uint64_t *set);

void pdb_slot_position(const pdb_layout *layout, int64_t slot, double x[3]);

static inline double pdb_slot_volume(const pdb_layout *layout, int64_t slot) {
    return layout->offsets ? layout->grid->cell_volume : layout->volumes[slot];
}

/* These fill `links`, which has room for max_family, and return how many there are. */
int64_t pdb_forward_links(const pdb_layout *layout, int64_t slot, pdb_link *links);
int64_t pdb_family_links(const pdb_layout *layout, int64_t slot, pdb_link *links);

/* The entry of the bond of offset k that is stored at a slot. */
static inline int64_t pdb_lattice_entry(const pdb_layout *layout, int64_t lower, int64_t k) {
    return ((lower >> 6) * layout->offset_count + k) * PDB_GROUP + (lower & 63);
}

/* The first entry of a group of slots, given the first of those; or the end of the entries. */
static inline int64_t pdb_first_entry(const pdb_layout *layout, int64_t slot) {
    return layout->offsets ? slot * layout->offset_count : layout->first_entry[slot];
}

/* The bonds of offset k in a set that are stored at the 64 slots from `slot` on. */
static inline uint64_t pdb_lattice_word(const pdb_layout *layout, const uint64_t *set, int64_t slot,
                                        int64_t k) {
    if (slot < 0)
        return slot > -PDB_GROUP ? set[k] << -slot : 0;
    const int64_t count = layout->offset_count;
    const uint64_t *word = set + (slot >> 6) * count + k;
    return slot & 63 ? word[0] >> (slot & 63) | word[count] << (64 - (slot & 63)) : word[0];
}

static inline bool pdb_find_lattice_link(const pdb_layout *layout, int64_t slot, int64_t other,
                                         pdb_link *link) {
    const int64_t lower = PDB_MIN(slot, other), step = PDB_MAX(slot, other) - lower;
    if (step > layout->offsets[0].step)
        return false;
    for (int64_t k = layout->offset_of_step[step];
         k < layout->offset_count && layout->offsets[k].step == step; k++) {
        const int64_t entry = pdb_lattice_entry(layout, lower, k);
        if (pdb_bit(layout->bonds, entry)) {
            *link = (pdb_link){slot, other, entry, &layout->offsets[k]};
            return true;
        }
    }
    return false;
}

/* Whether two slots of a cloud are bonded, from the square of their distance. */
static inline bool pdb_within_horizon(const pdb_layout *layout, double square) {
    return square <= layout->horizon * layout->horizon * (PDB_HORIZON_SLACK * PDB_HORIZON_SLACK);
}

bool pdb_find_link(const pdb_layout *layout, int64_t slot, int64_t other, pdb_link *link);

/* Gives xi, from the link's slot to the other, and returns its length. */
static inline double pdb_link_geometry(const pdb_layout *layout, const pdb_link *link,
                                       double xi[3]) {
    if (!link->offset) {
        pdb_subtract(layout->positions + 3 * link->other, layout->positions + 3 * link->slot, xi);
        return pdb_norm(xi);
    }
    for (int axis = 0; axis < 3; axis++)
        xi[axis] = link->other > link->slot ? link->offset->xi[axis] : -link->offset->xi[axis];
    return link->offset->length;
}

static inline double pdb_link_weight(const pdb_link *link) {
    return link->offset ? link->offset->weight : 1;
}

/* The stretch that a free expansion gives a bond. The array has half of each slot's thermal strain,
 * or is NULL. */
static inline double pdb_thermal_stretch(const double *half_strain, const pdb_link *link) {
    if (!half_strain)
        return 0;
    return (half_strain[link->slot] + half_strain[link->other]) *
           (link->offset ? link->offset->swelling : 1);
}

/* Visits the bonds stored in one group that are in `set` and not in `except`, which may be NULL. */
typedef void (*pdb_link_fn)(void *context, const pdb_link *link);
void pdb_visit_group(const pdb_layout *layout, int64_t group, const uint64_t *set,
                     const uint64_t *except, pdb_link_fn visit, void *context);

/* The same for each group whose flag is 1. */
void pdb_visit_flagged(const pdb_layout *layout, const unsigned char *flags, const uint64_t *set,
                       pdb_link_fn visit, void *context);

/* Visits ranges of slots, rising, that hold at least the nodes in a box. */
void pdb_visit_box(const pdb_layout *layout, const double min[3], const double max[3],
                   pdb_range_fn visit, void *context);

/* Checks an array of pairs of node ids; with `bonded`, also that each is a bond. */
pdbond_status pdb_check_pairs(const pdb_layout *layout, int64_t count, const int64_t *pairs,
                              bool bonded);

static inline bool pdb_find_pair(const pdb_layout *layout, const int64_t pair[2], pdb_link *link) {
    return pdb_find_link(layout, layout->slot_of_node[pair[0]], layout->slot_of_node[pair[1]],
                         link);
}

#endif

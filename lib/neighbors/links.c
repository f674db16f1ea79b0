/* Walking the bonds of a layout, for all the code that is not a kernel. */
#include "neighbors/layout.h"

#include <string.h>

/* The bond of offset k that is stored at slot `lower`, as seen from there. */
static pdb_link lattice_link(const pdb_layout *layout, int64_t lower, int64_t k) {
    return (pdb_link){lower, lower + layout->offsets[k].step, pdb_lattice_entry(layout, lower, k),
                      &layout->offsets[k]};
}

static pdb_link reversed(pdb_link link) {
    return (pdb_link){link.other, link.slot, link.entry, link.offset};
}

static pdb_link cloud_link(const pdb_layout *layout, int64_t lower, int64_t entry) {
    return (pdb_link){lower, layout->others[entry], entry, NULL};
}

static bool find_in_cloud(const pdb_layout *layout, int64_t lower, int64_t upper, pdb_link *link) {
    int64_t entry = layout->first_entry[lower], size = layout->list_length[lower];
    if (size == 0)
        return false;
    for (; size > 1; size -= size / 2)
        entry += layout->others[entry + size / 2] <= upper ? size / 2 : 0;
    *link = cloud_link(layout, lower, entry);
    return link->other == upper;
}

/* A cloud keeps no lists of lower slots. They are found again by the search. */
typedef struct {
    const pdb_layout *layout;
    int64_t slot, count;
    pdb_link *links;
} looking_back;

static void look_back(void *context, int64_t begin, int64_t end) {
    looking_back *all = context;
    const pdb_layout *layout = all->layout;
    for (int64_t lower = begin; lower < PDB_MIN(end, all->slot); lower++) {
        double xi[3];
        pdb_link link;
        pdb_subtract(layout->positions + 3 * all->slot, layout->positions + 3 * lower, xi);
        if (pdb_dot(xi, xi) <= layout->search->radius * layout->search->radius &&
            find_in_cloud(layout, lower, all->slot, &link))
            all->links[all->count++] = reversed(link);
    }
}

static int64_t lower_cloud_links(const pdb_layout *layout, int64_t slot, pdb_link *links) {
    double min[3], max[3];
    for (int axis = 0; axis < 3; axis++) {
        min[axis] = layout->positions[3 * slot + axis] - layout->search->radius;
        max[axis] = layout->positions[3 * slot + axis] + layout->search->radius;
    }
    max[layout->search->axes[2]] = layout->positions[3 * slot + layout->search->axes[2]];
    looking_back all = {layout, slot, 0, links};
    pdb_search_box(layout->search, min, max, look_back, &all);
    return all.count;
}

int64_t pdb_forward_links(const pdb_layout *layout, int64_t slot, pdb_link *links) {
    int64_t count = 0;
    for (; !layout->offsets && count < layout->list_length[slot]; count++)
        links[count] = cloud_link(layout, slot, layout->first_entry[slot] + count);
    for (int64_t k = layout->offset_count - 1; layout->offsets && k >= 0; k--) {
        const pdb_link link = lattice_link(layout, slot, k);
        if (pdb_bit(layout->bonds, link.entry))
            links[count++] = link;
    }
    return count;
}

int64_t pdb_family_links(const pdb_layout *layout, int64_t slot, pdb_link *links) {
    int64_t count = layout->offsets ? 0 : lower_cloud_links(layout, slot, links);
    for (int64_t k = 0; k < layout->offset_count; k++) {
        if (slot < layout->offsets[k].step)
            continue;
        const pdb_link link = lattice_link(layout, slot - layout->offsets[k].step, k);
        if (pdb_bit(layout->bonds, link.entry))
            links[count++] = reversed(link);
    }
    return count + pdb_forward_links(layout, slot, links + count);
}

bool pdb_find_link(const pdb_layout *layout, int64_t slot, int64_t other, pdb_link *link) {
    if (layout->offsets)
        return pdb_find_lattice_link(layout, slot, other, link);
    const bool found = find_in_cloud(layout, PDB_MIN(slot, other), PDB_MAX(slot, other), link);
    if (found && slot > other)
        *link = reversed(*link);
    return found;
}

/* A word at either end may be shared with the next group. */
static void visit_cloud_group(const pdb_layout *layout, int64_t slot, const uint64_t *set,
                              const uint64_t *except, pdb_link_fn visit, void *context) {
    const int64_t begin = layout->first_entry[slot], end = layout->first_entry[slot + PDB_GROUP];
    for (int64_t at = begin / 64; at * 64 < end; at++)
        for (uint64_t word = set[at] & ~(except ? except[at] : 0); word; word &= word - 1) {
            const int64_t entry = at * 64 + __builtin_ctzll(word);
            if (entry < begin || entry >= end)
                continue;
            while (layout->first_entry[slot + 1] <= entry)
                slot++;
            const pdb_link link = cloud_link(layout, slot, entry);
            visit(context, &link);
        }
}

void pdb_visit_group(const pdb_layout *layout, int64_t group, const uint64_t *set,
                     const uint64_t *except, pdb_link_fn visit, void *context) {
    if (!layout->offsets) {
        visit_cloud_group(layout, group * PDB_GROUP, set, except, visit, context);
        return;
    }
    for (int64_t k = 0; k < layout->offset_count; k++) {
        const int64_t at = group * layout->offset_count + k;
        for (uint64_t word = set[at] & ~(except ? except[at] : 0); word; word &= word - 1) {
            const pdb_link link =
                lattice_link(layout, group * PDB_GROUP + __builtin_ctzll(word), k);
            visit(context, &link);
        }
    }
}

void pdb_visit_flagged(const pdb_layout *layout, const unsigned char *flags, const uint64_t *set,
                       pdb_link_fn visit, void *context) {
    const unsigned char *end = flags + layout->slot_count / PDB_GROUP;
    for (const unsigned char *at = flags; (at = memchr(at, 1, (size_t)(end - at))); at++)
        pdb_visit_group(layout, at - flags, set, NULL, visit, context);
}

int64_t pdb_count_owned(const pdb_layout *layout, const uint64_t *set) {
    const int64_t from = pdb_first_entry(layout, layout->begin);
    const int64_t to = pdb_first_entry(layout, layout->end);
    int64_t count = 0;
    for (int64_t at = from / 64; at * 64 < to; at++) {
        const uint64_t head = UINT64_MAX << PDB_MAX(from - at * 64, 0);
        count += __builtin_popcountll(set[at] & head & UINT64_MAX >> PDB_MAX(at * 64 + 64 - to, 0));
    }
    return count;
}

void pdb_slot_position(const pdb_layout *layout, int64_t slot, double x[3]) {
    if (!layout->offsets) {
        memcpy(x, layout->positions + 3 * slot, 3 * sizeof *x);
        return;
    }
    int64_t index[3];
    slot += layout->base;
    for (int rank = 2; rank > 0; rank--) {
        const int axis = layout->axes[rank];
        index[axis] = slot / layout->strides[axis];
        slot %= layout->strides[axis];
    }
    index[layout->axes[0]] = slot;
    pdb_cell_centre(layout->grid, index, x);
}

void pdb_visit_box(const pdb_layout *layout, const double min[3], const double max[3],
                   pdb_range_fn visit, void *context) {
    if (!layout->offsets) {
        pdb_search_box(layout->search, min, max, visit, context);
        return;
    }
    const pdbond_grid *grid = layout->grid;
    int64_t from[3] = {0, 0, 0}, to[3] = {1, 1, 1};
    for (int axis = 0; axis < layout->dimension; axis++) {
        const double cells = (double)grid->cells[axis], spacing = grid->spacing[axis];
        from[axis] = (int64_t)fmin(fmax((min[axis] - grid->min[axis]) / spacing, 0), cells);
        to[axis] = (int64_t)fmin(fmax((max[axis] - grid->min[axis]) / spacing + 1, 0), cells);
    }
    const int fast = layout->axes[0], middle = layout->axes[1], slow = layout->axes[2];
    from[slow] = PDB_MAX(from[slow], layout->base / layout->strides[slow]);
    to[slow] = PDB_MIN(to[slow], (layout->base + layout->slot_count) / layout->strides[slow] + 1);
    for (int64_t plane = from[slow]; plane < to[slow]; plane++)
        for (int64_t row = from[middle]; row < to[middle]; row++) {
            const int64_t start =
                plane * layout->strides[slow] + row * layout->strides[middle] - layout->base;
            visit(context, PDB_MAX(start + from[fast], 0),
                  PDB_MIN(start + to[fast], layout->slot_count));
        }
}

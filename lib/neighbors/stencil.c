/* The offsets that every node of a lattice shares. */
#include "neighbors/layout.h"

/* Fills in an offset from its cells; false if it is no bond. */
static bool describe(const pdb_layout *layout, pdb_offset *offset) {
    double span[3], unused[3];
    for (int axis = 0; axis < 3; axis++)
        offset->xi[axis] = span[axis] = offset->cells[axis] * layout->grid->spacing[axis];
    if (layout->quadrature == PDBOND_QUADRATURE_FULL)
        offset->weight = pdb_norm(offset->xi) <= layout->horizon * PDB_HORIZON_SLACK;
    else
        offset->weight = pdb_cell_overlap(
            layout, offset->cells,
            layout->quadrature == PDBOND_QUADRATURE_CENTROID ? offset->xi : unused);
    if (offset->weight == 0)
        return false;
    offset->length = pdb_norm(offset->xi);
    offset->inverse_square = 1 / pdb_dot(offset->xi, offset->xi);
    offset->swelling = pdb_dot(offset->xi, span) / pdb_dot(offset->xi, offset->xi);
    for (int axis = 0; axis < 3; axis++) {
        offset->slope[axis] = 2 * offset->xi[axis] * offset->inverse_square;
        offset->half_xi[axis] = offset->xi[axis] / 2;
    }
    return true;
}

pdbond_status pdb_stencil_create(const pdb_layout *layout, const int64_t limits[3],
                                 pdb_offset **offsets, int64_t *count) {
    double radii[3] = {0}, box = 1;
    for (int axis = 0; axis < layout->dimension; axis++) {
        const double cells = layout->horizon * PDB_HORIZON_SLACK / layout->grid->spacing[axis];
        radii[axis] = fmin(floor(cells + 0.5), (double)limits[axis]);
        box *= 2 * radii[axis] + 1;
    }
    if (box > 16.0 * PDB_MAX_FAMILY)
        return pdb_too_many_neighbors(layout);

    /* Counting through the box in the order of the slots, the second half has the rising steps. */
    PDB_ALLOC(*offsets, (int64_t)box / 2);
    *count = 0;
    for (int64_t place = (int64_t)box / 2 + 1; place < (int64_t)box; place++) {
        pdb_offset offset = {0};
        int64_t rest = place;
        for (int rank = 0; rank < 3; rank++) {
            const int axis = layout->axes[rank];
            const int64_t radius = (int64_t)radii[axis];
            offset.cells[axis] = (int32_t)(rest % (2 * radius + 1) - radius);
            offset.step += offset.cells[axis] * layout->strides[axis];
            rest /= 2 * radius + 1;
        }
        if (describe(layout, &offset))
            (*offsets)[(*count)++] = offset;
    }
    return 2 * *count > PDB_MAX_FAMILY ? pdb_too_many_neighbors(layout) : PDBOND_OK;
}

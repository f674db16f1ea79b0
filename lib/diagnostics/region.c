#include "diagnostics/region.h"
#include "grid/place.h"

#include <stdio.h>
#include <string.h>

pdb_region pdb_empty_region(void) {
    return (pdb_region){{-INFINITY, -INFINITY, -INFINITY, -INFINITY, -INFINITY, -INFINITY}};
}

void pdb_region_add(pdb_region *region, const pdb_layout *layout, int64_t slot) {
    double x[3];
    pdb_slot_position(layout, slot, x);
    for (int axis = 0; axis < 3; axis++) {
        region->bounds[axis] = PDB_MAX(region->bounds[axis], x[axis]);
        region->bounds[3 + axis] = PDB_MAX(region->bounds[3 + axis], -x[axis]);
    }
}

pdb_phrase pdb_describe_region(const pdb_layout *layout, pdb_region region) {
    pdb_whole_maxima(layout->grid, 6, region.bounds);
    const double *bounds = region.bounds, lowest[3] = {-bounds[3], -bounds[4], -bounds[5]};
    const pdb_place_name low = pdb_name_place(layout->dimension, lowest);
    const pdb_place_name high = pdb_name_place(layout->dimension, bounds);
    pdb_phrase where;
    if (strcmp(low.text, high.text) == 0)
        (void)snprintf(where.text, sizeof where.text, "at %s", low.text);
    else
        (void)snprintf(where.text, sizeof where.text, "between %s and %s", low.text, high.text);
    return where;
}

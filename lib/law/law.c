/* Making a law, and reading single bonds back from it. */
#include "law/law.h"

pdbond_status pdb_check_stiffness(double stiffness) {
    if (isfinite(stiffness))
        return PDBOND_OK;
    return PDB_INVALID("material: the stiffness of a bond overflows; choose other units");
}

pdbond_status pdb_law_create(const pdb_body *body, pdb_law *law) {
    double *surface = NULL;
    pdbond_status status = pdb_surface_create(body, &surface);
    if (status == PDBOND_OK)
        status = (body->layout->offsets ? pdb_lattice_law : pdb_cloud_law)(body, surface, law);
    pdb_free(surface);
    return status;
}

void pdb_law_free(pdb_law *law) {
    const pdb_table *tables[] = {&law->stiffness, &law->critical, &law->bound};
    for (int i = 0; i < 3; i++) {
        pdb_free(tables[i]->values);
        pdb_free(tables[i]->row_of);
    }
}

static double lattice_value(const pdb_table *table, const pdb_layout *layout,
                            const pdb_link *link) {
    const int64_t slot = PDB_MIN(link->slot, link->other), k = link->offset - layout->offsets;
    const int64_t row = table->row_of[slot / PDB_BLOCK];
    return table->values[(row * layout->offset_count + k) * PDB_BLOCK + slot % PDB_BLOCK];
}

double pdb_law_stiffness(const pdb_law *law, const pdb_layout *layout, const pdb_link *link) {
    return link->offset ? lattice_value(&law->stiffness, layout, link)
                        : law->stiffness.values[link->entry];
}

double pdb_law_critical(const pdb_law *law, const pdb_layout *layout, const pdb_link *link) {
    if (link->offset)
        return lattice_value(&law->critical, layout, link);
    if (law->toughness == 0)
        return law->critical.values[link->entry & law->critical_mask];
    const double stiffness = law->stiffness.values[link->entry], *volumes = layout->volumes;
    if (stiffness == 0)
        return copysign(INFINITY, law->toughness);
    double xi[3];
    const double energy = fabs(law->toughness) * volumes[PDB_MIN(link->slot, link->other)];
    const double volume = volumes[PDB_MAX(link->slot, link->other)];
    return copysign(sqrt(volume / stiffness * energy) / pdb_link_geometry(layout, link, xi),
                    law->toughness);
}

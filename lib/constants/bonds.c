/* Making the constants of all bonds, and reading those of single bonds back. */
#include "constants/bonds.h"

pdbond_status pdb_check_stiffness(double stiffness) {
    if (isfinite(stiffness))
        return PDBOND_OK;
    return PDB_INVALID("material: the stiffness of a bond overflows; choose other units");
}

pdbond_status pdb_bond_constants_create(const pdb_composition *composition,
                                        pdb_bond_constants *constants) {
    double *surface = NULL;
    constants->least_limit = 1;
    pdbond_status status = pdb_surface_create(composition, &surface);
    if (status == PDBOND_OK)
        status = (composition->layout->offsets ? pdb_lattice_constants : pdb_cloud_constants)(
            composition, surface, constants);
    pdb_free(surface);
    return status;
}

void pdb_bond_constants_free(pdb_bond_constants *constants) {
    pdb_free(constants->kind_stiffness);
    const pdb_table *tables[] = {&constants->stiffness, &constants->critical, &constants->bound,
                                 &constants->limit};
    for (int i = 0; i < PDB_COUNT(tables); i++) {
        pdb_free(tables[i]->values);
        pdb_free(tables[i]->row_of);
    }
}

static double elastic_limit(const pdb_constants *constants) {
    return constants->softening == PDBOND_SOFTENING_NONE ? INFINITY : constants->elastic_limit;
}

/* The end with the lower limit decides, and of two with the same, one that is bilinear. */
double pdb_limit_of(const pdb_kind *own, const pdb_kind *other, double critical,
                    double other_critical) {
    const pdb_constants *a = &own->constants, *b = &other->constants;
    const double limit = fmin(elastic_limit(a), elastic_limit(b));
    const double threshold = fmin(fabs(critical), fabs(other_critical));
    if (!(limit < threshold && threshold < INFINITY))
        return 1;
    const bool bilinear =
        (elastic_limit(a) == limit && a->softening == PDBOND_SOFTENING_BILINEAR) ||
        (elastic_limit(b) == limit && b->softening == PDBOND_SOFTENING_BILINEAR);
    return (bilinear ? -1 : 1) * fmax(limit / threshold, 1e-100);
}

static double stored_critical(const pdb_bond_constants *constants, const pdb_layout *layout,
                              const pdb_link *link) {
    if (link->offset)
        return *pdb_table_entry(&constants->critical, layout, link);
    if (constants->toughness == 0)
        return constants->critical.values[link->entry & constants->critical_mask];
    const double stiffness = constants->stiffness.values[link->entry], *volumes = layout->volumes;
    if (stiffness == 0)
        return copysign(INFINITY, constants->toughness);
    double xi[3];
    const double energy = fabs(constants->toughness) * volumes[PDB_MIN(link->slot, link->other)];
    const double volume = volumes[PDB_MAX(link->slot, link->other)];
    return copysign(sqrt(volume / stiffness * energy) / pdb_link_geometry(layout, link, xi),
                    constants->toughness);
}

double pdb_bond_critical(const pdb_bond_constants *constants, const pdb_layout *layout,
                         const pdb_link *link) {
    const double *strength = constants->node_strength,
                 critical = stored_critical(constants, layout, link);
    return strength ? critical * PDB_MIN(strength[link->slot], strength[link->other]) : critical;
}

double pdb_elastic_stretch(const pdb_bond_constants *constants, const pdb_layout *layout,
                           const pdb_link *link) {
    const pdb_table *limit = &constants->limit;
    const double critical = pdb_bond_critical(constants, layout, link);
    if (!limit->values)
        return fabs(critical);
    return fabs(critical * (link->offset ? *pdb_table_entry(limit, layout, link)
                                         : limit->values[link->entry & constants->limit_mask]));
}

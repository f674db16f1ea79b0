/* A body: its nodes, its bonds and their constants. What changes with time is in state/. */
#ifndef PDB_BODY_H
#define PDB_BODY_H

#include "constants/bonds.h"

typedef struct {
    const pdb_layout *layout;
    const pdb_uncut *uncut;
    pdbond_kinematics kinematics;
    pdb_bond_constants nominal;   /* as the materials give them */
    pdb_bond_constants constants; /* with the caller's strength factors; they share what is equal */
    pdb_bulk *bulk;               /* NULL if all forces are found bond by bond */
    pdb_slot_values inverse_density, mass, volume; /* in 2D, with the thickness */
    double thickness, stiffest_modulus, softest_modulus, lightest_density;

    /* For the solid law, by slot, and NULL if no material needs them. */
    double *gamma, *expansion;
    uint64_t *by_energy;  /* as in pdb_solid_sweep */
    double largest_gamma; /* not below 0 */
} pdb_body;

static inline bool pdb_softens(const pdb_body *body) {
    return body->nominal.limit.values != NULL;
}

/* Whether it needs more than the bond-based law. */
static inline bool pdb_is_solid(const pdb_body *body) {
    return body->gamma || body->expansion || pdb_softens(body);
}

/* The caller frees the body even if this fails. */
pdbond_status pdb_body_create(const pdbond_neighbors *neighbors, const pdb_composition *composition,
                              pdb_body *body);
void pdb_body_free(pdb_body *body);

/* The force between a bond's ends for each unit of elongation. */
static inline double pdb_link_spring(const pdb_body *body, const pdb_link *link) {
    const double stiffness = *pdb_table_entry(&body->constants.stiffness, body->layout, link);
    return stiffness * body->thickness * (link->offset ? body->layout->grid->cell_volume : 1);
}

/* c omega s, with any corrections. */
static inline double pdb_link_force(const pdb_body *body, const pdb_link *link, double stretch,
                                    double length) {
    const double volumes = pdb_value_at(body->volume, link->slot) *
                           pdb_value_at(body->volume, link->other) * pdb_link_weight(link);
    return pdb_link_spring(body, link) / volumes * stretch * length;
}

/* bulk.c. Gives the body a bulk if that will be faster. All parts of a body call it together. */
pdbond_status pdb_find_bulk(pdb_body *body, const pdb_composition *composition);
void pdb_bulk_free(pdb_bulk *bulk);

/* thresholds.c. The factors are by node, or NULL for none; the pairs must be bonded. */
pdbond_status pdb_set_node_strength(pdb_body *body, const double *factors);
pdbond_status pdb_set_bond_strength(pdb_body *body, int64_t count, const int64_t *pairs,
                                    const double *factors);

/* The body's stiffness with one threshold for all bonds. The caller frees these even if it fails.
 */
pdbond_status pdb_uniform_thresholds(const pdb_body *body, double critical,
                                     pdb_bond_constants *thresholds);
void pdb_thresholds_free(const pdb_bond_constants *thresholds, const pdb_body *body);

#endif

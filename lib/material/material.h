/* What the layers above need of a material. */
#ifndef PDB_MATERIAL_H
#define PDB_MATERIAL_H

#include "criteria/softening.h"
#include "pdbond/material.h"

/* A complete material, with every constant derived. */
typedef struct {
    pdbond_model model;
    int dimension;
    double horizon, thickness, density;
    double youngs_modulus, micromodulus, poissons_ratio;
    double bond_modulus; /* Young's modulus of the bonds alone, without the mean stretch */
    double gamma;        /* the weight of the mean stretch in a bond's force */
    double expansion;    /* the strain for each degree, with the factor of plane strain */
    pdbond_criterion criterion;
    bool breaks_in_compression;
    double fracture_energy, critical_stretch, critical_energy_density; /* infinite if not set */
    pdbond_softening softening;
    double tensile_strength, elastic_limit; /* 0 unless given, or derived for a grid */
} pdb_constants;

/* The stretch criterion counts a bond's energy under an equal strain in all directions, to which
 * the mean stretch adds. This is that energy over c omega s^2 R / 2. */
static inline double pdb_mean_factor(const pdb_constants *constants) {
    return constants->criterion == PDBOND_CRITERION_STRETCH ? 1 + constants->gamma : 1;
}

/* A bar of the material, as yet without bonds. */
static inline pdb_bar pdb_bar_law(const pdb_constants *constants) {
    return (pdb_bar){constants->softening, constants->gamma,
                     constants->criterion == PDBOND_CRITERION_ENERGY,
                     .breaks_in_compression = constants->breaks_in_compression};
}

/* Fails with PDBOND_ERROR_STATE, naming what is missing, unless the material is complete. */
pdbond_status pdb_material_constants(const pdbond_material *material, pdb_constants *constants);

/* Whether their bonds differ only by a factor on the stiffness and one on the threshold. */
bool pdb_materials_are_alike(const pdbond_material *a, const pdbond_material *b);

/* For each length, c omega(R) and the stretch at which the criterion breaks such a bond. This runs
 * once for each bond of a cloud, so it checks nothing but the caller's influence function. */
pdbond_status pdb_material_bonds(const pdbond_material *material, const pdb_constants *constants,
                                 int64_t count, const double *lengths, double *moduli,
                                 double *critical_stretches);

#endif

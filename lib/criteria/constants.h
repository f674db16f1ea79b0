/* The models, and the relations among the measures of stiffness and of toughness. */
#ifndef PDB_CONSTANTS_H
#define PDB_CONSTANTS_H

#include "core/error.h"
#include "pdbond/criteria.h"

/* What relates the measures. A relation ignores the members that it does not involve. */
typedef struct {
    pdbond_model model;
    double thickness, horizon;
    double moment; /* M_d for stiffness and M_(d+1) for toughness */
    double micromodulus;
} pdb_relation;

static inline pdbond_status pdb_check_model(pdbond_model model) {
    return PDB_CHECK_CHOICE("model", model, PDBOND_MODEL_3D, PDBOND_MODEL_PLANE_STRAIN,
                            PDBOND_MODEL_PLANE_STRESS);
}

static inline int pdb_model_dimension(pdbond_model model) {
    return model == PDBOND_MODEL_3D ? 3 : 2;
}

static inline bool pdb_is_stiffness(pdbond_property property) {
    return property == PDBOND_PROPERTY_YOUNGS_MODULUS || property == PDBOND_PROPERTY_BULK_MODULUS ||
           property == PDBOND_PROPERTY_MICROMODULUS;
}

static inline bool pdb_is_toughness(pdbond_property property) {
    return property == PDBOND_PROPERTY_FRACTURE_ENERGY ||
           property == PDBOND_PROPERTY_CRITICAL_STRETCH ||
           property == PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY;
}

static inline bool pdb_is_strength(pdbond_property property) {
    return property == PDBOND_PROPERTY_TENSILE_STRENGTH ||
           property == PDBOND_PROPERTY_ELASTIC_LIMIT;
}

/* The Poisson's ratio that bonds alone give. */
static inline double pdb_bond_based_ratio(pdbond_model model) {
    return model == PDBOND_MODEL_PLANE_STRESS ? 1.0 / 3 : 0.25;
}

pdbond_status pdb_check_poissons_ratio(const char *name, double ratio);
pdbond_status pdb_check_solid(pdbond_model model, double poissons_ratio);

/* The factor on the thermal strain in the plane, where the body cannot expand out of it. */
static inline double pdb_confinement(pdbond_model model, double poissons_ratio) {
    return model == PDBOND_MODEL_PLANE_STRAIN ? 1 + poissons_ratio : 1;
}

/* The weight of a node's mean stretch in the force of its bonds; 0 at the bond-based ratio. */
double pdb_gamma(pdbond_model model, double poissons_ratio);

/* What takes a measure to that of the bond-based material with the same shear modulus and fracture
 * energy. It is exactly 1 at the bond-based ratio. */
double pdb_bond_based_factor(pdbond_model model, double poissons_ratio, pdbond_property property);

/* As in "youngs_modulus". The property must be valid. */
const char *pdb_property_name(pdbond_property property);

/* Converts between two measures of one kind. `name` is what an error calls the value. */
pdbond_status pdb_convert(const pdb_relation *relation, pdbond_property from, const char *name,
                          double value, pdbond_property to, double *result);

#endif

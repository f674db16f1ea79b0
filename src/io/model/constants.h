/* What a material is on paper, and what it really is on a body's bonds. */
#ifndef IO_MODEL_CONSTANTS_H
#define IO_MODEL_CONSTANTS_H

#include "base/text.h"
#include "model/body.h"

/* Far from any surface, for each axis. NaN where there is no such figure. */
typedef struct effective_constants {
    double youngs_modulus[3], fracture_energy[3];
    double poissons_ratio[3]; /* Measured only if the deck gives one. */
    double tensile_strength[3], elastic_limit;
    bool softens;
    double spent;           /* The share of the fracture energy that the law spends, on any grid. */
    bool calibration_helps; /* They miss, and discrete calibration is off and would be accepted. */

    /* What a slow crack needs. It takes a trial crack, so it is measured only on request. */
    bool toughness_tried;
    double toughness[3];
    char why_no_toughness[256]; /* Empty if there is one, or if bonds soften or never break. */
} effective_constants;

/* NaN if it is not set: a material that never breaks need not have a toughness. */
double material_constant(const pdbond_material *material, pdbond_property property);
/* gamma, the weight of the mean stretch in a bond's force; 0 at the bond-based Poisson's ratio. */
double material_mean_weight(pdbond_model model, const pdbond_material *material);
/* NaN if it would overflow. */
double material_thermal_strain(pdbond_model model, const pdbond_material *material,
                               double temperature);
/* Fails unless every measure of stiffness and toughness can be derived. */
bool material_check_range(const pdbond_material *material, failure *f);
effective_constants effective_measure(const deck *d, const deck_material *m, const body *b,
                                      const pdbond_material *material);
void effective_measure_toughness(const deck *d, const body *b, const pdbond_material *material,
                                 effective_constants *e);
/* Appends advice, and is true, if the grid misses the material's constants by over 3%. */
bool effective_advise(const deck *d, const pdbond_material *material, const effective_constants *e,
                      text *advice);

#endif

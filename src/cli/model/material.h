/* Builds a material handle. */
#ifndef CLI_MODEL_MATERIAL_H
#define CLI_MODEL_MATERIAL_H

#include "deck/deck.h"

/* The caller destroys the material, after a failure too. */
bool material_build(const deck *d, const deck_material *m, pdbond_material **material, failure *f);

#endif

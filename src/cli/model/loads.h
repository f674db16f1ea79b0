/* Hands loads to the library in the cheapest form that their expressions allow. */
#ifndef CLI_MODEL_LOADS_H
#define CLI_MODEL_LOADS_H

#include "model/simulation.h"

bool load_add(simulation *s, const deck_load *load, failure *f);
void loads_release(simulation *s);

#endif

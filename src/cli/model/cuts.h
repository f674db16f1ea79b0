/* Cuts the bonds that a deck's `notches` and `cuts` pick. */
#ifndef CLI_MODEL_CUTS_H
#define CLI_MODEL_CUTS_H

#include "deck/deck.h"

bool cuts_apply(const deck *d, pdbond_neighbors *neighbors, failure *f);

#endif

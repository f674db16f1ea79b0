/* Cuts the bonds that a deck's `notches` and `cuts` pick. */
#ifndef IO_MODEL_CUTS_H
#define IO_MODEL_CUTS_H

#include "model/body.h"

bool cuts_apply(const deck *d, const body *b, failure *f);

#endif

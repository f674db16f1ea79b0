#ifndef IO_API_SETS_H
#define IO_API_SETS_H

#include "api/call.h"
#include "model/body.h"

/* Moves a body's sets into a new handle. The body keeps its grid and its bonds. */
bool sets_take(body *b, pdbond_io_sets **sets, failure *f);

#endif

/* Named regions whose mean motion goes into the history. */
#ifndef IO_MODEL_PROBES_H
#define IO_MODEL_PROBES_H

#include "model/simulation.h"

bool probes_select(simulation *s, failure *f);
/* The mean displacement or velocity of one of the deck's probes. It is 0 before any equilibrium. */
bool probe_read(const simulation *s, int64_t index, pdbond_field field, double mean[3], failure *f);

#endif

/* A deck's temperature, applied to its integrator. */
#ifndef IO_MODEL_TEMPERATURE_H
#define IO_MODEL_TEMPERATURE_H

#include "model/simulation.h"

/* Does nothing if the deck has none. The failure must outlast the simulation. */
bool temperature_add(simulation *s, failure *f);
void temperature_release(simulation *s);

#endif

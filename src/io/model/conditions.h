/* Hands loads, constraints and impactors to the library, in the cheapest form that they allow. */
#ifndef IO_MODEL_CONDITIONS_H
#define IO_MODEL_CONDITIONS_H

#include "model/simulation.h"

/* Also adds the temperature, and lists the named ones in the simulation's gauges. */
bool conditions_add(simulation *s, failure *f);
void conditions_release(simulation *s);

#endif

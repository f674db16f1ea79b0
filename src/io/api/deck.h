#ifndef IO_API_DECK_H
#define IO_API_DECK_H

#include "api/call.h"
#include "model/simulation.h"

#include <stdatomic.h>

/* The public functions call their handle `deck`, which hides the name of the parsed deck's type. */
#pragma GCC diagnostic ignored "-Wshadow"

/* The host's handle, the integrator and each VTK writer hold a reference. */
struct pdbond_io_deck {
    atomic_int references;
    document document;
    deck parsed;
    material_list materials;
    body body;             /* Once loaded, it has given its handles and sets to the host. */
    simulation simulation; /* Its integrator is the host's too, and NULL once that is destroyed. */
    int32_t *node_materials; /* NULL with one material. */
    int64_t unloaded_hash;   /* Of the state in which a static deck starts. */
    failure formula;         /* Of a condition's formula, until it is reported. */
};

/* Refuses any integrator but the deck's own. */
bool deck_check_integrator(const pdbond_io_deck *deck, const pdbond_integrator *integrator,
                           failure *f);
/* call_end(), with the formula's own failure in place of libpdbond's word on a callback. The deck
 * may be NULL. */
pdbond_status deck_call_end(pdbond_io_deck *deck, call *c);

#endif

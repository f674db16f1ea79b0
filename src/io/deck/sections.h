/* The readers of a deck's sections, and of the values that they share. */
#ifndef IO_DECK_SECTIONS_H
#define IO_DECK_SECTIONS_H

#include "deck/deck.h"
#include "document/access.h"

/* The keys of a region, for the key list of any map that has one. */
#define REGION_KEYS "where", "face", "set"

/* In the order of pdbond_property. */
#define STRENGTH_KEYS "tensile_strength", "elastic_limit"

/* As in document/access.h, a NULL value leaves the result alone. */
bool read_number(const item *value, deck_number *number, failure *f);
bool read_positive(const item *value, deck_number *number, failure *f);
bool read_not_negative(const item *value, deck_number *number, failure *f);
bool read_text(const item *value, const char *wanted, deck_text *result, failure *f);
bool read_face(const item *value, int dimension, pdbond_face *face, failure *f);
/* An expression of position alone. */
bool read_selector(const item *value, int dimension, formula *selector, failure *f);
/* An expression of the positions of a bond's ends. */
bool read_bond_selector(const item *value, int dimension, formula *selector, failure *f);
/* An expression of position and time. */
bool read_component(const item *value, int dimension, formula *component, failure *f);
/* One of those for each axis. */
bool read_vector(const item *value, int dimension, deck_vector *vector, failure *f);
/* Reads the region keys of a map. */
bool read_region(const item *map, int dimension, deck_region *region, failure *f);

/* Zeroed room for the entries of a list, which may be absent; NULL after a failure. */
void *list_room(const item *list, size_t size, arena *memory, failure *f);
/* The first entry of a list that may be absent. */
const item *list_first(const item *list);

bool read_grid(const item *map, int dimension, const char *deck_path, arena *memory,
               deck_grid *grid, failure *f);
bool read_notches(const item *list, arena *memory, deck *d, failure *f);
bool read_cuts(const item *list, arena *memory, deck *d, failure *f);
/* Reads `material`, or `materials` and `interfaces`. */
bool read_materials(const item *root, arena *memory, deck *d, failure *f);
/* Reads a material's Poisson's ratio, thermal expansion and softening, after its criterion. */
bool read_laws(const item *map, deck_material *m, failure *f);
/* Notes the laws that the materials use, and refuses those that the rest of the deck rules out. */
bool gather_laws(deck *d, failure *f);
bool read_temperature(const item *value, deck *d, failure *f);
bool read_no_fail(const item *value, deck *d, failure *f);
bool read_initial(const item *map, deck *d, failure *f);
/* Reads the name of a load, constraint or impactor. */
bool read_force_name(const item *map, deck_text *name, failure *f);
/* No two loads, constraints or impactors may share a name. */
bool check_force_names(const deck *d, failure *f);
bool read_loads(const item *list, arena *memory, deck *d, failure *f);
bool read_constraints(const item *list, arena *memory, deck *d, failure *f);
bool read_probes(const item *list, arena *memory, deck *d, failure *f);
bool read_contact(const item *value, deck_contact *contact, failure *f);
bool read_impactors(const item *list, arena *memory, deck *d, failure *f);
/* Reads `time` or `static`, `preload` and `damping`. */
bool read_schedule(const item *root, deck *d, failure *f);
bool read_output(const item *map, int dimension, deck_output *output, failure *f);

#endif

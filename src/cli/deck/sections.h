/* The readers of a deck's sections, and of the values that they share. */
#ifndef CLI_DECK_SECTIONS_H
#define CLI_DECK_SECTIONS_H

#include "deck/deck.h"
#include "document/access.h"

/* The keys of a region, for the key list of any map that has one. */
#define REGION_KEYS "where", "face"

/* As in document/access.h, a NULL value leaves the result alone. */
bool read_number(const item *value, deck_number *number, failure *f);
bool read_positive(const item *value, deck_number *number, failure *f);
bool read_face(const item *value, int dimension, pdbond_face *face, failure *f);
/* An expression of position alone. */
bool read_selector(const item *value, int dimension, formula *selector, failure *f);
/* An expression of position and time for each axis. */
bool read_vector(const item *value, int dimension, deck_vector *vector, failure *f);
/* Reads the region keys of a map. */
bool read_region(const item *map, int dimension, deck_region *region, failure *f);

bool read_grid(const item *map, int dimension, deck_grid *grid, failure *f);
bool read_notches(const item *list, arena *memory, deck *d, failure *f);
bool read_material(const item *map, deck_material *material, failure *f);
bool read_no_fail(const item *value, deck *d, failure *f);
bool read_initial(const item *map, deck *d, failure *f);
bool read_loads(const item *list, arena *memory, deck *d, failure *f);
bool read_time(const item *map, deck_time *time, failure *f);
bool read_output(const item *map, int dimension, deck_output *output, failure *f);

#endif

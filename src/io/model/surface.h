/* The facets that a traction or a pressure acts on. All ranks have all of them. */
#ifndef IO_MODEL_SURFACE_H
#define IO_MODEL_SURFACE_H

#include "model/body.h"

/* Starts zeroed, and is released after a failure too. */
typedef struct facet_list {
    int64_t count, *ids;
    double *centres; /* [listed facet][axis] */
} facet_list;

/* False for a load that goes on nodes, as a plain traction does on a grid that is no mesh. */
bool acts_on_facets(const body *b, const deck_condition *load);
bool select_facets(const body *b, const deck_condition *load, facet_list *list, failure *f);
/* Narrows a list to a set's facets. It comes with a count of 0, and in place of ids the node of
 * each of the body's facets, of which there are so many in total. */
bool choose_set(const body *b, const deck_region *region, int64_t total, facet_list *list,
                failure *f);
void facet_list_release(facet_list *list);

#endif

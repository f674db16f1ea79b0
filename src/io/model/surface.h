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
/* Fills a list with a set's facets. On entry its count is 0, and its ids hold the node of each of
 * the body's `total` facets. */
bool choose_set(const body *b, const deck_region *region, int64_t total, facet_list *list,
                failure *f);
void facet_list_release(facet_list *list);

#endif

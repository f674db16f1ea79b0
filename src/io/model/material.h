/* The handles of a deck's materials, and the nodes that each one takes. */
#ifndef IO_MODEL_MATERIAL_H
#define IO_MODEL_MATERIAL_H

#include "model/body.h"

/* In the deck's order. Starts zeroed, and is released after a failure too. */
typedef struct material_list {
    int64_t count;
    pdbond_material **handles;
} material_list;

bool materials_build(const deck *d, material_list *list, failure *f);
void materials_release(material_list *list);
/* Each node's material in a new array, which the caller frees, after a failure too. It is NULL if
 * the deck has one material. */
bool materials_label_nodes(const deck *d, const body *b, int32_t **labels, failure *f);
/* Creates an integrator for a body of these materials, and counts the nodes of each. */
bool materials_fill_body(const deck *d, const material_list *list, const body *b,
                         pdbond_integrator **integrator, int64_t *node_counts, failure *f);

#endif

/* Where a material's two failure criteria differ, by the closed forms. */
#ifndef CLI_ANALYSIS_CROSSOVER_H
#define CLI_ANALYSIS_CROSSOVER_H

#include "base/text.h"
#include "deck/deck.h"

typedef struct crossover {
    double horizon, gamma; /* The weight of the mean stretch in a bond's force. */
    bool equivalent;       /* Then there are no lengths. */
    int count;
    double lengths[2];
    double weaker[2]; /* The range of lengths that the energy criterion breaks sooner. */
} crossover;

bool crossover_find(const deck *d, const deck_material *m, const pdbond_material *handle,
                    crossover *c, failure *f);
/* Appends what it predicts, in a sentence or two. */
void crossover_explain(const crossover *c, text *out);
/* sc(R) / s0 under an equal strain in all directions, from the next function's result. */
double crossover_ratio(const crossover *c, const pdbond_material *handle, double stretch);
/* sc(R) with no mean stretch, whatever the handle's criterion. Infinite where the influence
 * function is 0. */
bool energy_critical_stretch(const deck_material *m, const pdbond_material *handle, double length,
                             double *stretch, failure *f);
/* Appends "cubic", or "power, alpha = 2". */
void text_append_influence(text *out, const deck_material *m);

#endif

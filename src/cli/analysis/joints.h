/* The fracture energy of the joints between materials. */
#ifndef CLI_ANALYSIS_JOINTS_H
#define CLI_ANALYSIS_JOINTS_H

#include "model/material.h"

typedef struct joint {
    int64_t between[2];
    double fracture_energy; /* Infinite if it cannot break. */
} joint;

/* The toughness of a flat joint for each pair in `interfaces`, and among a few materials for every
 * pair. The caller frees them, after a failure too. */
bool measure_joints(const deck *d, const material_list *list, const body *b, joint **joints,
                    int64_t *count, failure *f);

#endif

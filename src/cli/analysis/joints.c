#include "analysis/joints.h"

#include "model/library.h"
#include "model/strength.h"

#include <stdlib.h>

static bool measure_joint(const material_list *list, const body *b, const double *strengths,
                          joint *pair, failure *f) {
    const int64_t first = pair->between[0], second = pair->between[1];
    const double strength = strengths ? strengths[first * list->count + second] : 1;
    const bool ok = check_call(
        pdbond_neighbors_get_interface_energy(b->neighbors, list->handles[first],
                                              list->handles[second], &pair->fracture_energy),
        f);
    pair->fracture_energy *= strength * strength;
    return ok;
}

bool measure_joints(const deck *d, const material_list *list, const body *b, joint **joints,
                    int64_t *count, failure *f) {
    enum { FEW = 8 };
    const bool every_pair = list->count <= FEW;
    joint *all = *joints =
        calloc((size_t)(every_pair ? FEW * FEW : d->interface_count + 1), sizeof *all);
    if (!all)
        return fail_memory(f);
    *count = 0;
    for (int64_t first = 0; every_pair && first < list->count; first++)
        for (int64_t second = first + 1; second < list->count; second++)
            all[(*count)++] = (joint){.between = {first, second}};
    for (int64_t i = 0; !every_pair && i < d->interface_count; i++)
        all[(*count)++] =
            (joint){.between = {d->interfaces[i].between[0], d->interfaces[i].between[1]}};
    double *strengths = NULL;
    bool ok = strength_of_joints(d, list, b, &strengths, f);
    for (int64_t i = 0; ok && i < *count; i++)
        ok = measure_joint(list, b, strengths, &all[i], f);
    free(strengths);
    return ok;
}

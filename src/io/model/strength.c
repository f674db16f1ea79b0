#include "model/strength.h"

#include "expr/evaluator.h"
#include "model/library.h"

#include <math.h>
#include <stdlib.h>

static bool joint_strength(const deck_interface *given, const material_list *list, const body *b,
                           double *strength, failure *f) {
    *strength = given->strength;
    if (!given->fracture_energy.at)
        return true;
    double energy = 0;
    if (!check_input(
            pdbond_neighbors_get_interface_energy(b->neighbors, list->handles[given->between[0]],
                                                  list->handles[given->between[1]], &energy),
            given->fracture_energy.at, NULL, f))
        return false;
    if (!isnormal(energy))
        return fail_input(f, given->fracture_energy.at,
                          "needs one of the two materials to have a failure criterion");
    *strength = sqrt(given->fracture_energy.value / energy);
    return true;
}

bool strength_of_joints(const deck *d, const material_list *list, const body *b, double **strengths,
                        failure *f) {
    const int64_t count = d->material_count;
    if (d->interface_count == 0)
        return true;
    double *all = *strengths = malloc((size_t)(count * count) * sizeof *all);
    if (!all)
        return fail_memory(f);
    for (int64_t i = 0; i < count * count; i++)
        all[i] = 1;
    for (const deck_interface *given = d->interfaces; given < d->interfaces + d->interface_count;
         given++) {
        const int *ends = given->between;
        if (!joint_strength(given, list, b, &all[ends[0] * count + ends[1]], f))
            return false;
        all[ends[1] * count + ends[0]] = all[ends[0] * count + ends[1]];
    }
    return true;
}

typedef struct node_factors {
    const body *b;
    const int32_t *owners;
    double *factors;
    double *drawn; /* The Weibull factors of the material at hand. */
} node_factors;

static bool scale_node(const deck_material *m, evaluator *factor, const node_factors *all,
                       int64_t node, failure *f) {
    double position[3] = {0}, value = 1;
    if (factor && !(check_call(pdbond_grid_get_nodes(all->b->grid, node, 1, position, NULL), f) &&
                    evaluate(factor, position, 0, &value, f)))
        return false;
    if (!(value > 0))
        return fail_input(f, m->strength_factor.at, "must be positive, got %g at (%g, %g, %g)",
                          value, position[0], position[1], position[2]);
    all->factors[node] = value * (m->weibull_modulus.at ? all->drawn[node] : 1);
    return true;
}

static bool scale_material(const deck_material *m, int32_t index, const node_factors *all,
                           failure *f) {
    const body *b = all->b;
    evaluator *factor = NULL;
    bool ok = !m->weibull_modulus.at ||
              check_value(pdbond_grid_get_weibull_factors(b->grid, m->weibull_modulus.value,
                                                          m->seed, b->node_count, all->drawn),
                          "modulus", m->weibull_modulus.at, f);
    if (ok && m->strength_factor.at)
        ok = evaluator_create(&m->strength_factor, b->dimension, &factor, f);
    for (int64_t node = 0; ok && node < b->node_count; node++)
        if (!all->owners || all->owners[node] == index)
            ok = scale_node(m, factor, all, node, f);
    evaluator_destroy(factor);
    return ok;
}

bool strength_of_nodes(const deck *d, const body *b, const int32_t *owners,
                       pdbond_integrator *integrator, failure *f) {
    const place *at = NULL;
    for (const deck_material *m = d->materials; !at && m < d->materials + d->material_count; m++)
        at = m->strength_factor.at ? m->strength_factor.at : m->weibull_modulus.at;
    if (!at)
        return true;
    node_factors all = {b, owners, calloc(2 * (size_t)b->node_count, sizeof(double)), NULL};
    if (!all.factors)
        return fail_memory(f);
    all.drawn = all.factors + b->node_count;
    bool ok = true;
    for (int32_t m = 0; ok && m < d->material_count; m++)
        ok = scale_material(&d->materials[m], m, &all, f);
    ok = ok &&
         check_value(pdbond_integrator_set_node_strength(integrator, b->node_count, all.factors),
                     "factors", at, f);
    free(all.factors);
    return ok;
}

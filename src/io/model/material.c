#include "model/material.h"

#include "base/ranks.h"
#include "base/text.h"
#include "model/library.h"
#include "model/nodes.h"
#include "model/strength.h"

#include <inttypes.h>
#include <stdlib.h>

static bool set_if_given(pdbond_material *material, pdbond_property property,
                         const deck_number *number, failure *f) {
    return !number->at || check_value(pdbond_material_set(material, property, number->value),
                                      "value", number->at, f);
}

static bool material_build(const deck *d, const deck_material *m, pdbond_material **material,
                           failure *f) {
    const argument influence[] = {{"alpha", m->alpha.at}, {"beta", m->beta.at}, {0}};
    if (!check_value(pdbond_material_create(d->model, d->horizon.value, material), "horizon",
                     d->horizon.at, f))
        return false;
    pdbond_material *handle = *material;
    return check_input(
               pdbond_material_set_influence(handle, m->influence, m->alpha.value, m->beta.value),
               m->at, influence, f) &&
           set_if_given(handle, PDBOND_PROPERTY_THICKNESS, &d->thickness, f) &&
           set_if_given(handle, PDBOND_PROPERTY_DENSITY, &m->density, f) &&
           set_if_given(handle, m->stiffness_measure, &m->stiffness, f) &&
           set_if_given(handle, m->toughness_measure, &m->toughness, f) &&
           set_if_given(handle, PDBOND_PROPERTY_POISSONS_RATIO, &m->poissons_ratio, f) &&
           set_if_given(handle, PDBOND_PROPERTY_THERMAL_EXPANSION, &m->thermal_expansion, f) &&
           set_if_given(handle, m->strength_measure, &m->strength, f) &&
           check_call(pdbond_material_set_softening(handle, m->softening), f) &&
           check_call(pdbond_material_set_criterion(handle, m->criterion), f) &&
           check_call(pdbond_material_set_break_in_compression(handle, m->break_in_compression), f);
}

bool materials_build(const deck *d, material_list *list, failure *f) {
    list->handles =
        (pdbond_material **)calloc((size_t)d->material_count, sizeof(pdbond_material *));
    bool ok = list->handles || fail_memory(f);
    for (; ok && list->count < d->material_count; list->count++)
        ok = material_build(d, &d->materials[list->count], &list->handles[list->count], f);
    return ok;
}

void materials_release(material_list *list) {
    for (int64_t i = 0; i < list->count; i++)
        pdbond_material_destroy(list->handles[i]);
    free((void *)list->handles);
    *list = (material_list){0};
}

static bool fail_bare_node(const deck *d, const body *b, int64_t node, failure *f) {
    double position[3];
    if (!check_call(pdbond_grid_get_nodes(b->grid, node, 1, position, NULL), f))
        return false;
    char buffer[100];
    text where = text_over(buffer, sizeof buffer);
    for (int axis = 0; axis < b->dimension; axis++)
        text_append(&where, "%s%g", axis > 0 ? ", " : "", position[axis]);
    return fail_input(f, d->materials_at,
                      "node %" PRId64 " at (%s) is in no material's region; a first material "
                      "without a region takes all such nodes",
                      body_global_id(b, node), buffer);
}

/* The last material whose region has each node, or -1. */
static bool materials_of_nodes(const deck *d, const body *b, int32_t *owners, failure *f) {
    for (int64_t node = 0; node < b->node_count; node++)
        owners[node] = -1;
    for (int32_t m = 0; m < d->material_count; m++) {
        node_list list = {0};
        bool ok = list_region(b, &d->materials[m].region, &list, f);
        for (int64_t i = 0; ok && i < list.count; i++)
            owners[list.ids ? list.ids[i] : i] = m;
        free(list.ids);
        if (!ok)
            return false;
    }
    return true;
}

bool materials_label_nodes(const deck *d, const body *b, int32_t **labels, failure *f) {
    *labels = NULL;
    if (d->material_count == 1)
        return true;
    *labels = calloc((size_t)b->node_count, sizeof **labels);
    return *labels ? materials_of_nodes(d, b, *labels, f) : fail_memory(f);
}

static bool assign_nodes(const deck *d, const body *b, int32_t *owners, int64_t *node_counts,
                         failure *f) {
    if (!materials_of_nodes(d, b, owners, f))
        return false;
    for (int64_t node = 0; node < b->node_count; node++) {
        if (owners[node] < 0)
            return fail_bare_node(d, b, node, f);
        node_counts[owners[node]] += body_owns(b, node);
    }
    if (!ranks_sum(d->material_count, node_counts, f))
        return false;
    for (int64_t m = 0; m < d->material_count; m++)
        if (node_counts[m] == 0)
            warn_at(d->materials[m].at,
                    "has no node: its region is empty, or later materials cover it");
    return true;
}

bool materials_fill_body(const deck *d, const material_list *list, const body *b,
                         pdbond_integrator **integrator, int64_t *node_counts, failure *f) {
    if (list->count == 1 && d->materials[0].region.kind == REGION_ALL) {
        node_counts[0] = b->whole_node_count;
        return check_value(pdbond_integrator_create(b->neighbors, list->handles[0], integrator),
                           "material", d->materials_at, f) &&
               strength_of_nodes(d, b, NULL, *integrator, f);
    }
    int32_t *owners = calloc((size_t)b->node_count, sizeof *owners);
    double *strengths = NULL;
    bool ok = (owners || fail_memory(f)) && assign_nodes(d, b, owners, node_counts, f) &&
              strength_of_joints(d, list, b, &strengths, f) &&
              check_value(pdbond_integrator_create_composite(b->neighbors, list->count,
                                                             list->handles, strengths,
                                                             b->node_count, owners, integrator),
                          "materials", d->materials_at, f) &&
              strength_of_nodes(d, b, owners, *integrator, f);
    free(strengths);
    free(owners);
    return ok;
}

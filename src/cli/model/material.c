#include "model/material.h"

#include "model/library.h"

static bool set_if_given(pdbond_material *material, pdbond_property property,
                         const deck_number *number, failure *f) {
    return !number->at || check_value(pdbond_material_set(material, property, number->value),
                                      "value", number->at, f);
}

bool material_build(const deck *d, const deck_material *m, pdbond_material **material, failure *f) {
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
           check_call(pdbond_material_set_criterion(handle, m->criterion), f) &&
           check_call(pdbond_material_set_break_in_compression(handle, m->break_in_compression), f);
}

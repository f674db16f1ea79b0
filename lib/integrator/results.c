/* The calls that read single numbers and node fields. */
#include "integrator/integrator.h"
#include "state/hash.h"

#include <string.h>

/* The switch has no default, so the compiler reports a quantity that it lacks. */
static pdbond_status get_quantity(pdbond_integrator *self, pdbond_quantity quantity,
                                  double *value) {
    const pdb_state *state = &self->state;
    switch (quantity) {
    case PDBOND_QUANTITY_TIME:
        *value = state->history.time;
        break;
    case PDBOND_QUANTITY_TIME_STEP:
        return pdb_step_in_use(&self->system, value, &(double){0});
    case PDBOND_QUANTITY_STABLE_TIME_STEP:
        return pdb_stable_step(&self->system, value);
    case PDBOND_QUANTITY_KINETIC_ENERGY:
        *value = pdb_kinetic_energy(state, &self->team);
        break;
    case PDBOND_QUANTITY_STRAIN_ENERGY:
        PDB_TRY(pdb_know_strain(&self->forces));
        *value = state->known.strain_energy;
        break;
    case PDBOND_QUANTITY_MAX_STRETCH_RATIO:
        PDB_TRY(pdb_know_strain(&self->forces));
        *value = state->known.largest_ratio;
        break;
    case PDBOND_QUANTITY_RELEASED_ENERGY:
        *value = state->history.released;
        break;
    case PDBOND_QUANTITY_CONTACT_ENERGY:
        *value = self->contact.energy;
        break;
    case PDBOND_QUANTITY_DAMPED_ENERGY:
        *value = state->history.damped;
        break;
    case PDBOND_QUANTITY_EXTERNAL_WORK:
        *value = state->history.work;
        break;
    case PDBOND_QUANTITY_HORIZON:
        *value = state->layout->horizon;
        break;
    case PDBOND_QUANTITY_DAMPING:
        *value = self->system.damping;
        break;
    }
    return pdb_check_link(state->layout->grid);
}

pdbond_status pdbond_integrator_get(pdbond_integrator *integrator, pdbond_quantity quantity,
                                    double *value) {
    PDB_STANDARD_ARITHMETIC;
    /* The time and the settings can be read before the conditions can be evaluated. */
    static const bool NEEDS_FORCES[] = {
        [PDBOND_QUANTITY_TIME] = false,
        [PDBOND_QUANTITY_TIME_STEP] = false,
        [PDBOND_QUANTITY_STABLE_TIME_STEP] = false,
        [PDBOND_QUANTITY_KINETIC_ENERGY] = true,
        [PDBOND_QUANTITY_STRAIN_ENERGY] = true,
        [PDBOND_QUANTITY_RELEASED_ENERGY] = true,
        [PDBOND_QUANTITY_CONTACT_ENERGY] = true,
        [PDBOND_QUANTITY_DAMPED_ENERGY] = true,
        [PDBOND_QUANTITY_EXTERNAL_WORK] = true,
        [PDBOND_QUANTITY_MAX_STRETCH_RATIO] = true,
        [PDBOND_QUANTITY_HORIZON] = false,
        [PDBOND_QUANTITY_DAMPING] = false,
    };
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("quantity", (int)quantity, 0, PDB_COUNT(NEEDS_FORCES) - 1));
    PDB_REQUIRE(value);
    PDB_TRY(NEEDS_FORCES[quantity] ? pdb_refresh(integrator) : pdb_settle(integrator));
    return get_quantity(integrator, quantity, value);
}

pdbond_status pdbond_integrator_get_field(pdbond_integrator *integrator, pdbond_field field,
                                          int64_t length, double *values) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    int width;
    PDB_TRY(pdb_field_width(field, integrator->body.layout->dimension, &width));
    PDB_TRY(pdb_check_field_length(integrator, length, width));
    PDB_REQUIRE(values);
    /* A failure rule runs in mid-step, when only the velocity has no meaning. */
    const bool for_rule = integrator->forces.rule.asking && field != PDBOND_FIELD_VELOCITY;
    if (!for_rule)
        PDB_TRY(pdb_refresh(integrator));
    PDB_TRY(pdb_get_field(&integrator->forces, field, values));
    return for_rule ? pdb_fill_ghosts(&integrator->state, width, values) : PDBOND_OK;
}

pdbond_status pdbond_integrator_get_crack_tip(pdbond_integrator *integrator, pdbond_face toward,
                                              double threshold, int64_t *node, double *position) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    const int d = integrator->body.layout->dimension;
    int axis, sign;
    PDB_TRY(pdb_split_face("toward", d, toward, &axis, &sign));
    if (!(threshold >= 0 && threshold <= 1))
        return PDB_INVALID("threshold: must be from 0 to 1, got %g", threshold);
    PDB_TRY(pdb_refresh(integrator));
    int64_t tip;
    double x[3];
    PDB_TRY(pdb_find_crack_tip(&integrator->state, axis, sign, threshold, &tip, x));
    if (node)
        *node = tip;
    if (position)
        memcpy(position, x, (size_t)d * sizeof *x);
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_get_state_hash(pdbond_integrator *integrator, int64_t *hash) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_REQUIRE(hash);
    PDB_TRY(pdb_refresh(integrator));
    const uint64_t bits = pdb_state_hash(&integrator->state);
    memcpy(hash, &bits, sizeof *hash);
    return pdb_check_link(integrator->body.layout->grid);
}

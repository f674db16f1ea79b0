/* The energies of the whole body, and the other single numbers. */
#include "integrator/integrator.h"

static void kinetic_share(pdbond_integrator *self, pdb_share *share, void *context) {
    (void)context;
    self->kernel->kinetic_energy(&self->motion, share->begin, share->end, share->sums);
}

double pdb_kinetic_energy(pdbond_integrator *self) {
    pdb_team_run(self, NULL, kinetic_share, NULL);
    return pdb_team_sum(self);
}

pdbond_status pdb_strain_energy(pdbond_integrator *self, double *energy, double *largest_ratio) {
    double *density = pdb_new_vectors(self);
    if (!density)
        return PDBOND_ERROR_MEMORY;
    *largest_ratio = pdb_run_pass(self, PDB_PASS_ENERGY, density);
    *energy = pdb_integrate(self, density);
    pdb_free(density);
    return pdb_check_link(self->layout->grid);
}

/* One pass gives both the energy and the ratio, and callers tend to ask for both. */
static pdbond_status strain_state(pdbond_integrator *self, pdbond_quantity quantity,
                                  double *value) {
    if (!self->strain.known)
        PDB_TRY(pdb_strain_energy(self, &self->strain.energy, &self->strain.largest_ratio));
    self->strain.known = true;
    *value = quantity == PDBOND_QUANTITY_STRAIN_ENERGY ? self->strain.energy
                                                       : self->strain.largest_ratio;
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_get(pdbond_integrator *integrator, pdbond_quantity quantity,
                                    double *value) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("quantity", (int)quantity, 0, PDBOND_QUANTITY_MAX_STRETCH_RATIO));
    PDB_REQUIRE(value);
    PDB_TRY(quantity > PDBOND_QUANTITY_STABLE_TIME_STEP ? pdb_refresh(integrator)
                                                        : pdb_complete(integrator));
    switch (quantity) {
    case PDBOND_QUANTITY_TIME:
        *value = integrator->history.time;
        break;
    case PDBOND_QUANTITY_TIME_STEP:
        return pdb_step_in_use(integrator, value, &(double){0});
    case PDBOND_QUANTITY_STABLE_TIME_STEP:
        return pdb_stable_step(integrator, value);
    case PDBOND_QUANTITY_KINETIC_ENERGY:
        *value = pdb_kinetic_energy(integrator);
        break;
    case PDBOND_QUANTITY_STRAIN_ENERGY:
    case PDBOND_QUANTITY_MAX_STRETCH_RATIO:
        return strain_state(integrator, quantity, value);
    case PDBOND_QUANTITY_RELEASED_ENERGY:
        *value = integrator->history.released;
        break;
    case PDBOND_QUANTITY_CONTACT_ENERGY:
        *value = integrator->contact.energy;
        break;
    case PDBOND_QUANTITY_DAMPED_ENERGY:
        *value = integrator->history.damped;
        break;
    case PDBOND_QUANTITY_EXTERNAL_WORK:
        *value = integrator->history.work;
        break;
    }
    return pdb_check_link(integrator->layout->grid);
}

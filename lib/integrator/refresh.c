/* Bringing the forces up to date with a state that was set, and not reached by a step. */
#include "integrator/integrator.h"

static void load_share(pdbond_integrator *self, pdb_share *share, void *context) {
    (void)context;
    pdb_apply_loads(self, share->begin, share->end);
}

static void power_share(pdbond_integrator *self, pdb_share *share, void *context) {
    (void)context;
    pdb_add_power(self, &self->motion, share->begin, share->end, share->sums);
}

pdbond_status pdb_find_forces(pdbond_integrator *self, pdb_pass pass) {
    (void)pdb_run_pass(self, pass, self->motion.f);
    self->left = pass == PDB_PASS_BREAK ? PDB_TEST_LEFT : PDB_NOTHING_LEFT;
    PDB_TRY(pdb_complete(self));
    PDB_TRY(pdb_apply_contact(self));
    if (self->conditions.count)
        pdb_team_run(self, NULL, load_share, NULL);
    return PDBOND_OK;
}

static pdbond_status bring_up_to(pdbond_integrator *self, pdb_knowledge knowledge) {
    PDB_TRY(pdb_find_forces(self, knowledge == PDB_TESTED ? PDB_PASS_BREAK : PDB_PASS_FORCE));
    pdb_team_run(self, NULL, power_share, NULL);
    self->power = pdb_team_sum(self);
    self->kinetic = pdb_kinetic_energy(self);
    self->knowledge = knowledge;
    return pdb_check_link(self->layout->grid);
}

pdbond_status pdb_refresh(pdbond_integrator *self) {
    PDB_TRY(pdb_complete(self));
    if (self->knowledge != PDB_STALE)
        return PDBOND_OK;
    PDB_TRY(pdb_evaluate_conditions(self, self->history.time));
    pdb_holds_sort(&self->conditions);
    return bring_up_to(self, PDB_CURRENT);
}

pdbond_status pdb_test_state(pdbond_integrator *self) {
    self->knowledge = PDB_STALE;
    pdb_holds_impose(self);
    return bring_up_to(self, PDB_TESTED);
}

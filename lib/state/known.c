/* The one place that knows what each kind of change puts out of date. */
#include "state/state.h"

void pdb_note_step(pdb_state *state) {
    PDB_ASSERT(state->known.forces == PDB_FORCES_TESTED);
    state->known.strain = false;
}

void pdb_note_new_forcing(pdb_state *state) {
    state->known.forces = PDB_FORCES_STALE;
    state->known.strain = false;
}

void pdb_note_untested(pdb_state *state) {
    pdb_note_new_forcing(state);
    state->history.tested = false;
}

void pdb_note_new_thresholds(pdb_state *state) {
    pdb_note_untested(state);
    state->threshold_edition++;
}

void pdb_note_jump(pdb_state *state) {
    pdb_note_new_forcing(state);
    state->known.energy_budget = false;
}

void pdb_note_forces(pdb_state *state, pdb_forces_known forces, double power,
                     double kinetic_energy) {
    PDB_ASSERT(forces != PDB_FORCES_STALE);
    state->known.forces = forces;
    state->history.tested |= forces == PDB_FORCES_TESTED;
    state->known.power = power;
    state->known.kinetic_energy = kinetic_energy;
}

void pdb_note_strain(pdb_state *state, double energy, double largest_ratio) {
    state->known.strain = true;
    state->known.strain_energy = energy;
    state->known.largest_ratio = largest_ratio;
}

void pdb_note_energy_budget(pdb_state *state, bool open) {
    state->known.energy_budget = open;
}

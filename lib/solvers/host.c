/* A step of the host's own: it gives the displacement, and the bonds are tested there. */
#include "solvers/solver.h"

static pdbond_status advance(pdb_system *system, void *memory, const pdb_request *request) {
    (void)memory;
    PDB_TRY(pdb_evaluate_step(system, request->time));
    pdb_jump_to_time(system->state, request->time);
    if (system->heating->function)
        pdb_set_temperature(system->state, system->heating->next, 0,
                            system->state->layout->slot_count);
    pdb_set_displacement(system->state, request->displacement);
    PDB_TRY(pdb_test_state(system));
    return pdb_watch_state(system->watch, PDB_AFTER_COMMIT);
}

const pdb_solver pdb_host_solver = {.advance = advance};

/* Copies of the state, to go back to. */
#include "integrator/integrator.h"

#include <string.h>

static size_t motion_bytes(const pdbond_integrator *self) {
    return (size_t)(self->motion.dimension * self->motion.stride) * 2 * sizeof(double);
}

pdbond_status pdb_snapshot_allocate(const pdbond_integrator *self, pdb_snapshot *snapshot) {
    snapshot->condition_count = self->conditions.count;
    PDB_ALLOC(snapshot->motion, self->motion.dimension * self->motion.stride * 2);
    PDB_ALLOC(snapshot->impactors, snapshot->condition_count);
    return PDBOND_OK;
}

pdbond_status pdb_snapshot_take(const pdbond_integrator *self, pdb_snapshot *snapshot) {
    PDB_TRY(pdb_snapshot_allocate(self, snapshot));
    PDB_ALLOC(snapshot->breaks, self->log.count);
    snapshot->history = self->history;
    memcpy(snapshot->motion, self->motion.u, motion_bytes(self));
    for (int64_t id = 0; id < snapshot->condition_count; id++) {
        const pdb_impactor *impactor = &self->conditions.items[id].impactor;
        memcpy(snapshot->impactors[id], impactor->position, sizeof impactor->position);
        memcpy(snapshot->impactors[id] + 3, impactor->velocity, sizeof impactor->velocity);
    }
    for (; snapshot->break_count < self->log.count; snapshot->break_count++)
        snapshot->breaks[snapshot->break_count] = self->log.items[snapshot->break_count];
    return PDBOND_OK;
}

void pdb_snapshot_free(pdb_snapshot *snapshot) {
    pdb_free(snapshot->motion);
    pdb_free(snapshot->impactors);
    pdb_free(snapshot->breaks);
}

pdbond_status pdb_snapshot_restore(pdbond_integrator *self, const pdb_snapshot *snapshot) {
    PDB_TRY(pdb_replace_log(self, snapshot->break_count, snapshot->breaks));
    self->history = snapshot->history;
    memcpy(self->motion.u, snapshot->motion, motion_bytes(self));
    for (int64_t id = 0; id < snapshot->condition_count; id++) {
        pdb_impactor *impactor = &self->conditions.items[id].impactor;
        memcpy(impactor->position, snapshot->impactors[id], sizeof impactor->position);
        memcpy(impactor->velocity, snapshot->impactors[id] + 3, sizeof impactor->velocity);
    }
    self->knowledge = PDB_STALE;
    self->budget.known = false;
    self->diverged_at = 0;
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_save(pdbond_integrator *integrator) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_refresh(integrator));
    PDB_TRY(pdb_check_diverged(integrator));
    pdb_snapshot snapshot = {0};
    const pdbond_status status = pdb_snapshot_take(integrator, &snapshot);
    pdb_snapshot_free(status == PDBOND_OK ? &integrator->saved : &snapshot);
    if (status == PDBOND_OK)
        integrator->saved = snapshot;
    return status;
}

pdbond_status pdbond_integrator_roll_back(pdbond_integrator *integrator) {
    PDB_REQUIRE(integrator);
    if (!integrator->saved.motion)
        return PDB_FAIL(PDBOND_ERROR_STATE, "integrator: no state has been saved");
    PDB_TRY(pdb_complete(integrator));
    return pdb_snapshot_restore(integrator, &integrator->saved);
}

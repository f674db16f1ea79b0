/* Making and freeing what the passes over a body work with. */
#include "forces/forces.h"

static pdbond_status add_solid_law(pdb_forces *forces) {
    const pdb_state *state = forces->state;
    const pdb_body *body = state->body;
    const int64_t groups = state->layout->slot_count / PDB_GROUP;
    pdb_solid_sweep *solid = &forces->sweep.solid;
    *solid = (pdb_solid_sweep){.in_use = true,
                               .half_thermal = state->heat.half_strain,
                               .by_energy = body->by_energy,
                               .material = &body->constants};
    if (pdb_softens(body)) {
        solid->softened = &state->softened;
        solid->softens = true;
        PDB_ALLOC(solid->softening, state->layout->word_count);
        PDB_ALLOC(solid->group_softens, groups);
    }
    if (!body->gamma)
        return PDBOND_OK;
    PDB_TRY(pdb_means_create(state, &forces->means));
    PDB_TRY(pdb_means_create(state, &forces->trial_means));
    PDB_TRY(pdb_means_create(state, &forces->mean_changes));
    PDB_ALLOC(forces->stale_means, groups);
    PDB_ALLOC(forces->stale_forces, groups);
    solid->half_mean = forces->means.half;
    return PDBOND_OK;
}

pdbond_status pdb_forces_create(pdb_state *state, pdb_team *team, pdb_forces *forces) {
    const pdb_layout *layout = state->layout;
    *forces = (pdb_forces){.state = state,
                           .team = team,
                           .law = pdb_law_of(state->body),
                           .sweep = {.layout = layout,
                                     .constants = &state->body->constants,
                                     .pass = PDB_PASS_BREAK,
                                     .stride = state->motion.stride,
                                     .u = state->motion.u,
                                     .out = state->motion.f,
                                     .intact = state->intact,
                                     .no_fail = state->no_fail,
                                     .in_step = true,
                                     .bulk = state->body->bulk}};
    PDB_ALLOC(forces->sweep.breaking, layout->word_count);
    PDB_ALLOC(forces->sweep.group_breaks, layout->slot_count / PDB_GROUP);
    if (pdb_is_solid(state->body))
        PDB_TRY(add_solid_law(forces));
    return forces->law->create(&forces->sweep);
}

void pdb_forces_free(pdb_forces *forces) {
    if (!forces->law)
        return;
    forces->law->destroy(&forces->sweep);
    pdb_rule_free(&forces->rule, forces->state->body);
    void *arrays[] = {forces->sweep.breaking,
                      forces->sweep.group_breaks,
                      forces->sweep.solid.softening,
                      forces->sweep.solid.group_softens,
                      forces->means.half,
                      forces->trial_means.half,
                      forces->mean_changes.half,
                      forces->stale_means,
                      forces->stale_forces};
    for (int i = 0; i < PDB_COUNT(arrays); i++)
        pdb_free(arrays[i]);
}

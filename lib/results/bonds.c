/* The state of single bonds. */
#include "neighbors/numbering.h"
#include "results/results.h"

pdbond_status pdb_check_bond_field(pdbond_bond_field field) {
    return PDB_CHECK_CHOICE("field", field, PDBOND_BOND_FIELD_LENGTH, PDBOND_BOND_FIELD_WEIGHT,
                            PDBOND_BOND_FIELD_STRETCH, PDBOND_BOND_FIELD_FORCE,
                            PDBOND_BOND_FIELD_ENERGY, PDBOND_BOND_FIELD_CRITICAL_STRETCH,
                            PDBOND_BOND_FIELD_STIFFNESS, PDBOND_BOND_FIELD_VECTOR,
                            PDBOND_BOND_FIELD_DAMAGE);
}

typedef struct {
    const pdb_forces *forces;
    pdbond_bond_field field;
    double *values;
    int32_t *states;
    int64_t *steps;
} reading;

static pdbond_status visit(const pdb_layout *layout, pdb_bond_list bonds, bool with_entries,
                           pdb_links_fn read, reading *all) {
    if (!bonds.pairs)
        return pdb_visit_bond_ids(layout, bonds.first, bonds.count, with_entries, read, all);
    pdb_visit_pairs(layout, bonds.count, bonds.pairs, with_entries, read, all);
    return PDBOND_OK;
}

/* For the fields that do not depend on the displacement. */
static void read_constants(void *context, int64_t done, int64_t count, const pdb_link *links) {
    const reading *all = context;
    const pdb_state *state = all->forces->state;
    const pdb_body *body = state->body;
    const int d = state->motion.dimension;
    for (int64_t i = done; i < done + count; i++, links++) {
        double xi[3];
        const double length = pdb_link_geometry(body->layout, links, xi);
        if (all->field == PDBOND_BOND_FIELD_VECTOR)
            for (int axis = 0; axis < d && axis < 3; axis++)
                all->values[d * i + axis] = xi[axis] + 0.0;
        else if (all->field == PDBOND_BOND_FIELD_LENGTH)
            all->values[i] = length;
        else if (all->field == PDBOND_BOND_FIELD_WEIGHT)
            all->values[i] = pdb_link_weight(links);
        else if (all->field == PDBOND_BOND_FIELD_STIFFNESS)
            all->values[i] = pdb_link_force(body, links, 1, length);
        else if (all->field == PDBOND_BOND_FIELD_DAMAGE)
            all->values[i] = pdb_bond_damage(state, links->entry);
        else
            all->values[i] = pdb_breaking_stretch(all->forces, links);
    }
}

static void read_stretched(void *context, int64_t done, int64_t count, const pdb_link *links) {
    const reading *all = context;
    const pdb_state *state = all->forces->state;
    double lengths[PDB_LINK_BATCH], pulls[PDB_LINK_BATCH], *values = all->values + done;
    pdb_read_bonds(all->forces, count, links, values, lengths,
                   all->field == PDBOND_BOND_FIELD_STRETCH ? NULL : pulls);
    for (int64_t i = 0; all->field != PDBOND_BOND_FIELD_STRETCH && i < count; i++) {
        const double force = pdb_link_force(state->body, &links[i], pulls[i], lengths[i]);
        if (!pdb_bit(state->intact, links[i].entry))
            values[i] = 0;
        else
            values[i] =
                all->field == PDBOND_BOND_FIELD_FORCE ? force : force * values[i] * lengths[i] / 2;
    }
}

pdbond_status pdb_get_bond_field(const pdb_forces *forces, pdbond_bond_field field,
                                 pdb_bond_list bonds, double *values) {
    const bool stretched = field == PDBOND_BOND_FIELD_STRETCH || field == PDBOND_BOND_FIELD_FORCE ||
                           field == PDBOND_BOND_FIELD_ENERGY;
    const bool geometric = (field == PDBOND_BOND_FIELD_STRETCH && !forces->sweep.solid.in_use) ||
                           field == PDBOND_BOND_FIELD_LENGTH || field == PDBOND_BOND_FIELD_VECTOR;
    return visit(forces->state->layout, bonds, !geometric,
                 stretched ? read_stretched : read_constants,
                 &(reading){.forces = forces, .field = field, .values = values});
}

static void read_states(void *context, int64_t done, int64_t count, const pdb_link *links) {
    const reading *all = context;
    const pdb_state *state = all->forces->state;
    const int64_t *nodes = state->layout->node_of_slot;
    for (int64_t i = done; i < done + count; i++, links++) {
        pdbond_bond_state found = PDBOND_BOND_INTACT;
        if (!pdb_bit(state->intact, links->entry))
            found = pdb_bit(state->body->uncut->bonds, links->entry) ? PDBOND_BOND_BROKEN
                                                                     : PDBOND_BOND_NOTCHED;
        if (all->states)
            all->states[i] = (int32_t)found;
        if (all->steps && found != PDBOND_BOND_BROKEN)
            all->steps[i] = -1;
        else if (all->steps)
            all->steps[i] = pdb_log_step_of(
                &state->log, (const int64_t[]){nodes[links->slot], nodes[links->other]});
    }
}

pdbond_status pdb_get_bond_states(const pdb_forces *forces, pdb_bond_list bonds, int32_t *states,
                                  int64_t *steps) {
    if (steps)
        PDB_TRY(pdb_log_index(&forces->state->log));
    return visit(forces->state->layout, bonds, true, read_states,
                 &(reading){.forces = forces, .states = states, .steps = steps});
}

void pdb_count_bonds(const pdb_body *body, int64_t counts[2]) {
    const pdb_layout *layout = body->layout;
    counts[0] = layout->bond_count;
    counts[1] = body->uncut->cut_count;
    if (!layout->grid->part)
        return;
    counts[0] = pdb_count_owned(layout, layout->bonds);
    counts[1] = counts[0] - pdb_count_owned(layout, body->uncut->bonds);
    pdb_reduce(layout->grid, PDBOND_REDUCTION_SUM, 2, counts);
}

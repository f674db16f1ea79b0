/* The state of single bonds. */
#include "integrator/integrator.h"

#include <stdlib.h>

double pdb_link_stretch(const pdbond_integrator *self, const pdb_link *link, double *length) {
    double xi[3], excess = 0, square = 0;
    *length = pdb_link_geometry(self->layout, link, xi);
    for (int axis = 0; axis < self->motion.dimension && axis < 3; axis++) {
        const double *u = self->motion.u + axis * self->motion.stride;
        const double eta = u[link->other] - u[link->slot];
        excess += eta * (2 * xi[axis] + eta);
        square += (xi[axis] + eta) * (xi[axis] + eta);
    }
    return excess / (*length * (sqrt(square) + *length));
}

double pdb_link_spring(const pdbond_integrator *self, const pdb_link *link) {
    const double stiffness = pdb_law_stiffness(&self->law, self->layout, link);
    return stiffness * self->thickness * (link->offset ? self->layout->grid->cell_volume : 1);
}

static double bond_value(const pdbond_integrator *self, pdbond_bond_field field,
                         const pdb_link *link) {
    if (field == PDBOND_BOND_FIELD_WEIGHT)
        return pdb_link_weight(link);
    if (field == PDBOND_BOND_FIELD_CRITICAL_STRETCH)
        return pdb_bit(self->no_fail, link->slot) || pdb_bit(self->no_fail, link->other)
                   ? INFINITY
                   : fabs(pdb_law_critical(&self->law, self->layout, link));
    double length;
    const double stretch = pdb_link_stretch(self, link, &length);
    if (field == PDBOND_BOND_FIELD_LENGTH || field == PDBOND_BOND_FIELD_STRETCH)
        return field == PDBOND_BOND_FIELD_LENGTH ? length : stretch;
    if (!pdb_bit(self->intact, link->entry))
        return 0;
    const double volumes = pdb_value_at(self->motion.volume, link->slot) *
                           pdb_value_at(self->motion.volume, link->other) * pdb_link_weight(link);
    const double force = pdb_link_spring(self, link) / volumes * stretch * length;
    return field == PDBOND_BOND_FIELD_FORCE ? force : force * stretch * length / 2;
}

pdbond_status pdbond_integrator_get_bond_field(pdbond_integrator *integrator,
                                               pdbond_bond_field field, int64_t count,
                                               const int64_t *pairs, double *values) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("field", (int)field, 0, PDBOND_BOND_FIELD_CRITICAL_STRETCH));
    PDB_TRY(pdb_check_pairs(integrator->layout, count, pairs, true));
    PDB_REQUIRE_ARRAY(values, count);
    PDB_TRY(pdb_refresh(integrator));
    pdb_link link;
    for (int64_t i = 0; i < count; i++)
        if (pdb_find_pair(integrator->layout, pairs + 2 * i, &link))
            values[i] = bond_value(integrator, field, &link);
    return PDBOND_OK;
}

static int by_nodes(const void *first, const void *second) {
    const int64_t *a = (*(const pdb_break *const *)first)->nodes;
    const int64_t *b = (*(const pdb_break *const *)second)->nodes;
    const int end = a[0] == b[0];
    return PDB_COMPARE(a[end], b[end]);
}

static pdbond_status index_log(pdb_log *log) {
    if (log->by_nodes)
        return PDBOND_OK;
    log->by_nodes = PDB_NEW(const pdb_break *, log->count);
    if (!log->by_nodes)
        return PDBOND_ERROR_MEMORY;
    for (int64_t i = 0; i < log->count; i++)
        log->by_nodes[i] = &log->items[i];
    qsort((void *)log->by_nodes, (size_t)log->count, sizeof(const pdb_break *), by_nodes);
    return PDBOND_OK;
}

static int64_t step_of_break(const pdb_log *log, const int64_t pair[2]) {
    const pdb_break wanted = {.nodes = {PDB_MIN(pair[0], pair[1]), PDB_MAX(pair[0], pair[1])}};
    const pdb_break *key = &wanted;
    const pdb_break *const *found =
        (const pdb_break *const *)bsearch((const void *)&key, (const void *)log->by_nodes,
                                          (size_t)log->count, sizeof(const pdb_break *), by_nodes);
    return found ? (*found)->step : -1;
}

pdbond_status pdbond_integrator_get_bond_states(pdbond_integrator *integrator, int64_t count,
                                                const int64_t *pairs, int32_t *states,
                                                int64_t *steps) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_pairs(integrator->layout, count, pairs, true));
    PDB_TRY(pdb_refresh(integrator));
    if (steps)
        PDB_TRY(index_log(&integrator->log));
    for (int64_t i = 0; i < count; i++) {
        pdb_link link;
        pdbond_bond_state state = PDBOND_BOND_INTACT;
        if (pdb_find_pair(integrator->layout, pairs + 2 * i, &link) &&
            !pdb_bit(integrator->intact, link.entry))
            state = pdb_bit(integrator->uncut->bonds, link.entry) ? PDBOND_BOND_BROKEN
                                                                  : PDBOND_BOND_NOTCHED;
        if (states)
            states[i] = (int32_t)state;
        if (steps)
            steps[i] =
                state == PDBOND_BOND_BROKEN ? step_of_break(&integrator->log, pairs + 2 * i) : -1;
    }
    return PDBOND_OK;
}

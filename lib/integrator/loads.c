/* Loads. Every kind is kept as a body force. */
#include "integrator/integrator.h"

static bool is_traction(pdbond_load load) {
    return load >= PDBOND_LOAD_TRACTION_X && load <= PDBOND_LOAD_TRACTION_Z;
}

double pdb_load_scale(const pdbond_integrator *self, const pdb_condition *load, int64_t slot) {
    const pdb_layout *layout = self->layout;
    if (!is_traction(load->load))
        return load->load == PDBOND_LOAD_TOTAL_FORCE ? 1 / load->total_volume : 1;
    return 1 / (layout->offsets ? layout->grid->spacing[load->load - PDBOND_LOAD_TRACTION_X]
                                : pdb_cell_side(layout->dimension, layout->volumes[slot]));
}

/* Whether a traction's nodes on a lattice include two that adjoin along its axis. If the body is
 * two cells thick, those are its two faces. */
static bool has_layers(const pdb_layout *layout, const pdb_condition *load,
                       const uint64_t *loaded) {
    const int axis = (int)load->load - PDBOND_LOAD_TRACTION_X;
    const int64_t step = layout->strides[axis], cells = layout->grid->cells[axis];
    for (int64_t i = 0; i < load->node_count && cells > 2; i++) {
        const int64_t slot = pdb_listed_slot(load, i);
        if (slot >= step && (layout->base + slot) / step % cells > 0 &&
            pdb_bit(loaded, slot - step))
            return true;
    }
    return false;
}

static pdbond_status warn_of_traction(const pdb_layout *layout, const pdb_condition *load,
                                      const int64_t *nodes) {
    if (!layout->offsets) {
        pdb_warn(PDBOND_WARNING_APPROXIMATE,
                 "a traction on a point cloud takes each node for a %s, so its total is "
                 "approximate; a total force is exact",
                 layout->dimension == 2 ? "square" : "cube");
        return PDBOND_OK;
    }
    uint64_t *loaded;
    PDB_TRY(pdb_select_slots(layout, load->node_count, nodes, &loaded));
    if (pdb_whole_total(layout->grid, has_layers(layout, load, loaded)) > 0)
        pdb_warn(
            PDBOND_WARNING_APPROXIMATE,
            "a traction is on nodes that lie behind one another, and each layer carries all of "
            "it; load one layer, or use a total force");
    pdb_free(loaded);
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_add_load(pdbond_integrator *integrator, pdbond_load load,
                                         int64_t node_count, const int64_t *nodes, int64_t length,
                                         const double *values, int64_t *condition) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("load", (int)load, 0, PDBOND_LOAD_TOTAL_FORCE));
    if (load == PDBOND_LOAD_TRACTION_Z && integrator->motion.dimension == 2)
        return PDB_INVALID("load: a 2D body has no surface that faces along z");
    pdb_condition made = {.kind = PDB_LOAD, .load = load, .axes = 7};
    pdbond_status status =
        pdb_condition_prepare(integrator, &made, node_count, nodes, length, values);
    if (status == PDBOND_OK && is_traction(load))
        status = warn_of_traction(integrator->layout, &made, nodes);
    if (status == PDBOND_OK)
        pdb_condition_append(integrator, &made, condition);
    else
        pdb_condition_free(&made);
    return status;
}

static bool acts_within(const pdb_condition *load, int64_t begin, int64_t end, int64_t range[2]) {
    if (load->kind != PDB_LOAD)
        return false;
    range[0] = load->patches.first_of_group[begin / PDB_GROUP];
    range[1] = load->patches.first_of_group[end / PDB_GROUP];
    return range[0] < range[1];
}

void pdb_apply_loads(const pdbond_integrator *self, int64_t begin, int64_t end) {
    int64_t range[2];
    for (int64_t id = 0; id < self->conditions.count; id++) {
        const pdb_condition *load = &self->conditions.items[id];
        if (acts_within(load, begin, end, range))
            self->kernel->load(&self->motion, &load->patches, range[0], range[1], load->factor);
    }
}

void pdb_add_power(const pdbond_integrator *self, const pdb_motion *motion, int64_t begin,
                   int64_t end, pdb_sum *power) {
    int64_t range[2];
    for (int64_t id = 0; id < self->conditions.count; id++) {
        const pdb_condition *load = &self->conditions.items[id];
        if (acts_within(load, begin, end, range))
            self->kernel->power(motion, &load->patches, range[0], range[1], load->factor, power);
    }
}

void pdb_load_force(const pdbond_integrator *self, const pdb_condition *load, pdb_sum force[3]) {
    const int d = self->motion.dimension;
    for (int64_t i = 0; i < load->node_count; i++) {
        const double volume = pdb_value_at(self->motion.volume, pdb_listed_slot(load, i));
        for (int axis = 0; axis < d && pdb_owns(self->layout, pdb_listed_slot(load, i)); axis++)
            pdb_sum_add(&force[axis], load->factor * *pdb_listed_value(load, d, i, axis) * volume);
    }
}

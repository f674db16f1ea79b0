/* How stiff each node really is: the energy that a small uniform strain stores there, over what it
 * would store in the material as entered. */
#include "diagnostics/diagnostics.h"

/* Small enough to be linear, and large enough that displacements keep its digits. */
static const double STRAIN = 0x1p-30;

/* Of the bonds alone, without the mean stretch. */
static double constrained_modulus(const pdb_constants *constants) {
    double tensor[PDB_TENSOR_TERMS];
    pdb_nominal_tensor(constants, tensor);
    return tensor[0];
}

pdbond_status pdb_nominal_stiffness(const pdb_composition *composition, pdb_slot_values *nominal) {
    const pdb_kind *kinds = composition->kinds;
    for (int64_t m = 1; m < composition->kind_count; m++)
        if (kinds[m].constants.bond_modulus != kinds[0].constants.bond_modulus)
            nominal->mask = -1;
    const int64_t count = nominal->mask ? composition->layout->slot_count : 1;
    PDB_ALLOC(nominal->values, count);
    for (int64_t slot = 0; slot < count; slot++)
        nominal->values[slot] = constrained_modulus(&pdb_kind_at(composition, slot)->constants);
    return PDBOND_OK;
}

pdbond_status pdb_get_stiffness_ratios(const pdb_forces *forces, pdb_slot_values nominal,
                                       double *values) {
    const pdb_state *state = forces->state;
    const pdb_layout *layout = state->layout;
    double *u;
    PDB_ALLOC(u, 2 * pdb_vector_length(state));
    pdb_sweep sweep = forces->sweep;
    sweep.pass = PDB_PASS_ENERGY;
    sweep.u = u;
    sweep.out = u + pdb_vector_length(state);
    sweep.intact = layout->bonds;
    sweep.solid = (pdb_solid_sweep){0};
    for (int axis = 0; axis < layout->dimension && axis < 3; axis++) {
        double *along = u + axis * sweep.stride, x[3];
        for (int64_t slot = 0; slot < layout->slot_count; slot++) {
            pdb_slot_position(layout, slot, x);
            along[slot] = STRAIN * (x[axis] - layout->grid->min[axis]);
        }
        (void)pdb_run_sweep(forces, &sweep);
        for (int64_t slot = 0; slot < layout->slot_count; slot++) {
            sweep.out[slot] /= pdb_value_at(nominal, slot) * (STRAIN * STRAIN / 2);
            along[slot] = 0;
        }
        pdb_export(state, sweep.out, 1, values + axis, layout->dimension);
    }
    pdb_free(u);
    return pdb_check_link(layout->grid);
}

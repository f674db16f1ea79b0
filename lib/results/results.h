/* What is read from a state: node fields, damage, energies and single bonds. Those that make a pass
 * over the bonds communicate. None changes the state. */
#ifndef PDB_RESULTS_H
#define PDB_RESULTS_H

#include "forces/forces.h"
#include "pdbond/bonds.h"

/* fields.c. The width is the number of values for each node. */
pdbond_status pdb_field_width(pdbond_field field, int dimension, int *width);
pdbond_status pdb_get_field(const pdb_forces *forces, pdbond_field field, double *values);

/* Gives the ghosts the values of their owners, in an array [node][width]. */
pdbond_status pdb_fill_ghosts(const pdb_state *state, int width, double *values);

/* damage.c */
static inline double pdb_bond_damage(const pdb_state *state, int64_t entry) {
    return pdb_bit(state->intact, entry) ? 1 - pdb_integrity(&state->softened, entry) : 1;
}

pdbond_status pdb_get_damage(const pdb_state *state, bool with_notches, double *values);

/* The tip's global id, or -1, toward the end of an axis that `sign` names. */
pdbond_status pdb_find_crack_tip(const pdb_state *state, int axis, int sign, double threshold,
                                 int64_t *node, double position[3]);

/* energies.c */
double pdb_kinetic_energy(const pdb_state *state, pdb_team *team);

/* The integral over the body of one array of slots. */
double pdb_integrate(const pdb_state *state, pdb_team *team, const double *values);

/* One pass gives the strain energy and the largest s / s_crit. The second function leaves them in
 * state->known, and makes that pass only if they are not there. */
pdbond_status pdb_strain_energy(const pdb_forces *forces, double *energy, double *largest_ratio);
pdbond_status pdb_know_strain(const pdb_forces *forces);

/* bonds.c */

/* Bonded pairs or, if there are none, a range of bond ids. */
typedef struct {
    int64_t count, first;
    const int64_t *pairs;
} pdb_bond_list;

pdbond_status pdb_check_bond_field(pdbond_bond_field field);
pdbond_status pdb_get_bond_field(const pdb_forces *forces, pdbond_bond_field field,
                                 pdb_bond_list bonds, double *values);
pdbond_status pdb_get_bond_states(const pdb_forces *forces, pdb_bond_list bonds, int32_t *states,
                                  int64_t *steps);

/* The bonds of the whole body, and how many of them are notched. */
void pdb_count_bonds(const pdb_body *body, int64_t counts[2]);

/* tangent.c. The size is the number of entries. The ghosts in at->u must be up to date. */
pdbond_status pdb_tangent_size(const pdb_forces *forces, int64_t *size);
pdbond_status pdb_tangent_pattern(const pdb_forces *forces, int64_t *row_starts, int64_t *columns);
pdbond_status pdb_tangent_values(const pdb_forces *forces, const pdb_sweep *at, double *values);

#endif

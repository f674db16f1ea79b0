/* Loads and constraints: what acts on chosen nodes, and how that varies in time. */
#ifndef PDB_CONDITIONS_H
#define PDB_CONDITIONS_H

#include "conditions/selection.h"
#include "conditions/surface.h"
#include "pdbond/conditions.h"
#include "state/state.h"

typedef enum { PDB_LOAD, PDB_DISPLACEMENT, PDB_VELOCITY } pdb_condition_kind;

typedef struct {
    int64_t id; /* the caller's name for it */
    pdb_condition_kind kind;
    pdbond_load load;
    unsigned axes; /* those whose values count, one bit each */
    double total_volume;

    /* A load on facets has its values at those, and any other condition at its nodes. */
    bool on_facets, is_pressure;
    pdb_facet_load surface;
    double *scales; /* of a traction on the nodes of a mesh: area over volume */

    pdb_selection nodes;
    double factor;

    pdbond_amplitude_fn amplitude;
    void *amplitude_context;
    pdbond_values_fn function;
    void *function_context;
    double *positions; /* for the function, followed by room for its values */
} pdb_condition;

/* A constrained degree of freedom: one component of one node. */
typedef struct {
    int64_t slot, at;  /* at = axis * stride + slot */
    int64_t condition; /* an index into the items */
    const double *value;
    double u, v, f; /* before the step */
} pdb_dof;

typedef struct {
    pdb_state *state;
    pdb_condition *items; /* by id */
    int64_t count, capacity;
    pdb_dof *dofs; /* once sorted: by slot, with only the latest for each component */
    int64_t dof_count, dof_capacity;
    bool dofs_unsorted;
    bool constrained; /* anywhere in the whole body */
} pdb_conditions;

/* What a caller gives for a new condition. NULL nodes are all of them. For a load on facets, the
 * list is of those. */
typedef struct {
    int64_t id, node_count;
    const int64_t *nodes;
    int64_t length;
    const double *values;
} pdb_condition_input;

/* conditions.c */
void pdb_conditions_free(pdb_conditions *all);
pdb_condition *pdb_find_condition(const pdb_conditions *all, int64_t id); /* or NULL */

/* Gives a new condition its nodes and values, and makes room for it in the list. */
pdbond_status pdb_condition_prepare(pdb_conditions *all, const pdb_condition_input *input,
                                    pdb_condition *condition);

/* Appends a prepared condition if the status is good, and frees it if not. Returns the status. */
pdbond_status pdb_condition_adopt(pdb_conditions *all, pdb_condition *condition,
                                  pdbond_status status);

pdbond_status pdb_condition_set_values(pdb_conditions *all, pdb_condition *condition,
                                       int64_t length, const double *values);
void pdb_condition_set_amplitude(pdb_conditions *all, pdb_condition *condition,
                                 pdbond_amplitude_fn function, void *context);
pdbond_status pdb_condition_set_function(pdb_conditions *all, pdb_condition *condition,
                                         pdbond_values_fn function, void *context);

/* Calls the callbacks for a time. It changes none of the state. */
pdbond_status pdb_evaluate_conditions(pdb_conditions *all, double time);

/* The axis that a traction's surface faces along; -1 for any other load. */
static inline int pdb_traction_axis(pdbond_load load) {
    return load == PDBOND_LOAD_TRACTION_X   ? 0
           : load == PDBOND_LOAD_TRACTION_Y ? 1
           : load == PDBOND_LOAD_TRACTION_Z ? 2
                                            : -1;
}

/* loads.c */
pdbond_status pdb_add_load(pdb_conditions *all, pdbond_load load, const pdb_condition_input *input);
pdbond_status pdb_add_surface_load(pdb_conditions *all, bool is_pressure, double depth,
                                   const pdb_condition_input *facets);
void pdb_apply_loads(const pdb_conditions *all, const pdb_kernel *kernel, int64_t begin,
                     int64_t end);
void pdb_load_force(const pdb_conditions *all, const pdb_condition *load, pdb_sum force[3]);

/* The loads' rate of work at the velocities in `motion`. */
void pdb_add_power(const pdb_conditions *all, const pdb_kernel *kernel, const pdb_motion *motion,
                   int64_t begin, int64_t end, pdb_sum *power);

/* constraints.c */
pdbond_status pdb_add_constraint(pdb_conditions *all, pdb_condition_kind kind, unsigned axes,
                                 const pdb_condition_input *input);
void pdb_constraints_sort(pdb_conditions *all);
const pdb_dof *pdb_find_dof(const pdb_conditions *all, int64_t slot, int64_t at);

static inline bool pdb_dof_is_velocity(const pdb_conditions *all, const pdb_dof *dof) {
    return all->items[dof->condition].kind == PDB_VELOCITY;
}

/* What is prescribed, as last evaluated. */
static inline double pdb_dof_value(const pdb_conditions *all, const pdb_dof *dof) {
    return *dof->value * all->items[dof->condition].factor;
}

/* Sets what is prescribed, without any time passing. */
bool pdb_constraints_impose(pdb_conditions *all); /* whether it moved a node of this part */
void pdb_reaction(const pdb_conditions *all, const pdb_condition *constraint, pdb_sum force[3]);

/* The work of the constraints in a step, and the kinetic energy of what they constrain. */
enum { PDB_DOF_WORK, PDB_DOF_KINETIC_BEFORE, PDB_DOF_KINETIC_AFTER, PDB_DOF_SUMS };

/* A step calls these around its drift and after its kick. The kinetic energies are added only if
 * it is damped. */
void pdb_constraints_remember(pdb_conditions *all, int64_t begin, int64_t end);
void pdb_constraints_move(pdb_conditions *all, int64_t begin, int64_t end, double time_step);
void pdb_constraints_finish(pdb_conditions *all, int64_t begin, int64_t end, bool damped,
                            pdb_sum sums[PDB_DOF_SUMS]);

#endif

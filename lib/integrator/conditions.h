/* Loads, constraints and impactors, which share one series of ids. */
#ifndef PDB_CONDITIONS_H
#define PDB_CONDITIONS_H

#include "integrator/contact.h"
#include "kernels/kernel.h"
#include "pdbond/conditions.h"

typedef enum { PDB_LOAD, PDB_DISPLACEMENT, PDB_VELOCITY, PDB_IMPACTOR } pdb_condition_kind;

typedef struct {
    pdb_condition_kind kind;
    pdbond_load load;
    unsigned axes; /* those whose values count, one bit each */
    double total_volume;

    int64_t node_count;
    int64_t *places; /* of each listed node in the patches: patch * PDB_BLOCK + lane */
    pdb_patches patches;
    double factor;

    pdbond_amplitude_fn amplitude;
    void *amplitude_context;
    pdbond_values_fn function;
    void *function_context;
    double *positions; /* for the function, followed by room for its values */

    pdb_impactor impactor;
} pdb_condition;

/* One constrained component of one node. */
typedef struct {
    int64_t slot, at; /* at = axis * stride + slot */
    int64_t condition;
    const double *value;
    double u, v, f; /* before the step */
} pdb_hold;

typedef struct {
    pdb_condition *items;
    int64_t count, capacity;
    pdb_hold *holds; /* once sorted: by slot, with only the latest for each component */
    int64_t hold_count, hold_capacity;
    bool holds_unsorted;
    bool constrained; /* anywhere in the whole body */
} pdb_conditions;

/* conditions.c */
void pdb_conditions_free(pdb_conditions *all);

/* Makes a condition on some nodes, with room for it in the list but not yet counted there. */
pdbond_status pdb_condition_prepare(pdbond_integrator *self, pdb_condition *condition,
                                    int64_t node_count, const int64_t *nodes, int64_t length,
                                    const double *values);
void pdb_condition_free(pdb_condition *condition);
void pdb_condition_append(pdbond_integrator *self, const pdb_condition *condition, int64_t *id);

static inline int64_t pdb_listed_slot(const pdb_condition *condition, int64_t index) {
    const int64_t place = condition->places[index];
    return condition->patches.slots[place / PDB_BLOCK] + place % PDB_BLOCK;
}

static inline double *pdb_listed_value(const pdb_condition *condition, int dimension, int64_t index,
                                       int axis) {
    const int64_t place = condition->places[index];
    return condition->patches.values + (place / PDB_BLOCK * dimension + axis) * PDB_BLOCK +
           place % PDB_BLOCK;
}

/* Calls the callbacks for a time. It changes none of the state. */
pdbond_status pdb_evaluate_conditions(pdbond_integrator *self, double time);

/* selection.c */
pdbond_status pdb_select_slots(const pdb_layout *layout, int64_t node_count, const int64_t *nodes,
                               uint64_t **slots);
pdbond_status pdb_make_patches(const pdb_layout *layout, const int64_t *nodes,
                               pdb_condition *condition);

/* loads.c */
double pdb_load_scale(const pdbond_integrator *self, const pdb_condition *load, int64_t slot);
void pdb_apply_loads(const pdbond_integrator *self, int64_t begin, int64_t end);
void pdb_load_force(const pdbond_integrator *self, const pdb_condition *load, pdb_sum force[3]);

/* The loads' rate of work at the velocities in `motion`. */
void pdb_add_power(const pdbond_integrator *self, const pdb_motion *motion, int64_t begin,
                   int64_t end, pdb_sum *power);

/* constraints.c. A step calls the first three around its drift and after its kick. */
void pdb_holds_remember(pdbond_integrator *self, int64_t begin, int64_t end);
void pdb_holds_move(pdbond_integrator *self, int64_t begin, int64_t end, double time_step);
void pdb_holds_finish(pdbond_integrator *self, int64_t begin, int64_t end, pdb_sum *sums);

void pdb_holds_sort(pdb_conditions *all);
const pdb_hold *pdb_find_hold(const pdb_conditions *all, int64_t slot, int64_t at);

/* Sets what is prescribed, without any time passing. */
void pdb_holds_impose(pdbond_integrator *self);
void pdb_reaction(const pdbond_integrator *self, int64_t condition, pdb_sum force[3]);

#endif

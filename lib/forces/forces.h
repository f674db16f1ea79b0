/* Passes over the bonds, under the body's force law, and the breaks that they find. */
#ifndef PDB_FORCES_H
#define PDB_FORCES_H

#include "forces/law.h"
#include "parallel/team.h"
#include "pdbond/failure.h"

/* A failure rule of the host's own, and its working arrays. */
typedef struct {
    pdbond_failure_rule_fn function; /* NULL if the materials decide */
    void *context;
    double stretch;
    bool in_compression;
    bool asking;     /* the function is running */
    bool unanswered; /* it failed, or memory ran out, and the test is waiting */

    pdb_bond_constants screening;
    pdb_link *links;
    double *arrays;
    int64_t link_capacity, array_capacity;
} pdb_rule;

/* The nodes' mean stretches, by slot. */
typedef struct {
    double *half; /* as in pdb_solid_sweep */
    double *sums; /* what PDB_PASS_MEAN adds up */
} pdb_means;

typedef struct {
    pdb_state *state;
    pdb_team *team;
    const pdb_force_law *law;
    pdb_sweep sweep; /* of a time step; other passes start from a copy */
    pdb_rule rule;

    /* The groups whose forces a test has left wrong; NULL if none can be. */
    unsigned char *stale_forces;

    /* If the body has a gamma: the means at the state's displacement, at any other, and their
     * derivative; and the groups where breaks have changed the first. */
    pdb_means means, trial_means, mean_changes;
    unsigned char *stale_means;

    bool warned_of_step; /* that it is too long for the breaks */
} pdb_forces;

/* forces.c. The caller frees these even if making them fails. */
pdbond_status pdb_forces_create(pdb_state *state, pdb_team *team, pdb_forces *forces);
void pdb_forces_free(pdb_forces *forces);

/* passes.c. Whole passes, on all threads and parts. They fill sweep->out or `out`, and return what
 * the kernel's sweep does. */
double pdb_run_sweep(const pdb_forces *forces, const pdb_sweep *sweep);
double pdb_run_pass(const pdb_forces *forces, pdb_pass pass, double *out);

/* The tangent at the state's displacement, where the last pass must have been. With `softens`, a
 * bond that is softening has the slope of its curve. */
void pdb_run_tangent(const pdb_forces *forces, const double *direction, bool softens, double *out);

static inline bool pdb_has_largest(const pdb_sweep *sweep) {
    return sweep->pass == PDB_PASS_ENERGY ||
           (sweep->pass == PDB_PASS_SOFTEN && sweep->solid.softens);
}

/* sweeps.c. The bare sweep, over all that this part owns or over the flagged groups of slots.
 * Ghosts and means must be up to date. */
void pdb_sweep_ranges(const pdb_forces *forces, const pdb_sweep *sweep);
void pdb_sweep_groups(const pdb_forces *forces, const pdb_sweep *sweep, const unsigned char *flags);

/* The pieces of a pass, for a solver that fuses it with its own work. In order: say which slots
 * have moved; exchange the ghosts; sweep a thread's range from its beginning on, in any chunks. */
void pdb_displaced(const pdb_forces *forces, int64_t begin, int64_t end);
void pdb_send_displacements(const pdb_forces *forces);
void pdb_receive_displacements(const pdb_forces *forces);
double pdb_sweep_chunk(const pdb_forces *forces, const pdb_thread_range *range, int64_t from,
                       int64_t to);

/* means.c. The caller frees `half` even if making the means fails. */
pdbond_status pdb_means_create(const pdb_state *state, pdb_means *means);

/* Finds the means, or their derivatives, that another sweep needs. */
void pdb_find_means(const pdb_forces *forces, const pdb_sweep *of, pdb_pass pass, pdb_means means);
void pdb_add_mean_energy(const pdb_layout *layout, pdb_means means, double *density);

/* After breaks: finds the stale means again, adds the energy that they have lost, and flags the
 * forces that depend on them. */
void pdb_renew_means(const pdb_forces *forces, pdb_sum *released);

/* single.c */

/* The present stretches of some bonds, net of thermal strain; their reference lengths; and unless
 * `pulls` is NULL, their forces over c omega if they are intact. */
void pdb_read_bonds(const pdb_forces *forces, int64_t count, const pdb_link *links,
                    double *stretches, double *lengths, double *pulls);

/* A bond breaks when this reaches 1. A host's rule has no threshold, so there it is |s|. */
double pdb_failure_ratio(const pdb_forces *forces, const pdb_sweep *at, const pdb_link *link);
double pdb_breaking_stretch(const pdb_forces *forces, const pdb_link *link);

/* As pdb_force_law's tangent, but under any law. Integrity and means are held fixed. */
void pdb_bond_tangent(const pdb_forces *forces, const pdb_sweep *at, const pdb_link *link,
                      double block[3][3]);

/* Under the solid law, reads the block that holds a bond, unless it was the last to be read. */
typedef struct {
    const pdb_kernel *kernel;
    const pdb_sweep *sweep;
    int64_t block_end; /* 0 at first */
    pdb_block_reading reading;
} pdb_block_reader;

const pdb_block_reading *pdb_read_block(pdb_block_reader *reader, const pdb_link *link);

/* softening.c. Softens the bonds as the last pass did, books their energy, and marks those that are
 * spent as breaking. If memory runs out, nothing has changed. */
pdbond_status pdb_commit_softening(pdb_forces *forces);

/* breaks.c. A pass only marks the bonds that break. */

/* How far an owned slot moved along an axis in the time step that broke them. */
typedef double (*pdb_move_fn)(const void *context, int64_t slot, int axis);

/* Breaks and logs the marked bonds, and books their energy. `move` is NULL outside a time step. If
 * memory runs out, they stay marked. */
pdbond_status pdb_commit_breaks(pdb_forces *forces, pdb_move_fn move, const void *context);
void pdb_discard_breaks(pdb_forces *forces);
void pdb_mark_break(pdb_forces *forces, const pdb_link *link);
void pdb_visit_marked(const pdb_forces *forces, pdb_link_fn visit, void *context);

/* Marks in every part the bonds that any part has marked. A pass has no need of this. */
pdbond_status pdb_spread_marks(pdb_forces *forces);

/* Breaks bonded pairs. The ghosts' displacements must be up to date. */
pdbond_status pdb_break_pairs(pdb_forces *forces, int64_t count, const int64_t *pairs);

/* rule.c */
pdbond_status pdb_set_rule(pdb_forces *forces, double stretch, bool in_compression,
                           pdbond_failure_rule_fn function, void *context);
void pdb_rule_free(pdb_rule *rule, const pdb_body *body);

/* Offers the marked bonds to the rule, and leaves marked those that it breaks. */
pdbond_status pdb_ask_rule(pdb_forces *forces);

/* Follows a pass that tests the bonds: softens them, asks the host's rule, if there is one, and
 * commits the breaks. With a rule or a gamma, f must still hold the forces of the bonds alone.
 * After a failure it can be called again. */
pdbond_status pdb_finish_test(pdb_forces *forces, pdb_move_fn move, const void *context);

#endif

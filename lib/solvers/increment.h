/* A static increment: the equilibria along its path, and the bonds that break at them. */
#ifndef PDB_INCREMENT_H
#define PDB_INCREMENT_H

#include "solvers/newton.h"

/* The most that the tangent's answer to a step may lower a bond's integrity. */
#define PDB_MOST_PREDICTED_FALL 0.1

/* The energy in the bonds and in contact, and the loads' force times their displacement. */
typedef struct {
    double stored, load_work, released;
    double ratio; /* the largest s / s_crit */
} pdb_static_energies;

typedef struct {
    pdb_newton newton;
    pdb_static_energies booked; /* at the last entry in the ledger */
    double *anchor;             /* an earlier equilibrium, made when it is first needed */
    pdb_sweep at_anchor;        /* with the means and thermal strains that it had */
    bool snapped;               /* the last step along the path had no equilibrium near its start */
    double overshoot;           /* the largest ratio before any broke together */
    double squeeze;             /* of grips that turn, if bonds could fail on the way */
    double peak_load;           /* if the body has parted */
} pdb_increment;

/* increment.c. Until bonds break, the work done is the energy stored or spent in softening. While
 * they do the loads stay as they are, and what would have become motion counts as damped. */
pdbond_status pdb_measure_energies(const pdb_increment *increment, pdb_static_energies *energies);
pdbond_status pdb_book_loading(pdb_increment *increment);
pdbond_status pdb_book_cracking(pdb_increment *increment);
/* Makes the present equilibrium the anchor. */
pdbond_status pdb_drop_anchor(pdb_increment *increment);

/* Notes that the forces at the present equilibrium count in the scale of later residuals. */
void pdb_accept_equilibrium(const pdb_increment *increment);

/* As pdb_newton_advance(), in a step short enough to follow softening. The caller then keeps the
 * softening, or moves back toward the anchor unless the body has snapped. */
pdbond_status pdb_follow_path(pdb_increment *increment, double fraction, double target);

/* Follows the whole path with no bond tested, and notes the overshoot. */
pdbond_status pdb_go_to_end(pdb_increment *increment);

/* The two ways to go along the path, in increment.c and gradual.c. */
pdbond_status pdb_break_together(pdb_increment *increment);
pdbond_status pdb_break_gradually(pdb_increment *increment);

#endif

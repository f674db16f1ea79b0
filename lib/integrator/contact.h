/* Contact among nodes, and with impactors.
 *
 * Both work from lists of the nodes that were near enough when the lists were made (Verlet lists).
 * Forces are added in the order of the slots, so they do not depend on when that was. */
#ifndef PDB_CONTACT_H
#define PDB_CONTACT_H

#include "core/error.h"
#include "pdbond/contact.h"

typedef struct {
    pdbond_shape shape;
    double direction[3], radius, inverse_mass;
    double stiffness; /* force density for each unit of overlap */
    double position[3], velocity[3];
    double force[3], earlier_force[3]; /* on the body */

    double listed_position[3];
    int64_t *near, near_count, near_capacity;
} pdb_impactor;

typedef struct {
    int64_t slots[2];               /* rising; a guest's may lie outside the part */
    int64_t guest;                  /* the one that is not owned, or -1 */
    double xi[3], distance, spring; /* they repel when nearer than the distance */
} pdb_touch;

/* What contact knows of a node. These are all doubles, as messages are. */
typedef struct {
    double slot; /* in the whole body */
    double volume, position[3], listed_position[3];
} pdb_guest;

typedef struct {
    int32_t peer;
    double sent, received; /* nodes */
} pdb_trade;

/* The nodes that a part has from others, and those that it sends them, each by peer and by slot. */
typedef struct {
    int64_t count, sent_count, trade_count;
    pdb_guest *items;
    double *u; /* [guest][3], and then [sent][3] */
    int64_t *sent_slots;
    pdb_trade *trades;
} pdb_guests;

typedef struct {
    double radius;    /* 0 if nodes do not touch */
    double stiffness; /* force density for each unit of overlap */
    int64_t impactor_count;
    double energy;

    bool listed;
    double *positions; /* [slot][3], in the reference state */
    double *listed_u;
    pdb_touch *pairs; /* by slots */
    int64_t pair_count, pair_capacity;
    int64_t breaks_listed; /* the entries of the log that the pairs take account of */
    pdb_guests guests;
} pdb_contact;

static inline bool pdb_has_contact(const pdb_contact *contact) {
    return contact->radius > 0 || contact->impactor_count > 0;
}

/* contact.c */
pdbond_status pdb_contact_reserve(pdbond_integrator *self);
void pdb_contact_free(pdb_contact *contact);
pdbond_status pdb_too_many_for_contact(void);

/* The size of a node, and how far beyond touching the lists look. */
double pdb_node_size(const pdbond_integrator *self);
double pdb_contact_skin(const pdbond_integrator *self);

/* What contact can add to lambda at a node. */
double pdb_contact_stiffness(const pdbond_integrator *self);

/* Adds to f. If it fails, f is as it was. */
pdbond_status pdb_apply_contact(pdbond_integrator *self);

/* touches.c */
pdbond_status pdb_list_touches(pdbond_integrator *self);
pdbond_status pdb_list_new_breaks(pdbond_integrator *self);
pdb_guest pdb_describe_node(const pdbond_integrator *self, int64_t slot);

/* Where an owned slot was when the lists were made. False if it is empty or not finite there. */
bool pdb_listed_position(const pdbond_integrator *self, int64_t slot, double x[3]);

/* guests.c. The first two communicate. An undivided body has no guests. */
pdbond_status pdb_invite_guests(pdbond_integrator *self, double reach);
pdbond_status pdb_move_guests(const pdbond_integrator *self);
int64_t pdb_find_guest(const pdbond_integrator *self, int64_t slot); /* -1 if there is none */
void pdb_guests_free(pdb_guests *guests);

/* impactors.c */
pdbond_status pdb_impactor_list(const pdbond_integrator *self, pdb_impactor *impactor);
double pdb_impactor_apply(const pdbond_integrator *self, pdb_impactor *impactor);
void pdb_impactors_drift(pdbond_integrator *self, double time_step, bool inertia);
void pdb_impactors_kick(pdbond_integrator *self);

#endif

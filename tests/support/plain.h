/* The plain bond list: the model written out in scalar code that neither shares code with the
 * library nor calls it. It is the tests' independent check and the benchmark's baseline. */
#ifndef TESTS_PLAIN_H
#define TESTS_PLAIN_H

#include <stdlib.h>

#include "problem.h"

struct plain_constants {
    double micromodulus, critical_stretch, critical_energy; /* c, s0, wc */
    double gamma, expansion;                                /* the second is strain for a degree */
};

/* What the solid law adds to a node and to a bond. */
struct plain_node {
    double density, gamma, expansion, temperature;
    double mean; /* the mean stretch */
};

struct plain_bond {
    pdbond_softening softening; /* none for a bond that stays brittle or elastic */
    double limit;               /* s_e over s_crit, so that a factor on the one is on both */
    double reached;             /* m */
    bool by_energy, in_compression;
};

struct plain_break {
    int64_t step, bond, pair[2];
    double stretch;
};

/* The constants of a quadrature, calibration or correction, which the list cannot work out. */
struct plain_given {
    const double *stiffness; /* with the weight */
    const double *critical;  /* if brittle, before any strength factor or no-fail zone */
    const double *vectors;   /* xi, [bond][axis] */
};

struct plain {
    struct problem problem;
    struct points points;
    struct plain_constants constants;
    double *volume; /* with the thickness */

    /* A half list: bonds first[i] to first[i + 1] - 1 join i to higher nodes, rising. */
    int64_t bond_count, notched_count, *first;
    int32_t *other;
    double *length, *stiffness, *critical; /* R, c omega, s_crit */
    uint8_t *state;                        /* a pdbond_bond_state */
    const struct plain_given *given;       /* may be NULL */

    /* NULL for one bond-based material, which has a faster loop of its own. */
    struct plain_node *nodes;
    struct plain_bond *bonds;
    double rule_stretch; /* if not 0, bonds break at this stretch and in no other way */

    int64_t step;
    double *displacement, *velocity, *force, *load; /* [node][axis]; `force` is without loads */
    int64_t break_count, break_capacity;
    struct plain_break *breaks;
};

/* At step 0, with its bonds tested, on the problem's nodes. It knows only the default quadrature,
 * calibration and correction. */
struct plain *plain_create(const struct problem *problem);
/* The same on any points, which it takes over. */
struct plain *plain_create_on(const struct problem *problem, struct points points);
/* The same before the test, for a caller that changes the bonds' constants first. */
struct plain *plain_create_untested(const struct problem *problem, struct points points);
/* The same with given constants, which must outlive it. This list has the bonds of any quadrature,
 * and always takes the solid law. */
struct plain *plain_create_given(const struct problem *problem, struct points points,
                                 const struct plain_given *given);

/* Inline, so that body.c links without the rest of the plain list. Takes NULL. */
static inline void plain_destroy(struct plain *plain) {
    if (!plain)
        return;
    points_free(&plain->points);
    void *arrays[] = {plain->volume,    plain->first,    plain->other, plain->length,
                      plain->stiffness, plain->critical, plain->state, plain->displacement,
                      plain->velocity,  plain->force,    plain->load,  plain->breaks,
                      plain->nodes,     plain->bonds};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        free(arrays[k]);
    free(plain);
}

/* Breaks bonds and finds the forces. Call it after changing `displacement` by hand. */
void plain_evaluate(struct plain *plain);
void plain_step(struct plain *plain, int64_t steps);
void plain_break_bond(struct plain *plain, int64_t i, int64_t bond, double stretch);

/* plain_solid.c: any Poisson's ratio, temperature and softening. A bond's lower node is i. */
void plain_evaluate_solid(struct plain *plain);
/* The forces of the bonds as they are, with no test. */
void plain_solid_forces(struct plain *plain);
/* Net of thermal strain. It fills `direction`, unless that is NULL, and `*length` likewise, with
 * those of the vector along which the bond pulls. */
double plain_stretch(const struct plain *plain, int64_t i, int64_t bond, double *direction,
                     double *length);
/* mu, which is 0 unless the bond is intact, and f. */
double plain_integrity(const struct plain *plain, int64_t bond);
double plain_bond_force(const struct plain *plain, int64_t i, int64_t bond);
/* s_f if the bond softens, and otherwise s_crit. */
double plain_final_stretch(const struct plain *plain, int64_t bond);
/* The bond breaks when this reaches 1. */
double plain_failure_ratio(const struct plain *plain, int64_t i, int64_t bond);

/* plain_read.c. The caller frees the arrays. */
int plain_field_width(const struct plain *plain, pdbond_field field);
double *plain_field(const struct plain *plain, pdbond_field field);
int64_t *plain_pairs(const struct plain *plain);
double *plain_bond_field(const struct plain *plain, pdbond_bond_field field);
/* At each node, the greatest stretch of its intact bonds, or the least if the sign is -1. */
double *plain_extreme_stretch(const struct plain *plain, int sign);
double plain_strain_energy(const struct plain *plain);
double plain_largest_ratio(const struct plain *plain);
/* The node with more damage than the threshold that is farthest toward a face, or -1. */
int64_t plain_crack_tip(const struct plain *plain, int face, double threshold);
double plain_stable_step(const struct plain *plain);

/* plain_contact.c: adds the contact of all pairs to the forces, and returns its energy. The
 * stiffness includes E. `crushed` may be NULL, or gives for each bond how much shorter than at rest
 * it was when it broke. */
double plain_repel(struct plain *plain, double radius, double stiffness, const double *crushed);

/* plain_material.c */
double plain_influence(const struct problem *problem, double length);
struct plain_constants plain_constants(const struct problem *problem);

/* plain_search.c: fills `first`, `other` and `bond_count` from the points and the horizon. */
void plain_search(struct plain *plain);

/* plain_notch.c */
bool plain_notch_cuts(const struct notch *notch, int dimension, const double *a, const double *b);

#endif

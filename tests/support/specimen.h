/* A body in any of eight variants, with its plain bond list, and shorthands for loading it. Vectors
 * have three entries, of which a 2D body reads two. */
#ifndef TESTS_SPECIMEN_H
#define TESTS_SPECIMEN_H

#include "fixture.h"

/* A variant is a sum of these. A cloud has its nodes off the lattice, and unequal volumes. */
enum { IN_3D = 1, AS_CLOUD = 2, BY_ENERGY = 4, GEOMETRIES = 4, VARIANTS = 8 };
enum { AXIS_X = 1, AXIS_Y = 2, AXIS_Z = 4 };

#define VECTOR(...) ((const double[3]){__VA_ARGS__})

struct specimen {
    struct body body;
    struct plain *plain; /* stays at step 0 unless the test moves it */
    pdbond_integrator *integrator;
    int d, all_axes;
    int64_t count;
    const double *x, *volume; /* [node][axis], and [node] with the thickness */
};

/* The nodes whose cells lie between two planes. */
struct slab {
    int axis;
    double from, to;
};
#define SLAB(axis, from, to) ((struct slab){axis, from, to})
#define EVERYWHERE SLAB(0, -INFINITY, INFINITY)

/* A block of unit cells with E = rho = 1 and the default time step. nz counts only in 3D. */
struct problem variant_block(int variant, int64_t nx, int64_t ny, int64_t nz);
/* The same, but it never breaks. */
struct problem elastic_block(int variant, int64_t nx, int64_t ny, int64_t nz);

/* These leave out the problem's loads. The second takes over the points. */
struct specimen make_specimen(const struct problem *problem, int variant);
struct specimen make_specimen_on(const struct problem *problem, struct points points);
void specimen_destroy(struct specimen *s);

bool in_slab(const struct specimen *s, struct slab slab, int64_t node);
double slab_volume(const struct specimen *s, struct slab slab);

/* These return the id of the condition. */
int64_t add_load(const struct specimen *s, pdbond_load load, struct slab slab, const double *value);
int64_t hold(const struct specimen *s, int axes, struct slab slab, const double *displacement);
int64_t drive(const struct specimen *s, int axes, struct slab slab, const double *velocity);
int64_t add_sphere(const struct specimen *s, const double *centre, double radius,
                   const double *velocity, double mass);
int64_t add_wall(const struct specimen *s, const double *point, const double *normal,
                 const double *velocity);

/* Multiplies a condition by t. */
void ramp(const struct specimen *s, int64_t condition);
/* Adds to the velocity of some nodes. */
void launch(const struct specimen *s, struct slab slab, const double *velocity);
void set_step_fraction(const struct specimen *s, double of_stable);
/* Returns the number of iterations. */
int64_t relax(const struct specimen *s, double time);

double read_force(const struct specimen *s, int64_t condition, int axis);
double read_momentum(const struct specimen *s, struct slab slab, int axis);
/* Kinetic + strain + released + contact + damped - external work. */
double read_balance(const struct specimen *s);
double *read_stress(const struct specimen *s);
/* Gives the plain list the body's displacements, and finds its forces and breaks there. */
void follow_body(const struct specimen *s);

#endif

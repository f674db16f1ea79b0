/* One description of a problem, from which body.h builds the library's handles and plain.h the
 * independent bond list. Nothing here calls the library. */
#ifndef TESTS_PROBLEM_H
#define TESTS_PROBLEM_H

#include <stdbool.h>
#include <stdint.h>

#include <pdbond.h>

enum { MAX_NOTCHES = 4, MAX_NOTCH_POINTS = 8, MAX_TRACTIONS = 4 };

struct notch {
    int point_count;
    double points[MAX_NOTCH_POINTS][3];
};

struct traction {
    pdbond_face face;
    double value[3];
};

struct points {
    int dimension;
    int64_t count;
    double *positions; /* [node][axis] */
    double *volumes;   /* areas in 2D */
};

struct problem;
typedef bool (*region_fn)(const struct problem *problem, const double *position);

struct problem {
    pdbond_model model;
    double min[3], max[3];
    int64_t cells[3];
    region_fn hole; /* may be NULL */
    double horizon;
    int notch_count;
    struct notch notches[MAX_NOTCHES];

    /* The discretisation. All zero gives the lattice of `cells`, with the library's defaults. */
    const struct points *points; /* if set, the nodes in place of the lattice's */
    bool detect_lattice;         /* among those points */
    pdbond_quadrature quadrature;
    pdbond_calibration calibration;
    pdbond_surface_correction correction;
    pdbond_kinematics kinematics;

    double thickness, density, youngs_modulus;
    double fracture_energy, critical_stretch; /* one of the two, and the other 0 */
    pdbond_influence influence;
    double alpha;
    double (*custom_influence)(double q); /* of R / delta; if set, replaces `influence` */
    pdbond_criterion criterion;
    bool break_in_compression;

    /* The solid law. All zero gives the bond-based material. */
    bool has_poissons_ratio;
    double poissons_ratio, thermal_expansion, elastic_limit;
    pdbond_softening softening;

    /* A composite: if the count is not 0, the materials of these problems replace the one above. */
    int material_count;
    const struct problem *materials;
    const double *strengths; /* of the interfaces, [material][material]; may be NULL */
    int32_t (*material_at)(const struct problem *problem, const double *position);

    region_fn no_fail; /* may be NULL */
    int traction_count;
    struct traction tractions[MAX_TRACTIONS];
    double body_force[3];
    double temperature, temperature_rate; /* the size of problem_temperature(), and its growth */

    /* At first u = strain x + noise and v = velocity_noise, each noise uniform in +- its value. */
    double strain[3][3], noise, velocity_noise;
    uint64_t seed;
    double time_step;
};

/* The glass plate of Seleson, Stinga and Vaughan (arXiv:2602.12061), pulled by `stress`. */
struct problem problem_plate(double alpha, pdbond_criterion criterion, double stress);

/* An unloaded block of unit cells at the origin with E = rho = 1 and s0 = 0.01; 2D if nz is 0. */
struct problem problem_block(int64_t nx, int64_t ny, int64_t nz, double horizon);

/* Adds a notch along y = `y` from x0 to x1, through the thickness in 3D. */
void problem_add_slit(struct problem *problem, double x0, double x1, double y);

/* Pulls the two y faces apart. */
void problem_pull(struct problem *problem, double stress);

/* Changes the unit of length, keeping stresses, densities and speeds. */
void problem_scale(struct problem *problem, double factor);

/* Regions: a ball in the middle, and the layers within a horizon of the two y faces. */
bool region_ball(const struct problem *problem, const double *position);
bool region_grips(const struct problem *problem, const double *position);

int problem_dimension(const struct problem *problem);
double problem_spacing(const struct problem *problem, int axis);

/* Fill one node's initial displacement or velocity. */
void problem_displacement(const struct problem *problem, int64_t node, const double *position,
                          double *displacement);
void problem_velocity(const struct problem *problem, int64_t node, double *velocity);

/* A field that is hot in places and cold in others. */
double problem_temperature(const struct problem *problem, const double *position, double time);

/* The problem whose material is at a position: this one, unless it is a composite. */
const struct problem *problem_material(const struct problem *problem, const double *position);

/* The cell centres in node order. */
struct points problem_points(const struct problem *problem);
/* The cell centres in random order, each moved by up to `jitter` cells along every axis, and
 * with its volume changed by up to that fraction. */
struct points scattered_points(const struct problem *problem, double jitter);
/* A copy of the problem's `points`, or else its cell centres. */
struct points problem_nodes(const struct problem *problem);
void points_free(struct points *points);

/* The finaliser of SplitMix64 (Steele, Lea and Flood, 2014). */
uint64_t splitmix_finalise(uint64_t z);
/* Uniform in [-1, 1), the same for the same arguments. */
double random_signed(uint64_t seed, uint64_t index);

#endif

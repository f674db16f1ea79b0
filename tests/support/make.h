/* Making bodies inside a test. Any failure fails the test. */
#ifndef TESTS_MAKE_H
#define TESTS_MAKE_H

#include "body.h"

/* A variant is a sum of these. A cloud has its nodes off the lattice, and unequal volumes. */
enum { IN_3D = 1, AS_CLOUD = 2, BY_ENERGY = 4, GEOMETRIES = 4, VARIANTS = 8 };

/* A notched block, pulled until it cracks within some 50 steps; 2D if nz is 0. */
struct problem cracking_block(int64_t nx, int64_t ny, int64_t nz);
/* A block of unit cells with E = rho = 1 and the default time step. nz counts only in 3D. */
struct problem variant_block(int variant, int64_t nx, int64_t ny, int64_t nz);
/* The same, but it never breaks. */
struct problem elastic_block(int variant, int64_t nx, int64_t ny, int64_t nz);

/* body_create(), after dropping the warnings of earlier calls. */
struct body make_body(const struct problem *problem);
/* The same, on a cloud if the variant says so. It comes with its plain list, which stays at step 0
 * unless the test moves it. The problem must have no custom influence function or temperature. */
struct body make_variant(const struct problem *problem, int variant);
pdbond_material *make_material(const struct problem *problem);

/* Replaces the integrator with a new one, which sees the changes made to the neighbor set. */
void remake_integrator(const struct problem *problem, struct body *body);

#endif

/* Reading a body inside a test, and comparing it with the plain list. Any failure fails the test,
 * and the caller frees the arrays. */
#ifndef TESTS_FIXTURE_H
#define TESTS_FIXTURE_H

#include "alloc.h"
#include "body.h"
#include "check.h"
#include "plain.h"

/* Drops the warnings of earlier calls first. */
struct body make_body(const struct problem *problem);

/* A notched block, pulled until it cracks within some 50 steps; 2D if nz is 0. */
struct problem cracking_block(int64_t nx, int64_t ny, int64_t nz);

/* Tests the present state, as the plain list always does. The readers of fields and bond states
 * below start with this. */
void test_bonds(const struct body *body);

double *read_field(const struct body *body, pdbond_field field);
double read_quantity(const struct body *body, pdbond_quantity quantity);
int64_t read_break_count(const struct body *body);
int64_t read_hash(const struct body *body);
int32_t read_bond_state(const struct body *body, int64_t i, int64_t j);
int64_t family_size(const struct body *body, int64_t node);
/* The bonds of a node that are in the given state. */
int64_t count_in_state(const struct body *body, int64_t node, pdbond_bond_state state);
void write_field(const struct body *body, pdbond_field field, const double *values);
void advance(const struct body *body, int64_t steps);

/* Selects a kernel; false if this processor lacks it. */
bool use_kernel(const struct body *body, int kernel);

/* Takes all waiting warnings, and says whether one was of this kind. */
bool warned(pdbond_warning kind);

/* compare.c. A tolerance is relative to the largest expected magnitude. */
void assert_arrays_close(const char *name, int64_t count, const double *actual,
                         const double *expected, double tolerance);
/* The same pairs under the same ids, in the same states, broken at the same steps. */
void assert_bonds_match(const struct body *body, const struct plain *plain);
/* That, and every node field, bond field and entry of the log. */
void assert_matches_plain(const struct body *body, const struct plain *plain, double tolerance);
/* The displacements, velocities, forces and logs are equal bit for bit, and so are the hashes. */
void assert_same_bits(const struct body *a, const struct body *b);
/* Runs every kernel against the plain list, and returns the number of breaks. */
int64_t assert_kernels_match_plain(const struct problem *problem, int64_t steps);

#endif

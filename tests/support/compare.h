/* Comparing a body with the plain list, or with another body. A tolerance is relative to the
 * largest expected magnitude. */
#ifndef TESTS_COMPARE_H
#define TESTS_COMPARE_H

#include "body.h"
#include "plain.h"

void assert_arrays_close(const char *name, int64_t count, const double *actual,
                         const double *expected, double tolerance);

/* The same pairs under the same ids, in the same states, broken at the same steps. */
void assert_bonds_match(const struct body *body, const struct plain *plain);
/* The bond fields, read with no test of the bonds first. */
void assert_bond_fields_match(const struct body *body, const struct plain *plain, double tolerance);
/* Both, and every node field and entry of the log. */
void assert_matches_plain(const struct body *body, const struct plain *plain, double tolerance);
/* Runs every kernel against the plain list, and returns the number of breaks. */
int64_t assert_kernels_match_plain(const struct problem *problem, int64_t steps);

/* The displacements, velocities, forces and logs are equal bit for bit, and so are the hashes. */
void assert_same_bits(const struct body *a, const struct body *b);
/* Every node field and quantity, and the counts of steps and breaks. */
void assert_same_results(const struct body *a, const struct body *b, double tolerance);
/* Both of those with no tolerance, and the force of one condition. */
void assert_same_run(const struct body *a, const struct body *b, int64_t condition);

#endif

/* Bodies beyond the plain lattice: points, other quadratures, corrections and several materials.
 * Any failure fails the test, and the caller frees the arrays. */
#ifndef TESTS_RECIPE_H
#define TESTS_RECIPE_H

#include "fixture.h"

enum { MAX_MATERIALS = 3 };

/* How to discretise a problem. All zero gives its lattice with the defaults. */
struct recipe {
    const struct points *points; /* in place of the lattice */
    bool detect_lattice;
    pdbond_quadrature quadrature;
    pdbond_calibration calibration;
    pdbond_surface_correction correction;

    int material_count; /* if not 0, these replace the problem's material */
    const struct problem *materials;
    const double *strengths;
    int32_t (*material_at)(const double *position);
};

struct body make_body_by(const struct problem *problem, struct recipe recipe);
pdbond_material *make_material(const struct problem *problem);

bool is_lattice(const struct body *body);
double *read_positions(const struct body *body);
int64_t *read_pairs(const struct body *body);
/* By bond id. */
double *read_bonds(const struct body *body, pdbond_bond_field field);
double read_bond(const struct body *body, pdbond_bond_field field, int64_t i, int64_t j);
double read_effective(const struct body *body, pdbond_property property, int axis);

/* Sets u = strain x. */
void impose_strain(const struct body *body, double strain[3][3]);

/* Pulls the two x faces with this stress to equilibrium, and gives the mean displacement along x of
 * each layer of the problem's cells. */
double *pull_bar(const struct problem *problem, const struct body *body, double stress);

#endif

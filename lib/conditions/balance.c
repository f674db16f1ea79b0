#include "conditions/balance.h"

#include "core/memory.h"
#include "core/sets.h"

#include <stdlib.h>
#include <string.h>

/* A patch takes no moment about an axis if its mean square distance from that is below this share
 * of its largest facet's radius squared. The forces would have to be too large. */
static const double LEAST_LEVERAGE = 0.05;

typedef struct {
    const double *at;
    int32_t facet;
} corner;

static int by_position(const void *first, const void *second) {
    const double *a = ((const corner *)first)->at, *b = ((const corner *)second)->at;
    const int axis = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;
    return PDB_COMPARE(a[axis], b[axis]);
}

static pdbond_status find_patches(pdb_balance *balance, const pdb_boundary *boundary, int dimension,
                                  int32_t count, const int64_t *facets) {
    const int64_t each = dimension == 2 ? 2 : 4;
    corner *corners;
    PDB_ALLOC(balance->patch_of, count);
    PDB_ALLOC(corners, each * count);
    for (int32_t i = 0; i < count; i++) {
        balance->patch_of[i] = i;
        for (int k = 0; k < each; k++)
            corners[each * i + k] =
                (corner){boundary->facets[facets ? facets[i] : i].corners[k], i};
    }
    qsort(corners, (size_t)(each * count), sizeof *corners, by_position);
    for (int64_t i = 1; i < each * count; i++)
        if (by_position(&corners[i - 1], &corners[i]) == 0)
            pdb_unite(balance->patch_of, corners[i - 1].facet, corners[i].facet);
    pdb_free(corners);
    balance->patch_count = pdb_number_sets(count, balance->patch_of);
    PDB_ALLOC(balance->patches, balance->patch_count);
    return PDBOND_OK;
}

/* A patch's second moment of area about any axis, as a quadratic form. */
typedef struct {
    double form[3][3];
    double radius; /* of its largest facet */
} inertia;

static double product(const inertia *of, const double a[3], const double b[3]) {
    return a[0] * pdb_dot(of->form[0], b) + a[1] * pdb_dot(of->form[1], b) +
           a[2] * pdb_dot(of->form[2], b);
}

/* Gram and Schmidt's process in the inertia. An axis without leverage stays 0. */
static void find_axes(const inertia *of, pdb_patch *patch) {
    const double least = LEAST_LEVERAGE * patch->area * of->radius * of->radius;
    for (int k = 0; k < 3; k++) {
        double axis[3] = {k == 0, k == 1, k == 2};
        for (int before = 0; before < k; before++) {
            const double share = product(of, patch->axes[before], axis);
            for (int i = 0; i < 3; i++)
                axis[i] -= share * patch->axes[before][i];
        }
        const double square = product(of, axis, axis);
        for (int i = 0; i < 3 && square > least * pdb_dot(axis, axis); i++)
            patch->axes[k][i] = axis[i] / sqrt(square);
    }
}

pdbond_status pdb_balance_prepare(pdb_balance *balance, const pdb_boundary *boundary, int dimension,
                                  int64_t count, const int64_t *facets) {
    if (count > INT32_MAX)
        return PDB_FAIL(PDBOND_ERROR_LIMIT, "facet_count: a load on a mesh takes at most %d",
                        INT32_MAX);
    PDB_TRY(find_patches(balance, boundary, dimension, (int32_t)count, facets));
    inertia *inertias;
    PDB_ALLOC(inertias, balance->patch_count);
    for (int64_t i = 0; i < count; i++) {
        const pdb_facet_shape shape =
            pdb_measure_facet(dimension, &boundary->facets[facets ? facets[i] : i]);
        pdb_lever *lever = &balance->levers[i];
        pdb_patch *patch = &balance->patches[balance->patch_of[i]];
        inertia *of = &inertias[balance->patch_of[i]];
        pdb_subtract(shape.centre, lever->offset, lever->arm);
        of->radius = fmax(of->radius, shape.radius);
        patch->area += lever->area;
        for (int axis = 0; axis < 3; axis++)
            patch->middle[axis] +=
                (lever->arm[axis] - patch->middle[axis]) * (lever->area / patch->area);
    }
    for (int64_t i = 0; i < count; i++) {
        pdb_lever *lever = &balance->levers[i];
        double *arm = lever->arm;
        pdb_subtract(arm, balance->patches[balance->patch_of[i]].middle, arm);
        for (int row = 0; row < 3; row++)
            for (int column = 0; column < 3; column++)
                inertias[balance->patch_of[i]].form[row][column] +=
                    lever->area * ((row == column) * pdb_dot(arm, arm) - arm[row] * arm[column]);
    }
    for (int32_t i = 0; i < balance->patch_count; i++)
        find_axes(&inertias[i], &balance->patches[i]);
    pdb_free(inertias);
    return PDBOND_OK;
}

void pdb_balance_free(pdb_balance *balance) {
    pdb_free(balance->levers);
    pdb_free(balance->patch_of);
    pdb_free(balance->patches);
}

void pdb_balance_clear(pdb_balance *balance) {
    for (int32_t i = 0; i < balance->patch_count; i++)
        memset(balance->patches[i].moment, 0, sizeof balance->patches[i].moment);
}

void pdb_balance_count(pdb_balance *balance, int64_t facet, const double traction[3]) {
    const pdb_lever *lever = &balance->levers[facet];
    double lost[3];
    pdb_cross(lever->offset, traction, lost);
    for (int axis = 0; axis < 3; axis++)
        balance->patches[balance->patch_of[facet]].moment[axis] += lever->area * lost[axis];
}

void pdb_balance_correct(const pdb_balance *balance, int64_t facet, double traction[3]) {
    const pdb_patch *patch = &balance->patches[balance->patch_of[facet]];
    for (int k = 0; k < 3; k++) {
        const double turn = pdb_dot(patch->axes[k], patch->moment);
        double pattern[3];
        pdb_cross(patch->axes[k], balance->levers[facet].arm, pattern);
        for (int axis = 0; axis < 3; axis++)
            traction[axis] += turn * pattern[axis];
    }
}

/* The elastic constants and fracture energy that a discretisation really has, and the factors that
 * make them those of the material.
 *
 * Over the bonds that one node stores, C_ijkl is the sum of c omega R V n_i n_j n_k n_l. Under
 * centroid quadrature a strain acts over the span between the nodes, which is not xi, so n_j and
 * n_l become span / R. The energy to break a unit of the plane that faces along axis a is the sum
 * of w V |span_a| at failure. */
#include "constants/bonds.h"

#include <string.h>

bool pdb_solve(int size, pdb_matrix a, double *b) {
    double scale = 0;
    for (int i = 0; i < size; i++)
        scale = fmax(scale, a[i][i]);
    for (int i = 0; i < size; i++) {
        if (!(a[i][i] > 1e-11 * scale))
            return false;
        for (int row = 0; row < size; row++) {
            const double factor = row == i ? 0 : a[row][i] / a[i][i];
            for (int column = 0; column < size; column++)
                a[row][column] -= factor * a[i][column];
            b[row] -= factor * b[i];
        }
    }
    for (int i = 0; i < size; i++)
        b[i] /= a[i][i];
    return true;
}

typedef struct {
    double tensor[PDB_TENSOR_TERMS], fracture_energy[3], family_volume;
    double stiffness, stretches[3];
    pdb_matrix elastic, fracture; /* the first two, split by the term of a factor on each bond */
} sensitivities;

enum { SUM_COUNT = sizeof(sensitivities) / sizeof(double) };

static void add_bond(const pdb_kind *kind, const pdb_sample *sample, int64_t i,
                     sensitivities *sums) {
    const pdb_batch *bonds = &sample->bonds;
    double squares[3], terms[PDB_TENSOR_TERMS], stretches[3], products[PDB_TENSOR_TERMS];
    pdb_tensor_terms(bonds->xi[i], bonds->xi[i], bonds->lengths[i], squares, terms);
    pdb_tensor_terms(bonds->xi[i], sample->spans[i], bonds->lengths[i], stretches, products);
    const double stiffness = pdb_sample_stiffness(sample, i) * kind->constants.thickness;
    sums->stiffness += stiffness;
    for (int a = 0; a < 3; a++)
        sums->stretches[a] += stiffness * stretches[a];
    sums->family_volume += 2 * sample->volumes[i];
    for (int a = 0; a < PDB_TENSOR_TERMS; a++) {
        sums->tensor[a] += stiffness * products[a];
        for (int b = 0; b < PDB_TENSOR_TERMS; b++)
            sums->elastic[a][b] += stiffness * products[a] * terms[b];
    }
    const double with_mean = pdb_mean_factor(&kind->constants);
    for (int a = 0; a < 3 && stiffness > 0 && isfinite(bonds->critical[i]); a++) {
        const double energy = with_mean * stiffness * bonds->critical[i] * bonds->critical[i] / 2 *
                              sample->spans[i][a];
        sums->fracture_energy[a] += energy;
        for (int b = 0; b < 3; b++)
            sums->fracture[a][b] += energy * squares[b];
    }
}

static pdbond_status measure(pdb_kind *kind, pdb_sample *sample, sensitivities *by_term) {
    const pdbond_grid *grid = sample->shared_with;
    pdb_sum *totals = PDB_NEW(pdb_sum, SUM_COUNT);
    const pdbond_status own =
        totals ? pdb_batch_evaluate(&sample->bonds, kind) : PDBOND_ERROR_MEMORY;
    const pdbond_status status = grid ? pdb_agree(grid, own) : own;
    if (!totals || status != PDBOND_OK) {
        pdb_free(totals);
        return totals ? status : own;
    }
    double flat[SUM_COUNT];
    memset(by_term, 0, sizeof *by_term);
    for (int64_t i = 0; i < sample->bonds.count; i++) {
        add_bond(kind, sample, i, by_term);
        if (!sample->closes_sum[i])
            continue;
        memcpy(flat, by_term, sizeof flat);
        memset(by_term, 0, sizeof *by_term);
        for (int k = 0; k < SUM_COUNT; k++)
            pdb_sum_add(&totals[k], flat[k]);
    }
    for (int k = 0; k < SUM_COUNT; k++)
        flat[k] = grid ? pdb_whole_sum(grid, &totals[k]) : pdb_sum_value(&totals[k]);
    pdb_free(totals);
    memcpy(by_term, flat, sizeof flat);
    memcpy(kind->tensor, by_term->tensor, sizeof kind->tensor);
    for (int a = 0; a < 3; a++)
        kind->fracture_energy[a] = kind->constants.criterion == PDBOND_CRITERION_NONE
                                       ? INFINITY
                                       : by_term->fracture_energy[a];
    kind->stiffness = by_term->stiffness;
    for (int a = 0; a < 3; a++)
        kind->mean_stretches[a] = kind->stiffness > 0 ? by_term->stretches[a] / kind->stiffness : 0;
    kind->family_volume = by_term->family_volume;
    return grid ? pdb_check_link(grid) : PDBOND_OK;
}

pdbond_status pdb_measure_bulk(pdb_kind *kind, pdb_sample *sample) {
    sensitivities unused;
    return measure(kind, sample, &unused);
}

void pdb_nominal_tensor(const pdb_constants *constants, double tensor[PDB_TENSOR_TERMS]) {
    const double shear = constants->bond_modulus *
                         (constants->model == PDBOND_MODEL_PLANE_STRESS ? 3.0 / 8 : 2.0 / 5);
    const bool solid = constants->dimension == 3;
    tensor[0] = tensor[1] = 3 * shear;
    tensor[2] = solid ? 3 * shear : 0;
    tensor[3] = shear;
    tensor[4] = tensor[5] = solid ? shear : 0;
}

static pdbond_status too_few_directions(void) {
    return PDB_INVALID("calibration: discrete and griffith need bonds that carry force along every "
                       "axis and diagonal; the horizon must span more nodes");
}

/* With equal spacings the stiffness factor comes out as a + b (x^4 + y^4 + z^4), and the threshold
 * factor as a constant. */
pdbond_status pdb_calibrate(pdb_kind *kind, pdb_sample *sample) {
    const int d = kind->constants.dimension;
    sensitivities by_term;
    PDB_TRY(measure(kind, sample, &by_term));
    pdb_nominal_tensor(&kind->constants, kind->stiffness_terms);
    for (int a = 0; a < PDB_TENSOR_TERMS; a++)
        if (kind->stiffness_terms[a] == 0) /* a term that 2D lacks */
            by_term.elastic[a][a] = by_term.elastic[0][0];
    if (!pdb_solve(PDB_TENSOR_TERMS, by_term.elastic, kind->stiffness_terms))
        return too_few_directions();
    kind->calibrated = true;
    kind->threshold_terms[0] = kind->threshold_terms[1] = kind->threshold_terms[2] = 1;
    PDB_TRY(measure(kind, sample, &by_term));
    if (kind->constants.criterion == PDBOND_CRITERION_NONE)
        return PDBOND_OK;

    for (int a = 0; a < d && a < 3; a++)
        kind->threshold_terms[a] = kind->constants.fracture_energy;
    if (!pdb_solve(d, by_term.fracture, kind->threshold_terms))
        return too_few_directions();
    return measure(kind, sample, &by_term);
}

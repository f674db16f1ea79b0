#include "constants/band.h"

#include "core/small.h"

#include <string.h>

/* As a share of the diagonal. */
static const double GROUNDING = 1e-11;

pdbond_status pdb_band_create(pdb_band *band, int64_t size, int64_t width) {
    *band = (pdb_band){.size = size, .width = width};
    PDB_ALLOC(band->values, size * width);
    PDB_ALLOC(band->work, size);
    return PDBOND_OK;
}

void pdb_band_free(pdb_band *band) {
    pdb_free(band->values);
    pdb_free(band->work);
}

static double *column_of(const pdb_band *band, int64_t j) {
    return band->values + j * band->width;
}

static int64_t length_of(const pdb_band *band, int64_t j) {
    return PDB_MIN(band->width, band->size - j);
}

void pdb_band_add(pdb_band *band, const pdb_spring *spring, double stiffness) {
    for (int a = 0; a < spring->count; a++) {
        double *column = column_of(band, spring->terms[a].unknown);
        const double force = stiffness * spring->terms[a].weight;
        for (int b = 0; b < spring->count; b++) {
            const int64_t below = spring->terms[b].unknown - spring->terms[a].unknown;
            PDB_ASSERT(below < band->width);
            if (below >= 0)
                column[below] += force * spring->terms[b].weight;
        }
    }
}

static void subtract(int64_t count, double factor, const double *from, double *to) {
#pragma omp simd
    for (int64_t i = 0; i < count; i++)
        to[i] -= factor * from[i];
}

void pdb_band_factor(pdb_band *band) {
    for (int64_t j = 0; j < band->size; j++) {
        double *column = column_of(band, j);
        column[0] *= 1 + GROUNDING;
        for (int64_t k = PDB_MAX(0, j + 1 - band->width); k < j; k++) {
            const double *earlier = column_of(band, k), *rest = earlier + (j - k);
            if (rest[0] != 0)
                subtract(length_of(band, k) - (j - k), rest[0] * earlier[0], rest, column);
        }
        for (int64_t i = 1; i < length_of(band, j); i++)
            column[i] /= column[0];
    }
}

/* Applies the inverse of L^T. Four sums run side by side, in the same order on any machine. */
static void substitute_back(const pdb_band *band, int64_t first, double *x) {
    for (int64_t j = band->size - 1; j >= first; j--) {
        const double *column = column_of(band, j);
        const int64_t length = length_of(band, j);
        double sums[4] = {0};
        int64_t i = 1;
        for (; i + 4 <= length; i += 4)
            for (int lane = 0; lane < 4; lane++)
                sums[lane] += column[i + lane] * x[j + i + lane];
        for (; i < length; i++)
            sums[0] += column[i] * x[j + i];
        x[j] -= (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
}

void pdb_band_solve(const pdb_band *band, double *x) {
    for (int64_t j = 0; j < band->size; j++) {
        const double *column = column_of(band, j);
        subtract(length_of(band, j) - 1, x[j], column + 1, x + j + 1);
        x[j] /= column[0];
    }
    substitute_back(band, 0, x);
}

/* The update of rank one takes one sweep. For weights b and a change of stiffness c, the
 * multipliers of that sweep are c (L D)^-1 b with the new factors, which is half of the solution
 * for the force that the spring no longer exerts. */
void pdb_band_release(pdb_band *band, const pdb_spring *spring, double stiffness, double stretch,
                      int64_t first, double *x) {
    double *work = band->work, change = -stiffness;
    memset(work, 0, (size_t)band->size * sizeof *work);
    for (int a = 0; a < spring->count; a++)
        work[spring->terms[a].unknown] += spring->terms[a].weight;
    for (int64_t j = first; j < band->size; j++) {
        if (work[j] == 0)
            continue;
        double *column = column_of(band, j), *rest = work + j;
        const double weight = work[j], pivot = column[0] + change * weight * weight;
        const double multiplier = change * weight / pivot;
        const int64_t length = length_of(band, j);
        change *= column[0] / pivot;
        column[0] = pivot;
        work[j] = multiplier;
#pragma omp simd
        for (int64_t i = 1; i < length; i++) {
            rest[i] -= weight * column[i];
            column[i] += multiplier * rest[i];
        }
    }
    substitute_back(band, first, work);
    subtract(band->size - first, stretch, work + first, x + first);
}

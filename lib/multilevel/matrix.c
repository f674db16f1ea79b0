#include "multilevel/matrix.h"

#include <stdlib.h>

void pdb_coarse_matrix_free(pdb_coarse_matrix *matrix) {
    pdb_free(matrix->aggregates);
    pdb_free(matrix->first);
    pdb_free(matrix->columns);
    pdb_free(matrix->bonded);
    pdb_free(matrix->blocks);
}

static int by_key(const void *first, const void *second) {
    return PDB_COMPARE(*(const int64_t *)first, *(const int64_t *)second);
}

pdbond_status pdb_set_pattern(pdb_coarse_matrix *matrix, int64_t count, int64_t *keys) {
    if (count > 0)
        qsort(keys, (size_t)count, sizeof *keys, by_key);
    int64_t distinct = 0;
    for (int64_t i = 0; i < count; i++)
        if (distinct == 0 || keys[i] >> 1 != keys[distinct - 1] >> 1)
            keys[distinct++] = keys[i];
    const int64_t entries = distinct + matrix->count;
    PDB_ALLOC(matrix->first, matrix->count + 1);
    PDB_ALLOC(matrix->columns, entries);
    PDB_ALLOC(matrix->bonded, entries);
    PDB_ALLOC(matrix->blocks, entries * pdb_block_size(matrix->dimension));
    for (int64_t row = 0, i = 0; row < matrix->count; row++) {
        for (; i < distinct && keys[i] >> 32 == row; i++) {
            matrix->columns[i + row] = (int32_t)(keys[i] >> 1 & INT32_MAX);
            matrix->bonded[i + row] = !(keys[i] & 1);
        }
        matrix->columns[i + row] = (int32_t)row;
        matrix->first[row + 1] = i + row + 1;
    }
    return PDBOND_OK;
}

int64_t pdb_find_block(const pdb_coarse_matrix *matrix, int64_t row, int64_t column) {
    int64_t entry = matrix->first[row];
    for (int64_t size = matrix->first[row + 1] - entry; size > 1; size -= size / 2)
        entry += matrix->columns[entry + size / 2] <= column ? size / 2 : 0;
    PDB_ASSERT(matrix->columns[entry] == column);
    return entry;
}

PDB_SPECIALIZED void subtract(int64_t d, bool transposed, const double *restrict block,
                              const double *restrict x, double *restrict y) {
    PDB_UNROLLED
    for (int64_t p = 0; p <= d; p++) {
        double sum[3] = {0};
        PDB_UNROLLED
        for (int64_t q = 0; q <= d; q++) {
            const double *tensor =
                block + (transposed ? q * (d + 1) + p : p * (d + 1) + q) * pdb_term_count(d);
            PDB_UNROLLED
            for (int64_t a = 0; a < d; a++) {
                double product = tensor[pdb_term(d, a, 0)] * x[q * d];
                PDB_UNROLLED
                for (int64_t b = 1; b < d; b++)
                    product += tensor[pdb_term(d, a, b)] * x[q * d + b];
                sum[a] += product;
            }
        }
        PDB_UNROLLED
        for (int64_t a = 0; a < d; a++)
            y[p * d + a] -= sum[a];
    }
}

void pdb_subtract_block(const pdb_coarse_matrix *matrix, int64_t entry, bool transposed,
                        const double *x, double *y) {
    const double *block = matrix->blocks + entry * pdb_block_size(matrix->dimension);
    if (matrix->dimension == 2 && transposed)
        subtract(2, true, block, x, y);
    else if (matrix->dimension == 2)
        subtract(2, false, block, x, y);
    else if (transposed)
        subtract(3, true, block, x, y);
    else
        subtract(3, false, block, x, y);
}

void pdb_subtract_row(const pdb_coarse_matrix *matrix, int64_t row, const double *x, double *y) {
    const int64_t modes = pdb_mode_count(matrix->dimension);
    for (int64_t entry = matrix->first[row]; entry < matrix->first[row + 1] - 1; entry++)
        pdb_subtract_block(matrix, entry, false, x + modes * matrix->columns[entry],
                           y + modes * row);
}

void pdb_subtract_column(const pdb_coarse_matrix *matrix, int64_t row, const double *x, double *y) {
    const int64_t modes = pdb_mode_count(matrix->dimension);
    for (int64_t entry = matrix->first[row]; entry < matrix->first[row + 1] - 1; entry++)
        pdb_subtract_block(matrix, entry, true, x + modes * row,
                           y + modes * matrix->columns[entry]);
}

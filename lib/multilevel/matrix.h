/* The stiffness matrix of a coarse space.
 *
 * An aggregate is a connected set of nodes that moves affinely: its displacement is the sum of
 * phi_p c_p, with phi = (1, arm) and a vector c_p for each. The arm is the way from the aggregate's
 * origin. Coarse vectors are [aggregate][p][axis]. Every part holds the whole matrix. */
#ifndef PDB_MULTILEVEL_MATRIX_H
#define PDB_MULTILEVEL_MATRIX_H

#include "core/memory.h"
#include "core/sets.h"

enum { PDB_MOST_MODES = 12, PDB_MOST_TERMS = 6, PDB_CELL_BITS = 20 };

/* For loops over the dimension, in functions that are inlined with a constant for it. */
#define PDB_SPECIALIZED static inline __attribute__((always_inline))

typedef struct {
    double origin[3]; /* in the unit of the arms */
    double weight;    /* the sum of its nodes' stiffnesses */
    int32_t cell[3];  /* of the coarse grid that it lies in */
} pdb_aggregate;

/* The lower triangle by rows, each with its diagonal block last. A block is [p][q][term], where p
 * belongs to the row, and the terms are those of a symmetric tensor. */
typedef struct {
    int dimension;
    int64_t count;
    pdb_aggregate *aggregates;
    int64_t *first; /* of each row, and one more */
    int32_t *columns;
    bool *bonded; /* false where only contact couples two aggregates */
    double *blocks;
} pdb_coarse_matrix;

static inline int64_t pdb_mode_count(int64_t d) {
    return d * (d + 1);
}

static inline int64_t pdb_term_count(int64_t d) {
    return d * (d + 1) / 2;
}

static inline int64_t pdb_block_size(int64_t d) {
    return (d + 1) * (d + 1) * pdb_term_count(d);
}

/* xx, yy, xy; or xx, yy, zz, xy, zx, yz. */
static inline int64_t pdb_term(int64_t d, int64_t a, int64_t b) {
    return a == b ? a : d - 1 + a + b;
}

static inline int64_t pdb_coarse_length(const pdb_coarse_matrix *matrix) {
    return matrix->count * pdb_mode_count(matrix->dimension);
}

/* Names a block, so that sorting gives the order of the matrix. */
static inline int64_t pdb_block_key(int64_t a, int64_t b, bool bonded) {
    return PDB_MAX(a, b) << 32 | PDB_MIN(a, b) << 1 | !bonded;
}

/* matrix.c */
void pdb_coarse_matrix_free(pdb_coarse_matrix *matrix);

/* Makes zero blocks on the diagonal and for some keys off it, which may repeat and get sorted. */
pdbond_status pdb_set_pattern(pdb_coarse_matrix *matrix, int64_t count, int64_t *keys);
int64_t pdb_find_block(const pdb_coarse_matrix *matrix, int64_t row, int64_t column);

/* y -= B x, or B' x, for one block. */
void pdb_subtract_block(const pdb_coarse_matrix *matrix, int64_t entry, bool transposed,
                        const double *x, double *y);

/* y -= L x or y -= L' x, for one row of the part L that is below the diagonal. */
void pdb_subtract_row(const pdb_coarse_matrix *matrix, int64_t row, const double *x, double *y);
void pdb_subtract_column(const pdb_coarse_matrix *matrix, int64_t row, const double *x, double *y);

/* cholesky.c: a factor in skyline form. A pivot that vanishes fixes its unknown at 0, so singular
 * matrices are welcome. The caller frees a factor even if making it fails. */
typedef struct {
    int64_t *first; /* of each row, and one more; a row ends with the inverse of its diagonal */
    double *values;
} pdb_cholesky;

/* How many numbers the whole factor would hold, and the multiplications that it would take. */
void pdb_cholesky_cost(const pdb_coarse_matrix *matrix, double *size, double *work);
pdbond_status pdb_cholesky_create(const pdb_coarse_matrix *matrix, bool diagonal_blocks_only,
                                  pdb_cholesky *factor);
void pdb_cholesky_free(pdb_cholesky *factor);

/* Solves in place for the unknowns in [begin, end), which must be coupled to no others. */
void pdb_cholesky_solve(const pdb_cholesky *factor, int64_t begin, int64_t end, double *x);

#endif

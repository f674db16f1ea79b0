/* Small arithmetic: extremes, vectors of three, and bit sets. */
#ifndef PDB_SMALL_H
#define PDB_SMALL_H

#include "core/arithmetic.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define PDB_MIN(a, b) ((a) < (b) ? (a) : (b))
#define PDB_MAX(a, b) ((a) > (b) ? (a) : (b))

#define PDB_COUNT(array) ((int)(sizeof(array) / sizeof *(array))) /* NOLINT(bugprone-sizeof-*) */

#define PDB_PI 3.14159265358979323846

/* Unrolls a short loop, such as one over the axes. */
#define PDB_UNROLLED _Pragma("GCC unroll 6")

/* The sign that qsort wants. */
#define PDB_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static inline int64_t pdb_round_up(int64_t value, int64_t multiple) {
    return (value + multiple - 1) / multiple * multiple;
}

/* Vectors always have three entries; in 2D the last is 0. */
static inline double pdb_dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double pdb_norm(const double a[3]) {
    return sqrt(pdb_dot(a, a));
}

static inline void pdb_subtract(const double a[3], const double b[3], double difference[3]) {
    difference[0] = a[0] - b[0];
    difference[1] = a[1] - b[1];
    difference[2] = a[2] - b[2];
}

static inline void pdb_cross(const double a[3], const double b[3], double product[3]) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

/* Scales a vector to length 1, unless it is zero, and returns the length it had. */
static inline double pdb_normalize(double a[3]) {
    const double length = pdb_norm(a);
    for (int axis = 0; axis < 3 && length > 0; axis++)
        a[axis] /= length;
    return length;
}

static inline void pdb_widen(int dimension, const double *given, double wide[3]) {
    wide[0] = given[0];
    wide[1] = given[1];
    wide[2] = dimension == 3 ? given[2] : 0;
}

static inline bool pdb_bit(const uint64_t *bits, int64_t index) {
    return bits[index >> 6] >> (index & 63) & 1;
}

static inline void pdb_set_bit(uint64_t *bits, int64_t index) {
    bits[index >> 6] |= (uint64_t)1 << (index & 63);
}

static inline void pdb_clear_bit(uint64_t *bits, int64_t index) {
    bits[index >> 6] &= ~((uint64_t)1 << (index & 63));
}

/* The 64 bits from any index on. It always reads two words. */
static inline uint64_t pdb_bits_from(const uint64_t *bits, int64_t index) {
    const uint64_t *word = bits + (index >> 6);
    return word[0] >> (index & 63) | word[1] << 1 << (63 - (index & 63));
}

/* The finaliser of SplitMix64 (Steele, Lea and Flood, 2014). */
static inline uint64_t pdb_mix(uint64_t value) {
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9U;
    value = (value ^ value >> 27) * 0x94d049bb133111ebU;
    return value ^ value >> 31;
}

static inline uint64_t pdb_double_bits(double value) {
    const union {
        double real;
        uint64_t bits;
    } both = {value};
    return both.bits;
}

static inline uint64_t pdb_hash_more(uint64_t hash, uint64_t value) {
    return pdb_mix(hash + 0x9e3779b97f4a7c15U + value);
}

#endif

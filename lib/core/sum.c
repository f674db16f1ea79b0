#include "core/sum.h"
#include "core/small.h"

static const int64_t BASE = (int64_t)1 << 32;
static const uint64_t DIGIT = 0xffffffffU;

void pdb_sum_add(pdb_sum *sum, double term) {
    const uint64_t bits = pdb_double_bits(term);
    const unsigned exponent = bits >> 52 & 0x7ff;
    if (exponent == 0x7ff) {
        sum->not_finite = 1;
        return;
    }
    /* The term is mantissa * 2^(place - 1074). */
    const uint64_t mantissa = (bits & 0xfffffffffffffU) | (uint64_t)(exponent > 0) << 52;
    const unsigned place = exponent - (exponent > 0), shift = place % 32;
    const int64_t sign = bits >> 63 ? -1 : 1;
    const uint64_t upper = mantissa >> (32 - shift);
    int64_t *digit = sum->digits + place / 32;
    digit[0] += sign * (int64_t)(mantissa << shift & DIGIT);
    digit[1] += sign * (int64_t)(upper & DIGIT);
    digit[2] += sign * (int64_t)(upper >> 32);
}

void pdb_sum_merge(pdb_sum *sum, const pdb_sum *other) {
    for (int i = 0; i < PDB_SUM_DIGITS; i++)
        sum->digits[i] += other->digits[i];
    sum->not_finite |= other->not_finite;
}

/* Writes sign * sum with every digit in [0, BASE); false if that number is negative. */
static bool carry(const pdb_sum *sum, int64_t sign, int64_t *digits) {
    int64_t carried = 0;
    for (int i = 0; i < PDB_SUM_DIGITS; i++) {
        const int64_t total = sign * sum->digits[i] + carried;
        digits[i] = (int64_t)((uint64_t)total & DIGIT);
        carried = (total - digits[i]) / BASE;
    }
    return carried >= 0;
}

double pdb_sum_value(const pdb_sum *sum) {
    if (sum->not_finite)
        return NAN;
    int64_t digits[PDB_SUM_DIGITS];
    const bool positive = carry(sum, 1, digits);
    if (!positive)
        (void)carry(sum, -1, digits);
    int top = PDB_SUM_DIGITS - 1;
    while (top > 2 && digits[top] == 0)
        top--;
    const double base = (double)BASE;
    const double lower = (double)digits[top - 1] + (double)digits[top - 2] / base;
    const double value = ldexp((double)digits[top] + lower / base, 32 * top - 1074);
    return positive ? value : -value;
}

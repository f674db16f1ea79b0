#include "criteria/product.h"

#include <math.h>

static pdbond_status out_of_range(const char *what, int count, const pdb_factor *factors,
                                  bool overflow) {
    const pdb_factor *culprit = factors;
    double largest = -INFINITY;
    for (int i = 0; i < count; i++) {
        const double push = (overflow ? 1 : -1) * factors[i].power * log2(factors[i].base);
        if (factors[i].name && push > largest) {
            largest = push;
            culprit = &factors[i];
        }
    }
    return PDB_INVALID("%s: makes %s %s, got %g", culprit->name, what,
                       overflow ? "overflow" : "underflow", culprit->base);
}

/* The usual powers avoid pow(), whose last bit differs among C libraries. */
static double raise_to(double base, double power) {
    if (power > 8 || 2 * power != floor(2 * power))
        return pow(base, power);
    double result = power == floor(power) ? 1 : sqrt(base);
    for (int i = 0; i < (int)power; i++)
        result *= base;
    return result;
}

pdbond_status pdb_product(const char *what, int count, const pdb_factor *factors, double *result) {
    double mantissa = 1, exponent = 0;
    for (int i = 0; i < count; i++) {
        const pdb_factor factor = factors[i];
        if (factor.base == 0) {
            *result = 0;
            return PDBOND_OK;
        }
        double part = raise_to(factor.base, fabs(factor.power));
        double shift = 0;
        if (!isnormal(part)) {
            const double bits = fabs(factor.power) * log2(factor.base);
            shift = floor(bits);
            part = exp2(bits - shift);
        }
        int scale = 0;
        part = frexp(part, &scale);
        mantissa = factor.power < 0 ? mantissa / part : mantissa * part;
        exponent += factor.power < 0 ? -(shift + scale) : shift + scale;
    }
    const double product = ldexp(mantissa, (int)fmax(-4096, fmin(exponent, 4096)));
    if (!isnormal(product))
        return out_of_range(what, count, factors, exponent > 0);
    *result = product;
    return PDBOND_OK;
}

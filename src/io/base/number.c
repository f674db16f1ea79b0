#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t digit_run(const char *c) {
    return strspn(c, "0123456789");
}

size_t number_length(const char *characters) {
    size_t digits = digit_run(characters), length = digits;
    if (characters[length] == '.') {
        digits += digit_run(characters + length + 1);
        length = digits + 1;
    }
    if (digits == 0)
        return 0;
    if (characters[length] == 'e' || characters[length] == 'E') {
        size_t start = length + 1;
        start += characters[start] == '+' || characters[start] == '-';
        if (digit_run(characters + start) > 0)
            length = start + digit_run(characters + start);
    }
    return length;
}

bool number_parse(const char *characters, double *value) {
    const char *digits = characters + (*characters == '+' || *characters == '-');
    size_t length = number_length(digits);
    if (length == 0 || digits[length] != '\0')
        return false;
    *value = strtod(characters, NULL);
    return true;
}

const char *number_brief(char out[NUMBER_ROOM], double value) {
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(out, NUMBER_ROOM, "%.*g", digits, value);
        if (strtod(out, NULL) == value)
            break;
    }
    return out;
}

enum { DIGITS = 17, WIDEST_EXPONENT = 98 };

/* 10^(16 - exponent), correctly rounded. */
static long double scale_for(int exponent) {
    static _Thread_local long double known[2 * WIDEST_EXPONENT + 3];
    long double *scale = &known[exponent + WIDEST_EXPONENT + 1];
    if (*scale == 0) {
        char power[16];
        (void)snprintf(power, sizeof power, "1e%d", DIGITS - 1 - exponent);
        *scale = strtold(power, NULL);
    }
    return *scale;
}

/* With a 64-bit significand the scaled value is off by at most 0.011, so its rounding is certain
 * except near a tie, which is left to printf. */
static bool leading_digits(double size, uint64_t *digits, int *exponent) {
    if (LDBL_MANT_DIG < 64 || !(size > 1e-97 && size < 1e97))
        return false;
    *exponent = (int)floor(ilogb(size) * 0.30102999566398120);
    long double scaled = size * scale_for(*exponent);
    if (scaled >= 1e17L)
        scaled = size * scale_for(++*exponent);
    *digits = (uint64_t)llrintl(scaled);
    return fabsl(scaled - (long double)*digits) < 0.48L && *digits > 10000000000000000U &&
           *digits < 100000000000000000U;
}

static char *put(char *out, const char *characters, int count) {
    memcpy(out, characters, (size_t)count);
    return out + count;
}

char *number_write(char *out, double value) {
    if (value == 0)
        return signbit(value) ? put(out, "-0", 2) : put(out, "0", 1);
    uint64_t rest = 0;
    int exponent = 0;
    if (!leading_digits(fabs(value), &rest, &exponent))
        return out + snprintf(out, NUMBER_ROOM, "%.17g", value);

    char digits[DIGITS];
    for (int i = DIGITS - 1; i >= 0; i--, rest /= 10)
        digits[i] = (char)('0' + rest % 10);
    int count = DIGITS;
    while (count > 1 && digits[count - 1] == '0')
        count--;

    if (value < 0)
        *out++ = '-';
    bool scientific = exponent < -4 || exponent >= DIGITS;
    if (!scientific && exponent < 0)
        return put(put(out, "0.000", 1 - exponent), digits, count);
    int whole = scientific ? 1 : exponent + 1;
    out = put(out, digits, whole);
    if (count > whole)
        out = put(put(out, ".", 1), digits + whole, count - whole);
    if (scientific) {
        out = put(out, exponent < 0 ? "e-" : "e+", 2);
        *out++ = (char)('0' + abs(exponent) / 10);
        *out++ = (char)('0' + abs(exponent) % 10);
    }
    return out;
}

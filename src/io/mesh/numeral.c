#include "mesh/numeral.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 400 };

typedef struct numeral {
    double value;
    char mark;      /* '.', ',' or 0. */
    bool ambiguous; /* The mark could as well separate thousands. */
} numeral;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool take_sign(const char **c) {
    if (**c == '\xe2' && strncmp(*c, "\xe2\x88\x92", 3) == 0) { /* The typographic minus. */
        *c += 3;
        return true;
    }
    bool negative = **c == '-';
    *c += negative || **c == '+';
    return negative;
}

/* Fortran writes D or Q for E, and drops the letter before an exponent of three digits. */
static bool take_exponent(const char *c, bool has_mark, int *exponent) {
    bool lettered = strchr("eEdDqQ", *c) != NULL;
    if (!lettered && !(has_mark && (*c == '+' || *c == '-') && strlen(c) == 4))
        return false;
    c += lettered;
    bool negative = take_sign(&c);
    if (!is_digit(*c))
        return false;
    for (; is_digit(*c); c++)
        if (*exponent < 10000)
            *exponent = 10 * *exponent + (*c - '0');
    *exponent *= negative ? -1 : 1;
    return !*c;
}

/* Both operands are exact in a 64-bit significand, so one operation rounds correctly (Clinger,
 * 1990). Rounding that again to a double is right too, unless it fell on a tie. */
static bool evaluate_short(const char *digits, int count, int exponent, double *value) {
    static const long double powers[] = {1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,
                                         1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
                                         1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L,
                                         1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};
    if (LDBL_MANT_DIG != 64 || count > 19 || abs(exponent) > 27)
        return false;
    uint64_t whole = 0;
    for (int i = 0; i < count; i++)
        whole = 10 * whole + (uint64_t)(digits[i] - '0');
    long double wide = exponent < 0 ? whole / powers[-exponent] : whole * powers[exponent];
    *value = (double)wide;
    long double mirrored = wide + (wide - *value);
    return wide == *value || mirrored != (double)mirrored;
}

/* digits x 10^exponent, correctly rounded. strtod sees no decimal mark, so no locale matters. */
static double evaluate(char *digits, int count, int exponent) {
    double value = 0;
    for (; count > 0 && digits[count - 1] == '0'; count--)
        exponent++;
    for (; count > 0 && *digits == '0'; count--)
        digits++;
    if (count == 0 || evaluate_short(digits, count, exponent, &value))
        return value;
    digits[count++] = 'e';
    digits[count++] = exponent < 0 ? '-' : '+';
    for (int unit = 100000; unit > 0; unit /= 10)
        digits[count++] = (char)('0' + abs(exponent) / unit % 10);
    digits[count] = '\0';
    return strtod(digits, NULL);
}

static bool parse(const char *c, numeral *n) {
    char digits[MOST_DIGITS + 16];
    int count = 0, exponent = 0;
    bool negative = take_sign(&c);
    *n = (numeral){0};
    while (is_digit(*c) && count < MOST_DIGITS)
        digits[count++] = *c++;
    const int before = count;
    if (*c == '.' || *c == ',')
        n->mark = *c++;
    while (is_digit(*c) && count < MOST_DIGITS)
        digits[count++] = *c++;
    if (count == 0 || (*c && !take_exponent(c, n->mark, &exponent)))
        return false;
    n->ambiguous = !*c && count - before == 3 && before >= 1 && before <= 3 && digits[0] != '0';
    n->value = evaluate(digits, count, exponent - (count - before));
    n->value = negative ? -n->value : n->value;
    return true;
}

bool is_numeral(const char *word) {
    numeral n;
    return parse(word, &n);
}

static bool parse_whole(const char *word, char decimal_mark, int64_t *value) {
    numeral n;
    if (!*word || !parse(word, &n) || (n.ambiguous && n.mark != decimal_mark) ||
        !(fabs(n.value) < 0x1p53) || n.value != floor(n.value))
        return false;
    *value = (int64_t)n.value;
    return true;
}

bool numeral_whole(const char *word, int64_t *value) {
    return parse_whole(word, 0, value);
}

bool numeral_whole_decimal(const char *word, int64_t *value) {
    return parse_whole(word, '.', value);
}

static const char *field_text(scanner *s, int64_t field, const char *what) {
    if (field < s->fields.count && *s->fields.items[field])
        return s->fields.items[field];
    fail_line(s, "%s is missing", what);
    return NULL;
}

static bool has_several_marks(const char *word) {
    const char *first = strpbrk(word, ".,' ");
    return is_digit(word[*word == '-']) && first && strpbrk(first + 1, ".,");
}

bool field_real(scanner *s, int64_t field, const char *what, double *value) {
    const char *word = field_text(s, field, what);
    numeral n;
    if (!word)
        return false;
    if (!parse(word, &n) || !isfinite(n.value))
        return fail_line(s, "%s must be a finite number%s, got '%.60s'", what,
                         has_several_marks(word) ? " without thousands separators" : "", word);
    if (n.mark) {
        int kind = n.mark == ',';
        if (s->mark_line[!kind])
            return fail_line(s,
                             "%s '%.60s' has a decimal %s, but line %d has a decimal %s; use one "
                             "of them, and no thousands separators",
                             what, word, kind ? "comma" : "point", s->mark_line[!kind],
                             kind ? "point" : "comma");
        if (!s->mark_line[kind])
            s->mark_line[kind] = s->line_number;
        s->mark_sure[kind] |= !n.ambiguous;
    }
    *value = n.value;
    return true;
}

bool field_whole(scanner *s, int64_t field, const char *what, int64_t *value) {
    const char *word = field_text(s, field, what);
    return word && (numeral_whole(word, value) ||
                    fail_line(s, "%s must be a whole number, got '%.60s'", what, word));
}

/* A number, or an expression of position and time, as text. */
#ifndef IO_EXPR_FORMULA_H
#define IO_EXPR_FORMULA_H

#include "base/arena.h"

enum { USES_X = 1, USES_Y = 2, USES_Z = 4, USES_SPACE = 7, USES_TIME = 8 };
/* The ends of a bond: x1, y1, z1, then x2, y2, z2. */
enum { USES_ENDS = 0x3f0, USES_END_Z = 0x240 };
enum { FORMULA_VARIABLES = 10 };
/* In the order of the bits above. */
extern const char *const formula_variable_names[FORMULA_VARIABLES];
enum { FORMULA_MAX_LENGTH = 4096 };

/* Zeroed, it is the number 0. */
typedef struct formula {
    const char *text; /* NULL for a constant. */
    double constant;
    unsigned uses;
    const place *at;
} formula;

/* Checks an expression in full. It may use only the allowed variables. */
bool formula_parse(const char *source, const place *at, unsigned allowed, formula *result,
                   failure *f);

/* Which variables a stretch of an expression names. */
unsigned formula_variables(const char *begin, const char *end);
/* The length of the name, number or single character that starts the text. */
size_t formula_token_length(const char *token);

/* Writes a formula as pattern(x, y, z) * amplitude(t) if it is plainly such a product, and says so
 * in separable. Without t, the amplitude is the constant 1. */
bool formula_separate(const formula *whole, arena *memory, formula *pattern, formula *amplitude,
                      bool *separable, failure *f);

#endif

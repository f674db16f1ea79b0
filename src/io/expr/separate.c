/* Sorts the factors of a product into those of space and those of time. */
#include "expr/formula.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { MAX_BRACKETS = 16 };

typedef struct factors {
    text space, time;
} factors;

/* Finds where the first factor ends; NULL if an operator that binds more loosely comes first. */
static const char *factor_end(const char *c, const char *end) {
    int depth = 0;
    bool after_operand = false;
    for (; c < end; c += formula_token_length(c)) {
        if (isspace((unsigned char)*c))
            continue;
        if (depth == 0 && (*c == '*' || *c == '/'))
            return c;
        if (depth == 0 && (strchr("<>=!&|?:", *c) || (after_operand && strchr("+-", *c))))
            return NULL;
        depth += (*c == '(') - (*c == ')');
        after_operand = !strchr("+-^", *c);
    }
    return end;
}

/* Narrows "-( ... )" to what is inside. The sign is a factor of its own. */
static bool open_brackets(const char **begin, const char **end, factors *out) {
    const char *c = *begin, *last = *end - 1;
    for (; c < last && (isspace((unsigned char)*c) || *c == '+' || *c == '-'); c++)
        if (*c == '-')
            text_append(&out->space, "*(-1)");
    while (last > c && isspace((unsigned char)*last))
        last--;
    if (*c != '(' || *last != ')')
        return false;
    int depth = 0;
    for (const char *inner = c; inner < last; inner++) {
        depth += (*inner == '(') - (*inner == ')');
        if (depth == 0)
            return false;
    }
    *begin = c + 1;
    *end = last;
    return true;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool sort_factors(const char *begin, const char *end, bool inverted, int depth,
                         factors *out) {
    for (bool divide = inverted; begin < end;) {
        const char *stop = factor_end(begin, end);
        if (!stop)
            return false;
        unsigned uses = formula_variables(begin, stop);
        if ((uses & USES_TIME) && (uses & USES_SPACE)) {
            const char *inner_end = stop;
            if (depth == MAX_BRACKETS || !open_brackets(&begin, &inner_end, out) ||
                !sort_factors(begin, inner_end, divide, depth + 1, out))
                return false;
        } else {
            text_append(uses & USES_TIME ? &out->time : &out->space, "%c(%.*s)", divide ? '/' : '*',
                        (int)(stop - begin), begin);
        }
        if (stop == end)
            break;
        divide = inverted != (*stop == '/');
        begin = stop + 1;
    }
    return true;
}

bool formula_separate(const formula *whole, arena *memory, formula *pattern, formula *amplitude,
                      bool *separable, failure *f) {
    const formula one = {.constant = 1, .at = whole->at};
    bool timed = whole->uses & USES_TIME;
    *separable = true;
    *pattern = timed ? one : *whole;
    *amplitude = timed ? *whole : one;
    if (!timed || !(whole->uses & USES_SPACE))
        return true;

    /* No character grows to more than five. */
    size_t length = strlen(whole->text), room = 5 * length + 8;
    char *buffer = arena_array(memory, 2, room, f);
    if (!buffer)
        return false;
    factors out = {text_over(buffer, room), text_over(buffer + room, room)};
    text_append(&out.space, "1");
    text_append(&out.time, "1");
    *separable = sort_factors(whole->text, whole->text + length, false, 0, &out) &&
                 out.space.length <= FORMULA_MAX_LENGTH && out.time.length <= FORMULA_MAX_LENGTH;
    *pattern = (formula){out.space.data, 0, whole->uses & USES_SPACE, whole->at};
    *amplitude = (formula){out.time.data, 0, USES_TIME, whole->at};
    return true;
}

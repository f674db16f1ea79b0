#include "document/access.h"

#include "base/number.h"
#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

const item *optional(const item *map, const char *key) {
    const item *value = item_entry(map, key);
    return value && value->kind != ITEM_NULL ? value : NULL;
}

bool require(const item *map, const char *key, const item **value, failure *f) {
    *value = optional(map, key);
    if (*value)
        return true;
    const item *empty = item_entry(map, key);
    return empty ? fail_input(f, &empty->at, "needs a value")
                 : fail_input(f, &map->at, "the key '%s' is missing", key);
}

bool one_of(const item *map, const char *const *keys, bool needed, const item **value, int *which,
            failure *f) {
    *value = NULL;
    for (int i = 0; keys[i]; i++) {
        const item *given = optional(map, keys[i]);
        if (!given)
            continue;
        if (*value) {
            bool later = given->at.index > (*value)->at.index;
            return fail_input(f, later ? &given->at : &(*value)->at,
                              "cannot be given together with '%s'; remove one, or set it to null",
                              later ? keys[*which] : keys[i]);
        }
        *value = given;
        *which = i;
    }
    if (*value || !needed)
        return true;
    char buffer[256];
    text names = text_over(buffer, sizeof buffer);
    text_append_names(&names, keys);
    return fail_input(f, &map->at, "needs one of %s", buffer);
}

const place *place_or(const item *value, const item *otherwise) {
    return value ? &value->at : &otherwise->at;
}

/* An item that no parser made has only its scalar. */
static const char *as_typed(const item *value) {
    return value->typed ? value->typed : value->scalar;
}

bool fail_expected(const item *value, const char *wanted, failure *f) {
    const place *at = &value->at;
    double number = 0;
    if (value->kind == ITEM_SCALAR) {
        const char *quote = number_parse(value->scalar, &number) ? "" : "'";
        return fail_input(f, at, "must be %s, got %s%.60s%s", wanted, quote, as_typed(value),
                          quote);
    }
    if (value->kind == ITEM_LIST)
        return fail_input(f, at, "must be %s, got a list of %" PRId64, wanted, value->count);
    return fail_input(f, at, "must be %s, got %s", wanted,
                      value->kind == ITEM_MAP ? "a mapping" : "nothing");
}

bool as_map(const item *value, const char *const *keys, failure *f) {
    if (!value)
        return true;
    if (value->kind != ITEM_MAP)
        return fail_expected(value, "a mapping of keys to values", f);
    for (const item *entry = value->first; entry; entry = entry->next) {
        if (keyword_index(keys, entry->at.key) < 0)
            return fail_unknown(f, &entry->at, "key", entry->at.key, keys);
        const item *first = item_entry(value, entry->at.key);
        if (first != entry && first->at.line > 0)
            return fail_input(f, &entry->at, "repeated key, first given on line %d",
                              first->at.line);
        if (first != entry)
            return fail_input(f, &entry->at, "repeated key");
    }
    return true;
}

bool as_list(const item *value, failure *f) {
    return !value || value->kind == ITEM_LIST || fail_expected(value, "a list", f);
}

bool as_axes(const item *value, int dimension, failure *f) {
    if (!value || (value->kind == ITEM_LIST && value->count == dimension))
        return true;
    /* YAML splits [0, min(t, 1)] at both commas. */
    for (const item *entry = value->first; entry; entry = entry->next)
        if (entry->kind == ITEM_SCALAR && strchr(entry->scalar, '(') && !strchr(entry->scalar, ')'))
            return fail_input(f, &entry->at, "an expression with a comma needs quotes in a list");
    return fail_expected(
        value, dimension == 2 ? "a list of 2, for x and y" : "a list of 3, for x, y and z", f);
}

bool as_number(const item *value, double *number, failure *f) {
    if (!value)
        return true;
    if (value->kind != ITEM_SCALAR || !number_parse(value->scalar, number))
        return fail_expected(value, "a number", f);
    return isfinite(*number) || fail_expected(value, "a finite number", f);
}

bool as_positive(const item *value, double *number, failure *f) {
    return !value ||
           (as_number(value, number, f) && (*number > 0 || fail_expected(value, "positive", f)));
}

bool as_integer(const item *value, int64_t least, int64_t *integer, failure *f) {
    if (!value)
        return true;
    double number = 0;
    if (value->kind != ITEM_SCALAR || !number_parse(value->scalar, &number) ||
        number != floor(number) || number < (double)least || number > 1e15) {
        char buffer[80];
        text wanted = text_over(buffer, sizeof buffer);
        text_append(&wanted, "a whole number from %" PRId64 " to 1e15", least);
        return fail_expected(value, buffer, f);
    }
    *integer = (int64_t)number;
    return true;
}

bool as_boolean(const item *value, bool *boolean, failure *f) {
    static const char *const names[] = {"false", "true", "no", "yes", "off", "on"};
    if (!value)
        return true;
    for (int i = 0; i < 6 && value->kind == ITEM_SCALAR; i++) {
        if (strcasecmp(value->scalar, names[i]) == 0) {
            *boolean = i % 2 == 1;
            return true;
        }
    }
    return fail_expected(value, "true or false", f);
}

bool as_text(const item *value, const char *wanted, const char **characters, failure *f) {
    if (!value)
        return true;
    if (value->kind != ITEM_SCALAR || !value->scalar[0])
        return fail_expected(value, wanted, f);
    *characters = as_typed(value);
    return true;
}

bool as_choice(const item *value, const char *const *names, int *index, failure *f) {
    if (!value)
        return true;
    if (value->kind != ITEM_SCALAR)
        return fail_expected(value, "a name", f);
    *index = (holds_names(value) ? name_index : keyword_index)(names, as_typed(value));
    return *index >= 0 || fail_unknown(f, &value->at, "value", as_typed(value), names);
}

bool as_point(const item *value, int dimension, double *point, failure *f) {
    if (!as_axes(value, dimension, f))
        return false;
    for (const item *entry = value ? value->first : NULL; entry; entry = entry->next)
        if (!as_number(entry, point++, f))
            return false;
    return true;
}

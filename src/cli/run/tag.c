/* The tag holds the sum of the sections' hashes and their sum weighted by section number, modulo a
 * prime. If one section changes, the ratio of the changes in the two sums is its number. */
#include "run/tag.h"

#include "base/number.h"
#include "document/access.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const uint64_t prime = 0x7fffffff, fnv_basis = 0xcbf29ce484222325, fnv_prime = 0x100000001b3;

/* The end may change. Files count by their content, and the library checks the criterion. */
static const char *const left_out[] = {"steps", "end", "file", "format", "sets", "criterion", NULL};

static void put_bytes(uint64_t *hash, const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        *hash = (*hash ^ (unsigned char)bytes[i]) * fnv_prime;
}

static void put_token(uint64_t *hash, const char *token) {
    put_bytes(hash, token, strlen(token) + 1);
}

static void put_keyword(uint64_t *hash, const char *keyword) {
    do
        put_bytes(hash, &(char){(char)tolower((unsigned char)*keyword)}, 1);
    while (*keyword++);
}

static void put_number(uint64_t *hash, double value) {
    char digits[NUMBER_ROOM + 1];
    *number_write(digits, value == 0 ? 0 : value) = '\0';
    put_token(hash, digits);
}

static void put_word(uint64_t *hash, const char *word, bool name) {
    double number = 0;
    bool truth = false;
    if (number_parse(word, &number))
        put_number(hash, number);
    else if (as_boolean(&(item){.kind = ITEM_SCALAR, .scalar = word, .at.source = ""}, &truth,
                        &(failure){0}))
        put_token(hash, truth ? "true" : "false");
    else if (name)
        put_token(hash, word);
    else
        put_keyword(hash, word);
}

static void put_scalar(uint64_t *hash, const char *scalar, bool name) {
    double number = 0;
    if (number_parse(scalar, &number) || strcasecmp(scalar, ".inf") == 0) {
        put_word(hash, scalar, false);
        return;
    }
    char word[FORMULA_MAX_LENGTH + 1];
    for (size_t length = 0; *scalar; scalar += length) {
        length = formula_token_length(scalar);
        length = length < sizeof word ? length : sizeof word - 1;
        memcpy(word, scalar, length);
        word[length] = '\0';
        if (!isspace((unsigned char)*word))
            put_word(hash, word, name);
    }
}

/* The entry that counts and whose key follows that of another, or comes first if that is NULL. */
static const item *next_entry(const item *map, const item *after) {
    const item *next = NULL;
    for (const item *e = map->first; e; e = e->next)
        if (e->kind != ITEM_NULL && keyword_index(left_out, e->at.key) < 0 &&
            (!after || strcasecmp(e->at.key, after->at.key) > 0) &&
            (!next || strcasecmp(e->at.key, next->at.key) < 0))
            next = e;
    return next;
}

// NOLINTNEXTLINE(misc-no-recursion): a document's depth is limited.
static void put_value(uint64_t *hash, const item *value) {
    if (value->kind == ITEM_SCALAR) {
        put_scalar(hash, value->scalar, holds_names(value));
    } else if (value->kind == ITEM_LIST) {
        put_token(hash, "[");
        for (const item *e = value->first; e; e = e->next)
            put_value(hash, e);
    } else if (value->kind == ITEM_MAP) {
        put_token(hash, "{");
        for (const item *e = next_entry(value, NULL); e; e = next_entry(value, e)) {
            put_keyword(hash, e->at.key);
            put_value(hash, e);
        }
    }
    put_token(hash, ";");
}

/* A sum, so that the order of the sets does not matter. */
static uint64_t hash_sets(const body *b) {
    uint64_t sum = 0;
    for (int64_t i = 0; i < b->set_count; i++) {
        uint64_t hash = fnv_basis;
        put_token(&hash, b->sets[i].name);
        for (int64_t k = 0; k < b->sets[i].count; k++)
            put_number(&hash, (double)b->sets[i].nodes[k]);
        sum = (sum + hash % prime) % prime;
    }
    return sum;
}

int64_t tag_of(const deck *d, const body *b) {
    uint64_t plain = 0, weighted = 0;
    for (uint64_t i = 0; section_names[i]; i++) {
        const item *section = optional(d->root, section_names[i]);
        if (!section || strcmp(section_names[i], "output") == 0)
            continue;
        uint64_t hash = fnv_basis;
        put_value(&hash, section);
        hash = hash % prime + (strcmp(section_names[i], "grid") == 0 ? hash_sets(b) : 0);
        plain = (plain + hash) % prime;
        weighted = (weighted + (i + 1) * hash) % prime;
    }
    return (int64_t)(1ULL << 62 | weighted << 31 | plain);
}

const char *tag_difference(int64_t first, int64_t second) {
    uint64_t a = (uint64_t)first, b = (uint64_t)second;
    uint64_t plain = ((a & prime) + prime - (b & prime)) % prime;
    uint64_t weighted = ((a >> 31 & prime) + prime - (b >> 31 & prime)) % prime;
    for (uint64_t i = 0; section_names[i] && plain != 0; i++)
        if ((i + 1) * plain % prime == weighted)
            return section_names[i];
    return NULL;
}

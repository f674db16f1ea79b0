/* JSON writes a character beyond U+FFFF as two \u escapes, which libyaml refuses. */
#include "document/document.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

enum { ESCAPE = 6, PAIR = 2 * ESCAPE, LONG_ESCAPE = 10 };

/* The value of \uXXXX, or 0. */
static unsigned long escaped(const char *c) {
    char digits[5] = {0};
    if (c[0] != '\\' || c[1] != 'u' || strnlen(c, ESCAPE) < ESCAPE)
        return 0;
    memcpy(digits, c + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtoul(digits, NULL, 16) : 0;
}

/* The character that a pair stands for, or 0. */
static unsigned long paired(const char *c) {
    unsigned long high = escaped(c) - 0xd800;
    unsigned long low = high < 0x400 ? escaped(c + ESCAPE) - 0xdc00 : 0x400;
    return low < 0x400 ? 0x10000 + (high << 10) + low : 0;
}

/* Takes a scalar with its quotes. Blanks after it make up the length, so later columns hold. */
static void rewrite_scalar(char *c, const char *end) {
    char *out = c;
    while (c < end) {
        unsigned long character = paired(c);
        if (character) {
            char escape[2 * PAIR];
            (void)snprintf(escape, sizeof escape, "\\U%08lx", character);
            memcpy(out, escape, LONG_ESCAPE);
            out += LONG_ESCAPE;
            c += PAIR;
        } else {
            for (int count = *c == '\\' ? 2 : 1; count > 0; count--)
                *out++ = *c++;
        }
    }
    memset(out, ' ', (size_t)(end - out));
}

/* libyaml counts characters, and these are never asked for out of order. */
static size_t byte_at(const char *yaml, size_t index, size_t *characters, size_t *bytes) {
    for (; *characters < index && yaml[*bytes]; ++*characters)
        while ((yaml[++*bytes] & 0xc0) == 0x80)
            continue;
    return *bytes;
}

/* Escapes count only between double quotes. To find those, libyaml scans a copy in which the pairs
 * are harmless. A fault of syntax is left for the parser to report. */
bool document_join_surrogates(char *yaml, failure *f) {
    char *copy = NULL;
    for (const char *c = yaml; (c = strchr(c, '\\')); c++) {
        if (!paired(c))
            continue;
        if (!copy && !(copy = strdup(yaml)))
            return fail_memory(f);
        copy[c - yaml + 2] = copy[c - yaml + ESCAPE + 2] = '1';
    }
    yaml_parser_t scanner;
    if (!copy || !yaml_parser_initialize(&scanner)) {
        bool needed = copy != NULL;
        free(copy);
        return !needed || fail_memory(f);
    }
    yaml_parser_set_input_string(&scanner, (const unsigned char *)copy, strlen(copy));
    size_t characters = 0, bytes = 0;
    yaml_token_t token;
    while (yaml_parser_scan(&scanner, &token) && token.type != YAML_NO_TOKEN) {
        if (token.type == YAML_SCALAR_TOKEN &&
            token.data.scalar.style == YAML_DOUBLE_QUOTED_SCALAR_STYLE) {
            size_t start = byte_at(copy, token.start_mark.index, &characters, &bytes);
            size_t end = byte_at(copy, token.end_mark.index, &characters, &bytes);
            if (end > start + 1 && yaml[start] == '"' && yaml[end - 1] == '"')
                rewrite_scalar(yaml + start, yaml + end);
        }
        yaml_token_delete(&token);
    }
    yaml_parser_delete(&scanner);
    free(copy);
    return true;
}

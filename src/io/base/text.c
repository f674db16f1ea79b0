#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

text text_over(char *buffer, size_t capacity) {
    buffer[0] = '\0';
    return (text){buffer, 0, capacity};
}

void text_append_list(text *t, const char *format, va_list arguments) {
    size_t room = t->capacity - t->length;
    int written = vsnprintf(t->data + t->length, room, format, arguments);
    if (written > 0)
        t->length += (size_t)written < room ? (size_t)written : room - 1;
}

void text_append(text *t, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_append_list(t, format, arguments);
    va_end(arguments);
}

int character_length(const char *characters) {
    const unsigned char *c = (const unsigned char *)characters;
    int length = *c < 0x80 ? 1 : *c < 0xc2 ? 0 : *c < 0xe0 ? 2 : *c < 0xf0 ? 3 : *c < 0xf5 ? 4 : 0;
    for (int i = 1; i < length; i++)
        if ((c[i] & 0xc0) != 0x80)
            return 0;
    /* Longer forms than need be, surrogates, and what lies beyond U+10FFFF. */
    bool barred = (*c == 0xe0 && c[1] < 0xa0) || (*c == 0xf0 && c[1] < 0x90) ||
                  (*c == 0xed && c[1] >= 0xa0) || (*c == 0xf4 && c[1] >= 0x90);
    return barred ? 0 : length;
}

int name_index(const char *const *names, const char *word) {
    for (int i = 0; names[i]; i++)
        if (strcmp(names[i], word) == 0)
            return i;
    return -1;
}

void text_append_names(text *t, const char *const *names) {
    for (int i = 0; names[i]; i++)
        text_append(t, "%s%s", i == 0 ? "" : names[i + 1] ? ", " : " or ", names[i]);
}

enum { LONGEST_NAME = 40 };

static int smaller(int a, int b) {
    return a < b ? a : b;
}

/* Edit distance with transpositions (Damerau), blind to letter case. */
static int distance(const char *a, const char *b) {
    int m = (int)strnlen(a, LONGEST_NAME), n = (int)strnlen(b, LONGEST_NAME);
    int d[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (int i = 0; i <= m; i++) {
        for (int j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            int differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            d[i][j] = smaller(d[i - 1][j - 1] + differ, smaller(d[i - 1][j], d[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = smaller(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[m][n];
}

static const char *nearest(const char *const *names, const char *word) {
    const char *best = NULL;
    int length = (int)strnlen(word, LONGEST_NAME), least = length / 3 + 2;
    for (int i = 0; names[i]; i++) {
        int d = distance(word, names[i]);
        if (length >= 4 && strstr(names[i], word))
            d = smaller(d, 2);
        if (d < least) {
            least = d;
            best = names[i];
        }
    }
    return best;
}

bool fail_unknown_among(failure *f, const place *at, const char *kind, const char *word,
                        const char *const *names) {
    const char *best = nearest(names, word);
    char buffer[512];
    text known = text_over(buffer, sizeof buffer);
    text_append_names(&known, names);
    if (best)
        return fail_input(f, at, "unknown %s '%.60s'; did you mean '%s'? Expected %s", kind, word,
                          best, buffer);
    return fail_input(f, at, "unknown %s '%.60s'; expected %s", kind, word, buffer);
}

bool fail_unknown(failure *f, const place *at, const char *kind, const char *word,
                  const char *const *names) {
    const char *best = nearest(names, word);
    if (best)
        return fail_input(f, at, "unknown %s '%.60s'; did you mean '%s'?", kind, word, best);
    return fail_unknown_among(f, at, kind, word, names);
}

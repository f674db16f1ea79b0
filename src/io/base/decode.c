#include "base/decode.h"

#include <iconv.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { GROWTH = 3 }; /* The most bytes of UTF-8 that one byte can become. */

bool decoded_copy(decoded *d, const void *bytes, size_t size, failure *f) {
    *d = (decoded){.data = malloc(size + 1), .size = size};
    if (!d->data)
        return fail_memory(f);
    memcpy(d->data, bytes, size);
    d->data[size] = '\0';
    return true;
}

static bool starts_with(const decoded *d, const char *mark, size_t length) {
    return d->size >= length && memcmp(d->data, mark, length) == 0;
}

/* From the byte-order mark, or from where an ASCII character's zero bytes fall. */
static const char *wide_encoding(const decoded *d) {
    if (starts_with(d, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (starts_with(d, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    const char *c = d->data;
    if (starts_with(d, "\xff\xfe", 2) || (d->size >= 4 && c[0] && !c[1] && c[2] && !c[3]))
        return "UTF-16LE";
    if (starts_with(d, "\xfe\xff", 2) || (d->size >= 4 && !c[0] && c[1] && !c[2] && c[3]))
        return "UTF-16BE";
    return NULL;
}

static place place_after(const char *source, const char *start, const char *end) {
    place at = {.source = source, .line = 1, .column = 1};
    for (const char *c = start; c < end && at.line < INT_MAX && at.column < INT_MAX; c++) {
        bool breaks = *c == '\n' || (*c == '\r' && (c + 1 == end || c[1] != '\n'));
        at.line += breaks;
        at.column = breaks ? 1 : at.column + 1;
    }
    return at;
}

static bool is_open(iconv_t converter) {
    return (intptr_t)converter != -1;
}

/* Converts until the end or the first fault. With a fallback, a byte at fault is taken from that
 * code page instead, or becomes U+FFFD, and the rest goes on. Returns the number of bytes left. */
static size_t transcode(decoded *d, iconv_t first, const iconv_t *fallback, char **out) {
    char *in = d->data;
    size_t left = d->size, room = GROWTH * d->size;
    while (iconv(first, &in, &left, out, &room) == (size_t)-1 && fallback) {
        char *byte = in++;
        size_t one = 1;
        left--;
        d->legacy = true;
        if (iconv(*fallback, &byte, &one, out, &room) == (size_t)-1) {
            *out = stpcpy(*out, "\xef\xbf\xbd");
            room -= GROWTH;
        }
    }
    return left;
}

static bool convert(decoded *d, const char *encoding, const char *source, failure *f) {
    iconv_t first = iconv_open("UTF-8", encoding), legacy = iconv_open("UTF-8", "WINDOWS-1252");
    bool lenient = is_open(legacy) && strcmp(encoding, "UTF-8") == 0;
    char *result = malloc(GROWTH * d->size + 1), *out = result;
    size_t left =
        result && is_open(first) ? transcode(d, first, lenient ? &legacy : NULL, &out) : 1;
    if (is_open(first))
        iconv_close(first);
    if (is_open(legacy))
        iconv_close(legacy);
    if (!result)
        return fail_memory(f);
    *out = '\0';
    free(d->data);
    d->data = result;
    d->size = (size_t)(out - result);
    if (left == 0)
        return true;
    place at = place_after(source, result, out);
    return fail_input(f, &at,
                      is_open(first) ? "this %s text is damaged or cut short"
                                     : "this system cannot decode %s; save the file as UTF-8",
                      encoding);
}

static bool is_ascii(const decoded *d) {
    uint64_t bits = 0, word = 0;
    for (size_t i = 0; i < d->size; i += sizeof word) {
        if (d->size - i >= sizeof word)
            memcpy(&word, d->data + i, sizeof word);
        else
            memcpy(&word, d->data + i, d->size - i);
        bits |= word;
    }
    return !(bits & 0x8080808080808080U);
}

/* Also drops the byte-order marks that joined files leave at the start of a line. */
static void unify_line_ends(decoded *d) {
    char *out = d->data;
    for (const char *c = d->data; *c;) {
        if ((out == d->data || out[-1] == '\n') && strncmp(c, "\xef\xbb\xbf", 3) == 0) {
            c += 3;
            continue;
        }
        size_t run = strcspn(c, "\r\n");
        memmove(out, c, run);
        out += run;
        c += run;
        if (*c) {
            c += strncmp(c, "\r\r\n", 3) == 0 ? 3 : strncmp(c, "\r\n", 2) == 0 ? 2 : 1;
            *out++ = '\n';
        }
    }
    if (out > d->data && out[-1] == '\x1a') /* The end-of-file mark of DOS. */
        out--;
    *out = '\0';
    d->size = (size_t)(out - d->data);
}

bool decode_text(decoded *d, const char *source, failure *f) {
    place at = {.source = source};
    if (starts_with(d, "\x1f\x8b", 2))
        return fail_input(f, &at, "this file is compressed; unpack it with gunzip");
    if (starts_with(d, "PK\3\4", 4) || starts_with(d, "\xd0\xcf\x11\xe0", 4))
        return fail_input(f, &at,
                          "this is an office file or an archive; save it as plain text or CSV");
    const char *wide = wide_encoding(d);
    if ((wide || !is_ascii(d)) && !convert(d, wide ? wide : "UTF-8", source, f))
        return false;
    if (strlen(d->data) < d->size) {
        at = place_after(source, d->data, d->data + strlen(d->data));
        return fail_input(f, &at, "a NUL character: this is a binary file, or damaged text");
    }
    unify_line_ends(d);
    return true;
}

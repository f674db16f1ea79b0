#include "mesh/decode.h"

#include <iconv.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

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

/* Text that is not in this encoding moves stop to its fault, and records no failure. */
static bool convert(decoded *d, const char *encoding, size_t growth, place *stop, failure *f) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return fail_input(f, stop, "this system cannot decode %s; save the file as UTF-8",
                          encoding);
    size_t left = d->size, room = growth * d->size;
    char *in = d->data, *result = malloc(room + 1), *out = result;
    bool ok = result && iconv(converter, &in, &left, &out, &room) != (size_t)-1;
    iconv_close(converter);
    if (!result)
        return fail_memory(f);
    if (!ok) {
        *stop = place_after(stop->source, result, out);
        free(result);
        return false;
    }
    *out = '\0';
    free(d->data);
    d->data = result;
    d->size = (size_t)(out - result);
    return true;
}

static bool is_ascii(const decoded *d) {
    unsigned char bits = 0;
    for (size_t i = 0; i < d->size; i++)
        bits |= (unsigned char)d->data[i];
    return bits < 0x80;
}

static bool to_utf8(decoded *d, const char *source, failure *f) {
    place at = {.source = source};
    const char *wide = wide_encoding(d);
    if (wide)
        return convert(d, wide, 2, &at, f) ||
               fail_input(f, &at, "this %s text is damaged or cut short", wide);
    const char *zero = memchr(d->data, '\0', d->size);
    if (zero) {
        at = place_after(source, d->data, zero);
        return fail_input(f, &at, "a NUL character: this is a binary file, or damaged text");
    }
    if (is_ascii(d) || convert(d, "UTF-8", 1, &at, f))
        return true;
    if (f->exit_status != EXIT_DONE)
        return false;
    d->legacy = true;
    return (!starts_with(d, "\xef\xbb\xbf", 3) && convert(d, "WINDOWS-1252", 3, &at, f)) ||
           fail_input(f, &at, "unknown text encoding; save the file as UTF-8");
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
        return fail_input(f, &at, "this is a workbook or an archive; save the table as CSV");
    if (!to_utf8(d, source, f))
        return false;
    if (strlen(d->data) < d->size) {
        at = place_after(source, d->data, d->data + strlen(d->data));
        return fail_input(f, &at, "a NUL character: this is a binary file, or damaged text");
    }
    unify_line_ends(d);
    return true;
}

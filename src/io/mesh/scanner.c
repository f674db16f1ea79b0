#include "mesh/scanner.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* Only regular files have an end that is known, and never block. */
static bool load(decoded *d, const mesh_source *source, failure *f) {
    struct stat status;
    bool exists = stat(source->path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode))
        return fail_unreadable(f, source->at, "cannot read '%.400s': not a regular file",
                               source->path);
    FILE *file = exists ? fopen(source->path, "rb") : NULL;
    if (!file)
        return fail_unreadable(f, source->at, "cannot read '%.400s': %s", source->path,
                               strerror(errno));
    d->data = malloc((size_t)status.st_size + 1);
    d->size = d->data ? fread(d->data, 1, (size_t)status.st_size, file) : 0;
    (void)fclose(file);
    if (!d->data)
        return fail_memory(f);
    d->data[d->size] = '\0';
    return d->size == (size_t)status.st_size ||
           fail_unreadable(f, source->at, "cannot read '%.400s' to its end", source->path);
}

bool scanner_open(scanner *s, const mesh_source *source, failure *f) {
    *s = (scanner){.path = source->path, .f = f};
    return source->bytes ? decoded_copy(&s->content, source->bytes, source->size, f)
                         : load(&s->content, source, f);
}

void scanner_close(scanner *s) {
    free(s->content.data);
    free(s->scratch);
    free(s->fields.items);
    *s = (scanner){0};
}

void scanner_rewind(scanner *s) {
    s->offset = 0;
    s->line_number = 0;
}

/* The length of the blank at c, which may be a no-break space, or 0. */
static size_t blank_length(const char *c, const char *end) {
    if (c >= end)
        return 0;
    if (*c == ' ' || *c == '\t' || *c == '\r' || *c == '\f')
        return 1;
    return *c == '\xc2' && c + 1 < end && c[1] == '\xa0' ? 2 : 0;
}

static const char *skip_blanks(const char *c, const char *end, char separator) {
    for (size_t n; (n = blank_length(c, end)) && (*c != separator || separator == ' ');)
        c += n;
    return c;
}

/* Ends the present line at the next line break. */
static bool take_line(scanner *s) {
    const char *start = s->content.data + s->offset;
    const char *end = memchr(start, '\n', s->content.size - s->offset);
    end = end ? end : s->content.data + s->content.size;
    s->line_length = (size_t)(end - s->line);
    s->offset = (size_t)(end - s->content.data) + (*end == '\n');
    s->line_number += s->line_number < INT_MAX;
    return s->line_length <= SCANNER_LONGEST_LINE ||
           fail_line(s, "a line may have at most %d bytes", SCANNER_LONGEST_LINE);
}

bool scanner_next(scanner *s) {
    s->fields.count = 0;
    while (scanner_ok(s) && s->offset < s->content.size) {
        s->line = s->content.data + s->offset;
        if (!take_line(s))
            break;
        const char *end = s->line + s->line_length;
        if (skip_blanks(s->line, end, ' ') < end)
            return true;
    }
    s->line = "";
    s->line_length = 0;
    return false;
}

bool scanner_starts(const scanner *s, const char *prefix) {
    const char *end = s->line + s->line_length, *c = skip_blanks(s->line, end, ' ');
    size_t length = strlen(prefix);
    return (size_t)(end - c) >= length && strncasecmp(c, prefix, length) == 0;
}

void scanner_cut(scanner *s, char comment) {
    const char *mark = memchr(s->line, comment, s->line_length);
    if (mark)
        s->line_length = (size_t)(mark - s->line);
}

static const char *closing_quote(const char *opening, const char *end) {
    for (const char *c = opening + 1; c < end; c++)
        if (*c == '"' && (++c == end || *c != '"'))
            return c - 1;
    return NULL;
}

/* Copies one field to *out and returns its end. A quote opens at the start, or after '='. */
static const char *copy_field(const char *c, const char *end, char separator, char **out) {
    char *to = *out;
    /* Most fields need none of the care below. */
    while (c < end && (signed char)*c > '"' && *c != separator && *c != '=')
        *to++ = *c++;
    char *kept = to;
    bool may_quote = to == *out;
    while (c < end && *c != separator) {
        size_t blank = (signed char)*c > ' ' ? 0 : blank_length(c, end);
        const char *close = *c == '"' && may_quote ? closing_quote(c, end) : NULL;
        if (blank && separator == ' ')
            break;
        if (blank) {
            *to++ = ' ';
            c += blank;
        } else if (close) {
            for (c = skip_blanks(c + 1, close, ' '); c < close; c += 1 + (*c == '"'))
                if ((*to++ = (char)(*c == '\n' || *c == '\t' ? ' ' : *c)) != ' ')
                    kept = to;
            c = close + 1;
            may_quote = false;
        } else {
            may_quote = *c == '=';
            *to++ = *c++;
            kept = to;
        }
    }
    *kept = '\0';
    *out = kept + 1;
    return c;
}

bool scanner_split(scanner *s, char separator) {
    s->fields.count = 0;
    if (s->line_length >= s->scratch_size) {
        free(s->scratch);
        s->scratch = malloc(2 * s->line_length + 1);
        s->scratch_size = s->scratch ? 2 * s->line_length + 1 : 0;
    }
    if (!s->scratch)
        return fail_memory(s->f);
    const char *c = s->line, *end = c + s->line_length;
    char *out = s->scratch;
    bool open_ended = false;
    while ((c = skip_blanks(c, end, separator)) < end) {
        if (!list_push(s->fields, s->f, out))
            return false;
        c = copy_field(c, end, separator, &out);
        open_ended = c < end && *c == separator;
        c += open_ended;
    }
    s->written_fields = s->fields.count + (open_ended && separator != ' ');
    while (s->fields.count > 0 && !*s->fields.items[s->fields.count - 1])
        s->fields.count--;
    return true;
}

bool scanner_join_quoted(scanner *s, char separator) {
    const char *c = s->line;
    while ((c = memchr(c, '"', s->line_length - (size_t)(c - s->line)))) {
        if (c > s->line && c[-1] != separator) {
            c++;
            continue;
        }
        const char *last = s->content.data + s->content.size, *close = closing_quote(c, last);
        bool spans = !close || close >= s->line + s->line_length;
        if (!close || (spans && close + 1 < last && close[1] != separator && close[1] != '\n'))
            return fail_line(s, "a quote opens here and never closes");
        while (close >= s->line + s->line_length)
            if (!take_line(s))
                return false;
        c = close + 1;
    }
    return true;
}

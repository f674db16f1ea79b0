/* Builds the tree from libyaml's events. document_add() bounds the recursion and the size. */
#include "document/document.h"

#include "base/decode.h"
#include "base/number.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <yaml.h>

typedef struct parser {
    yaml_parser_t yaml;
    yaml_event_t event;
    document *doc;
    const item *target;
    const char *input;
    bool has_lines;
    bool guessed_encoding; /* Until a warning has said so. */
    struct {
        const char *name;
        const item *value;
    } anchors[DOCUMENT_MAX_ANCHORS];
    int anchor_count;
    failure *f;
} parser;

static place place_of(const parser *p, yaml_mark_t mark) {
    place at = {.source = p->target->at.source};
    if (p->has_lines) {
        at.line = (int)mark.line + 1;
        at.column = (int)mark.column + 1;
    }
    return at;
}

static bool fail_at_mark(const parser *p, yaml_mark_t mark, const char *message) {
    place at = p->has_lines ? place_of(p, mark) : p->target->at;
    return fail_input(p->f, &at, "%s", message);
}

static bool fail_here(const parser *p, const char *message) {
    return fail_at_mark(p, p->event.start_mark, message);
}

static bool starts_line_with_tab(const char *c, yaml_mark_t mark) {
    for (size_t line = 0; *c && line < mark.line; c++)
        line += *c == '\n';
    return c[strspn(c, " ")] == '\t';
}

static bool fail_syntax(const parser *p) {
    const yaml_parser_t *y = &p->yaml;
    if (y->error == YAML_MEMORY_ERROR || !y->problem)
        return fail_memory(p->f);
    char buffer[400];
    text message = text_over(buffer, sizeof buffer);
    text_append(&message, "invalid YAML: %s", y->problem);
    yaml_mark_t mark = y->problem_mark;
    if (y->error == YAML_READER_ERROR) {
        /* The decoder reports only a byte offset. */
        mark = (yaml_mark_t){0};
        for (size_t i = 0; i < y->problem_offset; i++) {
            mark.line += p->input[i] == '\n';
            mark.column = p->input[i] == '\n' ? 0 : mark.column + 1;
        }
        text_append(&message, "; save the deck as UTF-8 text");
    } else if (strstr(y->problem, "tab character") || starts_line_with_tab(p->input, mark)) {
        text_append(&message, "; indent with spaces, since YAML forbids tabs there");
    } else if (strstr(y->problem, "mapping values")) {
        text_append(&message, "; check the indentation, and quote an expression with a colon");
    } else if (y->context && p->has_lines) {
        text_append(&message, ", %s from line %zu", y->context, y->context_mark.line + 1);
    }
    return fail_at_mark(p, mark, buffer);
}

static bool advance(parser *p) {
    yaml_event_delete(&p->event);
    return yaml_parser_parse(&p->yaml, &p->event) || fail_syntax(p);
}

static char *scalar_text(parser *p) {
    const char *value = (const char *)p->event.data.scalar.value;
    size_t length = p->event.data.scalar.length;
    if (memchr(value, '\0', length)) {
        fail_here(p, "text may not hold a NUL character");
        return NULL;
    }
    for (size_t i = 0; p->guessed_encoding && i < length; i++) {
        if ((unsigned char)value[i] >= 0x80) {
            place at = place_of(p, p->event.start_mark);
            warn_at(&at, "the deck is not UTF-8, so '%.60s' was read as Windows-1252", value);
            p->guessed_encoding = false;
        }
    }
    return arena_string(&p->doc->memory, value, length, p->f);
}

/* Turns 1.5D3 and 2d-3 into numbers. With neither a point nor a sign, 2d3 may well be a name. */
static const char *respell_fortran_exponent(parser *p, const char *word) {
    size_t letter = strspn(word, "0123456789.+-");
    if ((word[letter] != 'd' && word[letter] != 'D') || !strpbrk(word, ".+-"))
        return word;
    char *respelled = arena_string(&p->doc->memory, word, strlen(word), p->f);
    double value = 0;
    if (!respelled)
        return NULL;
    respelled[letter] = 'e';
    return number_parse(respelled, &value) ? respelled : word;
}

static bool read_scalar(parser *p, item *target) {
    static const char *const nulls[] = {"", "~", "null", "Null", "NULL", NULL};
    const char *tag = (const char *)p->event.data.scalar.tag;
    if (tag && !strstr(tag, "tag:yaml.org,2002:"))
        return fail_here(p, "tags are not supported; quote a value that starts with '!'");
    const char *word = scalar_text(p);
    if (!word)
        return false;
    bool plain = p->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    target->typed = word;
    target->scalar = plain ? respell_fortran_exponent(p, word) : word;
    if (!target->scalar)
        return false;
    target->kind = plain && name_index(nulls, target->scalar) >= 0 ? ITEM_NULL : ITEM_SCALAR;
    return true;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool copy_value(parser *p, item *target, const item *original) {
    target->kind = original->kind;
    target->scalar = original->scalar;
    target->typed = original->typed;
    p->doc->aliased_bytes += original->scalar ? (int64_t)strlen(original->scalar) : 0;
    p->doc->aliased_bytes += original->at.key ? (int64_t)strlen(original->at.key) : 0;
    if (p->doc->aliased_bytes > DOCUMENT_MAX_BYTES) {
        place at = place_of(p, p->event.start_mark);
        return fail_input(p->f, &at, "aliases may repeat at most %d MiB of text",
                          DOCUMENT_MAX_BYTES >> 20);
    }
    for (const item *entry = original->first; entry; entry = entry->next) {
        item *copy = document_add(p->doc, target, entry->at, p->f);
        if (!copy || !copy_value(p, copy, entry))
            return false;
    }
    return true;
}

static bool read_alias(parser *p, item *target) {
    for (int i = p->anchor_count - 1; i >= 0; i--)
        if (strcmp(p->anchors[i].name, (const char *)p->event.data.alias.anchor) == 0)
            return copy_value(p, target, p->anchors[i].value);
    return fail_here(p, "this alias has no complete anchor before it");
}

static bool read_value(parser *p, item *target);

// NOLINTNEXTLINE(misc-no-recursion)
static bool read_entries(parser *p, item *target, item_kind kind) {
    target->kind = kind;
    while (advance(p)) {
        if (p->event.type == YAML_SEQUENCE_END_EVENT || p->event.type == YAML_MAPPING_END_EVENT)
            return true;
        place at = place_of(p, p->event.start_mark);
        if (kind == ITEM_MAP) {
            if (p->event.type != YAML_SCALAR_EVENT)
                return fail_here(p, "a key must be a plain name");
            at.key = scalar_text(p);
            if (!at.key || !advance(p))
                return false;
        }
        item *entry = document_add(p->doc, target, at, p->f);
        if (!entry || !read_value(p, entry))
            return false;
    }
    return false;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool read_value(parser *p, item *target) {
    yaml_event_type_t type = p->event.type;
    if (type == YAML_ALIAS_EVENT)
        return read_alias(p, target);
    const char *anchor =
        (const char *)(type == YAML_SCALAR_EVENT           ? p->event.data.scalar.anchor
                       : type == YAML_SEQUENCE_START_EVENT ? p->event.data.sequence_start.anchor
                                                           : p->event.data.mapping_start.anchor);
    const char *name = anchor ? arena_string(&p->doc->memory, anchor, strlen(anchor), p->f) : NULL;
    if (anchor && !name)
        return false;
    item_kind kind = type == YAML_SEQUENCE_START_EVENT ? ITEM_LIST : ITEM_MAP;
    if (!(type == YAML_SCALAR_EVENT ? read_scalar(p, target) : read_entries(p, target, kind)))
        return false;
    /* An anchor counts only once its value is complete, so nothing can contain itself. */
    if (name) {
        if (p->anchor_count == DOCUMENT_MAX_ANCHORS)
            return fail_input(p->f, &target->at, "a deck may have at most %d anchors",
                              DOCUMENT_MAX_ANCHORS);
        p->anchors[p->anchor_count].name = name;
        p->anchors[p->anchor_count++].value = target;
    }
    return true;
}

/* Moves past the present event and the structural one after it. */
static bool advance_twice(parser *p) {
    bool moved = advance(p);
    return moved && advance(p);
}

static bool read_stream(parser *p, item *target) {
    if (!advance_twice(p))
        return false;
    if (p->event.type == YAML_STREAM_END_EVENT)
        return true;
    if (!advance(p) || !read_value(p, target) || !advance_twice(p))
        return false;
    return p->event.type == YAML_STREAM_END_EVENT ||
           fail_here(p, "a second YAML document starts here; a deck is one document");
}

/* Text pasted from a web page is often indented with these, which YAML takes for letters. */
static void replace_no_break_spaces(decoded *d) {
    char *out = d->data;
    for (const char *c = d->data; *c; c++) {
        bool no_break = c[0] == '\xc2' && c[1] == '\xa0';
        c += no_break;
        *out++ = (char)(no_break ? ' ' : *c);
    }
    *out = '\0';
    d->size = (size_t)(out - d->data);
}

static bool parse_text(parser *p, item *target, decoded *input) {
    replace_no_break_spaces(input);
    if (!document_join_surrogates(input->data, p->f))
        return false;
    p->input = input->data;
    p->guessed_encoding = input->legacy;
    if (!yaml_parser_initialize(&p->yaml))
        return fail_memory(p->f);
    yaml_parser_set_input_string(&p->yaml, (const unsigned char *)input->data, input->size);
    bool ok = read_stream(p, target);
    yaml_event_delete(&p->event);
    yaml_parser_delete(&p->yaml);
    return ok;
}

bool document_parse_into(document *doc, item *target, const char *yaml, size_t length,
                         bool has_lines, failure *f) {
    parser p = {.doc = doc, .target = target, .has_lines = has_lines, .f = f};
    decoded input = {0};
    bool ok = decoded_copy(&input, yaml, length, f) &&
              (!has_lines || decode_text(&input, target->at.source, f)) &&
              parse_text(&p, target, &input);
    free(input.data);
    return ok;
}

#include "mesh/abaqus_lines.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

void abaqus_normalise(char *out, size_t room, const char *word) {
    for (; *word && *word != '=' && room > 1; word++) {
        if (*word != ' ' && *word != '*') {
            *out++ = (char)toupper((unsigned char)*word);
            room--;
        }
    }
    *out = '\0';
}

const char *abaqus_parameter(const abaqus_keyword *keyword, const char *name) {
    for (int i = 0; i < keyword->parameter_count; i++)
        if (strcmp(keyword->parameters[i].name, name) == 0)
            return keyword->parameters[i].value;
    return NULL;
}

bool abaqus_continues(const abaqus_lines *in) {
    size_t length = in->s->line_length;
    while (length > 0 && isspace((unsigned char)in->s->line[length - 1]))
        length--;
    return length > 0 && in->s->line[length - 1] == ',';
}

static bool add_parameters(scanner *s, abaqus_keyword *keyword, int64_t first) {
    for (int64_t i = first; i < s->fields.count; i++) {
        const char *field = s->fields.items[i], *value = field + strcspn(field, "=");
        value += strspn(value, "= ");
        if (keyword->parameter_count == MOST_PARAMETERS || strlen(value) > LONGEST_SET_NAME)
            return fail_line(s, "a keyword may have at most %d parameters of %d bytes each",
                             MOST_PARAMETERS, LONGEST_SET_NAME);
        int k = keyword->parameter_count++;
        abaqus_normalise(keyword->parameters[k].name, sizeof keyword->parameters[k].name, field);
        stpcpy(keyword->parameters[k].value, value);
    }
    return true;
}

static bool starts_with_flag(const scanner *s) {
    char word[16];
    abaqus_normalise(word, sizeof word, s->fields.count > 0 ? s->fields.items[0] : "");
    return abaqus_shortens(word, "GENERATE") || abaqus_shortens(word, "INTERNAL") ||
           abaqus_shortens(word, "UNSORTED");
}

/* Some writers end a keyword line with a comma and go on with data, so look before joining. */
static bool take_continuation(abaqus_lines *in) {
    scanner *s = in->s;
    size_t offset = s->offset;
    int line_number = s->line_number;
    if (!abaqus_continues(in))
        return false;
    while (scanner_next(s) && scanner_starts(s, "**"))
        continue;
    if (!scanner_starts(s, "*") && scanner_split(s, ',') &&
        (memchr(s->line, '=', s->line_length) || starts_with_flag(s)))
        return true;
    s->offset = offset;
    s->line_number = line_number;
    return false;
}

static bool read_keyword(abaqus_lines *in, abaqus_keyword *keyword) {
    scanner *s = in->s;
    keyword->at = scanner_place(s);
    keyword->parameter_count = 0;
    abaqus_normalise(keyword->name, sizeof keyword->name, s->fields.items[0]);
    bool ok = add_parameters(s, keyword, 1);
    while (ok && take_continuation(in))
        ok = add_parameters(s, keyword, 0);
    return scanner_ok(s) && abaqus_spell_out(keyword, in->c);
}

/* Abaqus looks in the job's directory, which is taken to be that of the first file. */
bool abaqus_include(abaqus_lines *in, const abaqus_keyword *keyword) {
    failure *f = in->c->f;
    const char *name = abaqus_parameter(keyword, "INPUT"), *slash = strrchr(in->top->path, '/');
    if (!name || !*name)
        return fail_input(f, &keyword->at, "*%s needs INPUT=FILE", keyword->name);
    if (in->c->request->source.bytes)
        return fail_input(f, &keyword->at, "a mesh held in memory cannot include a file");
    if (in->depth == DEEPEST_INCLUDE || ++in->include_count > MOST_INCLUDES)
        return fail_input(f, &keyword->at,
                          "at most %d files may be included, %d deep; does one include itself?",
                          MOST_INCLUDES, DEEPEST_INCLUDE);
    size_t folder = slash && *name != '/' ? (size_t)(slash + 1 - in->top->path) : 0;
    char *path = arena_array(&in->c->result->memory, folder + strlen(name) + 1, 1, f);
    if (!path)
        return false;
    memcpy(path, in->top->path, folder);
    for (char *out = path + folder; *name; name++)
        *out++ = (char)(*name == '\\' ? '/' : *name);
    in->s = &in->included[in->depth++];
    if (!scanner_open(in->s, &(mesh_source){.path = path, .at = &keyword->at}, f) ||
        !decode_text(&in->s->content, path, f))
        return false;
    in->bytes += (int64_t)in->s->content.size;
    in->top->content.legacy |= in->s->content.legacy;
    return true;
}

static void leave_file(abaqus_lines *in) {
    scanner_close(&in->included[--in->depth]);
    in->s = in->depth ? &in->included[in->depth - 1] : in->top;
}

bool abaqus_data(abaqus_lines *in) {
    while (!in->pending && scanner_ok(in->top)) {
        if (!scanner_next(in->s)) {
            if (in->depth == 0)
                break;
            leave_file(in);
        } else if (!scanner_starts(in->s, "**") && scanner_split(in->s, ',') &&
                   in->s->fields.count > 0) {
            if (!scanner_starts(in->s, "*"))
                return true;
            if (read_keyword(in, &in->next))
                in->pending = strcmp(in->next.name, "INCLUDE") || !abaqus_include(in, &in->next);
        }
    }
    return false;
}

bool abaqus_next_keyword(abaqus_lines *in, abaqus_keyword *keyword) {
    while (abaqus_data(in))
        continue;
    if (!in->pending || !scanner_ok(in->top))
        return false;
    *keyword = in->next;
    in->pending = false;
    return true;
}

void abaqus_lines_close(abaqus_lines *in) {
    while (in->depth > 0)
        leave_file(in);
}

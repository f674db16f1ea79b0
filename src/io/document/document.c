#include "document/document.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

item *document_add(document *doc, item *parent, place at, failure *f) {
    if (++doc->values > DOCUMENT_MAX_VALUES) {
        place position = {.source = at.source, .line = at.line, .column = at.column};
        fail_input(f, &position, "the deck holds more than %d values, with aliases expanded",
                   DOCUMENT_MAX_VALUES);
        return NULL;
    }
    int depth = 0;
    for (const place *p = parent ? &parent->at : NULL; p; p = p->parent)
        depth++;
    if (depth > DOCUMENT_MAX_DEPTH) {
        place position = {.source = at.source, .line = at.line, .column = at.column};
        fail_input(f, &position, "values are nested more than %d deep", DOCUMENT_MAX_DEPTH);
        return NULL;
    }
    item *entry = arena_array(&doc->memory, 1, sizeof *entry, f);
    if (!entry)
        return NULL;
    entry->at = at;
    if (parent) {
        entry->at.parent = &parent->at;
        entry->at.index = parent->count++;
        *(parent->last ? &parent->last->next : &parent->first) = entry;
        parent->last = entry;
    }
    return entry;
}

int keyword_index(const char *const *keywords, const char *word) {
    for (int i = 0; keywords[i]; i++)
        if (strcasecmp(keywords[i], word) == 0)
            return i;
    return -1;
}

bool holds_names(const item *value) {
    static const char *const keys[] = {"name", "set", "sets", "between", NULL};
    const place *at = value->at.key || !value->at.parent ? &value->at : value->at.parent;
    return at->key && keyword_index(keys, at->key) >= 0;
}

item *item_entry(const item *map, const char *key) {
    if (!map || map->kind != ITEM_MAP)
        return NULL;
    int (*compare)(const char *, const char *) = holds_names(map) ? strcmp : strcasecmp;
    for (item *entry = map->first; entry; entry = entry->next)
        if (compare(entry->at.key, key) == 0)
            return entry;
    return NULL;
}

bool document_read_text(document *doc, const char *source, const char *yaml, size_t length,
                        failure *f) {
    place whole = {.source = source};
    if (length > DOCUMENT_MAX_BYTES)
        return fail_input(f, &whole, "a deck may be at most %d MiB", DOCUMENT_MAX_BYTES >> 20);
    doc->root = document_add(doc, NULL, (place){.source = source, .line = 1, .column = 1}, f);
    return doc->root && document_parse_into(doc, doc->root, yaml, length, true, f);
}

bool document_read_file(document *doc, const char *path, failure *f) {
    place whole = {.source = path};
    FILE *file = fopen(path, "rb");
    if (!file)
        return fail_unreadable(f, &whole, "cannot read the deck: %s", strerror(errno));
    /* Only the pages that are filled cost memory, and a pipe has no size to ask for. */
    char *yaml = malloc(DOCUMENT_MAX_BYTES + 1);
    size_t length = yaml ? fread(yaml, 1, DOCUMENT_MAX_BYTES + 1, file) : 0;
    bool ok = false;
    if (!yaml)
        fail_memory(f);
    else if (ferror(file))
        fail_unreadable(f, &whole, "cannot read the deck: %s", strerror(errno));
    else
        ok = document_read_text(doc, path, yaml, length, f);
    free(yaml);
    (void)fclose(file);
    return ok;
}

void document_release(document *doc) {
    arena_release(&doc->memory);
    *doc = (document){0};
}

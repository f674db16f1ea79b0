/* --set KEY.PATH=YAML. An entry of a list is written loads.0 or loads[0]. */
#include "document/document.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char source[] = "--set";

static place on_command_line(const item *value) {
    return (place){value->at.parent, value->at.key, value->at.index, source, 0, 0};
}

/* Finds an entry, or makes it: a new key of a map, or the next index of a list. */
static item *descend(document *doc, item *parent, const char *name, failure *f) {
    bool is_index = name[strspn(name, "0123456789")] == '\0';
    place at = on_command_line(parent);
    if (parent->kind == ITEM_NULL)
        parent->kind = is_index ? ITEM_LIST : ITEM_MAP;
    if (parent->kind == ITEM_SCALAR) {
        fail_input(f, &at, "is a single value, so it has no '%.60s'", name);
        return NULL;
    }
    if (parent->kind == ITEM_MAP) {
        item *entry = item_entry(parent, name);
        return entry ? entry : document_add(doc, parent, (place){.key = name, .source = source}, f);
    }
    long long index = is_index ? strtoll(name, NULL, 10) : -1;
    if (index < 0 || index > parent->count) {
        fail_input(f, &at, "is a list, and takes an index from 0 to %" PRId64 ", got '%.60s'",
                   parent->count, name);
        return NULL;
    }
    item *entry = parent->first;
    for (; entry && index > 0; index--)
        entry = entry->next;
    return entry ? entry : document_add(doc, parent, (place){.source = source}, f);
}

bool document_override(document *doc, const char *assignment, failure *f) {
    const char *equals = strchr(assignment, '=');
    item *target = doc->root;
    for (const char *c = assignment; c != equals;) {
        bool bracket = *c == '[';
        c += bracket || (*c == '.' && c != assignment);
        size_t length = strcspn(c, ".[]=");
        if (!equals || length == 0 || bracket != (c[length] == ']'))
            break;
        const char *name = arena_string(&doc->memory, c, length, f);
        target = name ? descend(doc, target, name, f) : NULL;
        if (!target)
            return false;
        c += length + bracket;
        if (c == equals) {
            *target = (item){.at = on_command_line(target), .next = target->next};
            return document_parse_into(doc, target, c + 1, strlen(c + 1), false, f);
        }
    }
    return fail_input(f, &(place){.source = source},
                      "expected KEY.PATH=YAML, such as material.alpha=1, got '%.60s'", assignment);
}

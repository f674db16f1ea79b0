#include "mesh/abaqus_reader.h"

#include "mesh/numeral.h"

#include <inttypes.h>
#include <string.h>

const char *abaqus_keep(abaqus_reader *r, const char *word) {
    return word ? arena_string(&r->model.memory, word, strlen(word), r->f) : NULL;
}

const char *abaqus_required(abaqus_reader *r, const char *parameter) {
    const char *value = abaqus_parameter(&r->keyword, parameter);
    if (value && *value)
        return abaqus_keep(r, value);
    fail_keyword(r, "*%s needs %s=", r->keyword.name, parameter);
    return NULL;
}

bool abaqus_start_set(abaqus_reader *r, const char *parameter, abaqus_set set) {
    set.name = abaqus_required(r, parameter);
    set.instance = abaqus_keep(r, abaqus_parameter(&r->keyword, "INSTANCE"));
    set.first = r->scope->entries.count;
    set.at = r->keyword.at;
    return scanner_ok(r->in.top) && list_push(r->scope->sets, r->f, set);
}

bool abaqus_add_entry(abaqus_reader *r, abaqus_entry entry) {
    entry.source = r->in.s->path;
    entry.line = r->in.s->line_number;
    return list_push(r->scope->entries, r->f, entry) &&
           ++r->scope->sets.items[r->scope->sets.count - 1].count;
}

bool abaqus_start_block(abaqus_reader *r, const char *parameter, bool of_vertices, bool *listed) {
    *listed = abaqus_parameter(&r->keyword, parameter) != NULL;
    return (!*listed || abaqus_start_set(r, parameter, (abaqus_set){.of_vertices = of_vertices})) &&
           (!abaqus_parameter(&r->keyword, "INPUT") || abaqus_include(&r->in, &r->keyword));
}

bool abaqus_read_new_id(abaqus_reader *r, id_map *ids, const char *kind, bool listed, int64_t *id) {
    if (!field_whole(r->in.s, 0, "the number that starts the line", id))
        return false;
    if (id_find(ids, *id) >= 0)
        return fail_line(r->in.s, "%s %" PRId64 " is defined twice", kind, *id);
    return id_add(ids, *id, (int64_t)ids->count, r->f) &&
           (!listed || abaqus_add_entry(r, (abaqus_entry){.first = *id}));
}

#include "deck/sections.h"

#include "mesh/containers.h"

#define LOAD_KEYS "traction", "body_force", "force"
#define MOTION_KEYS "displacement", "velocity"

bool read_no_fail(const item *value, deck *d, failure *f) {
    static const char *const keys[] = {REGION_KEYS, NULL};
    if (!value)
        return true;
    if (value->kind == ITEM_MAP)
        return as_map(value, keys, f) && read_region(value, d->dimension, &d->no_fail, f);
    d->no_fail = (deck_region){.kind = REGION_WHERE, .at = &value->at};
    return read_selector(value, d->dimension, &d->no_fail.where, f);
}

bool read_initial(const item *map, deck *d, failure *f) {
    static const char *const keys[] = {MOTION_KEYS, NULL};
    return as_map(map, keys, f) &&
           read_vector(optional(map, "displacement"), d->dimension, &d->initial_displacement, f) &&
           read_vector(optional(map, "velocity"), d->dimension, &d->initial_velocity, f);
}

bool read_force_name(const item *map, deck_text *name, failure *f) {
    return read_text(optional(map, "name"), "a name", name, f);
}

static bool claim(named_lists *taken, const deck_text *name, failure *f) {
    if (!name->value)
        return true;
    if (named_find(taken, name->value) >= 0)
        return fail_input(f, name->at, "another load, constraint or impactor is named '%.60s'",
                          name->value);
    return named_open(taken, name->value, f) >= 0;
}

bool check_force_names(const deck *d, failure *f) {
    named_lists taken = {0};
    bool ok = true;
    for (int64_t i = 0; ok && i < d->load_count; i++)
        ok = claim(&taken, &d->loads[i].name, f);
    for (int64_t i = 0; ok && i < d->constraint_count; i++)
        ok = claim(&taken, &d->constraints[i].name, f);
    for (int64_t i = 0; ok && i < d->impactor_count; i++)
        ok = claim(&taken, &d->impactors[i].name, f);
    named_release(&taken);
    return ok;
}

static bool read_load(const item *map, const deck *d, deck_condition *load, failure *f) {
    static const char *const keys[] = {"name", REGION_KEYS, LOAD_KEYS, NULL};
    static const char *const kinds[] = {LOAD_KEYS, NULL};
    enum { TRACTION, BODY_FORCE, FORCE };
    const item *values = NULL;
    int which = 0;
    if (!as_map(map, keys, f) || !read_force_name(map, &load->name, f) ||
        !read_region(map, d->dimension, &load->region, f) ||
        !one_of(map, kinds, true, &values, &which, f) ||
        !read_vector(values, d->dimension, &load->values, f))
        return false;
    if (which == TRACTION && load->region.kind != REGION_FACE)
        return fail_input(f, load->values.at,
                          "needs a 'face' to act on; on other regions use 'force' or 'body_force'");
    if (which == TRACTION)
        load->kind = (pdbond_load)(PDBOND_LOAD_TRACTION_X + load->region.face / 2);
    else
        load->kind = which == FORCE ? PDBOND_LOAD_TOTAL_FORCE : PDBOND_LOAD_BODY_FORCE;
    return true;
}

bool read_loads(const item *list, arena *memory, deck *d, failure *f) {
    d->loads = list_room(list, sizeof *d->loads, memory, f);
    if (!d->loads)
        return false;
    for (const item *entry = list_first(list); entry; entry = entry->next)
        if (!read_load(entry, d, &d->loads[d->load_count++], f))
            return false;
    return true;
}

static bool read_constraint(const item *map, const deck *d, deck_condition *c, failure *f) {
    static const char *const keys[] = {"name", REGION_KEYS, MOTION_KEYS, NULL};
    static const char *const kinds[] = {MOTION_KEYS, NULL};
    const item *values = NULL;
    int which = 0;
    if (!as_map(map, keys, f) || !read_force_name(map, &c->name, f) ||
        !read_region(map, d->dimension, &c->region, f) ||
        !one_of(map, kinds, true, &values, &which, f) || !as_axes(values, d->dimension, f))
        return false;
    c->field = which == 0 ? PDBOND_FIELD_DISPLACEMENT : PDBOND_FIELD_VELOCITY;
    c->values.at = &values->at;
    for (const item *entry = values->first; entry; entry = entry->next) {
        if (entry->kind == ITEM_NULL)
            continue;
        c->held_axes |= 1 << entry->at.index;
        if (!read_component(entry, d->dimension, &c->values.axes[entry->at.index], f))
            return false;
    }
    return c->held_axes != 0 || fail_input(f, &values->at, "leaves every axis free");
}

bool read_constraints(const item *list, arena *memory, deck *d, failure *f) {
    d->constraints = list_room(list, sizeof *d->constraints, memory, f);
    if (!d->constraints)
        return false;
    for (const item *entry = list_first(list); entry; entry = entry->next)
        if (!read_constraint(entry, d, &d->constraints[d->constraint_count++], f))
            return false;
    return true;
}

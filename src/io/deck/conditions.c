#include "deck/sections.h"

#include "mesh/containers.h"

#define LOAD_KEYS "traction", "body_force", "force", "pressure"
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

static bool claim(named_lists *taken, const deck_text *name, const char *what, failure *f) {
    if (!name->value)
        return true;
    if (named_find(taken, name->value) >= 0)
        return fail_input(f, name->at, "another %s is named '%.60s'", what, name->value);
    return named_open(taken, name->value, f) >= 0;
}

bool check_force_names(const deck *d, failure *f) {
    const char *what = "load, constraint or impactor";
    named_lists taken = {0};
    bool ok = true;
    for (int64_t i = 0; ok && i < d->load_count; i++)
        ok = claim(&taken, &d->loads[i].name, what, f);
    for (int64_t i = 0; ok && i < d->constraint_count; i++)
        ok = claim(&taken, &d->constraints[i].name, what, f);
    for (int64_t i = 0; ok && i < d->impactor_count; i++)
        ok = claim(&taken, &d->impactors[i].name, what, f);
    named_release(&taken);
    return ok;
}

static bool read_load(const item *map, const deck *d, deck_condition *load, failure *f) {
    static const char *const keys[] = {"name", REGION_KEYS, LOAD_KEYS, "depth", NULL};
    static const char *const kinds[] = {LOAD_KEYS, NULL};
    enum { TRACTION, BODY_FORCE, FORCE, PRESSURE };
    const item *values = NULL;
    int which = 0;
    if (!as_map(map, keys, f) || !read_force_name(map, &load->name, f) ||
        !read_region(map, d->dimension, &load->region, f) ||
        !one_of(map, kinds, true, &values, &which, f) ||
        !(which == PRESSURE ? read_component(values, d->dimension, &load->values.axes[0], f)
                            : read_vector(values, d->dimension, &load->values, f)) ||
        !read_not_negative(optional(map, "depth"), &load->depth, f))
        return false;
    load->values.at = &values->at;
    load->on_surface = which == TRACTION || which == PRESSURE;
    load->surface_load =
        which == PRESSURE ? PDBOND_SURFACE_LOAD_PRESSURE : PDBOND_SURFACE_LOAD_TRACTION;
    if (load->depth.at && !load->on_surface)
        return fail_input(f, load->depth.at, "is only for a 'traction' or a 'pressure'");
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

bool read_probes(const item *list, arena *memory, deck *d, failure *f) {
    static const char *const keys[] = {"name", REGION_KEYS, NULL};
    d->probes = list_room(list, sizeof *d->probes, memory, f);
    named_lists taken = {0};
    bool ok = d->probes != NULL;
    for (const item *entry = ok ? list_first(list) : NULL; ok && entry; entry = entry->next) {
        deck_probe *probe = &d->probes[d->probe_count++];
        const item *name = NULL;
        ok = as_map(entry, keys, f) && require(entry, "name", &name, f) &&
             read_text(name, "a name", &probe->name, f) &&
             claim(&taken, &probe->name, "probe", f) &&
             read_region(entry, d->dimension, &probe->region, f);
    }
    named_release(&taken);
    return ok;
}

#include "api/deck.h"

#include "api/sets.h"
#include "base/text.h"
#include "model/library.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void pdbond_io_deck_destroy(pdbond_io_deck *deck) {
    if (!deck || atomic_fetch_sub(&deck->references, 1) > 1)
        return;
    simulation_release(&deck->simulation);
    body_release(&deck->body);
    materials_release(&deck->materials);
    document_release(&deck->document);
    free(deck->node_materials);
    free(deck);
}

static void forget_integrator(void *context) {
    pdbond_io_deck *deck = context;
    deck->simulation.integrator = NULL;
    pdbond_io_deck_destroy(deck);
}

/* Messages name the deck long after the caller's path has gone, so it is copied. */
static bool read_deck(pdbond_io_deck *deck, const char *path, const char *overrides, failure *f) {
    arena *memory = &deck->document.memory;
    size_t length = strlen(overrides);
    if (length > DOCUMENT_MAX_BYTES)
        return fail_argument(f, "overrides", "may be at most %d MiB", DOCUMENT_MAX_BYTES >> 20);
    size_t most = 1;
    for (const char *c = overrides; *c; c++)
        most += *c == '\n' || *c == '\r';
    const char *source = arena_string(memory, path, strlen(path), f);
    char *copy = arena_string(memory, overrides, length, f), *rest = NULL;
    const char **lines = (const char **)arena_array(memory, most, sizeof *lines, f);
    if (!source || !copy || !lines)
        return false;
    int count = 0;
    for (char *line = strtok_r(copy, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest)) {
        line += strspn(line, " \t");
        if (*line)
            lines[count++] = line;
    }
    return deck_read(&deck->document, source, count, lines, &deck->parsed, f);
}

static bool build(pdbond_io_deck *deck, int threads, failure *f) {
    const struct deck *d = &deck->parsed;
    simulation *s = &deck->simulation;
    const execution how = {.kernel = PDBOND_KERNEL_AUTO, .threads = threads, .from_host = true};
    return materials_build(d, &deck->materials, f) && body_build(d, &deck->body, f) &&
           simulation_build(d, &deck->body, &deck->materials, how, s, f) &&
           (!s->awaits_preload || simulation_preload(s, f)) &&
           (!d->statics.at ||
            check_call(pdbond_integrator_get_state_hash(s->integrator, &deck->unloaded_hash), f)) &&
           materials_label_nodes(d, &deck->body, &deck->node_materials, f);
}

/* From here on the integrator keeps the deck alive, and not the other way round. */
static bool hand_over(pdbond_io_deck *deck, failure *f) {
    if (!check_call(
            pdbond_integrator_add_cleanup(deck->simulation.integrator, forget_integrator, deck), f))
        return false;
    atomic_fetch_add(&deck->references, 1);
    return true;
}

static void give_body(body *b, pdbond_grid **grid, pdbond_neighbors **neighbors) {
    if (grid)
        *grid = b->grid;
    else
        pdbond_grid_destroy(b->grid);
    if (neighbors)
        *neighbors = b->neighbors;
    else
        pdbond_neighbors_destroy(b->neighbors);
    b->grid = NULL;
    b->neighbors = NULL;
}

pdbond_status pdbond_io_load_deck(const char *path, const char *overrides, int32_t threads,
                                  pdbond_io_deck **deck, pdbond_integrator **integrator,
                                  pdbond_grid **grid, pdbond_neighbors **neighbors,
                                  pdbond_io_sets **sets) {
    call c;
    if (!call_begin(&c) || !REQUIRED(path, &c.f) || !REQUIRED(deck, &c.f) ||
        !REQUIRED(integrator, &c.f))
        return call_end(&c);
    pdbond_io_deck *made = calloc(1, sizeof *made);
    if (!made) {
        fail_memory(&c.f);
        return call_end(&c);
    }
    atomic_init(&made->references, 1);
    failure *f = &made->formula; /* The formulas go on reporting to the failure of the build. */
    pdbond_io_sets *taken = NULL;
    if (read_deck(made, path, overrides ? overrides : "", f) && build(made, threads, f) &&
        (!sets || sets_take(&made->body, &taken, f)) && hand_over(made, f)) {
        *deck = made;
        *integrator = made->simulation.integrator;
        give_body(&made->body, grid, neighbors);
        if (sets)
            *sets = taken;
    } else {
        c.f = *f;
        pdbond_io_sets_destroy(taken);
        pdbond_io_deck_destroy(made);
    }
    return call_end(&c);
}

int64_t pdbond_io_deck_last_step(const pdbond_io_deck *deck) {
    if (!deck)
        return -1;
    /* A rollback or a checkpoint can take the body back to before it parted. */
    const simulation *s = &deck->simulation;
    bool healed =
        s->parted && s->integrator && pdbond_integrator_step_count(s->integrator) < s->steps;
    return healed ? deck->parsed.statics.increments : s->steps;
}

int32_t pdbond_io_deck_is_static(const pdbond_io_deck *deck) {
    return deck ? deck->parsed.statics.at != NULL : -1;
}

bool deck_check_integrator(const pdbond_io_deck *deck, const pdbond_integrator *integrator,
                           failure *f) {
    return REQUIRED(integrator, f) &&
           (integrator == deck->simulation.integrator ||
            fail_argument(f, "integrator", "must be the one that was loaded with %.400s",
                          deck->parsed.root->at.source));
}

static void take_formula_failure(pdbond_io_deck *deck, failure *f) {
    if (deck->formula.exit_status != EXIT_DONE)
        *f = deck->formula;
    deck->formula = (failure){0};
}

pdbond_status deck_call_end(pdbond_io_deck *deck, call *c) {
    if (deck && c->f.status == PDBOND_ERROR_CALLBACK)
        take_formula_failure(deck, &c->f);
    return call_end(c);
}

pdbond_status pdbond_io_deck_check_formulas(pdbond_io_deck *deck) {
    call c;
    if (call_begin(&c) && REQUIRED(deck, &c.f))
        take_formula_failure(deck, &c.f);
    return call_end(&c);
}

static bool check_time_step(const simulation *s, failure *f) {
    double step = 0;
    if (!s->deck->time.end.at)
        return true;
    if (!check_call(pdbond_integrator_get(s->integrator, PDBOND_QUANTITY_TIME_STEP, &step), f))
        return false;
    if (step != s->time_step)
        warn_at(s->deck->time.end.at,
                "was counted in steps of %g, but they are now %g, so the run ends at another time; "
                "override 'time.step' instead",
                s->time_step, step);
    return true;
}

/* Since the last call, the host may have restored a state, or relaxed in ways of its own. */
static bool advance(pdbond_io_deck *deck, int64_t steps, failure *f) {
    simulation *s = &deck->simulation;
    s->steps = pdbond_io_deck_last_step(deck);
    int64_t left = s->steps - pdbond_integrator_step_count(s->integrator);
    if (left <= 0)
        return true;
    s->parted = false;
    deck->formula = (failure){0};
    return (s->deck->statics.at ? simulation_set_increments(s, f) : check_time_step(s, f)) &&
           simulation_advance(s, steps < left ? steps : left, f);
}

pdbond_status pdbond_io_deck_advance(pdbond_io_deck *deck, pdbond_integrator *integrator,
                                     int64_t steps) {
    call c;
    if (call_begin(&c) && REQUIRED(deck, &c.f) && deck_check_integrator(deck, integrator, &c.f) &&
        (steps >= 0 || fail_argument(&c.f, "steps", "must be at least 0, got %" PRId64, steps)))
        advance(deck, steps, &c.f);
    return deck_call_end(deck, &c);
}

static const gauge *find_gauge(const simulation *s, const char *name, failure *f) {
    for (int64_t i = 0; i < s->gauge_count; i++)
        if (strcmp(s->gauges[i].name, name) == 0)
            return &s->gauges[i];
    const char **names = (const char **)calloc((size_t)s->gauge_count + 1, sizeof *names);
    for (int64_t i = 0; names && i < s->gauge_count; i++)
        names[i] = s->gauges[i].name;
    if (!names)
        fail_memory(f);
    else if (s->gauge_count == 0)
        fail_argument(
            f, "name",
            "unknown name '%.60s'; no load, constraint or impactor of the deck has a 'name'", name);
    else
        fail_unknown_among(f, &(place){.source = "name"}, "name", name, names);
    free((void *)names);
    return NULL;
}

/* A static deck has no forces at step 0, unless the host has preloaded or displaced the body. */
static bool read_force(const pdbond_io_deck *deck, const gauge *g, double force[3], failure *f) {
    const simulation *s = &deck->simulation;
    int64_t hash = deck->unloaded_hash;
    if (simulation_awaits_equilibrium(s) &&
        !check_call(pdbond_integrator_get_state_hash(s->integrator, &hash), f))
        return false;
    return hash == deck->unloaded_hash ? simulation_force(s, g, force, f)
                                       : gauge_force(s->integrator, g, force, f);
}

pdbond_status pdbond_io_deck_get_force(pdbond_io_deck *deck, pdbond_integrator *integrator,
                                       const char *name, double *force) {
    call c;
    if (call_begin(&c) && REQUIRED(deck, &c.f) && deck_check_integrator(deck, integrator, &c.f) &&
        REQUIRED(name, &c.f) && REQUIRED(force, &c.f)) {
        const gauge *g = find_gauge(&deck->simulation, name, &c.f);
        double total[3];
        if (g && read_force(deck, g, total, &c.f))
            memcpy(force, total, (size_t)deck->parsed.dimension * sizeof *force);
    }
    return deck_call_end(deck, &c);
}

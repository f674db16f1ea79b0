/* The library's handles for a scenario, whole or in parts. Ranks are threads, which cannot use
 * cmocka, so everything here returns a status. */
#ifndef TESTS_SCENARIO_SETUP_H
#define TESTS_SCENARIO_SETUP_H

#include "random_scenario.h"
#include "support/ranks.h"
#include "support/try.h"

enum { MOST_CONDITIONS = 4, MOST_FACETS = 1000 };
enum { QUANTITIES = PDBOND_QUANTITY_MAX_STRETCH_RATIO + 1 };
enum { FIELDS = PDBOND_FIELD_TEMPERATURE + 1 };

/* What a run ends with. All parts have the same, but for the digests, which add up. */
struct outcome {
    int64_t hash, totals[4], statuses[MOST_ACTIONS], iterations[MOST_ACTIONS];
    double quantities[QUANTITIES], forces[MOST_CONDITIONS][3], impactor[2][3];
    uint64_t digests[FIELDS + 1]; /* of each field, and of the log */
};

/* A body or one part of it, with its conditions. */
struct run {
    const struct scenario *scenario;
    struct body body; /* with the positions that the library gives */
    int64_t *ids, *nodes, *pairs, bond_count;
    int32_t *owned;
    double *values; /* scratch, as is `nodes` */
    int64_t condition_count, impactor;
    double time_step, duration, damping;
    int refinement; /* each time step of the script is taken as this many */
    struct outcome outcome;
};

static const double *position_of(const struct run *run, int64_t node) {
    return run->body.positions + run->body.dimension * node;
}

static int amplitude(void *context, double time, double *factor) {
    *factor = swell(time / ((const struct run *)context)->duration);
    return 0;
}

static int grip_velocities(void *context, double time, int64_t count, const double *positions,
                           double *values) {
    const struct run *run = context;
    const int d = run->body.dimension;
    for (int64_t k = 0; k < d * count; k++)
        values[k] = opening(run->scenario, positions + k / d * d, (int)(k % d)) *
                    swell_rate(time / run->duration) / run->duration;
    return 0;
}

static int temperatures(void *context, double time, int64_t count, const double *positions,
                        double *values) {
    const struct run *run = context;
    for (int64_t i = 0; i < count; i++)
        values[i] = temperature_at(run->scenario, positions + run->body.dimension * i,
                                   time / run->duration);
    return 0;
}

/* Fills `values`, and gives their number. */
static int64_t fill_motion(const struct run *run, double multiple, double noise, int series) {
    const int d = run->body.dimension;
    for (int64_t k = 0; k < d * run->body.node_count; k++)
        run->values[k] =
            motion(run->scenario, position_of(run, k / d), (int)(k % d), multiple, noise, series);
    return d * run->body.node_count;
}

static pdbond_status make_handles(struct run *run, struct rank *rank) {
    const struct problem *problem = &run->scenario->problem;
    struct body *body = &run->body;
    body->dimension = run->scenario->d;
    TRY(body_create_grid(problem, &body->grid));
    TRY(take_part(rank, problem->horizon, &body->grid));
    TRY(body_bond(problem, body));
    TRY(body_create_integrator(problem, body));
    const int64_t n = body->node_count;
    run->bond_count = pdbond_neighbors_bond_count(body->neighbors);
    body->positions = NEW(double, 3 * n);
    run->ids = NEW(int64_t, n);
    run->owned = NEW(int32_t, n);
    run->nodes = NEW(int64_t, n + 2 * run->bond_count + MOST_FACETS);
    run->pairs = NEW(int64_t, 2 * run->bond_count);
    run->values = NEW(double, 9 * n + 3 * run->bond_count);
    TRY(pdbond_grid_get_nodes(body->grid, 0, n, body->positions, NULL));
    TRY(pdbond_grid_get_global_ids(body->grid, 0, n, run->ids, run->owned));
    TRY(pdbond_neighbors_get_pairs(body->neighbors, 0, run->bond_count, run->pairs));
    return body_start(problem, body);
}

static pdbond_status set_failure(const struct run *run) {
    const struct scenario *s = run->scenario;
    pdbond_integrator *it = run->body.integrator;
    if (choice(s, STRENGTH) == OF_NODES) {
        for (int64_t i = 0; i < run->body.node_count; i++)
            run->values[i] = strength_at(s, position_of(run, i));
        TRY(pdbond_integrator_set_node_strength(it, run->body.node_count, run->values));
    }
    if (choice(s, STRENGTH) == OF_BONDS) {
        for (int64_t b = 0; b < run->bond_count; b++)
            run->values[b] = strength_between(s, position_of(run, run->pairs[2 * b]),
                                              position_of(run, run->pairs[2 * b + 1]));
        TRY(pdbond_integrator_set_bond_strength(it, run->bond_count, run->pairs, run->values));
    }
    if (choice(s, RULE))
        TRY(pdbond_integrator_set_failure_rule(it, 0.7 * s->rule_stretch, choice(s, COMPRESSION),
                                               past_stretch, (void *)&s->rule_stretch));
    TRY(pdbond_integrator_set_keep_parted(it, 1));
    return pdbond_integrator_set_breaking(it, s->breaking);
}

static pdbond_status add_impactor(struct run *run) {
    const struct scenario *s = run->scenario;
    const struct problem *p = &s->problem;
    const bool ball = choice(s, IMPACTOR) == BALL;
    const double radius = ball ? 20 : 0;
    run->impactor = run->condition_count++;
    return pdbond_integrator_add_impactor(
        run->body.integrator, ball ? PDBOND_SHAPE_SPHERE : PDBOND_SHAPE_PLANE,
        VECTOR(p->max[0] + radius - (ball ? 0.015 : 0), p->max[1] / 2, p->max[2] / 2), VECTOR(-1),
        radius, VECTOR(-s->approach), ball ? 30 * p->density * p->thickness : 0, s->stiffness,
        NULL);
}

/* The area of a face across the loaded axis. */
static double loaded_area(const struct scenario *s) {
    const struct problem *p = &s->problem;
    return p->max[1 - loaded_axis(s)] * (s->d == 3 ? p->max[2] : p->thickness);
}

/* Whether a body force or a total force acts on a node, which it pulls toward a side. */
static bool is_pulled(const struct scenario *s, const double *x, int side) {
    const int axis = loaded_axis(s);
    return in_outer_layer(s, x, axis, 2) && side == (x[axis] > s->problem.max[axis] / 2);
}

static pdbond_status add_pull(struct run *run, int side) {
    const struct scenario *s = run->scenario;
    const struct body *body = &run->body;
    const int axis = loaded_axis(s), load = choice(s, LOAD);
    const pdbond_face face = (pdbond_face)(2 * axis + side);
    pdbond_load kind = load == BODY_FORCE ? PDBOND_LOAD_BODY_FORCE : PDBOND_LOAD_TOTAL_FORCE;
    double value[3] = {0};
    value[axis] = (side ? s->stress : -s->stress) * (load == TOTAL_FORCE ? loaded_area(s) : 1);
    int64_t count = 0;
    if (load == PRESSURE) {
        TRY(pdbond_grid_get_face_facets(body->grid, face, MOST_FACETS, run->nodes, &count));
        return pdbond_integrator_add_surface_load(body->integrator, PDBOND_SURFACE_LOAD_PRESSURE,
                                                  count, run->nodes, s->load_depth, 1,
                                                  VECTOR(-s->stress), NULL);
    }
    if (load == TRACTION) {
        kind = axis ? PDBOND_LOAD_TRACTION_Y : PDBOND_LOAD_TRACTION_X;
        TRY(pdbond_grid_get_face(body->grid, face, body->node_count, run->nodes, &count));
    }
    for (int64_t i = 0; load != TRACTION && i < body->node_count; i++)
        if (is_pulled(s, position_of(run, i), side))
            run->nodes[count++] = i;
    return pdbond_integrator_add_load(body->integrator, kind, count, run->nodes, s->d, value, NULL);
}

static pdbond_status add_grips(struct run *run) {
    const struct scenario *s = run->scenario;
    pdbond_integrator *it = run->body.integrator;
    const bool driven = choice(s, GRIPS) == DRIVEN;
    const int64_t id = run->condition_count++;
    int64_t count = 0;
    for (int64_t i = 0; i < run->body.node_count; i++) {
        if (!is_gripped(s, position_of(run, i), 1))
            continue;
        for (int a = 0; a < s->d; a++)
            run->values[s->d * count + a] = opening(s, position_of(run, i), a);
        run->nodes[count++] = i;
    }
    TRY(pdbond_integrator_add_constraint(
        it, driven ? PDBOND_FIELD_VELOCITY : PDBOND_FIELD_DISPLACEMENT, s->grip_axes, count,
        run->nodes, s->d * count, run->values, NULL));
    return driven ? pdbond_integrator_set_condition_function(it, id, grip_velocities, run)
                  : pdbond_integrator_set_condition_amplitude(it, id, amplitude, run);
}

static pdbond_status choose_time_step(struct run *run) {
    const struct scenario *s = run->scenario;
    pdbond_integrator *it = run->body.integrator;
    TRY(pdbond_integrator_get(it, PDBOND_QUANTITY_TIME_STEP, &run->time_step));
    run->time_step *= choice(s, TIME_STEP) ? 0.6 : 1;
    run->duration = s->step_count * run->time_step;
    run->damping = choice(s, SOLVER) == DAMPED || choice(s, SOLVER) == MIXED ? 0.02 : 0;
    run->damping /= run->time_step;
    if (choice(s, TIME_STEP) || run->refinement > 1)
        TRY(pdbond_integrator_set_time_step(it, run->time_step / run->refinement));
    return pdbond_integrator_set_damping(it, run->damping);
}

/* The caller ends the run, after a failure too. */
static pdbond_status start_run(struct run *run, const struct scenario *s, struct rank *rank,
                               struct means means, int refinement) {
    *run = (struct run){.scenario = s, .impactor = -1, .refinement = refinement};
    TRY(make_handles(run, rank));
    pdbond_integrator *it = run->body.integrator;
    TRY(pdbond_integrator_set_kernel(it, means.kernel));
    TRY(pdbond_integrator_set_threads(it, means.threads));
    TRY(set_failure(run));
    if (choice(s, CONTACT))
        TRY(pdbond_integrator_set_contact(it, s->radius, s->stiffness));
    if (choice(s, IMPACTOR))
        TRY(add_impactor(run));
    TRY(choose_time_step(run));
    for (int side = 0; side < 2 && choice(s, LOAD); side++) {
        TRY(add_pull(run, side));
        TRY(pdbond_integrator_set_condition_amplitude(it, run->condition_count++, amplitude, run));
    }
    if (choice(s, GRIPS))
        TRY(add_grips(run));
    if (choice(s, TEMPERATURE) == BY_FUNCTION)
        TRY(pdbond_integrator_set_temperature_function(it, temperatures, run));
    const int64_t length = fill_motion(run, swell(0), 0.1 * s->strain, 0);
    TRY(pdbond_integrator_set_field(it, PDBOND_FIELD_DISPLACEMENT, length, run->values));
    fill_motion(run, swell_rate(0) / run->duration, s->strain / run->duration, 1);
    return pdbond_integrator_set_field(it, PDBOND_FIELD_VELOCITY, length, run->values);
}

static void end_run(struct run *run) {
    body_destroy(&run->body);
    void *arrays[] = {run->ids, run->nodes, run->pairs, run->owned, run->values};
    for (int k = 0; k < COUNT(arrays); k++)
        free(arrays[k]);
}

#endif

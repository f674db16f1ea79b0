/* Running a scenario action by action beside the plain list, whose forces must explain each time
 * step and each equilibrium. */
#ifndef TESTS_SCENARIO_WATCH_H
#define TESTS_SCENARIO_WATCH_H

#include "scenario_plain.h"

static double load_on(const struct watch *w, int64_t node, const double *volumes) {
    const struct scenario *s = w->run.scenario;
    const double *x = position_of(&w->run, node);
    const int axis = loaded_axis(s), side = x[axis] > s->problem.max[axis] / 2;
    const double stress = side ? s->stress : -s->stress;
    if (!is_pulled(s, x, side) && s->load_depth == 0)
        return 0;
    if (choice(s, LOAD) == BODY_FORCE)
        return stress;
    if (choice(s, LOAD) == TOTAL_FORCE)
        return stress * loaded_area(s) / volumes[side];
    if (choice(s, GRID) == CLOUD || s->load_depth > 0)
        return in_outer_layer(s, x, axis, 3) ? NAN : 0;
    return in_outer_layer(s, x, axis, 1) ? stress / problem_spacing(&s->problem, axis) : 0;
}

static void add_loads(const struct watch *w) {
    const struct scenario *s = w->run.scenario;
    const double factor = swell(time_of(w) / w->run.duration);
    double volumes[2] = {0};
    for (int64_t k = 0; k < 2 * w->plain->points.count; k++)
        if (is_pulled(s, position_of(&w->run, k / 2), (int)(k % 2)))
            volumes[k % 2] += w->plain->volume[k / 2];
    for (int64_t i = 0; i < w->plain->points.count; i++)
        w->force[s->d * i + loaded_axis(s)] += factor * load_on(w, i, volumes);
}

/* By bond: how much shorter than at rest it was when it broke. */
static double *crushed_lengths(const struct watch *w) {
    double *crushed = NEW(double, w->run.bond_count), length, stretch;
    int64_t count, pair[2], bond;
    assert_ok(pdbond_integrator_get_break_count(w->run.body.integrator, &count));
    for (int64_t k = 0; k < count; k++) {
        assert_ok(pdbond_integrator_get_breaks(w->run.body.integrator, k, 1, NULL, NULL, pair,
                                               &length, &stretch));
        assert_ok(pdbond_neighbors_find_bonds(w->run.body.neighbors, 1, pair, &bond));
        crushed[bond] = fmax(-stretch * length, 0);
    }
    return crushed;
}

static void add_contact(const struct watch *w) {
    const struct scenario *s = w->run.scenario;
    const double modulus = fmax(s->materials[0].youngs_modulus, s->materials[1].youngs_modulus);
    double *crushed = crushed_lengths(w);
    struct plain plain = *w->plain;
    plain.force = w->force;
    plain_repel(&plain, s->radius, s->stiffness * fmax(modulus, s->problem.youngs_modulus),
                crushed);
    free(crushed);
}

/* The list has no contact of cells. That acts only beside a bond that is cut or broken. */
static void forget_forces_at_cracks(const struct watch *w) {
    const struct scenario *s = w->run.scenario;
    for (int64_t k = 0; k < 2 * w->run.bond_count; k++)
        for (int a = 0; w->plain->state[k / 2] != PDBOND_BOND_INTACT && a < s->d; a++)
            w->force[s->d * w->run.pairs[k] + a] = NAN;
}

/* Notes the motion and all the forces, given those of the list's bonds. */
static void note_state(struct watch *w) {
    const struct scenario *s = w->run.scenario;
    const struct body *body = &w->run.body;
    w->u = plain_field(w->plain, PDBOND_FIELD_DISPLACEMENT);
    w->force = plain_field(w->plain, PDBOND_FIELD_FORCE_DENSITY);
    w->v = field_as_it_is(w, PDBOND_FIELD_VELOCITY);
    if (choice(s, LOAD))
        add_loads(w);
    if (choice(s, CONTACT))
        (choice(s, CONTACT) == OF_RADIUS ? add_contact : forget_forces_at_cracks)(w);
    for (int64_t k = 0; choice(s, IMPACTOR) && k < s->d * body->node_count; k++)
        if (position_of(&w->run, k / s->d)[0] + w->u[k / s->d * s->d] > s->problem.max[0] - 1.3)
            w->force[k] = NAN;
    for (int a = 0; a < s->d; a++) {
        w->external[a] = 0;
        for (int64_t id = 0; id < w->run.condition_count; id++)
            w->external[a] += read_force(body, id, a);
    }
}

static void forget_state(struct watch *w) {
    free(w->u);
    free(w->v);
    free(w->force);
    w->u = w->v = w->force = NULL;
}

static void assert_grips_hold(const struct watch *w) {
    const struct scenario *s = w->run.scenario;
    const double factor = swell(time_of(w) / w->run.duration);
    for (int64_t k = 0; k < s->d * w->plain->points.count; k++) {
        const double *x = position_of(&w->run, k / s->d);
        if (is_gripped(s, x, (int)(k % s->d)))
            assert_within(w->plain->displacement[k], factor * opening(s, x, (int)(k % s->d)),
                          1e-7 * s->strain);
    }
}

/* Velocity Verlet at each free node whose forces are known, and the momentum of all free nodes
 * against the forces of the conditions. Damping is right to second order in its small step. */
static void assert_step_follows(const struct watch *before, const struct watch *w) {
    const struct scenario *s = w->run.scenario;
    const double dt = w->run.time_step, kept = exp(-w->run.damping * dt / 2);
    const double tolerance = w->run.damping > 0 ? 1e-6 : 1e-9;
    double impulse[3] = {0}, scale = 0;
    for (int64_t k = 0; k < s->d * w->plain->points.count; k++) {
        const int64_t i = k / s->d;
        const double density = w->plain->nodes[i].density;
        if (is_gripped(s, position_of(&w->run, i), (int)(k % s->d)))
            continue;
        const double size = w->force_scale + density * (fabs(w->v[k]) + fabs(before->v[k])) / dt;
        const double mean_force = density * (w->v[k] / kept - before->v[k] * kept) / dt;
        impulse[k % s->d] += mean_force * w->plain->volume[i];
        scale += size * w->plain->volume[i];
        if (isnan(before->force[k] + w->force[k]))
            continue;
        assert_within(mean_force, (before->force[k] + w->force[k]) / 2, tolerance * size);
        assert_within(density * ((w->u[k] - before->u[k]) / dt - before->v[k] * kept) / dt,
                      before->force[k] / 2, tolerance * size);
    }
    for (int a = 0; a < s->d; a++)
        assert_within(impulse[a], (before->external[a] + w->external[a]) / 2, tolerance * scale);
}

static void watch_steps(struct watch *w, int steps) {
    advance(&w->run.body, 0);
    move_plain(w);
    (w->untested ? plain_evaluate : plain_solid_forces)(w->plain);
    assert_forces_match(w);
    note_state(w);
    for (int step = 0; step < steps; step++) {
        struct watch before = *w;
        advance(&w->run.body, 1);
        move_plain(w);
        plain_evaluate(w->plain);
        assert_forces_match(w);
        note_state(w);
        assert_step_follows(&before, w);
        forget_state(&before);
    }
    forget_state(w);
}

static void assert_at_rest_in_equilibrium(struct watch *w) {
    const struct scenario *s = w->run.scenario;
    double volume = 0;
    note_state(w);
    for (int64_t k = 0; k < s->d * w->plain->points.count; k++) {
        volume += w->plain->volume[k / s->d];
        if (is_gripped(s, position_of(&w->run, k / s->d), (int)(k % s->d)))
            continue;
        assert_within(w->v[k], 0, 0);
        if (!isnan(w->force[k]))
            assert_within(w->force[k], 0, 100 * STATIC_TOLERANCE * w->force_scale);
    }
    for (int a = 0; a < s->d; a++)
        assert_within(w->external[a], 0, 10 * STATIC_TOLERANCE * w->force_scale * volume);
    forget_state(w);
}

static void watch_statics(struct watch *w, int index) {
    assert_ok(read_outcome(&w->run));
    struct outcome before = w->run.outcome;
    assert_ok(act(&w->run, index));
    const int64_t status = before.statuses[index] = w->run.outcome.statuses[index];
    if (is_undone(status)) {
        assert_ok(read_outcome(&w->run));
        assert_memory_equal(&w->run.outcome, &before, sizeof before);
        return;
    }
    move_plain(w);
    take_damage(w);
    if (status == PDBOND_PARTED)
        return;
    plain_evaluate(w->plain); /* which must find nothing more to soften or break */
    assert_forces_match(w);
    assert_at_rest_in_equilibrium(w);
}

static void cut_plain(const struct watch *w) {
    for (int64_t b = 0; b < w->plain->bond_count; b++)
        if (w->plain->state[b] == PDBOND_BOND_INTACT &&
            is_cut(w->run.scenario, position_of(&w->run, w->run.pairs[2 * b]),
                   position_of(&w->run, w->run.pairs[2 * b + 1])))
            w->plain->state[b] = PDBOND_BOND_BROKEN;
}

static void watch_action(struct watch *w, int index) {
    const struct action action = w->run.scenario->script[index];
    if (action.verb == STEP) {
        watch_steps(w, action.steps);
    } else if (action.verb == RELAX || action.verb == PRELOAD) {
        watch_statics(w, index);
    } else {
        assert_ok(act(&w->run, index));
        move_plain(w);
        if (action.verb == HEAT)
            warm_plain(w, time_of(w));
        if (action.verb == BREAK)
            cut_plain(w);
        (action.verb == COMMIT ? plain_evaluate : plain_solid_forces)(w->plain);
    }
    w->untested = action.verb == HEAT || action.verb == BREAK;
    if (has_ended(&w->run, index + 1))
        return;
    assert_results_match(w);
    assert_grips_hold(w);
}

#endif

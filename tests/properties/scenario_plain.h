/* The plain list follows a whole, serial run of a scenario. It is given each new displacement, and
 * finds the breaks and the forces for itself. Those must be the library's. */
#ifndef TESTS_SCENARIO_PLAIN_H
#define TESTS_SCENARIO_PLAIN_H

#include "scenario_run.h"

struct watch {
    struct run run;
    struct plain *plain;
    struct plain_given given;
    double force_scale; /* of a force density */
    bool untested;      /* whether anything has changed since the bonds were tested */

    /* At the last state. A force that the list cannot work out is NaN. */
    double *u, *v, *force, external[3];
};

/* Takes the constants of a brittle twin, unless they are the ones that the list knows. */
static void give_constants(struct watch *w) {
    struct problem twin = w->run.scenario->problem, materials[2];
    memcpy(materials, w->run.scenario->materials, sizeof materials);
    twin.softening = materials[0].softening = materials[1].softening = PDBOND_SOFTENING_NONE;
    twin.materials = materials;
    twin.strengths = NULL;
    twin.no_fail = NULL;
    struct body body = w->run.body; /* its neighbors remember the trials of a calibration */
    body.material = make_material(&twin);
    assert_ok(body_create_integrator(&twin, &body));
    const int64_t count = w->run.bond_count;
    double *stiffness = read_bonds(&body, PDBOND_BOND_FIELD_STIFFNESS);
    double *weights = read_bonds(&body, PDBOND_BOND_FIELD_WEIGHT), *xi = NEW(double, 3 * count);
    for (int64_t b = 0; b < count; b++)
        stiffness[b] *= weights[b];
    assert_ok(pdbond_integrator_get_bond_field_range(body.integrator, PDBOND_BOND_FIELD_VECTOR, 0,
                                                     count, xi));
    w->given =
        (struct plain_given){stiffness, read_bonds(&body, PDBOND_BOND_FIELD_CRITICAL_STRETCH), xi};
    free(weights);
    pdbond_integrator_destroy(body.integrator);
    pdbond_material_destroy(body.material);
}

static void make_plain(struct watch *w) {
    const struct scenario *s = w->run.scenario;
    struct problem p = s->problem;
    const bool given = p.quadrature || p.calibration || p.correction;
    if (given)
        give_constants(w);
    if (!p.has_poissons_ratio) /* so that the list takes the solid law, which knows the rule */
        p.poissons_ratio = p.model == PDBOND_MODEL_PLANE_STRESS ? 1.0 / 3 : 0.25;
    p.has_poissons_ratio = true;
    struct plain *plain = plain_create_given(&p, problem_nodes(&p), given ? &w->given : NULL);
    w->plain = w->run.body.plain = plain;
    int64_t *pairs = plain_pairs(plain);
    assert_int_equal(w->run.bond_count, plain->bond_count);
    assert_true(!memcmp(pairs, w->run.pairs, 2 * (size_t)plain->bond_count * sizeof *pairs));
    for (int64_t b = 0; b < plain->bond_count; b++) {
        const double *x = position_of(&w->run, pairs[2 * b]);
        const double *y = position_of(&w->run, pairs[2 * b + 1]);
        if (choice(s, STRENGTH) == OF_NODES)
            plain->critical[b] *= fmin(strength_at(s, x), strength_at(s, y));
        if (choice(s, STRENGTH) == OF_BONDS)
            plain->critical[b] *= strength_between(s, x, y);
    }
    plain->rule_stretch = choice(s, RULE) ? s->rule_stretch : 0;
    w->force_scale = p.youngs_modulus * p.critical_stretch;
    w->untested = true;
    free(pairs);
}

static void end_watch(struct watch *w) {
    end_run(&w->run);
    free((void *)w->given.stiffness);
    free((void *)w->given.critical);
    free((void *)w->given.vectors);
}

static double time_of(const struct watch *w) {
    return read_quantity(&w->run.body, PDBOND_QUANTITY_TIME);
}

static void warm_plain(const struct watch *w, double time) {
    for (int64_t i = 0; i < w->plain->points.count; i++)
        w->plain->nodes[i].temperature =
            temperature_at(w->run.scenario, position_of(&w->run, i), time / w->run.duration);
}

/* Unlike read_field(), this does not test the bonds. */
static double *field_as_it_is(const struct watch *w, pdbond_field field) {
    const int64_t length = field_length(&w->run.body, field);
    double *values = NEW(double, length);
    assert_ok(pdbond_integrator_get_field(w->run.body.integrator, field, length, values));
    return values;
}

static void move_plain(const struct watch *w) {
    free(w->plain->displacement);
    w->plain->displacement = field_as_it_is(w, PDBOND_FIELD_DISPLACEMENT);
    if (choice(w->run.scenario, TEMPERATURE) == BY_FUNCTION)
        warm_plain(w, time_of(w));
}

static int32_t *read_states(const struct watch *w) {
    int32_t *states = NEW(int32_t, w->run.bond_count);
    assert_ok(pdbond_integrator_get_bond_states_range(w->run.body.integrator, 0, w->run.bond_count,
                                                      states, NULL));
    return states;
}

/* The list cannot follow the path of a static step, so it takes over the damage, which must not
 * have fallen. */
static void take_damage(const struct watch *w) {
    struct plain *plain = w->plain;
    int32_t *states = read_states(w);
    double *damage = read_bonds(&w->run.body, PDBOND_BOND_FIELD_DAMAGE);
    for (int64_t b = 0; b < plain->bond_count; b++) {
        assert_true(damage[b] >= 1 - plain_integrity(plain, b) - 1e-9);
        if (states[b] == PDBOND_BOND_BROKEN && plain->state[b] == PDBOND_BOND_INTACT)
            plain->state[b] = PDBOND_BOND_BROKEN;
        if (plain->state[b] != PDBOND_BOND_INTACT || damage[b] == 0)
            continue;
        double low = 0, high = plain_final_stretch(plain, b);
        for (int k = 0; k < 120; k++) {
            plain->bonds[b].reached = (low + high) / 2;
            *(1 - plain_integrity(plain, b) < damage[b] ? &low : &high) = plain->bonds[b].reached;
        }
    }
    free(states);
    free(damage);
}

static void assert_field_matches(const struct watch *w, pdbond_field field, double scale) {
    const int64_t length = field_length(&w->run.body, field);
    double *expected = plain_field(w->plain, field), *actual = field_as_it_is(w, field);
    for (int64_t k = 0; k < length; k++)
        if (!(fabs(actual[k] - expected[k]) <= 1e-8 * (scale + fabs(expected[k]))))
            fail_msg("value %lld of field %d is %.17g, but %.17g in the plain list", (long long)k,
                     field, actual[k], expected[k]);
    free(expected);
    free(actual);
}

static void assert_forces_match(const struct watch *w) {
    int32_t *states = read_states(w);
    for (int64_t b = 0; b < w->plain->bond_count; b++)
        if (states[b] != w->plain->state[b])
            fail_msg("bond (%lld, %lld) has state %d, but %d in the plain list",
                     (long long)w->run.pairs[2 * b], (long long)w->run.pairs[2 * b + 1], states[b],
                     w->plain->state[b]);
    free(states);
    assert_field_matches(w, PDBOND_FIELD_FORCE_DENSITY, w->force_scale);
}

static void assert_results_match(const struct watch *w) {
    const struct problem *p = &w->run.scenario->problem;
    assert_forces_match(w);
    if (p->quadrature != PDBOND_QUADRATURE_CENTROID) /* whose lever is not the bond */
        assert_field_matches(w, PDBOND_FIELD_STRESS, w->force_scale);
    assert_field_matches(w, PDBOND_FIELD_ENERGY_DENSITY, w->force_scale * p->critical_stretch);
    assert_field_matches(w, PDBOND_FIELD_GREATEST_STRETCH, p->critical_stretch);
    assert_field_matches(w, PDBOND_FIELD_TEMPERATURE, 1);
    if (p->quadrature == PDBOND_QUADRATURE_FULL) /* the list has no weights */
        assert_field_matches(w, PDBOND_FIELD_DAMAGE, 1);
}

#endif

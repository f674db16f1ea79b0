/* A body divided into parts gives every number of the undivided run. */
#include <stdio.h>
#include <unistd.h>

#include "support/ranks.h"
#include "support/suite.h"
#include "support/try.h"

enum form { LATTICE, POINTS, CLOUD };
enum { QUANTITIES = PDBOND_QUANTITY_MAX_STRETCH_RATIO + 1 };

struct outcome {
    int64_t hash, totals[4], tip, logged, iterations;
    double quantities[QUANTITIES], forces[4][3], tip_position[3], energy;
};

struct run {
    struct problem problem;
    enum form form;
    bool plain, second_is_bond_based, relax, gradual, contact, collide;
    int threads;
    int64_t steps, failing_node;
    const char *resume, *checkpoint;

    struct outcome outcomes[MAX_RANKS];
    int64_t owned[MAX_RANKS];
    double *fields; /* damage, energy density and tangent at each node, by global id */
    char errors[MAX_RANKS][600];
};

/* What one rank holds. */
struct part {
    struct body body;
    double *x, *values;
    int64_t *ids, *nodes;
    int32_t *owned;
};

static pdbond_status make_grid(const struct run *run, pdbond_grid **grid) {
    struct problem problem = run->problem;
    struct points points = scattered_points(&problem, run->form == CLOUD ? 0.2 : 0);
    problem.points = run->form == LATTICE ? NULL : &points;
    problem.detect_lattice = true;
    const pdbond_status status = body_create_grid(&problem, grid);
    points_free(&points);
    return status;
}

static int32_t far_corner(const struct problem *problem, const double *x) {
    return x[0] + x[1] > 0.7 * (problem->max[0] + problem->max[1]);
}

static pdbond_status build(const struct run *run, struct rank *rank, struct part *s) {
    static const double strengths[] = {1, 0.5, 0.5, 1};
    struct problem problem = run->problem, materials[] = {problem, problem};
    materials[1].density *= 2;
    materials[1].youngs_modulus *= 1.5;
    if (run->second_is_bond_based) {
        materials[1].has_poissons_ratio = false;
        materials[1].thermal_expansion = 0;
        materials[1].softening = PDBOND_SOFTENING_NONE;
    }
    if (!run->plain) {
        problem.calibration = PDBOND_CALIBRATION_DISCRETE;
        problem.correction = PDBOND_SURFACE_CORRECTION_ENERGY;
        problem.material_count = 2;
        problem.materials = materials;
        problem.strengths = strengths;
        problem.material_at = far_corner;
    }
    struct body *body = &s->body;
    body->dimension = problem_dimension(&problem);
    TRY(make_grid(run, &body->grid));
    TRY(take_part(rank, problem.horizon, &body->grid));
    const int64_t n = body->node_count = pdbond_grid_node_count(body->grid);
    s->x = NEW(double, 3 * n);
    s->values = NEW(double, 6 * n);
    s->ids = NEW(int64_t, n);
    s->nodes = NEW(int64_t, n);
    s->owned = NEW(int32_t, n);
    TRY(pdbond_grid_get_nodes(body->grid, 0, n, s->x, NULL));
    TRY(pdbond_grid_get_global_ids(body->grid, 0, n, s->ids, s->owned));
    TRY(body_bond(&problem, body));
    TRY(body_create_integrator(&problem, body));
    TRY(body_heat(&run->problem, body));
    return pdbond_integrator_set_threads(body->integrator, run->threads ? run->threads : 1);
}

/* The body breaks at once along its middle, and one half is thrown at the other from the far side,
 * so that the last part meets the first. */
static pdbond_status throw_halves(const struct run *run, struct part *s) {
    const int64_t n = s->body.node_count, d = s->body.dimension;
    const double length = run->problem.max[0];
    double *u = s->values, *v = u + n * d;
    for (int64_t i = 0; i < n; i++)
        if (s->x[d * i] > length / 2) {
            u[d * i] = -length - 0.6;
            u[d * i + 1] = 0.3;
            v[d * i] = 0.05;
        }
    TRY(pdbond_integrator_set_field(s->body.integrator, PDBOND_FIELD_DISPLACEMENT, n * d, u));
    return pdbond_integrator_set_field(s->body.integrator, PDBOND_FIELD_VELOCITY, n * d, v);
}

static pdbond_status load(const struct run *run, struct part *s) {
    pdbond_integrator *it = s->body.integrator;
    const int d = s->body.dimension;
    const int64_t n = s->body.node_count;
    const double *size = run->problem.max;
    int64_t count;
    TRY(pdbond_grid_get_face(s->body.grid, PDBOND_FACE_YMIN, n, s->nodes, &count));
    TRY(pdbond_integrator_add_constraint(it, PDBOND_FIELD_DISPLACEMENT, all_axes(&s->body), count,
                                         s->nodes, d, (const double[3]){0}, NULL));
    TRY(pdbond_grid_get_face(s->body.grid, PDBOND_FACE_YMAX, n, s->nodes, &count));
    TRY(pdbond_integrator_add_constraint(it, PDBOND_FIELD_VELOCITY, all_axes(&s->body), count,
                                         s->nodes, d,
                                         (const double[3]){0, run->contact ? -0.02 : 0.006}, NULL));
    TRY(pdbond_grid_get_face(s->body.grid, PDBOND_FACE_XMAX, n, s->nodes, &count));
    TRY(pdbond_integrator_add_load(it, PDBOND_LOAD_TOTAL_FORCE, count, s->nodes, d,
                                   (const double[3]){run->relax ? 1e-6 : 3e-4}, NULL));
    TRY(pdbond_integrator_set_condition_amplitude(it, 2, ramp_amplitude, NULL));
    TRY(pdbond_integrator_add_impactor(
        it, PDBOND_SHAPE_SPHERE,
        (const double[]){size[0] + (run->contact ? 99 : 2.9), size[1] / 4, size[2] / 2}, NULL, 3,
        (const double[3]){-0.001}, 50, 0.2, NULL));
    if (run->contact)
        TRY(pdbond_integrator_set_contact(it, 0, 0.5));
    if (run->collide)
        TRY(throw_halves(run, s));
    return pdbond_integrator_set_damping(it, 0.01);
}

static pdbond_status read_fields(struct run *run, struct part *s, struct outcome *out) {
    pdbond_integrator *it = s->body.integrator;
    const int64_t n = s->body.node_count, d = s->body.dimension;
    double *product = s->values + 3 * n;
    for (int64_t i = 0; i < n * d; i++) /* what is given for ghosts must not matter */
        s->values[i] =
            s->owned[i / d] ? 0.01 * random_signed(5, (uint64_t)(s->ids[i / d] * d + i % d)) : 7;
    TRY(pdbond_integrator_apply_tangent(it, n * d, NULL, s->values, product));
    TRY(pdbond_integrator_evaluate(it, n * d, s->values, NULL, &out->energy));
    TRY(pdbond_integrator_get_field(it, PDBOND_FIELD_DAMAGE, n, s->values));
    TRY(pdbond_integrator_get_field(it, PDBOND_FIELD_ENERGY_DENSITY, n, s->values + n));
    for (int64_t i = 0; i < n; i++)
        if (s->owned[i])
            memcpy(run->fields + 3 * s->ids[i],
                   (const double[]){s->values[i], s->values[n + i], product[d * i]},
                   3 * sizeof(double));
    return PDBOND_OK;
}

static pdbond_status observe(struct part *s, struct outcome *out) {
    pdbond_integrator *it = s->body.integrator;
    int64_t *totals = out->totals, count;
    TRY(pdbond_integrator_get_state_hash(it, &out->hash));
    TRY(pdbond_integrator_get_totals(it, totals, totals + 1, totals + 2, totals + 3));
    TRY(pdbond_integrator_get_crack_tip(it, PDBOND_FACE_XMAX, 0.2, &out->tip, out->tip_position));
    for (int q = 0; q < QUANTITIES; q++)
        TRY(pdbond_integrator_get(it, (pdbond_quantity)q, &out->quantities[q]));
    for (int id = 0; id < 4; id++)
        TRY(pdbond_integrator_get_condition_force(it, id, out->forces[id]));
    TRY(pdbond_integrator_get_break_count(it, &count));
    for (int64_t i = 0, pair[2]; i < count; i++) {
        TRY(pdbond_integrator_get_breaks(it, i, 1, NULL, NULL, pair, NULL, NULL));
        out->logged += s->owned[pair[0]];
    }
    return PDBOND_OK;
}

struct trap {
    bool armed;
};

static int fail_late(void *context, double time, double *factor) {
    *factor = time;
    return time > 3 && ((const struct trap *)context)->armed ? 42 : 0;
}

static pdbond_status simulate(struct run *run, struct rank *rank, int index, struct part *s) {
    TRY(build(run, rank, s));
    TRY(load(run, s));
    pdbond_integrator *it = s->body.integrator;
    struct trap trap = {false};
    for (int64_t i = 0; i < s->body.node_count; i++) {
        run->owned[index] += s->owned[i];
        trap.armed |= s->owned[i] && s->ids[i] == run->failing_node;
    }
    if (run->failing_node)
        TRY(pdbond_integrator_set_condition_amplitude(it, 2, fail_late, &trap));
    if (run->resume)
        TRY(pdbond_integrator_read_checkpoint(it, 0, run->resume));
    if (run->gradual)
        TRY(pdbond_integrator_set_breaking(it, PDBOND_BREAKING_GRADUAL));
    if (run->relax)
        TRY(pdbond_integrator_relax(it, (double)run->steps, 1e-2, 10000,
                                    &run->outcomes[index].iterations));
    else
        TRY(pdbond_integrator_step(it, run->steps));
    if (run->checkpoint)
        TRY(pdbond_integrator_write_checkpoint(it, 0, run->checkpoint));
    TRY(observe(s, &run->outcomes[index]));
    return read_fields(run, s, &run->outcomes[index]);
}

static void run_rank(struct rank *rank, int index, void *context) {
    struct run *run = context;
    struct part s = {0};
    const pdbond_status status = simulate(run, rank, index, &s);
    if (status)
        snprintf(run->errors[index], sizeof run->errors[index], "%s", pdbond_last_error());
    if (status && !run->failing_node)
        abandon(rank);
    body_destroy(&s.body);
    void *arrays[] = {s.x, s.values, s.ids, s.nodes, s.owned};
    for (int i = 0; i < COUNT(arrays); i++)
        free(arrays[i]);
}

static struct run *perform(struct run plan, int ranks) {
    struct run *run = NEW(struct run, 1);
    *run = plan;
    const int64_t *cells = plan.problem.cells;
    run->fields = NEW(double, 3 * cells[0] * cells[1] * (cells[2] ? cells[2] : 1));
    run_ranks(ranks, run_rank, run);
    for (int r = 0; r < MAX_RANKS && !plan.failing_node; r++)
        if (run->errors[r][0] && !strstr(run->errors[r], "communication"))
            fail_msg("part %d of %d: %s", r, ranks, run->errors[r]);
    return run;
}

static void discard(struct run *run) {
    free(run->fields);
    free(run);
}

/* This discards the divided run. */
static void assert_same(const struct run *whole, struct run *divided, int ranks) {
    const struct outcome *expected = whole->outcomes;
    int64_t logged = 0, owned = 0;
    for (int r = 0; r < (ranks ? ranks : 1); r++) {
        struct outcome *actual = &divided->outcomes[r];
        assert_string_equal(divided->errors[r], "");
        assert_int_equal(actual->hash, expected->hash);
        logged += actual->logged;
        owned += divided->owned[r];
        actual->logged = expected->logged;
        assert_memory_equal(actual, expected, sizeof *expected);
    }
    assert_int_equal(logged, expected->totals[3]);
    assert_int_equal(owned, expected->totals[0]);
    assert_memory_equal(divided->fields, whole->fields, 3 * (size_t)owned * sizeof(double));
    discard(divided);
}

static void check(struct run plan) {
    struct run *whole = perform(plan, 0);
    assert_true(whole->outcomes[0].totals[3] > 10);
    if (plan.contact)
        assert_true(whole->outcomes[0].quantities[PDBOND_QUANTITY_CONTACT_ENERGY] > 0);
    const int counts[] = {1, 2, 3, 4, 7, 16};
    for (int i = 0; i < (plan.relax ? 3 : COUNT(counts)); i++) {
        const int ranks = plan.relax ? counts[2 * i] : counts[i];
        plan.threads = ranks == 2 ? 3 : 1;
        assert_same(whole, perform(plan, ranks), ranks);
    }
    discard(whole);
}

/* The tip of the notch is in the middle, where two or four parts meet. */
static struct run plan_for(int64_t nx, int64_t ny, int64_t nz, enum form form) {
    struct run plan = {
        .problem = problem_block(nx, ny, nz, nz ? 2.3 : 3), .form = form, .steps = 60};
    plan.problem.criterion = form == POINTS ? PDBOND_CRITERION_STRETCH : PDBOND_CRITERION_ENERGY;
    plan.problem.critical_stretch = 0.006;
    problem_add_slit(&plan.problem, 0, (double)nx / 2, (double)ny / 2);
    return plan;
}

static void lattices(void **state) {
    (void)state;
    check(plan_for(64, 16, 0, LATTICE));
    check(plan_for(16, 10, 6, LATTICE));
    struct run plan = plan_for(14, 20, 5, LATTICE);
    plan.plain = true;
    plan.problem.quadrature = PDBOND_QUADRATURE_CENTROID;
    plan.problem.hole = region_ball;
    check(plan);
    check(plan_for(8, 8, 18, POINTS));
}

/* Some parts hold only the second material, and all must take the same for the bulk. */
static void linear_kinematics(void **state) {
    (void)state;
    const struct run plans[] = {plan_for(64, 16, 0, LATTICE), plan_for(30, 10, 6, LATTICE),
                                plan_for(100, 90, 0, LATTICE), plan_for(70, 16, 0, CLOUD)};
    for (int k = 0; k < COUNT(plans); k++) {
        struct run plan = plans[k];
        plan.problem.kinematics = PDBOND_KINEMATICS_LINEAR;
        plan.problem.hole = region_ball;
        plan.plain = k == 1;
        plan.contact = plan.collide = k == 0;
        check(plan);
    }
}

static void clouds(void **state) {
    (void)state;
    check(plan_for(70, 16, 0, CLOUD));
    check(plan_for(12, 10, 9, CLOUD));
}

static bool in_gap(const struct problem *problem, const double *x) {
    return x[0] > 12 && x[0] < problem->max[0] - 3;
}

static void parts_may_own_nothing(void **state) {
    (void)state;
    check(plan_for(12, 10, 0, LATTICE));
    check(plan_for(12, 10, 0, CLOUD));
    struct run plan = plan_for(60, 14, 0, LATTICE);
    plan.problem.hole = in_gap;
    check(plan);
}

static void static_solves(void **state) {
    (void)state;
    for (enum form form = LATTICE; form <= CLOUD; form += CLOUD) {
        struct run plan = plan_for(30, 12, 0, form);
        plan.relax = true;
        plan.steps = 8;
        check(plan);
        plan.gradual = true;
        plan.steps = 6;
        check(plan);
    }
}

/* A notch is pressed shut, or halves collide. The impactor is far off, so it adds no energy. */
static void contact_works_across_parts(void **state) {
    (void)state;
    for (int i = 0; i < 8; i++) {
        struct run plan = i & 1 ? plan_for(16, 8, 6, i & 2 ? CLOUD : LATTICE)
                                : plan_for(48, 14, 0, i & 2 ? CLOUD : LATTICE);
        plan.contact = true;
        plan.collide = i & 4;
        check(plan);
    }
    struct run plan = plan_for(30, 12, 0, LATTICE);
    plan.contact = plan.relax = plan.problem.break_in_compression = true;
    plan.steps = 4;
    check(plan);
}

static void check_resuming(struct run plan) {
    char path[] = "/tmp/pdbond-parts-XXXXXX";
    assert_int_equal(close(mkstemp(path)), 0);
    struct run first = plan, second = plan;
    struct run *whole = perform(plan, 0);
    first.checkpoint = second.resume = path;
    first.steps = 45;
    second.steps = 15;
    const int pairs[][2] = {{3, 0}, {0, 4}, {2, 3}};
    for (int i = 0; i < COUNT(pairs); i++) {
        struct run *stopped = perform(first, pairs[i][0]);
        assert_true(stopped->outcomes[0].totals[3] > 0);
        discard(stopped);
        assert_same(whole, perform(second, pairs[i][1]), pairs[i][1]);
    }
    discard(whole);
    assert_int_equal(unlink(path), 0);
}

static void a_checkpoint_resumes_on_any_number(void **state) {
    (void)state;
    for (int k = 0; k < 4; k++) {
        const enum form form = (const enum form[]){LATTICE, POINTS, CLOUD, LATTICE}[k];
        struct run plan = plan_for(24, 10, form == POINTS ? 4 : 0, form);
        plan.plain = k == 3;
        plan.problem.kinematics = k == 3 ? PDBOND_KINEMATICS_LINEAR : PDBOND_KINEMATICS_FINITE;
        plan.contact = plan.collide = form == POINTS;
        check_resuming(plan);
    }
}

/* Poisson's ratio, temperature and softening are bits 0, 1 and 2 of `laws`. */
static struct run with_laws(struct run plan, int laws) {
    struct problem *problem = &plan.problem;
    problem->has_poissons_ratio = laws & 1;
    problem->poissons_ratio = laws & 2 ? 0.1 : 0.4;
    problem->thermal_expansion = laws & 2 ? 1e-5 : 0;
    problem->temperature = laws & 2 ? 50 : 0;
    problem->temperature_rate = laws & 2 ? -10 : 0;
    problem->softening = laws & 4 ? (pdbond_softening)(1 + laws % 2) : PDBOND_SOFTENING_NONE;
    problem->elastic_limit = 0.004;
    return plan;
}

static void the_solid_law(void **state) {
    (void)state;
    const struct run plans[] = {
        with_laws(plan_for(48, 14, 0, LATTICE), 1), with_laws(plan_for(48, 14, 0, CLOUD), 2),
        with_laws(plan_for(14, 8, 5, POINTS), 4),   with_laws(plan_for(14, 8, 5, LATTICE), 7),
        with_laws(plan_for(48, 14, 0, CLOUD), 7),   with_laws(plan_for(48, 14, 0, LATTICE), 7)};
    for (int k = 0; k < COUNT(plans); k++) {
        struct run plan = plans[k];
        plan.plain = k == 3;
        plan.second_is_bond_based = k >= 4;
        plan.problem.kinematics = k == 5 ? PDBOND_KINEMATICS_LINEAR : PDBOND_KINEMATICS_FINITE;
        check(plan);
        check_resuming(plan);
    }
}

static void static_solves_under_the_solid_law(void **state) {
    (void)state;
    for (int k = 0; k < 2; k++) {
        struct run plan = with_laws(plan_for(24, 10, 0, k ? CLOUD : LATTICE), k ? 3 : 7);
        plan.relax = true;
        plan.problem.temperature_rate = -1;
        plan.steps = k ? 8 : 1;
        struct run *whole = perform(plan, 0);
        assert_true(whole->outcomes[0].quantities[PDBOND_QUANTITY_RELEASED_ENERGY] > 0);
        assert_same(whole, perform(plan, 3), 3);
        discard(whole);
    }
}

static void lattice_parts_are_even(void **state) {
    (void)state;
    struct run plan = plan_for(120, 60, 0, LATTICE);
    plan.problem.hole = region_ball;
    plan.steps = 0;
    struct run *run = perform(plan, 7);
    for (int r = 0; r < 7; r++)
        assert_within((double)run->owned[r], (double)run->outcomes[0].totals[0] / 7, 2 * 64);
    discard(run);
}

static void a_failed_callback_fails_every_part(void **state) {
    (void)state;
    struct run plan = plan_for(40, 16, 0, LATTICE);
    plan.failing_node = 25;
    struct run *run = perform(plan, 4);
    for (int r = 0; r < 4; r++)
        assert_string_equal(run->errors[r], "amplitude: the callback returned 42");
    discard(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lattices),
        cmocka_unit_test(clouds),
        cmocka_unit_test(linear_kinematics),
        cmocka_unit_test(parts_may_own_nothing),
        cmocka_unit_test(static_solves),
        cmocka_unit_test(contact_works_across_parts),
        cmocka_unit_test(a_checkpoint_resumes_on_any_number),
        cmocka_unit_test(the_solid_law),
        cmocka_unit_test(static_solves_under_the_solid_law),
        cmocka_unit_test(lattice_parts_are_even),
        cmocka_unit_test(a_failed_callback_fails_every_part),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

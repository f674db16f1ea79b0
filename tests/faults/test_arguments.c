/* Every argument of every public function, given NULL, NaN, infinite, negative and huge values.
 *
 * A refusal must name the argument and change nothing. A value that is accepted is followed
 * through a run, which must give finite numbers or an error. */
#include "table.h"
#include "trials.h"

static char path[] = "/tmp/pdbond-arguments-XXXXXX";

static const char *last_message(void) {
    return pdbond_last_error();
}

static bool all_finite(int count, const double *values) {
    for (int k = 0; k < count; k++)
        if (!isfinite(values[k]))
            return false;
    return true;
}

/* All that can be seen of a scene: its state, and what its handles go on to do. */
struct view {
    int64_t hashes[3], notched, steps, next_condition, settings[2];
    double properties[PDBOND_PROPERTY_THERMAL_EXPANSION + 1];
    double quantities[PDBOND_QUANTITY_MAX_STRETCH_RATIO + 1];
};

static struct view view_of(const struct scene *s) {
    struct body body = {.integrator = s->integrator};
    struct view view = {.hashes = {read_hash(&body)},
                        .notched = pdbond_neighbors_notched_count(s->neighbors),
                        .steps = pdbond_integrator_step_count(s->integrator),
                        .settings = {pdbond_integrator_threads(s->integrator),
                                     pdbond_integrator_kernel(s->integrator)}};
    for (int p = 0; p < COUNT(view.properties); p++)
        assert_ok(pdbond_material_get(s->material, (pdbond_property)p, &view.properties[p]));
    advance(&body, 1);
    view.hashes[1] = read_hash(&body);
    for (int q = 0; q < COUNT(view.quantities); q++)
        view.quantities[q] = read_quantity(&body, (pdbond_quantity)q);
    assert_ok(pdbond_integrator_add_load(s->integrator, PDBOND_LOAD_BODY_FORCE, 2, PAIR, 2, ONES,
                                         &view.next_condition));
    assert_ok(pdbond_integrator_create(s->neighbors, s->material, &body.integrator));
    assert_ok(pdbond_integrator_set_field(body.integrator, PDBOND_FIELD_DISPLACEMENT, SCENE_LENGTH,
                                          (double[SCENE_LENGTH]){0.02, 0.01, 0.03}));
    advance(&body, 1);
    view.hashes[2] = read_hash(&body);
    pdbond_integrator_destroy(body.integrator);
    return view;
}

static void expect_finite_state(pdbond_integrator *body, int64_t length) {
    double values[SCENE_LENGTH];
    for (int f = 0; f <= PDBOND_FIELD_FORCE_DENSITY; f++)
        if (!pdbond_integrator_get_field(body, (pdbond_field)f, length, values) &&
            !all_finite((int)length, values))
            complain("a call succeeded, and left a field that is not finite");
    for (int q = 0; q <= PDBOND_QUANTITY_EXTERNAL_WORK; q++)
        if (!pdbond_integrator_get(body, (pdbond_quantity)q, values) && !isfinite(values[0]) &&
            !(q == PDBOND_QUANTITY_STABLE_TIME_STEP && values[0] > 0))
            complain("a call succeeded, and left a quantity that is not finite");
    for (int64_t c = 0; c <= SCENE_CONDITIONS; c++)
        if (!pdbond_integrator_get_condition_force(body, c, values) && !all_finite(2, values))
            complain("a call succeeded, and left a force that is not finite");
}

static void run_on(pdbond_integrator *body, int64_t length) {
    double time = 0;
    expect_finite_state(body, length);
    if (!pdbond_integrator_step(body, 3))
        expect_finite_state(body, length);
    (void)pdbond_integrator_get(body, PDBOND_QUANTITY_TIME, &time);
    if (!pdbond_integrator_relax(body, time + 1, 0.1, 30, NULL))
        expect_finite_state(body, length);
}

/* Builds on whatever the call made or changed, as far as the library agrees to. */
static void follow(struct scene *s) {
    struct outputs *out = &s->out;
    if (!all_finite(SCENE_LENGTH, out->reals) && !(out->reals[0] == INFINITY && probe.real == 0))
        complain("an output is not finite");
    run_on(s->integrator, SCENE_LENGTH);
    if (out->grid && pdbond_neighbors_create(out->grid, SCENE_HORIZON, 0, &out->neighbors))
        return;
    if (!out->integrator && pdbond_integrator_create(out->neighbors ? out->neighbors : s->neighbors,
                                                     s->material, &out->integrator))
        return;
    const int64_t length = out->grid ? 2 * pdbond_grid_node_count(out->grid) : SCENE_LENGTH;
    assert_ok(pdbond_integrator_set_field(out->integrator, PDBOND_FIELD_DISPLACEMENT, length,
                                          (double[SCENE_LENGTH]){1e-3}));
    run_on(out->integrator, length);
}

static struct view expected; /* of an untouched scene */

static void try_call(int variant, bool must_refuse) {
    static const struct outputs untouched;
    struct scene s;
    set_scene(&s, variant);
    s.path = path;
    if (strstr(probe.function, "read_checkpoint"))
        assert_ok(pdbond_integrator_write_checkpoint(s.integrator, 0, path));
    (void)pdbond_check_version(-7, -7); /* replaces any message that names the argument */
    call_table(&s);
    if (s.status == PDBOND_OK) {
        if (must_refuse)
            complain("it was accepted");
        else
            follow(&s);
    } else {
        if (!probe.argument || strstr(pdbond_last_error(), "-7.-7"))
            complain("a valid call failed, or a failed one left no message");
        else if (must_refuse && !named(probe.argument))
            complain("the message does not start with the argument's name");
        const struct view view = view_of(&s);
        if (memcmp((const char *)&view, (const char *)&expected, sizeof view))
            complain("it was refused, and changed a handle");
        if (memcmp((const char *)&s.out, (const char *)&untouched, sizeof untouched))
            complain("it was refused, and changed an output");
    }
    clear_scene(&s);
}

TEST(every_argument_of_every_function) {
    int calls = 0;
    for (int variant = 0; variant < SCENE_COUNT; variant++) {
        struct scene s;
        set_scene(&s, variant);
        expected = view_of(&s);
        clear_scene(&s);
        calls += try_every_row(variant);
    }
    assert_int_equal(complaints, 0);
    print_message("%d passed: hostile calls of %d functions\n", calls, probe.row_count);
}

TEST(the_table_has_every_function_and_argument_of_the_headers) {
    assert_table_is_whole("include/pdbond/*.h");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_argument_of_every_function),
        cmocka_unit_test(the_table_has_every_function_and_argument_of_the_headers),
    };
    if (close(mkstemp(path)))
        return 1;
    call_table(&(struct scene){0});
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    if (*attempt)
        print_error("The last call was %s\n", attempt);
    remove(path);
    return failed;
}

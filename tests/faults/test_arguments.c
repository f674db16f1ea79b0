/* Every argument of every public function, given NULL, NaN, infinite, negative and huge values.
 *
 * A refusal must name the argument and change nothing. A value that is accepted is followed
 * through a run, which must give finite numbers or an error. */
#include <ctype.h>
#include <glob.h>
#include <signal.h>
#include <unistd.h>

#include "table.h"

enum { SECONDS_ALLOWED = 20 };

static char path[] = "/tmp/pdbond-arguments-XXXXXX", attempt[256];
static int complaints;

static void complain(const char *what) {
    print_error("%s: %s. The last message was \"%s\"\n", attempt, what, pdbond_last_error());
    complaints++;
}

static void report_hang(int signal_number) {
    (void)signal_number;
    _exit(write(STDERR_FILENO, attempt, strlen(attempt)) < 0 ? 2 : 1);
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

static bool named(const char *name) {
    const char *message = pdbond_last_error();
    const size_t length = strlen(name);
    return !strncmp(message, name, length) && strchr(":[", message[length]);
}

/* Makes the call that the probe describes. `expected` is the view of an untouched scene. */
static pdbond_status try_call(int variant, bool must_refuse, const struct view *expected) {
    static const struct outputs untouched;
    struct scene s;
    set_scene(&s, variant);
    s.path = path;
    if (strstr(probe.function, "read_checkpoint"))
        assert_ok(pdbond_integrator_write_checkpoint(s.integrator, 0, path));
    (void)pdbond_check_version(-7, -7); /* replaces any message that names the argument */
    alarm(SECONDS_ALLOWED);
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
        if (memcmp((const char *)&view, (const char *)expected, sizeof view))
            complain("it was refused, and changed a handle");
        if (memcmp((const char *)&s.out, (const char *)&untouched, sizeof untouched))
            complain("it was refused, and changed an output");
    }
    alarm(0);
    clear_scene(&s);
    return s.status;
}

static bool breaks_rule(enum rule rule, double x) {
    if (rule == STRENGTH)
        return !(x > 0);
    if (rule >= ANY_INTEGER)
        return rule == BOUNDED || (rule == UNBOUNDED && x < 0);
    return !isfinite(x) || (rule >= NOT_NEGATIVE && x < 0) || (rule == POSITIVE && x == 0);
}

/* Returns the number of calls. */
static int try_argument(int variant, const struct argument *argument, const struct view *expected) {
    static const double reals[] = {NAN,      INFINITY, -INFINITY, -1,          0,      1e40,
                                   1e60,     1e100,    1e150,     1e300,       -1e300, DBL_MAX,
                                   -DBL_MAX, 1e-60,    1e-300,    DBL_TRUE_MIN};
    const bool wide = argument->bits == 64;
    const int64_t integers[] = {-1, wide ? INT64_MIN : INT32_MIN, wide ? INT64_MAX : INT32_MAX,
                                wide ? INT64_MAX / 8 + 1 : INT32_MAX / 8 + 1};
    const int count = argument->rule == UNUSED ? 0
                      : argument->bits         ? COUNT(integers)
                                               : COUNT(reals);
    probe.argument = argument->name;
    for (int k = argument->pointer ? -1 : 0; k < count; k++) {
        probe.null = k < 0;
        probe.integer = k >= 0 && argument->bits ? integers[k] : 0;
        probe.real = k < 0 ? NAN : argument->bits ? (double)probe.integer : reals[k];
        char value[32] = "NULL";
        if (k >= 0)
            snprintf(value, sizeof value, "%g", probe.real);
        snprintf(attempt, sizeof attempt, "%s(%s = %s) in scene %d", probe.function, argument->name,
                 value, variant);
        try_call(variant,
                 k < 0 ? argument->pointer == REQUIRED : breaks_rule(argument->rule, probe.real),
                 expected);
    }
    return count + (argument->pointer != UNUSED);
}

static void try_valid_call(int variant, struct row *row, const struct view *expected) {
    probe.function = row->function;
    probe.argument = NULL;
    row->argument_count = 0;
    snprintf(attempt, sizeof attempt, "%s in scene %d", row->function, variant);
    try_call(variant, false, expected);
}

TEST(every_argument_of_every_function) {
    int calls = 0;
    for (int variant = 0; variant < SCENE_COUNT; variant++) {
        struct scene s;
        set_scene(&s, variant);
        const struct view expected = view_of(&s);
        clear_scene(&s);
        for (struct row *row = probe.rows; row < probe.rows + probe.row_count; row++) {
            try_valid_call(variant, row, &expected);
            for (int a = 0; a < row->argument_count; a++)
                calls += try_argument(variant, &row->arguments[a], &expected);
        }
    }
    *attempt = '\0';
    assert_int_equal(complaints, 0);
    print_message("%d passed: hostile calls of %d functions\n", calls, probe.row_count);
}

/* The declaration runs from the function's name to its semicolon. */
static void assert_in_table(const char *declaration) {
    const size_t length = strcspn(declaration, "(");
    const struct row *row = probe.rows;
    while (row->function &&
           (strlen(row->function) != length || strncmp(row->function, declaration, length)))
        row++;
    if (!row->function)
        fail_msg("the table lacks %s", declaration);
    int count = !strstr(declaration, "(void)");
    for (const char *c = declaration; *c; c++)
        count += *c == ',';
    assert_int_equal(row->argument_count, count);
    for (int a = 0; a < count; a++) {
        const char *name = row->arguments[a].name, *at = declaration + length;
        while ((at = strstr(at + 1, name)) &&
               !(strchr(" *", at[-1]) && strchr(",)", at[strlen(name)])))
            continue;
        if (!at)
            fail_msg("%s has no argument %s", row->function, name);
    }
}

TEST(the_table_has_every_function_and_argument_of_the_headers) {
    static char text[1 << 16];
    int functions = 0;
    glob_t headers;
    assert_int_equal(glob("include/pdbond/*.h", 0, NULL, &headers), 0);
    for (size_t h = 0; h < headers.gl_pathc; h++) {
        if (strstr(headers.gl_pathv[h], "mpi")) /* another library's */
            continue;
        FILE *file = fopen(headers.gl_pathv[h], "r");
        assert_non_null(file);
        text[fread(text, 1, sizeof text - 1, file)] = '\0';
        assert_true(feof(file));
        fclose(file);
        for (char *at = text; (at = strstr(at, "\nPDBOND_API ")); functions++) {
            char *name = strchr(at, '('), *end = strchr(at, ';');
            while (isalnum((unsigned char)name[-1]) || name[-1] == '_')
                name--;
            *end = '\0';
            assert_in_table(name);
            at = end + 1;
        }
    }
    globfree(&headers);
    assert_int_equal(functions, probe.row_count);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_argument_of_every_function),
        cmocka_unit_test(the_table_has_every_function_and_argument_of_the_headers),
    };
    if (close(mkstemp(path)))
        return 1;
    signal(SIGALRM, report_hang);
    call_table(&(struct scene){0});
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    if (*attempt)
        print_error("The last call was %s\n", attempt);
    remove(path);
    return failed;
}

/* Truncated, altered and foreign checkpoints are refused with the cause, and change nothing. */
#include "bytes.h"

/* The reader is at another step than the checkpoint, so that a half-made change would show. */
static struct body reader;
static struct bytes good, before;

static struct problem solid_problem(void) {
    struct problem problem = sample_problem();
    problem.has_poissons_ratio = true;
    problem.poissons_ratio = 0.2;
    problem.thermal_expansion = 1e-5;
    problem.softening = PDBOND_SOFTENING_LINEAR;
    problem.elastic_limit = 0.005;
    return problem;
}

static void warm_reader(double degrees) {
    double *temperatures = NEW(double, reader.node_count);
    for (int64_t i = 0; i < reader.node_count; i++)
        temperatures[i] = degrees + (double)i;
    write_field(&reader, PDBOND_FIELD_TEMPERATURE, temperatures);
    free(temperatures);
}

static int set_up_solid(void **state) {
    (void)state;
    const struct problem problem = solid_problem();
    reader = sample_body(&problem, 0);
    warm_reader(-50);
    advance(&reader, SAMPLE_STEPS);
    good = checkpoint_of(&reader, SAMPLE_TAG);
    warm_reader(-80);
    advance(&reader, 5);
    before = checkpoint_of(&reader, 0);
    return 0;
}

static int set_up(void **state) {
    (void)state;
    const struct problem problem = sample_problem();
    reader = sample_body(&problem, 0);
    advance(&reader, SAMPLE_STEPS);
    good = checkpoint_of(&reader, SAMPLE_TAG);
    advance(&reader, 5);
    before = checkpoint_of(&reader, 0);
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    free(good.data);
    free(before.data);
    body_destroy(&reader);
    return 0;
}

/* In memory of its own exact size, where the sanitizer sees a read past the end. */
static struct bytes copy_of_good(int64_t size) {
    const struct bytes copy = {allocated(calloc((size_t)size + !size, 1)), size};
    memcpy(copy.data, good.data, (size_t)(size < good.size ? size : good.size));
    return copy;
}

/* Frees the bytes. */
static void assert_turned_away(struct bytes bytes, const char *cause) {
    assert_fails(restore(&reader, SAMPLE_TAG, bytes), PDBOND_ERROR_CHECKPOINT, cause);
    assert_checkpoint_is(&reader, 0, before);
    free(bytes.data);
}

TEST(every_truncation_and_any_addition) {
    for (int64_t size = 0; size < good.size; size++)
        assert_turned_away(copy_of_good(size), "is truncated");
    for (int64_t extra = 1; extra <= 16; extra++)
        assert_turned_away(copy_of_good(good.size + extra), "longer than it says");
}

TEST(a_flipped_bit_in_every_byte) {
    for (int64_t at = 0; at < good.size; at++) {
        const struct bytes bytes = copy_of_good(good.size);
        bytes.data[at] ^= (unsigned char)(1 << (at + at / 8) % 8);
        const char *size_cause = word_at(bytes, 2) > word_at(good, 2) ? "truncated" : "longer";
        const char *causes[] = {"not a libpdbond checkpoint", "format version", size_cause};
        causes[1] = word_at(bytes, 1) - 1 < 2 ? "checksum does not match" : causes[1];
        assert_turned_away(bytes, at < 24 ? causes[at / 8] : "checksum does not match");
    }
}

TEST(two_words_that_have_changed_places) {
    const struct bytes bytes = copy_of_good(good.size);
    set_word(bytes, 40, word_at(good, 41));
    set_word(bytes, 41, word_at(good, 40));
    assert_turned_away(bytes, "checksum does not match");
}

/* One or two words to change, and what the refusal must say. */
struct alteration {
    int64_t place[2];
    uint64_t word[2];
    const char *cause;
};

static void assert_each_turned_away(int count, const struct alteration *cases) {
    for (int n = 0; n < count; n++) {
        const struct bytes bytes = copy_of_good(good.size);
        for (int i = 0; i < 2 && cases[n].place[i]; i++)
            set_word(bytes, cases[n].place[i], cases[n].word[i]);
        set_word(bytes, bytes.size / 8 - 1, checksum_of(bytes));
        assert_turned_away(bytes, cases[n].cause);
    }
}

TEST(nonsense_under_a_right_checksum) {
    const int64_t impactor = 27, nodes = 33, log = nodes + 4 * reader.node_count;
    const struct alteration cases[] = {
        {{1}, {2}, "softening differs"},
        {{1}, {3}, "format version 3"},
        {{11}, {word_at(good, 11) + 1}, "counts"},
        {{12}, {UINT64_MAX}, "step is out of range"},
        {{13}, {SAMPLE_STEPS + 1}, "step is out of range"},
        {{14}, {bits_of(NAN)}, "not finite"},
        {{16}, {bits_of(-1)}, "time step is negative"},
        {{impactor}, {bits_of(INFINITY)}, "not finite"},
        {{log - 1}, {bits_of(NAN)}, "not finite"},
        {{log}, {SAMPLE_STEPS + 1}, "out of range"},
        {{log + 2}, {24}, "out of range"},
        {{log + 3}, {bits_of(INFINITY)}, "time, length or stretch"},
        {{log + 4}, {bits_of(-1)}, "time, length or stretch"},
        {{log + 5}, {bits_of(NAN)}, "time, length or stretch"},
        {{log + 1, log + 2}, {5, 5}, "out of range"},
        {{log + 1, log + 2}, {0, 23}, "does not exist"},
        {{log + 1, log + 2}, {6, 12}, "does not exist"}, /* notched */
        {{log + 7, log + 8}, {word_at(good, log + 1), word_at(good, log + 2)}, "twice"},
    };
    assert_each_turned_away(COUNT(cases), cases);
}

TEST(nonsense_in_what_format_2_adds) {
    const int64_t log = 21 + (int64_t)word_at(good, 9) + 6 + 4 * reader.node_count;
    const int64_t flag = log + 6 * (int64_t)word_at(good, 11);
    const int64_t soft = flag + 1 + 2 * reader.node_count;
    assert_true(word_at(good, 1) == 2 && flag > log && soft + 6 < good.size / 8);
    const struct alteration cases[] = {
        {{1}, {1}, "softening differs"},
        {{11}, {UINT64_MAX}, "counts"},
        {{flag}, {2}, "neither 0 nor 1"},
        {{flag + 1}, {bits_of(NAN)}, "temperature is out of range"},
        {{soft - 1}, {bits_of(-2e5)}, "temperature is out of range"},
        {{soft + 2}, {bits_of(1)}, "integrity is out of range"},
        {{soft + 2}, {bits_of(-0.1)}, "integrity is out of range"},
        {{good.size / 8 - 2}, {bits_of(NAN)}, "integrity is out of range"},
        {{soft + 1}, {24}, "nodes out of range"},
        {{soft, soft + 1}, {0, 23}, "does not exist"},
        {{soft, soft + 1}, {6, 12}, "does not exist"},                                 /* notched */
        {{soft, soft + 1}, {word_at(good, log + 1), word_at(good, log + 2)}, "twice"}, /* broken */
        {{soft + 3, soft + 4}, {word_at(good, soft), word_at(good, soft + 1)}, "twice"},
    };
    assert_each_turned_away(COUNT(cases), cases);
}

static void assert_foreign(const struct problem *problem, const char *cause) {
    struct body other = make_body(problem);
    assert_turned_away(checkpoint_of(&other, 0), cause);
    assert_non_null(strstr(pdbond_last_error(), "is of another problem"));
    body_destroy(&other);
}

#define assert_foreign_if(change, cause)                                                           \
    do {                                                                                           \
        struct problem p = sample_problem();                                                       \
        (change);                                                                                  \
        assert_foreign(&p, cause);                                                                 \
    } while (0)

#define assert_foreign_solid_if(change, cause)                                                     \
    assert_foreign_if((p = solid_problem(), change), cause)

TEST(each_other_solid) {
    assert_foreign_solid_if(p = sample_problem(), "softening differs");
    assert_foreign_solid_if(p.poissons_ratio = 0.21, "another");
    assert_foreign_solid_if(p.has_poissons_ratio = false, "another");
    assert_foreign_solid_if(p.thermal_expansion = 0, "another thermal expansion");
    assert_foreign_solid_if(p.elastic_limit = 0.004, "another elastic limit");
    assert_foreign_solid_if(p.softening = PDBOND_SOFTENING_BILINEAR, "materials");
    assert_foreign_solid_if(p.softening = PDBOND_SOFTENING_NONE, "materials");
}

static int32_t bottom_or_top(const struct problem *problem, const double *position) {
    (void)problem;
    return position[1] > 2;
}

TEST(each_kind_of_other_problem) {
    assert_foreign_if(p.cells[0] = 7, "28 nodes in 2D, not 24 in 2D");
    assert_foreign_if(p = problem_block(4, 3, 2, 1.5), "24 nodes in 3D");
    assert_foreign_if(p.max[0] = 6.001, "positions or volumes");
    assert_foreign_if(p.horizon = 1.6, "horizon");
    assert_foreign_if(p.notch_count = 0, "notches");
    assert_foreign_if(p.quadrature = PDBOND_QUADRATURE_PARTIAL, "quadrature");
    assert_foreign_if(p.calibration = PDBOND_CALIBRATION_DISCRETE, "calibration");
    assert_foreign_if(p.correction = PDBOND_SURFACE_CORRECTION_VOLUME, "surface correction");
    assert_foreign_if(p.kinematics = PDBOND_KINEMATICS_LINEAR, "kinematics is linear, not finite");
    assert_foreign_if(p.model = PDBOND_MODEL_PLANE_STRAIN, "materials");
    assert_foreign_if(p.criterion = PDBOND_CRITERION_ENERGY, "criterion");
    assert_foreign_if(p.break_in_compression = true, "criterion");
    assert_foreign_if(p.density *= 1.000001, "another density");
    assert_foreign_if(p.thickness = 1, "another thickness");
    assert_foreign_if(p.youngs_modulus = 4, "another modulus");
    assert_foreign_if(p.fracture_energy *= 2, "another fracture energy");
    assert_foreign_if(p.influence = PDBOND_INFLUENCE_LINEAR, "another influence function");
    assert_foreign_if(p.seed = 1, "number of impactors");
    assert_turned_away(checkpoint_of(&reader, 5), "its tag differs");

    const struct problem problem = sample_problem();
    struct points points = problem_points(&problem);
    points.volumes[23] = 1.5;
    assert_foreign_if(p.points = &points, "positions or volumes");
    points_free(&points);
}

TEST(other_arrangements_of_materials) {
    struct problem problem = sample_problem();
    const struct problem both[] = {problem, problem};
    problem.material_count = 2;
    problem.materials = both;
    problem.material_at = right_half;
    assert_foreign(&problem, "materials");

    struct body body = make_body(&problem);
    const struct bytes bytes = checkpoint_of(&body, 0);
    struct problem others[] = {problem, problem};
    others[0].material_at = bottom_or_top;
    others[1].strengths = (const double[]){1, 0.5, 0.5, 1};
    for (int n = 0; n < COUNT(others); n++) {
        struct body other = make_body(&others[n]);
        assert_fails(restore(&other, 0, bytes), PDBOND_ERROR_CHECKPOINT, "materials");
        body_destroy(&other);
    }
    assert_ok(restore(&body, 0, bytes));
    free(bytes.data);
    body_destroy(&body);
}

TEST(what_may_differ_is_accepted) {
    struct problem problem = sample_problem();
    problem.critical_stretch = plain_constants(&problem).critical_stretch;
    problem.fracture_energy = 0;
    problem.time_step = 0.01;
    struct body body = sample_body(&problem, 0);
    add_load(&body, PDBOND_LOAD_BODY_FORCE, EVERYWHERE, VECTOR(1));
    assert_ok(restore(&body, 0, good));
    assert_int_equal(pdbond_integrator_step_count(body.integrator), SAMPLE_STEPS);

    const struct bytes odd = {(unsigned char *)NEW(unsigned char, before.size + 1) + 1,
                              before.size};
    int64_t size;
    assert_ok(pdbond_integrator_pack_checkpoint(reader.integrator, 0, odd.size, odd.data, &size));
    assert_ok(restore(&body, 99, odd));
    assert_int_equal(read_hash(&body), read_hash(&reader));
    free(odd.data - 1);
    body_destroy(&body);
}

TEST(bad_arguments_and_diverged_states) {
    pdbond_integrator *run = reader.integrator;
    unsigned char room[8] = {0};
    int64_t size = -1;
    assert_invalid(pdbond_integrator_pack_checkpoint(run, 0, 8, room, &size), "capacity:");
    assert_invalid(pdbond_integrator_pack_checkpoint(run, 0, -1, room, &size), "capacity:");
    assert_invalid(pdbond_integrator_pack_checkpoint(run, 0, 8, NULL, &size), "buffer:");
    assert_invalid(pdbond_integrator_pack_checkpoint(run, 0, 0, NULL, NULL), "size:");
    assert_invalid(pdbond_integrator_unpack_checkpoint(run, 0, -1, room), "size:");
    assert_invalid(pdbond_integrator_unpack_checkpoint(run, 0, 8, NULL), "buffer:");
    assert_invalid(pdbond_integrator_unpack_checkpoint(NULL, 0, 8, room), "integrator:");
    assert_true(size == -1 && room[0] == 0);

    const struct problem problem = sample_problem();
    struct body body = sample_body(&problem, 0);
    set_step_fraction(&body, 20);
    assert_int_equal(pdbond_integrator_step(body.integrator, 500), PDBOND_ERROR_DIVERGED);
    assert_fails(pdbond_integrator_pack_checkpoint(body.integrator, 0, 0, NULL, &size),
                 PDBOND_ERROR_DIVERGED, "diverged");
    assert_ok(restore(&body, 0, good));
    assert_checkpoint_is(&body, SAMPLE_TAG, good);
    body_destroy(&body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_truncation_and_any_addition),
        cmocka_unit_test(a_flipped_bit_in_every_byte),
        cmocka_unit_test(two_words_that_have_changed_places),
        cmocka_unit_test(nonsense_under_a_right_checksum),
        cmocka_unit_test(each_kind_of_other_problem),
        cmocka_unit_test(other_arrangements_of_materials),
        cmocka_unit_test(what_may_differ_is_accepted),
        cmocka_unit_test(bad_arguments_and_diverged_states),
    };
    const struct CMUnitTest of_format_2[] = {
        cmocka_unit_test(every_truncation_and_any_addition),
        cmocka_unit_test(a_flipped_bit_in_every_byte),
        cmocka_unit_test(nonsense_in_what_format_2_adds),
        cmocka_unit_test(each_other_solid),
    };
    const int failed = cmocka_run_group_tests(tests, set_up, tear_down);
    return failed + cmocka_run_group_tests(of_format_2, set_up_solid, tear_down);
}

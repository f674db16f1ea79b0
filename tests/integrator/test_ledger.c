/* The energy ledger of cracking runs, and its independence of how a run is carried out. */
#include "support/specimen.h"

enum { LOADED, MOVED, DRIVEN, DAMPED, STRUCK, ALL_AT_ONCE, SCENES };

static struct specimen make_scene(int variant, int scene, double thickness) {
    struct problem problem = variant_block(variant, variant & IN_3D ? 10 : 28, 16, 3);
    problem_add_slit(&problem, 0, 5, 8);
    problem.no_fail = region_grips;
    problem.thickness = thickness;
    struct specimen s = make_specimen(&problem, variant);
    const struct slab bottom = SLAB(1, 0, 1), top = SLAB(1, 15, 16);
    if (scene == LOADED || scene == DAMPED || scene == ALL_AT_ONCE)
        ramp(&s, add_load(&s, PDBOND_LOAD_BODY_FORCE, bottom, VECTOR(0, -2e-4)));
    if (scene == LOADED || scene == DAMPED)
        ramp(&s, add_load(&s, PDBOND_LOAD_TRACTION_Y, top, VECTOR(0, 2e-4)));
    if (scene == MOVED || scene == DRIVEN)
        hold(&s, s.all_axes, bottom, VECTOR(0));
    if (scene == MOVED)
        ramp(&s, hold(&s, AXIS_Y, top, VECTOR(0, 5e-3)));
    if (scene == DRIVEN || scene == ALL_AT_ONCE)
        ramp(&s, drive(&s, AXIS_Y, top, VECTOR(0, 2e-4)));
    if (scene == DAMPED || scene == ALL_AT_ONCE)
        assert_ok(pdbond_integrator_set_damping(s.integrator, 0.05));
    if (scene >= STRUCK) {
        assert_ok(pdbond_integrator_set_contact(s.integrator, 0, 1));
        add_sphere(&s, VECTOR(problem.max[0] + 3.2, 7, 1.5), 3, VECTOR(-0.05), 200 * thickness);
    }
    return s;
}

/* The largest imbalance along the run, over the work done in all. */
static double imbalance(int variant, int scene, double fraction) {
    struct specimen s = make_scene(variant, scene, 1);
    set_step_fraction(&s, fraction);
    double worst = 0;
    while (read_quantity(&s.body, PDBOND_QUANTITY_TIME) < 100 && read_break_count(&s.body) < 120) {
        advance(&s.body, (int64_t)(4 / fraction));
        worst = fmax(worst, fabs(read_balance(&s)));
    }
    const double work = read_quantity(&s.body, PDBOND_QUANTITY_EXTERNAL_WORK);
    assert_true(read_break_count(&s.body) > 30);
    assert_true(read_quantity(&s.body, PDBOND_QUANTITY_RELEASED_ENERGY) > 0.02 * work);
    specimen_destroy(&s);
    return worst / work;
}

TEST(the_ledger_closes_within_a_percent_and_closer_at_a_smaller_step) {
    for (int scene = 0; scene < SCENES; scene++) {
        double worst[2] = {0};
        for (int variant = 0; variant < VARIANTS; variant++) {
            const double half = imbalance(variant, scene, 0.5);
            const double eighth = imbalance(variant, scene, 0.125);
            assert_within(half, 0, 0.01);
            assert_within(eighth, 0, half / 2);
            worst[0] = fmax(worst[0], half);
            worst[1] = fmax(worst[1], eighth);
        }
        print_message("scene %d: %.2g at 1/2 of the stable step, %.2g at 1/8\n", scene, worst[0],
                      worst[1]);
    }
}

static void assert_same_run(const struct specimen *a, const struct specimen *b) {
    assert_same_bits(&a->body, &b->body);
    for (int q = 0; q <= PDBOND_QUANTITY_MAX_STRETCH_RATIO; q++)
        assert_close(read_quantity(&a->body, (pdbond_quantity)q),
                     read_quantity(&b->body, (pdbond_quantity)q), 0);
    for (int axis = 0; axis < a->d; axis++)
        assert_close(read_force(a, 1, axis), read_force(b, 1, axis), 0);
    double *first = read_stress(a), *second = read_stress(b);
    assert_arrays_close("stress", a->count * a->d * a->d, first, second, 0);
    free(first);
    free(second);
}

static void assert_same_on_every_team(int variant, bool in_statics) {
    struct specimen first = {0};
    for (int threads = 0; threads <= 7; threads++) {
        struct specimen s = make_scene(variant, in_statics ? MOVED : ALL_AT_ONCE, 1);
        use_kernel(&s.body, PDBOND_KERNEL_SCALAR + threads % 4);
        assert_ok(pdbond_integrator_set_threads(s.integrator, threads ? threads : 1));
        if (in_statics)
            assert_ok(pdbond_integrator_relax(s.integrator, 50, 1e-2, 9999, NULL));
        else
            advance(&s.body, 100);
        assert_true(read_break_count(&s.body) > 0);
        if (threads == 0) {
            first = s;
            continue;
        }
        assert_same_run(&first, &s);
        specimen_destroy(&s);
    }
    specimen_destroy(&first);
}

TEST(every_kernel_and_thread_count_gives_the_same_bits) {
    const int variants[] = {0, IN_3D | BY_ENERGY, AS_CLOUD | BY_ENERGY, IN_3D | AS_CLOUD};
    for (int k = 0; k < 2 * COUNT(variants); k++)
        assert_same_on_every_team(variants[k / 2], k % 2);
}

TEST(many_short_calls_with_reads_between_give_the_bits_of_one_long_call) {
    for (int run = 0; run < GEOMETRIES * SCENES; run++) {
        struct specimen whole = make_scene(run % GEOMETRIES, run / GEOMETRIES, 1);
        struct specimen pieces = make_scene(run % GEOMETRIES, run / GEOMETRIES, 1);
        advance(&whole.body, 105);
        for (int steps = 0; steps < 15; steps++) {
            advance(&pieces.body, steps);
            read_balance(&pieces);
            read_force(&pieces, 0, 0);
            free(read_stress(&pieces));
        }
        if (run / GEOMETRIES == STRUCK) /* it has but one condition */
            for (int k = 0; k < 2; k++)
                hold(k ? &whole : &pieces, AXIS_X, SLAB(0, 0, 1), VECTOR(0));
        assert_same_run(&whole, &pieces);
        specimen_destroy(&whole);
        specimen_destroy(&pieces);
    }
}

TEST(thickness_scales_forces_and_energies_and_nothing_else) {
    for (int run = 0; run < VARIANTS; run++) {
        const int variant = run & ~IN_3D, scene = run % 2 ? ALL_AT_ONCE : LOADED;
        struct specimen s[2] = {make_scene(variant, scene, 1), make_scene(variant, scene, 0.001)};
        double *u[2], *stress[2];
        for (int k = 0; k < 2; k++) {
            advance(&s[k].body, 100);
            u[k] = read_field(&s[k].body, PDBOND_FIELD_DISPLACEMENT);
            stress[k] = read_stress(&s[k]);
        }
        assert_true(read_break_count(&s[0].body) > 0);
        assert_int_equal(read_break_count(&s[1].body), read_break_count(&s[0].body));
        assert_arrays_close("displacement", 2 * s[0].count, u[1], u[0], 1e-9);
        assert_arrays_close("stress", 4 * s[0].count, stress[1], stress[0], 1e-9);
        assert_close(read_force(&s[1], 1, 1), 0.001 * read_force(&s[0], 1, 1), 1e-9);
        for (int q = PDBOND_QUANTITY_KINETIC_ENERGY; q <= PDBOND_QUANTITY_EXTERNAL_WORK; q++)
            assert_close(read_quantity(&s[1].body, (pdbond_quantity)q),
                         0.001 * read_quantity(&s[0].body, (pdbond_quantity)q), 1e-9);
        for (int k = 0; k < 2; k++) {
            free(u[k]);
            free(stress[k]);
            specimen_destroy(&s[k]);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ledger_closes_within_a_percent_and_closer_at_a_smaller_step),
        cmocka_unit_test(every_kernel_and_thread_count_gives_the_same_bits),
        cmocka_unit_test(many_short_calls_with_reads_between_give_the_bits_of_one_long_call),
        cmocka_unit_test(thickness_scales_forces_and_energies_and_nothing_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

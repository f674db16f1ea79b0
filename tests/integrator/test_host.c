/* Trials, commits, the tangent and saved states. Forces and breaks are checked against the plain
 * list, and the tangent against differences of the forces. */
#include "support/specimen.h"

static int64_t length_of(const struct specimen *s) {
    return s->count * s->d;
}

static struct specimen notched_block(int variant) {
    struct problem problem = variant_block(variant, 12, 8, 4);
    problem_add_slit(&problem, 0, 5, 4);
    problem.density = 3;
    problem.thickness = variant & IN_3D ? 1 : 0.25;
    return make_specimen(&problem, variant);
}

/* A stretch along y, with noise. */
static double *displaced(const struct specimen *s, double strain, double noise, uint64_t seed) {
    double *u = NEW(double, length_of(s));
    for (int64_t k = 0; k < length_of(s); k++)
        u[k] = (k % s->d == 1 ? strain * s->x[k] : 0) + noise * random_signed(seed, (uint64_t)k);
    return u;
}

static void commit(const struct specimen *s, double time, double strain, double noise) {
    double *u = displaced(s, strain, noise, 1);
    assert_ok(pdbond_integrator_commit(s->integrator, time, length_of(s), u, NULL, NULL));
    free(u);
}

static void assert_response_is_plain(const struct specimen *s, const double *u, const double *force,
                                     double energy) {
    memcpy(s->plain->displacement, u, (size_t)length_of(s) * sizeof *u);
    plain_evaluate(s->plain);
    assert_arrays_close("force", length_of(s), force, s->plain->force, 1e-11);
    double *density = plain_field(s->plain, PDBOND_FIELD_ENERGY_DENSITY), expected = 0;
    for (int64_t i = 0; i < s->count; i++)
        expected += density[i] * s->volume[i];
    assert_close(energy, expected, 1e-11);
    free(density);
}

TEST(a_trial_breaks_nothing_and_changes_nothing) {
    for (int variant = 0; variant < VARIANTS; variant++) {
        struct specimen s = notched_block(variant), twin = notched_block(variant);
        for (int i = 0; i < 2; i++) {
            const struct specimen *each = i ? &twin : &s;
            add_load(each, PDBOND_LOAD_BODY_FORCE, SLAB(1, 7, 8), VECTOR(0, 1e-4));
            advance(&each->body, 3);
            assert_int_equal(read_break_count(&each->body), 0);
        }
        double *u = displaced(&s, 0.2, 0.05, 2), *force = NEW(double, length_of(&s)), energy, alone;
        assert_ok(pdbond_integrator_evaluate(s.integrator, length_of(&s), u, force, &energy));
        assert_ok(pdbond_integrator_evaluate(s.integrator, length_of(&s), u, NULL, &alone));
        assert_true(alone == energy);
        for (int64_t bond = 0; bond < s.plain->bond_count; bond++)
            s.plain->critical[bond] = INFINITY;
        assert_response_is_plain(&s, u, force, energy);

        assert_int_equal(read_break_count(&s.body), 0);
        for (int i = 0; i < 2; i++) {
            assert_same_bits(&s.body, &twin.body);
            assert_true(read_balance(&s) == read_balance(&twin));
            advance(&s.body, 5);
            advance(&twin.body, 5);
        }
        free(u);
        free(force);
        specimen_destroy(&s);
        specimen_destroy(&twin);
    }
}

TEST(a_commit_breaks_bonds_for_good_and_leaves_out_loads) {
    const double strains[] = {0.001, 0.009, 0.012, 0.001};
    for (int variant = 0; variant < 2 * VARIANTS; variant++) {
        struct specimen s = notched_block(variant % VARIANTS);
        if (variant >= VARIANTS)
            add_load(&s, PDBOND_LOAD_BODY_FORCE, EVERYWHERE, VECTOR(1, 2, 3));
        double *force = NEW(double, length_of(&s)), energy;
        for (int n = 0; n < COUNT(strains); n++) {
            double *u = displaced(&s, strains[n], 0.001, (uint64_t)n);
            assert_ok(
                pdbond_integrator_commit(s.integrator, 7 + n, length_of(&s), u, force, &energy));
            s.plain->step = n + 1;
            assert_response_is_plain(&s, u, force, energy);
            assert_bonds_match(&s.body, s.plain);
            assert_int_equal(pdbond_integrator_step_count(s.integrator), n + 1);
            assert_true(read_quantity(&s.body, PDBOND_QUANTITY_TIME) == 7 + n);
            assert_close(read_quantity(&s.body, PDBOND_QUANTITY_STRAIN_ENERGY), energy, 1e-13);
            free(u);
        }
        assert_true(s.plain->break_count > 0);
        double time;
        assert_ok(pdbond_integrator_get_breaks(s.integrator, 0, 1, NULL, &time, NULL, NULL, NULL));
        assert_true(time == 6 + (double)s.plain->breaks[0].step);

        assert_ok(pdbond_integrator_set_time_step(s.integrator, 0.125));
        advance(&s.body, 2);
        assert_true(read_quantity(&s.body, PDBOND_QUANTITY_TIME) == 10.25);
        free(force);
        specimen_destroy(&s);
    }
}

TEST(constraints_override_a_commit_at_its_time_but_not_a_trial) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct specimen s = notched_block(variant);
        ramp(&s, hold(&s, AXIS_X, SLAB(0, 0, 1), VECTOR(0.001)));
        double *u = displaced(&s, 0.002, 0, 0), *force = NEW(double, length_of(&s)), energy;
        assert_ok(pdbond_integrator_commit(s.integrator, 2, length_of(&s), u, force, &energy));
        double *held = displaced(&s, 0.002, 0, 0);
        for (int64_t i = 0; i < s.count; i++)
            held[s.d * i] = in_slab(&s, SLAB(0, 0, 1), i) ? 0.002 : 0;
        assert_response_is_plain(&s, held, force, energy);
        assert_ok(pdbond_integrator_evaluate(s.integrator, length_of(&s), u, force, &energy));
        assert_response_is_plain(&s, u, force, energy);
        free(u);
        free(held);
        free(force);
        specimen_destroy(&s);
    }
}

static double *tangent(const struct specimen *s, const double *u, const double *vector) {
    double *product = NEW(double, length_of(s));
    assert_ok(pdbond_integrator_apply_tangent(s->integrator, length_of(s), u, vector, product));
    return product;
}

/* Minus the central difference of the forces along a vector. */
static double *difference(const struct specimen *s, const double *u, const double *vector) {
    const double h = 1e-5;
    const int64_t n = length_of(s);
    double *slope = NEW(double, n), *trial = NEW(double, n), *force = NEW(double, n);
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int64_t k = 0; k < n; k++)
            trial[k] = u[k] + sign * h * vector[k];
        assert_ok(pdbond_integrator_evaluate(s->integrator, n, trial, force, NULL));
        for (int64_t k = 0; k < n; k++)
            slope[k] -= sign * force[k] / (2 * h);
    }
    free(trial);
    free(force);
    return slope;
}

static double inner(const struct specimen *s, const double *a, const double *b) {
    double sum = 0;
    for (int64_t k = 0; k < length_of(s); k++)
        sum += s->volume[k / s->d] * a[k] * b[k];
    return sum;
}

static void assert_tangent(const struct specimen *s, const double *u, bool at_present) {
    double *a = displaced(s, 0, 1, 5), *b = displaced(s, 0, 1, 6);
    double *ka = tangent(s, at_present ? NULL : u, a), *kb = tangent(s, u, b);
    double *slope = difference(s, u, a);
    assert_arrays_close("K a", length_of(s), ka, slope, 1e-8);
    assert_within(inner(s, b, ka), inner(s, a, kb), 1e-13 * inner(s, a, ka));
    free(slope);
    free(kb);
    free(ka);
    free(b);
    free(a);
}

TEST(the_tangent_is_the_symmetric_derivative_at_any_strain_and_after_breaks) {
    const double strains[] = {0, 1e-3, 0.4, -0.2};
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct specimen s = notched_block(variant);
        for (int broken = 0; broken < 2; broken++) {
            commit(&s, broken, broken ? 0.011 : 0.002, 0.002);
            assert_int_equal(read_break_count(&s.body) > 0, broken);
            const int64_t hash = read_hash(&s.body);
            for (int kernel = PDBOND_KERNEL_SCALAR; kernel <= PDBOND_KERNEL_NEON; kernel++)
                for (int n = 0; n < COUNT(strains) && use_kernel(&s.body, kernel); n++) {
                    double *u = displaced(&s, strains[n], strains[n] / 4, 3);
                    assert_tangent(&s, u, false);
                    free(u);
                }
            double *present = read_field(&s.body, PDBOND_FIELD_DISPLACEMENT);
            assert_tangent(&s, present, true);
            assert_int_equal(read_hash(&s.body), hash);
            free(present);
        }
        specimen_destroy(&s);
    }
}

TEST(rolling_back_heals_bonds_and_the_run_repeats) {
    for (int variant = 0; variant < VARIANTS; variant++) {
        struct specimen s = notched_block(variant), twin = notched_block(variant);
        for (int i = 0; i < 2; i++) {
            const struct specimen *each = i ? &twin : &s;
            assert_ok(pdbond_integrator_set_contact(each->integrator, 0, 1));
            add_sphere(each, VECTOR(8, 10.6, 2), 2, VECTOR(0, -0.04), 200);
            commit(each, 0, 0.009, 0.003);
        }
        assert_fails(pdbond_integrator_roll_back(s.integrator), PDBOND_ERROR_STATE, "saved");
        assert_ok(pdbond_integrator_save(s.integrator));
        advance(&s.body, 2);
        advance(&twin.body, 2);
        assert_ok(pdbond_integrator_save(s.integrator));
        const int64_t saved_breaks = read_break_count(&s.body);
        assert_true(saved_breaks > 0);
        for (int attempt = 0; attempt < 2; attempt++) {
            advance(&s.body, 30);
            commit(&s, 99, 0.05, 0);
            assert_true(read_break_count(&s.body) > saved_breaks);
            assert_ok(pdbond_integrator_roll_back(s.integrator));
            assert_same_bits(&s.body, &twin.body);
        }
        advance(&s.body, 30);
        advance(&twin.body, 30);
        assert_same_bits(&s.body, &twin.body);
        assert_true(read_balance(&s) == read_balance(&twin));
        specimen_destroy(&s);
        specimen_destroy(&twin);
    }
}

TEST(rolling_back_recovers_from_divergence) {
    struct problem problem = elastic_block(0, 12, 8, 0);
    problem.noise = 1e-3;
    struct specimen s = make_specimen(&problem, 0), twin = make_specimen(&problem, 0);
    assert_ok(pdbond_integrator_save(s.integrator));
    set_step_fraction(&s, 4);
    assert_int_equal(pdbond_integrator_step(s.integrator, 500), PDBOND_ERROR_DIVERGED);
    assert_int_equal(pdbond_integrator_save(s.integrator), PDBOND_ERROR_DIVERGED);
    assert_ok(pdbond_integrator_roll_back(s.integrator));
    for (int i = 0; i < 2; i++) {
        set_step_fraction(i ? &twin : &s, 0.5);
        advance(i ? &twin.body : &s.body, 10);
    }
    assert_same_bits(&s.body, &twin.body);
    specimen_destroy(&s);
    specimen_destroy(&twin);
}

TEST(bad_arguments_are_named_and_change_nothing) {
    struct specimen s = notched_block(0);
    pdbond_integrator *run = s.integrator;
    const int64_t n = length_of(&s), hash = read_hash(&s.body);
    double *u = displaced(&s, 0.1, 0, 0), *bad = displaced(&s, 0.1, 0, 0), *out = NEW(double, n);
    bad[n - 1] = NAN;
    assert_invalid(pdbond_integrator_evaluate(NULL, n, u, out, NULL), "integrator:");
    assert_invalid(pdbond_integrator_evaluate(run, n - 1, u, out, NULL), "length:");
    assert_invalid(pdbond_integrator_evaluate(run, n, NULL, out, NULL), "displacement:");
    assert_invalid(pdbond_integrator_evaluate(run, n, bad, out, NULL), "displacement");
    assert_invalid(pdbond_integrator_commit(run, INFINITY, n, u, out, NULL), "time:");
    assert_invalid(pdbond_integrator_commit(run, 1, n + 1, u, out, NULL), "length:");
    assert_invalid(pdbond_integrator_commit(run, 1, n, bad, out, NULL), "displacement");
    assert_invalid(pdbond_integrator_apply_tangent(run, n, bad, u, out), "displacement");
    assert_invalid(pdbond_integrator_apply_tangent(run, n, u, bad, out), "vector");
    assert_invalid(pdbond_integrator_apply_tangent(run, n, u, u, NULL), "product:");
    assert_invalid(pdbond_integrator_save(NULL), "integrator:");
    assert_invalid(pdbond_integrator_roll_back(NULL), "integrator:");
    assert_true(inner(&s, out, out) == 0);
    assert_int_equal(read_hash(&s.body), hash);
    assert_int_equal(pdbond_integrator_step_count(run), 0);
    free(u);
    free(bad);
    free(out);
    specimen_destroy(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trial_breaks_nothing_and_changes_nothing),
        cmocka_unit_test(a_commit_breaks_bonds_for_good_and_leaves_out_loads),
        cmocka_unit_test(constraints_override_a_commit_at_its_time_but_not_a_trial),
        cmocka_unit_test(the_tangent_is_the_symmetric_derivative_at_any_strain_and_after_breaks),
        cmocka_unit_test(rolling_back_heals_bonds_and_the_run_repeats),
        cmocka_unit_test(rolling_back_recovers_from_divergence),
        cmocka_unit_test(bad_arguments_are_named_and_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

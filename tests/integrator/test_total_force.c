/* The force that each kind of load adds up to, and the momentum that it gives. */
#include "support/specimen.h"

TEST(every_kind_of_load_gives_its_force_and_its_impulse) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct problem problem = elastic_block(variant, 8, 5, 3);
        problem.thickness = variant & IN_3D ? 1 : 0.25;
        problem.time_step = 0.25;
        struct specimen s = make_specimen(&problem, variant);
        const struct slab end = SLAB(0, 7, 8), middle = SLAB(1, 1, 3);
        const double *value = VECTOR(1e-4, -2e-4, 3e-4);
        double area = 0;
        for (int64_t i = 0; i < s.count; i++)
            if (in_slab(&s, end, i))
                area += s.volume[i] / pow(s.volume[i] / problem.thickness, 1.0 / s.d);
        add_load(&s, PDBOND_LOAD_BODY_FORCE, middle, value);
        ramp(&s, add_load(&s, PDBOND_LOAD_TOTAL_FORCE, middle, value));
        assert_false(warned(PDBOND_WARNING_APPROXIMATE));
        add_load(&s, PDBOND_LOAD_TRACTION_X, end, value);
        assert_int_equal(warned(PDBOND_WARNING_APPROXIMATE), (variant & AS_CLOUD) != 0);
        advance(&s.body, 40);
        for (int a = 0; a < s.d; a++) {
            const double volume = slab_volume(&s, middle);
            assert_close(read_force(&s, 0, a), value[a] * volume, 1e-13);
            assert_close(read_force(&s, 1, a), value[a] * 10, 1e-13);
            assert_close(read_force(&s, 2, a), value[a] * area, 1e-13);
            assert_close(read_momentum(&s, EVERYWHERE, a), value[a] * (10 * (volume + area) + 50),
                         1e-12);
        }
        specimen_destroy(&s);
    }
}

TEST(a_total_force_is_shared_by_volume) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        const struct problem problem = elastic_block(variant, 6, 5, 3);
        struct specimen s = make_specimen(&problem, variant);
        const int64_t id = add_load(&s, PDBOND_LOAD_TOTAL_FORCE, EVERYWHERE, VECTOR(1));
        assert_ok(pdbond_integrator_set_condition_values(s.integrator, id, s.d, VECTOR(0, 2)));
        advance(&s.body, 10);
        const double time = read_quantity(&s.body, PDBOND_QUANTITY_TIME);
        const double speed = 2 * time / slab_volume(&s, EVERYWHERE);
        double *v = read_field(&s.body, PDBOND_FIELD_VELOCITY);
        for (int64_t k = 0; k < s.count * s.d; k++)
            assert_within(v[k], k % s.d == 1 ? speed : 0, 1e-13);
        assert_close(read_quantity(&s.body, PDBOND_QUANTITY_EXTERNAL_WORK), speed * time, 1e-12);
        free(v);
        specimen_destroy(&s);
    }
}

TEST(two_nodes_with_volumes_1_and_8_keep_their_momentum) {
    for (int variant = 0; variant <= IN_3D; variant++) {
        const struct problem problem = elastic_block(variant, 2, 2, 2);
        const int d = 2 + variant;
        struct points points = {d, 2, NEW(double, 6), NEW(double, 2)};
        points.positions[d] = 1.5;
        points.volumes[0] = 1;
        points.volumes[1] = 8;
        struct specimen s = make_specimen_on(&problem, points);
        launch(&s, SLAB(0, -1, 1), VECTOR(0.01, 0.002));
        advance(&s.body, 100);
        assert_true(fabs(read_momentum(&s, SLAB(0, 1, 2), 0)) > 1e-5);
        assert_close(read_momentum(&s, EVERYWHERE, 0), 0.01, 1e-13);
        assert_close(read_momentum(&s, EVERYWHERE, 1), 0.002, 1e-13);
        specimen_destroy(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_load_gives_its_force_and_its_impulse),
        cmocka_unit_test(a_total_force_is_shared_by_volume),
        cmocka_unit_test(two_nodes_with_volumes_1_and_8_keep_their_momentum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

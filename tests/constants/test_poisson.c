/* Materials of any Poisson's ratio give back their constants: in bars, at cracks and in joints. */
#include "solid.h"

/* The slope of the displacement along an axis, by least squares. */
static double strain_in(const struct body *body, struct slab slab, int axis) {
    double *u = read_field(body, PDBOND_FIELD_DISPLACEMENT);
    double n = 0, sum_x = 0, sum_u = 0, sum_xx = 0, sum_xu = 0;
    for (int64_t i = 0; i < body->node_count; i++) {
        const int64_t at = body->dimension * i + axis;
        const double x = body->positions[at], counts = in_slab(body, slab, i);
        n += counts;
        sum_x += counts * x;
        sum_u += counts * u[at];
        sum_xx += counts * x * x;
        sum_xu += counts * x * u[at];
    }
    free(u);
    return (n * sum_xu - sum_x * sum_u) / (n * sum_xx - sum_x * sum_x);
}

struct moduli {
    double youngs, poissons;
};

/* Pulls the ends apart, leaving them free to contract, and reads the middle third. */
static struct moduli pull(const struct problem *problem, const struct body *body) {
    const double length = problem->max[0];
    constrain_displacement(body, AXIS_X, SLAB(0, -1, 3), VECTOR(0));
    const int64_t grip =
        constrain_displacement(body, AXIS_X, SLAB(0, length - 3, INFINITY), VECTOR(1e-6 * length));
    assert_ok(pdbond_integrator_relax(body->integrator, 1, 1e-5, 1000, NULL));
    const double area = problem->max[1] * (body->dimension == 3 ? problem->max[2] : 1);
    const struct slab middle = SLAB(0, length / 3, 2 * length / 3);
    const double strain = strain_in(body, middle, 0);
    const double modulus = read_force(body, grip, 0) / area / strain;
    const double contraction = -strain_in(body, middle, 1) / strain;
    if (problem->model != PDBOND_MODEL_PLANE_STRAIN)
        return (struct moduli){modulus, contraction};
    const double ratio = contraction / (1 + contraction);
    return (struct moduli){modulus * (1 - ratio * ratio), ratio};
}

static struct moduli measure_bar(const char *name, const struct problem *problem, double ratio) {
    struct body body = make_solid(problem, (struct solid){.ratio = ratio});
    const struct moduli found = pull(problem, &body);
    print_message("%s, ratio %.2f: %.4f E, ratio off by %+.4f\n", name, ratio, found.youngs,
                  found.poissons - ratio);
    for (int axis = 0; axis < body.dimension; axis++) {
        assert_close(read_effective(&body, PDBOND_PROPERTY_YOUNGS_MODULUS, axis), 1, 1e-9);
        assert_within(read_effective(&body, PDBOND_PROPERTY_POISSONS_RATIO, axis), ratio, 1e-9);
    }
    assert_close(read_effective(&body, PDBOND_PROPERTY_BULK_MODULUS, 0), 1 / (3 - 6 * ratio), 1e-9);
    body_destroy(&body);
    return found;
}

static void check_bar(const char *name, const struct problem *problem, double ratio) {
    const struct moduli found = measure_bar(name, problem, ratio);
    assert_close(found.youngs, 1, 0.02);
    assert_within(found.poissons, ratio, 0.005);
}

TEST(a_2d_bar_gives_back_its_constants) {
    const struct problem thin = corrected_block(PDBOND_MODEL_PLANE_STRESS, 90, 30);
    const struct problem thick = corrected_block(PDBOND_MODEL_PLANE_STRAIN, 120, 40);
    for (int k = 0; k < 4; k++) {
        check_bar("plane stress", &thin, 0.15 * k);
        check_bar("plane strain", &thick, 0.15 * k);
    }
}

TEST(so_does_a_cloud) {
    struct problem problem = corrected_block(PDBOND_MODEL_PLANE_STRESS, 90, 30);
    problem.horizon = 3.4;
    struct points points = scattered_points(&problem, 0.1);
    problem.points = &points;
    for (int k = 0; k < 4; k++)
        check_bar("cloud", &problem, 0.15 * k);
    points_free(&points);
}

/* Its errors come from the surfaces, and go with 1 / width. A bar needs 44 cells to be within the
 * bounds above, which takes too long, so they are carried there from two narrow ones. */
TEST(a_3d_bar_comes_to_them_as_it_widens) {
    for (int k = 0; k < 2; k++) {
        const int64_t widths[] = {10, 15};
        const double ratio = 0.45 * k, beyond = (1.0 / 15 - 1.0 / 44) / (1.0 / 10 - 1.0 / 15);
        struct moduli found[2];
        for (int w = 0; w < 2; w++) {
            const struct problem problem =
                corrected_block(PDBOND_MODEL_3D, 4 * widths[w], widths[w]);
            found[w] = measure_bar("3D", &problem, ratio);
        }
        assert_close(found[1].youngs + beyond * (found[1].youngs - found[0].youngs), 1, 0.02);
        assert_within(found[1].poissons + beyond * (found[1].poissons - found[0].poissons), ratio,
                      0.005);
    }
}

/* This stencil is far from the material. Its bar is too. */
TEST(an_uncalibrated_bar_shows_the_effective_constants) {
    for (int k = 0; k < 4; k++) {
        struct problem problem = problem_block(240, 48, 0, 2);
        problem.correction = PDBOND_SURFACE_CORRECTION_ENERGY;
        problem.model = k % 2 ? PDBOND_MODEL_PLANE_STRAIN : PDBOND_MODEL_PLANE_STRESS;
        problem.influence = PDBOND_INFLUENCE_POWER;
        problem.alpha = 2;
        const double ratio = k < 2 ? 0.1 : 0.4;
        struct body body = make_solid(&problem, (struct solid){.ratio = ratio});
        const struct moduli found = pull(&problem, &body);
        assert_true(fabs(found.youngs - 1) > 0.04 && fabs(found.poissons - ratio) > 0.02);
        /* In plane strain, the effective E is the stiffness in the plane times the given 1 - nu^2.
         */
        const double modulus =
            found.youngs *
            (k % 2 ? (1 - ratio * ratio) / (1 - found.poissons * found.poissons) : 1);
        assert_close(read_effective(&body, PDBOND_PROPERTY_YOUNGS_MODULUS, 0), modulus, 0.01);
        assert_within(read_effective(&body, PDBOND_PROPERTY_POISSONS_RATIO, 0), found.poissons,
                      0.002);
        body_destroy(&body);
    }
}

static const double G0 = 1e-5;

static struct problem brittle(struct problem problem, pdbond_criterion criterion) {
    problem.critical_stretch = 0;
    problem.fracture_energy = G0;
    problem.criterion = criterion;
    problem.correction = PDBOND_SURFACE_CORRECTION_NONE;
    return problem;
}

enum { LENGTH = 144, HEIGHT = 36, TIP = 48 };

static bool off_the_path(const struct problem *problem, const double *x) {
    (void)problem;
    return fabs(x[1] - HEIGHT / 2.0) > 8 || x[0] > TIP + 12;
}

/* Whether the crack has run three horizons, once the grips have come to this time. */
static bool has_run(const struct body *body, double time) {
    assert_ok(pdbond_integrator_relax(body->integrator, time, 1e-4, 1000, NULL));
    const int64_t above = HEIGHT / 2 * LENGTH + TIP + 8;
    return read_bond_state(body, above - LENGTH, above) == PDBOND_BOND_BROKEN;
}

/* Between rigid grips, G is the energy of a unit length far ahead of the tip. */
TEST(under_griffith_a_crack_runs_at_the_fracture_energy) {
    for (int k = 0; k < 2; k++) {
        struct problem problem = brittle(corrected_block(PDBOND_MODEL_PLANE_STRESS, LENGTH, HEIGHT),
                                         k ? PDBOND_CRITERION_ENERGY : PDBOND_CRITERION_STRETCH);
        problem.calibration = PDBOND_CALIBRATION_GRIFFITH;
        problem.no_fail = off_the_path;
        problem_add_slit(&problem, -1, TIP, HEIGHT / 2.0);
        struct body body = make_solid(&problem, (struct solid){.ratio = k ? 0.45 : 0.1});
        assert_false(warned_of("griffith"));
        const int axes = all_axes(&body);
        constrain_displacement(&body, axes, SLAB(1, -1, 3), VECTOR(0, 0));
        ramp(&body,
             constrain_displacement(&body, axes, SLAB(1, HEIGHT - 3, INFINITY), VECTOR(0, 1e-3)));
        assert_ok(pdbond_integrator_set_breaking(body.integrator, PDBOND_BREAKING_GRADUAL));
        relax(&body, 1);
        double *densities = read_field(&body, PDBOND_FIELD_ENERGY_DENSITY), held = 0;
        for (int64_t i = 0; i < body.node_count; i++)
            held += in_slab(&body, SLAB(0, 100, 101), i) * densities[i];
        free(densities);
        assert_false(has_run(&body, sqrt(0.94 * G0 / held)));
        assert_true(has_run(&body, sqrt(1.06 * G0 / held)));
        body_destroy(&body);
    }
}

/* A strip then needs 1.15 G0. */
TEST(griffith_warns_of_the_stretch_criterion_at_a_high_ratio) {
    struct problem problem =
        brittle(corrected_block(PDBOND_MODEL_PLANE_STRESS, 8, 8), PDBOND_CRITERION_STRETCH);
    problem.calibration = PDBOND_CALIBRATION_GRIFFITH;
    struct body body = make_solid(&problem, (struct solid){.ratio = 0.45});
    assert_true(warned_of("griffith holds only roughly"));
    body_destroy(&body);
}

TEST(a_material_joined_to_itself_has_its_own_fracture_energy) {
    for (int k = 0; k < 6; k++) {
        const struct problem problem =
            brittle(corrected_block((pdbond_model)(k / 2), 8, 8),
                    k % 2 ? PDBOND_CRITERION_ENERGY : PDBOND_CRITERION_STRETCH);
        struct body body = make_solid(&problem, (struct solid){.ratio = 0.4});
        double joint;
        assert_ok(pdbond_neighbors_get_interface_energy(body.neighbors, body.material,
                                                        body.material, &joint));
        assert_close(joint, G0, 1e-9);
        assert_close(read_effective(&body, PDBOND_PROPERTY_FRACTURE_ENERGY, 1), G0, 1e-9);
        body_destroy(&body);
    }
}

/* Past the fourth, a material borrows the calibration of one with the same ratio, if there is one.
 * Its strength is its own. */
TEST(each_of_many_materials_has_the_bonds_that_it_has_alone) {
    enum { KINDS = 6, SIDE = 12, NODES = SIDE * SIDE };
    const struct problem base =
        brittle(corrected_block(PDBOND_MODEL_PLANE_STRAIN, SIDE, SIDE), PDBOND_CRITERION_STRETCH);
    struct body alone[KINDS];
    pdbond_material *materials[KINDS];
    for (int m = 0; m < KINDS; m++) {
        struct problem problem = base;
        problem.correction = PDBOND_SURFACE_CORRECTION_ENERGY;
        problem.youngs_modulus = 1 + m;
        problem.fracture_energy *= 2 + m;
        alone[m] = make_solid(
            &problem, (struct solid){0.1 * (m % 5), PDBOND_SOFTENING_LINEAR, 3e-4 * (3 + m)});
        materials[m] = alone[m].material;
    }
    for (int m = 4; m < KINDS; m++) {
        int32_t owners[NODES];
        for (int node = 0; node < NODES; node++)
            owners[node] = node < NODES - 1 ? m : 0;
        struct body mixed = alone[m];
        assert_ok(pdbond_integrator_create_composite(mixed.neighbors, KINDS, materials, NULL, NODES,
                                                     owners, &mixed.integrator));
        for (int k = 0; k < 2; k++) {
            const pdbond_bond_field field =
                k ? PDBOND_BOND_FIELD_STIFFNESS : PDBOND_BOND_FIELD_CRITICAL_STRETCH;
            assert_close(read_bond(&mixed, field, 0, SIDE + 2),
                         read_bond(&alone[m], field, 0, SIDE + 2), 1e-7);
        }
        pdbond_integrator_destroy(mixed.integrator);
    }
    for (int m = 0; m < KINDS; m++)
        body_destroy(&alone[m]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_2d_bar_gives_back_its_constants),
        cmocka_unit_test(so_does_a_cloud),
        cmocka_unit_test(a_3d_bar_comes_to_them_as_it_widens),
        cmocka_unit_test(an_uncalibrated_bar_shows_the_effective_constants),
        cmocka_unit_test(under_griffith_a_crack_runs_at_the_fracture_energy),
        cmocka_unit_test(griffith_warns_of_the_stretch_criterion_at_a_high_ratio),
        cmocka_unit_test(a_material_joined_to_itself_has_its_own_fracture_energy),
        cmocka_unit_test(each_of_many_materials_has_the_bonds_that_it_has_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

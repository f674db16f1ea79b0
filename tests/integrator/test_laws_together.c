/* Poisson's ratio, temperature and softening, where they meet the library's other features. */
#include <stdio.h>

#include "support/ranks.h"
#include "support/suite.h"
#include "support/try.h"

static void heat_evenly(const struct body *body, double temperature) {
    double *values = NEW(double, body->node_count);
    for (int64_t i = 0; i < body->node_count; i++)
        values[i] = temperature;
    assert_ok(pdbond_integrator_set_field(body->integrator, PDBOND_FIELD_TEMPERATURE,
                                          body->node_count, values));
    free(values);
}

/* The displacement of a strain along x, one along the other axes, and a turn about z. */
static void deform(const struct body *body, double along, double across, double turn) {
    const int64_t d = body->dimension;
    double *u = NEW(double, d * body->node_count);
    for (int64_t i = 0; i < body->node_count; i++) {
        const double *x = body->positions + d * i;
        const double y[2] = {(1 + along) * x[0], (1 + across) * x[1]};
        u[d * i] = cos(turn) * y[0] - sin(turn) * y[1] - x[0];
        u[d * i + 1] = sin(turn) * y[0] + cos(turn) * y[1] - x[1];
        if (d == 3)
            u[d * i + 2] = across * x[2];
    }
    assert_ok(pdbond_integrator_set_field(body->integrator, PDBOND_FIELD_DISPLACEMENT,
                                          d * body->node_count, u));
    free(u);
}

static struct problem centroid_block(int variant, bool linear, bool with_mean) {
    struct problem p = variant_block(variant, 24, 8, 4);
    p.quadrature = PDBOND_QUADRATURE_CENTROID;
    p.kinematics = linear ? PDBOND_KINEMATICS_LINEAR : PDBOND_KINEMATICS_FINITE;
    p.has_poissons_ratio = with_mean;
    p.poissons_ratio = 0.1;
    p.thermal_expansion = 1e-5;
    return p;
}

/* Under finite kinematics, a bond that is not in line with its nodes keeps a stretch of the order
 * of the square of the strain. */
TEST(a_free_expansion_is_free_of_stress_under_centroid_quadrature) {
    const double strain = 1e-4;
    for (int i = 0; i < 8; i++) {
        const struct problem p = centroid_block(i & IN_3D, i & 2, i & 4);
        struct body body = make_body(&p);
        if (i % 3 == 0)
            use_kernel(&body, PDBOND_KERNEL_SCALAR);
        heat_evenly(&body, strain / p.thermal_expansion);
        assert_close(read_quantity(&body, PDBOND_QUANTITY_EXTERNAL_WORK),
                     read_quantity(&body, PDBOND_QUANTITY_STRAIN_ENERGY), 1e-12);
        deform(&body, strain, strain, 0);
        advance(&body, 5);
        double *stretches = read_bonds(&body, PDBOND_BOND_FIELD_STRETCH);
        double *greatest = read_field(&body, PDBOND_FIELD_GREATEST_STRETCH);
        for (int64_t b = 0; b < pdbond_neighbors_bond_count(body.neighbors); b++)
            assert_within(stretches[b], 0, strain * strain);
        for (int64_t node = 0; node < body.node_count; node++)
            assert_within(greatest[node], 0, strain * strain);
        free(stretches);
        free(greatest);
        body_destroy(&body);
    }
}

TEST(spent_bonds_break_once_a_rule_that_spared_them_is_removed) {
    double never = INFINITY;
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct problem p = variant_block(variant, 8, 6, 4);
        p.softening = PDBOND_SOFTENING_LINEAR;
        p.elastic_limit = 0.005; /* the final stretch is 0.02 */
        struct body body = make_variant(&p, variant);
        assert_ok(pdbond_integrator_set_failure_rule(body.integrator, 1, 0, past_stretch, &never));
        deform(&body, 0.03, 0.03, 0);
        assert_int_equal(read_break_count(&body), 0);
        const double spent = read_quantity(&body, PDBOND_QUANTITY_RELEASED_ENERGY);
        assert_ok(pdbond_integrator_set_failure_rule(body.integrator, 0, 0, NULL, NULL));
        assert_int_equal(read_break_count(&body), pdbond_neighbors_bond_count(body.neighbors));
        assert_close(read_quantity(&body, PDBOND_QUANTITY_RELEASED_ENERGY), spent, 1e-12);
        body_destroy(&body);
    }
}

/* An equal strain stretches every bond alike, so all break together or none does. */
TEST(thresholds_set_since_the_save_act_at_once_after_a_rollback) {
    enum { NODE_FACTORS, BOND_FACTORS, NO_FAIL_LIFTED, RULE, CHANGES };
    double lower = 0.004;
    for (int change = 0; change < CHANGES; change++) {
        struct problem p = problem_block(8, 6, 0, 3.015);
        p.has_poissons_ratio = true;
        p.poissons_ratio = 0.1;
        struct body body = make_body(&p);
        pdbond_integrator *run = body.integrator;
        const int64_t bonds = pdbond_neighbors_bond_count(body.neighbors);
        int64_t *pairs = read_pairs(&body);
        double *halves = NEW(double, bonds);
        for (int64_t b = 0; b < bonds; b++)
            halves[b] = 0.5;
        const double strain = change == NO_FAIL_LIFTED ? 0.02 : 0.008;
        if (change == NO_FAIL_LIFTED)
            assert_ok(pdbond_integrator_set_no_fail(run, body.node_count, NULL));
        deform(&body, strain, strain, 0);
        assert_int_equal(read_break_count(&body), 0);
        assert_ok(pdbond_integrator_save(run));
        if (change == NODE_FACTORS)
            assert_ok(pdbond_integrator_set_node_strength(run, body.node_count, halves));
        else if (change == BOND_FACTORS)
            assert_ok(pdbond_integrator_set_bond_strength(run, bonds, pairs, halves));
        else if (change == NO_FAIL_LIFTED)
            assert_ok(pdbond_integrator_set_no_fail(run, 0, NULL));
        else
            assert_ok(pdbond_integrator_set_failure_rule(run, lower, 0, past_stretch, &lower));
        for (int turn = 0; turn < 2; turn++) {
            assert_ok(pdbond_integrator_roll_back(run));
            assert_int_equal(read_break_count(&body), bonds);
        }
        free(pairs);
        free(halves);
        body_destroy(&body);
    }
}

/* Under linear kinematics a turn shortens every bond by half the square of its angle. */
static bool warns_of_turn(const struct problem *p, int variant, double thermal_strain,
                          double shortening) {
    struct body body = make_variant(p, variant);
    if (thermal_strain != 0)
        heat_evenly(&body, thermal_strain / p->thermal_expansion);
    deform(&body, thermal_strain, thermal_strain, sqrt(2 * shortening));
    test_bonds(&body);
    const bool heard = warned(PDBOND_WARNING_ROTATION);
    body_destroy(&body);
    return heard;
}

TEST(rotation_is_judged_by_the_elastic_limit_and_net_of_heat) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        struct problem p = variant_block(variant, 10, 8, 4); /* s0 is 0.01 */
        p.kinematics = PDBOND_KINEMATICS_LINEAR;
        p.thermal_expansion = 1e-5;
        assert_false(warns_of_turn(&p, variant, 0, 0.001));
        assert_false(warns_of_turn(&p, variant, 0.03, 0.004));
        assert_true(warns_of_turn(&p, variant, 0.03, 0.006));
        p.softening = PDBOND_SOFTENING_BILINEAR;
        p.elastic_limit = 0.001;
        assert_false(warns_of_turn(&p, variant, 0, 0.0004));
        assert_true(warns_of_turn(&p, variant, 0, 0.0006));
    }
}

/* A free body shrinks without stress, so any stretch that is left comes from contact. */
static bool warns_of_wedge(int variant, double strain, double radius, bool stressed) {
    struct problem p = variant_block(variant, 16, 12, 4); /* s0 is 0.01 */
    p.thermal_expansion = 1e-5;
    problem_add_slit(&p, -1, 8, 6);
    struct body body = make_variant(&p, variant);
    assert_ok(pdbond_integrator_set_contact(body.integrator, radius, 1));
    (void)warned(PDBOND_WARNING_APPROXIMATE);
    heat_evenly(&body, strain / p.thermal_expansion);
    relax(&body, 1);
    const bool heard = warned(PDBOND_WARNING_APPROXIMATE);
    assert_int_equal(read_quantity(&body, PDBOND_QUANTITY_MAX_STRETCH_RATIO) > 0.01, stressed);
    body_destroy(&body);
    return heard;
}

TEST(contact_that_wedges_a_cooled_crack_is_reported) {
    for (int variant = 0; variant < GEOMETRIES; variant++) {
        assert_true(warns_of_wedge(variant, -0.025, 0, true));
        assert_false(warns_of_wedge(variant, -0.015, 0, true));
        assert_false(warns_of_wedge(variant, 0.025, 0, false));
    }
    assert_false(warns_of_wedge(0, -0.025, 0.975, false));
}

/* A host shrinks a notched plate as far as its temperature asks. */
static pdbond_status shrink_part(struct rank *rank, struct body *body) {
    enum { NX = 48, NY = 12 };
    struct problem p = problem_block(NX, NY, 0, 3.015);
    p.thermal_expansion = 1;
    problem_add_slit(&p, -1, 40, 6);
    body->dimension = 2;
    TRY(body_create_grid(&p, &body->grid));
    TRY(take_part(rank, p.horizon, &body->grid));
    TRY(body_bond(&p, body));
    TRY(body_create_integrator(&p, body));
    TRY(pdbond_integrator_set_contact(body->integrator, 0, 1));
    const int64_t nodes = pdbond_grid_node_count(body->grid);
    double u[2 * NX * NY], temperatures[NX * NY];
    TRY(pdbond_grid_get_nodes(body->grid, 0, nodes, u, NULL));
    for (int64_t i = 0; i < 2 * nodes; i++)
        u[i] *= temperatures[i / 2] = -0.025;
    TRY(pdbond_integrator_set_field(body->integrator, PDBOND_FIELD_TEMPERATURE, nodes,
                                    temperatures));
    return pdbond_integrator_commit(body->integrator, 1, 2 * nodes, u, NULL, NULL);
}

static void hear_part(struct rank *rank, int index, void *context) {
    char(*texts)[512] = context;
    struct body body = {0};
    const pdbond_status status = shrink_part(rank, &body);
    for (const char *text; status == PDBOND_OK && (text = pdbond_next_warning(NULL));)
        (void)snprintf(texts[index], sizeof *texts, "%s", text);
    body_destroy(&body);
}

TEST(every_part_hears_the_same_of_a_wedge) {
    for (int ranks = 1; ranks <= 3; ranks++) {
        char texts[3][512] = {{0}};
        run_ranks(ranks, hear_part, texts);
        for (int i = 0; i < ranks; i++)
            assert_non_null(strstr(
                texts[i],
                "open between (0.5, 5.5) and (39.5, 5.5), because the body has shrunk by 2.5%"));
    }
}

/* The two materials are equally stiff, so fracture energies are as the squares of the equal strains
 * that break them. The first breaks at s0, and the second far later. */
TEST(a_joint_of_two_criteria_reports_the_energy_at_which_it_breaks) {
    struct problem p = problem_block(12, 8, 0, 3.015);
    p.has_poissons_ratio = true;
    p.poissons_ratio = 0.45;
    struct problem materials[] = {p, p};
    materials[1].criterion = PDBOND_CRITERION_ENERGY;
    materials[1].critical_stretch *= 10;
    p.materials = materials;
    p.material_count = 2;
    p.material_at = right_half;
    struct body body = make_body(&p);
    pdbond_material *first = make_material(&materials[0]), *second = make_material(&materials[1]);
    double own, joint;
    assert_ok(pdbond_neighbors_get_effective(body.neighbors, first, PDBOND_PROPERTY_FRACTURE_ENERGY,
                                             0, &own));
    assert_ok(pdbond_neighbors_get_interface_energy(body.neighbors, first, second, &joint));
    const double strain = p.critical_stretch * sqrt(joint / own);
    deform(&body, strain * 0.999, strain * 0.999, 0);
    assert_int_equal(read_break_count(&body), 0);
    deform(&body, strain * 1.001, strain * 1.001, 0);
    assert_int_equal(read_bond_state(&body, 5, 6), PDBOND_BOND_BROKEN);
    pdbond_material_destroy(first);
    pdbond_material_destroy(second);
    body_destroy(&body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_free_expansion_is_free_of_stress_under_centroid_quadrature),
        cmocka_unit_test(spent_bonds_break_once_a_rule_that_spared_them_is_removed),
        cmocka_unit_test(thresholds_set_since_the_save_act_at_once_after_a_rollback),
        cmocka_unit_test(rotation_is_judged_by_the_elastic_limit_and_net_of_heat),
        cmocka_unit_test(contact_that_wedges_a_cooled_crack_is_reported),
        cmocka_unit_test(every_part_hears_the_same_of_a_wedge),
        cmocka_unit_test(a_joint_of_two_criteria_reports_the_energy_at_which_it_breaks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

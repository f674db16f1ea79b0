/* A user's program of release 1.1.0, which calls every function that this release added.
 *
 * The body has 12 x 8 unit cells and a horizon of 1.5, so a node has eight neighbours. Expected
 * values are counted on that lattice, or follow from the closed forms and Newton's laws. */
#include <pdbond.h>

#define LAST_ERROR pdbond_last_error
#include "expect.h"

enum { NX = 12, NY = 8, NODES = NX * NY, LENGTH = 2 * NODES, INNER = 3 * NX + 5 };
enum { ALONG_X = 11 * 8, ALONG_Y = 12 * 7, DIAGONAL = 2 * 11 * 7 };
enum { BONDS = ALONG_X + ALONG_Y + DIAGONAL, ENTRIES = 4 * (NODES + 2 * BONDS) };
static const double HORIZON = 1.5, C = 2, RHO = 3, S0 = 0.01, ZERO[2] = {0, 0};
static const double PI = 3.14159265358979323846, ROOT2 = 1.41421356237309504880;
static const pdbond_model MODEL = PDBOND_MODEL_PLANE_STRESS;
static const int64_t PAIR[2] = {INNER, INNER + 1};

static pdbond_grid *grid;
static double x[LENGTH];

static void closed_forms(void) {
    const pdbond_property limit = PDBOND_PROPERTY_ELASTIC_LIMIT;
    const pdbond_property strength = PDBOND_PROPERTY_TENSILE_STRENGTH;
    const pdbond_softening linear = PDBOND_SOFTENING_LINEAR, bilinear = PDBOND_SOFTENING_BILINEAR;
    double value, back;
    OK(pdbond_mean_stretch_weight(MODEL, 0.2, &value));
    NEAR(value, (3 * 0.2 - 1) / (2 - 2 * 0.2));
    OK(pdbond_bond_based_factor(MODEL, 0.2, PDBOND_PROPERTY_YOUNGS_MODULUS, &value));
    NEAR(value, (1 + 1.0 / 3) / (1 + 0.2));
    OK(pdbond_thermal_strain(PDBOND_MODEL_PLANE_STRAIN, 0.2, 1e-5, 50, &value));
    NEAR(value, 1.2 * 1e-5 * 50);
    OK(pdbond_softening_final_stretch(linear, 0.002, S0, &value));
    NEAR(value, 0.05);
    OK(pdbond_softening_final_stretch(bilinear, 0.002, S0, &value));
    NEAR(value, 0.002 + 2.8 * 0.048);
    OK(pdbond_softening_force(bilinear, 0.002, S0, 0.002 + 0.3 * 0.048, &value));
    NEAR(value, 0.002 / 4);

    /* A bar is elastic up to E s_e, and would carry 1.5 E s_e if all its bonds peaked at once. */
    OK(pdbond_convert_strength(MODEL, 1.0 / 3, 5, linear, S0, limit, 0.002, strength, &value));
    EXPECT(value >= 5 * 0.002 && value <= 1.5 * 5 * 0.002);
    OK(pdbond_convert_strength(MODEL, 1.0 / 3, 5, linear, S0, strength, value, limit, &back));
    WITHIN(back, 0.002, 0.01);
}

static pdbond_material *make_material(double micromodulus) {
    pdbond_material *made;
    OK(pdbond_material_create(MODEL, HORIZON, &made));
    OK(pdbond_material_set(made, PDBOND_PROPERTY_DENSITY, RHO));
    OK(pdbond_material_set(made, PDBOND_PROPERTY_MICROMODULUS, micromodulus));
    OK(pdbond_material_set(made, PDBOND_PROPERTY_CRITICAL_STRETCH, S0));
    return made;
}

static pdbond_neighbors *make_bonds(void) {
    pdbond_neighbors *made;
    OK(pdbond_neighbors_create(grid, HORIZON, PDBOND_QUADRATURE_FULL, &made));
    return made;
}

/* Takes over the two handles. */
static pdbond_integrator *make_run(pdbond_neighbors *bonds, pdbond_material *material) {
    pdbond_integrator *made;
    OK(pdbond_integrator_create(bonds, material, &made));
    pdbond_neighbors_destroy(bonds);
    pdbond_material_destroy(material);
    return made;
}

/* Imposes a uniform strain, and has the bonds tested. */
static void strain(pdbond_integrator *run, double along_x, double along_y) {
    double u[LENGTH];
    for (int k = 0; k < LENGTH; k++)
        u[k] = (k % 2 ? along_y : along_x) * x[k];
    OK(pdbond_integrator_set_field(run, PDBOND_FIELD_DISPLACEMENT, LENGTH, u));
    OK(pdbond_integrator_step(run, 0));
}

static double of_pair(pdbond_integrator *run, pdbond_bond_field field) {
    double value;
    OK(pdbond_integrator_get_bond_field(run, field, 1, PAIR, &value));
    return value;
}

static double of_node(pdbond_integrator *run, pdbond_field field) {
    double values[NODES];
    OK(pdbond_integrator_get_field(run, field, NODES, values));
    return values[INNER];
}

static double of_body(pdbond_integrator *run, pdbond_quantity quantity) {
    double value;
    OK(pdbond_integrator_get(run, quantity, &value));
    return value;
}

static int64_t breaks(pdbond_integrator *run) {
    int64_t count;
    OK(pdbond_integrator_get_break_count(run, &count));
    return count;
}

static int warming(void *context, double time, int64_t count, const double *positions,
                   double *values) {
    for (int64_t k = 0; k < count; k++)
        values[k] = *(const double *)context * time * positions[2 * k];
    return 0;
}

static void poisson_and_temperature(void) {
    pdbond_material *material = make_material(C);
    double temperatures[NODES], rate = 2;
    OK(pdbond_material_set(material, PDBOND_PROPERTY_POISSONS_RATIO, 0.2));
    OK(pdbond_material_set(material, PDBOND_PROPERTY_THERMAL_EXPANSION, 1e-4));
    pdbond_integrator *run = make_run(make_bonds(), material);
    strain(run, 0.004, 0.004);
    NEAR(of_pair(run, PDBOND_BOND_FIELD_FORCE), C * (1 - 0.25) * 0.004); /* gamma is -1/4 */
    for (int i = 0; i < NODES; i++)
        temperatures[i] = 10;
    OK(pdbond_integrator_set_field(run, PDBOND_FIELD_TEMPERATURE, NODES, temperatures));
    NEAR(of_pair(run, PDBOND_BOND_FIELD_STRETCH), 0.004 - 1e-4 * 10);
    OK(pdbond_integrator_set_temperature_function(run, warming, &rate));
    OK(pdbond_integrator_set_time_step(run, 0.1));
    OK(pdbond_integrator_step(run, 3));
    NEAR(of_node(run, PDBOND_FIELD_TEMPERATURE), rate * 0.3 * 5.5);
    pdbond_integrator_destroy(run);
}

static void softening(void) {
    const double force = 0.002 * (0.05 - 0.004) / (0.05 - 0.002);
    pdbond_material *material = make_material(C);
    OK(pdbond_material_set_softening(material, PDBOND_SOFTENING_LINEAR));
    OK(pdbond_material_set(material, PDBOND_PROPERTY_ELASTIC_LIMIT, 0.002));
    pdbond_integrator *run = make_run(make_bonds(), material);
    strain(run, 0.004, 0.004);
    WITHIN(of_pair(run, PDBOND_BOND_FIELD_FORCE), C * force, 1e-6);
    strain(run, 0.001, 0.001);
    WITHIN(of_pair(run, PDBOND_BOND_FIELD_FORCE), C * force / 4, 1e-6);
    WITHIN(of_pair(run, PDBOND_BOND_FIELD_DAMAGE), 1 - force / 0.004, 1e-6);
    NEAR(of_pair(run, PDBOND_BOND_FIELD_CRITICAL_STRETCH), 0.05);
    pdbond_integrator_destroy(run);
}

static void linear_kinematics(void) {
    static int64_t starts[LENGTH + 1], columns[ENTRIES];
    static double values[ENTRIES];
    double ratios[LENGTH], diagonal = 0;
    int64_t count;
    pdbond_neighbors *bonds = make_bonds();
    OK(pdbond_neighbors_set_kinematics(bonds, PDBOND_KINEMATICS_LINEAR));
    pdbond_integrator *run = make_run(bonds, make_material(C));
    strain(run, 0.004, -0.002);
    NEAR(of_node(run, PDBOND_FIELD_LEAST_STRETCH), -0.002);
    NEAR(of_node(run, PDBOND_FIELD_GREATEST_STRETCH), 0.004);
    NEAR(of_body(run, PDBOND_QUANTITY_STRAIN_ENERGY),
         C / 2 * 1e-6 * (ALONG_X * 16 + ALONG_Y * 4 + DIAGONAL * ROOT2));
    NEAR(of_body(run, PDBOND_QUANTITY_HORIZON), HORIZON);
    OK(pdbond_integrator_set_damping(run, 0.5));
    NEAR(of_body(run, PDBOND_QUANTITY_DAMPING), 0.5);
    NEAR(of_pair(run, PDBOND_BOND_FIELD_STIFFNESS), C);

    OK(pdbond_integrator_get_bond_field_range(run, PDBOND_BOND_FIELD_VECTOR, 0, BONDS, values));
    double squares = 0;
    for (int k = 0; k < 2 * BONDS; k++)
        squares += values[k] * values[k];
    NEAR(squares, 1.0 * (ALONG_X + ALONG_Y + 2 * DIAGONAL));

    OK(pdbond_integrator_get_tangent_pattern(run, LENGTH, 0, NULL, NULL, &count));
    EXPECT(count == ENTRIES);
    OK(pdbond_integrator_get_tangent_pattern(run, LENGTH, count, starts, columns, &count));
    OK(pdbond_integrator_get_tangent_values(run, LENGTH, NULL, count, values));
    for (int64_t k = starts[2 * INNER]; k < starts[2 * INNER + 1]; k++)
        diagonal += columns[k] == 2 * INNER ? values[k] : 0;
    NEAR(diagonal, C * (2 + ROOT2)); /* the sum of c cos^2 / R */

    /* The sum of R cos^4 over a node's bonds, against its integral over the horizon. */
    OK(pdbond_integrator_get_stiffness_ratios(run, LENGTH, ratios));
    NEAR(ratios[2 * INNER], (2 + ROOT2) / (PI * pow(HORIZON, 3) / 4));
    pdbond_integrator_destroy(run);
}

static void toughness(void) {
    /* A unit length of a plane cuts one straight bond and two diagonal ones. */
    const double held = C / 2 * S0 * S0 * (1 + 2 * ROOT2);
    pdbond_material *soft = make_material(C), *stiff = make_material(3 * C);
    pdbond_neighbors *bonds = make_bonds();
    double value;
    OK(pdbond_neighbors_get_interface_energy(bonds, soft, stiff, &value));
    NEAR(value, 1.5 * held); /* the harmonic mean of 1 and 3 */
    OK(pdbond_neighbors_get_toughness(bonds, soft, 1, &value));
    EXPECT(value >= held && value <= 3 * held);
    OK(pdbond_neighbors_set_calibration(bonds, PDBOND_CALIBRATION_GRIFFITH));
    OK(pdbond_neighbors_get_toughness(bonds, soft, 1, &value));
    WITHIN(value, C * S0 * S0 * pow(HORIZON, 4) / 4, 0.05);
    pdbond_neighbors_destroy(bonds);
    pdbond_material_destroy(soft);
    pdbond_material_destroy(stiff);
}

static void strength(void) {
    static int64_t pairs[2 * BONDS], steps[BONDS];
    int32_t states[BONDS];
    double factors[NODES], mean = 0;
    int64_t id;
    pdbond_neighbors *bonds = make_bonds();
    OK(pdbond_neighbors_get_pairs(bonds, 0, BONDS, pairs));
    OK(pdbond_neighbors_find_bonds(bonds, 1, PAIR, &id));
    pdbond_integrator *run = make_run(bonds, make_material(C));

    OK(pdbond_grid_get_weibull_factors(grid, 20, 7, NODES, factors));
    for (int k = 0; k < BONDS; k++)
        mean += fmin(factors[pairs[2 * k]], factors[pairs[2 * k + 1]]) / BONDS;
    WITHIN(mean, 1.0, 0.03);
    EXPECT(factors[0] != factors[1]);

    for (int i = 0; i < NODES; i++)
        factors[i] = i == INNER ? 0.5 : 1;
    OK(pdbond_integrator_set_node_strength(run, NODES, factors));
    OK(pdbond_integrator_set_bond_strength(run, 1, PAIR, (const double[]){1.5}));
    NEAR(of_pair(run, PDBOND_BOND_FIELD_CRITICAL_STRETCH), 0.75 * S0);
    strain(run, 0.006, 0.006);
    EXPECT(breaks(run) == 7);
    OK(pdbond_integrator_get_bond_states_range(run, 0, BONDS, states, steps));
    EXPECT(states[id] == PDBOND_BOND_INTACT && steps[id] == -1);
    OK(pdbond_integrator_break_pairs(run, 1, PAIR));
    OK(pdbond_integrator_get_bond_states_range(run, id, 1, states, steps));
    EXPECT(breaks(run) == 8 && states[0] == PDBOND_BOND_BROKEN && steps[0] == 0);
    pdbond_integrator_destroy(run);
}

/* Breaks the bonds along y, and checks what it is told of them. */
static int upright(void *context, double time, int64_t count, const int64_t *pairs,
                   const double *vectors, const double *displacements, const double *stretches,
                   const double *energies, int32_t *broken) {
    for (int64_t k = 0; k < count; k++) {
        broken[k] = pairs[2 * k + 1] - pairs[2 * k] == NX;
        if (!broken[k])
            continue;
        NEAR(vectors[2 * k + 1], 1.0);
        NEAR(displacements[2 * k + 1], -0.002);
        NEAR(stretches[k], -0.002);
        NEAR(energies[k], C * 0.002 * 0.002 / 2);
    }
    return context == NULL || time != 0;
}

static void count_call(void *context) { ++*(int *)context; }

static void failure_rule(void) {
    int cleanups = 0;
    pdbond_integrator *run = make_run(make_bonds(), make_material(C));
    OK(pdbond_integrator_set_failure_rule(run, 0.001, 1, upright, &cleanups));
    OK(pdbond_integrator_add_cleanup(run, count_call, &cleanups));
    strain(run, 2 * S0, -0.002);
    EXPECT(breaks(run) == ALONG_Y && cleanups == 0);
    pdbond_integrator_destroy(run);
    EXPECT(cleanups == 1);
}

/* Two unit squares, side by side, with a seam between them. */
static void mesh(void) {
    const double positions[] = {0.5, 0.5, 1.5, 0.5}, volumes[] = {1, 1};
    const double corners[] = {0, 0, 1, 0, 1, 0, 1, 1, 1, 1, 0, 1, 0, 1, 0, 0,
                              1, 0, 2, 0, 2, 0, 2, 1, 2, 1, 1, 1, 1, 1, 1, 0};
    const int64_t owners[] = {0, 0, 0, 0, 1, 1, 1, 1};
    double centres[16], normals[16], areas[8];
    int64_t nodes[8], count;
    pdbond_grid *squares;
    pdbond_neighbors *bonds;
    OK(pdbond_grid_create_mesh(2, 2, positions, volumes, 0, 8, owners, corners, &squares));
    OK(pdbond_grid_get_facets(squares, 8, nodes, centres, normals, areas, &count));
    EXPECT(count == 8 && nodes[5] == 1);
    NEAR(centres[2 * 5], 2.0);
    NEAR(normals[2 * 5], 1.0);
    NEAR(areas[5], 1.0);
    OK(pdbond_neighbors_create(squares, HORIZON, PDBOND_QUADRATURE_FULL, &bonds));
    OK(pdbond_neighbors_cut_gaps(bonds));
    EXPECT(pdbond_neighbors_notched_count(bonds) == 1);
    pdbond_neighbors_destroy(bonds);
    pdbond_grid_destroy(squares);
}

static void surface_loads(void) {
    const double pressure = 1e-4, traction[2] = {0, 2e-4};
    double force[2], mean[2];
    int64_t facets[NX], count, id;
    pdbond_integrator *run = make_run(make_bonds(), make_material(C));
    OK(pdbond_grid_get_face_facets(grid, PDBOND_FACE_XMAX, NX, facets, &count));
    EXPECT(count == NY);
    OK(pdbond_integrator_add_surface_load(run, PDBOND_SURFACE_LOAD_PRESSURE, count, facets, 0, 1,
                                          &pressure, &id));
    OK(pdbond_integrator_get_condition_force(run, id, force));
    NEAR(force[0], -pressure * NY);
    OK(pdbond_integrator_add_surface_load(run, PDBOND_SURFACE_LOAD_TRACTION, count, facets, HORIZON,
                                          2, traction, NULL));
    OK(pdbond_integrator_set_time_step(run, 0.1));
    OK(pdbond_integrator_step(run, 10));
    OK(pdbond_integrator_get_mean(run, PDBOND_FIELD_VELOCITY, NODES, NULL, mean));
    NEAR(mean[0], -pressure * NY / (RHO * NODES));
    NEAR(mean[1], traction[1] * NY / (RHO * NODES));
    pdbond_integrator_destroy(run);
}

static int ramp(void *context, double time, double *factor) {
    *factor = 0.01 + time;
    return context != NULL;
}

static void statics(void) {
    int64_t nodes[NY], count, wall, pull, iterations;
    double force[2];
    pdbond_integrator *run = make_run(make_bonds(), make_material(C));
    OK(pdbond_grid_get_face(grid, PDBOND_FACE_XMIN, NY, nodes, &count));
    OK(pdbond_integrator_add_constraint(run, PDBOND_FIELD_DISPLACEMENT, 3, count, nodes, 2, ZERO,
                                        &wall));
    OK(pdbond_grid_get_face(grid, PDBOND_FACE_XMAX, NY, nodes, &count));
    OK(pdbond_integrator_add_load(run, PDBOND_LOAD_TOTAL_FORCE, count, nodes, 2,
                                  (const double[]){1, 0}, &pull));
    OK(pdbond_integrator_set_condition_amplitude(run, pull, ramp, NULL));
    OK(pdbond_integrator_preload(run, 1e-9, 100000, &iterations));
    OK(pdbond_integrator_get_condition_force(run, wall, force));
    WITHIN(force[0], -0.01, 1e-6);
    EXPECT(iterations > 0 && pdbond_integrator_step_count(run) == 0 && breaks(run) == 0);

    /* A section has 8 straight bonds and 14 diagonal ones, none of which carries more than c s0. */
    OK(pdbond_integrator_set_breaking(run, PDBOND_BREAKING_GRADUAL));
    OK(pdbond_integrator_set_keep_parted(run, 1));
    EXPECT(pdbond_integrator_relax(run, 1, 1e-8, 1000000, NULL) == PDBOND_PARTED);
    EXPECT(breaks(run) >= 3 && of_body(run, PDBOND_QUANTITY_TIME) < 22 * C * S0);
    pdbond_integrator_destroy(run);
}

int main(void) {
    OK(pdbond_check_version(1, 1));
    OK(pdbond_grid_create_lattice(2, ZERO, (const double[]){NX, NY}, (const int64_t[]){NX, NY},
                                  NULL, NULL, &grid));
    OK(pdbond_grid_get_nodes(grid, 0, NODES, x, NULL));
    closed_forms();
    poisson_and_temperature();
    softening();
    linear_kinematics();
    toughness();
    strength();
    failure_rule();
    mesh();
    surface_loads();
    statics();
    pdbond_grid_destroy(grid);
    puts("all as released");
    return 0;
}

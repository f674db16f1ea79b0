#include "recipe.h"

pdbond_material *make_material(const struct problem *problem) {
    pdbond_material *material = NULL;
    assert_ok(body_create_material(problem, &material));
    return material;
}

static void create_integrator(struct body *body, const struct recipe *recipe) {
    if (!recipe->material_count) {
        assert_ok(pdbond_integrator_create(body->neighbors, body->material, &body->integrator));
        return;
    }
    pdbond_material *materials[MAX_MATERIALS];
    for (int m = 0; m < recipe->material_count; m++)
        materials[m] = make_material(&recipe->materials[m]);
    double *x = read_positions(body);
    int32_t *indices = NEW(int32_t, body->node_count);
    for (int64_t i = 0; i < body->node_count; i++)
        indices[i] = recipe->material_at(x + body->dimension * i);
    assert_ok(pdbond_integrator_create_composite(body->neighbors, recipe->material_count, materials,
                                                 recipe->strengths, body->node_count, indices,
                                                 &body->integrator));
    for (int m = 0; m < recipe->material_count; m++)
        pdbond_material_destroy(materials[m]);
    free(indices);
    free(x);
}

struct body make_body_by(const struct problem *problem, struct recipe recipe) {
    struct body body = {.dimension = problem_dimension(problem)};
    const struct points *points = recipe.points;
    warned(PDBOND_WARNING_NONE);
    body.material = make_material(problem);
    if (points)
        assert_ok(pdbond_grid_create_points(body.dimension, points->count, points->positions,
                                            points->volumes, recipe.detect_lattice, &body.grid));
    else
        assert_ok(body_create_lattice(problem, &body.grid));
    body.node_count = pdbond_grid_node_count(body.grid);
    assert_ok(
        pdbond_neighbors_create(body.grid, problem->horizon, recipe.quadrature, &body.neighbors));
    for (int n = 0; n < problem->notch_count; n++)
        assert_ok(body_add_notch(body.neighbors, body.dimension, &problem->notches[n]));
    assert_ok(pdbond_neighbors_set_calibration(body.neighbors, recipe.calibration));
    assert_ok(pdbond_neighbors_set_surface_correction(body.neighbors, recipe.correction));
    create_integrator(&body, &recipe);
    assert_ok(body_start(problem, &body));
    return body;
}

bool is_lattice(const struct body *body) {
    int64_t cells[3] = {0};
    assert_ok(pdbond_grid_get_box(body->grid, NULL, NULL, NULL, cells));
    return cells[0] > 0;
}

double *read_positions(const struct body *body) {
    double *x = NEW(double, body->dimension * body->node_count);
    assert_ok(pdbond_grid_get_nodes(body->grid, 0, body->node_count, x, NULL));
    return x;
}

int64_t *read_pairs(const struct body *body) {
    const int64_t count = pdbond_neighbors_bond_count(body->neighbors);
    int64_t *pairs = NEW(int64_t, 2 * count);
    assert_ok(pdbond_neighbors_get_pairs(body->neighbors, 0, count, pairs));
    return pairs;
}

double *read_bonds(const struct body *body, pdbond_bond_field field) {
    const int64_t count = pdbond_neighbors_bond_count(body->neighbors);
    int64_t *pairs = read_pairs(body);
    double *values = NEW(double, count);
    assert_ok(pdbond_integrator_get_bond_field(body->integrator, field, count, pairs, values));
    free(pairs);
    return values;
}

double read_bond(const struct body *body, pdbond_bond_field field, int64_t i, int64_t j) {
    const int64_t pair[2] = {i, j};
    double value = NAN;
    assert_ok(pdbond_integrator_get_bond_field(body->integrator, field, 1, pair, &value));
    return value;
}

double read_effective(const struct body *body, pdbond_property property, int axis) {
    double value = NAN;
    assert_ok(
        pdbond_neighbors_get_effective(body->neighbors, body->material, property, axis, &value));
    return value;
}

void impose_strain(const struct body *body, double strain[3][3]) {
    const int d = body->dimension;
    double *x = read_positions(body), *u = NEW(double, (d * body->node_count));
    for (int64_t k = 0; k < d * body->node_count; k++)
        for (int b = 0; b < d; b++)
            u[k] += strain[k % d][b] * x[k - k % d + b];
    write_field(body, PDBOND_FIELD_DISPLACEMENT, u);
    free(x);
    free(u);
}

double *pull_bar(const struct problem *problem, const struct body *body, double stress) {
    const int d = body->dimension;
    int64_t *nodes = NEW(int64_t, body->node_count), count = 0;
    for (int face = PDBOND_FACE_XMIN; face <= PDBOND_FACE_XMAX; face++) {
        const double traction[3] = {face == PDBOND_FACE_XMAX ? stress : -stress};
        assert_ok(
            pdbond_grid_get_face(body->grid, (pdbond_face)face, body->node_count, nodes, &count));
        assert_ok(pdbond_integrator_add_load(body->integrator, PDBOND_LOAD_TRACTION_X, count, nodes,
                                             d, traction, NULL));
    }
    assert_ok(pdbond_integrator_relax(body->integrator, 1, 1e-6, 100000, NULL));
    double *x = read_positions(body), *u = read_field(body, PDBOND_FIELD_DISPLACEMENT);
    double *layers = NEW(double, problem->cells[0]);
    for (int64_t i = 0; i < body->node_count; i++)
        layers[(int64_t)((x[d * i] - problem->min[0]) / problem_spacing(problem, 0))] +=
            u[d * i] / (double)count;
    free(nodes);
    free(x);
    free(u);
    return layers;
}

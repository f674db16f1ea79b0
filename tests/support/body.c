#include "body.h"

#include "alloc.h"
#include "plain.h"
#include "try.h"

/* The benchmark's baseline may be a release without these. It then runs its own kinematics. */
#ifdef __ELF__
#pragma weak pdbond_neighbors_set_kinematics
#pragma weak pdbond_material_set_softening
#pragma weak pdbond_integrator_set_temperature_function
#define HAS_KINEMATICS (pdbond_neighbors_set_kinematics != NULL)
#else
#define HAS_KINEMATICS 1
#endif

static int influence(void *context, int64_t count, const double *lengths, double *values) {
    const struct problem *problem = context;
    for (int64_t k = 0; k < count; k++)
        values[k] = problem->custom_influence(lengths[k] / problem->horizon);
    return 0;
}

static int select_hole(void *context, int64_t count, const double *positions, int32_t *selected) {
    const struct problem *problem = context;
    for (int64_t k = 0; k < count; k++)
        selected[k] = problem->hole(problem, positions + k * problem_dimension(problem));
    return 0;
}

static int temperature(void *context, double time, int64_t count, const double *positions,
                       double *values) {
    const struct problem *problem = context;
    for (int64_t k = 0; k < count; k++)
        values[k] = problem_temperature(problem, positions + k * problem_dimension(problem), time);
    return 0;
}

static pdbond_status set_solid_law(const struct problem *problem, pdbond_material *material) {
    if (problem->has_poissons_ratio)
        TRY(pdbond_material_set(material, PDBOND_PROPERTY_POISSONS_RATIO, problem->poissons_ratio));
    if (problem->thermal_expansion != 0)
        TRY(pdbond_material_set(material, PDBOND_PROPERTY_THERMAL_EXPANSION,
                                problem->thermal_expansion));
    if (!problem->softening)
        return PDBOND_OK;
    TRY(pdbond_material_set(material, PDBOND_PROPERTY_ELASTIC_LIMIT, problem->elastic_limit));
    return pdbond_material_set_softening(material, problem->softening);
}

pdbond_status body_create_material(const struct problem *problem, pdbond_material **made) {
    TRY(pdbond_material_create(problem->model, problem->horizon, made));
    pdbond_material *material = *made;
    if (problem_dimension(problem) == 2)
        TRY(pdbond_material_set(material, PDBOND_PROPERTY_THICKNESS, problem->thickness));
    TRY(pdbond_material_set(material, PDBOND_PROPERTY_DENSITY, problem->density));
    TRY(pdbond_material_set(material, PDBOND_PROPERTY_YOUNGS_MODULUS, problem->youngs_modulus));
    if (problem->critical_stretch > 0)
        TRY(pdbond_material_set(material, PDBOND_PROPERTY_CRITICAL_STRETCH,
                                problem->critical_stretch));
    if (problem->fracture_energy > 0)
        TRY(pdbond_material_set(material, PDBOND_PROPERTY_FRACTURE_ENERGY,
                                problem->fracture_energy));
    if (problem->custom_influence)
        TRY(pdbond_material_set_custom_influence(material, influence, (void *)problem));
    else
        TRY(pdbond_material_set_influence(material, problem->influence, problem->alpha, 1));
    TRY(pdbond_material_set_criterion(material, problem->criterion));
    TRY(set_solid_law(problem, material));
    return pdbond_material_set_break_in_compression(material, problem->break_in_compression);
}

pdbond_status body_create_lattice(const struct problem *problem, pdbond_grid **grid) {
    return pdbond_grid_create_lattice(problem_dimension(problem), problem->min, problem->max,
                                      problem->cells, problem->hole ? select_hole : NULL,
                                      (void *)problem, grid);
}

pdbond_status body_create_grid(const struct problem *problem, pdbond_grid **grid) {
    const struct points *points = problem->points;
    if (!points)
        return body_create_lattice(problem, grid);
    return pdbond_grid_create_points(points->dimension, points->count, points->positions,
                                     points->volumes, problem->detect_lattice, grid);
}

pdbond_status body_add_notch(pdbond_neighbors *neighbors, int dimension,
                             const struct notch *notch) {
    double points[3 * MAX_NOTCH_POINTS];
    for (int k = 0; k < notch->point_count * dimension; k++)
        points[k] = notch->points[k / dimension][k % dimension];
    return pdbond_neighbors_add_notch(neighbors, notch->point_count, points);
}

/* `nodes` and `values` are scratch, with room for every node. */
static pdbond_status add_conditions(const struct problem *problem, const struct body *body,
                                    int64_t *nodes, double *values) {
    const int d = body->dimension;
    const double *force = problem->body_force;
    int64_t count = 0;
    if (problem->no_fail) {
        TRY(pdbond_grid_get_nodes(body->grid, 0, body->node_count, values, NULL));
        for (int64_t i = 0; i < body->node_count; i++)
            if (problem->no_fail(problem, values + d * i))
                nodes[count++] = i;
        TRY(pdbond_integrator_set_no_fail(body->integrator, count, nodes));
    }
    if (force[0] != 0 || force[1] != 0 || force[2] != 0)
        TRY(pdbond_integrator_add_load(body->integrator, PDBOND_LOAD_BODY_FORCE, body->node_count,
                                       NULL, d, force, NULL));
    for (int t = 0; t < problem->traction_count; t++) {
        const struct traction *traction = &problem->tractions[t];
        const pdbond_load load = (pdbond_load)(PDBOND_LOAD_TRACTION_X + traction->face / 2);
        TRY(pdbond_grid_get_face(body->grid, traction->face, body->node_count, nodes, &count));
        TRY(pdbond_integrator_add_load(body->integrator, load, count, nodes, d, traction->value,
                                       NULL));
    }
    return PDBOND_OK;
}

static pdbond_status set_initial_state(const struct problem *problem, const struct body *body,
                                       double *values) {
    const int d = body->dimension;
    const int64_t length = d * body->node_count;
    TRY(pdbond_grid_get_nodes(body->grid, 0, body->node_count, values, NULL));
    for (int64_t i = 0; i < body->node_count; i++) {
        const double x[3] = {values[d * i], values[d * i + 1], values[d * i + d - 1]};
        problem_displacement(problem, i, x, values + d * i);
    }
    TRY(pdbond_integrator_set_field(body->integrator, PDBOND_FIELD_DISPLACEMENT, length, values));
    if (problem->velocity_noise == 0)
        return PDBOND_OK;
    for (int64_t i = 0; i < body->node_count; i++)
        problem_velocity(problem, i, values + d * i);
    return pdbond_integrator_set_field(body->integrator, PDBOND_FIELD_VELOCITY, length, values);
}

pdbond_status body_bond(const struct problem *problem, struct body *body) {
    TRY(body_create_material(problem, &body->material));

    body->node_count = pdbond_grid_node_count(body->grid);
    TRY(pdbond_neighbors_create(body->grid, problem->horizon, problem->quadrature,
                                &body->neighbors));
    for (int n = 0; n < problem->notch_count; n++)
        TRY(body_add_notch(body->neighbors, body->dimension, &problem->notches[n]));
    TRY(pdbond_neighbors_set_calibration(body->neighbors, problem->calibration));
    if (problem->kinematics != PDBOND_KINEMATICS_FINITE && HAS_KINEMATICS)
        TRY(pdbond_neighbors_set_kinematics(body->neighbors, problem->kinematics));
    return pdbond_neighbors_set_surface_correction(body->neighbors, problem->correction);
}

/* `materials` takes what the caller must destroy, and `indices` has room for every node. */
static pdbond_status create_composite(const struct problem *problem, struct body *body,
                                      pdbond_material **materials, int32_t *indices) {
    for (int m = 0; m < problem->material_count; m++)
        TRY(body_create_material(&problem->materials[m], &materials[m]));
    for (int64_t i = 0; i < body->node_count; i++) {
        double x[3];
        TRY(pdbond_grid_get_nodes(body->grid, i, 1, x, NULL));
        indices[i] = problem->material_at(problem, x);
    }
    return pdbond_integrator_create_composite(body->neighbors, problem->material_count, materials,
                                              problem->strengths, body->node_count, indices,
                                              &body->integrator);
}

pdbond_status body_create_integrator(const struct problem *problem, struct body *body) {
    if (!problem->material_count)
        return pdbond_integrator_create(body->neighbors, body->material, &body->integrator);
    pdbond_material **materials = NEW(pdbond_material *, problem->material_count);
    int32_t *indices = NEW(int32_t, body->node_count);
    const pdbond_status status = create_composite(problem, body, materials, indices);
    for (int m = 0; m < problem->material_count; m++)
        pdbond_material_destroy(materials[m]);
    free((void *)materials);
    free(indices);
    return status;
}

static void describe_nodes(const struct problem *problem, struct body *body) {
    const struct points nodes = problem_nodes(problem);
    body->positions = nodes.positions;
    body->volumes = nodes.volumes;
    body->masses = NEW(double, nodes.count);
    for (int64_t i = 0; i < nodes.count; i++) {
        const double *x = nodes.positions + nodes.dimension * i;
        body->volumes[i] *= nodes.dimension == 2 ? problem->thickness : 1;
        body->masses[i] = problem_material(problem, x)->density * body->volumes[i];
    }
}

pdbond_status body_create(const struct problem *problem, struct body *body) {
    *body = (struct body){.dimension = problem_dimension(problem)};
    TRY(body_create_grid(problem, &body->grid));
    TRY(body_bond(problem, body));
    TRY(body_create_integrator(problem, body));
    describe_nodes(problem, body);
    return body_start(problem, body);
}

pdbond_status body_heat(const struct problem *problem, const struct body *body) {
    if (problem->temperature == 0 && problem->temperature_rate == 0)
        return PDBOND_OK;
    return pdbond_integrator_set_temperature_function(body->integrator, temperature,
                                                      (void *)problem);
}

pdbond_status body_start(const struct problem *problem, const struct body *body) {
    TRY(pdbond_integrator_set_threads(body->integrator, 1));
    if (problem->time_step > 0)
        TRY(pdbond_integrator_set_time_step(body->integrator, problem->time_step));

    int64_t *nodes = NEW(int64_t, body->node_count);
    double *values = NEW(double, body->dimension * body->node_count);
    pdbond_status status = add_conditions(problem, body, nodes, values);
    if (!status)
        status = set_initial_state(problem, body, values);
    free(nodes);
    free(values);
    return status ? status : body_heat(problem, body);
}

void body_destroy(struct body *body) {
    pdbond_integrator_destroy(body->integrator);
    pdbond_neighbors_destroy(body->neighbors);
    pdbond_grid_destroy(body->grid);
    pdbond_material_destroy(body->material);
    free(body->positions);
    free(body->volumes);
    free(body->masses);
    plain_destroy(body->plain);
    *body = (struct body){0};
}

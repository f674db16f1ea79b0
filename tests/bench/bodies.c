/* The bodies of the workloads, as points and as the library's handles. */
#include "bench.h"
#include "support/alloc.h"

static const double JITTER = 0.2; /* cells, along each axis */

/* Three round holes through the thickness, clear of the notch and of the loaded faces. */
static bool in_hole(const struct problem *problem, const double *x) {
    const double pitch = problem->max[0] / 2, radius = problem->max[1] / 4;
    for (int k = -1; k <= 1; k++) {
        const double dx = x[0] - k * pitch, dy = x[1] - (k ? 2 : -2) * radius;
        if (dx * dx + dy * dy < radius * radius)
            return true;
    }
    return false;
}

struct problem workload_problem(const struct workload *workload) {
    const double stress = workload->about_to_part ? 16e6 : 4e6, spacing = 2.5e-4;
    struct problem problem = problem_plate(
        0, workload->by_energy ? PDBOND_CRITERION_ENERGY : PDBOND_CRITERION_STRETCH, stress);
    if (workload->cells[0]) {
        problem.model = PDBOND_MODEL_3D;
        problem.horizon = 3.015 * spacing;
        problem.time_step = workload->form == FORM_LATTICE ? 4e-8 : 3e-8;
        for (int axis = 0; axis < 3; axis++) {
            problem.cells[axis] = workload->cells[axis];
            problem.max[axis] = spacing * (double)workload->cells[axis] / 2;
            problem.min[axis] = -problem.max[axis];
        }
        problem.notch_count = 0;
        problem_add_slit(&problem, problem.min[0],
                         workload->about_to_part ? problem.max[0] - 5 * spacing : 0, 0);
    }
    if (workload->form == FORM_COMPOSITE)
        problem.hole = in_hole;
    if (!workload->at_rest) {
        const double poisson = problem.model == PDBOND_MODEL_3D ? 0.25 : 1.0 / 3;
        problem.strain[1][1] = stress / problem.youngs_modulus;
        problem.strain[0][0] = problem.strain[2][2] = -poisson * problem.strain[1][1];
    }
    return problem;
}

struct points workload_points(const struct workload *workload, const struct problem *problem) {
    return workload->form == FORM_CLOUD ? scattered_points(problem, JITTER)
                                        : problem_points(problem);
}

/* The far half is of a stiffer and heavier glass, behind a weak interface. */
static pdbond_status create_composite(const struct problem *problem, struct body *body) {
    struct problem other = *problem;
    other.youngs_modulus *= 1.2;
    other.density *= 1.5;
    pdbond_material *materials[2] = {body->material, NULL};
    int32_t *kinds = NEW(int32_t, body->node_count);
    pdbond_status status = body_create_material(&other, &materials[1]);
    for (int64_t i = 0; i < body->node_count && !status; i++) {
        double x[3] = {0};
        status = pdbond_grid_get_nodes(body->grid, i, 1, x, NULL);
        kinds[i] = x[0] > problem->max[0] / 5;
    }
    if (!status)
        status = pdbond_neighbors_set_surface_correction(body->neighbors,
                                                         PDBOND_SURFACE_CORRECTION_ENERGY);
    if (!status)
        status = pdbond_integrator_create_composite(body->neighbors, 2, materials,
                                                    (const double[]){1, 0.8, 0.8, 1},
                                                    body->node_count, kinds, &body->integrator);
    pdbond_material_destroy(materials[1]);
    free(kinds);
    return status;
}

/* This frees the points of a cloud as soon as it can, as a user short of memory would. */
pdbond_status workload_body(const struct workload *workload, const struct problem *problem,
                            struct points *points, struct body *body) {
    *body = (struct body){.dimension = problem_dimension(problem)};
    pdbond_status status =
        points->count ? pdbond_grid_create_points(body->dimension, points->count, points->positions,
                                                  points->volumes, 1, &body->grid)
                      : body_create_lattice(problem, &body->grid);
    points_free(points);
    if (status || (status = body_bond(problem, body)))
        return status;
    status = workload->form == FORM_COMPOSITE
                 ? create_composite(problem, body)
                 : pdbond_integrator_create(body->neighbors, body->material, &body->integrator);
    return status ? status : body_start(problem, body);
}

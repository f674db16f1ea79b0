/* The bodies of the workloads, as points and as the library's handles. */
#include <stddef.h>

#include "bench.h"
#include "support/try.h"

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

struct problem entry_problem(const struct entry *entry) {
    const struct workload *workload = entry->workload;
    const double usual = workload->about_to_part ? 16e6 : 4e6, spacing = 2.5e-4;
    const double stress = workload->stress > 0 ? workload->stress : usual;
    struct problem problem = problem_plate(
        workload->alpha, workload->by_energy ? PDBOND_CRITERION_ENERGY : PDBOND_CRITERION_STRETCH,
        stress);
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
    problem.kinematics = entry->kinematics;
    problem.has_poissons_ratio = workload->poissons_ratio != 0;
    problem.poissons_ratio = workload->poissons_ratio;
    problem.thermal_expansion = workload->expansion;
    problem.elastic_limit = workload->elastic_limit;
    problem.softening =
        workload->elastic_limit > 0 ? PDBOND_SOFTENING_BILINEAR : PDBOND_SOFTENING_NONE;
    if (workload->horizon > 0)
        problem.horizon = workload->horizon;
    if (workload->shattered)
        problem.velocity_noise = 6;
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

static int32_t far_side(const struct problem *problem, const double *x) {
    return x[0] > problem->max[0] / 5;
}

/* This frees the points of a cloud as soon as it can, as a user short of memory would. */
pdbond_status workload_body(const struct workload *workload, const struct problem *problem,
                            struct points *points, struct body *body) {
    struct problem whole = *problem, materials[2] = {*problem, *problem};
    whole.points = points->count ? points : NULL;
    whole.detect_lattice = true;
    if (workload->form == FORM_COMPOSITE) {
        /* The far side is of a stiffer and heavier glass, behind a weak interface. */
        static const double strengths[] = {1, 0.8, 0.8, 1};
        materials[1].youngs_modulus *= 1.2;
        materials[1].density *= 1.5;
        whole.material_count = 2;
        whole.materials = materials;
        whole.strengths = strengths;
        whole.material_at = far_side;
        whole.correction = PDBOND_SURFACE_CORRECTION_ENERGY;
    }
    *body = (struct body){.dimension = problem_dimension(problem)};
    const pdbond_status status = body_create_grid(&whole, &body->grid);
    points_free(points);
    TRY(status);
    TRY(body_bond(&whole, body));
    TRY(body_create_integrator(&whole, body));
    return body_start(&whole, body);
}

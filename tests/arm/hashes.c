/* Prints hashes of small cracking runs, to be compared between processors. It takes the name of a
 * kernel. Its input needs no function whose last bit differs among C libraries. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/body.h"

#define CHECK(call)                                                                                \
    do {                                                                                           \
        if (call) {                                                                                \
            fprintf(stderr, "%s: %s\n", #call, pdbond_last_error());                               \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

static void report(pdbond_integrator *integrator, const char *what) {
    int64_t hash, broken;
    CHECK(pdbond_integrator_get_state_hash(integrator, &hash));
    CHECK(pdbond_integrator_get_break_count(integrator, &broken));
    printf("%s: hash %016" PRIx64 ", %" PRId64 " broken,", what, (uint64_t)hash, broken);
    for (int quantity = 0; quantity <= PDBOND_QUANTITY_MAX_STRETCH_RATIO; quantity++) {
        double value;
        CHECK(pdbond_integrator_get(integrator, (pdbond_quantity)quantity, &value));
        printf(" %a", value);
    }
    puts("");
    if (broken == 0) {
        fprintf(stderr, "%s: nothing broke, so the run shows too little\n", what);
        exit(1);
    }
}

static void run(pdbond_kernel kernel, bool solid, bool cloud) {
    struct problem problem = solid ? problem_block(12, 8, 4, 2.1) : problem_block(24, 14, 0, 3);
    problem.influence = PDBOND_INFLUENCE_POWER;
    problem.alpha = 2;
    problem.criterion = PDBOND_CRITERION_ENERGY;
    problem.strain[1][1] = 0.003;
    problem.time_step = 0;
    problem_add_slit(&problem, 0, problem.max[0] / 2, problem.max[1] / 2);
    problem_pull(&problem, 0.005);

    struct body body = {.dimension = problem_dimension(&problem)};
    struct points points = cloud ? scattered_points(&problem, 0.2) : problem_points(&problem);
    CHECK(pdbond_grid_create_points(body.dimension, points.count, points.positions, points.volumes,
                                    1, &body.grid));
    CHECK(body_bond(&problem, &body));
    CHECK(pdbond_neighbors_set_calibration(body.neighbors, PDBOND_CALIBRATION_DISCRETE));
    CHECK(
        pdbond_neighbors_set_surface_correction(body.neighbors, PDBOND_SURFACE_CORRECTION_ENERGY));
    CHECK(pdbond_integrator_create(body.neighbors, body.material, &body.integrator));
    CHECK(pdbond_integrator_set_kernel(body.integrator, kernel));
    CHECK(body_start(&problem, &body));
    CHECK(pdbond_integrator_set_threads(body.integrator, 2));
    CHECK(pdbond_integrator_set_contact(body.integrator, 0, 1));
    CHECK(pdbond_integrator_step(body.integrator, 60));
    report(body.integrator, cloud ? "cloud" : "lattice");
    CHECK(pdbond_integrator_set_condition_values(body.integrator, 0, body.dimension,
                                                 (const double[3]){0}));
    CHECK(pdbond_integrator_set_condition_values(body.integrator, 1, body.dimension,
                                                 (const double[3]){0}));
    CHECK(pdbond_integrator_add_constraint(body.integrator, PDBOND_FIELD_VELOCITY, 1,
                                           body.node_count, NULL, body.dimension,
                                           (const double[3]){0}, NULL));
    CHECK(pdbond_integrator_relax(body.integrator, 1e3, 0.1, 10000, NULL));
    report(body.integrator, "relaxed");
    points_free(&points);
    body_destroy(&body);
}

int main(int argc, char **argv) {
    int kernel = 0;
    while (argc == 2 && pdbond_kernel_name((pdbond_kernel)kernel) &&
           strcmp(argv[1], pdbond_kernel_name((pdbond_kernel)kernel)) != 0)
        kernel++;
    for (int variant = 0; variant < 4; variant++)
        run((pdbond_kernel)kernel, variant & 1, variant & 2);
    return 0;
}

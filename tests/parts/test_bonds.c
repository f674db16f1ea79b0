/* What a host does with the bonds gives the same bits in any number of parts. */
#include "../../docs/examples/failure_rules.h"
#include "support/ranks.h"
#include "support/suite.h"
#include "support/try.h"

enum { NX = 40, NY = 12, NODES = NX * NY };

struct trial {
    struct problem problem;
    pdbond_status statuses[MAX_RANKS];
    int64_t hash, broken;
    double released, product[2 * NODES]; /* K times a fixed vector, by global ids */
};

/* Every seventh bond is named, by the owner of its higher node alone. */
static pdbond_status break_some(const struct body *body, const int64_t *ids, const int32_t *owned) {
    const int64_t total = pdbond_neighbors_bond_count(body->neighbors);
    int64_t *pairs = NEW(int64_t, 2 * total), count = 0;
    pdbond_status status = pdbond_neighbors_get_pairs(body->neighbors, 0, total, pairs);
    for (const int64_t *pair = pairs; pair < pairs + 2 * total; pair += 2)
        if (owned[pair[1]] && (ids[pair[0]] + ids[pair[1]]) % 7 == 0)
            memmove(pairs + 2 * count++, pair, 2 * sizeof *pair);
    if (!status)
        status = pdbond_integrator_break_pairs(body->integrator, count, pairs);
    free(pairs);
    return status;
}

static pdbond_status multiply(const struct body *body, const int64_t *ids, double *product) {
    enum { ROOM = 4 * 140 * NODES };
    const int64_t rows = 2 * body->node_count;
    int64_t starts[2 * NODES + 1], *columns = NEW(int64_t, ROOM), count = 0;
    double *values = NEW(double, ROOM);
    pdbond_status status = pdbond_integrator_get_tangent_pattern(body->integrator, rows, ROOM,
                                                                 starts, columns, &count);
    if (!status)
        status = pdbond_integrator_get_tangent_values(body->integrator, rows, NULL, count, values);
    for (int64_t row = 0; !status && row < rows; row++)
        for (int64_t k = starts[row]; k < starts[row + 1]; k++)
            product[2 * ids[row / 2] + row % 2] +=
                values[k] * random_signed(1, (uint64_t)columns[k]);
    free(columns);
    free(values);
    return status;
}

static pdbond_status simulate(struct trial *trial, struct rank *rank, int index,
                              struct body *body) {
    const struct problem *problem = &trial->problem;
    int64_t ids[NODES], hash, broken;
    int32_t owned[NODES];
    double values[NODES], released;
    TRY(body_create_grid(problem, &body->grid));
    TRY(take_part(rank, problem->horizon, &body->grid));
    TRY(body_bond(problem, body));
    TRY(body_create_integrator(problem, body));
    TRY(body_start(problem, body));
    pdbond_integrator *run = body->integrator;
    TRY(pdbond_grid_get_global_ids(body->grid, 0, body->node_count, ids, owned));
    TRY(pdbond_grid_get_weibull_factors(body->grid, 6, 3, body->node_count, values));
    TRY(pdbond_integrator_set_node_strength(run, body->node_count, values));
    TRY(pdbond_integrator_step(run, 10));
    TRY(break_some(body, ids, owned));
    struct silling_askari rule = {0.008, 0.25, run, body->node_count, values};
    TRY(pdbond_integrator_set_failure_rule(run, silling_askari_screening(&rule), 0, silling_askari,
                                           &rule));
    TRY(pdbond_integrator_step(run, 25));
    TRY(pdbond_integrator_get_state_hash(run, &hash));
    TRY(pdbond_integrator_get_totals(run, NULL, NULL, NULL, &broken));
    TRY(pdbond_integrator_get(run, PDBOND_QUANTITY_RELEASED_ENERGY, &released));
    if (index == 0) {
        trial->hash = hash;
        trial->broken = broken;
        trial->released = released;
    }
    const pdbond_status status = multiply(body, ids, trial->product);
    if (!problem->has_poissons_ratio)
        return status;
    /* Rows of two horizons are refused in parts, so there is no product to compare. */
    if (!rank)
        memset(trial->product, 0, sizeof trial->product);
    const bool refused =
        status == PDBOND_ERROR_UNSUPPORTED && strstr(pdbond_last_error(), "two horizons");
    return !rank ? status : refused ? PDBOND_OK : PDBOND_ERROR_STATE;
}

static void run_part(struct rank *rank, int index, void *context) {
    struct trial *trial = context;
    struct body body = {.dimension = 2};
    trial->statuses[index] = simulate(trial, rank, index, &body);
    if (trial->statuses[index] && rank)
        abandon(rank);
    body_destroy(&body);
}

TEST(strength_breaks_a_rule_and_the_tangent_do_not_depend_on_the_parts) {
    for (int k = 0; k < 6; k++) {
        const bool cloud = k % 2, solid = k >= 2, with_mean = k >= 4;
        struct trial whole = {.problem = cracking_block(NX, NY, 0)};
        whole.problem.has_poissons_ratio = with_mean;
        whole.problem.poissons_ratio = 0.2;
        whole.problem.thermal_expansion = solid ? 1e-5 : 0;
        whole.problem.temperature_rate = solid ? 5 : 0;
        whole.problem.softening = solid ? PDBOND_SOFTENING_LINEAR : PDBOND_SOFTENING_NONE;
        whole.problem.elastic_limit = 0.007;
        whole.problem.noise = 0; /* which goes by local ids */
        struct points points = scattered_points(&whole.problem, 0.2);
        whole.problem.points = cloud ? &points : NULL;
        const struct trial fresh = whole;
        run_ranks(0, run_part, &whole);
        assert_true(whole.statuses[0] == PDBOND_OK && whole.broken > 0);
        for (int parts = 2; parts <= 7; parts += 5) {
            struct trial divided = fresh;
            run_ranks(parts, run_part, &divided);
            assert_memory_equal(&divided, &whole, sizeof whole);
        }
        points_free(&points);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strength_breaks_a_rule_and_the_tangent_do_not_depend_on_the_parts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

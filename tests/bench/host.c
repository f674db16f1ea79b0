/* What a host does with the bonds: its own rule, its own strengths and heat, and reading them all.
 */
#include <math.h>

#include "../../docs/examples/failure_rules.h"
#include "bench.h"
#include "support/alloc.h"
#include "support/try.h"

static const double WEIBULL_MODULUS = 10;

struct host {
    struct body body;
    int64_t bonds, *pairs;
    double *values, *positions, *displacements;
    struct silling_askari rule;
};

/* The loop that a host would write for itself. */
static void plain_stretches(const struct host *h) {
    const int d = h->body.dimension;
    for (int64_t k = 0; k < h->bonds; k++) {
        const int64_t i = d * h->pairs[2 * k], j = d * h->pairs[2 * k + 1];
        double before = 0, after = 0;
        for (int a = 0; a < d; a++) {
            const double xi = h->positions[j + a] - h->positions[i + a];
            const double y = xi + h->displacements[j + a] - h->displacements[i + a];
            before += xi * xi;
            after += y * y;
        }
        h->values[k] = (sqrt(after) - sqrt(before)) / sqrt(before);
    }
}

/* It stands in for a heat solver, whose own cost is not the library's. */
static int copy_temperatures(void *context, double time, int64_t count, const double *positions,
                             double *values) {
    (void)positions;
    const struct host *h = context;
    for (int64_t k = 0; k < count; k++)
        values[k] = 1e5 * time * h->values[k];
    return 0;
}

static pdbond_status set_temperatures(const struct host *h) {
    return pdbond_integrator_set_field(h->body.integrator, PDBOND_FIELD_TEMPERATURE,
                                       h->body.node_count, h->values);
}

static pdbond_status prepare(enum task task, struct host *h) {
    pdbond_integrator *run = h->body.integrator;
    const int64_t nodes = h->body.node_count, length = h->body.dimension * nodes;
    TRY(pdbond_neighbors_get_pairs(h->body.neighbors, 0, h->bonds, h->pairs));
    TRY(pdbond_grid_get_nodes(h->body.grid, 0, nodes, h->positions, NULL));
    TRY(pdbond_integrator_get_field(run, PDBOND_FIELD_DISPLACEMENT, length, h->displacements));
    for (int64_t k = 0; k < h->bonds; k++)
        h->values[k] = 1 + 0.2 * random_signed(1, (uint64_t)k);
    if (task == TASK_BOND_STRENGTH)
        return pdbond_integrator_set_bond_strength(run, h->bonds, h->pairs, h->values);
    if (task == TASK_HEAT_ONCE)
        return set_temperatures(h);
    if (task == TASK_HEAT_BY_FUNCTION)
        return pdbond_integrator_set_temperature_function(run, copy_temperatures, h);
    if (task == TASK_WEIBULL) {
        TRY(pdbond_grid_get_weibull_factors(h->body.grid, WEIBULL_MODULUS, 1, nodes, h->values));
        return pdbond_integrator_set_node_strength(run, nodes, h->values);
    }
    if (task != TASK_RULE)
        return PDBOND_OK;
    h->rule = (struct silling_askari){0, 0.25, run, nodes, h->values};
    TRY(pdbond_material_get(h->body.material, PDBOND_PROPERTY_CRITICAL_STRETCH, &h->rule.s0));
    return pdbond_integrator_set_failure_rule(run, silling_askari_screening(&h->rule), 0,
                                              silling_askari, &h->rule);
}

static pdbond_status do_once(enum task task, const struct host *h) {
    pdbond_integrator *run = h->body.integrator;
    const pdbond_bond_field stretch = PDBOND_BOND_FIELD_STRETCH;
    if (task == TASK_READ_BY_ID)
        return pdbond_integrator_get_bond_field_range(run, stretch, 0, h->bonds, h->values);
    if (task == TASK_READ_BY_PAIR)
        return pdbond_integrator_get_bond_field(run, stretch, h->bonds, h->pairs, h->values);
    if (task == TASK_HEAT_BY_FIELD)
        TRY(set_temperatures(h));
    if (task != TASK_PLAIN_LOOP)
        return pdbond_integrator_step(run, 1);
    plain_stretches(h);
    return PDBOND_OK;
}

enum outcome measure_host(const struct entry *entry, const struct problem *problem,
                          struct sample *sample) {
    struct host h = {0};
    pdbond_status status = start_entry(entry, problem, seconds_now, &h.body, sample);
    h.bonds = sample->bonds;
    h.pairs = NEW(int64_t, 2 * h.bonds);
    h.values = NEW(double, h.bonds);
    h.positions = NEW(double, 3 * h.body.node_count);
    h.displacements = NEW(double, 3 * h.body.node_count);
    if (!status)
        status = prepare(entry->task, &h);
    const double start = seconds_now();
    for (int64_t k = 0; k < sample->steps && !status; k++)
        status = do_once(entry->task, &h);
    sample->run_seconds = seconds_now() - start;
    if (!status)
        status = pdbond_integrator_get_break_count(h.body.integrator, &sample->broken);
    free(h.pairs);
    free(h.values);
    free(h.positions);
    free(h.displacements);
    body_destroy(&h.body);
    return entry_outcome(entry, status);
}

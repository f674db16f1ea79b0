#include "fixture.h"

struct body make_body(const struct problem *problem) {
    struct body body;
    warned(PDBOND_WARNING_NONE);
    assert_ok(body_create(problem, &body));
    return body;
}

struct problem cracking_block(int64_t nx, int64_t ny, int64_t nz) {
    struct problem problem = problem_block(nx, ny, nz, 3);
    problem_add_slit(&problem, 0, floor((double)nx / 2), floor((double)ny / 2));
    problem_pull(&problem, 0.007);
    problem.strain[1][1] = 0.007;
    problem.noise = 1e-4;
    problem.no_fail = region_grips;
    problem.time_step = 0.5;
    return problem;
}

static int64_t field_length(const struct body *body, pdbond_field field) {
    return body->node_count * (field <= PDBOND_FIELD_FORCE_DENSITY ? body->dimension : 1);
}

void test_bonds(const struct body *body) {
    const pdbond_status status = pdbond_integrator_step(body->integrator, 0);
    if (status != PDBOND_ERROR_DIVERGED)
        assert_ok(status);
}

double *read_field(const struct body *body, pdbond_field field) {
    test_bonds(body);
    const int64_t length = field_length(body, field);
    double *values = NEW(double, length);
    assert_ok(pdbond_integrator_get_field(body->integrator, field, length, values));
    return values;
}

void write_field(const struct body *body, pdbond_field field, const double *values) {
    assert_ok(
        pdbond_integrator_set_field(body->integrator, field, field_length(body, field), values));
}

double read_quantity(const struct body *body, pdbond_quantity quantity) {
    double value = NAN;
    assert_ok(pdbond_integrator_get(body->integrator, quantity, &value));
    return value;
}

int64_t read_break_count(const struct body *body) {
    test_bonds(body);
    int64_t count = -1;
    assert_ok(pdbond_integrator_get_break_count(body->integrator, &count));
    return count;
}

int64_t read_hash(const struct body *body) {
    int64_t hash = 0;
    assert_ok(pdbond_integrator_get_state_hash(body->integrator, &hash));
    return hash;
}

int32_t read_bond_state(const struct body *body, int64_t i, int64_t j) {
    test_bonds(body);
    const int64_t pair[2] = {i, j};
    int32_t state = -1;
    assert_ok(pdbond_integrator_get_bond_states(body->integrator, 1, pair, &state, NULL));
    return state;
}

int64_t family_size(const struct body *body, int64_t node) {
    int64_t count = -1;
    assert_ok(pdbond_neighbors_get_family(body->neighbors, node, 0, NULL, &count));
    return count;
}

int64_t count_in_state(const struct body *body, int64_t node, pdbond_bond_state state) {
    test_bonds(body);
    int64_t size = family_size(body, node), count = 0, *pairs = NEW(int64_t, 2 * size);
    assert_ok(pdbond_neighbors_get_family(body->neighbors, node, size, pairs, &size));
    for (int64_t k = 0; k < size; k++)
        count += read_bond_state(body, node, pairs[2 * k + 1]) == (int32_t)state;
    free(pairs);
    return count;
}

void advance(const struct body *body, int64_t steps) {
    assert_ok(pdbond_integrator_step(body->integrator, steps));
}

bool use_kernel(const struct body *body, int kernel) {
    const pdbond_status status =
        pdbond_integrator_set_kernel(body->integrator, (pdbond_kernel)kernel);
    if (status == PDBOND_ERROR_UNSUPPORTED && kernel != PDBOND_KERNEL_SCALAR)
        return false;
    assert_ok(status);
    assert_int_equal(pdbond_integrator_kernel(body->integrator), kernel);
    return true;
}

bool warned(pdbond_warning kind) {
    bool found = false;
    for (int32_t next; pdbond_next_warning(&next);)
        found |= next == (int32_t)kind;
    return found;
}

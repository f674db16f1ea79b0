#include "specimen.h"

struct problem variant_block(int variant, int64_t nx, int64_t ny, int64_t nz) {
    struct problem problem =
        problem_block(nx, ny, variant & IN_3D ? nz : 0, variant & IN_3D ? 2.1 : 3.1);
    problem.criterion = variant & BY_ENERGY ? PDBOND_CRITERION_ENERGY : PDBOND_CRITERION_STRETCH;
    problem.time_step = 0;
    return problem;
}

struct problem elastic_block(int variant, int64_t nx, int64_t ny, int64_t nz) {
    struct problem problem = variant_block(variant, nx, ny, nz);
    problem.criterion = PDBOND_CRITERION_NONE;
    return problem;
}

static void replace_lattice(struct body *body, const struct problem *problem,
                            const struct points *points) {
    pdbond_neighbors_destroy(body->neighbors);
    pdbond_grid_destroy(body->grid);
    body->node_count = points->count;
    assert_ok(pdbond_grid_create_points(body->dimension, points->count, points->positions,
                                        points->volumes, 0, &body->grid));
    assert_ok(pdbond_neighbors_create(body->grid, problem->horizon, PDBOND_QUADRATURE_FULL,
                                      &body->neighbors));
    for (int n = 0; n < problem->notch_count; n++)
        assert_ok(body_add_notch(body->neighbors, body->dimension, &problem->notches[n]));
}

static struct specimen assemble(const struct problem *problem, struct points points, bool cloud) {
    struct specimen s = {.body = make_body(problem),
                         .plain = plain_create_on(problem, points),
                         .d = points.dimension,
                         .all_axes = (1 << points.dimension) - 1,
                         .count = points.count,
                         .x = points.positions};
    s.volume = s.plain->volume;
    pdbond_integrator_destroy(s.body.integrator);
    if (cloud)
        replace_lattice(&s.body, problem, &points);
    assert_ok(pdbond_integrator_create(s.body.neighbors, s.body.material, &s.integrator));
    s.body.integrator = s.integrator;
    assert_ok(pdbond_integrator_set_threads(s.integrator, 1));
    if (problem->time_step > 0)
        assert_ok(pdbond_integrator_set_time_step(s.integrator, problem->time_step));
    int64_t count = 0, *nodes = NEW(int64_t, s.count);
    for (int64_t i = 0; problem->no_fail && i < s.count; i++)
        if (problem->no_fail(problem, s.x + s.d * i))
            nodes[count++] = i;
    assert_ok(pdbond_integrator_set_no_fail(s.integrator, count, nodes));
    free(nodes);
    write_field(&s.body, PDBOND_FIELD_DISPLACEMENT, s.plain->displacement);
    write_field(&s.body, PDBOND_FIELD_VELOCITY, s.plain->velocity);
    return s;
}

struct specimen make_specimen_on(const struct problem *problem, struct points points) {
    return assemble(problem, points, true);
}

struct specimen make_specimen(const struct problem *problem, int variant) {
    struct points points = problem_points(problem);
    for (int64_t k = 0; variant & AS_CLOUD && k < points.count * points.dimension; k++) {
        points.positions[k] += 0.15 * random_signed(71, (uint64_t)k);
        if (k < points.count)
            points.volumes[k] *= 1 + 0.3 * random_signed(72, (uint64_t)k);
    }
    return assemble(problem, points, variant & AS_CLOUD);
}

void specimen_destroy(struct specimen *s) {
    body_destroy(&s->body);
    plain_destroy(s->plain);
}

bool in_slab(const struct specimen *s, struct slab slab, int64_t node) {
    const double x = s->x[s->d * node + slab.axis];
    return x > slab.from && x < slab.to;
}

double slab_volume(const struct specimen *s, struct slab slab) {
    double volume = 0;
    for (int64_t i = 0; i < s->count; i++)
        volume += in_slab(s, slab, i) ? s->volume[i] : 0;
    return volume;
}

static int64_t *list_slab(const struct specimen *s, struct slab slab, int64_t *count) {
    int64_t *nodes = NEW(int64_t, s->count);
    *count = 0;
    for (int64_t i = 0; i < s->count; i++)
        if (in_slab(s, slab, i))
            nodes[(*count)++] = i;
    assert_true(*count > 0);
    return nodes;
}

int64_t add_load(const struct specimen *s, pdbond_load load, struct slab slab,
                 const double *value) {
    int64_t id = -1, count, *nodes = list_slab(s, slab, &count);
    assert_ok(pdbond_integrator_add_load(s->integrator, load, count, nodes, s->d, value, &id));
    free(nodes);
    return id;
}

static int64_t constrain(const struct specimen *s, pdbond_field field, int axes, struct slab slab,
                         const double *value) {
    int64_t id = -1, count, *nodes = list_slab(s, slab, &count);
    assert_ok(pdbond_integrator_add_constraint(s->integrator, field, axes, count, nodes, s->d,
                                               value, &id));
    free(nodes);
    return id;
}

int64_t hold(const struct specimen *s, int axes, struct slab slab, const double *displacement) {
    return constrain(s, PDBOND_FIELD_DISPLACEMENT, axes, slab, displacement);
}

int64_t drive(const struct specimen *s, int axes, struct slab slab, const double *velocity) {
    return constrain(s, PDBOND_FIELD_VELOCITY, axes, slab, velocity);
}

int64_t add_sphere(const struct specimen *s, const double *centre, double radius,
                   const double *velocity, double mass) {
    int64_t id = -1;
    assert_ok(pdbond_integrator_add_impactor(s->integrator, PDBOND_SHAPE_SPHERE, centre, NULL,
                                             radius, velocity, mass, 1, &id));
    return id;
}

int64_t add_wall(const struct specimen *s, const double *point, const double *normal,
                 const double *velocity) {
    int64_t id = -1;
    assert_ok(pdbond_integrator_add_impactor(s->integrator, PDBOND_SHAPE_PLANE, point, normal, 0,
                                             velocity, 0, 1, &id));
    return id;
}

static int time_itself(void *context, double time, double *factor) {
    (void)context;
    *factor = time;
    return 0;
}

void ramp(const struct specimen *s, int64_t condition) {
    assert_ok(
        pdbond_integrator_set_condition_amplitude(s->integrator, condition, time_itself, NULL));
}

void launch(const struct specimen *s, struct slab slab, const double *velocity) {
    double *v = read_field(&s->body, PDBOND_FIELD_VELOCITY);
    for (int64_t k = 0; k < s->count * s->d; k++)
        v[k] += in_slab(s, slab, k / s->d) ? velocity[k % s->d] : 0;
    write_field(&s->body, PDBOND_FIELD_VELOCITY, v);
    free(v);
}

void set_step_fraction(const struct specimen *s, double of_stable) {
    const double stable = read_quantity(&s->body, PDBOND_QUANTITY_STABLE_TIME_STEP);
    assert_ok(pdbond_integrator_set_time_step(s->integrator, of_stable * stable));
}

int64_t relax(const struct specimen *s, double time) {
    int64_t iterations = -1;
    assert_ok(pdbond_integrator_relax(s->integrator, time, 1e-10, 50000, &iterations));
    return iterations;
}

double read_force(const struct specimen *s, int64_t condition, int axis) {
    double force[3] = {NAN, NAN, NAN};
    assert_ok(pdbond_integrator_get_condition_force(s->integrator, condition, force));
    return force[axis];
}

double read_momentum(const struct specimen *s, struct slab slab, int axis) {
    double *v = read_field(&s->body, PDBOND_FIELD_VELOCITY), sum = 0;
    for (int64_t i = 0; i < s->count; i++)
        sum += in_slab(s, slab, i) ? s->volume[i] * v[s->d * i + axis] : 0;
    free(v);
    return s->plain->problem.density * sum;
}

double read_balance(const struct specimen *s) {
    double sum = -read_quantity(&s->body, PDBOND_QUANTITY_EXTERNAL_WORK);
    for (int q = PDBOND_QUANTITY_KINETIC_ENERGY; q <= PDBOND_QUANTITY_DAMPED_ENERGY; q++)
        sum += read_quantity(&s->body, (pdbond_quantity)q);
    return sum;
}

double *read_stress(const struct specimen *s) {
    test_bonds(&s->body);
    const int64_t length = s->count * s->d * s->d;
    double *stress = NEW(double, length);
    assert_ok(pdbond_integrator_get_field(s->integrator, PDBOND_FIELD_STRESS, length, stress));
    return stress;
}

void follow_body(const struct specimen *s) {
    free(s->plain->displacement);
    s->plain->displacement = read_field(&s->body, PDBOND_FIELD_DISPLACEMENT);
    s->plain->step = pdbond_integrator_step_count(s->integrator);
    plain_evaluate(s->plain);
}

/* Handles in mid-run, and valid callbacks, for the argument table to work on. */
#ifndef TESTS_SCENE_H
#define TESTS_SCENE_H

#include "support/suite.h"

enum { SCENE_NODES = 30, SCENE_LENGTH = 2 * SCENE_NODES, SCENE_HORIZON = 2, SCENE_BYTES = 4096 };
enum { SCENE_LOAD, SCENE_GRIP, SCENE_IMPACTOR, SCENE_CONDITIONS };

/* Scenes differ in the kind of grid, and in the choices that give another argument its meaning. */
enum { SCENE_COUNT = 4 };

struct outputs {
    pdbond_material *material;
    pdbond_grid *grid;
    pdbond_neighbors *neighbors;
    pdbond_integrator *integrator;
    int32_t warning;
    int32_t flags[7];
    int64_t count, integers[SCENE_LENGTH];
    double reals[SCENE_LENGTH];
    char bytes[SCENE_BYTES];
};

struct scene {
    struct body body; /* owns the next four */
    pdbond_material *material;
    pdbond_grid *grid;
    pdbond_neighbors *neighbors;
    pdbond_integrator *integrator;
    pdbond_property property;
    pdbond_field moved;
    pdbond_load load;
    pdbond_shape shape;
    double field[SCENE_LENGTH];
    char checkpoint[SCENE_BYTES];
    int64_t checkpoint_size;
    const char *path;
    pdbond_status status;
    struct outputs out;
};

/* For calls that refuse a cloud. They last until the program ends. */
static pdbond_neighbors *lattice_bonds(void) {
    static struct body body;
    const struct problem problem = problem_block(6, 5, 0, SCENE_HORIZON);
    if (!body.neighbors)
        body = make_body(&problem);
    return body.neighbors;
}

/* For calls that need a thermal expansion. It lasts as long. */
static pdbond_integrator *expanding_body(void) {
    static struct body body;
    const struct problem problem = problem_block(6, 5, 0, SCENE_HORIZON);
    if (!body.integrator) {
        body = make_body(&problem);
        assert_ok(pdbond_material_set(body.material, PDBOND_PROPERTY_THERMAL_EXPANSION, 1e-5));
        remake_integrator(&problem, &body);
    }
    return body.integrator;
}

static void set_scene(struct scene *s, int variant) {
    static const pdbond_property properties[SCENE_COUNT] = {
        PDBOND_PROPERTY_YOUNGS_MODULUS, PDBOND_PROPERTY_DENSITY, PDBOND_PROPERTY_FRACTURE_ENERGY,
        PDBOND_PROPERTY_THICKNESS};
    struct problem problem = problem_block(6, 5, 0, SCENE_HORIZON);
    problem.noise = 0.012;
    problem.body_force[1] = 1e-5;
    problem.time_step = variant < 2 ? 0.1 : 0;
    problem.criterion = variant % 3 ? PDBOND_CRITERION_ENERGY : PDBOND_CRITERION_STRETCH;
    struct points points = problem_points(&problem);
    problem.points = variant % 2 ? &points : NULL;
    const struct body body = make_body(&problem);
    points_free(&points);
    pdbond_integrator *b = body.integrator;
    *s = (struct scene){body,
                        body.material,
                        body.grid,
                        body.neighbors,
                        b,
                        .property = properties[variant],
                        .moved = (pdbond_field)(variant / 2),
                        .load = variant < 2 ? (pdbond_load)variant : PDBOND_LOAD_TOTAL_FORCE,
                        .shape = variant < 2 ? PDBOND_SHAPE_SPHERE : PDBOND_SHAPE_PLANE};
    assert_ok(pdbond_integrator_add_constraint(b, PDBOND_FIELD_DISPLACEMENT, 3, 2,
                                               (int64_t[]){0, 5}, 2, s->field, NULL));
    assert_ok(pdbond_integrator_add_impactor(b, PDBOND_SHAPE_SPHERE, (double[]){8, 2}, NULL, 1,
                                             (double[]){-1e-3, 0}, 10, 1, NULL));
    assert_ok(pdbond_integrator_set_contact(b, 0, variant % 3 == 0));
    assert_ok(pdbond_integrator_save(b));
    assert_ok(
        pdbond_integrator_pack_checkpoint(b, 0, SCENE_BYTES, s->checkpoint, &s->checkpoint_size));
    advance(&body, 1);
}

static void clear_scene(struct scene *s) {
    body_destroy(&s->body);
    body_destroy(&(struct body){s->out.material, s->out.grid, s->out.neighbors,
                                .integrator = s->out.integrator});
}

static int influence(void *context, int64_t count, const double *lengths, double *values) {
    (void)context;
    for (int64_t k = 0; k < count; k++)
        values[k] = 1 / sqrt(lengths[k]);
    return 0;
}

static int no_point(void *context, int64_t count, const double *positions, int32_t *selected) {
    (void)context, (void)positions;
    memset(selected, 0, (size_t)count * sizeof *selected);
    return 0;
}

static int first_bonds(void *context, int64_t count, const int64_t *pairs, const double *ends,
                       int32_t *selected) {
    (void)context, (void)ends;
    for (int64_t k = 0; k < count; k++)
        selected[k] = pairs[2 * k + 1] == 1;
    return 0;
}

static int amplitude(void *context, double time, double *factor) {
    (void)context;
    *factor = cos(time);
    return 0;
}

static int unheated(void *context, double time, int64_t count, const double *positions,
                    double *values) {
    (void)context, (void)time, (void)positions;
    memset(values, 0, (size_t)count * sizeof *values);
    return 0;
}

static int monitor(void *context, int64_t step, double time) {
    (void)context, (void)step, (void)time;
    return 0;
}

#endif

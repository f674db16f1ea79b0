#include "tour.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "alloc.h"
#include "body.h"
#include "lone_part.h"

const struct tour_plan TOUR_PLANS[TOUR_PLAN_COUNT] = {
    {"plate", 2, TOUR_LATTICE, .influence = PDBOND_INFLUENCE_LINEAR},
    {"cloud", 2, TOUR_CLOUD, .influence = PDBOND_INFLUENCE_POWER},
    {"composite block", 3, TOUR_LATTICE, .quadrature = PDBOND_QUADRATURE_CENTROID,
     .correction = PDBOND_SURFACE_CORRECTION_ENERGY, .composite = true},
    {"composite cloud", 3, TOUR_CLOUD, .influence = PDBOND_INFLUENCE_CUBIC,
     .correction = PDBOND_SURFACE_CORRECTION_ENERGY, .composite = true},
    {"recognised points", 2, TOUR_RECOGNISED, .influence = PDBOND_INFLUENCE_SEPTIC,
     .quadrature = PDBOND_QUADRATURE_PARTIAL, .correction = PDBOND_SURFACE_CORRECTION_VOLUME},
    {"linear plate", 2, TOUR_LATTICE, .kinematics = PDBOND_KINEMATICS_LINEAR},
    {"part of a lattice", 2, TOUR_LATTICE, .part = true},
    {"part of a cloud", 2, TOUR_CLOUD, .correction = PDBOND_SURFACE_CORRECTION_VOLUME,
     .part = true},
    {"part of recognised points", 2, TOUR_RECOGNISED, .part = true},
    {"slow cracks", 2, TOUR_LATTICE, .composite = true, .griffith = true},
    {"solid plate", 2, TOUR_LATTICE, .composite = true, .solid = true},
    {"part of a solid cloud", 2, TOUR_CLOUD, .influence = PDBOND_INFLUENCE_LINEAR, .part = true,
     .solid = true},
    {"linear mesh", 2, TOUR_MESH, .kinematics = PDBOND_KINEMATICS_LINEAR},
    {"static plate", 2, TOUR_LATTICE, .statics = true},
    {"gradual static mesh", 2, TOUR_MESH, .statics = true, .breaking = PDBOND_BREAKING_GRADUAL},
    {"static solid", 2, TOUR_LATTICE, .solid = true, .statics = true},
    {"large static plate", 2, TOUR_LATTICE, .statics = true, .large = true},
};

struct run {
    struct tour *tour;
    struct problem problem;
    struct points points;
    pdbond_material *materials[2];
    pdbond_grid *grid;
    const pdbond_neighbors *neighbors;
    pdbond_integrator *body;
    int d;
    int64_t nodes, length, bonds, grip, impactor;
    int64_t *ids, *pairs;
    int32_t *flags;
    double *u, *values;
};

static bool again(struct tour *tour, pdbond_status status, const char *call) {
    if (tour->after && tour->after(tour, status, call))
        return true;
    if (status != PDBOND_OK && !*tour->failure)
        snprintf(tour->failure, sizeof tour->failure, "%s: %s", call, pdbond_last_error());
    return false;
}

/* Does nothing once a call has failed. */
#define CALL(call)                                                                                 \
    for (bool due = !*r->tour->failure; due; due = again(r->tour, (call), #call))                  \
        if (r->tour->before)                                                                       \
    r->tour->before()

/* Makes a call, and adds the first values of its output to the digest. */
#define READ(call, output, count)                                                                  \
    do {                                                                                           \
        CALL(call);                                                                                \
        absorb(r->tour, (output), (size_t)(count) * sizeof *(output));                             \
    } while (0)

/* FNV-1a, by words. */
static void absorb(struct tour *tour, const void *data, size_t size) {
    for (size_t at = 0; at < size; at += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, (const char *)data + at, sizeof word);
        tour->digest = (tour->digest ^ word) * 0x100000001b3U;
    }
}

static bool corner(const struct problem *problem, const double *x) {
    return x[0] > problem->max[0] - 2 && x[1] < 2;
}

static int some_bonds(void *context, int64_t count, const int64_t *pairs, const double *ends,
                      int32_t *selected) {
    const struct run *r = context;
    for (int64_t k = 0; k < count; k++)
        selected[k] = r->tour->rank ? ends[2 * k * r->d] + ends[(2 * k + 1) * r->d] < 1.5
                                    : (pairs[2 * k] + 3 * pairs[2 * k + 1]) % 97 == 0;
    return 0;
}

static int rising(void *context, double time, double *factor) {
    (void)context;
    *factor = time / (1 + time);
    return 0;
}

static int swirl(void *context, double time, int64_t count, const double *x, double *values) {
    const struct run *r = context;
    for (int64_t k = 0; k < count * r->d; k++)
        values[k] = 1e-6 * x[k] / (1 + time);
    return 0;
}

static pdbond_status make_material(struct run *r, int m) {
    struct problem problem = r->problem;
    problem.density += m;
    problem.youngs_modulus += m / 4.0;
    problem.criterion = m || problem.influence ? PDBOND_CRITERION_ENERGY : PDBOND_CRITERION_STRETCH;
    if (r->tour->plan.griffith && m) {
        problem.has_poissons_ratio = true;
        problem.poissons_ratio = 0.2;
    }
    if (r->tour->plan.solid) {
        problem.has_poissons_ratio = true;
        problem.poissons_ratio = m ? 0.4 : 0.2;
        problem.thermal_expansion = 1e-5;
        problem.softening = m ? PDBOND_SOFTENING_NONE : PDBOND_SOFTENING_BILINEAR;
        problem.elastic_limit = 0.008;
    }
    return body_create_material(&problem, &r->materials[m]);
}

/* The scattered points, with the facets of their lattice. */
static void make_mesh(struct run *r) {
    const struct points *p = &r->points;
    double *centres = r->values, *normals = centres + 4 * r->length,
           *corners = normals + 4 * r->length;
    pdbond_grid *lattice = NULL;
    int64_t count = 0;
    CALL(body_create_lattice(&r->problem, &lattice));
    CALL(pdbond_grid_get_facets(lattice, 4 * r->nodes, NULL, centres, normals, NULL, &count));
    pdbond_grid_destroy(lattice);
    for (int64_t k = 0; k < count; k++) {
        const double *x = centres + 2 * k, *n = normals + 2 * k;
        memcpy(corners + 4 * k,
               (double[]){x[0] - n[1] / 2, x[1] + n[0] / 2, x[0] + n[1] / 2, x[1] - n[0] / 2},
               4 * sizeof *corners);
        for (int64_t i = 0; i < p->count; i++)
            if (hypot(p->positions[2 * i] - x[0], p->positions[2 * i + 1] - x[1]) < 0.7)
                r->ids[k] = i;
    }
    CALL(pdbond_grid_create_mesh(2, p->count, p->positions, p->volumes, 1, count, r->ids, corners,
                                 &r->grid));
}

static void make_grid(struct run *r) {
    const struct tour_plan *plan = &r->tour->plan;
    const struct points *p = &r->points;
    if (plan->nodes == TOUR_LATTICE) {
        CALL(body_create_lattice(&r->problem, &r->grid));
    } else if (plan->nodes == TOUR_MESH) {
        make_mesh(r);
    } else {
        CALL(pdbond_grid_create_points(r->d, p->count, p->positions, p->volumes, 1, &r->grid));
    }
    CALL(take_part(r->tour->rank, r->problem.horizon, &r->grid));
    if (!*r->tour->failure)
        r->nodes = pdbond_grid_node_count(r->grid);
    r->length = r->d * r->nodes;
    /* Without ranks, a slab with ghosts is only cut. The part that runs is the whole body. */
    for (int parts = 3; plan->part && !r->tour->rank && parts > 0; parts -= 2) {
        pdbond_grid *part = NULL;
        CALL(pdbond_grid_create_part(r->grid, r->problem.horizon, parts, parts / 2, lone_post,
                                     lone_wait, lone_reduce, NULL, &part));
        pdbond_grid_destroy(parts > 1 ? part : r->grid);
        r->grid = parts > 1 ? r->grid : part;
    }
    READ(pdbond_grid_get_box(r->grid, NULL, NULL, r->values, NULL), r->values, r->d);
    READ(pdbond_grid_get_global_ids(r->grid, 0, r->nodes, r->ids, r->flags), r->ids, r->nodes);
    READ(pdbond_grid_get_nodes(r->grid, 0, r->nodes, r->u, r->values), r->u, r->length);
    for (int m = 0; m < 2; m++)
        CALL(make_material(r, m));
    if (plan->solid && plan->part)
        READ(pdbond_material_get(r->materials[0], PDBOND_PROPERTY_TENSILE_STRENGTH, r->values),
             r->values, 1);
    READ(pdbond_material_get_critical_stretches(r->materials[1], 2, (double[]){1, 3}, r->values),
         r->values, 2);
}

static void make_bonds(struct run *r) {
    const struct tour_plan *plan = &r->tour->plan;
    pdbond_neighbors **made = &r->tour->neighbors;
    int64_t pair[2];
    CALL(pdbond_neighbors_create(r->grid, r->problem.horizon, plan->quadrature, made));
    CALL(body_add_notch(*made, r->d, &r->problem.notches[0]));
    CALL(pdbond_neighbors_get_pairs(*made, 5, 1, pair));
    if (!r->tour->rank) { /* Ranks number the nodes in their own ways, and must agree on cuts. */
        CALL(pdbond_neighbors_cut_pairs(*made, 1, pair));
    }
    CALL(pdbond_neighbors_cut_where(*made, some_bonds, r));
    if (plan->kinematics || plan->solid)
        CALL(pdbond_neighbors_cut_gaps(*made));
    CALL(pdbond_neighbors_set_calibration(*made, plan->correction ? PDBOND_CALIBRATION_DISCRETE
                                                                  : PDBOND_CALIBRATION_CONTINUUM));
    if (plan->griffith)
        CALL(pdbond_neighbors_set_calibration(*made, PDBOND_CALIBRATION_GRIFFITH));
    CALL(pdbond_neighbors_set_kinematics(*made, plan->kinematics));
    CALL(pdbond_neighbors_set_surface_correction(*made, plan->correction));
}

static void read_bonds(struct run *r) {
    const pdbond_neighbors *n = r->neighbors;
    int64_t count = 0;
    READ(pdbond_neighbors_get_family(n, 7, r->nodes, r->pairs, &count), r->pairs, 2 * count);
    READ(pdbond_neighbors_find_bonds(n, count, r->pairs, r->ids), r->ids, count);
    READ(pdbond_neighbors_get_pairs(n, 0, r->bonds, r->pairs), r->pairs, 2 * r->bonds);
    if (r->tour->plan.griffith)
        READ(pdbond_neighbors_get_toughness(n, r->materials[0], 1, r->values), r->values, 1);
    for (int p = 0; p <= PDBOND_PROPERTY_FRACTURE_ENERGY; p += PDBOND_PROPERTY_FRACTURE_ENERGY)
        READ(pdbond_neighbors_get_effective(n, r->materials[0], (pdbond_property)p, 1, r->values),
             r->values, 1);
}

static void no_cleanup(void *context) {
    (void)context;
}

static void make_integrator(struct run *r) {
    if (r->tour->plan.composite) {
        CALL(pdbond_grid_get_nodes(r->grid, 0, r->nodes, r->u, NULL));
        for (int64_t i = 0; i < r->nodes; i++)
            r->flags[i] = r->u[r->d * i] > 4;
        CALL(pdbond_integrator_create_composite(r->neighbors, 2, r->materials,
                                                (double[]){1, 0.8, 0.8, 1}, r->nodes, r->flags,
                                                &r->body));
    } else {
        CALL(pdbond_integrator_create(r->neighbors, r->materials[0], &r->body));
    }
    CALL(pdbond_integrator_set_threads(r->body, r->tour->threads ? r->tour->threads : 1));
    CALL(pdbond_integrator_set_kernel(r->body, r->tour->kernel));
    CALL(pdbond_integrator_add_cleanup(r->body, no_cleanup, NULL));
    CALL(body_heat(&r->problem, &(struct body){.integrator = r->body}));
    if (!r->tour->shared &&
        !r->tour->rank) { /* The integrator shares the cuts, so this must copy them. */
        CALL(pdbond_neighbors_cut_pairs(r->tour->neighbors, 1, r->pairs + 2 * 5));
    }
}

static void add_impactor(struct run *r) {
    CALL(pdbond_integrator_add_impactor(r->body, PDBOND_SHAPE_SPHERE, (double[]){-2.02, 2.5, 1.5},
                                        NULL, 2, (double[3]){0.02}, 50, 1, &r->impactor));
}

static void add_surface_loads(struct run *r) {
    int64_t count = 0, load = 0;
    READ(pdbond_grid_get_facets(r->grid, r->nodes, r->ids, NULL, NULL, r->values, &count),
         r->values, 4);
    CALL(pdbond_integrator_add_surface_load(r->body, PDBOND_SURFACE_LOAD_PRESSURE, count, NULL, 0,
                                            1, (double[]){1e-5}, NULL));
    CALL(pdbond_grid_get_face_facets(r->grid, PDBOND_FACE_XMIN, r->nodes, r->ids, &count));
    CALL(pdbond_integrator_add_surface_load(r->body, PDBOND_SURFACE_LOAD_TRACTION, count, r->ids, 2,
                                            r->d, (double[3]){0}, &load));
    CALL(pdbond_integrator_set_condition_function(r->body, load, swirl, r));
}

/* Whichever condition comes first makes room for the rest, so the order varies. */
static void add_conditions(struct run *r) {
    const int d = r->d;
    const double pull[3] = {0, 1e-4}, rest[3] = {0};
    int64_t count = 0, load = 0;
    if (d == 3)
        add_impactor(r);
    CALL(pdbond_grid_get_face(r->grid, PDBOND_FACE_YMIN, r->nodes, r->ids, &count));
    CALL(pdbond_integrator_add_constraint(r->body, PDBOND_FIELD_DISPLACEMENT, (1 << d) - 1, count,
                                          r->ids, d, rest, &r->grip));
    CALL(pdbond_integrator_set_no_fail(r->body, count, r->ids));
    CALL(pdbond_grid_get_face(r->grid, PDBOND_FACE_YMAX, r->nodes, r->ids, &count));
    CALL(pdbond_integrator_add_constraint(r->body, PDBOND_FIELD_VELOCITY, 1, count, r->ids, d, rest,
                                          &load));
    CALL(pdbond_integrator_set_condition_amplitude(r->body, load, rising, NULL));
    CALL(
        pdbond_integrator_add_load(r->body, PDBOND_LOAD_TRACTION_Y, count, r->ids, d, pull, &load));
    CALL(pdbond_integrator_set_condition_amplitude(r->body, load, rising, NULL));
    CALL(pdbond_integrator_set_condition_values(r->body, load, d, pull));
    CALL(pdbond_integrator_add_load(r->body, PDBOND_LOAD_TOTAL_FORCE, r->nodes, NULL, d, pull,
                                    NULL));
    CALL(
        pdbond_integrator_add_load(r->body, PDBOND_LOAD_BODY_FORCE, count, r->ids, d, rest, &load));
    CALL(pdbond_integrator_set_condition_function(r->body, load, swirl, r));
    add_surface_loads(r);
    if (!r->tour->plan.part) {
        CALL(pdbond_integrator_set_contact(r->body, r->tour->plan.kinematics ? 0 : 1.2, 1));
    }
    if (d == 2)
        add_impactor(r);
}

static void read_hash(struct run *r) {
    READ(pdbond_integrator_get_state_hash(r->body, r->ids), r->ids, 1);
}

static void read_state(struct run *r) {
    pdbond_integrator *b = r->body;
    double *v = r->values;
    int64_t *ids = r->ids, breaks = 0;
    for (int f = 0; f <= PDBOND_FIELD_STRESS; f++) {
        const int width = f == PDBOND_FIELD_STRESS ? r->d : 1;
        const int64_t length = f > PDBOND_FIELD_FORCE_DENSITY && f < PDBOND_FIELD_STRESS
                                   ? r->nodes
                                   : r->length * width;
        READ(pdbond_integrator_get_field(b, (pdbond_field)f, length, v), v, length);
    }
    for (int q = 0; q <= PDBOND_QUANTITY_MAX_STRETCH_RATIO; q++)
        READ(pdbond_integrator_get(b, (pdbond_quantity)q, v), v, 1);
    for (int f = 0; f <= PDBOND_BOND_FIELD_CRITICAL_STRETCH; f++)
        READ(pdbond_integrator_get_bond_field(b, (pdbond_bond_field)f, r->bonds, r->pairs, v), v,
             r->bonds);
    READ(pdbond_integrator_get_bond_states(b, r->bonds, r->pairs, r->flags, ids), ids, r->bonds);
    READ(pdbond_integrator_get_bond_states_range(b, 0, r->bonds, r->flags, ids), ids, r->bonds);
    READ(pdbond_integrator_get_stiffness_ratios(b, r->length, v), v, r->length);
    READ(pdbond_integrator_get_mean(b, PDBOND_FIELD_DISPLACEMENT, 2, (int64_t[]){1, 4}, v), v,
         r->d);
    READ(pdbond_integrator_get_break_count(b, &breaks), &breaks, 1);
    READ(pdbond_integrator_get_breaks(b, 0, breaks, ids, NULL, NULL, NULL, v), v, breaks);
    READ(pdbond_integrator_get_crack_tip(b, PDBOND_FACE_XMAX, 0.2, ids, v), ids, 1);
    READ(pdbond_integrator_get_totals(b, ids, ids + 1, ids + 2, ids + 3), ids, 4);
    READ(pdbond_integrator_get_condition_force(b, r->grip, v), v, r->d);
    if (!r->tour->plan.statics) {
        READ(pdbond_integrator_get_condition_force(b, r->impactor, v), v, r->d);
        READ(pdbond_integrator_get_impactor(b, r->impactor, v, v + r->d), v, 2 * r->d);
    }
    read_hash(r);
    r->tour->breaks = breaks;
}

static void step(struct run *r, int64_t steps) {
    const int64_t last = pdbond_integrator_step_count(r->body) + steps;
    CALL(pdbond_integrator_step(r->body, last - pdbond_integrator_step_count(r->body)));
    read_hash(r);
}

static void shake(struct run *r, pdbond_field field, double size) {
    for (int64_t k = 0; k < r->length; k++)
        r->u[k] = size * random_signed(field, (uint64_t)k);
    CALL(pdbond_integrator_set_field(r->body, field, r->length, r->u));
}

static void move(struct run *r) {
    if (r->tour->plan.kinematics)
        CALL(pdbond_integrator_preload(r->body, 0.05, 10000, NULL));
    CALL(pdbond_integrator_relax(r->body, 1, 0.05, 10000, NULL));
    read_hash(r);
    CALL(pdbond_integrator_set_damping(r->body, 0.01));
    CALL(pdbond_integrator_set_time_step(r->body, 0.1));
    shake(r, PDBOND_FIELD_VELOCITY, 0.02);
    step(r, 8);
    CALL(pdbond_integrator_save(r->body));
    shake(r, PDBOND_FIELD_DISPLACEMENT, 0.1); /* beyond the kernels' series */
    step(r, 2);
    CALL(pdbond_integrator_roll_back(r->body));
    read_hash(r);
}

static pdbond_status relax_or_part(struct run *r, double time) {
    const pdbond_status status = pdbond_integrator_relax(r->body, time, 0.02, 100000, NULL);
    return status == PDBOND_PARTED ? PDBOND_OK : status;
}

/* A force tears the top off. */
static void pull_apart(struct run *r) {
    int64_t count = 0, load = 0;
    CALL(pdbond_grid_get_face(r->grid, PDBOND_FACE_YMIN, r->nodes, r->ids, &count));
    CALL(pdbond_integrator_add_constraint(r->body, PDBOND_FIELD_DISPLACEMENT, 3, count, r->ids, 2,
                                          (double[2]){0}, &r->grip));
    CALL(pdbond_grid_get_face(r->grid, PDBOND_FACE_YMAX, r->nodes, r->ids, &count));
    CALL(pdbond_integrator_add_load(r->body, PDBOND_LOAD_TRACTION_Y, count, r->ids, 2,
                                    (double[]){0, 0.03}, &load));
    CALL(pdbond_integrator_set_condition_amplitude(r->body, load, rising, NULL));
    CALL(pdbond_integrator_set_breaking(r->body, r->tour->plan.breaking));
    CALL(pdbond_integrator_set_keep_parted(r->body, 1));
    CALL(relax_or_part(r, 0.02));
    read_hash(r);
    CALL(r->tour->plan.large ? pdbond_integrator_break_pairs(r->body, 1, r->pairs + 20)
                             : relax_or_part(r, 1));
}

/* A commit that runs out of memory may have taken its step. */
static pdbond_status commit_once(struct run *r, int64_t step_count) {
    if (pdbond_integrator_step_count(r->body) > step_count)
        return pdbond_integrator_step(r->body, 0);
    return pdbond_integrator_commit(r->body, 2, r->length, r->u, r->values, r->values + r->length);
}

static void host(struct run *r) {
    double *v = r->values;
    for (int64_t k = 0; k < r->length; k++)
        r->u[k] /= 10;
    READ(pdbond_integrator_evaluate(r->body, r->length, r->u, v, v + r->length), v, r->length + 1);
    READ(pdbond_integrator_apply_tangent(r->body, r->length, NULL, r->u, v), v, r->length);
    const int64_t step_count = pdbond_integrator_step_count(r->body);
    CALL(commit_once(r, step_count));
    read_hash(r);
}

static int longest_break(void *context, double time, int64_t count, const int64_t *pairs,
                         const double *vectors, const double *displacements,
                         const double *stretches, const double *energies, int32_t *breaks) {
    (void)time, (void)pairs, (void)vectors, (void)displacements, (void)energies;
    const struct run *r = context;
    if (r->tour->rank && /* for which the parts communicate within the rule */
        pdbond_integrator_get_field(r->body, PDBOND_FIELD_ENERGY_DENSITY, r->nodes, r->values))
        return 1;
    for (int64_t k = 0; k < count; k++)
        breaks[k] = stretches[k] > 0.006;
    return 0;
}

static void open_bonds(struct run *r) {
    double *v = r->values;
    CALL(pdbond_grid_get_weibull_factors(r->grid, 5, 1, r->nodes, v));
    if (r->tour->plan.solid)
        CALL(pdbond_integrator_set_field(r->body, PDBOND_FIELD_TEMPERATURE, r->nodes, v));
    CALL(pdbond_integrator_set_node_strength(r->body, r->nodes, v));
    CALL(pdbond_integrator_set_bond_strength(r->body, 3, r->pairs, v));
    CALL(pdbond_integrator_break_pairs(r->body, 3, r->pairs + 20));
    step(r, 1);
    CALL(pdbond_integrator_set_failure_rule(r->body, 0.004, 1, longest_break, r));
    step(r, 2);
    READ(pdbond_integrator_get_field(r->body, PDBOND_FIELD_LEAST_STRETCH, r->nodes, v), v,
         r->nodes);
    READ(pdbond_integrator_get_bond_field_range(r->body, PDBOND_BOND_FIELD_ENERGY, 0, r->bonds, v),
         v, r->bonds);
    READ(pdbond_neighbors_get_interface_energy(r->neighbors, r->materials[0], r->materials[1], v),
         v, 1);
}

static void read_tangent(struct run *r) {
    int64_t count = 0;
    CALL(pdbond_integrator_get_tangent_pattern(r->body, r->length, 0, NULL, NULL, &count));
    int64_t *columns = NEW(int64_t, count);
    READ(pdbond_integrator_get_tangent_pattern(r->body, r->length, count, r->ids, columns, &count),
         columns, count);
    free(columns);
    double *entries = NEW(double, count);
    READ(pdbond_integrator_get_tangent_values(r->body, r->length, r->u, count, entries), entries,
         count);
    free(entries);
}

static void checkpoint(struct run *r) {
    char own[] = "/tmp/pdbond-tour-XXXXXX";
    const char *path = r->tour->path ? r->tour->path : own;
    if (path == own && close(mkstemp(own)))
        abort();
    CALL(pdbond_integrator_write_checkpoint(r->body, 7, path));
    pdbond_integrator_destroy(r->body);
    r->body = NULL;
    make_integrator(r);
    add_conditions(r);
    CALL(pdbond_integrator_read_checkpoint(r->body, 7, path));
    if (path == own)
        remove(own);
    if (r->tour->plan.part || r->tour->rank)
        return;
    int64_t size = 0;
    CALL(pdbond_integrator_pack_checkpoint(r->body, 7, 0, NULL, &size));
    uint32_t *words = NEW(uint32_t, size / 4);
    READ(pdbond_integrator_pack_checkpoint(r->body, 7, size, words, &size), words, size / 4);
    step(r, 1);
    CALL(pdbond_integrator_unpack_checkpoint(r->body, 7, size, words));
    free(words);
}

static void visit(struct run *r) {
    make_grid(r);
    if (!r->tour->shared)
        make_bonds(r);
    r->neighbors = r->tour->shared ? r->tour->shared : r->tour->neighbors;
    r->bonds = *r->tour->failure ? 0 : pdbond_neighbors_bond_count(r->neighbors);
    read_bonds(r);
    make_integrator(r);
    if (r->tour->plan.statics) {
        pull_apart(r);
    } else {
        add_conditions(r);
        move(r);
        host(r);
        open_bonds(r);
        const bool free_ratio = r->tour->plan.solid || r->tour->plan.griffith;
        if (!r->tour->rank || !free_ratio) /* with which rows reach beyond the ghosts */
            read_tangent(r);
        checkpoint(r);
        step(r, 2);
    }
    read_state(r);
    pdbond_grid_destroy(r->grid);
    pdbond_material_destroy(r->materials[0]);
    pdbond_material_destroy(r->materials[1]);
    if (!r->tour->keep_neighbors)
        pdbond_neighbors_destroy(r->tour->neighbors);
    pdbond_integrator_destroy(r->body);
}

void take_tour(struct tour *tour) {
    enum { MOST_BONDS_OF_A_NODE = 64 };
    const struct tour_plan *plan = &tour->plan;
    struct run r = {.tour = tour, .d = plan->dimension};
    const int side = plan->large ? 48 : 6, rows = tour->rows ? tour->rows : side;
    r.problem = r.d == 3 ? problem_block(7, rows, 3, 2)
                         : problem_block(plan->statics ? side : 12, rows, 0, 2.5);
    if (plan->griffith || plan->statics) /* for quick cracks */
        r.problem.horizon = 1.5;
    r.problem.hole = corner;
    r.problem.temperature_rate = plan->solid ? 20 : 0;
    r.problem.influence = plan->influence;
    r.problem.alpha = plan->influence == PDBOND_INFLUENCE_POWER ? 0.5 : 0;
    problem_add_slit(&r.problem, 0, 3, 4);
    r.points = scattered_points(&r.problem,
                                plan->nodes == TOUR_CLOUD || plan->nodes == TOUR_MESH ? 0.1 : 0);
    r.nodes = r.points.count;
    r.length = r.d * r.nodes;
    const int64_t room = MOST_BONDS_OF_A_NODE * r.nodes;
    r.ids = NEW(int64_t, room);
    r.pairs = NEW(int64_t, 2 * room);
    r.flags = NEW(int32_t, room);
    r.u = NEW(double, r.length);
    r.values = NEW(double, room);
    visit(&r);
    points_free(&r.points);
    free(r.ids);
    free(r.pairs);
    free(r.flags);
    free(r.u);
    free(r.values);
}

/* One valid call of every public function, with the rule for each argument. */
#ifndef TESTS_TABLE_H
#define TESTS_TABLE_H

#include "probe.h"
#include "scene.h"
#include "support/lone_part.h"

#define HANDLE(name) POINTER(name, s->name, REQUIRED)
#define MADE(name, kind) POINTER(name, &s->out.kind, REQUIRED)
#define OUT(name, kind) POINTER(name, s->out.kind, REQUIRED)
#define MAY_OUT(name, kind) POINTER(name, s->out.kind, OPTIONAL)
#define SIZE(name, valid) REAL(name, valid, POSITIVE)
#define CONTEXT POINTER(context, s, OPTIONAL)
#define CAPACITY INT64(capacity, 4, UNBOUNDED)
#define DIMENSION CHOICE(dimension, 2)
#define MODEL CHOICE(model, PDBOND_MODEL_PLANE_STRESS)
#define SOLID MODEL, REAL(poissons_ratio, 0.2, FINITE)
#define SOFTENING CHOICE(softening, PDBOND_SOFTENING_BILINEAR)
#define POWER CHOICE(influence, PDBOND_INFLUENCE_POWER), REAL(alpha, 0.5, FINITE)
#define CUSTOM POINTER(function, influence, REQUIRED), CONTEXT
#define HORIZON SIZE(horizon, SCENE_HORIZON)
#define XI_ETA DIMENSION, REALS(xi, ONES, 2), REALS(eta, SMALL, 2)
#define RANGE COUNTED(first, 0), COUNTED(count, 1)
#define PAIRS(rule) COUNTED(count, 1), ARRAY(pairs, PAIR, 2, rule, REQUIRED, 64)
#define NODES COUNTED(node_count, 2), ARRAY(nodes, PAIR, 2, BOUNDED, OPTIONAL, 64)
#define VALUES COUNTED(length, 2), REALS(values, SMALL, 2)
#define LENGTH COUNTED(length, SCENE_LENGTH)
#define FIELD(name) REALS(name, s->field, SCENE_LENGTH)
#define BODY HANDLE(integrator)
#define TAG INT64(tag, 0, ANY_INTEGER)

static const double ONES[] = {1, 1, 1, 1}, SMALL[] = {1e-4, 1e-4}, ORIGIN[] = {0, 0};
static const double CORNER[] = {4, 3}, OUTSIDE[] = {-1.45, 1}, SLIT[] = {2, 0, 2, 2};
static const double SQUARE[] = {0, 0, 1, 0, 0, 1, 1, 1};
static const int64_t CELLS[] = {4, 3}, PAIR[] = {2, 3};

static void call_basics(struct scene *s) {
    VOID_ROW(pdbond_version, );
    VOID_ROW(pdbond_last_error, );
    VOID_ROW(pdbond_status_string, INT32(status, 0, ANY_INTEGER));
    VOID_ROW(pdbond_kernel_name, INT32(kernel, 0, ANY_INTEGER));
    VOID_ROW(pdbond_next_warning, POINTER(kind, &s->out.warning, OPTIONAL));
    ROW(pdbond_check_version, CHOICE(major, PDBOND_VERSION_MAJOR), CHOICE(minor, 0));
    VOID_ROW(pdbond_material_destroy, POINTER(material, s->out.material, OPTIONAL));
    VOID_ROW(pdbond_grid_destroy, POINTER(grid, s->out.grid, OPTIONAL));
    VOID_ROW(pdbond_neighbors_destroy, POINTER(neighbors, s->out.neighbors, OPTIONAL));
    VOID_ROW(pdbond_integrator_destroy, POINTER(integrator, s->out.integrator, OPTIONAL));
}

static void call_criteria(struct scene *s) {
    ROW(pdbond_influence_value, POWER, SIZE(beta, 1), HORIZON, SIZE(length, 0.5),
        OUT(value, reals));
    ROW(pdbond_influence_moment, POWER, SIZE(beta, 1), HORIZON, INT32(order, 2, UNBOUNDED),
        OUT(moment, reals));
    ROW(pdbond_custom_influence_moment, CUSTOM, HORIZON, INT32(order, 2, UNBOUNDED),
        OUT(moment, reals));
    ROW(pdbond_convert_stiffness, MODEL, SIZE(thickness, 1), SIZE(moment, 1),
        CHOICE(from, PDBOND_PROPERTY_YOUNGS_MODULUS), SIZE(value, 1),
        CHOICE(to, PDBOND_PROPERTY_MICROMODULUS), OUT(result, reals));
    ROW(pdbond_convert_toughness, MODEL, SIZE(thickness, 1), HORIZON, SIZE(moment, 1),
        SIZE(micromodulus, 1), CHOICE(from, PDBOND_PROPERTY_CRITICAL_STRETCH), SIZE(value, 1),
        CHOICE(to, PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY), OUT(result, reals));
    ROW(pdbond_mean_stretch_weight, SOLID, OUT(gamma, reals));
    ROW(pdbond_bond_based_factor, SOLID, CHOICE(property, PDBOND_PROPERTY_BULK_MODULUS),
        OUT(factor, reals));
    ROW(pdbond_convert_strength, SOLID, SIZE(youngs_modulus, 1), SOFTENING,
        SIZE(critical_stretch, 0.01), CHOICE(from, PDBOND_PROPERTY_ELASTIC_LIMIT),
        SIZE(value, 0.002), CHOICE(to, PDBOND_PROPERTY_TENSILE_STRENGTH), OUT(result, reals));
    ROW(pdbond_thermal_strain, SOLID, REAL(thermal_expansion, 2, FINITE),
        REAL(temperature, 2, FINITE), OUT(strain, reals));
    ROW(pdbond_softening_final_stretch, SOFTENING, SIZE(elastic_limit, 0.002),
        SIZE(critical_stretch, 0.01), OUT(stretch, reals));
    ROW(pdbond_softening_force, SOFTENING, SIZE(elastic_limit, 0.002), SIZE(critical_stretch, 0.01),
        REAL(stretch, 0.005, FINITE), OUT(force, reals));
    ROW(pdbond_bond_critical_stretch, SIZE(micromodulus, 1), REAL(omega, 1, NOT_NEGATIVE),
        SIZE(length, 1), SIZE(critical_energy_density, 1), OUT(stretch, reals));
    ROW(pdbond_bond_stretch, XI_ETA, OUT(stretch, reals));
    ROW(pdbond_bond_force, SIZE(micromodulus, 1), REAL(omega, 1, NOT_NEGATIVE), XI_ETA,
        OUT(force, reals));
    ROW(pdbond_bond_energy, SIZE(micromodulus, 1), REAL(omega, 1, NOT_NEGATIVE), SIZE(length, 1),
        REAL(stretch, 0.1, FINITE), OUT(energy, reals));
    ROW(pdbond_crossover_lengths, MODEL, POWER, HORIZON, CAPACITY, OUT(lengths, reals),
        OUT(count, integers));
    ROW(pdbond_custom_crossover_lengths, MODEL, CUSTOM, HORIZON, CAPACITY, OUT(lengths, reals),
        OUT(count, integers));
    ROW(pdbond_broken_lengths, MODEL, POWER, HORIZON, REAL(stretch_ratio, 1, NOT_NEGATIVE),
        CAPACITY, OUT(intervals, reals), OUT(count, integers));
    ROW(pdbond_custom_broken_lengths, MODEL, CUSTOM, HORIZON, REAL(stretch_ratio, 1, NOT_NEGATIVE),
        CAPACITY, OUT(intervals, reals), OUT(count, integers));
    ROW(pdbond_criteria_equivalent, POWER, OUT(equivalent, flags));
    ROW(pdbond_custom_criteria_equivalent, CUSTOM, HORIZON, OUT(equivalent, flags));
}

static void call_material(struct scene *s) {
    ROW(pdbond_material_create, MODEL, HORIZON, MADE(material, material));
    ROW(pdbond_material_set, HANDLE(material), CHOICE(property, s->property), SIZE(value, 1));
    ROW(pdbond_material_get, HANDLE(material), CHOICE(property, s->property), OUT(value, reals));
    ROW(pdbond_material_set_influence, HANDLE(material), POWER, SIZE(beta, 1));
    ROW(pdbond_material_set_custom_influence, HANDLE(material), CUSTOM);
    ROW(pdbond_material_set_criterion, HANDLE(material), CHOICE(criterion, 2));
    ROW(pdbond_material_set_break_in_compression, HANDLE(material), CHOICE(enabled, 1));
    ROW(pdbond_material_set_softening, HANDLE(material), SOFTENING);
    ROW(pdbond_material_get_critical_stretches, HANDLE(material), COUNTED(count, 2),
        ARRAY(lengths, ONES, 2, POSITIVE, REQUIRED, 0), OUT(stretches, reals));
}

static void call_grid(struct scene *s) {
    ROW(pdbond_grid_create_lattice, DIMENSION, REALS(min, ORIGIN, 2), REALS(max, CORNER, 2),
        ARRAY(cells, CELLS, 2, BOUNDED, REQUIRED, 64), POINTER(remove, no_point, OPTIONAL), CONTEXT,
        MADE(grid, grid));
    ROW(pdbond_grid_create_points, DIMENSION, COUNTED(count, 4), REALS(positions, SQUARE, 8),
        ARRAY(volumes, ONES, 4, POSITIVE, REQUIRED, 0), CHOICE(detect_lattice, 1),
        MADE(grid, grid));
    ROW(pdbond_grid_create_mesh, DIMENSION, COUNTED(count, 4), REALS(positions, SQUARE, 8),
        ARRAY(volumes, ONES, 4, POSITIVE, REQUIRED, 0), CHOICE(detect_lattice, 1),
        COUNTED(facet_count, 1), ARRAY(facet_nodes, PAIR, 1, BOUNDED, REQUIRED, 64),
        REALS(corners, SLIT, 4), MADE(grid, grid));
    ROW(pdbond_grid_create_part, HANDLE(grid), HORIZON, CHOICE(part_count, 1), CHOICE(index, 0),
        POINTER(post, lone_post, REQUIRED), POINTER(wait, lone_wait, REQUIRED),
        POINTER(reduce, lone_reduce, REQUIRED), CONTEXT, MADE(part, grid));
    VALUE_ROW(-1, pdbond_grid_dimension, HANDLE(grid));
    VALUE_ROW(-1, pdbond_grid_node_count, HANDLE(grid));
    ROW(pdbond_grid_get_box, HANDLE(grid), MAY_OUT(min, reals), MAY_OUT(max, reals),
        MAY_OUT(spacing, reals), MAY_OUT(cells, integers));
    ROW(pdbond_grid_get_nodes, HANDLE(grid), RANGE, MAY_OUT(positions, reals),
        MAY_OUT(volumes, reals));
    ROW(pdbond_grid_get_face, HANDLE(grid), CHOICE(face, 1), CAPACITY, OUT(nodes, integers),
        MADE(count, count));
    ROW(pdbond_grid_get_facets, HANDLE(grid), CAPACITY, MAY_OUT(nodes, integers),
        MAY_OUT(centres, reals), MAY_OUT(normals, reals), MAY_OUT(areas, reals),
        MADE(count, count));
    ROW(pdbond_grid_get_face_facets, HANDLE(grid), CHOICE(face, 1), CAPACITY, OUT(facets, integers),
        MADE(count, count));
    ROW(pdbond_grid_get_global_ids, HANDLE(grid), RANGE, MAY_OUT(ids, integers),
        MAY_OUT(owned, flags));
}

static void call_neighbors(struct scene *s) {
    ROW(pdbond_neighbors_create, HANDLE(grid), HORIZON, CHOICE(quadrature, 0),
        MADE(neighbors, neighbors));
    ROW(pdbond_neighbors_add_notch, HANDLE(neighbors), COUNTED(point_count, 2),
        REALS(points, SLIT, 4));
    ROW(pdbond_neighbors_cut_pairs, HANDLE(neighbors), PAIRS(BOUNDED));
    ROW(pdbond_neighbors_cut_where, HANDLE(neighbors), POINTER(select, first_bonds, REQUIRED),
        CONTEXT);
    ROW(pdbond_neighbors_cut_gaps, HANDLE(neighbors));
    ROW(pdbond_neighbors_set_calibration, HANDLE(neighbors), CHOICE(calibration, 1));
    ROW(pdbond_neighbors_set_surface_correction, HANDLE(neighbors), CHOICE(correction, 2));
    ROW(pdbond_neighbors_set_kinematics, HANDLE(neighbors), CHOICE(kinematics, 1));
    ROW(pdbond_neighbors_get_effective, HANDLE(neighbors), HANDLE(material), CHOICE(property, 0),
        CHOICE(axis, 1), OUT(value, reals));
    VALUE_ROW(-1, pdbond_neighbors_bond_count, HANDLE(neighbors));
    VALUE_ROW(-1, pdbond_neighbors_notched_count, HANDLE(neighbors));
    ROW(pdbond_neighbors_get_pairs, HANDLE(neighbors), RANGE, OUT(pairs, integers));
    ROW(pdbond_neighbors_get_family, HANDLE(neighbors), COUNTED(node, 1), CAPACITY,
        OUT(pairs, integers), MADE(count, count));
    ROW(pdbond_neighbors_find_bonds, HANDLE(neighbors), PAIRS(BOUNDED), OUT(bonds, integers));
}

static void call_integrator(struct scene *s) {
    static const int32_t kinds[SCENE_NODES] = {1, 1, 1};
    pdbond_material *const both[] = {s->material, s->material};
    const double strengths[] = {1, probe.real, probe.real, 1};
    ROW(pdbond_integrator_create, HANDLE(neighbors), HANDLE(material),
        MADE(integrator, integrator));
    ROW(pdbond_integrator_create_composite, HANDLE(neighbors), COUNTED(material_count, 2),
        POINTER(materials, both, REQUIRED),
        probed(ARGUMENT(strengths, STRENGTH, OPTIONAL, 0)) ? (probe.null ? NULL : strengths) : ONES,
        COUNTED(node_count, SCENE_NODES),
        ARRAY(node_materials, kinds, SCENE_NODES, BOUNDED, REQUIRED, 32),
        MADE(integrator, integrator));
    ROW(pdbond_integrator_set_kernel, BODY, CHOICE(kernel, 1));
    VALUE_ROW(PDBOND_KERNEL_AUTO, pdbond_integrator_kernel, BODY);
    ROW(pdbond_integrator_set_threads, BODY, CHOICE(threads, 1));
    VALUE_ROW(-1, pdbond_integrator_threads, BODY);
    ROW(pdbond_integrator_set_time_step, BODY, SIZE(time_step, 0.1));
    ROW(pdbond_integrator_set_damping, BODY, REAL(rate, 1, NOT_NEGATIVE));
    ROW(pdbond_integrator_step, BODY, COUNTED(steps, 1));
    ROW(pdbond_integrator_relax, BODY, REAL(time, 9, NOT_NEGATIVE), SIZE(tolerance, 0.1),
        INT64(max_iterations, 500, UNBOUNDED), MAY_OUT(iterations, integers));
    ROW(pdbond_integrator_preload, BODY, SIZE(tolerance, 0.1),
        INT64(max_iterations, 500, UNBOUNDED), MAY_OUT(iterations, integers));
    ROW(pdbond_integrator_set_breaking, BODY, CHOICE(breaking, 1));
    ROW(pdbond_integrator_set_keep_parted, BODY, CHOICE(keep, 1));
    VALUE_ROW(-1, pdbond_integrator_step_count, BODY);
    ROW(pdbond_integrator_get, BODY, CHOICE(quantity, 4), OUT(value, reals));
    ROW(pdbond_integrator_set_field, BODY, CHOICE(field, s->moved), LENGTH, FIELD(values));
    ROW(pdbond_integrator_get_field, BODY, CHOICE(field, 2), LENGTH, OUT(values, reals));
    ROW(pdbond_integrator_get_crack_tip, BODY, CHOICE(toward, 1), REAL(threshold, 0, NOT_NEGATIVE),
        MAY_OUT(node, integers), MAY_OUT(position, reals));
    ROW(pdbond_integrator_get_state_hash, BODY, OUT(hash, integers));
    ROW(pdbond_integrator_get_totals, BODY, MAY_OUT(nodes, integers), MAY_OUT(bonds, integers),
        MAY_OUT(notched, integers), MAY_OUT(broken, integers));
    ROW(pdbond_integrator_get_bond_field, BODY, CHOICE(field, 3), PAIRS(BOUNDED),
        OUT(values, reals));
    ROW(pdbond_integrator_get_bond_states, BODY, PAIRS(BOUNDED), MAY_OUT(states, flags),
        MAY_OUT(steps, integers));
    ROW(pdbond_integrator_get_break_count, BODY, OUT(count, integers));
    ROW(pdbond_integrator_get_breaks, BODY, RANGE, MAY_OUT(steps, integers), MAY_OUT(times, reals),
        MAY_OUT(pairs, integers), MAY_OUT(lengths, reals), MAY_OUT(stretches, reals));
}

static void call_conditions(struct scene *s) {
    ROW(pdbond_integrator_add_load, BODY, CHOICE(load, s->load), NODES, VALUES,
        MAY_OUT(condition, integers));
    ROW(pdbond_integrator_add_surface_load, BODY, CHOICE(load, 0), COUNTED(facet_count, 2),
        ARRAY(facets, PAIR, 2, BOUNDED, OPTIONAL, 64), REAL(depth, 2, NOT_NEGATIVE), VALUES,
        MAY_OUT(condition, integers));
    ROW(pdbond_integrator_get_mean, BODY, CHOICE(field, s->moved), NODES, OUT(mean, reals));
    ROW(pdbond_integrator_add_constraint, BODY, CHOICE(field, s->moved), CHOICE(axes, 3), NODES,
        VALUES, MAY_OUT(condition, integers));
    ROW(pdbond_integrator_get_condition_force, BODY, COUNTED(condition, SCENE_LOAD),
        OUT(force, reals));
    ROW(pdbond_integrator_set_condition_values, BODY, COUNTED(condition, SCENE_LOAD), VALUES);
    ROW(pdbond_integrator_set_condition_amplitude, BODY, COUNTED(condition, SCENE_LOAD),
        POINTER(function, amplitude, OPTIONAL), CONTEXT);
    ROW(pdbond_integrator_set_condition_function, BODY, COUNTED(condition, SCENE_LOAD),
        POINTER(function, zero_values, REQUIRED), CONTEXT);
    ROW(pdbond_integrator_set_temperature_function, POINTER(integrator, expanding_body(), REQUIRED),
        POINTER(function, unheated, OPTIONAL), CONTEXT);
    ROW(pdbond_integrator_set_no_fail, BODY, NODES);
    ROW(pdbond_integrator_set_contact, BODY, REAL(radius, 1.2, NOT_NEGATIVE),
        REAL(stiffness, 1, NOT_NEGATIVE));
    const bool plane = s->shape == PDBOND_SHAPE_PLANE;
    ROW(pdbond_integrator_add_impactor, BODY, CHOICE(shape, s->shape), REALS(position, OUTSIDE, 2),
        ARRAY(direction, ONES, 2, plane ? FINITE : UNUSED, plane ? REQUIRED : OPTIONAL, 0),
        REAL(radius, 1.5, plane ? UNUSED : POSITIVE), REALS(velocity, SMALL, 2),
        REAL(mass, 9, NOT_NEGATIVE), SIZE(stiffness, 1), MAY_OUT(condition, integers));
    ROW(pdbond_integrator_get_impactor, BODY, COUNTED(condition, SCENE_IMPACTOR),
        MAY_OUT(position, reals), MAY_OUT(velocity, reals));
}

static void no_cleanup(void *context) {
    (void)context;
}

static void call_host(struct scene *s) {
    ROW(pdbond_integrator_evaluate, BODY, LENGTH, FIELD(displacement),
        MAY_OUT(force_density, reals), MAY_OUT(energy, reals));
    ROW(pdbond_integrator_commit, BODY, REAL(time, 9, FINITE), LENGTH, FIELD(displacement),
        MAY_OUT(force_density, reals), MAY_OUT(energy, reals));
    ROW(pdbond_integrator_apply_tangent, BODY, LENGTH,
        ARRAY(displacement, s->field, SCENE_LENGTH, FINITE, OPTIONAL, 0), FIELD(vector),
        OUT(product, reals));
    ROW(pdbond_integrator_get_stiffness_ratios, BODY, LENGTH, OUT(ratios, reals));
    ROW(pdbond_integrator_save, BODY);
    ROW(pdbond_integrator_roll_back, BODY);
    ROW(pdbond_integrator_set_monitor, BODY, INT64(interval, 1, UNBOUNDED),
        POINTER(function, monitor, OPTIONAL), CONTEXT);
    ROW(pdbond_integrator_add_cleanup, BODY, POINTER(function, no_cleanup, REQUIRED), CONTEXT);
    ROW(pdbond_integrator_pack_checkpoint, BODY, TAG,
        INT64(capacity, (int64_t)sizeof s->out.bytes, UNBOUNDED), OUT(buffer, bytes),
        OUT(size, integers));
    ROW(pdbond_integrator_unpack_checkpoint, BODY, TAG, COUNTED(size, s->checkpoint_size),
        POINTER(buffer, s->checkpoint, REQUIRED));
    ROW(pdbond_integrator_write_checkpoint, BODY, TAG, POINTER(path, s->path, REQUIRED));
    ROW(pdbond_integrator_read_checkpoint, BODY, TAG, POINTER(path, s->path, REQUIRED));
}

static int no_break(void *context, double time, int64_t count, const int64_t *pairs,
                    const double *vectors, const double *displacements, const double *stretches,
                    const double *energies, int32_t *breaks) {
    (void)context, (void)time, (void)count, (void)pairs, (void)vectors, (void)displacements,
        (void)stretches, (void)energies, (void)breaks;
    return 0;
}

static void call_bonds(struct scene *s) {
    static int64_t starts[SCENE_LENGTH + 1], columns[SCENE_LENGTH * SCENE_LENGTH];
    static double values[SCENE_LENGTH * SCENE_LENGTH];
    double factors[SCENE_NODES];
    for (int i = 0; i < SCENE_NODES; i++)
        factors[i] = 1;
    ROW(pdbond_integrator_break_pairs, BODY, PAIRS(BOUNDED));
    ROW(pdbond_integrator_set_node_strength, BODY, COUNTED(length, SCENE_NODES),
        ARRAY(factors, factors, SCENE_NODES, POSITIVE, REQUIRED, 0));
    ROW(pdbond_integrator_set_bond_strength, BODY, PAIRS(BOUNDED),
        ARRAY(factors, ONES, 1, POSITIVE, REQUIRED, 0));
    ROW(pdbond_grid_get_weibull_factors, HANDLE(grid), SIZE(modulus, 5),
        INT64(seed, 1, ANY_INTEGER), COUNTED(length, SCENE_NODES), OUT(factors, reals));
    ROW(pdbond_integrator_set_failure_rule, BODY, REAL(screening_stretch, 0.01, NOT_NEGATIVE),
        CHOICE(in_compression, 1), POINTER(rule, no_break, OPTIONAL), CONTEXT);
    ROW(pdbond_integrator_get_bond_field_range, BODY, CHOICE(field, 3), RANGE, OUT(values, reals));
    ROW(pdbond_integrator_get_bond_states_range, BODY, RANGE, MAY_OUT(states, flags),
        MAY_OUT(steps, integers));
    ROW(pdbond_neighbors_get_toughness, POINTER(neighbors, lattice_bonds(), REQUIRED),
        HANDLE(material), CHOICE(axis, 1), OUT(toughness, reals));
    ROW(pdbond_neighbors_get_interface_energy, HANDLE(neighbors),
        POINTER(first, s->material, REQUIRED), POINTER(second, s->material, REQUIRED),
        OUT(energy, reals));
    ROW(pdbond_integrator_get_tangent_pattern, BODY, LENGTH,
        INT64(capacity, COUNT(columns), UNBOUNDED), POINTER(row_starts, starts, REQUIRED),
        POINTER(columns, columns, REQUIRED), MADE(count, count));
    ROW(pdbond_integrator_get_tangent_values, BODY, LENGTH,
        ARRAY(displacement, s->field, SCENE_LENGTH, FINITE, OPTIONAL, 0),
        COUNTED(count, 4 * (SCENE_NODES + 2 * pdbond_neighbors_bond_count(s->neighbors))),
        POINTER(values, values, REQUIRED));
}

static void call_table(struct scene *s) {
    call_basics(s);
    call_criteria(s);
    call_material(s);
    call_grid(s);
    call_neighbors(s);
    call_integrator(s);
    call_conditions(s);
    call_host(s);
    call_bonds(s);
}

#endif

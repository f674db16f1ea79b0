#include "commands/commands.h"

#include "analysis/census.h"
#include "analysis/crossover.h"
#include "analysis/footprint.h"
#include "analysis/joints.h"
#include "analysis/spread.h"
#include "commands/options.h"
#include "commands/table.h"
#include "output/json.h"
#include "output/results.h"
#include "output/summary.h"
#include "process/messages.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const char usage[] =
    "Usage: pdbond check DECK [OPTION]...\n"
    "\n"
    "Sets up the problem in DECK as a run would, with the same errors and warnings,\n"
    "but takes no step and writes no file. Prints the size of the problem, its\n"
    "memory and stable time step, and the constants of each material beside those\n"
    "that it really has on this grid, with advice where they differ by over 3%.\n"
    "Among them is the toughness that a slow crack meets. Those hold far from any\n"
    "surface, so it also shows how the stiffness is spread over the body.\n"
    "\n" HELP_SET HELP_EXECUTION
    "  --json               print JSON in place of the table\n" HELP_HELP "\n"
    "Example:\n"
    "  pdbond check plate.yaml --set calibration=discrete\n";

typedef struct findings {
    family_sizes families;
    stiffness_spread stiffness;
    joint *joints;
    int64_t joint_count;
    double memory_bytes;
} findings;

static void print_body(const simulation *s, const family_sizes *families) {
    const deck *d = s->deck;
    const body *b = s->body;
    char extent[128], spacing[128];
    text sides = text_over(extent, sizeof extent), cell = text_over(spacing, sizeof spacing);
    double widest = 0;
    for (int axis = 0; axis < b->dimension; axis++) {
        text_append(&sides, "%s%.4g", axis > 0 ? " x " : "", b->max[axis] - b->min[axis]);
        if (b->lattice || axis == 0)
            text_append(&cell, "%s%g", axis > 0 ? " x " : "", b->spacing[axis]);
        widest = fmax(widest, b->spacing[axis]);
    }
    printf("Body\n");
    table_row("model", "%s", model_names[d->model]);
    table_row("size", "%s", extent);
    table_row("nodes", "%" PRId64 ", %s", b->node_count, b->lattice ? "a lattice" : "a cloud");
    table_row(b->lattice ? "spacing" : "mean spacing", "%s", spacing);
    table_row("horizon", "%g (%.3g spacings)", d->horizon.value, d->horizon.value / widest);
    table_row("bonds", "%" PRId64 " (%" PRId64 " notched)",
              pdbond_neighbors_bond_count(b->neighbors),
              pdbond_neighbors_notched_count(b->neighbors));
    table_row("neighbours per node", "%" PRId64 " to %" PRId64 ", mean %.1f", families->least,
              families->most, families->mean);
    table_row("quadrature", "%s", quadrature_names[d->quadrature]);
    table_row("calibration", "%s", calibration_names[d->calibration]);
    table_row("surface correction", "%s", correction_names[d->surface_correction]);
    table_row("kinematics", "%s", kinematics_names[d->kinematics]);
    for (int64_t i = 0; i < b->set_count; i++) {
        char name[128];
        table_row(i == 0 ? "sets" : "", "%s (%" PRId64 " nodes)",
                  text_printable(name, sizeof name, b->sets[i].name), b->sets[i].count);
    }
}

static void print_run(const simulation *s, double memory_bytes) {
    printf("\nRun\n");
    if (s->deck->statics.at) {
        table_row("static increments", "%" PRId64, s->steps);
    } else {
        table_row("steps", "%" PRId64 ", to t = %g", s->steps, (double)s->steps * s->time_step);
        table_row("time step", "%g", s->time_step);
        table_row("stable time step", "%g", s->stable_time_step);
    }
    table_row("kernel", "%s", pdbond_kernel_name(pdbond_integrator_kernel(s->integrator)));
    table_row("threads", "%d", (int)pdbond_integrator_threads(s->integrator));
    if (memory_bytes < 1e9)
        table_row("memory", "about %.0f MB", memory_bytes / 1e6);
    else
        table_row("memory", "about %.1f GB", memory_bytes / 1e9);
    if (s->deck->softens)
        table_row("", "and 8 bytes or more for each bond that softens");
}

/* With NaN for the value given, it shows no share of that. */
static void print_effective(const char *label, const double *values, int dimension, double given) {
    bool alike = true;
    for (int axis = 1; axis < dimension; axis++)
        alike = alike && fabs(values[axis] - values[0]) <= 1e-6 * fabs(values[0]);
    for (int axis = 0; axis < (alike ? 1 : dimension) && !isnan(values[0]); axis++) {
        static const char *const directions[] = {" along x", " along y", " along z"};
        char share[64] = "";
        if (!isnan(given))
            (void)snprintf(share, sizeof share, " (%.1f%% of that given)",
                           100 * values[axis] / given);
        table_row(axis == 0 ? label : "", "%.6g%s%s", values[axis], share,
                  alike ? "" : directions[axis % 3]);
    }
}

static void print_toughness(const effective_constants *e, int dimension, double given) {
    static const char label[] = "toughness of a slow crack";
    print_effective(label, e->toughness, dimension, given);
    if (e->why_no_toughness[0]) {
        table_row(label, "unknown: %s", e->why_no_toughness);
    } else if (!isnan(e->toughness[0])) {
        table_row("", "measured along an axis; other directions");
        table_row("", "differ by up to 30%% at 3 spacings");
    }
}

static void print_laws(const deck_material *m, const effective_constants *e, int dimension) {
    const bool by_strength = m->strength_measure == PDBOND_PROPERTY_TENSILE_STRENGTH;
    print_effective("effective Poisson's ratio", e->poissons_ratio, dimension, NAN);
    print_effective("effective tensile strength", e->tensile_strength, dimension,
                    by_strength ? m->strength.value : NAN);
    if (by_strength && !isnan(e->elastic_limit))
        table_row("effective elastic limit", "%.6g", e->elastic_limit);
}

static void print_material(const simulation *s, int64_t index) {
    const deck_material *m = &s->deck->materials[index];
    const pdbond_material *handle = s->materials->handles[index];
    char name[128], advice[ADVICE_ROOM];
    printf("\nMaterial");
    if (m->name.value)
        printf(" %s (%" PRId64 " nodes)", text_printable(name, sizeof name, m->name.value),
               s->material_nodes[index]);
    printf("\n");
    table_row("criterion", "%s", criterion_names[m->criterion]);
    table_material(s->deck->model, m, handle);
    print_effective("effective Young's modulus", s->effective[index].youngs_modulus,
                    s->body->dimension, material_constant(handle, PDBOND_PROPERTY_YOUNGS_MODULUS));
    print_effective("effective fracture energy", s->effective[index].fracture_energy,
                    s->body->dimension, material_constant(handle, PDBOND_PROPERTY_FRACTURE_ENERGY));
    print_laws(m, &s->effective[index], s->body->dimension);
    print_toughness(&s->effective[index], s->body->dimension,
                    material_constant(handle, PDBOND_PROPERTY_FRACTURE_ENERGY));
    if (simulation_advise(s, index, advice)) {
        printf("\nAdvice\n");
        print_paragraph(advice);
    }
}

static void print_joints(const deck *d, const findings *found) {
    if (found->joint_count > 0)
        printf("\nFracture energy of a flat joint\n");
    for (int64_t i = 0; i < found->joint_count; i++) {
        const joint *pair = &found->joints[i];
        char names[2][128], energy[32] = "unbreakable";
        for (int end = 0; end < 2; end++)
            (void)text_printable(names[end], sizeof *names,
                                 d->materials[pair->between[end]].name.value);
        if (isfinite(pair->fracture_energy))
            (void)snprintf(energy, sizeof energy, "%.6g", pair->fracture_energy);
        printf("  %s and %s: %s\n", names[0], names[1], energy);
    }
}

static void put_joints(json *j, const deck *d, const findings *found) {
    json_open(j, "interfaces", '[');
    for (int64_t i = 0; i < found->joint_count; i++) {
        const joint *pair = &found->joints[i];
        json_open(j, NULL, '{');
        json_open(j, "between", '[');
        for (int end = 0; end < 2; end++)
            json_text(j, NULL, d->materials[pair->between[end]].name.value);
        json_close(j, ']');
        json_number(j, "fracture_energy", pair->fracture_energy);
        json_close(j, '}');
    }
    json_close(j, ']');
}

static void print_spread(const stiffness_spread *spread, int dimension) {
    char means[128], point[128];
    text along = text_over(means, sizeof means), at = text_over(point, sizeof point);
    for (int axis = 0; axis < dimension; axis++) {
        const char *comma = axis > 0 ? ", " : "";
        text_append(&along, "%s%.1f%% along %c", comma, 100 * spread->mean[axis], 'x' + axis);
        text_append(&at, "%s%g", comma, spread->softest_at[axis]);
    }
    printf("\nStiffness over the body, as a share of that given\n");
    table_row("mean", "%s", means);
    table_row("median", "%.1f%%", 100 * spread->median);
    table_row("middle 90% of the volume", "%.1f%% to %.1f%%", 100 * spread->low,
              100 * spread->high);
    table_row("least", "%.1f%%, at (%s)", 100 * spread->least, point);
    table_row("most", "%.1f%%", 100 * spread->most);
}

static void put_spread(json *j, const stiffness_spread *spread, int dimension) {
    json_open(j, "stiffness_ratio", '{');
    json_number(j, "min", spread->least);
    json_number(j, "p05", spread->low);
    json_number(j, "median", spread->median);
    json_number(j, "p95", spread->high);
    json_number(j, "max", spread->most);
    json_point(j, "mean", spread->mean, dimension);
    json_point(j, "min_at", spread->softest_at, dimension);
    json_close(j, '}');
}

static void print_table(const simulation *s, const findings *found) {
    print_body(s, &found->families);
    print_run(s, found->memory_bytes);
    for (int64_t i = 0; i < s->materials->count; i++)
        print_material(s, i);
    print_joints(s->deck, found);
    print_spread(&found->stiffness, s->body->dimension);
    int count = warning_count();
    if (count == 0)
        printf("\nThe deck is ready to run.\n");
    else
        printf("\nThe deck can run, with %d warning%s.\n", count, count == 1 ? "" : "s");
}

static void print_json(const simulation *s, const findings *found) {
    json j = {.file = &(output_file){.stream = stdout}};
    json_open(&j, NULL, '{');
    json_text(&j, "version", pdbond_version());
    summary_put_problem(&j, s);
    json_count(&j, "steps", s->steps);
    json_open(&j, "neighbors_per_node", '{');
    json_count(&j, "min", found->families.least);
    json_number(&j, "mean", found->families.mean);
    json_count(&j, "max", found->families.most);
    json_close(&j, '}');
    put_joints(&j, s->deck, found);
    put_spread(&j, &found->stiffness, s->body->dimension);
    json_text(&j, "kernel", pdbond_kernel_name(pdbond_integrator_kernel(s->integrator)));
    json_count(&j, "threads", pdbond_integrator_threads(s->integrator));
    json_count(&j, "memory_bytes", (int64_t)found->memory_bytes);
    json_open(&j, "advice", '[');
    for (int64_t i = 0; i < s->materials->count; i++) {
        char advice[ADVICE_ROOM];
        if (!simulation_advise(s, i, advice))
            continue;
        json_open(&j, NULL, '{');
        json_text(&j, "material", s->deck->materials[i].name.value);
        json_text(&j, "text", advice);
        json_close(&j, '}');
    }
    json_close(&j, ']');
    summary_put_warnings(&j);
    json_close(&j, '}');
}

static bool check_deck(const options *o, const deck *d, failure *f) {
    material_list materials = {0};
    body b = {0};
    simulation s = {0};
    findings found = {0};
    readings r; /* Taking them touches the memory that a run's history does. */
    bool ok = check_outputs_available(d, f) && materials_build(d, &materials, f) &&
              body_build(d, &b, f) && simulation_build(d, &b, &materials, o->how, &s, f) &&
              simulation_read(&s, &r, f) && count_families(&b, &found.families, f);
    if (ok) /* before the spread takes memory that a run does not */
        found.memory_bytes = footprint_estimate(&s);
    if (ok)
        simulation_measure_toughness(&s);
    ok = ok && measure_spread(&s, &found.stiffness, f) &&
         measure_joints(d, &materials, &b, &found.joints, &found.joint_count, f);
    if (ok)
        (o->json ? print_json : print_table)(&s, &found);
    free(found.joints);
    simulation_release(&s);
    body_release(&b);
    materials_release(&materials);
    return ok;
}

bool command_check(int count, char **arguments, failure *f) {
    static const char *const flags[] = {"--set", "--threads", "--kernel", "--json", "--help", NULL};
    return options_run_deck(count, arguments, &(deck_command){flags, usage, NULL, check_deck}, f);
}

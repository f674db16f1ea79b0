#include "base/number.h"
#include "model/library.h"
#include "output/file.h"
#include "output/results.h"

#include <inttypes.h>
#include <math.h>

static void put_value(output_file *file, double value) {
    char digits[NUMBER_ROOM];
    output_print(file, "%s", isfinite(value) ? number_brief(digits, value) : "null");
}

static void put_number(output_file *file, const char *key, double value) {
    output_print(file, ",\n  \"%s\": ", key);
    put_value(file, value);
}

static void put_count(output_file *file, const char *key, int64_t count) {
    output_print(file, ",\n  \"%s\": %" PRId64, key, count);
}

/* Only for the command's own words, which need no escapes. */
static void put_word(output_file *file, const char *key, const char *word) {
    output_print(file, ",\n  \"%s\": \"%s\"", key, word);
}

static void put_point(output_file *file, const char *key, const double *point, int dimension) {
    output_print(file, ",\n  \"%s\": %s", key, point ? "[" : "null");
    for (int axis = 0; point && axis < dimension; axis++) {
        put_value(file, point[axis]);
        output_print(file, "%s", axis + 1 < dimension ? ", " : "]");
    }
}

/* A material that never breaks need not have a toughness. */
static void put_property(output_file *file, const char *key, const simulation *s,
                         pdbond_property property) {
    double value = NAN;
    bool known = pdbond_material_get(s->material, property, &value) == PDBOND_OK;
    put_number(file, key, known ? value : NAN);
}

static void put_problem(output_file *file, const simulation *s) {
    const body *b = s->body;
    put_word(file, "model", model_names[s->deck->model]);
    put_word(file, "criterion", criterion_names[s->deck->material.criterion]);
    put_number(file, "horizon", s->deck->horizon.value);
    put_point(file, "spacing", b->spacing, b->dimension);
    put_count(file, "nodes", b->node_count);
    put_count(file, "bonds", pdbond_neighbors_bond_count(b->neighbors));
    put_count(file, "notched_bonds", pdbond_neighbors_notched_count(b->neighbors));
    put_property(file, "micromodulus", s, PDBOND_PROPERTY_MICROMODULUS);
    put_property(file, "critical_stretch", s, PDBOND_PROPERTY_CRITICAL_STRETCH);
    put_property(file, "critical_energy_density", s, PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY);
    put_number(file, "time_step", s->time_step);
    put_number(file, "stable_time_step", s->stable_time_step);
}

static bool put_state(output_file *file, const simulation *s, failure *f) {
    pdbond_integrator *it = s->integrator;
    const deck_output *wanted = &s->deck->output;
    int64_t broken = 0, tip = -1, hash = 0;
    double time = 0, position[3];
    if (!check_call(pdbond_integrator_get(it, PDBOND_QUANTITY_TIME, &time), f) ||
        !check_call(pdbond_integrator_get_break_count(it, &broken), f) ||
        !check_call(pdbond_integrator_get_crack_tip(it, wanted->tip_toward, wanted->tip_threshold,
                                                    &tip, position),
                    f) ||
        !check_call(pdbond_integrator_get_state_hash(it, &hash), f))
        return false;
    put_count(file, "steps", pdbond_integrator_step_count(it));
    put_number(file, "time", time);
    put_count(file, "broken_bonds", broken);
    put_point(file, "crack_tip", tip >= 0 ? position : NULL, s->body->dimension);
    output_print(file, ",\n  \"state_hash\": \"%016" PRIx64 "\"", (uint64_t)hash);
    return true;
}

bool write_summary(const directory *dir, const simulation *s, timing spent, failure *f) {
    output_file file;
    if (!output_open(dir, "summary.json", &file, f))
        return false;
    output_print(&file, "{\n  \"version\": \"%s\"", pdbond_version());
    put_problem(&file, s);
    bool ok = put_state(&file, s, f);
    put_word(&file, "kernel", pdbond_kernel_name(pdbond_integrator_kernel(s->integrator)));
    put_count(&file, "threads", pdbond_integrator_threads(s->integrator));
    put_number(&file, "setup_seconds", round(spent.setup_seconds * 1e6) / 1e6);
    put_number(&file, "step_seconds", round(spent.step_seconds * 1e6) / 1e6);
    output_print(&file, "\n}\n");
    return output_finish(&file, ok, f);
}

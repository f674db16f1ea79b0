#include "output/summary.h"

#include "base/ranks.h"
#include "model/library.h"
#include "output/results.h"
#include "process/messages.h"

#include <inttypes.h>
#include <math.h>

static void put_property(json *j, const char *key, const pdbond_material *material,
                         pdbond_property property) {
    json_number(j, key, material_constant(material, property));
}

static void put_effective(json *j, const char *key, const body *b, const double *values) {
    json_point(j, key, isnan(values[0]) ? NULL : values, b->dimension);
}

static void put_constants(json *j, const simulation *s, int64_t index) {
    const pdbond_material *m = s->materials->handles[index];
    json_text(j, "criterion", criterion_names[s->deck->materials[index].criterion]);
    put_property(j, "density", m, PDBOND_PROPERTY_DENSITY);
    put_property(j, "youngs_modulus", m, PDBOND_PROPERTY_YOUNGS_MODULUS);
    put_property(j, "fracture_energy", m, PDBOND_PROPERTY_FRACTURE_ENERGY);
    put_property(j, "micromodulus", m, PDBOND_PROPERTY_MICROMODULUS);
    put_property(j, "critical_stretch", m, PDBOND_PROPERTY_CRITICAL_STRETCH);
    put_property(j, "critical_energy_density", m, PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY);
    put_property(j, "poissons_ratio", m, PDBOND_PROPERTY_POISSONS_RATIO);
    put_property(j, "thermal_expansion", m, PDBOND_PROPERTY_THERMAL_EXPANSION);
    json_text(j, "softening", softening_names[s->deck->materials[index].softening]);
    put_property(j, "tensile_strength", m, PDBOND_PROPERTY_TENSILE_STRENGTH);
    put_property(j, "elastic_limit", m, PDBOND_PROPERTY_ELASTIC_LIMIT);
    put_effective(j, "effective_youngs_modulus", s->body, s->effective[index].youngs_modulus);
    put_effective(j, "effective_fracture_energy", s->body, s->effective[index].fracture_energy);
    put_effective(j, "effective_poissons_ratio", s->body, s->effective[index].poissons_ratio);
    put_effective(j, "effective_tensile_strength", s->body, s->effective[index].tensile_strength);
    json_number(j, "effective_elastic_limit", s->effective[index].elastic_limit);
    if (s->effective[index].toughness_tried)
        put_effective(j, "toughness", s->body, s->effective[index].toughness);
}

static void put_materials(json *j, const simulation *s) {
    put_constants(j, s, 0);
    if (!s->deck->materials[0].name.value)
        return;
    json_open(j, "materials", '[');
    for (int64_t i = 0; i < s->materials->count; i++) {
        json_open(j, NULL, '{');
        json_text(j, "name", s->deck->materials[i].name.value);
        json_count(j, "nodes", s->material_nodes[i]);
        put_constants(j, s, i);
        json_close(j, '}');
    }
    json_close(j, ']');
}

void summary_put_problem(json *j, const simulation *s) {
    const deck *d = s->deck;
    const body *b = s->body;
    json_text(j, "model", model_names[d->model]);
    json_number(j, "horizon", d->horizon.value);
    json_text(j, "quadrature", quadrature_names[d->quadrature]);
    json_text(j, "calibration", calibration_names[d->calibration]);
    json_text(j, "surface_correction", correction_names[d->surface_correction]);
    json_text(j, "kinematics", kinematics_names[d->kinematics]);
    json_text(j, "grid", b->lattice ? "lattice" : "cloud");
    json_point(j, "spacing", b->spacing, b->dimension);
    json_count(j, "nodes", b->whole_node_count);
    json_count(j, "bonds", s->bond_count);
    json_count(j, "notched_bonds", s->notched_count);
    put_materials(j, s);
    json_number(j, "time_step", s->time_step);
    json_number(j, "stable_time_step", s->stable_time_step);
}

void summary_put_warnings(json *j) {
    json_open(j, "warnings", '[');
    for (int i = 0; i < warning_count(); i++)
        json_text(j, NULL, warning_text(i));
    json_close(j, ']');
}

static bool put_state(json *j, const simulation *s, failure *f) {
    readings r;
    int64_t hash = 0;
    if (!simulation_read(s, &r, f) ||
        !check_call(pdbond_integrator_get_state_hash(s->integrator, &hash), f))
        return false;
    json_count(j, "steps", r.step);
    json_number(j, "time", r.time);
    json_number(j, "static_iterations",
                s->deck->statics.at || s->deck->preload.at ? (double)s->iterations : NAN);
    json_count(j, "broken_bonds", r.broken_bonds);
    json_number(j, "max_stretch_ratio", r.max_stretch_ratio);
    json_number(j, "peak_stretch_ratio", s->peak_stretch_ratio);
    json_point(j, "crack_tip", isnan(r.crack_tip[0]) ? NULL : r.crack_tip, s->body->dimension);
    json_open(j, "ledger", '{');
    for (int i = 0; i < LEDGER_ENTRIES; i++)
        json_number(j, ledger_names[i], r.ledger[i]);
    json_close(j, '}');
    char digits[17];
    (void)snprintf(digits, sizeof digits, "%016" PRIx64, (uint64_t)hash);
    json_text(j, "state_hash", digits);
    return true;
}

bool write_summary(const directory *dir, const simulation *s, timing spent, failure *f) {
    int64_t broken = 0;
    if (!check_call(pdbond_integrator_get_totals(s->integrator, NULL, NULL, NULL, &broken), f))
        return false;
    /* Other runs are spared the trial cracks. The library remembers those of the calibration. */
    if (s->deck->calibration == PDBOND_CALIBRATION_GRIFFITH || (s->deck->statics.at && broken > 0))
        simulation_measure_toughness(s);
    output_file file;
    if (!output_open(dir, "summary.json", &file, f))
        return false;
    json j = {.file = &file};
    json_open(&j, NULL, '{');
    json_text(&j, "version", pdbond_version());
    summary_put_problem(&j, s);
    bool ok = put_state(&j, s, f);
    summary_put_warnings(&j);
    json_text(&j, "kernel", pdbond_kernel_name(pdbond_integrator_kernel(s->integrator)));
    json_count(&j, "threads", pdbond_integrator_threads(s->integrator));
    json_count(&j, "ranks", ranks_count());
    json_number(&j, "setup_seconds", round(spent.setup_seconds * 1e6) / 1e6);
    json_number(&j, "step_seconds", round(spent.step_seconds * 1e6) / 1e6);
    json_close(&j, '}');
    return output_finish(&file, ok, f);
}

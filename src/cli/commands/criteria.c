#include "commands/commands.h"

#include "analysis/crossover.h"
#include "base/number.h"
#include "commands/options.h"
#include "commands/table.h"
#include "model/constants.h"
#include "model/library.h"
#include "output/json.h"

#include <math.h>
#include <string.h>

static const char usage[] =
    "Usage: pdbond criteria --model NAME --horizon X STIFFNESS TOUGHNESS [OPTION]...\n"
    "\n"
    "Prints the closed forms of the two failure criteria: the micromodulus c, the\n"
    "critical stretch s0, the critical energy density wc, the stretch sc(R) at which\n"
    "the energy criterion breaks a bond of length R, and the crossover lengths, where\n"
    "sc = s0. Flags mean what the deck's keys do, in any consistent units.\n"
    "\n"
    "  --model NAME         plane_stress, plane_strain or 3d\n"
    "  --horizon X          the horizon\n"
    "STIFFNESS is one of:\n"
    "  --youngs-modulus X   --bulk-modulus X   --micromodulus X\n"
    "TOUGHNESS is one of:\n"
    "  --fracture-energy X  --critical-stretch X  --critical-energy-density X\n"
    "Options:\n"
    "  --thickness X        in 2D only; 1 by default\n"
    "  --influence NAME     constant (the default), power, linear, cubic, quintic or\n"
    "                       septic\n"
    "  --alpha X            the exponent of the power R^-alpha, which it implies\n"
    "  --beta X             a factor on the influence function; 1 by default\n"
    "  --poissons-ratio X   by default 1/3 in plane stress, and otherwise 1/4\n"
    "  --thermal-expansion X, with --temperature X for the thermal strain\n"
    "  --softening NAME     none (the default), linear or bilinear, with one of\n"
    "                       --tensile-strength X and --elastic-limit X; adds the\n"
    "                       stretch sf at which a softening bond breaks\n"
    "  --length R           a bond length for sc(R); may be repeated; by default\n"
    "                       every tenth of the horizon\n"
    "  --json               print JSON in place of the table\n" HELP_HELP "\n"
    "Example:\n"
    "  pdbond criteria --model plane_stress --horizon 1e-3 --youngs-modulus 72e9 \\\n"
    "      --fracture-energy 3.8 --alpha 2\n";

/* In the order of pdbond_property. */
#define STIFFNESS_FLAGS "--youngs-modulus", "--bulk-modulus", "--micromodulus"
#define TOUGHNESS_FLAGS "--fracture-energy", "--critical-stretch", "--critical-energy-density"
#define STRENGTH_FLAGS "--tensile-strength", "--elastic-limit"
#define LAW_FLAGS                                                                                  \
    "--poissons-ratio", "--thermal-expansion", "--temperature", "--softening", STRENGTH_FLAGS

enum { USUAL_LENGTHS = 10 };
enum { BY_STRETCH, BY_ENERGY, CRITERIA };

/* The flags, as the deck that they stand for, with the material under each criterion. */
typedef struct query {
    deck deck;
    deck_material materials[CRITERIA];
    deck_number temperature;
    int count;
    /* Under the energy criterion, for each length R: sc(R), sc(R) / s0 and sf(R). */
    double *lengths, *stretches, *ratios, *final_stretches;
    double final_stretch; /* Under the stretch criterion. Like sf(R), NaN without softening. */
} query;

/* The one setting among some flags, or NULL if it is absent and not needed. */
static bool pick(const options *o, const char *const *names, bool needed, const setting **picked,
                 failure *f) {
    *picked = NULL;
    for (const setting *s = o->settings; s < o->settings + o->setting_count; s++) {
        if (name_index(names, s->at.source) < 0)
            continue;
        if (*picked && strcmp((*picked)->at.source, s->at.source) == 0)
            return fail_input(f, &s->at, "is given twice");
        if (*picked)
            return fail_input(f, &s->at, "cannot go with %s; give only one", (*picked)->at.source);
        *picked = s;
    }
    char buffer[128];
    text wanted = text_over(buffer, sizeof buffer);
    text_append_names(&wanted, names);
    return *picked || !needed || fail_input(f, NULL, "needs %s; add --help for the usage", buffer);
}

static bool to_number(const setting *s, bool positive, deck_number *number, failure *f) {
    number->at = &s->at;
    if (!number_parse(s->value, &number->value) || !isfinite(number->value))
        return fail_input(f, &s->at, "must be a finite number, got '%.60s'", s->value);
    return !positive || number->value > 0 ||
           fail_input(f, &s->at, "must be positive, got %.60s", s->value);
}

static bool read_number(const options *o, const char *name, bool needed, deck_number *number,
                        failure *f) {
    static const char *const with_sign[] = {"--alpha", "--poissons-ratio", "--thermal-expansion",
                                            "--temperature", NULL};
    const setting *s = NULL;
    return pick(o, (const char *const[]){name, NULL}, needed, &s, f) &&
           (!s || to_number(s, name_index(with_sign, name) < 0, number, f));
}

static bool read_choice(const options *o, const char *name, bool needed, const char *const *names,
                        int *index, failure *f) {
    const setting *s = NULL;
    if (!pick(o, (const char *const[]){name, NULL}, needed, &s, f))
        return false;
    return !s || (*index = name_index(names, s->value)) >= 0 ||
           fail_unknown(f, &s->at, "value", s->value, names);
}

static bool read_measure(const options *o, const char *const *names, pdbond_property first,
                         pdbond_property *measure, deck_number *number, failure *f) {
    const setting *s = NULL;
    if (!pick(o, names, true, &s, f) || !s)
        return false;
    *measure = (pdbond_property)((int)first + name_index(names, s->at.source));
    return to_number(s, true, number, f);
}

static bool read_material(const options *o, deck_material *m, failure *f) {
    m->beta.value = 1;
    m->criterion = PDBOND_CRITERION_STRETCH;
    if (!read_measure(o, (const char *const[]){STIFFNESS_FLAGS, NULL},
                      PDBOND_PROPERTY_YOUNGS_MODULUS, &m->stiffness_measure, &m->stiffness, f) ||
        !read_measure(o, (const char *const[]){TOUGHNESS_FLAGS, NULL},
                      PDBOND_PROPERTY_FRACTURE_ENERGY, &m->toughness_measure, &m->toughness, f) ||
        !read_number(o, "--alpha", false, &m->alpha, f) ||
        !read_number(o, "--beta", false, &m->beta, f))
        return false;
    int influence = m->alpha.at ? PDBOND_INFLUENCE_POWER : PDBOND_INFLUENCE_CONSTANT;
    if (!read_choice(o, "--influence", false, influence_names, &influence, f))
        return false;
    m->influence = (pdbond_influence)influence;
    if (m->influence == PDBOND_INFLUENCE_POWER)
        return m->alpha.at || fail_input(f, NULL, "--influence power needs --alpha");
    return m->alpha.value == 0 ||
           fail_input(f, m->alpha.at, "needs --influence power, but the influence is %s",
                      influence_names[influence]);
}

static bool read_laws(const options *o, deck_material *m, deck_number *temperature, failure *f) {
    static const char *const measures[] = {STRENGTH_FLAGS, NULL};
    const setting *strength = NULL;
    int softening = PDBOND_SOFTENING_NONE;
    if (!read_number(o, "--poissons-ratio", false, &m->poissons_ratio, f) ||
        !read_number(o, "--thermal-expansion", false, &m->thermal_expansion, f) ||
        !read_number(o, "--temperature", false, temperature, f) ||
        !read_choice(o, "--softening", false, softening_names, &softening, f) ||
        !pick(o, measures, false, &strength, f))
        return false;
    if (temperature->at && !m->thermal_expansion.at)
        return fail_input(f, temperature->at, "needs --thermal-expansion");
    m->softening = (pdbond_softening)softening;
    if (m->softening == PDBOND_SOFTENING_NONE)
        return !strength || fail_input(f, &strength->at, "needs --softening linear or bilinear");
    return read_measure(o, measures, PDBOND_PROPERTY_TENSILE_STRENGTH, &m->strength_measure,
                        &m->strength, f);
}

static bool read_lengths(options *o, query *q, failure *f) {
    size_t room = (size_t)o->setting_count + USUAL_LENGTHS;
    q->lengths = arena_array(&o->memory, 4 * room, sizeof *q->lengths, f);
    if (!q->lengths)
        return false;
    q->ratios = q->lengths + room;
    q->stretches = q->ratios + room;
    q->final_stretches = q->stretches + room;
    for (const setting *s = o->settings; s < o->settings + o->setting_count; s++) {
        deck_number length = {0};
        if (strcmp(s->at.source, "--length") != 0)
            continue;
        if (!to_number(s, true, &length, f))
            return false;
        if (length.value > q->deck.horizon.value)
            warn_at(&s->at, "%g is beyond the horizon", length.value);
        q->lengths[q->count++] = length.value;
    }
    if (q->count == 0)
        for (; q->count < USUAL_LENGTHS; q->count++)
            q->lengths[q->count] = (q->count + 1.0) / USUAL_LENGTHS * q->deck.horizon.value;
    return true;
}

static bool read_query(options *o, query *q, failure *f) {
    deck *d = &q->deck;
    int model = 0;
    if (!read_choice(o, "--model", true, model_names, &model, f) ||
        !read_number(o, "--horizon", true, &d->horizon, f) ||
        !read_number(o, "--thickness", false, &d->thickness, f))
        return false;
    d->model = (pdbond_model)model;
    d->materials = q->materials;
    d->material_count = CRITERIA;
    if (d->model == PDBOND_MODEL_3D && d->thickness.at)
        return fail_input(f, d->thickness.at, "is for 2D models only");
    if (!read_material(o, q->materials, f) || !read_laws(o, q->materials, &q->temperature, f))
        return false;
    q->materials[BY_ENERGY] = q->materials[BY_STRETCH];
    q->materials[BY_ENERGY].criterion = PDBOND_CRITERION_ENERGY;
    return read_lengths(o, q, f);
}

static double thermal_strain(const query *q, const pdbond_material *handle) {
    return q->temperature.at ? material_thermal_strain(q->deck.model, handle, q->temperature.value)
                             : NAN;
}

static bool find_final_stretch(const deck_material *m, double limit, double critical,
                               double *stretch, failure *f) {
    *stretch = m->softening == PDBOND_SOFTENING_NONE ? NAN : critical;
    return !isfinite(*stretch) ||
           check_input(pdbond_softening_final_stretch(m->softening, limit, critical, stretch),
                       m->strength.at, NULL, f);
}

static bool find_stretches(query *q, pdbond_material *const *handles, const crossover *c,
                           failure *f) {
    const deck_material *m = q->materials;
    const double s0 = material_constant(handles[BY_STRETCH], PDBOND_PROPERTY_CRITICAL_STRETCH);
    double limits[CRITERIA] = {0};
    bool ok = true;
    for (int i = 0; ok && m->strength.at && i < CRITERIA; i++)
        ok = check_input(pdbond_material_get(handles[i], PDBOND_PROPERTY_ELASTIC_LIMIT, &limits[i]),
                         m->strength.at, NULL, f);
    ok = ok && find_final_stretch(m, limits[BY_STRETCH], s0, &q->final_stretch, f);
    for (int i = 0; ok && i < q->count; i++) {
        double alone = 0;
        ok = energy_critical_stretch(m, handles[BY_ENERGY], q->lengths[i], &alone, f) &&
             find_final_stretch(m, limits[BY_ENERGY], alone, &q->final_stretches[i], f);
        q->stretches[i] = alone / sqrt(1 + c->gamma);
        q->ratios[i] = crossover_ratio(c, handles[BY_ENERGY], alone);
    }
    if (ok && q->temperature.at && isnan(thermal_strain(q, handles[BY_STRETCH])))
        return fail_input(f, q->temperature.at, "gives a thermal strain that overflows");
    if (ok && limits[BY_STRETCH] >= s0)
        warn_at(m->strength.at, "is out of reach at this horizon: under the stretch criterion "
                                "bonds break before they soften");
    return ok;
}

static void print_bonds(const query *q, const crossover *c) {
    const bool softens = q->materials->softening != PDBOND_SOFTENING_NONE;
    printf("\nCritical stretch under the energy criterion\n  %-14s%-14s%-14s%s\n", "R", "R/horizon",
           "sc(R)", softens ? "sc/s0         sf(R)" : "sc/s0");
    for (int i = 0; i < q->count; i++) {
        printf("  %-14.6g%-14.6g%-14.6g", q->lengths[i], q->lengths[i] / c->horizon,
               q->stretches[i]);
        if (softens)
            printf("%-14.6g%.6g\n", q->ratios[i], q->final_stretches[i]);
        else
            printf("%.6g\n", q->ratios[i]);
    }
}

static void print_table(const query *q, pdbond_material *const *handles, const crossover *c) {
    const pdbond_material *handle = handles[BY_STRETCH];
    printf("Constants\n");
    table_row("model", "%s", model_names[q->deck.model]);
    table_row("horizon", "%g", c->horizon);
    if (q->deck.model != PDBOND_MODEL_3D)
        table_row("thickness", "%g", material_constant(handle, PDBOND_PROPERTY_THICKNESS));
    table_material(q->deck.model, q->materials, handle);
    if (!isnan(q->final_stretch))
        table_row("final stretch sf", "%.6g", q->final_stretch);
    if (q->temperature.at)
        table_row("thermal strain", "%.6g", thermal_strain(q, handle));
    for (int i = 0; i < c->count; i++)
        table_row("crossover length", "%.6g", c->lengths[i]);
    if (!isnan(q->final_stretch)) {
        printf("\nThat strength is under the stretch criterion. Under the energy criterion\n");
        table_strength(handles[BY_ENERGY]);
    }
    print_bonds(q, c);
    char buffer[512];
    text meaning = text_over(buffer, sizeof buffer);
    crossover_explain(c, &meaning);
    printf("\n");
    print_paragraph(buffer);
}

static void print_json(const query *q, pdbond_material *const *handles, const crossover *c) {
    const pdbond_material *handle = handles[BY_STRETCH];
    static const struct {
        const char *key;
        pdbond_property property;
    } constants[] = {{"horizon", PDBOND_PROPERTY_HORIZON},
                     {"thickness", PDBOND_PROPERTY_THICKNESS},
                     {"youngs_modulus", PDBOND_PROPERTY_YOUNGS_MODULUS},
                     {"bulk_modulus", PDBOND_PROPERTY_BULK_MODULUS},
                     {"poissons_ratio", PDBOND_PROPERTY_POISSONS_RATIO},
                     {"micromodulus", PDBOND_PROPERTY_MICROMODULUS},
                     {"fracture_energy", PDBOND_PROPERTY_FRACTURE_ENERGY},
                     {"critical_stretch", PDBOND_PROPERTY_CRITICAL_STRETCH},
                     {"critical_energy_density", PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY},
                     {"thermal_expansion", PDBOND_PROPERTY_THERMAL_EXPANSION},
                     {"tensile_strength", PDBOND_PROPERTY_TENSILE_STRENGTH},
                     {"elastic_limit", PDBOND_PROPERTY_ELASTIC_LIMIT}};
    json j = {.file = &(output_file){.stream = stdout}};
    json_open(&j, NULL, '{');
    json_text(&j, "model", model_names[q->deck.model]);
    json_text(&j, "influence", influence_names[q->materials->influence]);
    json_number(&j, "alpha", q->materials->alpha.value);
    json_number(&j, "beta", q->materials->beta.value);
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++)
        json_number(&j, constants[i].key, material_constant(handle, constants[i].property));
    json_number(&j, "mean_stretch_weight", c->gamma);
    json_number(&j, "thermal_strain", thermal_strain(q, handle));
    json_text(&j, "softening", softening_names[q->materials->softening]);
    json_number(&j, "final_stretch", q->final_stretch);
    json_number(&j, "energy_tensile_strength",
                material_constant(handles[BY_ENERGY], PDBOND_PROPERTY_TENSILE_STRENGTH));
    json_number(&j, "energy_elastic_limit",
                material_constant(handles[BY_ENERGY], PDBOND_PROPERTY_ELASTIC_LIMIT));
    json_boolean(&j, "equivalent", c->equivalent);
    json_open(&j, "crossover_lengths", '[');
    for (int i = 0; i < c->count; i++)
        json_number(&j, NULL, c->lengths[i]);
    json_close(&j, ']');
    json_open(&j, "bonds", '[');
    for (int i = 0; i < q->count; i++) {
        json_open(&j, NULL, '{');
        json_number(&j, "length", q->lengths[i]);
        json_number(&j, "critical_stretch", q->stretches[i]);
        json_number(&j, "ratio", q->ratios[i]);
        json_number(&j, "final_stretch", q->final_stretches[i]);
        json_close(&j, '}');
    }
    json_close(&j, ']');
    json_close(&j, '}');
}

static bool answer(options *o, failure *f) {
    query q = {0};
    material_list list = {0};
    crossover c;
    bool ok = read_query(o, &q, f) && materials_build(&q.deck, &list, f) &&
              material_check_range(list.handles[0], f) &&
              crossover_find(&q.deck, q.materials, list.handles[0], &c, f) &&
              find_stretches(&q, list.handles, &c, f);
    if (ok)
        (o->json ? print_json : print_table)(&q, list.handles, &c);
    materials_release(&list);
    return ok;
}

bool command_criteria(int count, char **arguments, failure *f) {
    static const char *const flags[] = {
        "--model", "--horizon", STIFFNESS_FLAGS, TOUGHNESS_FLAGS, "--thickness", "--influence",
        "--alpha", "--beta",    LAW_FLAGS,       "--length",      "--json",      "--help",
        NULL};
    options o = {.without_deck = true};
    bool ok = options_parse(count, arguments, flags, &o, f);
    if (ok && o.help)
        printf("%s", usage);
    else if (ok)
        ok = answer(&o, f);
    options_release(&o);
    return ok;
}

#include "deck/sections.h"

const char *const model_names[] = {"3d", "plane_strain", "plane_stress", NULL};
const char *const quadrature_names[] = {"full", "partial", "centroid", NULL};
const char *const calibration_names[] = {"continuum", "discrete", "griffith", NULL};
const char *const kinematics_names[] = {"finite", "linear", NULL};
const char *const correction_names[] = {"none", "volume", "energy", NULL};

static bool read_model(const item *root, deck *d, failure *f) {
    const item *value = NULL;
    int model = 0;
    if (!require(root, "model", &value, f) || !as_choice(value, model_names, &model, f) ||
        !require(root, "horizon", &value, f) || !read_positive(value, &d->horizon, f) ||
        !read_positive(optional(root, "thickness"), &d->thickness, f))
        return false;
    d->model = (pdbond_model)model;
    d->dimension = d->model == PDBOND_MODEL_3D ? 3 : 2;
    if (d->dimension == 3 && d->thickness.at)
        return fail_input(f, d->thickness.at, "is for 2D models only; in 3D the grid gives it");
    return true;
}

static bool read_discretisation(const item *root, deck *d, failure *f) {
    const item *given = optional(root, "quadrature");
    static const char *const gap_names[] = {"bridge", "cut", NULL};
    int quadrature = 0, calibration = 0, correction = 0, gaps = 0, kinematics = 0;
    if (!as_choice(optional(root, "gaps"), gap_names, &gaps, f) ||
        !as_choice(optional(root, "kinematics"), kinematics_names, &kinematics, f) ||
        !as_choice(given, quadrature_names, &quadrature, f) ||
        !as_choice(optional(root, "calibration"), calibration_names, &calibration, f) ||
        !as_choice(optional(root, "surface_correction"), correction_names, &correction, f))
        return false;
    d->kinematics = (pdbond_kinematics)kinematics;
    d->cuts_gaps = gaps == 1;
    d->quadrature = (pdbond_quadrature)quadrature;
    d->quadrature_at = given ? &given->at : NULL;
    d->calibration = (pdbond_calibration)calibration;
    d->surface_correction = (pdbond_surface_correction)correction;
    return true;
}

const char *const section_names[] = {"model",
                                     "horizon",
                                     "thickness",
                                     "grid",
                                     "quadrature",
                                     "calibration",
                                     "surface_correction",
                                     "material",
                                     "materials",
                                     "interfaces",
                                     "notches",
                                     "cuts",
                                     "no_fail",
                                     "initial",
                                     "loads",
                                     "constraints",
                                     "contact",
                                     "impactors",
                                     "damping",
                                     "time",
                                     "static",
                                     "output",
                                     "gaps",
                                     "probes",
                                     "preload",
                                     "kinematics",
                                     "temperature",
                                     NULL};

bool deck_parse(document *doc, deck *d, failure *f) {
    const item *root = doc->root, *grid = NULL;
    arena *memory = &doc->memory;
    *d = (deck){.root = root};
    if (root->kind == ITEM_NULL)
        return fail_input(f, &root->at, "the deck is empty");
    if (root->kind != ITEM_MAP)
        return fail_input(f, &root->at, "a deck must be a mapping of keys to values");
    return as_map(root, section_names, f) && read_model(root, d, f) &&
           read_discretisation(root, d, f) && require(root, "grid", &grid, f) &&
           read_grid(grid, d->dimension, root->at.source, memory, &d->grid, f) &&
           read_materials(root, memory, d, f) &&
           read_temperature(optional(root, "temperature"), d, f) &&
           read_notches(optional(root, "notches"), memory, d, f) &&
           read_cuts(optional(root, "cuts"), memory, d, f) &&
           read_no_fail(optional(root, "no_fail"), d, f) &&
           read_initial(optional(root, "initial"), d, f) &&
           read_loads(optional(root, "loads"), memory, d, f) &&
           read_constraints(optional(root, "constraints"), memory, d, f) &&
           read_contact(optional(root, "contact"), &d->contact, f) &&
           read_impactors(optional(root, "impactors"), memory, d, f) && check_force_names(d, f) &&
           read_probes(optional(root, "probes"), memory, d, f) && read_schedule(root, d, f) &&
           read_output(optional(root, "output"), d->dimension, &d->output, f);
}

bool deck_read(document *doc, const char *path, int override_count, const char *const *overrides,
               deck *d, failure *f) {
    if (!document_read_file(doc, path, f))
        return false;
    for (int i = 0; i < override_count; i++)
        if (!document_override(doc, overrides[i], f))
            return false;
    return deck_parse(doc, d, f);
}

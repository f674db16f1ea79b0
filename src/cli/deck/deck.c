#include "deck/sections.h"

const char *const model_names[] = {"3d", "plane_strain", "plane_stress", NULL};

static bool read_model(const item *root, deck *d, failure *f) {
    static const char *const quadratures[] = {"full", NULL};
    const item *value = NULL;
    int model = 0, quadrature = PDBOND_QUADRATURE_FULL;
    if (!require(root, "model", &value, f) || !as_choice(value, model_names, &model, f) ||
        !require(root, "horizon", &value, f) || !read_positive(value, &d->horizon, f) ||
        !read_positive(optional(root, "thickness"), &d->thickness, f) ||
        !as_choice(optional(root, "quadrature"), quadratures, &quadrature, f))
        return false;
    d->model = (pdbond_model)model;
    d->quadrature = (pdbond_quadrature)quadrature;
    d->dimension = d->model == PDBOND_MODEL_3D ? 3 : 2;
    if (d->dimension == 3 && d->thickness.at)
        return fail_input(f, d->thickness.at, "is for 2D models only; in 3D the grid gives it");
    return true;
}

bool deck_parse(document *doc, deck *d, failure *f) {
    static const char *const keys[] = {"model",    "horizon", "thickness", "grid",    "quadrature",
                                       "material", "notches", "no_fail",   "initial", "loads",
                                       "time",     "output",  NULL};
    const item *root = doc->root, *value = NULL;
    *d = (deck){0};
    if (root->kind == ITEM_NULL)
        return fail_input(f, &root->at, "the deck is empty");
    if (root->kind != ITEM_MAP)
        return fail_input(f, &root->at, "a deck must be a mapping of keys to values");
    return as_map(root, keys, f) && read_model(root, d, f) &&
           (require(root, "grid", &value, f) && read_grid(value, d->dimension, &d->grid, f)) &&
           (require(root, "material", &value, f) && read_material(value, &d->material, f)) &&
           read_notches(optional(root, "notches"), &doc->memory, d, f) &&
           read_no_fail(optional(root, "no_fail"), d, f) &&
           read_initial(optional(root, "initial"), d, f) &&
           read_loads(optional(root, "loads"), &doc->memory, d, f) &&
           (require(root, "time", &value, f) && read_time(value, &d->time, f)) &&
           read_output(optional(root, "output"), d->dimension, &d->output, f);
}

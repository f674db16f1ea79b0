/* How long to run, and what to write. */
#include "deck/sections.h"

static bool read_time(const item *map, deck_time *time, failure *f) {
    static const char *const keys[] = {"step", "steps", "end", NULL};
    static const char *const lengths[] = {"steps", "end", NULL};
    const item *length = NULL;
    int which = 0;
    if (!as_map(map, keys, f) || !read_positive(optional(map, "step"), &time->step, f) ||
        !one_of(map, lengths, true, &length, &which, f))
        return false;
    if (which == 0)
        return as_integer(length, 0, &time->steps, f);
    return read_not_negative(length, &time->end, f);
}

/* A preload has no increments. */
static bool read_statics(const item *map, bool preload, deck_statics *statics, failure *f) {
    static const char *const keys[] = {"increments", "tolerance", "max_iterations", "breaking",
                                       NULL};
    static const char *const ways[] = {"together", "gradual", NULL};
    int way = 0;
    const item *tolerance = optional(map, "tolerance");
    *statics = (deck_statics){.increments = 1, .tolerance = 1e-8, .at = &map->at};
    if (!as_map(map, keys + preload, f) || !as_choice(optional(map, "breaking"), ways, &way, f))
        return false;
    statics->gradual = way == 1;
    return as_integer(optional(map, "increments"), 1, &statics->increments, f) &&
           as_integer(optional(map, "max_iterations"), 1, &statics->max_iterations, f) &&
           as_positive(tolerance, &statics->tolerance, f) &&
           (!tolerance || statics->tolerance < 1 || fail_expected(tolerance, "below 1", f));
}

static bool read_preload(const item *root, deck *d, failure *f) {
    const item *map = optional(root, "preload");
    if (map && d->initial_displacement.at)
        return fail_input(f, d->initial_displacement.at,
                          "cannot be given with a preload, which finds the displacement");
    return !map || read_statics(map, true, &d->preload, f);
}

bool read_schedule(const item *root, deck *d, failure *f) {
    static const char *const forms[] = {"time", "static", NULL};
    const item *value = NULL, *damping = optional(root, "damping");
    int which = 0;
    if (!one_of(root, forms, true, &value, &which, f) ||
        !read_not_negative(damping, &d->damping, f))
        return false;
    if (which == 0)
        return read_time(value, &d->time, f) && read_preload(root, d, f);
    const item *dynamic = d->damping.value > 0 ? damping : optional(root, "initial");
    dynamic = dynamic ? dynamic : optional(root, "preload");
    if (dynamic)
        return fail_input(f, &dynamic->at,
                          "has no meaning in a static run; remove it, or set it to null");
    return read_statics(value, false, &d->statics, f);
}

static bool read_crack_tip(const item *map, int dimension, deck_output *output, failure *f) {
    static const char *const keys[] = {"toward", "threshold", NULL};
    const item *threshold = optional(map, "threshold");
    output->tip_toward = PDBOND_FACE_XMAX;
    output->tip_threshold = 0.35;
    if (!as_map(map, keys, f) ||
        !read_face(optional(map, "toward"), dimension, &output->tip_toward, f) ||
        !as_number(threshold, &output->tip_threshold, f))
        return false;
    return !threshold || (output->tip_threshold >= 0 && output->tip_threshold <= 1) ||
           fail_expected(threshold, "from 0 to 1", f);
}

bool read_output(const item *map, int dimension, deck_output *output, failure *f) {
    static const char *const keys[] = {"every",
                                       "png",
                                       "nodes_csv",
                                       "notches_in_damage",
                                       "crack_tip",
                                       "stress",
                                       "displacement_scale",
                                       "checkpoint_every",
                                       "vtk",
                                       "vtk_bonds",
                                       NULL};
    const item *stress = optional(map, "stress");
    deck_number scale = {0};
    bool notches = true;
    output->pictures = true;
    if (!as_map(map, keys, f) || !as_integer(optional(map, "every"), 1, &output->every, f) ||
        !as_integer(optional(map, "checkpoint_every"), 1, &output->checkpoint_every, f) ||
        !as_boolean(optional(map, "png"), &output->pictures, f) ||
        !as_boolean(optional(map, "vtk_bonds"), &output->vtk_bonds, f) ||
        !as_boolean(stress, &output->stress, f) ||
        !read_not_negative(optional(map, "displacement_scale"), &scale, f))
        return false;
    output->displacement_scale = scale.value;
    output->nodes_csv = output->stress;
    output->vtk = output->vtk_bonds;
    if (!as_boolean(optional(map, "nodes_csv"), &output->nodes_csv, f) ||
        !as_boolean(optional(map, "vtk"), &output->vtk, f) ||
        !as_boolean(optional(map, "notches_in_damage"), &notches, f))
        return false;
    output->frames = output->every > 0 && output->pictures && optional(map, "png");
    output->damage = notches ? PDBOND_FIELD_DAMAGE : PDBOND_FIELD_DAMAGE_WITHOUT_NOTCHES;
    return read_crack_tip(optional(map, "crack_tip"), dimension, output, f);
}

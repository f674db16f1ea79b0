/* How long to run, and what to write. */
#include "deck/sections.h"

bool read_time(const item *map, deck_time *time, failure *f) {
    static const char *const keys[] = {"step", "steps", "end", NULL};
    static const char *const lengths[] = {"steps", "end", NULL};
    const item *length = NULL;
    int which = 0;
    if (!as_map(map, keys, f) || !read_positive(optional(map, "step"), &time->step, f) ||
        !one_of(map, lengths, true, &length, &which, f))
        return false;
    if (which == 0)
        return as_integer(length, 0, &time->steps, f);
    return read_number(length, &time->end, f) &&
           (time->end.value >= 0 || fail_expected(length, "0 or more", f));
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
    static const char *const keys[] = {"every",     "png", "nodes_csv", "notches_in_damage",
                                       "crack_tip", NULL};
    bool notches = true;
    output->pictures = true;
    if (!as_map(map, keys, f) || !as_integer(optional(map, "every"), 1, &output->every, f) ||
        !as_boolean(optional(map, "png"), &output->pictures, f) ||
        !as_boolean(optional(map, "nodes_csv"), &output->nodes_csv, f) ||
        !as_boolean(optional(map, "notches_in_damage"), &notches, f))
        return false;
    output->frames = output->every > 0 && output->pictures && optional(map, "png");
    output->damage = notches ? PDBOND_FIELD_DAMAGE : PDBOND_FIELD_DAMAGE_WITHOUT_NOTCHES;
    return read_crack_tip(optional(map, "crack_tip"), dimension, output, f);
}

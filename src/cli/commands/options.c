#include "commands/options.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool set_threads(options *o, const char *value, failure *f) {
    bool digits = value[strspn(value, "0123456789")] == '\0';
    long threads = digits ? strtol(value, NULL, 10) : -1;
    if (threads < 0 || threads > 1024)
        return fail_input(f, &(place){.source = "--threads"},
                          "must be from 1 to 1024, or 0 for the default, got '%.60s'", value);
    o->how.threads = (int)threads;
    return true;
}

static bool set_kernel(options *o, const char *value, failure *f) {
    enum { MAX_KERNELS = 16 };
    const char *names[MAX_KERNELS + 1] = {0};
    for (int i = 0; i < MAX_KERNELS; i++)
        names[i] = pdbond_kernel_name((pdbond_kernel)i);
    int kernel = name_index(names, value);
    if (kernel < 0)
        return fail_unknown(f, &(place){.source = "--kernel"}, "kernel", value, names);
    o->how.kernel = (pdbond_kernel)kernel;
    return true;
}

static bool *switch_named(options *o, const char *name) {
    if (strcmp(name, "--force") == 0)
        return &o->force;
    if (strcmp(name, "--quiet") == 0)
        return &o->quiet;
    if (strcmp(name, "--json") == 0)
        return &o->json;
    return strcmp(name, "--help") == 0 ? &o->help : NULL;
}

static bool set_value(options *o, const char *name, const char *value, failure *f) {
    if (strcmp(name, "--threads") == 0)
        return set_threads(o, value, f);
    if (strcmp(name, "--kernel") == 0)
        return set_kernel(o, value, f);
    if (strcmp(name, "--set") == 0)
        o->overrides[o->override_count++] = value;
    else if (strcmp(name, "--resume") == 0)
        o->resume_path = value;
    else if (strcmp(name, "--output") == 0)
        o->output_path = value;
    else
        o->settings[o->setting_count++] = (setting){{.source = name}, value};
    return true;
}

/* Reads the flag at *index, with its value after '=' or in the next argument. */
static bool read_flag(int count, char **arguments, int *index, const char *const *accepted,
                      options *o, failure *f) {
    const char *word = arguments[*index];
    size_t length = strcspn(word, "=");
    const char *typed = arena_string(&o->memory, word, length, f);
    if (!typed)
        return false;
    const char *name = strcmp(typed, "-o") == 0   ? "--output"
                       : strcmp(typed, "-h") == 0 ? "--help"
                                                  : typed;
    if (name_index(accepted, name) < 0)
        return fail_unknown(f, NULL, "option", typed, accepted);
    const char *value = word[length] == '=' ? word + length + 1 : NULL;
    bool *enabled = switch_named(o, name);
    if (enabled) {
        *enabled = true;
        return !value || fail_input(f, NULL, "%s takes no value", typed);
    }
    if (!value && *index + 1 < count && strncmp(arguments[*index + 1], "--", 2) != 0)
        value = arguments[++*index];
    if (!value || !*value)
        return fail_input(f, NULL, "%s needs a value", typed);
    return set_value(o, name, value, f);
}

/* decks/plate.yaml gives plate-results. */
static bool name_output(options *o, const char *ending, failure *f) {
    const char *slash = strrchr(o->deck_path, '/'), *name = slash ? slash + 1 : o->deck_path;
    const char *dot = strrchr(name, '.');
    size_t length = dot && dot != name ? (size_t)(dot - name) : strlen(name);
    size_t room = length + strlen(ending) + 1;
    char *path = arena_array(&o->memory, room, 1, f);
    if (!path)
        return false;
    (void)snprintf(path, room, "%.*s%s", (int)length, name, ending);
    o->output_path = path;
    return true;
}

bool options_parse(int count, char **arguments, const char *const *accepted, options *o,
                   failure *f) {
    o->overrides = (const char **)arena_array(&o->memory, (size_t)count, sizeof *o->overrides, f);
    o->settings = arena_array(&o->memory, (size_t)count, sizeof *o->settings, f);
    if (!o->overrides || !o->settings)
        return false;
    bool flags_ended = false;
    for (int i = 0; i < count && !o->help; i++) {
        const char *word = arguments[i];
        if (!flags_ended && strcmp(word, "--") == 0) {
            flags_ended = true;
        } else if (!flags_ended && word[0] == '-') {
            if (!read_flag(count, arguments, &i, accepted, o, f))
                return false;
        } else if (o->without_deck) {
            return fail_input(f, NULL, "expected a flag, got '%.200s'; add --help for the usage",
                              word);
        } else if (o->deck_path) {
            return fail_input(f, NULL, "expected one deck, got '%.200s' and '%.200s'", o->deck_path,
                              word);
        } else {
            o->deck_path = word;
        }
    }
    return o->help || o->without_deck || o->deck_path ||
           fail_input(f, NULL, "no deck was given; add --help for the usage");
}

void options_release(options *o) {
    arena_release(&o->memory);
}

bool options_run_deck(int count, char **arguments, const deck_command *command, failure *f) {
    options o = {0};
    document doc = {0};
    deck d = {0};
    bool ok = options_parse(count, arguments, command->flags, &o, f);
    if (ok && o.help)
        printf("%s", command->usage);
    else if (ok)
        ok = (o.output_path || !command->ending || name_output(&o, command->ending, f)) &&
             deck_read(&doc, o.deck_path, o.override_count, o.overrides, &d, f) &&
             command->act(&o, &d, f);
    document_release(&doc);
    options_release(&o);
    return ok;
}

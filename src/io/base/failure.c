#include "base/failure.h"

#include "base/ranks.h"
#include "base/text.h"

#include <inttypes.h>

static void append_key(text *out, const place *at) {
    const place *chain[64];
    int depth = 0;
    for (; at->parent && depth < 64; at = at->parent)
        chain[depth++] = at;
    for (int i = depth - 1; i >= 0; i--) {
        if (chain[i]->key)
            text_append(out, "%s%.60s", i == depth - 1 ? "" : ".", chain[i]->key);
        else
            text_append(out, "[%" PRId64 "]", chain[i]->index);
    }
    if (depth > 0)
        text_append(out, ": ");
}

static void compose(text *out, const place *at, const char *label, const char *format,
                    va_list arguments) {
    text_append(out, "%.400s", at ? at->source : "pdbond");
    if (at && at->line > 0)
        text_append(out, ":%d:%d", at->line, at->column);
    text_append(out, ": %s", label);
    if (at)
        append_key(out, at);
    text_append_list(out, format, arguments);
    /* Text quoted from a file must not steer the terminal, and may have been cut inside a
     * character. */
    for (char *c = out->data; *c; c += character_length(c))
        if ((unsigned char)*c < ' ' || *c == '\x7f' || character_length(c) == 0)
            *c = '?';
}

void failure_record(failure *f, int exit_status, const place *at, const char *format, ...) {
    if (f->exit_status != EXIT_DONE)
        return;
    f->exit_status = exit_status;
    text out = text_over(f->message, sizeof f->message);
    va_list arguments;
    va_start(arguments, format);
    compose(&out, at, "", format, arguments);
    va_end(arguments);
}

void failure_set_status(failure *f, pdbond_status status) {
    if (f->exit_status == EXIT_DONE)
        f->status = status;
}

void warn_as(pdbond_warning kind, const place *at, const char *format, ...) {
    if (!ranks_lead())
        return;
    char message[MESSAGE_ROOM];
    text out = text_over(message, sizeof message);
    va_list arguments;
    va_start(arguments, format);
    compose(&out, at, "warning: ", format, arguments);
    va_end(arguments);
    warning_deliver(kind, message);
}

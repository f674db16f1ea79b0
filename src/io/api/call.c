#include "api/call.h"

#include "model/library.h"

#include <string.h>

static _Thread_local char last_error[MESSAGE_ROOM], taken[MESSAGE_ROOM];
/* Warnings, oldest first, each as a byte for its kind and a text with its closing zero. */
static _Thread_local char waiting[16 * MESSAGE_ROOM];
static _Thread_local size_t waiting_size;

static void drop_oldest(void) {
    size_t size = strlen(waiting) + 1;
    waiting_size -= size;
    memmove(waiting, waiting + size, waiting_size);
}

void warning_deliver(pdbond_warning kind, const char *message) {
    size_t size = strlen(message) + 2;
    for (size_t at = 0; at < waiting_size; at += strlen(waiting + at) + 1)
        if (strcmp(waiting + at + 1, message) == 0)
            return;
    while (waiting_size + size > sizeof waiting)
        drop_oldest();
    waiting[waiting_size] = (char)kind; /* never 0 */
    memcpy(waiting + waiting_size + 1, message, size - 1);
    waiting_size += size;
}

const char *pdbond_io_next_warning(int32_t *kind) {
    if (kind)
        *kind = waiting_size ? (unsigned char)waiting[0] : PDBOND_WARNING_NONE;
    if (waiting_size == 0)
        return NULL;
    memcpy(taken, waiting + 1, strlen(waiting + 1) + 1);
    drop_oldest();
    return taken;
}

const char *pdbond_io_last_error(void) {
    return last_error;
}

bool call_begin(call *c) {
    c->f = (failure){0};
    if (!environment_enter(&c->host))
        return fail_memory(&c->f);
    relay_warnings(NULL, NULL); /* or a line of the deck would be blamed for the host's own */
    return true;
}

pdbond_status call_end(call *c) {
    environment_leave(&c->host);
    if (c->f.exit_status == EXIT_DONE)
        return PDBOND_OK;
    memcpy(last_error, c->f.message, sizeof last_error);
    if (c->f.status != PDBOND_OK)
        return c->f.status;
    return c->f.exit_status == EXIT_BAD_INPUT ? PDBOND_ERROR_ARGUMENT : PDBOND_ERROR_FILE;
}

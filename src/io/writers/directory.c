#include "writers/directory.h"

#include "base/ranks.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool directory_remove(const directory *dir, const char *name, failure *f) {
    return !ranks_lead() || unlinkat(dir->descriptor, name, 0) == 0 || errno == ENOENT ||
           fail_run(f, "cannot remove %s/%s: %s", dir->path, name, strerror(errno));
}

bool directory_remove_partial(const directory *dir, const char *name, failure *f) {
    char partial[NAME_ROOM];
    (void)snprintf(partial, sizeof partial, "%s" PARTIAL_SUFFIX, name);
    return directory_remove(dir, partial, f);
}

static bool make_with_parents(const char *path, failure *f) {
    size_t length = strlen(path);
    char *prefix = calloc(length + 1, 1);
    bool ok = prefix || fail_memory(f);
    for (size_t i = 0; ok && i < length; i++) {
        prefix[i] = path[i];
        bool complete = path[i + 1] == '/' || path[i + 1] == '\0';
        if (complete && mkdir(prefix, 0777) != 0 && errno != EEXIST)
            ok = fail_run(f, "cannot create the directory %s: %s", prefix, strerror(errno));
    }
    free(prefix);
    return ok;
}

/* Names, one after another, each with its closing zero. */
struct name_list {
    char *bytes;
    size_t size, room;
};

bool directory_note(const directory *dir, const char *name, failure *f) {
    struct name_list *list = dir->unsynced;
    size_t size = strlen(name) + 1;
    if (list->size + size > list->room) {
        char *larger = realloc(list->bytes, 2 * (list->size + size));
        if (!larger)
            return fail_memory(f);
        list->bytes = larger;
        list->room = 2 * (list->size + size);
    }
    memcpy(list->bytes + list->size, name, size);
    list->size += size;
    return true;
}

/* The user may have moved a frame away, and some file systems cannot sync. */
static bool sync_file(const directory *dir, const char *name, failure *f) {
    int file = openat(dir->descriptor, name, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    bool ok = (file < 0 ? errno == ENOENT : fsync(file) == 0 || errno == EINVAL) ||
              fail_run(f, "cannot write %s/%s: %s", dir->path, name, strerror(errno));
    if (file >= 0)
        close(file);
    return ok;
}

bool directory_sync(const directory *dir, failure *f) {
    struct name_list *list = dir->unsynced;
    for (size_t at = 0; at < list->size; at += strlen(list->bytes + at) + 1)
        if (!sync_file(dir, list->bytes + at, f))
            return false;
    list->size = 0;
    (void)fsync(dir->descriptor);
    return true;
}

bool directory_enter(const char *path, directory *dir, failure *f) {
    if ((ranks_lead() && !make_with_parents(path, f)) || !ranks_meet(f))
        return false;
    dir->path = path;
    dir->unsynced = calloc(1, sizeof *dir->unsynced);
    if (!dir->unsynced)
        return fail_memory(f);
    dir->descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (dir->descriptor < 0 || access(path, W_OK | X_OK) != 0)
        return fail_run(f, "cannot write to %s: %s", path, strerror(errno));
    return true;
}

void directory_close(directory *dir) {
    if (dir->descriptor >= 0)
        close(dir->descriptor);
    if (dir->unsynced)
        free(dir->unsynced->bytes);
    free(dir->unsynced);
    *dir = DIRECTORY_CLOSED;
}

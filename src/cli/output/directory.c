#include "output/directory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* Every name that a run can write; # stands for a step number. The summary comes first, so that it
 * goes first and a half-removed run does not look finished. */
static const char *const run_files[] = {"summary.json", "breaks.csv",  "history.csv",
                                        "nodes.csv",    "damage.png",  "energy.png",
                                        "damage_#.png", "energy_#.png"};

/* What is left of a name after a pattern; NULL if it does not start with it. */
static const char *after_pattern(const char *pattern, const char *name) {
    for (; *pattern; pattern++) {
        size_t length = *pattern == '#' ? strspn(name, "0123456789") : *pattern == *name;
        if (length < (*pattern == '#' ? 6U : 1U))
            return NULL;
        name += length;
    }
    return name;
}

static bool has_run_name(const char *name, const char *suffix) {
    for (size_t i = 0; i < sizeof run_files / sizeof *run_files; i++) {
        const char *rest = after_pattern(run_files[i], name);
        if (rest && strcmp(rest, suffix) == 0)
            return true;
    }
    return false;
}

static bool refuse_earlier_run(const char *path, failure *f) {
    DIR *listing = opendir(path);
    if (!listing)
        return errno == ENOENT ||
               fail_run(f, "cannot use %s as the output directory: %s", path, strerror(errno));
    bool ok = true;
    for (struct dirent *entry = readdir(listing); ok && entry; entry = readdir(listing))
        if (has_run_name(entry->d_name, ""))
            ok = fail_input(f, NULL,
                            "%s holds an earlier run (%s); replace it with --force, or choose "
                            "another directory with -o",
                            path, entry->d_name);
    closedir(listing);
    return ok;
}

static bool remove_file(const directory *dir, const char *name, failure *f) {
    return unlinkat(dir->descriptor, name, 0) == 0 || errno == ENOENT ||
           fail_run(f, "cannot remove %s/%s: %s", dir->path, name, strerror(errno));
}

static bool remove_earlier_run(const directory *dir, failure *f) {
    DIR *listing = opendir(dir->path);
    if (!listing)
        return fail_run(f, "cannot list %s: %s", dir->path, strerror(errno));
    bool ok = remove_file(dir, run_files[0], f);
    for (struct dirent *entry = readdir(listing); ok && entry; entry = readdir(listing))
        if (has_run_name(entry->d_name, "") || has_run_name(entry->d_name, PARTIAL_SUFFIX))
            ok = remove_file(dir, entry->d_name, f);
    closedir(listing);
    return ok;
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

bool directory_check(const char *path, bool force, failure *f) {
    return force || refuse_earlier_run(path, f);
}

bool directory_open(const char *path, bool force, directory *dir, failure *f) {
    if (!make_with_parents(path, f))
        return false;
    dir->path = path;
    dir->descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (dir->descriptor < 0 || access(path, W_OK | X_OK) != 0)
        return fail_run(f, "cannot write to %s: %s", path, strerror(errno));
    /* A file system without locks is no reason to refuse. */
    if (flock(dir->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fail_input(f, NULL, "%s is in use by another run", path);
    return directory_check(path, force, f) && remove_earlier_run(dir, f);
}

void directory_close(directory *dir) {
    if (dir->descriptor >= 0)
        close(dir->descriptor);
    *dir = DIRECTORY_CLOSED;
}

#include "output/run_directory.h"

#include "base/ranks.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>

/* Every name that a run can write; # stands for a step number and @ for a rank. Those that refer to
 * the others lead, so they go first: a half-removed run must not look finished. */
static const char *const run_files[] = {"summary.json",
                                        "report.html",
                                        "nodes.pvd",
                                        "bonds.pvd",
                                        CHECKPOINT_NAME,
                                        HISTORY_NAME,
                                        "breaks.csv",
                                        "nodes.csv",
                                        "damage.png",
                                        "energy.png",
                                        "damage_#.png",
                                        "energy_#.png",
                                        "nodes_#.vtu",
                                        "bonds_#.vtu",
                                        "nodes_#.pvtu",
                                        "bonds_#.pvtu",
                                        "nodes_#_@.vtu",
                                        "bonds_#_@.vtu",
                                        ("scratch_@" PARTIAL_SUFFIX)};
enum { REFERRING_FILES = 4 };

/* What is left of a name after a pattern; NULL if it does not start with it. A step is padded with
 * zeros to six digits and no further. */
static const char *after_pattern(const char *pattern, const char *name, int64_t *step) {
    *step = -1;
    for (; *pattern; pattern++) {
        if (*pattern == '@') {
            size_t digits = strspn(name, "0123456789");
            if (digits == 0 || digits > 8)
                return NULL;
            name += digits;
            continue;
        }
        if (*pattern != '#') {
            if (*pattern != *name++)
                return NULL;
            continue;
        }
        size_t length = strspn(name, "0123456789");
        if (length < 6 || length > 16 || (length > 6 && *name == '0'))
            return NULL;
        *step = strtoll(name, NULL, 10);
        name += length;
    }
    return name;
}

static bool recognise(const char *name, run_file *file) {
    for (size_t i = 0; i < sizeof run_files / sizeof *run_files; i++) {
        const char *rest = after_pattern(run_files[i], name, &file->step);
        if (rest && (!*rest || strcmp(rest, PARTIAL_SUFFIX) == 0)) {
            file->name = name;
            file->partial = strstr(name, PARTIAL_SUFFIX) != NULL;
            file->piece = strchr(run_files[i], '@') != NULL;
            return true;
        }
    }
    return false;
}

/* The directory need not be open, or even exist. */
bool directory_visit(const directory *dir, file_visitor visit, void *context, failure *f) {
    if (!ranks_lead())
        return true;
    DIR *listing = opendir(dir->path);
    if (!listing)
        return errno == ENOENT ||
               fail_run(f, "cannot use %s as the output directory: %s", dir->path, strerror(errno));
    const directory listed = {dir->path, dirfd(listing), NULL};
    bool ok = true;
    run_file file;
    for (struct dirent *entry = readdir(listing); ok && entry; entry = readdir(listing))
        if (recognise(entry->d_name, &file))
            ok = visit(context, &listed, &file, f);
    closedir(listing);
    return ok;
}

static bool refuse_file(void *context, const directory *dir, const run_file *file, failure *f) {
    (void)context;
    return file->partial ||
           fail_input(f, NULL,
                      "%s holds an earlier run (%s); replace it with --force, or choose another "
                      "directory with -o",
                      dir->path, file->name);
}

bool same_file(int first_folder, const char *first, int second_folder, const char *second) {
    struct stat a, b;
    return fstatat(first_folder, first, &a, 0) == 0 && fstatat(second_folder, second, &b, 0) == 0 &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

typedef struct spared {
    const char *input, *allowed;
} spared;

static bool spare_file(void *context, const directory *dir, const run_file *file, failure *f) {
    const spared *s = context;
    if ((s->allowed && strcmp(file->name, s->allowed) == 0) ||
        !same_file(AT_FDCWD, s->input, dir->descriptor, file->name))
        return true;
    return fail_input(f, NULL,
                      "%s is an input, and a run in %s would remove it; rename it, or choose "
                      "another directory with -o",
                      s->input, dir->path);
}

bool directory_spare(const char *path, const char *input, const char *allowed, failure *f) {
    return directory_visit(&(directory){path, -1, NULL}, spare_file, &(spared){input, allowed}, f);
}

/* The context is the step to rewind to, or NULL to keep nothing. */
static bool sweep_file(void *context, const directory *dir, const run_file *file, failure *f) {
    const int64_t *step = context;
    bool kept = step && !file->partial &&
                (file->step >= 0 ? file->step < *step
                                 : strcmp(file->name, CHECKPOINT_NAME) == 0 ||
                                       strcmp(file->name, HISTORY_NAME) == 0);
    return kept || directory_remove(dir, file->name, f);
}

static bool sweep(const directory *dir, int64_t *step, failure *f) {
    for (int i = 0; i < REFERRING_FILES; i++)
        if (!directory_remove(dir, run_files[i], f))
            return false;
    return directory_visit(dir, sweep_file, step, f);
}

bool directory_clear(const directory *dir, failure *f) {
    return sweep(dir, NULL, f);
}

bool directory_rewind(const directory *dir, int64_t step, failure *f) {
    return sweep(dir, &step, f);
}

bool directory_check(const char *path, bool force, failure *f) {
    return force || directory_visit(&(directory){path, -1, NULL}, refuse_file, NULL, f);
}

bool directory_lock(const char *path, directory *dir, failure *f) {
    if (!directory_enter(path, dir, f))
        return false;
    /* A file system without locks is no reason to refuse. */
    if (ranks_lead() && flock(dir->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fail_input(f, NULL, "%s is in use by another run", path);
    return true;
}

bool directory_open(const char *path, bool force, directory *dir, failure *f) {
    return directory_lock(path, dir, f) && directory_check(path, force, f) &&
           directory_clear(dir, f);
}

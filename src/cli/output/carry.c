#include "output/carry.h"

#include "output/run_directory.h"
#include "writers/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct transfer {
    const directory *to;
    int64_t step;
} transfer;

static bool copy_file(const directory *from, const directory *to, const char *name, failure *f) {
    struct stat about;
    output_file file;
    int source = openat(from->descriptor, name, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    bool ok = (source >= 0 && fstat(source, &about) == 0) ||
              fail_run(f, "cannot read %s/%s: %s", from->path, name, strerror(errno));
    ok = ok && directory_remove_partial(to, name, f) && output_open(to, name, &file, f) &&
         output_finish(&file, output_copy(&file, source, 0, about.st_size, f), f);
    if (source >= 0)
        close(source);
    return ok;
}

/* A frame never changes in place, so two runs can share it. */
static bool carry_file(void *context, const directory *from, const run_file *file, failure *f) {
    const transfer *t = context;
    if (file->partial)
        return true;
    if (strcmp(file->name, HISTORY_NAME) == 0)
        return copy_file(from, t->to, file->name, f);
    if (file->step < 0 || file->step >= t->step)
        return true;
    return linkat(from->descriptor, file->name, t->to->descriptor, file->name, AT_SYMLINK_FOLLOW) ==
               0 ||
           errno == EEXIST || copy_file(from, t->to, file->name, f);
}

bool carry_over(const directory *from, const directory *to, int64_t step, failure *f) {
    return directory_visit(from, carry_file, &(transfer){to, step}, f);
}

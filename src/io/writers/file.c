#include "writers/file.h"

#include "base/number.h"
#include "base/ranks.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

bool fail_writing(const output_file *file, failure *f) {
    return fail_run(f, "cannot write %s/%s: %s", file->dir->path, file->name, strerror(errno));
}

static bool create_partial(output_file *file, failure *f) {
    const directory *dir = file->dir;
    int descriptor =
        openat(dir->descriptor, file->partial_name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return fail_writing(file, f);
    file->stream = fdopen(descriptor, "w+b");
    if (file->stream)
        return true;
    fail_writing(file, f);
    close(descriptor);
    unlinkat(dir->descriptor, file->partial_name, 0);
    return false;
}

bool output_open_own(const directory *dir, const char *name, output_file *file, failure *f) {
    *file = (output_file){.dir = dir, .name = name};
    (void)snprintf(file->partial_name, sizeof file->partial_name, "%s" PARTIAL_SUFFIX, name);
    return create_partial(file, f);
}

bool output_open(const directory *dir, const char *name, output_file *file, failure *f) {
    if (ranks_lead())
        return output_open_own(dir, name, file, f);
    *file = (output_file){
        .stream = fopen("/dev/null", "wb"), .dir = dir, .name = name, .discarded = true};
    return file->stream || fail_writing(file, f);
}

bool output_open_scratch(const directory *dir, const char *name, output_file *file, failure *f) {
    *file = (output_file){.dir = dir, .name = name};
    (void)snprintf(file->partial_name, sizeof file->partial_name, "scratch_%d" PARTIAL_SUFFIX,
                   ranks_index());
    if (!create_partial(file, f))
        return false;
    unlinkat(dir->descriptor, file->partial_name, 0);
    return true;
}

bool output_publish(output_file *file, failure *f) {
    int dir = file->dir->descriptor;
    if (file->discarded ||
        (fflush(file->stream) == 0 && renameat(dir, file->partial_name, dir, file->name) == 0))
        return true;
    fail_writing(file, f);
    return output_finish(file, false, f);
}

bool output_finish(output_file *file, bool complete, failure *f) {
    int dir = file->dir->descriptor;
    bool ok = complete;
    if (ok && (fflush(file->stream) != 0 || ferror(file->stream)))
        ok = fail_writing(file, f);
    if (fclose(file->stream) != 0 && ok)
        ok = fail_writing(file, f);
    file->stream = NULL;
    if (file->discarded)
        return ok;
    if (ok && renameat(dir, file->partial_name, dir, file->name) != 0)
        ok = fail_writing(file, f);
    if (!ok)
        unlinkat(dir, file->partial_name, 0);
    return ok && directory_note(file->dir, file->name, f);
}

bool output_write(output_file *file, const void *bytes, size_t size, failure *f) {
    return fwrite(bytes, 1, size, file->stream) == size || fail_writing(file, f);
}

bool output_copy(output_file *file, int source, int64_t start, int64_t size, failure *f) {
    char buffer[1 << 16];
    for (int64_t end = start + size; start < end;) {
        size_t wanted =
            end - start < (int64_t)sizeof buffer ? (size_t)(end - start) : sizeof buffer;
        ssize_t got = pread(source, buffer, wanted, (off_t)start);
        if (got == 0)
            errno = EIO;
        if (got <= 0 || fwrite(buffer, 1, (size_t)got, file->stream) != (size_t)got)
            return fail_writing(file, f);
        start += got;
    }
    return true;
}

void output_print(output_file *file, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(file->stream, format, arguments);
    va_end(arguments);
}

bool output_row(output_file *file, const double *values, int count, failure *f) {
    char row[OUTPUT_MAX_COLUMNS * (NUMBER_ROOM + 1)], *end = row;
    for (int i = 0; i < count; i++) {
        end = number_write(end, values[i]);
        *end++ = i + 1 < count ? ',' : '\n';
    }
    return output_write(file, row, (size_t)(end - row), f);
}

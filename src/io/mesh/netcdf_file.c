#include "mesh/netcdf_file.h"

#include "mesh/netcdf_classic.h"
#include "mesh/netcdf_heaps.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What netCDF gives for a real number that was never written. */
#define FILL_VALUE 9.9692099683868690e+36

enum { ANY_COLUMNS = -1 };
/* A netCDF-4 file can announce arrays of any size, but deflate packs no tighter than this. */
enum { MOST_COMPRESSION = 1032 };

static bool is_hdf5(const decoded *content) {
    return content->size >= 4 && memcmp(content->data, "\x89HDF", 4) == 0;
}

bool netcdf_recognise(const decoded *content) {
    return netcdf_is_classic(content) || is_hdf5(content);
}

static bool check(const netcdf_file *file, int status, const char *what) {
    if (status == NETCDF_NO_MEMORY)
        return fail_memory(file->f);
    return status == 0 ||
           fail_input(file->f, &file->at, "cannot read %s, which may be damaged or cut short (%s)",
                      what, file->nc->strerror(status));
}

/* netCDF reads a classic header in blocks, and fails if the last one passes the end of memory. */
static bool pad(decoded *content, size_t header_size, failure *f) {
    size_t extra = header_size + 4096;
    char *data = realloc(content->data, content->size + extra + 1);
    if (!data)
        return fail_memory(f);
    memset(data + content->size, 0, extra + 1);
    content->data = data;
    content->size += extra;
    return true;
}

bool netcdf_open(netcdf_file *file, decoded *content, const char *path, failure *f) {
    *file = (netcdf_file){.size = (int64_t)content->size, .at = {.source = path}, .f = f};
    if (!netcdf_recognise(content))
        return fail_input(f, &file->at, "this is not a netCDF file, as Exodus II files are");
    size_t header_size = 0;
    if (netcdf_is_classic(content) && !(netcdf_check_classic(content, &header_size, &file->at, f) &&
                                        pad(content, header_size, f)))
        return false;
    if (is_hdf5(content) && !netcdf_check_heaps(content, &file->at, f))
        return false;
    file->nc = netcdf_lock(&file->at, f);
    if (!file->nc)
        return false;
    /* netCDF would fetch a name that looks like a URL, so it never learns the path. */
    if (check(file, file->nc->open_mem("mesh", 0, content->size, content->data, &file->id),
              "the file"))
        return true;
    file->nc = NULL;
    netcdf_unlock();
    return false;
}

void netcdf_close(netcdf_file *file) {
    if (!file->nc)
        return;
    (void)file->nc->close(file->id);
    file->nc = NULL;
    netcdf_unlock();
}

static int64_t length_of(const netcdf_file *file, int dimension) {
    size_t length = 0;
    if (file->nc->inq_dimlen(file->id, dimension, &length) != 0)
        return 0;
    return length < (uint64_t)INT64_MAX ? (int64_t)length : INT64_MAX;
}

int64_t netcdf_length(const netcdf_file *file, const char *dimension) {
    int id = 0;
    return file->nc->inq_dimid(file->id, dimension, &id) == 0 ? length_of(file, id) : 0;
}

bool netcdf_has(const netcdf_file *file, const char *variable) {
    int id = 0;
    return file->nc->inq_varid(file->id, variable, &id) == 0;
}

void netcdf_attribute(const netcdf_file *file, const char *variable, const char *attribute,
                      char *out, size_t room) {
    int id = 0;
    size_t length = 0;
    bool found = file->nc->inq_varid(file->id, variable, &id) == 0 &&
                 file->nc->inq_attlen(file->id, id, attribute, &length) == 0 && length < room &&
                 file->nc->get_att_text(file->id, id, attribute, out) == 0;
    out[found ? length : 0] = '\0';
}

typedef struct array {
    int id, type;
    int64_t columns, count;
} array;

/* Finds a variable, checks its shape, and returns zeroed room for it. */
static void *prepare(netcdf_file *file, const char *name, int64_t rows, int64_t columns,
                     size_t entry_size, array *a) {
    const netcdf_library *nc = file->nc;
    int rank = 0, dimensions[2] = {0};
    if (nc->inq_varid(file->id, name, &a->id) != 0) {
        fail_input(file->f, &file->at, "the variable %s is missing", name);
        return NULL;
    }
    if (!check(file, nc->inq_vartype(file->id, a->id, &a->type), name) ||
        !check(file, nc->inq_varndims(file->id, a->id, &rank), name))
        return NULL;
    bool fits = rank == (columns ? 2 : 1);
    if (fits && !check(file, nc->inq_vardimid(file->id, a->id, dimensions), name))
        return NULL;
    a->columns = fits && columns ? length_of(file, dimensions[1]) : 1;
    if (!fits || length_of(file, dimensions[0]) != rows || (columns > 0 && a->columns != columns)) {
        fail_input(file->f, &file->at,
                   "the shape of the variable %s does not match the file's counts", name);
        return NULL;
    }
    int64_t bytes = a->type == NETCDF_CHAR ? 1 : a->type == NETCDF_DOUBLE ? 8 : 4;
    if (a->columns > 0 &&
        rows > (MOST_COMPRESSION * file->size - file->unpacked) / bytes / a->columns) {
        fail_input(file->f, &file->at, "the file is too small to hold its variable %s", name);
        return NULL;
    }
    a->count = rows * a->columns;
    file->unpacked += a->count * bytes;
    void *room = (uint64_t)a->count < SIZE_MAX ? calloc((size_t)a->count + 1, entry_size) : NULL;
    if (!room)
        fail_memory(file->f);
    return room;
}

static void *keep_if(bool ok, void *values) {
    if (ok)
        return values;
    free(values);
    return NULL;
}

static bool is_real(const array *a) {
    return a->type == NETCDF_FLOAT || a->type == NETCDF_DOUBLE;
}

int64_t *netcdf_integers(netcdf_file *file, const char *variable, int64_t rows, int64_t columns) {
    _Static_assert(sizeof(long long) == sizeof(int64_t), "netCDF's widest integer");
    array a = {0};
    void *values = prepare(file, variable, rows, columns, sizeof(int64_t), &a);
    if (values && is_real(&a))
        return keep_if(
            fail_input(file->f, &file->at, "the variable %s must hold integers", variable), values);
    return keep_if(values &&
                       check(file, file->nc->get_var_longlong(file->id, a.id, values), variable),
                   values);
}

double *netcdf_reals(netcdf_file *file, const char *variable, int64_t rows, int64_t columns) {
    array a = {0};
    double *values = prepare(file, variable, rows, columns, sizeof *values, &a);
    bool ok = values &&
              (is_real(&a) || fail_input(file->f, &file->at,
                                         "the variable %s must hold real numbers", variable)) &&
              check(file, file->nc->get_var_double(file->id, a.id, values), variable);
    for (int64_t i = 0; ok && i < a.count; i++)
        if (!isfinite(values[i]) || values[i] == FILL_VALUE)
            ok = fail_input(file->f, &file->at, "entry %" PRId64 " of the variable %s %s", i + 1,
                            variable,
                            isnan(values[i])   ? "is NaN"
                            : isinf(values[i]) ? "is infinite"
                                               : "was never written");
    return keep_if(ok, values);
}

char *netcdf_texts(netcdf_file *file, const char *variable, int64_t rows, int64_t *width) {
    array a = {0};
    char *values = prepare(file, variable, rows, ANY_COLUMNS, 1, &a);
    *width = a.columns;
    bool ok = values &&
              (a.type == NETCDF_CHAR ||
               fail_input(file->f, &file->at, "the variable %s must hold characters", variable)) &&
              check(file, file->nc->get_var_text(file->id, a.id, values), variable);
    return keep_if(ok, values);
}

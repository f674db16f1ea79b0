#include "mesh/netcdf_library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

/* The build needs no header of netCDF's, but checks our declarations against one if it is there. */
#if __has_include(<netcdf_mem.h>)
#include <netcdf.h>
#include <netcdf_mem.h>
#define DECLARED(name) _Generic(library.name, __typeof__(&nc_##name) : #name)
_Static_assert(NETCDF_CHAR == NC_CHAR && NETCDF_FLOAT == NC_FLOAT && NETCDF_DOUBLE == NC_DOUBLE &&
                   NETCDF_NO_MEMORY == NC_ENOMEM,
               "netCDF's constants");
#else
#define DECLARED(name) #name
#endif

#ifdef __APPLE__
#define PLAIN_NAME "libnetcdf.dylib"
#define NUMBERED_NAME "libnetcdf.%d.dylib"
#else
#define PLAIN_NAME "libnetcdf.so"
#define NUMBERED_NAME "libnetcdf.so.%d"
#endif

/* The number in the name rises with most releases, though these functions do not change. */
enum { OLDEST_NUMBER = 15, NEWEST_NUMBER = 30 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
/* The lock guards these. The library is never unloaded, since HDF5 runs code of its own at exit. */
static netcdf_library library;
static int (*set_hdf5_printer)(int64_t stack, void *printer, void *data);
static bool loaded;

/* ISO C has no conversion from dlsym()'s result to a function pointer. */
static bool find(void *handle, const char *name, void *function) {
    void *address = dlsym(handle, name);
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

static bool find_all(void *handle) {
#define FIND(name) ((void)DECLARED(name), find(handle, "nc_" #name, (void *)&library.name))
    (void)find(handle, "H5Eset_auto2", (void *)&set_hdf5_printer);
    return FIND(open_mem) && FIND(close) && FIND(strerror) && FIND(inq_dimid) && FIND(inq_dimlen) &&
           FIND(inq_varid) && FIND(inq_vartype) && FIND(inq_varndims) && FIND(inq_vardimid) &&
           FIND(inq_attlen) && FIND(get_att_text) && FIND(get_var_text) && FIND(get_var_double) &&
           FIND(get_var_longlong);
}

static bool load(const place *at, failure *f) {
    char reason[300] = "";
    void *handle = dlopen(PLAIN_NAME, RTLD_NOW | RTLD_LOCAL);
    if (!handle)
        (void)snprintf(reason, sizeof reason, "%s", dlerror());
    for (int number = NEWEST_NUMBER; !handle && number >= OLDEST_NUMBER; number--) {
        char name[32];
        (void)snprintf(name, sizeof name, NUMBERED_NAME, number);
        handle = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    }
    if (handle && find_all(handle))
        return true;
    if (handle) {
        (void)snprintf(reason, sizeof reason, "%s", dlerror());
        (void)dlclose(handle);
    }
    return fail_unsupported(
        f, at,
        "reading Exodus II needs the netCDF library, which could not be loaded (%s); "
        "install libnetcdf-dev (Debian, Ubuntu), netcdf (Fedora, Homebrew) or "
        "libnetcdf (conda), or add its folder to LD_LIBRARY_PATH",
        reason);
}

const netcdf_library *netcdf_lock(const place *at, failure *f) {
    (void)pthread_mutex_lock(&lock);
    loaded = loaded || load(at, f);
    if (!loaded) {
        netcdf_unlock();
        return NULL;
    }
    /* netCDF stops HDF5 from printing its errors, but only on the first thread that calls it. */
    if (set_hdf5_printer)
        (void)set_hdf5_printer(0, NULL, NULL);
    return &library;
}

void netcdf_unlock(void) {
    (void)pthread_mutex_unlock(&lock);
}

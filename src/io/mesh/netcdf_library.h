/* The netCDF library, loaded when it is first needed. Linked in the usual way, it and the dozens of
 * libraries that it brings would slow every start, and a wheel would have to carry them all. */
#ifndef IO_MESH_NETCDF_LIBRARY_H
#define IO_MESH_NETCDF_LIBRARY_H

#include "base/failure.h"

#include <stddef.h>

/* Each is netCDF's function nc_NAME. None opens a path. */
typedef struct netcdf_library {
    int (*open_mem)(const char *label, int mode, size_t size, void *memory, int *file);
    int (*close)(int file);
    const char *(*strerror)(int status);
    int (*inq_dimid)(int file, const char *name, int *dimension);
    int (*inq_dimlen)(int file, int dimension, size_t *length);
    int (*inq_varid)(int file, const char *name, int *variable);
    int (*inq_vartype)(int file, int variable, int *type);
    int (*inq_varndims)(int file, int variable, int *rank);
    int (*inq_vardimid)(int file, int variable, int *dimensions);
    int (*inq_attlen)(int file, int variable, const char *name, size_t *length);
    int (*get_att_text)(int file, int variable, const char *name, char *out);
    int (*get_var_text)(int file, int variable, char *out);
    int (*get_var_double)(int file, int variable, double *out);
    int (*get_var_longlong)(int file, int variable, long long *out);
} netcdf_library;

/* The format's codes for types, and netCDF's status for a lack of memory. */
enum { NETCDF_CHAR = 2, NETCDF_FLOAT = 5, NETCDF_DOUBLE = 6, NETCDF_NO_MEMORY = -61 };

/* netCDF is not thread-safe, so this waits until no other thread has the library. NULL if it is not
 * installed, and then there is nothing to unlock. */
const netcdf_library *netcdf_lock(const place *at, failure *f);
void netcdf_unlock(void);

#endif

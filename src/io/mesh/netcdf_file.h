/* The dimensions and arrays of a netCDF file that is held in memory. */
#ifndef IO_MESH_NETCDF_FILE_H
#define IO_MESH_NETCDF_FILE_H

#include "base/decode.h"
#include "mesh/netcdf_library.h"

typedef struct netcdf_file {
    const netcdf_library *nc; /* NULL unless the file is open. */
    int id;
    int64_t size;     /* In bytes. */
    int64_t unpacked; /* The bytes read so far, as if none were compressed. */
    place at;
    failure *f;
} netcdf_file;

bool netcdf_recognise(const decoded *content);

/* Keeps other threads out of netCDF until the file is closed. The content may move, and must then
 * stay until that time. Close the file whatever the result. */
bool netcdf_open(netcdf_file *file, decoded *content, const char *path, failure *f);
void netcdf_close(netcdf_file *file);

/* 0 if there is no such dimension. */
int64_t netcdf_length(const netcdf_file *file, const char *dimension);
bool netcdf_has(const netcdf_file *file, const char *variable);
/* Empty if there is no such text, or if it does not fit. */
void netcdf_attribute(const netcdf_file *file, const char *variable, const char *attribute,
                      char *out, size_t room);

/* Each gives all of a variable, to be released with free(), or NULL on failure. The variable must
 * have this many rows and columns; with 0 columns, it must be a plain list. */
int64_t *netcdf_integers(netcdf_file *file, const char *variable, int64_t rows, int64_t columns);
/* All are finite. */
double *netcdf_reals(netcdf_file *file, const char *variable, int64_t rows, int64_t columns);
/* Rows of any width. One that fills it is not terminated. */
char *netcdf_texts(netcdf_file *file, const char *variable, int64_t rows, int64_t *width);

#endif

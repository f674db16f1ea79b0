/* Checks the global heaps of a netCDF-4 file before the library sees it. They have no checksum, and
 * HDF5 trusts the sizes in them, so one wrong byte there could crash it or make it loop. */
#ifndef IO_MESH_NETCDF_HEAPS_H
#define IO_MESH_NETCDF_HEAPS_H

#include "base/decode.h"

bool netcdf_check_heaps(const decoded *content, const place *at, failure *f);

#endif

/* Checks a file in one of netCDF's classic formats (CDF-1, 2 or 5) before the library sees it. The
 * library trusts the counts in the header, and takes the missing part of a short file for zeros. */
#ifndef IO_MESH_NETCDF_CLASSIC_H
#define IO_MESH_NETCDF_CLASSIC_H

#include "base/decode.h"

bool netcdf_is_classic(const decoded *content);
/* Fails unless the header is sound and the file holds all the data that it announces. */
bool netcdf_check_classic(const decoded *content, size_t *header_size, const place *at, failure *f);

#endif

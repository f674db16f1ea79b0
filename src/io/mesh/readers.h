/* One reader for each format. Each starts at the top of its file. */
#ifndef IO_MESH_READERS_H
#define IO_MESH_READERS_H

#include "mesh/cloud.h"

/* CSV and Peridigm. If the result's format is still automatic, this settles it. */
bool table_read(cloud *c, scanner *s);
bool lammps_read(cloud *c, scanner *s);
bool gmsh_read(cloud *c, scanner *s);
bool abaqus_read(cloud *c, scanner *s);
/* Takes the bytes as they are, and leaves the scanner without any. */
bool exodus_read(cloud *c, scanner *s);

/* Whether the present line marks a LAMMPS data file. */
bool lammps_is_header(scanner *s);
/* Such a file is read without decoding. */
bool gmsh_is_binary(const decoded *content);

bool set_file_read(cloud *c, const mesh_set_file *file);

#endif

/* The nodes and sets that a reader gathers, in the file's units. */
#ifndef IO_MESH_CLOUD_H
#define IO_MESH_CLOUD_H

#include "mesh/scanner.h"

/* How far a body strays from a plane of constant z. Starts zeroed. */
typedef struct flatness {
    bool started;
    double first[3], reach, rise;
    place highest;
} flatness;

typedef struct cloud {
    mesh *result; /* Takes the warnings, and owns the names of files. */
    const mesh_request *request;
    LIST(double) positions, volumes;
    bool areas;
    named_lists sets;
    id_map ids; /* The file's own numbers for its points. If empty, rows count from 1. */
    flatness plane;
    failure *f;
} cloud;

bool cloud_add(cloud *c, const double position[3], double volume, const place *at);
/* Adds the newest node to the set PREFIX + NAME. */
bool cloud_label(cloud *c, const char *prefix, const char *name, const place *at);
/* Gives the newest node the file's own number. */
bool cloud_number(cloud *c, int64_t id, const place *at);
/* Notes a point of the body, which in 2D must lie in one plane with the others. */
void cloud_touch(cloud *c, const double position[3], const place *at);
void cloud_warn(cloud *c, const place *at, const char *format, ...) PRINTF_LIKE(3);
/* Warns if the split line ends the file in what looks like the start of a longer value. */
void cloud_check_ending(cloud *c, const scanner *s);

/* Moves everything into the result. */
bool cloud_finish(cloud *c, const scanner *s);
void cloud_release(cloud *c);

enum { LONGEST_SET_NAME = 255 };

#endif

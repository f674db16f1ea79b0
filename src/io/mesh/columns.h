/* Finds the header of a table of points, and what its columns hold. */
#ifndef IO_MESH_COLUMNS_H
#define IO_MESH_COLUMNS_H

#include "mesh/cloud.h"

typedef enum column_role {
    COLUMN_X,
    COLUMN_Y,
    COLUMN_Z,
    COLUMN_VOLUME,
    COLUMN_AREA,
    COLUMN_BLOCK,
    COLUMN_SET,
    COLUMN_ID,
    COLUMN_ROLES
} column_role;

typedef struct columns {
    char separator;
    int64_t width;
    int64_t of[COLUMN_ROLES]; /* The field, or -1. */
} columns;

/* Leaves the scanner before the first row, and the result's format CSV or Peridigm. */
bool columns_find(columns *layout, cloud *c, scanner *s);

#endif

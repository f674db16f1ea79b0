/* The arrays of a VTK piece, and their values. */
#ifndef IO_WRITERS_VTK_ARRAYS_H
#define IO_WRITERS_VTK_ARRAYS_H

#include "writers/vtk_blocks.h"

#include <pdbond.h>

typedef enum vtk_series { VTK_NODES, VTK_BONDS } vtk_series;
typedef enum vtk_section { VTK_POINT_DATA, VTK_CELL_DATA, VTK_POINTS, VTK_CELLS } vtk_section;
typedef enum vtk_type { VTK_UINT8, VTK_INT32, VTK_INT64, VTK_FLOAT64 } vtk_type;
enum { VTK_MAX_ARRAYS = 16 };

/* As the format spells them. */
extern const char *const vtk_section_names[], *const vtk_type_names[];

/* What a frame shows. */
typedef struct vtk_source {
    const pdbond_grid *grid;
    pdbond_integrator *integrator;
    pdbond_field damage;
    bool stress, temperature;
    const int32_t *materials; /* One for each node, or NULL. */
} vtk_source;

/* The share of a frame that one grid holds: its owned nodes as vertices, or as lines the broken
 * bonds whose lower node it owns. */
typedef struct vtk_piece {
    const vtk_source *s;
    vtk_series series;
    int64_t node_count, break_count; /* All that the grid has, ghosts included. */
    int64_t point_count, cell_count;
    int64_t *points; /* For each node, the index of its point, or -1. */
} vtk_piece;

typedef struct vtk_array {
    vtk_section section;
    const char *name;
    vtk_type type;
    int components;
    int source; /* Private to vtk_arrays.c, like the next. */
    pdbond_field field;
} vtk_array;

/* The caller frees the points, after a failure too. */
bool vtk_piece_select(const vtk_source *s, vtk_series series, vtk_piece *piece, failure *f);
/* Lists the arrays in the order of their sections, and returns their count. Only the types within
 * VTK_CELLS differ between the pieces of a frame. */
int vtk_list_arrays(const vtk_piece *piece, vtk_array arrays[VTK_MAX_ARRAYS]);
/* Appends an array to a file, with one field of the body in memory at most. */
bool vtk_write_array(const vtk_piece *piece, const vtk_array *array, output_file *file, failure *f);

#endif

/* VTK XML time series: a .vtu for each frame, or a .pvtu with a .vtu from each rank, and a .pvd
 * that lists them. */
#ifndef IO_WRITERS_VTK_H
#define IO_WRITERS_VTK_H

#include "writers/vtk_arrays.h"

/* The name of a piece, from a stem and a rank. */
#define VTK_PIECE_NAME "%s_%d.vtu"

/* Gives STEM_000100 with an ending. */
void vtk_name_frame(char name[NAME_ROOM], const char *stem, int64_t step, const char *ending);
/* Writes the frame of the present step on all ranks, and gives the name to list it by. */
bool vtk_write_frame(const directory *dir, const char *stem, const vtk_source *s, vtk_series series,
                     char name[NAME_ROOM], failure *f);

/* A .pvd is opened, gets an entry for each frame, and is finished as an output_file is. */
bool vtk_index_open(const directory *dir, const char *name, output_file *file, failure *f);
/* Opens it with the entries of the one that it will replace, but only if that is found whole. */
bool vtk_index_reopen(const directory *dir, const char *name, output_file *file, bool *found,
                      failure *f);
/* Copies the entries before a step from the one that it will replace, if any. Gives the time of
 * the last, or NaN. */
bool vtk_index_copy_before(output_file *file, int64_t step, double *time, failure *f);
void vtk_index_put(output_file *file, double time, const char *name);
bool vtk_index_finish(output_file *file, bool complete, failure *f);

/* Writes a .pvtu file, which joins the pieces that the ranks have written for a stem. */
bool vtk_join_pieces(const directory *dir, const char *name, const char *stem,
                     const vtk_piece *piece, failure *f);
/* Writes a piece as a .vtu file. */
bool vtk_write_piece(const directory *dir, const char *name, const vtk_piece *piece, failure *f);

#endif

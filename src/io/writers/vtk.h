/* VTK XML time series: a .vtu for each frame, or a .pvtu with a .vtu from each rank, and a .pvd
 * that lists them. */
#ifndef IO_WRITERS_VTK_H
#define IO_WRITERS_VTK_H

#include "writers/vtk_arrays.h"

/* The name of a piece, from a stem and a rank. */
#define VTK_PIECE_NAME "%s_%d.vtu"

/* Lists the frames that a resumed run finds in its directory, whatever the deck now asks for. */
bool vtk_list_earlier_frames(const directory *dir, const simulation *s, failure *f);
/* Writes and lists the frames that are due at the present step, if any. */
bool vtk_write_due(const directory *dir, const simulation *s, failure *f);

/* Writes a .pvtu file, which joins the pieces that the ranks have written for a stem. */
bool vtk_join_pieces(const directory *dir, const char *name, const char *stem,
                     const vtk_piece *piece, failure *f);
/* Writes a piece as a .vtu file. */
bool vtk_write_piece(const directory *dir, const char *name, const vtk_piece *piece, failure *f);

#endif

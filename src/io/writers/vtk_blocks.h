/* One array of a VTK XML file's appended data: a table of sizes, then zlib blocks. */
#ifndef IO_WRITERS_VTK_BLOCKS_H
#define IO_WRITERS_VTK_BLOCKS_H

#include "writers/file.h"

typedef struct vtk_blocks vtk_blocks;

/* Fails in a build without zlib. */
bool vtk_check_available(const place *at, failure *f);
/* Starts an array of so many bytes at the end of the file. NULL after a failure. */
vtk_blocks *vtk_blocks_open(output_file *file, int64_t size, failure *f);
bool vtk_blocks_write(vtk_blocks *b, const void *bytes, size_t size, failure *f);
/* Frees the writer, and finishes the array if it is complete. */
bool vtk_blocks_close(vtk_blocks *b, bool complete, failure *f);

#endif

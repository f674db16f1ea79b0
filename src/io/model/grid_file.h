/* Makes a body's grid and sets from a file. */
#ifndef IO_MODEL_GRID_FILE_H
#define IO_MODEL_GRID_FILE_H

#include "model/body.h"

/* Keeps only the sets, so the file's arrays are gone before the bonds are found. */
bool grid_file_load(const deck *d, body *b, failure *f);

#endif

/* Takes the place of writers/vtk_blocks.c in a build without zlib. */
#include "writers/vtk_blocks.h"

bool vtk_check_available(const place *at, failure *f) {
    return fail_unsupported(f, at, "writing VTK " NEEDS("zlib", "zlib1g-dev"));
}

vtk_blocks *vtk_blocks_open(output_file *file, int64_t size, failure *f) {
    (void)file, (void)size;
    vtk_check_available(NULL, f);
    return NULL;
}

bool vtk_blocks_write(vtk_blocks *b, const void *bytes, size_t size, failure *f) {
    (void)b, (void)bytes, (void)size;
    return vtk_check_available(NULL, f);
}

bool vtk_blocks_close(vtk_blocks *b, bool complete, failure *f) {
    (void)b, (void)complete;
    return vtk_check_available(NULL, f);
}

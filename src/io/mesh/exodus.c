/* Exodus II, a layout of dimensions and variables in a netCDF file. */
#include "mesh/exodus.h"

#include "mesh/readers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The number of pieces, if the path ends as a piece's does, in .PIECES.RANK; or else 0. */
static long pieces_by_name(const char *path) {
    long numbers[2] = {0};
    const char *c = path + strlen(path);
    for (int k = 0; k < 2; k++) {
        const char *end = c;
        while (c > path && c[-1] >= '0' && c[-1] <= '9')
            c--;
        if (c == end || end - c > 9 || c == path || c[-1] != '.')
            return 0;
        numbers[k] = strtol(c--, NULL, 10);
    }
    return numbers[0] < numbers[1] ? numbers[1] : 0;
}

/* The tools that decompose a mesh record its whole size in each piece. Not every solver does. */
static bool check_whole(exodus *x) {
    int64_t whole = netcdf_length(&x->file, "num_elems_global");
    int64_t here = netcdf_length(&x->file, "num_elem");
    if (whole > here)
        return fail_exodus(x,
                           "this is one piece of a decomposed mesh, with %" PRId64
                           " of its %" PRId64
                           " elements; give the whole mesh, even on ranks, or join the pieces "
                           "with epu",
                           here, whole);
    long pieces = whole ? 0 : pieces_by_name(x->file.at.source);
    return pieces < 2 ||
           fail_exodus(x,
                       "by its name, this is one of %ld pieces of a decomposed mesh; join them "
                       "with epu, or rename the file if it is whole",
                       pieces);
}

static bool check_axes(exodus *x) {
    int64_t axes = netcdf_length(&x->file, "num_dim");
    if (axes == 0)
        return fail_exodus(x, "this netCDF or HDF5 file is no Exodus II mesh: it has no num_dim");
    if (axes != 2 && axes != 3)
        return fail_exodus(x, "the mesh must have 2 or 3 dimensions, not %" PRId64, axes);
    x->axes = (int)axes;
    return x->axes >= x->c->request->dimension ||
           fail_exodus(x, "the model is 3D, but the mesh is 2D; use plane_stress or plane_strain");
}

/* The coordinates are the rows of one variable, or each has its own. */
static bool read_vertices(exodus *x) {
    static const char *const names[] = {"coordx", "coordy", "coordz"};
    int64_t count = netcdf_length(&x->file, "num_nodes");
    if (count == 0)
        return fail_exodus(x, "the mesh has no nodes");
    bool joined = !netcdf_has(&x->file, names[0]) && netcdf_has(&x->file, "coord");
    int axes = x->axes == 2 ? 2 : 3, variables = joined ? 1 : axes;
    double *values[3] = {0};
    bool ok = true;
    for (int k = 0; ok && k < variables; k++) {
        values[k] = joined ? netcdf_reals(&x->file, "coord", axes, count)
                           : netcdf_reals(&x->file, names[k], count, 0);
        ok = values[k] != NULL;
    }
    for (int64_t i = 0; ok && i < count; i++) {
        point p = {{0}};
        for (int axis = 0; axis < axes; axis++)
            p.x[axis] = joined ? values[0][axis * count + i] : values[axis][i];
        ok = list_push(x->m.vertices, x->f, p);
    }
    for (int k = 0; k < variables; k++)
        free(values[k]);
    return ok;
}

bool exodus_read(cloud *c, scanner *s) {
    exodus x = {.c = c, .f = c->f};
    bool ok = netcdf_open(&x.file, &s->content, s->path, c->f) && check_whole(&x) &&
              check_axes(&x) && read_vertices(&x) && exodus_read_groups(&x) &&
              exodus_read_blocks(&x) && exodus_read_sets(&x);
    netcdf_close(&x.file);
    /* The bytes have served, and would add to the peak of memory. */
    free(s->content.data);
    s->content = (decoded){.legacy = x.legacy_names};
    x.m.bytes = x.file.unpacked;
    ok = ok && elements_to_cloud(&x.m, c, s->path, false);
    elements_release(&x.m);
    arena_release(&x.memory);
    return ok;
}

/* One kernel. The build names its vocabulary in PDB_VOCABULARY and its symbol in PDB_KERNEL. */
#include "kernels/cloud.h"
#include "kernels/extremes.h"
#include "kernels/lattice.h"
#include "kernels/linear.h"
#include "kernels/links.h"
#include "kernels/nodes.h"
#include "kernels/solid_reading.h"

/* A function for each case, so that each gets the registers to itself. */
#define CASE(name, body, d, choice)                                                                \
    NOINLINE double name(const pdb_sweep *s, int64_t from, int64_t to, int64_t begin,              \
                         int64_t end) {                                                            \
        return body(d, choice, s, from, to, begin, end);                                           \
    }

CASE(lattice_force_2d, sweep_lattice, 2, true)
CASE(lattice_force_3d, sweep_lattice, 3, true)
CASE(lattice_measure_2d, sweep_lattice, 2, false)
CASE(lattice_measure_3d, sweep_lattice, 3, false)
CASE(lattice_linear_2d, sweep_linear, 2, s->pass == PDB_PASS_BREAK)
CASE(lattice_linear_3d, sweep_linear, 3, s->pass == PDB_PASS_BREAK)
CASE(cloud_force_2d, sweep_cloud, 2, true)
CASE(cloud_force_3d, sweep_cloud, 3, true)
CASE(cloud_measure_2d, sweep_cloud, 2, false)
CASE(cloud_measure_3d, sweep_cloud, 3, false)
CASE(lattice_extremes_2d, sweep_extremes, 2, true)
CASE(lattice_extremes_3d, sweep_extremes, 3, true)
CASE(cloud_extremes_2d, sweep_extremes, 2, false)
CASE(cloud_extremes_3d, sweep_extremes, 3, false)
CASE(solid_lattice_step_2d, sweep_solid_lattice, 2, true)
CASE(solid_lattice_step_3d, sweep_solid_lattice, 3, true)
CASE(solid_lattice_measure_2d, sweep_solid_lattice, 2, false)
CASE(solid_lattice_measure_3d, sweep_solid_lattice, 3, false)
CASE(solid_cloud_force_2d, sweep_solid_cloud, 2, true)
CASE(solid_cloud_force_3d, sweep_solid_cloud, 3, true)
CASE(solid_cloud_measure_2d, sweep_solid_cloud, 2, false)
CASE(solid_cloud_measure_3d, sweep_solid_cloud, 3, false)

enum { FORCE, LINEAR_FORCE, MEASURE, EXTREMES, SOLID_FORCE, SOLID_MEAN, SOLID_MEASURE, KINDS };

static int kind_of(const pdb_sweep *s) {
    if (pdb_is_extreme_pass(s->pass))
        return EXTREMES;
    /* The lean loops take every offset's swelling for 1. */
    if (s->solid.half_thermal && s->layout->quadrature == PDBOND_QUADRATURE_CENTROID &&
        !pdb_is_stiffness_pass(s->pass))
        return SOLID_MEASURE;
    if (pdb_is_force_pass(s->pass))
        return s->solid.in_use ? SOLID_FORCE : s->linear ? LINEAR_FORCE : FORCE;
    if (!s->solid.in_use || pdb_is_stiffness_pass(s->pass))
        return MEASURE;
    return s->pass == PDB_PASS_MEAN ? SOLID_MEAN : SOLID_MEASURE;
}

static double sweep(const pdb_sweep *s, int64_t from, int64_t to, int64_t begin, int64_t end) {
    static double (*const cases[KINDS][2][2])(const pdb_sweep *, int64_t, int64_t, int64_t,
                                              int64_t) = {
        [FORCE] = {{lattice_force_2d, lattice_force_3d}, {cloud_force_2d, cloud_force_3d}},
        [LINEAR_FORCE] = {{lattice_linear_2d, lattice_linear_3d}, {cloud_force_2d, cloud_force_3d}},
        [MEASURE] = {{lattice_measure_2d, lattice_measure_3d},
                     {cloud_measure_2d, cloud_measure_3d}},
        [EXTREMES] = {{lattice_extremes_2d, lattice_extremes_3d},
                      {cloud_extremes_2d, cloud_extremes_3d}},
        [SOLID_FORCE] = {{solid_lattice_step_2d, solid_lattice_step_3d},
                         {solid_cloud_force_2d, solid_cloud_force_3d}},
        [SOLID_MEAN] = {{solid_lattice_step_2d, solid_lattice_step_3d},
                        {solid_cloud_measure_2d, solid_cloud_measure_3d}},
        [SOLID_MEASURE] = {{solid_lattice_measure_2d, solid_lattice_measure_3d},
                           {solid_cloud_measure_2d, solid_cloud_measure_3d}}};
    return cases[kind_of(s)][!s->layout->offsets][s->layout->dimension - 2](s, from, to, begin,
                                                                            end);
}

const pdb_kernel PDB_KERNEL = {sweep,          link_stretches, read_block, drift, kick,
                               kinetic_energy, load,           power,      spread};

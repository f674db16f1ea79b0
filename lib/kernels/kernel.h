/* The kernels: loops over plain arrays, compiled from one source for each instruction set.
 *
 * They give the same bits for any vector width and any division into ranges, because each lane does
 * the same IEEE operations and each slot adds its terms in the same order: those from lower slots,
 * rising, and then the sum over the bonds that it stores, in the order of the list or of the
 * layout's interleaved offsets. */
#ifndef PDB_KERNEL_H
#define PDB_KERNEL_H

#include "core/sum.h"
#include "criteria/bond_law.h"
#include "kernels/bulk.h"
#include "kernels/records.h"
#include "kernels/solid_sweep.h"
#include "neighbors/layout.h"
#include "pdbond/kernel.h"

#include <math.h>

/* The kernels measure a bond by q = (r^2 - R^2) / R^2, or under linear kinematics by its linear
 * part, 2 xi . eta / R^2. Below this |q| they use a series for the first. */
#define PDB_SERIES_LIMIT 0x1p-7

/* Below this, four of its seven terms are enough. */
#define PDB_SHORT_SERIES_LIMIT 0x1p-12

/* The |q| below which a bond does not break. */
static inline double pdb_safe_bound(double critical) {
    const double s = PDB_MIN(fabs(critical), 0.5) * (1 - 1e-9);
    return s * (2 - s);
}

/* A step takes this many slots at a time. */
enum { PDB_CHUNK = 8 * PDB_GROUP };

/* The constants of every bond.
 *
 * On a lattice, each block of slots has a row [offset][lane] of `stiffness` and of `critical`, and
 * each group a row [offset] of `bound`. In a cloud there are no rows: `stiffness` has a value for
 * each entry, `critical` for each entry & critical_mask, and `bound` for each slot.
 *
 * Under the energy criterion a cloud can do without `critical`, two fifths of its bonds' memory:
 * s_crit^2 = |toughness| V_i V_j / (stiffness R^2), and the sign is that of `toughness`. */
typedef struct pdb_bond_constants {
    pdb_table stiffness; /* c omega V_ij / R; in a cloud, times the volume of the node as well */
    pdb_table critical;  /* s_crit, negated if the bond also breaks in compression */
    pdb_table bound;     /* a smaller |q| breaks nothing; on a lattice it also suits the series */
    int64_t critical_mask;
    double toughness;      /* 0 if `critical` is in use */
    double *node_strength; /* by slot, or NULL: the lower of a bond's two multiplies s_crit */

    /* If the body softens, and laid out as `critical` is: the elastic limit over |s_crit|, so that
     * any factor on the one acts on the other. It is negated if the softening is bilinear, and is 1
     * for a brittle bond. */
    pdb_table limit;
    int64_t limit_mask;
    double least_limit;

    /* Of a lattice. */
    double *kind_stiffness; /* [material][offset], far from surfaces and other materials */
    bool varied;            /* false only if all bonds of an offset have one stiffness */
    double least_critical;  /* no |s_crit| is smaller */
    bool in_compression;    /* false only if no bond breaks there */
} pdb_bond_constants;

/* What a sweep over the bonds adds up at each node, in as many values as there are axes. */
typedef enum {
    PDB_PASS_BREAK,              /* the force density, leaving out the bonds that break now */
    PDB_PASS_FORCE,              /* the force density */
    PDB_PASS_SOFTEN,             /* the force density, with bonds softening on trial */
    PDB_PASS_ENERGY,             /* the strain energy density, in the first value */
    PDB_PASS_STRESS_DIAGONAL,    /* xx, yy, zz */
    PDB_PASS_STRESS_SHEAR,       /* xy, yz, zx */
    PDB_PASS_STIFFNESS_DIAGONAL, /* the same of the sum of (c omega V / R) n n */
    PDB_PASS_STIFFNESS_SHEAR,
    PDB_PASS_TANGENT, /* the derivative of the force density along `direction` */
    PDB_PASS_MEAN,    /* under the solid law: the weighted sum of e, and the sum of the weights */
    PDB_PASS_MEAN_CHANGE, /* the same of the derivative of e along `direction` */
    PDB_PASS_GREATEST,    /* no sum, but the largest q, in the first value */
    PDB_PASS_LEAST        /* the largest -q */
} pdb_pass;

static inline bool pdb_is_extreme_pass(pdb_pass pass) {
    return pass == PDB_PASS_GREATEST || pass == PDB_PASS_LEAST;
}

static inline bool pdb_is_force_pass(pdb_pass pass) {
    return pass == PDB_PASS_BREAK || pass == PDB_PASS_FORCE || pass == PDB_PASS_SOFTEN;
}

static inline bool pdb_is_mean_pass(pdb_pass pass) {
    return pass == PDB_PASS_MEAN || pass == PDB_PASS_MEAN_CHANGE;
}

/* These take the bonds as they were made, under any law. */
static inline bool pdb_is_stiffness_pass(pdb_pass pass) {
    return pass == PDB_PASS_STIFFNESS_DIAGONAL || pass == PDB_PASS_STIFFNESS_SHEAR;
}

/* Arrays of vectors are [axis][stride], and are 0 for reach + PDB_GROUP places past the slots. */
typedef struct {
    const pdb_layout *layout;
    const pdb_bond_constants *constants;
    pdb_pass pass;
    bool linear; /* the kinematics */
    int64_t stride;
    const double *u, *direction;
    double *out;             /* zero beforehand, or minus infinity for the extremes */
    const uint64_t *intact;  /* bonds */
    const uint64_t *no_fail; /* slots */

    /* A sweep changes no bond. It adds those that break to `breaking`, and flags their groups. */
    uint64_t *breaking;
    unsigned char *group_breaks;

    /* Whether u is that of a pdb_motion, whose next chunk is worth fetching during the sweep. */
    bool in_step;

    /* For a lattice under linear kinematics, or NULL. Then u and `direction` must be 0 in empty
     * slots. `strained` is a set of slots for screen.h to work in. */
    const pdb_bulk *bulk;
    uint64_t *strained;

    /* For a cloud, by slot. The records must hold u. */
    pdb_record *records;
    pdb_inbox *inbox;

    pdb_solid_sweep solid;
} pdb_sweep;

/* One value for each slot & mask, so that a constant takes a single block. */
typedef struct {
    double *values;
    int64_t mask;
} pdb_slot_values;

static inline double pdb_value_at(pdb_slot_values all, int64_t slot) {
    return all.values[slot & all.mask];
}

typedef struct {
    int dimension;
    int64_t stride;
    double *u, *v, *f; /* f is the force density of bonds, loads and contact together */
    pdb_slot_values inverse_density, mass, volume;
    double time_step;
    double retained;   /* the fraction of the velocity that damping leaves after half a step */
    double negligible; /* smaller displacements become 0: subnormal numbers are very slow */
} pdb_motion;

/* A body force on some blocks of slots. */
typedef struct {
    int64_t count;
    int64_t *slots;          /* the first of each block, rising */
    int64_t *first_of_group; /* and one more */
    double *values;          /* [block][axis][lane] */
} pdb_block_values;

/* Ranges are whole groups. */
typedef struct {
    /* Visits the bonds stored in [from, to), and adds only to the slots in [begin, end). A range's
     * first call ends at `begin`, and the others follow on. The energy pass returns the largest s /
     * s_crit, and PDB_PASS_SOFTEN the largest fall in a bond's integrity. */
    double (*sweep)(const pdb_sweep *sweep, int64_t from, int64_t to, int64_t begin, int64_t end);

    /* The stretches of any bonds at sweep->u, and their reference lengths. */
    void (*stretches)(const pdb_sweep *sweep, int64_t count, const pdb_link *links,
                      double *stretches, double *lengths);

    /* Under the solid law, the block of entries that holds a bond. */
    void (*read_block)(const pdb_sweep *sweep, const pdb_link *link, pdb_block_reading *reading);

    /* Half a kick and the drift. It leaves f zero. */
    void (*drift)(const pdb_motion *motion, int64_t begin, int64_t end);

    /* The other half kick. False if a velocity is no longer finite. */
    bool (*kick)(const pdb_motion *motion, int64_t begin, int64_t end);

    void (*kinetic_energy)(const pdb_motion *motion, int64_t begin, int64_t end, pdb_sum *sum);

    /* These take a range of blocks. */
    void (*load)(const pdb_motion *motion, const pdb_block_values *blocks, int64_t first,
                 int64_t last, double factor);
    void (*power)(const pdb_motion *motion, const pdb_block_values *blocks, int64_t first,
                  int64_t last, double factor, pdb_sum *sum);

    /* The largest of u - earlier along each axis, then that of earlier - u; none is below 0. */
    void (*spread)(const pdb_motion *motion, const double *earlier, int64_t begin, int64_t end,
                   double largest[6]);
} pdb_kernel;

extern const pdb_kernel pdb_kernel_scalar, pdb_kernel_fma, pdb_kernel_avx2, pdb_kernel_avx512,
    pdb_kernel_neon;

/* NULL if this processor or this build lacks it. */
const pdb_kernel *pdb_find_kernel(pdbond_kernel kernel);
pdbond_kernel pdb_best_kernel(void);

#endif

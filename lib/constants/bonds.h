/* From materials and a neighbor set to the constants of every bond.
 *
 * Calibration and surface correction multiply a bond's stiffness as a quadrature weight would: they
 * leave its critical stretch alone, so the criteria still agree for omega = beta / R. */
#ifndef PDB_CONSTANTS_BONDS_H
#define PDB_CONSTANTS_BONDS_H

#include "kernels/kernel.h"
#include "material/material.h"
#include "neighbors/neighbors.h"

enum { PDB_MAX_MATERIALS = 4096 };

/* A material, as it acts on this grid. */
typedef struct {
    const pdbond_material *material;
    pdb_constants constants;

    bool calibrated;
    double stiffness_terms[PDB_TENSOR_TERMS]; /* of x^4, y^4, z^4, x^2 y^2, y^2 z^2, z^2 x^2 */
    double threshold_terms[3];                /* of x^2, y^2, z^2, for the threshold squared */

    /* Far from any surface. */
    double tensor[PDB_TENSOR_TERMS]; /* the bonds' elastic constants, in the same order */
    double stiffness;                /* the sum of c omega R V */
    double mean_stretches[3];        /* for a unit of strain along each axis */
    double fracture_energy[3];       /* across the plane that faces along each axis */
    double family_volume;
} pdb_kind;

/* Which material is where. It is needed only while the constants are made. */
typedef struct {
    const pdb_layout *layout;
    pdbond_calibration calibration;
    pdbond_surface_correction surface_correction;
    int64_t kind_count;
    pdb_kind *kinds;
    int32_t *kind_of_slot;   /* NULL if there is one kind */
    const double *strengths; /* [kind][kind], or NULL */
} pdb_composition;

/* composition.c. The caller frees the composition even if these fail. */
pdbond_status pdb_composition_create(const pdbond_neighbors *neighbors, int64_t count,
                                     const pdbond_material *const *materials,
                                     pdb_composition *composition);
pdbond_status pdb_composition_assign(pdb_composition *composition, const double *strengths,
                                     int64_t node_count, const int32_t *node_materials);
void pdb_composition_free(pdb_composition *composition);

/* What any of the materials needs of the solid law. */
typedef struct {
    bool with_mean, expands, softens;
    bool by_energy; /* the energy criterion, in a body with a mean stretch */
} pdb_solid_needs;

pdb_solid_needs pdb_needs_of(const pdb_composition *composition);

static inline const pdb_kind *pdb_kind_at(const pdb_composition *composition, int64_t slot) {
    return &composition->kinds[composition->kind_of_slot ? composition->kind_of_slot[slot] : 0];
}

/* batch.c: some bonds, with what one kind makes of them. */
typedef struct {
    int64_t count;
    double (*xi)[3];
    double *lengths;
    double *moduli;   /* c omega */
    double *critical; /* as in pdb_bond_constants */
} pdb_batch;

pdbond_status pdb_batch_create(pdb_batch *batch, int64_t capacity);
void pdb_batch_free(pdb_batch *batch);
void pdb_batch_set_links(pdb_batch *batch, const pdb_layout *layout, int64_t count,
                         const pdb_link *links);
void pdb_batch_set_offsets(pdb_batch *batch, int64_t count, const pdb_offset *offsets);
pdbond_status pdb_batch_evaluate(pdb_batch *batch, const pdb_kind *kind);

/* composition.c. Turns what the kind at `slot` makes of a bond into the bond's own constants, given
 * what the kind at `other` makes of it. */
void pdb_join(const pdb_composition *composition, int64_t slot, int64_t other, double other_modulus,
              double other_critical, double *modulus, double *critical);

/* The same at a strength of 1. */
void pdb_join_constants(double other_modulus, double other_critical, double *modulus,
                        double *critical);

/* interfaces.c */
pdbond_status pdb_warn_of_weak_joints(const pdb_composition *composition);

/* sample.c: the bonds that an average node far from any surface stores. */
typedef struct {
    pdb_batch bonds;
    double *volumes;    /* V_ij, without the thickness */
    double (*spans)[3]; /* how far apart the nodes are along each axis */
    double spacing[3];  /* in a cloud, the side of a cell of the mean volume */

    /* Each probe's bonds are summed in order, and those sums exactly, over all parts of a cloud. */
    bool *closes_sum;
    const pdbond_grid *shared_with;
} pdb_sample;

pdbond_status pdb_sample_create(const pdb_layout *layout, pdb_sample *sample);
void pdb_sample_free(pdb_sample *sample);

/* c omega R V of one of its bonds, without the thickness. */
static inline double pdb_sample_stiffness(const pdb_sample *sample, int64_t i) {
    return sample->bonds.moduli[i] * sample->bonds.lengths[i] * sample->volumes[i];
}

/* calibration.c */
pdbond_status pdb_measure_bulk(pdb_kind *kind, pdb_sample *sample);
pdbond_status pdb_calibrate(pdb_kind *kind, pdb_sample *sample);

/* That of the bonds alone, for which an isotropic solid has C_1111 = 3 C_1122. */
void pdb_nominal_tensor(const pdb_constants *constants, double tensor[PDB_TENSOR_TERMS]);

/* Gaussian elimination, in place. These systems need no pivoting. False if one is singular. */
typedef double pdb_matrix[PDB_TENSOR_TERMS][PDB_TENSOR_TERMS];
bool pdb_solve(int size, pdb_matrix a, double *b);

/* strength.c, for a kind that softens, after any calibration. The first derives its elastic limit
 * from its tensile strength, if that was given, and only then needs the sample. */
pdbond_status pdb_settle_softening(pdb_kind *kind, pdb_sample *sample);
pdbond_status pdb_measure_strength(const pdb_kind *kind, pdb_sample *sample, int axis,
                                   double *strength);

/* toughness.c */
typedef struct {
    double mean, least, most; /* over the axes in the crack's plane, along which it can run */
    double scatter;           /* the largest relative departure of one strip from the mean of all */
} pdb_toughness;

pdbond_status pdb_check_toughness_is_measurable(const pdb_composition *composition);

/* Of a plane that faces along `normal`, with the constants that the sample's bonds have now, and
 * the thickness, gamma and criterion of `law`. In a `joint`, only the bonds across that plane
 * break. */
pdbond_status pdb_measure_toughness(const pdbond_neighbors *neighbors, const pdb_sample *sample,
                                    const pdb_constants *law, int normal, bool joint,
                                    pdb_toughness *found);

/* Follows pdb_calibrate(), for a kind that breaks. */
pdbond_status pdb_calibrate_toughness(const pdbond_neighbors *neighbors, pdb_kind *kind,
                                      pdb_sample *sample);

/* The stretch of a bond under a unit strain along each axis, and the products of those that the
 * elastic constants sum. `span` joins the nodes: it is xi, except under centroid quadrature. */
static inline void pdb_tensor_terms(const double xi[3], const double span[3], double length,
                                    double squares[3], double terms[PDB_TENSOR_TERMS]) {
    const double inverse_square = 1 / (length * length);
    for (int axis = 0; axis < 3; axis++)
        squares[axis] = fabs(xi[axis] * span[axis]) * inverse_square;
    for (int axis = 0; axis < 3; axis++) {
        terms[axis] = squares[axis] * squares[axis];
        terms[3 + axis] = squares[axis] * squares[(axis + 1) % 3];
    }
}

/* surface.c: three numbers for each slot, all 1 where nothing is missing; NULL for no correction.
 */
pdbond_status pdb_surface_create(const pdb_composition *composition, double **surface);
double pdb_surface_factor(const pdb_composition *composition, const double *surface, int64_t slot,
                          int64_t other, const double xi[3], double length);

/* bonds.c */
pdbond_status pdb_bond_constants_create(const pdb_composition *composition,
                                        pdb_bond_constants *constants);
void pdb_bond_constants_free(pdb_bond_constants *constants);

/* A bond's entry in the table of limits, given what the kinds at its two ends make of its
 * threshold. */
double pdb_limit_of(const pdb_kind *own, const pdb_kind *other, double critical,
                    double other_critical);

/* Where a table keeps a bond's value. In a cloud it must have one for each bond. */
static inline double *pdb_table_entry(const pdb_table *table, const pdb_layout *layout,
                                      const pdb_link *link) {
    if (!link->offset)
        return &table->values[link->entry];
    const int64_t slot = PDB_MIN(link->slot, link->other), k = link->offset - layout->offsets;
    const int64_t row = table->row_of[slot / PDB_BLOCK];
    return &table->values[(row * layout->offset_count + k) * PDB_BLOCK + slot % PDB_BLOCK];
}

double pdb_bond_critical(const pdb_bond_constants *constants, const pdb_layout *layout,
                         const pdb_link *link);

/* The stretch up to which a bond is elastic: its elastic limit, or the size of its critical stretch
 * if it is brittle. */
double pdb_elastic_stretch(const pdb_bond_constants *constants, const pdb_layout *layout,
                           const pdb_link *link);

/* Keeps the summary of the thresholds true of one more. */
static inline void pdb_admit_critical(pdb_bond_constants *constants, double critical) {
    constants->least_critical = PDB_MIN(constants->least_critical, fabs(critical));
    constants->in_compression |= critical <= 0;
}

pdbond_status pdb_check_stiffness(double stiffness);

/* lattice.c and cloud.c */
pdbond_status pdb_lattice_constants(const pdb_composition *composition, const double *surface,
                                    pdb_bond_constants *constants);
pdbond_status pdb_cloud_constants(const pdb_composition *composition, const double *surface,
                                  pdb_bond_constants *constants);

/* rows.c: builds a table in which equal rows are stored once. */
typedef struct {
    pdb_table *table;
    int64_t row_size, count, capacity;
    int32_t *buckets; /* a row plus 1, or 0 */
    int64_t bucket_count;
} pdb_rows;

pdbond_status pdb_rows_add(pdb_rows *rows, const double *row, int32_t *index);

#endif

/* The softening laws of one bond, and the strength of a bar of such bonds. */
#ifndef PDB_CRITERIA_SOFTENING_H
#define PDB_CRITERIA_SOFTENING_H

#include "criteria/constants.h"

static inline pdbond_status pdb_check_softening(pdbond_softening softening) {
    return PDB_CHECK_CHOICE("softening", softening, PDBOND_SOFTENING_NONE, PDBOND_SOFTENING_LINEAR,
                            PDBOND_SOFTENING_BILINEAR);
}

static inline bool pdb_stays_brittle(pdbond_softening softening, double limit, double critical) {
    return softening == PDBOND_SOFTENING_NONE || critical <= limit;
}

/* softening.c. The force, for a unit of stiffness, of a bond that is at its largest stretch yet. */
double pdb_softened_force(pdbond_softening softening, double limit, double critical,
                          double stretch);

/* In a zigzag, the nodes of a grid move to and fro along the bar, alternating along some axes. */
enum { PDB_ZIGZAGS = 7 };

/* Bonds that a uniform strain stretches alike. */
typedef struct {
    double stiffness;     /* c omega R V: twice the energy in a unit volume, at a unit of stretch */
    double along, across; /* the stretch for a unit of strain along the bar, and across it */
    double critical;
    double zigzags[PDB_ZIGZAGS]; /* their stiffness against each, in any unit; 0 in a continuum */
} pdb_bar_bond;

typedef struct {
    pdbond_softening softening;
    double gamma;
    bool by_energy, breaks_in_compression;
    int axis_count; /* a grid is pulled along each axis in turn, and the mean is taken */
    int64_t counts[3];
    const pdb_bar_bond *bonds[3];
} pdb_bar;

/* bar.c. The peak stress. With an infinite limit it is that of the brittle material. */
double pdb_bar_strength(const pdb_bar *bar, double limit);

/* The least tangent stiffness against a zigzag before the peak, over the elastic one. Below 0 the
 * uniform strain is unstable, though a real bar goes on rising for a while. */
double pdb_bar_zigzag_stiffness(const pdb_bar *bar, double limit);

/* The elastic limit that gives this strength. If the brittle material is no stronger, it is one
 * that leaves all bonds brittle. */
double pdb_bar_limit(const pdb_bar *bar, double strength);

/* One measure of strength from the other, in a continuum. Its bonds have `count` critical
 * stretches, each with a weight in proportion to its share of the stiffness. `law` has no bonds. */
typedef struct {
    pdbond_model model;
    double shear_modulus;
    int64_t count;
    const double *weights, *critical;
} pdb_continuum;

enum { PDB_DIRECTIONS = 64 };

/* `scratch` has room for PDB_DIRECTIONS bonds for each critical stretch. */
pdbond_status pdb_convert_strength(const pdb_continuum *solid, pdb_bar law, pdb_bar_bond *scratch,
                                   double value, pdbond_property to, double *result);

#endif

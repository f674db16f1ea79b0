/* A checked deck as plain data. It points into its document, and lasts as long. */
#ifndef IO_DECK_DECK_H
#define IO_DECK_DECK_H

#include "document/document.h"
#include "expr/formula.h"
#include "mesh/mesh.h"

#include <pdbond.h>

/* In every part, a place is NULL if its key was not given. */

typedef struct deck_number {
    double value;
    const place *at;
} deck_number;

typedef struct deck_text {
    const char *value;
    const place *at;
} deck_text;

/* A component for each axis. */
typedef struct deck_vector {
    formula axes[3];
    const place *at;
} deck_vector;

typedef enum region_kind { REGION_ALL, REGION_WHERE, REGION_FACE, REGION_SET } region_kind;

typedef struct deck_region {
    region_kind kind;
    formula where;
    pdbond_face face;
    const char *set;
    const place *at;
} deck_region;

/* A lattice, unless it has a file. Paths are ready to open. */
typedef struct deck_grid {
    double min[3], max[3];
    int64_t cells[3];
    formula remove;
    const place *at, *min_at, *max_at, *cells_at;
    deck_text file;
    mesh_format format;
    deck_number scale;
    bool detect_lattice;
    int64_t set_count;
    deck_text *set_files; /* The key of each is the name of its set. */
} deck_grid;

typedef struct deck_notch {
    int64_t point_count;
    double *points;
    const place *at;
} deck_notch;

typedef struct deck_cut {
    int64_t pair_count;
    int64_t *pairs; /* NULL if an expression picks the bonds. */
    formula where;
    const place *at;
} deck_cut;

typedef struct deck_material {
    deck_text name;
    deck_region region;
    deck_number density, stiffness, toughness, alpha, beta;
    deck_number poissons_ratio, thermal_expansion, strength;
    pdbond_property stiffness_measure, toughness_measure, strength_measure;
    pdbond_softening softening;
    const place *softening_at;
    pdbond_influence influence;
    pdbond_criterion criterion;
    bool break_in_compression;
    formula strength_factor;
    deck_number weibull_modulus;
    int64_t seed;
    const place *at;
} deck_material;

typedef struct deck_interface {
    int between[2];
    double strength; /* Unless the fracture energy is given. */
    deck_number fracture_energy;
} deck_interface;

/* A load or a constraint. */
typedef struct deck_condition {
    deck_text name;
    deck_region region;
    deck_vector values;
    int held_axes;      /* 1 for x, 2 for y and 4 for z; 0 for a load. */
    pdbond_field field; /* Of a constraint. */
    pdbond_load kind;   /* Of a load on nodes. */
    bool on_surface;    /* A traction, or a pressure, which is the first of the values. */
    pdbond_surface_load surface_load;
    deck_number depth;
} deck_condition;

typedef struct deck_probe {
    deck_text name;
    deck_region region;
} deck_probe;

typedef struct deck_contact {
    deck_number radius, stiffness;
    const place *at; /* NULL without contact. */
} deck_contact;

typedef struct deck_impactor {
    deck_text name;
    pdbond_shape shape;
    double position[3], direction[3], velocity[3];
    deck_number radius, mass, stiffness;
    const place *at, *direction_at;
} deck_impactor;

typedef struct deck_statics {
    int64_t increments;
    int64_t max_iterations; /* 0 to suit the body. */
    double tolerance;
    bool gradual;
    const place *at; /* NULL if the deck has no such section. */
} deck_statics;

typedef struct deck_time {
    deck_number step, end;
    int64_t steps; /* Unless the end is given. */
} deck_time;

typedef struct deck_output {
    int64_t every, checkpoint_every; /* 0 if not given. */
    bool pictures, frames, nodes_csv, stress, vtk, vtk_bonds;
    double displacement_scale;
    pdbond_field damage;
    pdbond_face tip_toward;
    double tip_threshold;
} deck_output;

typedef struct deck {
    const item *root; /* As it was written. */
    pdbond_model model;
    int dimension;
    deck_number horizon, thickness;
    deck_grid grid;
    pdbond_quadrature quadrature;
    const place *quadrature_at;
    pdbond_calibration calibration;
    pdbond_surface_correction surface_correction;
    pdbond_kinematics kinematics;
    bool cuts_gaps;
    int64_t probe_count;
    deck_probe *probes;
    int64_t material_count, notch_count, cut_count, load_count, constraint_count, impactor_count;
    deck_material *materials;
    int64_t interface_count;
    deck_interface *interfaces;
    const place *materials_at;
    bool expands, softens; /* Whether any material does. */
    formula temperature;
    deck_notch *notches;
    deck_cut *cuts;
    deck_region no_fail;
    deck_vector initial_displacement, initial_velocity;
    deck_condition *loads, *constraints;
    deck_contact contact;
    deck_impactor *impactors;
    deck_number damping;
    deck_time time;
    deck_statics statics, preload;
    deck_output output;
} deck;

/* Names by the value of the library's enum, each list ending with NULL. */
extern const char *const model_names[], *const criterion_names[], *const influence_names[];
extern const char *const quadrature_names[], *const calibration_names[], *const correction_names[];
extern const char *const kinematics_names[], *const softening_names[];

/* The top-level keys. Checkpoint tags store their numbers, so a new one goes at the end. */
extern const char *const section_names[];

bool deck_parse(document *doc, deck *d, failure *f);
/* Reads a file into the document, applies each KEY.PATH=YAML, and parses it. The path must outlast
 * the document. */
bool deck_read(document *doc, const char *path, int override_count, const char *const *overrides,
               deck *d, failure *f);

#endif

/* A checked deck as plain data. It points into its document, and lasts as long. */
#ifndef CLI_DECK_DECK_H
#define CLI_DECK_DECK_H

#include "document/document.h"
#include "expr/formula.h"

#include <pdbond.h>

/* In every part, a place is NULL if its key was not given. */

typedef struct deck_number {
    double value;
    const place *at;
} deck_number;

/* A component for each axis. */
typedef struct deck_vector {
    formula axes[3];
    const place *at;
} deck_vector;

typedef enum region_kind { REGION_ALL, REGION_WHERE, REGION_FACE } region_kind;

typedef struct deck_region {
    region_kind kind;
    formula where;
    pdbond_face face;
    const place *at;
} deck_region;

typedef struct deck_grid {
    double min[3], max[3];
    int64_t cells[3];
    formula remove;
    const place *at, *min_at, *max_at, *cells_at;
} deck_grid;

typedef struct deck_notch {
    int64_t point_count;
    double *points;
    const place *at;
} deck_notch;

typedef struct deck_material {
    deck_number density, stiffness, toughness, alpha, beta;
    pdbond_property stiffness_measure, toughness_measure;
    pdbond_influence influence;
    pdbond_criterion criterion;
    bool break_in_compression;
    const place *at;
} deck_material;

typedef struct deck_load {
    deck_region region;
    pdbond_load kind;
    deck_vector values;
} deck_load;

typedef struct deck_time {
    deck_number step, end;
    int64_t steps; /* Unless the end is given. */
} deck_time;

typedef struct deck_output {
    int64_t every; /* 0 for never. */
    bool pictures, frames, nodes_csv;
    pdbond_field damage;
    pdbond_face tip_toward;
    double tip_threshold;
} deck_output;

typedef struct deck {
    pdbond_model model;
    int dimension;
    deck_number horizon, thickness;
    deck_grid grid;
    pdbond_quadrature quadrature;
    deck_material material;
    int64_t notch_count, load_count;
    deck_notch *notches;
    deck_region no_fail;
    deck_vector initial_displacement, initial_velocity;
    deck_load *loads;
    deck_time time;
    deck_output output;
} deck;

/* Names by the value of the library's enum, each list ending with NULL. */
extern const char *const model_names[], *const criterion_names[], *const influence_names[];

bool deck_parse(document *doc, deck *d, failure *f);

#endif

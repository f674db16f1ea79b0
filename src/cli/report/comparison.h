/* What two finished runs of one problem, one under each criterion, have in common and not. */
#ifndef CLI_REPORT_COMPARISON_H
#define CLI_REPORT_COMPARISON_H

#include "analysis/census.h"
#include "base/text.h"

enum { UNDER_STRETCH, UNDER_ENERGY, SIDES };
enum { FIRST_BREAKS = 8 };
extern const pdbond_criterion side_criteria[SIDES];

typedef struct bond_break {
    int64_t step, nodes[2];
    double time, length, stretch, middle[3];
    double ratio; /* The bond's threshold under energy over that under stretch, or NaN. */
} bond_break;

typedef struct outcome {
    readings last;
    int listed;
    bond_break first[FIRST_BREAKS];
    double mean_length;
    /* Among its broken bonds, those: */
    int64_t weaker;       /* whose threshold is lower under the energy criterion, */
    int64_t shared;       /* that the other run broke too, */
    int64_t simultaneous; /* and at the same step. */
} outcome;

typedef struct comparison {
    const simulation *runs; /* One for each side. */
    outcome outcomes[SIDES];
    bond_lengths lengths;
} comparison;

bool comparison_make(const simulation runs[SIDES], comparison *c, failure *f);
const char *side_name(int side);
/* -1, 0 or 1, as a ratio of thresholds is below 1, equal to it within rounding, or above. */
int ratio_sign(double ratio);
/* Appends one sentence on the outcome. */
void comparison_headline(const comparison *c, text *out);

#endif

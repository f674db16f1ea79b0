/* The files that set two runs side by side. */
#ifndef CLI_REPORT_REPORT_H
#define CLI_REPORT_REPORT_H

#include "report/comparison.h"
#include "writers/directory.h"

/* How the runs were asked for. */
typedef struct provenance {
    const char *deck_path;
    const char *const *overrides;
    int override_count;
} provenance;

/* Writes damage.png, energy.png and, last, report.html. The runs must have kept their trails. */
bool write_report(const directory *dir, const comparison *c, provenance from, failure *f);

#endif

/* The set-up is measured rather than modelled, so the estimate follows the library's layout. Only
 * what a run allocates later is added by formula. */
#include "analysis/footprint.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* Arrays with a number for each node and axis. */
enum { STEPPING_VECTORS = 1, STATIC_VECTORS = 10 };
/* The preconditioner, as measured: numbers for each node, and its coarsest level's factor. */
enum { STATIC_SCALARS = 8 };
static const double factor_bytes = 4e6;
/* The temperatures along an increment, those to undo it with, and the work that they do. */
enum { STATIC_THERMAL_SCALARS = 7 };
static const double picture_bytes = 7e6;

/* Linux carries getrusage()'s peak over from the parent process, so that is only the fallback. */
static double resident_bytes(const char *key) {
    double kibibytes = 0;
    char line[256];
    FILE *status = fopen("/proc/self/status", "r");
    while (status && kibibytes == 0 && fgets(line, sizeof line, status))
        if (strncmp(line, key, strlen(key)) == 0)
            kibibytes = strtod(line + strlen(key), NULL);
    if (status)
        (void)fclose(status);
    struct rusage usage;
    if (kibibytes == 0 && getrusage(RUSAGE_SELF, &usage) == 0)
        kibibytes = (double)usage.ru_maxrss;
    return 1024 * kibibytes;
}

double footprint_estimate(const simulation *s) {
    const deck_output *wanted = &s->deck->output;
    double scalar = sizeof(double) * (double)s->body->node_count;
    double vector = scalar * s->body->dimension;
    double pictures =
        wanted->pictures ? picture_bytes + scalar + (wanted->displacement_scale > 0) * vector : 0;
    double fields = wanted->stress ? 3 * (s->body->dimension - 1) * scalar : vector;
    double work = s->deck->statics.at || s->deck->preload.at
                      ? vector * STATIC_VECTORS + factor_bytes +
                            scalar * (STATIC_SCALARS + s->deck->expands * STATIC_THERMAL_SCALARS)
                      : vector * STEPPING_VECTORS;
    double later = work + fmax(pictures, wanted->nodes_csv ? fields : 0);
    return fmax(resident_bytes("VmHWM:"), resident_bytes("VmRSS:") + later);
}

/* The same body through the command, with its default output, for the memory of a whole run. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

static bool write_points(const struct workload *workload, const struct problem *problem) {
    FILE *file = fopen("nodes.csv", "w");
    if (!file)
        return false;
    struct points points = workload_points(workload, problem);
    fputs("x,y,z,volume\n", file);
    for (int64_t i = 0; i < points.count; i++) {
        const double *x = points.positions + 3 * i;
        fprintf(file, "%.17g,%.17g,%.17g,%.17g\n", x[0], x[1], x[2], points.volumes[i]);
    }
    points_free(&points);
    return !fclose(file);
}

static bool write_deck(const struct workload *workload, const struct problem *p, int64_t steps) {
    FILE *file = fopen("bench.yaml", "w");
    if (!file)
        return false;
    const double x = p->max[0], y = p->max[1], z = p->max[2], stress = p->tractions[0].value[1];
    fprintf(file, "model: 3d\nhorizon: %.17g\n", p->horizon);
    if (workload->form == FORM_CLOUD)
        fputs("grid: {file: nodes.csv}\n", file);
    else
        fprintf(file, "grid: {min: [%g, %g, %g], max: [%g, %g, %g], cells: [%d, %d, %d]}\n", -x, -y,
                -z, x, y, z, (int)p->cells[0], (int)p->cells[1], (int)p->cells[2]);
    fprintf(file,
            "material: {density: %g, youngs_modulus: %g, fracture_energy: %g, criterion: %s}\n",
            p->density, p->youngs_modulus, p->fracture_energy,
            p->criterion == PDBOND_CRITERION_ENERGY ? "energy" : "stretch");
    fprintf(file, "notches: [[[%g, 0, %g], [0, 0, %g], [0, 0, %g], [%g, 0, %g]]]\n", -x, -z, -z, z,
            -x, z);
    fprintf(file, "no_fail: abs(y) > %g\n", y - p->horizon);
    fprintf(file, "initial: {displacement: [%g * x, %g * y, %g * z]}\n", p->strain[0][0],
            p->strain[1][1], p->strain[2][2]);
    fprintf(file,
            "loads: [{face: ymax, traction: [0, abs(%g), 0]}, {face: ymin, traction: [0, -abs(%g), "
            "0]}]\n",
            stress, stress);
    fprintf(file, "time: {step: %g, steps: %lld}\n", p->time_step, (long long)steps);
    return !fclose(file);
}

/* The first value of a key in summary.json, which has one to a line. */
static double summary_value(const char *key) {
    FILE *file = fopen("out/summary.json", "r");
    double value = -1;
    for (char line[512]; file && value < 0 && fgets(line, sizeof line, file);)
        if (strstr(line, key))
            value = strtod(strchr(line, ':') + 1, NULL);
    if (file)
        fclose(file);
    return value;
}

enum outcome measure_command(const struct entry *entry, const struct problem *problem,
                             struct sample *sample) {
    const struct workload *workload = entry->workload;
    if (!getenv(entry->ranks ? "PDBOND_MPI" : "PDBOND"))
        return UNAVAILABLE;
    if ((workload->form == FORM_CLOUD && !write_points(workload, problem)) ||
        !write_deck(workload, problem, sample->steps)) {
        perror("bench: cannot write the deck");
        return FAILED;
    }
    char program[64] = "\"$PDBOND\"", line[160];
    if (entry->ranks)
        snprintf(program, sizeof program, "$MPIRUN -n %d \"$PDBOND_MPI\"", entry->ranks);
    snprintf(line, sizeof line,
             "%s run bench.yaml -o out --threads 1 --quiet >log 2>&1 || ! cat log >&2", program);
    if (system(line))
        return FAILED;
    sample->bonds = (int64_t)summary_value("\"bonds\":");
    sample->broken = (int64_t)summary_value("\"broken_bonds\":");
    sample->setup_seconds = summary_value("\"setup_seconds\":");
    sample->run_seconds = summary_value("\"step_seconds\":");
    return sample->bonds > 0 && sample->run_seconds > 0 ? MEASURED : FAILED;
}

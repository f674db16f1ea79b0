/* The same nodes, horizon and bonds under LAMMPS's pair_style peri/pmb. It has no notches, and it
 * also makes a contact pass in every step. A 2D body is one layer of nodes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "bench.h"
#include "support/plain.h"

enum { COMMAND_NOT_FOUND = 127 };

/* Type 2 is the no-fail zone, without which the loaded layers tear off and atoms are lost. */
static void write_data(FILE *file, const struct problem *problem, const struct points *points) {
    const int d = points->dimension;
    fprintf(file, "libpdbond benchmark\n\n%lld atoms\n2 atom types\n", (long long)points->count);
    for (int a = 0; a < 3; a++)
        fprintf(file, "%.17g %.17g %clo %chi\n", problem->min[a] - problem->horizon,
                problem->max[a] + problem->horizon, "xyz"[a], "xyz"[a]);
    fputs("\nAtoms # peri\n\n", file);
    for (int64_t i = 0; i < points->count; i++) {
        const double *x = points->positions + d * i;
        fprintf(file, "%lld %d %.17g %.17g %.17g %.17g %.17g\n", (long long)i + 1,
                problem->no_fail && problem->no_fail(problem, x) ? 2 : 1,
                points->volumes[i] * problem->thickness, problem->density, x[0], x[1],
                d == 3 ? x[2] : 0);
    }
}

static void write_script(FILE *file, const struct problem *problem, int64_t steps) {
    const struct plain_constants constants = plain_constants(problem);
    const double spacing = problem_spacing(problem, 0), reach = problem->horizon * (1 + 1e-9);
    fprintf(file,
            "units si\nboundary f f f\natom_style peri\natom_modify map array\n"
            "lattice sc %.17g\nneighbor %.17g bin\nread_data nodes.data\npair_style peri/pmb\n"
            "pair_coeff * * %.17g %.17g 1e30 0\npair_coeff 1 1 %.17g %.17g %.17g 0\n"
            "fix verlet all nve\ntimestep %.17g\n",
            spacing, 0.1 * spacing, constants.micromodulus, reach, constants.micromodulus, reach,
            constants.critical_stretch, problem->time_step);
    for (int t = 0; t < problem->traction_count; t++) {
        const struct traction *traction = &problem->tractions[t];
        const int axis = (int)traction->face / 2;
        const double depth = problem_spacing(problem, axis);
        const double face = traction->face % 2 ? problem->max[axis] : problem->min[axis];
        fprintf(file, "region layer%d block", t);
        for (int a = 0; a < 3; a++)
            if (a == axis)
                fprintf(file, " %.17g %.17g", face - depth, face + depth);
            else
                fputs(" INF INF", file);
        fprintf(file, " units box\ngroup face%d region layer%d\n", t, t);
        fprintf(file, "fix load%d face%d addforce %.17g %.17g %.17g\n", t, t,
                traction->value[0] / depth, traction->value[1] / depth, traction->value[2] / depth);
    }
    /* The first run finds the bonds, in the reference positions. */
    fputs("run 0 post no\n", file);
    for (int a = 0; a < 3; a++)
        fprintf(file, "variable u%c atom %.17g*%c\n", "xyz"[a], problem -> strain[a][a], "xyz"[a]);
    fprintf(file, "displace_atoms all move v_ux v_uy v_uz units box\nrun %lld post no\n",
            (long long)steps);
}

static bool write_inputs(const struct workload *workload, const struct problem *problem,
                         struct sample *sample) {
    struct points points = workload_points(workload, problem);
    FILE *data = fopen("nodes.data", "w"), *script = fopen("bench.in", "w");
    if (data && script) {
        write_data(data, problem, &points);
        write_script(script, problem, sample->steps);
    }
    points_free(&points);
    const bool data_written = data && !fclose(data), script_written = script && !fclose(script);
    return data_written && script_written;
}

/* Set-up is all that lies outside the timed loop, reading the nodes included. */
static enum outcome run(struct sample *sample) {
    static const char BONDS[] = "total # of bonds =", LOOP[] = "Loop time of";
    const double start = seconds_now();
    FILE *output = popen("OMP_NUM_THREADS=1 lmp -log none -nocite -in bench.in 2>&1", "r");
    if (!output)
        return FAILED;
    for (char line[512]; fgets(line, sizeof line, output);) {
        const char *at;
        if ((at = strstr(line, BONDS))) /* it counts each bond from both ends */
            sample->bonds = strtoll(at + strlen(BONDS), NULL, 10) / 2;
        else if ((at = strstr(line, LOOP)))
            sample->run_seconds = strtod(at + strlen(LOOP), NULL);
        else if (strstr(line, "ERROR"))
            fprintf(stderr, "bench: LAMMPS: %s", line);
    }
    const int status = pclose(output);
    sample->setup_seconds = seconds_now() - start - sample->run_seconds;
    if (WIFEXITED(status) && WEXITSTATUS(status) == COMMAND_NOT_FOUND)
        return UNAVAILABLE;
    return status == 0 && sample->bonds > 0 && sample->run_seconds > 0 ? MEASURED : FAILED;
}

enum outcome measure_lammps(const struct workload *workload, const struct problem *problem,
                            struct sample *sample) {
    if (write_inputs(workload, problem, sample))
        return run(sample);
    perror("bench: cannot write the input of LAMMPS");
    return FAILED;
}

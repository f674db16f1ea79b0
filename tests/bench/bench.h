/* The benchmark. A case is a list of entries that take turns, round after round, so that a change
 * in the machine's speed falls on all of them alike. */
#ifndef BENCH_H
#define BENCH_H

#include "support/body.h"

enum { MAX_ENTRIES = 8, MAX_ROUNDS = 99 };

enum form {
    FORM_LATTICE,
    FORM_COMPOSITE, /* with holes, two materials and surface correction */
    FORM_CLOUD      /* jittered, and in random order */
};

/* A notched glass body under tension. */
struct workload {
    int64_t cells[3]; /* none for the paper's plate */
    int64_t steps;    /* timed in each round */
    enum form form;
    bool at_rest;       /* else already strained, so that bonds break from the first steps */
    bool about_to_part; /* notched to five cells from the far end, and strained nearly to failure */
    double stress;      /* 0 for the usual one */
    bool by_energy;     /* else by stretch */
    bool shattered;     /* shaken so hard that most bonds break in the first steps */
    double alpha;       /* of the plate's influence function */
    double horizon;     /* 0 for the usual one */

    double poissons_ratio; /* 0 for the bond-based one */
    double expansion;      /* a host's task gives the temperature */
    double elastic_limit;  /* if not 0, bonds soften bilinearly from here */
};

enum engine { ENGINE_LIBRARY, ENGINE_PLAIN, ENGINE_LAMMPS, ENGINE_COMMAND, ENGINE_HOST };

/* What a host does in place of each plain step. */
enum task {
    TASK_RULE,
    TASK_WEIBULL,
    TASK_BOND_STRENGTH,
    TASK_HEAT_ONCE,
    TASK_HEAT_BY_FUNCTION,
    TASK_HEAT_BY_FIELD,
    TASK_READ_BY_ID,
    TASK_READ_BY_PAIR,
    TASK_PLAIN_LOOP
};

struct entry {
    const char *label;
    const struct workload *workload;
    enum engine engine;
    enum task task; /* of a host */
    pdbond_kernel kernel;
    pdbond_kinematics kinematics; /* a baseline without it runs its own model */
    int threads;                  /* 0 means 1 */
    int ranks;                    /* of pdbond-mpi; 0 for the serial command */
    bool stepwise;                /* one call for each step */
};

struct bench_case {
    const char *name, *title;
    struct entry entries[MAX_ENTRIES]; /* ended by one without a label */
    bool only_by_name;
};

/* One entry in one round. */
struct sample {
    int64_t bonds, steps, broken; /* undirected bonds; `broken` is -1 if unknown */
    double setup_seconds, run_seconds, peak_bytes;
    int64_t state_hash; /* only in a comparison with a baseline */
};

enum outcome { MEASURED, UNAVAILABLE, FAILED };

struct results {
    int rounds;
    double limits[MAX_ROUNDS];
    enum outcome outcomes[MAX_ENTRIES];
    struct sample samples[MAX_ENTRIES][MAX_ROUNDS];
};

/* cases.c */
extern const struct bench_case CASES[]; /* ended by one without a name */
int64_t entry_steps(const struct entry *entry);

/* bodies.c */
struct problem entry_problem(const struct entry *entry);
struct points workload_points(const struct workload *workload, const struct problem *problem);
pdbond_status workload_body(const struct workload *workload, const struct problem *problem,
                            struct points *points, struct body *body);

/* library.c. Set-up ends with the forces of step 0; one more step is left untimed, to warm the
 * caches. Destroy the body after a failure too. Steps add their time to the sample's. */
pdbond_status start_entry(const struct entry *entry, const struct problem *problem,
                          double (*now)(void), struct body *body, struct sample *sample);
pdbond_status step_entry(const struct entry *entry, int64_t steps, double (*now)(void),
                         const struct body *body, struct sample *sample);
enum outcome entry_outcome(const struct entry *entry, pdbond_status status);

/* measure.c: each sample has a process of its own, whose peak memory is the sample's. */
double seconds_now(void);
/* It leaves out the time that other programs take, but cannot show threads waiting. */
double processor_seconds(void);
enum outcome measure(const struct entry *entry, struct sample *sample);

/* lammps.c and command.c. They write into the working directory. */
enum outcome measure_lammps(const struct workload *workload, const struct problem *problem,
                            struct sample *sample);
enum outcome measure_command(const struct entry *entry, const struct problem *problem,
                             struct sample *sample);

/* host.c. It is left out against a baseline, which may lack the functions that it calls. */
__attribute__((weak)) enum outcome
measure_host(const struct entry *entry, const struct problem *problem, struct sample *sample);

/* limit.c: pairs of a square root and a division that one core does in a second. */
double measure_limit(const char **instruction_set);

/* Two builds of the shared library, and the path of this program, which must be linked to one. */
enum { BASELINE, TREE };
struct comparison {
    const char *program, *library_folders[2];
};

/* turns.c: one round of a row, in which side `first` leads; and the main function of a side. */
enum outcome take_turns(const struct comparison *comparison, const struct bench_case *bench_case,
                        int row, pdbond_kernel kernel, int first, struct sample samples[2]);
int serve_turns(void);

/* baseline.c */
void print_comparison_legend(int rounds);
bool compare_case(const struct comparison *comparison, const struct bench_case *bench_case,
                  const bool wanted[MAX_ENTRIES], int rounds);

/* report.c */
double sample_rate(const struct sample *sample);
void print_legend(int rounds);
void print_case(const struct bench_case *bench_case, const struct results *results);

#endif

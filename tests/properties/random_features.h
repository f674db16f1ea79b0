/* The features of a run, and a choice among them for each seed.
 *
 * Seeds come in rounds. Within a round, each seed favours the pairs of choices that the seeds
 * before it have missed, so that some dozens cover what chance would need hundreds for. */
#ifndef TESTS_RANDOM_FEATURES_H
#define TESTS_RANDOM_FEATURES_H

#include "random_case.h"

enum { ROUND = 50, MOST_CHOICES = 7 };

enum feature {
    MODEL,
    GRID,
    QUADRATURE,
    CALIBRATION,
    CORRECTION,
    KINEMATICS,
    POISSONS_RATIO,
    TEMPERATURE,
    SOFTENING_LAW,
    CRITERION,
    COMPRESSION,
    COMPOSITE,
    STRENGTH,
    RULE,
    CUT,
    CONTACT,
    IMPACTOR,
    LOAD,
    GRIPS,
    SOLVER,
    TIME_STEP,
    KERNEL,
    THREADS,
    PARTS,
    INTERRUPTION,
    BETWEEN_STEPS,
    FEATURE_COUNT
};

/* Choices that the library has no enum for. Choice 0 is the plainest. */
enum { LATTICE, HOLED, SHUFFLED, CLOUD };
enum { BY_FIELD = 1, BY_FUNCTION };
enum { OF_NODES = 1, OF_BONDS, NO_FAIL_ZONE };
enum { OF_CELLS = 1, OF_RADIUS };
enum { WALL = 1, BALL };
enum { BODY_FORCE = 1, TOTAL_FORCE, TRACTION, PRESSURE };
enum { DISPLACED = 1, DRIVEN };
enum { DYNAMIC, DAMPED, TOGETHER, GRADUAL, PRELOADED, HOSTED, MIXED };
enum { RESTART = 1, ROLLBACK };
enum { READS = 1, SETS_ANEW };

static const struct {
    const char *name, *choices[MOST_CHOICES + 1];
} FEATURES[FEATURE_COUNT] = {
    [MODEL] = {"model",
               {[PDBOND_MODEL_3D] = "3D",
                [PDBOND_MODEL_PLANE_STRESS] = "plane stress",
                [PDBOND_MODEL_PLANE_STRAIN] = "plane strain"}},
    [GRID] = {"grid", {"lattice", "lattice with a hole", "shuffled lattice", "cloud"}},
    [QUADRATURE] = {"quadrature", {"full", "partial", "centroid"}},
    [CALIBRATION] = {"calibration", {"continuum", "discrete", "griffith"}},
    [CORRECTION] = {"surface correction", {"none", "volume", "energy"}},
    [KINEMATICS] = {"kinematics", {"finite", "linear"}},
    [POISSONS_RATIO] = {"Poisson's ratio", {"bond-based", "any"}},
    [TEMPERATURE] = {"temperature", {"none", "field", "function"}},
    [SOFTENING_LAW] = {"softening", {"none", "linear", "bilinear"}},
    [CRITERION] = {"criterion", {"none", "stretch", "energy"}},
    [COMPRESSION] = {"breaks in compression", {"no", "yes"}},
    [COMPOSITE] = {"materials", {"one", "two"}},
    [STRENGTH] = {"strength", {"uniform", "node factors", "bond factors", "no-fail zone"}},
    [RULE] = {"host's rule", {"no", "yes"}},
    [CUT] = {"host breaks pairs", {"no", "yes"}},
    [CONTACT] = {"contact", {"none", "cells", "radius"}},
    [IMPACTOR] = {"impactor", {"none", "wall", "ball with a mass"}},
    [LOAD] = {"load", {"none", "body force", "total force", "traction", "pressure"}},
    [GRIPS] = {"grips", {"none", "displacement", "velocity"}},
    [SOLVER] = {"solver", {"dynamic", "damped", "together", "gradual", "preload", "host", "mixed"}},
    [TIME_STEP] = {"time step", {"default", "set"}},
    [KERNEL] = {"kernel", {"scalar", "automatic"}},
    [THREADS] = {"threads", {"one", "several"}},
    [PARTS] = {"parts", {"whole", "divided"}},
    [INTERRUPTION] = {"interruption", {"none", "restart", "rollback"}},
    [BETWEEN_STEPS] = {"between steps", {"nothing", "reads", "settings given anew"}},
};

/* All that the manual says is refused, in discretisation.md and materials.md. */
static const struct refusal {
    enum feature first, second;
    int first_choice, second_choice;
    const char *message;
} REFUSALS[] = {
    {GRID, QUADRATURE, CLOUD, PDBOND_QUADRATURE_PARTIAL, "must be full"},
    {GRID, QUADRATURE, CLOUD, PDBOND_QUADRATURE_CENTROID, "must be full"},
    {GRID, CALIBRATION, CLOUD, PDBOND_CALIBRATION_GRIFFITH, "lattice"},
    {SOFTENING_LAW, CALIBRATION, PDBOND_SOFTENING_LINEAR, PDBOND_CALIBRATION_GRIFFITH, "soften"},
    {SOFTENING_LAW, CALIBRATION, PDBOND_SOFTENING_BILINEAR, PDBOND_CALIBRATION_GRIFFITH, "soften"},
    {SOFTENING_LAW, CRITERION, PDBOND_SOFTENING_LINEAR, PDBOND_CRITERION_NONE, "a criterion"},
    {SOFTENING_LAW, CRITERION, PDBOND_SOFTENING_BILINEAR, PDBOND_CRITERION_NONE, "a criterion"},
};

struct features {
    int of[FEATURE_COUNT];
};

/* Whether two features have been seen together with two choices. */
struct coverage {
    bool seen[FEATURE_COUNT][MOST_CHOICES][FEATURE_COUNT][MOST_CHOICES];
};

static int choice_count(int feature) {
    int count = 0;
    while (FEATURES[feature].choices[count])
        count++;
    return count;
}

static int refusal_count(const struct features *chosen) {
    int count = 0;
    for (const struct refusal *r = REFUSALS; r < REFUSALS + COUNT(REFUSALS); r++)
        count +=
            chosen->of[r->first] == r->first_choice && chosen->of[r->second] == r->second_choice;
    return count;
}

static void cover(struct coverage *coverage, const struct features *chosen) {
    for (int a = 0; a < FEATURE_COUNT; a++)
        for (int b = 0; b < FEATURE_COUNT; b++)
            coverage->seen[a][chosen->of[a]][b][chosen->of[b]] = true;
}

/* How many new pairs a feature's choice is in; -1 if it is refused. */
static int novelty(const struct coverage *coverage, const struct features *chosen, int feature) {
    int count = 0;
    for (int other = 0; other < FEATURE_COUNT; other++)
        count += !coverage->seen[feature][chosen->of[feature]][other][chosen->of[other]];
    return refusal_count(chosen) ? -1 : count;
}

static bool is_refused(int a, int a_choice, int b, int b_choice) {
    struct features pair;
    memset(&pair, -1, sizeof pair);
    pair.of[a] = a_choice;
    pair.of[b] = b_choice;
    return refusal_count(&pair) > 0;
}

/* Finds an allowed pair that has not been seen: two features, each followed by its choice. */
static bool find_missed(const struct coverage *coverage, int missed[4]) {
    for (int a = 0; a < FEATURE_COUNT; a++)
        for (int b = 0; b < a; b++)
            for (int i = 0; FEATURES[a].choices[i]; i++)
                for (int j = 0; FEATURES[b].choices[j]; j++)
                    if (!coverage->seen[a][i][b][j] && !is_refused(a, i, b, j)) {
                        memcpy(missed, (int[]){a, i, b, j}, 4 * sizeof *missed);
                        return true;
                    }
    return false;
}

/* Draws every choice but those of a missed pair, and then changes any that would cover more. */
static struct features draw_features(const struct coverage *coverage) {
    struct features chosen;
    int missed[4];
    const bool any_missed = find_missed(coverage, missed);
    /* The fastest paths serve bodies with few features, which even odds would seldom draw. */
    const double plainness = one_of(2) ? 0.5 : 0;
    do {
        for (int f = 0; f < FEATURE_COUNT; f++)
            chosen.of[f] = uniform(0, 1) < plainness ? 0 : one_of(choice_count(f));
        for (int k = 0; any_missed && k < 4; k += 2)
            chosen.of[missed[k]] = missed[k + 1];
    } while (refusal_count(&chosen));
    for (int f = 0; f < FEATURE_COUNT; f++) {
        struct features other = chosen;
        for (other.of[f] = 0; other.of[f] < choice_count(f); other.of[f]++)
            if (novelty(coverage, &other, f) > novelty(coverage, &chosen, f))
                chosen = other;
    }
    return chosen;
}

/* Starts the random numbers of a seed, and gives its features. Seed 1 begins a round. */
static struct features features_of(uint64_t wanted) {
    struct coverage *coverage = NEW(struct coverage, 1);
    struct features chosen;
    for (seed = wanted - (wanted - 1) % ROUND;; seed++) {
        draws = 0;
        chosen = draw_features(coverage);
        if (seed == wanted)
            break;
        cover(coverage, &chosen);
    }
    free(coverage);
    return chosen;
}

static void print_features(const struct features *chosen) {
    for (int f = 0; f < FEATURE_COUNT; f++)
        print_error("%22s: %s\n", FEATURES[f].name, FEATURES[f].choices[chosen->of[f]]);
}

#endif

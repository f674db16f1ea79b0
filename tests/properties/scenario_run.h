/* Carrying out a scenario's script, with its interruption and its calls between steps. */
#ifndef TESTS_SCENARIO_RUN_H
#define TESTS_SCENARIO_RUN_H

#include "scenario_setup.h"

/* For one equilibrium, and for a whole static step, which the monitor then stops. */
enum { MOST_ITERATIONS = 600, PATIENCE = 800 };
static const double STATIC_TOLERANCE = 1e-8;

static pdbond_status cut_bonds(const struct run *run) {
    int64_t count = 0;
    for (const int64_t *pair = run->pairs; pair < run->pairs + 2 * run->bond_count; pair += 2)
        if (is_cut(run->scenario, position_of(run, pair[0]), position_of(run, pair[1])))
            memcpy(run->nodes + 2 * count++, pair, 2 * sizeof *pair);
    return pdbond_integrator_break_pairs(run->body.integrator, count, run->nodes);
}

static int give_up(void *context, int64_t step, double time) {
    (void)context, (void)step, (void)time;
    return 1;
}

static pdbond_status call(struct run *run, int index) {
    const struct action action = run->scenario->script[index];
    pdbond_integrator *it = run->body.integrator;
    int64_t *iterations = &run->outcome.iterations[index];
    double now;
    TRY(pdbond_integrator_get(it, PDBOND_QUANTITY_TIME, &now));
    const double then = now + action.steps * run->time_step;
    *iterations = 0;
    TRY(pdbond_integrator_set_monitor(it, PATIENCE, action.verb == STEP ? NULL : give_up, NULL));
    switch (action.verb) {
    case STEP:
        return pdbond_integrator_step(it, (int64_t)action.steps * run->refinement);
    case RELAX:
        return pdbond_integrator_relax(it, then, STATIC_TOLERANCE, MOST_ITERATIONS, iterations);
    case PRELOAD:
        return pdbond_integrator_preload(it, STATIC_TOLERANCE, MOST_ITERATIONS, iterations);
    case COMMIT: {
        const int64_t length =
            fill_motion(run, swell(then / run->duration), 0.4 * run->scenario->strain, 2 + index);
        return pdbond_integrator_commit(it, then, length, run->values, NULL, NULL);
    }
    case HEAT:
        temperatures(run, now, run->body.node_count, run->body.positions, run->values);
        return pdbond_integrator_set_field(it, PDBOND_FIELD_TEMPERATURE, run->body.node_count,
                                           run->values);
    default:
        return cut_bonds(run);
    }
}

/* Whether a static step has found no equilibrium. The script ends there. */
static bool has_ended(const struct run *run, int before) {
    bool ended = false;
    for (int index = 0; index < before; index++)
        ended |= run->outcome.statuses[index] != PDBOND_OK;
    return ended;
}

static bool is_undone(int64_t status) {
    return status == PDBOND_ERROR_NOT_CONVERGED || status == PDBOND_STOPPED;
}

static pdbond_status act(struct run *run, int index) {
    const pdbond_status status = has_ended(run, index) ? PDBOND_OK : call(run, index);
    run->outcome.statuses[index] = status;
    return is_undone(status) || status == PDBOND_PARTED ? PDBOND_OK : status;
}

static uint64_t digest(uint64_t key, const double *values, int count) {
    for (int k = 0; k < count; k++) {
        const double value = values[k] + 0.0; /* a checkpoint does not keep the sign of a zero */
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        key = splitmix_finalise(splitmix_finalise(key) ^ bits);
    }
    return key;
}

static pdbond_status digest_log(struct run *run, uint64_t *sum) {
    int64_t count, step, pair[2];
    TRY(pdbond_integrator_get_break_count(run->body.integrator, &count));
    for (int64_t k = 0; k < count; k++) {
        double entry[5];
        TRY(pdbond_integrator_get_breaks(run->body.integrator, k, 1, &step, entry, pair, entry + 1,
                                         entry + 2));
        entry[3] = (double)run->ids[pair[0]];
        entry[4] = (double)run->ids[pair[1]];
        *sum += run->owned[pair[0]] ? digest((uint64_t)step, entry, COUNT(entry)) : 0;
    }
    return PDBOND_OK;
}

static pdbond_status read_outcome(struct run *run) {
    pdbond_integrator *it = run->body.integrator;
    struct outcome *out = &run->outcome;
    const int d = run->body.dimension;
    memset(out->digests, 0, sizeof out->digests);
    for (int f = 0; f < FIELDS; f++) {
        const int width = f <= PDBOND_FIELD_FORCE_DENSITY ? d
                          : f == PDBOND_FIELD_STRESS      ? d * d
                                                          : 1;
        TRY(pdbond_integrator_get_field(it, (pdbond_field)f, width * run->body.node_count,
                                        run->values));
        for (int64_t i = 0; i < run->body.node_count; i++)
            if (run->owned[i])
                out->digests[f] += digest((uint64_t)run->ids[i], run->values + width * i, width);
    }
    TRY(digest_log(run, &out->digests[FIELDS]));
    TRY(pdbond_integrator_get_state_hash(it, &out->hash));
    int64_t *totals = out->totals;
    TRY(pdbond_integrator_get_totals(it, totals, totals + 1, totals + 2, totals + 3));
    for (int q = 0; q < QUANTITIES; q++)
        TRY(pdbond_integrator_get(it, (pdbond_quantity)q, &out->quantities[q]));
    for (int64_t id = 0; id < run->condition_count; id++)
        TRY(pdbond_integrator_get_condition_force(it, id, out->forces[id]));
    if (run->impactor >= 0)
        TRY(pdbond_integrator_get_impactor(it, run->impactor, out->impactor[0], out->impactor[1]));
    return PDBOND_OK;
}

/* What a host may do between steps without changing a bit. */
static pdbond_status meddle(struct run *run, struct means means) {
    const struct scenario *s = run->scenario;
    pdbond_integrator *it = run->body.integrator;
    if (choice(s, BETWEEN_STEPS) == SETS_ANEW) {
        TRY(pdbond_integrator_set_kernel(it, means.kernel));
        TRY(pdbond_integrator_set_threads(it, means.threads));
        TRY(pdbond_integrator_set_damping(it, run->damping));
        if (choice(s, CONTACT))
            TRY(pdbond_integrator_set_contact(it, s->radius, s->stiffness));
        if (choice(s, LOAD))
            TRY(pdbond_integrator_set_condition_amplitude(it, run->impactor + 1, amplitude, run));
    }
    if (choice(s, BETWEEN_STEPS) == READS) {
        TRY(read_outcome(run));
        const int64_t length = fill_motion(run, 3, s->strain, 0);
        double *trial = run->values, *result = trial + length, energy;
        TRY(pdbond_integrator_apply_tangent(it, length, NULL, trial, result));
        TRY(pdbond_integrator_get_bond_field_range(it, PDBOND_BOND_FIELD_ENERGY, 0, run->bond_count,
                                                   result));
        TRY(pdbond_integrator_evaluate(it, length, trial, result, &energy));
    }
    return PDBOND_OK;
}

/* The actions from one index to before another, between a checkpoint's reading and writing. */
struct leg {
    const struct scenario *scenario;
    struct means means;
    int from, to;
    const char *resume, *checkpoint; /* either may be NULL */
    struct outcome before, outcomes[MAX_RANKS];
    char errors[MAX_RANKS][600];
};

static pdbond_status run_leg(const struct leg *leg, struct run *run, struct rank *rank) {
    const struct scenario *s = leg->scenario;
    TRY(start_run(run, s, rank, leg->means, 1));
    pdbond_integrator *it = run->body.integrator;
    run->outcome = leg->before;
    if (leg->resume)
        TRY(pdbond_integrator_read_checkpoint(it, 0, leg->resume));
    for (int index = leg->from; index < leg->to; index++) {
        if (index == s->interrupted && choice(s, INTERRUPTION) == ROLLBACK) {
            TRY(pdbond_integrator_save(it));
            for (int ahead = index; ahead < index + 3 && ahead < leg->to; ahead++)
                TRY(act(run, ahead));
            TRY(cut_bonds(run));
            TRY(pdbond_integrator_roll_back(it));
        }
        TRY(meddle(run, s->means[index % 2]));
        TRY(act(run, index));
    }
    return leg->checkpoint ? pdbond_integrator_write_checkpoint(it, 0, leg->checkpoint)
                           : read_outcome(run);
}

static void run_leg_on_rank(struct rank *rank, int index, void *context) {
    struct leg *leg = context;
    struct run run;
    if (run_leg(leg, &run, rank)) {
        snprintf(leg->errors[index], sizeof leg->errors[index], "%s", pdbond_last_error());
        abandon(rank);
    }
    leg->outcomes[index] = run.outcome;
    end_run(&run);
}

#endif

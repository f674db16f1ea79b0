/* Features that are right alone go wrong in pairs. Each seed draws a choice for every feature. */
#include <unistd.h>

#include "scenario_watch.h"

static const struct means SERIAL = {PDBOND_KERNEL_SCALAR, 1, 0}, FAST = {PDBOND_KERNEL_AUTO, 1, 0};

static struct scenario scenario;
static const char *stage;

/* How far the ledger has drifted, and the most that its terms have come to. */
struct audit {
    double balance, drift, size;
};

/* Call it at the start, and after each action. A host's step is not booked, nor is the overlap that
 * a cut bond leaves between cooled nodes. A time step is booked only nearly, and so are a cut that
 * starts a contact and a jump in temperature that takes softened bonds through their kink. */
static void audit(struct audit *ledger, const struct body *body, enum verb verb) {
    const double before = ledger->balance;
    double size = 0;
    for (int q = PDBOND_QUANTITY_KINETIC_ENERGY; q <= PDBOND_QUANTITY_EXTERNAL_WORK; q++)
        size += fabs(read_quantity(body, (pdbond_quantity)q));
    ledger->size = fmax(ledger->size, size);
    ledger->balance = read_balance(body);
    const bool starts_contact = verb == BREAK && choice(&scenario, CONTACT);
    if (verb == COMMIT || (starts_contact && choice(&scenario, TEMPERATURE)))
        return;
    if (verb == STEP || starts_contact || (verb == HEAT && choice(&scenario, SOFTENING_LAW)))
        ledger->drift += fabs(ledger->balance - before);
    else
        assert_within(ledger->balance, before, 1e-9 * ledger->size);
}

static struct audit audit_with_shorter_steps(int refinement) {
    struct run run;
    struct audit ledger = {0};
    assert_ok(start_run(&run, &scenario, NULL, FAST, refinement));
    audit(&ledger, &run.body, COMMIT);
    for (int index = 0; index < scenario.action_count; index++) {
        assert_ok(act(&run, index));
        if (!has_ended(&run, index + 1))
            audit(&ledger, &run.body, scenario.script[index].verb);
    }
    end_run(&run);
    return ledger;
}

/* Any greater drift must be the time step's doing, and go with it. */
static void assert_ledger_closes(struct audit ledger) {
    if (choice(&scenario, CONTACT) && choice(&scenario, COMPRESSION) &&
        choice(&scenario, TEMPERATURE))
        return; /* crushing a cooled body adds energy, as contact.md says */
    const double most = 2e-3;
    for (int times = 6; times < 1000 && ledger.drift > most * ledger.size; times *= 6)
        ledger = audit_with_shorter_steps(times);
    assert_within(ledger.drift / ledger.size, 0, most);
}

/* A static step may rightly leave the symmetry, where a body softens or is free to turn. */
static bool may_bifurcate(enum verb verb) {
    return (verb == RELAX || verb == PRELOAD) &&
           (choice(&scenario, SOFTENING_LAW) || !choice(&scenario, GRIPS));
}

static void assert_symmetric(const struct watch *w) {
    const struct scenario *s = w->run.scenario;
    const double *u = w->plain->displacement;
    for (int64_t i = 0; i < w->plain->points.count; i++)
        for (int64_t j = 0; j < i; j++) {
            const double *x = position_of(&w->run, i), *y = position_of(&w->run, j);
            if (x[0] != y[0] || fabs(height(s, x) + height(s, y)) > 1e-9 ||
                (s->d == 3 && x[2] != y[2]))
                continue;
            for (int a = 0; a < s->d; a++)
                assert_within(u[s->d * i + a], (a == 1 ? -1 : 1) * u[s->d * j + a],
                              1e-4 * s->strain);
        }
}

static struct outcome watched_outcome(struct audit *ledger) {
    struct watch w = {0};
    assert_ok(start_run(&w.run, &scenario, NULL, SERIAL, 1));
    make_plain(&w);
    audit(ledger, &w.run.body, COMMIT);
    bool symmetric = scenario.symmetric;
    for (int index = 0; index < scenario.action_count; index++) {
        watch_action(&w, index);
        if (has_ended(&w.run, index + 1))
            break;
        audit(ledger, &w.run.body, scenario.script[index].verb);
        symmetric &= !may_bifurcate(scenario.script[index].verb);
        if (symmetric)
            assert_symmetric(&w);
    }
    assert_ok(read_outcome(&w.run));
    const struct outcome outcome = w.run.outcome;
    end_watch(&w);
    return outcome;
}

static void perform(struct leg *leg) {
    run_ranks(leg->means.parts, run_leg_on_rank, leg);
    for (int r = 0; r < MAX_RANKS; r++)
        if (leg->errors[r][0])
            print_error("part %d: %s\n", r, leg->errors[r]);
    for (int r = 0; r < MAX_RANKS; r++)
        assert_string_equal(leg->errors[r], "");
}

static void assert_same_outcome(const struct outcome *actual, const struct outcome *expected) {
    for (int index = 0; index < MOST_ACTIONS; index++) {
        assert_int_equal(actual->statuses[index], expected->statuses[index]);
        assert_int_equal(actual->iterations[index], expected->iterations[index]);
    }
    assert_int_equal(actual->hash, expected->hash);
    for (int q = 0; q < QUANTITIES; q++)
        if (actual->quantities[q] != expected->quantities[q])
            fail_msg("quantity %d is %a, not %a", q, actual->quantities[q],
                     expected->quantities[q]);
    assert_memory_equal(actual, expected, sizeof *actual);
}

/* With the scenario's kernel, threads, parts, interruption and calls between steps. */
static void assert_means_change_no_bit(const struct outcome *expected) {
    struct leg leg = {&scenario, scenario.means[1], .to = scenario.action_count};
    char path[] = "/tmp/pdbond-combination-XXXXXX";
    if (choice(&scenario, INTERRUPTION) == RESTART) {
        assert_int_equal(close(mkstemp(path)), 0);
        struct leg first = {&scenario, scenario.means[0], .to = scenario.interrupted};
        first.checkpoint = leg.resume = path;
        perform(&first);
        leg.from = first.to;
        leg.before = first.outcomes[0];
    }
    perform(&leg);
    if (leg.resume)
        assert_int_equal(unlink(path), 0);
    uint64_t digests[FIELDS + 1] = {0};
    for (int k = 0; k < MAX_RANKS * COUNT(digests); k++)
        digests[k % COUNT(digests)] += leg.outcomes[k / COUNT(digests)].digests[k % COUNT(digests)];
    for (int r = 0; r == 0 || r < leg.means.parts; r++) {
        memcpy(leg.outcomes[r].digests, digests, sizeof digests);
        assert_same_outcome(&leg.outcomes[r], expected);
    }
}

TEST(every_combination_holds) {
    const uint64_t first = from_environment("PDBOND_SEED", 1);
    const uint64_t count = from_environment("PDBOND_SEED_COUNT", ROUND);
    uint64_t broke = 0, touched = 0, completed = 0;
    finished = false;
    for (uint64_t next = first; next - first < count; next++) {
        draw_scenario(&scenario, features_of(next));
        stage = "the plain list";
        struct audit ledger = {0};
        const struct outcome outcome = watched_outcome(&ledger);

        stage = "the same bits";
        assert_means_change_no_bit(&outcome);
        stage = "the ledger";
        assert_ledger_closes(ledger);
        points_free(&scenario.points);
        broke += outcome.totals[3] > 0 && !choice(&scenario, CUT);
        touched += outcome.quantities[PDBOND_QUANTITY_CONTACT_ENERGY] > 0;
        completed += !memcmp(outcome.statuses, (int64_t[MOST_ACTIONS]){0}, sizeof outcome.statuses);
    }
    finished = true;
    /* The draws must be real tests: bonds break unaided, things touch, and few scripts end early.
     */
    assert_true(count < ROUND || (5 * broke > count && 3 * touched > count));
    assert_true(count < ROUND || 5 * completed > 4 * count);
}

TEST(the_default_seeds_cover_every_pair_that_is_allowed) {
    static struct coverage coverage;
    for (uint64_t next = 1; next <= ROUND; next++) {
        const struct features chosen = features_of(next);
        cover(&coverage, &chosen);
    }
    int missed[4];
    if (find_missed(&coverage, missed))
        fail_msg("no seed has %s: %s with %s: %s", FEATURES[missed[0]].name,
                 FEATURES[missed[0]].choices[missed[1]], FEATURES[missed[2]].name,
                 FEATURES[missed[2]].choices[missed[3]]);
}

TEST(the_other_pairs_are_refused_with_their_reason) {
    uint64_t next = 1;
    stage = "a refusal";
    finished = false;
    for (const struct refusal *r = REFUSALS; r < REFUSALS + COUNT(REFUSALS); r++) {
        struct features chosen;
        do {
            chosen = features_of(next++);
            chosen.of[r->first] = r->first_choice;
            chosen.of[r->second] = r->second_choice;
        } while (refusal_count(&chosen) > 1);
        draw_scenario(&scenario, chosen);
        struct run run;
        assert_refused(start_run(&run, &scenario, NULL, SERIAL, 1), r->message);
        end_run(&run);
        points_free(&scenario.points);
    }
    finished = true;
}

static int report_draw(void **state) {
    if (!finished) {
        print_error("This failed the check of %s:\n", stage);
        print_features(&scenario.features);
    }
    return report_seed(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_default_seeds_cover_every_pair_that_is_allowed),
        cmocka_unit_test_teardown(the_other_pairs_are_refused_with_their_reason, report_draw),
        cmocka_unit_test_teardown(every_combination_holds, report_draw),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

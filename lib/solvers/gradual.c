/* Gradual breaking: follow the path to where the next bond reaches its threshold, break that one,
 * and find the equilibrium again. Where increments end then makes no difference. */
#include "solvers/increment.h"

/* Bonds that are this near the worst, relatively, break with it, so that symmetry holds. */
static const double LEVEL = 1e-3;

/* The residual between breaks, as a share of the forces that the last break left unbalanced. The
 * last bonds of a ligament leave far more than the loads, which must not be lost in it. */
static const double ACCURACY = 3e-4, MOST_RESIDUAL = 1e-2;

/* No place on the path is looked for more closely than this; the body snaps there. */
static const double NARROWEST = 1e-9;

/* What is known of the marked bonds, which are due to break at the present equilibrium. */
typedef struct {
    pdb_forces *forces;
    const pdb_sweep *anchor; /* NULL unless the load has just risen from there */
    double worst;            /* the largest ratio; 0 if none is marked */
    double share;            /* of the way from the anchor, at which the first would be just due */
    double growth;           /* the most that a ratio has grown on that way */
} verdict;

static bool is_ours(const pdb_forces *forces, const pdb_link *link) {
    return pdb_owns(forces->state->layout, link->slot) &&
           pdb_bit(forces->state->intact, link->entry);
}

static void weigh(void *context, const pdb_link *link) {
    verdict *all = context;
    if (!is_ours(all->forces, link))
        return;
    const double ratio = pdb_failure_ratio(all->forces, &all->forces->sweep, link);
    all->worst = fmax(all->worst, fmax(ratio, DBL_MIN));
    if (!all->anchor)
        return;
    const double growth = ratio - pdb_failure_ratio(all->forces, all->anchor, link);
    all->growth = fmax(all->growth, fabs(growth));
    if (growth > 0)
        all->share = fmin(all->share, 1 - (ratio - (1 + LEVEL)) / growth);
}

/* The rule gets the time at which the path is. */
static pdbond_status ask_rule(const pdb_path *path) {
    pdb_history *history = &path->system->state->history;
    history->time = pdb_path_time(path);
    const pdbond_status status = pdb_ask_rule(path->system->forces);
    history->time = path->end_time;
    return status;
}

static pdbond_status judge(const pdb_increment *increment, const pdb_sweep *anchor,
                           verdict *found) {
    pdb_forces *forces = increment->newton.system->forces;
    const pdbond_grid *grid = forces->state->layout->grid;
    pdb_discard_breaks(forces);
    (void)pdb_run_pass(forces, PDB_PASS_BREAK, increment->newton.product);
    if (forces->rule.function)
        PDB_TRY(ask_rule(&increment->newton.path));
    *found = (verdict){.forces = forces, .anchor = anchor, .share = 1};
    pdb_visit_marked(forces, weigh, found);
    double largest[3] = {found->worst, -found->share, found->growth};
    pdb_whole_maxima(grid, 3, largest);
    *found = (verdict){forces, anchor, largest[0], -largest[1], largest[2]};
    return pdb_check_link(grid);
}

/* Judges an equilibrium that will not be taken back. */
static pdbond_status settle(pdb_increment *increment, verdict *found) {
    PDB_TRY(pdb_keep_softening(&increment->newton));
    return judge(increment, NULL, found);
}

static bool overshoots(const verdict *found) {
    return found->worst > 0 && found->growth > LEVEL * found->worst &&
           (found->forces->rule.function || found->worst > 1 + 1.5 * LEVEL);
}

static void spare_if_below(void *context, const pdb_link *link) {
    const verdict *all = context;
    if (pdb_failure_ratio(all->forces, &all->forces->sweep, link) < all->worst * (1 - LEVEL))
        pdb_clear_bit(all->forces->sweep.breaking, link->entry);
}

/* The log gets the time at which the path is. */
static pdbond_status break_worst(const pdb_increment *increment, verdict *found) {
    pdb_history *history = &found->forces->state->history;
    pdb_visit_marked(found->forces, spare_if_below, found);
    history->time = pdb_path_time(&increment->newton.path);
    const pdbond_status status = pdb_commit_breaks(found->forces, NULL, NULL);
    history->time = increment->newton.path.end_time;
    return status;
}

typedef struct {
    pdb_increment *increment;
    double target; /* for the residual; 0 for the caller's until a bond has broken */
    double beyond; /* a fraction at which bonds are known to be overdue, or 1 */
} course;

/* Takes a step along the path, and comes back to where the first bond is due, if any is. */
static pdbond_status load(course *along, verdict *found) {
    pdb_increment *increment = along->increment;
    pdb_newton *newton = &increment->newton;
    pdb_path *path = &newton->path;
    const double start = path->fraction;
    PDB_TRY(pdb_drop_anchor(increment));
    PDB_TRY(pdb_follow_path(increment, along->beyond, along->target));
    if (path->fraction == along->beyond)
        along->beyond = 1;
    if (increment->snapped)
        return settle(increment, found);
    PDB_TRY(judge(increment, &increment->at_anchor, found));
    while (overshoots(found) && path->fraction - start > NARROWEST) {
        const double share =
            found->forces->rule.function ? 0.5 : fmin(fmax(found->share, 1e-6), 1 - LEVEL / 4);
        along->beyond = path->fraction;
        pdb_combine(newton->system, 1 - share, increment->anchor, share,
                    newton->system->state->motion.u);
        pdb_path_go(path, fmax(start + share * (path->fraction - start), start + NARROWEST / 2));
        PDB_TRY(pdb_newton_evaluate(newton));
        PDB_TRY(pdb_equilibrate(newton, along->target));
        PDB_TRY(judge(increment, &increment->at_anchor, found));
    }
    return pdb_softens(newton->system->state->body) ? settle(increment, found) : PDBOND_OK;
}

/* Breaks bonds at one load until none is due. */
static pdbond_status crack(course *along, verdict *found) {
    pdb_increment *increment = along->increment;
    pdb_newton *newton = &increment->newton;
    pdb_accept_equilibrium(increment);
    PDB_TRY(pdb_book_loading(increment));
    PDB_TRY(pdb_drop_anchor(increment));
    increment->newton.cracking = true;
    while (found->worst > 0) {
        PDB_TRY(break_worst(increment, found));
        PDB_TRY(pdb_newton_evaluate(newton));
        along->target = fmax(fmin(ACCURACY * newton->residual, MOST_RESIDUAL * newton->force),
                             fmin(newton->tolerance, 1e-8) * newton->force);
        PDB_TRY(pdb_equilibrate(newton, along->target));
        PDB_TRY(settle(increment, found));
    }
    along->beyond = 1;
    return pdb_book_cracking(increment);
}

pdbond_status pdb_break_gradually(pdb_increment *increment) {
    pdb_newton *newton = &increment->newton;
    course along = {increment, .beyond = 1};
    if (increment->squeeze > 0) /* then the equilibria on the way are none that the body meets */
        PDB_TRY(pdb_go_to_end(increment));
    for (;;) {
        verdict found;
        const bool at_end = newton->path.fraction == 1;
        if (at_end) {
            PDB_TRY(pdb_equilibrate(newton, 0));
            PDB_TRY(settle(increment, &found));
        } else {
            PDB_TRY(load(&along, &found));
        }
        if (found.worst > 0)
            PDB_TRY(crack(&along, &found));
        else if (at_end)
            break;
    }
    pdb_discard_breaks(newton->system->forces);
    pdb_accept_equilibrium(increment);
    return pdb_book_loading(increment);
}

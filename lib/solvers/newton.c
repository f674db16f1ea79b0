/* Newton's method, with a line search along each step. */
#include "solvers/newton.h"

/* A linear solve reduces the residual by a factor between these, as nonlinearity makes useful. */
static const double TIGHTEST = 1e-5, LOOSEST = 0.1;

/* A prediction needs no solve if it leaves this share of the new forces. */
static const double PROPORTIONAL = 1e-3;

/* The residual that will do on the way to the equilibrium that was asked for. */
static const double ON_THE_WAY = 1e-4;

/* The most that a free piece turns in one step, in radians. */
static const double MOST_TURN = 0.5;

/* Newton's method has stalled after this many steps that have not halved the residual. In a broken
 * body it then gives way for a while to a damped motion, as it does if the tangent misleads it. */
enum { FUTILE_STEPS = 4, MISLEADING_STEPS = 2, DAMPED_STEPS = 2000 };

/* A step along the path takes each bond straight to its end, which is wrong for one that would have
 * unloaded on the way. So it may lower no integrity by more than this. */
static const double MOST_FALL = 0.3;

/* While a crack runs at one load, softening is kept after this many Newton steps. So the solver
 * learns of pieces that come loose. */
enum { STEPS_ON_TRIAL = 10 };

pdbond_status pdb_newton_evaluate(pdb_newton *newton) {
    const pdb_system *system = newton->system;
    double reaction;
    PDB_TRY(pdb_path_forces(&newton->path, &reaction));
    newton->residual = sqrt(pdb_inner(system, system->state->motion.f, system->state->motion.f));
    /* Impactors may be all that supports a body. The energy of contact gives its norm. */
    const double contact =
        sqrt(2 * system->contact->energy * pdb_contact_stiffness(system->contact));
    newton->force =
        fmax(fmax(newton->path.fraction * fmax(newton->path.load, newton->path.thermal_load),
                  fmax(reaction, contact)),
             system->state->history.peak_force);
    return PDBOND_OK;
}

static pdbond_status give_up_as_loose(pdb_newton *newton) {
    newton->loose = true;
    return pdb_no_equilibrium(newton, "a loaded part is unsupported or has broken loose");
}

/* Puts in v the free motion that the unbalanced forces drive. Returns the norm of those that do. */
static double free_share(const pdb_newton *newton, bool translations_only) {
    const pdb_system *system = newton->system;
    const pdb_motion *motion = &system->state->motion;
    if (!newton->preconditioner.pieces.any_free)
        return 0;
    pdb_drive_free_pieces(&newton->preconditioner, translations_only, motion->f, newton->residual,
                          motion->v);
    pdb_clear_constrained(system, motion->v);
    return pdb_nodal_forces(newton, motion->v);
}

/* A straight step would stretch the bonds by half the square of its angle, which can dwarf what the
 * loads do. Along arcs, only the loads' work changes, and no search is needed. */
static pdbond_status turn(pdb_newton *newton, double multiple, double longest) {
    const pdb_system *system = newton->system;
    double *step = system->state->motion.v;
    const double most = MOST_TURN / pdb_largest_turn(&newton->preconditioner.pieces);
    const double safe = pdb_safe_multiple(newton, longest, 0, fmin(fabs(multiple), most));
    pdb_turn_free_pieces(&newton->preconditioner, copysign(safe, multiple), step);
    pdb_clear_constrained(system, step);
    pdb_take_step(newton, 1, pdb_longest(system, step));
    return pdb_newton_evaluate(newton);
}

/* Takes Newton's step along the free motion in v alone. Only stress resists it, and a piece between
 * two opposed forces is unstable if they push. If it is that nearly in line, it is put in line. */
static pdbond_status drift(pdb_newton *newton, double target, bool turns) {
    const pdb_system *system = newton->system;
    const pdb_motion *motion = &system->state->motion;
    PDB_TRY(pdb_apply_tangent(newton, motion->v));
    const double slope = pdb_inner(system, motion->f, motion->v);
    const double stiffness = -pdb_inner(system, motion->v, newton->product);
    const double longest = pdb_longest(system, motion->v),
                 size = pdb_node_size(system->state->layout);
    const bool in_line = slope * longest < -stiffness * size / 2;
    if (turns)
        return turn(newton, in_line || stiffness > 0 ? slope / stiffness : INFINITY, longest);
    if (in_line) {
        pdb_take_step(newton, slope / stiffness, longest);
        return pdb_newton_evaluate(newton);
    }
    const bool held = slope * longest < stiffness * size;
    const double length = held ? slope / stiffness : longest > 0 ? size / longest : 0;
    pdb_combine(system, 0, motion->u, length, motion->v);
    double taken;
    return pdb_line_search(newton, (pdb_step_found){length * slope, .unbounded = !held}, target,
                           &taken);
}

/* What one Newton step passes on to the next. */
typedef struct {
    double reduction;
    bool renew, misled;
} progress;

static pdbond_status improve(pdb_newton *newton, double target, progress *so_far) {
    const double before = newton->residual, enough = pdb_newton_goal(newton, target);
    const bool stale = pdb_preconditioner_is_stale(newton);
    /* Under linear kinematics no turn brings a moment into balance. */
    const bool linear = newton->system->state->body->kinematics == PDBOND_KINEMATICS_LINEAR;
    const double driving = free_share(newton, !linear);
    if (driving > enough && !pdb_has_contact(newton->system->contact)) {
        so_far->renew = stale;
        return stale ? PDBOND_OK : give_up_as_loose(newton);
    }
    so_far->renew = false;
    const double unresisted = free_share(newton, false);
    if (unresisted >= fmax(before / 2, enough)) {
        const bool turns = !linear && driving <= enough && newton->system->contact->energy == 0 &&
                           pdb_largest_turn(&newton->preconditioner.pieces) > 0;
        so_far->renew = stale || turns;
        if (turns && (stale || newton->made_at.moved > 0)) /* arcs need the present positions */
            return PDBOND_OK;
        return drift(newton, target, turns);
    }
    pdb_step_found found;
    const double reachable = so_far->reduction * before;
    const double room =
        unresisted < enough ? sqrt(enough * enough - unresisted * unresisted) : enough;
    PDB_TRY(pdb_find_step(newton, before, reachable < 10 * room ? 0.7 * room : reachable, &found));
    if (stale && found.unbounded) {
        so_far->renew = true;
        return pdb_newton_evaluate(newton);
    }
    double taken;
    PDB_TRY(pdb_line_search(newton, found, target, &taken));
    so_far->misled = found.unbounded || taken < 0.5 || (found.cut_short && !stale);
    const double gained = newton->residual / before;
    so_far->reduction = fmax(fmin(gained * gained, LOOSEST), TIGHTEST);
    so_far->renew = (found.cut_short || gained > 0.5) && pdb_preconditioner_is_stale(newton);
    return PDBOND_OK;
}

static double first_reduction(const pdb_newton *newton) {
    return pdb_has_contact(newton->system->contact) ? 1e-3 : TIGHTEST;
}

pdbond_status pdb_keep_softening(pdb_newton *newton) {
    pdb_forces *forces = newton->system->forces;
    pdb_history *history = &forces->state->history;
    if (!pdb_softens(forces->state->body))
        return PDBOND_OK;
    newton->made_at.moved += newton->system->largest_fall * forces->state->layout->horizon;
    pdb_discard_breaks(forces);
    PDB_TRY(pdb_commit_softening(forces));
    history->time = pdb_path_time(&newton->path);
    const pdbond_status status = pdb_commit_breaks(forces, NULL, NULL);
    history->time = newton->path.end_time;
    return status;
}

/* Iterates on from the count so far. */
static pdbond_status correct(pdb_newton *newton, double target, double most_fall) {
    const bool softens = pdb_softens(newton->system->state->body);
    progress so_far = {.reduction = first_reduction(newton)};
    int64_t steps = 0, misled = 0, damped_steps = DAMPED_STEPS;
    double best = INFINITY, farthest = INFINITY;
    for (int futile = 0; !(newton->residual <= pdb_newton_goal(newton, target)); futile++) {
        if (!isfinite(newton->residual))
            return pdb_no_equilibrium(newton, "the forces have overflowed");
        PDB_TRY(pdb_linearize(newton, so_far.renew));
        if (newton->residual < best / 2) {
            best = newton->residual;
            futile = 0;
        }
        if (newton->residual <= (futile < FUTILE_STEPS ? 1 : PDB_NEAR_FLOOR) * newton->floor)
            break;
        PDB_TRY(improve(newton, target, &so_far));
        newton->outrun = newton->system->largest_fall > most_fall;
        if (newton->outrun)
            break;
        if (newton->cracking && ++steps % STEPS_ON_TRIAL == 0)
            PDB_TRY(pdb_keep_softening(newton));
        misled += so_far.misled;
        const bool rubble = newton->system->state->history.broken > 0 &&
                            (softens ? futile >= 10 * FUTILE_STEPS
                                     : misled >= MISLEADING_STEPS || futile >= 2 * FUTILE_STEPS);
        if ((rubble || futile == FUTILE_STEPS) && farthest == INFINITY)
            farthest = pdb_farthest_travel(newton->system);
        if (rubble) {
            PDB_TRY(pdb_settle_rubble(newton, target, damped_steps));
            damped_steps += PDB_MIN(damped_steps, newton->spent);
        }
        if ((rubble || futile > FUTILE_STEPS) &&
            pdb_longest(newton->system, newton->system->state->motion.u) > farthest)
            return give_up_as_loose(newton);
    }
    newton->spent = 0;
    return PDBOND_OK;
}

pdbond_status pdb_equilibrate(pdb_newton *newton, double target) {
    newton->spent = 0;
    return correct(newton, target, INFINITY);
}

/* Under proportional loading, the answer to the forces in f is nearly a multiple of the present
 * displacement. Puts the best multiple in v, and tells whether it will do. */
static pdbond_status extrapolate(pdb_newton *newton, bool *will_do) {
    const pdb_system *system = newton->system;
    const pdb_motion *motion = &system->state->motion;
    *will_do = false;
    if (newton->preconditioner.pieces.any_free || pdb_has_contact(system->contact))
        return PDBOND_OK;
    pdb_combine(system, 1, motion->u, 0, motion->v);
    pdb_clear_constrained(system, motion->v);
    const double slope = pdb_inner(system, motion->f, motion->v);
    if (slope == 0)
        return PDBOND_OK;
    PDB_TRY(pdb_apply_tangent(newton, motion->v));
    const double stiffness = -pdb_inner(system, motion->v, newton->product);
    if (!(fabs(slope) < 1.5 * stiffness)) /* or what is not linear in it would be magnified */
        return PDBOND_OK;
    pdb_combine(system, 1, motion->f, slope / stiffness, newton->product);
    *will_do =
        sqrt(pdb_inner(system, newton->product, newton->product)) < PROPORTIONAL * newton->residual;
    pdb_combine(system, 0, motion->u, slope / stiffness, motion->v);
    return PDBOND_OK;
}

/* Puts in v the tangent's answer to a share of the path. */
static pdbond_status predict(pdb_newton *newton, double share, double target) {
    const pdb_system *system = newton->system;
    const pdb_motion *motion = &system->state->motion;
    pdb_combine(system, share, newton->path.imbalance, 1, motion->f);
    if (newton->path.temperatures) {
        pdb_path_thermal_forces(&newton->path, share, motion->v, newton->product);
        pdb_combine(system, 1, motion->v, 1, motion->f);
        pdb_clear_constrained(system, motion->f);
    }
    pdb_copy_vectors(system, NULL, motion->v);
    if (newton->path.moves_constraints) {
        PDB_TRY(pdb_linearize(newton, false));
        pdb_path_constrained_move(&newton->path, share, motion->v);
        PDB_TRY(pdb_apply_tangent(newton, motion->v));
        pdb_combine(system, 1, newton->product, 1, motion->f);
    }
    newton->residual = sqrt(pdb_inner(system, motion->f, motion->f));
    if (!(newton->residual > pdb_newton_goal(newton, target)))
        return PDBOND_OK;
    PDB_TRY(pdb_linearize(newton, false));
    bool will_do;
    PDB_TRY(extrapolate(newton, &will_do));
    pdb_step_found found = {0};
    if (!will_do)
        PDB_TRY(pdb_find_step(
            newton, newton->residual,
            fmax(first_reduction(newton) * newton->residual, 0.7 * pdb_newton_goal(newton, target)),
            &found));
    if (found.unbounded) /* then the constraints go ahead, and the line searches follow */
        pdb_copy_vectors(system, NULL, motion->v);
    pdb_path_constrained_move(&newton->path, share, motion->v);
    return PDBOND_OK;
}

pdbond_status pdb_newton_advance(pdb_newton *newton, double fraction, double target) {
    pdb_path *path = &newton->path;
    const double start = path->fraction, share = fraction - start;
    newton->outrun = false;
    newton->secant = true;
    PDB_TRY(predict(newton, share, target));
    newton->secant = false;
    const double longest = pdb_longest(newton->system, newton->system->state->motion.v);
    if (!isfinite(longest))
        return pdb_no_equilibrium(newton, "the displacements have overflowed");
    double safe = pdb_safe_multiple(newton, longest, share, 1);
    if (safe < 1 && ++newton->substeps > newton->most_iterations)
        return pdb_no_equilibrium(newton, "the increment moves things so far that it needs more "
                                          "safe steps than max_iterations");
    pdb_take_step(newton, safe, longest);
    pdb_path_go(path, safe < 1 ? start + safe * share : fraction);
    if (longest > 0)
        PDB_TRY(pdb_count_iteration(newton));
    PDB_TRY(pdb_newton_evaluate(newton));
    while (newton->system->largest_fall > newton->most_predicted_fall &&
           start + safe * share / 4 > start) {
        const double kept =
            fmin(fmax(0.9 * newton->most_predicted_fall / newton->system->largest_fall, 0.3), 0.7);
        PDB_TRY(pdb_count_iteration(newton));
        pdb_take_step(newton, (kept - 1) * safe, 0);
        safe *= kept;
        pdb_path_go(path, start + safe * share);
        PDB_TRY(pdb_newton_evaluate(newton));
    }
    newton->predicted_fall = newton->system->largest_fall;
    if (safe < 1 && target == 0)
        target = fmax(ON_THE_WAY, newton->tolerance) * newton->force;
    return correct(newton, target, newton->cracking ? INFINITY : MOST_FALL);
}

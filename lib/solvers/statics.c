/* The static solver: one increment, with its entries in the ledger, or no change at all. */
#include "solvers/increment.h"
#include "solvers/solver.h"

/* Breaking together draws a warning if bonds get this far past their threshold first. */
static const double NOTABLE_OVERSHOOT = 1.2;

/* So does a solve that rounding ends with this residual, if there are loads. Without them it may be
 * all that a body has, which its supports only move. */
static const double NOTABLE_RESIDUAL = 1e-3;

/* Ratios of moduli. From the first on, the stiff part's rounding errors can pass for the reactions
 * of a slender soft one. From the second on they can spoil any solve, or make it fail. */
static const double NOTABLE_CONTRAST = 1e3, EXCESSIVE_CONTRAST = 1e11;

/* The solver sums squares, and those of numbers not far below this underflow. */
static const double FAINTEST = 1e-130;

typedef struct {
    bool warned, warned_of_turning, warned_of_rounding, warned_of_underflow;
} memory;

/* Stops all but the prescribed velocities, and returns their kinetic energy. */
static double stop(pdb_system *system) {
    pdb_copy_vectors(system, NULL, system->state->motion.v);
    pdb_constraints_impose(system->conditions);
    return pdb_kinetic_energy(system->state, system->team);
}

/* There is no equilibrium to show, so the body goes back to the last one before the crack ran, with
 * the crack. So does the ledger: what bonds held while the pieces flew apart tells nothing, and the
 * crack releases only what its bonds held at that equilibrium. */
static pdbond_status keep_parted(pdb_increment *increment) {
    pdb_newton *newton = &increment->newton;
    pdb_system *system = newton->system;
    pdb_history *history = &system->state->history;
    pdb_discard_breaks(system->forces);
    pdb_copy_vectors(system, increment->anchor, system->state->motion.u);
    PDB_TRY(pdb_newton_evaluate(newton));
    pdb_static_energies cracked;
    PDB_TRY(pdb_measure_energies(increment, &cracked));
    const double lost = increment->booked.stored - cracked.stored;
    history->released = increment->booked.released + fmax(lost, 0);
    history->work += fmax(-lost, 0);
    history->origin_time = history->time = pdb_path_time(&newton->path);
    return pdb_system_evaluate(system, history->time);
}

static pdbond_status tell_of_parting(const pdb_increment *increment, pdbond_status status) {
    const pdb_newton *newton = &increment->newton;
    return PDB_FAIL(
        status,
        "the body parted at t = %g under a peak load of %.6g: a loaded piece has broken loose%s%s",
        pdb_path_time(&newton->path), increment->peak_load,
        newton->system->breaking == PDBOND_BREAKING_GRADUAL
            ? ""
            : "; the true peak lies within this increment, and gradual breaking "
              "(static.breaking: gradual) finds it",
        status == PDBOND_PARTED ? "; the last state shows the crack's path, but neither its broken "
                                  "bonds nor its fracture energy measure that crack"
                                : "");
}

static void warn_of_underflow(const pdb_newton *newton, memory *kept) {
    if (kept->warned_of_underflow || newton->force >= FAINTEST)
        return;
    const double change = pdb_path_largest_change(&newton->path);
    kept->warned_of_underflow = change > 0 && change < FAINTEST;
    if (kept->warned_of_underflow)
        pdb_warn(PDBOND_WARNING_APPROXIMATE,
                 "what acts on the body at t = %g is at most %.3g, so small that a static solve "
                 "may take it for 0 or fail; choose units that make it larger",
                 newton->path.end_time, change);
}

/* Succeeds also if the body parts and that is to be kept. */
static pdbond_status solve(pdb_increment *increment, memory *kept, const pdb_request *request) {
    pdb_newton *newton = &increment->newton;
    pdb_system *system = newton->system;
    pdb_history *history = &system->state->history;
    PDB_ALLOC(newton->direction, pdb_vector_length(system->state));
    PDB_ALLOC(newton->product, pdb_vector_length(system->state));
    PDB_TRY(pdb_system_refresh(system));
    PDB_TRY(pdb_path_create(system, &newton->path));
    PDB_TRY(pdb_measure_energies(increment, &increment->booked));
    pdb_constraints_impose(system->conditions);
    const double kinetic = pdb_kinetic_energy(system->state, system->team), driven = stop(system);
    PDB_TRY(pdb_path_lead_to(&newton->path, request->time));
    if (request->preload)
        history->origin_step = --history->step;
    newton->force = fmax(fmax(newton->path.load, newton->path.thermal_load), history->peak_force);
    warn_of_underflow(newton, kept);
    const bool gradual = system->breaking == PDBOND_BREAKING_GRADUAL;
    if (gradual || pdb_softens(system->state->body))
        increment->squeeze = pdb_path_squeeze(&newton->path);
    const pdbond_status status =
        gradual ? pdb_break_gradually(increment) : pdb_break_together(increment);
    if (newton->loose && newton->cracking) {
        increment->peak_load = pdb_path_load(&newton->path);
        PDB_TRY(system->keep_parted ? keep_parted(increment) : tell_of_parting(increment, status));
    } else {
        PDB_TRY(status);
    }
    history->work += stop(system) - driven;
    history->damped += kinetic - driven;
    return pdb_watch_state(system->watch, PDB_AFTER_EQUILIBRIUM);
}

static pdbond_status solve_or_undo(pdb_increment *increment, memory *kept,
                                   const pdb_request *request) {
    pdb_system *system = increment->newton.system;
    pdb_snapshot before = {0};
    pdbond_status status = pdb_snapshot_take(system, &before);
    if (status == PDBOND_OK) {
        status = solve(increment, kept, request);
        pdb_note_jump(system->state);
        if (status != PDBOND_OK)
            (void)pdb_snapshot_restore(system, &before);
    }
    pdb_snapshot_free(&before);
    return status;
}

static void warn_of_turning(const pdb_increment *increment, memory *kept) {
    if (kept->warned_of_turning || increment->squeeze == 0)
        return;
    kept->warned_of_turning = true;
    pdb_warn(PDBOND_WARNING_OVERSHOOT,
             "held nodes turn by about %.2g radians in the increment to t = %g, and a straight way "
             "there squeezes them by %.2g, so the damage depends on the increments; use more",
             sqrt(8 * increment->squeeze), increment->newton.path.end_time, increment->squeeze);
}

static void warn_of_overshoot(const pdb_increment *increment, memory *kept) {
    if (kept->warned || increment->squeeze > 0 || !(increment->overshoot > NOTABLE_OVERSHOOT))
        return;
    kept->warned = true;
    pdb_warn(
        PDBOND_WARNING_OVERSHOOT,
        "the increment to t = %g took bonds to %.3g times their threshold before any broke, so "
        "the damage and the peak load depend on the increments; use gradual breaking "
        "(static.breaking: gradual), or more increments",
        increment->newton.path.end_time, increment->overshoot);
}

static double contrast(const pdb_system *system) {
    return system->state->body->stiffest_modulus / system->state->body->softest_modulus;
}

static void warn_of_contrast(const pdb_system *system, memory *kept) {
    if (kept->warned_of_rounding || contrast(system) < EXCESSIVE_CONTRAST)
        return;
    kept->warned_of_rounding = true;
    pdb_warn(PDBOND_WARNING_APPROXIMATE,
             "the moduli are %.3g times apart, so rounding errors may spoil the reactions or make "
             "a static solve fail; a million times stiffer is as good as rigid",
             contrast(system));
}

static void warn_of_rounding(const pdb_increment *increment, memory *kept) {
    const pdb_newton *newton = &increment->newton;
    if (kept->warned_of_rounding || newton->loose ||
        (newton->path.load == 0 && contrast(newton->system) < NOTABLE_CONTRAST) ||
        !(newton->residual > fmax(NOTABLE_RESIDUAL, newton->tolerance) * newton->force))
        return;
    kept->warned_of_rounding = true;
    pdb_warn(PDBOND_WARNING_APPROXIMATE,
             "rounding errors ended the solve at t = %g with a residual of %.3g, so its "
             "displacements and forces may be far off; bring the moduli closer together, or the "
             "body's travel closer to its deformation",
             newton->path.end_time, newton->residual / newton->force);
}

static pdbond_status relax(pdb_system *system, void *kept, const pdb_request *request) {
    pdb_increment increment = {.newton = {.system = system,
                                          .tolerance = request->tolerance,
                                          .most_iterations = request->max_iterations,
                                          .most_predicted_fall = PDB_MOST_PREDICTED_FALL,
                                          .contact.contact = system->contact}};
    pdb_newton *newton = &increment.newton;
    const double released = system->state->history.released;
    warn_of_contrast(system, kept);
    const pdbond_status status = solve_or_undo(&increment, kept, request);
    pdb_free(increment.anchor);
    pdb_free(newton->direction);
    pdb_free(newton->product);
    pdb_path_free(&newton->path);
    pdb_contact_tangent_free(&newton->contact);
    pdb_preconditioner_free(&newton->preconditioner);
    /* False softening may also be why the solve failed, or took so long that it was stopped. */
    if (status == PDBOND_OK ? system->state->history.released != released
                            : pdb_softens(system->state->body))
        warn_of_turning(&increment, kept);
    PDB_TRY(status);
    warn_of_overshoot(&increment, kept);
    warn_of_rounding(&increment, kept);
    if (request->iterations)
        *request->iterations = newton->iterations;
    return newton->loose ? tell_of_parting(&increment, PDBOND_PARTED) : PDBOND_OK;
}

const pdb_solver pdb_static_solver = {.memory_size = sizeof(memory), .advance = relax};

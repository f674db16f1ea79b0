#include "solvers/increment.h"

#include <string.h>

/* If a step that was to lower integrities by less than this outruns its limit, the body snaps. */
static const double SNAPPING_FALL = 4e-3;

pdbond_status pdb_measure_energies(const pdb_increment *increment, pdb_static_energies *energies) {
    const pdb_system *system = increment->newton.system;
    double *density = increment->newton.product;
    energies->ratio = pdb_run_pass(system->forces, PDB_PASS_ENERGY, density);
    energies->stored =
        pdb_integrate(system->state, system->team, density) + system->contact->energy;
    energies->load_work = pdb_path_load_work(&increment->newton.path);
    energies->released = system->state->history.released;
    return pdb_check_link(system->state->layout->grid);
}

pdbond_status pdb_book_loading(pdb_increment *increment) {
    const pdb_static_energies before = increment->booked, *after = &increment->booked;
    PDB_TRY(pdb_measure_energies(increment, &increment->booked));
    increment->newton.system->state->history.work +=
        after->stored - before.stored + (after->released - before.released);
    return PDBOND_OK;
}

pdbond_status pdb_book_cracking(pdb_increment *increment) {
    pdb_history *history = &increment->newton.system->state->history;
    const pdb_static_energies before = increment->booked, *after = &increment->booked;
    PDB_TRY(pdb_measure_energies(increment, &increment->booked));
    const double work = after->load_work - before.load_work;
    history->work += work;
    history->damped += work - (after->stored - before.stored) - (after->released - before.released);
    increment->newton.cracking = false;
    return PDBOND_OK;
}

/* The same if the loads may have done more work than was measured: any deficit counts as theirs. */
static pdbond_status book_driven_cracking(pdb_increment *increment) {
    pdb_history *history = &increment->newton.system->state->history;
    const double damped = history->damped;
    PDB_TRY(pdb_book_cracking(increment));
    if (history->damped < damped) {
        history->work += damped - history->damped;
        history->damped = damped;
    }
    return PDBOND_OK;
}

/* Copies an array of slots, if there is one, and points to the copy. */
static void keep_array(const double **array, double *copy, int64_t stride) {
    if (*array)
        *array = memcpy(copy, *array, (size_t)stride * sizeof *copy);
}

pdbond_status pdb_drop_anchor(pdb_increment *increment) {
    const pdb_system *system = increment->newton.system;
    const int64_t length = pdb_vector_length(system->state), stride = system->state->motion.stride;
    pdb_sweep *kept = &increment->at_anchor;
    *kept = system->forces->sweep;
    if (!increment->anchor)
        PDB_ALLOC(increment->anchor, length + (kept->solid.in_use ? 2 * stride : 0));
    pdb_copy_vectors(system, system->state->motion.u, increment->anchor);
    kept->u = increment->anchor;
    if (kept->solid.in_use) {
        keep_array(&kept->solid.half_thermal, increment->anchor + length, stride);
        keep_array(&kept->solid.half_mean, increment->anchor + length + stride, stride);
    }
    return PDBOND_OK;
}

static pdbond_status snap(pdb_increment *increment, double fraction, double target) {
    pdb_newton *newton = &increment->newton;
    pdb_accept_equilibrium(increment);
    PDB_TRY(pdb_book_loading(increment));
    newton->cracking = true;
    PDB_TRY(pdb_newton_advance(newton, fraction, target));
    PDB_TRY(pdb_keep_softening(newton));
    return book_driven_cracking(increment); /* the grips have moved on a little */
}

pdbond_status pdb_follow_path(pdb_increment *increment, double fraction, double target) {
    pdb_newton *newton = &increment->newton;
    const double start = newton->path.fraction;
    if (pdb_softens(newton->system->state->body))
        PDB_TRY(pdb_drop_anchor(increment));
    increment->snapped = false;
    PDB_TRY(pdb_newton_advance(newton, fraction, target));
    while (newton->outrun) {
        const double tried = newton->path.fraction,
                     fall = fmin(newton->predicted_fall, newton->most_predicted_fall);
        pdb_copy_vectors(newton->system, increment->anchor, newton->system->state->motion.u);
        pdb_path_go(&newton->path, start);
        PDB_TRY(pdb_newton_evaluate(newton));
        increment->snapped = fall < SNAPPING_FALL;
        if (increment->snapped)
            return snap(increment, tried, target);
        newton->most_predicted_fall = fall / 3;
        PDB_TRY(pdb_newton_advance(newton, tried, target));
    }
    newton->most_predicted_fall = fmin(1.5 * newton->most_predicted_fall, PDB_MOST_PREDICTED_FALL);
    return PDBOND_OK;
}

void pdb_accept_equilibrium(const pdb_increment *increment) {
    increment->newton.system->state->history.peak_force = increment->newton.force;
}

pdbond_status pdb_go_to_end(pdb_increment *increment) {
    pdb_newton *newton = &increment->newton;
    double on_the_way = 0; /* an impactor can bend a body aside, pass it and let it spring back */
    while (newton->path.fraction < 1) {
        PDB_TRY(pdb_follow_path(increment, 1, 0));
        PDB_TRY(pdb_keep_softening(newton));
        if (newton->path.fraction < 1 && pdb_has_contact(newton->system->contact))
            on_the_way = fmax(
                on_the_way, pdb_run_pass(newton->system->forces, PDB_PASS_ENERGY, newton->product));
    }
    PDB_TRY(pdb_book_loading(increment));
    increment->overshoot =
        newton->system->forces->rule.function ? 0 : fmax(on_the_way, increment->booked.ratio);
    return PDBOND_OK;
}

pdbond_status pdb_break_together(pdb_increment *increment) {
    pdb_newton *newton = &increment->newton;
    const pdb_history *history = &newton->system->state->history;
    PDB_TRY(pdb_go_to_end(increment));
    for (;;) {
        const int64_t broken = history->broken;
        pdb_accept_equilibrium(increment);
        PDB_TRY(pdb_find_forces(newton->system, PDB_PASS_BREAK));
        if (history->broken == broken)
            return increment->newton.cracking ? pdb_book_cracking(increment) : PDBOND_OK;
        if (!increment->newton.cracking)
            PDB_TRY(pdb_drop_anchor(increment));
        increment->newton.cracking = true;
        PDB_TRY(pdb_newton_evaluate(newton));
        PDB_TRY(pdb_equilibrate(newton, 0));
    }
}

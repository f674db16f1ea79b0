/* Grips that turn. The path takes their nodes along chords, which squeezes them on the way: by an
 * eighth of the angle's square, half way. That shows in the spread of the held components about
 * their mean, which is then less than at either end. */
#include "solvers/path.h"

/* A squeeze matters at this share of the least critical stretch. That counts as no more than is
 * typical of a brittle solid, for a host's rule, or of the elastic limit of one that softens. */
static const double TOLERATED = 0.05, TYPICAL_STRETCH = 2e-3, TYPICAL_LIMIT = 1e-4;

/* Sums over held components. The last two are of the positions at the start, the middle and the end
 * of the path, and of their squares. */
enum { COUNT, POSITIONS, SQUARES = POSITIONS + 3, TERMS = SQUARES + 3 };

static void sum_along(const pdb_path *path, const pdb_condition *constraint, int axis,
                      double values[TERMS]) {
    const pdb_conditions *conditions = path->system->conditions;
    const pdb_state *state = path->system->state;
    pdb_sum sums[TERMS] = {0};
    for (int64_t i = 0; i < constraint->nodes.count; i++) {
        const int64_t slot = pdb_listed_slot(&constraint->nodes, i);
        const pdb_dof *dof = pdb_find_dof(conditions, slot, axis * state->motion.stride + slot);
        if (!dof || &conditions->items[dof->condition] != constraint)
            continue;
        const double *ends = path->ends[dof - conditions->dofs];
        const double moved[3] = {ends[0], (ends[0] + ends[1]) / 2, ends[1]};
        double x[3];
        pdb_slot_position(state->layout, slot, x);
        pdb_sum_add(&sums[COUNT], 1);
        for (int k = 0; k < 3; k++) {
            const double position = x[axis] - state->layout->grid->min[axis] + moved[k];
            pdb_sum_add(&sums[POSITIONS + k], position);
            pdb_sum_add(&sums[SQUARES + k], position * position);
        }
    }
    pdb_whole_sums(state->layout->grid, TERMS, sums, values);
}

static double squeeze_of(double sums[3][TERMS]) {
    double spread[3] = {0}, rounding = 0;
    for (int axis = 0; axis < 3; axis++)
        for (int k = 0; k < 3 && sums[axis][COUNT] > 0; k++) {
            const double *of = sums[axis];
            spread[k] += of[SQUARES + k] - of[POSITIONS + k] * of[POSITIONS + k] / of[COUNT];
            rounding += 8 * DBL_EPSILON * of[SQUARES + k];
        }
    const double at_ends = fmin(spread[0], spread[2]), half_way = fmax(spread[1], 0) + rounding;
    return at_ends > half_way ? 1 - sqrt(half_way / at_ends) : 0;
}

double pdb_path_squeeze(const pdb_path *path) {
    const pdb_conditions *conditions = path->system->conditions;
    const pdb_body *body = path->system->state->body;
    if (!path->moves_constraints || body->kinematics == PDBOND_KINEMATICS_LINEAR)
        return 0;
    double squeeze = 0, together[3][TERMS] = {{0}};
    for (int64_t i = 0; i < conditions->count; i++) {
        const pdb_condition *constraint = &conditions->items[i];
        double own[3][TERMS] = {{0}};
        for (int axis = 0; axis < body->layout->dimension && axis < 3; axis++) {
            if (constraint->kind != PDB_LOAD && constraint->axes >> axis & 1)
                sum_along(path, constraint, axis, own[axis]);
            for (int term = 0; term < TERMS; term++)
                together[axis][term] += own[axis][term];
        }
        squeeze = fmax(squeeze, squeeze_of(own));
    }
    squeeze = fmax(squeeze, squeeze_of(together));
    const double critical = -pdb_whole_largest(body->layout->grid, -body->constants.least_critical);
    const double typical = pdb_softens(body) ? TYPICAL_LIMIT : TYPICAL_STRETCH;
    return squeeze > TOLERATED * fmin(critical, typical) ? squeeze : 0;
}

/* Node fields. A new one is a reader and a row in the table. */
#include "parallel/exchange.h"
#include "results/results.h"

/* A reader gets an array of vectors to work in, if its row asks for one. */
typedef pdbond_status (*reader)(const pdb_forces *forces, double *scratch, double *values);

static pdbond_status export_vectors(const pdb_state *state, const double *from, double *values) {
    pdb_export(state, from, state->motion.dimension, values, state->motion.dimension);
    return PDBOND_OK;
}

static pdbond_status displacement(const pdb_forces *forces, double *scratch, double *values) {
    (void)scratch;
    return export_vectors(forces->state, forces->state->motion.u, values);
}

static pdbond_status velocity(const pdb_forces *forces, double *scratch, double *values) {
    (void)scratch;
    return export_vectors(forces->state, forces->state->motion.v, values);
}

static pdbond_status force_density(const pdb_forces *forces, double *scratch, double *values) {
    (void)pdb_run_pass(forces, PDB_PASS_FORCE, scratch);
    return export_vectors(forces->state, scratch, values);
}

static pdbond_status damage(const pdb_forces *forces, double *scratch, double *values) {
    (void)scratch;
    return pdb_get_damage(forces->state, true, values);
}

static pdbond_status new_damage(const pdb_forces *forces, double *scratch, double *values) {
    (void)scratch;
    return pdb_get_damage(forces->state, false, values);
}

static pdbond_status energy_density(const pdb_forces *forces, double *scratch, double *values) {
    (void)pdb_run_pass(forces, PDB_PASS_ENERGY, scratch);
    pdb_export(forces->state, scratch, 1, values, 1);
    return PDBOND_OK;
}

static pdbond_status stress(const pdb_forces *forces, double *scratch, double *values) {
    const pdb_state *state = forces->state;
    const int d = state->motion.dimension;
    (void)pdb_run_pass(forces, PDB_PASS_STRESS_DIAGONAL, scratch);
    for (int64_t a = 0; a < d; a++)
        pdb_export(state, scratch + a * state->motion.stride, 1, values + a * d + a, d * d);
    (void)pdb_run_pass(forces, PDB_PASS_STRESS_SHEAR, scratch);
    for (int64_t a = 0; a < (d == 2 ? 1 : 3); a++) {
        const int64_t b = (a + 1) % d;
        pdb_export(state, scratch + a * state->motion.stride, 1, values + a * d + b, d * d);
        pdb_export(state, scratch + a * state->motion.stride, 1, values + b * d + a, d * d);
    }
    return PDBOND_OK;
}

static pdbond_status extreme_stretch(const pdb_forces *forces, pdb_pass pass, double *scratch,
                                     double *values) {
    const pdb_layout *layout = forces->state->layout;
    const double sign = pass == PDB_PASS_GREATEST ? 1 : -1;
    (void)pdb_run_pass(forces, pass, scratch);
    for (int64_t slot = layout->begin; slot < layout->end; slot++)
        scratch[slot] =
            scratch[slot] == -INFINITY ? 0 : forces->law->stretch_of(sign * scratch[slot]) + 0.0;
    pdb_export(forces->state, scratch, 1, values, 1);
    return PDBOND_OK;
}

static pdbond_status least_stretch(const pdb_forces *forces, double *scratch, double *values) {
    return extreme_stretch(forces, PDB_PASS_LEAST, scratch, values);
}

static pdbond_status greatest_stretch(const pdb_forces *forces, double *scratch, double *values) {
    return extreme_stretch(forces, PDB_PASS_GREATEST, scratch, values);
}

static pdbond_status temperature(const pdb_forces *forces, double *scratch, double *values) {
    const double *known = forces->state->heat.temperature;
    pdb_export(forces->state, known ? known : scratch, 1, values, 1);
    return PDBOND_OK;
}

static const struct {
    reader read;
    int rank; /* 0 for a number, 1 for a vector, 2 for a matrix */
    bool needs_scratch;
} FIELDS[] = {[PDBOND_FIELD_DISPLACEMENT] = {displacement, 1, false},
              [PDBOND_FIELD_VELOCITY] = {velocity, 1, false},
              [PDBOND_FIELD_FORCE_DENSITY] = {force_density, 1, true},
              [PDBOND_FIELD_DAMAGE] = {damage, 0, false},
              [PDBOND_FIELD_DAMAGE_WITHOUT_NOTCHES] = {new_damage, 0, false},
              [PDBOND_FIELD_ENERGY_DENSITY] = {energy_density, 0, true},
              [PDBOND_FIELD_STRESS] = {stress, 2, true},
              [PDBOND_FIELD_LEAST_STRETCH] = {least_stretch, 0, true},
              [PDBOND_FIELD_GREATEST_STRETCH] = {greatest_stretch, 0, true},
              [PDBOND_FIELD_TEMPERATURE] = {temperature, 0, true}};

pdbond_status pdb_field_width(pdbond_field field, int dimension, int *width) {
    PDB_TRY(pdb_check_between("field", (int)field, 0, PDB_COUNT(FIELDS) - 1));
    *width = 1;
    for (int i = 0; i < FIELDS[field].rank; i++)
        *width *= dimension;
    return PDBOND_OK;
}

/* A rule that fails goes on to tell the other parts, which must not be left waiting for this one
 * in an exchange. The caller frees the array even if this fails. */
static pdbond_status allocate(const pdb_state *state, bool for_rule, int64_t count,
                              double **array) {
    *array = PDB_NEW(double, count);
    const pdbond_status status = *array ? PDBOND_OK : PDBOND_ERROR_MEMORY;
    return for_rule ? pdb_agree(state->layout->grid, status) : status;
}

pdbond_status pdb_get_field(const pdb_forces *forces, pdbond_field field, double *values) {
    PDB_ASSERT(FIELDS[field].read);
    double *scratch = NULL;
    pdbond_status status = PDBOND_OK;
    if (FIELDS[field].needs_scratch)
        status = allocate(forces->state, forces->rule.asking, pdb_vector_length(forces->state),
                          &scratch);
    if (status == PDBOND_OK)
        status = FIELDS[field].read(forces, scratch, values);
    pdb_free(scratch);
    PDB_TRY(forces->rule.asking ? pdb_agree(forces->state->layout->grid, status) : status);
    return pdb_check_link(forces->state->layout->grid);
}

pdbond_status pdb_fill_ghosts(const pdb_state *state, int width, double *values) {
    const pdb_layout *layout = state->layout;
    if (!layout->grid->part)
        return PDBOND_OK;
    const int64_t stride = state->motion.stride;
    double *columns;
    const pdbond_status status = allocate(state, true, width * stride, &columns);
    if (!columns || status != PDBOND_OK) {
        pdb_free(columns);
        return status;
    }
    for (int64_t node = 0; node < layout->grid->node_count; node++)
        for (int i = 0; i < width; i++)
            columns[i * stride + layout->slot_of_node[node]] = values[node * width + i];
    pdb_exchange(layout->grid, columns, width, stride);
    pdb_export(state, columns, width, values, width);
    pdb_free(columns);
    return pdb_check_link(layout->grid);
}

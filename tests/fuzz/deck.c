/* Checks the input as a deck, and evaluates its vectors. No file is opened.
 * Each line "#set KEY=YAML" is a comment to YAML, and is applied as --set.
 * An input that starts with '=' is also tried as one expression. */
#include "deck/deck.h"
#include "expr/evaluator.h"
#include "outcome.h"

#include <math.h>
#include <string.h>

static bool apply_overrides(document *doc, const char *yaml, failure *f) {
    static const char mark[] = "#set ";
    for (const char *c = yaml; (c = strstr(c, mark));) {
        c += strlen(mark);
        const char *assignment = arena_string(&doc->memory, c, strcspn(c, "\n"), f);
        if (!assignment || !document_override(doc, assignment, f))
            return false;
    }
    return true;
}

/* A checked formula always compiles, though it need not be finite at this point. */
static double value_of(const formula *source, int dimension) {
    static const double position[] = {0.31830989, -0.70710678, 1.12837917};
    evaluator *e = NULL;
    failure f = {0};
    double value = 0;
    if (!source->text)
        return source->constant;
    EXPECT(evaluator_create(source, dimension, &e, &f));
    bool ok = evaluate(e, position, 0.43429448, &value, &f);
    expect_outcome(ok, &f);
    EXPECT(ok == !!isfinite(value));
    evaluator_destroy(e);
    return value;
}

static void try_vector(const deck_vector *vector, int dimension, arena *memory) {
    for (int axis = 0; axis < dimension; axis++) {
        formula pattern, amplitude;
        bool separable = false;
        failure f = {0};
        const formula *whole = &vector->axes[axis];
        EXPECT(formula_separate(whole, memory, &pattern, &amplitude, &separable, &f));
        if (!separable || !(whole->uses & USES_SPACE) || !(whole->uses & USES_TIME))
            continue;
        double wanted = value_of(whole, dimension);
        double space = value_of(&pattern, dimension), time = value_of(&amplitude, dimension);
        if (isnormal(wanted) && isnormal(space) && isnormal(time) && fabs(log(fabs(wanted))) < 50)
            EXPECT(fabs(space * time - wanted) <= 1e-6 * fabs(wanted));
    }
}

/* The deck leaves the box to the library, so a bad one must not get past the two together. */
static void try_box(const deck *d) {
    const deck_grid *box = &d->grid;
    pdbond_grid *grid = NULL;
    const pdbond_status status =
        pdbond_grid_create_lattice(d->dimension, box->min, box->max, box->cells, NULL, NULL, &grid);
    for (int axis = 0; axis < d->dimension; axis++)
        EXPECT(box->cells[axis] > 0 && (status != PDBOND_OK || box->min[axis] < box->max[axis]));
    pdbond_grid_destroy(grid);
}

static void expect_sound(const deck *d, arena *memory) {
    EXPECT(d->horizon.value > 0 && isfinite(d->horizon.value) && d->material_count > 0);
    if (!d->grid.file.at)
        try_box(d);
    for (int64_t i = 0; i < d->material_count; i++)
        EXPECT(d->materials[i].density.value > 0 && d->materials[i].stiffness.value > 0);
    for (int64_t i = 0; i < d->load_count; i++)
        try_vector(&d->loads[i].values, d->dimension, memory);
    for (int64_t i = 0; i < d->constraint_count; i++)
        try_vector(&d->constraints[i].values, d->dimension, memory);
}

static void try_expression(const char *source, arena *memory) {
    deck_vector vector = {0};
    failure f = {0};
    bool ok = formula_parse(source, NULL, USES_SPACE | USES_TIME, vector.axes, &f);
    expect_outcome(ok, &f);
    if (ok)
        try_vector(&vector, 3, memory);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    document doc = {0};
    deck d;
    failure f = {0};
    const char *yaml = arena_string(&doc.memory, (const char *)data, size, &f);
    EXPECT(yaml);
    if (*yaml == '=')
        try_expression(yaml + 1, &doc.memory);
    bool ok = document_read_text(&doc, "deck.yaml", yaml, size, &f) &&
              apply_overrides(&doc, yaml, &f) && deck_parse(&doc, &d, &f);
    expect_outcome(ok, &f);
    if (ok)
        expect_sound(&d, &doc.memory);
    document_release(&doc);
    return 0;
}

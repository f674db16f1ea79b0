#include "mesh/totals.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

/* The word may have a colon after it, and more before it, as in "Grand Total". */
static bool is_label(const char *field) {
    static const char *const words[] = {"total", "totals", "subtotal", "sum",    "average",
                                        "avg",   "mean",   "summe",    "gesamt", "ergebnis",
                                        "somme", "totale", "totaal",   "suma",   NULL};
    size_t end = strlen(field);
    end -= end > 0 && field[end - 1] == ':';
    if (end == 0 || !isalpha((unsigned char)field[end - 1]))
        return false;
    size_t start = end;
    while (start > 0 && field[start - 1] != ' ')
        start--;
    for (const char *const *word = words; *word; word++)
        if (strlen(*word) == end - start && strncasecmp(field + start, *word, end - start) == 0)
            return true;
    return false;
}

bool totals_check_label(scanner *s, const columns *layout) {
    for (int64_t i = 0; i < s->fields.count; i++)
        if (i != layout->of[COLUMN_SET] && is_label(s->fields.items[i]))
            return fail_line(s,
                             "'%.60s' marks a row of totals or averages, which is no point; "
                             "delete the row, or that word if it is a point",
                             s->fields.items[i]);
    return true;
}

static void add_to(row_sums *sums, const row_sums *more) {
    sums->count += more->count;
    sums->volume += more->volume;
    for (int axis = 0; axis < 3; axis++) {
        sums->position[axis] += more->position[axis];
        sums->distance[axis] += more->distance[axis];
    }
}

/* The volume alone proves nothing, since a coarse cell may follow the fine ones that would fill
 * it. The position must be the others' sum or mean too, to the digits that a spreadsheet shows. */
static bool adds_up(const row_sums *row, const row_sums *others) {
    const double tolerance = 1e-3;
    if (others->count < 3 || fabs(row->volume - others->volume) > tolerance * others->volume)
        return false;
    bool is_sum = true, is_mean = true;
    for (int axis = 0; axis < 3; axis++) {
        double sum = others->position[axis], slack = tolerance * others->distance[axis];
        is_sum &= fabs(row->position[axis] - sum) <= slack;
        is_mean &= fabs(row->position[axis] * (double)others->count - sum) <= slack;
    }
    return is_sum || is_mean;
}

static bool fail_total(failure *f, const place *at, const char *where) {
    return fail_input(f, at,
                      "this row holds the totals of the rows %s it, and is no point; delete it, or "
                      "if it is a point move it among the others",
                      where);
}

bool totals_check_row(totals *t, scanner *s, const double position[3], double volume) {
    row_sums row = {.count = 1, .volume = volume}, above = t->first;
    for (int axis = 0; axis < 3; axis++) {
        row.position[axis] = position[axis];
        row.distance[axis] = fabs(position[axis]);
    }
    add_to(&above, &t->later);
    if (above.count == 0)
        t->first_at = scanner_place(s);
    add_to(above.count == 0 ? &t->first : &t->later, &row);
    return !adds_up(&row, &above) || fail_total(s->f, &scanner_place(s), "above");
}

bool totals_check_first(const totals *t, failure *f) {
    return !adds_up(&t->first, &t->later) || fail_total(f, &t->first_at, "below");
}

/* A long strip between rigid grips, with a crack along half of its middle. The energy release rate
 * G is the energy of a unit length far ahead of the tip. Under linear kinematics it goes with the
 * square of the opening, so one solution tells which bond breaks next, and at what G. That bond is
 * taken out, and so on. The toughness is the largest such G.
 *
 * Three things keep the problem small:
 * - Only the upper half is solved; the lower is its mirror image.
 * - In 3D the front is straight, and nothing moves or varies along it.
 * - Near the tip every node is free. Farther off, displacements are interpolated between knots that
 *   lie ever farther apart. Every bond still counts, so this is Ritz's method.
 *
 * The unknowns are displacements from a uniform opening, which is what the grips and the far end
 * ahead keep.
 *
 * At any Poisson's ratio, each node is one more spring: its stretch is the node's mean stretch, and
 * its stiffness gamma times half that of the node's bonds. */
#include "constants/strip.h"

#include "constants/band.h"
#include "core/small.h"

#include <stdlib.h>
#include <string.h>

/* In horizons: how far the crack is driven, and the margin around its path in which bonds may
 * break.
 */
enum { RUN = 2, MARGIN = 2 };

/* Beyond that margin, knots are a node farther apart for every this many nodes. With every node a
 * knot, the toughness changes by about 0.1%. */
enum { GRADING = 4 };

/* Two ends, each between four knots with two unknowns. */
enum { BOND_TERMS = 16 };

/* In multiplications: about a minute's worth. */
static const double MOST_WORK = 3e10;

/* A column or a row of nodes: the knot at or before it, and how far it is toward the next. */
typedef struct {
    int64_t knot;
    double share;
} place;

typedef struct {
    int64_t reach;                /* of the stencil */
    int64_t fine_begin, fine_end; /* these nodes are all knots */
    int64_t last;                 /* this node and those beyond have no unknowns */
    int64_t knot_count;           /* before the last node */
    place *places;
} direction;

/* A bond from the node in this column and row. Row 0 is the first above the crack. */
typedef struct {
    const pdb_strip_bond *offset;
    int64_t column, row;
} bond;

/* A bond that may break. Its stretch is `uniform` plus that of the spring. */
typedef struct {
    bond where;
    int64_t unknowns[2]; /* the first of each end */
    double uniform, lower_sign, inverse_critical;
} candidate;

/* Sums over a node's intact bonds: of their stiffness, and of that times their stretch, which is
 * `uniform` plus the stretch of the spring. */
typedef struct {
    int64_t bond_count;
    double stiffness, uniform;
    pdb_spring spring;
    double mean_stretch; /* as last measured */
} family;

typedef struct {
    const pdb_strip *problem;
    direction along, across;
    int64_t tip;   /* the first column ahead of the notch */
    double energy; /* G for a unit opening of this half */
    pdb_band band;
    double *unknowns;
    candidate *candidates;
    int64_t candidate_count, capacity;

    /* If gamma is not 0: those of the nodes whose bonds may break, and a spare one for the rest. */
    family *families;
    int64_t fine_count;
    struct pdb_term *family_terms;
} strip;

static int64_t knot_spacing(const direction *d, int64_t node) {
    const int64_t distance = PDB_MAX(0, PDB_MAX(d->fine_begin - node, node - d->fine_end));
    const int64_t spacing = 1 + distance / (node < d->fine_begin ? GRADING + 1 : GRADING);
    return PDB_MIN(spacing, d->last - node);
}

static pdbond_status place_knots(direction *d) {
    PDB_ALLOC(d->places, d->last);
    for (int64_t node = 0; node < d->last; d->knot_count++) {
        const int64_t spacing = knot_spacing(d, node);
        for (int64_t i = 0; i < spacing; i++)
            d->places[node++] = (place){d->knot_count, (double)i / (double)spacing};
    }
    return PDBOND_OK;
}

static int64_t mirrored(int64_t row) {
    return row < 0 ? -1 - row : row;
}

static int64_t unknown_at(const strip *s, int64_t column_knot, int64_t row_knot) {
    return 2 * (column_knot * s->across.knot_count + row_knot);
}

static void add_term(pdb_spring *spring, int64_t unknown, double weight) {
    int at = 0;
    while (at < spring->count && spring->terms[at].unknown != unknown)
        at++;
    if (at == spring->count) {
        spring->terms[spring->count++].unknown = unknown;
        spring->terms[at].weight = 0;
    }
    spring->terms[at].weight += weight;
}

static void add_end(const strip *s, int64_t column, int64_t row, const float slope[2], double sign,
                    pdb_spring *spring) {
    if (column >= s->along.last || row >= s->across.last)
        return;
    const place x = s->along.places[column], y = s->across.places[mirrored(row)];
    for (int i = 0; i <= (x.share > 0) && x.knot + i < s->along.knot_count; i++)
        for (int j = 0; j <= (y.share > 0) && y.knot + j < s->across.knot_count; j++) {
            const double weight = sign * (i ? x.share : 1 - x.share) * (j ? y.share : 1 - y.share);
            const int64_t unknown = unknown_at(s, x.knot + i, y.knot + j);
            add_term(spring, unknown, weight * slope[0]);
            add_term(spring, unknown + 1, (row < 0 ? -weight : weight) * slope[1]);
        }
}

static void spring_of(const strip *s, const bond *b, pdb_spring *spring) {
    const int32_t *cells = b->offset->cells;
    spring->count = 0;
    add_end(s, b->column, b->row, b->offset->slope, -1, spring);
    add_end(s, b->column + cells[0], b->row + cells[1], b->offset->slope, 1, spring);
}

static double uniform_stretch(const strip *s, const bond *b) {
    const int64_t rows = PDB_MIN(b->offset->cells[1], PDB_MAX(0, s->across.last - b->row));
    return b->offset->slope[1] * (double)rows / ((double)s->across.last + 0.5);
}

/* This half takes one of each pair of mirror images, and half of a bond that is its own. */
static double stiffness_of(const bond *b) {
    const int32_t *cells = b->offset->cells;
    const int64_t height = 2 * b->row + cells[1] + 1, side = height != 0 ? height : cells[0];
    return b->offset->stiffness * (side > 0 ? 1 : side == 0 ? 0.5 : 0);
}

static bool is_notched(const strip *s, const bond *b) {
    const int32_t *cells = b->offset->cells;
    return b->row < 0 &&
           (2 * (b->column - s->tip) + 1) * cells[1] - (2 * b->row + 1) * cells[0] <= 0;
}

static bool is_fine(const strip *s, int64_t column, int64_t row) {
    return column >= s->along.fine_begin && column < s->along.fine_end && row < s->across.fine_end;
}

static int64_t fine_unknown(const strip *s, int64_t column, int64_t row) {
    return unknown_at(s, s->along.places[column].knot, mirrored(row));
}

/* The spring's stretch is `uniform` plus that of its unknowns, which hold forces until solved. */
static void add_spring(strip *s, const pdb_spring *spring, double stiffness, double uniform) {
    pdb_band_add(&s->band, spring, stiffness);
    for (int a = 0; a < spring->count; a++)
        s->unknowns[spring->terms[a].unknown] -= stiffness * uniform * spring->terms[a].weight;
}

static pdbond_status add_bond(strip *s, const bond *b) {
    const int64_t column = b->column + b->offset->cells[0], row = b->row + b->offset->cells[1];
    const double stiffness = stiffness_of(b), uniform = uniform_stretch(s, b);
    if (stiffness == 0 || column < 0 || is_notched(s, b))
        return PDBOND_OK;
    if (b->column == s->along.last)
        s->energy += stiffness * uniform * uniform;
    pdb_spring spring = {.terms = (struct pdb_term[BOND_TERMS]){{0}}};
    spring_of(s, b, &spring);
    add_spring(s, &spring, stiffness, uniform);
    if (!is_fine(s, b->column, b->row) || !is_fine(s, column, row) ||
        (s->problem->joint && b->row >= 0))
        return PDBOND_OK;
    PDB_TRY(PDB_RESERVE(s->candidates, s->capacity, s->candidate_count + 1));
    s->candidates[s->candidate_count++] =
        (candidate){*b,
                    {fine_unknown(s, b->column, b->row), fine_unknown(s, column, row)},
                    uniform,
                    b->row < 0 ? -1 : 1,
                    1 / (double)b->offset->critical};
    return PDBOND_OK;
}

static family *family_at(const strip *s, int64_t column, int64_t row) {
    if (!is_fine(s, column, mirrored(row)))
        return &s->families[s->fine_count];
    return &s->families[(column - s->along.fine_begin) * s->across.fine_end + mirrored(row)];
}

/* With a sign of -1, takes the bond out. */
static void add_to_family(const strip *s, const bond *b, int sign, family *f) {
    const double stiffness = sign * (double)b->offset->stiffness;
    pdb_spring spring = {.terms = (struct pdb_term[BOND_TERMS]){{0}}};
    spring_of(s, b, &spring);
    for (int a = 0; a < spring.count; a++)
        add_term(&f->spring, spring.terms[a].unknown, stiffness * spring.terms[a].weight);
    f->uniform += stiffness * uniform_stretch(s, b);
    f->stiffness += stiffness;
    f->bond_count += sign;
}

/* Of the family's spring, whose stretch is the mean stretch times the family's stiffness. */
static double family_stiffness(const strip *s, const family *f) {
    return f->bond_count > 0 ? s->problem->gamma / 2 / f->stiffness : 0;
}

static double family_stretch(const strip *s, const family *f) {
    double sum = f->uniform;
    for (int a = 0; a < f->spring.count; a++)
        sum += f->spring.terms[a].weight * s->unknowns[f->spring.terms[a].unknown];
    return sum;
}

static void add_node(strip *s, int64_t column, int64_t row) {
    const pdb_strip *problem = s->problem;
    family *f = family_at(s, column, row);
    *f = (family){.stiffness = 2 * problem->along_front, .spring.terms = f->spring.terms};
    for (int64_t i = 0; i < 2 * problem->count; i++) {
        const pdb_strip_bond *offset = &problem->bonds[i / 2];
        const bond b = {offset, column - i % 2 * offset->cells[0], row - i % 2 * offset->cells[1]};
        if (b.column >= 0 && b.column + offset->cells[0] >= 0 && !is_notched(s, &b))
            add_to_family(s, &b, 1, f);
    }
    add_spring(s, &f->spring, family_stiffness(s, f), f->uniform);
    if (column == s->along.last)
        s->energy += family_stiffness(s, f) * f->uniform * f->uniform;
}

static pdbond_status add_nodes(strip *s) {
    const int64_t terms = 2 * (2 * s->along.reach + 2) * (2 * s->across.reach + 2);
    s->fine_count = (s->along.fine_end - s->along.fine_begin) * s->across.fine_end;
    PDB_ALLOC(s->families, s->fine_count + 1);
    PDB_ALLOC(s->family_terms, (s->fine_count + 1) * terms);
    for (int64_t i = 0; i <= s->fine_count; i++)
        s->families[i].spring.terms = s->family_terms + i * terms;
    for (int64_t column = 0; column < s->along.last + s->along.reach; column++)
        for (int64_t row = 0; row < s->across.last + s->across.reach; row++)
            add_node(s, column, row);
    return PDBOND_OK;
}

static pdbond_status lay_out(strip *s, int64_t count, const pdb_strip_bond *bonds,
                             int64_t half_height) {
    direction *along = &s->along, *across = &s->across;
    bool braced = false;
    int64_t crossing = 0;
    for (const pdb_strip_bond *b = bonds; b < bonds + count; b++) {
        along->reach = PDB_MAX(along->reach, abs(b->cells[0]));
        across->reach = PDB_MAX(across->reach, b->cells[1]);
        braced |= b->cells[0] != 0 && b->cells[1] != 0;
        crossing += b->cells[1];
    }
    if (!braced)
        return PDB_INVALID("toughness: a crack needs bonds that carry force along the diagonals; "
                           "the horizon must span more nodes");
    s->tip = 2 * half_height * along->reach;
    along->fine_begin = s->tip - MARGIN * along->reach;
    along->fine_end = s->tip + (RUN + MARGIN) * along->reach;
    along->last = along->fine_end + s->tip;
    across->fine_end = MARGIN * across->reach;
    across->last = half_height * across->reach;
    PDB_TRY(place_knots(along));
    PDB_TRY(place_knots(across));
    const int64_t size = unknown_at(s, along->knot_count, 0);
    /* A node's spring spans two bonds, and a break then changes five springs. */
    const int64_t span = s->problem->gamma != 0 ? 2 : 1, springs = s->problem->gamma != 0 ? 5 : 1;
    const int64_t width = unknown_at(s, span * PDB_MAX(along->reach, 2), span * across->reach + 2);
    const int64_t breaks = springs * crossing * RUN * along->reach / 2;
    if ((double)size * (double)width * (double)(width + breaks) > MOST_WORK)
        return PDB_FAIL(PDBOND_ERROR_LIMIT,
                        "toughness: the horizon spans too many nodes, %d, for a trial crack",
                        (int)PDB_MAX(along->reach, across->reach));
    PDB_ALLOC(s->unknowns, size);
    return pdb_band_create(&s->band, size, width);
}

static pdbond_status assemble(strip *s, int64_t count, const pdb_strip_bond *bonds) {
    for (int64_t column = 0; column < s->along.last + s->along.reach; column++)
        for (const pdb_strip_bond *offset = bonds; offset < bonds + count; offset++)
            for (int64_t row = -offset->cells[1]; row < s->across.last; row++)
                PDB_TRY(add_bond(s, &(bond){offset, column, row}));
    return s->problem->gamma != 0 ? add_nodes(s) : PDBOND_OK;
}

static double stretch_of(const strip *s, const candidate *c) {
    const double *lower = s->unknowns + c->unknowns[0], *upper = s->unknowns + c->unknowns[1];
    const float *slope = c->where.offset->slope;
    return c->uniform + slope[0] * (upper[0] - lower[0]) +
           slope[1] * (upper[1] - c->lower_sign * lower[1]);
}

/* The stretch at which a bond would hold as much energy without the mean stretch of its ends. */
static double stretch_by_energy(const strip *s, const candidate *c) {
    const bond *b = &c->where;
    const int32_t *cells = b->offset->cells;
    const double stretch = stretch_of(s, c);
    const double means = family_at(s, b->column, b->row)->mean_stretch +
                         family_at(s, b->column + cells[0], b->row + cells[1])->mean_stretch;
    return copysign(sqrt(fmax(0, stretch * (stretch + s->problem->gamma * means / 2))), stretch);
}

/* The bond that is nearest to breaking, and its stretch over its critical stretch. */
static candidate *most_strained(const strip *s, double *largest) {
    candidate *worst = NULL;
    *largest = 0;
    const bool by_energy = s->problem->by_energy;
    for (family *f = s->families; by_energy && f < s->families + s->fine_count; f++)
        f->mean_stretch = f->bond_count > 0 ? family_stretch(s, f) / f->stiffness : 0;
    for (candidate *c = s->candidates; c < s->candidates + s->candidate_count; c++) {
        const double signed_ratio =
            (by_energy ? stretch_by_energy : stretch_of)(s, c) * c->inverse_critical;
        const double ratio = c->inverse_critical < 0 ? fabs(signed_ratio) : signed_ratio;
        if (ratio > *largest) {
            *largest = ratio;
            worst = c;
        }
    }
    return worst;
}

/* Takes a family's spring out, or with a sign of -1 puts it in. */
static void release_family(strip *s, const family *f, double sign, int64_t first) {
    pdb_band_release(&s->band, &f->spring, sign * family_stiffness(s, f), family_stretch(s, f),
                     first, s->unknowns);
}

/* Replaces a family's spring with one that lacks the bond. Whatever stiffens comes first, so that
 * the matrix stays positive. */
static void leave_family(strip *s, const bond *b, family *f, int64_t first) {
    const bool stiffens = s->problem->gamma > 0;
    family *old = &s->families[s->fine_count];
    struct pdb_term *room = old->spring.terms;
    *old = *f;
    old->spring.terms = memcpy(room, f->spring.terms, (size_t)f->spring.count * sizeof *room);
    add_to_family(s, b, -1, f);
    release_family(s, stiffens ? f : old, stiffens ? -1 : 1, first);
    release_family(s, stiffens ? old : f, stiffens ? 1 : -1, first);
}

/* The lower end of a bond across the plane stands for its mirror image. */
static void break_bond(strip *s, const candidate *c) {
    const bond *b = &c->where;
    const double gamma = s->problem->gamma;
    const int64_t column = s->along.fine_begin - (gamma != 0 ? s->along.reach : 0);
    const int64_t first = fine_unknown(s, column, 0);
    if (gamma != 0) {
        family *lower = family_at(s, b->column, b->row);
        family *upper = family_at(s, b->column + b->offset->cells[0], b->row + b->offset->cells[1]);
        leave_family(s, b, lower, first);
        if (upper != lower)
            leave_family(s, b, upper, first);
    }
    pdb_spring spring = {.terms = (struct pdb_term[BOND_TERMS]){{0}}};
    spring_of(s, b, &spring);
    pdb_band_release(&s->band, &spring, stiffness_of(b), stretch_of(s, c), first, s->unknowns);
}

/* The trial also ends if the crack forks, or its damage spreads a horizon from the plane. */
static pdbond_status drive_crack(strip *s, double *toughness) {
    double least = INFINITY;
    for (;;) {
        double ratio;
        candidate *next = most_strained(s, &ratio);
        if (!next)
            return PDB_INVALID("toughness: opening a crack stretches no bond that can break");
        least = fmin(least, ratio);
        const bond *b = &next->where;
        if (b->column + b->offset->cells[0] / 2 >= s->tip + RUN * s->along.reach ||
            b->row >= s->across.reach)
            break;
        break_bond(s, next);
        *next = s->candidates[--s->candidate_count];
    }
    *toughness = s->energy / (least * least);
    return PDBOND_OK;
}

pdbond_status pdb_strip_toughness(const pdb_strip *problem, double *toughness) {
    strip s = {.problem = problem};
    pdbond_status status = lay_out(&s, problem->count, problem->bonds, problem->height / 2);
    if (status == PDBOND_OK)
        status = assemble(&s, problem->count, problem->bonds);
    if (status == PDBOND_OK) {
        pdb_band_factor(&s.band);
        pdb_band_solve(&s.band, s.unknowns);
        status = drive_crack(&s, toughness);
    }
    pdb_free(s.along.places);
    pdb_free(s.across.places);
    pdb_free(s.unknowns);
    pdb_free(s.candidates);
    pdb_free(s.families);
    pdb_free(s.family_terms);
    pdb_band_free(&s.band);
    return status;
}

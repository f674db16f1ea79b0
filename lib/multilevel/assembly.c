/* Forming Z' K Z from the springs between nodes. */
#include "multilevel/preconditioner.h"
#include "parallel/exchange.h"

#include <string.h>

enum { MOST_NEIGHBORS = 20, RECENT_KEYS = 1024 };

/* The integer that stands for an aggregate's weight. No entry of its blocks is 100 times that. */
static const double WEIGHT_IN_INTEGERS = 0x1p56;

/* One end of a spring. */
typedef struct {
    int32_t aggregate;
    double phi[4];
} end;

typedef double tensors[4][4][PDB_MOST_TERMS]; /* [p][q]; of a diagonal block, only q <= p */

/* What the springs from a run of nodes add for one other aggregate. */
typedef struct {
    int32_t aggregate;
    bool touched;                   /* by the present node */
    double node[4][PDB_MOST_TERMS]; /* its sums of k n n phi_q */
    tensors across, far;
} neighbor;

typedef struct {
    const pdb_coarse_matrix *matrix;
    end from;
    tensors own;
    int count;
    neighbor neighbors[MOST_NEIGHBORS];
} run;

typedef struct {
    pdb_preconditioner *made;
    const pdb_state *state;
    const pdb_contact_tangent *contact;
    end *contact_ghosts; /* for each contact spring, the end that another part owns */
    pdb_link *links;     /* room for a family in each thread range */
    run *runs;           /* likewise */
    int64_t *keys, key_count, key_capacity, recent[RECENT_KEYS];
    pdbond_status status;
} assembly;

static inline end end_at(const assembly *all, int64_t slot) {
    const double *arms = all->made->arms + slot;
    const int64_t stride = all->state->motion.stride;
    return (end){
        all->made->aggregate_of[slot],
        {1, arms[0], arms[stride], all->state->motion.dimension == 3 ? arms[2 * stride] : 0}};
}

/* The blocks hold integers until all have been added. */
static void add_block(const pdb_coarse_matrix *matrix, int32_t a, int32_t b, tensors values) {
    const int64_t d = matrix->dimension, terms = pdb_term_count(d);
    int64_t *to = (int64_t *)matrix->blocks +
                  pdb_find_block(matrix, PDB_MAX(a, b), PDB_MIN(a, b)) * pdb_block_size(d);
    const double scale =
        WEIGHT_IN_INTEGERS / fmin(matrix->aggregates[a].weight, matrix->aggregates[b].weight);
    for (int64_t p = 0; p <= d && p < 4; p++)
        for (int64_t q = 0; q <= (a == b ? p : d) && q < 4; q++)
            for (int64_t t = 0; t < terms && t < PDB_MOST_TERMS; t++) {
                const int64_t term =
                    pdb_fixed_point(scale * (a < b ? values[q][p] : values[p][q])[t]);
                if (term)
                    __atomic_fetch_add(&to[(p * (d + 1) + q) * terms + t], term, __ATOMIC_RELAXED);
            }
}

PDB_SPECIALIZED void add_tensor(int d, double factor, const double *restrict tensor,
                                double *restrict to) {
    const int count = 2 * d; /* in 2D with a 0, to make whole vectors */
    PDB_UNROLLED
    for (int t = 0; t < count; t++)
        to[t] += factor * tensor[t];
}

/* Adds phi_p phi_q times a tensor, for p and q from `first` on. */
PDB_SPECIALIZED void add_products(int d, int first, const double phi[4], const double *tensor,
                                  tensors to) {
    PDB_UNROLLED
    for (int p = first; p <= d; p++) {
        PDB_UNROLLED
        for (int q = first; q <= p; q++)
            add_tensor(d, phi[p] * phi[q], tensor, to[p][q]);
    }
}

PDB_SPECIALIZED void close_node(int d, run *r) {
    double total[PDB_MOST_TERMS] = {0};
    for (neighbor *other = r->neighbors; other < r->neighbors + r->count; other++) {
        if (!other->touched)
            continue;
        add_tensor(d, 1, other->node[0], total);
        for (int q = 0; q <= d; q++) {
            add_tensor(d, 1, other->node[q], other->far[q][0]);
            PDB_UNROLLED
            for (int p = 0; p <= d; p++)
                add_tensor(d, -r->from.phi[p], other->node[q], other->across[p][q]);
        }
        memset(other->node, 0, sizeof other->node);
        other->touched = false;
    }
    add_products(d, 0, r->from.phi, total, r->own);
}

static void close_run(run *r) {
    close_node(3, r);
    add_block(r->matrix, r->from.aggregate, r->from.aggregate, r->own);
    for (neighbor *other = r->neighbors; other < r->neighbors + r->count; other++) {
        add_block(r->matrix, r->from.aggregate, other->aggregate, other->across);
        add_block(r->matrix, other->aggregate, other->aggregate, other->far);
    }
    memset(r->own, 0, sizeof r->own);
    memset(r->neighbors, 0, (size_t)r->count * sizeof *r->neighbors);
    r->count = 0;
}

static inline neighbor *neighbor_of(run *r, int32_t aggregate) {
    for (int i = r->count - 1; i >= 0; i--)
        if (r->neighbors[i].aggregate == aggregate)
            return &r->neighbors[i];
    if (r->count == MOST_NEIGHBORS)
        close_run(r);
    r->neighbors[r->count].aggregate = aggregate;
    return &r->neighbors[r->count++];
}

/* A spring along n from the run's present node to another, or with NULL to the ground. */
PDB_SPECIALIZED void add_spring(int d, run *r, const end *to, double spring, const double n[3]) {
    double tensor[PDB_MOST_TERMS] = {0};
    PDB_UNROLLED
    for (int a = 0; a < d; a++) {
        PDB_UNROLLED
        for (int b = 0; b <= a; b++)
            tensor[pdb_term(d, a, b)] = spring * n[a] * n[b];
    }
    if (!to) {
        add_products(d, 0, r->from.phi, tensor, r->own);
    } else if (to->aggregate == r->from.aggregate) {
        double apart[4] = {0};
        pdb_subtract(to->phi + 1, r->from.phi + 1, apart + 1);
        add_products(d, 1, apart, tensor, r->own);
    } else {
        neighbor *other = neighbor_of(r, to->aggregate);
        other->touched = true;
        PDB_UNROLLED
        for (int q = 0; q <= d; q++)
            add_tensor(d, to->phi[q], tensor, other->node[q]);
        add_products(d, 1, to->phi, tensor, other->far);
    }
}

PDB_SPECIALIZED void add_node(int d, const assembly *all, run *r, pdb_link *links, int64_t slot) {
    const pdb_forces *forces = all->made->forces;
    const int64_t count = pdb_forward_links(all->state->layout, slot, links);
    r->from = end_at(all, slot);
    for (const pdb_link *link = links; link < links + count; link++) {
        if (!pdb_bit(all->state->intact, link->entry))
            continue;
        double n[3];
        forces->law->direction(&forces->sweep, link, n);
        const end to = end_at(all, link->other);
        add_spring(d, r, &to, pdb_softened_spring(all->state, link), n);
    }
    close_node(d, r);
}

static void add_bonds(void *context, pdb_thread_range *range) {
    const assembly *all = context;
    const int64_t index = range - all->made->forces->team->ranges;
    pdb_link *links = all->links + index * all->state->layout->max_family;
    for (int64_t slot = range->begin; slot < range->end;) {
        const int64_t last = pdb_run_end(all->made->aggregate_of, slot);
        if (all->made->aggregate_of[slot] < 0) {
            slot = last;
            continue;
        }
        for (; slot < last; slot++)
            if (all->state->motion.dimension == 2)
                add_node(2, all, &all->runs[index], links, slot);
            else
                add_node(3, all, &all->runs[index], links, slot);
        close_run(&all->runs[index]);
    }
}

static void add_single_spring(const assembly *all, int64_t slot, const end *to, double spring,
                              const double n[3]) {
    all->runs->from = end_at(all, slot);
    if (all->state->motion.dimension == 2)
        add_spring(2, all->runs, to, spring, n);
    else
        add_spring(3, all->runs, to, spring, n);
    close_run(all->runs);
}

static end far_end(const assembly *all, int64_t spring) {
    const pdb_contact_spring *item = &all->contact->springs[spring];
    return item->ghost < 0 ? end_at(all, item->slots[1]) : all->contact_ghosts[spring];
}

static void add_supports(const assembly *all, const pdb_conditions *conditions) {
    const pdb_motion *motion = &all->state->motion;
    for (const pdb_dof *dof = conditions->dofs;
         dof && dof < conditions->dofs + conditions->dof_count; dof++) {
        double n[3] = {0};
        n[dof->at / motion->stride] = 1;
        add_single_spring(all, dof->slot, NULL,
                          all->made->stiffness[dof->slot] * pdb_value_at(motion->volume, dof->slot),
                          n);
    }
    for (int64_t i = 0; i < all->contact->count; i++) {
        const pdb_contact_spring *spring = &all->contact->springs[i];
        if (!pdb_owns(all->state->layout, spring->slots[0]))
            continue;
        const end to = spring->pairs ? far_end(all, i) : (end){0};
        add_single_spring(all, spring->slots[0], spring->pairs ? &to : NULL, spring->estimate,
                          spring->n);
    }
}

static pdbond_status fetch_contact_ghosts(assembly *all) {
    const pdb_layout *layout = all->state->layout;
    PDB_ALLOC(all->contact_ghosts, all->contact->count);
    if (!layout->grid->part)
        return PDBOND_OK;
    double *far;
    PDB_ALLOC(far, 3 * all->contact->count + layout->slot_count);
    double *numbers = far + 3 * all->contact->count;
    for (int64_t slot = 0; slot < layout->slot_count; slot++)
        numbers[slot] = all->made->aggregate_of[slot];
    pdbond_status status = pdb_fetch_ghost_ends(all->contact, 1, numbers, far);
    for (int64_t i = 0; i < all->contact->count; i++)
        all->contact_ghosts[i] = (end){(int32_t)far[3 * i], {1}};
    if (status == PDBOND_OK)
        status = pdb_fetch_ghost_ends(all->contact, layout->dimension, all->made->arms, far);
    for (int64_t i = 0; i < all->contact->count; i++)
        pdb_widen(layout->dimension, far + 3 * i, all->contact_ghosts[i].phi + 1);
    pdb_free(far);
    return status;
}

static inline void note_coupling(assembly *all, int32_t a, int32_t b, bool bonded) {
    const int64_t key = pdb_block_key(a, b, bonded);
    int64_t *recent = &all->recent[((uint64_t)key * 0x9e3779b97f4a7c15U >> 40) % RECENT_KEYS];
    if (a == b || *recent == key || all->status != PDBOND_OK)
        return;
    *recent = key;
    all->status = PDB_RESERVE(all->keys, all->key_capacity, all->key_count + 1);
    if (all->status == PDBOND_OK)
        all->keys[all->key_count++] = key;
}

static void note_bond(void *context, const pdb_link *link) {
    const int32_t *aggregate_of = ((assembly *)context)->made->aggregate_of;
    note_coupling(context, aggregate_of[link->slot], aggregate_of[link->other], true);
}

static pdbond_status find_pattern(assembly *all) {
    const pdb_layout *layout = all->state->layout;
    for (int64_t group = layout->begin / PDB_GROUP; group < layout->end / PDB_GROUP; group++)
        pdb_visit_group(layout, group, all->state->intact, NULL, note_bond, all);
    for (int64_t i = 0; i < all->contact->count; i++) {
        const pdb_contact_spring *spring = &all->contact->springs[i];
        if (spring->pairs && pdb_owns(layout, spring->slots[0]))
            note_coupling(all, all->made->aggregate_of[spring->slots[0]], far_end(all, i).aggregate,
                          false);
    }
    PDB_TRY(all->status);
    if (layout->grid->part) {
        int64_t *own = all->keys;
        all->keys = NULL;
        all->status =
            pdb_gather_words(layout->grid, all->key_count, own, &all->key_count, &all->keys);
        pdb_free(own);
        PDB_TRY(all->status);
    }
    return pdb_set_pattern(&all->made->level.matrix, all->key_count, all->keys);
}

static double from_integer(const double *place) {
    int64_t integer;
    memcpy(&integer, place, sizeof integer);
    return (double)integer;
}

/* Each node's weight is rounded up, so that no aggregate's is 0. */
static pdbond_status find_moments(const assembly *all) {
    pdb_preconditioner *made = all->made;
    const pdb_layout *layout = all->state->layout;
    const pdb_slot_values volume = all->state->motion.volume;
    const int64_t count = made->level.matrix.count;
    PDB_ALLOC(made->pieces.moments, PDB_MOMENTS * count);
    int64_t *sums = (int64_t *)made->pieces.moments;
    double heaviest = 0;
    for (int64_t slot = layout->begin; slot < layout->end; slot++)
        if (made->aggregate_of[slot] >= 0)
            heaviest = fmax(heaviest, made->stiffness[slot] * pdb_value_at(volume, slot));
    const double unit =
        pdb_whole_largest(layout->grid, heaviest) * 0x1p-61 * (double)pdb_whole_count(layout->grid);
    for (int64_t slot = layout->begin; slot < layout->end; slot++) {
        const end at = end_at(all, slot);
        if (at.aggregate < 0)
            continue;
        const double weight = made->stiffness[slot] * pdb_value_at(volume, slot) / unit + 1;
        for (int i = 0; i < PDB_MOMENTS; i++)
            sums[(int64_t)PDB_MOMENTS * at.aggregate + i] +=
                pdb_fixed_point(weight * (at.phi[i / 4] * at.phi[i % 4]));
    }
    pdb_reduce(layout->grid, PDBOND_REDUCTION_SUM, PDB_MOMENTS * count, sums);
    for (int64_t i = 0; i < PDB_MOMENTS * count; i++)
        made->pieces.moments[i] = unit * from_integer(made->pieces.moments + i);
    for (int64_t i = 0; i < count; i++)
        made->level.matrix.aggregates[i].weight = made->pieces.moments[PDB_MOMENTS * i];
    return pdb_check_link(layout->grid);
}

static void finish_block(const pdb_coarse_matrix *matrix, int64_t row, int64_t entry) {
    const int64_t d = matrix->dimension, terms = pdb_term_count(d), column = matrix->columns[entry];
    double *block = matrix->blocks + entry * pdb_block_size(d);
    const double unit = fmin(matrix->aggregates[row].weight, matrix->aggregates[column].weight) /
                        WEIGHT_IN_INTEGERS;
    for (int64_t i = 0; i < pdb_block_size(d); i++)
        block[i] = unit * from_integer(block + i);
    for (int64_t p = 0; p <= d && row == column; p++)
        for (int64_t q = 0; q < p; q++)
            memcpy(block + (q * (d + 1) + p) * terms, block + (p * (d + 1) + q) * terms,
                   (size_t)terms * sizeof *block);
}

static pdbond_status assemble(assembly *all, const pdb_conditions *conditions) {
    const pdb_layout *layout = all->state->layout;
    const pdb_coarse_matrix *matrix = &all->made->level.matrix;
    pdb_team *team = all->made->forces->team;
    PDB_TRY(fetch_contact_ghosts(all));
    PDB_TRY(find_moments(all));
    PDB_TRY(find_pattern(all));
    PDB_ALLOC(all->links, team->range_count * layout->max_family);
    PDB_ALLOC(all->runs, team->range_count);
    for (int i = 0; i < team->range_count; i++)
        all->runs[i].matrix = matrix;
    pdb_team_run(team, NULL, add_bonds, all);
    add_supports(all, conditions);
    pdb_reduce(layout->grid, PDBOND_REDUCTION_SUM,
               matrix->first[matrix->count] * pdb_block_size(matrix->dimension),
               (int64_t *)matrix->blocks);
    for (int64_t row = 0; row < matrix->count; row++)
        for (int64_t entry = matrix->first[row]; entry < matrix->first[row + 1]; entry++)
            finish_block(matrix, row, entry);
    return pdb_check_link(layout->grid);
}

pdbond_status pdb_assemble_coarse(pdb_preconditioner *preconditioner,
                                  const pdb_conditions *conditions,
                                  const pdb_contact_tangent *contact) {
    assembly all = {
        .made = preconditioner, .state = preconditioner->forces->state, .contact = contact};
    const pdbond_status status = assemble(&all, conditions);
    pdb_free(all.contact_ghosts);
    pdb_free(all.links);
    pdb_free(all.runs);
    pdb_free(all.keys);
    return status;
}

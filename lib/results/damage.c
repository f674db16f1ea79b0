/* Damage and the crack tip. Only the few nodes with a lost or softened bond are looked at. */
#include "grid/place.h"
#include "results/results.h"

#include <string.h>

typedef struct {
    const pdb_state *state;
    const uint64_t *counted; /* the bonds that count at all */
    uint64_t *damaged;       /* slots */
    pdb_link *links;
} survey;

static void mark_ends(void *context, const pdb_link *link) {
    pdb_set_bit(context, link->slot);
    pdb_set_bit(context, link->other);
}

static void end_survey(survey *all) {
    pdb_free(all->damaged);
    pdb_free(all->links);
}

static pdbond_status start_survey(const pdb_state *state, bool with_notches, survey *all) {
    const pdb_layout *layout = state->layout;
    *all =
        (survey){state, with_notches ? layout->bonds : state->body->uncut->bonds,
                 PDB_NEW(uint64_t, pdb_slot_words(layout)), PDB_NEW(pdb_link, layout->max_family)};
    if (!all->damaged || !all->links) {
        end_survey(all);
        return PDBOND_ERROR_MEMORY;
    }
    for (int64_t group = 0; group < layout->slot_count / PDB_GROUP; group++) {
        pdb_visit_group(layout, group, all->counted, state->intact, mark_ends, all->damaged);
        if (state->softened.bonds)
            pdb_visit_group(layout, group, state->softened.bonds, NULL, mark_ends, all->damaged);
    }
    return PDBOND_OK;
}

static double damage_at(const survey *all, int64_t slot) {
    const pdb_layout *layout = all->state->layout;
    const int64_t count = pdb_family_links(layout, slot, all->links);
    double total = 0, lost = 0;
    for (const pdb_link *link = all->links; link < all->links + count; link++) {
        /* Equal volumes are left out, so that 7 bonds of 20 are 0.35 in any unit. */
        const double volume = link->offset ? link->offset->weight : layout->volumes[link->other];
        total += pdb_bit(all->counted, link->entry) ? volume : 0;
        if (pdb_bit(all->counted, link->entry))
            lost += volume * pdb_bond_damage(all->state, link->entry);
    }
    return lost / total;
}

pdbond_status pdb_get_damage(const pdb_state *state, bool with_notches, double *values) {
    const pdb_layout *layout = state->layout;
    survey all;
    PDB_TRY(start_survey(state, with_notches, &all));
    memset(values, 0, (size_t)layout->grid->node_count * sizeof *values);
    for (int64_t slot = layout->begin; slot < layout->end; slot++)
        if (pdb_bit(all.damaged, slot))
            values[layout->node_of_slot[slot]] = damage_at(&all, slot);
    end_survey(&all);
    return PDBOND_OK;
}

/* Returns the global id of the best of the parts' tips, and gives its position if there is one. */
static int64_t choose_among_parts(const pdbond_grid *grid, int64_t tip, double farthest,
                                  double x[3]) {
    const bool in_front = pdb_whole_largest(grid, farthest + 0.0) == farthest && tip >= 0;
    if (in_front)
        pdb_grid_position(grid, tip, x);
    const double best =
        pdb_best_place(grid, in_front ? -(double)pdb_global_id(grid, tip) : -INFINITY, x);
    return best == -INFINITY ? -1 : (int64_t)-best;
}

pdbond_status pdb_find_crack_tip(const pdb_state *state, int axis, int sign, double threshold,
                                 int64_t *node, double position[3]) {
    const pdb_layout *layout = state->layout;
    survey all;
    PDB_TRY(start_survey(state, true, &all));

    /* Damage is the costly test, so it comes last, and the slots are taken from the likely end. */
    int64_t tip = -1;
    double farthest = -INFINITY;
    for (int64_t i = 0; i < layout->end - layout->begin; i++) {
        const int64_t slot = sign > 0 ? layout->end - 1 - i : layout->begin + i;
        if (!pdb_bit(all.damaged, slot))
            continue;
        double here[3];
        pdb_slot_position(layout, slot, here);
        const double along = sign * here[axis];
        const int64_t id = layout->node_of_slot[slot];
        if ((along > farthest || (along == farthest && id < tip)) &&
            damage_at(&all, slot) > threshold) {
            farthest = along;
            tip = id;
        }
    }
    end_survey(&all);
    position[0] = position[1] = position[2] = NAN;
    *node = choose_among_parts(layout->grid, tip, farthest, position);
    return pdb_check_link(layout->grid);
}

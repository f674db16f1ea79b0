/* When each check of a running body is due. Most calls end at a comparison of integers. */
#include "diagnostics/diagnostics.h"
#include "diagnostics/region.h"

enum { FEWEST_SAMPLES = 256, LONGEST_WAIT = 1024 };

void pdb_watch_free(pdb_watch *watch) {
    pdb_free(watch->overlap.sampled);
}

static int sample_stride(const pdb_layout *layout) {
    int stride = PDB_GROUP;
    while (stride > 1 && pdb_whole_count(layout->grid) / stride < FEWEST_SAMPLES)
        stride /= 2;
    return stride;
}

/* How far any two sampled nodes can have moved toward each other since they were last kept. */
static double relative_motion(const pdb_state *state, double (*sampled)[3], bool keep) {
    const pdb_layout *layout = state->layout;
    const int stride = sample_stride(layout);
    double most[6] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY, -INFINITY, -INFINITY};
    for (int64_t first = layout->begin; first < layout->end; first += stride, sampled++) {
        const int64_t slot = pdb_sampled_slot(layout, first, stride);
        if (layout->node_of_slot[slot] < 0)
            continue;
        for (int axis = 0; axis < layout->dimension && axis < 3; axis++) {
            const double u = state->motion.u[axis * state->motion.stride + slot];
            const double moved = u - (*sampled)[axis];
            most[axis] = PDB_MAX(moved, most[axis]);
            most[3 + axis] = PDB_MAX(-moved, most[3 + axis]);
            if (keep)
                (*sampled)[axis] = u;
        }
    }
    pdb_whole_maxima(layout->grid, 6, most);
    double spread[3];
    for (int axis = 0; axis < 3; axis++)
        spread[axis] = fmax(most[axis] + most[3 + axis], 0);
    return pdb_norm(spread);
}

/* A search is made at once if one part could soon have passed through another. A slow approach
 * waits for a share of the run so far, which is larger in a cloud, where a search costs several
 * steps. The longest wait catches what the sample misses. */
static pdbond_status watch_overlap(pdb_overlap_watch *watch, pdb_state *state, bool unhurried) {
    const pdb_layout *layout = state->layout;
    if (!watch->sampled)
        PDB_ALLOC(watch->sampled, (layout->end - layout->begin) / sample_stride(layout) + 1);
    const int64_t step = state->history.step, waited = step - watch->searched_at;
    const double moved = relative_motion(state, watch->sampled, false);
    const bool slow_is_due = waited < 0 || waited >= step / (layout->offsets ? 16 : 4);
    if (!(unhurried || waited >= LONGEST_WAIT || moved >= layout->horizon ||
          (slow_is_due && moved >= PDB_TOLERATED_OVERLAP * pdb_node_size(layout))))
        return PDBOND_OK;
    PDB_TRY(pdb_check_overlap(state, &watch->reported));
    (void)relative_motion(state, watch->sampled, true);
    watch->searched_at = step;
    return PDBOND_OK;
}

pdbond_status pdb_watch_state(pdb_watch *watch, pdb_occasion occasion) {
    pdb_state *state = watch->forces->state;
    const int64_t step = state->history.step;
    /* A host may reach its end in a few large steps. */
    const bool due = step % PDB_WATCH_INTERVAL == 0 || occasion == PDB_AFTER_EQUILIBRIUM ||
                     (occasion == PDB_AFTER_COMMIT && step < PDB_WATCH_INTERVAL);
    if (due && !watch->overlap.reported && watch->contact->pairs.radius == 0)
        PDB_TRY(watch_overlap(&watch->overlap, state, occasion == PDB_AFTER_EQUILIBRIUM));
    if (due && !watch->wedging_reported && watch->contact->pairs.radius > 0 &&
        state->heat.temperature)
        watch->wedging_reported = pdb_warn_if_wedged(watch->contact);
    if (due && !watch->rotation_reported)
        PDB_TRY(pdb_check_rotation(watch->forces, &watch->rotation_reported));
    if (state->history.broken == 0) /* also after a rollback */
        watch->first_breaks_judged = false;
    else if (!watch->first_breaks_judged && !watch->first_breaks_reported) {
        PDB_TRY(pdb_check_first_breaks(watch->conditions, &watch->first_breaks_reported));
        watch->first_breaks_judged = true;
    }
    return pdb_check_link(state->layout->grid);
}

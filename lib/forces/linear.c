/* The linearised bond-based law: the stretch is xi . eta / R^2, and each bond pulls along xi. */
#include "forces/pairwise.h"

static bool suits(const pdb_body *body) {
    return body->kinematics == PDBOND_KINEMATICS_LINEAR;
}

static pdbond_status create(pdb_sweep *sweep) {
    sweep->linear = true;
    if (sweep->bulk)
        PDB_ALLOC(sweep->strained, pdb_slot_words(sweep->layout));
    return pdb_pairwise_create(sweep);
}

static void destroy(pdb_sweep *sweep) {
    pdb_free(sweep->strained);
    pdb_pairwise_destroy(sweep);
}

/* The convolution counts on this. Only a run that has diverged has NaN there. */
__attribute__((unused)) static bool empty_slots_rest(const pdb_sweep *sweep, int64_t from,
                                                     int64_t to) {
    for (int64_t slot = from; slot < to; slot++)
        for (int axis = 0; axis < sweep->layout->dimension; axis++)
            if (sweep->layout->node_of_slot[slot] < 0 &&
                fabs(sweep->u[axis * sweep->stride + slot]) > 0)
                return false;
    return true;
}

/* The force is its own derivative, and a lattice has its fastest loops for the force. */
static double sweep_bonds(const pdb_kernel *kernel, const pdb_sweep *sweep, int64_t from,
                          int64_t to, int64_t begin, int64_t end) {
    pdb_sweep own = *sweep;
    if (sweep->pass == PDB_PASS_TANGENT && sweep->layout->offsets && !sweep->solid.in_use) {
        own.pass = PDB_PASS_FORCE;
        own.u = sweep->direction;
    }
    PDB_ASSERT(!own.bulk || !pdb_is_force_pass(own.pass) ||
               empty_slots_rest(&own, PDB_MAX(from, begin), to));
    return kernel->sweep(&own, from, to, begin, end);
}

static void direction(const pdb_sweep *sweep, const pdb_link *link, double n[3]) {
    (void)pdb_link_geometry(sweep->layout, link, n);
    (void)pdb_normalize(n);
}

static void tangent(const pdb_sweep *sweep, const pdb_link *link, double block[3][3]) {
    double n[3];
    direction(sweep, link, n);
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            block[a][b] = n[a] * n[b];
}

static double stretch_of(double q) {
    return q / 2;
}

const pdb_force_law pdb_linear_law = {.suits = suits,
                                      .create = create,
                                      .destroy = destroy,
                                      .displaced = pdb_pairwise_displaced,
                                      .sweep = sweep_bonds,
                                      .stretches = pdb_pairwise_stretches,
                                      .direction = direction,
                                      .tangent = tangent,
                                      .stretch_of = stretch_of};

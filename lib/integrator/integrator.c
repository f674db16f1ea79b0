/* Making and destroying an integrator, and its plain settings. */
#include "integrator/integrator.h"

#include <string.h>

/* Arrays whose addresses agree in their low 12 bits get in each other's way in the cache, so each
 * of the nine in the state starts seven lines further on than the last. */
static int64_t stride_of(const pdb_layout *layout) {
    const int64_t page = 512, stagger = 56;
    return pdb_round_up(layout->slot_count + layout->reach + PDB_GROUP, page) + stagger;
}

static pdbond_status allocate_state(pdbond_integrator *self) {
    const pdb_layout *layout = self->layout;
    pdb_motion *motion = &self->motion;
    motion->dimension = layout->dimension;
    motion->stride = stride_of(layout);
    motion->retained = 1;
    motion->negligible = 0x1p-300 * layout->horizon;
    const int64_t size = motion->dimension * motion->stride;
    PDB_TRY(pdb_check_memory("neighbors: the state of this body",
                             8 * (4.0 * (double)size + 2.0 * (double)layout->slot_count +
                                  3.0 * (double)layout->word_count)));
    PDB_ALLOC(motion->u, 3 * size);
    motion->v = motion->u + size;
    motion->f = motion->v + size;

    PDB_ALLOC(self->intact, layout->word_count);
    memcpy(self->intact, self->uncut->bonds, (size_t)layout->word_count * sizeof(uint64_t));
    PDB_ALLOC(self->no_fail, pdb_slot_words(layout));
    self->sweep = (pdb_sweep){.layout = layout,
                              .law = &self->law,
                              .pass = PDB_PASS_BREAK,
                              .stride = motion->stride,
                              .u = motion->u,
                              .out = motion->f,
                              .intact = self->intact,
                              .no_fail = self->no_fail,
                              .in_step = true};
    PDB_ALLOC(self->sweep.breaking, layout->word_count);
    PDB_ALLOC(self->sweep.group_breaks, layout->slot_count / PDB_GROUP);
    if (!layout->offsets) {
        PDB_ALLOC(self->sweep.records, layout->slot_count);
        PDB_ALLOC(self->sweep.inbox, layout->slot_count);
        for (int64_t slot = 0; slot < layout->slot_count; slot++)
            memcpy(self->sweep.records[slot].x, layout->positions + 3 * slot, 3 * sizeof(double));
    }
    return PDBOND_OK;
}

static pdbond_status allocate_values(pdb_slot_values *all, bool uniform, int64_t slot_count) {
    all->mask = uniform ? 0 : -1;
    PDB_ALLOC(all->values, uniform ? PDB_BLOCK : slot_count);
    return PDBOND_OK;
}

static pdbond_status weigh(pdbond_integrator *self, const pdb_body *body) {
    const pdb_layout *layout = self->layout;
    pdb_motion *motion = &self->motion;
    self->thickness = body->kinds[0].constants.thickness;
    self->lightest_density = INFINITY;
    bool one_density = true;
    for (int64_t m = 0; m < body->kind_count; m++) {
        const pdb_constants *constants = &body->kinds[m].constants;
        self->stiffest_modulus = fmax(self->stiffest_modulus, constants->youngs_modulus);
        self->lightest_density = fmin(self->lightest_density, constants->density);
        one_density &= constants->density == body->kinds[0].constants.density;
    }
    const bool one_volume = layout->offsets != NULL;
    PDB_TRY(allocate_values(&motion->inverse_density, one_density, layout->slot_count));
    PDB_TRY(allocate_values(&motion->volume, one_volume, layout->slot_count));
    PDB_TRY(allocate_values(&motion->mass, one_density && one_volume, layout->slot_count));
    for (int64_t slot = 0; slot < (motion->mass.mask ? layout->slot_count : PDB_BLOCK); slot++) {
        const double density = pdb_kind_at(body, slot)->constants.density;
        const double volume = pdb_slot_volume(layout, slot) * self->thickness;
        if (!isnormal(density * volume) || !isnormal(1 / density))
            return PDB_INVALID("material: a density of %g gives a node a mass out of range",
                               density);
        if (!one_density || slot < PDB_BLOCK)
            motion->inverse_density.values[slot] = 1 / density;
        if (!one_volume || slot < PDB_BLOCK)
            motion->volume.values[slot] = volume;
        motion->mass.values[slot] = density * volume;
    }
    return PDBOND_OK;
}

static pdbond_status build(pdbond_integrator *self, const pdb_body *body) {
    self->knowledge = PDB_STALE;
    self->stiffest_ratio = -1;
    PDB_TRY(allocate_state(self));
    PDB_TRY(weigh(self, body));
    PDB_TRY(pdb_law_create(body, &self->law));
    PDB_TRY(pdb_sign_materials(body, &self->signature));
    PDB_TRY(pdbond_integrator_set_kernel(self, PDBOND_KERNEL_AUTO));
    return pdbond_integrator_set_threads(self, 0);
}

/* This frees the body, whose making returned `status`. */
static pdbond_status create(const pdbond_neighbors *neighbors, pdb_body *body, pdbond_status status,
                            pdbond_integrator **integrator) {
    pdbond_integrator *self = status == PDBOND_OK ? PDB_NEW(pdbond_integrator, 1) : NULL;
    if (self) {
        self->layout = neighbors->layout;
        self->uncut = neighbors->uncut;
        pdb_retain(&self->layout->owners);
        pdb_retain(&self->uncut->owners);
        status = build(self, body);
    } else if (status == PDBOND_OK) {
        status = PDBOND_ERROR_MEMORY;
    }
    pdb_body_free(body);
    status = pdb_agree(neighbors->layout->grid, status);
    if (status == PDBOND_OK)
        *integrator = self;
    else
        pdbond_integrator_destroy(self);
    return status;
}

pdbond_status pdbond_integrator_create(const pdbond_neighbors *neighbors,
                                       const pdbond_material *material,
                                       pdbond_integrator **integrator) {
    PDB_REQUIRE(neighbors);
    PDB_REQUIRE(material);
    PDB_REQUIRE(integrator);
    pdb_body body = {0};
    const pdbond_status status = pdb_body_create(neighbors, 1, &material, &body);
    return create(neighbors, &body, status, integrator);
}

pdbond_status pdbond_integrator_create_composite(const pdbond_neighbors *neighbors,
                                                 int64_t material_count,
                                                 pdbond_material *const *materials,
                                                 const double *strengths, int64_t node_count,
                                                 const int32_t *node_materials,
                                                 pdbond_integrator **integrator) {
    PDB_REQUIRE(neighbors);
    PDB_TRY(pdb_check_between("material_count", material_count, 1, PDB_MAX_MATERIALS));
    PDB_REQUIRE(materials);
    PDB_REQUIRE(node_materials);
    PDB_REQUIRE(integrator);
    pdb_body body = {0};
    pdbond_status status = pdb_body_create(neighbors, material_count,
                                           (const pdbond_material *const *)materials, &body);
    if (status == PDBOND_OK)
        status = pdb_body_assign(&body, strengths, node_count, node_materials);
    return create(neighbors, &body, status, integrator);
}

void pdbond_integrator_destroy(pdbond_integrator *integrator) {
    if (!integrator)
        return;
    pdb_contact_free(&integrator->contact);
    pdb_conditions_free(&integrator->conditions);
    pdb_snapshot_free(&integrator->saved);
    pdb_free(integrator->host_scratch);
    pdb_free(integrator->signature.constants);
    pdb_free(integrator->log.items);
    pdb_free((void *)integrator->log.by_nodes);
    pdb_free(integrator->intact);
    pdb_free(integrator->no_fail);
    pdb_free(integrator->sweep.breaking);
    pdb_free(integrator->sweep.group_breaks);
    pdb_free(integrator->sweep.records);
    pdb_free(integrator->sweep.inbox);
    pdb_free(integrator->motion.u);
    pdb_free(integrator->motion.inverse_density.values);
    pdb_free(integrator->motion.mass.values);
    pdb_free(integrator->motion.volume.values);
    pdb_free(integrator->shares);
    pdb_law_free(&integrator->law);
    pdb_uncut_release(integrator->uncut);
    pdb_layout_release(integrator->layout);
    pdb_free(integrator);
}

pdbond_status pdbond_integrator_set_kernel(pdbond_integrator *integrator, pdbond_kernel kernel) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_between("kernel", (int)kernel, PDBOND_KERNEL_AUTO, PDBOND_KERNEL_NEON));
    PDB_TRY(pdb_complete(integrator));
    if (kernel == PDBOND_KERNEL_AUTO)
        kernel = pdb_best_kernel();
    if (!pdb_find_kernel(kernel))
        return PDB_FAIL(PDBOND_ERROR_UNSUPPORTED,
                        "kernel: this processor lacks %s; the best that it has is %s",
                        pdbond_kernel_name(kernel), pdbond_kernel_name(pdb_best_kernel()));
    integrator->kernel_name = kernel;
    integrator->kernel = pdb_find_kernel(kernel);
    return PDBOND_OK;
}

pdbond_kernel pdbond_integrator_kernel(const pdbond_integrator *integrator) {
    return PDB_VALUE_OR(PDBOND_KERNEL_AUTO, integrator, integrator->kernel_name);
}

pdbond_status pdbond_integrator_set_damping(pdbond_integrator *integrator, double rate) {
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_not_negative("rate", rate));
    PDB_TRY(pdb_complete(integrator));
    integrator->damping = rate;
    integrator->knowledge = PDB_STALE;
    return PDBOND_OK;
}

int64_t pdbond_integrator_step_count(const pdbond_integrator *integrator) {
    return PDB_VALUE_OR(-1, integrator, integrator->history.step);
}

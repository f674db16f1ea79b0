/* Laying the state out as a checkpoint. Each part of a body writes its own nodes and breaks. */
#include "checkpoint/format.h"

#include <inttypes.h>
#include <string.h>

static void put_reals(pdb_stream *stream, int64_t *place, int64_t count, const double *values) {
    for (int64_t i = 0; i < count; i++)
        pdb_put(stream, (*place)++, pdb_double_bits(values[i]));
}

static void write_head(pdbond_integrator *self, uint64_t header[PDB_HEADER_WORDS],
                       pdb_stream *stream) {
    memcpy(&header[PDB_AT_MAGIC], PDB_MAGIC, 8);
    header[PDB_AT_VERSION] = PDB_FORMAT_VERSION;
    header[PDB_AT_DIMENSION] = (uint64_t)self->motion.dimension;
    header[PDB_AT_NODES] = (uint64_t)pdb_whole_count(self->layout->grid);
    header[PDB_AT_CONSTANTS] = (uint64_t)self->signature.count;
    header[PDB_AT_IMPACTORS] = (uint64_t)self->contact.impactor_count;
    header[PDB_AT_BREAKS] = (uint64_t)self->history.broken;
    header[PDB_AT_STEP] = (uint64_t)self->history.step;
    header[PDB_AT_ORIGIN_STEP] = (uint64_t)self->history.origin_step;
    for (int i = PDB_AT_REALS; i < PDB_HEADER_WORDS; i++)
        header[i] = pdb_double_bits(*pdb_header_real(&self->history, i - PDB_AT_REALS));
    int64_t place = 0;
    for (; place < PDB_HEADER_WORDS; place++)
        pdb_put(stream, place, header[place]);
    put_reals(stream, &place, self->signature.count, self->signature.constants);
    for (int64_t id = 0; id < self->conditions.count; id++)
        if (self->conditions.items[id].kind == PDB_IMPACTOR) {
            put_reals(stream, &place, 3, self->conditions.items[id].impactor.position);
            put_reals(stream, &place, 3, self->conditions.items[id].impactor.velocity);
        }
}

static void write_nodes(const pdbond_integrator *self, pdb_stream *stream) {
    const pdbond_grid *grid = self->layout->grid;
    const int64_t width = 2 * (int64_t)self->motion.dimension, first = pdb_nodes_at(self);
    for (int64_t node = 0; node < grid->node_count; node++) {
        const double *values = self->motion.u + self->layout->slot_of_node[node]; /* v follows u */
        for (int64_t i = 0; i < width && pdb_owns_node(grid, node); i++)
            pdb_put(stream, first + pdb_global_id(grid, node) * width + i,
                    pdb_double_bits(values[i * self->motion.stride] + 0.0));
    }
}

/* The number of breaks that the parts before this one write. */
static int64_t breaks_before(const pdbond_integrator *self) {
    enum { BLOCK = 256 };
    const pdbond_grid *grid = self->layout->grid;
    int64_t own = 0, before = 0;
    for (int64_t i = 0; grid->part && i < self->log.count; i++)
        own += pdb_owns_node(grid, self->log.items[i].nodes[0]);
    for (int32_t first = 0; grid->part && first < grid->part->count; first += BLOCK) {
        const int32_t index = grid->part->index - first;
        int64_t counts[BLOCK] = {0};
        if (index >= 0 && index < BLOCK)
            counts[index] = own;
        pdb_reduce(grid, PDBOND_REDUCTION_SUM, BLOCK, counts);
        for (int32_t i = 0; i < index && i < BLOCK; i++)
            before += counts[i];
    }
    return before;
}

static void write_breaks(const pdbond_integrator *self, pdb_stream *stream) {
    const pdbond_grid *grid = self->layout->grid;
    int64_t place = pdb_breaks_at(self) + PDB_BREAK_WORDS * breaks_before(self);
    for (int64_t i = 0; i < self->log.count; i++) {
        const pdb_break *entry = &self->log.items[i];
        if (!pdb_owns_node(grid, entry->nodes[0]))
            continue;
        pdb_put(stream, place++, (uint64_t)entry->step);
        for (int end = 0; end < 2; end++)
            pdb_put(stream, place++, (uint64_t)pdb_global_id(grid, entry->nodes[end]));
        put_reals(stream, &place, 3, (const double[]){entry->time, entry->length, entry->stretch});
    }
}

static int64_t word_count(const pdbond_integrator *self) {
    return pdb_breaks_at(self) + PDB_BREAK_WORDS * self->history.broken + 1;
}

void pdb_write_state(pdbond_integrator *self, int64_t tag, pdb_stream *stream) {
    const pdbond_grid *grid = self->layout->grid;
    const bool leads = !grid->part || grid->part->index == 0;
    uint64_t header[PDB_HEADER_WORDS] = {
        [PDB_AT_WORDS] = (uint64_t)word_count(self), [PDB_AT_TAG] = (uint64_t)tag};
    pdb_identify(self, header + PDB_AT_GRID_HASH);
    if (leads)
        write_head(self, header, stream);
    write_nodes(self, stream);
    write_breaks(self, stream);
    const int64_t checksum = pdb_whole_total(grid, (int64_t)stream->checksum);
    if (leads)
        pdb_put(stream, word_count(self) - 1, (uint64_t)checksum);
    pdb_flush(stream);
}

pdbond_status pdbond_integrator_pack_checkpoint(pdbond_integrator *integrator, int64_t tag,
                                                int64_t capacity, void *buffer, int64_t *size) {
    PDB_REQUIRE(integrator);
    PDB_REQUIRE_ARRAY(buffer, capacity);
    PDB_REQUIRE(size);
    if (integrator->layout->grid->part)
        return PDB_FAIL(PDBOND_ERROR_UNSUPPORTED,
                        "integrator: a part of a body can write a checkpoint only to a file");
    PDB_TRY(pdb_refresh(integrator));
    PDB_TRY(pdb_check_diverged(integrator));
    const int64_t needed = 8 * word_count(integrator);
    if (capacity > 0 && capacity < needed)
        return PDB_INVALID("capacity: must be at least %" PRId64 ", got %" PRId64, needed,
                           capacity);
    pdb_stream stream = {.memory = buffer};
    if (capacity > 0)
        pdb_write_state(integrator, tag, &stream);
    *size = needed;
    return PDBOND_OK;
}
